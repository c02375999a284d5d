//! One open scene: its session, its panels and their docks.

use egui::{Key, Modifiers, Ui};
use egui_phosphor::regular as icon;
use egui_tiles::{Tile, Tree};
use labtwin_core::{Level, NodeId};
use labtwin_lab::Setup;
use labtwin_plc::as_plc;
use labtwin_runner::{Failure, Halt, Options, Outcome, Report, Run};
use labtwin_text::{Diagnostic, Location, text};

use crate::docks;
use crate::document::Document;
use crate::layout::{self, Desk, Docking, Pane};
use crate::panels::canopen::{Dictionary, Sender};
use crate::panels::faults::Faults;
use crate::panels::profibus::{Class2, DirectoryEditor, Sequence};
use crate::panels::states::States;
use crate::panels::tgmotion::{Graphic, Registers, Tester, loader, timer};
use crate::panels::wiring::{Wiring, follow_edit_keys};
use crate::panels::{
    DatabasePanel, Editor, Inspector, Links, Memory, Monitor, Properties, Scope, Task, Translator, View,
    Watch, banner, controls, tables, tag_panel, tree,
};
use crate::programs::{Drafts, Programs};
use crate::session::Session;
use crate::settings::Settings;
use crate::stage::Stage;
use crate::theme::palette;
use crate::time_bar;
use crate::timeline::{self, Timeline};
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
    editor: Editor,
    watch: Watch,
    scope: Scope,
    timeline: Timeline,
    tester: Tester,
    graphic: Graphic,
    registers: Registers,
    states: States,
    dictionary: Dictionary,
    sender: Sender,
    sequence: Sequence,
    class2: Class2,
}

impl Panels {
    fn take_in(&mut self, session: &mut Session) {
        self.monitor.take_in(session);
        self.sequence.take_in(&mut session.snapshot);
        self.scope.take_in(session);
    }
}

/// The panels that go on as they are when the lab starts again.
#[derive(Default)]
struct Builders {
    task: Task,
    faults: Faults,
    wiring: Wiring,
    properties: Properties,
    directory: DirectoryEditor,
    database: DatabasePanel,
    translator: Translator,
}

pub struct Bench {
    pub session: Session,
    document: Document,
    desk: Desk,
    /// In the order of [`Desk`].
    docks: [Tree<Pane>; Desk::ALL.len()],
    programs: Programs,
    view: View,
    panels: Panels,
    builders: Builders,
    /// The stop that the editor was last sent to.
    halt: Option<Halt>,
    /// How the run that the command line asked for has ended, once an edit has replaced it.
    first_outcome: Option<Outcome>,
    /// The selection that the document last followed.
    followed: NodeId,
    has_tried_mended: bool,
    echo: fn(&Report),
}

impl Bench {
    pub fn new(run: Run, echo: fn(&Report), waker: Waker, settings: &Settings) -> Self {
        let mut document = Document::open(run.setup(), Drafts::usual(), waker.clone());
        let session = Session::start(run, echo, waker);
        let (docks, view, followed) = (
            Desk::ALL.map(|desk| docks::recall(desk, &session.setup, settings)),
            View::new(&session.setup),
            session.selection.node,
        );
        document.chosen = session.snapshot.nodes.get(followed.index()).map(|node| node.name().to_string());
        let is_building = document.buffer.remark.is_some() || !Desk::Machine.is_useful(&session.setup);
        let is_exercise = session.setup.exercise.is_some() && Desk::Program.is_useful(&session.setup);
        let desk = if is_building {
            Desk::Build
        } else if is_exercise || session.setup.has_broken_program() {
            Desk::Program
        } else {
            Desk::Machine
        };
        let (programs, panels, builders, halt, first_outcome) = Default::default();
        Self {
            session,
            document,
            desk,
            docks,
            programs,
            view,
            panels,
            builders,
            halt,
            first_outcome,
            followed,
            has_tried_mended: false,
            echo,
        }
    }

