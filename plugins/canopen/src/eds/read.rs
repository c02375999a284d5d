//! From a vendor's file to a description. What vendors get wrong harmlessly is let pass.

use std::collections::BTreeMap;
use std::sync::Arc;

use labtwin_text::{Diagnostic, Diagnostics, Source, Text, did_you_mean, text};

use super::ini::{self, Section, Word};
use super::{OBJECT_LISTS, value};
use crate::dictionary::{Access, Address, DataType, Description, Entry, Initial, Object, Shape};

/// Real devices have a few thousand. `CompactSubObj` could make millions from a small file.
const MOST_ENTRIES: usize = 65_536;
const DOMAIN_OBJECT: i128 = 2;

/// What a section says about its index.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Object,
    Names,
    Values,
    Sub(u8),
}

/// Reads an EDS or a DCF file. Beside the description come the warnings.
pub fn read_eds(source: &Arc<Source>) -> Result<(Description, Diagnostics), Diagnostics> {
    let mut problems = Diagnostics::default();
    let sections = ini::sections(source, &mut problems);
    let mut reader = Reader { source, problems, parts: BTreeMap::new(), description: Description::default() };
    sections.iter().for_each(|section| reader.file_section(section));
    reader.read_objects();
    sections.iter().for_each(|section| reader.read_heading(section));
    let Reader { mut problems, mut description, .. } = reader;
    if description.objects.is_empty() && !problems.has_errors() {
        let start = labtwin_text::Place::new(source, 0..0);
        problems.push(Diagnostic::error(text!("eds-no-objects")).at(start));
    }
    description.sort();
    problems.sort();
    if problems.has_errors() { Err(problems) } else { Ok((description, problems)) }
}

struct Reader<'a> {
    source: &'a Arc<Source>,
    problems: Diagnostics,
    parts: BTreeMap<(u16, Part), &'a Section<'a>>,
    description: Description,
}

impl<'a> Reader<'a> {
    fn error(&mut self, word: Word<'_>, message: Text) {
        self.problems.push(Diagnostic::error(message).at(word.place(self.source)));
    }

    fn warn(&mut self, word: Word<'_>, message: Text) {
        self.problems.push(Diagnostic::warning(message).at(word.place(self.source)));
    }

    /// The key's number, if it has one from 0 to `most`. Anything else there is an error.
    fn integer(&mut self, section: &Section<'_>, key: &str, most: i128) -> Option<i128> {
        let word = section.word(key)?;
        let number = value::integer(word.text).filter(|number| (0..=most).contains(number));
        if number.is_none() {
            self.error(word, text!("eds-key-range", key = key, written = word.text, most = most));
        }
        number
    }

    fn file_section(&mut self, section: &'a Section<'a>) {
        let name = section.name.text.to_lowercase();
        let Some((index, rest)) = name.split_at_checked(4) else { return };
        let Ok(index) = u16::from_str_radix(index, 16) else { return };
        let part = match (rest, rest.strip_prefix("sub")) {
            ("", _) => Part::Object,
            ("name", _) => Part::Names,
            ("value", _) => Part::Values,
            (_, Some(digits)) => match u8::from_str_radix(digits, 16) {
                Ok(sub_index) => Part::Sub(sub_index),
                Err(_) => return self.error(section.name, text!("eds-sub-index")),
            },
            _ => return,
        };
        if self.parts.insert((index, part), section).is_some() {
            self.error(section.name, text!("eds-section-twice", name = section.name.text));
        }
    }

    fn read_heading(&mut self, section: &Section<'_>) {
        let is = |name: &str| section.name.text.eq_ignore_ascii_case(name);
        if is("DeviceInfo") {
            let text = |key| section.text(key).map_or(String::new(), |word| word.text.to_owned());
            (self.description.vendor, self.description.product) = (text("VendorName"), text("ProductName"));
            self.description.has_lss = section.word("LSS_Supported").is_some_and(|word| word.text != "0");
        } else if is("DeviceComissioning") || is("DeviceCommissioning") {
            let id = self.integer(section, "NodeID", 255);
            self.description.node_id = id.filter(|id| (1..=127).contains(id)).map(|id| id as u8);
        } else if OBJECT_LISTS.into_iter().any(is) {
            // A listed object without a section is how a file that was cut short shows itself.
            for (_, listed) in section.pairs.iter().filter(|(key, _)| key.text.parse::<u32>().is_ok()) {
                let index =
                    value::integer(listed.uncommented().text).and_then(|index| u16::try_from(index).ok());
                if index.is_none_or(|index| !self.parts.contains_key(&(index, Part::Object))) {
                    self.warn(*listed, text!("eds-listed-only", written = listed.text));
                }
            }
        }
    }

    fn read_objects(&mut self) {
        for ((index, part), section) in self.parts.clone() {
            if self.description.entries.len() > MOST_ENTRIES {
                return self.error(section.name, text!("eds-too-many", most = MOST_ENTRIES));
            }
            match part {
                Part::Object => self.read_object(index, section),
                _ if !self.parts.contains_key(&(index, Part::Object)) => {
                    self.error(section.name, text!("eds-no-parent", index = format!("{index:04X}")));
                }
                Part::Sub(sub_index) => {
                    let entry = self.read_entry(Address::new(index, sub_index), section);
                    self.description.entries.extend(entry);
                }
                Part::Names | Part::Values => {}
            }
        }
    }

