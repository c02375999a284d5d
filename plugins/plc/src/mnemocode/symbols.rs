//! `#reg`, `#struct` and `#table`: names, their types, and their places in R.

use std::collections::BTreeMap;

use labtwin_core::{TagInfo, parse_integer};
use labtwin_epsnet::{Address, Area, Width};
use labtwin_text::{Diagnostic, Text, did_you_mean, text};

use super::lexer::{Word, is_name, split_name};
use crate::image::{self, Cell};

const MAX_STRUCT_DEPTH: usize = 16;
/// Past this many, variables are found by name but not listed.
const MAX_LISTED: usize = 2000;
const R_BITS: usize = 65536 * 8;

pub const DIRECTIVES: [&str; 11] = [
    "#def", "#reg", "#struct", "#table", "#if", "#ifdef", "#ifndef", "#else", "#endif", "#program",
    "#usefile",
];

pub const SCALARS: [(&str, Width, bool); 15] = [
    ("bool", Width::Bit(0), false),
    ("bit", Width::Bit(0), false),
    ("byte", Width::Byte, false),
    ("usint", Width::Byte, false),
    ("sint", Width::Byte, true),
    ("word", Width::Word, false),
    ("uint", Width::Word, false),
    ("int", Width::Word, true),
    ("dword", Width::Long, false),
    ("udint", Width::Long, false),
    ("long", Width::Long, false),
    ("dint", Width::Long, true),
    ("real", Width::Float, false),
    ("float", Width::Float, false),
    ("lreal", Width::Double, false),
];

#[derive(Debug, Clone, Copy)]
enum Kind {
    Scalar(Width, bool),
    Struct(usize),
}

/// A variable, or a member of a structure.
#[derive(Debug, Clone)]
struct Member {
    name: String,
    kind: Kind,
    /// The number of elements, for an array.
    count: Option<usize>,
    bit_offset: usize,
}

/// Members laid one after another. Neighbouring bools share a byte, and nothing else is aligned.
#[derive(Debug, Default)]
struct Layout {
    members: Vec<Member>,
    by_name: BTreeMap<String, usize>,
    bits: usize,
    depth: usize,
}

/// Everything that a program has named.
#[derive(Debug, Default)]
pub struct Symbols {
    declared: BTreeMap<String, Word>,
    registers: Layout,
    structs: Vec<Layout>,
    struct_names: BTreeMap<String, usize>,
    table_names: BTreeMap<String, usize>,
    pub tables: Vec<Vec<u32>>,
    /// The `#def` aliases of addresses and variables.
    aliases: Vec<(String, Cell)>,
}

pub fn defined_twice(name: &Word, earlier: &Word) -> Diagnostic {
    name.error(text!("mos-defined-twice", name = &*name.text, place = earlier.place.to_string()))
}

/// The width and sign of an elementary type.
pub fn scalar(word: &Word) -> Option<(Width, bool)> {
    SCALARS.iter().find(|(name, ..)| word.is(name)).map(|(_, width, signed)| (*width, *signed))
}

/// The 32 bits of a constant of this type.
pub fn constant(word: &Word, kind: Option<(Width, bool)>) -> Result<u32, Diagnostic> {
    let not_a_number = || word.error(text!("mos-not-a-number", word = &*word.text));
    let (width, signed) =
        kind.unwrap_or((if word.integer().is_some() { Width::Long } else { Width::Float }, false));
    let bits = match width {
        Width::Float => {
            return word
                .text
                .parse::<f32>()
                .ok()
                .filter(|real| real.is_finite())
                .map(f32::to_bits)
                .ok_or_else(not_a_number);
        }
        Width::Double => return Err(word.error(text!("mos-double-constant"))),
        Width::Bit(_) => 1,
        width => 8 * width.bytes(),
    };
    let number = word.integer().ok_or_else(not_a_number)?;
    let least = if signed || kind.is_none() { -(1 << (bits - 1)) } else { 0 };
    let most = (1 << (bits - usize::from(signed))) - 1;
    if !(least..=most).contains(&number) {
        return Err(word.error(text!("mos-constant-range", number = number, least = least, most = most)));
    }
    Ok(if bits == 1 { (-number) as u32 } else { number as u32 })
}

/// Splits `name[4]` into `name` and 4.
fn with_count(word: &Word) -> Result<(&str, Option<usize>), Diagnostic> {
    let (name, suffix) = split_name(&word.text);
    let count = index_of(suffix).filter(|(count, rest)| rest.is_empty() && (1..=R_BITS).contains(count));
    match is_name(name) && (suffix.is_empty() || count.is_some()) {
        true => Ok((name, count.map(|(count, _)| count))),
        false => Err(word.error(text!("mos-bad-name", word = &*word.text))),
    }
}

/// Splits `[4].rest` into 4 and `.rest`.
fn index_of(suffix: &str) -> Option<(usize, &str)> {
    let (index, rest) = suffix.strip_prefix('[')?.split_once(']')?;
    Some((parse_integer(index)?.try_into().ok()?, rest))
}

