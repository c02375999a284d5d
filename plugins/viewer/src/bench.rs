//! One open scene: its session, its panels and their docks.

use egui::Ui;
use egui_tiles::Tree;
use labtwin_core::Level;
use labtwin_runner::{Outcome, Report, Run};
use labtwin_text::{Location, text};

use crate::layout::{self, Docking, Pane};
use crate::panels::{Inspector, Links, Memory, Monitor, Task, View, controls, tag_panel, tree};
use crate::programs::Programs;
use crate::session::Session;
use crate::stage::Stage;
use crate::theme::palette;
use crate::time_bar;
use crate::toasts::{Message, Toasts};
use crate::wake::Waker;

pub struct Bench {
    pub session: Session,
    docks: Tree<Pane>,
    programs: Programs,
    view: View,
    inspector: Inspector,
    monitor: Monitor,
    memory: Memory,
    links: Links,
    task: Task,
}

impl Bench {
    pub fn new(run: Run, echo: fn(&Report), waker: Waker) -> Self {
        let session = Session::start(run, echo, waker);
        let (inspector, monitor, memory, links, task) = Default::default();
        let (docks, programs, view) =
            (layout::machine(&session.setup), Programs::new(&session.setup), View::new(&session.setup));
        Self { session, docks, programs, view, inspector, monitor, memory, links, task }
    }

    pub fn close(self) -> Outcome {
        self.session.close()
    }

    pub fn reset_layout(&mut self) {
        self.docks = layout::machine(&self.session.setup);
    }

    pub fn load_program(&mut self, location: Location) {
        match self.session.plc() {
            Some(plc) => self.programs.load(&self.session, plc, location),
            None => self.session.complaints.push(text!("ui-no-plc").into()),
        }
    }

    /// Takes in what the lab's thread and the workers have sent.
    pub fn refresh(&mut self, toasts: &mut Toasts) {
        if self.session.refresh() {
            self.monitor.take_in(&mut self.session.snapshot);
            self.view.take_in(&mut self.session);
        }
        for report in self.session.reports() {
            match report {
                Report::Notice(device, notice) => toasts.add(Message {
                    origin: Some(format!("{device} · {} s", notice.time)),
                    content: notice.message,
                    is_good_news: notice.level == Level::Info,
                }),
                Report::Refusal(problem) => toasts.add(problem),
                Report::LinkReady(..) | Report::News => {}
            }
        }
        self.programs.refresh(&self.session, toasts);
        self.links.refresh(&self.session);
        self.session.complaints.drain(..).for_each(|complaint| toasts.add(complaint));
    }

    pub fn top_bar(&mut self, ui: &mut Ui) {
        // The time bar keeps its place, whatever the title's length.
        ui.add_space((ui.ctx().viewport_rect().width() * 0.19 - ui.cursor().left()).max(12.0));
        time_bar::show(ui, &self.session);
    }

    pub fn show(&mut self, ui: &mut Ui, stage: &mut Stage) {
        let Self { session, docks, programs, view, inspector, monitor, memory, links, task } = self;
        if session.snapshot.nodes.is_empty() {
            return crate::widgets::empty_state(ui, ui_text!("ui-scene-empty"));
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        time_bar::link_banner(ui, session);
        ui.reset_style();
        let palette = palette(ui);
        let mut show = |ui: &mut Ui, pane: &Pane| match pane {
            Pane::Tree => tree::show(ui, session),
            Pane::Task => task.show(ui, session),
            Pane::View => view.show(ui, session, stage),
            Pane::Inspector => inspector.show(ui, session, programs),
            Pane::Controls => controls::show(ui, session),
            Pane::Monitor => monitor.show(ui, session),
            Pane::Memory => memory.show(ui, session),
            Pane::Links => links.show(ui, session),
            Pane::Tags(number, _) => tag_panel::show(ui, session, *number),
        };
        docks.ui(&mut Docking { palette, show: &mut show }, ui);
        programs.show_dialog(ui, session);
        controls::follow_keys(ui, session);
        session.let_go();
        if !session.complaints.is_empty() {
            session.waker.now();
        }
    }
}
