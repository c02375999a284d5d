//! A checked program: its types, where its variables lie, and its routines.

use std::collections::BTreeMap;
use std::sync::Arc;

use labtwin_text::Source;

use crate::ir::Routine;
use crate::memory::{self, Spot};
use crate::report::Span;
use crate::scalar::{Num, Number, Scalar};
use crate::syntax::ast::{Qualifiers, Section};
use crate::{Dialect, Task};

/// The record that holds the global variables and the instances of programs.
pub const GLOBALS: usize = 0;

#[derive(Debug, Clone)]
pub enum Type {
    Scalar(Scalar),
    Subrange(Scalar, i128, i128),
    Enumeration(usize),
    String {
        wide: bool,
        length: u16,
    },
    Array(Arc<Array>),
    Record(usize),
    Reference {
        automatic: bool,
        target: Arc<Type>,
    },
    /// Literals, which take the type that their place asks for.
    AnyInteger,
    AnyReal,
    /// Its declaration is wrong, and that has been reported.
    Error,
}

#[derive(Debug)]
pub struct Array {
    pub bounds: Vec<(i32, i32)>,
    pub element: Type,
    pub initial: Option<Arc<Init>>,
    pub count: u32,
    /// Zero where the elements are single bits.
    pub stride: u32,
}

impl Array {
    pub fn bytes(&self) -> u32 {
        if self.stride == 0 { self.count.div_ceil(8) } else { self.count * self.stride }
    }

    /// The element with this number, counted from 0 through all dimensions.
    pub fn spot(&self, base: u32, number: u32) -> Spot {
        match self.stride {
            0 => Spot { address: number / 8, bit: Some(number as u8 % 8) }.from(base),
            stride => Spot::byte(number * stride).from(base),
        }
    }

    /// The indexes of the element with this number, as in `[1,2]`.
    pub fn label(&self, mut number: u32) -> String {
        let index = |(low, high): &(i32, i32)| {
            let (count, within) = (high.abs_diff(*low) + 1, number);
            number /= count;
            (i64::from(*low) + i64::from(within % count)).to_string()
        };
        let mut indexes: Vec<String> = self.bounds.iter().rev().map(index).collect();
        indexes.reverse();
        format!("[{}]", indexes.join(","))
    }
}

/// An initial value. What it leaves out keeps its type's.
#[derive(Debug)]
pub enum Init {
    Number(Number),
    String(Vec<u16>),
    Members(Vec<(usize, Init)>),
    Elements(Vec<Run>),
}

/// Fills `step` elements, `times` over.
#[derive(Debug)]
pub struct Run {
    pub times: u32,
    pub step: u32,
    pub item: Repeated,
}

#[derive(Debug)]
pub enum Repeated {
    Element(Init),
    Runs(Vec<Run>),
}

pub struct Enumeration {
    pub name: String,
    pub base: Scalar,
    pub values: Vec<(String, i128)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    /// Counted from the start of its structure or instance.
    Member,
    Fixed,
    /// Fixed, but alive only during a call. There is no recursion, so one frame is enough.
    Frame,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    pub qualifiers: Qualifiers,
    pub ty: Type,
    pub storage: Storage,
    pub spot: Spot,
    /// Whether it was placed with AT or VAR_EXTERNAL, on memory that is not its own.
    pub is_alias: bool,
    /// Its type's initial value, then its own.
    pub initial: Vec<Arc<Init>>,
    pub constant: Option<Number>,
    /// Whether the program stores the result of ADR in it.
    pub holds_address: bool,
}

impl Variable {
    /// Whether its spot holds the address of the caller's variable.
    pub fn is_in_out(&self) -> bool {
        self.qualifiers.section == Section::InOut
    }

    /// The compiler's own variables have names that no program can write.
    pub fn is_hidden(&self) -> bool {
        self.name.starts_with('$')
    }

