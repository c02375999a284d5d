//! Where a device's tags lie in Modbus's tables, and how their values become registers.

use std::fmt;
use std::ops::Range;

use labtwin_core::{Domain, TagInfo, Value, ValueType};
use labtwin_text::{Text, text};

/// Modbus's four kinds of data.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Table {
    /// Bits that a client writes.
    Coils,
    /// Bits that it reads.
    DiscreteInputs,
    /// Words that it writes.
    HoldingRegisters,
    /// Words that it reads.
    InputRegisters,
}

impl Table {
    /// Every one.
    pub const ALL: [Self; 4] =
        [Self::Coils, Self::DiscreteInputs, Self::HoldingRegisters, Self::InputRegisters];

    /// Whether it holds bits.
    pub fn has_bits(self) -> bool {
        matches!(self, Self::Coils | Self::DiscreteInputs)
    }

    /// Whether a client can write it.
    pub fn is_writable(self) -> bool {
        matches!(self, Self::Coils | Self::HoldingRegisters)
    }

    /// The area of a Tecomat's memory that it is.
    pub fn tecomat_area(self) -> &'static str {
        ["%Y", "%X", "%R", "%X"][self as usize]
    }

    /// The place in a Tecomat's memory that an address is.
    pub fn tecomat_tag(self, address: usize) -> String {
        match self.has_bits() {
            true => format!("{}{}.{}", self.tecomat_area(), address / 8, address % 8),
            false => format!("{}W{}", self.tecomat_area(), 2 * address),
        }
    }

    /// As `labtwin tags` prints it.
    pub fn word(self) -> &'static str {
        ["coil", "discrete", "holding", "input"][self as usize]
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Form {
    Bit,
    Word {
        is_signed: bool,
    },
    Long {
        is_signed: bool,
    },
    Float,
    /// A signed word, of the value times this.
    Scaled(f64),
}

/// One tag at its address. A value of two registers has its low word first, as in a Tecomat.
#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    /// Its table.
    pub table: Table,
    /// Its first address, counted from 0.
    pub address: u16,
    /// Without the device's name.
    pub tag: String,
    form: Form,
}

impl Entry {
    /// Puts a tag at an address. With a `scale`, its value times that is one signed register.
    pub fn new(table: Table, address: u16, tag: &TagInfo, scale: Option<f64>) -> Result<Self, Text> {
        let form = match (&tag.kind.domain, scale) {
            _ if table.is_writable() && !tag.writable => {
                return Err(text!("modbus-read-only", tag = &tag.name));
            }
            (Domain::Text, _) => return Err(text!("modbus-text", tag = &tag.name)),
            (Domain::Bool, None) if table.has_bits() => Form::Bit,
            _ if table.has_bits() => return Err(text!("modbus-not-a-bit", tag = &tag.name)),
            (_, Some(scale)) => Form::Scaled(scale),
            (Domain::Bool | Domain::Choice(_) | Domain::Int(0.., ..=0xFFFF), _) => {
                Form::Word { is_signed: false }
            }
            (Domain::Int(-0x8000.., most @ ..=0xFFFF), _) => Form::Word { is_signed: *most <= 0x7FFF },
            (Domain::Int(least, _), _) => Form::Long { is_signed: *least < 0 },
            (Domain::Real(..) | Domain::Single, _) => Form::Float,
        };
        Ok(Self { table, address, tag: tag.name.clone(), form })
    }

    /// The addresses that it takes.
    pub fn span(&self) -> Range<usize> {
        let start = usize::from(self.address);
        start..start + if matches!(self.form, Form::Long { .. } | Form::Float) { 2 } else { 1 }
    }

