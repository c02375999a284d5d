//! Writing a file so that the old or the new one is always whole.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Text, io_cause, text};

/// A file that takes its name only once it is complete.
#[derive(Debug)]
pub struct PendingFile {
    path: PathBuf,
    target: Target,
}

#[derive(Debug)]
enum Target {
    Temporary(NamedTempFile),
    /// A pipe or a device, which must not be replaced.
    Stream(fs::File),
}

impl PendingFile {
    /// Starts a temporary file beside `path`.
    pub fn create(path: &Path) -> Result<Self, Text> {
        // Saving through a symbolic link changes the file behind it.
        let real_path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let target = Self::open(&real_path).map_err(|error| Self::failure(path, &error))?;
        Ok(Self { path: real_path, target })
    }

    fn open(path: &Path) -> io::Result<Target> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return fs::File::options().write(true).open(path).map(Target::Stream);
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let file = tempfile::Builder::new()
            .prefix(".labtwin-")
            .make_in(folder.unwrap_or(Path::new(".")), |path| fs::File::create_new(path))?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        Ok(Target::Temporary(file))
    }

    /// The message for an error in writing `path`.
    pub fn failure(path: &Path, error: &io::Error) -> Text {
        text!("file-unwritable", path = path.display().to_string(), cause = io_cause(error))
    }

    /// Puts the file in place of whatever had its name.
    pub fn finish(self) -> Result<(), Text> {
        let path = self.path.clone();
        self.put_in_place().map(drop).map_err(|error| Self::failure(&path, &error))
    }

    /// Puts the file in place, and leaves it open for more.
    pub fn put_in_place(self) -> io::Result<fs::File> {
        match self.target {
            Target::Temporary(file) => {
                file.as_file().sync_all()?;
                Ok(file.persist(&self.path)?)
            }
            Target::Stream(stream) => Ok(stream),
        }
    }
}

impl Write for PendingFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.target {
            Target::Temporary(file) => file.as_file_mut().write(bytes),
            Target::Stream(stream) => stream.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a whole file through a [`PendingFile`].
pub fn save_file(path: &Path, bytes: &[u8]) -> Result<(), Text> {
    let mut file = PendingFile::create(path)?;
    file.write_all(bytes).map_err(|error| PendingFile::failure(path, &error))?;
    file.finish()
}

/// The same, and makes the folders on the way to it.
pub fn save_file_and_folders(path: &Path, bytes: &[u8]) -> Result<(), Text> {
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(|error| PendingFile::failure(path, &error))?;
    save_file(path, bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unfinished_file_leaves_the_old_one_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.csv");
        save_file(&path, b"old").unwrap();
        let mut pending = PendingFile::create(&path).unwrap();
        pending.write_all(b"new").unwrap();
        drop(pending);
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
