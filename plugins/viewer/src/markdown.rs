//! Markdown tables whose cells wrap, so that they fit a narrow panel.

use egui::{Align, Layout, Stroke, Ui, vec2};
use egui_commonmark::{CommonMarkCache, CommonMarkViewer};

use crate::theme::palette;

const GAP: f32 = 8.0;

pub fn table(ui: &mut Ui, cache: &mut CommonMarkCache, text: &str) {
    let cells = |row: &str| {
        row.replace("\\|", "\0")
            .trim()
            .trim_matches('|')
            .split('|')
            .map(|cell| cell.trim().replace('\0', "|"))
            .collect::<Vec<String>>()
    };
    let rows: Vec<Vec<String>> =
        text.lines().filter(|row| !row.starts_with("|--") && !row.starts_with("| --")).map(cells).collect();
    // A column's share grows slowly with its longest cell, so that short ones need not wrap.
    let weight = |column: usize| {
        (rows
            .iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count().min(90))
            .max()
            .unwrap_or(0) as f32
            + 2.0)
            .powf(0.6)
    };
    let weights: Vec<f32> = (0..rows.first().map_or(0, Vec::len)).map(weight).collect();
    let unit = (ui.available_width() - GAP * weights.len() as f32) / weights.iter().sum::<f32>();
    for (number, row) in rows.iter().enumerate() {
        let line = ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = GAP;
            for (column, (cell, weight)) in row.iter().zip(&weights).enumerate() {
                ui.allocate_ui_with_layout(vec2(unit * weight, 0.0), Layout::top_down(Align::Min), |ui| {
                    ui.set_width(unit * weight);
                    match number {
                        0 => drop(ui.weak(cell.replace('`', ""))),
                        _ => {
                            drop(ui.push_id((number, column), |ui| {
                                CommonMarkViewer::new().show(ui, cache, cell)
                            }))
                        }
                    }
                });
            }
        });
        ui.painter().hline(
            line.response.rect.x_range(),
            line.response.rect.bottom() + 2.0,
            Stroke::new(1.0, palette(ui).divider),
        );
        ui.add_space(3.0);
    }
}
