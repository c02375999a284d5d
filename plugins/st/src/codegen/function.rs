//! The code of one routine: statements, loops and fuel.

use std::collections::BTreeMap;

use wasm_encoder::{BlockType, BranchHint, Function, InstructionSink, ValType};

use super::effects::{self, CHEAP_BRANCH, Cell, Effects};
use super::{FUEL, Import, Plan, value_type};
use crate::ir::{Base, Expr, Loop, Place, Routine, SiteId, Stmt};
use crate::memory::Spot;
use crate::scalar::Number;

/// A variable in a WebAssembly local.
#[derive(Clone, Copy)]
pub struct Held {
    pub local: u32,
    /// Whether memory is kept up to date too, so that a fault or a call finds it right.
    pub writes_through: bool,
    /// What is known of a loop's counter.
    pub bounds: Option<(i128, i128)>,
}

pub struct Emitter<'a> {
    pub plan: &'a Plan<'a>,
    bytes: Vec<u8>,
    locals: Vec<ValType>,
    free_locals: Vec<u32>,
    /// Where the `if`s are that are hardly ever true.
    unlikely: Vec<u32>,
    /// How many blocks are open.
    depth: u32,
    /// For each open loop, the depth inside it and its watchdog's site.
    loops: Vec<(u32, SiteId)>,
    /// The depth of an inlined function's block, and the local that stands for each of its own.
    inlined: Option<(u32, Vec<u32>)>,
    /// The instance's address, if it is always the same.
    pub instance: Option<u32>,
    pub held: BTreeMap<Cell, Held>,
    /// Inside a loop that calls nothing, fuel is counted in this local.
    fuel: Option<u32>,
}

pub fn emit(plan: &Plan<'_>, index: usize) -> (Function, Vec<BranchHint>) {
    let routine = &plan.model.routines[index];
    let mut emitter = Emitter {
        plan,
        bytes: Vec::new(),
        locals: routine.locals.iter().copied().map(value_type).collect(),
        free_locals: Vec::new(),
        unlikely: Vec::new(),
        depth: 0,
        loops: Vec::new(),
        inlined: None,
        instance: plan.only_instances.get(&routine.record).copied().flatten(),
        held: BTreeMap::new(),
        fuel: None,
    };
    let is_traced = plan.is_debug && routine.site.is_some();
    if is_traced {
        emitter.code().i32_const(index as i32);
        match plan.model.records[routine.record].kind {
            crate::model::RecordKind::Function => emitter.code().i32_const(0),
            _ => emitter.code().local_get(0),
        };
        emitter.import(Import::Enter);
    }
    emitter.routine(routine);
    if is_traced {
        emitter.import(Import::Leave);
    }

    emitter.code().end();

    let mut function = Function::new_with_locals_types(emitter.locals[routine.parameters..].iter().copied());
    let start = function.byte_len() as u32;
    function.raw(emitter.bytes);
    let hint = |offset: u32| BranchHint { branch_func_offset: start + offset, branch_hint_value: 0 };
    (function, emitter.unlikely.into_iter().map(hint).collect())
}

