//! What generated code leaves to Rust: mathematics, strings and raw memory.

use std::ops::Range;

use crate::ir::Request;
use crate::scalar::{Family, Number, Scalar};
use crate::syntax::literal;
use crate::{Dialect, image, memory};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Math {
    Ln,
    Log,
    Exp,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Power,
}

impl Math {
    pub const ALL: [Self; 11] = {
        use Math::*;
        [Ln, Log, Exp, Sin, Cos, Tan, Asin, Acos, Atan, Atan2, Power]
    };

    /// The system's own library would give other last bits on another system.
    pub fn apply(self, first: f64, second: f64) -> f64 {
        match self {
            Self::Ln => libm::log(first),
            Self::Log => libm::log10(first),
            Self::Exp => libm::exp(first),
            Self::Sin => libm::sin(first),
            Self::Cos => libm::cos(first),
            Self::Tan => libm::tan(first),
            Self::Asin => libm::asin(first),
            Self::Acos => libm::acos(first),
            Self::Atan => libm::atan(first),
            Self::Atan2 => libm::atan2(first, second),
            Self::Power => libm::pow(first, second),
        }
    }
}

/// Those that make a string take the place for it first, and give that back.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Service {
    Assign,
    Append,
    Left,
    Right,
    Middle,
    Concatenate,
    Insert,
    Delete,
    Replace,
    Format,
    Recode,
    Length,
    Find,
    Compare,
    Parse,
    MemoryMove,
    MemorySet,
    MemoryCompare,
    ToBcd,
    FromBcd,
    Native,
}

impl Request {
    pub fn to_bits(self) -> u64 {
        self.service as u64
            | u64::from(self.wide) << 8
            | u64::from(self.room) << 16
            | u64::from(self.site) << 32
    }

    pub fn from_bits(bits: u64) -> Self {
        use Service::*;
        const ALL: [Service; 21] = [
            Assign,
            Append,
            Left,
            Right,
            Middle,
            Concatenate,
            Insert,
            Delete,
            Replace,
            Format,
            Recode,
            Length,
            Find,
            Compare,
            Parse,
            MemoryMove,
            MemorySet,
            MemoryCompare,
            ToBcd,
            FromBcd,
            Native,
        ];
        Self {
            service: ALL[usize::from(bits as u8)],
            wide: bits >> 8 & 1 == 1,
            room: (bits >> 16) as u16,
            site: (bits >> 32) as u32,
        }
    }
}

/// Raw addresses are checked against the whole memory, as on a PLC, and not against a variable.
fn span(memory: &[u8], address: i64, length: i64) -> Result<Range<usize>, i64> {
    let is_inside = address >= image::START.into() && length >= 0 && address + length <= memory.len() as i64;
    is_inside.then_some(address as usize..(address + length) as usize).ok_or(address)
}

/// The `length` characters from `position`, which counts from 1, as far as the string has them.
fn stretch(string: &[u16], length: i64, position: i64) -> Range<usize> {
    let within = |index: i64| index.clamp(0, string.len() as i64) as usize;
    let start = position.saturating_sub(1);
    within(start)..within(start.saturating_add(length.max(0)))
}

fn spliced(mut string: Vec<u16>, length: i64, position: i64, inserted: Vec<u16>) -> Vec<u16> {
    string.splice(stretch(&string, length, position), inserted);
    string
}

