//! A slave: DP-V0 and DP-V1 around an application.

mod cyclic;
mod describe;

use std::collections::VecDeque;
use std::hash::Hash;
use std::sync::Arc;

use labtwin_core::body::Piece;
use labtwin_core::describe::{StateMachine, Status, Table, Timer};
use labtwin_core::{
    Bytes, Context, Device, Level, Port, SimDuration, SimTime, StateHasher, TagInfo, TagKey, Value,
};
use labtwin_fdl::{Answer, Responder, Telegram, control};
use labtwin_text::{Diagnostic, Text, text};

use super::{Diagnosis, is_data_exchange, sap};
use crate::dpv1::{
    Alarm, CLASS_1_SAP, CLASS_2_SAP, ErrorCode, Function, Pdu, RESOURCE_MANAGER_SAP, Records, Server, serve,
};
use crate::gsd::Gsd;
use crate::{trace_down, trace_remark, trace_up};

const BUS: Port = Port(0);
const MAX_ALARMS: usize = 8;

/// What an application has to tell its slave.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct News {
    /// The master should read the diagnosis.
    pub has_diagnosis: bool,
    /// To be sent if the master has enabled their kind. The slave numbers them.
    pub alarms: Vec<Alarm>,
    /// The device starts again.
    pub restarts: bool,
    /// It takes the factory's address, 126.
    pub forgets_address: bool,
}

/// What a slave is, apart from its protocol.
#[allow(missing_docs, reason = "most are those of `Model` and `Device`")]
pub trait Application: Records + Clone + Send + Sync + 'static {
    fn gsd(&self) -> &Arc<Gsd>;
    /// The number that Set_Prm must repeat.
    fn ident(&self) -> u16;
    /// Says what was expected in place of these user parameters.
    fn check_parameters(&self, user: &[u8]) -> Result<(), Text>;
    /// Takes these identifier bytes, and gives the bytes of input and of output.
    fn configure(&mut self, configuration: &[u8]) -> Result<(usize, usize), Text>;
    fn configuration(&self) -> Bytes;
    fn inputs(&self) -> Bytes;
    /// None: the outputs go to their safe state.
    fn set_outputs(&mut self, outputs: Option<&[u8]>);
    /// The outside plays the slave, and has sent these.
    fn follow_inputs(&mut self, inputs: &[u8]);
    /// The blocks of its extended diagnosis, and whether they mean a fault.
    fn diagnosis(&self) -> (Bytes, bool);
    fn take_news(&mut self) -> News;
    fn power_on(&mut self, _now: SimTime) {}
    fn deadline(&self) -> Option<SimTime> {
        None
    }
    fn wake(&mut self, _now: SimTime) {}
    /// With the power off, time passes all the same.
    fn coast(&mut self) {}
    fn moves(&self) -> bool {
        false
    }
    fn kind(&self) -> Text;
    fn trouble(&self) -> Option<Status>;
    fn tags(&self) -> Vec<TagInfo>;
    fn find_tag(&self, _name: &str) -> Option<TagInfo> {
        None
    }
    fn read_tag(&self, key: TagKey) -> Value;
    fn check_tag(&self, _key: TagKey, _value: &Value) -> Result<(), Text> {
        Ok(())
    }
    fn write_tag(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value);
    fn body(&self, state: Option<State>) -> Vec<Piece>;
    fn hash_state(&self, hasher: &mut StateHasher);
}

/// Where a slave stands in its start-up.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum State {
    /// It waits for Set_Prm.
    #[default]
    WaitPrm,
    /// It waits for Chk_Cfg.
    WaitCfg,
    /// It exchanges data.
    DataExchange,
}

/// All that ends when the slave leaves its master.
#[derive(Debug, Clone, Default, Hash)]
struct Session {
    state: State,
    master: Option<u8>,
    groups: u8,
    /// The first byte of Set_Prm, and the first two status bytes of DP-V1.
    flags: [u8; 3],
    watchdog: Option<SimDuration>,
    last_heard: SimTime,
    /// When the watchdog is next looked at. Moving that at every frame would cost time.
    next_look: Option<SimTime>,
    output_bytes: usize,
    /// The latest from the master, which Sync holds back.
    outputs: Bytes,
    frozen: Option<Bytes>,
    is_synced: bool,
    is_cleared: bool,
    alarms: VecDeque<Alarm>,
    /// The class 1 response, and when it is ready.
    response: Option<(SimTime, Bytes)>,
    has_called_plate: bool,
}

#[derive(Debug, Clone, Hash)]
struct Stack {
    responder: Responder,
    session: Session,
    server: Server,
    /// Prm_Fault, Cfg_Fault or Not_Supported, and why.
    fault: Option<(u16, Text)>,
    has_diagnosis: bool,
    is_address_fixed: bool,
    alarm_sequence: u8,
    exchanges: u64,
    is_on: bool,
}

/// A DP slave.
#[derive(Clone)]
pub struct Slave<A> {
    stack: Stack,
    application: A,
}

