//! The user's own station on a CAN bus, like a laptop with an adapter.

mod client;
mod order;
mod tags;

use std::collections::VecDeque;
use std::hash::Hash;

use labtwin_core::describe::{Health, Status};
use labtwin_core::{
    Context, Device, Level, Model, Port, Request, SimTime, StateHasher, TagKey, Value, tags_from_table,
};
use labtwin_text::{Diagnostic, Text, text};

use crate::dictionary::{Address, DataType};
use crate::stack::SDO_TIMEOUT;
use crate::{Abort, BitRate, Controller, Frame, SendError, Setup, ids};
use client::{Client, Step};
pub use order::Order;

const MOST_ORDERS: usize = 256;
const LOG_LENGTH: usize = 50;

/// The outcome of one order.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct LogLine {
    /// When it ended.
    pub time: SimTime,
    /// What was asked, and what came of it.
    pub text: Text,
    /// Whether it failed.
    pub has_failed: bool,
}

#[derive(Debug, Clone, Hash)]
struct Transfer {
    node: u8,
    address: Address,
    /// For a read, how to show the value, if that is known.
    reads: Option<Option<DataType>>,
    client: Client,
    deadline: SimTime,
}

/// Sends frames and reads and writes objects. Until it is first used it does not even acknowledge.
#[derive(Debug, Clone, Hash)]
pub struct Tool {
    controller: Controller,
    bit_rate: Option<u32>,
    acknowledges: bool,
    orders: VecDeque<Order>,
    transfer: Option<Transfer>,
    log: VecDeque<LogLine>,
    /// What was last written to `send`, `read` and `write`.
    typed: [String; 3],
    /// Of the last transfer.
    result: String,
    number: i64,
    abort_code: u32,
    reply: Option<Frame>,
}

impl Tool {
    /// A tool at a bit rate of its own or the segment's, which may acknowledge from the start.
    pub fn new(bit_rate: Option<BitRate>, acknowledges: bool) -> Self {
        Self {
            controller: Controller::new(Port(0)),
            bit_rate: bit_rate.map(BitRate::get),
            acknowledges,
            orders: VecDeque::new(),
            transfer: None,
            log: VecDeque::new(),
            typed: Default::default(),
            result: String::new(),
            number: 0,
            abort_code: 0,
            reply: None,
        }
    }

    /// The last 50 outcomes, oldest first.
    pub fn log(&self) -> impl DoubleEndedIterator<Item = &LogLine> {
        self.log.iter()
    }

    /// Whether an order has not ended yet.
    pub fn is_busy(&self) -> bool {
        self.transfer.is_some() || !self.orders.is_empty()
    }

    fn set_up(&mut self, cx: &mut Context<'_>) {
        self.controller
            .set_up(cx, Setup { is_open: self.acknowledges, bit_rate: self.bit_rate, node_id: None });
    }

    fn take_order(&mut self, cx: &mut Context<'_>, order: Order) -> Result<(), Text> {
        if !cx.is_active {
            return Err(text!("tool-no-power"));
        }
        if self.orders.len() == MOST_ORDERS {
            return Err(text!("tool-too-many", most = MOST_ORDERS));
        }
        if !std::mem::replace(&mut self.acknowledges, true) {
            self.set_up(cx);
        }
        self.orders.push_back(order);
        self.work(cx);
        Ok(())
    }

    /// Goes through the orders until one has to wait.
    fn work(&mut self, cx: &mut Context<'_>) {
        while self.transfer.is_none()
            && let Some(order) = self.orders.pop_front()
        {
            let (node, address, reads, (client, request)) = match order {
                Order::Send(frame) => {
                    match self.controller.send(cx, frame) {
                        Ok(()) => self.note(cx.now, text!("tool-queued", frame = frame.to_string()), false),
                        Err(SendError::Closed) => self.note(cx.now, text!("tool-closed"), true),
                        Err(SendError::BusOff | SendError::QueueFull) => {
                            return self.orders.push_front(order);
                        }
                    }
                    continue;
                }
                Order::Read { node, address, data_type } => {
                    (node, address, Some(data_type), Client::read(address))
                }
                Order::Write { node, address, data } => (node, address, None, Client::write(address, &data)),
            };
            self.transfer = Some(Transfer { node, address, reads, client, deadline: cx.now + SDO_TIMEOUT });
            self.send_request(cx, node, request);
        }
    }

    /// A request that the controller does not take ends as one that gets no answer.
    fn send_request(&mut self, cx: &mut Context<'_>, node: u8, request: [u8; 8]) {
        let _ = self.controller.send(cx, Frame::standard(ids::SDO_REQUEST + u32::from(node), &request));
    }

    fn note(&mut self, time: SimTime, text: Text, has_failed: bool) {
        if self.log.len() == LOG_LENGTH {
            self.log.pop_front();
        }
        self.log.push_back(LogLine { time, text, has_failed });
    }