    /// Where it lies when its record starts at `base`.
    pub fn spot_in(&self, base: u32) -> Spot {
        if self.storage == Storage::Member { self.spot.from(base) } else { self.spot }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RecordKind {
    Globals,
    Struct,
    Function,
    Block,
    Program,
}

/// Anything that has variables.
pub struct Record {
    pub name: String,
    pub span: Span,
    pub kind: RecordKind,
    pub variables: Vec<Variable>,
    pub by_key: BTreeMap<String, usize>,
    pub size: u32,
    pub alignment: u32,
    /// How many levels of structures and arrays it has.
    pub depth: usize,
    pub has_blocks: bool,
    /// Whether it comes with the compiler or the PLC.
    pub is_library: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Check {
    /// A place for a breakpoint.
    Statement,
    Division,
    Index(i128, i128),
    Range(i128, i128),
    Address,
    Watchdog,
}

/// A place in the source that the generated code can name.
#[derive(Debug, Clone, Copy)]
pub struct Site {
    pub span: Span,
    pub check: Check,
}

#[derive(Default)]
pub struct Model {
    pub dialect: Dialect,
    /// The user's files, then the libraries.
    pub sources: Vec<Arc<Source>>,
    pub user_files: usize,
    pub records: Vec<Record>,
    pub enumerations: Vec<Enumeration>,
    pub routines: Vec<Routine>,
    pub sites: Vec<Site>,
    pub tasks: Vec<Task>,
    /// The routines of start-up, of shutdown and of each task.
    pub entries: Vec<usize>,
    /// The memory after a cold restart.
    pub memory: Vec<u8>,
    /// What a restart sets in the image: a spot and its length.
    pub image_initials: Vec<(Spot, u32)>,
    /// The address and length of each string whose address is taken.
    pub literals: Vec<(u32, u32)>,
    /// Which record's names hold in which text.
    pub scopes: Vec<(Span, usize)>,
}

impl Model {
    /// How a value of this type is held, unless it is a string, an array or a record.
    pub fn num(&self, ty: &Type) -> Option<Num> {
        match ty {
            Type::Scalar(scalar) | Type::Subrange(scalar, ..) => Some(scalar.num()),
            Type::Enumeration(index) => Some(self.enumerations[*index].base.num()),
            Type::Reference { .. } => Some(Num::U32),
            _ => None,
        }
    }

    pub fn size(&self, ty: &Type) -> u32 {
        match ty {
            Type::String { wide, length } => (u32::from(*length) + 1) << u32::from(*wide),
            Type::Array(array) => array.bytes(),
            Type::Record(record) => self.records[*record].size,
            _ => self.num(ty).map_or(1, Num::bytes),
        }
    }

    /// The record that a type is, or is an array of.
    pub fn record_of(&self, ty: &Type) -> Option<&Record> {
        match ty {
            Type::Array(array) => self.record_of(&array.element),
            Type::Record(record) => Some(&self.records[*record]),
            _ => None,
        }
    }

    /// A type as it would be declared.
    pub fn describe(&self, ty: &Type) -> String {
        match ty {
            Type::Scalar(scalar) => scalar.name().to_owned(),
            Type::Subrange(scalar, low, high) => format!("{}({low}..{high})", scalar.name()),
            Type::Enumeration(index) => self.enumerations[*index].name.clone(),
            Type::String { wide, length } => format!("{}STRING[{length}]", if *wide { "W" } else { "" }),
            Type::Array(array) => {
                let bounds: Vec<_> =
                    array.bounds.iter().map(|(low, high)| format!("{low}..{high}")).collect();
                format!("ARRAY[{}] OF {}", bounds.join(", "), self.describe(&array.element))
            }
            Type::Record(record) => self.records[*record].name.clone(),
            Type::Reference { automatic: true, target } => format!("REFERENCE TO {}", self.describe(target)),
            Type::Reference { target, .. } => format!("REF_TO {}", self.describe(target)),
            Type::AnyInteger => "ANY_INT".to_owned(),
            Type::AnyReal => "ANY_REAL".to_owned(),
            Type::Error => "?".to_owned(),
        }
    }

    /// The record whose names hold at a place in a file.
    pub fn scope_at(&self, file: usize, offset: usize) -> Option<usize> {
        let covers =
            |span: &Span| span.file as usize == file && (span.start..=span.end).contains(&(offset as u32));
        self.scopes.iter().rfind(|(span, _)| covers(span)).map(|(_, record)| *record)
    }

    /// Gives zeroed memory a type's first value, and then the values of `initial`.
    pub fn initialise(&self, memory: &mut [u8], spot: Spot, ty: &Type, initial: &[Arc<Init>]) {
        match ty {
            Type::Subrange(scalar, low, _) => spot.write(memory, scalar.num(), Number::Int(*low)),
            Type::Enumeration(index) => {
                let Enumeration { base, values, .. } = &self.enumerations[*index];
                spot.write(memory, base.num(), Number::Int(values.first().map_or(0, |value| value.1)));
            }
            Type::Array(array) => {
                let (start, stride) = (spot.address as usize, array.stride as usize);
                self.initialise(
                    memory,
                    array.spot(spot.address, 0),
                    &array.element,
                    array.initial.as_slice(),
                );
                if let Some(bytes) = memory.get_mut(start..start + array.bytes() as usize) {
                    match stride {
                        0 => bytes.fill(if bytes[0] & 1 == 1 { 0xFF } else { 0 }),
                        _ if bytes[..stride].iter().all(|byte| *byte == 0) => {}
                        _ => (stride..bytes.len())
                            .step_by(stride)
                            .for_each(|to| bytes.copy_within(..stride, to)),
                    }
                }
            }
            Type::Record(record) => {
                let is_own = |member: &&Variable| member.storage == Storage::Member && !member.is_alias;
                for member in self.records[*record].variables.iter().filter(is_own) {
                    if !member.is_in_out() {
                        self.initialise(memory, member.spot_in(spot.address), &member.ty, &member.initial);
                    }
                }
            }
            _ => {}
        }
        initial.iter().for_each(|init| self.overlay(memory, spot, ty, init));
    }

    pub fn overlay(&self, memory: &mut [u8], spot: Spot, ty: &Type, init: &Init) {
        match (init, ty) {
            (Init::Number(number), _) => {
                self.num(ty).into_iter().for_each(|num| spot.write(memory, num, *number))
            }
            (Init::String(units), Type::String { wide, length }) => {
                memory::write_string(memory, spot.address, *wide, *length, units);
            }
            (Init::Members(members), Type::Record(record)) => {
                for (index, init) in members {
                    let member = &self.records[*record].variables[*index];
                    self.overlay(memory, member.spot_in(spot.address), &member.ty, init);
                }
            }
            (Init::Elements(runs), Type::Array(array)) => {
                self.overlay_runs(memory, spot.address, array, runs, 0)
            }
            _ => {}
        }
    }

    fn overlay_runs(&self, memory: &mut [u8], base: u32, array: &Array, runs: &[Run], mut number: u32) {
        for run in runs {
            for _ in 0..run.times {
                match &run.item {
                    Repeated::Element(init) => {
                        self.overlay(memory, array.spot(base, number), &array.element, init)
                    }
                    Repeated::Runs(inner) => self.overlay_runs(memory, base, array, inner, number),
                }
                number += run.step;
            }
        }
    }
}
