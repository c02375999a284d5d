//! The public services, to bytes and back.

use labtwin_core::Bytes;
use labtwin_fdl::{Frame, Header, MAX_DATA};

use crate::{Address, Area, Refusal, Width};

/// The most blocks or bits in one request.
pub const MAX_ITEMS: usize = (MAX_DATA - 1) / ITEM_LENGTH;
/// The most bytes in a WRITEN of one block.
pub const MAX_WRITTEN: usize = MAX_DATA - 1 - ITEM_LENGTH;
pub(crate) const ITEM_LENGTH: usize = 4;
const WRITE_ONE: u8 = 0x80;

/// The low half of a request's FC. The frame count bits above it are ignored: no client alternates them.
pub(crate) mod function {
    pub const WRITE: u8 = 0x3;
    pub const CONNECT: u8 = 0x9;
    pub const READ: u8 = 0xC;
    pub const READ_URGENT: u8 = 0xD;
    pub const IDENT: u8 = 0xE;
}

mod code {
    pub const SETTID: u8 = 0x08;
    pub const SETCW: u8 = 0x09;
    pub const GETSW: u8 = 0x0A;
    pub const READN: u8 = 0x0B;
    pub const WRITEN: u8 = 0x0C;
    pub const WANDRN: u8 = 0x0D;
    pub const GETERR: u8 = 0x0E;
    pub const READB: u8 = 0x0F;
    pub const WRITEB: u8 = 0x10;
    pub const MASKCW: u8 = 0x11;
    pub const READBD: u8 = 0x90;
    pub const READND: u8 = 0x91;
    pub const WANDRND: u8 = 0x93;
}

/// Some bytes of memory.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Block {
    /// The area.
    pub area: Area,
    /// The first byte.
    pub index: u16,
    /// How many.
    pub count: u8,
}

/// One bit of memory.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Bit {
    /// The area.
    pub area: Area,
    /// The byte.
    pub index: u16,
    /// 0 to 7.
    pub bit: u8,
}

impl Bit {
    /// The byte that holds it.
    pub fn byte(self) -> Block {
        Block { area: self.area, index: self.index, count: 1 }
    }

    /// As people write it.
    pub fn address(self) -> Address {
        Address { area: self.area, index: self.index, width: Width::Bit(self.bit) }
    }
}

/// The seven bytes of SETTID, in binary.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "they are a calendar's")]
pub struct Clock {
    /// Counted from 2000.
    pub year: u8,
    pub month: u8,
    pub day: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    /// 1 is Monday.
    pub weekday: u8,
}

/// What a master asks. With `clear`, what was read is then zeroed.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "a variant's comment covers its fields")]
pub enum Request {
    /// CONNECT.
    Connect,
    /// IDENT.
    Ident,
    /// SETTID.
    SetClock(Clock),
    /// SETCW.
    SetControl(u16),
    /// MASKCW.
    MaskControl { and: u16, or: u16 },
    /// GETSW.
    GetStatus,
    /// GETERR.
    GetErrors,
    /// READN and READND.
    ReadBytes { blocks: Vec<Block>, clear: bool },
    /// WRITEN. A block's count is the length of its bytes.
    WriteBytes(Vec<(Block, Bytes)>),
    /// WANDRN and WANDRND. The write is done first.
    WriteAndRead { read: Block, write: (Block, Bytes), clear: bool },
    /// READB and READBD.
    ReadBits { bits: Vec<Bit>, clear: bool },
    /// WRITEB.
    WriteBits(Vec<(Bit, bool)>),
}

