//! One frame: its meaning, its bytes and its fields. A field and its bytes light up together.

use std::ops::Range;

use egui::{Align, RichText, ScrollArea, Sense, Ui, vec2};
use egui_phosphor::regular as icon;
use labtwin_core::FrameRecord;
use labtwin_core::decode::{Decoded, Field};
use labtwin_core::waveform::Waveform;

use crate::theme::{self, RADIUS, palette};
use crate::widgets::{cell, labelled, list_row, padded, sentence, take_left, to_the_right};

const BYTE: egui::Vec2 = vec2(22.0, 18.0);
const FIELD_ROW: f32 = 18.0;

fn flatten<'a>(fields: &'a [Field], depth: u8, rows: &mut Vec<(u8, &'a Field)>) {
    for field in fields {
        rows.push((depth, field));
        flatten(&field.children, depth + 1, rows);
    }
}

pub fn show(ui: &mut Ui, frame: &FrameRecord, decoded: &Decoded, waveform: Option<&Waveform>) {
    let (palette, id) = (palette(ui), ui.id().with("lit bytes"));
    let mut fields = Vec::new();
    flatten(&decoded.fields, 0, &mut fields);
    let lit: Range<usize> = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let mut hovered = 0..0;

    ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
    padded(ui, |ui| {
        ui.label(RichText::new(sentence(&decoded.summary)).font(theme::bold(13.0)).strong());
        if let Some(problem) = &frame.problem {
            ui.label(RichText::new(sentence(problem)).color(palette.fault));
        }
        let micros = (frame.end - frame.start).0 / 1000;
        let mut shows_levels = ui.data(|data| data.get_temp(id.with("levels"))).unwrap_or(false);
        ui.horizontal(|ui| {
            ui.label(RichText::new(ui_text!("ui-frame-time", micros = micros)).small().weak());
            if waveform.is_some() {
                to_the_right(ui, |ui| {
                    ui.toggle_value(&mut shows_levels, labelled(icon::WAVE_SQUARE, ui_text!("ui-waveform")))
                });
            }
        });
        ui.data_mut(|data| data.insert_temp(id.with("levels"), shows_levels));
        if let Some(waveform) = waveform.filter(|_| shows_levels) {
            hovered = super::waveform::show(ui, waveform, &lit).map_or(0..0, |byte| byte..byte + 1);
            return;
        }
        ScrollArea::vertical().id_salt("bytes").max_height(5.0 * BYTE.y).min_scrolled_height(0.0).show(
            ui,
            |ui| {
                ui.spacing_mut().interact_size.y = BYTE.y;
                ui.horizontal_wrapped(|ui| {
                    for (index, byte) in frame.bytes.iter().enumerate() {
                        let (rect, response) = ui.allocate_exact_size(BYTE, Sense::hover());
                        if response.hovered() {
                            let innermost = fields.iter().rfind(|(_, field)| field.bytes.contains(&index));
                            hovered = innermost.map_or(index..index + 1, |(_, field)| field.bytes.clone());
                            innermost.map(|(_, field)| {
                                response.on_hover_text(format!("{}: {}", field.name, field.value))
                            });
                        }
                        if lit.contains(&index) {
                            ui.painter().rect_filled(rect, RADIUS / 2, palette.selected);
                        }
                        let colour = if lit.contains(&index) { palette.on_selected } else { palette.text };
                        cell(ui, rect, Align::Center, format!("{byte:02X}"), theme::code(), colour);
                    }
                });
            },
        );
    });
    ScrollArea::vertical().id_salt("fields").auto_shrink(false).min_scrolled_height(0.0).show_rows(
        ui,
        FIELD_ROW,
        fields.len(),
        |ui, rows| {
            for (depth, field) in &fields[rows] {
                let (mut row, response) = list_row(ui, FIELD_ROW, !lit.is_empty() && lit == field.bytes);
                if response.hovered() {
                    hovered = field.bytes.clone();
                }
                let width = row.width() * 0.45;
                let mut name = take_left(&mut row, width);
                take_left(&mut name, 12.0 * f32::from(*depth));
                cell(
                    ui,
                    name.with_max_x(name.max.x - 6.0),
                    Align::Min,
                    field.name.to_string(),
                    theme::body(),
                    palette.subdued,
                );
                if cell(ui, row, Align::Min, field.value.to_string(), theme::body(), palette.text)
                    > row.width() - 10.0
                {
                    response.on_hover_text(field.value.to_string());
                }
            }
        },
    );
    if hovered != lit {
        ui.data_mut(|data| data.insert_temp(id, hovered));
        ui.ctx().request_repaint();
    }
}
