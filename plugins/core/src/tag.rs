//! Tags: the names under which a model shows its values.

use labtwin_text::Text;

use crate::{Context, NodeId, Value, ValueType};

/// A model's own number for one of its tags. The top bit is the lab's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct TagKey(pub u64);

/// What a model says about one tag.
#[derive(Debug, Clone, PartialEq)]
pub struct TagInfo {
    /// The name, without the device's.
    pub name: String,
    /// What to read and write it by.
    pub key: TagKey,
    /// Its type.
    pub kind: ValueType,
    /// Its unit, or nothing.
    pub unit: &'static str,
    /// Whether it can be set and forced.
    pub writable: bool,
    /// What it means.
    pub about: Text,
}

/// A tag that was found by its name. It is good until its device gets another program.
#[derive(Debug, Clone, PartialEq)]
pub struct Tag {
    /// The device or bus.
    pub node: NodeId,
    /// The tag there.
    pub info: TagInfo,
}

/// One row of a model's fixed table of tags.
pub struct TagDef<M> {
    name: &'static str,
    kind: ValueType,
    unit: &'static str,
    about: fn() -> Text,
    read: fn(&M) -> Value,
    write: Option<fn(&mut M, &mut Context<'_>, Value)>,
}

impl<M> TagDef<M> {
    /// A tag that can only be read.
    pub const fn new(
        name: &'static str,
        kind: ValueType,
        about: fn() -> Text,
        read: fn(&M) -> Value,
    ) -> Self {
        Self { name, kind, unit: "", about, read, write: None }
    }

    /// Gives it a unit.
    #[must_use]
    pub const fn unit(mut self, unit: &'static str) -> Self {
        self.unit = unit;
        self
    }

    /// Lets it be written. The lab passes only values that its type allows.
    #[must_use]
    pub const fn write(mut self, write: fn(&mut M, &mut Context<'_>, Value)) -> Self {
        self.write = Some(write);
        self
    }
}

/// The tag methods of a [`Model`](crate::Model), served from a table. A row's number is its key.
pub trait TagTable<M> {
    /// Describes every row.
    fn infos(&self) -> Vec<TagInfo>;
    /// Reads a row.
    fn read(&self, model: &M, key: TagKey) -> Value;
    /// Writes a row, if it can be written.
    fn write(&self, model: &mut M, cx: &mut Context<'_>, key: TagKey, value: Value);
}

impl<M> TagTable<M> for [TagDef<M>] {
    fn infos(&self) -> Vec<TagInfo> {
        let describe = |(key, row): (u64, &TagDef<M>)| TagInfo {
            name: row.name.to_owned(),
            key: TagKey(key),
            kind: row.kind.clone(),
            unit: row.unit,
            writable: row.write.is_some(),
            about: (row.about)(),
        };
        (0..).zip(self).map(describe).collect()
    }

    fn read(&self, model: &M, key: TagKey) -> Value {
        (self[key.0 as usize].read)(model)
    }

    fn write(&self, model: &mut M, cx: &mut Context<'_>, key: TagKey, value: Value) {
        if let Some(write) = self[key.0 as usize].write {
            write(model, cx, value);
        }
    }
}

/// Writes `tags`, `read` and `write` for a model whose table is about itself, or about one of its fields.
#[macro_export]
macro_rules! tags_from_table {
    ($table:expr $(, $field:ident)?) => {
        fn tags(&self) -> Vec<$crate::TagInfo> {
            $crate::TagTable::infos($table)
        }

        fn read(&self, key: $crate::TagKey) -> $crate::Value {
            $crate::TagTable::read($table, &(*self)$(.$field)?, key)
        }

        fn write(&mut self, cx: &mut $crate::Context<'_>, key: $crate::TagKey, value: $crate::Value) {
            $crate::TagTable::write($table, &mut (*self)$(.$field)?, cx, key, value);
        }
    };
}
