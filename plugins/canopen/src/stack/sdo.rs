//! The SDO server: expedited and segmented transfer.

use labtwin_core::{Context, SimDuration, SimTime};
use labtwin_text::{Text, text};

use super::{NmtState, Stack};
use crate::dictionary::{Address, LONGEST_VALUE};
use crate::{Abort, Frame, ids};
use command::{
    ABORT, DOWNLOAD, DOWNLOAD_REPLY, DOWNLOAD_SEGMENT, DOWNLOAD_SEGMENT_REPLY, EXPEDITED, KIND, LAST, SIZED,
    TOGGLE, UPLOAD, UPLOAD_REPLY, UPLOAD_SEGMENT,
};

/// How long either side waits for the other.
pub const SDO_TIMEOUT: SimDuration = SimDuration::from_secs(1);

/// The first byte of an SDO frame.
pub mod command {
    pub const KIND: u8 = 0xE0;
    pub const DOWNLOAD_SEGMENT: u8 = 0x00;
    pub const DOWNLOAD: u8 = 0x20;
    pub const UPLOAD: u8 = 0x40;
    pub const UPLOAD_SEGMENT: u8 = 0x60;
    pub const ABORT: u8 = 0x80;
    pub const UPLOAD_SEGMENT_REPLY: u8 = 0x00;
    pub const DOWNLOAD_SEGMENT_REPLY: u8 = 0x20;
    pub const UPLOAD_REPLY: u8 = 0x40;
    pub const DOWNLOAD_REPLY: u8 = 0x60;

    pub const TOGGLE: u8 = 0x10;
    pub const EXPEDITED: u8 = 0x02;
    pub const SIZED: u8 = 0x01;
    pub const LAST: u8 = 0x01;

    /// The command of an expedited transfer of 1 to 4 bytes.
    pub fn expedited(kind: u8, length: usize) -> u8 {
        kind | (4 - length as u8) << 2 | EXPEDITED | SIZED
    }

    /// How many bytes an expedited command announces, if it does.
    pub fn expedited_length(command: u8) -> Option<usize> {
        (command & SIZED != 0).then_some(4 - usize::from(command >> 2 & 3))
    }

    /// The segment that takes up to seven bytes off the front of `rest`.
    pub fn segment(toggle: u8, rest: &mut Vec<u8>) -> [u8; 8] {
        let length = rest.len().min(7);
        let mut bytes = [0; 8];
        bytes[1..=length].copy_from_slice(&rest[..length]);
        rest.drain(..length);
        bytes[0] = toggle | (7 - length as u8) << 1 | u8::from(rest.is_empty());
        bytes
    }

    pub fn segment_data(bytes: &[u8; 8]) -> &[u8] {
        &bytes[1..8 - usize::from(bytes[0] >> 1 & 7)]
    }

    /// The size or the abort code in the last four bytes.
    pub fn number(bytes: &[u8; 8]) -> u32 {
        u32::from_le_bytes([bytes[4], bytes[5], bytes[6], bytes[7]])
    }
}

/// A segmented transfer in progress.
#[derive(Debug, Clone, Hash)]
pub struct Transfer {
    address: Address,
    /// The kind of request that must come next.
    kind: u8,
    toggle: u8,
    announced: Option<usize>,
    /// What is still to be sent, or what has come so far.
    data: Vec<u8>,
    pub deadline: SimTime,
}

impl Stack {
    pub(super) fn serve_sdo(&mut self, cx: &mut Context<'_>, frame: &Frame) -> Result<(), Text> {
        if self.state == NmtState::Stopped {
            return Err(text!("canopen-ignored-sdo-stopped"));
        }
        let (bytes, length) = (frame.padded(), frame.data().len());
        let needed = if self.is_legacy { meaningful_length(&bytes) } else { 8 };
        if length < needed {
            return Err(text!("canopen-ignored-sdo-length", length = length, needed = needed));
        }
        let transfer = self.transfer.take();
        let mut address = Address::of_sdo(&bytes);
        let reply = match (bytes[0] & KIND, transfer) {
            (ABORT, _) => return Ok(()),
            (UPLOAD, _) => self.begin_upload(cx.now, address),
            (DOWNLOAD, _) => self.begin_download(cx, address, &bytes, length),
            (DOWNLOAD_SEGMENT | UPLOAD_SEGMENT, Some(transfer)) => {
                address = transfer.address;
                self.continue_transfer(cx, transfer, &bytes)
            }
            _ => Err(Abort::UNKNOWN_COMMAND),
        };
        let reply = reply.unwrap_or_else(|abort| address.in_sdo(ABORT, &abort.0.to_le_bytes()));
        self.send(cx, self.own(ids::SDO_REPLY), &reply);
        Ok(())
    }

