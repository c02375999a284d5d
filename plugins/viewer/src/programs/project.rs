//! One PLC's program: its files, their edits and their problems.

use std::sync::Arc;

use crossbeam_channel::Receiver;
use labtwin_core::NodeId;
use labtwin_lab::{Runnable, Toolchain};
use labtwin_plc::{Line, Program, as_plc};
use labtwin_runner::Control;
use labtwin_text::{Diagnostic, Diagnostics, Location, Source, text};

use super::buffer::Buffer;
use super::compiling::{self, Compiled, Goal};
use super::drafts::Drafts;
use super::watcher::Watcher;
use crate::session::Session;
use crate::syntax::Syntax;
use crate::toasts::{Message, Toasts};

pub struct Project {
    pub plc: NodeId,
    pub location: Location,
    pub buffers: Vec<Buffer>,
    pub problems: Diagnostics,
    /// The PLC runs an older text, because the saved one has errors.
    pub is_held_back: bool,
    /// Every file that was read, lists of files included.
    pub files: Vec<Location>,
    wanted: Option<Goal>,
    working: Option<Receiver<Compiled>>,
    /// The PLC has been sent a program from this place, so the next one keeps its values.
    has_loaded: bool,
    /// The program that was last sent.
    running: Option<Runnable>,
    sent_breakpoints: Vec<Line>,
    watcher: Watcher,
}

impl Project {
    /// The program that the scene came with.
    pub fn running(session: &Session, plc: NodeId, location: Location, program: Runnable) -> Self {
        let mut project = Self::to_load(session, plc, location);
        (project.wanted, project.has_loaded, project.running) = (Some(Goal::Check), true, Some(program));
        project.sent_breakpoints =
            session.first_breakpoints.iter().filter(|(of, _)| *of == plc).map(|(_, line)| *line).collect();
        project
    }

    /// The scene's own program, which has errors. That is no news, so it takes nobody to the editor.
    pub fn broken(session: &Session, plc: NodeId, location: Location) -> Self {
        Self { is_held_back: true, ..Self::to_load(session, plc, location) }
    }

    /// A program that is to replace the PLC's, as soon as it has no errors.
    pub fn to_load(session: &Session, plc: NodeId, location: Location) -> Self {
        let (buffers, problems, files, running, sent_breakpoints) = Default::default();
        let (wanted, watcher) = (Some(Goal::Load), Watcher::start(session.waker.clone()));
        Self {
            plc,
            location,
            buffers,
            problems,
            is_held_back: false,
            files,
            wanted,
            working: None,
            has_loaded: false,
            running,
            sent_breakpoints,
            watcher,
        }
    }

    fn running_sources(&self) -> &[Arc<Source>] {
        self.running.as_ref().map_or(&[], Runnable::sources)
    }

    pub fn want(&mut self, goal: Goal) {
        self.wanted = self.wanted.max(Some(goal));
    }

    pub fn has_loaded(&self) -> bool {
        self.has_loaded
    }

    pub fn is_busy(&self) -> bool {
        self.wanted.is_some() || self.working.is_some()
    }

    pub fn is_bundled(&self) -> bool {
        !matches!(self.location, Location::Disk(_))
    }

    /// Its files with their edits.
    pub fn copy_in_memory(&self) -> Option<Location> {
        let (root, mut archive) = (self.location.parent().to_string(), labtwin_text::Archive::new(""));
        let path =
            |file: &Location| file.to_string().trim_start_matches(&root).trim_start_matches('/').to_owned();
        for file in &self.files {
            let edited = self.buffers.iter().find(|buffer| buffer.location == *file);
            archive
                .add(
                    &path(file),
                    edited.map_or_else(
                        || file.read_bytes().ok(),
                        |buffer| Some(buffer.text.clone().into_bytes()),
                    )?,
                )
                .ok()?;
        }
        Some(archive.root().join(&path(&self.location)))
    }

    /// Whether a save would give the PLC another text.
    pub fn has_news(&self) -> bool {
        let differs = |buffer: &Buffer| {
            self.running_sources()
                .iter()
                .any(|source| source.name == buffer.saved.name && source.text != buffer.text)
        };
        self.buffers.iter().any(|buffer| if self.is_bundled() { differs(buffer) } else { buffer.is_dirty() })
    }

    pub fn save(&mut self, drafts: &Drafts) -> Result<(), Diagnostic> {
        self.want(Goal::Reload);
        Ok(self.buffers.iter_mut().try_for_each(|buffer| buffer.save(drafts))?)
    }

