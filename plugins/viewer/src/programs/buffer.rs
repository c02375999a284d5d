//! One file of a program, as it is being edited.

use std::collections::BTreeSet;
use std::sync::Arc;

use labtwin_text::{Location, Source, Text, save_file, text};

use super::drafts::Drafts;

/// What the editor must tell about a file's edits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Remark {
    /// They were left from an earlier day.
    Restored,
    /// The file has changed under them.
    Conflict,
}

pub struct Buffer {
    pub location: Location,
    /// The file as it was last read or written.
    pub saved: Arc<Source>,
    pub text: String,
    /// Lines of `text`, from 1.
    pub breakpoints: BTreeSet<usize>,
    pub remark: Option<Remark>,
}

impl Buffer {
    pub fn open(location: Location, saved: Arc<Source>, drafts: &Drafts) -> Self {
        let draft = drafts.find(&location, &saved.text);
        let remark =
            draft.as_ref().map(|draft| if draft.is_current { Remark::Restored } else { Remark::Conflict });
        let text = draft.map_or_else(|| saved.text.clone(), |draft| draft.text);
        Self { location, saved, text, breakpoints: BTreeSet::new(), remark }
    }

    pub fn is_dirty(&self) -> bool {
        self.text != self.saved.text
    }

    /// The edited text, for the compiler.
    pub fn source(&self) -> Arc<Source> {
        Arc::new(Source { name: self.saved.name.clone(), text: self.text.clone(), format: self.saved.format })
    }

    /// Breakpoints stay with their lines.
    pub fn edit(&mut self, text: String, drafts: &Drafts) {
        let (old, new): (Vec<&str>, Vec<&str>) =
            (self.text.split('\n').collect(), text.split('\n').collect());
        let same_at_end = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
        let moved = |line: &usize| match *line > old.len() - same_at_end {
            true => Some(line + new.len() - old.len()),
            false => Some(*line).filter(|line| *line <= new.len() - same_at_end),
        };
        self.breakpoints = self.breakpoints.iter().filter_map(moved).collect();
        self.text = text;
        self.remark.take_if(|_| self.text == self.saved.text);
        drafts.keep(&self.location, &self.saved.text, &self.text);
    }

    pub fn discard_edits(&mut self, drafts: &Drafts) {
        self.edit(self.saved.text.clone(), drafts);
    }

    /// The file has been read again. Unsaved edits stay as they are.
    pub fn file_is_now(&mut self, source: Arc<Source>, drafts: &Drafts) {
        let (was_dirty, has_changed) = (self.is_dirty(), source.text != self.saved.text);
        self.saved = source;
        match (has_changed, was_dirty) {
            (true, true) => self.remark = self.is_dirty().then_some(Remark::Conflict),
            (true, false) => self.discard_edits(drafts),
            (false, _) => {}
        }
    }

    /// Takes in what the file holds now, if it can be read.
    pub fn read_again(&mut self, drafts: &Drafts) {
        if let Ok(source) = self.location.read_source() {
            self.file_is_now(source, drafts);
        }
    }

    /// In the encoding and with the line ends that the file had. A bundled file keeps only its draft.
    pub fn save(&mut self, drafts: &Drafts) -> Result<(), Text> {
        if self.remark == Some(Remark::Conflict) && matches!(self.location, Location::Disk(_)) {
            return Err(text!("ui-conflict-unsaved", name = self.location.name()));
        }
        if let Location::Disk(path) = &self.location
            && self.is_dirty()
        {
            save_file(path, &self.saved.format.encode(&self.text))?;
            self.saved = self.source();
            drafts.keep(&self.location, &self.text, &self.text);
        }
        self.remark = None;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    struct Rig {
        folder: tempfile::TempDir,
        file: Location,
    }

    impl Rig {
        fn with(bytes: &[u8]) -> Self {
            let folder = tempfile::tempdir().unwrap();
            fs::write(folder.path().join("main.st"), bytes).unwrap();
            Self { file: Location::disk(folder.path().join("main.st")), folder }
        }

        fn open(&self) -> (Buffer, Drafts) {
            let drafts = Drafts::in_folder(self.folder.path().join("drafts"));
            (Buffer::open(self.file.clone(), self.file.read_source().unwrap(), &drafts), drafts)
        }

        fn change_outside(&self, text: &str) -> Arc<Source> {
            fs::write(self.folder.path().join("main.st"), text).unwrap();
            self.file.read_source().unwrap()
        }
    }

    #[test]
    fn edits_outlive_the_window_until_they_are_saved_as_the_file_was() {
        let rig = Rig::with(b"// \xF8\r\na\r\n");
        let (mut buffer, drafts) = rig.open();
        buffer.edit("// ř\nb\n".into(), &drafts);
        drop(drafts);

        let (mut buffer, drafts) = rig.open();
        assert_eq!((buffer.text.as_str(), buffer.remark), ("// ř\nb\n", Some(Remark::Restored)));
        buffer.save(&drafts).unwrap();
        drop(drafts);
        assert_eq!(rig.file.read_bytes().unwrap(), b"// \xF8\r\nb\r\n");
        assert_eq!(rig.folder.path().join("drafts").read_dir().unwrap().count(), 0);
    }

    #[test]
    fn a_change_outside_replaces_a_clean_text_and_never_an_edited_one() {
        let rig = Rig::with(b"a");
        let (mut buffer, drafts) = rig.open();
        buffer.file_is_now(rig.change_outside("b"), &drafts);
        assert_eq!((buffer.text.as_str(), buffer.remark), ("b", None));
        buffer.edit("mine".into(), &drafts);
        buffer.file_is_now(rig.change_outside("theirs"), &drafts);
        assert_eq!((buffer.text.as_str(), buffer.remark), ("mine", Some(Remark::Conflict)));
        drop(drafts);
        let (mut buffer, drafts) = rig.open();
        assert_eq!((buffer.text.as_str(), buffer.remark), ("mine", Some(Remark::Conflict)));
        assert!(buffer.save(&drafts).is_err());
        assert_eq!(rig.file.read_bytes().unwrap(), b"theirs");
    }

    #[test]
    fn breakpoints_follow_their_lines() {
        let rig = Rig::with(b"a\nb\nc\nd");
        let (mut buffer, drafts) = rig.open();
        buffer.breakpoints = [1, 3, 4].into();
        buffer.edit("a\nnew\nb\nc\nd".into(), &drafts);
        assert_eq!(buffer.breakpoints, [1, 4, 5].into());
        buffer.edit("a\nnew\nb\nd".into(), &drafts);
        assert_eq!(buffer.breakpoints, [1, 4].into());
    }
}
