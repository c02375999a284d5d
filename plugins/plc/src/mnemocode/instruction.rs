//! The instruction set: what the assembler makes and the interpreter runs.

use labtwin_core::SimDuration;

use crate::image::Cell;

/// Something to read.
#[derive(Debug, Clone, Copy)]
pub enum Operand {
    Constant(u32),
    Cell(Cell),
}

/// A0 = A0 op operand or, with no operand, A1 op A0 in place of both.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    And,
    AndNot,
    Or,
    OrNot,
    Xor,
    XorNot,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    Greater,
    Less,
    GreaterSigned,
    LessSigned,
}

/// What is done to a cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Store {
    Write,
    WriteNot,
    Set,
    Reset,
    RisingEdge,
    AnyEdge,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum When {
    Always,
    IfTrue,
    IfFalse,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Counter {
    Up,
    Down,
    Both,
}

#[derive(Debug, Clone, Copy)]
pub enum Instruction {
    Load {
        operand: Operand,
        negated: bool,
    },
    Store(Store, Cell),
    Operate(Operator, Option<Operand>),
    Negate,
    /// Adds to the cell, or to A0.
    Step(i32, Option<Cell>),
    Pop,
    Nothing,
    Jump(When, usize),
    Call(When, usize),
    Return(When),
    Timer {
        off_delay: bool,
        elapsed: Cell,
        unit: SimDuration,
        latch: usize,
    },
    Count {
        counter: Counter,
        count: Cell,
        latch: usize,
    },
    LoadTable(usize),
    /// `E n`.
    End,
}

/// What a mnemonic takes, and what it becomes.
#[derive(Debug, Clone, Copy)]
pub enum Form {
    Load { negated: bool },
    Store(Store),
    Operate(Operator),
    Bare(Instruction),
    Step(i32),
    Jump(When),
    Call(When),
    Timer { off_delay: bool },
    Count(Counter),
    LoadTable,
}

pub const MNEMONICS: &[(&str, Form)] = &[
    ("LD", Form::Load { negated: false }),
    ("LDC", Form::Load { negated: true }),
    ("WR", Form::Store(Store::Write)),
    ("WRC", Form::Store(Store::WriteNot)),
    ("SET", Form::Store(Store::Set)),
    ("RES", Form::Store(Store::Reset)),
    ("LET", Form::Store(Store::RisingEdge)),
    ("BET", Form::Store(Store::AnyEdge)),
    ("AND", Form::Operate(Operator::And)),
    ("ANC", Form::Operate(Operator::AndNot)),
    ("OR", Form::Operate(Operator::Or)),
    ("ORC", Form::Operate(Operator::OrNot)),
    ("XOR", Form::Operate(Operator::Xor)),
    ("XOC", Form::Operate(Operator::XorNot)),
    ("ADD", Form::Operate(Operator::Add)),
    ("SUB", Form::Operate(Operator::Subtract)),
    ("MUL", Form::Operate(Operator::Multiply)),
    ("DIV", Form::Operate(Operator::Divide)),
    ("MOD", Form::Operate(Operator::Remainder)),
    ("EQ", Form::Operate(Operator::Equal)),
    ("GT", Form::Operate(Operator::Greater)),
    ("LT", Form::Operate(Operator::Less)),
    ("GTS", Form::Operate(Operator::GreaterSigned)),
    ("LTS", Form::Operate(Operator::LessSigned)),
    ("NEG", Form::Bare(Instruction::Negate)),
    ("POP", Form::Bare(Instruction::Pop)),
    ("NOP", Form::Bare(Instruction::Nothing)),
    ("INR", Form::Step(1)),
    ("DCR", Form::Step(-1)),
    ("JMP", Form::Jump(When::Always)),
    ("JMD", Form::Jump(When::IfTrue)),
    ("JMC", Form::Jump(When::IfFalse)),
    ("CAL", Form::Call(When::Always)),
    ("CAD", Form::Call(When::IfTrue)),
    ("CAC", Form::Call(When::IfFalse)),
    ("RET", Form::Bare(Instruction::Return(When::Always))),
    ("RED", Form::Bare(Instruction::Return(When::IfTrue))),
    ("REC", Form::Bare(Instruction::Return(When::IfFalse))),
    ("TON", Form::Timer { off_delay: false }),
    ("TOF", Form::Timer { off_delay: true }),
    ("CTU", Form::Count(Counter::Up)),
    ("CTD", Form::Count(Counter::Down)),
    ("CNT", Form::Count(Counter::Both)),
    ("LTB", Form::LoadTable),
];
