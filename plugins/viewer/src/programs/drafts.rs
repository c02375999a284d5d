//! Unsaved edits, kept on disk as they are typed, so that a crash loses none.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Receiver, Sender};
use labtwin_core::fingerprint;
use labtwin_text::{Location, Text, save_file_and_folders};

/// The first line of a draft, with the format's version. The hash of the edited text follows.
const HEADER: &str = "labtwin draft 1 ";

/// A text that was not saved.
#[derive(Debug, PartialEq)]
pub struct Draft {
    pub text: String,
    /// The file is still what it was when the edits were made.
    pub is_current: bool,
}

type Change = (PathBuf, Option<String>);

pub struct Drafts {
    folder: PathBuf,
    writer: Option<(Sender<Change>, JoinHandle<()>)>,
    failures: Receiver<Text>,
}

impl Drafts {
    /// In the user's own data folder.
    pub fn usual() -> Self {
        Self::in_folder(labtwin_links::database::data_folder().join("drafts"))
    }

    pub fn in_folder(folder: PathBuf) -> Self {
        let (changes, waiting) = crossbeam_channel::unbounded::<Change>();
        let (failed, failures) = crossbeam_channel::bounded(1);
        let writer = thread::spawn(move || {
            let mut has_complained = false;
            while let Ok(first) = waiting.recv() {
                let newest: BTreeMap<_, _> = [first].into_iter().chain(waiting.try_iter()).collect();
                for failure in newest.into_iter().filter_map(|change| store(change).err()) {
                    if !std::mem::replace(&mut has_complained, true) {
                        let _ = failed.send(failure);
                    }
                }
            }
        });
        Self { folder, writer: Some((changes, writer)), failures }
    }

    fn path_for(&self, file: &Location) -> PathBuf {
        let whole = match file {
            Location::Disk(path) => {
                std::path::absolute(path).unwrap_or_else(|_| path.clone()).display().to_string()
            }
            Location::Bundled { path, .. } => format!("bundled:{path}"),
            Location::Packed { .. } => format!("packed:{file}"),
        };
        self.folder.join(format!("{}-{}.draft", file.name(), fingerprint(&whole)))
    }

    /// The edits that were left of a file whose text is now `saved`.
    pub fn find(&self, file: &Location, saved: &str) -> Option<Draft> {
        let content = fs::read_to_string(self.path_for(file)).ok()?;
        let (base, text) = content.strip_prefix(HEADER)?.split_once('\n')?;
        (text != saved).then(|| Draft { text: text.to_owned(), is_current: base == fingerprint(saved) })
    }

    /// Keeps `text`, or forgets the draft if there is nothing unsaved.
    pub fn keep(&self, file: &Location, saved: &str, text: &str) {
        let content = (text != saved).then(|| format!("{HEADER}{}\n{text}", fingerprint(saved)));
        if let Some((changes, _)) = &self.writer {
            let _ = changes.send((self.path_for(file), content));
        }
    }

    /// Why drafts cannot be written. It is said once.
    pub fn failure(&self) -> Option<Text> {
        self.failures.try_recv().ok()
    }
}

fn store((path, content): Change) -> Result<(), Text> {
    let Some(content) = content else {
        // There need not be one.
        let _ = fs::remove_file(path);
        return Ok(());
    };
    save_file_and_folders(&path, content.as_bytes())
}

/// The last keys are written before the window closes.
impl Drop for Drafts {
    fn drop(&mut self) {
        if let Some((changes, writer)) = self.writer.take() {
            drop(changes);
            let _ = writer.join();
        }
    }
}
