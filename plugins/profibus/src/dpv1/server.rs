//! A slave's class 2 side: the resource manager, and a SAP with its timers for each connection.

use labtwin_core::describe::{Table, Timer};
use labtwin_core::{Bytes, Context, Level, Port, SimDuration, SimTime};
use labtwin_fdl::Telegram;
use labtwin_text::{Diagnostic, Text, text};

use super::{
    Abort, Addresses, ErrorCode, Features, Function, MAX_RECORD, Pdu, RESOURCE_MANAGER_SAP, Records, explain,
    primitive, serve,
};
use crate::{trace_down, trace_remark, trace_up};

/// A timer of length zero is derived from the connection's Send_Timeout.
#[derive(Debug, Clone, Copy, Hash)]
pub struct Times {
    /// How long the application needs for a request.
    pub answer: SimDuration,
    pub least_timeout: SimDuration,
    pub user: SimDuration,
    pub fetch: SimDuration,
    pub idle: SimDuration,
}

/// One of them always runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Wait {
    User,
    Fetch,
    Idle,
}

impl Wait {
    fn name(self) -> &'static str {
        ["U", "F", "I"][self as usize]
    }

    fn about(self) -> Text {
        match self {
            Self::User => text!("dpv1-timer-u"),
            Self::Fetch => text!("dpv1-timer-f"),
            Self::Idle => text!("dpv1-timer-i"),
        }
    }
}

#[derive(Debug, Clone, Hash)]
struct Connection {
    sap: u8,
    master: u8,
    timeout: SimDuration,
    /// The application's response, and when it gives it.
    pending: Option<(SimTime, Bytes)>,
    /// What the next poll gets.
    offered: Option<Bytes>,
    wait: Wait,
    expiry: SimTime,
    /// Its last PDU is on its way.
    is_closing: bool,
    has_called_plate: bool,
}

impl Connection {
    fn length(&self, wait: Wait, times: &Times) -> SimDuration {
        let (set, derived) =
            [(times.user, self.timeout), (times.fetch, self.timeout), (times.idle, self.timeout * 2)]
                [wait as usize];
        if set == SimDuration::ZERO { derived } else { set }
    }

    fn start(&mut self, wait: Wait, now: SimTime, times: &Times) {
        (self.wait, self.expiry) = (wait, now + self.length(wait, times));
    }

    fn offer(&mut self, pdu: Bytes, now: SimTime, times: &Times) {
        self.offered = Some(pdu);
        self.start(Wait::Fetch, now, times);
    }

    fn work(&mut self, response: Bytes, now: SimTime, times: &Times) {
        self.pending = Some((now + times.answer, response));
        self.start(Wait::User, now, times);
    }

    fn abort(&mut self, cx: &mut Context<'_>, reason: Abort, why: Text, times: &Times) {
        cx.ignore(Port(0), why);
        trace_up(cx, "MSAC2_Abort.ind", || reason.into());
        (self.pending, self.is_closing) = (None, true);
        self.offer(Pdu::Abort(reason).encode(), cx.now, times);
    }
}

#[derive(Debug, Clone, Hash)]
pub struct Server {
    pub times: Times,
    capacity: u8,
    connections: Vec<Connection>,
}

impl Server {
    pub fn new(capacity: u8) -> Self {
        let zero = SimDuration::ZERO;
        let times = Times {
            answer: SimDuration::from_millis(10),
            least_timeout: SimDuration::from_secs(4),
            user: zero,
            fetch: zero,
            idle: zero,
        };
        Self { times, capacity: capacity.min(RESOURCE_MANAGER_SAP), connections: Vec::new() }
    }

    pub fn power_on(&mut self, cx: &mut Context<'_>) {
        if self.capacity > 0 {
            trace_down(cx, "MSAC2_Init.req", || text!("dpv1-server-init", count = self.capacity));
            let (from, to) = (labtwin_core::Layer::Service, labtwin_core::Layer::Link);
            cx.trace(|| labtwin_core::Primitive {
                from,
                to,
                name: "FDL_SAP_ACTIVATE.req",
                details: Text::verbatim("SAP 49"),
            });
        }
    }

