//! Learning a PLC's memory from the traffic of others.

use labtwin_fdl::Frame;

use crate::{Area, Bit, Block, Reply, Request};

/// Some bits of one byte of a PLC's memory, as a frame showed them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Seen {
    /// The area.
    pub area: Area,
    /// The byte.
    pub index: u16,
    /// Which of its bits were seen.
    pub mask: u8,
    /// Their values.
    pub bits: u8,
}

impl Seen {
    /// Brings a copy of the byte up to date.
    pub fn update(self, byte: &mut u8) {
        *byte = *byte & !self.mask | self.bits & self.mask;
    }

    fn of_bit(bit: Bit, on: bool) -> Self {
        Self { area: bit.area, index: bit.index, mask: 1 << bit.bit, bits: if on { 0xFF } else { 0 } }
    }

    fn of_block(block: Block) -> impl Iterator<Item = impl Fn(&u8) -> Self> {
        (0..u16::from(block.count)).map(move |offset| {
            move |bits: &u8| Self {
                area: block.area,
                index: block.index.wrapping_add(offset),
                mask: 0xFF,
                bits: *bits,
            }
        })
    }
}

/// Pairs requests with their replies.
#[derive(Debug, Clone, Default, Hash)]
pub struct Observer {
    asked: Option<Request>,
}

impl Observer {
    /// What an exchange with `slave` has shown, once this frame completes it.
    pub fn overhear(&mut self, slave: u8, frame: &[u8]) -> Option<Vec<Seen>> {
        let frame = Frame::decode(frame).ok()?;
        if let Frame::Addressed(header, data) = frame
            && header.is_request()
        {
            self.asked = Request::decode(header.control, data).ok().filter(|_| header.to == slave);
            return None;
        }
        let request = self.asked.take()?;
        let bytes = |blocks: &[Block], bytes: &[u8]| -> Vec<Seen> {
            blocks
                .iter()
                .flat_map(|block| Seen::of_block(*block))
                .zip(bytes)
                .map(|(seen, byte)| seen(byte))
                .collect()
        };
        Some(match (&request, Reply::decode(frame, &request, slave)?) {
            (Request::ReadBytes { blocks, .. }, Reply::Data(data)) => bytes(blocks, &data),
            (Request::WriteBytes(writes), Reply::Done) => {
                writes.iter().flat_map(|(block, written)| bytes(&[*block], written)).collect()
            }
            (Request::WriteAndRead { read, write: (block, written), .. }, Reply::Data(data)) => {
                [bytes(&[*block], written), bytes(&[*read], &data)].concat()
            }
            (Request::ReadBits { bits, .. }, Reply::Data(data)) => {
                bits.iter().zip(data).map(|(bit, byte)| Seen::of_bit(*bit, byte != 0)).collect()
            }
            (Request::WriteBits(writes), Reply::Done) => {
                writes.iter().map(|(bit, on)| Seen::of_bit(*bit, *on)).collect()
            }
            _ => Vec::new(),
        })
    }
}