    /// The registers of a value. A state is its place in the tag's list.
    pub fn words(&self, kind: &ValueType, value: &Value) -> [u16; 2] {
        let long = match (self.form, &kind.domain) {
            (_, Domain::Choice(names)) => {
                names.iter().position(|name| **name == value.to_string()).unwrap_or(0) as u32
            }
            (Form::Float, _) => (value.real() as f32).to_bits(),
            (Form::Scaled(scale), _) => (value.real() * scale).round() as i16 as u32,
            _ => value.int() as u32,
        };
        [long as u16, (long >> 16) as u16]
    }

    /// The value in registers, if the tag can take it.
    pub fn value(&self, kind: &ValueType, [low, high]: [u16; 2]) -> Option<Value> {
        let long = u32::from(high) << 16 | u32::from(low);
        let number = match (self.form, &kind.domain) {
            (_, Domain::Choice(names)) => {
                return names.get(usize::from(low)).map(|name| Value::from(&**name));
            }
            (Form::Bit | Form::Word { is_signed: false }, _) => f64::from(low),
            (Form::Word { .. }, _) => f64::from(low as i16),
            (Form::Long { is_signed: false }, _) => f64::from(long),
            (Form::Long { .. }, _) => f64::from(long as i32),
            (Form::Float, _) => f64::from(f32::from_bits(long)),
            (Form::Scaled(scale), _) => f64::from(low as i16) / scale,
        };
        let value = match kind.domain {
            Domain::Int(..) => Value::Int(number.round() as i128),
            Domain::Real(..) => Value::Real(number),
            _ => kind.convert(Value::Real(number)),
        };
        kind.allows(&value).then_some(value)
    }
}

/// `coil:3`, `holding:4-5` or `input:0*10`.
impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.table.word(), self.address)?;
        match self.form {
            Form::Scaled(scale) => write!(f, "*{scale}"),
            _ if self.span().len() == 2 => write!(f, "-{}", self.span().end - 1),
            _ => Ok(()),
        }
    }
}

/// A device's entries.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Map {
    entries: Vec<Entry>,
    /// As a client, a machine writes its discrete inputs and input registers to the server's coils and holding registers from here on.
    pub inputs_at: Option<u16>,
}

impl Map {
    /// Every tag but `power` and texts, in order: the writable ones as coils and holding registers, the others as inputs.
    pub fn of_all(tags: &[TagInfo]) -> Self {
        let mut map = Self::default();
        let mut ends = [0; 4];
        for tag in tags.iter().filter(|tag| tag.name != "power") {
            let table =
                Table::ALL[2 * usize::from(tag.kind.domain != Domain::Bool) + usize::from(!tag.writable)];
            if let Ok(address @ ..=0xFFFE) = u16::try_from(ends[table as usize])
                && let Ok(entry) = Entry::new(table, address, tag, None)
            {
                ends[table as usize] = entry.span().end;
                map.entries.push(entry);
            }
        }
        map
    }

    /// Adds an entry, unless its addresses are taken.
    pub fn add(&mut self, entry: Entry) -> Result<(), Text> {
        if entry.span().end > 1 << 16 {
            return Err(text!("modbus-past-the-end", tag = entry.tag));
        }
        if let Some(other) = self.within(entry.table, entry.span()).next() {
            return Err(text!(
                "modbus-overlap",
                tag = &entry.tag,
                other = &other.tag,
                place = other.to_string()
            ));
        }
        self.entries.push(entry);
        Ok(())
    }

    /// Every entry.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The entries that touch these addresses.
    pub fn within(&self, table: Table, span: Range<usize>) -> impl Iterator<Item = &Entry> {
        let touches = move |entry: &&Entry| entry.span().start < span.end && span.start < entry.span().end;
        self.entries.iter().filter(move |entry| entry.table == table).filter(touches)
    }

    /// From a table's first address to its last.
    pub fn span(&self, table: Table) -> Range<usize> {
        let spans = || self.within(table, 0..usize::MAX).map(Entry::span);
        spans().map(|span| span.start).min().unwrap_or(0)..spans().map(|span| span.end).max().unwrap_or(0)
    }
}
