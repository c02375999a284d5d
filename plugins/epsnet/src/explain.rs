//! EPSNET frames in words, for the bus monitor and the text log.

use labtwin_core::FrameRecord;
use labtwin_core::decode::{Decoded, Decoder, Field, hex};
use labtwin_fdl::{DATA_OFFSET, Frame, fields};
use labtwin_text::{Text, text};

use crate::reply::{CONTROL_DATA, CONTROL_OK};
use crate::request::{ITEM_LENGTH, function};
use crate::{Address, Bit, Block, Clock, Refusal, Reply, Request, STATUS_RUN, Width};

/// `LINKTYPE_USER0`: EPSNET has no link type of its own.
const LINK_TYPE: u32 = 147;

pub(crate) struct Explainer;

impl Decoder for Explainer {
    fn decode(&self, record: &FrameRecord, previous: Option<&FrameRecord>) -> Decoded {
        let mut parts = Parts::default();
        let (service, summary) = match Frame::decode(&record.bytes) {
            Err(_) if record.bytes.get(2) == Some(&0x02) && record.start == record.end => {
                ("UDP", text!("explain-datagram"))
            }
            Err(error) => ("?", error.into()),
            Ok(Frame::Token { to, .. }) => ("TOKEN", text!("explain-token", to = to)),
            Ok(Frame::Addressed(header, data)) if header.is_request() => {
                match Request::decode(header.control, data) {
                    Ok(request) => (request.name(), parts.request(&request)),
                    Err(refusal) => ("?", refusal.into()),
                }
            }
            Ok(frame) => match previous.and_then(|previous| exchange(&previous.bytes, frame)) {
                Some((request, reply)) => (request.name(), parts.reply(&request, &reply)),
                None => ("?", explain_lone_reply(frame)),
            },
        };
        Decoded { service, summary, fields: fields(&record.bytes, explain_control, parts.0) }
    }

    fn link_type(&self) -> u32 {
        LINK_TYPE
    }
}

fn exchange(request: &[u8], reply: Frame<'_>) -> Option<(Request, Reply)> {
    let Ok(Frame::Addressed(header, data)) = Frame::decode(request) else { return None };
    let request = Request::decode(header.control, data).ok().filter(|_| header.is_request())?;
    let reply = Reply::decode(reply, &request, header.to)?;
    Some((request, reply))
}

fn explain_lone_reply(frame: Frame<'_>) -> Text {
    match frame {
        Frame::Addressed(header, data) if let Some(refusal) = Refusal::decode(header.control, data) => {
            text!("explain-refused", why = Text::from(refusal))
        }
        _ => text!("explain-lone-reply"),
    }
}

fn explain_control(control: u8) -> Text {
    let meaning = match (control & 0x40 != 0, control & 0x0F) {
        (true, function::CONNECT) => text!("control-connect"),
        (true, function::IDENT) => text!("control-ident"),
        (true, function::WRITE) => text!("control-write"),
        (true, function::READ | function::READ_URGENT) => text!("control-read"),
        (false, _) if control == CONTROL_OK => text!("control-ok"),
        (false, _) if control == CONTROL_DATA => text!("control-data"),
        (false, _) if Refusal::decode(control, &[]).is_some() => text!("control-refused"),
        _ => text!("control-unknown"),
    };
    text!("control-value", byte = hex(&[control]), meaning = meaning)
}

fn block_name(block: Block) -> String {
    let first = Address { area: block.area, index: block.index, width: Width::Byte };
    match first.advanced(usize::from(block.count).saturating_sub(1)) {
        Some(last) if last != first => format!("{first}–{last}"),
        _ => first.to_string(),
    }
}

/// Runs of neighbouring bits as `%Y3.0–%Y3.6`.
fn bit_ranges(bits: &[Bit]) -> String {
    let follows = |a: &Bit, b: &Bit| a.address().advanced(1) == Some(b.address());
    let name = |run: &[Bit]| match run {
        [first, .., last] => format!("{}–{}", first.address(), last.address()),
        _ => run[0].address().to_string(),
    };
    bits.chunk_by(follows).map(name).collect::<Vec<String>>().join(", ")
}

fn bits_that_are_on(bits: impl Iterator<Item = (Bit, bool)>) -> Text {
    let on: Vec<String> = bits.filter(|(_, on)| *on).map(|(bit, _)| bit.address().to_string()).collect();
    if on.is_empty() { text!("explain-all-off") } else { text!("explain-on", bits = on.join(" ")) }
}

/// The fields of a frame's data, laid one after another.
#[derive(Default)]
struct Parts(Vec<Field>);

impl Parts {
    fn add(&mut self, name: Text, value: impl ToString, length: usize) {
        let start = self.0.last().map_or(DATA_OFFSET, |field| field.bytes.end);
        self.0.push(Field::new(name, Text::Verbatim(value.to_string()), start..start + length));
    }

    fn read_block(&mut self, block: Block) -> String {
        self.add(text!("field-read"), block_name(block), ITEM_LENGTH);
        block_name(block)
    }

    fn block_content(&mut self, block: Block, bytes: &[u8]) -> String {
        self.add(Text::Verbatim(block_name(block)), hex(bytes), bytes.len());
        format!("{} = {}", block_name(block), hex(bytes))
    }

