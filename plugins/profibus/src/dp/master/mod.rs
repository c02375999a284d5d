//! A class 1 master: it starts its slaves, and exchanges their data with a PLC's memory.

mod acyclic;
mod describe;
mod peer;

use std::sync::Arc;

use labtwin_core::{Bytes, Context, Node, Port, SimDuration, SimTime};
use labtwin_fdl::{
    ActiveStation, BROADCAST, BusParameters, Initiator, Reply, Request, SerialBridge, Telegram, Turn, control,
};
use labtwin_text::{Text, text};

use super::{command, is_data_exchange, sap};
use crate::dpv1::CLASS_1_SAP;
use crate::{shown, trace_down};
use acyclic::Acyclic;
pub use peer::SlaveSetup;
use peer::{Peer, Phase};

const BUS: Port = Port(0);
/// Global_Control is never acknowledged, so the master's mode is told again and again.
const CONTROL_PERIOD: SimDuration = SimDuration::from_secs(1);

/// A PLC's inputs and outputs. Every [`SlaveSetup`] lies within them.
pub struct Image<'a> {
    /// From the slaves.
    pub inputs: &'a mut [u8],
    /// To the slaves.
    pub outputs: &'a [u8],
    /// Whether the program runs. If not, the master is in Clear.
    pub is_running: bool,
}

/// A PLC calls it from `power_on`, `deadline`, `wake` and `receive`.
#[derive(Debug, Clone, Hash)]
pub struct Master {
    station: ActiveStation,
    cycle: Cycle,
}

#[derive(Debug, Clone, Default, Hash)]
struct Cycle {
    address: u8,
    peers: Vec<Peer>,
    /// Where the inputs have a bit for each slave that exchanges data.
    status_at: Option<usize>,
    /// The slave that is asked next. After the last comes one acyclic request.
    cursor: usize,
    /// The slave whose reply is awaited, unless the request was acyclic.
    asked: Option<usize>,
    is_operating: bool,
    next_control: SimTime,
    /// A Global_Control that the user has ordered.
    order: Option<[u8; 2]>,
    typed_control: String,
    acyclic: Acyclic,
    began: SimTime,
    length: SimDuration,
    usual_watchdog: SimDuration,
    buffer: Bytes,
}

impl Master {
    /// A master with no slave yet.
    pub fn new(address: u8, sends_fixed_frames: bool) -> Self {
        let mut station = ActiveStation::new(BUS, address);
        station.sends_fixed_frames = sends_fixed_frames;
        Self { station, cycle: Cycle { address, ..Cycle::default() } }
    }

    /// Gives it its slaves, on a line with these parameters.
    pub fn set_up(&mut self, slaves: Vec<SlaveSetup>, status_at: Option<usize>, bus: &BusParameters) {
        let failed_poll = u64::from(bus.slot_time) * (u64::from(bus.retries) + 1);
        let bits: u64 = slaves
            .iter()
            .map(|slave| failed_poll + 11 * (24 + slave.input_bytes + slave.output_bytes) as u64)
            .sum();
        self.cycle.usual_watchdog = bus.time(3 * bits + 10 * failed_poll).max(SimDuration::from_secs(1));
        self.cycle.peers = slaves.into_iter().map(|setup| Peer::new(Arc::new(setup))).collect();
        self.cycle.status_at = status_at;
    }

    /// Its address.
    pub fn address(&self) -> u8 {
        self.station.address()
    }

    /// Joins the line.
    pub fn power_on(&mut self, cx: &mut Context<'_>) {
        let count = self.cycle.peers.len();
        trace_down(cx, "DP_Master_Init.req", || text!("dp-master-init", count = count));
        self.station.power_on(cx);
    }

    /// Forgets its slaves' states.
    pub fn power_off(&mut self, inputs: &mut [u8]) {
        self.station.power_off();
        let cycle = &mut self.cycle;
        for place in 0..cycle.peers.len() {
            cycle.peers[place] = Peer::new(Arc::clone(&cycle.peers[place].setup));
            cycle.show_status(place, inputs);
        }
        cycle.acyclic.forget();
        (cycle.cursor, cycle.asked, cycle.order, cycle.is_operating) = (0, None, None, false);
    }

    /// When it wants [`Master::wake`].
    #[inline]
    pub fn deadline(&self) -> Option<SimTime> {
        self.station.deadline()
    }

    /// Does what is due.
    #[inline]
    pub fn wake(&mut self, cx: &mut Context<'_>) {
        self.station.wake(cx);
    }

    /// Takes all that arrives on its port.
    #[inline]
    pub fn receive(&mut self, cx: &mut Context<'_>, frame: &[u8], image: Image<'_>) {
        let request = self.station.receive(cx, frame, &mut Poller { cycle: &mut self.cycle, image });
        if let Some(request) = request.filter(|request| !control::is_unanswered(request.control)) {
            cx.reply(BUS, request.reply(control::RS | 0x30, &[]).encode(false));
        }
    }

