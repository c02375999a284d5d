//! Rewrites one function so that it counts its fuel, and can stop in the middle and go on later.
//!
//! It can stop at a *point*: its entry, the head of a loop, or a call of a function that can. There it pushes
//! its live locals and the point's number, sets `resume`, and returns, and so do its callers. To go on, the host
//! calls again with `resume` set and no fuel. Each function then pops its number and branches to that point,
//! over the *pads* that stand before every point and every block that holds one.
//!
//! So a suspended call is plain memory, which a checkpoint can copy, and a loop pays only for its fuel check.

use std::collections::BTreeMap;
use std::convert::Infallible;

use wasm_encoder::reencode::{Error, Reencode, RoundtripReencoder};
use wasm_encoder::{BlockType, BranchHint, Encode, Function, InstructionSink, MemArg, ValType};
use wasmparser::Operator;

use super::code::{Callee, Code, ENDLESS, STACK_OVERFLOW, Variable, World};
use super::liveness::{self, Locals};
use super::rewriting::Refusal;
use crate::layout::{NULL_GUARD, STACK_SIZE};

const MAX_FUNCTION_BYTES: usize = 4 << 20;
/// What a call of the host costs, apart from its text.
const HOST_CALL: i64 = 40;

/// A call that is a point, or a block or loop that holds points. The entry is point 1.
#[derive(Clone, Copy)]
struct Halt {
    is_call: bool,
    last_point: i32,
}

/// The halts directly inside each block and loop that has points, by its place. The function itself is `None`.
fn find_halts(world: &World, code: &Code<'_>) -> BTreeMap<Option<usize>, Vec<Halt>> {
    let (mut found, mut open, mut last_point) = (BTreeMap::new(), vec![(None, Vec::new())], 1);
    for (place, operator) in code.operators.iter().enumerate() {
        match operator {
            Operator::Block { .. } | Operator::Loop { .. } => {
                last_point += i32::from(matches!(operator, Operator::Loop { .. }));
                open.push((Some(place), Vec::new()));
            }
            Operator::End => {
                let (start, halts) = open.pop().expect("the code is valid");
                if !halts.is_empty()
                    || start.is_none_or(|start| matches!(code.operators[start], Operator::Loop { .. }))
                {
                    found.insert(start, halts);
                    open.last_mut()
                        .into_iter()
                        .for_each(|outer| outer.1.push(Halt { is_call: false, last_point }));
                }
            }
            _ if world.callee(operator) == Some(Callee::Suspending) => {
                last_point += 1;
                open.last_mut()
                    .into_iter()
                    .for_each(|outer| outer.1.push(Halt { is_call: true, last_point }));
            }
            _ => {}
        }
    }
    found
}

/// Moves memory accesses down by [`NULL_GUARD`]. A small offset cannot take that, and leaves a sum to add.
struct Shift(Option<i32>);

impl Reencode for Shift {
    type Error = Infallible;

    fn mem_arg(&mut self, given: wasmparser::MemArg) -> Result<MemArg, Error> {
        let offset = given.offset.checked_sub(NULL_GUARD.into());
        self.0 = offset.is_none().then(|| given.offset as i32 - NULL_GUARD as i32);
        Ok(MemArg { offset: offset.unwrap_or(0), align: given.align.into(), ..slot(0) })
    }
}

/// The place of a saved local, from the start of its frame.
fn slot(index: usize) -> MemArg {
    MemArg { offset: 8 * index as u64, align: 2, target: Default::default(), ordering: None }
}

fn stored_type(operator: &Operator<'_>) -> Option<ValType> {
    use Operator::{
        F32Store, F64Store, I32Store, I32Store8, I32Store16, I64Store, I64Store8, I64Store16, I64Store32,
    };
    match operator {
        I32Store { .. } | I32Store8 { .. } | I32Store16 { .. } => Some(ValType::I32),
        I64Store { .. } | I64Store8 { .. } | I64Store16 { .. } | I64Store32 { .. } => Some(ValType::I64),
        F32Store { .. } => Some(ValType::F32),
        F64Store { .. } => Some(ValType::F64),
        _ => None,
    }
}