    pub fn refresh(&mut self, session: &Session, drafts: &Drafts, toasts: &mut Toasts) {
        if self.watcher.has_news() {
            self.want(Goal::Reload);
        }
        if let Some(compiled) = self.working.as_ref().and_then(|working| working.try_recv().ok()) {
            self.working = None;
            self.take_files(&compiled, drafts);
            self.take_program(compiled, session, toasts);
        }
        let Some(toolchain) = Toolchain::of(session.node(self.plc)) else { return };
        if let Some(goal) = self.wanted.take_if(|_| self.working.is_none()) {
            // A bundled file cannot be saved, so its edits are what runs.
            let counts = |buffer: &&Buffer| buffer.is_dirty() && (goal == Goal::Check || self.is_bundled());
            let edits = self
                .buffers
                .iter()
                .filter(counts)
                .map(|buffer| (buffer.location.clone(), buffer.source()))
                .collect();
            self.working =
                Some(compiling::start(goal, self.location.clone(), toolchain, edits, session.waker.clone()));
        }
        as_plc(session.node(self.plc))
            .into_iter()
            .for_each(|plc| self.send_breakpoints(session, plc.program()));
    }

    fn take_files(&mut self, compiled: &Compiled, drafts: &Drafts) {
        let is_first = self.buffers.is_empty();
        self.files = compiled.files.iter().map(|(file, _)| file.clone()).collect();
        // A file that has gone stays open while it has edits.
        self.buffers.retain(|buffer| buffer.is_dirty() || self.files.contains(&buffer.location));
        for (file, source) in compiled.files.iter().filter(|(file, _)| Syntax::of(file).is_some()) {
            match self.buffers.iter_mut().find(|buffer| buffer.location == *file) {
                // A save since the reading has made it old, and has asked for a reload.
                Some(_) if self.wanted >= Some(Goal::Reload) => {}
                Some(buffer) => buffer.file_is_now(Arc::clone(source), drafts),
                None => self.buffers.push(Buffer::open(file.clone(), Arc::clone(source), drafts)),
            }
        }
        for line in self.sent_breakpoints.iter().filter(|_| is_first) {
            let name = self.running_sources()[line.file].name.clone();
            let buffer = self.buffers.iter_mut().find(|buffer| buffer.saved.name == name);
            buffer.into_iter().for_each(|buffer| buffer.breakpoints.extend([line.line]));
        }
        if (is_first || compiled.goal != Goal::Check)
            && !self.is_bundled()
            && self.buffers.iter().any(Buffer::is_dirty)
        {
            self.want(Goal::Check);
        }
        let on_disk =
            |file: &Location| if let Location::Disk(path) = file { Some(path.clone()) } else { None };
        self.watcher.watch(self.files.iter().chain([&self.location]).filter_map(on_disk).collect());
    }

    fn take_program(&mut self, compiled: Compiled, session: &Session, toasts: &mut Toasts) {
        self.problems = compiled.problems;
        let (name, plc) = (self.location.name(), &**session.node(self.plc).name());
        match compiled.program {
            _ if compiled.goal == Goal::Check => {}
            None => self.is_held_back = true,
            Some((program, _))
                if self.has_loaded
                    && self.running.as_ref().is_some_and(|running| running.is_same_as(&program)) =>
            {
                self.is_held_back = false
            }
            Some((program, files)) => {
                let content = match self.has_loaded {
                    true => text!("ui-program-reloaded", name = name, plc = plc),
                    false => text!("ui-program-loaded", name = name, plc = plc),
                };
                toasts.add(Message { origin: None, content: content.into(), is_good_news: true });
                (self.running, self.is_held_back) = (Some(program.clone()), false);
                let keeps_values = std::mem::replace(&mut self.has_loaded, true);
                session.send(Control::LoadProgram { plc: self.plc, program, files, keeps_values });
                // The lab forgets the breakpoints of the old text.
                self.sent_breakpoints.clear();
            }
        }
    }

    /// The buffer's place among the running program's files, if its text is the one that runs.
    pub fn running_file(buffer: &Buffer, program: &dyn Program) -> Option<usize> {
        program
            .sources()
            .iter()
            .position(|source| source.name == buffer.saved.name && source.text == buffer.text)
    }

    /// Lines of an edited file mean nothing to the running program, so its breakpoints stay as they were sent.
    fn send_breakpoints(&mut self, session: &Session, program: &dyn Program) {
        if self.buffers.is_empty() || program.sources() != self.running_sources() {
            return;
        }
        let mut lines = self.sent_breakpoints.clone();
        for (buffer, file) in
            self.buffers.iter().filter_map(|buffer| Some((buffer, Self::running_file(buffer, program)?)))
        {
            lines.retain(|line| line.file != file);
            lines.extend(buffer.breakpoints.iter().map(|line| Line { file, line: *line }));
        }
        lines.sort();
        if lines != self.sent_breakpoints {
            self.sent_breakpoints.clone_from(&lines);
            session.send(Control::Breakpoints(self.plc, lines));
        }
    }
}
