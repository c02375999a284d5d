//! The frames of socketcand's raw mode. Each element stands between `<` and `>`.

use labtwin_core::SimTime;

use super::session::parse_digits;
use crate::can::parse_bytes;
use crate::{Frame, ids};

/// From a client. A remote frame is a length with no data.
pub fn encode_send(frame: &Frame) -> String {
    let data: String = frame.data().iter().map(|byte| format!("{byte:02X} ")).collect();
    format!("< send {} {} {data}>", frame.id_text(), frame.length())
}

/// From the server, which passes no remote frames on. python-can needs both spaces around empty data.
pub fn encode_frame(now: SimTime, frame: &Frame) -> Option<String> {
    let data: String = frame.data().iter().map(|byte| format!("{byte:02X}")).collect();
    (!frame.is_remote()).then(|| format!("< frame {} {now:.6} {data} >", frame.id_text()))
}

/// SavvyCAN writes signed numbers of up to 16 digits.
fn low_bits(word: &str) -> Option<u32> {
    i128::from_str_radix(word, 16).ok().filter(|_| word.len() <= 17).map(|number| number as u32)
}

fn frame(id: &str, data: &[u8]) -> Option<Frame> {
    let number = low_bits(id)?;
    Frame::new(number & Frame::LAST_EXTENDED_ID, id.len() == 8 || number > Frame::LAST_STANDARD_ID, data)
}

/// The words after `send`.
pub fn decode_send(words: &[&str]) -> Option<Frame> {
    let [id, length, data @ ..] = words else { return None };
    let length = parse_digits(length).filter(|length| *length <= 8)? as usize;
    let data: Vec<u8> = data.iter().map(|byte| Some(low_bits(byte)? as u8)).collect::<Option<_>>()?;
    // python-canopen's guarding request looks like an empty frame.
    let is_guarding = matches!(ids::split(low_bits(id)?), (ids::ERROR_CONTROL, 1..));
    match data.len() {
        0 if length > 0 || is_guarding => Some(frame(id, &[0; 8][..length])?.remote()),
        given if given == length => frame(id, &data),
        _ => None,
    }
}

/// The words after `frame`.
pub fn decode_frame(words: &[&str]) -> Option<Frame> {
    let [id, _time, data @ ..] = words else { return None };
    frame(id, &parse_bytes(&data.concat())?)
}
