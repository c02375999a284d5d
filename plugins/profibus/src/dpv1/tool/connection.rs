//! One class 2 connection at its master, with the timers S and R.

use std::collections::{BTreeMap, VecDeque};

use labtwin_core::describe::Timer;
use labtwin_core::{Bytes, Context, SimDuration, SimTime};
use labtwin_fdl::{Reply, control};
use labtwin_text::{Text, text};

use super::directory::{self, FoundBlock, Walk};
use super::{ConnectionView, Log, Settings};
use crate::dpv1::{
    Abort, Addresses, Endpoint, Features, Function, Im0, MAX_RECORD, Pdu, RESOURCE_MANAGER_SAP, Subject,
    explain, parse_record, primitive,
};
use crate::pa::DataType;
use crate::{shown, trace_down, trace_remark, trace_up};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Task {
    Read(Subject),
    /// With the value as it was written.
    Write(Subject, String),
    Transport(Subject, String),
    Walk,
    Abort,
}

#[derive(Debug, Clone, Hash)]
pub struct Job {
    pub written: String,
    pub task: Task,
}

impl Job {
    pub fn writes(&self) -> bool {
        matches!(self.task, Task::Write(..) | Task::Transport(..))
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum Phase {
    /// This PDU goes with the next token.
    Sending(Bytes),
    /// The response to this function is awaited.
    Polling(Function),
    Open,
    Ended,
}

#[derive(Debug, Clone, Hash)]
pub struct Connection {
    pub slave: u8,
    pub jobs: VecDeque<Job>,
    reference: u8,
    /// The resource manager's, until that has given one.
    sap: u8,
    application: (u8, u8),
    timeout: SimDuration,
    is_accepted: bool,
    /// The slave has asked for a longer Send_Timeout, so Initiate follows the Abort.
    tries_again: bool,
    phase: Phase,
    /// Of S while it is open, and of R while it polls.
    expiry: Option<SimTime>,
    /// For the first job: how to show what it reads.
    kind: Option<DataType>,
    has_called_plate: bool,
    is_walking: bool,
    blocks: Vec<FoundBlock>,
    records: BTreeMap<(u8, u8), Bytes>,
}

impl Connection {
    pub fn new(cx: &mut Context<'_>, reference: u8, slave: u8, settings: Settings) -> Self {
        let (jobs, is_accepted, tries_again, expiry, kind, has_called_plate, is_walking, blocks, records) =
            Default::default();
        let (application, timeout) = ((settings.api, settings.scl), settings.timeout);
        let mut connection = Self {
            slave,
            jobs,
            reference,
            sap: RESOURCE_MANAGER_SAP,
            application,
            timeout,
            is_accepted,
            tries_again,
            phase: Phase::Open,
            expiry,
            kind,
            has_called_plate,
            is_walking,
            blocks,
            records,
        };
        connection.initiate(cx);
        connection
    }

    fn initiate(&mut self, cx: &mut Context<'_>) {
        let (api, scl) = self.application;
        let addresses =
            Addresses { source: Endpoint::default(), destination: Endpoint { api, scl, network: &[] } };
        self.sap = RESOURCE_MANAGER_SAP;
        self.send(
            cx,
            Pdu::Initiate {
                timeout: self.timeout.as_millis().div_ceil(10) as u16,
                features: Features::read_write(0),
                addresses,
            }
            .encode(),
        );
    }

    fn send(&mut self, cx: &mut Context<'_>, pdu: Bytes) {
        if let Some(function) = Function::of(pdu[0]).filter(|function| *function != Function::Idle) {
            trace_down(cx, primitive(2, function, "req"), || {
                text!("dpv1-on-reference", reference = self.reference, what = explain(&pdu, 0, true).summary)
            });
        }
        (self.phase, self.expiry) = (Phase::Sending(pdu), None);
    }

    pub fn view(&self) -> ConnectionView<'_> {
        ConnectionView {
            slave: self.slave,
            is_open: self.is_accepted,
            blocks: &self.blocks,
            records: &self.records,
        }
    }

    pub fn is_busy(&self) -> bool {
        !self.is_accepted || !self.jobs.is_empty()
    }

    pub fn has_ended(&self) -> bool {
        self.phase == Phase::Ended
    }

    /// Those of S and R.
    fn lengths(&self, settings: &Settings) -> [SimDuration; 2] {
        [(settings.send, self.timeout), (settings.response, self.timeout * 2)]
            .map(|(set, derived)| if set == SimDuration::ZERO { derived } else { set })
    }

    /// The slave's SAP, and a PDU or nothing for a poll.
    pub fn next_request(
        &mut self,
        cx: &mut Context<'_>,
        settings: &Settings,
        log: &mut Log,
    ) -> Option<(u8, Bytes)> {
        while self.phase == Phase::Open && !self.jobs.is_empty() {
            match self.next_pdu() {
                Ok(Some(pdu)) => self.send(cx, pdu),
                Ok(None) => {
                    self.finish_job(cx, Ok(text!("dpv1-blocks-found", count = self.blocks.len())), log)
                }
                Err(why) => self.finish_job(cx, Err(why), log),
            }
        }
        let pdu = match &self.phase {
            Phase::Sending(pdu) => pdu.clone(),
            Phase::Polling(_) => return Some((self.sap, Bytes::new())),
            Phase::Open | Phase::Ended => return None,
        };
        let function = Function::of(pdu[0])?;
        (self.phase, self.expiry) = (
            Phase::Polling(function),
            (function != Function::Abort).then(|| cx.now + self.lengths(settings)[1]),
        );
        Some((self.sap, pdu))
    }

    /// What the first job needs next. Nothing: it has walked the directory.
    fn next_pdu(&mut self) -> Result<Option<Bytes>, Text> {
        let task = self.jobs[0].task.clone();
        let is_named = matches!(
            &task,
            Task::Read(Subject::Name(_))
                | Task::Write(Subject::Name(_), _)
                | Task::Transport(Subject::Name(_), _)
        );
        self.is_walking = false;
        if task == Task::Walk || (is_named && self.blocks.is_empty()) {
            match directory::walk(&self.records)? {
                Walk::Needs(slot, index) => {
                    self.is_walking = true;
                    return Ok(Some(Pdu::Read { slot, index, length: MAX_RECORD as u8 }.encode()));
                }
                Walk::Found(blocks) => self.blocks = blocks,
            }
        }
        let (subject, value) = match &task {
            Task::Walk => return Ok(None),
            Task::Abort => return Ok(Some(Pdu::Abort(Abort::BY_USER).encode())),
            Task::Read(subject) => (subject, None),
            Task::Write(subject, value) | Task::Transport(subject, value) => (subject, Some(value)),
        };
        let (slot, index, length);
        ((slot, index, length), self.kind) = match subject {
            Subject::Plate => return Ok(Some(Im0::requests()[usize::from(self.has_called_plate)].clone())),
            Subject::Place { slot, index, length } => ((*slot, *index, *length), None),
            Subject::Name(name) => directory::find(&self.blocks, name)
                .map(|(slot, index, kind)| ((slot, index, kind.size() as u8), Some(kind)))?,
        };
        let Some(value) = value else { return Ok(Some(Pdu::Read { slot, index, length }.encode())) };
        let data = &self.kind.map_or_else(|| parse_record(value), |kind| kind.parse(value))?;
        self.records.remove(&(slot, index));
        Ok(Some(
            if matches!(task, Task::Write(..)) {
                Pdu::Write { slot, index, data }
            } else {
                Pdu::DataTransport { slot, index, data }
            }
            .encode(),
        ))
    }

    fn finish_job(&mut self, cx: &mut Context<'_>, outcome: Result<Text, Text>, log: &mut Log) {
        self.has_called_plate = false;
        self.jobs.pop_front().into_iter().for_each(|job| log.note(cx, job.written, outcome.clone()));
    }

    /// Tells the user, and drops the jobs that wait.
    fn fail(&mut self, cx: &mut Context<'_>, why: Text, log: &mut Log) {
        trace_up(cx, "MSAC2_Abort.ind", || why.clone());
        log.note(cx, format!("C_ref {}", self.reference), Err(why));
        (self.jobs, self.phase, self.expiry) = (VecDeque::new(), Phase::Ended, None);
    }

    fn abort(&mut self, cx: &mut Context<'_>, reason: Abort, why: Text, log: &mut Log) {
        self.fail(cx, why, log);
        self.phase = Phase::Sending(Pdu::Abort(reason).encode());
    }

    pub fn confirm(
        &mut self,
        cx: &mut Context<'_>,
        reply: Option<Reply<'_>>,
        settings: &Settings,
        log: &mut Log,
    ) {
        let Phase::Polling(asked) = self.phase else { return };
        let data = match reply {
            _ if asked == Function::Abort && std::mem::take(&mut self.tries_again) => {
                return self.initiate(cx);
            }
            _ if asked == Function::Abort => {
                self.finish_job(cx, Ok(text!("dpv1-closed")), log);
                return self.phase = Phase::Ended;
            }
            None => return self.fail(cx, Abort::NO_ANSWER.into(), log),
            Some(reply) if reply.code == control::RS && self.sap == RESOURCE_MANAGER_SAP => {
                return self.fail(cx, text!("dpv1-refused-connection"), log);
            }
            Some(reply) if reply.is_refusal() => return self.fail(cx, Abort::new(reply.code).into(), log),
            Some(Reply { data: [], .. }) => return,
            Some(reply) => reply.data,
        };
        let [send, response] = self.lengths(settings);
        let pdu = match Pdu::decode_response(data) {
            Ok(Pdu::Abort(reason)) => return self.fail(cx, reason.into(), log),
            Ok(Pdu::ResourceManager { sap, least_timeout })
                if self.sap == RESOURCE_MANAGER_SAP && sap < RESOURCE_MANAGER_SAP =>
            {
                let least = SimDuration::from_millis(10 * u64::from(least_timeout));
                self.sap = sap;
                if least > self.timeout {
                    trace_remark(cx, "Send_Timeout", || {
                        text!(
                            "dpv1-timeout-too-small",
                            expected = least.as_millis(),
                            got = self.timeout.as_millis()
                        )
                    });
                    (self.timeout, self.tries_again) = (least, true);
                    self.send(cx, Pdu::Abort(Abort::TIMEOUT_TOO_SMALL).encode());
                }
                return;
            }
            Ok(Pdu::Idle) if asked != Function::Idle => return self.expiry = Some(cx.now + response),
            Ok(pdu) if pdu.function() == asked => pdu,
            _ => return self.abort(cx, Abort::BAD_RESPONSE, Abort::BAD_RESPONSE.into(), log),
        };
        (self.phase, self.expiry) = (Phase::Open, Some(cx.now + send));
        if asked != Function::Idle {
            trace_up(cx, primitive(2, asked, "con"), || explain(data, 0, false).summary);
            self.take_response(cx, pdu, log);
        }
    }

    fn take_response(&mut self, cx: &mut Context<'_>, pdu: Pdu<'_>, log: &mut Log) {
        let outcome = match pdu {
            Pdu::InitiateResponse { .. } => {
                self.is_accepted = true;
                return log.note(
                    cx,
                    format!("C_ref {}", self.reference),
                    Ok(text!("dpv1-connected", slave = self.slave, sap = self.sap)),
                );
            }
            Pdu::Error { function: Function::Initiate, code, .. } => return self.fail(cx, code.into(), log),
            Pdu::Error { code, .. } => Err(code.into()),
            Pdu::WriteResponse { index: Im0::INDEX, .. }
                if self.jobs.front().is_some_and(|job| job.task == Task::Read(Subject::Plate)) =>
            {
                return self.has_called_plate = true;
            }
            Pdu::ReadResponse { slot, index, data } | Pdu::DataTransport { slot, index, data } => {
                // A record that was read only in part would mislead the walk.
                let may_be_cut = self.jobs.front().is_some_and(|job| {
                    matches!(job.task, Task::Read(Subject::Place { length, .. }) if usize::from(length) == data.len())
                });
                // A slave that answers for another place must not keep the walk going for ever.
                let is_new =
                    may_be_cut || self.records.insert((slot, index), Bytes::from_slice(data)).is_none();
                if self.is_walking {
                    if !is_new {
                        self.finish_job(cx, Err(text!("dpv1-bad-directory")), log);
                    }
                    return;
                }
                log.number = self
                    .kind
                    .filter(|kind| kind.size() == data.len())
                    .map(|kind| kind.number(data).to_bits());
                let typed = self.kind.map(|kind| Text::Verbatim(kind.show(data)));
                Ok(Im0::decode(data).map(Text::from).or(typed).unwrap_or_else(|| shown(data)))
            }
            _ => Ok(Text::verbatim("OK")),
        };
        self.finish_job(cx, outcome, log);
    }

    pub fn deadline(&self) -> Option<SimTime> {
        self.expiry
    }

    pub fn wake(&mut self, cx: &mut Context<'_>, settings: &Settings, log: &mut Log) {
        if self.expiry.take_if(|expiry| *expiry <= cx.now).is_none() {
            return;
        }
        if self.phase == Phase::Open {
            trace_remark(cx, "S", || text!("dpv1-expired", about = text!("dpv1-timer-s")));
            self.send(cx, Pdu::Idle.encode());
        } else {
            trace_remark(cx, "R", || text!("dpv1-expired", about = text!("dpv1-timer-r")));
            self.abort(
                cx,
                Abort::TIMEOUT,
                text!("dpv1-no-response", millis = self.lengths(settings)[1].as_millis()),
                log,
            );
        }
    }

    pub fn timers(&self, settings: &Settings) -> [Timer; 2] {
        let ([send, response], is_open) = (self.lengths(settings), self.phase == Phase::Open);
        [("S", text!("dpv1-timer-s"), send, is_open), ("R", text!("dpv1-timer-r"), response, !is_open)].map(
            |(name, about, length, runs)| Timer {
                name: Text::verbatim(name),
                owner: Text::Verbatim(format!("C_ref {}", self.reference)),
                about,
                length,
                expiry: self.expiry.filter(|_| runs),
            },
        )
    }

    pub fn row(&self) -> Vec<Text> {
        let state = match self.phase {
            Phase::Polling(function) => text!("dpv1-state-polling", service = function.name()),
            Phase::Sending(_) => text!("dpv1-state-sending"),
            _ => text!("dpv1-state-open"),
        };
        [self.reference, self.slave, self.sap, self.application.0, self.application.1]
            .into_iter()
            .map(Text::verbatim)
            .chain([state])
            .collect()
    }
}
