//! All that the window shows: the top bar over the gallery or over an open scene.

use std::path::{Path, PathBuf};

use egui::{CentralPanel, Frame, Key, Margin, Modal, Panel, Popup, RichText, Theme, Ui};
use egui_phosphor::regular as icon;
use labtwin_lab::{SCENE_FILE, Setup, copy_scene, find_scene, new_scene};
use labtwin_runner::{Failure, Options, Outcome, RECORDING_ENDING, Recording, Report, Run, Speed};
use labtwin_text::{Diagnostic, Diagnostics, Language, Location, text};

use crate::bench::Bench;
use crate::document::{free_folder, own_scenes};
use crate::file_dialog::Chooser;
use crate::gallery::{Choice, Gallery};
use crate::layout::{Desk, Pane};
use crate::manual::Manual;
use crate::settings::Settings;
use crate::stage::Stage;
use crate::theme::{self, palette};
use crate::toasts::Toasts;
use crate::wake::Waker;
use crate::widgets::{icon_button, primary_button, problem_box, to_the_right};

#[derive(Default, PartialEq)]
enum Quitting {
    #[default]
    No,
    Asked,
    Yes,
}

pub struct Shell {
    bench: Option<Bench>,
    gallery: Option<Gallery>,
    /// While it is open, it lies over the scene.
    manual: Option<Manual>,
    settings: Settings,
    /// As they were last read or written.
    saved_settings: Settings,
    toasts: Toasts,
    chooser: Chooser<()>,
    /// Why the last scene did not open.
    problems: Diagnostics,
    /// How the run that the window was opened with has ended.
    first_outcome: Option<Outcome>,
    quitting: Quitting,
    /// As of the last frame: egui drops a field's focus on Escape before the next begins.
    had_focus: bool,
    echo: fn(&Report),
    waker: Waker,
}

impl Shell {
    pub fn new(run: Option<Run>, echo: fn(&Report), waker: Waker) -> Self {
        let (toasts, chooser, problems, quitting) = Default::default();
        let settings = Settings::load();
        let mut shell = Self {
            bench: None,
            gallery: None,
            manual: None,
            saved_settings: settings.clone(),
            settings,
            toasts,
            chooser,
            problems,
            first_outcome: None,
            quitting,
            had_focus: false,
            echo,
            waker,
        };
        run.into_iter().for_each(|run| shell.begin(run));
        shell
    }

    pub fn waker(&self) -> &Waker {
        &self.waker
    }

    pub fn title(&self) -> String {
        self.bench
            .as_ref()
            .map_or_else(|| "labtwin".to_owned(), |bench| format!("{} – labtwin", bench.session.setup.title))
    }

    /// Whether the open scene has run for the time that it was given.
    pub fn is_over(&self) -> Option<bool> {
        self.bench.as_ref().map(Bench::is_over)
    }

    /// A part of the window that the user wants saved, in points.
    pub fn take_picture_wish(&mut self) -> Option<(egui::Rect, PathBuf)> {
        self.bench.as_mut()?.session.picture.take()
    }

    pub fn complain(&mut self, problem: Diagnostic) {
        self.toasts.add(problem);
        self.waker.now();
    }

    pub fn wants_to_quit(&self) -> bool {
        self.quitting == Quitting::Yes
    }

    pub fn close(&mut self) -> Outcome {
        self.leave_scene();
        self.first_outcome.take().unwrap_or_default()
    }

    fn leave_scene(&mut self) {
        if let Some(bench) = self.bench.take() {
            bench.remember_layout(&mut self.settings);
            self.first_outcome.get_or_insert(bench.close());
        }
        self.gallery = None;
        self.save_settings();
    }

    pub fn apply_settings(&self, context: &egui::Context) {
        context.set_theme(if self.settings.light_theme { Theme::Light } else { Theme::Dark });
        context.set_zoom_factor(self.settings.zoom);
    }

    fn save_settings(&mut self) {
        if self.settings != self.saved_settings {
            self.saved_settings.clone_from(&self.settings);
            self.settings.save().err().into_iter().for_each(|cause| {
                self.toasts.add(Diagnostic::warning(text!("ui-settings-unsaved", cause = cause)))
            });
        }
    }

    fn begin(&mut self, run: Run) {
        self.leave_scene();
        run.setup().warnings.iter().for_each(|warning| self.toasts.add(warning.clone()));
        self.bench = Some(Bench::new(run, self.echo, self.waker.clone(), &self.settings));
    }

