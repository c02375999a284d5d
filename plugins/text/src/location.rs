//! Files on disk, in the binary and in an archive, behind one type.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs};

use include_dir::{Dir, DirEntry};

use crate::{Archive, Diagnostic, Source, io_cause, text};

/// The largest scene or program file that is read.
pub const MAX_FILE_BYTES: usize = 4 << 20;

/// A file or a folder. It need not exist.
#[derive(Debug, Clone, PartialEq)]
pub enum Location {
    /// On the user's disk.
    Disk(PathBuf),
    /// Inside the binary.
    Bundled {
        /// The embedded folder.
        root: &'static Dir<'static>,
        /// The way from there, with `/` between names.
        path: String,
    },
    /// Inside an archive.
    Packed {
        /// All of its files.
        archive: Arc<Archive>,
        /// The way from its top, with `/` between names.
        path: String,
    },
}

/// Files with their bytes.
pub type Reads = Vec<(Location, Vec<u8>)>;

thread_local! {
    static READS: RefCell<Option<Reads>> = const { RefCell::new(None) };
}

impl Location {
    /// A place on the user's disk.
    pub fn disk(path: impl Into<PathBuf>) -> Self {
        Self::Disk(path.into())
    }

    /// Also gives every file that `work` reads on this thread, so that the same can be done again elsewhere.
    pub fn noting_reads<R>(work: impl FnOnce() -> R) -> (R, Reads) {
        let outer = READS.replace(Some(Vec::new()));
        let result = work();
        let reads = READS.replace(outer).unwrap_or_default();
        reads.iter().for_each(|(file, bytes)| file.note_read(bytes));
        (result, reads)
    }

    /// Tells [`Location::noting_reads`] that this file has these bytes, or should have.
    pub fn note_read(&self, bytes: &[u8]) {
        READS.with_borrow_mut(|reads| {
            reads.iter_mut().for_each(|reads| reads.push((self.clone(), bytes.to_vec())))
        });
    }

    /// Follows a path as Windows would: either slash separates, and letter case does not matter.
    pub fn join(&self, path: &str) -> Self {
        if Path::new(path).is_absolute() && !matches!(self, Self::Packed { .. }) {
            return Self::disk(path);
        }
        let names = path.split(['/', '\\']).filter(|name| !matches!(*name, "" | "."));
        names.fold(self.clone(), |folder, name| {
            let exact = folder.child(name);
            if exact.is_file() || exact.is_folder() {
                return exact;
            }
            let name = name.to_lowercase();
            let mut entries = folder.entries().into_iter();
            entries.find(|entry| entry.name().to_lowercase() == name).unwrap_or(exact)
        })
    }

    fn child(&self, name: &str) -> Self {
        match self {
            Self::Disk(path) => Self::Disk(path.join(name)),
            _ if name == ".." => self.parent(),
            Self::Packed { archive, path } => Self::Packed {
                archive: Arc::clone(archive),
                path: format!("{path}/{name}").trim_start_matches('/').to_owned(),
            },
            Self::Bundled { root, path } => {
                let path = format!("{path}/{name}").trim_start_matches('/').to_owned();
                Self::Bundled { root, path }
            }
        }
    }

    /// The folder that holds this.
    pub fn parent(&self) -> Self {
        match self {
            Self::Disk(path) => Self::disk(path.parent().unwrap_or(path)),
            Self::Packed { archive, path } => Self::Packed {
                archive: Arc::clone(archive),
                path: path.rsplit_once('/').map_or("", |(parent, _)| parent).to_owned(),
            },
            Self::Bundled { root, path } => {
                let parent = path.rsplit_once('/').map_or("", |(parent, _)| parent);
                Self::Bundled { root, path: parent.to_owned() }
            }
        }
    }

    /// The way to this from a folder, with `/` between names, if it lies in or below that folder.
    pub fn way_from(&self, folder: &Self) -> Option<String> {
        let names = |location: &Self| -> Vec<String> {
            let parts = location.as_path().components().filter(|part| *part != Component::CurDir);
            parts.map(|part| part.as_os_str().to_string_lossy().into_owned()).collect()
        };
        let mut way = Vec::new();
        for name in names(self).strip_prefix(&names(folder)[..])? {
            match name.as_str() {
                ".." => drop(way.pop()?),
                _ => way.push(name.clone()),
            }
        }
        let is_same_tree = std::mem::discriminant(self) == std::mem::discriminant(folder)
            && self.as_path().is_absolute() == folder.as_path().is_absolute();
        is_same_tree.then(|| way.join("/"))
    }

    fn as_path(&self) -> &Path {
        match self {
            Self::Disk(path) if path.as_os_str().is_empty() => Path::new("."),
            Self::Disk(path) => path,
            Self::Bundled { path, .. } | Self::Packed { path, .. } => Path::new(path),
        }
    }

