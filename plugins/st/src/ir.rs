//! What the checker leaves for the code generator: machine numbers and places, with no types or dialects.

use std::ops::Range;

use crate::memory::Spot;
use crate::runtime::{Math, Service};
use crate::scalar::{Num, Number};

/// An index in [`Model::sites`](crate::model::Model).
pub type SiteId = u32;

/// Strings, arrays and records are handled by their addresses.
#[derive(Debug, Clone)]
pub struct Expr {
    pub num: Num,
    pub op: Op,
}

#[derive(Debug, Clone)]
pub enum Op {
    Constant(Number),
    Load(Place),
    /// With the number of bytes that must lie in memory there. Zero checks nothing.
    Address(Place, u32),
    /// A parameter, or what a `Set` has kept.
    Local(u32),
    /// The scan's time in nanoseconds.
    Now,
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    /// As [`Number::to`].
    Convert(Box<Expr>),
    /// The first if the third is true, or else the second.
    Select(Box<[Expr; 3]>),
    /// The value, or a fault if it is outside the bounds.
    Within(Box<Expr>, i128, i128, SiteId),
    /// The value, or a fault if it is a whole zero. A real zero is only noted.
    Divisor(Box<Expr>, SiteId),
    Math(Math, Box<[Expr; 2]>),
    /// A routine that gives no result gives 0.
    Call(usize, Vec<Expr>),
    Service(Request, Vec<Expr>),
    After(Vec<Stmt>, Box<Expr>),
}

/// What the runtime is asked to do.
#[derive(Debug, Clone, Copy)]
pub struct Request {
    pub service: Service,
    pub wide: bool,
    /// How many characters a resulting string may have.
    pub room: u16,
    pub site: SiteId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Not,
    /// These take reals.
    Absolute,
    SquareRoot,
    Nearest,
    Truncate,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    /// Shifts take unsigned numbers, and a count below their width.
    ShiftLeft,
    ShiftRight,
    CopySign,
    Equal,
    Unequal,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
}

#[derive(Debug, Clone)]
pub enum Base {
    Fixed,
    /// Fixed, and reached by no other routine.
    Frame,
    /// The instance that the routine runs for: its first parameter.
    Instance,
    Pointer(Box<Expr>, SiteId),
}

#[derive(Debug, Clone)]
pub enum Bit {
    Whole,
    Fixed(u8),
    /// Counted from the place's byte, and possibly beyond it.
    Computed(Box<Expr>),
}

#[derive(Debug, Clone)]
pub struct Place {
    pub base: Base,
    pub offset: u32,
    /// Further bytes, where indexes are not constant.
    pub computed: Option<Box<Expr>>,
    /// The offsets of the array that computed indexes stay in.
    pub array: Option<Range<u32>>,
    pub bit: Bit,
}

#[derive(Debug, Clone)]
pub enum Stmt {
    /// The user's next statement begins.
    Mark(SiteId),
    Assign(Place, Expr),
    Set(u32, Expr),
    /// Copies so many bytes from an address, or zeroes them.
    Copy(Place, Option<Expr>, u32),
    Evaluate(Expr),
    If(Vec<(Expr, Vec<Stmt>)>, Vec<Stmt>),
    Loop(Box<Loop>),
    Exit,
    Continue,
    Return,
}

/// `if enter { do { body; step } while again }`.
#[derive(Debug, Clone)]
pub struct Loop {
    pub enter: Expr,
    pub body: Vec<Stmt>,
    pub step: Vec<Stmt>,
    pub again: Expr,
    pub counter: Option<Counter>,
    pub site: SiteId,
}

/// A FOR loop's counter, and what is known of it unless the body changes it.
#[derive(Debug, Clone)]
pub struct Counter {
    pub place: Place,
    pub num: Num,
    pub bounds: (i128, i128),
    pub passes: Option<u32>,
}

