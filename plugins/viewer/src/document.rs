//! The scene's file while it is being edited: changes, undo, saving, and what the lab should run.

use std::path::{Path, PathBuf};

use labtwin_lab::editing::{Attached, SceneText};
use labtwin_lab::{Setup, copy_edited_scene};
use labtwin_text::{Diagnostic, Diagnostics, Location, text};

use crate::programs::{Buffer, Drafts, Watcher};
use crate::wake::Waker;

const MOST_UNDONE: usize = 200;

/// The folder of the user's own scenes.
pub fn own_scenes() -> PathBuf {
    let folders = directories::UserDirs::new();
    let documents = folders.as_ref().map(|folders| folders.document_dir().unwrap_or(folders.home_dir()));
    documents.unwrap_or(Path::new(".")).join("labtwin")
}

/// The first of `name`, `name-2` and so on that is not among the user's scenes.
pub fn free_folder(name: &str) -> PathBuf {
    let names = [name.to_owned()].into_iter().chain((2..).map(|number| format!("{name}-{number}")));
    names
        .map(|name| own_scenes().join(name))
        .find(|folder| !folder.exists())
        .expect("a folder has a last entry")
}

pub struct Document {
    pub buffer: Buffer,
    /// Why the text cannot run. The lab then goes on with the last one that could.
    pub problems: Diagnostics,
    /// The bus or device being edited. The running lab need not have it.
    pub chosen: Option<String>,
    /// Where a bundled scene has just been copied to, for the user to be told.
    pub new_home: Option<PathBuf>,
    undone: Vec<String>,
    redone: Vec<String>,
    /// The text has changed since it was last judged.
    is_new: bool,
    drafts: Drafts,
    watcher: Watcher,
}

impl Document {
    pub fn open(setup: &Setup, drafts: Drafts, waker: Waker) -> Self {
        let buffer = Buffer::open(setup.location.clone(), setup.source.clone(), &drafts);
        let (problems, chosen, new_home, undone, redone) = Default::default();
        let document = Self {
            buffer,
            problems,
            chosen,
            new_home,
            undone,
            redone,
            is_new: false,
            drafts,
            watcher: Watcher::start(waker),
        };
        document.watch_file();
        document
    }

    fn watch_file(&self) {
        if let Location::Disk(path) = &self.buffer.location {
            self.watcher.watch(vec![path.clone()]);
        }
    }

    pub fn scene(&self) -> SceneText {
        SceneText(self.buffer.text.clone())
    }

    /// One step of undo.
    pub fn change<R>(&mut self, change: impl FnOnce(&mut SceneText) -> R) -> R {
        let mut scene = self.scene();
        let outcome = change(&mut scene);
        if scene.0 != self.buffer.text {
            let before = self.replace_text(scene.0);
            self.remember(before);
        }
        outcome
    }

    fn remember(&mut self, before: String) {
        self.undone.drain(..self.undone.len().saturating_sub(MOST_UNDONE - 1));
        self.undone.push(before);
        self.redone.clear();
    }

    fn replace_text(&mut self, text: String) -> String {
        let before = self.buffer.text.clone();
        self.buffer.edit(text, &self.drafts);
        self.is_new = true;
        before
    }

