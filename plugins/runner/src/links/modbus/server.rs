//! `modbus-listen://`: clients outside read and write a device.

use std::collections::BTreeMap;

use labtwin_core::{Command, Lab, LinkEvent, NodeId, Peer, Value};
use labtwin_links::Transport;
use labtwin_modbus::{Exception, Registers, Stream, Table, serve};
use labtwin_plc::Tecomat;
use labtwin_text::{Diagnostic, text};

use super::Tags;
use crate::links::{Service, Site, Station};

pub fn server(site: &Site<'_>) -> Result<Station, Diagnostic> {
    let tags = Tags::new(site.target, site.setup.written_modbus_map(site.target).cloned());
    Ok(Station::service(
        text!("modbus-kind-server", device = site.target),
        Server { tags, streams: BTreeMap::new() },
    ))
}

struct Server {
    tags: Tags,
    streams: BTreeMap<Peer, Stream>,
}

impl Service for Server {
    fn hear(&mut self, lab: &mut Lab, link: &Transport, event: LinkEvent) {
        let (peer, bytes) = match event {
            LinkEvent::Connected(peer) => return drop(self.streams.insert(peer, Stream::default())),
            LinkEvent::Disconnected(peer) => return drop(self.streams.remove(&peer)),
            LinkEvent::Bytes(peer, bytes) => (peer, bytes),
        };
        let Some(messages) = self.streams.get_mut(&peer).and_then(|stream| stream.push(&bytes)) else {
            self.streams.remove(&peer);
            return link.hang_up(peer);
        };
        let id = lab.find_node(&self.tags.device).expect("no device leaves a lab");
        for message in messages {
            let node = lab.node(id);
            let reply = match node.model::<Tecomat>() {
                _ if !node.is_active() && !node.is_real() => serve(&mut Unpowered, &message),
                Some(_) if self.tags.written.is_none() => serve(&mut TecomatMemory { lab, id }, &message),
                _ => serve(&mut self.tags.open(lab), &message),
            };
            link.send(peer, &reply);
        }
    }
}

struct Unpowered;

impl Registers for Unpowered {
    fn read(&mut self, _: Table, _: u16, _: u16) -> Result<Vec<u16>, Exception> {
        Err(Exception::NoPower)
    }

    fn write(&mut self, _: Table, _: u16, _: &[u16]) -> Result<(), Exception> {
        Err(Exception::NoPower)
    }
}

/// Teco's own map: Y, X and R by their bits and words.
struct TecomatMemory<'a> {
    lab: &'a mut Lab,
    id: NodeId,
}

impl Registers for TecomatMemory<'_> {
    fn read(&mut self, table: Table, first: u16, count: u16) -> Result<Vec<u16>, Exception> {
        let areas = self.lab.node(self.id).device().map(|plc| plc.memory()).unwrap_or_default();
        let bytes =
            areas.iter().find(|area| area.prefix == table.tecomat_area()).ok_or(Exception::Address)?.bytes;
        let word = |address: usize| match table.has_bits() {
            true => Some(u16::from(bytes.get(address / 8)? >> (address % 8) & 1)),
            false => Some(u16::from_le_bytes(*bytes.get(2 * address..)?.first_chunk()?)),
        };
        (usize::from(first)..).take(count.into()).map(word).collect::<Option<_>>().ok_or(Exception::Address)
    }

    fn write(&mut self, table: Table, first: u16, words: &[u16]) -> Result<(), Exception> {
        let before = self.read(table, first, words.len() as u16)?;
        for ((address, word), _) in
            (usize::from(first)..).zip(words).zip(before).filter(|((_, word), before)| *word != before)
        {
            let name = format!("{}.{}", self.lab.node(self.id).name(), table.tecomat_tag(address));
            let value = if table.has_bits() { Value::from(*word != 0) } else { Value::from(*word) };
            self.lab.apply(Command::Set(name, value)).or(Err(Exception::Value))?;
        }
        Ok(())
    }
}