    pub fn power_off(&mut self) {
        self.connections.clear();
    }

    pub fn connection_count(&self) -> usize {
        self.connections.len()
    }

    pub fn has_room(&self) -> bool {
        self.connections.len() < self.capacity.into()
    }

    /// Each connection's SAP and master.
    pub fn saps(&self) -> impl Iterator<Item = (u8, u8)> {
        self.connections.iter().map(|connection| (connection.sap, connection.master))
    }

    /// The data of the reply, or the reason for RS.
    pub fn receive(
        &mut self,
        cx: &mut Context<'_>,
        request: &Telegram<'_>,
        records: &mut impl Records,
    ) -> Result<Bytes, Text> {
        if request.to_sap == Some(RESOURCE_MANAGER_SAP) {
            return self.initiate(cx, request, records);
        }
        let is_meant = |connection: &Connection| {
            Some(connection.sap) == request.to_sap && connection.master == request.from
        };
        let place = self.connections.iter().position(is_meant).ok_or_else(|| text!("dpv1-no-connection"))?;
        let (connection, times) = (&mut self.connections[place], &self.times);
        if request.data.is_empty() {
            let Some(pdu) = connection.offered.take() else { return Ok(Bytes::new()) };
            connection.start(
                if connection.pending.is_some() { Wait::User } else { Wait::Idle },
                cx.now,
                times,
            );
            if connection.is_closing && connection.pending.is_none() {
                self.connections.remove(place);
            }
            return Ok(pdu);
        }
        match Pdu::decode_request(request.data) {
            Ok(Pdu::Abort(reason)) => {
                trace_up(cx, "MSAC2_Abort.ind", || reason.into());
                self.connections.remove(place);
            }
            Err(why) => connection.abort(cx, Abort::BAD_REQUEST, why.into(), times),
            Ok(_) if connection.wait != Wait::Idle => {
                connection.abort(cx, Abort::SEQUENCE, text!("dpv1-one-at-a-time"), times)
            }
            Ok(Pdu::Idle) => connection.offer(Pdu::Idle.encode(), cx.now, times),
            Ok(pdu @ (Pdu::Read { .. } | Pdu::Write { .. } | Pdu::DataTransport { .. })) => {
                let response = serve(cx, records, pdu, &mut connection.has_called_plate, 2);
                connection.work(response, cx.now, times);
            }
            Ok(_) => connection.abort(cx, Abort::SEQUENCE, text!("dp-no-such-sap"), times),
        }
        Ok(Bytes::new())
    }

