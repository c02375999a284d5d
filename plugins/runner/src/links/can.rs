//! The links of a CAN bus, and the scan of its nodes.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use labtwin_canopen::{CanLink, Dialect, Frame, Heard, SLCAN_BIT_RATES, Session, state_name};
use labtwin_core::{Presence, SimDuration, SimTime};
use labtwin_links::{Client, LineSettings, Scheme};
use labtwin_text::{Diagnostic, Text, text};

use super::{Site, Station};

/// USB adapters ignore it, and those with a real UART mostly have this.
const ADAPTER_LINE: LineSettings = LineSettings::plain(115_200);
/// The longest frame of eight bytes.
const FRAME_BITS: u64 = 135;
const PATIENCE: Duration = Duration::from_millis(400);
const DRIVE_PROFILE: u32 = 402;

/// The URL's, or else the scene's.
fn bit_rate(site: &Site<'_>) -> u32 {
    site.url.options.bitrate.unwrap_or_else(|| {
        let bus = site.setup.plan.buses.iter().find(|bus| bus.name == site.target).map(|bus| &bus.medium);
        let rate =
            bus.and_then(|bus| Some(bus.read(bus.tags().iter().find(|tag| tag.name == "bit_rate")?.key)));
        rate.map_or(20_000, |rate| rate.int() as u32)
    })
}

fn dialect(site: &Site<'_>) -> Result<Dialect, Diagnostic> {
    Ok(match site.url.scheme {
        Scheme::SocketCan => Dialect::Kernel,
        Scheme::Socketcand => Dialect::Socketcand(site.url.path.clone()),
        Scheme::SocketcandListen => Dialect::SocketcandServer,
        Scheme::SlcanListen | Scheme::Pty => Dialect::SlcanServer,
        _ => {
            let bit_rate = bit_rate(site);
            if !SLCAN_BIT_RATES.contains(&bit_rate) {
                let rates = SLCAN_BIT_RATES.map(|rate| rate.to_string()).join(", ");
                return Err(text!("slcan-bit-rate", rate = bit_rate.to_string(), rates = rates).into());
            }
            Dialect::Slcan { bit_rate, only_listens: site.url.options.listen_only }
        }
    })
}

pub fn link(site: &Site<'_>) -> Result<Station, Diagnostic> {
    let link = CanLink::new(site.url.address(), dialect(site)?, site.url.options.listen_only, site.latency());
    Ok(Station::on_bus(link, Presence::Bridge).line(ADAPTER_LINE).moving(!site.url.options.listen_only))
}

/// Only reads: the device type of every node-ID, then the identity and the statusword of those that answer.
pub fn scan(site: &Site<'_>, client: &Client) -> Result<Vec<Text>, Diagnostic> {
    if site.url.options.listen_only {
        return Err(text!("scan-listen-only").into());
    }
    let (session, greeting) = Session::open(dialect(site)?, SimTime::ZERO);
    client.send(&greeting);
    let pause = SimDuration::of_bits(FRAME_BITS, bit_rate(site)).into();
    let mut scanner =
        Scanner { client, session, pause, patience: PATIENCE + site.url.latency(), found: BTreeMap::new() };
    let limit = Instant::now() + 2 * scanner.patience;
    while !scanner.session.is_open() && Instant::now() < limit {
        scanner.listen(pause)?;
    }
    scanner.read((1..=127).map(|node| (node, 0x1000, 0)).collect())?;
    let kinds: Vec<(u8, Option<u32>)> =
        scanner.found.iter().map(|((node, ..), kind)| (*node, *kind)).collect();
    let is_drive = |kind: Option<u32>| kind.is_some_and(|kind| kind & 0xFFFF == DRIVE_PROFILE);
    for (index, sub) in [(0x1018, 1), (0x1018, 2), (0x6041, 0)] {
        let asked = kinds.iter().filter(|(_, kind)| index != 0x6041 || is_drive(*kind));
        scanner.read(asked.map(|(node, _)| (*node, index, sub)).collect())?;
    }
    client.send(scanner.session.farewell());
    let describe = |(node, kind): (u8, Option<u32>)| {
        let value = |index, sub| scanner.found.get(&(node, index, sub)).copied().flatten();
        let [kind, vendor, product] = [kind, value(0x1018, 1), value(0x1018, 2)]
            .map(|value| value.map_or("?".to_owned(), |value| format!("{value:08X}h")));
        match value(0x6041, 0).and_then(|statusword| state_name(statusword as u16)) {
            Some(state) => {
                text!("scan-drive", node = node, state = state, vendor = vendor, product = product)
            }
            None => text!("scan-node", node = node, kind = kind, vendor = vendor, product = product),
        }
    };
    match kinds.is_empty() {
        true => Err(Diagnostic::error(text!("scan-nobody")).hint(text!("scan-nobody-hint"))),
        false => Ok(kinds.into_iter().map(describe).collect()),
    }
}

/// A node-ID, an index and a sub-index.
type Object = (u8, u16, u8);

struct Scanner<'a> {
    client: &'a Client,
    session: Session,
    /// Between requests, so that an adapter's short queue never overflows.
    pause: Duration,
    patience: Duration,
    /// A refusal has no value.
    found: BTreeMap<Object, Option<u32>>,
}

impl Scanner<'_> {
    fn read(&mut self, objects: Vec<Object>) -> Result<(), Diagnostic> {
        for &(node, index, sub) in &objects {
            let [low, high] = index.to_le_bytes();
            let request = Frame::new(0x600 + u32::from(node), false, &[0x40, low, high, sub, 0, 0, 0, 0]);
            request
                .and_then(|request| self.session.encode(SimTime::ZERO, &request))
                .iter()
                .for_each(|bytes| self.client.send(bytes));
            self.listen(self.pause)?;
        }
        let limit = Instant::now() + self.patience;
        while Instant::now() < limit && !objects.iter().all(|object| self.found.contains_key(object)) {
            self.listen(self.pause)?;
        }
        Ok(())
    }

    fn listen(&mut self, time: Duration) -> Result<(), Diagnostic> {
        let deadline = Instant::now() + time;
        while let Some(bytes) = self.client.receive(deadline) {
            for heard in self.session.push(SimTime::ZERO, &bytes) {
                match heard {
                    Heard::Answer(bytes) => self.client.send(&bytes),
                    Heard::Refusal(why) => {
                        return Err(Diagnostic::error(why).hint(text!("socketcand-refused-hint")));
                    }
                    Heard::Frame(frame) => {
                        if let (0x581..=0x5FF, &[command, low, high, sub, a, b, c, d]) =
                            (frame.id(), frame.data())
                        {
                            let value = (command & 0xE2 == 0x42).then(|| u32::from_le_bytes([a, b, c, d]));
                            self.found.insert(
                                (frame.id() as u8 & 0x7F, u16::from_le_bytes([low, high]), sub),
                                value,
                            );
                        }
                    }
                    Heard::Rubbish(_) => {}
                }
            }
        }
        Ok(())
    }
}
