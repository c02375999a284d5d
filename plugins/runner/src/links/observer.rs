//! The remote Control Observer: `observer-listen://` serves a Virtual PLC, and `observer://` shows one.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Arc;

use crossbeam_channel::Receiver;
use labtwin_core::decode::parse_hex_pairs;
use labtwin_core::{Command, DevicePlan, Lab, LinkEvent, NodeId, Peer, SimDuration, SimTime};
use labtwin_links::{Token, Transport};
use labtwin_text::{Diagnostic, Location, Text, text};
use labtwin_tgmotion::observer::{LONGEST_LINE, Lines, News, Told, VERSION, Wish};
use labtwin_tgmotion::{LoadModule, Module, VirtualPlc};

use super::{Service, Site, Station};
use crate::recording::{ProgramFiles, Recipe};

const UPDATE_PERIOD: SimDuration = SimDuration::from_millis(40);
const MAX_OBSERVERS: usize = 8;
/// For one who may not write, and so has no module to send.
const SHORT_LINE: usize = 4096;

pub fn fits(device: &DevicePlan) -> bool {
    (&*device.model as &dyn Any).is::<VirtualPlc>()
}

fn plc_node(site: &Site<'_>) -> Result<NodeId, Diagnostic> {
    Ok(NodeId(site.setup.device_index(site.target)? as u16))
}

pub fn server(site: &Site<'_>) -> Result<Station, Diagnostic> {
    let (plc, token) = (plc_node(site)?, site.url.options.token.clone());
    let server =
        Server { plc, token, observers: BTreeMap::new(), next_update: SimTime::ZERO, compiling: None };
    Ok(Station::service(text!("tg-observer-server", device = site.target), server))
}

pub fn client(site: &Site<'_>) -> Result<Station, Diagnostic> {
    let client =
        Client { plc: plc_node(site)?, token: site.url.options.token.clone(), lines: Lines::default() };
    Ok(Station::service(text!("tg-observer-client", device = site.target), client))
}

#[derive(Default)]
struct Observer {
    lines: Lines,
    /// Nothing is told before the hello.
    told: Option<Told>,
    may_write: bool,
}

struct Server {
    plc: NodeId,
    token: Option<Token>,
    observers: BTreeMap<Peer, Observer>,
    next_update: SimTime,
    /// A module that is being compiled on another thread, and who has sent it.
    compiling: Option<(Peer, Receiver<Result<Module, Diagnostic>>)>,
}

fn refuse(link: &Transport, peer: Peer, why: &Text) {
    link.send(peer, &News::Refusal(why.to_string()).encode());
}

impl Server {
    /// An error ends the connection.
    fn obey(&mut self, lab: &mut Lab, link: &Transport, peer: Peer, line: &[u8]) -> Result<(), Text> {
        let greeted = self.observers.values().filter(|observer| observer.told.is_some()).count();
        let Some(observer) = self.observers.get_mut(&peer) else { return Ok(()) };
        match (Wish::decode(line), observer.told.is_some()) {
            (Some(Wish::Hello { version, .. }), false) if version != VERSION => {
                return Err(text!("tg-observer-version", version = VERSION));
            }
            (Some(Wish::Hello { .. }), false) if greeted == MAX_OBSERVERS => {
                return Err(text!("tg-observer-full", limit = MAX_OBSERVERS));
            }
            (Some(Wish::Hello { token, .. }), false) => {
                observer.told = Some(Told::default());
                observer.may_write = self
                    .token
                    .as_ref()
                    .zip(token.as_ref())
                    .is_some_and(|(own, offered)| own.matches(offered));
                if token.is_some() && !observer.may_write {
                    refuse(link, peer, &text!("tg-observer-wrong-token"));
                }
            }
            (None | Some(Wish::Hello { .. }), _) | (_, false) => return Err(text!("tg-remote-unreadable")),
            _ if !observer.may_write => refuse(link, peer, &text!("tg-observer-read-only")),
            (Some(Wish::Set { tag, value }), _) => {
                let name = format!("{}.{tag}", lab.node(self.plc).name());
                let outcome =
                    lab.parse_value(&name, &value).and_then(|value| lab.apply(Command::Set(name, value)));
                outcome.err().into_iter().for_each(|problem| refuse(link, peer, &problem.message));
            }
            (Some(Wish::Load { .. }), _) if self.compiling.is_some() => {
                refuse(link, peer, &text!("tg-observer-busy"))
            }
            (Some(Wish::Load { name, module }), _) => {
                let (binary, (done, compiled)) = (
                    parse_hex_pairs(&module).ok_or_else(|| text!("tg-remote-unreadable"))?,
                    crossbeam_channel::bounded(1),
                );
                let name: String = name.chars().filter(|letter| !letter.is_control()).take(200).collect();
                std::thread::spawn(move || done.send(Module::from_binary(&name, binary)).is_ok());
                self.compiling = Some((peer, compiled));
            }
        }
        Ok(())
    }
}

