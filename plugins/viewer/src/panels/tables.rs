//! The lists that a device keeps, and its timers as bars.

use egui::{Align, Grid, Rect, ScrollArea, Sense, Ui, vec2};
use labtwin_core::describe::{Table, Timer};
use labtwin_core::{Device, Node, SimTime};

use crate::session::Session;
use crate::theme::{self, DENSE_ROW, RADIUS, palette};
use crate::widgets::{cell, choose_node, empty_state, heading, padded, take_left, take_right, toolbar};

const TIMERS_WIDTH: f32 = 250.0;

pub fn has_tables(device: &dyn Device) -> bool {
    !device.tables().is_empty() || !device.timers().is_empty()
}

pub fn show(ui: &mut Ui, session: &mut Session) {
    let fits = |node: &Node| node.device().is_some_and(has_tables);
    let Some(node) = session.selected_or_first(fits) else {
        return empty_state(ui, ui_text!("ui-no-tables"));
    };
    toolbar(ui, |ui| choose_node(ui, session, node, fits));
    let Some((tables, timers)) = session.node(node).device().map(|device| (device.tables(), device.timers()))
    else {
        return;
    };
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        padded(ui, |ui| {
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing.x = 24.0;
                if !timers.is_empty() {
                    ui.vertical(|ui| show_timers(ui, &timers, session.snapshot.now));
                }
                ui.vertical(|ui| tables.iter().for_each(|table| show_table(ui, table)));
            });
        });
    });
}

pub fn show_table(ui: &mut Ui, table: &Table) {
    heading(ui, &table.title);
    if table.rows.is_empty() {
        ui.weak(ui_text!("ui-table-empty"));
        return;
    }
    Grid::new(table.title.to_string())
        .spacing([16.0, 0.0])
        .min_col_width(0.0)
        .min_row_height(DENSE_ROW)
        .striped(true)
        .show(ui, |ui| {
            table.columns.iter().for_each(|title| drop(ui.weak(title.to_string())));
            ui.end_row();
            for row in &table.rows {
                row.iter().for_each(|words| drop(ui.label(words.to_string())));
                ui.end_row();
            }
        });
    ui.add_space(6.0);
}

fn show_timers(ui: &mut Ui, timers: &[Timer], now: SimTime) {
    let palette = palette(ui);
    ui.spacing_mut().item_spacing.y = 0.0;
    for owned in timers.chunk_by(|first, second| first.owner == second.owner) {
        heading(ui, &owned[0].owner);
        for timer in owned {
            let (mut row, response) = ui.allocate_exact_size(vec2(TIMERS_WIDTH, DENSE_ROW), Sense::hover());
            response.on_hover_text(timer.about.to_string());
            let left = timer.expiry.map(|expiry| (expiry.max(now) - now).0 as f32);
            let ink = if left.is_some() { palette.text } else { palette.subdued };
            cell(ui, take_left(&mut row, 76.0), Align::Min, timer.name.to_string(), theme::body(), ink);
            let words = left.map_or("–".to_owned(), |left| format!("{:.0} ms", left / 1e6));
            cell(ui, take_right(&mut row, 64.0), Align::Max, words, theme::code(), ink);
            let track = row.shrink2(vec2(0.0, 6.0));
            ui.painter().rect_filled(track, RADIUS, palette.raised);
            if let Some(share) = left.map(|left| (left / timer.length.0.max(1) as f32).min(1.0)) {
                let bar = Rect::from_min_size(track.min, track.size() * vec2(share, 1.0));
                ui.painter().rect_filled(
                    bar,
                    RADIUS,
                    if share < 0.25 { palette.amber } else { palette.accent },
                );
            }
        }
        ui.add_space(8.0);
    }
}
