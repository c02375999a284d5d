//! Turns a unit's body into a routine, and keeps track of who calls whom.

use std::collections::BTreeMap;

use labtwin_text::text;

use super::variables::EDGES;
use super::{Checker, Progress, Scope};
use crate::ir::{Base, Binary, Expr, Op, Place, Routine, Stmt, Unary};
use crate::limits;
use crate::memory::Spot;
use crate::model::{Check, RecordKind, Storage, Type, Variable};
use crate::project::Home;
use crate::report::Span;
use crate::scalar::{Num, Scalar};
use crate::syntax::ast::{self, Section, UnitKind};

/// What is known of the routine in hand.
#[derive(Default)]
pub struct Body {
    routine: usize,
    locals: Vec<Num>,
    /// Scratch values are held until their statement ends, and then used again.
    held: Vec<Scratch>,
    free: Vec<Scratch>,
    /// Where the edge of each R_EDGE and F_EDGE input is kept.
    pub edges: BTreeMap<usize, Place>,
    pub loops: usize,
    /// The counters of the FOR loops around the statement in hand.
    pub counters: Vec<super::VariableId>,
    /// A number for each of the branches around it, which no other branch has.
    pub branches: Vec<usize>,
    /// The last integer that was too wide for a REAL, and so made a result an LREAL.
    pub cause_of_lreal: Option<(Span, Scalar)>,
    pub may_have_returned: bool,
}

#[derive(Clone, Copy)]
enum Scratch {
    Local(u32),
    Memory { address: u32, size: u32 },
}

impl Body {
    /// Whatever is taken after this mark is freed by [`Body::release`].
    pub fn mark(&self) -> usize {
        self.held.len()
    }

    pub fn release(&mut self, mark: usize) {
        self.free.extend(self.held.drain(mark..));
    }

    fn reuse(&mut self, fits: impl Fn(&Self, Scratch) -> bool) -> Option<Scratch> {
        let found = self.free.iter().rev().take(64).position(|scratch| fits(self, *scratch))?;
        Some(self.free.remove(self.free.len() - 1 - found))
    }

    /// Computes a value once, so that it can be used twice.
    pub fn keep(&mut self, value: Expr, before: &mut Vec<Stmt>) -> Expr {
        if matches!(value.op, Op::Constant(_) | Op::Local(_)) {
            return value;
        }
        let num = value.num;
        let fits = |body: &Self, scratch| matches!(scratch, Scratch::Local(local) if body.locals[local as usize] == num);
        let local = match self.reuse(fits) {
            Some(Scratch::Local(local)) => local,
            _ => self.add_local(num),
        };
        self.held.push(Scratch::Local(local));
        before.push(Stmt::Set(local, value));
        Expr { num, op: Op::Local(local) }
    }

    fn add_local(&mut self, num: Num) -> u32 {
        self.locals.push(num);
        self.locals.len() as u32 - 1
    }
}

impl Variable {
    /// Where it lies, seen from its own record's code.
    pub(super) fn place(&self) -> Place {
        let base = match self.storage {
            Storage::Member => Base::Instance,
            Storage::Fixed => Base::Fixed,
            Storage::Frame => Base::Frame,
        };
        Place::at(base, self.spot)
    }

    pub(super) fn is_parameter(&self) -> bool {
        matches!(self.qualifiers.section, Section::Input | Section::InOut)
    }
}

impl<'a> Checker<'a> {
    /// Memory for a value that lives until the end of the statement.
    pub(super) fn scratch(&mut self, size: u32, span: Span) -> Option<Place> {
        let fits = |_: &Body, scratch| matches!(scratch, Scratch::Memory { size: room, .. } if room >= size);
        let (address, size) = match self.body.reuse(fits) {
            Some(Scratch::Memory { address, size }) => (address, size),
            _ => (self.allocate(size, 8, span)?, size),
        };
        self.body.held.push(Scratch::Memory { address, size });
        Some(Place::at(Base::Frame, Spot::byte(address)))
    }

