//! The tree of one file.

use std::sync::Arc;

use crate::report::Span;
use crate::scalar::Scalar;

/// A name, as it was written.
#[derive(Debug, Clone, PartialEq)]
pub struct Name {
    /// Its letters.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

/// An expression.
#[derive(Debug, Clone, PartialEq)]
pub struct Expr {
    /// What it is.
    pub kind: ExprKind,
    /// Where it stands.
    pub span: Span,
}

/// The kinds of expression.
#[derive(Debug, Clone, PartialEq)]
pub enum ExprKind {
    /// `TRUE` or `FALSE`.
    Bool(bool),
    /// `16#FF`.
    Integer(i128),
    /// `1.5`.
    Real(f64),
    /// `T#1s` or `D#2026-01-05`, in nanoseconds.
    Moment(Scalar, i128),
    /// `'text'` in Windows-1250, or with `true` the UTF-16 of `"text"`.
    String(Vec<u16>, bool),
    /// `INT#5` or `Colour#Red`.
    Typed(Name, Box<Expr>),
    /// A variable, a constant or a value of an enumeration.
    Name(Name),
    /// `%X3.1`.
    Address(String),
    /// `a.b`, `a.3` or `a.%X3`.
    Member(Box<Expr>, Name),
    /// `a[1, 2]`.
    Index(Box<Expr>, Vec<Expr>),
    /// `a^`.
    Dereference(Box<Expr>),
    /// `f(1, 2)`.
    Call(Box<Expr>, Vec<Argument>),
    /// `(a)`.
    Brackets(Box<Expr>),
    /// `-a`.
    Negate(Box<Expr>),
    /// `NOT a`.
    Not(Box<Expr>),
    /// `a + b`.
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// Stands for what could not be read.
    Error,
}

/// An operator between two operands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Operator {
    Or,
    Xor,
    And,
    Equal,
    Unequal,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
}

impl Operator {
    /// Whether it compares.
    pub fn is_comparison(self) -> bool {
        (Self::Equal as u8..=Self::GreaterOrEqual as u8).contains(&(self as u8))
    }

    /// Whether it is AND, OR or XOR.
    pub fn is_logic(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor)
    }

    /// As it is written.
    pub fn symbol(self) -> &'static str {
        ["OR", "XOR", "AND", "=", "<>", "<", ">", "<=", ">=", "+", "-", "*", "/", "MOD", "**"][self as usize]
    }
}

/// One argument of a call.
#[derive(Debug, Clone, PartialEq)]
pub struct Argument {
    /// The parameter, if it is named.
    pub name: Option<Name>,
    /// Whether it is written with `=>`.
    pub is_output: bool,
    /// Whether it is written `NOT Q => x`.
    pub is_negated: bool,
    /// What is passed, or where the output goes.
    pub value: Expr,
}

pub(crate) struct Statement {
    pub kind: StatementKind,
    /// Of a compound statement, only its head.
    pub span: Span,
}

/// One value, or a range of them.
pub(crate) type Label = (Expr, Option<Expr>);

pub(crate) enum StatementKind {
    Assign(Expr, Expr),
    /// `reference ACCESS address`.
    Access(Expr, Expr),
    /// A call, with or without brackets.
    Call(Expr),
    If(Vec<(Expr, Vec<Statement>)>, Vec<Statement>),
    Case(Expr, Vec<(Vec<Label>, Vec<Statement>)>, Vec<Statement>),
    For(Box<ForHead>, Vec<Statement>),
    While(Expr, Vec<Statement>),
    Repeat(Vec<Statement>, Expr),
    Exit,
    Continue,
    Return,
}

pub(crate) struct ForHead {
    pub counter: Expr,
    pub start: Expr,
    pub end: Expr,
    pub step: Option<Expr>,
}

pub(crate) struct TypeExpr {
    pub kind: TypeKind,
    pub span: Span,
}

pub(crate) enum TypeKind {
    Named(Name),
    String {
        wide: bool,
        length: Option<Expr>,
    },
    Subrange(Name, Expr, Expr),
    Enumeration(Option<Name>, Vec<(Name, Option<Expr>)>),
    Array(Vec<(Expr, Expr)>, Box<TypeExpr>),
    Struct(Vec<Declaration>),
    /// An automatic one is B&R's: its name means its target.
    Reference {
        automatic: bool,
        target: Box<TypeExpr>,
    },
    Error,
}

pub(crate) struct Initial {
    pub kind: InitialKind,
    pub span: Span,
}

pub(crate) enum InitialKind {
    Value(Expr),
    List(Vec<Initial>),
    /// `3(0)`, in a list.
    Repeat(Expr, Vec<Initial>),
    Members(Vec<(Name, Initial)>),
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Section {
    #[default]
    Local,
    Input,
    Output,
    InOut,
    Temporary,
    Global,
    External,
    /// A function's result.
    Result,
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Qualifiers {
    pub section: Section,
    pub is_constant: bool,
    pub is_retained: bool,
    pub is_public: bool,
    /// `true` for R_EDGE, `false` for F_EDGE.
    pub edge: Option<bool>,
}

/// One variable, member or named type. `a, b : INT` makes two, which share their parts.
#[derive(Clone)]
pub(crate) struct Declaration {
    pub name: Name,
    pub qualifiers: Qualifiers,
    pub at: Option<Arc<Expr>>,
    pub ty: Option<Arc<TypeExpr>>,
    pub initial: Option<Arc<Initial>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnitKind {
    Function,
    Block,
    Program,
    Action,
}

pub(crate) struct Unit {
    pub kind: UnitKind,
    pub name: Name,
    /// A function's result is among them.
    pub variables: Vec<Declaration>,
    pub body: Vec<Statement>,
    /// How many calls of EDGEPOS and its kin the body has.
    pub edge_sites: u32,
    pub span: Span,
}

pub(crate) struct Task {
    pub name: Name,
    pub settings: Vec<Argument>,
}

/// `PROGRAM name WITH task : program (arguments)`.
pub(crate) struct Instance {
    pub name: Name,
    pub is_retained: bool,
    pub task: Option<Name>,
    pub program: Name,
    pub arguments: Vec<Argument>,
}

#[derive(Default)]
pub(crate) struct File {
    pub types: Vec<Declaration>,
    pub variables: Vec<Declaration>,
    pub units: Vec<Unit>,
    pub configurations: Vec<Name>,
    pub tasks: Vec<Task>,
    pub instances: Vec<Instance>,
    /// VAR_CONFIG: the way to a variable, and what is said about it.
    pub settings: Vec<(Vec<Name>, Declaration)>,
    /// Every address that the file names.
    pub addresses: Vec<String>,
}