impl Service for Server {
    fn hear(&mut self, lab: &mut Lab, link: &Transport, event: LinkEvent) {
        let (peer, bytes) = match event {
            LinkEvent::Connected(peer) => return drop(self.observers.insert(peer, Observer::default())),
            LinkEvent::Disconnected(peer) => return drop(self.observers.remove(&peer)),
            LinkEvent::Bytes(peer, bytes) => (peer, bytes),
        };
        for piece in bytes.split_inclusive(|byte| *byte == b'\n') {
            let Some(observer) = self.observers.get_mut(&peer) else { return };
            let outcome = match observer
                .lines
                .push(piece, if observer.may_write { LONGEST_LINE } else { SHORT_LINE })
            {
                Some(lines) => lines.iter().try_for_each(|line| self.obey(lab, link, peer, line)),
                None => Err(text!("tg-observer-too-long")),
            };
            if let Err(why) = outcome {
                refuse(link, peer, &why);
                self.observers.remove(&peer);
                link.hang_up(peer);
            }
        }
    }

    fn tick(&mut self, lab: &mut Lab, link: &Transport) {
        if let Some((peer, Ok(compiled))) =
            self.compiling.as_ref().map(|(peer, compiled)| (*peer, compiled.try_recv()))
        {
            self.compiling = None;
            let outcome = compiled.and_then(|module| {
                let location = Location::disk("module.tgm");
                let files =
                    ProgramFiles { reads: vec![(location.clone(), module.binary().to_vec())], location };
                lab.apply(
                    Recipe::program(self.plc, false, &files)
                        .describe(Command::Request(self.plc, Arc::new(LoadModule(module)))),
                )
            });
            outcome.err().into_iter().for_each(|problem| refuse(link, peer, &problem.message));
        }
        let Some(plc) = lab.node(self.plc).model::<VirtualPlc>().filter(|_| lab.now() >= self.next_update)
        else {
            return;
        };
        self.next_update = lab.now() + UPDATE_PERIOD;
        // One that is slow to read gets its news later, and all at once.
        for (peer, Observer { told, may_write, .. }) in
            self.observers.iter_mut().filter(|(peer, _)| link.waiting(**peer) < 2)
        {
            told.iter_mut().for_each(|told| link.send(*peer, &told.update(plc, *may_write).encode()));
        }
    }
}

struct Client {
    plc: NodeId,
    token: Option<Token>,
    lines: Lines,
}

impl Client {
    fn tell(&self, lab: &mut Lab, event: LinkEvent) {
        lab.apply(Command::Link(self.plc, event)).expect("a link's event is never refused");
    }
}

impl Service for Client {
    fn hear(&mut self, lab: &mut Lab, link: &Transport, event: LinkEvent) {
        match event {
            LinkEvent::Connected(peer) => {
                self.lines = Lines::default();
                let token = self.token.as_ref().map(|token| token.reveal().to_owned());
                link.send(peer, &Wish::Hello { version: VERSION, token }.encode());
                // It shows the other PLC by itself, which a device that is played outside could not.
                lab.apply(Command::SetReal(self.plc, false)).expect("every device can be taken back");
                self.tell(lab, event);
            }
            LinkEvent::Bytes(peer, bytes) => match self.lines.push(&bytes, LONGEST_LINE) {
                Some(lines) => {
                    lines.into_iter().for_each(|line| self.tell(lab, LinkEvent::Bytes(peer, line)))
                }
                None => {
                    self.lines = Lines::default();
                    link.hang_up(peer);
                }
            },
            // The last picture stays until the link is back, or is closed.
            LinkEvent::Disconnected(_) => {}
        }
    }

    fn tick(&mut self, lab: &mut Lab, link: &Transport) {
        lab.outputs().datagrams.retain(|datagram| {
            if datagram.link == self.plc {
                link.send(Peer::Remote, &datagram.bytes);
            }
            datagram.link != self.plc
        });
    }

    fn leave(&mut self, lab: &mut Lab) {
        self.tell(lab, LinkEvent::Disconnected(Peer::Remote));
    }
}
