//! The values of tags, their types, and how people write them.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use labtwin_text::{Text, text};

/// What a tag holds.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    /// `TRUE` or `FALSE`.
    Bool(bool),
    /// A whole number of any PLC type.
    Int(i128),
    /// A 64-bit real.
    Real(f64),
    /// A 32-bit real, which prints with the digits that it has.
    Single(f32),
    /// A string, or the name of a state.
    Text(Arc<str>),
}

impl Value {
    /// Whether it is other than zero or empty.
    pub fn is_true(&self) -> bool {
        match self {
            Self::Bool(bit) => *bit,
            Self::Text(text) => !text.is_empty(),
            _ => self.real().abs() > 0.0,
        }
    }

    /// As a real. Text is 0.
    pub fn real(&self) -> f64 {
        match *self {
            Self::Bool(bit) => f64::from(u8::from(bit)),
            Self::Int(number) => number as f64,
            Self::Real(number) => number,
            Self::Single(number) => f64::from(number),
            Self::Text(_) => 0.0,
        }
    }

    /// As the nearest whole number. Text is 0.
    pub fn int(&self) -> i128 {
        match *self {
            Self::Int(number) => number,
            _ => self.real().round() as i128,
        }
    }
}

macro_rules! values_from {
    ($variant:ident: $($source:ty),*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}
values_from!(Bool: bool);
values_from!(Int: u8, u16, u32, u64, i8, i16, i32, i64);
values_from!(Real: f64);
values_from!(Single: f32);
values_from!(Text: &str, String);

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let with_point = |digits: String| {
            let is_whole = digits.bytes().all(|letter| letter.is_ascii_digit() || letter == b'-');
            if is_whole { digits + ".0" } else { digits }
        };
        match self {
            Self::Bool(true) => f.pad("TRUE"),
            Self::Bool(false) => f.pad("FALSE"),
            Self::Int(number) => number.fmt(f),
            // Adding zero turns -0.0 into 0.0.
            Self::Real(number) => f.pad(&with_point((number + 0.0).to_string())),
            Self::Single(number) => f.pad(&with_point((number + 0.0).to_string())),
            Self::Text(text) => f.pad(text),
        }
    }
}

/// The values that a type allows.
#[derive(Debug, Clone, PartialEq)]
pub enum Domain {
    /// `TRUE` and `FALSE`.
    Bool,
    /// Whole numbers between two bounds, inclusive.
    Int(i128, i128),
    /// Reals between two bounds, inclusive.
    Real(f64, f64),
    /// Any finite 32-bit real.
    Single,
    /// One of some names.
    Choice(Cow<'static, [Cow<'static, str>]>),
    /// Any text.
    Text,
}

/// A tag's type.
#[derive(Debug, Clone, PartialEq)]
pub struct ValueType {
    /// As IEC 61131-3 calls it.
    pub name: Cow<'static, str>,
    /// What it allows.
    pub domain: Domain,
}

#[allow(missing_docs, reason = "these are the types of IEC 61131-3")]
impl ValueType {
    pub const BOOL: Self = Self::new("BOOL", Domain::Bool);
    pub const SINT: Self = Self::integer("SINT", i8::MIN as i128, i8::MAX as i128);
    pub const USINT: Self = Self::integer("USINT", 0, u8::MAX as i128);
    pub const INT: Self = Self::integer("INT", i16::MIN as i128, i16::MAX as i128);
    pub const UINT: Self = Self::integer("UINT", 0, u16::MAX as i128);
    pub const DINT: Self = Self::integer("DINT", i32::MIN as i128, i32::MAX as i128);
    pub const UDINT: Self = Self::integer("UDINT", 0, u32::MAX as i128);
    pub const ULINT: Self = Self::integer("ULINT", 0, u64::MAX as i128);
    pub const REAL: Self = Self::new("REAL", Domain::Single);
    pub const LREAL: Self = Self::real(f64::MIN, f64::MAX);
    pub const STRING: Self = Self::new("STRING", Domain::Text);
}

impl ValueType {
    /// A type of any domain.
    pub const fn new(name: &'static str, domain: Domain) -> Self {
        Self { name: Cow::Borrowed(name), domain }
    }

    /// Whole numbers from `least` to `most`.
    pub const fn integer(name: &'static str, least: i128, most: i128) -> Self {
        Self::new(name, Domain::Int(least, most))
    }

    /// Reals from `least` to `most`.
    pub const fn real(least: f64, most: f64) -> Self {
        Self::new("LREAL", Domain::Real(least, most))
    }

