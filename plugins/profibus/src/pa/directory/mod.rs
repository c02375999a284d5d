//! What a PA device is made of, as plain data that a file holds and an editor changes.

mod data_type;
mod profile;
#[cfg(test)]
mod tests;

use std::fmt::Write;

use labtwin_text::{Text, text};
use serde::{Deserialize, Serialize};

pub use data_type::{DataType, Mode};
pub use profile::{BlockKind, DeviceKind};

use crate::dpv1::MAX_RECORD;

/// A device's blocks, with their parameters and the values that these have at first.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Directory {
    /// The file's format: [`Directory::VERSION`].
    pub version: u32,
    /// The vendor's ident number, which counts while IDENT_NUMBER_SELECTOR is 1.
    pub ident: u16,
    /// One physical block, the transducer blocks and the function blocks.
    pub blocks: Vec<Block>,
}

/// One block. The device works out its BLOCK_OBJECT (offset 0) and VIEW_1 (after the last parameter).
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Block {
    /// What it does.
    pub kind: BlockKind,
    /// Its slot.
    pub slot: u8,
    /// The index at which it starts.
    pub index: u8,
    /// What the bus can reach. One of the profile's that is left out keeps its usual value.
    pub parameters: Vec<Parameter>,
}

/// One record of a block.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Parameter {
    /// Its index, relative to the block's.
    pub offset: u8,
    /// Such as `HI_LIM`.
    pub name: String,
    /// Its type, which gives its length.
    pub kind: DataType,
    /// Whether a master may write it.
    #[serde(default)]
    pub writable: bool,
    /// Its first value, as [`DataType::parse`] reads it. Nothing means zeros or blanks.
    #[serde(default)]
    pub value: String,
}

/// Something that keeps a directory from making a device.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Flaw {
    /// A place in [`Directory::blocks`], unless it is about the whole.
    pub block: Option<usize>,
    /// A place in [`Block::parameters`], unless it is about the whole block.
    pub parameter: Option<usize>,
    /// What is wrong.
    pub why: Text,
}

impl Directory {
    /// The format that this release writes and reads.
    pub const VERSION: u32 = 1;
    /// The most transducer blocks in one device.
    pub const MAX_TRANSDUCERS: usize = 4;
    /// The most function blocks in one device.
    pub const MAX_FUNCTIONS: usize = 16;
    /// The slot whose first indexes hold the directory itself.
    pub const SLOT: u8 = 1;
    const RESERVED_INDEXES: u8 = 14;

    /// `PB`, `TB`, `AI` or `AO`, with a number from the second of its kind on.
    pub fn block_name(&self, place: usize) -> String {
        let short = self.blocks[place].kind.short_name();
        match self.blocks[..place].iter().filter(|block| block.kind.short_name() == short).count() {
            0 => short.to_owned(),
            before => format!("{short}{}", before + 1),
        }
    }

    /// Every parameter's full name, such as `AI.HI_LIM`, with its block's place and its own.
    pub fn names(&self) -> impl Iterator<Item = (String, usize, usize)> {
        self.blocks.iter().enumerate().flat_map(|(place, block)| {
            let block_name = self.block_name(place);
            let parameters = block.parameters.iter().enumerate();
            parameters.map(move |(own, parameter)| (format!("{block_name}.{}", parameter.name), place, own))
        })
    }

    /// Everything that is wrong with it. A device needs this to be empty.
    pub fn flaws(&self) -> Vec<Flaw> {
        let count = |fits: fn(BlockKind) -> bool| self.blocks.iter().filter(|block| fits(block.kind)).count();
        let whole = if self.version != Self::VERSION {
            Some(text!("pa-directory-version", version = self.version, known = Self::VERSION))
        } else if count(|kind| kind == BlockKind::Physical) != 1 {
            Some(text!("pa-directory-one-physical"))
        } else if count(BlockKind::is_transducer) > Self::MAX_TRANSDUCERS
            || !(1..=Self::MAX_FUNCTIONS).contains(&count(BlockKind::is_function))
        {
            Some(text!(
                "pa-directory-counts",
                transducers = Self::MAX_TRANSDUCERS,
                functions = Self::MAX_FUNCTIONS
            ))
        } else {
            None
        };
        if let Some(why) = whole {
            return vec![Flaw { block: None, parameter: None, why }];
        }
        let mut flaws = Vec::new();
        for (place, block) in self.blocks.iter().enumerate() {
            let flaw = |parameter, why| Flaw { block: Some(place), parameter, why };
            flaws.extend(self.misplacement(place).map(|why| flaw(None, why)));
            let profile = block.kind.parameters();
            // Past this many, some offset has been reported as taken.
            for own in 0..block.parameters.len().min(256) {
                flaws.extend(block.check_parameter(own, &profile).err().map(|why| flaw(Some(own), why)));
            }
        }
        flaws
    }