    fn initiate(
        &mut self,
        cx: &mut Context<'_>,
        request: &Telegram<'_>,
        records: &impl Records,
    ) -> Result<Bytes, Text> {
        let free = (0..RESOURCE_MANAGER_SAP).rfind(|sap| self.saps().all(|(taken, _)| taken != *sap));
        let sap = free
            .filter(|_| self.has_room())
            .ok_or_else(|| text!("dpv1-no-sap-free", count = self.capacity))?;
        if request.data.is_empty() {
            return Ok(Bytes::new());
        }
        let Pdu::Initiate { timeout, addresses, .. } = Pdu::decode_request(request.data)? else {
            return Err(text!("dp-no-such-sap"));
        };
        let (times, asked) = (&self.times, SimDuration::from_millis(10 * u64::from(timeout)));
        let mut connection = Connection {
            sap,
            master: request.from,
            timeout: asked.max(times.least_timeout).max(SimDuration::from_millis(10)),
            pending: None,
            offered: None,
            wait: Wait::Fetch,
            expiry: cx.now,
            is_closing: false,
            has_called_plate: false,
        };
        let Addresses { source, destination } = addresses;
        if asked < connection.timeout {
            let why = text!(
                "dpv1-timeout-too-small",
                expected = connection.timeout.as_millis(),
                got = asked.as_millis()
            );
            connection.abort(cx, Abort::TIMEOUT_TOO_SMALL, why, times);
        } else {
            trace_up(cx, "MSAC2_Initiate.ind", || explain(request.data, 0, true).summary);
            connection.is_closing = (destination.api, destination.scl) != (0, 0);
            let response = if connection.is_closing {
                cx.ignore(Port(0), text!("dpv1-no-such-api", api = destination.api, scl = destination.scl));
                Pdu::error(Function::Initiate, ErrorCode::ACCESS_DENIED)
            } else {
                let (features, addresses) = (
                    Features::read_write(records.plate().profile),
                    Addresses { source: destination, destination: source },
                );
                Pdu::InitiateResponse { max_length: MAX_RECORD as u8, features, addresses }
            };
            connection.work(response.encode(), cx.now, times);
        }
        self.connections.push(connection);
        trace_remark(cx, "RM", || text!("dpv1-sap-given", sap = sap, master = request.from));
        Ok(Pdu::ResourceManager { sap, least_timeout: times.least_timeout.as_millis().div_ceil(10) as u16 }
            .encode())
    }

    #[inline]
    pub fn deadline(&self) -> Option<SimTime> {
        let next = |connection: &Connection| {
            connection.pending.as_ref().map_or(connection.expiry, |(ready, _)| connection.expiry.min(*ready))
        };
        self.connections.iter().map(next).min()
    }

    pub fn wake(&mut self, cx: &mut Context<'_>) {
        let times = &self.times;
        self.connections.retain_mut(|connection| {
            if let Some((_, response)) = connection.pending.take_if(|(ready, _)| *ready <= cx.now) {
                let function = Function::of(response[0]).unwrap_or(Function::Read);
                trace_down(cx, primitive(2, function, "res"), || explain(&response, 0, false).summary);
                connection.offer(response, cx.now, times);
            }
            if connection.expiry > cx.now {
                return true;
            }
            let (wait, sap) = (connection.wait, connection.sap);
            trace_remark(cx, wait.name(), || text!("dpv1-expired", about = wait.about()));
            if wait == Wait::User {
                connection.offer(Pdu::Idle.encode(), cx.now, times);
                return true;
            }
            trace_up(cx, "MSAC2_Abort.ind", || Abort::TIMEOUT.into());
            cx.notice(
                Level::Warning,
                Diagnostic::warning(text!("dpv1-closed-by-timer", timer = wait.name(), sap = sap)),
            );
            false
        });
    }

    pub fn timers(&self) -> Vec<Timer> {
        let of = |connection: &Connection| {
            [Wait::User, Wait::Fetch, Wait::Idle].map(|wait| Timer {
                name: Text::verbatim(wait.name()),
                owner: Text::Verbatim(format!("SAP {}", connection.sap)),
                about: wait.about(),
                length: connection.length(wait, &self.times),
                expiry: (connection.wait == wait).then_some(connection.expiry),
            })
        };
        self.connections.iter().flat_map(of).collect()
    }

    pub fn table(&self) -> Table {
        let row = |connection: &Connection| {
            let state = match connection.wait {
                Wait::User => text!("dpv1-state-working"),
                Wait::Fetch => text!("dpv1-state-offering"),
                Wait::Idle => text!("dpv1-state-open"),
            };
            vec![
                Text::verbatim(connection.sap),
                Text::verbatim(connection.master),
                Text::Verbatim(format!("{} ms", connection.timeout.as_millis())),
                state,
            ]
        };
        let columns = vec![
            Text::verbatim("SAP"),
            text!("dp-column-master"),
            Text::verbatim("Send_Timeout"),
            text!("dp-column-state"),
        ];
        Table { title: text!("dpv1-connections"), columns, rows: self.connections.iter().map(row).collect() }
    }
}
