//! What a user can ask of the tool, and how that is written.

use labtwin_core::{Request, parse_integer};
use labtwin_text::{Text, text};

use crate::dictionary::{Address, DataType, LONGEST_VALUE};
use crate::drive::objects::WELL_KNOWN;
use crate::{Abort, Frame};

const TYPE_NAMES: [(&str, DataType); 13] = [
    ("bool", DataType::BOOLEAN),
    ("i8", DataType::I8),
    ("i16", DataType::I16),
    ("i32", DataType::I32),
    ("i64", DataType::I64),
    ("u8", DataType::U8),
    ("u16", DataType::U16),
    ("u32", DataType::U32),
    ("u64", DataType::U64),
    ("r32", DataType::REAL32),
    ("r64", DataType::REAL64),
    ("text", DataType::STRING),
    ("hex", DataType::OCTETS),
];

/// A request for a [`Tool`](crate::Tool), which carries them out in turn.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Order {
    /// Sends any frame.
    Send(Frame),
    /// Reads an entry by SDO.
    Read {
        /// The node-ID.
        node: u8,
        /// The entry.
        address: Address,
        /// How to show it. Without one, the tool goes by the standard or by the size.
        data_type: Option<DataType>,
    },
    /// Writes an entry by SDO.
    Write {
        /// The node-ID.
        node: u8,
        /// The entry.
        address: Address,
        /// Its bytes, as [`DataType::parse`] gives them.
        data: Vec<u8>,
    },
}

impl Request for Order {}

impl Order {
    /// Reads `NODE:INDEX`, with `:SUB` and `/TYPE` where needed: `2:6041`, `2:1018:01`, `5:2001/i16`.
    pub fn parse_read(written: &str) -> Result<Self, Text> {
        let (node, address, data_type) = parse_entry(written)?;
        Ok(Self::Read { node, address, data_type })
    }

    /// Reads the same, then `=VALUE`: `2:607A=1000`, `5:2001/i16=-3`.
    pub fn parse_write(written: &str) -> Result<Self, Text> {
        let (entry, value) =
            written.split_once('=').ok_or_else(|| text!("tool-write-form", written = written))?;
        let (node, address, data_type) = parse_entry(entry)?;
        let data_type = data_type.or_else(|| standard_type(address));
        let data_type =
            data_type.ok_or_else(|| text!("tool-type-needed", entry = entry.trim(), types = type_names()))?;
        match data_type.parse(value)? {
            data if data.len() > LONGEST_VALUE => Err(Abort::OUT_OF_MEMORY.into()),
            data => Ok(Self::Write { node, address, data }),
        }
    }
}

/// The type of an entry of the built-in drive, which for the standard's objects is every node's.
/// Any number would pass for a text, so that is not assumed of a maker's own entry.
pub fn standard_type(address: Address) -> Option<DataType> {
    let is_makers = (0x2000..0x6000).contains(&address.index);
    WELL_KNOWN.entry(address).map(|entry| entry.data_type).filter(|kind| !is_makers || kind.size().is_some())
}

fn type_names() -> String {
    TYPE_NAMES.map(|(name, _)| name).join(", ")
}

fn parse_entry(written: &str) -> Result<(u8, Address, Option<DataType>), Text> {
    let form = || text!("tool-entry-form", written = written);
    let (entry, type_name) =
        written.split_once('/').map_or((written, None), |(entry, name)| (entry, Some(name.trim())));
    let (node, address) = entry.trim().split_once([':', ' ']).ok_or_else(form)?;
    let node = parse_integer(node).filter(|node| (1..=127).contains(node)).ok_or_else(form)?;
    let data_type = type_name.map(|name| {
        let known = TYPE_NAMES.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        known
            .map(|(_, data_type)| data_type)
            .ok_or_else(|| text!("tool-type-unknown", name = name, types = type_names()))
    });
    Ok((node as u8, address.parse()?, data_type.transpose()?))
}
