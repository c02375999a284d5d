//! The bus monitor: a row for each frame, and the chosen frame's fields and bytes.

mod details;
mod traffic;
mod waveform;

use std::collections::VecDeque;
use std::rc::Rc;

use egui::{Align, Button, ComboBox, Frame, Panel, Rect, ScrollArea, Ui, vec2};
use egui_phosphor::regular as icon;
use labtwin_core::NodeId;
use labtwin_core::decode::Decoded;
use labtwin_runner::Snapshot;

use crate::session::Session;
use crate::theme::{self, DENSE_ROW, PADDING, palette};
use crate::widgets::{
    cell, empty_state, icon_button, labelled, list_row, primary_button, sentence, take_left, to_the_right,
    toolbar,
};
use traffic::{Row, Traffic};

pub struct Monitor {
    traffic: Traffic,
    resets: u64,
    bus: Option<NodeId>,
    only_changes: bool,
    /// The rows as they were when the user began to read them. Without it, the list follows the bus.
    held: Option<VecDeque<Row>>,
    chosen: Option<Row>,
}

impl Default for Monitor {
    fn default() -> Self {
        Self {
            traffic: Traffic::default(),
            resets: 0,
            bus: None,
            only_changes: true,
            held: None,
            chosen: None,
        }
    }
}

fn decode(session: &Session, row: &Row) -> Option<Decoded> {
    Some(session.node(row.frame.bus).decoder()?.decode(&row.frame, row.previous.as_deref()))
}

/// Time, sender, service and meaning.
fn columns(mut row: Rect) -> [Rect; 4] {
    let mut next = |width: f32| take_left(&mut row, width).shrink2(vec2(4.0, 0.0));
    [next(84.0), next(58.0), next(78.0), next(f32::INFINITY)]
}

impl Monitor {
    pub fn take_in(&mut self, snapshot: &mut Snapshot) {
        if std::mem::replace(&mut self.resets, snapshot.resets) != snapshot.resets {
            *self = Self { resets: self.resets, only_changes: self.only_changes, ..Self::default() };
        }
        // A student who steps wants to see each frame that comes, repeat or not.
        if !snapshot.is_running && snapshot.frames.len() == 1 {
            self.only_changes = false;
            self.follow();
        }
        snapshot.frames.drain(..).for_each(|frame| self.traffic.add(frame));
    }

    fn follow(&mut self) {
        (self.held, self.chosen) = (None, None);
    }

    fn live_rows(&self) -> &VecDeque<Row> {
        if self.only_changes { &self.traffic.changes } else { &self.traffic.all }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let side = Panel::right("frame details").frame(Frame::NONE).resizable(true);
        let width = ui.available_width();
        side.default_size(width * 0.4).size_range(120.0..=(width - 200.0).max(120.0)).show(ui, |ui| {
            let newest =
                self.held.as_ref().unwrap_or(self.live_rows()).iter().rfind(|row| self.is_shown(row));
            match self.chosen.as_ref().or(newest).and_then(|row| Some((row, decode(session, row)?))) {
                Some((row, decoded)) => {
                    let waveform = session
                        .node(row.frame.bus)
                        .decoder()
                        .and_then(|decoder| decoder.waveform(&row.frame));
                    details::show(ui, &row.frame, &decoded, waveform.as_ref());
                }
                None => empty_state(ui, ui_text!("ui-monitor-choose")),
            }
        });
        ui.spacing_mut().item_spacing.y = 0.0;
        toolbar(ui, |ui| self.show_tools(ui, session));
        self.show_rows(ui, session);
    }

    fn is_shown(&self, row: &Row) -> bool {
        self.bus.is_none_or(|bus| bus == row.frame.bus)
    }

