//! What code reads, writes and costs. This decides which variables are held in registers.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::ir::{self, Base, Bit, Expr, Loop, Node, Op, Place, Routine, Stmt};
use crate::model::{Model, RecordKind};
use crate::scalar::Num;
use crate::syntax::ast::Section;

/// A number at a constant place: whether that is counted from the instance, its offset, and its form.
pub type Cell = (bool, u32, Num);

/// More would only be spilled.
const MOST_CACHED: usize = 14;
const MOST_REGISTERS: usize = 500;
const LARGEST_INLINED: usize = 100;
/// A branch that costs no more than this is charged whether it runs or not, which saves code.
pub const CHEAP_BRANCH: i64 = 40;

pub fn cell(place: &Place, num: Num) -> Option<Cell> {
    (place.is_constant() && matches!(place.bit, Bit::Whole)).then_some((
        matches!(place.base, Base::Instance),
        place.offset,
        num,
    ))
}

/// What a call of a routine means to its caller.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    /// It changes nothing that the caller can read.
    is_pure: bool,
    /// In a loop, its code takes the place of the call.
    pub is_inlined: bool,
}

/// `others` must hold the routines that this one calls.
pub fn summarise(model: &Model, routine: &Routine, others: &[Summary], may_inline: bool) -> Summary {
    let record = &model.records[routine.record];
    let has_outputs = record.variables.iter().any(|variable| variable.qualifiers.section == Section::Output);
    let mut is_pure = record.kind == RecordKind::Function && !routine.is_action && !has_outputs;
    let (mut size, mut is_plain) = (0, true);
    ir::visit(&routine.body, &mut |node| {
        size += 1;
        match node {
            Node::Stmt(Stmt::Assign(place, _) | Stmt::Copy(place, ..)) => {
                is_pure &= matches!(place.base, Base::Frame)
            }
            Node::Stmt(Stmt::Loop(_)) => is_plain = false,
            Node::Expr(Expr { op: Op::Call(callee, _), .. }) => {
                (is_pure, is_plain) = (is_pure && others[*callee].is_pure, false)
            }
            Node::Expr(Expr { op: Op::Service(..), .. }) => is_pure = false,
            _ => {}
        }
    });
    Summary { is_pure, is_inlined: may_inline && is_pure && is_plain && size <= LARGEST_INLINED }
}

/// The numbers of a frame that are only ever read and written whole.
pub fn registers(routine: &Routine) -> Vec<Cell> {
    let mut candidates: BTreeMap<u32, Num> = routine.registers.iter().copied().take(MOST_REGISTERS).collect();
    ir::visit(&routine.body, &mut |node| {
        let (place, num) = match node {
            Node::Stmt(Stmt::Assign(place, Expr { num, .. }))
            | Node::Expr(Expr { num, op: Op::Load(place) }) => (place, Some(*num)),
            Node::Expr(Expr { op: Op::Address(place, _), .. }) => (place, None),
            _ => return,
        };
        if let (Base::Frame, Some((&start, &whole))) =
            (&place.base, candidates.range(..=place.offset).next_back())
            && place.offset < start + whole.bytes()
            && num.and_then(|num| cell(place, num)) != Some((false, start, whole))
        {
            candidates.remove(&start);
        }
    });
    candidates.into_iter().map(|(address, num)| (false, address, num)).collect()
}

/// What a stretch of code does.
#[derive(Default)]
pub struct Effects {
    reads: BTreeSet<Cell>,
    /// Writes of whole numbers at constant places.
    writes: BTreeSet<Cell>,
    /// All other writes whose reach is known.
    ranges: Vec<(bool, Range<u32>)>,
    /// Whether it may write anywhere.
    is_wild: bool,
    pub calls: bool,
    /// Whether it has an EXIT or a RETURN.
    pub leaves: bool,
}

impl Effects {
    pub fn of_loop(repeated: &Loop, routines: &[Summary]) -> Self {
        let mut effects = Self::default();
        repeated.visit(&mut |node| effects.note(node, routines));
        effects
    }

    pub fn of(statements: &[Stmt], routines: &[Summary]) -> Self {
        let mut effects = Self::default();
        ir::visit(statements, &mut |node| effects.note(node, routines));
        effects
    }