    /// Starts the edited scene from time 0, with no links, and keeps what the user was looking at.
    fn restart(&mut self, setup: Setup, toasts: &mut Toasts) {
        let old = &self.session;
        let known =
            |warning: &&Diagnostic| old.setup.warnings.iter().any(|old| old.message == warning.message);
        setup
            .warnings
            .iter()
            .filter(|warning| !known(warning))
            .for_each(|warning| toasts.add(warning.clone()));
        let options =
            Options { speed: Some(old.snapshot.speed), seed: old.setup.plan.seed, ..Options::default() };
        self.replace_run(
            Run::prepare(setup, &options).map(|run| run.paused(!old.snapshot.is_running)),
            toasts,
        );
    }

    fn replace_run(&mut self, run: Result<Run, Failure>, toasts: &mut Toasts) {
        let old = &self.session;
        let run = match run {
            Ok(run) => run,
            Err(failure) => return toasts.add(failure.first()),
        };
        if !old.snapshot.links.is_empty() {
            toasts.add(Diagnostic::warning(text!("ui-links-closed")));
        }
        let session = Session::start(run, self.echo, old.waker.clone());
        let mut old = std::mem::replace(&mut self.session, session);
        self.session.watched = std::mem::take(&mut old.watched);
        if self.session.setup.scope == old.setup.scope {
            self.session.scoped = std::mem::take(&mut old.scoped);
        }
        let setup = &self.session.setup;
        for desk in Desk::ALL.into_iter().filter(|desk| *desk != Desk::Build) {
            if layout::panes(desk, setup) != layout::panes(desk, &old.setup) {
                self.docks[desk as usize] = layout::arrange(desk, setup);
            }
        }
        let names = setup
            .plan
            .devices
            .iter()
            .map(|device| &device.name)
            .chain(setup.plan.buses.iter().map(|bus| &bus.name));
        if let Some(place) = names.into_iter().position(|name| Some(name) == self.document.chosen.as_ref()) {
            self.session.select(NodeId(place as u16));
        }
        self.followed = self.session.selection.node;
        self.first_outcome.get_or_insert(old.close());
        (self.programs, self.panels, self.halt, self.has_tried_mended) = Default::default();
        self.session.wait_for_snapshot();
        self.view.restart(&self.session.setup);
        self.view.take_in(&mut self.session);
        self.panels.take_in(&mut self.session);
    }

    /// Whether the run has ended, and the editor has all that it shows.
    pub fn is_over(&self) -> bool {
        self.session.snapshot.is_over && !self.programs.is_busy()
    }

    pub fn close(self) -> Outcome {
        let last = self.session.close();
        self.first_outcome.unwrap_or(last)
    }

    pub fn reset_layout(&mut self) {
        self.docks = Desk::ALL.map(|desk| layout::arrange(desk, &self.session.setup));
    }

    pub fn remember_layout(&self, settings: &mut Settings) {
        Desk::ALL
            .into_iter()
            .zip(&self.docks)
            .for_each(|(desk, tree)| docks::remember(desk, &self.session.setup, tree, settings));
    }

    pub fn bring_forward(&mut self, desk: Desk, pane: &Pane) {
        self.desk = desk;
        self.docks[desk as usize].make_active(|_, tile| matches!(tile, Tile::Pane(own) if own == pane));
    }

    pub fn show_program(&mut self) {
        self.bring_forward(
            Desk::Program,
            if self.session.setup.sheet.is_some() { &Pane::Sheet } else { &Pane::Editor },
        );
    }

    pub fn load_program(&mut self, location: Location) {
        match self.session.plc() {
            Some(plc) => self.programs.load(&self.session, plc, location),
            None => self.session.complaints.push(text!("ui-no-plc").into()),
        }
    }