    /// Opens a scene, or gives a program to the open scene's PLC.
    pub fn open_path(&mut self, path: &Path) {
        let location = Location::disk(path);
        if location.ending() == RECORDING_ENDING {
            let replay = Recording::open(path)
                .map_err(Diagnostics::from)
                .and_then(|recording| recording.replay())
                .map_err(Failure::Invalid);
            return self.try_to_begin(replay.and_then(|replay| {
                let end = replay.end;
                Ok(Run::replay(replay, &Options::default())?.paused_at(end))
            }));
        }
        let is_scene =
            matches!(location.ending().as_str(), "ron" | "zip") || location.join(SCENE_FILE).is_file();
        match &mut self.bench {
            Some(bench) if !is_scene => bench.load_program(location),
            _ => self.open_scene(find_scene(path)),
        }
    }

    fn open_scene(&mut self, file: Result<Location, Diagnostic>) {
        let options = Options { speed: Some(Speed::REAL_TIME), ..Options::default() };
        let setup = file
            .map_err(Diagnostics::from)
            .and_then(|file| Setup::load_to_edit(&file, file.read_source()?, &[]));
        self.try_to_begin(setup.map_err(Failure::Invalid).and_then(|setup| Run::prepare(setup, &options)));
    }

    fn try_to_begin(&mut self, run: Result<Run, Failure>) {
        match run {
            Ok(run) => self.begin(run),
            Err(Failure::Invalid(problems)) => self.problems = problems,
            Err(Failure::Link(problem)) => self.problems = problem.into(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, stage: &mut Stage) {
        let is_escape_free = !ui.ctx().egui_wants_keyboard_input() && !Popup::is_any_open(ui.ctx());
        let is_escape_free = is_escape_free && ui.memory(|memory| memory.top_modal_layer().is_none());
        if let Some(bench) = &mut self.bench {
            bench.refresh(&mut self.toasts, &mut self.settings);
        }
        stage.is_plain = self.settings.low_graphics;
        if ui.ctx().cumulative_pass_nr() > 2 {
            self.settings.zoom = ui.ctx().zoom_factor();
        }
        self.save_settings();
        let is_escape_free = is_escape_free
            && self.manual.take_if(|_| ui.input(|input| input.key_pressed(Key::Escape))).is_none();
        let bar = Frame::new().fill(palette(ui).bar).inner_margin(Margin::symmetric(8, 0));
        Panel::top("top bar")
            .frame(bar)
            .exact_size(38.0)
            .show(ui, |ui| ui.horizontal_centered(|ui| self.top_bar(ui)));
        let choice =
            CentralPanel::no_frame().frame(Frame::new().fill(palette(ui).panel)).show(
                ui,
                |ui| match &mut self.bench {
                    bench if let Some(manual) = &mut self.manual => {
                        bench.iter_mut().for_each(|bench| bench.show_covered(ui));
                        manual.show(ui);
                        None
                    }
                    Some(bench) => {
                        bench.show(ui, stage);
                        None
                    }
                    None => {
                        self.gallery.get_or_insert_with(|| Gallery::new(ui.ctx())).show(ui, &self.settings)
                    }
                },
            );
        match choice.inner {
            Some(Choice::Open(scene)) => self.open_scene(Ok(scene.location)),
            Some(Choice::Start(scene)) => {
                self.open_scene(own_copy(&scene.name).map(Location::disk));
                self.bench.iter_mut().for_each(Bench::show_program);
            }
            Some(Choice::New) => {
                self.open_scene(
                    new_scene(&free_folder("my-scene"), &ui_text!("ui-new-scene-title")).map(Location::disk),
                );
                self.bench.iter_mut().for_each(|bench| bench.bring_forward(Desk::Build, &Pane::Wiring));
            }
            Some(Choice::Browse) => {
                self.chooser.ask((), &ui_text!("ui-open-scene-title"), &["ron", "zip", RECORDING_ENDING])
            }
            None => {}
        }
        if let Some(((), path)) = self.chooser.show(ui.ctx()) {
            self.open_path(&path);
        }
        self.toasts.show(ui);
        self.show_problems(ui);
        self.ask_before_quitting(ui, is_escape_free);
    }

    fn top_bar(&mut self, ui: &mut Ui) {
        let title = |text: &str| RichText::new(text).font(theme::bold(14.0)).strong();
        let mut is_leaving = false;
        match &mut self.bench {
            Some(bench) => {
                is_leaving = icon_button(ui, icon::SQUARES_FOUR, ui_text!("ui-back-to-gallery")).clicked();
                ui.scope(|ui| {
                    ui.set_max_width(ui.ctx().viewport_rect().width() * 0.19 - 56.0);
                    ui.add(egui::Label::new(title(&bench.session.setup.title.to_string())).truncate());
                });
                bench.top_bar(ui);
            }
            None => {
                ui.add_space(6.0);
                ui.label(title("labtwin"));
            }
        }
        to_the_right(ui, |ui| {
            Popup::menu(&icon_button(ui, icon::GEAR, ui_text!("ui-view-settings")))
                .show(|ui| self.view_menu(ui));
            let manual = ui.add(egui::Button::selectable(
                self.manual.is_some(),
                RichText::new(icon::BOOK_OPEN).size(15.0),
            ));
            if manual.on_hover_text(format!("{} (F1)", ui_text!("ui-manual"))).clicked()
                || ui.input(|input| input.key_pressed(Key::F1))
            {
                self.manual = self.manual.is_none().then(Manual::default);
            }
            self.toasts.bell(ui);
            if let Some(bench) = &mut self.bench {
                bench.choose_desk(ui);
                crate::time_bar::forces(ui, &bench.session);
            }
        });
        if is_leaving {
            self.leave_scene();
        }
    }

    fn view_menu(&mut self, ui: &mut Ui) {
        let is_dark = ui.visuals().dark_mode;
        if ui.button(if is_dark { ui_text!("ui-light-theme") } else { ui_text!("ui-dark-theme") }).clicked() {
            self.settings.light_theme = is_dark;
            self.apply_settings(ui.ctx());
        }
        // Each language is named in itself.
        for (language, name) in Language::ALL.into_iter().zip(["English", "Čeština"]) {
            if ui.radio(language == Language::current(), name).clicked() {
                language.choose();
                self.settings.language = Some(language.code().to_owned());
            }
        }
        ui.checkbox(&mut self.settings.low_graphics, ui_text!("ui-low-graphics"))
            .on_hover_text(ui_text!("ui-low-graphics-tooltip"));
        for (label, zoom) in [(ui_text!("ui-larger-text"), 1.1), (ui_text!("ui-smaller-text"), 1.0 / 1.1)] {
            if ui.button(label).clicked() {
                ui.ctx().set_zoom_factor((ui.ctx().zoom_factor() * zoom).clamp(0.7, 2.5));
            }
        }
        if let Some(bench) = &mut self.bench
            && ui.button(ui_text!("ui-reset-layout")).clicked()
        {
            bench.reset_layout();
        }
    }

    fn show_problems(&mut self, ui: &Ui) {
        if self.problems.is_empty() {
            return;
        }
        let modal = modal(ui, "problems").show(ui.ctx(), |ui| {
            ui.set_width(560.0);
            ui.heading(ui_text!("ui-scene-not-opened"));
            egui::ScrollArea::vertical().max_height(400.0).show(ui, |ui| {
                self.problems.iter().for_each(|problem| problem_box(ui, problem));
            });
            ui.button(ui_text!("ui-close")).clicked()
        });
        if modal.inner || modal.should_close() {
            self.problems = Diagnostics::default();
        }
    }

    /// Escape quits, as in the original lab. It also closes menus, so a slip must not end the lab.
    fn ask_before_quitting(&mut self, ui: &Ui, is_escape_free: bool) {
        if self.quitting == Quitting::Asked {
            let modal = modal(ui, "quit").show(ui.ctx(), |ui| {
                ui.heading(ui_text!("ui-quit-question"));
                let answers = ui.horizontal(|ui| {
                    (ui.add(primary_button(ui, ui_text!("ui-quit"))), ui.button(ui_text!("ui-cancel")))
                });
                (
                    answers.inner.0.clicked() || ui.input(|input| input.key_pressed(Key::Enter)),
                    answers.inner.1.clicked(),
                )
            });
            self.quitting = match modal.inner {
                (true, _) => Quitting::Yes,
                (_, is_cancelled) if is_cancelled || modal.should_close() => Quitting::No,
                _ => Quitting::Asked,
            };
        } else if is_escape_free && !self.had_focus && ui.input(|input| input.key_pressed(Key::Escape)) {
            self.quitting = Quitting::Asked;
        }
        self.had_focus = ui.ctx().egui_wants_keyboard_input();
    }
}

fn modal(ui: &Ui, name: &'static str) -> Modal {
    Modal::new(name.into()).frame(Frame::popup(ui.style()).inner_margin(18))
}

/// The student's own copy of a bundled scene, in their documents. It is made on first use.
fn own_copy(name: &str) -> Result<PathBuf, Diagnostic> {
    let folder = own_scenes().join(name);
    let file = folder.join(SCENE_FILE);
    if file.is_file() { Ok(file) } else { copy_scene(name, &folder) }
}
