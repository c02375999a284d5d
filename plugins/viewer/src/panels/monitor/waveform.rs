//! A frame as an oscilloscope would show it.

use std::ops::Range;

use egui::{Align, Rect, ScrollArea, Sense, Stroke, Ui, pos2, vec2};
use labtwin_core::waveform::Waveform;

use crate::theme::{self, palette};
use crate::widgets::cell;

const BIT: f32 = 15.0;
const HEIGHT: f32 = 66.0;

/// Lights the bytes in `lit`, and gives the one under the pointer.
pub fn show(ui: &mut Ui, waveform: &Waveform, lit: &Range<usize>) -> Option<usize> {
    let (palette, mut hovered) = (palette(ui), None);
    ui.style_mut().always_scroll_the_only_direction = true;
    ScrollArea::horizontal().id_salt("waveform").show(ui, |ui| {
        let (area, response) =
            ui.allocate_exact_size(vec2(waveform.cells.len() as f32 * BIT, HEIGHT), Sense::hover());
        let x = |bits: f32| area.left() + bits * BIT;
        let band = |cells: Range<usize>, top: f32| {
            Rect::from_x_y_ranges(
                x(cells.start as f32)..=x(cells.end as f32),
                area.top() + top..=area.top() + top + 15.0,
            )
        };
        let level = |is_high: bool| area.top() + if is_high { 19.0 } else { 39.0 };
        for group in waveform.groups.iter().filter(|group| ui.is_rect_visible(band(group.cells.clone(), 0.0)))
        {
            let column = Rect::from_x_y_ranges(band(group.cells.clone(), 0.0).x_range(), area.y_range());
            if group.byte.is_some_and(|byte| lit.contains(&byte)) {
                ui.painter().rect_filled(column, 0, palette.wash(palette.accent));
            }
            hovered = hovered.or(group
                .byte
                .filter(|_| response.hover_pos().is_some_and(|pointer| column.contains(pointer))));
            ui.painter().vline(column.left(), area.y_range(), Stroke::new(1.0, palette.divider));
            cell(
                ui,
                band(group.cells.clone(), 0.0),
                Align::Center,
                group.label.to_string(),
                theme::small(),
                palette.text,
            );
            let before = group.cells.start.checked_sub(1).is_none_or(|last| waveform.cells[last].halves[1]);
            let mut points = vec![pos2(column.left(), level(before))];
            for place in group.cells.clone() {
                let bit = waveform.cells[place];
                for (half, is_high) in bit.halves.into_iter().enumerate() {
                    points.extend(
                        [0.0, 0.5]
                            .map(|part| pos2(x(place as f32 + half as f32 / 2.0 + part), level(is_high))),
                    );
                }
                let room = band(place..place + 1, 42.0).expand2(vec2(4.0, 0.0));
                cell(
                    ui,
                    room,
                    Align::Center,
                    bit.label,
                    egui::FontId::proportional(10.0),
                    if bit.is_data { palette.text } else { palette.amber },
                );
            }
            points.dedup();
            points.windows(2).for_each(|ends| {
                ui.painter().line_segment([ends[0], ends[1]], Stroke::new(1.5, palette.code_type));
            });
        }
        response.on_hover_text(waveform.coding.to_string());
    });
    hovered
}