    pub(super) fn add_routine(&mut self, record: usize, text: Option<(&'a ast::Unit, Home)>) -> usize {
        self.model.routines.push(Routine { record, ..Routine::default() });
        self.unqueued.push(text);
        self.calls.push(Vec::new());
        self.calls.len() - 1
    }

    fn enqueue(&mut self, routine: usize) {
        self.queue.extend(self.unqueued[routine].take().map(|(unit, home)| (routine, unit, home)));
    }

    pub(super) fn call_routine(
        &mut self,
        routine: usize,
        arguments: Vec<Expr>,
        num: Num,
        span: Span,
    ) -> Expr {
        self.enqueue(routine);
        if let Some(calls) = self.calls.get_mut(self.body.routine) {
            calls.push((routine, span));
        }
        Expr { num, op: Op::Call(routine, arguments) }
    }

    pub(super) fn actions_of(&self, home: Home) -> impl Iterator<Item = &'a ast::Unit> {
        self.actions
            .range((home, String::new())..)
            .take_while(move |(key, _)| key.0 == home)
            .map(|(_, action)| *action)
    }

    pub(super) fn action_routine(&mut self, record: usize, action: &'a ast::Unit) -> usize {
        if let Some(routine) = self.action_routines.get(&(record, action.span)) {
            return *routine;
        }
        let routine = self.add_routine(record, Some((action, self.outlines[record].home)));
        self.action_routines.insert((record, action.span), routine);
        self.model.scopes.push((action.span, record));
        routine
    }

    pub(super) fn check_queued(&mut self) {
        while let Some((routine, unit, home)) = self.queue.pop_front() {
            let record = self.model.routines[routine].record;
            self.scope = Scope { home, record: Some(record) };
            self.complete(record, unit.name.span);
            self.unit_routine(routine, record, unit);
        }
    }

    pub(super) fn check_unused(&mut self) {
        for index in 0..self.named_types.len() {
            if let Progress::Waiting((declaration, Home::Global | Home::Program(_))) =
                self.named_types[index].0
            {
                self.resolve_named_type(index, declaration.name.span);
            }
        }
        for record in 1..self.outlines.len() {
            let (known, home) = (&self.model.records[record], self.outlines[record].home);
            if known.kind == RecordKind::Program && home != Home::Global {
                for action in self.actions_of(home).collect::<Vec<_>>() {
                    self.action_routine(record, action);
                }
            }
            if !self.model.records[record].is_library {
                self.complete(record, self.model.records[record].span);
            }
        }
        for routine in 0..self.unqueued.len() {
            if !self.model.records[self.model.routines[routine].record].is_library {
                self.enqueue(routine);
            }
        }
        self.check_queued();
    }

    /// Makes the routine of a task, of start-up or of shutdown.
    pub(super) fn entry_routine(&mut self, fill: impl FnOnce(&mut Self, &mut Vec<Stmt>)) {
        let (routine, mut body) = (self.add_routine(crate::model::GLOBALS, None), Vec::new());
        self.body = Body { routine, ..Body::default() };
        fill(self, &mut body);
        let known = &mut self.model.routines[routine];
        (known.body, known.locals) = (body, std::mem::take(&mut self.body).locals);
        self.model.entries.push(routine);
    }

    fn unit_routine(&mut self, index: usize, record: usize, unit: &ast::Unit) {
        self.body = Body { routine: index, ..Body::default() };
        self.usage.begin_routine();
        let known = &self.model.records[record];
        let is_action = unit.kind == UnitKind::Action;
        let is_whole = known.name == unit.name.text || self.outlines[record].body == Some(index);
        let name = if is_whole { known.name.clone() } else { format!("{}.{}", known.name, unit.name.text) };
        let mut routine = Routine { name, record, is_action, ..Routine::default() };
        if !known.is_library {
            routine.site = Some(self.site(unit.name.span, Check::Watchdog));
        }
        if unit.kind != UnitKind::Function {
            self.body.add_local(Num::U32);
        }
        // Actions share the frame, so then it has to be in memory.
        let has_registers = self.actions_of(self.scope.home).next().is_none();
        let variables = if is_action { Vec::new() } else { self.model.records[record].variables.clone() };
        for variable in
            variables.iter().filter(|it| it.storage == Storage::Frame && !matches!(it.ty, Type::Error))
        {
            let num = if variable.is_in_out() { Some(Num::U32) } else { self.model.num(&variable.ty) };
            routine.body.extend(self.fresh_value(variable, num));
            if has_registers && variable.qualifiers.section != Section::Output {
                routine.registers.extend(num.map(|num| (variable.spot.address, num)));
            }
            if variable.qualifiers.section == Section::Result {
                routine.result = num.map(|num| variable.place().load(num));
            }
        }
        routine.parameters = self.body.locals.len();

        for (index, variable) in variables.iter().enumerate() {
            if let Some(rising) = variable.qualifiers.edge
                && let Some(edge) = self.edge(variable.place().load(Num::Bool), Some(rising), variable.span)
                && let Some(place) = self.scratch(1, variable.span)
            {
                routine.body.push(Stmt::Assign(place.clone(), edge));
                self.body.edges.insert(index, place);
            }
        }
        routine.body.extend(self.statements(&unit.body));
        routine.locals = std::mem::take(&mut self.body).locals;
        self.model.routines[index] = routine;
    }

