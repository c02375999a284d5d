//! A device's side of its CAN controller.
//!
//! Arbitration and error counting happen in the [`Segment`](super::Segment). The two sides speak in
//! short messages beside the frames, as a driver and its adapter do.

use labtwin_core::{Bytes, Context, Port};

use super::Frame;
use super::frame::NOT_A_FRAME;

/// So many frames can wait for the wire.
pub(super) const QUEUE_LIMIT: usize = 32;
/// From this count on, a controller's error flags disturb nobody.
const PASSIVE_COUNT: u16 = 128;
const BUS_OFF_COUNT: u16 = 256;

const SETUP: u8 = NOT_A_FRAME;
const REPORT: u8 = NOT_A_FRAME | 1;
const ASIDE: u8 = NOT_A_FRAME | 2;

/// A frame that passes between the segment and a link alone. The link is to send it, the segment only to show it.
pub(crate) fn aside(frame: &Frame) -> Bytes {
    [ASIDE].into_iter().chain(frame.encode()).collect()
}

/// Reads what [`aside`] writes.
pub(crate) fn read_aside(bytes: &[u8]) -> Option<Frame> {
    Frame::decode(bytes.strip_prefix(&[ASIDE])?)
}

/// How a controller is set up. Setting it up empties its queue and its error counters.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Setup {
    /// Whether it takes part. If not, it neither sends, receives nor acknowledges.
    pub is_open: bool,
    /// Its bit rate, or nothing for the segment's.
    pub bit_rate: Option<u32>,
    /// Its CANopen node-ID, so that the segment can name a missing or a doubled one.
    pub node_id: Option<u8>,
}

impl Setup {
    fn encode(self) -> Bytes {
        let mut bytes = Bytes::from_slice(&[SETUP, self.is_open.into(), self.node_id.unwrap_or(0)]);
        bytes.extend(self.bit_rate.unwrap_or(0).to_le_bytes());
        bytes
    }

    pub(super) fn decode(bytes: &[u8]) -> Option<Self> {
        let &[SETUP, is_open, node_id, a, b, c, d] = bytes else { return None };
        Some(Self {
            is_open: is_open != 0,
            bit_rate: Some(u32::from_le_bytes([a, b, c, d])).filter(|rate| *rate != 0),
            node_id: Some(node_id).filter(|id| *id != 0),
        })
    }
}

/// How far errors have shut a controller out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ErrorState {
    /// It destroys frames that it finds wrong.
    Active,
    /// It still sends and receives, but lets wrong frames pass.
    Passive,
    /// It has left the bus, and comes back after 128 × 11 bit times.
    BusOff,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Counters {
    pub transmit: u16,
    pub receive: u8,
}

impl Counters {
    pub fn state(self) -> ErrorState {
        match self.transmit.max(self.receive.into()) {
            ..PASSIVE_COUNT => ErrorState::Active,
            PASSIVE_COUNT..BUS_OFF_COUNT => ErrorState::Passive,
            BUS_OFF_COUNT.. => ErrorState::BusOff,
        }
    }

    /// The message that gives these counts, and says how many frames have left the queue.
    pub fn report(self, frames_gone: u8) -> Bytes {
        let [low, high] = self.transmit.to_le_bytes();
        Bytes::from_slice(&[REPORT, frames_gone, low, high, self.receive])
    }
}

/// Why a controller does not take a frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SendError {
    /// It is not open.
    Closed,
    /// It is bus-off.
    BusOff,
    /// 32 frames are waiting already.
    QueueFull,
}

/// The CAN controller in one port of a device.
#[derive(Debug, Clone, Hash)]
pub struct Controller {
    port: Port,
    setup: Setup,
    counters: Counters,
    waiting: u8,
}

impl Controller {
    /// A closed controller.
    pub fn new(port: Port) -> Self {
        Self { port, setup: Setup::default(), counters: Counters::default(), waiting: 0 }
    }

    /// Opens or closes it. A device must do so at every power-on.
    pub fn set_up(&mut self, cx: &mut Context<'_>, setup: Setup) {
        cx.send(self.port, self.prepare(setup));
    }

    /// Like [`Controller::set_up`], but gives the message for the device to send on the port itself.
    pub fn prepare(&mut self, setup: Setup) -> Bytes {
        *self = Self { setup, ..Self::new(self.port) };
        setup.encode()
    }

    /// How it was last set up.
    pub fn setup(&self) -> Setup {
        self.setup
    }

    /// Queues a frame. It is repeated until somebody acknowledges it.
    pub fn send(&mut self, cx: &mut Context<'_>, frame: Frame) -> Result<(), SendError> {
        self.reserve()?;
        cx.send(self.port, frame.encode());
        Ok(())
    }

    /// Takes a place in the queue, for a frame that the device then sends on the port itself.
    pub fn reserve(&mut self) -> Result<(), SendError> {
        if !self.setup.is_open {
            return Err(SendError::Closed);
        }
        if self.state() == ErrorState::BusOff {
            return Err(SendError::BusOff);
        }
        if usize::from(self.waiting) >= QUEUE_LIMIT {
            return Err(SendError::QueueFull);
        }
        self.waiting += 1;
        Ok(())
    }

    /// Takes whatever arrives on the port, and gives the frame if it is one.
    pub fn receive(&mut self, bytes: &[u8]) -> Option<Frame> {
        if let &[REPORT, frames_gone, low, high, receive] = bytes {
            self.waiting = self.waiting.saturating_sub(frames_gone);
            self.counters = Counters { transmit: u16::from_le_bytes([low, high]), receive };
            return None;
        }
        Frame::decode(bytes).filter(|_| self.setup.is_open)
    }

    /// How far errors have shut it out.
    pub fn state(&self) -> ErrorState {
        self.counters.state()
    }

    /// The transmit error counter.
    pub fn transmit_errors(&self) -> u16 {
        self.counters.transmit
    }

    /// The receive error counter.
    pub fn receive_errors(&self) -> u8 {
        self.counters.receive
    }

    /// How many frames wait for the wire.
    pub fn waiting(&self) -> u8 {
        self.waiting
    }
}
