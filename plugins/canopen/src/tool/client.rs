//! The client's side of one SDO transfer.

use crate::Abort;
use crate::dictionary::{Address, LONGEST_VALUE};
use crate::stack::sdo_command::{
    self as command, ABORT, DOWNLOAD, DOWNLOAD_REPLY, DOWNLOAD_SEGMENT_REPLY, EXPEDITED, KIND, LAST, SIZED,
    TOGGLE, UPLOAD, UPLOAD_REPLY, UPLOAD_SEGMENT, UPLOAD_SEGMENT_REPLY,
};

#[derive(Debug, Clone, Hash)]
pub struct Client {
    address: Address,
    /// The kind of reply that must come next.
    awaited: u8,
    toggle: u8,
    /// What has come so far, or what is still to be sent.
    data: Vec<u8>,
    has_more_to_send: bool,
}

/// What a reply leads to.
pub enum Step {
    /// It belongs to another client's transfer.
    Nothing,
    Send([u8; 8]),
    Done(Vec<u8>),
    Refused(Abort),
    /// The client must abort.
    GiveUp(Abort),
}

impl Client {
    /// A client, and its first request.
    pub fn read(address: Address) -> (Self, [u8; 8]) {
        let client =
            Self { address, awaited: UPLOAD_REPLY, toggle: 0, data: Vec::new(), has_more_to_send: false };
        (client, address.in_sdo(UPLOAD, &[]))
    }

    /// A client, and its first request.
    pub fn write(address: Address, data: &[u8]) -> (Self, [u8; 8]) {
        let is_expedited = matches!(data.len(), 1..=4);
        let request = match is_expedited {
            true => address.in_sdo(command::expedited(DOWNLOAD, data.len()), data),
            false => address.in_sdo(DOWNLOAD | SIZED, &(data.len() as u32).to_le_bytes()),
        };
        (
            Self {
                address,
                awaited: DOWNLOAD_REPLY,
                toggle: 0,
                data: data.to_vec(),
                has_more_to_send: !is_expedited,
            },
            request,
        )
    }

    pub fn abort(&self, abort: Abort) -> [u8; 8] {
        self.address.in_sdo(ABORT, &abort.0.to_le_bytes())
    }

    pub fn take(&mut self, reply: &[u8; 8]) -> Step {
        let (kind, is_own) = (reply[0] & KIND, Address::of_sdo(reply) == self.address);
        match kind {
            ABORT if is_own => Step::Refused(Abort(command::number(reply))),
            _ if kind != self.awaited => Step::Nothing,
            UPLOAD_REPLY | DOWNLOAD_REPLY if !is_own => Step::Nothing,
            UPLOAD_REPLY if reply[0] & EXPEDITED != 0 => {
                Step::Done(reply[4..][..command::expedited_length(reply[0]).unwrap_or(4)].to_vec())
            }
            UPLOAD_REPLY => self.ask_for_segment(),
            DOWNLOAD_REPLY => self.send_segment(),
            _ if reply[0] & TOGGLE != self.toggle => Step::GiveUp(Abort::TOGGLE),
            DOWNLOAD_SEGMENT_REPLY => {
                self.toggle ^= TOGGLE;
                self.send_segment()
            }
            _ => {
                self.toggle ^= TOGGLE;
                self.data.extend_from_slice(command::segment_data(reply));
                match reply[0] & LAST {
                    0 if self.data.len() > LONGEST_VALUE => Step::GiveUp(Abort::OUT_OF_MEMORY),
                    0 => self.ask_for_segment(),
                    _ => Step::Done(std::mem::take(&mut self.data)),
                }
            }
        }
    }

    fn ask_for_segment(&mut self) -> Step {
        self.awaited = UPLOAD_SEGMENT_REPLY;
        Step::Send([UPLOAD_SEGMENT | self.toggle, 0, 0, 0, 0, 0, 0, 0])
    }

    fn send_segment(&mut self) -> Step {
        if !self.has_more_to_send {
            return Step::Done(Vec::new());
        }
        let segment = command::segment(self.toggle, &mut self.data);
        (self.awaited, self.has_more_to_send) = (DOWNLOAD_SEGMENT_REPLY, !self.data.is_empty());
        Step::Send(segment)
    }
}