    /// Gives a variable of the frame its argument or its first value.
    fn fresh_value(&mut self, variable: &Variable, num: Option<Num>) -> Option<Stmt> {
        let place = variable.place();
        if variable.is_parameter() {
            let num = num.unwrap_or(Num::U32);
            let argument = Expr { num, op: Op::Local(self.body.add_local(num)) };
            return Some(match variable.is_in_out() {
                true => Stmt::Assign(place, argument),
                false => self.store(place, &variable.ty, argument, variable.span),
            });
        }
        if let Some(num) = num {
            return Some(Stmt::Assign(place, Expr::number(num, self.first_number(variable))));
        }
        let (end, size) = (self.model.memory.len(), self.model.size(&variable.ty));
        let original = self.default_argument(variable)?;
        let is_zero = self.model.memory[end..].iter().all(|byte| *byte == 0);
        if is_zero {
            self.model.memory.truncate(end);
        }
        Some(Stmt::Copy(place, (!is_zero).then_some(original), size))
    }

    /// A variable's first value, or the address of a copy of it.
    pub(super) fn default_argument(&mut self, variable: &Variable) -> Option<Expr> {
        if let Some(num) = self.model.num(&variable.ty) {
            return Some(Expr::number(num, self.first_number(variable)));
        }
        let address = self.allocate(self.model.size(&variable.ty), 8, variable.span)?;
        self.write_first_value(&Variable { spot: Spot::byte(address), ..variable.clone() });
        Some(Expr::int(Num::U32, address))
    }

    /// Whether a BOOL has risen, fallen or, with `None`, changed since this instance was last here.
    pub(super) fn edge(&mut self, input: Expr, rising: Option<bool>, span: Span) -> Option<Expr> {
        let found = self.scope.record.and_then(|record| Some((record, self.member(record, EDGES)?)));
        let Some((record, index)) = found else {
            return self.report.error(span, text!("st-edge-in-function")).fail();
        };
        let mut place = self.model.records[record].variables[index].place();
        place.offset += self.outlines[record].edges_used;
        self.outlines[record].edges_used += 1;
        let mut before = Vec::new();
        let new = self.body.keep(input, &mut before);
        let old = self.body.keep(place.clone().load(Num::Bool), &mut before);
        before.push(Stmt::Assign(place, new.clone()));
        let edge = match rising {
            Some(true) => new.binary(Binary::And, old.unary(Unary::Not)),
            Some(false) => old.binary(Binary::And, new.unary(Unary::Not)),
            None => new.binary(Binary::Xor, old),
        };
        Some(edge.after(before))
    }

    pub(super) fn refuse_recursion(&mut self) {
        let mut progress = vec![Progress::Waiting(()); self.calls.len()];
        let mut heights = vec![0; self.calls.len()];
        (0..self.calls.len()).for_each(|routine| self.measure_calls(routine, 1, &mut progress, &mut heights));
    }

    fn measure_calls(
        &mut self,
        routine: usize,
        depth: usize,
        progress: &mut [Progress<()>],
        heights: &mut [usize],
    ) {
        if progress[routine].begin().is_none() {
            return;
        }
        for (callee, span) in std::mem::take(&mut self.calls[routine]) {
            if matches!(progress[callee], Progress::Busy) {
                let message = text!("st-recursion", name = &self.model.routines[callee].name);
                self.report.error(span, message).hint(text!("st-recursion-hint"));
                continue;
            }
            if depth <= limits::CALL_DEPTH {
                self.measure_calls(callee, depth + 1, progress, heights);
            }
            if depth + heights[callee] > limits::CALL_DEPTH {
                self.report.error(span, text!("st-calls-too-deep", limit = limits::CALL_DEPTH));
                continue;
            }
            heights[routine] = heights[routine].max(heights[callee] + 1);
        }
        progress[routine] = Progress::Done;
    }
}
