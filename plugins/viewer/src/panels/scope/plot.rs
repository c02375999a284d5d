//! Drawing samples: in lanes against time, or one channel against another.

use std::ops::Range;

use egui::{Align, Color32, Pos2, Rangef, Rect, Stroke, Ui, lerp, pos2, remap_clamp, vec2};
use labtwin_core::{SimDuration, SimTime};

use super::samples::{Channel, Samples};
use crate::tag_row::shown;
use crate::theme::{self, PADDING, Palette, palette};
use crate::widgets::cell;

const NAMES_WIDTH: f32 = 164.0;
const SCALE_WIDTH: f32 = 84.0;
pub const AXIS_HEIGHT: f32 = 18.0;

/// A stretch of time, and where it lies on the screen.
#[derive(Clone, Copy)]
pub struct TimeAxis {
    pub start: SimTime,
    pub span: SimDuration,
    pub across: Rangef,
}

impl TimeAxis {
    /// Between the names on the left and the scales on the right.
    pub fn new(start: SimTime, span: SimDuration, panel: Rect) -> Self {
        let left = panel.left() + NAMES_WIDTH;
        Self { start, span, across: Rangef::new(left, (panel.right() - SCALE_WIDTH).max(left + 1.0)) }
    }

    pub fn end(&self) -> SimTime {
        self.start + self.span
    }

    pub fn x_of(&self, time: SimTime) -> f32 {
        lerp(self.across, ((time.0 as f64 - self.start.0 as f64) / self.span.0 as f64) as f32)
    }

    pub fn time_at(&self, x: f32) -> SimTime {
        self.start
            + SimDuration((f64::from(remap_clamp(x, self.across, 0.0..=1.0)) * self.span.0 as f64) as u64)
    }

    /// Lines at round times, with their numbers in the bottom of `area`.
    pub fn grid(&self, ui: &Ui, area: Rect) {
        let least = self.span.0 as f32 * 70.0 / self.across.span();
        let step = (3..17)
            .flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)))
            .find(|step| *step as f32 >= least)
            .unwrap_or(u64::MAX / 2);
        let digits = 9usize.saturating_sub(step.ilog10() as usize);
        for time in (self.start.0.next_multiple_of(step)..=self.end().0).step_by(step as usize) {
            let (x, bottom) = (self.x_of(SimTime(time)), area.bottom() - AXIS_HEIGHT);
            ui.painter().vline(x, area.top()..=bottom, Stroke::new(1.0, palette(ui).bar));
            let place = Rect::from_center_size(pos2(x, bottom + AXIS_HEIGHT / 2.0), vec2(70.0, AXIS_HEIGHT));
            cell(
                ui,
                place,
                Align::Center,
                format!("{:.digits$} s", time as f64 / 1e9),
                theme::small(),
                palette(ui).subdued,
            );
        }
    }
}

pub fn colour(palette: &Palette, channel: usize) -> Color32 {
    [palette.accent, palette.code_literal, palette.on, palette.code_call, palette.code_type][channel % 5]
}

/// A path's sharp corners would stick out, so it is broken at each.
fn polyline(ui: &Ui, points: &[Pos2], colour: Color32) {
    let is_sharp =
        |place: &usize| (points[*place] - points[place - 1]).dot(points[place + 1] - points[*place]) <= 0.0;
    let mut start = 0;
    for end in (1..points.len().saturating_sub(1)).filter(is_sharp).chain(points.len().checked_sub(1)) {
        ui.painter()
            .line(points[std::mem::replace(&mut start, end)..=end].to_vec(), Stroke::new(1.3, colour));
    }
}

/// A line through many levels, with no more points than a column of pixels can show. It breaks where one is missing.
pub fn line(ui: &Ui, points: impl Iterator<Item = Pos2>, colour: Color32) {
    let (mut path, mut column) = (Vec::<Pos2>::new(), None::<[Pos2; 4]>);
    for point in points.chain([Pos2::new(f32::NAN, f32::NAN)]) {
        match &mut column {
            Some([first, high, low, last]) if point.x - first.x < 1.0 && !point.y.is_nan() => {
                (*high, *low, *last) = (
                    if point.y < high.y { point } else { *high },
                    if point.y > low.y { point } else { *low },
                    point,
                );
                continue;
            }
            Some([first, high, low, last]) => path.extend(if high.x < low.x {
                [*first, *high, *low, *last]
            } else {
                [*first, *low, *high, *last]
            }),
            None => {}
        }
        column = (!point.y.is_nan()).then_some([point; 4]);
        if column.is_none() && !path.is_empty() {
            path.dedup();
            polyline(ui, &path, colour);
            path.clear();
        }
    }
}

fn words(channel: &Channel, level: f64) -> String {
    channel.value(level).map_or_else(|| "–".to_owned(), |value| shown(&value))
}