    fn note(&mut self, node: Node<'_>, routines: &[Summary]) {
        match node {
            Node::Expr(Expr { num, op: Op::Load(place) }) => self.reads.extend(cell(place, *num)),
            Node::Expr(Expr { op: Op::Call(callee, _), .. }) => {
                self.calls |= !routines[*callee].is_inlined;
                self.is_wild |= !routines[*callee].is_pure;
            }
            Node::Expr(Expr { op: Op::Service(..), .. }) => (self.calls, self.is_wild) = (true, true),
            Node::Stmt(Stmt::Assign(place, value)) => match cell(place, value.num) {
                Some(cell) => _ = self.writes.insert(cell),
                None => self.note_range(place, value.num.bytes()),
            },
            Node::Stmt(Stmt::Copy(place, _, bytes)) => self.note_range(place, *bytes),
            Node::Stmt(Stmt::Exit | Stmt::Return) => self.leaves = true,
            _ => {}
        }
    }

    fn note_range(&mut self, place: &Place, bytes: u32) {
        let range = place.array.clone().unwrap_or(place.offset..place.offset + bytes);
        match place.base {
            Base::Pointer(..) => self.is_wild = true,
            _ => self.ranges.push((matches!(place.base, Base::Instance), range)),
        }
    }

    /// Whether nothing but an assignment to the whole cell can change it.
    fn is_alone(&self, cell: &Cell) -> bool {
        let (is_member, start, end) = (cell.0, cell.1, cell.1 + cell.2.bytes());
        let mut near =
            self.writes.range((is_member, start.saturating_sub(7), Num::Bool)..(is_member, end, Num::Bool));
        !self.is_wild
            && near.all(|other| other == cell || other.1 + other.2.bytes() <= start)
            && self
                .ranges
                .iter()
                .all(|(base, range)| *base != is_member || range.end <= start || end <= range.start)
    }

    pub fn assigns(&self, cell: &Cell) -> bool {
        self.writes.contains(cell)
    }

    pub fn cannot_change(&self, cell: &Cell) -> bool {
        !self.assigns(cell) && self.is_alone(cell)
    }

    /// The numbers that it reads and that only their own names change. Those that it writes come first.
    pub fn cacheable(&self, is_held: impl Fn(&Cell) -> bool) -> Vec<Cell> {
        let cells = self.reads.intersection(&self.writes).chain(self.reads.difference(&self.writes));
        let candidates = cells.filter(|cell| !is_held(cell)).take(4 * MOST_CACHED);
        candidates.filter(|cell| self.is_alone(cell)).take(MOST_CACHED).copied().collect()
    }
}

/// About as many as a PLC's processor would run instructions.
pub fn cost_of(expr: &Expr) -> i64 {
    let mut cost = 0;
    expr.visit(&mut |node| cost += node_cost(node));
    cost
}

fn node_cost(node: Node<'_>) -> i64 {
    match node {
        Node::Stmt(Stmt::Mark(_) | Stmt::Set(..)) => 0,
        Node::Expr(Expr { op: Op::Local(_) | Op::After(..) | Op::Convert(_) | Op::Divisor(..), .. }) => 0,
        Node::Expr(Expr { op: Op::Math(..), .. }) => 20,
        Node::Expr(Expr { op: Op::Service(..), .. }) => 40,
        Node::Stmt(Stmt::Copy(.., bytes)) => 4 + i64::from(*bytes) / 8,
        _ => 1,
    }
}

/// What statements cost, without the loops and dear branches in them, which charge themselves.
pub fn cost(statements: &[Stmt]) -> i64 {
    let of_statement = |statement: &Stmt| match statement {
        Stmt::If(branches, otherwise) => {
            let bodies = branches.iter().map(|(_, body)| body).chain([otherwise]).map(|body| cost(body));
            let tests: i64 = branches.iter().map(|(test, _)| cost_of(test)).sum();
            tests + bodies.filter(|cost| *cost <= CHEAP_BRANCH).max().unwrap_or(0)
        }
        Stmt::Loop(repeated) => cost_of(&repeated.enter),
        _ => {
            let mut cost = 0;
            ir::visit(std::slice::from_ref(statement), &mut |node| cost += node_cost(node));
            cost
        }
    };
    statements.iter().map(of_statement).sum()
}
