//! Lawicel's text protocol, which most cheap USB adapters speak.

use super::session::{Heard, parse_digits};
use crate::Frame;
use crate::can::parse_bytes;

/// In the order of `S0` to `S8`.
pub const BIT_RATES: [u32; 9] =
    [10_000, 20_000, 50_000, 100_000, 125_000, 250_000, 500_000, 800_000, 1_000_000];
/// An adapter's refusal.
pub const BELL: u8 = 7;

/// Closes the adapter, sets its bit rate and opens it.
pub fn opening(bit_rate: u32, only_listens: bool) -> String {
    let code = BIT_RATES.iter().position(|rate| *rate == bit_rate).unwrap_or(1);
    format!("C\rS{code}\r{}\r", if only_listens { 'L' } else { 'O' })
}

pub fn encode(frame: &Frame) -> String {
    let letter = [['t', 'T'], ['r', 'R']][usize::from(frame.is_remote())][usize::from(frame.is_extended())];
    let data: String = frame.data().iter().map(|byte| format!("{byte:02X}")).collect();
    format!("{letter}{}{}{data}\r", frame.id_text(), frame.length())
}

/// Reads a line without its end. A time stamp of four digits may follow the data.
pub fn decode(line: &str) -> Option<Frame> {
    let (letter, rest) = line.split_at_checked(1).filter(|(letter, _)| "tTrR".contains(letter))?;
    let (is_extended, is_remote) = ("TR".contains(letter), "rR".contains(letter));
    let (id, rest) = rest.split_at_checked(if is_extended { 8 } else { 3 })?;
    let (length, rest) = rest.split_at_checked(1)?;
    let length = parse_digits(length)? as usize;
    let (data, stamp) = rest.split_at_checked(if is_remote { 0 } else { 2 * length })?;
    let is_whole = stamp.is_empty() || (stamp.len() == 4 && parse_digits(stamp).is_some());
    let data =
        if is_remote { vec![0; length] } else { parse_bytes(data).filter(|data| data.len() == length)? };
    let frame = Frame::new(parse_digits(id).filter(|_| is_whole)?, is_extended, &data)?;
    Some(if is_remote { frame.remote() } else { frame })
}

/// What a line from an adapter means. Its confirmations mean nothing.
pub fn hear_adapter(line: &str) -> Option<Heard> {
    match decode(line) {
        Some(frame) => Some(Heard::Frame(frame)),
        None if matches!(line, "" | "z" | "Z") || line.starts_with(['V', 'v', 'N', 'F']) => None,
        None => Some(Heard::Rubbish(line.into())),
    }
}

/// Plays an adapter, which passes frames on only while it `is_open`.
pub fn serve(line: &str, is_open: &mut bool) -> Vec<Heard> {
    let answer = match line.as_bytes() {
        _ if let Some(frame) = decode(line) => return vec![Heard::Frame(frame)],
        [] => return Vec::new(),
        [command @ (b'O' | b'L' | b'C')] => {
            *is_open = *command != b'C';
            "\r"
        }
        b"V" | b"v" => "V1013\r",
        b"N" => "NTWIN\r",
        b"F" => "F00\r",
        [b'S' | b's' | b'Z' | b'M' | b'm' | b'X' | b'W' | b'Q' | b'A' | b'Y', ..] => "\r",
        _ => return vec![Heard::Rubbish(line.into()), Heard::Answer(vec![BELL])],
    };
    vec![Heard::Answer(answer.into())]
}
