//! The run so far as a bar: drag it to go back, and save it to ask for help.

use std::path::PathBuf;

use crossbeam_channel::Receiver;
use egui::{Align, Button, Key, Modifiers, Rect, RichText, Sense, Stroke, Ui, lerp, pos2, remap_clamp, vec2};
use egui_phosphor::regular as icon;
use labtwin_core::{SimDuration, SimTime, TICK};
use labtwin_runner::{Control, Mark, RECORDING_ENDING};
use labtwin_text::{Text, text};

use crate::file_dialog::Chooser;
use crate::session::Session;
use crate::theme::{self, RADIUS, palette};
use crate::toasts::{Message, Toasts};
use crate::widgets::{cell, labelled, sentence, take_right, to_the_right};

pub const HEIGHT: f32 = 28.0;
/// A click this near a mark goes to the mark.
const SNAP: f32 = 4.0;
const SHORTEST_BAR: SimDuration = SimDuration::from_secs(10);

#[derive(Default)]
pub struct Timeline {
    /// Where the user has last pointed, until that is sent.
    wanted: Option<SimTime>,
    /// The count of jumps before the one that is on its way.
    jumping_from: Option<u64>,
    chooser: Chooser<()>,
    saving: Option<Receiver<Result<PathBuf, Text>>>,
}

impl Timeline {
    pub fn refresh(&mut self, session: &Session, toasts: &mut Toasts) {
        // A drag asks for far more jumps than the lab can make, so only the latest waits.
        self.jumping_from
            .take_if(|jumps| *jumps != session.snapshot.timeline.jumps || !session.snapshot.links.is_empty());
        if let Some(time) = self.wanted.take_if(|_| self.jumping_from.is_none()) {
            self.jumping_from = Some(session.snapshot.timeline.jumps);
            session.send(Control::Seek(time));
        }
        match self.saving.as_ref().map(Receiver::try_recv) {
            Some(Ok(Ok(path))) => toasts.add(Message {
                origin: None,
                content: text!("ui-help-saved", path = path.display().to_string()).into(),
                is_good_news: true,
            }),
            Some(Ok(Err(problem))) => toasts.add(labtwin_text::Diagnostic::from(problem)),
            Some(Err(_)) => return session.waker.after(std::time::Duration::from_millis(100)),
            None => return,
        }
        self.saving = None;
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) {
        to_the_right(ui, |ui| {
            let label =
                if self.saving.is_some() { ui_text!("ui-help-saving") } else { ui_text!("ui-ask-for-help") };
            let button = ui.add_enabled(
                self.saving.is_none(),
                Button::new(labelled(icon::LIFEBUOY, label)).frame_when_inactive(false),
            );
            if button.on_hover_text(ui_text!("ui-ask-for-help-tooltip")).clicked() {
                self.chooser.ask_to_save(
                    (),
                    &ui_text!("ui-ask-for-help"),
                    &format!("{}.{RECORDING_ENDING}", session.setup.location.parent().name()),
                );
            }
            let timeline = &session.snapshot.timeline;
            if let Some(time) = timeline.diverged_at {
                let words = if timeline.shows_recorded {
                    ui_text!("ui-shows-recorded", time = time.to_string())
                } else {
                    sentence(text!("recording-diverged", time = time.to_string()))
                };
                ui.label(RichText::new(labelled(icon::WARNING, words)).color(palette(ui).amber))
                    .on_hover_text(sentence(text!("recording-diverged-hint")));
            }
            self.show_bar(ui, session);
        });
        if let Some(((), path)) = self.chooser.show(ui.ctx()) {
            let (done, saving) = crossbeam_channel::bounded(1);
            session.send(Control::SaveRecording(path, done));
            self.saving = Some(saving);
        }
    }

    fn show_bar(&mut self, ui: &mut Ui, session: &Session) {
        let (palette, snapshot, timeline) = (palette(ui), &session.snapshot, &session.snapshot.timeline);
        let is_free = snapshot.links.is_empty();
        let (mut room, response) = ui.allocate_exact_size(
            vec2(ui.available_width(), HEIGHT),
            if is_free { Sense::CLICK | Sense::DRAG } else { Sense::hover() },
        );
        cell(
            ui,
            take_right(&mut room, 76.0),
            Align::Max,
            format!("{:.1} s", timeline.end),
            theme::code(),
            palette.subdued,
        );
        let (across, span) = (room.x_range().shrink(8.0), (timeline.end - timeline.start).max(SHORTEST_BAR));
        let x_of =
            |time: SimTime| lerp(across, ((time - timeline.start).0 as f64 / span.0 as f64).min(1.0) as f32);
        let track = |time: SimTime| {
            Rect::from_x_y_ranges(across.min..=x_of(time), room.y_range().shrink(HEIGHT / 2.0 - 2.0))
        };
        for (time, colour) in [
            (SimTime::NEVER, palette.raised),
            (timeline.end, palette.hover),
            (snapshot.now, if is_free { palette.selected } else { palette.subdued }),
        ] {
            ui.painter().rect_filled(track(time), RADIUS, colour);
        }
        let marks = || {
            timeline
                .marks
                .iter()
                .filter(|mark| mark.time >= timeline.start && mark.time <= timeline.start + span)
        };
        for mark in marks() {
            // Faults stand above the bar and commands below it, so colour is not all that tells them apart.
            let (y, colour) = if mark.is_fault {
                (room.top() + 4.0, palette.fault)
            } else {
                (room.bottom() - 10.0, palette.subdued)
            };
            ui.painter().vline(x_of(mark.time), y..=y + 6.0, Stroke::new(2.0, colour));
        }
        ui.painter().circle_filled(pos2(x_of(snapshot.now), room.center().y), 5.5, palette.strong);

        let second = SimDuration::from_secs(1);
        for (key, time) in [
            (Key::ArrowLeft, SimTime(snapshot.now.0.saturating_sub(second.0))),
            (Key::ArrowRight, snapshot.now + second),
        ] {
            if is_free && ui.input_mut(|input| input.consume_key(Modifiers::ALT, key)) {
                self.wanted = Some(time);
            }
        }
        if let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) {
            let near: Vec<&Mark> =
                marks().filter(|mark| (x_of(mark.time) - pointer.x).abs() <= SNAP).take(6).collect();
            let pointed = timeline.start
                + TICK
                    * (f64::from(remap_clamp(pointer.x, across, 0.0..=1.0)) * (span.0 / TICK.0) as f64)
                        as u64;
            if response.dragged() || response.clicked() {
                self.wanted =
                    Some(near.first().filter(|_| response.clicked()).map_or(pointed, |mark| mark.time))
                        .filter(|time| *time != snapshot.now);
            }
            response.on_hover_ui_at_pointer(|ui| {
                // A tooltip whose words change would keep its narrowest width.
                ui.set_max_width(ui.spacing().tooltip_width);
                ui.weak(if is_free {
                    ui_text!("ui-timeline-tooltip", time = pointed.min(timeline.end).to_string())
                } else {
                    ui_text!("ui-time-locked")
                });
                near.iter().for_each(|mark| _ = ui.label(format!("{} s  {}", mark.time, mark.words)));
            });
        }
        if self.wanted.is_some() {
            session.waker.now();
        }
    }
}
