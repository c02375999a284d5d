//! The lab's one oscilloscope, for any tag of any station.

pub mod plot;
mod samples;
mod trigger;

use std::path::Path;

use egui::{
    Align, Button, ComboBox, Popup, PopupCloseBehavior, Rect, Response, ScrollArea, Sense, Stroke, Ui, vec2,
};
use egui_phosphor::regular as icon;
use labtwin_core::{NodeId, SimDuration, SimTime};
use labtwin_runner::{Control, save_samples};
use labtwin_tgmotion::VirtualPlc;

use crate::file_dialog::Chooser;
use crate::session::Session;
use crate::tag_picker::tag_menu;
use crate::tag_row::DraggedTag;
use crate::theme::{self, palette};
use crate::widgets::{cell, empty_state, icon_button, labelled, status_words, to_the_right, toolbar};
use plot::{AXIS_HEIGHT, TimeAxis};
use samples::Samples;
use trigger::Trigger;

const SPANS_IN_MILLIS: [u64; 7] = [10, 100, 500, 2000, 10_000, 30_000, 60_000];
const LEAST_LANE: f32 = 38.0;

#[derive(Clone, Copy)]
enum Export {
    Table,
    Picture,
}

pub struct Scope {
    live: Samples,
    /// The tags that the lab has been asked to sample.
    asked: Option<Vec<String>>,
    /// A picture that stands still, and where it starts.
    held: Option<(Samples, SimTime)>,
    /// The Virtual PLC whose own recording is shown.
    recorder: Option<NodeId>,
    span: SimDuration,
    is_xy: bool,
    trigger: Trigger,
    cursors: [Option<SimTime>; 2],
    chooser: Chooser<Export>,
}

impl Default for Scope {
    fn default() -> Self {
        let (live, asked, held, recorder, is_xy, trigger, cursors, chooser) = Default::default();
        Self {
            live,
            asked,
            held,
            recorder,
            span: SimDuration::from_secs(10),
            is_xy,
            trigger,
            cursors,
            chooser,
        }
    }
}

fn duration_words(time: SimDuration) -> String {
    let (number, unit) =
        if time.0 < 1_000_000_000 { (time.0 as f64 / 1e6, "ms") } else { (time.as_secs_f64(), "s") };
    format!("{} {unit}", (number * 100.0).round() / 100.0)
}

impl Scope {
    pub fn take_in(&mut self, session: &mut Session) {
        let snapshot = &mut session.snapshot;
        self.live.set_channels(&snapshot.channels);
        snapshot.samples.drain(..).for_each(|sample| self.live.push(sample));
        self.live.forget_from(SimTime(snapshot.now.0 + 1));
    }

