//! The variables of a machine, one value at a time.

use labtwin_text::{Text, text};

use super::path::{Found, Miss};
use crate::memory::{self, Spot};
use crate::model::{GLOBALS, Model, RecordKind, Storage, Type, Variable};
use crate::runtime::encoded;
use crate::scalar::{MILLISECOND, Num, Number, SECOND, Scalar};
use crate::syntax::ast::Section;
use crate::syntax::literal;
use crate::{Machine, image};

/// Longer arrays are not listed, though their elements can be named.
const LONGEST_LISTED_ARRAY: u32 = 16;
const MOST_LISTED: usize = 2000;

/// The value of one variable. Times and dates are whole numbers of their [`VariableInfo::unit`].
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    /// A BOOL.
    Bool(bool),
    /// An integer, a string of bits, a character, a time, a date or an address.
    Int(i128),
    /// A REAL.
    Single(f32),
    /// An LREAL.
    Real(f64),
    /// A string, or the name of an enumeration's value.
    Text(String),
}

/// The values that a variable can have.
#[derive(Debug, Clone, PartialEq)]
pub enum Domain {
    /// TRUE and FALSE.
    Bool,
    /// Whole numbers between two bounds, inclusive.
    Int(i128, i128),
    /// Reals of 32 bits.
    Single,
    /// Reals of 64 bits.
    Real,
    /// An enumeration's names.
    Choice(Vec<String>),
    /// Strings.
    Text,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    Scalar(Scalar),
    Enumeration(u32),
    String { wide: bool, length: u16 },
}

/// Where a value lies and how it is held. It is good for the program that gave it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot {
    spot: Spot,
    form: Form,
}

impl Slot {
    pub(super) fn of(spot: Spot, ty: &Type) -> Option<Self> {
        let form = match *ty {
            Type::Scalar(scalar) | Type::Subrange(scalar, ..) => Form::Scalar(scalar),
            Type::Reference { .. } => Form::Scalar(Scalar::Udint),
            Type::Enumeration(index) => Form::Enumeration(index as u32),
            Type::String { wide, length } => Form::String { wide, length },
            _ => return None,
        };
        Some(Self { spot, form })
    }

    /// Its first byte in [`Machine::memory`].
    pub fn address(self) -> usize {
        self.spot.address as usize
    }

    /// Its bit in that byte, if it is a single bit.
    pub fn bit(self) -> Option<u8> {
        self.spot.bit
    }

    /// Packs it into 56 bits.
    pub fn to_bits(self) -> u64 {
        let (kind, detail) = match self.form {
            Form::Scalar(scalar) => (0, scalar as u64),
            Form::Enumeration(index) => (1, index.into()),
            Form::String { wide, length } => (2 + u64::from(wide), length.into()),
        };
        u64::from(self.spot.address) | u64::from(self.spot.bit.unwrap_or(8)) << 26 | kind << 30 | detail << 32
    }

    /// Unpacks what [`Slot::to_bits`] has packed.
    pub fn from_bits(bits: u64) -> Self {
        let detail = (bits >> 32) as u32 & 0xFF_FFFF;
        let form = match bits >> 30 & 3 {
            0 => Form::Scalar(Scalar::all().nth(detail as usize).unwrap_or(Scalar::Byte)),
            1 => Form::Enumeration(detail),
            kind => Form::String { wide: kind == 3, length: detail as u16 },
        };
        let bit = Some((bits >> 26) as u8 & 15).filter(|bit| *bit < 8);
        Self { spot: Spot { address: bits as u32 & 0x3FF_FFFF, bit }, form }
    }
}

/// A variable, a member or an element that holds one value.
#[derive(Debug, Clone, PartialEq)]
pub struct VariableInfo {
    /// The way to it, such as `axis[2].speed`.
    pub name: String,
    /// What to read and write it by.
    pub slot: Slot,
    /// Its type, as it would be declared.
    pub type_name: String,
    /// Its elementary type, or that of its enumeration. A string has none.
    pub scalar: Option<Scalar>,

    /// The values that it can have.
    pub domain: Domain,
    /// What a time or date is counted in, or nothing.
    pub unit: &'static str,
    /// False for a constant or a reference.
    pub is_writable: bool,
}

