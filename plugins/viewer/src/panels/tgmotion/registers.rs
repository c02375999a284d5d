//! The shared memories: as registers to read and change, and as a curve.

use egui::{Align, ComboBox, DragValue, Rect, ScrollArea, Sense, Stroke, Ui, lerp, pos2, remap_clamp, vec2};
use labtwin_core::Tag;
use labtwin_tgmotion::{AREAS, Number, Register};

use super::observed;
use crate::panels::scope::plot::line;
use crate::session::Session;
use crate::tag_row::{shown, tag_row};
use crate::theme::{self, ROW, palette};
use crate::widgets::{cell, empty_state, padded, search_field, take_left, toolbar};

/// A row of numbers in one of the memories.
struct Array {
    area: usize,
    offset: u32,
    number: Number,
}

impl Default for Array {
    fn default() -> Self {
        Self { area: 1, offset: 0, number: Number::I32 }
    }
}

impl Array {
    fn choose(&mut self, ui: &mut Ui) {
        ComboBox::from_id_salt("memory").height(400.0).truncate().show_index(
            ui,
            &mut self.area,
            AREAS.len(),
            |area| AREAS[area].name,
        );
        ComboBox::from_id_salt("type").width(44.0).selected_text(self.number.word()).show_ui(ui, |ui| {
            Number::ALL
                .into_iter()
                .for_each(|number| _ = ui.selectable_value(&mut self.number, number, number.word()));
        });
        let last = AREAS[self.area].size - self.number.size();
        ui.add(DragValue::new(&mut self.offset).range(0..=last).prefix("+ "))
            .on_hover_text(ui_text!("ui-register-offset"));
    }

    fn len(&self) -> usize {
        (AREAS[self.area].size.saturating_sub(self.offset) / self.number.size()) as usize
    }

    fn get(&self, index: usize) -> Option<Register> {
        Register::at(AREAS[self.area], self.offset + index as u32 * self.number.size(), self.number)
    }
}

/// Select Registers.
#[derive(Default)]
pub struct Registers {
    is_free: bool,
    filter: String,
    array: Array,
}

impl Registers {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some((node, _)) = observed(ui, session) else { return };
        padded(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                ui.selectable_value(&mut self.is_free, false, ui_text!("ui-registers-named"));
                ui.selectable_value(&mut self.is_free, true, ui_text!("ui-registers-free"));
            });
            ui.horizontal(|ui| match self.is_free {
                true => self.array.choose(ui),
                false => drop(search_field(ui, &mut self.filter, ui_text!("ui-find-tag"), f32::INFINITY)),
            });
        });
        let (listed, filter) = (session.tags(node), self.filter.trim().to_lowercase());
        let named = listed
            .iter()
            .filter(|tag| Register::of_key(tag.key).is_some() && tag.name.to_lowercase().contains(&filter));
        let mut named: Vec<Tag> = named.map(|info| Tag { node, info: info.clone() }).collect();
        named.extend(session.tag(node, &filter).filter(|asked| !listed.contains(&asked.info)));
        ui.spacing_mut().item_spacing.y = 0.0;
        let count = if self.is_free { self.array.len().min(1000) } else { named.len() };
        ScrollArea::vertical().id_salt(self.is_free).auto_shrink(false).show_rows(
            ui,
            ROW,
            count,
            |ui, rows| {
                for row in rows {
                    let tag = if self.is_free {
                        self.array.get(row).and_then(|register| session.tag(node, &register.name()))
                    } else {
                        named.get(row).cloned()
                    };
                    tag.into_iter().for_each(|tag| tag_row(ui, session, &tag, &tag.info.name));
                }
            },
        );
    }
}

/// The Graphic Viewer: an array's values against their index.
pub struct Graphic {
    array: Array,
    count: usize,
}

impl Default for Graphic {
    fn default() -> Self {
        Self { array: Array::default(), count: 100 }
    }
}

impl Graphic {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some((_, plc)) = observed(ui, session) else { return };
        toolbar(ui, |ui| {
            self.array.choose(ui);
            ui.add(DragValue::new(&mut self.count).range(2..=20_000).prefix("× "))
                .on_hover_text(ui_text!("ui-graphic-count"));
        });
        let registers: Vec<Register> = (0..self.count).map_while(|index| self.array.get(index)).collect();
        let levels: Vec<f64> = registers.iter().map(|register| plc.register(*register).real()).collect();
        let finite = || levels.iter().copied().filter(|level| level.is_finite());
        let Some((least, most)) =
            finite().reduce(f64::min).zip(finite().reduce(f64::max)).filter(|_| levels.len() > 1)
        else {
            return empty_state(ui, ui_text!("ui-graphic-empty"));
        };
        let (palette, (area, response)) =
            (palette(ui), ui.allocate_exact_size(ui.available_size(), Sense::hover()));
        let (mut plot, foot) = area.shrink2(vec2(10.0, 4.0)).split_top_bottom_at_y(area.bottom() - 24.0);
        let (scale, last) = (take_left(&mut plot, 90.0), levels.len() - 1);
        for (y, level) in [(plot.top() + 8.0, most), (plot.bottom() - 8.0, least)] {
            let room = Rect::from_x_y_ranges(scale.left()..=scale.right() - 6.0, y - 8.0..=y + 8.0);
            cell(ui, room, Align::Max, shown(&level.into()), theme::small(), palette.subdued);
        }
        ui.painter().rect_stroke(plot, 0, Stroke::new(1.0, palette.divider), egui::StrokeKind::Outside);
        let height = |level: f64| {
            if most > least { ((level / 2.0 - least / 2.0) / (most / 2.0 - least / 2.0)) as f32 } else { 0.5 }
        };
        let point = |index: usize| {
            let y = if levels[index].is_finite() {
                lerp(plot.bottom() - 3.0..=plot.top() + 3.0, height(levels[index]))
            } else {
                f32::NAN
            };
            pos2(lerp(plot.x_range(), index as f32 / last as f32), y)
        };
        line(ui, (0..=last).map(point), palette.accent);
        let foot = foot.with_min_x(plot.left());
        cell(ui, foot, Align::Min, "0", theme::small(), palette.subdued);
        cell(ui, foot, Align::Max, last.to_string(), theme::small(), palette.subdued);
        if let Some(index) = response
            .hover_pos()
            .map(|pointer| remap_clamp(pointer.x, plot.x_range(), 0.0..=last as f32).round() as usize)
        {
            ui.painter().vline(point(index).x, plot.y_range(), Stroke::new(1.0, palette.subdued));
            let words =
                format!("{index}: {} = {}", registers[index].name(), shown(&plc.register(registers[index])));
            cell(ui, foot, Align::Center, words, theme::code(), palette.strong);
        }
    }
}
