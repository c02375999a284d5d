//! The bus monitor: a row for each frame, and the chosen frame's fields and bytes.

mod details;
mod filter;
mod traffic;
mod waveform;

use std::collections::VecDeque;
use std::rc::Rc;

use egui::{Align, Button, Frame, Panel, Popup, Rect, ScrollArea, Ui, vec2};
use egui_phosphor::regular as icon;
use labtwin_core::SimTime;
use labtwin_core::decode::Decoded;
use labtwin_runner::Control;

use crate::file_dialog::Chooser;
use crate::session::Session;
use crate::theme::{self, DENSE_ROW, PADDING, palette};
use crate::widgets::{
    cell, empty_state, icon_button, labelled, list_row, padded, primary_button, sentence, take_left,
    to_the_right, toolbar,
};
use filter::Filter;
use traffic::{MOST_ROWS, Row, Traffic};

#[derive(Default)]
pub struct Monitor {
    traffic: Traffic,
    resets: u64,
    jumps: u64,
    filter: Filter,
    /// The rows that pass the filter. Searching decodes each, so that is done only once.
    passed: VecDeque<Row>,
    /// The rows as they were when the user began to read them. Without it, the list follows the bus.
    held: Option<VecDeque<Row>>,
    chosen: Option<Row>,
    shows_statistics: bool,
    chooser: Chooser<Vec<Row>>,
}

fn decode(session: &Session, row: &Row) -> Option<Decoded> {
    Some(
        session
            .snapshot
            .nodes
            .get(row.frame.bus.index())?
            .decoder()?
            .decode(&row.frame, row.previous.as_deref()),
    )
}

/// Time, sender, service and meaning.
fn columns(mut row: Rect, session: &Session) -> [Rect; 4] {
    let longest = session.setup.plan.devices.iter().map(|device| device.name.len()).max().unwrap_or(0);
    let from = (longest as f32 * 7.0 + 8.0).clamp(58.0, 112.0);
    let mut next = |width: f32| take_left(&mut row, width).shrink2(vec2(4.0, 0.0));
    [next(84.0), next(from), next(78.0), next(f32::INFINITY)]
}

impl Monitor {
    pub fn take_in(&mut self, session: &mut Session) {
        let (frames, snapshot) = (std::mem::take(&mut session.snapshot.frames), &session.snapshot);
        if std::mem::replace(&mut self.resets, snapshot.resets) != snapshot.resets {
            *self = Self { resets: self.resets, filter: self.filter.clone(), ..Self::default() };
        }
        if std::mem::replace(&mut self.jumps, snapshot.timeline.jumps) != self.jumps {
            let time = frames.first().map_or(SimTime(snapshot.now.0 + 1), |frame| frame.end);
            self.traffic.forget_from(time);
            self.passed.truncate(self.passed.partition_point(|row| row.frame.end < time));
            // A jump to the chosen telegram keeps the list that it was chosen from.
            if self.chosen.as_ref().is_none_or(|chosen| chosen.frame.end != snapshot.now) {
                self.follow();
            }
        } else if !snapshot.is_running && frames.len() == 1 && self.filter.only_changes {
            // A student who steps wants to see each frame that comes, repeat or not.
            self.filter.only_changes = false;
            self.filter_again(session);
        }
        for (row, is_repeat) in frames.into_iter().map(|frame| self.traffic.add(frame)) {
            if !(is_repeat && self.filter.only_changes) && self.filter.passes(session, &row) {
                traffic::push(&mut self.passed, row, MOST_ROWS);
            }
        }
    }

    fn follow(&mut self) {
        (self.held, self.chosen) = (None, None);
    }

    fn filter_again(&mut self, session: &Session) {
        let rows = if self.filter.only_changes { &self.traffic.changes } else { &self.traffic.all };
        self.passed = rows.iter().filter(|row| self.filter.passes(session, row)).cloned().collect();
        self.follow();
    }