    fn begin_upload(&mut self, now: SimTime, address: Address) -> Result<[u8; 8], Abort> {
        let data = self.read(address)?;
        if let 1..=4 = data.len() {
            return Ok(address.in_sdo(command::expedited(UPLOAD_REPLY, data.len()), &data));
        }
        let (size, deadline) = (data.len() as u32, now + SDO_TIMEOUT);
        let data = data.into_vec();
        self.transfer =
            Some(Transfer { address, kind: UPLOAD_SEGMENT, toggle: 0, announced: None, data, deadline });
        Ok(address.in_sdo(UPLOAD_REPLY | SIZED, &size.to_le_bytes()))
    }

    fn begin_download(
        &mut self,
        cx: &mut Context<'_>,
        address: Address,
        bytes: &[u8; 8],
        frame_length: usize,
    ) -> Result<[u8; 8], Abort> {
        if bytes[0] & EXPEDITED != 0 {
            let own_size = self.dictionary.entry(self.dictionary.find(address)?).data_type.size();
            let length =
                command::expedited_length(bytes[0]).unwrap_or(own_size.unwrap_or(4).min(frame_length - 4));
            let slot = self.writable(address, Some(length))?;
            self.write(cx, slot, &bytes[4..4 + length])?;
        } else {
            let announced = (bytes[0] & SIZED != 0).then_some(command::number(bytes) as usize);
            self.writable(address, announced)?;
            let (data, deadline) = (Vec::new(), cx.now + SDO_TIMEOUT);
            self.transfer =
                Some(Transfer { address, kind: DOWNLOAD_SEGMENT, toggle: 0, announced, data, deadline });
        }
        Ok(address.in_sdo(DOWNLOAD_REPLY, &[]))
    }

    fn continue_transfer(
        &mut self,
        cx: &mut Context<'_>,
        mut transfer: Transfer,
        bytes: &[u8; 8],
    ) -> Result<[u8; 8], Abort> {
        if bytes[0] & KIND != transfer.kind {
            return Err(Abort::UNKNOWN_COMMAND);
        }
        if bytes[0] & TOGGLE != transfer.toggle {
            return Err(Abort::TOGGLE);
        }
        let (reply, is_last) = if transfer.kind == UPLOAD_SEGMENT {
            (command::segment(transfer.toggle, &mut transfer.data), transfer.data.is_empty())
        } else {
            transfer.data.extend_from_slice(command::segment_data(bytes));
            let (length, is_last) = (transfer.data.len(), bytes[0] & LAST != 0);
            if transfer
                .announced
                .is_some_and(|announced| length > announced || (is_last && length < announced))
            {
                return Err(Abort::LENGTH_MISMATCH);
            }
            if is_last || length > LONGEST_VALUE {
                let slot = self.writable(transfer.address, Some(length))?;
                self.write(cx, slot, &transfer.data)?;
            }
            ([DOWNLOAD_SEGMENT_REPLY | transfer.toggle, 0, 0, 0, 0, 0, 0, 0], is_last)
        };
        if !is_last {
            self.transfer = Some(Transfer {
                toggle: transfer.toggle ^ TOGGLE,
                deadline: cx.now + SDO_TIMEOUT,
                ..transfer
            });
        }
        Ok(reply)
    }

    pub(super) fn time_out_transfer(&mut self, cx: &mut Context<'_>) {
        if let Some(transfer) = self.transfer.take_if(|transfer| transfer.deadline <= cx.now) {
            let abort = transfer.address.in_sdo(ABORT, &Abort::TIMED_OUT.0.to_le_bytes());
            self.send(cx, self.own(ids::SDO_REPLY), &abort);
        }
    }
}

/// The length of a request without its padding.
fn meaningful_length(bytes: &[u8; 8]) -> usize {
    match bytes[0] & KIND {
        DOWNLOAD if bytes[0] & EXPEDITED != 0 => 4 + command::expedited_length(bytes[0]).unwrap_or(1),
        DOWNLOAD if bytes[0] & SIZED != 0 => 8,
        DOWNLOAD_SEGMENT => 1 + command::segment_data(bytes).len(),
        UPLOAD_SEGMENT => 1,
        _ => 4,
    }
}
