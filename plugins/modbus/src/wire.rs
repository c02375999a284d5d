//! Messages: cutting them from a stream, answering them, and asking.

use labtwin_text::{Text, text};
use rmodbus::client::ModbusRequest;
use rmodbus::consts::ModbusFunction;
use rmodbus::server::{ModbusFrame, Read, Write};
use rmodbus::{ErrorKind, ModbusProto};

use crate::Table;

/// Up to the unit identifier.
const HEADER: usize = 6;
const LONGEST_BODY: usize = 254;

/// Why a server refuses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exception {
    /// 02: the map has no such address.
    Address = 2,
    /// 03: the tag cannot take the value, or the request is malformed.
    Value = 3,
    /// 0B: the device has no power.
    NoPower = 11,
}

/// A server's data. A bit is a word of 0 or 1.
pub trait Registers {
    /// The words from `first` on.
    fn read(&mut self, table: Table, first: u16, count: u16) -> Result<Vec<u16>, Exception>;

    /// Changes all of them, or none.
    fn write(&mut self, table: Table, first: u16, words: &[u16]) -> Result<(), Exception>;
}

/// The bytes of one connection that are not yet a whole message.
#[derive(Debug, Clone, Default)]
pub struct Stream(Vec<u8>);

impl Stream {
    /// Gives each message that the bytes complete. After a wrong header nothing marks the next, so there is then none.
    pub fn push(&mut self, bytes: &[u8]) -> Option<Vec<Vec<u8>>> {
        self.0.extend_from_slice(bytes);
        let mut messages = Vec::new();
        while let Some(&[_, _, high_protocol, low_protocol, high, low]) = self.0.first_chunk() {
            let length = usize::from(u16::from_be_bytes([high, low]));
            if (high_protocol, low_protocol) != (0, 0) || !(2..=LONGEST_BODY).contains(&length) {
                self.0.clear();
                return None;
            }
            if self.0.len() < HEADER + length {
                break;
            }
            messages.push(self.0.drain(..HEADER + length).collect());
        }
        Some(messages)
    }
}

fn unpack_bits(bytes: &[u8], count: u16) -> Vec<u16> {
    (0..usize::from(count)).map_while(|bit| Some(u16::from(bytes.get(bit / 8)? >> (bit % 8) & 1))).collect()
}

fn unpack_words(bytes: &[u8]) -> Vec<u16> {
    bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes).collect()
}

/// The reply to a message of a [`Stream`], for any unit identifier.
pub fn serve(registers: &mut impl Registers, message: &[u8]) -> Vec<u8> {
    answer(registers, message).unwrap_or_else(|exception| {
        [&message[..4], &[0, 3, message[HEADER], message[HEADER + 1] | 0x80, exception]].concat()
    })
}

