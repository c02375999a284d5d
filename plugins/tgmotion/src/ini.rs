//! `TGMotion4xx.ini`.

use std::collections::BTreeMap;
use std::sync::Arc;

use labtwin_core::parse_integer;
use labtwin_text::{Diagnostic, Diagnostics, Place, Source, Text, did_you_mean, text};

use crate::layout::MAX_SERVOS;

const KEYS: [&str; 5] = [
    "Cycle_Time",
    "Cycle_Time_Program_01",
    "Cycle_Time_Program_02",
    "Cycle_Time_Program_03",
    "Autostart_PLC",
];
const SERVO_KEYS: [&str; 3] = ["Type", "Node", "Axis"];
const LONGEST_PERIOD: i128 = i32::MAX as i128;

/// The period of `Program_04` and of the servos.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct CycleTime(u32);

impl CycleTime {
    /// One of 250, 500 and 1000 µs.
    pub fn new(micros: i128) -> Result<Self, Text> {
        matches!(micros, 250 | 500 | 1000)
            .then_some(Self(micros as u32))
            .ok_or_else(|| text!("tg-cycle-time"))
    }

    /// In microseconds.
    pub fn micros(self) -> u32 {
        self.0
    }

    pub(crate) fn nanos(self) -> u64 {
        u64::from(self.0) * 1000
    }

    pub(crate) fn slot_nanos(self) -> u64 {
        if self.0 == 250 { 50_000 } else { 100_000 }
    }
}

/// What the ini file can say.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Settings {
    /// `Cycle_Time`.
    pub cycle: CycleTime,
    /// The periods of `Program_01` to `Program_03` in microseconds. 0 disables one.
    pub periods: [u32; 3],
    /// Whether the module starts at power-up.
    pub autostarts: bool,
    /// `Type`, `Node` and `Axis` of the servos that the file names.
    pub identities: BTreeMap<u32, [i32; 3]>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            cycle: CycleTime(1000),
            periods: [10_000, 5000, 2000],
            autostarts: true,
            identities: BTreeMap::new(),
        }
    }
}

impl Settings {
    pub(crate) fn identity(&self, servo: u32) -> [i32; 3] {
        self.identities.get(&servo).copied().unwrap_or([9, 1, servo as i32 + 1])
    }

    /// Returns whether the key is known.
    fn set(&mut self, key: &str, written: &str) -> Result<bool, Text> {
        let number = |least: i128, most: i128| {
            let number = parse_integer(written).filter(|number| (least..=most).contains(number));
            number.ok_or_else(|| {
                text!("tg-ini-value", key = key, least = least.to_string(), most = most.to_string())
            })
        };
        let place_in =
            |keys: &[&str], key: &str| keys.iter().position(|known| known.eq_ignore_ascii_case(key));
        let lower = key.to_lowercase();
        let of_servo = lower.strip_prefix("servo[").and_then(|rest| rest.split_once("]."));
        let of_servo = of_servo.and_then(|(index, member)| {
            Some((index.parse().ok().filter(|index| *index < MAX_SERVOS)?, place_in(&SERVO_KEYS, member)?))
        });
        match (place_in(&KEYS, key), of_servo) {
            (Some(0), _) => self.cycle = CycleTime::new(parse_integer(written).unwrap_or(0))?,
            (Some(program @ 2..=3), _) if parse_integer(written) == Some(0) => self.periods[program - 1] = 0,
            (Some(program @ 1..=3), _) => self.periods[program - 1] = number(100, LONGEST_PERIOD)? as u32,
            (Some(_), _) => self.autostarts = number(0, 1)? == 1,
            (None, Some((servo, member))) => {
                let mut identity = self.identity(servo);
                identity[member] = number(0, 65_535)? as i32;
                self.identities.insert(servo, identity);
            }
            (None, None) => return Ok(false),
        }
        Ok(true)
    }
}

/// The settings and the warnings, or every problem.
pub fn read_ini(source: &Arc<Source>) -> Result<(Settings, Diagnostics), Diagnostics> {
    let (mut settings, mut problems) = (Settings::default(), Diagnostics::default());
    let place = |part: &str| {
        let start = part.as_ptr() as usize - source.text.as_ptr() as usize;
        Place::new(source, start..start + part.len())
    };
    for line in source.text.lines() {
        let line =
            line.split([';', '#']).next().and_then(|line| line.split("//").next()).unwrap_or(line).trim();
        match line.split_once('=').map(|(key, value)| (key.trim(), value.trim().trim_matches('"'))) {
            _ if line.is_empty() || line.starts_with('[') => {}
            None => problems.push(Diagnostic::error(text!("tg-ini-line")).at(place(line))),
            Some((key, value)) => match settings.set(key, value) {
                Ok(true) => {}
                Ok(false) => problems.push(
                    Diagnostic::warning(text!("tg-ini-key")).at(place(key)).hint(did_you_mean(key, KEYS)),
                ),
                Err(refusal) => problems.push(Diagnostic::error(refusal).at(place(value))),
            },
        }
    }
    if problems.has_errors() { Err(problems) } else { Ok((settings, problems)) }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn read(text: &str) -> Result<(Settings, Diagnostics), Diagnostics> {
        read_ini(&Arc::new(Source::new("a.ini", text)))
    }

    #[test]
    fn sections_are_ignored_and_an_unknown_key_warns() {
        let text = "\u{feff}[Main]\r\ncycle_time = 250 ; fast\r\nCycle_Time_Program_03=0\r\nServo[01].Node=7\r\nAutostart_PLC=0\r\nCycleTime=1\r\n";
        let (settings, warnings) = read(text).unwrap();
        assert_eq!(
            (settings.cycle.micros(), settings.periods, settings.autostarts),
            (250, [10_000, 5000, 0], false)
        );
        assert_eq!([settings.identity(0), settings.identity(1)], [[9, 1, 1], [9, 7, 2]]);
        assert!(warnings.to_string().contains("a.ini:6:1") && warnings.to_string().contains("`Cycle_Time`"));
    }

    #[test]
    fn a_bad_value_is_an_error_at_its_place() {
        for (line, place) in [
            ("Cycle_Time=300", "1:12"),
            ("Cycle_Time_Program_01=0", "1:23"),
            ("Cycle_Time_Program_02 = 99", "1:25"),
            ("what", "1:1"),
        ] {
            assert!(read(line).unwrap_err().to_string().contains(&format!("a.ini:{place}")), "{line}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn whatever_is_accepted_can_be_run(text in r#"((Cycle_Time(_Program_0[1-3])?|Servo\[[0-9]{0,3}\]\.Axis|ř)? ?=?"?-?[0-9]{0,12};?\n){0,3}"#) {
            prop_assert!(read(&text).map_or(true, |(settings, _)| settings.periods[0] >= 100 && settings.cycle.micros() % 250 == 0));
        }
    }
}
