//! `modbus://`: a device polls a server outside.

use std::any::Any;
use std::collections::VecDeque;
use std::time::Duration;

use labtwin_core::{Command, Lab, Level, LinkEvent, Notice, Peer, SimDuration, SimTime};
use labtwin_links::{Client, Transport};
use labtwin_modbus::{Entry, Map, Question, Registers, Stream, Table};
use labtwin_plc::{Tecomat, as_plc};
use labtwin_text::{Diagnostic, Text, text};

use super::{OpenTags, Tags};
use crate::links::{Service, Site, Station};

const TIMEOUT: SimDuration = SimDuration::from_secs(1);
const USUAL_UNIT: u8 = 1;
const USUAL_POLL_MS: u32 = 20;
const USUAL_INPUTS_AT: u16 = 100;

pub fn client(site: &Site<'_>) -> Result<Station, Diagnostic> {
    let written = site.setup.written_modbus_map(site.target).cloned();
    let device = &site.setup.plan.devices[site.setup.device_index(site.target)?];
    let written = match (written, site.setup.program_of(site.target)) {
        (None, _) if (&*device.model as &dyn Any).is::<Tecomat>() => Some(first_bits(&*device.model)),
        (None, Ok(_)) => return Err(text!("modbus-needs-map", device = site.target).into()),
        (written, _) => written,
    };
    let poller = Poller {
        tags: Tags::new(site.target, written),
        unit: site.url.options.unit.unwrap_or(USUAL_UNIT),
        period: SimDuration::from_millis(site.url.options.poll_ms.unwrap_or(USUAL_POLL_MS).into()),
        timeout: TIMEOUT + site.latency(),
        stream: None,
        next_round: SimTime::ZERO,
        steps: VecDeque::new(),
        asked: None,
        number: 0,
        told: Vec::new(),
        has_set_outputs: false,
    };
    Ok(Station::service(text!("modbus-kind-client", device = site.target), poller)
        .expects_replies()
        .moving(site.setup.program_of(site.target).is_ok()))
}

/// With no map in the scene, a Tecomat has a module of eight inputs and eight outputs.
fn first_bits(plc: &dyn labtwin_core::Device) -> Map {
    let mut map = Map::default();
    for (table, address) in [Table::Coils, Table::DiscreteInputs]
        .into_iter()
        .flat_map(|table| (0..8).map(move |address| (table, address)))
    {
        let tag = plc
            .find_unlisted_tag(&table.tecomat_tag(address.into()))
            .ok()
            .flatten()
            .expect("a Tecomat has X0 and Y0");
        Entry::new(table, address, &tag, None)
            .and_then(|entry| map.add(entry))
            .expect("they are bits, each in its own place");
    }
    map
}

pub fn test(site: &Site<'_>, client: &Client) -> Result<Vec<Text>, Diagnostic> {
    let unit = site.url.options.unit.unwrap_or(USUAL_UNIT);
    let ((question, message), mut stream) = (Question::read(unit, 1, Table::Coils, 0, 1), Stream::default());
    // An exception is an answer too.
    let answer = client.ask(&message, Duration::from(TIMEOUT), |bytes| {
        stream.push(bytes)?.iter().find_map(|message| question.reply(message))
    })?;
    let silence = || {
        Diagnostic::error(text!("link-silent", url = site.url.to_string())).hint(text!("link-silent-hint"))
    };
    answer.map(|_| vec![text!("modbus-answers", unit = unit)]).ok_or_else(silence)
}

/// One request of a round.
#[derive(Clone, Copy)]
struct Step {
    /// The table of the map, and the addresses in it.
    table: Table,
    first: u16,
    count: u16,
    /// For a write: the server's table and its first address.
    goes_to: Option<(Table, u16)>,
}

impl Step {
    fn place(self) -> String {
        let (table, first) = self.goes_to.unwrap_or((self.table, self.first));
        format!("{}:{first}-{}", table.word(), usize::from(first) + usize::from(self.count) - 1)
    }

    /// Whether it sets the outputs of a real device.
    fn moves(self) -> bool {
        self.goes_to.is_some() && self.table.is_writable()
    }
}

/// A machine is the server's process, a PLC is its controller, and a real device is only followed.
fn plan_round(tags: &OpenTags<'_>) -> VecDeque<Step> {
    let (node, map) = (tags.lab.node(tags.id), &tags.tags.map);
    let mut steps = VecDeque::new();
    for table in Table::ALL.into_iter().filter(|_| node.is_active() || node.is_real()) {
        let mut entries: Vec<&Entry> = map.within(table, 0..usize::MAX).collect();
        entries.sort_by_key(|entry| entry.address);
        for entry in entries {
            let count = entry.span().len() as u16;
            // Neighbours share a request. A gap is left alone: it is somebody else's.
            if let Some(last) = steps.back_mut().filter(|last: &&mut Step| {
                last.table == table
                    && last.first + last.count == entry.address
                    && usize::from(last.count + count) <= Question::MOST
            }) {
                last.count += count;
                continue;
            }
            let as_input = entry.address.saturating_add(map.inputs_at.unwrap_or(USUAL_INPUTS_AT));
            let goes_to = match (table, as_plc(node).is_some()) {
                _ if node.is_real() => None,
                (Table::Coils | Table::HoldingRegisters, true) => Some((table, entry.address)),
                (Table::DiscreteInputs, false) => Some((Table::Coils, as_input)),
                (Table::InputRegisters, false) => Some((Table::HoldingRegisters, as_input)),
                _ => None,
            };
            steps.push_back(Step { table, first: entry.address, count, goes_to });
        }
    }
    steps
}