    fn misplacement(&self, place: usize) -> Option<Text> {
        let (block, name) = (&self.blocks[place], self.block_name(place));
        let last = |block: &Block| u16::from(block.index) + block.parameter_count();
        if block.slot == u8::MAX || last(block) >= u8::MAX.into() {
            return Some(text!("pa-directory-beyond", name = name, last = last(block)));
        }
        if block.slot == Self::SLOT && block.index < Self::RESERVED_INDEXES {
            return Some(text!("pa-directory-reserved", name = name));
        }
        let neighbours =
            self.blocks[..place].iter().enumerate().filter(|(_, other)| other.slot == block.slot);
        neighbours.into_iter().find_map(|(place, other)| {
            let (name, other_name) = (name.as_str(), self.block_name(place));
            if block.kind.is_function() && other.kind.is_function() {
                return Some(text!("pa-directory-slot-taken", name = name, other = other_name));
            }
            (u16::from(block.index) <= last(other) && u16::from(other.index) <= last(block)).then(|| {
                text!(
                    "pa-directory-overlap",
                    name = name,
                    other = other_name,
                    first = other.index,
                    last = last(other)
                )
            })
        })
    }

    /// The text of its file, in RON, with one parameter a line.
    pub fn to_ron(&self) -> String {
        let mut file =
            format!("(\n    version: {},\n    ident: 0x{:04X},\n    blocks: [\n", self.version, self.ident);
        for Block { kind, slot, index, parameters } in &self.blocks {
            // Writing to a string cannot fail.
            let _ = writeln!(file, "        (kind: {kind:?}, slot: {slot}, index: {index}, parameters: [");
            for Parameter { offset, name, kind, writable, value } in parameters {
                let fields =
                    format!("name: {name:?}, kind: {kind:?}, writable: {writable}, value: {value:?}");
                let _ = writeln!(file, "            (offset: {offset}, {fields}),");
            }
            file.push_str("        ]),\n");
        }
        file + "    ],\n)\n"
    }
}

impl Block {
    /// A block with the profile's parameters.
    pub fn new(kind: BlockKind, slot: u8, index: u8) -> Self {
        Self { kind, slot, index, parameters: kind.parameters() }
    }

    /// How many indexes it takes, with its gaps and without its view.
    pub fn parameter_count(&self) -> u16 {
        let ends = self.parameters.iter().map(|parameter| u16::from(parameter.offset) + 1);
        ends.fold(self.kind.profile_count().into(), u16::max)
    }

    fn check_parameter(&self, place: usize, profile: &[Parameter]) -> Result<(), Text> {
        let Parameter { offset, name, kind, writable, value } = &self.parameters[place];
        let is_word = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
        if !(1..=32).contains(&name.len()) || !name.chars().all(is_word) {
            return Err(text!("pa-parameter-name", name = name));
        }
        let mut earlier = self.parameters[..place].iter();
        if let Some(other) =
            earlier.find(|other| other.offset == *offset || other.name.eq_ignore_ascii_case(name))
        {
            return Err(text!("pa-parameter-twice", name = name, other = &other.name, offset = other.offset));
        }
        if *offset == 0 {
            return Err(text!("pa-parameter-twice", name = name, other = "BLOCK_OBJECT", offset = 0));
        }
        if !(1..=MAX_RECORD).contains(&kind.size()) {
            return Err(text!("pa-parameter-size", name = name, most = MAX_RECORD));
        }
        if let Some(usual) = profile.iter().find(|usual| usual.offset == *offset) {
            if usual.kind != *kind {
                let (usual, kind) = (&usual.name, usual.kind.to_string());
                return Err(text!("pa-parameter-type", offset = *offset, usual = usual, kind = kind));
            }
            if *writable && !usual.writable {
                return Err(text!("pa-parameter-not-writable", offset = *offset, usual = &usual.name));
            }
        }
        let checked = kind.parse(value).and_then(|bytes| self.kind.check_value(*offset, &bytes));
        checked.map_err(|why| text!("pa-parameter-value", name = name, why = why))
    }
}
