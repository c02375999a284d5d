//! What the scope has sampled.

use std::collections::VecDeque;
use std::ops::Range;

use labtwin_core::describe::Capture;
use labtwin_core::{Sample, SimTime, Value};

/// A minute at the shortest cycle.
const MOST_SAMPLES: usize = 240_000;
const MOST_NAMES: usize = 256;
/// So many levels share one extent, which spares a long picture from reading each of them in every frame.
const BLOCK: usize = 32;

/// The least and the most of no levels.
const NOTHING: (f64, f64) = (f64::INFINITY, f64::NEG_INFINITY);

/// A missing level changes nothing.
fn widen((least, most): (f64, f64), (low, high): (f64, f64)) -> (f64, f64) {
    (if low < least { low } else { least }, if high > most { high } else { most })
}

/// One tag's values as numbers. A missing one is not a number.
#[derive(Clone)]
pub struct Channel {
    pub name: String,
    pub levels: VecDeque<f64>,
    /// The extent of each whole block of levels.
    blocks: VecDeque<(f64, f64)>,
    /// The latest value, whose kind the levels are read as.
    kind: Value,
    /// The names of states have no size, so each gets the height of its first appearance.
    names: Vec<Value>,
}

impl Channel {
    fn new(name: String, levels: impl IntoIterator<Item = f64>) -> Self {
        let (blocks, names) = Default::default();
        let mut channel = Self { name, levels: VecDeque::new(), blocks, kind: 0.0.into(), names };
        levels.into_iter().for_each(|level| channel.push_level(level));
        channel
    }

    fn push_level(&mut self, level: f64) {
        self.levels.push_back(if level.is_finite() { level } else { f64::NAN });
        let count = self.levels.len();
        if count.is_multiple_of(BLOCK) {
            self.blocks.push_back(self.read_extent(count - BLOCK..count));
        }
    }

    fn truncate(&mut self, count: usize) {
        self.levels.truncate(count);
        self.blocks.truncate(count / BLOCK);
    }

    fn forget_first_block(&mut self) {
        self.levels.drain(..BLOCK);
        self.blocks.pop_front();
    }

    fn push(&mut self, value: Option<Value>) {
        let level = match &value {
            Some(name @ Value::Text(_)) => {
                if !self.names.contains(name) && self.names.len() < MOST_NAMES {
                    self.names.push(name.clone());
                }
                self.names.iter().position(|known| known == name).map(|place| place as f64)
            }
            other => other.as_ref().map(Value::real),
        };
        self.push_level(level.unwrap_or(f64::NAN));
        value.into_iter().for_each(|value| self.kind = value);
    }

    pub fn is_digital(&self) -> bool {
        matches!(self.kind, Value::Bool(_))
    }

    pub fn value(&self, level: f64) -> Option<Value> {
        Some(match self.kind {
            _ if level.is_nan() => return None,
            Value::Bool(_) => (level != 0.0).into(),
            Value::Int(_) => Value::Int(level as i128),
            Value::Single(_) => (level as f32).into(),
            Value::Real(_) => level.into(),
            Value::Text(_) => self.names.get(level as usize)?.clone(),
        })
    }

    fn read_extent(&self, places: Range<usize>) -> (f64, f64) {
        self.levels.range(places).map(|level| (*level, *level)).fold(NOTHING, widen)
    }

    /// The least and the most of some levels.
    pub fn extent(&self, places: Range<usize>) -> Option<(f64, f64)> {
        let whole = places.start.div_ceil(BLOCK)..places.end / BLOCK;
        let (least, most) = if whole.is_empty() {
            self.read_extent(places)
        } else {
            let before = self.read_extent(places.start..whole.start * BLOCK);
            let after = self.read_extent(whole.end * BLOCK..places.end);
            self.blocks.range(whole).copied().fold(widen(before, after), widen)
        };
        (least <= most).then_some((least, most))
    }

    /// Places and levels that draw the same picture in so many columns as all the levels would. No peak is lost.
    pub fn outline(&self, places: Range<usize>, columns: usize) -> Vec<(usize, f64)> {
        let step = match places.len() / columns.max(1) {
            0..=4 => return places.clone().zip(self.levels.range(places).copied()).collect(),
            step @ ..BLOCK => step,
            step => step - step % BLOCK,
        };
        // Columns start at multiples of the step, so that a moving picture keeps its shape.
        let column = |number: usize| {
            let (start, end) = ((number * step).max(places.start), ((number + 1) * step).min(places.end));
            let (first, last, middle) = (self.levels[start], self.levels[end - 1], start.midpoint(end - 1));
            let (least, most) = self.extent(start..end).unwrap_or((f64::NAN, f64::NAN));
            let (early, late) = if first > last { (most, least) } else { (least, most) };
            [(start, first), (middle, early), (middle, late), (end - 1, last)]
        };
        (places.start / step..places.end.div_ceil(step)).flat_map(column).collect()
    }
}

#[derive(Clone, Default)]
pub struct Samples {
    pub times: VecDeque<SimTime>,
    pub channels: Vec<Channel>,
}

impl Samples {
    /// A device's own recording, with its trigger at time 0.
    pub fn of_capture(device: &str, capture: Capture) -> Self {
        let count = capture.channels.first().map_or(0, |(_, levels)| levels.len()) as u64;
        let channel = |(name, levels): (String, Vec<f64>)| Channel::new(format!("{device}.{name}"), levels);
        Self {
            times: (0..count).map(|place| SimTime::ZERO + capture.period * place).collect(),
            channels: capture.channels.into_iter().map(channel).collect(),
        }
    }

