//! Numbers and defaults, as EDS files write them.

use labtwin_text::{Text, text};

use crate::can::parse_bytes;
use crate::dictionary::{DataType, Form, Initial};

/// Reads `12`, `-0x7F`, or `017`, which is octal.
pub fn integer(written: &str) -> Option<i128> {
    let lower = written.trim().to_lowercase();
    let (sign, unsigned) = lower.strip_prefix('-').map_or((1, lower.as_str()), |rest| (-1, rest));
    let (digits, radix) = match unsigned.strip_prefix("0x") {
        Some(digits) => (digits, 16),
        None if unsigned.starts_with('0') && !unsigned.contains(['8', '9']) => (unsigned, 8),
        None => (unsigned, 10),
    };
    u64::from_str_radix(digits, radix).ok().map(|number| sign * i128::from(number))
}

/// The bits of a number of this type, or nothing if it is too wide for it.
pub fn number(data_type: DataType, written: &str) -> Result<Option<u64>, Text> {
    let unreadable = || text!("eds-not-a-number", written = written);
    let Form::Real(_) = data_type.form() else {
        return Ok(fit(data_type, integer(written).ok_or_else(unreadable)?));
    };
    match written.replace(',', ".").parse::<f64>() {
        Ok(real) if real.is_finite() => Ok(Some(data_type.raw(&real.into()))),
        // In hex a real is written as its bits.
        _ => Ok(fit(data_type, integer(written).ok_or_else(unreadable)?)),
    }
}

/// Files write negative numbers as unsigned hex, and all ones as −1, so either reading may fit.
fn fit(data_type: DataType, number: i128) -> Option<u64> {
    let bits = data_type.bits()?;
    (-(1 << (bits - 1))..1 << bits).contains(&number).then(|| data_type.cut(number))
}

pub fn initial(data_type: DataType, written: &str) -> Result<Initial, Text> {
    let too_wide = || text!("eds-too-wide", written = written, kind = data_type.name());
    let terms: Vec<&str> = written.split('+').map(str::trim).collect();
    let is_node_id = |term: &&str| term.eq_ignore_ascii_case("$NODEID");
    match data_type.form() {
        Form::Letters => Ok(Initial::Bytes(written.into())),
        Form::Bytes => {
            let digits = written.strip_prefix("0x").unwrap_or(written);
            Ok(Initial::Bytes(parse_bytes(digits).unwrap_or_else(|| written.into())))
        }
        _ if terms.iter().any(is_node_id) => {
            let offsets = terms.iter().filter(|term| !is_node_id(term)).map(|term| integer(term));
            let offset: Option<i128> = offsets.sum();
            let offset = offset.ok_or_else(|| text!("eds-not-a-number", written = written))?;
            fit(data_type, offset).map(Initial::PerNode).ok_or_else(too_wide)
        }
        _ => number(data_type, written)?.map(Initial::Number).ok_or_else(too_wide),
    }
}
