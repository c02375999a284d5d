//! The values of literals, and how times and strings are written back.

use encoding_rs::{WINDOWS_1250, WINDOWS_1252};
use jiff::civil::{Date, date};
use labtwin_text::{Text, text};

use crate::scalar::{DAY, Family, MILLISECOND, SECOND, Scalar};

const EPOCH: Date = date(1970, 1, 1);
const UNITS: [(&str, i128); 7] = [
    ("d", DAY),
    ("h", 3600 * SECOND),
    ("m", 60 * SECOND),
    ("s", SECOND),
    ("ms", MILLISECOND),
    ("us", 1000),
    ("ns", 1),
];

/// Reads `1_000` or `16#ff`, up to 64 bits.
pub fn integer(written: &str) -> Option<i128> {
    let (radix, digits) = match written.split_once('#') {
        Some((radix, digits)) => {
            (radix.parse().ok().filter(|radix| matches!(radix, 2 | 8 | 10 | 16))?, digits)
        }
        None => (10, written),
    };
    u64::from_str_radix(&digits.replace('_', ""), radix).ok().map(i128::from)
}

/// The type of time or date that the `T` of `T#1s` stands for.
pub fn moment_type(prefix: &str) -> Option<Scalar> {
    let short = [("T", Scalar::Time), ("LT", Scalar::Ltime), ("D", Scalar::Date), ("LD", Scalar::Ldate)];
    let short = short.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(prefix)).map(|row| row.1);
    short.or_else(|| Scalar::named(prefix)).filter(|scalar| scalar.tick().is_some())
}

/// How much of `rest` belongs to a time or date with this prefix.
pub fn moment_length(prefix: &str, rest: &str) -> usize {
    let Some(scalar) = moment_type(prefix) else { return 0 };
    let bytes = rest.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let sign = usize::from(rest.starts_with(['-', '+']));
    let belongs = |at: &usize| match bytes[*at] {
        b'.' | b':' => is_digit(at + 1),
        b'-' => is_digit(at + 1) && matches!(scalar.family(), Family::Date | Family::DateAndTime),
        letter => letter.is_ascii_alphanumeric() || letter == b'_',
    };
    if is_digit(sign) { sign + (sign..bytes.len()).take_while(belongs).count() } else { 0 }
}

/// `1.5` times a unit, in nanoseconds.
fn amount(number: &str, unit: i128) -> Option<i128> {
    let (whole, fraction) = number.split_once('.').unwrap_or((number, "0"));
    let fraction = fraction.get(..fraction.len().min(15))?;
    let [whole, part] = [whole, fraction].map(|digits| digits.parse::<u64>().ok().map(i128::from));
    Some(whole? * unit + part? * unit / 10i128.pow(fraction.len() as u32))
}

fn duration(written: &str) -> Option<i128> {
    let mut rest = written.trim_start_matches(['-', '+']);
    let mut total = if rest.contains(':') { clock(std::mem::take(&mut rest))? } else { 0 };
    let mut units = UNITS.iter();
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic)?);
        let (unit, after) = after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
        total += amount(number, units.find(|(name, _)| name.eq_ignore_ascii_case(unit))?.1)?;
        rest = after;
    }
    Some(if written.starts_with('-') { -total } else { total })
}

/// `15:36` or `15:36:55.36`.
fn clock(written: &str) -> Option<i128> {
    let (hours, rest) = written.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "0"));
    let minutes = amount(minutes, 60 * SECOND).filter(|time| *time < 3600 * SECOND)?;
    let seconds = amount(seconds, SECOND).filter(|time| *time < 60 * SECOND)?;
    Some(amount(hours, 3600 * SECOND)? + minutes + seconds)
}

/// The nanoseconds of what follows the `#`: since 1970 for a date, since midnight for a time of day.
pub fn moment(scalar: Scalar, written: &str) -> Option<i128> {
    let written = written.replace('_', "");
    let time_of_day = |written: &str| clock(written).filter(|time| *time < DAY);
    let mut fields = written.splitn(4, '-');
    let mut day = || {
        let (year, month, day) = (fields.next()?, fields.next()?, fields.next()?);
        let day = Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok()?;
        Some(day.duration_since(EPOCH).as_nanos())
    };
    match scalar.family() {
        Family::Duration => duration(&written),
        Family::TimeOfDay => time_of_day(&written),
        Family::Date => day().filter(|_| fields.next().is_none()),
        _ => Some(day()? + time_of_day(fields.next()?)?),
    }
}

