//! Finding a PA device's blocks from the records of its directory.

use std::collections::BTreeMap;

use labtwin_core::Bytes;
use labtwin_text::{Text, nearest, text};

use crate::pa::{BlockKind, DataType, Directory};

const MOST_OBJECTS: u16 = 13;

/// A block that a device's directory lists.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct FoundBlock {
    /// `PB`, `TB`, `AI`, `AI2`.
    pub name: String,
    /// Nothing for a block that labtwin does not know.
    pub kind: Option<BlockKind>,
    /// Its slot.
    pub slot: u8,
    /// The index at which it starts.
    pub index: u8,
    /// How many indexes it takes.
    pub count: u16,
}

impl FoundBlock {
    /// The profile's parameters that it has room for: the name, the index, the type, and whether it is writable.
    pub fn parameters(&self) -> Vec<(String, u8, DataType, bool)> {
        let known = self
            .kind
            .map(BlockKind::parameters)
            .unwrap_or_default()
            .into_iter()
            .filter(|parameter| u16::from(parameter.offset) < self.count);
        let known = known.filter_map(|parameter| {
            Some((
                parameter.name,
                self.index.checked_add(parameter.offset)?,
                parameter.kind,
                parameter.writable,
            ))
        });
        let all =
            [("BLOCK_OBJECT".to_owned(), self.index, DataType::Bytes(20), false)].into_iter().chain(known);
        all.map(|(name, index, kind, writable)| (format!("{}.{name}", self.name), index, kind, writable))
            .collect()
    }
}

pub enum Walk {
    Needs(u8, u8),
    Found(Vec<FoundBlock>),
}

/// The header, then the entries, then each block's BLOCK_OBJECT.
pub fn walk(records: &BTreeMap<(u8, u8), Bytes>) -> Result<Walk, Text> {
    macro_rules! record {
        ($slot:expr, $index:expr) => {
            match records.get(&($slot, $index)) {
                Some(record) => record,
                None => return Ok(Walk::Needs($slot, $index)),
            }
        };
    }
    let broken = || text!("dpv1-bad-directory");
    let header: Vec<u16> =
        record!(Directory::SLOT, 0).as_chunks().0.iter().copied().map(u16::from_be_bytes).collect();
    let [_, _, objects @ 1..=MOST_OBJECTS, _, first_list @ 1..=0xFFFF, 3..=4] = header[..] else {
        return Err(broken());
    };
    let mut entries: Vec<[u8; 4]> = Vec::new();
    for index in 1..=objects as u8 {
        entries.extend(record!(Directory::SLOT, index).as_chunks().0);
    }
    let run = |first: usize, count: usize| {
        entries.get(first.wrapping_sub(1)..).and_then(|rest| rest.get(..count)).ok_or_else(broken)
    };
    let (mut blocks, mut shorts): (Vec<FoundBlock>, Vec<&str>) = Default::default();
    for (list, &[_, first, high, low]) in
        run(first_list.into(), 3)?.iter().enumerate().filter(|(_, entry)| entry[2..] != [0, 0])
    {
        for &[slot, index, high, low] in run(first.into(), u16::from_be_bytes([high, low]).into())? {
            let kind = record!(slot, index)
                .get(1..4)
                .and_then(|classes| BlockKind::ALL.into_iter().find(|kind| kind.is_class(classes)));
            let short = kind.map_or(["PB", "TB", "FB"][list], BlockKind::short_name);
            shorts.push(short);
            let name = match shorts.iter().filter(|other| **other == short).count() {
                1 => short.to_owned(),
                number => format!("{short}{number}"),
            };
            blocks.push(FoundBlock { name, kind, slot, index, count: u16::from_be_bytes([high, low]) });
        }
    }
    Ok(Walk::Found(blocks))
}

/// The slot, the index and the type of a parameter such as `AI.OUT`.
pub fn find(blocks: &[FoundBlock], name: &str) -> Result<(u8, u8, DataType), Text> {
    let all: Vec<_> = blocks
        .iter()
        .flat_map(|block| block.parameters().into_iter().map(|parameter| (block.slot, parameter)))
        .collect();
    let found = all.iter().find(|(_, parameter)| parameter.0 == name);
    found.map(|(slot, (_, index, kind, _))| (*slot, *index, *kind)).ok_or_else(|| {
        let near = nearest(name, all.iter().map(|(_, parameter)| parameter.0.as_str()));
        text!("dpv1-no-parameter", name = name, near = near.unwrap_or("PB.TAG_DESC"))
    })
}
