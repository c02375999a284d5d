//! Modbus TCP for any device, as a server and as a client.

mod client;
mod server;

use labtwin_core::{Command, Lab, NodeId, TagInfo};
use labtwin_modbus::{Entry, Exception, Map, Registers, Table};

pub use client::{client, test};
pub use server::server;

/// A device's map, with its tags as they are now.
struct Tags {
    device: String,
    /// The scene's. Without one, every tag is mapped.
    written: Option<Map>,
    map: Map,
    found: Vec<(Entry, TagInfo)>,
    revision: Option<u64>,
}

impl Tags {
    fn new(device: &str, written: Option<Map>) -> Self {
        Self { device: device.to_owned(), written, map: Map::default(), found: Vec::new(), revision: None }
    }

    /// Another program has other variables, so they are looked for again after each change.
    fn open<'a>(&'a mut self, lab: &'a mut Lab) -> OpenTags<'a> {
        let id = lab.find_node(&self.device).expect("no device leaves a lab");
        if self.revision.replace(lab.revision()) != Some(lab.revision()) {
            let node = lab.node(id);
            self.map = self.written.clone().unwrap_or_else(|| Map::of_all(&node.tags()));
            let find = |entry: &Entry| Some((entry.clone(), node.find_tag(&entry.tag).ok()?));
            self.found = self.map.entries().iter().filter_map(find).collect();
        }
        OpenTags { lab, id, tags: self }
    }
}

struct OpenTags<'a> {
    lab: &'a mut Lab,
    id: NodeId,
    tags: &'a Tags,
}

impl<'a> OpenTags<'a> {
    fn within(
        &self,
        table: Table,
        first: usize,
        count: usize,
    ) -> impl Iterator<Item = &'a (Entry, TagInfo)> + use<'a> {
        self.tags.found.iter().filter(move |(entry, _)| {
            entry.table == table && entry.span().start < first + count && first < entry.span().end
        })
    }

    fn words(&self, entry: &Entry, tag: &TagInfo) -> [u16; 2] {
        entry.words(&tag.kind, &self.lab.node(self.id).read(tag.key))
    }

    /// For each writable tag that these words change, the command, unless the tag cannot take them.
    fn changes(&self, table: Table, first: usize, words: &[u16]) -> Vec<Option<Command>> {
        let change = |(entry, tag): &(Entry, TagInfo)| {
            let before = self.words(entry, tag);
            let mut after = before;
            for (word, address) in after.iter_mut().zip(entry.span()) {
                *word =
                    address.checked_sub(first).and_then(|place| words.get(place)).copied().unwrap_or(*word);
            }
            let name = format!("{}.{}", self.tags.device, tag.name);
            (tag.writable && after != before)
                .then(|| Some(Command::Set(name, entry.value(&tag.kind, after)?)))
        };
        self.within(table, first, words.len()).filter_map(change).collect()
    }
}

impl Registers for OpenTags<'_> {
    /// A gap between entries reads as 0.
    fn read(&mut self, table: Table, first: u16, count: u16) -> Result<Vec<u16>, Exception> {
        let (first, mut words) = (usize::from(first), vec![0; count.into()]);
        if first + words.len() > self.tags.map.span(table).end {
            return Err(Exception::Address);
        }
        for (entry, tag) in self.within(table, first, words.len()) {
            for (address, word) in entry.span().zip(self.words(entry, tag)) {
                address
                    .checked_sub(first)
                    .and_then(|place| words.get_mut(place))
                    .into_iter()
                    .for_each(|slot| *slot = word);
            }
        }
        Ok(words)
    }

    fn write(&mut self, table: Table, first: u16, words: &[u16]) -> Result<(), Exception> {
        let first = usize::from(first);
        if first + words.len() > self.tags.map.span(table).end
            || self.within(table, first, words.len()).next().is_none()
        {
            return Err(Exception::Address);
        }
        let commands: Option<Vec<Command>> = self.changes(table, first, words).into_iter().collect();
        commands
            .ok_or(Exception::Value)?
            .into_iter()
            .try_for_each(|command| self.lab.apply(command).or(Err(Exception::Value)))
    }
}