/// `read` are the samples whose values it states: one, or two with their difference.
pub fn lane(ui: &Ui, lane: Rect, samples: &Samples, index: usize, axis: TimeAxis, read: &[usize]) {
    let (palette, channel) = (palette(ui), &samples.channels[index]);
    let (inside, heights) = (lane.shrink2(vec2(PADDING.into(), 0.0)), lane.y_range().shrink(6.0));
    let row = |y: f32, left: f32, right: f32| Rect::from_x_y_ranges(left..=right, y - 8.0..=y + 8.0);
    let beside = |y: f32| row(lane.center().y + y, inside.left(), axis.across.min - 6.0);
    ui.painter().hline(lane.x_range(), lane.top(), Stroke::new(1.0, palette.divider));
    cell(ui, beside(-8.0), Align::Min, &channel.name, theme::body(), colour(palette, index));
    let value = match *read {
        [first, second] if !channel.is_digital() => {
            format!("Δ {}", shown(&(channel.levels[second] - channel.levels[first]).into()))
        }
        [first, ..] => words(channel, channel.levels[first]),
        [] => String::new(),
    };
    cell(ui, beside(8.0), Align::Min, value, theme::code(), palette.strong);

    let places = samples.between(axis.start, axis.end());
    let Some((least, most)) =
        channel.extent(places.clone()).map(|extent| if channel.is_digital() { (0.0, 1.0) } else { extent })
    else {
        return;
    };
    if !channel.is_digital() {
        let scale = if most > least {
            vec![(heights.min + 5.0, most), (heights.max - 5.0, least)]
        } else {
            vec![(heights.center(), most)]
        };
        for (y, level) in scale {
            cell(
                ui,
                row(y, axis.across.max + 4.0, inside.right()),
                Align::Max,
                if level.abs() >= 1000.0 && level.abs() < 1e9 {
                    format!("{level:.0}")
                } else {
                    words(channel, level)
                },
                theme::small(),
                palette.subdued,
            );
        }
    }
    let (gain, middle) =
        (if most > least { f64::from(heights.span()) / (most - least) } else { 0.0 }, least.midpoint(most));
    let point = |(place, level): (usize, f64)| {
        pos2(axis.x_of(samples.times[place]), heights.center() - ((level - middle) * gain) as f32)
    };
    let columns = (axis.across.span() * ui.pixels_per_point()) as usize;
    let mut points = channel.outline(places, columns).into_iter().map(point).peekable();
    if channel.is_digital() {
        let steps = std::iter::from_fn(|| {
            points.next().map(|point| [point, pos2(points.peek().unwrap_or(&point).x, point.y)])
        });
        line(ui, steps.flatten(), colour(palette, index));
    } else {
        line(ui, points, colour(palette, index));
    }
}

/// The second channel against the first. Two of one unit are drawn to one scale, so that a circle is round.
pub fn xy(ui: &Ui, area: Rect, [across, up]: [&Channel; 2], places: Range<usize>, is_one_unit: bool) {
    let (palette, plot) = (palette(ui), area.shrink2(vec2(16.0, 24.0)));
    let Some((xs, ys)) = across.extent(places.clone()).zip(up.extent(places.clone())) else { return };
    let gains = [(plot.width(), xs), (plot.height(), ys)]
        .map(|(room, (least, most))| f64::from(room) / (most - least).max(1e-9));
    let gains = if is_one_unit { [gains[0].min(gains[1]); 2] } else { gains };
    let point = |x: f64, y: f64| {
        plot.center()
            + vec2(
                ((x - xs.0.midpoint(xs.1)) * gains[0]) as f32,
                ((ys.0.midpoint(ys.1) - y) * gains[1]) as f32,
            )
    };
    let frame = Rect::from_two_pos(point(xs.0, ys.0), point(xs.1, ys.1)).expand(4.0);
    ui.painter().rect_stroke(frame, 0, Stroke::new(1.0, palette.divider), egui::StrokeKind::Outside);
    let mut points: Vec<Pos2> = across
        .levels
        .range(places.clone())
        .zip(up.levels.range(places))
        .map(|(x, y)| point(*x, *y))
        .filter(|point| point.is_finite())
        .collect();
    let last = points.last().copied();
    points.dedup_by(|new, old| new.distance_sq(*old) < 2.0);
    polyline(ui, &points, palette.accent);
    last.into_iter().for_each(|last| _ = ui.painter().circle_filled(last, 3.5, palette.strong));
    for (y, arrow, channel, (least, most)) in
        [(area.top() + 10.0, "↑", up, ys), (area.bottom() - 10.0, "→", across, xs)]
    {
        let label =
            format!("{arrow} {}   {} … {}", channel.name, words(channel, least), words(channel, most));
        cell(
            ui,
            Rect::from_x_y_ranges(plot.x_range(), y - 8.0..=y + 8.0),
            Align::Center,
            label,
            theme::small(),
            palette.subdued,
        );
    }
}