    fn rows(&self) -> &VecDeque<Row> {
        self.held.as_ref().unwrap_or(&self.passed)
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.spacing_mut().item_spacing.y = 0.0;
        toolbar(ui, |ui| self.show_tools(ui, session));
        if let Some((rows, path)) = self.chooser.show(ui.ctx()) {
            session.complaints.extend(filter::export(session, &rows, &path).err().map(Into::into));
        }
        if self.shows_statistics {
            let table = filter::statistics(session, self.traffic.all.iter());
            ScrollArea::both()
                .id_salt("statistics")
                .auto_shrink(false)
                .show(ui, |ui| padded(ui, |ui| super::tables::show_table(ui, &table)));
            return;
        }
        let side = Panel::right("frame details").frame(Frame::NONE).resizable(true);
        let width = ui.available_width();
        side.default_size(width * 0.4).size_range(120.0..=(width - 200.0).max(120.0)).show(ui, |ui| {
            ui.reset_style();
            let newest = self.rows().back();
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
        self.show_rows(ui, session);
    }

    fn show_tools(&mut self, ui: &mut Ui, session: &Session) {
        let before = self.filter.clone();
        self.filter.show(ui, session);
        if before != self.filter {
            self.filter_again(session);
        }
        to_the_right(ui, |ui| {
            Popup::menu(&icon_button(ui, icon::EXPORT, ui_text!("ui-export"))).show(|ui| {
                for (label, ending) in [
                    (ui_text!("ui-export-csv"), "csv"),
                    (ui_text!("ui-export-pcapng"), "pcapng"),
                    (ui_text!("ui-export-log"), "log"),
                ] {
                    if ui.button(&label).clicked() {
                        self.chooser.ask_to_save(
                            self.rows().iter().cloned().collect(),
                            &label,
                            &format!("traffic.{ending}"),
                        );
                    }
                }
            });
            ui.toggle_value(&mut self.shows_statistics, icon::CHART_BAR)
                .on_hover_text(ui_text!("ui-statistics"));
            if icon_button(ui, icon::TRASH, ui_text!("ui-clear")).clicked() {
                self.traffic.clear();
                self.filter_again(session);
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
                self.held = Some(self.passed.clone());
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
        for (index, (column, title)) in columns(head, session).into_iter().zip(titles).enumerate() {
            cell(
                ui,
                column,
                if index == 0 { Align::Max } else { Align::Min },
                title,
                theme::small(),
                palette.subdued,
            );
        }
        let rows = self.rows();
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
            for row in rows.range(range) {
                let is_chosen =
                    self.chosen.as_ref().is_some_and(|chosen| Rc::ptr_eq(&chosen.frame, &row.frame));
                if show_row(ui, session, row, is_chosen) {
                    clicked = Some(row.clone());
                }
            }
        });
        if self.held.is_none() && (is_grabbed || clicked.is_some()) {
            self.held = Some(self.passed.clone());
        }
        if let Some(row) = clicked {
            session.send(Control::Seek(row.frame.end));
            if row.frame.from.index() < session.snapshot.nodes.len() {
                session.select(row.frame.from);
            }
            self.chosen = Some(row);
        }
    }
}

fn show_row(ui: &mut Ui, session: &Session, row: &Row, is_chosen: bool) -> bool {
    let (rect, response) = list_row(ui, DENSE_ROW, is_chosen);
    let (Some(decoded), palette) = (decode(session, row), palette(ui)) else { return false };
    let [time, from, service, meaning] = columns(rect, session);
    cell(ui, time, Align::Max, format!("{:.6}", row.frame.start), theme::code(), palette.subdued);
    cell(
        ui,
        from,
        Align::Min,
        session.snapshot.nodes.get(row.frame.from.index()).map_or("", |node| node.name()),
        theme::body(),
        palette.text,
    );
    cell(ui, service, Align::Min, decoded.service, theme::code(), palette.accent);
    let (words, colour) = match &row.frame.problem {
        Some(problem) => (labelled(icon::X_CIRCLE, sentence(problem)), palette.fault),
        None => (sentence(&decoded.summary), palette.strong),
    };
    cell(ui, meaning, Align::Min, words, theme::body(), colour);
    response.clicked()
}
