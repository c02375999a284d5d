//! The watched tags over the last seconds, each in a lane of its own.

use std::collections::{HashMap, VecDeque};

use egui::{Align, Pos2, Rect, ScrollArea, Sense, Stroke, Ui, lerp, pos2, remap, vec2};
use labtwin_core::{SimDuration, SimTime, Value};
use labtwin_runner::Control;

use crate::session::Session;
use crate::tag_row::shown;
use crate::theme::{self, PADDING, palette};
use crate::widgets::{cell, empty_state, take_left, take_right, toolbar};

const SPANS_IN_SECONDS: [u64; 3] = [2, 10, 30];
const LEAST_LANE_HEIGHT: f32 = 40.0;

type Series = VecDeque<(SimTime, Value)>;

pub struct Trace {
    series: HashMap<String, Series>,
    /// The tags that the lab has been asked to sample.
    asked: Vec<String>,
    seconds: u64,
}

impl Default for Trace {
    fn default() -> Self {
        Self { series: HashMap::new(), asked: Vec::new(), seconds: SPANS_IN_SECONDS[1] }
    }
}

impl Trace {
    pub fn refresh(&mut self, session: &mut Session) {
        if self.asked != session.watched {
            self.asked.clone_from(&session.watched);
            self.series.retain(|name, _| self.asked.contains(name));
            session.send(Control::Scope(self.asked.clone()));
        }
        let snapshot = &mut session.snapshot;
        for (time, values) in snapshot.samples.drain(..) {
            for (name, value) in
                snapshot.channels.iter().zip(values).filter_map(|(name, value)| Some((name, value?)))
            {
                let series = self.series.entry(name.clone()).or_default();
                // After a reset the old samples lie in the future.
                while series.front().is_some_and(|(old, _)| {
                    *old >= time || time - *old > SimDuration::from_secs(SPANS_IN_SECONDS[2])
                }) {
                    series.pop_front();
                }
                series.push_back((time, value));
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) {
        if session.watched.is_empty() {
            return empty_state(ui, ui_text!("ui-trace-empty"));
        }
        let span = SimDuration::from_secs(self.seconds);
        let end = session.snapshot.now.max(SimTime::ZERO + span);
        let start = SimTime(end.0 - span.0);
        let pointer = ui.ctx().pointer_hover_pos().filter(|_| ui.rect_contains_pointer(ui.max_rect()));
        let plots = plot_of(ui.max_rect()).x_range();
        let pointed = pointer.filter(|pointer| plots.contains(pointer.x)).map(|pointer| {
            (
                pointer.x,
                start + SimDuration((f64::from(remap(pointer.x, plots, 0.0..=1.0)) * span.0 as f64) as u64),
            )
        });
        ui.spacing_mut().item_spacing.y = 0.0;
        toolbar(ui, |ui| {
            for seconds in SPANS_IN_SECONDS {
                ui.selectable_value(&mut self.seconds, seconds, format!("{seconds} s"));
            }
            ui.weak(match pointed {
                Some((_, time)) => ui_text!("ui-trace-at", time = format!("{time:.2}")),
                None => ui_text!("ui-trace-span", start = format!("{start:.1}"), end = format!("{end:.1}")),
            });
        });
        let height = (ui.available_height() / session.watched.len() as f32).max(LEAST_LANE_HEIGHT);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for name in &session.watched {
                let (lane, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
                let samples: Vec<_> = self
                    .series
                    .get(name)
                    .into_iter()
                    .flatten()
                    .filter(|(time, _)| (start..=end).contains(time))
                    .collect();
                if ui.is_rect_visible(lane) {
                    show_lane(ui, lane, name, &samples, (start, span), pointed);
                }
            }
        });
    }
}

/// Between the name on the left and the range on the right.
fn plot_of(mut lane: Rect) -> Rect {
    take_left(&mut lane, 150.0);
    take_right(&mut lane, 76.0);
    lane.shrink2(vec2(0.0, 6.0))
}

fn show_lane(
    ui: &Ui,
    lane: Rect,
    name: &str,
    samples: &[&(SimTime, Value)],
    (start, span): (SimTime, SimDuration),
    pointed: Option<(f32, SimTime)>,
) {
    let (palette, plot, inside) = (palette(ui), plot_of(lane), lane.shrink2(vec2(PADDING.into(), 0.0)));
    let line_at = |y: f32, left: f32, right: f32| Rect::from_x_y_ranges(left..=right, y - 8.0..=y + 8.0);
    ui.painter().hline(lane.x_range(), lane.top(), Stroke::new(1.0, palette.divider));
    cell(
        ui,
        line_at(lane.center().y - 8.0, inside.left(), plot.left() - 6.0),
        Align::Min,
        name,
        theme::body(),
        palette.text,
    );
    let read = samples.iter().rfind(|(time, _)| pointed.is_none_or(|(_, pointed)| *time <= pointed));
    let words = read.map_or_else(String::new, |(_, value)| shown(value));
    cell(
        ui,
        line_at(lane.center().y + 8.0, inside.left(), plot.left() - 6.0),
        Align::Min,
        words,
        theme::code(),
        palette.strong,
    );

    // The names of states have no size, so each gets the height of its first appearance.
    let mut names = Vec::new();
    let mut level = |value: &Value| match value {
        Value::Text(_) => names.iter().position(|name| name == value).unwrap_or_else(|| {
            names.push(value.clone());
            names.len() - 1
        }) as f64,
        number => number.real(),
    };
    let levels: Vec<(SimTime, f64, &Value)> = samples
        .iter()
        .map(|(time, value)| (*time, level(value), value))
        .filter(|(_, level, _)| level.is_finite())
        .collect();
    let by_level = |a: &&(SimTime, f64, &Value), b: &&(SimTime, f64, &Value)| a.1.total_cmp(&b.1);
    let Some((least, most)) = levels.iter().min_by(by_level).zip(levels.iter().max_by(by_level)) else {
        return;
    };
    for (y, (_, _, value)) in [(plot.top() + 5.0, most), (plot.bottom() - 5.0, least)] {
        cell(
            ui,
            line_at(y, plot.right() + 4.0, inside.right()),
            Align::Max,
            shown(value),
            theme::small(),
            palette.subdued,
        );
    }
    let point = |(time, level, _): &(SimTime, f64, &Value)| {
        let height = if most.1 > least.1 { (level - least.1) / (most.1 - least.1) } else { 0.5 };
        pos2(
            lerp(plot.x_range(), ((*time - start).as_secs_f64() / span.as_secs_f64()) as f32),
            lerp(plot.bottom()..=plot.top(), height as f32),
        )
    };
    ui.painter().line(levels.iter().map(point).collect::<Vec<Pos2>>(), Stroke::new(1.3, palette.accent));
    pointed
        .into_iter()
        .for_each(|(x, _)| _ = ui.painter().vline(x, lane.y_range(), Stroke::new(1.0, palette.subdued)));
}