    pub fn refresh(&mut self, session: &Session) {
        if self.asked.as_ref() != Some(&session.scoped) {
            self.trigger.channel.take_if(|name| !session.scoped.contains(name));
            self.held = None;
            session.send(Control::Scope(self.asked.insert(session.scoped.clone()).clone()));
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.spacing_mut().item_spacing.y = 0.0;
        let capture = self
            .recorder
            .filter(|_| self.held.is_none())
            .and_then(|plc| Some((plc, session.node(plc).device()?.capture()?)));
        let status = capture.as_ref().map(|(_, capture)| status_words(&capture.status));
        let recorded = capture.map(|(plc, capture)| Samples::of_capture(session.node(plc).name(), capture));
        let edge = self.trigger.find(&self.live, self.span).filter(|_| self.recorder.is_none());
        let status = status.or((self.trigger.channel.is_some() && self.recorder.is_none() && edge.is_none())
            .then(|| ui_text!("tg-capture-waiting")));
        let mut wants_hold = toolbar(ui, |ui| self.show_tools(ui, session, status));

        let (area, nothing) = (ui.available_rect_before_wrap(), Samples::default());
        let response = ui.interact(area, ui.id().with("plot"), Sense::CLICK | Sense::DRAG);
        let end = session.snapshot.now.max(SimTime::ZERO + self.span);
        let (samples, start) = match (&self.held, &recorded) {
            (Some((samples, start)), _) => (samples, *start),
            (None, Some(samples)) => (samples, SimTime::ZERO),
            (None, None) if self.recorder.is_some() => (&nothing, SimTime::ZERO),
            (None, None) => (&self.live, edge.map_or(SimTime(end.0 - self.span.0), |(_, start)| start)),
        };
        let axis = TimeAxis::new(start, self.span, area);
        match &samples.channels[..] {
            [] if self.recorder.is_some() => empty_state(ui, ui_text!("ui-capture-empty")),
            [] => empty_state(ui, ui_text!("ui-scope-empty")),
            [across, up, ..] if self.is_xy => {
                let [first, second] =
                    [across, up].map(|channel| session.full_tag(&channel.name).map(|tag| tag.info.unit));
                plot::xy(ui, area, [across, up], samples.between(start, axis.end()), first == second);
            }
            _ => self.show_lanes(ui, session, samples, axis, &response, edge.map(|(edge, _)| edge)),
        }
        if let Some((export, path)) = self.chooser.show(ui.ctx()) {
            save(session, export, &path, samples, axis, area);
        }
        wants_hold |= response.dragged()
            || (response.clicked() && !self.is_xy)
            || (edge.is_some() && self.trigger.single_from.is_some());
        if wants_hold && self.held.is_none() && !samples.times.is_empty() {
            self.held = Some((samples.clone(), start));
        }
        if let Some(pointer) = response
            .interact_pointer_pos()
            .filter(|_| response.double_clicked() && !self.is_xy && self.recorder.is_none())
        {
            session.send(Control::Seek(axis.time_at(pointer.x)));
        }
        self.follow_pointer(ui, &response, axis);
        take_dropped_tag(ui, session, area);
    }

    /// Returns whether the picture is to be held.
    fn show_tools(&mut self, ui: &mut Ui, session: &mut Session, status: Option<String>) -> bool {
        if let Some(name) = tag_menu(&icon_button(ui, icon::PLUS, ui_text!("ui-scope-add")), session, false) {
            session.add_to_scope(name);
        }
        ComboBox::from_id_salt("span").width(64.0).selected_text(duration_words(self.span)).show_ui(
            ui,
            |ui| {
                for span in SPANS_IN_MILLIS.map(SimDuration::from_millis) {
                    ui.selectable_value(&mut self.span, span, duration_words(span));
                }
            },
        );
        ui.toggle_value(&mut self.is_xy, "XY").on_hover_text(ui_text!("ui-scope-xy"));
        let trigger = ui.selectable_label(self.trigger.channel.is_some(), ui_text!("ui-trigger"));
        Popup::menu(&trigger)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| self.trigger.show(ui, session));
        if let Some(plc) = session.selected_or_first(|node| node.model::<VirtualPlc>().is_some()) {
            if ui
                .selectable_label(self.recorder.is_some(), ui_text!("ui-capture"))
                .on_hover_text(ui_text!("ui-capture-tooltip"))
                .clicked()
            {
                (self.recorder, self.held) = (self.recorder.is_none().then_some(plc), None);
            }
            self.recorder.into_iter().for_each(|plc| self.trigger.show_recorder(ui, session, plc));
        }
        to_the_right(ui, |ui| {
            Popup::menu(&icon_button(ui, icon::EXPORT, ui_text!("ui-export"))).show(|ui| {
                for (label, export, name) in [
                    (ui_text!("ui-export-csv"), Export::Table, "scope.csv"),
                    (ui_text!("ui-export-png"), Export::Picture, "scope.png"),
                ] {
                    if ui.button(&label).clicked() {
                        self.chooser.ask_to_save(export, &label, name);
                    }
                }
            });
            let is_held = self.held.is_some();
            let is_clicked = ui
                .add(Button::selectable(is_held, labelled(icon::PAUSE, ui_text!("ui-hold"))))
                .on_hover_text(ui_text!("ui-scope-help"))
                .clicked();
            if is_clicked && is_held {
                (self.held, self.cursors) = Default::default();
                self.trigger.single_from.iter_mut().for_each(|from| *from = session.snapshot.now);
            }
            let between = self.cursors[0].zip(self.cursors[1]).map(|(first, second)| {
                format!("Δt {}", duration_words(first.max(second) - first.min(second)))
            });
            between
                .or(status)
                .into_iter()
                .for_each(|words| _ = ui.add(egui::Label::new(egui::RichText::new(words).weak()).truncate()));
            is_clicked && !is_held
        })
    }