struct Poller {
    tags: Tags,
    unit: u8,
    period: SimDuration,
    timeout: SimDuration,
    /// There is one while it is connected.
    stream: Option<Stream>,
    next_round: SimTime,
    steps: VecDeque<Step>,
    asked: Option<(Question, Step, SimTime)>,
    number: u16,
    /// What the user has been warned of.
    told: Vec<String>,
    has_set_outputs: bool,
}

impl Poller {
    fn warn_once(&mut self, lab: &mut Lab, about: String, message: Diagnostic) {
        if !self.told.contains(&about) {
            self.told.push(about);
            let notice =
                Notice { time: lab.now(), from: self.tags.open(lab).id, level: Level::Warning, message };
            lab.outputs().notices.push_back(notice);
        }
    }

    fn ask_next(&mut self, lab: &mut Lab, link: &Transport) {
        while self.asked.is_none()
            && let Some(step) = self.steps.pop_front()
        {
            if step.moves() && !lab.allows_motion() {
                let warning =
                    Diagnostic::warning(text!("modbus-outputs-withheld")).hint(text!("motion-needed-hint"));
                self.warn_once(lab, String::new(), warning);
                continue;
            }
            self.has_set_outputs |= step.moves();
            self.number = self.number.wrapping_add(1);
            let (question, message) = match step.goes_to {
                None => Question::read(self.unit, self.number, step.table, step.first, step.count),
                Some((table, first)) => {
                    let words = self.tags.open(lab).read(step.table, step.first, step.count);
                    Question::write(
                        self.unit,
                        self.number,
                        table,
                        first,
                        &words.unwrap_or_else(|_| vec![0; step.count.into()]),
                    )
                }
            };
            link.send(Peer::Remote, &message);
            self.asked = Some((question, step, lab.now() + self.timeout));
        }
    }

    /// Waits for no reply, so that it can be the link's last words.
    fn clear_outputs(&mut self, lab: &mut Lab, link: &Transport) {
        if self.stream.is_none() || !std::mem::take(&mut self.has_set_outputs) {
            return;
        }
        let map = &self.tags.open(lab).tags.map;
        for entry in map.entries().iter().filter(|entry| entry.table.is_writable()) {
            self.number = self.number.wrapping_add(1);
            let zeros = vec![0; entry.span().len()];
            link.send(
                Peer::Remote,
                &Question::write(self.unit, self.number, entry.table, entry.address, &zeros).1,
            );
        }
    }

    fn take(&mut self, lab: &mut Lab, step: Step, outcome: Result<Vec<u16>, Text>) {
        match outcome {
            Ok(words) => {
                let changes: Vec<Option<Command>> =
                    self.tags.open(lab).changes(step.table, step.first.into(), &words);
                changes.into_iter().flatten().for_each(|command| drop(lab.apply(command)));
            }
            Err(why) => {
                let refusal = text!("modbus-refused", place = step.place(), why = why);
                self.warn_once(
                    lab,
                    step.place(),
                    Diagnostic::warning(refusal).hint(text!("modbus-refused-hint")),
                );
            }
        }
    }
}

impl Service for Poller {
    fn hear(&mut self, lab: &mut Lab, link: &Transport, event: LinkEvent) {
        let LinkEvent::Bytes(_, bytes) = event else {
            (self.stream, self.asked) =
                (matches!(event, LinkEvent::Connected(_)).then(Stream::default), None);
            return self.steps.clear();
        };
        let Some(messages) = self.stream.as_mut().and_then(|stream| stream.push(&bytes)) else {
            return link.hang_up(Peer::Remote);
        };
        for message in messages {
            if let Some((step, outcome)) =
                self.asked.as_ref().and_then(|(question, step, _)| Some((*step, question.reply(&message)?)))
            {
                self.asked = None;
                self.take(lab, step, outcome);
            }
        }
    }

    fn tick(&mut self, lab: &mut Lab, link: &Transport) {
        let now = lab.now();
        let tags = self.tags.open(lab);
        if !tags.lab.allows_motion() || !tags.lab.node(tags.id).is_active() {
            self.clear_outputs(lab, link);
        }
        self.asked.take_if(|(.., deadline)| *deadline <= now);
        if self.stream.is_some() && self.asked.is_none() && self.steps.is_empty() && self.next_round <= now {
            (self.next_round, self.steps) = (now + self.period, plan_round(&self.tags.open(lab)));
        }
        self.ask_next(lab, link);
    }

    fn close(&mut self, lab: &mut Lab, link: &Transport) {
        self.clear_outputs(lab, link);
    }
}
