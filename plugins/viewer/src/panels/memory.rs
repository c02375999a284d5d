//! A PLC's memory: bytes on the left, and the chosen byte's bits and wider values on the right.

use egui::{Align, Panel, ScrollArea, Sense, Ui, vec2};
use labtwin_core::NodeId;

use crate::session::Session;
use crate::tag_row::tag_row;
use crate::theme::{self, DENSE_ROW, PADDING, RADIUS, palette};
use crate::widgets::{cell, empty_state, take_left, text_field, to_the_right, toolbar};

const BYTE_WIDTH: f32 = 25.0;
const ADDRESS_WIDTH: f32 = 64.0;

pub struct Memory {
    area: usize,
    byte: usize,
    typed: String,
    must_scroll: bool,
}

/// The lab's machines are wired to byte 3.
impl Default for Memory {
    fn default() -> Self {
        Self { area: 0, byte: 3, typed: String::new(), must_scroll: false }
    }
}

impl Memory {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let plc =
            session.selected_or_first(|node| node.device().is_some_and(|device| !device.memory().is_empty()));
        let Some(plc) = plc else { return empty_state(ui, ui_text!("ui-no-memory")) };
        let prefix = self.choose(ui, session, plc);
        let side = Panel::right("memory byte").frame(egui::Frame::NONE).resizable(false);
        side.exact_size((ui.available_width() * 0.48).min(400.0))
            .show(ui, |ui| self.show_byte(ui, session, plc, prefix));
        self.show_bytes(ui, session, plc);
    }

    /// Returns the chosen area's prefix.
    fn choose(&mut self, ui: &mut Ui, session: &Session, plc: NodeId) -> &'static str {
        let areas = session.node(plc).device().map(|device| device.memory()).unwrap_or_default();
        toolbar(ui, |ui| {
            for (index, area) in areas.iter().enumerate() {
                ui.selectable_value(&mut self.area, index, format!("{}  {}", area.prefix, area.title));
            }
            to_the_right(ui, |ui| {
                if ui.add(text_field(&mut self.typed, ui_text!("ui-go-to-address"), 130.0)).changed() {
                    let typed = self.typed.trim().trim_start_matches('%').to_uppercase();
                    self.area = areas
                        .iter()
                        .position(|area| typed.starts_with(&area.prefix[1..]))
                        .unwrap_or(self.area);
                    let number =
                        typed.trim_start_matches(char::is_alphabetic).split('.').next().unwrap_or_default();
                    (self.byte, self.must_scroll) = (number.parse().unwrap_or(self.byte), true);
                }
                ui.weak(&**session.node(plc).name());
            });
        });
        self.area = self.area.min(areas.len() - 1);
        self.byte = self.byte.min(areas[self.area].bytes.len().saturating_sub(1));
        areas[self.area].prefix
    }

    fn show_bytes(&mut self, ui: &mut Ui, session: &Session, plc: NodeId) {
        let (node, palette) = (session.node(plc), palette(ui));
        let Some(area) = node.device().map(|device| device.memory().swap_remove(self.area)) else { return };
        let fits = |count: &usize| {
            ADDRESS_WIDTH + 2.0 * f32::from(PADDING) + *count as f32 * BYTE_WIDTH <= ui.available_width()
        };
        // Addresses are decimal, so rows are too.
        let per_row = [20, 10].into_iter().find(fits).unwrap_or(5);
        let mut list = ScrollArea::vertical().id_salt(self.area).auto_shrink(false);
        if std::mem::take(&mut self.must_scroll) {
            list = list.vertical_scroll_offset((self.byte / per_row) as f32 * DENSE_ROW);
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let new_row = |ui: &mut Ui| {
            ui.allocate_space(vec2(ui.available_width(), DENSE_ROW)).1.shrink2(vec2(PADDING.into(), 0.0))
        };
        let mut head = new_row(ui);
        take_left(&mut head, ADDRESS_WIDTH);
        for column in 0..per_row {
            cell(
                ui,
                take_left(&mut head, BYTE_WIDTH),
                Align::Center,
                format!("+{column}"),
                theme::small(),
                palette.subdued,
            );
        }
        list.show_rows(ui, DENSE_ROW, area.bytes.len().div_ceil(per_row), |ui, rows| {
            for first in rows.map(|row| row * per_row) {
                let mut row = new_row(ui);
                cell(
                    ui,
                    take_left(&mut row, ADDRESS_WIDTH),
                    Align::Min,
                    format!("{}{first}", area.prefix),
                    theme::code(),
                    palette.subdued,
                );
                for (index, byte) in area.bytes.iter().enumerate().skip(first).take(per_row) {
                    let (rect, name) = (take_left(&mut row, BYTE_WIDTH), format!("{}{index}", area.prefix));
                    let is_forced = node.forces().any(|(tag, _)| tag.split('.').next() == Some(&name));
                    let response = ui.interact(rect, ui.id().with(index), Sense::CLICK);
                    if index == self.byte || response.hovered() {
                        ui.painter().rect_filled(
                            rect,
                            RADIUS,
                            if index == self.byte { palette.selected } else { palette.hover },
                        );
                    }
                    let colour = match byte {
                        _ if index == self.byte => palette.on_selected,
                        _ if is_forced => palette.amber,
                        0 => palette.subdued.gamma_multiply(0.6),
                        _ => palette.strong,
                    };
                    cell(ui, rect, Align::Center, format!("{byte:02X}"), theme::code(), colour);
                    if response.on_hover_text(format!("{name} = {byte}")).clicked() {
                        self.byte = index;
                    }
                }
            }
        });
    }

    fn show_byte(&self, ui: &mut Ui, session: &mut Session, plc: NodeId, prefix: &str) {
        let byte = self.byte;
        let bits: Vec<String> = (0..8).map(|bit| format!("{prefix}{byte}.{bit}")).collect();
        let wider = ["", "W", "L", "F"].map(|width| format!("{prefix}{width}{byte}"));
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
            ui.columns(2, |columns| {
                for (ui, names) in columns.iter_mut().zip([&bits[..], &wider[..]]) {
                    for tag in names.iter().filter_map(|name| session.tag(plc, name)).collect::<Vec<_>>() {
                        tag_row(ui, session, &tag, &tag.info.name);
                    }
                }
            });
        });
    }
}
