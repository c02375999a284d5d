//! Answering requests.

use labtwin_core::Bytes;
use labtwin_fdl::{Frame, MAX_DATA};

use crate::{Block, Clock, Identity, Refusal, Reply, Request};

/// What the public services need from a PLC.
pub trait Plc {
    /// The bytes of a block, or `None` if any of them lies outside the memory.
    fn block(&mut self, block: Block) -> Option<&mut [u8]>;
    /// The answer to IDENT.
    fn identity(&self) -> Identity;
    /// The answer to GETSW.
    fn status_word(&self) -> u16;
    /// The control word that would keep everything as it is.
    fn control_word(&self) -> u16;
    /// Obeys a control word.
    fn set_control_word(&mut self, word: u16);
    /// The last eight error codes, newest last.
    fn errors(&self) -> [u32; 8];
    /// Sets the clock. Returns whether there is such a time.
    fn set_clock(&mut self, clock: Clock) -> bool;
}

/// The reply of the station at `address`. Damaged frames and those for others get none.
pub fn serve(plc: &mut impl Plc, address: u8, frame: &[u8]) -> Option<Bytes> {
    let Ok(Frame::Addressed(header, data)) = Frame::decode(frame) else { return None };
    if header.to != address || !header.is_request() {
        return None;
    }
    let reply = Request::decode(header.control, data).and_then(|request| answer(plc, &request));
    Some(reply.unwrap_or_else(Reply::Refused).encode(header))
}

fn answer(plc: &mut impl Plc, request: &Request) -> Result<Reply, Refusal> {
    if request.reply_length().is_some_and(|length| length > MAX_DATA) {
        return Err(Refusal::TOO_MUCH);
    }
    Ok(match request {
        Request::Connect => Reply::Connected,
        Request::Ident => Reply::Identity(plc.identity()),
        Request::GetStatus => Reply::Data(Bytes::from_slice(&plc.status_word().to_le_bytes())),
        Request::GetErrors => Reply::Data(plc.errors().into_iter().flat_map(u32::to_le_bytes).collect()),
        Request::SetClock(clock) => {
            plc.set_clock(*clock).then_some(Reply::Done).ok_or(Refusal::NO_SUCH_TIME)?
        }
        Request::SetControl(word) => {
            plc.set_control_word(*word);
            Reply::Done
        }
        Request::MaskControl { and, or } => {
            plc.set_control_word(plc.control_word() & and | or);
            Reply::Done
        }
        Request::ReadBytes { blocks, clear } => read_bytes(plc, blocks, *clear)?,
        Request::WriteBytes(writes) => {
            check(plc, writes.iter().map(|(block, _)| *block))?;
            for (block, bytes) in writes {
                memory(plc, *block)?.copy_from_slice(bytes);
            }
            Reply::Done
        }
        Request::WriteAndRead { read, write: (block, bytes), clear } => {
            check(plc, [*read])?;
            memory(plc, *block)?.copy_from_slice(bytes);
            read_bytes(plc, &[*read], *clear)?
        }
        Request::ReadBits { bits, clear } => {
            let mut data = Bytes::new();
            for bit in bits {
                data.push(if memory(plc, bit.byte())?[0] >> bit.bit & 1 == 1 { 0xFF } else { 0x00 });
            }
            for bit in bits.iter().filter(|_| *clear) {
                memory(plc, bit.byte())?[0] &= !(1 << bit.bit);
            }
            Reply::Data(data)
        }
        Request::WriteBits(writes) => {
            check(plc, writes.iter().map(|(bit, _)| bit.byte()))?;
            for (bit, on) in writes {
                let byte = &mut memory(plc, bit.byte())?[0];
                *byte = *byte & !(1 << bit.bit) | u8::from(*on) << bit.bit;
            }
            Reply::Done
        }
    })
}

fn memory(plc: &mut impl Plc, block: Block) -> Result<&mut [u8], Refusal> {
    if block.count == 0 {
        return Err(Refusal::MALFORMED);
    }
    plc.block(block).ok_or(Refusal::OUTSIDE_MEMORY)
}

/// A refused request changes nothing, so every block is tried before the first is written.
fn check(plc: &mut impl Plc, blocks: impl IntoIterator<Item = Block>) -> Result<(), Refusal> {
    blocks.into_iter().try_for_each(|block| memory(plc, block).map(drop))
}

fn read_bytes(plc: &mut impl Plc, blocks: &[Block], clear: bool) -> Result<Reply, Refusal> {
    let mut data = Bytes::new();
    for block in blocks {
        data.extend_from_slice(memory(plc, *block)?);
    }
    for block in blocks.iter().filter(|_| clear) {
        memory(plc, *block)?.fill(0);
    }
    Ok(Reply::Data(data))
}
