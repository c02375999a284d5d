//! A function as clang has made it, read and checked, and the module around it.

use std::collections::BTreeMap;

use wasm_encoder::ValType;
use wasm_encoder::reencode::{Reencode, RoundtripReencoder};
use wasmparser::{FuncType, FuncValidator, FunctionBody, Operator, ValidatorResources};

use super::rewriting::{Refusal, require};

const MAX_LOCALS: u32 = 2000;
const MAX_DEPTH: u32 = 2000;
/// The values of [`Variable::Fault`].
pub const STACK_OVERFLOW: i32 = 1;
pub const ENDLESS: i32 = 2;

/// The globals that the rewriting adds.
#[derive(Clone, Copy)]
pub enum Variable {
    Fuel,
    /// The fuel for a call that is being resumed, once it has reached its point.
    Granted,
    /// Not 0 while calls unwind or rewind.
    Resume,
    /// The end of the saved locals, in the real memory.
    Saved,
    /// The least stack pointer.
    Floor,
    /// Why the rewritten code has trapped, if it was on purpose.
    Fault,
}

impl Variable {
    pub const ALL: [Self; 6] =
        [Self::Fuel, Self::Granted, Self::Resume, Self::Saved, Self::Floor, Self::Fault];

    pub fn name(self) -> &'static str {
        ["fuel", "granted", "resume", "saved", "floor", "fault"][self as usize]
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Callee {
    Host,
    /// It has no loop and no call, so it ends soon.
    Leaf,
    Suspending,
}

/// The module around a function.
#[derive(Default)]
pub struct World {
    pub types: Vec<FuncType>,
    pub functions: Vec<(u32, Callee)>,
    pub first_global: u32,
}

impl World {
    pub fn signature(&self, function: u32) -> &FuncType {
        &self.types[self.functions[function as usize].0 as usize]
    }

    pub fn global(&self, variable: Variable) -> u32 {
        self.first_global + variable as u32
    }

    pub fn callee(&self, operator: &Operator<'_>) -> Option<Callee> {
        match operator {
            Operator::Call { function_index } => Some(self.functions[*function_index as usize].1),
            Operator::CallIndirect { .. } => Some(Callee::Suspending),
            _ => None,
        }
    }
}

/// A valid function, without its dead code.
pub struct Code<'a> {
    pub locals: Vec<ValType>,
    pub operators: Vec<Operator<'a>>,
    /// What lies on the operand stack before each call, from the bottom.
    pub operands: BTreeMap<usize, Vec<ValType>>,
}

impl<'a> Code<'a> {
    pub fn read(
        mut validator: FuncValidator<ValidatorResources>,
        body: &FunctionBody<'a>,
    ) -> Result<Self, Refusal> {
        validator.read_locals(&mut body.get_binary_reader())?;
        require(validator.len_locals() <= MAX_LOCALS, "a function has too many variables")?;
        let encoded = |types: &mut dyn Iterator<Item = wasmparser::ValType>| {
            types.map(|kind| RoundtripReencoder.val_type(kind)).collect::<Result<Vec<_>, _>>()
        };
        let locals =
            encoded(&mut (0..validator.len_locals()).filter_map(|local| validator.get_local_type(local)))?;
        let (mut code, mut dead_at) =
            (Self { locals, operators: Vec::new(), operands: BTreeMap::new() }, None);
        for operator in body.get_operators_reader()?.into_iter_with_offsets() {
            let (operator, offset) = operator?;
            let (depth, height) = (validator.control_stack_height(), validator.operand_stack_height());
            require(depth < MAX_DEPTH && height < MAX_DEPTH, "a function is nested too deeply")?;
            dead_at.take_if(|dead| *dead == depth && operator == Operator::End);
            match operator {
                _ if dead_at.is_some() => {}
                Operator::If { .. } => require(false, "another tool has changed its code")?,
                Operator::Block { .. } | Operator::Loop { .. } => {
                    require(height == 0, "another tool has changed its code")?
                }
                Operator::Call { .. } | Operator::CallIndirect { .. } => {
                    let mut stack =
                        (0..height as usize).rev().filter_map(|depth| validator.get_operand_type(depth)?);
                    code.operands.insert(code.operators.len(), encoded(&mut stack)?);
                }
                _ => {}
            }
            validator.op(offset, &operator)?;
            if dead_at.is_none() {
                code.operators.push(operator);
                dead_at = validator
                    .get_control_frame(0)
                    .filter(|frame| frame.unreachable)
                    .map(|_| validator.control_stack_height());
            }
        }
        require(validator.control_stack_height() == 0, "a function has no end")?;
        Ok(code)
    }

    /// Whether it could run for long: in a loop, or in calls that call further.
    pub fn needs_checks(&self, world: &World) -> bool {
        let is_slow = |operator| world.callee(operator).is_some_and(|callee| callee != Callee::Host);
        self.operators.iter().any(|operator| matches!(operator, Operator::Loop { .. }) || is_slow(operator))
    }
}