    /// Takes in what the lab's thread and the workers have sent.
    pub fn refresh(&mut self, toasts: &mut Toasts, settings: &mut Settings) {
        self.follow_task(toasts, settings);
        if let Some(setup) =
            self.document.refresh(&self.session.setup, || self.programs.replacements(&self.session))
        {
            self.restart(setup, toasts);
        }
        if let Some(path) = self.document.new_home.take() {
            let content = text!("ui-scene-copied", path = path.display().to_string()).into();
            toasts.add(Message { origin: None, content, is_good_news: true });
        }
        if std::mem::replace(&mut self.followed, self.session.selection.node) != self.followed {
            self.document.chosen = Some(self.session.node(self.followed).name().to_string());
        }
        if self.session.refresh() {
            self.panels.take_in(&mut self.session);
            self.view.take_in(&mut self.session);
            self.follow_halt();
        }
        for report in self.session.reports() {
            match report {
                // A module's output has its own panel.
                Report::Notice(_, notice) if notice.message.message.key() == Some("tg-prints") => {}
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
        self.start_once_mended(toasts);
        self.panels.scope.refresh(&self.session);
        self.panels.links.refresh(&self.session);
        self.panels.timeline.refresh(&self.session, toasts);
        self.session.complaints.drain(..).for_each(|complaint| toasts.add(complaint));
    }

    /// A scene that has opened with a broken program lacks the wires and values of that program's variables.
    fn start_once_mended(&mut self, toasts: &mut Toasts) {
        let old = &self.session.setup;
        if old.has_broken_program()
            && self.programs.are_all_loaded()
            && !std::mem::replace(&mut self.has_tried_mended, true)
        {
            match Setup::load_text(
                &old.location,
                &old.source.text,
                &self.programs.replacements(&self.session),
            ) {
                Ok(setup) => self.restart(setup, toasts),
                Err(problems) => toasts.add(Failure::Invalid(problems).first()),
            }
        }
    }

    fn follow_task(&mut self, toasts: &mut Toasts, settings: &mut Settings) {
        let (Task { goals, sheet, .. }, location) = (&mut self.builders.task, &self.session.setup.location);
        // A bundled scene runs its solution, which is no progress.
        if let Some(score) = goals.refresh(toasts).filter(|_| matches!(location, Location::Disk(_))) {
            settings.progress.insert(location.parent().name(), score);
        }
        match (goals.wanted.take(), sheet.applied.take()) {
            (Some((replay, time)), _) => self.replace_run(
                Run::replay((*replay).clone(), &Options::default()).map(|run| run.paused_at(time)),
                toasts,
            ),
            (_, Some(setup)) => {
                self.session.snapshot.is_running = true;
                self.restart(setup, toasts);
            }
            _ => {}
        }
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
            (Desk::Build, labelled(icon::WRENCH, ui_text!("ui-desk-build")), Key::F12),
            (Desk::Observer, labelled(icon::GAUGE, ui_text!("ui-desk-observer")), Key::F4),
            (Desk::Protocol, labelled(icon::ARROWS_LEFT_RIGHT, ui_text!("ui-desk-protocol")), Key::F4),
            (Desk::Program, labelled(icon::CODE, ui_text!("ui-desk-program")), Key::F3),
            (Desk::Machine, labelled(icon::CUBE, ui_text!("ui-desk-machine")), Key::F2),
        ];
        ui.add_space(8.0);
        ui.spacing_mut().item_spacing.x = 2.0;
        let useful = Desk::ALL.iter().filter(|desk| desk.is_useful(&self.session.setup)).count();
        for (desk, label, key) in desks.into_iter().filter(|(desk, ..)| desk.is_useful(&self.session.setup)) {
            // Where room is short, only the desk in use has its name.
            let is_named = self.desk == desk
                || useful <= 3
                || (useful == 4 && ui.ctx().viewport_rect().width() > 1300.0);
            let shown: String = label.chars().take(if is_named { usize::MAX } else { 1 }).collect();
            let response = ui
                .selectable_label(self.desk == desk, shown)
                .on_hover_text(format!("{label}\n{}", ui_text!("ui-key", key = key.name())));
            // Two desks share a key, which then switches between them.
            if response.clicked()
                || (self.desk != desk && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)))
            {
                self.desk = desk;
            }
        }
        ui.add_space(8.0);
    }

    /// Under the manual, real hardware keeps its Stop, and held keys are let go.
    pub fn show_covered(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 0.0;
        banner(ui, &self.session);
        ui.reset_style();
        self.session.let_go();
        self.panels.tester.let_go(&self.session);
    }

    pub fn show(&mut self, ui: &mut Ui, stage: &mut Stage) {
        let Self { session, document, desk, docks, programs, view, panels, builders, .. } = self;
        let is_empty = session.snapshot.nodes.is_empty();
        ui.spacing_mut().item_spacing.y = 0.0;
        banner(ui, session);
        ui.reset_style();
        let palette = palette(ui);
        let bar = egui::Frame::new().fill(palette.bar).inner_margin(egui::Margin::symmetric(6, 0));
        egui::Panel::bottom("timeline")
            .frame(bar)
            .exact_size(timeline::HEIGHT)
            .resizable(false)
            .show(ui, |ui| panels.timeline.show(ui, session));
        let mut show = |ui: &mut Ui, pane: &Pane| match pane {
            Pane::Wiring => builders.wiring.show(ui, session, document),
            Pane::Properties => builders.properties.show(ui, session, document),
            Pane::Database => builders.database.show(ui, session, document),
            Pane::Room => {
                builders.wiring.show_tools(ui, session, document, false);
                if is_empty {
                    empty_state(ui, ui_text!("ui-scene-empty"))
                } else {
                    view.show(ui, session, stage, Some(document))
                }
            }
            _ if is_empty => empty_state(ui, ui_text!("ui-scene-empty")),
            Pane::Directory => builders.directory.show(ui, session, document),
            Pane::Sequence => panels.sequence.show(ui, session),
            Pane::Class2 => panels.class2.show(ui, session, document),
            Pane::Devices => tree::show(ui, session, true),
            Pane::Tree => tree::show(ui, session, false),
            Pane::Task => builders.task.show(ui, session, programs),
            Pane::Sheet => builders.task.sheet.show(ui, session),
            Pane::Faults => builders.faults.show(ui, session),
            Pane::View => view.show(ui, session, stage, None),
            Pane::Inspector => panels.inspector.show(ui, session, programs),
            Pane::Controls => controls::show(ui, session),
            Pane::Monitor => panels.monitor.show(ui, session),
            Pane::Memory => panels.memory.show(ui, session),
            Pane::Links => panels.links.show(ui, session),
            Pane::Editor => panels.editor.show(ui, session, programs),
            Pane::Watch => panels.watch.show(ui, session),
            Pane::Scope => panels.scope.show(ui, session),
            Pane::Tester => panels.tester.show(ui, session),
            Pane::Loader => loader::show(ui, session, programs),
            Pane::Timer => timer::show(ui, session),
            Pane::Graphic => panels.graphic.show(ui, session),
            Pane::Registers => panels.registers.show(ui, session),
            Pane::States => panels.states.show(ui, session),
            Pane::Dictionary => panels.dictionary.show(ui, session),
            Pane::Sender => panels.sender.show(ui, session),
            Pane::Translator => builders.translator.show(ui),
            Pane::Tables => tables::show(ui, session),
            Pane::Tags(number, _) => tag_panel::show(ui, session, *number),
        };
        docks[*desk as usize].ui(&mut Docking { palette, show: &mut show }, ui);
        programs.show_dialog(ui, session);
        if *desk == Desk::Build {
            follow_edit_keys(ui, session, document);
        } else if !is_empty {
            controls::follow_keys(ui, session);
        }
        session.let_go();
        panels.tester.let_go(session);
        if !session.complaints.is_empty() || document.is_new() {
            session.waker.now();
        }
    }
}