impl<A: Application> Slave<A> {
    /// With `sends_fixed_frames`, a data unit of 8 bytes goes as SD3.
    pub fn new(address: u8, application: A, sends_fixed_frames: bool) -> Self {
        let mut responder = Responder::new(BUS, address);
        responder.sends_fixed_frames = sends_fixed_frames;
        let server = Server::new(application.gsd().dpv1.map_or(0, |dpv1| dpv1.class2_connections));
        let (session, fault, has_diagnosis, is_address_fixed, alarm_sequence, exchanges, is_on) =
            Default::default();
        Self {
            stack: Stack {
                responder,
                session,
                server,
                fault,
                has_diagnosis,
                is_address_fixed,
                alarm_sequence,
                exchanges,
                is_on,
            },
            application,
        }
    }

    /// Its address now.
    pub fn address(&self) -> u8 {
        self.stack.responder.address()
    }

    /// What it is.
    pub fn application(&self) -> &A {
        &self.application
    }

    fn leave_master(&mut self, cx: &mut Context<'_>) {
        if std::mem::take(&mut self.stack.session).state != State::WaitPrm {
            trace_up(cx, "DP_Leave_Master.ind", || text!("dp-outputs-safe"));
            self.application.set_outputs(None);
        }
    }

    fn take_news(&mut self, cx: &mut Context<'_>) {
        let News { has_diagnosis, alarms, restarts, forgets_address } = self.application.take_news();
        let (session, alarm_sequence) = (&mut self.stack.session, &mut self.stack.alarm_sequence);
        // Each kind of alarm has its bit in Set_Prm.
        let is_enabled =
            |alarm: &Alarm| session.flags[2] & if alarm.kind == Alarm::PROCESS { 0x40 } else { 0x20 } != 0;
        let alarms: Vec<Alarm> =
            alarms.into_iter().filter(is_enabled).take(MAX_ALARMS - session.alarms.len()).collect();
        self.stack.has_diagnosis |= has_diagnosis || !alarms.is_empty();
        for mut alarm in alarms {
            *alarm_sequence = *alarm_sequence % 31 + 1;
            alarm.specifier |= *alarm_sequence << 3;
            trace_down(cx, "MSAC1_Alarm.req", || alarm.into());
            session.alarms.push_back(alarm);
        }
        if forgets_address {
            self.stack.is_address_fixed = false;
            self.stack.responder.set_address(cx, 126);
        }
        if restarts || forgets_address {
            self.power_off(cx);
            self.power_on(cx);
        }
    }

    fn class_1(&mut self, cx: &mut Context<'_>, request: &Telegram<'_>) -> Result<Bytes, Text> {
        let (session, server) = (&mut self.stack.session, &self.stack.server);
        if session.state != State::DataExchange
            || session.master != Some(request.from)
            || session.flags[1] & super::Parameters::DPV1_ENABLE == 0
        {
            return Err(text!("dp-class-1-closed"));
        }
        if request.data.is_empty() {
            return Ok(session
                .response
                .take_if(|(ready, _)| *ready <= cx.now)
                .map(|(_, response)| response)
                .unwrap_or_default());
        }
        let response = match Pdu::decode_request(request.data) {
            Ok(Pdu::AlarmAck(alarm)) if session.alarms.front() == Some(&alarm) => {
                trace_up(cx, "MSAC1_Alarm_Ack.ind", || alarm.into());
                session.alarms.pop_front();
                self.stack.has_diagnosis = true;
                Pdu::AlarmAck(alarm).encode()
            }
            Ok(Pdu::AlarmAck(_)) => Pdu::error(Function::AlarmAck, ErrorCode::STATE_CONFLICT).encode(),
            Ok(pdu @ (Pdu::Read { .. } | Pdu::Write { .. })) if request.to_sap == Some(CLASS_1_SAP) => {
                let response = serve(cx, &mut self.application, pdu, &mut session.has_called_plate, 1);
                trace_down(cx, crate::dpv1::primitive(1, pdu.function(), "res"), || {
                    crate::dpv1::explain(&response, 0, false).summary
                });
                response
            }
            Ok(pdu) => Pdu::error(pdu.function(), ErrorCode::NOT_SUPPORTED).encode(),
            Err(why) => return Err(why.into()),
        };
        session.response = Some((cx.now + server.times.answer, response));
        Ok(Bytes::new())
    }
}

impl<A: Application> Device for Slave<A> {
    fn power_on(&mut self, cx: &mut Context<'_>) {
        (self.stack.session, self.stack.is_on) = (Session::default(), true);
        self.application.power_on(cx.now);
        let (address, ident) = (self.address(), format!("{:04X}", self.application.ident()));
        trace_down(cx, "DP_Slave_Init.req", || text!("dp-slave-init", address = address, ident = ident));
        self.stack.responder.power_on(cx);
        self.stack.server.power_on(cx);
        trace_up(cx, "DP_Slave_Init.con", || text!("dp-wants-parameters"));
    }

    fn power_off(&mut self, cx: &mut Context<'_>) {
        self.leave_master(cx);
        self.stack.server.power_off();
        (self.stack.fault, self.stack.has_diagnosis, self.stack.is_on) = (None, false, false);
    }

