//! A primitive as an arrow between the layers of two devices, or as a line of a log.

use egui::{Align, Rect, Shape, Stroke, Ui, pos2, vec2};
use labtwin_core::{Layer, NodeId, PrimitiveRecord};

use crate::session::Session;
use crate::theme::{self, DENSE_ROW, PADDING, palette};
use crate::widgets::{cell, list_row, take_left};

pub const ARROW_ROW: f32 = 26.0;
const TIME: f32 = 76.0;

/// The lifelines: the left device's layers inwards, the wire, and the right device's outwards.
struct Lifelines(Rect);

impl Lifelines {
    fn of(mut row: Rect) -> Self {
        take_left(&mut row, TIME);
        Self(row.shrink2(vec2(24.0, 0.0)))
    }

    fn x(&self, is_right: bool, layer: Layer) -> f32 {
        let inwards = self.0.width() * layer as u8 as f32 / 6.0;
        if is_right { self.0.right() - inwards } else { self.0.left() + inwards }
    }

    fn all(&self) -> impl Iterator<Item = (f32, Layer)> {
        let sides = Layer::ALL
            .into_iter()
            .map(|layer| (false, layer))
            .chain(Layer::ALL[..3].iter().map(|layer| (true, *layer)));
        sides.map(|(is_right, layer)| (self.x(is_right, layer), layer))
    }
}

/// The layers' names, and their lifelines down the rest of the panel.
pub fn head(ui: &mut Ui) {
    let (palette, row) = (palette(ui), ui.allocate_space(vec2(ui.available_width(), DENSE_ROW)).1);
    for (x, layer) in Lifelines::of(row.shrink2(vec2(PADDING.into(), 0.0))).all() {
        let room = Rect::from_center_size(pos2(x, row.center().y), vec2(70.0, DENSE_ROW));
        cell(ui, room, Align::Center, layer.name().to_string(), theme::small(), palette.subdued);
    }
}

fn explain(ui: &mut Ui, session: &Session, record: &PrimitiveRecord) {
    ui.set_max_width(ui.spacing().tooltip_width);
    ui.monospace(format!("{}: {}", session.node(record.device).name(), record.primitive.name));
    ui.label(record.primitive.details.to_string());
}

pub fn arrow(ui: &mut Ui, session: &Session, record: &PrimitiveRecord, right: NodeId, is_newest: bool) {
    let (palette, (row, response)) = (palette(ui), list_row(ui, ARROW_ROW, is_newest));
    let (lifelines, call, is_right) = (Lifelines::of(row), &record.primitive, record.device == right);
    for (x, layer) in lifelines.all() {
        ui.painter().vline(
            x,
            row.y_range(),
            Stroke::new(if layer == Layer::Wire { 3.0 } else { 1.0 }, palette.divider),
        );
    }
    cell(
        ui,
        take_left(&mut { row }, TIME),
        Align::Max,
        format!("{:.6}", record.time),
        theme::code(),
        palette.subdued,
    );
    let ([from, to], y) =
        ([call.from, call.to].map(|layer| lifelines.x(is_right, layer)), row.bottom() - 5.0);
    let colour = match call.from.max(call.to) {
        _ if call.from == call.to => palette.amber,
        Layer::Wire => palette.code_type,
        Layer::Link => palette.subdued,
        _ => palette.accent,
    };
    if call.from == call.to {
        ui.painter().circle_filled(pos2(from, y), 3.5, colour);
    } else {
        let back = 7.0 * (from - to).signum();
        ui.painter().hline(from.min(to)..=from.max(to), y, Stroke::new(1.5, colour));
        let tip = vec![pos2(to, y), pos2(to + back, y - 3.5), pos2(to + back, y + 3.5)];
        ui.painter().add(Shape::convex_polygon(tip, colour, Stroke::NONE));
    }
    // The words start at the arrow and run towards the other device, where the row is empty.
    let mut words = Rect::from_x_y_ranges(lifelines.0.expand(24.0).x_range(), row.top()..=y - 2.0);
    let align = if is_right { Align::Max } else { Align::Min };
    *(if is_right { &mut words.max.x } else { &mut words.min.x }) =
        if is_right { from.max(to) - 4.0 } else { from.min(to) + 4.0 };
    let used = cell(ui, words, align, call.name, theme::code(), palette.strong) + 8.0;
    if is_right {
        words.max.x -= used
    } else {
        words.min.x += used
    }
    cell(ui, words, align, call.details.to_string(), theme::small(), palette.subdued);
    response.on_hover_ui(|ui| explain(ui, session, record));
}

pub fn log_line(ui: &mut Ui, session: &Session, record: &PrimitiveRecord, is_newest: bool) {
    let (palette, (mut row, response), call) =
        (palette(ui), list_row(ui, DENSE_ROW, is_newest), &record.primitive);
    cell(
        ui,
        take_left(&mut row, TIME),
        Align::Max,
        format!("{:.6}", record.time),
        theme::code(),
        palette.subdued,
    );
    take_left(&mut row, 10.0);
    cell(
        ui,
        take_left(&mut row, 84.0),
        Align::Min,
        &**session.node(record.device).name(),
        theme::body(),
        palette.text,
    );
    cell(ui, take_left(&mut row, 190.0), Align::Min, call.name, theme::code(), palette.accent);
    cell(ui, row, Align::Min, call.details.to_string(), theme::body(), palette.strong);
    response.on_hover_ui(|ui| explain(ui, session, record));
}