/// Which variables a walk through the tree takes.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Listed,
    /// Those marked `{PUBLIC}`, and whether the walk is inside one.
    Public(bool),
}

impl Model {
    pub(super) fn programs(&self) -> impl Iterator<Item = (&Variable, usize)> {
        self.records[GLOBALS].variables.iter().filter_map(|global| match global.ty {
            Type::Record(record) if self.records[record].kind == RecordKind::Program => {
                Some((global, record))
            }
            _ => None,
        })
    }

    fn info(&self, found: &Found) -> Option<VariableInfo> {
        let slot = Slot::of(found.spot, &found.ty)?;
        let scalar = match slot.form {
            Form::Scalar(scalar) => Some(scalar),
            Form::Enumeration(index) => Some(self.enumerations[index as usize].base),
            Form::String { .. } => None,
        };
        let domain = match (&found.ty, scalar.map(Scalar::num)) {
            (Type::Enumeration(index), _) => {
                Domain::Choice(self.enumerations[*index].values.iter().map(|it| it.0.clone()).collect())
            }
            (Type::Subrange(_, low, high), _) => Domain::Int(*low, *high),
            (_, None) => Domain::Text,
            (_, Some(Num::Bool)) => Domain::Bool,
            (_, Some(Num::F32)) => Domain::Single,
            (_, Some(Num::F64)) => Domain::Real,
            (_, Some(num)) => Domain::Int(num.range().0, num.range().1),
        };
        let unit = match scalar.and_then(Scalar::tick) {
            Some(SECOND) => "s",
            Some(MILLISECOND) => "ms",
            Some(_) => "ns",
            None => "",
        };
        let (name, type_name) = (found.path.clone()?, self.describe(&found.ty));
        let is_writable = !found.is_constant && !matches!(found.ty, Type::Reference { .. });
        Some(VariableInfo { name, slot, type_name, scalar, domain, unit, is_writable })
    }

    fn walk(&self, found: &Found, wanted: Wanted, into: &mut Vec<VariableInfo>) {
        if wanted == Wanted::Listed && into.len() >= MOST_LISTED {
            return;
        }
        match &found.ty {
            Type::Record(record) => {
                let known = &self.records[*record];
                for member in &known.variables {
                    let is_inner = known.is_library
                        && known.kind == RecordKind::Block
                        && member.qualifiers.section == Section::Local;
                    let is_own = member.qualifiers.section != Section::External && !member.is_in_out();
                    if is_own && !is_inner && member.storage != Storage::Frame && !member.is_hidden() {
                        let wanted = match wanted {
                            Wanted::Public(is_inside) => {
                                Wanted::Public(is_inside || member.qualifiers.is_public)
                            }
                            listed => listed,
                        };
                        self.walk(&found.member(member), wanted, into);
                    }
                }
            }
            Type::Array(array) if wanted == Wanted::Public(true) || array.count <= LONGEST_LISTED_ARRAY => {
                (0..array.count).for_each(|number| self.walk(&found.element(array, number), wanted, into));
            }
            _ if wanted != Wanted::Public(false) => into.extend(self.info(found)),
            _ => {}
        }
    }
}

impl Machine {
    /// The variables that are worth listing. Those of a program come after its name and a dot,
    /// unless it is the only program.
    pub fn variables(&self) -> Vec<VariableInfo> {
        self.variables_beside(&[])
    }

    /// The same, but the program's name stays where a variable's own is one of these.
    pub fn variables_beside(&self, taken: &[&str]) -> Vec<VariableInfo> {
        let (model, mut listed) = (self.model(), Vec::new());
        let only = model.programs().next().filter(|_| model.programs().count() == 1);
        let globals = &model.records[GLOBALS].variables;
        for global in globals {
            let is_users = (global.span.file as usize) < model.user_files;
            let (start, found) = (listed.len(), Found::global(global));
            if is_users || !global.qualifiers.is_constant {
                model.walk(&found, Wanted::Listed, &mut listed);
            }
            for info in listed[start..]
                .iter_mut()
                .filter(|_| only.is_some_and(|(only, _)| std::ptr::eq(only, global)))
            {
                let short = &info.name[global.name.len() + 1..];
                let root = short.split(['.', '[']).next().unwrap_or(short);
                let is_taken = taken.iter().any(|other| other.eq_ignore_ascii_case(short));
                if !is_taken && !globals.iter().any(|other| other.name.eq_ignore_ascii_case(root)) {
                    info.name = short.to_owned();
                }
            }
        }
        listed
    }