    fn show_lanes(
        &self,
        ui: &mut Ui,
        session: &mut Session,
        samples: &Samples,
        axis: TimeAxis,
        response: &Response,
        edge: Option<SimTime>,
    ) {
        let (palette, area) = (palette(ui), response.rect);
        let pointed = response
            .hover_pos()
            .filter(|pointer| axis.across.contains(pointer.x))
            .map(|pointer| axis.time_at(pointer.x));
        let read: Vec<SimTime> = match self.cursors {
            [Some(first), Some(second)] => vec![first, second],
            [first, _] => {
                vec![pointed.or(first).unwrap_or(axis.end().min(session.snapshot.now.max(axis.start)))]
            }
        };
        let read: Vec<usize> = read.into_iter().filter_map(|time| samples.place_of(time)).collect();
        let digital = samples.channels.iter().filter(|channel| channel.is_digital()).count();
        let room = area.height() - AXIS_HEIGHT;
        let analog_height = ((room - digital as f32 * LEAST_LANE)
            / (samples.channels.len() - digital).max(1) as f32)
            .max(LEAST_LANE);
        axis.grid(ui, area);
        ScrollArea::vertical().auto_shrink(false).max_height(room).min_scrolled_height(0.0).show(ui, |ui| {
            for (index, channel) in samples.channels.iter().enumerate() {
                let (_, lane) = ui.allocate_space(vec2(
                    ui.available_width(),
                    if channel.is_digital() { LEAST_LANE } else { analog_height.floor() },
                ));
                if ui.is_rect_visible(lane) {
                    plot::lane(ui, lane, samples, index, axis, &read);
                }
                let cross = Rect::from_center_size(
                    egui::pos2(axis.across.min - 14.0, lane.center().y + 8.0),
                    vec2(18.0, 18.0),
                );
                if ui.rect_contains_pointer(lane) && self.recorder.is_none() {
                    cell(ui, cross, Align::Center, icon::X, theme::small(), palette.subdued);
                    if ui
                        .interact(cross, ui.id().with(index), Sense::CLICK)
                        .on_hover_text(ui_text!("ui-scope-remove"))
                        .clicked()
                    {
                        session.scoped.retain(|name| *name != channel.name);
                    }
                }
            }
        });
        let marks = [
            (edge, "T", palette.amber),
            (self.cursors[0], "A", palette.strong),
            (self.cursors[1], "B", palette.strong),
            (pointed, "", palette.subdued),
        ];
        for (x, letter, colour) in
            marks.into_iter().filter_map(|(time, letter, colour)| Some((axis.x_of(time?), letter, colour)))
        {
            if axis.across.contains(x) {
                ui.painter().vline(x, area.top()..=area.top() + room, Stroke::new(1.0, colour));
                cell(
                    ui,
                    Rect::from_min_size(egui::pos2(x + 3.0, area.top()), vec2(14.0, 16.0)),
                    Align::Min,
                    letter,
                    theme::small(),
                    colour,
                );
            }
        }
    }

    /// A click sets cursor A and a right click cursor B. Dragging moves the picture, and Ctrl with the wheel zooms it.
    fn follow_pointer(&mut self, ui: &Ui, response: &Response, axis: TimeAxis) {
        let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else { return };
        let time = axis.time_at(pointer.x);
        for (cursor, is_set) in
            self.cursors.iter_mut().zip([response.clicked(), response.secondary_clicked()])
        {
            *cursor = (is_set && !self.is_xy).then_some(time).or(*cursor);
        }
        let zoom = f64::from(ui.input(|input| input.zoom_delta()));
        self.span = SimDuration(((self.span.0 as f64 / zoom) as u64).clamp(1_000_000, 240_000_000_000));
        if let Some((_, start)) = &mut self.held {
            let moved = f64::from(response.drag_delta().x / axis.across.span()) * self.span.0 as f64;
            *start = SimTime(
                (time.0 as f64 - (time - *start).0 as f64 * self.span.0 as f64 / axis.span.0 as f64 - moved)
                    .max(0.0) as u64,
            );
        }
    }
}

fn save(session: &mut Session, export: Export, path: &Path, samples: &Samples, axis: TimeAxis, area: Rect) {
    match export {
        Export::Picture => session.picture = Some((area, path.to_owned())),
        Export::Table => {
            let names: Vec<String> = samples.channels.iter().map(|channel| channel.name.clone()).collect();
            let saved = save_samples(path, &names, samples.rows(samples.between(axis.start, axis.end())));
            session.complaints.extend(saved.err().map(Into::into));
        }
    }
}

fn take_dropped_tag(ui: &Ui, session: &mut Session, area: Rect) {
    let Some(tag) =
        egui::DragAndDrop::payload::<DraggedTag>(ui.ctx()).filter(|_| ui.rect_contains_pointer(area))
    else {
        return;
    };
    ui.painter().rect_stroke(
        area,
        theme::RADIUS,
        Stroke::new(2.0, palette(ui).accent),
        egui::StrokeKind::Inside,
    );
    if ui.input(|input| input.pointer.any_released()) {
        session.add_to_scope(tag.0.clone());
    }
}
