//! Checking the student's work, and handing it in.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Button, Frame, RichText, Sense, TextFormat, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::SimTime;
use labtwin_exercises::{Outcome, Verdict};
use labtwin_lab::Setup;
use labtwin_runner::Replay;
use labtwin_text::{Diagnostics, Location, Text, save_file, text};

use super::SheetEditor;
use crate::background::Background;
use crate::file_dialog::Chooser;
use crate::programs::Programs;
use crate::session::Session;
use crate::theme::{self, RADIUS, palette};
use crate::toasts::{Message, Toasts};
use crate::widgets::{add_primary, heading, labelled, padded, problem_box, sentence};

#[derive(Default)]
pub struct Goals {
    checking: Background<Result<Outcome, Diagnostics>>,
    outcome: Option<Result<Outcome, Diagnostics>>,
    chooser: Chooser<()>,
    handing_in: Background<Message>,
    /// The moment of a failure, which the lab is to go to.
    pub wanted: Option<(Arc<Replay>, SimTime)>,
}

/// Saves the student's work, and gives what reads the scene with it. Building takes time, so that is for another thread.
/// Nothing, if a save has failed: the files are then not what the student sees.
fn current_work(
    session: &mut Session,
    programs: &mut Programs,
    sheet: &mut SheetEditor,
) -> Option<impl FnOnce() -> Result<Setup, Diagnostics> + use<>> {
    let complaints = session.complaints.len();
    let mut replacements: Vec<(String, Location)> = programs.as_typed(session);
    replacements.extend(sheet.as_typed(session));
    let (location, source) = (session.setup.location.clone(), Arc::clone(&session.setup.source));
    (session.complaints.len() == complaints)
        .then_some(move || Setup::load_text(&location, &source.text, &replacements))
}

impl Goals {
    pub fn has_results(&self) -> bool {
        self.outcome.is_some()
    }

    /// Gives the points of a check that has just ended.
    pub fn refresh(&mut self, toasts: &mut Toasts) -> Option<(f64, f64)> {
        self.handing_in.take().into_iter().for_each(|message| toasts.add(message));
        let outcome = self.checking.take()?;
        self.outcome.insert(outcome).as_ref().ok().map(Outcome::score)
    }

    pub fn show_tools(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        programs: &mut Programs,
        sheet: &mut SheetEditor,
    ) {
        if session.setup.checks.is_empty() {
            return;
        }
        padded(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                let label =
                    if self.checking.is_busy() { ui_text!("ui-checking") } else { ui_text!("ui-check") };
                if add_primary(ui, !self.checking.is_busy(), labelled(icon::LIST_CHECKS, label))
                    .on_hover_text(ui_text!("ui-check-tooltip"))
                    .clicked()
                    && let Some(work) = current_work(session, programs, sheet)
                {
                    self.checking.start(&session.waker, move || Ok(labtwin_exercises::check(&work()?, 0)?));
                }
                let hand_in = Button::new(labelled(icon::PAPER_PLANE_TILT, ui_text!("ui-hand-in")));
                if session.setup.handed_in().is_some()
                    && ui.add(hand_in).on_hover_text(ui_text!("ui-hand-in-tooltip")).clicked()
                {
                    self.chooser.ask_to_save(
                        (),
                        &ui_text!("ui-hand-in-tooltip"),
                        &format!("{}.zip", session.setup.location.parent().name()),
                    );
                }
            });
        });
        if let Some(((), path)) = self.chooser.show(ui.ctx())
            && let Some(work) = current_work(session, programs, sheet)
        {
            let save = move || -> Result<_, Diagnostics> {
                save_file(&path, &labtwin_exercises::hand_in(&work()?)?.to_zip())?;
                Ok(Message {
                    origin: None,
                    content: text!("handout-saved", path = path.display().to_string()).into(),
                    is_good_news: true,
                })
            };
            self.handing_in.start(&session.waker, move || {
                save().unwrap_or_else(|problems| labtwin_runner::Failure::Invalid(problems).first().into())
            });
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) {
        match &self.outcome {
            None if session.setup.checks.is_empty() => {}
            None => {
                heading(ui, ui_text!("ui-goals"));
                for goal in session.setup.checks.iter().flat_map(|check| &check.goals) {
                    ui.horizontal_top(|ui| {
                        ui.weak(icon::CIRCLE);
                        ui.add(egui::Label::new(goal.goal.to_string()).wrap());
                    });
                }
            }
            Some(Err(problems)) => problems.iter().take(3).for_each(|problem| problem_box(ui, problem)),
            Some(Ok(outcome)) => {
                heading(
                    ui,
                    text!(
                        "check-score",
                        earned = outcome.score().0.to_string(),
                        all = outcome.score().1.to_string()
                    ),
                );
                for verdict in
                    outcome.verdicts.iter().filter(|verdict| show_verdict(ui, verdict)).collect::<Vec<_>>()
                {
                    self.wanted = verdict
                        .failure
                        .as_ref()
                        .and_then(|failure| Some((failure.replay.clone()?, failure.time)));
                    session.waker.now();
                }
            }
        }
        ui.add_space(8.0);
    }
}

/// Returns whether it was clicked.
fn show_verdict(ui: &mut Ui, verdict: &Verdict) -> bool {
    let palette = palette(ui);
    let (mark, colour, fill) = match verdict.failure {
        Some(_) => (icon::X_CIRCLE, palette.fault, palette.bar),
        None => (icon::CHECK_CIRCLE, palette.on, palette.panel),
    };
    let card = Frame::new().fill(fill).corner_radius(RADIUS).inner_margin(4).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.horizontal_top(|ui| {
            ui.label(RichText::new(mark).color(colour));
            ui.vertical(|ui| {
                ui.label(RichText::new(verdict.goal.to_string()).color(palette.strong));
                let Some(failure) = &verdict.failure else { return };
                if !verdict.hint.0.is_empty() {
                    ui.label(RichText::new(labelled(icon::LIGHTBULB, &verdict.hint)).color(palette.amber));
                }
                ui.spacing_mut().item_spacing.y = 2.0;
                let time = ui_text!("ui-goal-time", time = failure.time.to_string());
                ui.label(RichText::new(labelled(icon::CLOCK_COUNTER_CLOCKWISE, time)).color(palette.accent));
                evidence(ui, ui_text!("ui-goal-expected"), &failure.expected);
                evidence(ui, ui_text!("ui-goal-found"), &failure.actual);
            });
        });
    });
    let can_be_seen = verdict.failure.as_ref().is_some_and(|failure| failure.replay.is_some());
    can_be_seen
        && card
            .response
            .interact(Sense::CLICK)
            .on_hover_cursor(egui::CursorIcon::PointingHand)
            .on_hover_ui(|ui| {
                ui.label(verdict.explanation().map(sentence).unwrap_or_default().replace('`', ""));
                ui.weak(ui_text!("ui-goal-tooltip"));
            })
            .clicked()
}

/// A long condition is cut short. The card's tooltip has all of it.
fn evidence(ui: &mut Ui, name: String, words: &Text) {
    let (mut job, palette) = (LayoutJob::default(), palette(ui));
    job.append(&name, 0.0, TextFormat::simple(theme::small(), palette.text));
    job.append(&words.to_string().replace('`', ""), 5.0, TextFormat::simple(theme::small(), palette.subdued));
    job.wrap = TextWrapping { max_width: ui.available_width(), max_rows: 3, ..TextWrapping::default() };
    let galley = ui.painter().layout_job(job);
    ui.add(egui::Label::new(galley).show_tooltip_when_elided(false));
}
