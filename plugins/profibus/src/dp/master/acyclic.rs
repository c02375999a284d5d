//! A class 1 master's reads, writes and alarm acknowledgements: one request in each cycle.

use std::collections::VecDeque;

use labtwin_core::{Bytes, Context, Level, SimDuration, SimTime};
use labtwin_fdl::{Reply, control};
use labtwin_text::{Diagnostic, Text, text};

use crate::dpv1::{Alarm, Function, Im0, Pdu, Subject, explain, primitive};
use crate::{trace_down, trace_up};

const MOST_JOBS: usize = 256;
const TIMEOUT: SimDuration = SimDuration::from_secs(5);

#[derive(Debug, Clone, Default, Hash)]
pub struct Acyclic {
    /// A slave's address and a PDU.
    jobs: VecDeque<(u8, Bytes)>,
    /// Once the first job has been sent: when its polling is given up.
    limit: Option<SimTime>,
    pub is_linked: bool,
    pub alarms: u64,
    pub result: String,
    /// What was last written to the tags for a read and a write.
    pub typed: [String; 2],
}

/// Reads `ADDRESS:SLOT/INDEX[/LENGTH]`, `ADDRESS:IM0` or `ADDRESS:SLOT/INDEX=BYTES`.
pub fn parse(written: &str, is_write: bool) -> Result<Vec<(u8, Bytes)>, Text> {
    let wrong = || {
        text!(
            "dp-order-form",
            written = written,
            form = if is_write { "8:0/1=41 42" } else { "8:0/1, 8:0/1/4, 8:IM0" }
        )
    };
    let (address, rest) = written.split_once(':').ok_or_else(wrong)?;
    let address = address.trim().parse().ok().filter(|address| *address < 127).ok_or_else(wrong)?;
    let (subject, data) = rest.split_once('=').map_or((rest, None), |(subject, data)| (subject, Some(data)));
    let pdus = match (subject.parse()?, data.map(crate::dpv1::parse_record).transpose()?, is_write) {
        (Subject::Plate, None, false) => Im0::requests().into(),
        (Subject::Place { slot, index, length }, None, false) => {
            vec![Pdu::Read { slot, index, length }.encode()]
        }
        (Subject::Place { slot, index, .. }, Some(data), true) => {
            vec![Pdu::Write { slot, index, data: &data }.encode()]
        }
        _ => return Err(wrong()),
    };
    Ok(pdus.into_iter().map(|pdu| (address, pdu)).collect())
}

impl Acyclic {
    pub fn forget(&mut self) {
        (self.jobs, self.limit) = (VecDeque::new(), None);
    }

    pub fn order(&mut self, cx: &mut Context<'_>, written: String, is_write: bool) {
        let jobs = match parse(&written, is_write) {
            _ if written.is_empty() => Ok(Vec::new()),
            _ if is_write && self.is_linked && !cx.allows_motion => Err(text!("dp-write-needs-permit")),
            _ if self.jobs.len() >= MOST_JOBS => Err(text!("dp-too-many-orders", limit = MOST_JOBS)),
            jobs => jobs,
        };
        self.typed[usize::from(is_write)] = written;
        jobs.map_or_else(
            |why| cx.notice(Level::Warning, Diagnostic::warning(why)),
            |jobs| self.jobs.extend(jobs),
        );
    }

    pub fn acknowledge(&mut self, cx: &mut Context<'_>, address: u8, alarm: Alarm) {
        trace_up(cx, "MSAC1_Alarm.ind", || alarm.into());
        cx.notice(Level::Info, text!("dp-for-slave", address = address, what = Text::from(alarm)));
        self.alarms += 1;
        self.jobs.push_back((address, Pdu::AlarmAck(alarm).encode()));
    }

    /// The request itself, and then polls.
    pub fn next_request(&mut self, cx: &mut Context<'_>) -> Option<(u8, &[u8])> {
        let (address, pdu) = self.jobs.front()?;
        if self.limit.is_some() {
            return Some((*address, &[]));
        }
        self.limit = Some(cx.now + TIMEOUT);
        trace_down(cx, primitive(1, Function::of(pdu[0])?, "req"), || explain(pdu, 0, true).summary);
        Some((*address, pdu))
    }

    pub fn confirm(&mut self, cx: &mut Context<'_>, reply: Option<Reply<'_>>) {
        let outcome = match reply {
            Some(reply) if reply.is_refusal() => {
                Err(text!("dp-refuses-service", code = control::name(reply.code)))
            }
            Some(Reply { data: [], .. }) if self.limit.is_some_and(|limit| cx.now < limit) => return,
            None | Some(Reply { data: [], .. }) => Err(text!("dp-silent")),
            Some(reply) => match Pdu::decode_response(reply.data) {
                Ok(Pdu::ReadResponse { data, .. }) => {
                    Ok(Im0::decode(data).map_or_else(|| crate::shown(data), Text::from))
                }
                Ok(Pdu::Error { code, .. }) => Err(code.into()),
                Ok(_) => Ok(Text::verbatim("OK")),
                Err(why) => Err(why.into()),
            },
        };
        self.limit = None;
        let Some((address, function)) =
            self.jobs.pop_front().and_then(|(address, pdu)| Some((address, Function::of(pdu[0])?)))
        else {
            return;
        };
        let (Ok(words) | Err(words)) = &outcome;
        trace_up(cx, primitive(1, function, "con"), || words.clone());
        if function != Function::AlarmAck {
            self.result = words.in_english();
        }
        if let Err(why) = outcome {
            cx.notice(
                Level::Warning,
                Diagnostic::warning(text!("dp-for-slave", address = address, what = why)),
            );
        }
    }
}
