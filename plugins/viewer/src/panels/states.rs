//! A device's state diagrams and named bits.

use egui::epaint::QuadraticBezierShape;
use egui::{
    Align, Align2, Color32, Frame, Panel, Pos2, Rect, ScrollArea, Sense, Shape, Stroke, Ui, Vec2, vec2,
};
use labtwin_core::Node;
use labtwin_core::describe::{BitField, StateMachine, Transition};

use crate::session::Session;
use crate::theme::{self, RADIUS, palette};
use crate::widgets::{cell, choose_node, empty_state, take_left, toolbar};

const BIT_ROW: f32 = 16.0;

#[derive(Default)]
pub struct States {
    diagram: usize,
}

pub fn has_states(device: &dyn labtwin_core::Device) -> bool {
    !device.state_machines().is_empty()
}

impl States {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let fits = |node: &Node| node.device().is_some_and(has_states);
        let Some(node) = session.selected_or_first(fits) else {
            return empty_state(ui, ui_text!("ui-no-states"));
        };
        let Some((machines, fields)) =
            session.node(node).device().map(|device| (device.state_machines(), device.bit_fields()))
        else {
            return;
        };
        if !fields.is_empty() {
            let side = Panel::right("bits").frame(Frame::NONE).resizable(false);
            side.exact_size((ui.available_width() * 0.42).min(190.0 * fields.len() as f32)).show(ui, |ui| {
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    ui.spacing_mut().item_spacing = Vec2::ZERO;
                    ui.columns(fields.len(), |columns| {
                        columns.iter_mut().zip(&fields).for_each(|(ui, field)| show_bits(ui, field))
                    });
                });
            });
        }
        toolbar(ui, |ui| {
            choose_node(ui, session, node, fits);
            for (index, machine) in machines.iter().enumerate() {
                ui.selectable_value(&mut self.diagram, index, machine.title.to_string());
            }
        });
        show_diagram(ui, &machines[self.diagram.min(machines.len() - 1)]);
    }
}

fn show_bits(ui: &mut Ui, field: &BitField) {
    let palette = palette(ui);
    let new_row =
        |ui: &mut Ui, height| ui.allocate_space(vec2(ui.available_width(), height)).1.shrink2(vec2(8.0, 0.0));
    let head = new_row(ui, 28.0);
    cell(ui, head, Align::Min, field.title.to_string(), theme::bold(12.0), palette.text);
    cell(ui, head, Align::Max, format!("{:04X}h", field.value), theme::code(), palette.strong);
    for (bit, name) in &field.bits {
        let (mut row, is_on) = (new_row(ui, BIT_ROW), field.value >> bit & 1 == 1);
        let colour = if is_on { palette.on } else { palette.subdued };
        cell(ui, take_left(&mut row, 16.0), Align::Max, bit.to_string(), theme::small(), palette.subdued);
        cell(
            ui,
            take_left(&mut row, 24.0),
            Align::Center,
            if is_on { "1" } else { "0" },
            theme::code(),
            colour,
        );
        cell(
            ui,
            row,
            Align::Min,
            name.to_string(),
            theme::small(),
            if is_on { palette.strong } else { palette.subdued },
        );
    }
}

/// Only the ways out of one state have their words: the state under the mouse, or else the current one.
fn show_diagram(ui: &mut Ui, machine: &StateMachine) {
    let (palette, area) = (palette(ui), ui.available_rect_before_wrap().shrink2(vec2(4.0, 6.0)));
    ui.allocate_rect(area, Sense::hover());
    let grid = machine.states.iter().fold(Vec2::ZERO, |grid, state| {
        grid.max(vec2(f32::from(state.column + 1), f32::from(state.row + 1)))
    });
    let pitch = (area.size() / grid).min(vec2(200.0, 76.0));
    let corner = area.center() - pitch * grid / 2.0;
    let centre = |column: u8, row: u8| corner + pitch * vec2(f32::from(column) + 0.5, f32::from(row) + 0.5);
    let size = vec2((pitch.x - 24.0).min(140.0), (pitch.y - 20.0).clamp(16.0, 28.0));
    let boxes: Vec<Rect> = machine
        .states
        .iter()
        .map(|state| Rect::from_center_size(centre(state.column, state.row), size))
        .collect();
    let focus = boxes.iter().position(|rect| ui.rect_contains_pointer(*rect)).or(machine.current);

    let (lit, faint): (Vec<&Transition>, Vec<&Transition>) =
        machine.transitions.iter().partition(|way| Some(way.from) == focus);
    for way in faint {
        arrow(ui, &boxes, way, palette.hover);
    }
    let labels: Vec<(Pos2, String)> =
        lit.iter().map(|way| (arrow(ui, &boxes, way, palette.accent), way.label.to_string())).collect();
    for (index, (state, rect)) in machine.states.iter().zip(&boxes).enumerate() {
        let (fill, ink) = if machine.current == Some(index) {
            (palette.on, palette.panel)
        } else {
            (palette.raised, palette.text)
        };
        ui.painter().rect_filled(*rect, RADIUS, fill);
        cell(ui, rect.shrink2(vec2(3.0, 0.0)), Align::Center, state.name.to_string(), theme::small(), ink);
    }
    for (at, label) in labels {
        let galley = ui.painter().layout_no_wrap(label, theme::small(), palette.accent);
        let rect = Align2::CENTER_CENTER.anchor_size(at, galley.size());
        ui.painter().rect_filled(rect.expand2(vec2(2.0, 0.0)), RADIUS, palette.panel);
        ui.painter().galley(rect.min, galley, palette.accent);
    }
}

/// Draws a way, bent to its right so that the way back is another line. Returns the place for its words.
fn arrow(ui: &Ui, boxes: &[Rect], way: &Transition, colour: Color32) -> Pos2 {
    let (from, to) = (boxes[way.from], boxes[way.to]);
    let (straight, stroke) = (to.center() - from.center(), Stroke::new(1.2, colour));
    let right = straight.normalized().rot90();
    let passes = |other: &&Rect| {
        ![from, to].contains(other)
            && (1..8).any(|step| other.contains(from.center() + straight * step as f32 / 8.0))
    };
    let passed = boxes.iter().filter(passes).count() as f32;
    let (shift, bend) = match passed > 0.0 {
        true => (from.size() * right * 0.42, from.size() * right * 0.2 + right * 44.0 * passed),
        false => (right * vec2(16.0, 5.0), Vec2::ZERO),
    };
    let [start, end] = [from.center() + shift, to.center() + shift];
    let curve = QuadraticBezierShape::from_points_stroke(
        [start, start.lerp(end, 0.5) + bend, end],
        false,
        Color32::TRANSPARENT,
        stroke,
    );
    let points: Vec<Pos2> = (0..=96)
        .map(|step| curve.sample(step as f32 / 96.0))
        .filter(|point| !from.contains(*point) && !to.expand(1.0).contains(*point))
        .collect();
    let [.., before, tip] = points[..] else { return start };
    let (back, middle) = ((before - tip).normalized() * 6.0, points[points.len() / 2]);
    ui.painter().add(Shape::convex_polygon(
        vec![tip, tip + back + back.rot90() * 0.5, tip + back - back.rot90() * 0.5],
        colour,
        Stroke::NONE,
    ));
    ui.painter().line(points, stroke);
    middle + if passed > 0.0 { Vec2::ZERO } else { right * vec2(12.0, 9.0) }
}
