//! The arm's cycle on EPSNET: CONNECT, read the outputs, write the inputs.

use labtwin_core::{Bytes, Context, Level, Port, SimDuration, SimTime};
use labtwin_epsnet::{Bit, Block, MasterStation, Observer, Outcome, Reply, Request};
use labtwin_text::{Diagnostic, Text, text};

use super::{ByteAddress, Connection, Services, Signals, input, output};

const BUS: Port = Port(0);
/// So many failed cycles in a row stop the arm.
const PATIENCE: u8 = 3;

#[derive(Debug, Clone, Hash)]
pub struct Exchange {
    pub connection: Connection,
    /// Which signals exist.
    wired_inputs: Signals,
    wired_outputs: Signals,
    pub station: MasterStation,
    next_cycle: SimTime,
    failures: u8,
    online: bool,
    /// The outputs are the PLC's, and not those of a Modbus client or a user.
    has_outputs: bool,
    observer: Observer,
    last_overheard: SimTime,
}

fn each(signals: Signals) -> impl Iterator<Item = u8> {
    (0..16).filter(move |signal| signals.get(*signal))
}

fn bit(first: ByteAddress, signal: u8) -> Bit {
    Bit { area: first.area, index: first.index + u16::from(signal / 8), bit: signal % 8 }
}

fn block(first: ByteAddress, wired: Signals) -> Block {
    Block { area: first.area, index: first.index, count: if wired.0 > 0xFF { 2 } else { 1 } }
}

impl Exchange {
    pub fn new(connection: Connection, has_desk: bool) -> Self {
        let up_to = |last: u8| Signals(if has_desk { (2 << last) - 1 } else { 0xFF });
        Self {
            connection,
            wired_inputs: up_to(input::HOLDING),
            wired_outputs: up_to(output::RED),
            station: MasterStation::new(BUS, connection.address.get() as u8, connection.passes_token),
            next_cycle: SimTime::ZERO,
            failures: 0,
            online: false,
            has_outputs: false,
            observer: Observer::default(),
            last_overheard: SimTime::ZERO,
        }
    }

    pub fn is_online(&self) -> bool {
        self.online
    }

    /// True once for each loss of the PLC.
    pub fn must_stop(&mut self) -> bool {
        self.has_given_up() && std::mem::take(&mut self.has_outputs)
    }

    fn has_given_up(&self) -> bool {
        self.failures == PATIENCE
    }

    pub fn begin(&mut self, cx: &mut Context<'_>) {
        (self.next_cycle, self.failures, self.online) = (cx.now, 0, false);
        self.station.power_on(cx);
    }

    pub fn end(&mut self) {
        self.station.power_off();
        self.online = false;
    }

    pub fn deadline(&self) -> Option<SimTime> {
        self.station.deadline().into_iter().chain(self.station.is_idle().then_some(self.next_cycle)).min()
    }

    pub fn wake(&mut self, cx: &mut Context<'_>) {
        if self.station.wake(cx).is_some() {
            self.miss(cx);
        } else if self.station.is_idle() && self.next_cycle <= cx.now {
            self.next_cycle = cx.now + self.connection.period_ms.millis();
            self.ask(cx, Request::Connect);
        }
    }

    fn miss(&mut self, cx: &mut Context<'_>) {
        let (address, timeout) = (self.connection.plc_address.get(), self.connection.timeout_ms.get());
        self.fail(
            cx,
            || text!("arm-no-reply", address = address, timeout = timeout),
            text!("arm-no-reply-hint"),
        );
    }

    pub fn receive(&mut self, cx: &mut Context<'_>, frame: &[u8], inputs: Signals, outputs: &mut Signals) {
        let Some(Outcome { request, reply, .. }) = self.station.receive(cx, frame) else { return };
        match reply.map(|reply| (request, reply)) {
            // Data services work without CONNECT, so even a refusal of it will do.
            Some((Request::Connect, _)) => self.ask(cx, self.read_outputs()),
            Some((request, Reply::Refused(refusal))) => {
                let why = || text!("arm-refused", service = request.name(), why = Text::from(refusal));
                self.fail(cx, why, text!("arm-refused-hint"));
            }
            Some((request, Reply::Data(data))) => {
                self.has_outputs = true;
                *outputs = match request {
                    Request::ReadBits { .. } => {
                        Signals(data.iter().rev().fold(0, |bits, byte| bits << 1 | u16::from(*byte != 0)))
                    }
                    _ => Signals(data.iter().rev().fold(0, |bits, byte| bits << 8 | u16::from(*byte))),
                };
                self.ask(cx, self.write_inputs(inputs));
            }
            Some(_) => {
                if self.has_given_up() {
                    cx.notice(Level::Info, text!("arm-online-again"));
                }
                (self.failures, self.online) = (0, true);
            }
            None => self.miss(cx),
        }
    }

    fn ask(&mut self, cx: &mut Context<'_>, request: Request) {
        let Connection { plc_address, timeout_ms, .. } = self.connection;
        self.station.ask(cx, plc_address.get() as u8, request, timeout_ms.millis());
    }

    fn read_outputs(&self) -> Request {
        let (first, wired) = (self.connection.outputs, self.wired_outputs);
        match self.connection.services {
            Services::Bits => Request::ReadBits {
                bits: each(wired).map(|signal| bit(first, signal)).collect(),
                clear: false,
            },
            Services::Bytes => Request::ReadBytes { blocks: vec![block(first, wired)], clear: false },
        }
    }

    fn write_inputs(&self, inputs: Signals) -> Request {
        let (first, wired) = (self.connection.inputs, self.wired_inputs);
        match self.connection.services {
            Services::Bits => Request::WriteBits(
                each(wired).map(|signal| (bit(first, signal), inputs.get(signal))).collect(),
            ),
            Services::Bytes => {
                let block = block(first, wired);
                Request::WriteBytes(vec![(
                    block,
                    Bytes::from_slice(&inputs.0.to_le_bytes()[..usize::from(block.count)]),
                )])
            }
        }
    }

    /// Whole cycles are counted: a PLC that answers only CONNECT must not keep the arm moving.
    fn fail(&mut self, cx: &mut Context<'_>, why: impl FnOnce() -> Text, hint: Text) {
        if self.failures + 1 == PATIENCE {
            self.online = false;
            cx.notice(Level::Warning, Diagnostic::warning(text!("arm-stopped", why = why())).hint(hint));
        }
        self.failures = (self.failures + 1).min(PATIENCE);
    }

    /// Takes the signals of a real arm from its traffic.
    pub fn overhear(&mut self, now: SimTime, frame: &[u8], inputs: &mut Signals, outputs: &mut Signals) {
        for seen in
            self.observer.overhear(self.connection.plc_address.get() as u8, frame).into_iter().flatten()
        {
            for (first, signals) in
                [(self.connection.inputs, &mut *inputs), (self.connection.outputs, &mut *outputs)]
            {
                let mut bytes = signals.0.to_le_bytes();
                let byte =
                    seen.index.checked_sub(first.index).and_then(|offset| bytes.get_mut(usize::from(offset)));
                if let Some(byte) = byte.filter(|_| seen.area == first.area) {
                    seen.update(byte);
                    signals.0 = u16::from_le_bytes(bytes);
                    (self.online, self.last_overheard) = (true, now);
                }
            }
        }
    }

    /// Whether a real arm's traffic goes on. It is given as long as it would give its PLC.
    pub fn is_still_heard(&mut self, now: SimTime) -> bool {
        let patience: SimDuration = self.connection.timeout_ms.millis() * u64::from(PATIENCE);
        self.online &= now - self.last_overheard < patience;
        self.online
    }
}