    /// Channels that stay keep their past.
    pub fn set_channels(&mut self, names: &[String]) {
        if !self.channels.iter().map(|channel| &channel.name).eq(names) {
            let mut old = std::mem::take(&mut self.channels);
            let kept = |name: &String| match old.iter().position(|channel| channel.name == *name) {
                Some(place) => old.swap_remove(place),
                None => Channel::new(name.clone(), std::iter::repeat_n(f64::NAN, self.times.len())),
            };
            self.channels = names.iter().map(kept).collect();
        }
    }

    /// After a reset or a rewind, these lie in the future.
    pub fn forget_from(&mut self, time: SimTime) {
        if self.times.back().is_some_and(|last| *last >= time) {
            self.times.truncate(self.times.partition_point(|old| *old < time));
            self.channels.iter_mut().for_each(|channel| channel.truncate(self.times.len()));
        }
    }

    pub fn push(&mut self, (time, values): Sample) {
        self.forget_from(time);
        if self.times.len() == MOST_SAMPLES {
            self.times.drain(..BLOCK);
            self.channels.iter_mut().for_each(Channel::forget_first_block);
        }
        self.times.push_back(time);
        let mut values = values.into_iter();
        self.channels.iter_mut().for_each(|channel| channel.push(values.next().flatten()));
    }

    pub fn between(&self, start: SimTime, end: SimTime) -> Range<usize> {
        self.times.partition_point(|time| *time < start)
            ..self.times.partition_point(|time| *time <= end.max(start))
    }

    /// The last sample at or before a time.
    pub fn place_of(&self, time: SimTime) -> Option<usize> {
        self.times.partition_point(|own| *own <= time).checked_sub(1)
    }

    /// Where a channel passes a level, in order.
    pub fn crossings(
        &self,
        channel: &Channel,
        level: f64,
        is_rising: bool,
        places: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = SimTime> {
        let crosses = move |place: &usize| match (channel.levels[place - 1], channel.levels[*place]) {
            (before, now) if is_rising => before < level && now >= level,
            (before, now) => before > level && now <= level,
        };
        (places.start.max(1)..places.end).filter(crosses).map(|place| self.times[place])
    }

    pub fn rows(&self, places: Range<usize>) -> impl Iterator<Item = Sample> {
        places.map(|place| {
            (
                self.times[place],
                self.channels.iter().map(|channel| channel.value(channel.levels[place])).collect(),
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trigger_finds_each_edge_and_a_rewind_forgets_the_future() {
        let mut samples = Samples::default();
        samples.set_channels(&["a".into()]);
        (0..)
            .zip([0, 5, 5, 1, 7, 0])
            .for_each(|(time, level)| samples.push((SimTime(time), vec![Some(level.into())])));
        let edges = |samples: &Samples, is_rising| {
            samples
                .crossings(&samples.channels[0], 3.0, is_rising, 0..samples.times.len())
                .map(|time| time.0)
                .collect::<Vec<_>>()
        };
        assert_eq!((edges(&samples, true), edges(&samples, false)), (vec![1, 4], vec![3, 5]));

        samples.set_channels(&["a".into(), "b".into()]);
        samples.push((SimTime(2), vec![None, Some("Run".into())]));
        let rows: Vec<Sample> = samples.rows(1..samples.times.len()).collect();
        assert_eq!(
            rows,
            [(SimTime(1), vec![Some(5.into()), None]), (SimTime(2), vec![None, Some("Run".into())])]
        );
    }

    #[test]
    fn a_long_picture_keeps_a_peak_of_one_sample_through_forgetting_and_rewinding() {
        let mut samples = Samples::default();
        samples.set_channels(&["a".into()]);
        let level = |time: u64| match time {
            10 => 99,
            100_001 => 7,
            200_003 => -3,
            240_040 => 50,
            _ => 0,
        };
        (0..240_100).for_each(|time| samples.push((SimTime(time), vec![Some(level(time).into())])));
        (240_035..240_200).for_each(|time| samples.push((SimTime(time), vec![Some(1.into())])));
        let (channel, between) =
            (&samples.channels[0], |start, end| samples.between(SimTime(start), SimTime(end)));
        assert_eq!(channel.extent(between(0, 240_199)), Some((-3.0, 7.0)));
        assert_eq!(channel.extent(between(100_001, 200_002)), Some((0.0, 7.0)));
        assert_eq!(channel.extent(between(100_002, 200_003)), Some((-3.0, 0.0)));
        assert_eq!(channel.extent(between(240_035, 240_199)), Some((1.0, 1.0)));

        for (columns, column_width) in [(300, 800), (20_000, 12), (100_000, 1)] {
            let outline = channel.outline(between(1001, 230_000), columns);
            assert!(outline.len() <= 5 * columns && outline.is_sorted_by_key(|(place, _)| *place));
            let peaks: Vec<_> = outline.into_iter().filter(|(_, level)| *level != 0.0).collect();
            for (time, height) in [(100_001, 7.0), (200_003, -3.0)] {
                let is_near = |place: usize| samples.times[place].0.abs_diff(time) < column_width;
                assert!(peaks.iter().any(|(place, level)| is_near(*place) && *level == height), "{peaks:?}");
            }
        }
    }
}