    fn deadline(&self) -> Option<SimTime> {
        [self.stack.session.next_look, self.stack.server.deadline(), self.application.deadline()]
            .into_iter()
            .flatten()
            .min()
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        let session = &mut self.stack.session;
        if let Some(time) = session.next_look.take_if(|look| *look <= cx.now).and(session.watchdog) {
            session.next_look = Some(session.last_heard + time);
            if session.last_heard + time <= cx.now {
                let why = text!("dp-watchdog-expired", millis = time.as_millis());
                trace_remark(cx, "Watchdog", || why.clone());
                cx.notice(Level::Warning, Diagnostic::warning(why));
                self.leave_master(cx);
            }
        }
        self.stack.server.wake(cx);
        if self.application.deadline().is_some_and(|deadline| deadline <= cx.now) {
            self.application.wake(cx.now);
            self.take_news(cx);
        }
    }

    fn receive(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        let Some(request) = self.stack.responder.receive(cx, frame) else { return };
        if self.stack.session.master == Some(request.from) {
            self.stack.session.last_heard = cx.now;
        }
        let is_exchange = is_data_exchange(&request);
        let outcome = match request.to_sap {
            None if is_exchange => self.exchange(cx, &request),
            Some(sap::GLOBAL_CONTROL) if control::is_unanswered(request.control) => {
                return self.obey(cx, &request);
            }
            _ if control::is_unanswered(request.control) => return,
            Some(to @ sap::SET_SLAVE_ADD..=sap::CHK_CFG) => self.manage(cx, to, &request),
            Some(CLASS_1_SAP | CLASS_2_SAP) => self.class_1(cx, &request),
            Some(..=RESOURCE_MANAGER_SAP) => self.stack.server.receive(cx, &request, &mut self.application),
            _ => Err(text!("dp-no-such-sap")),
        };
        let answer = match &outcome {
            Ok(inputs) if is_exchange && self.stack.has_diagnosis => Answer::Urgent(inputs),
            Ok(data) => Answer::Data(data),
            Err(why) => {
                cx.ignore(BUS, why.clone());
                Answer::Refuse(control::RS)
            }
        };
        self.stack.responder.answer(cx, &request, answer);
        if !is_exchange {
            self.take_news(cx);
        }
    }

    fn overhear(&mut self, _: &mut Context<'_>, _: Port, frame: &[u8]) {
        let (Some(telegram), address) = (Telegram::decode(frame), self.address()) else { return };
        let session = &mut self.stack.session;
        match (telegram.to == address, telegram.from == address && !telegram.is_request(), telegram.from_sap)
        {
            (true, ..) if is_data_exchange(&telegram) => {
                self.application.set_outputs(Some(telegram.data).filter(|data| !data.is_empty()))
            }
            (true, ..) if telegram.to_sap == Some(sap::CHK_CFG) => {
                drop(self.application.configure(telegram.data))
            }
            (_, true, None) if !telegram.data.is_empty() => {
                (session.state, self.stack.is_on) = (State::DataExchange, true);
                self.application.follow_inputs(telegram.data);
            }
            (_, true, Some(sap::SLAVE_DIAG)) if let Some(diagnosis) = Diagnosis::decode(telegram.data) => {
                self.stack.is_on = true;
                session.state = match (diagnosis.has(Diagnosis::PRM_REQ), diagnosis.has(Diagnosis::NOT_READY))
                {
                    (true, _) => State::WaitPrm,
                    (false, true) => State::WaitCfg,
                    (false, false) => State::DataExchange,
                };
            }
            _ => {}
        }
    }

    fn moves(&self) -> bool {
        self.application.moves()
    }

    fn step(&mut self, _: &mut Context<'_>) {
        if !self.stack.is_on {
            self.application.coast();
        }
    }

    fn body(&self) -> Vec<Piece> {
        self.application.body(self.stack.is_on.then_some(self.stack.session.state))
    }

    fn state_machines(&self) -> Vec<StateMachine> {
        vec![self.stack.state_machine()]
    }

    fn bit_fields(&self) -> Vec<labtwin_core::describe::BitField> {
        let bits = Diagnosis::NAMES
            .iter()
            .map(|(bit, name)| (bit.trailing_zeros() as u8, Text::verbatim(name)))
            .collect();
        vec![labtwin_core::describe::BitField {
            title: Text::verbatim("Slave_Diag"),
            value: self.diagnosis_flags().into(),
            bits,
        }]
    }

    fn timers(&self) -> Vec<Timer> {
        let session = &self.stack.session;
        let (length, expiry) =
            (session.watchdog.unwrap_or_default(), session.watchdog.map(|time| session.last_heard + time));
        let watchdog = Timer {
            name: Text::verbatim("Watchdog"),
            owner: Text::verbatim("DP"),
            about: text!("dp-watchdog-about"),
            length,
            expiry,
        };
        [watchdog].into_iter().chain(self.stack.server.timers()).collect()
    }

    fn tables(&self) -> Vec<Table> {
        vec![self.stack.server.table(), self.sap_table()]
    }
}
