//! What the scope has sampled.

use std::collections::VecDeque;
use std::ops::Range;

use labtwin_core::describe::Capture;
use labtwin_core::{Sample, SimTime, Value};

/// A minute at the shortest cycle.
const MOST_SAMPLES: usize = 240_000;
const MOST_NAMES: usize = 256;

/// One tag's values as numbers. A missing one is not a number.
#[derive(Clone)]
pub struct Channel {
    pub name: String,
    pub levels: VecDeque<f64>,
    /// The latest value, whose kind the levels are read as.
    kind: Value,
    /// The names of states have no size, so each gets the height of its first appearance.
    names: Vec<Value>,
}

impl Channel {
    fn new(name: &str, missed: usize) -> Self {
        Self {
            name: name.to_owned(),
            levels: vec![f64::NAN; missed].into(),
            kind: 0.0.into(),
            names: Vec::new(),
        }
    }

    fn push(&mut self, value: Option<Value>) {
        let level = match &value {
            Some(name @ Value::Text(_)) => {
                if !self.names.contains(name) && self.names.len() < MOST_NAMES {
                    self.names.push(name.clone());
                }
                self.names.iter().position(|known| known == name).map(|place| place as f64)
            }
            other => other.as_ref().map(Value::real).filter(|level| level.is_finite()),
        };
        self.levels.push_back(level.unwrap_or(f64::NAN));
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

    /// The least and the most of some levels.
    pub fn extent(&self, places: Range<usize>) -> Option<(f64, f64)> {
        let widen = |(least, most): (f64, f64), level: &f64| {
            (if *level < least { *level } else { least }, if *level > most { *level } else { most })
        };
        Some(self.levels.range(places).fold((f64::INFINITY, f64::NEG_INFINITY), widen))
            .filter(|(least, most)| least <= most)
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
        let channel = |(name, levels): (String, Vec<f64>)| Channel {
            levels: levels
                .into_iter()
                .map(|level| if level.is_finite() { level } else { f64::NAN })
                .collect(),
            ..Channel::new(&format!("{device}.{name}"), 0)
        };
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
                None => Channel::new(name, self.times.len()),
            };
            self.channels = names.iter().map(kept).collect();
        }
    }

    /// After a reset or a rewind, these lie in the future.
    pub fn forget_from(&mut self, time: SimTime) {
        if self.times.back().is_some_and(|last| *last >= time) {
            self.times.truncate(self.times.partition_point(|old| *old < time));
            self.channels.iter_mut().for_each(|channel| channel.levels.truncate(self.times.len()));
        }
    }

    pub fn push(&mut self, (time, values): Sample) {
        self.forget_from(time);
        if self.times.len() == MOST_SAMPLES {
            self.times.pop_front();
            self.channels.iter_mut().for_each(|channel| _ = channel.levels.pop_front());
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
}
