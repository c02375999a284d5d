//! What is drawn around the code: numbers, breakpoints, the paused line, problems and live values.

use std::ops::Range;

use egui::text::CCursor;
use egui::{Align, Galley, Key, Modifiers, Popup, Pos2, Rect, Sense, Stroke, Ui, pos2, vec2};
use egui_phosphor::regular as icon;
use labtwin_core::{NodeId, Tag, Value};
use labtwin_plc::{LiveValue, as_plc};
use labtwin_text::Diagnostic;

use super::code::cursor_at;
use super::colouring::LINE_HEIGHT;
use crate::programs::{Buffer, Project};
use crate::session::Session;
use crate::tag_row::shown;
use crate::theme::{self, RADIUS, palette};
use crate::widgets::{cell, labelled, problem_text, severity_style};

pub const GUTTER: f32 = 54.0;
/// Live values start here, from the code's left edge, unless the line is longer.
const VALUE_COLUMN: f32 = 300.0;

/// The laid-out code. It never wraps, so a row is a line.
pub struct Margins<'a> {
    pub galley: &'a Galley,
    pub origin: Pos2,
    pub text: &'a str,
}

impl Margins<'_> {
    /// The text of a line, counted from 1, on the screen.
    fn line(&self, line: usize) -> Option<Rect> {
        Some(self.galley.rows.get(line.checked_sub(1)?)?.rect().translate(self.origin.to_vec2()))
    }

    fn visible_lines(&self, ui: &Ui) -> Range<usize> {
        let line_at =
            |y: f32| self.galley.rows.partition_point(|row| self.origin.y + row.pos.y + LINE_HEIGHT < y) + 1;
        line_at(ui.clip_rect().top())..(line_at(ui.clip_rect().bottom()) + 1).min(self.galley.rows.len() + 1)
    }

    pub fn show(
        &self,
        ui: &mut Ui,
        session: &mut Session,
        plc: NodeId,
        buffer: &mut Buffer,
        problems: &[Diagnostic],
        cursor: Option<CCursor>,
    ) {
        let (program, lines) = (as_plc(session.node(plc)).map(|plc| plc.program()), self.visible_lines(ui));
        let file = program
            .and_then(|program| Project::running_file(buffer, program))
            .filter(|_| buffer.text == self.text);
        let values = program
            .zip(file)
            .map(|(program, file)| program.live_values(file, lines.clone()))
            .unwrap_or_default();
        let halt =
            session.snapshot.halt.as_ref().filter(|halt| halt.plc == plc && Some(halt.line.file) == file);
        let halted = halt.map(|halt| halt.line.line);
        if let Some(line) = halted.and_then(|line| self.line(line)) {
            ui.painter().rect_filled(
                Rect::from_x_y_ranges(ui.clip_rect().x_range(), line.y_range()),
                0,
                palette(ui).amber.gamma_multiply(0.16),
            );
        }
        let is_here = |problem: &&Diagnostic| {
            problem
                .place
                .as_ref()
                .is_some_and(|place| place.source.name == buffer.saved.name && place.source.text == self.text)
        };
        problems.iter().filter(is_here).for_each(|problem| self.underline(ui, problem));

        let at_cursor = cursor.filter(|_| ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::F9)));
        let at_cursor = at_cursor.map(|cursor| self.galley.layout_from_cursor(cursor).row + 1);
        if let Some(line) = self.gutter(ui, buffer, lines, halted, program.is_some()).or(at_cursor)
            && let Some(program) = program
            && !buffer.breakpoints.remove(&line)
        {
            // On a line with no statement it would never be met, so it goes to the next that has one.
            let next = file.map_or(Some(line), |file| {
                program.statement_lines(file).into_iter().find(|statement| *statement >= line)
            });
            buffer.breakpoints.extend(next);
        }
        if at_cursor.is_some() || ui.input(|input| input.pointer.any_click()) {
            session.waker.now();
        }
        for on_line in values.chunk_by(|a, b| a.line == b.line) {
            self.live_values(ui, session, plc, on_line);
        }
    }

    /// Returns the line that was clicked.
    fn gutter(
        &self,
        ui: &mut Ui,
        buffer: &Buffer,
        lines: Range<usize>,
        halted: Option<usize>,
        takes_breakpoints: bool,
    ) -> Option<usize> {
        let (palette, gutter) = (palette(ui), ui.clip_rect().with_max_x(ui.clip_rect().left() + GUTTER));
        let response =
            ui.interact(gutter, ui.id().with("gutter"), Sense::CLICK | Sense::DRAG).on_hover_cursor(
                if takes_breakpoints { egui::CursorIcon::PointingHand } else { egui::CursorIcon::Default },
            );
        ui.painter().rect_filled(gutter, 0, palette.panel);
        let mut hovered = None;
        for (number, line) in lines.filter_map(|number| Some((number, self.line(number)?))) {
            let row = Rect::from_x_y_ranges(gutter.x_range(), line.y_range());
            let is_hovered = takes_breakpoints
                && response.hover_pos().is_some_and(|pointer| (row.top()..row.bottom()).contains(&pointer.y));
            hovered = hovered.or(is_hovered.then_some(number));
            if buffer.breakpoints.contains(&number) || is_hovered {
                let strength = if buffer.breakpoints.contains(&number) { 1.0 } else { 0.35 };
                ui.painter().circle_filled(
                    pos2(row.left() + 11.0, row.center().y),
                    4.5,
                    palette.fault.gamma_multiply(strength),
                );
            }
            let (words, colour) = match halted == Some(number) {
                true => (icon::ARROW_FAT_RIGHT.to_owned(), palette.amber),
                false => (number.to_string(), palette.subdued.gamma_multiply(0.7)),
            };
            let font = if halted == Some(number) { theme::body() } else { theme::code() };
            cell(ui, row.shrink2(vec2(6.0, 0.0)), Align::Max, words, font, colour);
        }
        hovered.filter(|_| response.clicked())
    }

    fn underline(&self, ui: &mut Ui, problem: &Diagnostic) {
        let Some(place) = &problem.place else { return };
        let line_end = self.text[place.span.start..]
            .find('\n')
            .map_or(self.text.len(), |length| place.span.start + length);
        let [start, end] = [place.span.start, place.span.end.min(line_end)]
            .map(|byte| self.galley.pos_from_cursor(cursor_at(self.text, byte)));
        let marked =
            start.union(end).with_max_x(end.right().max(start.left() + 8.0)).translate(self.origin.to_vec2());
        let wave = (0..=(marked.width() / 2.0) as usize).map(|step| {
            marked.left_bottom() + vec2(2.0 * step as f32, if step % 2 == 0 { -1.0 } else { -3.0 })
        });
        ui.painter().line(wave.collect(), Stroke::new(1.0, severity_style(ui, problem.severity).1));
        if ui.rect_contains_pointer(marked) {
            let id = ui.id().with(("problem", place.span.start));
            egui::Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), id, marked)
                .show(|ui| problem_text(ui, problem));
        }
    }

    fn live_values(&self, ui: &mut Ui, session: &mut Session, plc: NodeId, values: &[LiveValue]) {
        let (Some(line), palette) = (self.line(values[0].line), palette(ui)) else { return };
        let mut x = (line.right() + 20.0).max(self.origin.x + VALUE_COLUMN);
        for (index, live) in values.iter().enumerate() {
            let tag = live.tag.as_ref().and_then(|tag| session.tag(plc, tag));
            let colour = match live.value {
                _ if tag.as_ref().is_some_and(|tag| session.is_forced(tag)) => palette.amber,
                Value::Bool(true) => palette.on,
                Value::Bool(false) => palette.subdued,
                _ => palette.strong,
            };
            let name = ui.painter().layout_no_wrap(live.name.clone(), theme::small(), palette.subdued);
            let value = ui.painter().layout_no_wrap(
                shown(&live.value).chars().take(40).collect(),
                egui::FontId::monospace(11.5),
                colour,
            );
            let chip = Rect::from_min_size(
                pos2(x, line.top() + 1.0),
                vec2(name.size().x + value.size().x + 15.0, LINE_HEIGHT - 2.0),
            );
            let response = ui.interact(chip, ui.id().with((live.line, index)), Sense::CLICK);
            ui.painter().rect_filled(
                chip,
                RADIUS,
                if response.hovered() { palette.hover } else { palette.bar },
            );
            ui.painter().galley(
                pos2(chip.right() - 5.0 - value.size().x, chip.center().y - value.size().y / 2.0),
                value,
                colour,
            );
            ui.painter().galley(
                pos2(chip.left() + 5.0, chip.center().y - name.size().y / 2.0),
                name,
                palette.subdued,
            );
            ui.expand_to_include_rect(chip.expand2(vec2(12.0, 0.0)));
            x = chip.right() + 4.0;
            if let Some(tag) = tag {
                Popup::menu(&response).show(|ui| value_menu(ui, session, &tag));
            }
        }
    }
}

fn value_menu(ui: &mut Ui, session: &mut Session, tag: &Tag) {
    if ui.button(labelled(icon::EYE, ui_text!("ui-watch"))).clicked() {
        session.watch(tag);
    }
    let values = match session.read(tag) {
        _ if !tag.info.writable => Vec::new(),
        Value::Bool(_) => vec![true.into(), false.into()],
        value => vec![value],
    };
    for value in values {
        if ui.button(labelled(icon::LOCK_SIMPLE, ui_text!("ui-force-to", value = shown(&value)))).clicked() {
            // The watch list is where a forced value can be changed.
            session.watch(tag);
            session.force(tag, Some(value));
        }
    }
    if session.is_forced(tag) && ui.button(labelled(icon::LOCK_SIMPLE_OPEN, ui_text!("ui-release"))).clicked()
    {
        session.force(tag, None);
    }
}
