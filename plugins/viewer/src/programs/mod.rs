//! The programs of a scene's PLCs: loading, editing, saving and reloading them.

mod buffer;
mod compiling;
mod drafts;
mod project;
mod watcher;

use std::path::Path;

use egui::Ui;
use labtwin_core::NodeId;
use labtwin_lab::{Runnable, Toolchain};
use labtwin_text::{Diagnostic, Location, save_file_and_folders, text};

use crate::file_dialog::Chooser;
use crate::session::Session;
use crate::toasts::Toasts;
pub use buffer::{Buffer, Remark};
pub use compiling::Goal;
pub use drafts::Drafts;
pub use project::Project;
pub use watcher::Watcher;

/// What a file or folder is asked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Errand {
    LoadFile,
    LoadFolder,
    SaveCopy,
}

pub struct Programs {
    /// Opened with the first snapshot.
    projects: Option<Vec<Project>>,
    drafts: Drafts,
    chooser: Chooser<(NodeId, Errand)>,
}

impl Default for Programs {
    fn default() -> Self {
        Self { projects: None, drafts: Drafts::usual(), chooser: Chooser::default() }
    }
}

impl Programs {
    pub fn of(&mut self, plc: NodeId) -> Option<(&mut Project, &Drafts)> {
        Some((self.projects.iter_mut().flatten().find(|project| project.plc == plc)?, &self.drafts))
    }

    /// The programs that the user has put in place of the scene's own.
    pub fn replacements(&self, session: &Session) -> Vec<(String, Location)> {
        let is_own = |project: &&Project| {
            let file = session.setup.program_of(session.node(project.plc).name());
            file.is_ok_and(|file| file.location.as_ref() == Some(&project.location))
        };
        let loaded = self.projects.iter().flatten().filter(|project| !is_own(project));
        let loaded =
            loaded.map(|project| (session.node(project.plc).name().to_string(), project.location.clone()));
        session.setup.replacements.iter().cloned().chain(loaded).collect()
    }

    /// Saves the programs, and gives where each is that is not the scene's own. One that cannot be saved is copied.
    pub fn as_typed(&mut self, session: &mut Session) -> Vec<(String, Location)> {
        let mut typed = self.replacements(session);
        for project in self.projects.iter_mut().flatten() {
            let device = session.node(project.plc).name().to_string();
            session.complaints.extend(project.save(&self.drafts).err());
            if project.is_bundled() && project.buffers.iter().any(Buffer::is_dirty) {
                typed.extend(project.copy_in_memory().map(|copy| (device, copy)));
            }
        }
        typed
    }

    /// Whether every PLC has been given a program with no errors.
    pub fn are_all_loaded(&self) -> bool {
        self.projects.as_ref().is_some_and(|projects| projects.iter().all(Project::has_loaded))
    }

    pub fn is_busy(&self) -> bool {
        self.projects.iter().flatten().any(Project::is_busy)
    }

    pub fn ask(&mut self, session: &Session, plc: NodeId, errand: Errand) {
        let (title, endings): (_, &[_]) = match errand {
            Errand::LoadFile => (
                ui_text!("ui-load-program-title"),
                Toolchain::of(session.node(plc)).map_or(&[], Toolchain::endings),
            ),
            Errand::LoadFolder => (ui_text!("ui-load-folder-title"), &[]),
            Errand::SaveCopy => (ui_text!("ui-save-copy-title"), &[]),
        };
        self.chooser.ask((plc, errand), &title, endings);
    }

    pub fn show_dialog(&mut self, ui: &Ui, session: &mut Session) {
        let Some(((plc, errand), path)) = self.chooser.show(ui.ctx()) else { return };
        let location = match self.of(plc).filter(|_| errand == Errand::SaveCopy) {
            Some((project, drafts)) => copy(project, drafts, &path),
            None => Ok(Location::disk(path)),
        };
        match location {
            Ok(location) => self.load(session, plc, location),
            Err(problem) => session.complaints.push(problem),
        }
    }

    /// The old program's edits stay among the drafts.
    pub fn load(&mut self, session: &Session, plc: NodeId, location: Location) {
        let projects = self.projects.get_or_insert_default();
        projects.retain(|project| project.plc != plc);
        projects.push(Project::to_load(session, plc, location));
        session.waker.now();
    }

    /// Returns a PLC whose saved program has just turned out to have errors.
    pub fn refresh(&mut self, session: &Session, toasts: &mut Toasts) -> Option<NodeId> {
        if session.snapshot.nodes.is_empty() {
            return None;
        }
        let open = |file: &labtwin_lab::ProgramFile| {
            let plc = session.find_node(&file.device)?;
            let location = file.location.clone()?;
            Some(match file.is_broken {
                true => Project::broken(session, plc, location),
                false => Project::running(session, plc, location, Runnable::of(session.node(plc))?),
            })
        };
        self.drafts
            .failure()
            .into_iter()
            .for_each(|cause| toasts.add(Diagnostic::warning(text!("ui-drafts-fail", cause = cause))));
        let mut refused = None;
        for project in
            self.projects.get_or_insert_with(|| session.setup.programs.iter().filter_map(open).collect())
        {
            let was_held_back = project.is_held_back;
            project.refresh(session, &self.drafts, toasts);
            refused = refused.or((project.is_held_back && !was_held_back).then_some(project.plc));
        }
        refused
    }
}

/// Writes a program's files with their edits into a folder, and gives its new place. Nothing is overwritten.
fn copy(project: &mut Project, drafts: &Drafts, folder: &Path) -> Result<Location, Diagnostic> {
    let root = project.location.parent().to_string();
    let target =
        |file: &Location| folder.join(file.to_string().trim_start_matches(&root).trim_start_matches('/'));
    if let Some(taken) = project.files.iter().map(target).find(|path| path.exists()) {
        return Err(Diagnostic::error(text!("scene-copy-exists", path = taken.display().to_string()))
            .hint(text!("scene-copy-hint")));
    }
    for file in &project.files {
        let (path, edited) = (target(file), project.buffers.iter().find(|buffer| buffer.location == *file));
        let bytes = edited
            .map_or_else(|| file.read_bytes(), |buffer| Ok(buffer.saved.format.encode(&buffer.text)))?;
        save_file_and_folders(&path, &bytes)?;
    }
    project.buffers.iter_mut().for_each(|buffer| buffer.discard_edits(drafts));
    Ok(Location::disk(target(&project.location)))
}
