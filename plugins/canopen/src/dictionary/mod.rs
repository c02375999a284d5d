//! The object dictionary: a shared [`Description`], and one node's values.

mod data_type;
mod description;

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::ops::RangeInclusive;
use std::sync::Arc;

pub use data_type::DataType;
pub(crate) use data_type::{Form, little_endian};
pub use description::{Access, Address, Description};
pub(crate) use description::{Entry, Initial, Object, Shape, Slot};

use crate::Abort;

/// The longest string or domain that a node takes.
pub(crate) const LONGEST_VALUE: usize = 4096;

/// One entry of a node's dictionary, for a browser.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    /// Its index and sub-index.
    pub address: Address,
    /// Its name, after its object's if that has several entries.
    pub name: String,
    /// Its type.
    pub data_type: DataType,
    /// What the bus may do with it.
    pub access: Access,
    /// Its value now, for people.
    pub value: String,
}

#[derive(Debug, Clone)]
pub(crate) struct Dictionary {
    pub description: Arc<Description>,
    /// By slot. Slots past the description's are the device's private ones.
    numbers: Vec<u64>,
    strings: BTreeMap<Slot, Vec<u8>>,
    /// Whether a number has changed since the TPDOs last looked.
    pub has_changed: bool,
}

impl Hash for Dictionary {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (&self.numbers, &self.strings, self.has_changed).hash(hasher);
    }
}

impl Dictionary {
    pub fn new(description: Arc<Description>, node_id: u8) -> Self {
        let numbers = vec![0; description.entries.len()];
        let mut dictionary = Self { description, numbers, strings: BTreeMap::new(), has_changed: false };
        dictionary.reset(0..=u16::MAX, node_id);
        dictionary
    }

    pub fn reset(&mut self, indexes: RangeInclusive<u16>, node_id: u8) {
        for (place, entry) in self.description.entries.iter().enumerate() {
            match &entry.initial {
                _ if !indexes.contains(&entry.address.index) => {}
                Initial::Number(raw) => self.numbers[place] = *raw,
                Initial::PerNode(raw) => {
                    self.numbers[place] = entry.data_type.cut(i128::from(*raw) + i128::from(node_id))
                }
                Initial::Bytes(bytes) => drop(self.strings.insert(Slot(place), bytes.clone())),
            }
        }
    }

    /// The writable entries that are not as after a reset.
    pub fn changes(&self, node_id: u8) -> impl Iterator<Item = Slot> {
        let fresh = Self::new(Arc::clone(&self.description), node_id);
        let slots = (0..self.description.entries.len()).map(Slot);
        slots.filter(move |slot| {
            self.entry(*slot).access.is_writable() && self.bytes(*slot) != fresh.bytes(*slot)
        })
    }

    /// The entry's slot or, if the description lacks it, a new one that the bus cannot reach.
    pub fn slot_or_private(&mut self, address: Address, raw: u64) -> Slot {
        self.description.slot(address).unwrap_or_else(|| {
            self.numbers.push(raw);
            Slot(self.numbers.len() - 1)
        })
    }

    pub fn find(&self, address: Address) -> Result<Slot, Abort> {
        self.description.slot(address).ok_or_else(|| match self.description.object(address.index) {
            Some(_) => Abort::NO_SUB_INDEX,
            None => Abort::NO_OBJECT,
        })
    }

    /// Whether a slot is an entry of the description, and not a private one.
    pub fn is_described(&self, slot: Slot) -> bool {
        slot.0 < self.description.entries.len()
    }

    pub fn entry(&self, slot: Slot) -> &Entry {
        &self.description.entries[slot.0]
    }

    pub fn get(&self, slot: Slot) -> u64 {
        self.numbers[slot.0]
    }

    /// The number at an address, if there is one.
    pub fn lookup(&self, index: u16, sub_index: u8) -> Option<u32> {
        Some(self.get(self.description.slot(Address::new(index, sub_index))?) as u32)
    }

    pub fn set(&mut self, slot: Slot, raw: u64) {
        self.has_changed |= std::mem::replace(&mut self.numbers[slot.0], raw) != raw;
    }

    /// Sets the number at an address, if there is one.
    pub fn update(&mut self, index: u16, sub_index: u8, raw: u32) {
        if let Some(slot) = self.description.slot(Address::new(index, sub_index)) {
            self.set(slot, raw.into());
        }
    }

    pub fn bytes(&self, slot: Slot) -> smallvec::SmallVec<[u8; 8]> {
        match self.entry(slot).data_type.size() {
            Some(size) => self.get(slot).to_le_bytes()[..size].into(),
            None => self.strings.get(&slot).map_or(&[][..], Vec::as_slice).into(),
        }
    }

    pub fn set_bytes(&mut self, slot: Slot, bytes: &[u8]) {
        match self.entry(slot).data_type.size() {
            Some(_) => self.set(slot, little_endian(bytes)),
            None => drop(self.strings.insert(slot, bytes.to_vec())),
        }
    }

    /// Whether the entry's type, limits and choices allow a number.
    pub fn check(&self, slot: Slot, raw: u64) -> Result<(), Abort> {
        let Entry { data_type, least, most, choices, .. } = *self.entry(slot);
        let is_below = |one: u64, other: u64| match data_type.form() {
            Form::Real(_) => data_type.value(one).real() < data_type.value(other).real(),
            _ => data_type.integer(one) < data_type.integer(other),
        };
        if data_type.cut(raw.into()) != raw || most.is_some_and(|most| is_below(most, raw)) {
            Err(Abort::TOO_HIGH)
        } else if least.is_some_and(|least| is_below(raw, least)) {
            Err(Abort::TOO_LOW)
        } else if choices.is_empty()
            || choices.iter().any(|choice| data_type.integer(raw) == (*choice).into())
        {
            Ok(())
        } else {
            Err(Abort::INVALID_VALUE)
        }
    }

    pub fn rows(&self) -> Vec<Row> {
        let row = |(place, entry): (usize, &Entry)| Row {
            address: entry.address,
            name: self.description.full_name(entry),
            data_type: entry.data_type,
            access: entry.access,
            value: entry.data_type.show(&self.bytes(Slot(place))),
        };
        self.description.entries.iter().enumerate().map(row).collect()
    }
}