    /// The last name of the path.
    pub fn name(&self) -> String {
        self.as_path().file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The name's ending in lower case, without the dot.
    pub fn ending(&self) -> String {
        self.as_path().extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// Whether a file is there.
    pub fn is_file(&self) -> bool {
        match self {
            Self::Disk(path) => path.is_file(),
            Self::Packed { archive, path } => archive.files.contains_key(path),
            Self::Bundled { root, path } => root.get_file(path).is_some(),
        }
    }

    /// Whether a folder is there.
    pub fn is_folder(&self) -> bool {
        match self {
            Self::Disk(_) => self.as_path().is_dir(),
            Self::Packed { archive, path } => path.is_empty() || packed_under(archive, path).next().is_some(),
            Self::Bundled { root, path } => path.is_empty() || root.get_dir(path).is_some(),
        }
    }

    /// What the folder holds, sorted by name. Nothing, if it is no folder.
    pub fn entries(&self) -> Vec<Self> {
        let mut entries: Vec<Self> = match self {
            Self::Disk(path) => {
                let listing = fs::read_dir(self.as_path()).into_iter().flatten().flatten();
                listing.map(|entry| Self::Disk(path.join(entry.file_name()))).collect()
            }
            Self::Packed { archive, path } => {
                let names: std::collections::BTreeSet<&str> =
                    packed_under(archive, path).filter_map(|rest| rest.split('/').next()).collect();
                names.into_iter().map(|name| self.child(name)).collect()
            }
            Self::Bundled { root, path } => {
                let folder = if path.is_empty() { Some(*root) } else { root.get_dir(path) };
                let listing = folder.map_or(&[][..], Dir::entries).iter().map(DirEntry::path);
                let names = listing.filter_map(|path| path.file_name()?.to_str());
                names.map(|name| self.child(name)).collect()
            }
        };
        entries.sort_by_cached_key(Self::name);
        entries
    }

    /// The file's bytes, up to [`MAX_FILE_BYTES`].
    pub fn read_bytes(&self) -> Result<Vec<u8>, Diagnostic> {
        let bytes = self.read_past_limit().map_err(|error| {
            Diagnostic::error(text!("file-unreadable", path = self.to_string(), cause = io_cause(&error)))
        })?;
        if bytes.len() > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES >> 20;
            return Err(Diagnostic::error(text!("file-too-large", path = self.to_string(), limit = limit)));
        }
        self.note_read(&bytes);
        Ok(bytes)
    }

    fn read_past_limit(&self) -> io::Result<Vec<u8>> {
        match self {
            Self::Disk(path) => {
                // Opening a pipe or a device could wait for ever.
                let metadata = fs::metadata(path)?;
                if !metadata.is_file() {
                    let kind =
                        if metadata.is_dir() { io::ErrorKind::IsADirectory } else { io::ErrorKind::NotFound };
                    return Err(kind.into());
                }
                let mut bytes = Vec::new();
                File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
                Ok(bytes)
            }
            Self::Packed { archive, path } => {
                Ok(archive.files.get(path).ok_or(io::ErrorKind::NotFound)?.clone())
            }
            Self::Bundled { root, path } => {
                let file = root.get_file(path).ok_or(io::ErrorKind::NotFound)?;
                Ok(file.contents().to_vec())
            }
        }
    }

    /// The file's text.
    pub fn read_source(&self) -> Result<Arc<Source>, Diagnostic> {
        Ok(Arc::new(Source::decode(self.to_string(), &self.read_bytes()?)))
    }
}

/// The rest of each path that lies in a folder.
fn packed_under<'a>(archive: &'a Archive, folder: &str) -> impl Iterator<Item = &'a str> {
    let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
    archive.files.range(prefix.clone()..).map_while(move |(path, _)| path.strip_prefix(&prefix))
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Packed { archive, path } if !archive.name.is_empty() => {
                f.pad(format!("{}/{path}", archive.name).trim_end_matches('/'))
            }
            _ => self.as_path().display().fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_finds_its_file() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("Řešení")).unwrap();
        fs::write(folder.path().join("Řešení/Main.MOS"), "P 0").unwrap();
        let file = Location::disk(folder.path()).join(".\\řešení\\main.mos");
        assert_eq!(file.read_source().unwrap().text, "P 0");
        assert_eq!(file.ending(), "mos");
    }

    #[test]
    fn a_way_never_leaves_its_folder() {
        let way = |file: &str, folder: &str| Location::disk(file).way_from(&Location::disk(folder));
        assert_eq!(way("./a/b/../c/d.h", "a").as_deref(), Some("c/d.h"));
        assert_eq!(way("main.st", "").as_deref(), Some("main.st"));
        assert_eq!(
            [way("a/../d.h", "a"), way("ab/d.h", "a"), way(env!("CARGO_MANIFEST_DIR"), "")],
            [None, None, None]
        );
    }

    #[test]
    fn a_huge_file_is_refused() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(MAX_FILE_BYTES as u64 + 1).unwrap();
        let problem = Location::disk(file.path()).read_bytes().unwrap_err();
        assert_eq!(problem.message.key(), Some("file-too-large"));
    }
}
