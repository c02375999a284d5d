//! The process image, which has the same place in every program's memory, and its addresses.

use std::ops::Range;

use labtwin_text::{Text, text};

use crate::dialect::Rules;
use crate::memory::Spot;
use crate::scalar::Scalar;

/// Addresses below this are null.
pub(crate) const START: u32 = 256;
/// `%X` or `%I`.
pub const INPUTS: Range<usize> = START as usize..START as usize + 8192;
/// `%Y` or `%Q`.
pub const OUTPUTS: Range<usize> = INPUTS.end..INPUTS.end + 8192;
/// `%S`.
pub const SYSTEM: Range<usize> = OUTPUTS.end..OUTPUTS.end + 8192;
/// `%R` or `%M`.
pub const REGISTERS: Range<usize> = SYSTEM.end..SYSTEM.end + 65536;
/// All four areas.
pub const ALL: Range<usize> = INPUTS.start..REGISTERS.end;

/// Each area's letter on a Tecomat and in the standard.
const AREAS: [(char, Option<char>, Range<usize>); 4] =
    [('X', Some('I'), INPUTS), ('Y', Some('Q'), OUTPUTS), ('S', None, SYSTEM), ('R', Some('M'), REGISTERS)];

/// The area that holds an address.
pub(crate) fn area_of(address: u32) -> Option<Range<usize>> {
    AREAS.into_iter().map(|row| row.2).find(|area| area.contains(&(address as usize)))
}

/// Reads `%X3.1`, `%RW102` or `%QD2`.
pub(crate) fn parse(written: &str, rules: &Rules) -> Result<(Spot, Scalar), Text> {
    let wrong = || match rules.tecomat_addresses {
        true => text!("st-address-wrong", address = written, examples = "%X3.1, %Y2, %RW102, %SL52"),
        false => text!("st-address-wrong", address = written, examples = "%IX3.1, %QB2, %MW10, %MD4"),
    };
    let upper = written.to_ascii_uppercase();
    let (letters, numbers) = upper.split_at(upper.find(|c: char| c.is_ascii_digit()).ok_or_else(wrong)?);
    let letter = letters.chars().nth(1).ok_or_else(wrong)?;
    let (tecomat, _, area) =
        AREAS.into_iter().find(|row| row.0 == letter || row.1 == Some(letter)).ok_or_else(wrong)?;
    let is_tecomat = tecomat == letter;
    if is_tecomat && !rules.tecomat_addresses {
        return Err(text!("st-address-of-tecomat", address = written));
    }
    let (index, bit) = match numbers.split_once('.') {
        Some((index, bit)) => (index, Some(bit.parse().ok().filter(|bit: &u8| *bit < 8).ok_or_else(wrong)?)),
        None => (numbers, None),
    };
    let scalar = match (&letters[2..], bit, is_tecomat) {
        ("" | "X", Some(_), _) | ("" | "X", None, false) => Scalar::Bool,
        ("" | "B", None, _) => Scalar::Byte,
        ("W", None, _) => Scalar::Word,
        ("L", None, true) | ("D", None, false) => Scalar::Dword,
        ("L", None, false) => Scalar::Lword,
        ("F", None, true) => Scalar::Real,
        ("D", None, true) => Scalar::Lreal,
        _ => return Err(wrong()),
    };
    let (index, bytes) =
        (u64::from(index.parse::<u32>().map_err(|_| wrong())?), u64::from(scalar.num().bytes()));
    let (offset, bit) = match bit {
        None if scalar == Scalar::Bool => (index / 8, Some(index as u8 % 8)),
        _ => (if is_tecomat { index } else { index * bytes }, bit),
    };
    if offset + bytes > area.len() as u64 {
        return Err(text!("st-address-outside", name = written, last = area.len() - 1));
    }
    Ok((Spot { address: area.start as u32 + offset as u32, bit }, scalar))
}