struct Emitter<'a> {
    world: &'a World,
    result: Option<ValType>,
    bytes: Vec<u8>,
    /// Where a branch stands, and whether it is mostly taken.
    hints: Vec<(u32, bool)>,
    locals: Vec<ValType>,
    /// Locals of our own, for operands.
    spare: Vec<u32>,
    fuel: u32,
    /// Fuel that has been used, and not yet taken off.
    owed: i64,
    /// The open labels. A pad has the last point behind it.
    labels: Vec<Option<i32>>,
    /// The places in `labels` of the function's own.
    own_labels: Vec<usize>,
    /// A resuming call may be here, bound for one of the pads from this place in `labels` on.
    undecided: Option<usize>,
    last_point: i32,
}

impl Emitter<'_> {
    fn code(&mut self) -> InstructionSink<'_> {
        InstructionSink::new(&mut self.bytes)
    }

    fn get(&mut self, variable: Variable) -> InstructionSink<'_> {
        let global = self.world.global(variable);
        self.code().global_get(global);
        self.code()
    }

    fn set(&mut self, variable: Variable) {
        let global = self.world.global(variable);
        self.code().global_set(global);
    }

    /// Of the branch that comes next.
    fn hint(&mut self, is_mostly_taken: bool) {
        self.hints.push((self.bytes.len() as u32, is_mostly_taken));
    }

    fn rarely(&mut self, body: impl FnOnce(&mut Self)) {
        self.hint(false);
        self.code().if_(BlockType::Empty);
        self.labels.push(None);
        body(self);
        self.close();
    }

    fn close(&mut self) {
        self.labels.pop();
        self.code().end();
    }

    fn trap_if(&mut self, fault: i32) {
        self.rarely(|this| {
            this.code().i32_const(fault);
            this.set(Variable::Fault);
            this.code().unreachable();
        });
    }

    /// Takes operands of these types off the stack, into locals.
    fn spill(&mut self, types: &[ValType]) -> Vec<u32> {
        let mut taken: Vec<u32> = Vec::new();
        for kind in types {
            let free = self
                .spare
                .iter()
                .find(|local| self.locals[**local as usize] == *kind && !taken.contains(local));
            taken.push(free.copied().unwrap_or_else(|| {
                self.spare.push(self.locals.len() as u32);
                self.locals.push(*kind);
                self.locals.len() as u32 - 1
            }));
        }
        taken.iter().rev().for_each(|local| _ = self.code().local_set(*local));
        taken
    }

    fn pay(&mut self) {
        let (fuel, owed) = (self.fuel, std::mem::take(&mut self.owed));
        if owed > 0 {
            self.code().local_get(fuel).i64_const(owed).i64_sub().local_set(fuel);
        }
    }

    fn hand_over_fuel(&mut self) {
        let fuel = self.fuel;
        self.pay();
        self.code().local_get(fuel);
        self.set(Variable::Fuel);
    }

    fn take_fuel(&mut self, from: Variable) {
        let fuel = self.fuel;
        self.get(from).local_set(fuel);
    }

    fn open_pads(&mut self, halts: &[Halt]) {
        for halt in halts.iter().rev() {
            // The running code jumps over a call's restoring, to the end of a second block.
            for label in [None, Some(halt.last_point)].into_iter().skip(usize::from(!halt.is_call)) {
                self.labels.push(label);
                self.code().block(BlockType::Empty);
            }
        }
    }

    /// Branches to the pad before the point that `resume` names.
    fn dispatch(&mut self, first_label: usize) {
        for (depth, place) in (0..).zip((first_label..self.labels.len()).rev()) {
            if let Some(last_point) = self.labels[place] {
                self.get(Variable::Resume).i32_const(last_point).i32_le_u().br_if(depth);
            }
        }
        self.code().unreachable();
    }

    fn decide(&mut self) {
        if let Some(first_label) = self.undecided.take() {
            self.get(Variable::Resume);
            self.rarely(|this| this.dispatch(first_label));
        }
    }

    fn move_saved(&mut self, words: i32) {
        self.get(Variable::Saved).i32_const(8 * words).i32_add();
        self.set(Variable::Saved);
    }

    /// Saves the locals and the point, and returns.
    fn suspend(&mut self, point: i32, locals: &[u32]) {
        self.get(Variable::Saved).i32_const(8 * locals.len() as i32 + 136 + NULL_GUARD as i32).i32_add();
        self.get(Variable::Floor).i32_gt_u();
        self.trap_if(STACK_OVERFLOW);
        for (index, local) in locals.iter().enumerate() {
            let kind = self.locals[*local as usize];
            let mut code = self.get(Variable::Saved);
            match kind {
                ValType::I32 => code.local_get(*local).i32_store(slot(index)),
                ValType::I64 => code.local_get(*local).i64_store(slot(index)),
                ValType::F32 => code.local_get(*local).f32_store(slot(index)),
                _ => code.local_get(*local).f64_store(slot(index)),
            };
        }
        self.get(Variable::Saved).i32_const(point).i32_store(slot(locals.len()));
        self.move_saved(locals.len() as i32 + 1);
        self.code().i32_const(1);
        self.set(Variable::Resume);
        match self.result {
            Some(ValType::I32) => self.code().i32_const(0).return_(),
            Some(ValType::I64) => self.code().i64_const(0).return_(),
            Some(ValType::F32) => self.code().f32_const(0.0.into()).return_(),
            Some(_) => self.code().f64_const(0.0.into()).return_(),
            None => self.code().return_(),
        };
    }

    fn restore(&mut self, locals: &[u32]) {
        self.move_saved(-(locals.len() as i32));
        for (index, local) in locals.iter().enumerate() {
            let (kind, slot) = (self.locals[*local as usize], slot(index));
            let mut code = self.get(Variable::Saved);
            match kind {
                ValType::I32 => code.i32_load(slot),
                ValType::I64 => code.i64_load(slot),
                ValType::F32 => code.f32_load(slot),
                _ => code.f64_load(slot),
            }
            .local_set(*local);
        }
    }

    /// The entry, or a loop's head. A resuming call has no fuel, so one test serves for both.
    fn check(&mut self, halts: &[Halt], live: &Locals) {
        let (first_label, fuel, live) = (self.labels.len(), self.fuel, live.iter().collect::<Vec<u32>>());
        self.last_point += 1;
        let point = self.last_point;
        self.open_pads(halts);
        let suspend_if_running = |this: &mut Self| {
            this.get(Variable::Resume).i32_eqz();
            this.rarely(|this| {
                this.hand_over_fuel();
                this.suspend(point, &live);
            });
        };
        self.code().local_get(fuel).i64_const(0).i64_le_s();
        self.rarely(|this| {
            if point == 1 {
                suspend_if_running(this);
                this.move_saved(-1);
                this.get(Variable::Saved).i32_load(slot(0));
                this.set(Variable::Resume);
            }
            // Cranelift moves aside only the one block behind a hint, and a branch's target that never comes back.
            // So the way back into the loop is a single block, called seldom, and the loop jumps over nothing.
            this.labels.push(None);
            this.code().block(BlockType::Empty);
            this.get(Variable::Resume).i32_const(point).i32_ne();
            this.hint(true);
            this.code().br_if(0);
            this.restore(&live);
            this.code().i32_const(0);
            this.set(Variable::Resume);
            this.take_fuel(Variable::Granted);
            this.code().br(1);
            this.close();
            if point != 1 {
                suspend_if_running(this);
            }
            this.dispatch(first_label);
        });
    }

    fn suspending_call(
        &mut self,
        call: &Operator<'_>,
        operands: &[ValType],
        live: &Locals,
    ) -> Result<(), Refusal> {
        self.last_point += 1;
        let spilled = self.spill(operands);
        // A resumed callee restores its own arguments.
        let (arguments, target) = match call {
            Operator::CallIndirect { type_index, .. } => {
                (self.world.types[*type_index as usize].params().len() + 1, spilled.last())
            }
            Operator::Call { function_index } => (self.world.signature(*function_index).params().len(), None),
            _ => (0, None),
        };
        let waiting = spilled[..spilled.len() - arguments].iter().chain(target).copied();
        let (point, saved): (i32, Vec<u32>) = (self.last_point, live.iter().chain(waiting).collect());
        self.hand_over_fuel();
        self.code().br(1);
        self.close();
        self.restore(&saved);
        self.close();
        spilled.iter().for_each(|local| _ = self.code().local_get(*local));
        RoundtripReencoder.instruction(call.clone())?.encode(&mut self.bytes);
        self.get(Variable::Resume);
        self.rarely(|this| this.suspend(point, &saved));
        self.take_fuel(Variable::Fuel);
        Ok(())
    }

    /// `memory.copy` and `memory.fill` cost a unit for eight bytes.
    fn bulk(&mut self, is_copy: bool) {
        let (fuel, operands, guard) = (self.fuel, self.spill(&[ValType::I32; 3]), NULL_GUARD as i32);
        // With no bytes to move, any pointer will do.
        self.code().local_get(operands[2]).if_(BlockType::Empty);
        self.code().local_get(operands[0]).i32_const(guard).i32_sub().local_get(operands[1]);
        match is_copy {
            true => self.code().i32_const(guard).i32_sub().local_get(operands[2]).memory_copy(0, 0).end(),
            false => self.code().local_get(operands[2]).memory_fill(0).end(),
        };
        self.code()
            .local_get(fuel)
            .local_get(operands[2])
            .i32_const(3)
            .i32_shr_u()
            .i64_extend_i32_u()
            .i64_sub();
        self.code().local_tee(fuel).i64_const(-1_000_000_000).i64_lt_s();
        self.trap_if(ENDLESS);
    }

    fn depth_of(&self, own_depth: u32) -> u32 {
        (self.labels.len() - 1 - self.own_labels[self.own_labels.len() - 1 - own_depth as usize]) as u32
    }

    fn open_own(&mut self, operator: &Operator<'_>) -> Result<(), Refusal> {
        self.own_labels.push(self.labels.len());
        self.labels.push(None);
        RoundtripReencoder.instruction(operator.clone())?.encode(&mut self.bytes);
        Ok(())
    }

    /// An operator that is no point and opens no block.
    fn plain(&mut self, operator: &Operator<'_>) -> Result<(), Refusal> {
        if matches!(
            operator,
            Operator::End
                | Operator::Return
                | Operator::Br { .. }
                | Operator::BrIf { .. }
                | Operator::BrTable { .. }
        ) {
            self.pay();
        }
        match operator {
            Operator::End => {
                self.own_labels.pop();
                self.close();
            }
            Operator::Return | Operator::Br { .. } => {
                let own = if let Operator::Br { relative_depth } = operator {
                    *relative_depth
                } else {
                    self.own_labels.len() as u32 - 1
                };
                let depth = self.depth_of(own);
                self.code().br(depth);
            }
            Operator::BrIf { relative_depth } => {
                let depth = self.depth_of(*relative_depth);
                self.code().br_if(depth);
            }
            Operator::BrTable { targets } => {
                let depths: Vec<u32> =
                    targets.targets().map(|own| Ok(self.depth_of(own?))).collect::<Result<_, Refusal>>()?;
                let otherwise = self.depth_of(targets.default());
                self.code().br_table(depths, otherwise);
            }
            Operator::Call { function_index } => {
                self.owed += if self.world.callee(operator) == Some(Callee::Host) { HOST_CALL } else { 0 };
                self.hand_over_fuel();
                self.code().call(*function_index);
                self.take_fuel(Variable::Fuel);
            }
            Operator::GlobalSet { .. } => {
                self.code().global_set(0).global_get(0);
                self.get(Variable::Floor).i32_sub().i32_const(STACK_SIZE as i32).i32_gt_u();
                self.trap_if(STACK_OVERFLOW);
            }
            Operator::MemoryCopy { .. } => self.bulk(true),
            Operator::MemoryFill { .. } => self.bulk(false),
            _ => {
                let mut shift = Shift(None);
                let instruction = shift.instruction(operator.clone())?;
                if let Some(sum) = shift.0 {
                    let value = self.spill(stored_type(operator).as_slice());
                    self.code().i32_const(sum).i32_add();
                    value.into_iter().for_each(|value| _ = self.code().local_get(value));
                }
                instruction.encode(&mut self.bytes);
            }
        }
        Ok(())
    }
}

