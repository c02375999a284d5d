//! What a user can ask of a run.

use std::path::PathBuf;
use std::str::FromStr;

use labtwin_core::{SimDuration, SimTime};
use labtwin_links::LinkUrl;
use labtwin_text::{Text, text};

/// How fast simulated time goes.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Speed {
    /// So many times the wall clock.
    Times(f64),
    /// As fast as the computer can.
    #[default]
    Max,
}

impl Speed {
    /// The wall clock's own.
    pub const REAL_TIME: Self = Self::Times(1.0);
}

/// Reads `max`, `1`, `0.5`, `0,5` or `2x`.
impl FromStr for Speed {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        let word = written.trim().to_lowercase();
        if word == "max" {
            return Ok(Self::Max);
        }
        let times = word.trim_end_matches('x').replace(',', ".").parse().ok();
        times
            .filter(|times| (0.001..=10_000.0).contains(times))
            .map(Self::Times)
            .ok_or_else(|| text!("speed-unreadable", written = written))
    }
}

/// `TAG=VALUE@TIME`, `TAG=VALUE` or `TAG@TIME`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Timed {
    /// The tag's full name.
    pub tag: String,
    /// As written.
    pub value: Option<String>,
    /// Time 0, unless one was written.
    pub time: SimTime,
}

impl FromStr for Timed {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        let (change, time) = match written.rsplit_once('@') {
            Some((change, time)) => (change, time.parse()?),
            None => (written, SimDuration::ZERO),
        };
        let (tag, value) =
            change.split_once('=').map_or((change, None), |(tag, value)| (tag, Some(value.to_owned())));
        Ok(Self { tag: tag.trim().to_owned(), value, time: SimTime::ZERO + time })
    }
}

/// Splits a list of tags at its commas, but not at those of an index such as `plc.table[1,2]`.
pub fn split_tags(list: &str) -> Vec<String> {
    let mut depth = 0i32;
    let tags = list.split(|letter| {
        depth += i32::from(letter == '[') - i32::from(letter == ']');
        letter == ',' && depth <= 0
    });
    tags.map(str::trim).filter(|tag| !tag.is_empty()).map(str::to_owned).collect()
}

/// The options that the window and `labtwin run` share.
#[derive(Debug, Clone, Default)]
pub struct Options {
    /// `--for`.
    pub duration: Option<SimDuration>,
    /// `--speed`. Without it, a run with a link keeps real time and any other goes at full speed.
    pub speed: Option<Speed>,
    /// `--seed`.
    pub seed: u64,
    /// `--link`, by the bus's name.
    pub links: Vec<(String, LinkUrl)>,
    /// `--real`.
    pub real: Vec<String>,
    /// `--allow-motion`.
    pub allows_motion: bool,
    /// `--off`.
    pub off: Vec<String>,
    /// `--set`.
    pub sets: Vec<Timed>,
    /// `--force`.
    pub forces: Vec<Timed>,
    /// `--release`.
    pub releases: Vec<Timed>,
    /// `--fault`.
    pub faults: Vec<labtwin_core::Fault>,
    /// `--record`.
    pub record: Option<PathBuf>,
    /// `--rewind`: the instants that the lab goes to, in turn, once the run has ended.
    pub rewinds: Vec<SimTime>,
    /// `--break`: a PLC's name, and `LINE` or `FILE:LINE`.
    pub breakpoints: Vec<(String, String)>,
    /// Nobody is there to go on from a breakpoint, so it ends the run.
    pub ends_at_breakpoint: bool,
    /// `--print`.
    pub print: Vec<String>,
    /// `--csv` and `--every`. With no period, every cycle is sampled.
    pub csv: Option<(PathBuf, Option<SimDuration>)>,
    /// `--capture`, by the bus's or the device's name.
    pub captures: Vec<(String, PathBuf)>,
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn options_read_as_people_type_them() {
        assert_eq!(
            ["MAX", "0,5", "2x"].map(str::parse),
            [Speed::Max, Speed::Times(0.5), Speed::Times(2.0)].map(Ok)
        );
        assert!(["0", "-1", "NaN", "fast"].iter().all(|wrong| wrong.parse::<Speed>().is_err()));
        let timed = Timed { tag: "a.b".into(), value: Some("x=@y".into()), time: SimTime(1_500_000_000) };
        assert_eq!("a.b=x=@y@1,5s".parse(), Ok(timed));
        assert_eq!(split_tags("a.b, plc.t[1,2].x,c.d,"), ["a.b", "plc.t[1,2].x", "c.d"]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn any_value_survives_before_a_time(value in "\\PC{0,12}", millis in 0..100_000u64) {
            let timed: Timed = format!("a.b={value}@{millis}ms").parse().unwrap();
            prop_assert_eq!((timed.value, timed.time), (Some(value), SimTime(millis * 1_000_000)));
        }
    }
}