impl Request {
    /// The service's name in Teco's manuals.
    pub fn name(&self) -> &'static str {
        self.service().0
    }

    /// The name, the function, and the code that is the first data byte.
    fn service(&self) -> (&'static str, u8, Option<u8>) {
        use function::{CONNECT, IDENT, READ, WRITE};
        match self {
            Self::Connect => ("CONNECT", CONNECT, None),
            Self::Ident => ("IDENT", IDENT, None),
            Self::SetClock(_) => ("SETTID", WRITE, Some(code::SETTID)),
            Self::SetControl(_) => ("SETCW", WRITE, Some(code::SETCW)),
            Self::MaskControl { .. } => ("MASKCW", WRITE, Some(code::MASKCW)),
            Self::GetStatus => ("GETSW", READ, Some(code::GETSW)),
            Self::GetErrors => ("GETERR", READ, Some(code::GETERR)),
            Self::ReadBytes { clear: false, .. } => ("READN", READ, Some(code::READN)),
            Self::ReadBytes { clear: true, .. } => ("READND", READ, Some(code::READND)),
            Self::WriteBytes(_) => ("WRITEN", WRITE, Some(code::WRITEN)),
            Self::WriteAndRead { clear: false, .. } => ("WANDRN", READ, Some(code::WANDRN)),
            Self::WriteAndRead { clear: true, .. } => ("WANDRND", READ, Some(code::WANDRND)),
            Self::ReadBits { clear: false, .. } => ("READB", READ, Some(code::READB)),
            Self::ReadBits { clear: true, .. } => ("READBD", READ, Some(code::READBD)),
            Self::WriteBits(_) => ("WRITEB", WRITE, Some(code::WRITEB)),
        }
    }

    /// Its frame.
    ///
    /// # Panics
    /// If it does not fit one: see [`MAX_ITEMS`] and [`MAX_WRITTEN`].
    pub fn encode(&self, to: u8, from: u8) -> Bytes {
        let item = |area: Area, index: u16, last: u8| [area.code(), index as u8, (index >> 8) as u8, last];
        let block = |block: &Block| item(block.area, block.index, block.count);
        let (_, function, code) = self.service();
        let mut data = Vec::with_capacity(64);
        data.extend(code);
        match self {
            Self::Connect | Self::Ident | Self::GetStatus | Self::GetErrors => {}
            Self::SetClock(Clock { year, month, day, hour, minute, second, weekday }) => {
                data.extend([year, month, day, hour, minute, second, weekday]);
            }
            Self::SetControl(word) => data.extend(word.to_le_bytes()),
            Self::MaskControl { and, or } => {
                data.extend([and, or].into_iter().flat_map(|mask| mask.to_le_bytes()))
            }
            Self::ReadBytes { blocks, .. } => data.extend(blocks.iter().flat_map(block)),
            Self::WriteBytes(writes) => {
                data.extend(
                    writes.iter().flat_map(|(place, bytes)| block(place).into_iter().chain(bytes.clone())),
                );
            }
            Self::WriteAndRead { read, write: (place, bytes), .. } => {
                data.extend([&block(read), &block(place), &bytes[..]].concat())
            }
            Self::ReadBits { bits, .. } => {
                data.extend(bits.iter().flat_map(|bit| item(bit.area, bit.index, bit.bit)))
            }
            Self::WriteBits(writes) => {
                data.extend(writes.iter().flat_map(|(bit, on)| {
                    item(bit.area, bit.index, bit.bit | if *on { WRITE_ONE } else { 0 })
                }))
            }
        }
        Frame::Addressed(Header { to, from, control: 0x60 | function }, &data).encode()
    }

    /// Reads a request's FC and data, or gives the negative reply that they deserve.
    pub fn decode(control: u8, data: &[u8]) -> Result<Self, Refusal> {
        let function = match control & 0x0F {
            function::READ_URGENT => function::READ,
            function => function,
        };
        let Some((&code, rest)) = data.split_first() else {
            return match function {
                function::CONNECT => Ok(Self::Connect),
                function::IDENT => Ok(Self::Ident),
                _ => Err(Refusal::UnknownService),
            };
        };
        let clear = code >= code::READBD;
        let word = |low: u8, high: u8| u16::from_le_bytes([low, high]);
        let request = match (code, rest) {
            (code::SETTID, &[year, month, day, hour, minute, second, weekday]) => {
                Self::SetClock(Clock { year, month, day, hour, minute, second, weekday })
            }
            (code::SETCW, &[low, high]) => Self::SetControl(word(low, high)),
            (code::MASKCW, &[a, b, c, d]) => Self::MaskControl { and: word(a, b), or: word(c, d) },
            (code::GETSW, []) => Self::GetStatus,
            (code::GETERR, []) => Self::GetErrors,
            (code::SETTID | code::SETCW | code::MASKCW | code::GETSW | code::GETERR, _) => {
                return Err(Refusal::MALFORMED);
            }
            (code::READN | code::READND, _) => Self::ReadBytes { blocks: items(rest, Ok)?, clear },
            (code::WRITEN, _) => Self::WriteBytes(write_blocks(rest)?),
            (code::WANDRN | code::WANDRND, _) => {
                let (read, rest) = rest.split_first_chunk().ok_or(Refusal::MALFORMED)?;
                let [write] = write_blocks(rest)?.try_into().map_err(|_| Refusal::MALFORMED)?;
                Self::WriteAndRead { read: item(read), write, clear }
            }
            (code::READB | code::READBD, _) => {
                Self::ReadBits { bits: items(rest, |item| Ok(bit(item)?.0))?, clear }
            }
            (code::WRITEB, _) => Self::WriteBits(items(rest, bit)?),
            _ => return Err(Refusal::UnknownService),
        };
        if request.service().1 == function { Ok(request) } else { Err(Refusal::UnknownService) }
    }

    /// How many data bytes a good reply has, for the services that read.
    pub fn reply_length(&self) -> Option<usize> {
        match self {
            Self::GetStatus => Some(2),
            Self::GetErrors => Some(32),
            Self::ReadBytes { blocks, .. } => Some(blocks.iter().map(|block| usize::from(block.count)).sum()),
            Self::WriteAndRead { read, .. } => Some(usize::from(read.count)),
            Self::ReadBits { bits, .. } => Some(bits.len()),
            _ => None,
        }
    }
}

fn item(&[area, low, high, count]: &[u8; ITEM_LENGTH]) -> Block {
    Block { area: Area::from_code(area), index: u16::from_le_bytes([low, high]), count }
}

fn items<T>(bytes: &[u8], read: impl Fn(Block) -> Result<T, Refusal>) -> Result<Vec<T>, Refusal> {
    let (items @ [_, ..], []) = bytes.as_chunks() else {
        return Err(Refusal::MALFORMED);
    };
    let mut read_items = Vec::with_capacity(items.len());
    for bytes in items {
        read_items.push(read(item(bytes))?);
    }
    Ok(read_items)
}

/// A bit item has the bit's number and value where a block has its count.
fn bit(Block { area, index, count }: Block) -> Result<(Bit, bool), Refusal> {
    match count & !WRITE_ONE {
        bit @ 0..=7 => Ok((Bit { area, index, bit }, count & WRITE_ONE != 0)),
        _ => Err(Refusal::MALFORMED),
    }
}

fn write_blocks(mut bytes: &[u8]) -> Result<Vec<(Block, Bytes)>, Refusal> {
    let mut writes = Vec::new();
    while writes.is_empty() || !bytes.is_empty() {
        let (head, rest) = bytes.split_first_chunk().ok_or(Refusal::MALFORMED)?;
        let block = item(head);
        let (written, rest) = rest.split_at_checked(usize::from(block.count)).ok_or(Refusal::MALFORMED)?;
        writes.push((block, Bytes::from_slice(written)));
        bytes = rest;
    }
    Ok(writes)
}
