//! The System Timer: what each of the module's functions costs.

use egui::{Align, ComboBox, Rect, ScrollArea, Ui, vec2};
use labtwin_tgmotion::PROGRAMS;

use super::observed;
use crate::session::Session;
use crate::theme::{self, DENSE_ROW, RADIUS, palette};
use crate::widgets::{cell, list_row, take_left, toolbar};

const COLUMNS: usize = 7;

fn micros(nanos: u64) -> String {
    format!("{:.*}", if nanos.is_multiple_of(1000) { 0 } else { 2 }, nanos as f64 / 1e3)
}

/// Returns what is left for the bar.
fn cells(ui: &mut Ui, words: [String; COLUMNS], is_heading: bool, has_overruns: bool) -> Rect {
    let (palette, (mut row, _)) = (palette(ui), list_row(ui, DENSE_ROW, false));
    let width = ((row.width() - 190.0) / (COLUMNS - 1) as f32).clamp(40.0, 96.0);
    for (column, words) in words.into_iter().enumerate() {
        let (font, colour) = match column {
            _ if is_heading => (theme::small(), palette.subdued),
            0 => (theme::code(), palette.text),
            _ => (theme::code(), if has_overruns && column >= 5 { palette.amber } else { palette.strong }),
        };
        let (room, align) = if column == 0 { (84.0, Align::Min) } else { (width, Align::Max) };
        cell(ui, take_left(&mut row, room), align, words, font, colour);
    }
    row
}

pub fn show(ui: &mut Ui, session: &mut Session) {
    let Some((node, plc)) = observed(ui, session) else { return };
    let palette = palette(ui);
    ui.spacing_mut().item_spacing.y = 0.0;
    toolbar(ui, |ui| {
        ui.monospace("Cycle_Time");
        ComboBox::from_id_salt("cycle")
            .width(80.0)
            .selected_text(format!("{} µs", micros(plc.period(4))))
            .show_ui(ui, |ui| {
                for cycle in [250, 500, 1000] {
                    if ui.selectable_label(plc.period(4) == cycle * 1000, format!("{cycle} µs")).clicked() {
                        session.set(node, "cycle_us", cycle);
                    }
                }
            });
        ui.weak(ui_text!("ui-timer-note"));
    });
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let titles = [
            String::new(),
            ui_text!("ui-timer-period"),
            ui_text!("ui-timer-calls"),
            ui_text!("ui-timer-budget"),
            ui_text!("ui-timer-last"),
            ui_text!("ui-timer-longest"),
            ui_text!("ui-timer-overruns"),
        ];
        let rest = cells(ui, titles, true, false);
        cell(ui, rest, Align::Max, ui_text!("ui-timer-load"), theme::small(), palette.subdued);
        for (program, load) in (1..).zip(&plc.account().loads) {
            let words = [
                PROGRAMS[program].to_owned(),
                micros(plc.period(program)),
                load.calls.to_string(),
                micros(plc.budget(program)),
                micros(load.last),
                micros(load.longest),
                load.overruns.to_string(),
            ];
            let mut track = cells(ui, words, false, load.overruns > 0);
            take_left(&mut track, 16.0);
            let (track, percent) = (track.shrink2(vec2(0.0, 2.0)), plc.load(program));
            ui.painter().rect_filled(track, RADIUS, palette.bar);
            ui.painter().rect_filled(
                track.with_max_x(track.left() + track.width() * (percent as f32 / 100.0).min(1.0)),
                RADIUS,
                palette.wash(palette.accent),
            );
            cell(
                ui,
                track.shrink2(vec2(4.0, 0.0)),
                Align::Max,
                format!("{percent:.2} %"),
                theme::code(),
                palette.strong,
            );
        }
    });
}