    fn write_block(&mut self, block: Block, bytes: &[u8]) -> String {
        self.add(text!("field-write"), block_name(block), ITEM_LENGTH);
        self.block_content(block, bytes)
    }

    fn word(&mut self, name: Text, word: u16) -> String {
        self.add(name, format!("{word:04X}"), 2);
        format!("{word:04X}")
    }

    fn request(&mut self, request: &Request) -> Text {
        if !matches!(request, Request::Connect | Request::Ident) {
            self.add(text!("field-service"), request.name(), 1);
        }
        let read = |what: String, clear: bool| match clear {
            true => text!("explain-read-and-clear", what = what),
            false => text!("explain-read", what = what),
        };
        match request {
            Request::Connect => text!("explain-connect"),
            Request::Ident => text!("explain-ident"),
            Request::GetStatus => text!("explain-get-status"),
            Request::GetErrors => text!("explain-get-errors"),
            Request::SetClock(Clock { year, month, day, hour, minute, second, weekday }) => {
                let time = format!(
                    "{}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}",
                    2000 + u16::from(*year)
                );
                self.add(text!("field-time"), &time, 6);
                self.add(text!("field-weekday"), weekday, 1);
                text!("explain-set-clock", time = time)
            }
            Request::SetControl(word) => {
                text!("explain-set-control", word = self.word(text!("field-control-word"), *word))
            }
            Request::MaskControl { and, or } => {
                let (and, or) =
                    (self.word(Text::verbatim("AND"), *and), self.word(Text::verbatim("OR"), *or));
                text!("explain-mask-control", and = and, or = or)
            }
            Request::ReadBytes { blocks, clear } => read(
                blocks.iter().map(|block| self.read_block(*block)).collect::<Vec<String>>().join(", "),
                *clear,
            ),
            Request::WriteBytes(writes) => {
                let writes: Vec<String> =
                    writes.iter().map(|(block, bytes)| self.write_block(*block, bytes)).collect();
                text!("explain-write", what = writes.join(", "))
            }
            Request::WriteAndRead { read: block, write, clear } => {
                let then = read(self.read_block(*block), *clear);
                text!("explain-write-and-read", what = self.write_block(write.0, &write.1), then = then)
            }
            Request::ReadBits { bits, clear } => {
                bits.iter().for_each(|bit| self.add(text!("field-read"), bit.address(), ITEM_LENGTH));
                read(bit_ranges(bits), *clear)
            }
            Request::WriteBits(writes) => {
                for (bit, on) in writes {
                    self.add(
                        text!("field-write"),
                        format!("{} = {}", bit.address(), u8::from(*on)),
                        ITEM_LENGTH,
                    );
                }
                let bits: Vec<Bit> = writes.iter().map(|(bit, _)| *bit).collect();
                text!(
                    "explain-write-bits",
                    what = bit_ranges(&bits),
                    on = bits_that_are_on(writes.iter().copied())
                )
            }
        }
    }

    fn reply(&mut self, request: &Request, reply: &Reply) -> Text {
        let mut data = match reply {
            Reply::Connected => return text!("explain-connected"),
            Reply::Done => return text!("explain-done"),
            Reply::Refused(refusal) => return text!("explain-refused", why = Text::from(*refusal)),
            Reply::Identity(identity) => {
                self.add(
                    text!("field-lengths"),
                    hex(&identity.0.each_ref().map(|field| field.len() as u8)),
                    4,
                );
                let names = [
                    text!("field-cpu"),
                    text!("field-protocol"),
                    text!("field-structure"),
                    text!("field-firmware"),
                ];
                names
                    .into_iter()
                    .zip(&identity.0)
                    .for_each(|(name, field)| self.add(name, field, field.len()));
                return text!("explain-identity", cpu = identity.0[0].trim(), firmware = &identity.0[3]);
            }
            Reply::Data(data) => &data[..],
        };
        let blocks = match request {
            Request::ReadBytes { blocks, .. } => &blocks[..],
            Request::WriteAndRead { read, .. } => std::slice::from_ref(read),
            Request::ReadBits { bits, .. } => {
                let values = bits.iter().copied().zip(data.iter().map(|byte| *byte != 0));
                values.clone().for_each(|(bit, on)| self.add(Text::verbatim(bit.address()), u8::from(on), 1));
                return bits_that_are_on(values);
            }
            Request::GetStatus => {
                let status = u16::from_le_bytes([data[0], data[1]]);
                let word = self.word(text!("field-status-word"), status);
                return match status & STATUS_RUN != 0 {
                    true => text!("explain-status-run", word = word),
                    false => text!("explain-status-halt", word = word),
                };
            }
            _ => {
                let codes: Vec<u32> =
                    data.as_chunks().0.iter().map(|code| u32::from_le_bytes(*code)).collect();
                codes.iter().for_each(|code| self.add(text!("field-error"), format!("{code:08X}"), 4));
                return text!("explain-errors", count = codes.iter().filter(|code| **code != 0).count());
            }
        };
        let content = |block: &Block| {
            self.block_content(*block, data.split_off(..usize::from(block.count)).unwrap_or(&[]))
        };
        Text::Verbatim(blocks.iter().map(content).collect::<Vec<String>>().join(", "))
    }
}