    /// Learns whether a link leads to real slaves.
    pub fn meet(&mut self, neighbours: &[Node]) {
        self.cycle.acyclic.is_linked =
            neighbours.iter().any(|node| node.is_active() && node.model::<SerialBridge>().is_some());
    }

    /// The outside plays it: the memory follows the traffic.
    pub fn overhear(&mut self, frame: &[u8], inputs: &mut [u8], outputs: &mut [u8]) {
        let Some(telegram) = Telegram::decode(frame).filter(|telegram| telegram.to_sap.is_none()) else {
            return;
        };
        for Peer { setup, phase, .. } in &mut self.cycle.peers {
            if telegram.to == setup.address
                && is_data_exchange(&telegram)
                && telegram.data.len() == setup.output_bytes
            {
                outputs[setup.outputs()].copy_from_slice(telegram.data);
            } else if telegram.from == setup.address
                && setup.input_bytes > 0
                && telegram.data.len() == setup.input_bytes
            {
                inputs[setup.inputs()].copy_from_slice(telegram.data);
                *phase = Phase::Exchange;
            }
        }
    }
}

impl Cycle {
    /// A slave that is away has inputs of zero.
    fn show_status(&self, place: usize, inputs: &mut [u8]) {
        let peer = &self.peers[place];
        if !peer.is_online() {
            inputs[peer.setup.inputs()].fill(0);
        }
        if let Some(byte) = self.status_at.and_then(|first| inputs.get_mut(first + place / 8)) {
            *byte = *byte & !(1 << (place % 8)) | u8::from(peer.is_online()) << (place % 8);
        }
    }
}

struct Poller<'a, 'b> {
    cycle: &'a mut Cycle,
    image: Image<'b>,
}

impl Initiator for Poller<'_, '_> {
    #[inline]
    fn next_request(&mut self, cx: &mut Context<'_>, turn: Turn) -> Option<Request<'_>> {
        let Self { cycle, image } = self;
        if cycle.cursor > cycle.peers.len() {
            if !turn.is_first {
                return None;
            }
            (cycle.cursor, cycle.length, cycle.began) = (0, cx.now - cycle.began, cx.now);
        }
        let has_changed = std::mem::replace(&mut cycle.is_operating, image.is_running) != image.is_running;
        if has_changed || cycle.order.is_some() || (cycle.cursor == 0 && cycle.next_control <= cx.now) {
            let [order, groups] = cycle.order.take().unwrap_or_default();
            let order = order | if image.is_running { 0 } else { command::CLEAR };
            trace_down(cx, "DP_Global_Control.req", || Text::Verbatim(command::describe(order)));
            (cycle.next_control, cycle.buffer) =
                (cx.now + CONTROL_PERIOD, Bytes::from_slice(&[order, groups]));
            return Some(Request::between(
                BROADCAST,
                control::SDN_HIGH,
                sap::GLOBAL_CONTROL,
                sap::MASTER,
                &cycle.buffer,
            ));
        }
        let place = cycle.cursor;
        cycle.cursor += 1;
        cycle.asked = Some(place).filter(|place| *place < cycle.peers.len());
        let Some(peer) = cycle.peers.get(place) else {
            let (to, pdu) = cycle.acyclic.next_request(cx)?;
            return Some(Request::between(to, control::SRD_LOW, CLASS_1_SAP, CLASS_1_SAP, pdu));
        };
        let setup = &peer.setup;
        if peer.phase != Phase::Exchange {
            let service;
            (service, cycle.buffer) = peer.start_up_request(cx, cycle.usual_watchdog);
            return Some(Request::between(
                setup.address,
                control::SRD_HIGH,
                service,
                sap::MASTER,
                &cycle.buffer,
            ));
        }
        let data = match (image.is_running, setup.is_fail_safe()) {
            (true, _) => &image.outputs[setup.outputs()],
            (false, true) => &[],
            (false, false) => &[0; super::MAX_DATA][..setup.output_bytes],
        };
        trace_down(cx, "DP_Data_Exchange.req", || {
            text!("dp-for-slave", address = setup.address, what = text!("dp-outputs", bytes = shown(data)))
        });
        Some(Request {
            to: setup.address,
            control: control::SRD_HIGH,
            to_sap: None,
            from_sap: None,
            data,
            is_literal: false,
        })
    }

    #[inline]
    fn confirm(&mut self, cx: &mut Context<'_>, _: u8, reply: Option<Reply<'_>>) {
        let Self { cycle, image } = self;
        let Some(place) = cycle.asked else { return cycle.acyclic.confirm(cx, reply) };
        let peer = &mut cycle.peers[place];
        let was_online = peer.is_online();
        if let Some(alarm) = peer.confirm(cx, cycle.address, reply, image.inputs) {
            cycle.acyclic.acknowledge(cx, peer.setup.address, alarm);
        }
        if peer.is_online() != was_online {
            cycle.show_status(place, image.inputs);
        }
    }
}