    /// Reads a value as a user writes it.
    pub fn parse(&self, written: &str) -> Result<Value, Text> {
        let word = written.trim();
        let real = || {
            let whole = parse_integer(word).map(|number| number as f64);
            whole.or_else(|| word.replace(',', ".").parse().ok())
        };
        let value = match &self.domain {
            Domain::Bool if word.eq_ignore_ascii_case("true") => Some(Value::Bool(true)),
            Domain::Bool if word.eq_ignore_ascii_case("false") => Some(Value::Bool(false)),
            Domain::Bool => {
                parse_integer(word).filter(|bit| matches!(bit, 0 | 1)).map(|bit| Value::Bool(bit == 1))
            }
            Domain::Int(..) => parse_integer(word).map(Value::Int),
            Domain::Real(..) => real().map(Value::Real),
            Domain::Single => real().map(|number| Value::Single(number as f32)),
            Domain::Choice(names) => {
                names.iter().find(|name| name.eq_ignore_ascii_case(word)).map(|name| Value::from(&**name))
            }
            Domain::Text => Some(written.into()),
        };
        let value = value.or_else(|| self.parse_time(word));
        value.filter(|value| self.allows(value)).ok_or_else(|| self.refusal(written))
    }

    /// For a type of times or dates: the prefix of its short literal, and what such a literal reads like.
    fn time_literal(&self) -> Option<(&'static str, &'static str)> {
        match self.name.trim_start_matches('L') {
            "TIME" => Some(("T", "1m30s")),
            "TOD" => Some(("TOD", "15:30:00")),
            "DATE" => Some(("D", "2026-01-31")),
            "DT" => Some(("DT", "2026-01-31-15:30:00")),
            _ => None,
        }
    }

    /// Reads `T#2s`, `2s`, `TOD#15:30:00` and their kin, in the unit that the type counts.
    fn parse_time(&self, word: &str) -> Option<Value> {
        let (kind, _) = self.time_literal()?;
        let upper = word.to_ascii_uppercase().replace('_', "");
        let (prefix, rest) = upper.split_once('#').unwrap_or((kind, &upper));
        let short = match prefix.strip_prefix('L').unwrap_or(prefix) {
            "TIME" => "T",
            "TIMEOFDAY" => "TOD",
            "DATE" => "D",
            "DATEANDTIME" => "DT",
            short => short,
        };
        let since_1970 = |day: &str, clock: &str| {
            let seconds = if clock.matches(':').count() == 1 { ":00" } else { "" };
            let moment = humantime::parse_rfc3339_weak(&format!("{day} {clock}{seconds}")).ok()?;
            moment.duration_since(std::time::UNIX_EPOCH).ok()
        };
        let (sign, time) = match kind {
            _ if short != kind => return None,
            "T" => {
                let (sign, length) = rest.strip_prefix('-').map_or((1, rest), |length| (-1, length));
                (sign, humantime::parse_duration(&length.to_lowercase().replace(',', ".")).ok()?)
            }
            "TOD" => (1, since_1970("1970-01-01", rest)?),
            "D" => (1, since_1970(rest, "00:00")?),
            _ => (1, rest.rsplit_once('-').and_then(|(day, clock)| since_1970(day, clock))?),
        };
        let ticks = match kind {
            _ if matches!(self.domain, Domain::Real(..)) => return Some(Value::Real(time.as_secs_f64())),
            _ if self.name.starts_with('L') => time.as_nanos(),
            "T" | "TOD" => time.as_millis(),
            _ => time.as_secs().into(),
        };
        Some(Value::Int(sign * ticks as i128))
    }

    /// Whether a value is of this kind and within its bounds.
    pub fn allows(&self, value: &Value) -> bool {
        match (&self.domain, value) {
            (Domain::Bool, Value::Bool(_)) | (Domain::Text, Value::Text(_)) => true,
            (Domain::Int(least, most), Value::Int(number)) => (least..=most).contains(&number),
            (Domain::Real(least, most), Value::Real(number)) => (least..=most).contains(&number),
            (Domain::Single, Value::Single(number)) => number.is_finite(),
            (Domain::Choice(names), Value::Text(word)) => names.iter().any(|name| **name == **word),
            _ => false,
        }
    }

    /// Says what was expected in place of `written`.
    pub fn refusal(&self, written: &str) -> Text {
        let expected = match &self.domain {
            Domain::Bool => text!("expected-bool"),
            Domain::Int(least, most) => text!("expected-integer", least = *least, most = *most),
            Domain::Real(least, most) if *most < f64::MAX => {
                text!("expected-real-between", least = least.to_string(), most = most.to_string())
            }
            Domain::Real(..) | Domain::Single => text!("expected-real"),
            Domain::Choice(names) => text!("expected-choice", names = names.join(", ")),
            Domain::Text => text!("expected-text"),
        };
        let expected = match self.time_literal() {
            Some((prefix, rest)) => {
                text!("expected-time", example = format!("{prefix}#{rest}"), number = expected)
            }
            None => expected,
        };
        text!("value-refused", written = written, expected = expected)
    }

    /// Whether a wire can carry values of `source` to this type.
    pub fn takes(&self, source: &Self) -> bool {
        let is_number = |domain: &Domain| !matches!(domain, Domain::Choice(_) | Domain::Text);
        self.domain == source.domain || (is_number(&self.domain) && is_number(&source.domain))
    }

