//! Faults for a student to find, as a menu, a scene or the command line writes them: `stuck:arm.at_0=0@5s..8s`.

use std::fmt;
use std::str::FromStr;

use labtwin_text::{Text, text};

use crate::{SimDuration, SimTime};

/// What goes wrong. Names are those of tags, devices and buses.
#[derive(Debug, Clone, PartialEq)]
pub enum Trouble {
    /// A signal stays at a value, as written.
    Stuck(String, String),
    /// A contact chatters for this long after each change.
    Bounce(String, SimDuration),
    /// Two signals of one device, or two wires, are swapped.
    Swap(String, String),
    /// An axis stays where it is: a position's tag, or a drive.
    Jam(String),
    /// A device loses its power.
    Power(String),
    /// A bus's cable is cut.
    Cut(String),
    /// A bus flips each bit with this chance.
    Noise(String, f64),
    /// A signal, or every frame on a bus, comes late.
    Delay(String, SimDuration),
}

/// A trouble with its time.
#[derive(Debug, Clone, PartialEq)]
pub struct Fault {
    /// What goes wrong.
    pub trouble: Trouble,
    /// When it begins.
    pub from: SimTime,
    /// When it ends by itself.
    pub until: SimTime,
    /// No list and no message shows it.
    pub is_hidden: bool,
}

impl Trouble {
    /// The first word of each kind.
    pub const WORDS: [&str; 8] = ["stuck", "bounce", "swap", "jam", "power", "cut", "noise", "delay"];
    /// The longest delay or bounce.
    pub const LONGEST: SimDuration = SimDuration::from_secs(10);
}

impl FromStr for Fault {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        let wrong = || text!("fault-form", written = written);
        let (what, when) = written.rsplit_once('@').unwrap_or((written, "0"));
        let (from, until) = when.split_once("..").map_or((when, None), |(from, until)| (from, Some(until)));
        let time = |written: &str| written.parse().map(|time: SimDuration| SimTime::ZERO + time);
        let (from, until) = (time(from)?, until.map_or(Ok(SimTime::NEVER), time)?);
        let (word, rest) = what.split_once(':').ok_or_else(wrong)?;
        let (name, value) =
            rest.split_once('=').map_or((rest, None), |(name, value)| (name, Some(value.trim())));
        let name = name.trim().to_owned();
        let length = |written: &str| {
            Some(written.parse::<SimDuration>()?)
                .filter(|length| *length <= Trouble::LONGEST)
                .ok_or_else(|| text!("fault-too-long"))
        };
        let trouble = match (word.trim().to_lowercase().as_str(), value) {
            ("stuck", Some(value)) => Trouble::Stuck(name, value.to_owned()),
            ("bounce", _) => Trouble::Bounce(name, length(value.unwrap_or("40ms"))?),
            ("swap", Some(other)) => Trouble::Swap(name, other.to_owned()),
            ("jam", None) => Trouble::Jam(name),
            ("power", None) => Trouble::Power(name),
            ("cut", None) => Trouble::Cut(name),
            ("noise", Some(chance)) => {
                Trouble::Noise(name, crate::ValueType::real(0.0, 1.0).parse(chance)?.real())
            }
            ("delay", Some(time)) => Trouble::Delay(name, length(time)?),
            _ => return Err(wrong()),
        };
        (from < until).then_some(Self { trouble, from, until, is_hidden: false }).ok_or_else(wrong)
    }
}

fn exactly(time: SimDuration) -> String {
    let mut units = [(1_000_000_000, "s"), (1_000_000, "ms"), (1000, "us")].into_iter();
    let (size, unit) = units.find(|(size, _)| time.0.is_multiple_of(*size)).unwrap_or((1, "ns"));
    format!("{}{unit}", time.0 / size)
}

impl fmt::Display for Trouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stuck(tag, value) => write!(f, "stuck:{tag}={value}"),
            Self::Bounce(tag, time) => write!(f, "bounce:{tag}={}", exactly(*time)),
            Self::Swap(first, second) => write!(f, "swap:{first}={second}"),
            Self::Jam(axis) => write!(f, "jam:{axis}"),
            Self::Power(device) => write!(f, "power:{device}"),
            Self::Cut(bus) => write!(f, "cut:{bus}"),
            Self::Noise(bus, chance) => write!(f, "noise:{bus}={chance}"),
            Self::Delay(name, time) => write!(f, "delay:{name}={}", exactly(*time)),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let trouble = self.trouble.to_string();
        match (self.from, self.until) {
            // With no time behind it, a text's own `@` would be read as the start of one.
            (SimTime::ZERO, SimTime::NEVER) if !trouble.contains('@') => f.write_str(&trouble),
            (from, SimTime::NEVER) => write!(f, "{trouble}@{}", exactly(from.elapsed())),
            (from, until) => write!(f, "{trouble}@{}..{}", exactly(from.elapsed()), exactly(until.elapsed())),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn a_fault_reads_as_people_type_it() {
        let fault: Fault = "Noise: can = 0,01 @ 1,5s..2min".parse().unwrap();
        assert_eq!(fault.to_string(), "noise:can=0.01@1500ms..120s");
        for wrong in ["cut", "cut:a=1", "stuck:a.b", "delay:a=11s", "cut:a@2s..1s", "melt:a"] {
            assert!(wrong.parse::<Fault>().is_err(), "{wrong}");
        }
    }

    #[test]
    fn a_text_with_an_at_sign_keeps_its_time() {
        let fault: Fault = "stuck:plc.mail=a@b@0".parse().unwrap();
        assert_eq!(fault.trouble, Trouble::Stuck("plc.mail".to_owned(), "a@b".to_owned()));
        assert_eq!(fault.to_string(), "stuck:plc.mail=a@b@0s");
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn what_is_read_is_written_back(written in r"(stuck|bounce|swap|jam|cut|noise|delay):[a-z.]{0,5}(=[01](\.[0-9])?(ms)?)?(@[0-9]{1,4}(us|s)(\.\.[0-9]{1,2}s)?)?") {
            if let Ok(fault) = written.parse::<Fault>() {
                prop_assert_eq!(fault.to_string().parse(), Ok(fault));
            }
        }
    }
}
