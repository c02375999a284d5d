//! Files in memory: a zip, a submission, or what a recording holds. No path in one can lead out of it.

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Seek, Write};
use std::sync::Arc;

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::{Location, MAX_FILE_BYTES, Source, Text, text};

const MAX_DEPTH: usize = 16;
/// What students send along with a program. It is often large.
const PAPER_ENDINGS: [&str; 10] = ["pdf", "doc", "docx", "odt", "pptx", "jpg", "jpeg", "png", "mp4", "ltrec"];

/// Files by their paths, with `/` between names.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Archive {
    /// What messages put before a file's path.
    pub name: String,
    /// Whether its programs may be handed to a compiler outside labtwin.
    pub may_be_compiled: bool,
    /// Whether documents, pictures and recordings are left out.
    pub is_without_papers: bool,
    pub(crate) files: BTreeMap<String, Vec<u8>>,
    bytes: usize,
}

impl Archive {
    /// How many files it can hold.
    pub const MAX_FILES: usize = 2000;
    /// How much they can hold together.
    pub const MAX_BYTES: usize = 32 << 20;

    /// An empty one.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), may_be_compiled: true, ..Self::default() }
    }

    /// Adds or replaces a file.
    pub fn add(&mut self, path: &str, bytes: Vec<u8>) -> Result<(), Text> {
        let names: Vec<&str> = path.split(['/', '\\']).filter(|name| !matches!(*name, "" | ".")).collect();
        let is_odd =
            |name: &&str| *name == ".." || name.contains(|letter: char| letter == ':' || letter.is_control());
        if names.is_empty()
            || names.len() > MAX_DEPTH
            || names.iter().any(is_odd)
            || path.starts_with(['/', '\\'])
        {
            return Err(text!(
                "archive-path",
                name = &self.name,
                path = path.escape_debug().take(80).collect::<String>()
            ));
        }
        self.bytes -= self.files.remove(&names.join("/")).map_or(0, |replaced| replaced.len());
        self.bytes += bytes.len();
        if self.files.len() >= Self::MAX_FILES || self.bytes > Self::MAX_BYTES || bytes.len() > MAX_FILE_BYTES
        {
            return Err(self.too_large());
        }
        self.files.insert(names.join("/"), bytes);
        Ok(())
    }

    fn leaves_out(&self, path: &str) -> bool {
        let ending = path.rsplit_once('.').map(|(_, ending)| ending.to_ascii_lowercase());
        self.is_without_papers && ending.is_some_and(|ending| PAPER_ENDINGS.contains(&ending.as_str()))
    }

    fn broken(&self, cause: &dyn std::fmt::Display) -> Text {
        text!("archive-broken", name = &self.name, cause = cause.to_string())
    }

    fn too_large(&self) -> Text {
        text!(
            "archive-too-large",
            name = &self.name,
            files = Self::MAX_FILES,
            each = MAX_FILE_BYTES >> 20,
            all = Self::MAX_BYTES >> 20
        )
    }

    /// Adds a file, or all that a folder holds, under a path. Links and hidden files are left out.
    pub fn add_all(&mut self, path: &str, location: &Location) -> Result<(), Text> {
        if !location.is_folder() {
            if self.leaves_out(path) {
                return Ok(());
            }
            return self.add(path, location.read_bytes().map_err(|problem| problem.message)?);
        }
        let is_link = |entry: &Location| matches!(entry, Location::Disk(path) if path.is_symlink());
        let mut entries =
            location.entries().into_iter().filter(|entry| !is_link(entry) && !is_litter(&entry.name()));
        entries.try_for_each(|entry| {
            self.add_all(format!("{path}/{}", entry.name()).trim_start_matches('/'), &entry)
        })
    }

    /// Every path with its bytes.
    pub fn files(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.files.iter().map(|(path, bytes)| (path.as_str(), bytes.as_slice()))
    }

    /// Unpacks a zip, whatever sizes it claims.
    pub fn from_zip(name: &str, bytes: &[u8]) -> Result<Self, Text> {
        let mut archive = Self::new(name);
        archive.add_zip(Cursor::new(bytes), |_| true)?;
        Ok(archive)
    }

    /// Adds those of a zip's files whose paths are accepted. Only they are read.
    pub fn add_zip(
        &mut self,
        zip: impl Read + Seek,
        mut accepts: impl FnMut(&str) -> bool,
    ) -> Result<(), Text> {
        let mut zip = ZipArchive::new(zip).map_err(|error| self.broken(&error))?;
        if zip.len() > 10 * Self::MAX_FILES {
            return Err(self.too_large());
        }
        for index in 0..zip.len() {
            let listed = zip.by_index_raw(index).map_err(|error| self.broken(&error))?;
            let path = Source::decode("", listed.name_raw()).text;
            let is_file = listed.is_file() && !path.ends_with('\\');
            drop(listed);
            if is_file && !path.split(['/', '\\']).any(is_litter) && accepts(&path) && !self.leaves_out(&path)
            {
                let (file, mut content) =
                    (zip.by_index(index).map_err(|error| self.broken(&error))?, Vec::new());
                file.take(MAX_FILE_BYTES as u64 + 1)
                    .read_to_end(&mut content)
                    .map_err(|error| self.broken(&error))?;
                self.add(&path, content)?;
            }
        }
        Ok(())
    }

    /// The same files always give the same bytes.
    pub fn to_zip(&self) -> Vec<u8> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (path, bytes) in &self.files {
            zip.start_file(path, SimpleFileOptions::default()).expect("each path stands once");
            zip.write_all(bytes).expect("memory takes any bytes");
        }
        zip.finish().expect("memory takes any bytes").into_inner()
    }

    /// Its top folder.
    pub fn root(self) -> Location {
        Location::Packed { archive: Arc::new(self), path: String::new() }
    }
}

/// What systems and editors leave in folders.
pub fn is_litter(name: &str) -> bool {
    (name.starts_with('.') && !matches!(name, "." | ".."))
        || ["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&name)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn zip_of(path: &str, bytes: &[u8]) -> Vec<u8> {
        Archive { files: [(path.to_owned(), bytes.to_vec())].into(), ..Archive::default() }.to_zip()
    }

    #[test]
    fn no_path_leads_out_and_a_bomb_is_refused() {
        let root = Archive::from_zip("a.zip", &zip_of("Úloha\\main.st", b"x")).unwrap().root();
        assert_eq!(root.join("../../úloha/MAIN.ST").read_bytes().unwrap(), b"x");
        assert!(!root.join(env!("CARGO_MANIFEST_DIR")).join("Cargo.toml").is_file());
        for (path, size, key) in [
            ("../a", 1, "archive-path"),
            ("C:/a", 1, "archive-path"),
            ("a", MAX_FILE_BYTES + 1, "archive-too-large"),
        ] {
            assert_eq!(
                Archive::from_zip("a.zip", &zip_of(path, &vec![0; size])).unwrap_err().key(),
                Some(key)
            );
        }
    }

    #[test]
    fn a_file_that_is_replaced_counts_once() {
        let mut archive = Archive::new("");
        assert!((0..20).all(|_| archive.add("model.glb", vec![0; MAX_FILE_BYTES]).is_ok()));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn a_damaged_zip_is_refused_or_keeps_its_bytes(content: Vec<u8>, place: prop::sample::Index, byte: u8) {
            let mut zip = zip_of("a/b", &content);
            *place.get_mut(&mut zip) = byte;
            prop_assert!(Archive::from_zip("a.zip", &zip).map_or(true, |archive| archive.files().all(|(_, bytes)| bytes == content)));
        }
    }
}
