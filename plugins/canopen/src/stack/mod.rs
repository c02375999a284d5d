//! The services of CiA 301 and 305 around one dictionary. This file has start-up and NMT.

mod emcy;
mod error_control;
mod following;
mod lss;
mod nmt;
mod objects;
mod pdo;
mod sdo;

use std::collections::BTreeMap;
use std::sync::Arc;

use labtwin_core::{Context, Port, SimDuration, SimTime};
use labtwin_text::{Text, text};
use smallvec::SmallVec;

use crate::dictionary::{Description, Dictionary, Slot};
use crate::{Controller, ErrorState, Frame, Setup, ids};
pub use emcy::emergency_meaning;
use error_control::ErrorControl;
use lss::Lss;
pub use lss::{LSS_BIT_RATES, Link};
pub use nmt::{NmtCommand, NmtState};
use pdo::Pdo;
pub(crate) use pdo::TO_MAPPING;
use sdo::Transfer;
pub use sdo::{SDO_TIMEOUT, command as sdo_command};

const PORT: Port = Port(0);
const COMMUNICATION: std::ops::RangeInclusive<u16> = 0x1000..=0x1FFF;

/// What the services have done that a device profile must act on.
#[derive(Debug, Clone, Default, Hash)]
pub struct Events {
    pub has_started: bool,
    pub has_lost_master: bool,
    pub written: SmallVec<[Slot; 8]>,
}

#[derive(Debug, Clone, Hash)]
pub struct Stack {
    pub dictionary: Dictionary,
    pub controller: Controller,
    pub events: Events,
    /// Whether it speaks the CANopen of before version 4.
    is_legacy: bool,
    boot_time: SimDuration,
    state: NmtState,
    link: Link,
    /// When the controller opens: after power-on, or after a change of bit rate.
    opens_at: Option<SimTime>,
    /// What 1010h has saved.
    saved: BTreeMap<Slot, SmallVec<[u8; 8]>>,
    lss: Lss,
    transfer: Option<Transfer>,
    rpdos: Vec<Pdo>,
    tpdos: Vec<Pdo>,
    sync_id: u32,
    next_sync: Option<SimTime>,
    error_control: ErrorControl,
    /// The codes of the errors that last.
    errors: Vec<u16>,
    deadline: Option<SimTime>,
}

impl Stack {
    pub fn new(description: Arc<Description>, link: Link, boot_time: SimDuration, is_legacy: bool) -> Self {
        Self {
            dictionary: Dictionary::new(description, link.node_id),
            controller: Controller::new(PORT),
            events: Events::default(),
            is_legacy,
            boot_time,
            state: NmtState::Initialising,
            link,
            opens_at: None,
            saved: BTreeMap::new(),
            lss: Lss::new(link),
            transfer: None,
            rpdos: Vec::new(),
            tpdos: Vec::new(),
            sync_id: ids::SYNC,
            next_sync: None,
            error_control: ErrorControl::default(),
            errors: Vec::new(),
            deadline: None,
        }
    }

    pub fn state(&self) -> NmtState {
        self.state
    }

    pub fn link(&self) -> Link {
        self.link
    }

    pub fn deadline(&self) -> Option<SimTime> {
        self.deadline
    }

    /// The identifier of one of its services.
    fn own(&self, service: u32) -> u32 {
        service + u32::from(self.link.node_id)
    }

    /// A frame that the controller does not take is lost, as in a real node.
    fn send(&mut self, cx: &mut Context<'_>, id: u32, data: &[u8]) {
        let _ = self.controller.send(cx, Frame::standard(id, data));
    }

    fn set_up_controller(&mut self, cx: &mut Context<'_>) {
        let Link { node_id, bit_rate } = self.link;
        let node_id = self.link.has_node_id().then_some(node_id);
        self.controller.set_up(cx, Setup { is_open: self.opens_at.is_none(), bit_rate, node_id });
    }

    pub fn power_on(&mut self, cx: &mut Context<'_>) {
        self.link = self.lss.restart();
        self.opens_at = Some(cx.now + self.boot_time);
        self.set_up_controller(cx);
    }

    pub fn power_off(&mut self) {
        self.controller = Controller::new(PORT);
        self.state = NmtState::Initialising;
        (self.transfer, self.next_sync, self.error_control) = (None, None, ErrorControl::default());
    }

    /// Gives it another node-ID or bit rate for good, as switches on its case would.
    pub fn change_link(&mut self, cx: &mut Context<'_>, link: Link) {
        self.lss = Lss::new(link);
        self.link = link;
        match self.opens_at {
            None if cx.is_active => self.reset_communication(cx),
            _ => self.set_up_controller(cx),
        }
    }

    fn reset_node(&mut self, cx: &mut Context<'_>) {
        self.restore(0..=u16::MAX);
        self.errors.clear();
        self.reset_communication(cx);
        self.events = Events { has_started: true, ..Events::default() };
    }

    fn restore(&mut self, indexes: std::ops::RangeInclusive<u16>) {
        self.dictionary.reset(indexes.clone(), self.link.node_id);
        for (&slot, bytes) in &self.saved {
            if indexes.contains(&self.dictionary.entry(slot).address.index) {
                self.dictionary.set_bytes(slot, bytes);
            }
        }
    }