    fn read_object(&mut self, index: u16, section: &Section<'_>) {
        let has_subs = self.parts.range((index, Part::Sub(0))..=(index, Part::Sub(255))).next().is_some();
        let compact = self.integer(section, "CompactSubObj", 255).filter(|count| *count > 0 && !has_subs);
        let shape = match self.integer(section, "ObjectType", 9) {
            Some(8) => Shape::Array,
            Some(6 | 9) => Shape::Record,
            _ if compact.is_some() => Shape::Array,
            _ if has_subs => Shape::Record,
            _ => Shape::Variable,
        };
        let name = section.text("ParameterName").map_or("", |word| word.text).to_owned();
        self.description.objects.push(Object { index, name, shape });
        if (shape == Shape::Variable || compact.is_some())
            && let Some(entry) = self.read_entry(Address::new(index, 0), section)
        {
            match compact {
                Some(count) => self.expand(&entry, count as u8),
                None => self.description.entries.push(entry),
            }
        }
    }

    /// Makes the entries of an array that the file gives as one.
    fn expand(&mut self, template: &Entry, count: u8) {
        let (address, initial) = (template.address, Initial::Number(count.into()));
        let mut entries =
            vec![Entry::new(address, "Number of entries", DataType::U8, Access::ReadOnly, initial)];
        entries.extend((1..=count).map(|sub_index| Entry {
            address: Address::new(address.index, sub_index),
            name: sub_index.to_string(),
            ..template.clone()
        }));
        for part in [Part::Names, Part::Values] {
            let Some(section) = self.parts.get(&(address.index, part)).copied() else { continue };
            for (key, word) in &section.pairs {
                let place = value::integer(key.text).and_then(|place| usize::try_from(place).ok());
                let Some(entry) = place.filter(|place| *place > 0).and_then(|place| entries.get_mut(place))
                else {
                    continue;
                };
                if part == Part::Names {
                    entry.name = word.text.to_owned();
                } else {
                    self.read_initial(entry, *word);
                }
            }
        }
        self.description.entries.append(&mut entries);
    }

    fn read_initial(&mut self, entry: &mut Entry, word: Word<'_>) {
        match value::initial(entry.data_type, word.text) {
            Ok(initial) => entry.initial = initial,
            Err(why) => self.error(word, why),
        }
    }

    fn read_entry(&mut self, address: Address, section: &Section<'_>) -> Option<Entry> {
        let is_domain =
            section.word("ObjectType").and_then(|word| value::integer(word.text)) == Some(DOMAIN_OBJECT);
        let missing = ["DataType", "AccessType"].into_iter().find(|key| section.word(key).is_none());
        if let Some(key) = missing.filter(|_| !is_domain) {
            let message = text!("eds-key-missing", name = section.name.text, key = key);
            let misspelt = section.pairs.iter().any(|(name, _)| did_you_mean(name.text, [key]).is_some());
            let problem = Diagnostic::error(message).hint(misspelt.then(|| text!("eds-key-hint", key = key)));
            self.problems.push(problem.at(section.name.place(self.source)));
            return None;
        }
        let data_type = match is_domain {
            true => DataType::DOMAIN,
            false => DataType(self.integer(section, "DataType", 0xFFFF)? as u16),
        };
        let access = match section.word("AccessType") {
            None => Access::ReadWrite,
            Some(word) => self.read_access(word)?,
        };
        let name = section.text("ParameterName").map_or("", |word| word.text);
        let is_number = data_type.bits().is_some();
        let empty = if is_number { Initial::Number(0) } else { Initial::Bytes(Vec::new()) };
        let mut entry = Entry::new(address, name, data_type, access, empty);
        entry.is_mappable = self.integer(section, "PDOMapping", 3).is_some_and(|mappable| mappable > 0);
        for key in ["DefaultValue", "ParameterValue"] {
            if let Some(word) = if is_number { section.word(key) } else { section.text(key) } {
                self.read_initial(&mut entry, word);
            }
        }
        if is_number {
            [entry.least, entry.most] =
                ["LowLimit", "HighLimit"].map(|key| self.read_limit(data_type, section.word(key)?));
        }
        Some(entry)
    }

    fn read_access(&mut self, word: Word<'_>) -> Option<Access> {
        let access = Access::ALL.into_iter().find(|access| access.name().eq_ignore_ascii_case(word.text));
        if access.is_none() {
            self.error(word, text!("eds-access", written = word.text));
        }
        access
    }

    /// A limit beyond the type, or one that depends on the node-ID, limits nothing.
    fn read_limit(&mut self, data_type: DataType, word: Word<'_>) -> Option<u64> {
        if word.text.to_uppercase().contains("$NODEID") {
            return None;
        }
        let is_unsigned = matches!(data_type.form(), crate::dictionary::Form::Unsigned(_));
        match value::number(data_type, word.text) {
            Ok(limit) => limit.filter(|_| !(is_unsigned && word.text.starts_with('-'))),
            Err(why) => {
                self.error(word, why);
                None
            }
        }
    }
}