fn answer(registers: &mut impl Registers, message: &[u8]) -> Result<Vec<u8>, u8> {
    const MALFORMED: u8 = Exception::Value as u8;
    // rmodbus takes a message's counts on trust.
    match message[HEADER + 1..] {
        [1..=4, _, _, high, low] if (high, low) != (0, 0) => {}
        [5 | 6, _, _, _, _] => {}
        [function @ (15 | 16), _, _, high, low, length, ref data @ ..] => {
            let count = usize::from(u16::from_be_bytes([high, low]));
            let needed = if function == 15 { count.div_ceil(8) } else { 2 * count };
            if count == 0 || needed != data.len() || needed != usize::from(length) {
                return Err(MALFORMED);
            }
        }
        [1..=6 | 15 | 16, ..] => return Err(MALFORMED),
        _ => return Err(1),
    }
    // It also refuses the two longest writes that the standard allows, by a length that it does not use.
    let request = [&message[..4], &[0, 6], &message[HEADER..]].concat();
    let mut reply = Vec::new();
    let mut frame = ModbusFrame::new(message[HEADER], &request, ModbusProto::TcpUdp, &mut reply)
        .with_broadcast_units(&[]);
    frame.parse().ok().filter(|()| frame.processing_required).ok_or(MALFORMED)?;
    let (first, count) = (frame.reg, frame.count);
    let table = match frame.func {
        ModbusFunction::GetDiscretes => Table::DiscreteInputs,
        ModbusFunction::GetInputs => Table::InputRegisters,
        ModbusFunction::GetCoils | ModbusFunction::SetCoil | ModbusFunction::SetCoilsBulk => Table::Coils,
        _ => Table::HoldingRegisters,
    };
    if frame.readonly {
        let words = registers.read(table, first, count).map_err(|exception| exception as u8)?;
        match frame.get_external_read().or(Err(MALFORMED))? {
            Read::Bits(bits) => words
                .iter()
                .enumerate()
                .for_each(|(bit, word)| bits.buf[bit / 8] |= u8::from(*word != 0) << (bit % 8)),
            Read::Words(read) => {
                read.buf.copy_from_slice(&words.into_iter().flat_map(u16::to_be_bytes).collect::<Vec<u8>>())
            }
        }
    } else {
        let words = match frame.get_external_write().or(Err(MALFORMED))? {
            Write::Bits(bits) => unpack_bits(bits.data, count),
            Write::Words(words) => unpack_words(words.data),
        };
        registers.write(table, first, &words).map_err(|exception| exception as u8)?;
        frame.process_external_write(Ok(())).or(Err(MALFORMED))?;
    }
    Ok(reply)
}

/// A client's request, until its reply comes.
#[derive(Debug)]
pub struct Question {
    request: ModbusRequest,
    table: Table,
    is_read: bool,
}

impl Question {
    /// So many words or bits fit in every kind of request.
    pub const MOST: usize = 120;

    /// Asks for `count` words or bits, and gives the message.
    pub fn read(unit: u8, number: u16, table: Table, first: u16, count: u16) -> (Self, Vec<u8>) {
        let (mut request, mut message) = (ModbusRequest::new_tcp_udp(unit, number), Vec::new());
        let made = match table {
            Table::Coils => request.generate_get_coils(first, count, &mut message),
            Table::DiscreteInputs => request.generate_get_discretes(first, count, &mut message),
            Table::HoldingRegisters => request.generate_get_holdings(first, count, &mut message),
            Table::InputRegisters => request.generate_get_inputs(first, count, &mut message),
        };
        made.expect("a vector has room");
        (Self { request, table, is_read: true }, message)
    }

    /// Writes up to [`Question::MOST`] coils or holding registers, and gives the message.
    pub fn write(unit: u8, number: u16, table: Table, first: u16, words: &[u16]) -> (Self, Vec<u8>) {
        let (mut request, mut message) = (ModbusRequest::new_tcp_udp(unit, number), Vec::new());
        let made = match table.has_bits() {
            true => request.generate_set_coils_bulk(
                first,
                &Vec::from_iter(words.iter().map(|word| *word != 0)),
                &mut message,
            ),
            false => request.generate_set_holdings_bulk(first, words, &mut message),
        };
        made.expect("it is not too long");
        (Self { request, table, is_read: false }, message)
    }

    /// The words that were read, or why there are none. A message with another number gives nothing.
    pub fn reply(&self, message: &[u8]) -> Option<Result<Vec<u16>, Text>> {
        let (count, data) = (self.request.count, message.get(HEADER + 3..).unwrap_or_default());
        let words = if self.table.has_bits() { unpack_bits(data, count) } else { unpack_words(data) };
        message.starts_with(&self.request.tr_id.to_be_bytes()).then(|| match self.request.parse_ok(message) {
            Ok(()) if !self.is_read => Ok(Vec::new()),
            Ok(()) if words.len() == usize::from(count) => Ok(words),
            Ok(()) | Err(ErrorKind::FrameBroken) => Err(text!("modbus-broken-reply")),
            Err(ErrorKind::IllegalDataAddress) => Err(text!("modbus-no-address")),
            Err(_) => Err(text!("modbus-exception", code = message[HEADER + 2])),
        })
    }
}