impl Symbols {
    /// Takes a line that starts with `#`.
    pub fn declare(&mut self, line: &[Word]) -> Result<(), Diagnostic> {
        let directive = &line[0];
        match (directive.key().as_str(), &line[1..]) {
            ("#reg" | "#rem", words @ [_, _, ..]) => {
                let mut registers = std::mem::take(&mut self.registers);
                let outcome =
                    self.lay_out(&mut registers, &words[usize::from(words[0].is("public"))..], true);
                self.registers = registers;
                outcome
            }
            ("#struct", [name, members @ ..]) if members.len() >= 2 => {
                let mut layout = Layout::default();
                self.claim(name, &name.text)?;
                self.lay_out(&mut layout, members, false)?;
                layout.bits = layout.bits.next_multiple_of(8);
                self.struct_names.insert(name.key(), self.structs.len());
                self.structs.push(layout);
                Ok(())
            }
            ("#table", [kind, name, equals, values @ ..]) if equals.is("=") && !values.is_empty() => {
                let kind = scalar(kind).ok_or_else(|| self.unknown_type(kind))?;
                self.claim(name, &name.text)?;
                let values =
                    values.iter().filter(|word| !word.is(",")).map(|value| constant(value, Some(kind)));
                self.tables.push(values.collect::<Result<_, _>>()?);
                self.table_names.insert(name.key(), self.tables.len() - 1);
                Ok(())
            }
            ("#reg" | "#rem", _) => Err(directive.error(text!("mos-reg-form"))),
            ("#struct", _) => Err(directive.error(text!("mos-struct-form"))),
            ("#table", _) => Err(directive.error(text!("mos-table-form"))),
            _ => {
                let problem = directive.error(text!("mos-unknown-directive", word = &*directive.text));
                Err(problem
                    .hint(text!("mos-known-directives", names = DIRECTIVES.join(" ")))
                    .hint(did_you_mean(&directive.text, DIRECTIVES)))
            }
        }
    }

    fn claim(&mut self, word: &Word, name: &str) -> Result<(), Diagnostic> {
        if !is_name(name) || name.parse::<Address>().is_ok() {
            return Err(word.error(text!("mos-bad-name", word = &*word.text)));
        }
        self.declared
            .insert(name.to_lowercase(), word.clone())
            .map_or(Ok(()), |earlier| Err(defined_twice(word, &earlier)))
    }

    fn unknown_type(&self, word: &Word) -> Diagnostic {
        let known =
            SCALARS.iter().map(|(name, ..)| *name).chain(self.struct_names.keys().map(String::as_str));
        word.error(text!("mos-unknown-type", word = &*word.text))
            .hint(text!("mos-type-hint"))
            .hint(did_you_mean(&word.text, known))
    }

    fn bits_of(&self, kind: Kind) -> usize {
        match kind {
            Kind::Scalar(Width::Bit(_), _) => 1,
            Kind::Scalar(width, _) => 8 * width.bytes(),
            Kind::Struct(index) => self.structs[index].bits,
        }
    }

    /// Adds `type a, b[4], other c` to a layout.
    fn lay_out(&mut self, layout: &mut Layout, words: &[Word], is_global: bool) -> Result<(), Diagnostic> {
        let mut current = None;
        for item in words.split(|word| word.is(",")).filter(|item| !item.is_empty()) {
            let (type_word, word) = match (item, current) {
                ([kind, name], _) | ([name], Some(kind)) => (kind, name),
                _ => return Err(item[0].error(text!("mos-reg-form"))),
            };
            current = Some(type_word);
            let ((type_name, type_count), (name, count)) = (with_count(type_word)?, with_count(word)?);
            let scalar = SCALARS.iter().find(|(name, ..)| name.eq_ignore_ascii_case(type_name));
            let kind = match (scalar, self.struct_names.get(&type_name.to_lowercase())) {
                (Some((_, width, signed)), _) => Kind::Scalar(*width, *signed),
                (None, Some(index)) => Kind::Struct(*index),
                (None, None) => return Err(self.unknown_type(type_word)),
            };
            if is_global {
                self.claim(word, name)?;
            }
            if let Kind::Struct(index) = kind {
                layout.depth = layout.depth.max(self.structs[index].depth + 1);
            }
            let count = count.or(type_count);
            let bit_offset = layout.bits.next_multiple_of(self.bits_of(kind).min(8));
            let end = bit_offset.saturating_add(self.bits_of(kind).saturating_mul(count.unwrap_or(1)));
            if end > R_BITS || layout.depth > MAX_STRUCT_DEPTH {
                return Err(word.error(text!("mos-too-large", name = name, depth = MAX_STRUCT_DEPTH)));
            }
            if layout.by_name.insert(name.to_lowercase(), layout.members.len()).is_some() {
                return Err(word.error(text!("mos-member-twice", name = name)));
            }
            layout.bits = end;
            layout.members.push(Member { name: name.to_owned(), kind, count, bit_offset });
        }
        Ok(())
    }