    /// The values that are marked `{PUBLIC}` or lie in something that is. All lie in the image.
    pub fn public_variables(&self) -> Vec<VariableInfo> {
        let (model, mut public) = (self.model(), Vec::new());
        for global in model.records[GLOBALS].variables.iter().filter(|global| global.qualifiers.is_public) {
            let is_program =
                model.record_of(&global.ty).is_some_and(|record| record.kind == RecordKind::Program);
            model.walk(&Found::global(global), Wanted::Public(!is_program), &mut public);
        }
        public.retain(|info| image::ALL.contains(&info.slot.address()));
        public
    }

    /// Finds `count`, `Main.count`, `axis[2].speed`, `flags.3` or an address, in any letter case.
    /// An error says why a name that starts rightly is still wrong.
    pub fn find(&self, name: &str) -> Result<Option<VariableInfo>, Text> {
        let found = match self.locate_written(name) {
            Ok(found) => found,
            Err(Miss::Unknown) => return Ok(None),
            Err(Miss::Wrong(why)) => return Err(why),
        };
        self.model().info(&found).map(Some).ok_or_else(|| {
            let mut parts = Vec::new();
            let first =
                if let Type::Array(array) = &found.ty { found.element(array, 0) } else { found.clone() };
            self.model().walk(&first, Wanted::Listed, &mut parts);
            let example = parts.into_iter().next().map_or(first.path.unwrap_or_default(), |part| part.name);
            text!("st-tag-not-one-value", name = name, example = example)
        })
    }

    /// A variable's value.
    pub fn read(&self, Slot { spot, form }: Slot) -> Value {
        match form {
            Form::Scalar(scalar) => match (scalar.num(), spot.read(self.memory(), scalar.num())) {
                (Num::Bool, number) => Value::Bool(number.int() != 0),
                (Num::F32, number) => Value::Single(number.real() as f32),
                (Num::F64, number) => Value::Real(number.real()),
                (_, number) => Value::Int(number.int()),
            },
            Form::Enumeration(index) => {
                let Some(enumeration) = self.model().enumerations.get(index as usize) else {
                    return Value::Int(0);
                };
                let number = spot.read(self.memory(), enumeration.base.num()).int();
                let named = enumeration.values.iter().find(|(_, value)| *value == number);
                named.map_or(Value::Int(number), |(name, _)| Value::Text(name.clone()))
            }
            Form::String { wide, length } => Value::Text(literal::decode(
                &memory::read_string(self.memory(), spot.address, wide, length),
                wide,
            )),
        }
    }

    /// Changes a variable. A string is cut to fit, and a value of the wrong kind changes nothing.
    pub fn write(&mut self, Slot { spot, form }: Slot, value: &Value) {
        let enumeration = if let Form::Enumeration(index) = form {
            self.model().enumerations.get(index as usize)
        } else {
            None
        };
        let number = match value {
            Value::Bool(bit) => Some(Number::Int((*bit).into())),
            Value::Int(number) => Some(Number::Int(*number)),
            Value::Single(number) => Some(Number::Real((*number).into())),
            Value::Real(number) => Some(Number::Real(*number)),
            Value::Text(word) => {
                let named = enumeration.and_then(|it| it.values.iter().find(|(name, _)| name == word));
                named.map(|(_, number)| Number::Int(*number))
            }
        };
        let scalar =
            if let Form::Scalar(scalar) = form { Some(scalar) } else { enumeration.map(|it| it.base) };
        match (form, value, scalar.zip(number)) {
            (Form::String { wide, length }, Value::Text(text), _) => {
                memory::write_string(self.memory_mut(), spot.address, wide, length, &encoded(text, wide));
            }
            (.., Some((scalar, number))) => spot.write(self.memory_mut(), scalar.num(), number),
            _ => {}
        }
    }
}
