//! The Tecomat's tags: those of every PLC, its program's variables, and any address.

use labtwin_core::{Context, TagInfo, TagKey, Value, ValueType};
use labtwin_epsnet::Address;
use labtwin_text::{Text, text};

use super::Tecomat;
use crate::cpu;
use crate::image::Cell;

/// Marks the key of an address.
const ADDRESS: u64 = 1 << 62;

const EXCHANGING: TagKey = TagKey(1 << 60);

/// Marks the key of one of the Profibus master's tags.
const MASTER: u64 = 1 << 59;

pub(super) fn master_key(key: TagKey) -> Option<TagKey> {
    (key.0 >> 59 == 1).then_some(TagKey(key.0 & !MASTER))
}

impl Tecomat {
    pub(super) fn listed_tags(&self) -> Vec<TagInfo> {
        let mut tags = cpu::tags(self);
        tags.extend(self.sharing.as_ref().map(|_| TagInfo {
            name: "exchanging".to_owned(),
            key: EXCHANGING,
            kind: ValueType::BOOL,
            unit: "",
            writable: false,
            about: text!("tag-plc-exchanging"),
        }));
        tags.extend(
            self.profibus
                .iter()
                .flat_map(|master| master.tags())
                .map(|info| TagInfo { key: TagKey(MASTER | info.key.0), ..info }),
        );
        tags
    }

    pub(super) fn memory_tag(&self, name: &str) -> Result<Option<TagInfo>, Text> {
        if !name.starts_with('%') {
            return cpu::find_variable(self, name);
        }
        let address: Address = name.parse()?;
        let cell = Cell::at(address)?;
        let (key, about) = (TagKey(ADDRESS | cell.key().0), text!("tag-plc-memory"));
        Ok(Some(TagInfo {
            name: address.to_string(),
            key,
            kind: cell.value_type(),
            unit: "",
            writable: true,
            about,
        }))
    }

    pub(super) fn read_tag(&self, key: TagKey) -> Value {
        match key.0 & ADDRESS {
            0 if key == EXCHANGING => self.sharing.as_ref().is_some_and(|sharing| sharing.is_well()).into(),
            0 if let Some((master, key)) = self.profibus.as_ref().zip(master_key(key)) => master.read(key),
            0 => cpu::read(self, key),
            _ => Cell::from_key(key).read(self.program.image()),
        }
    }

    pub(super) fn write_tag(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        match key.0 & ADDRESS {
            0 if let Some((master, key)) = self.profibus.as_mut().zip(master_key(key)) => {
                master.write(cx, key, value)
            }
            0 => cpu::write(self, cx, key, value),
            _ => Cell::from_key(key).write(self.program.image_mut(), &value),
        }
    }
}