/// The new function, and which way its own branches mostly go.
pub fn emit(world: &World, index: u32, code: &Code<'_>) -> Result<(Function, Vec<BranchHint>), Refusal> {
    let signature = world.signature(index);
    let result =
        signature.results().first().map(|result| RoundtripReencoder.val_type(*result)).transpose()?;
    let (fuel, locals) =
        (code.locals.len() as u32, code.locals.iter().copied().chain([ValType::I64]).collect());
    let (bytes, hints, spare, owed, undecided, last_point) = Default::default();
    let (labels, own_labels) = (vec![None], vec![0]);
    let mut out = Emitter {
        world,
        result,
        bytes,
        hints,
        locals,
        spare,
        fuel,
        owed,
        labels,
        own_labels,
        undecided,
        last_point,
    };
    let (halts, (live, live_at_entry)) =
        (find_halts(world, code), liveness::analyse(&code.operators, code.locals.len())?);

    out.take_fuel(Variable::Fuel);
    out.code().block(result.map_or(BlockType::Empty, BlockType::Result));
    if world.functions[index as usize].1 == Callee::Suspending {
        out.check(&halts[&None], &live_at_entry);
    }
    for (place, operator) in code.operators.iter().enumerate() {
        let inner = halts.get(&Some(place));
        if !matches!((operator, inner), (Operator::Block { .. }, Some(_))) {
            out.decide();
        }
        out.owed +=
            i64::from(!matches!(operator, Operator::Block { .. } | Operator::Loop { .. } | Operator::End));
        match (operator, inner) {
            (_, Some(inner)) => {
                out.pay();
                out.close();
                let first_label = out.undecided.unwrap_or(out.labels.len()).min(out.labels.len());
                out.open_own(operator)?;
                if matches!(operator, Operator::Loop { .. }) {
                    out.check(inner, &live[&place]);
                } else {
                    out.open_pads(inner);
                    out.undecided = Some(first_label);
                }
            }
            (Operator::Block { .. }, None) => out.open_own(operator)?,
            _ if world.callee(operator) == Some(Callee::Suspending) => {
                out.suspending_call(operator, &code.operands[&place], &live[&place])?;
            }
            _ => out.plain(operator)?,
        }
        if out.bytes.len() > MAX_FUNCTION_BYTES {
            return Err(Refusal::TooLarge);
        }
    }
    out.hand_over_fuel();
    out.code().end();

    let mut function =
        Function::new_with_locals_types(out.locals[signature.params().len()..].iter().copied());
    let start = function.byte_len() as u32;
    function.raw(out.bytes);
    let hint = |(offset, is_taken): (u32, bool)| BranchHint {
        branch_func_offset: start + offset,
        branch_hint_value: is_taken.into(),
    };
    Ok((function, out.hints.into_iter().map(hint).collect()))
}
