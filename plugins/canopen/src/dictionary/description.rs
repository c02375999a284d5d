//! What a node's dictionary holds, apart from the values of the moment.

use std::fmt;
use std::str::FromStr;

use labtwin_text::{Text, text};

use super::DataType;

/// An index and a sub-index. It is written `607D:01`, or `6041` for sub-index 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address {
    /// The object.
    pub index: u16,
    /// The entry in it.
    pub sub_index: u8,
}

impl Address {
    /// An address.
    pub const fn new(index: u16, sub_index: u8) -> Self {
        Self { index, sub_index }
    }

    /// The address in bytes 1 to 3 of an SDO frame.
    pub(crate) fn of_sdo(bytes: &[u8; 8]) -> Self {
        Self::new(u16::from_le_bytes([bytes[1], bytes[2]]), bytes[3])
    }

    /// An SDO frame's bytes: the command, this address and up to four bytes of data.
    pub(crate) fn in_sdo(self, command: u8, data: &[u8]) -> [u8; 8] {
        let [low, high] = self.index.to_le_bytes();
        let mut bytes = [command, low, high, self.sub_index, 0, 0, 0, 0];
        bytes[4..4 + data.len()].copy_from_slice(data);
        bytes
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04X}:{:02X}", self.index, self.sub_index)
    }
}

/// Both parts are hex, and may have `0x` or `16#` before them or `h` after.
impl FromStr for Address {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        let lower = written.trim().to_lowercase();
        let (index, sub_index) =
            lower.split_once([':', '.']).or_else(|| lower.split_once("sub")).unwrap_or((&lower, "0"));
        let digits = |part: &str| {
            let part = part.strip_prefix("0x").or_else(|| part.strip_prefix("16#")).unwrap_or(part);
            let part = part.strip_suffix('h').unwrap_or(part);
            u16::from_str_radix(part, 16).ok().filter(|_| !part.starts_with('+'))
        };
        let address = || Some(Self::new(digits(index)?, digits(sub_index)?.try_into().ok()?));
        address().ok_or_else(|| text!("canopen-not-an-address", written = written))
    }
}

/// What the bus may do with an entry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// Read; it never changes.
    Const,
    /// Read.
    ReadOnly,
    /// Write.
    WriteOnly,
    /// Read and write.
    ReadWrite,
    /// Read and write; a process input, for TPDOs.
    ReadWriteInput,
    /// Read and write; a process output, for RPDOs.
    ReadWriteOutput,
}

impl Access {
    pub(crate) const ALL: [Self; 6] = [
        Self::Const,
        Self::ReadOnly,
        Self::WriteOnly,
        Self::ReadWrite,
        Self::ReadWriteInput,
        Self::ReadWriteOutput,
    ];

    /// As an EDS file writes it.
    pub fn name(self) -> &'static str {
        ["const", "ro", "wo", "rw", "rwr", "rww"][self as usize]
    }

    /// Whether the bus may read it.
    pub fn is_readable(self) -> bool {
        self != Self::WriteOnly
    }

    /// Whether the bus may write it.
    pub fn is_writable(self) -> bool {
        !matches!(self, Self::Const | Self::ReadOnly)
    }
}

/// An entry's value after a reset.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Initial {
    Number(u64),
    /// The node-ID is added.
    PerNode(u64),
    Bytes(Vec<u8>),
}

/// One sub-index of one object.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Entry {
    pub address: Address,
    pub name: String,
    pub data_type: DataType,
    pub access: Access,
    pub is_mappable: bool,
    pub initial: Initial,
    pub least: Option<u64>,
    pub most: Option<u64>,
    /// The only values that it takes, unless there are none here.
    pub choices: &'static [i8],
}

impl Entry {
    pub fn new(address: Address, name: &str, data_type: DataType, access: Access, initial: Initial) -> Self {
        let name = name.to_owned();
        Self {
            address,
            name,
            data_type,
            access,
            is_mappable: false,
            initial,
            least: None,
            most: None,
            choices: &[],
        }
    }
}

/// The object codes of CiA 301.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    Variable = 7,
    Array = 8,
    Record = 9,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Object {
    pub index: u16,
    pub name: String,
    pub shape: Shape,
}

/// An entry's place in its dictionary, which saves the search.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slot(pub usize);

/// A kind of node, as an EDS file describes it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Description {
    /// Who makes it.
    pub vendor: String,
    /// What it is called.
    pub product: String,
    /// The node-ID that a DCF file gives it.
    pub node_id: Option<u8>,
    pub(crate) has_lss: bool,
    /// In the order of their indexes.
    pub(crate) objects: Vec<Object>,
    /// In the order of their addresses.
    pub(crate) entries: Vec<Entry>,
}

impl Description {
    /// How many indexes it has.
    pub fn object_count(&self) -> usize {
        self.objects.len()
    }

    pub(crate) fn sort(&mut self) {
        self.objects.sort_by_key(|object| object.index);
        self.entries.sort_by_key(|entry| entry.address);
    }

    pub(crate) fn object(&self, index: u16) -> Option<&Object> {
        Some(&self.objects[self.objects.binary_search_by_key(&index, |object| object.index).ok()?])
    }

    pub(crate) fn slot(&self, address: Address) -> Option<Slot> {
        self.entries.binary_search_by_key(&address, |entry| entry.address).ok().map(Slot)
    }

    pub(crate) fn entry(&self, address: Address) -> Option<&Entry> {
        Some(&self.entries[self.slot(address)?.0])
    }

    pub(crate) fn entries_of(&self, index: u16) -> &[Entry] {
        let start = self.entries.partition_point(|entry| entry.address.index < index);
        &self.entries[start..self.entries.partition_point(|entry| entry.address.index <= index)]
    }

    /// The entry's name, after its object's if that has several.
    pub(crate) fn full_name(&self, entry: &Entry) -> String {
        match self.object(entry.address.index) {
            Some(object) if object.shape != Shape::Variable => format!("{}: {}", object.name, entry.name),
            _ => entry.name.clone(),
        }
    }
}