#[derive(Debug, Default)]
pub struct Routine {
    pub name: String,
    /// The record whose variables it has.
    pub record: usize,
    pub is_action: bool,
    pub parameters: usize,
    /// The parameters come first.
    pub locals: Vec<Num>,
    pub body: Vec<Stmt>,
    pub result: Option<Expr>,
    /// The addresses of the numbers in its frame that need no place in memory.
    pub registers: Vec<(u32, Num)>,
    /// Its watchdog check, if it is the user's.
    pub site: Option<SiteId>,
}

impl Place {
    pub fn at(base: Base, spot: Spot) -> Self {
        Self {
            base,
            offset: spot.address,
            computed: None,
            array: None,
            bit: spot.bit.map_or(Bit::Whole, Bit::Fixed),
        }
    }

    /// Where it is from its base, if that is constant.
    pub fn spot(&self) -> Spot {
        Spot { address: self.offset, bit: if let Bit::Fixed(bit) = self.bit { Some(bit) } else { None } }
    }

    pub fn is_constant(&self) -> bool {
        !matches!(self.base, Base::Pointer(..)) && self.array.is_none()
    }

    pub fn load(self, num: Num) -> Expr {
        Expr { num, op: Op::Load(self) }
    }

    pub fn address(self, checked_bytes: u32) -> Expr {
        Expr { num: Num::U32, op: Op::Address(self, checked_bytes) }
    }

    fn visit<'a>(&'a self, visitor: &mut impl FnMut(Node<'a>)) {
        if let Base::Pointer(pointer, _) = &self.base {
            pointer.visit(visitor);
        }
        if let Bit::Computed(bit) = &self.bit {
            bit.visit(visitor);
        }
        self.computed.iter().for_each(|offset| offset.visit(visitor));
    }
}

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Stmt(&'a Stmt),
    Expr(&'a Expr),
}

impl Expr {
    /// Shows the visitor this and everything in it.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(Node<'a>)) {
        visitor(Node::Expr(self));
        match &self.op {
            Op::Constant(_) | Op::Local(_) | Op::Now => {}
            Op::Load(place) | Op::Address(place, _) => place.visit(visitor),
            Op::Unary(_, inner) | Op::Convert(inner) | Op::Within(inner, ..) | Op::Divisor(inner, _) => {
                inner.visit(visitor);
            }
            Op::Binary(_, left, right) => [left, right].iter().for_each(|side| side.visit(visitor)),
            Op::Select(parts) => parts.iter().for_each(|part| part.visit(visitor)),
            Op::Math(_, parts) => parts.iter().for_each(|part| part.visit(visitor)),
            Op::Call(_, parts) | Op::Service(_, parts) => parts.iter().for_each(|part| part.visit(visitor)),
            Op::After(before, value) => {
                visit(before, visitor);
                value.visit(visitor);
            }
        }
    }
}

impl Loop {
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(Node<'a>)) {
        self.enter.visit(visitor);
        visit(&self.body, visitor);
        visit(&self.step, visitor);
        self.again.visit(visitor);
    }
}

/// Shows the visitor these statements and everything in them.
pub fn visit<'a>(statements: &'a [Stmt], visitor: &mut impl FnMut(Node<'a>)) {
    for statement in statements {
        visitor(Node::Stmt(statement));
        match statement {
            Stmt::Mark(_) | Stmt::Exit | Stmt::Continue | Stmt::Return => {}
            Stmt::Assign(place, value) | Stmt::Copy(place, Some(value), _) => {
                place.visit(visitor);
                value.visit(visitor);
            }
            Stmt::Copy(place, None, _) => place.visit(visitor),
            Stmt::Set(_, value) | Stmt::Evaluate(value) => value.visit(visitor),
            Stmt::If(branches, otherwise) => {
                for (condition, body) in branches {
                    condition.visit(visitor);
                    visit(body, visitor);
                }
                visit(otherwise, visitor);
            }
            Stmt::Loop(repeated) => repeated.visit(visitor),
        }
    }
}