/// Gives the result and the fuel that it costs, or a bad address.
pub fn serve(
    request: Request,
    [a, b, c, d, e]: [i64; 5],
    memory: &mut [u8],
    dialect: Dialect,
) -> Result<(i64, usize), i64> {
    let Request { service, wide, room, .. } = request;
    let cost = std::cell::Cell::new(0);
    let read_as = |address: i64, wide: bool| {
        let string = memory::read_string(memory, span(memory, address, 1)?.start as u32, wide, u16::MAX);
        cost.set(cost.get() + 2 * string.len());
        Ok::<_, i64>(string)
    };
    let read = |address: i64| read_as(address, wide);
    let part =
        |string: Vec<u16>, length: i64, position: i64| string[stretch(&string, length, position)].to_vec();
    let made = match service {
        Service::Assign => read(b)?,
        Service::Append => [read(a)?, read(b)?].concat(),
        Service::Left => part(read(b)?, c, 1),
        Service::Right => {
            read(b).map(|string| string[string.len() - stretch(&string, c, 1).end..].to_vec())?
        }
        Service::Middle => part(read(b)?, c, d),
        Service::Concatenate => [read(b)?, read(c)?].concat(),
        Service::Insert => spliced(read(b)?, 0, d.saturating_add(1), read(c)?),
        Service::Delete => spliced(read(b)?, c, d, Vec::new()),
        Service::Replace => spliced(read(b)?, d, e, read(c)?),
        Service::Format => encoded(&format(b, scalar(c), dialect), wide),
        Service::Recode => encoded(&literal::decode(&read_as(b, !wide)?, !wide), wide),
        Service::Length => return Ok((read(a)?.len() as i64, cost.get())),
        Service::Compare => return Ok((read(a)?.cmp(&read(b)?) as i64, cost.get())),
        Service::Parse => return Ok((parse(&read(a)?, wide, scalar(b)), cost.get())),
        Service::Find => {
            let (string, wanted) = (read(a)?, read(b)?);
            let found = string.windows(wanted.len().max(1)).position(|window| window == wanted);
            return Ok((found.map_or(0, |index| index as i64 + 1), cost.get() * (1 + wanted.len() / 32)));
        }
        Service::MemoryMove | Service::MemorySet | Service::MemoryCompare => {
            return raw(service, memory, a, b, c);
        }
        Service::ToBcd => {
            return Ok((
                u64::from_str_radix(&(a as u64 % 10u64.pow(16)).to_string(), 16).unwrap_or(0) as i64,
                0,
            ));
        }
        Service::FromBcd => {
            return Ok(((0..16).rev().fold(0, |sum, digit| sum * 10 + (a >> (4 * digit) & 15)), 0));
        }
        Service::Native => return Ok((0, 0)),
    };
    let cost = cost.get() + made.len();
    memory::write_string(memory, span(memory, a, 1)?.start as u32, wide, room, &made).ok_or(a)?;
    Ok((a, cost))
}

fn raw(
    service: Service,
    memory: &mut [u8],
    first: i64,
    second: i64,
    length: i64,
) -> Result<(i64, usize), i64> {
    if length == 0 {
        return Ok((if service == Service::MemoryCompare { 0 } else { first }, 0));
    }
    let (target, cost) = (span(memory, first, length)?, length as usize / 8);
    match service {
        Service::MemorySet => memory[target].fill(second as u8),
        Service::MemoryMove => memory.copy_within(span(memory, second, length)?, target.start),
        _ => return Ok((memory[target].cmp(&memory[span(memory, second, length)?]) as i64, cost)),
    }
    Ok((first, cost))
}

fn scalar(number: i64) -> Scalar {
    Scalar::all().nth(number as usize).unwrap_or(Scalar::Lint)
}

/// A letter that the code page lacks becomes `?`.
pub fn encoded(text: &str, wide: bool) -> Vec<u16> {
    let mut units = Vec::new();
    for letter in text.chars() {
        literal::encode(letter, wide, &mut units).unwrap_or_else(|| units.push(b'?'.into()));
    }
    units
}

fn format(bits: i64, scalar: Scalar, dialect: Dialect) -> String {
    let real = f64::from_bits(bits as u64);
    match (scalar, scalar.tick()) {
        (Scalar::Bool, _) => if bits == 0 { "FALSE" } else { "TRUE" }.to_owned(),
        (Scalar::Real, _) => format!("{:?}", real as f32),
        (Scalar::Lreal, _) => format!("{real:?}"),
        (Scalar::Char | Scalar::Wchar, _) => literal::decode(&[bits as u16], scalar == Scalar::Wchar),
        (Scalar::DtReal, _) => {
            literal::write_moment(scalar, i128::from((real * 1000.0).round() as i64) * 1_000_000, false)
        }
        (_, Some(tick)) => {
            literal::write_moment(scalar, i128::from(bits) * tick, dialect.rules().clock_style_durations)
        }
        _ => scalar.num().wrap(bits.into()).to_string(),
    }
}

/// Reads the value at the start of a string, or gives zero. A real is given as an LREAL's bits.
fn parse(units: &[u16], wide: bool, scalar: Scalar) -> i64 {
    let text = literal::decode(&units[..units.len().min(100)], wide);
    let text = text.trim();
    let mut starts = (1..=text.len()).rev().filter_map(|end| text.get(..end));
    let number = match scalar.family() {
        Family::Bool => Some(Number::Int((text == "1" || text.eq_ignore_ascii_case("TRUE")).into())),
        Family::Character => units.first().map(|unit| Number::Int((*unit).into())),
        Family::Real => starts.find_map(|start| start.parse().ok()).map(Number::Real),
        Family::Integer | Family::Bits => starts.find_map(|start| match start.strip_prefix('-') {
            Some(digits) => literal::integer(digits).map(|number| Number::Int(-number)),
            None => literal::integer(start).map(Number::Int),
        }),
        _ => literal::moment(scalar, text.rsplit('#').next().unwrap_or(text))
            .and_then(|time| scalar.at_nanoseconds(time)),
    };
    match number {
        Some(Number::Int(number)) => number as i64,
        Some(Number::Real(number)) => number.to_bits() as i64,
        None => 0,
    }
}