    fn reset_communication(&mut self, cx: &mut Context<'_>) {
        self.link.node_id = self.lss.pending.node_id;
        self.restore(COMMUNICATION);
        self.events.has_lost_master = true;
        self.forget_communication_errors();
        (self.transfer, self.next_sync, self.error_control) = (None, None, ErrorControl::default());
        self.set_up_controller(cx);
        if !self.link.has_node_id() {
            self.state = NmtState::Initialising;
            return;
        }
        self.state = NmtState::PreOperational;
        self.configure_pdos();
        self.configure_sync(cx.now);
        self.configure_heartbeat(cx.now);
        self.configure_consumers();
        match self.is_legacy {
            true => self.send(cx, self.own(ids::EMCY), &[]),
            false => self.send(cx, self.own(ids::ERROR_CONTROL), &[NmtState::Initialising.byte()]),
        }
    }

    /// An error says why a frame that is meant for this node has no effect.
    pub fn receive(&mut self, cx: &mut Context<'_>, bytes: &[u8]) -> Result<(), Text> {
        let was_off = self.controller.state() == ErrorState::BusOff;
        if let Some(frame) = self.controller.receive(bytes) {
            return self.dispatch(cx, &frame);
        }
        if self.controller.state() == ErrorState::BusOff {
            self.events.has_lost_master = true;
        } else if was_off {
            self.report_error(cx, emcy::RECOVERED_FROM_BUS_OFF);
        }
        Ok(())
    }

    fn dispatch(&mut self, cx: &mut Context<'_>, frame: &Frame) -> Result<(), Text> {
        let (service, node_id) = ids::split(frame.id());
        let is_own = node_id == self.link.node_id;
        match service {
            _ if frame.is_extended() && is_own && frame.id() <= Frame::LAST_STANDARD_ID => {
                Err(text!("canopen-ignored-extended"))
            }
            _ if frame.is_extended() => Ok(()),
            _ if frame.id() == ids::LSS_REQUEST => self.serve_lss(cx, frame),
            _ if self.state == NmtState::Initialising => Ok(()),
            _ if frame.id() == ids::NMT => self.obey_nmt(cx, frame),
            ids::ERROR_CONTROL if is_own && frame.is_remote() => self.answer_guarding(cx),
            ids::ERROR_CONTROL => {
                self.hear_heartbeat(cx, node_id, frame);
                Ok(())
            }
            ids::SDO_REQUEST if is_own => self.serve_sdo(cx, frame),
            ids::SDO_REPLY if is_own => {
                Err(text!("canopen-ignored-reply-id", id = format!("{:03X}", self.own(ids::SDO_REQUEST))))
            }
            _ if frame.is_remote() => self.answer_pdo_request(cx, frame),
            _ if frame.id() == self.sync_id => self.obey_sync(cx, frame),
            _ => self.take_rpdo(cx, frame),
        }
    }

    fn obey_nmt(&mut self, cx: &mut Context<'_>, frame: &Frame) -> Result<(), Text> {
        let (code, node_id) = match *frame.data() {
            [code, node_id] => (code, node_id),
            [_, node_id, ..] if node_id != 0 && node_id != self.link.node_id => return Ok(()),
            _ => return Err(text!("canopen-ignored-nmt-length", length = frame.data().len())),
        };
        if node_id != 0 && node_id != self.link.node_id {
            return Ok(());
        }
        match NmtCommand::of(code) {
            Some(NmtCommand::Start) => self.enter(NmtState::Operational),
            Some(NmtCommand::Stop) => self.enter(NmtState::Stopped),
            Some(NmtCommand::EnterPreOperational) => self.enter(NmtState::PreOperational),
            Some(NmtCommand::ResetNode) => self.reset_node(cx),
            Some(NmtCommand::ResetCommunication) => self.reset_communication(cx),
            None => return Err(text!("canopen-ignored-nmt-command", code = format!("{code:02X}"))),
        }
        Ok(())
    }

    fn enter(&mut self, state: NmtState) {
        if std::mem::replace(&mut self.state, state) != state {
            self.configure_pdos();
        }
        if state == NmtState::Stopped {
            self.transfer = None;
            self.events.has_lost_master = true;
        }
    }

    pub fn wake(&mut self, cx: &mut Context<'_>) {
        if self.opens_at.take_if(|time| *time <= cx.now).is_some() {
            match self.state {
                NmtState::Initialising => self.reset_node(cx),
                _ => self.set_up_controller(cx),
            }
        }
        self.time_out_transfer(cx);
        self.watch_error_control(cx);
        self.produce_sync(cx);
    }

    /// Sends the TPDOs that are due and finds the next deadline. Ends every call that may change either.
    pub fn settle(&mut self, cx: &mut Context<'_>) {
        let next_tpdo = self.send_due_tpdos(cx);
        let transfer = self.transfer.as_ref().map(|transfer| transfer.deadline);
        let deadlines = [self.opens_at, transfer, self.next_sync, next_tpdo, self.error_control.deadline()];
        self.deadline = deadlines.into_iter().flatten().min();
    }
}