    pub fn can_undo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redone.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(text) = self.undone.pop() {
            let before = self.replace_text(text);
            self.redone.push(before);
        }
    }

    pub fn redo(&mut self) {
        if let Some(text) = self.redone.pop() {
            let before = self.replace_text(text);
            self.undone.push(before);
        }
    }

    /// Lets edits from an earlier day take effect. Until then the lab runs the file as it is.
    pub fn keep_edits(&mut self) {
        (self.buffer.remark, self.is_new) = (None, true);
    }

    pub fn discard_edits(&mut self) {
        let saved = self.buffer.saved.text.clone();
        self.change(|scene| scene.0 = saved);
    }

    /// A bundled scene moves to the user's documents, and is that copy from then on.
    pub fn save(&mut self) -> Result<(), Diagnostic> {
        // The last change, or one from an earlier day, may not have been judged yet.
        self.is_new = true;
        let refusal = Diagnostic::error(text!("ui-scene-not-saved"));
        let Ok(setup) = self.load(&[]) else { return Err(refusal) };
        // Without its programs, a scene's wires and values cannot be judged.
        if let Some(broken) =
            setup.warnings.iter().find(|it| it.message.key() == Some("scene-program-broken"))
        {
            return Err(refusal.hint(broken.message.clone()));
        }
        self.folder()?;
        Ok(self.buffer.save(&self.drafts)?)
    }

    fn folder(&mut self) -> Result<PathBuf, Diagnostic> {
        let path = match &self.buffer.location {
            Location::Disk(path) => path.clone(),
            bundled => {
                let folder = free_folder(&format!("my-{}", bundled.parent().name()));
                let path = copy_edited_scene(bundled, &self.buffer.text, &folder)?;
                let location = Location::disk(&path);
                let source = location.read_source()?;
                self.buffer.discard_edits(&self.drafts);
                self.buffer = Buffer::open(location, source, &self.drafts);
                (self.new_home, self.is_new) = (Some(path.clone()), true);
                self.watch_file();
                path
            }
        };
        Ok(path.parent().unwrap_or(&path).to_owned())
    }

    /// Puts a file beside the scene.
    pub fn attach(&mut self, file: &Attached) -> Result<(), Diagnostic> {
        file.save(&self.folder()?).map(drop)
    }

    /// Takes in a file that was saved outside. Gives the scene to start, if the lab must start again.
    pub fn refresh(
        &mut self,
        running: &Setup,
        programs: impl FnOnce() -> Vec<(String, Location)>,
    ) -> Option<Setup> {
        if self.watcher.has_news() {
            let before = self.buffer.text.clone();
            self.buffer.read_again(&self.drafts);
            if before != self.buffer.text {
                self.remember(before);
                self.is_new = true;
            }
        }
        if !std::mem::take(&mut self.is_new) {
            return None;
        }
        let scene = self.scene();
        self.problems = Diagnostics::default();
        if self.buffer.location == running.location
            && scene.runs_like(&SceneText(running.source.text.clone()))
        {
            return None;
        }
        let mut programs = programs();
        programs.retain(|(device, _)| {
            device.contains('.') || scene.entry(labtwin_lab::editing::Section::Devices, device).is_some()
        });
        let setup = self.load(&programs);
        self.problems.keep(setup)
    }

    fn load(&self, programs: &[(String, Location)]) -> Result<Setup, Diagnostics> {
        Setup::load_to_edit(&self.buffer.location, self.buffer.source(), programs)
    }

    /// Whether a change waits for [`Document::refresh`].
    pub fn is_new(&self) -> bool {
        self.is_new
    }
}

#[cfg(test)]
mod tests {
    use labtwin_lab::editing::Section;

    use super::*;

    #[test]
    fn a_wrong_change_keeps_the_lab_and_undo_mends_it() {
        let folder = tempfile::tempdir().unwrap();
        let (path, first) =
            (folder.path().join("scene.ron"), "(version: 1, // mine\n devices: {\"io\": DpSlave()})");
        std::fs::write(&path, first).unwrap();
        let running = Setup::load(&Location::disk(&path), &[]).unwrap();
        let mut document =
            Document::open(&running, Drafts::in_folder(folder.path().join("drafts")), Waker::start(|| {}));
        let give = |document: &mut Document, address| {
            document.change(|scene| scene.set_field(Section::Devices, "io", "address", Some(address)));
            document.refresh(&running, Vec::new).is_some()
        };
        assert!(give(&mut document, "9"));
        assert!(!give(&mut document, "200") && document.problems.has_errors());
        assert!(document.save().is_err());
        document.undo();
        assert!(document.refresh(&running, Vec::new).is_some() && document.problems.is_empty());
        assert_eq!(std::fs::read_to_string(&path).unwrap(), first);
        document.save().unwrap();
        assert_eq!(std::fs::read_to_string(&path).unwrap(), first.replace("()", "(address: 9)"));
    }

    #[test]
    fn saving_the_edits_of_an_earlier_day_starts_them() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("scene.ron");
        std::fs::write(&path, "(version: 1)").unwrap();
        let running = Setup::load(&Location::disk(&path), &[]).unwrap();
        let open =
            || Document::open(&running, Drafts::in_folder(folder.path().join("drafts")), Waker::start(|| {}));
        open().change(|scene| scene.put_entry(Section::Devices, "lamp", "Lamp()"));
        let mut document = open();
        assert!(document.refresh(&running, Vec::new).is_none());
        document.save().unwrap();
        assert_eq!(document.refresh(&running, Vec::new).unwrap().plan.devices.len(), 1);
    }
}