    /// The nearest value of this type, as a wire delivers it.
    pub fn convert(&self, value: Value) -> Value {
        match self.domain {
            Domain::Bool => Value::Bool(value.is_true()),
            Domain::Int(least, most) => Value::Int(value.int().clamp(least, most)),
            // Unlike `clamp`, this leaves no NaN.
            Domain::Real(least, most) => Value::Real(value.real().max(least).min(most)),
            Domain::Single => Value::Single(value.real() as f32),
            Domain::Choice(_) | Domain::Text => value,
        }
    }
}

/// Reads `255`, `-3`, `1_000`, `16#FF`, `2#1010`, `8#17`, `$FF` or `0xFF`.
pub fn parse_integer(written: &str) -> Option<i128> {
    let (sign, unsigned) = match written.strip_prefix('-') {
        Some(unsigned) => (-1, unsigned),
        None => (1, written.strip_prefix('+').unwrap_or(written)),
    };
    let prefixes = [("16#", 16), ("8#", 8), ("2#", 2), ("$", 16), ("0x", 16), ("0X", 16), ("", 10)];
    let (digits, radix) =
        prefixes.into_iter().find_map(|(prefix, radix)| Some((unsigned.strip_prefix(prefix)?, radix)))?;
    if !digits.starts_with(|letter: char| letter.is_digit(radix)) {
        return None;
    }
    i128::from_str_radix(&digits.replace('_', ""), radix).ok().map(|number| sign * number)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn values_print_as_the_interface_says() {
        let values = [true.into(), 255u8.into(), 90.0.into(), 0.1f32.into(), (-0.0).into(), 1e21.into()];
        let printed = values.map(|value: Value| value.to_string());
        assert_eq!(printed, ["TRUE", "255", "90.0", "0.1", "0.0", "1000000000000000000000.0"]);
    }

    #[test]
    fn values_read_in_every_spelling() {
        for written in ["1", "true", "TRUE", " True "] {
            assert_eq!(ValueType::BOOL.parse(written), Ok(Value::Bool(true)));
        }
        for written in ["255", "16#FF", "16#ff", "$FF", "0xff", "2#1111_1111", "8#377"] {
            assert_eq!(ValueType::USINT.parse(written), Ok(Value::Int(255)));
        }
        assert_eq!(ValueType::LREAL.parse("1,5"), Ok(Value::Real(1.5)));
    }

    #[test]
    fn times_and_dates_read_as_literals() {
        let parse = |name, written| ValueType::integer(name, -(1 << 31), 1 << 31).parse(written);
        let rows = [
            ("TIME", "T#2s", 2000),
            ("TIME", "2s", 2000),
            ("TIME", "250", 250),
            ("TIME", "time#-1M_1.5S", -61_500),
            ("LTIME", "LT#3us", 3000),
            ("TOD", "TOD#01:00:00.5", 3_600_500),
            ("TOD", "01:30", 5_400_000),
            ("DATE", "D#1970-01-02", 86_400),
            ("DT", "DT#1970-01-02-00:01:00", 86_460),
        ];
        for (name, written, ticks) in rows {
            assert_eq!(parse(name, written), Ok(Value::Int(ticks)), "{written}");
        }
        for (name, wrong) in [("TIME", "T#30d"), ("TIME", "D#2s"), ("TOD", "25:00"), ("DINT", "2s")] {
            assert!(parse(name, wrong).is_err(), "{wrong}");
        }
        assert!(parse("TIME", "soon").unwrap_err().to_string().contains("`T#1m30s`"));
    }

    #[test]
    fn a_value_outside_its_type_is_refused_with_the_range() {
        let refusal = ValueType::USINT.parse("256").unwrap_err().to_string();
        assert_eq!(refusal, "`256` is not a whole number from 0 to 255");
        for wrong in ["NaN", "inf", "--1", "1e999", ""] {
            assert!(ValueType::LREAL.parse(wrong).is_err(), "{wrong}");
        }
        assert!(ValueType::BOOL.parse("2").is_err());
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn what_is_printed_reads_back(whole: i32, real in -1e12..1e12f64) {
            prop_assert_eq!(ValueType::DINT.parse(&Value::from(whole).to_string()), Ok(whole.into()));
            prop_assert_eq!(ValueType::LREAL.parse(&Value::from(real).to_string()), Ok(real.into()));
        }

        #[test]
        fn any_text_is_read_or_refused(written in "[-+$#_,.:0-9a-fxstmř ]{0,45}") {
            let times = ["TIME", "LTOD", "DATE", "DT"].map(|name| ValueType::integer(name, 0, 1000));
            for kind in [ValueType::BOOL, ValueType::INT, ValueType::REAL].into_iter().chain(times) {
                prop_assert!(kind.parse(&written).map_or(true, |value| kind.allows(&value)));
            }
        }
    }
}