    pub fn add_alias(&mut self, name: &Word, meaning: &Word) {
        if let Ok(Some(cell)) = self.cell(&meaning.text) {
            self.aliases.push((name.text.to_string(), cell));
        }
    }

    pub fn table(&self, name: &Word) -> Option<usize> {
        self.table_names.get(&name.key()).copied()
    }

    /// Every name that an operand could have meant.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let aliases = self.aliases.iter().map(|(name, _)| name.as_str());
        aliases.chain(self.registers.members.iter().map(|member| member.name.as_str()))
    }

    /// The cell of an address or a variable. `None` if the name is unknown.
    pub fn cell(&self, written: &str) -> Result<Option<Cell>, Text> {
        let (name, mut suffix) = split_name(written);
        let Some(index) = self.registers.by_name.get(&name.to_lowercase()) else {
            let is_address = written.starts_with('%') || name.parse::<Address>().is_ok();
            return is_address.then(|| Cell::at(written.parse()?)).transpose();
        };
        let wrong_part = || text!("mos-wrong-part", word = written);
        let (mut member, mut bit_offset) = (&self.registers.members[*index], 0);
        loop {
            bit_offset += member.bit_offset;
            if let Some((index, rest)) = index_of(suffix) {
                let count = member.count.ok_or_else(wrong_part)?;
                if index >= count {
                    return Err(text!("mos-index-outside", index = index, last = count - 1));
                }
                (bit_offset, suffix) = (bit_offset + index * self.bits_of(member.kind), rest);
            }
            let part = suffix.strip_prefix(['.', '~']);
            match (member.kind, part) {
                (Kind::Scalar(width, signed), _) if suffix.is_empty() => {
                    return Ok(Some(register(bit_offset, width, signed)));
                }
                (kind @ Kind::Scalar(..), Some(bit)) => {
                    let bit = bit
                        .parse()
                        .ok()
                        .filter(|bit: &usize| *bit < self.bits_of(kind))
                        .ok_or_else(wrong_part)?;
                    return Ok(Some(register(bit_offset + bit, Width::Bit(0), false)));
                }
                (Kind::Struct(index), Some(part)) => {
                    let (name, rest) = split_name(part);
                    let layout = &self.structs[index];
                    member =
                        &layout.members[*layout.by_name.get(&name.to_lowercase()).ok_or_else(wrong_part)?];
                    suffix = rest;
                }
                _ => return Err(wrong_part()),
            }
        }
    }

    pub fn tags(&self) -> Vec<TagInfo> {
        let mut tags: Vec<TagInfo> =
            self.aliases.iter().take(MAX_LISTED).map(|(name, cell)| tag(name, *cell)).collect();
        self.list(&self.registers, "", 0, MAX_LISTED, &mut tags);
        tags
    }

    /// Every value that `#reg` has placed, by its name in lower case.
    pub fn registers(&self) -> impl Iterator<Item = (String, Cell)> {
        let mut tags = Vec::new();
        self.list(&self.registers, "", 0, usize::MAX, &mut tags);
        tags.into_iter().map(|tag| (tag.name.to_lowercase(), Cell::from_key(tag.key)))
    }

    fn list(&self, layout: &Layout, prefix: &str, base: usize, most: usize, tags: &mut Vec<TagInfo>) {
        for member in &layout.members {
            for index in 0..member.count.unwrap_or(1) {
                if tags.len() >= most {
                    return;
                }
                let element = member.count.map_or(String::new(), |_| format!("[{index}]"));
                let name = format!("{prefix}{}{element}", member.name);
                let bit_offset = base + member.bit_offset + index * self.bits_of(member.kind);
                match member.kind {
                    Kind::Scalar(width, signed) => tags.push(tag(&name, register(bit_offset, width, signed))),
                    Kind::Struct(inner) => {
                        self.list(&self.structs[inner], &format!("{name}."), bit_offset, most, tags)
                    }
                }
            }
        }
    }

    pub fn find_tag(&self, name: &str) -> Result<Option<TagInfo>, Text> {
        let alias = self.aliases.iter().find(|(alias, _)| alias.to_lowercase() == name.to_lowercase());
        let cell = alias.map_or_else(|| self.cell(name), |(_, cell)| Ok(Some(*cell)))?;
        Ok(cell.map(|cell| tag(name, cell)))
    }
}

fn register(bit_offset: usize, width: Width, signed: bool) -> Cell {
    let width = if matches!(width, Width::Bit(_)) { Width::Bit((bit_offset % 8) as u8) } else { width };
    Cell { offset: (image::area(Area::R).start + bit_offset / 8) as u32, width, signed }
}

fn tag(name: &str, cell: Cell) -> TagInfo {
    let about = text!("tag-variable-at", address = cell.address().to_string());
    TagInfo {
        name: name.to_owned(),
        key: cell.key(),
        kind: cell.value_type(),
        unit: "",
        writable: true,
        about,
    }
}