/// A time or date as a literal.
pub fn write_moment(scalar: Scalar, nanoseconds: i128, clock_style: bool) -> String {
    let clock = |time: i128| format!("{:02}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60);
    let fraction = |time: i128| match time % SECOND {
        0 => String::new(),
        part if part % MILLISECOND == 0 => format!(".{:03}", part / MILLISECOND),
        part => format!(".{part:09}"),
    };
    let seconds =
        jiff::SignedDuration::from_secs((nanoseconds.div_euclid(DAY) as i64).saturating_mul(86_400));
    let (day, time) = (EPOCH.saturating_add(seconds), nanoseconds.rem_euclid(DAY));
    let long = if scalar.tick() == Some(1) { "L" } else { "" };
    let (sign, mut rest) = (if nanoseconds < 0 { "-" } else { "" }, nanoseconds.abs());
    match scalar.family() {
        Family::Date => format!("{long}D#{day}"),
        Family::TimeOfDay => format!("{long}TOD#{}{}", clock(time / SECOND), fraction(time)),
        Family::DateAndTime => format!("{long}DT#{day}-{}{}", clock(time / SECOND), fraction(time)),
        _ if clock_style => {
            format!("{long}T#{sign}{}.{:03}", clock(rest / SECOND), rest % SECOND / MILLISECOND)
        }
        _ if rest == 0 => format!("{long}T#0ms"),
        _ => UNITS.iter().fold(format!("{long}T#{sign}"), |written, (name, unit)| {
            let count = rest / unit;
            rest %= unit;
            if count == 0 { written } else { format!("{written}{count}{name}") }
        }),
    }
}

/// Adds a letter as UTF-16, or as Windows-1250 with the western code page for what that lacks.
pub fn encode(letter: char, wide: bool, units: &mut Vec<u16>) -> Option<()> {
    if wide || letter.is_ascii() {
        units.extend_from_slice(letter.encode_utf16(&mut [0; 2]));
        return Some(());
    }
    let letter = letter.to_string();
    let mut encodings = [WINDOWS_1250, WINDOWS_1252].into_iter().map(|page| page.encode(&letter));
    units.push(encodings.find(|(_, _, failed)| !failed)?.0[0].into());
    Some(())
}

pub fn decode(units: &[u16], wide: bool) -> String {
    if wide {
        return String::from_utf16_lossy(units);
    }
    let bytes: Vec<u8> = units.iter().map(|unit| *unit as u8).collect();
    WINDOWS_1250.decode_without_bom_handling(&bytes).0.into_owned()
}

/// The characters of what stands between a string's quotes.
pub fn string(written: &str, wide: bool) -> Result<Vec<u16>, Text> {
    let mut units = Vec::new();
    let mut letters = written.chars();
    while let Some(letter) = letters.next() {
        if letter != '$' {
            encode(letter, wide, &mut units).ok_or_else(|| text!("st-string-letter", letter = letter))?;
            continue;
        }
        let (rest, digits) = (letters.as_str(), if wide { 4 } else { 2 });
        let code = rest.get(..digits).filter(|code| code.bytes().all(|digit| digit.is_ascii_hexdigit()));
        if let Some(code) = code.and_then(|code| u16::from_str_radix(code, 16).ok()) {
            units.push(code);
            letters = rest[digits..].chars();
            continue;
        }
        let escape = letters.next().unwrap_or(' ');
        units.push(match escape.to_ascii_uppercase() {
            '$' | '\'' => escape as u16,
            '"' if wide => escape as u16,
            'L' | 'N' => 10,
            'P' => 12,
            'R' => 13,
            'T' => 9,
            _ => return Err(text!("st-string-escape", letter = escape)),
        });
    }
    Ok(units)
}
