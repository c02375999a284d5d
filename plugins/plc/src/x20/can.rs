//! CAN_Lib: `CANopen`, `CANwrite` and `CANread` on the port IF3.

use std::collections::{BTreeMap, BTreeSet};

use labtwin_canopen::{BitRate, Controller, ErrorState, Frame, SendError, Setup};
use labtwin_core::{Bytes, Port};
use labtwin_st::NativeCall;

use super::status::Status;

pub const PORT: Port = Port(0);
const MOST_HANDLES: usize = 32;
const MOST_OBJECTS: usize = 2047;
/// As many as there are identifiers of 11 bits.
const MOST_MAILBOXES: usize = 2048;
const BUS_OFF_BIT: u16 = 1 << 15;

#[derive(Debug, Clone, Hash)]
pub struct CanLib {
    pub controller: Controller,
    is_extended: bool,
    /// `us_ident` counts them from 1.
    handles: Vec<Handle>,
    /// The latest unread frame of each identifier, and whether it has overwritten another.
    mailboxes: BTreeMap<u32, (Frame, bool)>,
    /// For the port, once the scan is over.
    pub outbox: Vec<Bytes>,
}

#[derive(Debug, Clone, Hash)]
struct Handle {
    error_address: u32,
    most_objects: usize,
    identifiers: BTreeSet<u32>,
}

impl Default for CanLib {
    fn default() -> Self {
        let controller = Controller::new(PORT);
        Self {
            controller,
            is_extended: false,
            handles: Vec::new(),
            mailboxes: BTreeMap::new(),
            outbox: Vec::new(),
        }
    }
}

impl CanLib {
    pub fn receive(&mut self, bytes: &[u8]) {
        let frame = self.controller.receive(bytes);
        if let Some(frame) =
            frame.filter(|frame| !frame.is_remote() && frame.is_extended() == self.is_extended)
        {
            let is_overwritten = self.mailboxes.contains_key(&frame.id());
            if is_overwritten || self.mailboxes.len() < MOST_MAILBOXES {
                self.mailboxes.insert(frame.id(), (frame, is_overwritten));
            }
        }
    }

    /// Brings the word at each `error_adr` up to date.
    pub fn show_errors(&self, memory: &mut [u8]) {
        let word = if self.controller.state() == ErrorState::BusOff { BUS_OFF_BIT } else { 0 };
        for handle in &self.handles {
            if let Some(place) =
                memory.get_mut(handle.error_address as usize..).and_then(<[u8]>::first_chunk_mut)
            {
                *place = word.to_le_bytes();
            }
        }
    }

    /// Follows the words at `error_adr` to where a changed program has them, if it has them.
    pub fn relocate(&mut self, new_address: impl Fn(usize) -> Option<usize>) {
        for handle in &mut self.handles {
            handle.error_address =
                new_address(handle.error_address as usize).map_or(u32::MAX, |address| address as u32);
        }
    }

    pub fn open(&mut self, call: &mut NativeCall<'_>) -> Result<(), Status> {
        let device = call.string(call.get("device") as u32).ok_or(Status::NoController)?.to_uppercase();
        let (bit_rate, is_extended) = read_device(&device, call.get("baud_rate") as u32)?;
        let (error_address, most_objects) = (call.get("error_adr") as u32, call.get("cob_anz") as usize);
        if !(1..=MOST_OBJECTS).contains(&most_objects) {
            return Err(Status::WrongObjectCount);
        }
        call.bytes(error_address, 2).ok_or(Status::NullAddress)?;
        let setup = Setup { is_open: true, bit_rate: Some(bit_rate), node_id: None };
        // A block that is called again keeps its handle.
        let known =
            (call.get("us_ident") as usize).checked_sub(1).filter(|place| *place < self.handles.len());
        if self.controller.setup() != setup || self.is_extended != is_extended {
            if self.handles.len() > usize::from(known.is_some()) {
                return Err(Status::WrongBitRate);
            }
            self.is_extended = is_extended;
            self.outbox.push(self.controller.prepare(setup));
        }
        let place = known.unwrap_or(self.handles.len());
        match self.handles.get_mut(place) {
            Some(handle) => (handle.error_address, handle.most_objects) = (error_address, most_objects),
            None if place == MOST_HANDLES => return Err(Status::NoEntry),
            None => self.handles.push(Handle { error_address, most_objects, identifiers: BTreeSet::new() }),
        }
        call.set("us_ident", place as u32 + 1);
        Ok(())
    }

    /// The call's identifier, which takes one of its handle's communication objects.
    fn identifier(&mut self, call: &NativeCall<'_>) -> Result<u32, Status> {
        let place = (call.get("us_ident") as usize).wrapping_sub(1);
        let handle = self.handles.get_mut(place).ok_or(Status::WrongHandle)?;
        let id = call.get("can_id") as u32;
        Frame::new(id, self.is_extended, &[]).ok_or(Status::WrongIdentifier)?;
        if !handle.identifiers.contains(&id) {
            if handle.identifiers.len() >= handle.most_objects {
                return Err(Status::NoEntry);
            }
            handle.identifiers.insert(id);
        }
        Ok(id)
    }

    pub fn write(&mut self, call: &mut NativeCall<'_>) -> Result<(), Status> {
        let id = self.identifier(call)?;
        let data: &[u8] = match call.get("data_lng") as usize {
            0 => &[],
            length @ 1..=8 => call.bytes(call.get("data_adr") as u32, length).ok_or(Status::NullAddress)?,
            _ => return Err(Status::WrongLength),
        };
        let frame = Frame::new(id, self.is_extended, data).ok_or(Status::WrongLength)?;
        self.controller.reserve().map_err(|error| match error {
            SendError::QueueFull => Status::QueueFull,
            SendError::BusOff | SendError::Closed => Status::BusOff,
        })?;
        self.outbox.push(frame.encode());
        Ok(())
    }

    pub fn read(&mut self, call: &mut NativeCall<'_>) -> Result<(), Status> {
        let (id, address) = (self.identifier(call)?, call.get("data_adr") as u32);
        call.bytes(address, 1).ok_or(Status::NullAddress)?;
        let (frame, has_overwritten) = self.mailboxes.remove(&id).ok_or(Status::NoData)?;
        call.bytes(address, frame.data().len()).ok_or(Status::NullAddress)?.copy_from_slice(frame.data());
        call.set("data_lng", frame.length());
        if has_overwritten { Err(Status::MessageLost) } else { Ok(()) }
    }
}

/// The bit rate, and whether identifiers have 29 bits, from `IF3` or `IF3 /BD=250000 /EX=1`.
fn read_device(device: &str, tens_of_kbit: u32) -> Result<(u32, bool), Status> {
    let mut parts = device.split('/').map(str::trim);
    if parts.next() != Some("IF3") {
        return Err(Status::NoController);
    }
    let mut bit_rate = match tens_of_kbit {
        12 => Some(125_000),
        1 | 2 | 5 | 10 | 25 | 50 | 80 | 100 => Some(tens_of_kbit * 10_000),
        _ => None,
    };
    let mut is_extended = false;
    for option in parts {
        match option.split_once('=') {
            Some(("BD", rate)) => {
                bit_rate = rate.parse().ok().filter(|rate| BitRate::new(*rate).get() == *rate)
            }
            Some(("EX", flag @ ("0" | "1"))) => is_extended = flag == "1",
            _ => return Err(Status::NoController),
        }
    }
    Ok((bit_rate.ok_or(Status::WrongBitRate)?, is_extended))
}