    fn finish(&mut self, cx: &mut Context<'_>, transfer: &Transfer, outcome: Result<Vec<u8>, Abort>) {
        let (node, address) = (transfer.node, transfer.address.to_string());
        (self.result, self.number, self.abort_code) = ("OK".to_owned(), 0, 0);
        let message = match (&outcome, transfer.reads) {
            (Ok(_), None) => text!("tool-written", node = node, address = address),
            (Ok(data), Some(data_type)) => {
                let data_type = data_type.unwrap_or_else(|| likely_type(transfer.address, data));
                let value = data_type.decode(data);
                (self.result, self.number) = (value.to_string(), value.int() as i64);
                text!("tool-read", node = node, address = address, value = data_type.show(data))
            }
            (Err(abort), _) => {
                (self.result, self.abort_code) = (format!("ABORT {:08X}", abort.0), abort.0);
                text!("tool-failed", node = node, address = address, why = Text::from(*abort))
            }
        };
        let level = if outcome.is_ok() { Level::Info } else { Level::Warning };
        cx.notice(level, Diagnostic::warning(message.clone()));
        self.note(cx.now, message, outcome.is_err());
    }

    fn take_reply(&mut self, cx: &mut Context<'_>, mut transfer: Transfer, reply: &Frame) {
        match transfer.client.take(&reply.padded()) {
            Step::Nothing => self.transfer = Some(transfer),
            Step::Send(request) => {
                self.send_request(cx, transfer.node, request);
                self.transfer = Some(Transfer { deadline: cx.now + SDO_TIMEOUT, ..transfer });
            }
            Step::Done(data) => self.finish(cx, &transfer, Ok(data)),
            Step::Refused(abort) => self.finish(cx, &transfer, Err(abort)),
            Step::GiveUp(abort) => {
                self.send_request(cx, transfer.node, transfer.client.abort(abort));
                self.finish(cx, &transfer, Err(abort));
            }
        }
    }
}

fn likely_type(address: Address, data: &[u8]) -> DataType {
    let standard =
        order::standard_type(address).filter(|known| known.size().is_none_or(|size| size == data.len()));
    standard.unwrap_or(match data.len() {
        1 => DataType::U8,
        2 => DataType::U16,
        4 => DataType::U32,
        _ if data.iter().all(|byte| matches!(byte, 0 | b' '..=b'~')) => DataType::STRING,
        _ => DataType::OCTETS,
    })
}

impl Model for Tool {
    fn kind(&self) -> Text {
        text!("tool-kind")
    }

    fn status(&self) -> Status {
        match (self.acknowledges, self.is_busy()) {
            (false, _) => Status::new(Health::Normal, text!("tool-status-silent")),
            (true, false) => Status::new(Health::Normal, text!("tool-status-idle")),
            (true, true) => Status::new(Health::On, text!("tool-status-busy")),
        }
    }

    tags_from_table!(tags::TAGS);

    fn check(&self, key: TagKey, value: &Value) -> Result<(), Text> {
        match tags::PARSERS.get(key.0 as usize) {
            Some(parse) if value.is_true() => parse(&value.to_string()).map(drop),
            _ => Ok(()),
        }
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

impl Device for Tool {
    fn power_on(&mut self, cx: &mut Context<'_>) {
        self.set_up(cx);
    }

    fn power_off(&mut self, _: &mut Context<'_>) {
        self.orders.clear();
        self.transfer = None;
    }

    fn deadline(&self) -> Option<SimTime> {
        self.transfer.as_ref().map(|transfer| transfer.deadline)
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        let Some(transfer) = self.transfer.take() else { return };
        match self.controller.waiting() {
            0 => self.send_request(cx, transfer.node, transfer.client.abort(Abort::TIMED_OUT)),
            // The request never got out, and must not do so later.
            _ => self.set_up(cx),
        }
        self.finish(cx, &transfer, Err(Abort::TIMED_OUT));
        self.work(cx);
    }

    fn receive(&mut self, cx: &mut Context<'_>, _: Port, bytes: &[u8]) {
        if let Some(frame) =
            self.controller.receive(bytes).filter(|frame| !frame.is_extended() && !frame.is_remote())
        {
            let (service, node) = ids::split(frame.id());
            if service == ids::SDO_REPLY || frame.id() == ids::LSS_REPLY {
                self.reply = Some(frame);
            }
            if let Some(transfer) =
                self.transfer.take_if(|transfer| (service, node) == (ids::SDO_REPLY, transfer.node))
            {
                self.take_reply(cx, transfer, &frame);
            }
        }
        self.work(cx);
    }

    fn request(&mut self, cx: &mut Context<'_>, request: &dyn Request) -> Result<(), Text> {
        let order: &Order = request.downcast().ok_or_else(|| text!("request-not-understood"))?;
        self.take_order(cx, order.clone())
    }
}