    fn show_tools(&mut self, ui: &mut Ui, session: &Session) {
        let filters = (self.bus, self.only_changes);
        if session.setup.plan.buses.len() > 1 {
            let name = |bus: Option<NodeId>| {
                bus.map_or_else(|| ui_text!("ui-all-buses"), |bus| session.node(bus).name().to_string())
            };
            ComboBox::from_id_salt("bus").width(84.0).selected_text(name(self.bus)).show_ui(ui, |ui| {
                let buses =
                    session.nodes().filter(|(_, node)| node.device().is_none()).map(|(id, _)| Some(id));
                [None]
                    .into_iter()
                    .chain(buses)
                    .for_each(|bus| drop(ui.selectable_value(&mut self.bus, bus, name(bus))));
            });
        }
        ui.checkbox(&mut self.only_changes, ui_text!("ui-only-changes"))
            .on_hover_text(ui_text!("ui-only-changes-tooltip"));
        if filters != (self.bus, self.only_changes) {
            self.follow();
        }
        to_the_right(ui, |ui| {
            if icon_button(ui, icon::TRASH, ui_text!("ui-clear")).clicked() {
                self.traffic.clear();
                self.follow();
            }
            if self.held.is_some() {
                if ui
                    .add(primary_button(ui, labelled(icon::ARROW_LINE_DOWN, ui_text!("ui-follow"))))
                    .clicked()
                {
                    self.follow();
                }
            } else if ui
                .add(Button::new(labelled(icon::PAUSE, ui_text!("ui-hold"))).frame_when_inactive(false))
                .clicked()
            {
                self.held = Some(self.live_rows().clone());
            }
        });
    }

    fn show_rows(&mut self, ui: &mut Ui, session: &mut Session) {
        let palette = palette(ui);
        let head =
            ui.allocate_space(vec2(ui.available_width(), DENSE_ROW)).1.shrink2(vec2(PADDING.into(), 0.0));
        let titles = [
            ui_text!("ui-column-time"),
            ui_text!("ui-column-from"),
            ui_text!("ui-column-service"),
            ui_text!("ui-column-meaning"),
        ];
        for (index, (column, title)) in columns(head).into_iter().zip(titles).enumerate() {
            cell(
                ui,
                column,
                if index == 0 { Align::Max } else { Align::Min },
                title,
                theme::small(),
                palette.subdued,
            );
        }
        let rows: Vec<&Row> =
            self.held.as_ref().unwrap_or(self.live_rows()).iter().filter(|row| self.is_shown(row)).collect();
        if rows.is_empty() {
            return empty_state(ui, ui_text!("ui-monitor-empty"));
        }
        let area = ui.available_rect_before_wrap();
        let is_grabbed = ui.rect_contains_pointer(area)
            && ui.input(|input| input.smooth_scroll_delta.y > 0.0 || input.pointer.primary_down());
        let mut list = ScrollArea::vertical().auto_shrink(false);
        if self.held.is_none() && !is_grabbed {
            list = list.vertical_scroll_offset((rows.len() as f32 * DENSE_ROW - area.height()).max(0.0));
        }
        let mut clicked = None;
        list.show_rows(ui, DENSE_ROW, rows.len(), |ui, range| {
            for row in &rows[range] {
                let is_chosen =
                    self.chosen.as_ref().is_some_and(|chosen| Rc::ptr_eq(&chosen.frame, &row.frame));
                if show_row(ui, session, row, is_chosen) {
                    clicked = Some((*row).clone());
                }
            }
        });
        if self.held.is_none() && (is_grabbed || clicked.is_some()) {
            self.held = Some(self.live_rows().clone());
        }
        if let Some(row) = clicked {
            session.select(row.frame.from);
            self.chosen = Some(row);
        }
    }
}

fn show_row(ui: &mut Ui, session: &Session, row: &Row, is_chosen: bool) -> bool {
    let (rect, response) = list_row(ui, DENSE_ROW, is_chosen);
    let (Some(decoded), palette) = (decode(session, row), palette(ui)) else { return false };
    let [time, from, service, meaning] = columns(rect);
    cell(ui, time, Align::Max, format!("{:.6}", row.frame.start), theme::code(), palette.subdued);
    cell(ui, from, Align::Min, &**session.node(row.frame.from).name(), theme::body(), palette.text);
    cell(ui, service, Align::Min, decoded.service, theme::code(), palette.accent);
    let (words, colour) = match &row.frame.problem {
        Some(problem) => (labelled(icon::X_CIRCLE, sentence(problem)), palette.fault),
        None => (sentence(&decoded.summary), palette.strong),
    };
    cell(ui, meaning, Align::Min, words, theme::body(), colour);
    response.clicked()
}