impl Emitter<'_> {
    pub fn code(&mut self) -> InstructionSink<'_> {
        InstructionSink::new(&mut self.bytes)
    }

    /// Leaves its result on the stack, if it has one.
    fn routine(&mut self, routine: &Routine) {
        let registers = if self.plan.is_debug { Vec::new() } else { effects::registers(routine) };
        for cell in &registers {
            let local = self.take_local(value_type(cell.2));
            self.held.insert(*cell, Held { local, writes_through: false, bounds: None });
        }
        self.charge(2 + effects::cost(&routine.body), routine.site);
        self.block(|emitter| emitter.statements(&routine.body));
        routine.result.iter().for_each(|result| self.expression(result));
        self.free_locals
            .extend(registers.iter().filter_map(|cell| self.held.remove(cell)).map(|held| held.local));
    }

    /// A call would move every real out of its register, so in a loop a small function is inlined.
    pub fn call(&mut self, index: usize, arguments: &[Expr]) {
        let (plan, routine) = (self.plan, &self.plan.model.routines[index]);
        if plan.summaries[index].is_inlined && (self.fuel.is_some() || !self.loops.is_empty()) {
            let mut locals: Vec<u32> = arguments.iter().map(|argument| self.stash(argument)).collect();
            locals.extend(
                routine.locals[arguments.len()..].iter().map(|num| self.take_local(value_type(*num))),
            );
            self.inlined = Some((self.depth + 1, locals));
            self.routine(routine);
            self.free_locals.extend(self.inlined.take().into_iter().flat_map(|(_, locals)| locals));
        } else {
            arguments.iter().for_each(|argument| self.expression(argument));
            self.code().call(plan.functions[&index]);
        }
        if routine.result.is_none() {
            self.code().i32_const(0);
        }
    }

    /// The WebAssembly local of one of the routine's own.
    pub fn own_local(&self, local: u32) -> u32 {
        self.inlined.as_ref().map_or(local, |(_, locals)| locals[local as usize])
    }

    pub fn import(&mut self, import: Import) {
        self.code().call(import as u32);
    }

    pub fn take_local(&mut self, ty: ValType) -> u32 {
        match self.free_locals.iter().rposition(|local| self.locals[*local as usize] == ty) {
            Some(free) => self.free_locals.swap_remove(free),
            None => {
                self.locals.push(ty);
                self.locals.len() as u32 - 1
            }
        }
    }

    pub fn free_local(&mut self, local: u32) {
        self.free_locals.push(local);
    }

    /// Computes a value into a local, which the caller frees.
    pub fn stash(&mut self, value: &Expr) -> u32 {
        self.expression(value);
        let local = self.take_local(value_type(value.num));
        self.code().local_set(local);
        local
    }

    /// Begins an `if` whose body is moved out of the way of the usual path.
    pub fn if_unlikely(&mut self) {
        self.unlikely.push(self.bytes.len() as u32);
        self.code().if_(BlockType::Empty);
    }

    /// Faults if the top of the stack is true. `value` pushes the 64 bits that the message names.
    pub fn fault_if(&mut self, site: SiteId, value: impl FnOnce(&mut Self)) {
        self.if_unlikely();
        self.code().i32_const(site as i32);
        value(self);
        self.import(Import::Fault);
        self.code().unreachable().end();
    }

    /// Takes fuel. With a site, it faults there if none is left.
    fn charge(&mut self, cost: i64, site: Option<SiteId>) {
        let read = |emitter: &mut Self| match emitter.fuel {
            Some(local) => _ = emitter.code().local_get(local),
            None => _ = emitter.code().global_get(FUEL),
        };
        read(self);
        self.code().i64_const(cost).i64_sub();
        match self.fuel {
            Some(local) => self.code().local_set(local),
            None => self.code().global_set(FUEL),
        };
        if let Some(site) = site {
            read(self);
            self.code().i64_const(0).i64_lt_s();
            self.fault_if(site, |emitter| _ = emitter.code().i64_const(0));
        }
    }

    fn block(&mut self, inside: impl FnOnce(&mut Self)) {
        self.code().block(BlockType::Empty);
        self.inside(inside);
    }

    /// Emits the inside and the end of a block that has just been opened.
    fn inside(&mut self, inside: impl FnOnce(&mut Self)) {
        self.depth += 1;
        inside(self);
        self.depth -= 1;
        self.code().end();
    }

    /// Leaves the block inside which `self.depth` was `depth`.
    fn leave(&mut self, depth: u32) {
        let relative = self.depth - depth;
        self.code().br(relative);
    }

    pub fn statements(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Mark(site) if self.plan.is_debug => {
                self.code().i32_const(*site as i32);
                self.import(Import::Step);
            }
            Stmt::Mark(_) => {}
            Stmt::Assign(place, value) => self.assign(place, value),
            Stmt::Set(local, value) => {
                self.expression(value);
                let local = self.own_local(*local);
                self.code().local_set(local);
            }
            Stmt::Copy(place, from, bytes) => {
                self.full_address(place, *bytes);
                self.expression(from.as_ref().unwrap_or(&Expr::int(crate::scalar::Num::U32, 0)));
                self.code().i32_const(*bytes as i32);
                match from {
                    Some(_) => self.code().memory_copy(0, 0),
                    None => self.code().memory_fill(0),
                };
            }
            Stmt::Evaluate(value) => {
                self.expression(value);
                self.code().drop();
            }
            Stmt::If(branches, otherwise) => self.branches(branches, otherwise),
            Stmt::Loop(repeated) => self.repeat(repeated),
            Stmt::Exit => self.leave(self.loops.last().map_or(1, |(depth, _)| depth - 1)),
            Stmt::Continue => self.leave(self.loops.last().map_or(1, |(depth, _)| depth + 1)),
            Stmt::Return if let Some((depth, _)) = self.inlined => self.leave(depth),
            Stmt::Return => {
                if let Some(local) = self.fuel {
                    self.code().local_get(local).global_set(FUEL);
                }
                self.leave(1);
            }
        }
    }

    fn branch(&mut self, body: &[Stmt]) {
        let cost = effects::cost(body);
        if cost > CHEAP_BRANCH {
            self.charge(cost, self.loops.last().map(|(_, site)| *site));
        }
        self.statements(body);
    }

    fn branches(&mut self, branches: &[(Expr, Vec<Stmt>)], otherwise: &[Stmt]) {
        let Some(((last_test, last_body), earlier)) = branches.split_last() else {
            return self.branch(otherwise);
        };
        let chain = |emitter: &mut Self| {
            let end = emitter.depth;
            for (test, body) in earlier {
                emitter.expression(test);
                emitter.code().if_(BlockType::Empty);
                emitter.inside(|emitter| {
                    emitter.branch(body);
                    emitter.leave(end);
                });
            }
            emitter.expression(last_test);
            emitter.code().if_(BlockType::Empty);
            emitter.inside(|emitter| {
                emitter.branch(last_body);
                if !otherwise.is_empty() {
                    emitter.code().else_();
                    emitter.branch(otherwise);
                }
            });
        };
        if earlier.is_empty() { chain(self) } else { self.block(chain) }
    }

    fn repeat(&mut self, repeated: &Loop) {
        let effects = Effects::of_loop(repeated, &self.plan.summaries);
        let cached = if self.plan.is_debug {
            Vec::new()
        } else {
            effects.cacheable(|cell| self.held.contains_key(cell))
        };
        for &(is_member, offset, num) in &cached {
            let local = self.stash(
                &Place::at(if is_member { Base::Instance } else { Base::Fixed }, Spot::byte(offset))
                    .load(num),
            );
            self.held.insert((is_member, offset, num), Held { local, writes_through: true, bounds: None });
        }
        let own_fuel = (self.fuel.is_none() && !effects.calls).then(|| self.take_local(ValType::I64));
        if let Some(local) = own_fuel {
            self.code().global_get(FUEL).local_set(local);
            self.fuel = own_fuel;
        }
        self.expression(&repeated.enter);
        self.code().if_(BlockType::Empty);
        self.inside(|emitter| emitter.passes(repeated));
        if let Some(local) = own_fuel {
            self.code().local_get(local).global_set(FUEL);
            self.fuel = None;
        }
        let locals = cached.iter().filter_map(|cell| self.held.remove(cell)).map(|held| held.local);
        self.free_locals.extend(locals.chain(own_fuel));
    }

    fn passes(&mut self, repeated: &Loop) {
        let cost = 1
            + effects::cost(&repeated.body)
            + effects::cost(&repeated.step)
            + effects::cost_of(&repeated.again);
        let body = Effects::of(&repeated.body, &self.plan.summaries);
        let counter = repeated
            .counter
            .as_ref()
            .and_then(|counter| Some((effects::cell(&counter.place, counter.num)?, counter)));
        // A loop that is sure to make all its passes pays for them at once.
        let prepaid = counter
            .filter(|(cell, _)| body.cannot_change(cell) && !body.leaves)
            .and_then(|(_, counter)| counter.passes);
        prepaid.into_iter().for_each(|passes| self.charge(cost * i64::from(passes), Some(repeated.site)));
        // A counter is held only where nothing but its own name can change it.
        let counter = counter.filter(|(cell, _)| !body.assigns(cell));
        let set_bounds = |emitter: &mut Self, are_known: bool| {
            if let Some((held, counter)) =
                counter.and_then(|(cell, counter)| Some((emitter.held.get_mut(&cell)?, counter)))
            {
                held.bounds = are_known.then_some(counter.bounds);
            }
        };
        self.code().loop_(BlockType::Empty);
        self.inside(|emitter| {
            if prepaid.is_none() {
                emitter.charge(cost, Some(repeated.site));
            }
            emitter.loops.push((emitter.depth, repeated.site));
            set_bounds(emitter, true);
            emitter.block(|emitter| emitter.statements(&repeated.body));
            emitter.statements(&repeated.step);
            set_bounds(emitter, false);
            emitter.expression(&repeated.again);
            emitter.loops.pop();
            emitter.code().br_if(0);
        });
    }

    pub fn constant(&mut self, ty: ValType, number: Number) {
        match ty {
            ValType::I32 => self.code().i32_const(number.int() as i32),
            ValType::I64 => self.code().i64_const(number.int() as i64),
            ValType::F32 => self.code().f32_const((number.real() as f32).into()),
            _ => self.code().f64_const(number.real().into()),
        };
    }
}
