//! One open scene: its session, its panels and their docks.

use egui::{Key, Modifiers, Ui};
use egui_phosphor::regular as icon;
use egui_tiles::{Tile, Tree};
use labtwin_core::Level;
use labtwin_plc::as_plc;
use labtwin_runner::{Halt, Outcome, Report, Run};
use labtwin_text::{Location, text};

use crate::layout::{self, Desk, Docking, Pane};
use crate::panels::canopen::{Dictionary, Sender};
use crate::panels::states::States;
use crate::panels::{
    Editor, Inspector, Links, Memory, Monitor, Task, Trace, Translator, View, Watch, banner, controls,
    tables, tag_panel, tree,
};
use crate::programs::Programs;
use crate::session::Session;
use crate::stage::Stage;
use crate::theme::palette;
use crate::time_bar;
use crate::toasts::{Message, Toasts};
use crate::wake::Waker;
use crate::widgets::{empty_state, labelled};

/// What the panels remember.
#[derive(Default)]
struct Panels {
    inspector: Inspector,
    monitor: Monitor,
    memory: Memory,
    links: Links,
    task: Task,
    editor: Editor,
    watch: Watch,
    trace: Trace,
    states: States,
    dictionary: Dictionary,
    sender: Sender,
    translator: Translator,
}

pub struct Bench {
    pub session: Session,
    desk: Desk,
    /// In the order of [`Desk`].
    docks: [Tree<Pane>; 2],
    programs: Programs,
    view: View,
    panels: Panels,
    /// The stop that the editor was last sent to.
    halt: Option<Halt>,
}

fn first_docks(session: &Session) -> [Tree<Pane>; 2] {
    [Desk::Machine, Desk::Program].map(|desk| layout::arrange(desk, &session.setup))
}

impl Bench {
    pub fn new(run: Run, echo: fn(&Report), waker: Waker) -> Self {
        let session = Session::start(run, echo, waker);
        let (docks, view, (programs, panels)) =
            (first_docks(&session), View::new(&session.setup), Default::default());
        Self { session, desk: Desk::Machine, docks, programs, view, panels, halt: None }
    }

    /// Whether the run has ended, and the editor has all that it shows.
    pub fn is_over(&self) -> bool {
        self.session.snapshot.is_over && !self.programs.is_busy()
    }

    pub fn close(self) -> Outcome {
        self.session.close()
    }

    pub fn reset_layout(&mut self) {
        self.docks = first_docks(&self.session);
    }

    pub fn show_program(&mut self) {
        self.desk = Desk::Program;
        self.docks[Desk::Program as usize].make_active(|_, tile| *tile == Tile::Pane(Pane::Editor));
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
            self.panels.monitor.take_in(&mut self.session.snapshot);
            self.view.take_in(&mut self.session);
            self.follow_halt();
        }
        for report in self.session.reports() {
            match report {
                Report::Notice(device, notice) => toasts.add(Message {
                    origin: Some(format!("{device} · {} s", notice.time)),
                    content: notice.message,
                    is_good_news: notice.level == Level::Info,
                }),
                Report::Refusal(problem) => toasts.add(problem),
                Report::LinkReady(..) => crate::priority::let_the_lab_go_first(),
                Report::Halted(_) | Report::News => {}
            }
        }
        if let Some(plc) = self.programs.refresh(&self.session, toasts) {
            self.session.select(plc);
            self.show_program();
        }
        self.panels.trace.refresh(&mut self.session);
        self.panels.links.refresh(&self.session);
        self.session.complaints.drain(..).for_each(|complaint| toasts.add(complaint));
    }

    fn follow_halt(&mut self) {
        let is_new = self.halt != self.session.snapshot.halt;
        self.halt.clone_from(&self.session.snapshot.halt);
        let Some(Halt { plc, line, .. }) = self.halt.clone().filter(|_| is_new) else { return };
        if let Some(model) = as_plc(self.session.node(plc)) {
            self.panels.editor.go_to_line(&model.program().sources()[line.file].name, line.line);
        }
        self.session.select(plc);
        self.show_program();
    }

    pub fn top_bar(&mut self, ui: &mut Ui) {
        // The time bar keeps its place, whatever the title's length.
        ui.add_space((ui.ctx().viewport_rect().width() * 0.19 - ui.cursor().left()).max(12.0));
        time_bar::show(ui, &self.session);
    }

    /// Drawn from right to left.
    pub fn choose_desk(&mut self, ui: &mut Ui) {
        let desks = [
            (Desk::Program, labelled(icon::CODE, ui_text!("ui-desk-program")), Key::F3),
            (Desk::Machine, labelled(icon::CUBE, ui_text!("ui-desk-machine")), Key::F2),
        ];
        ui.add_space(8.0);
        for (desk, label, key) in desks.into_iter().filter(|_| !self.session.setup.programs.is_empty()) {
            let response = ui
                .selectable_label(self.desk == desk, label)
                .on_hover_text(ui_text!("ui-key", key = key.name()));
            if response.clicked() || ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)) {
                self.desk = desk;
            }
        }
        ui.add_space(8.0);
    }

    pub fn show(&mut self, ui: &mut Ui, stage: &mut Stage) {
        let Self { session, desk, docks, programs, view, panels, .. } = self;
        if session.snapshot.nodes.is_empty() {
            return empty_state(ui, ui_text!("ui-scene-empty"));
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        banner(ui, session);
        ui.reset_style();
        let palette = palette(ui);
        let mut show = |ui: &mut Ui, pane: &Pane| match pane {
            Pane::Tree => tree::show(ui, session),
            Pane::Task => panels.task.show(ui, session),
            Pane::View => view.show(ui, session, stage),
            Pane::Inspector => panels.inspector.show(ui, session, programs),
            Pane::Controls => controls::show(ui, session),
            Pane::Monitor => panels.monitor.show(ui, session),
            Pane::Memory => panels.memory.show(ui, session),
            Pane::Links => panels.links.show(ui, session),
            Pane::Editor => panels.editor.show(ui, session, programs),
            Pane::Watch => panels.watch.show(ui, session),
            Pane::Trace => panels.trace.show(ui, session),
            Pane::States => panels.states.show(ui, session),
            Pane::Dictionary => panels.dictionary.show(ui, session),
            Pane::Sender => panels.sender.show(ui, session),
            Pane::Translator => panels.translator.show(ui),
            Pane::Tables => tables::show(ui, session),
            Pane::Tags(number, _) => tag_panel::show(ui, session, *number),
        };
        docks[*desk as usize].ui(&mut Docking { palette, show: &mut show }, ui);
        programs.show_dialog(ui, session);
        controls::follow_keys(ui, session);
        session.let_go();
        if !session.complaints.is_empty() {
            session.waker.now();
        }
    }
}
