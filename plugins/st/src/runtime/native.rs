//! Function blocks whose bodies are Rust, in a PLC's model.

use std::any::Any;

use labtwin_text::{Text, text};

use crate::memory::{self, Spot};
use crate::model::{Model, Record};
use crate::scalar::{Num, Number};
use crate::syntax::literal;

/// Runs the blocks that [`Target::declarations`](crate::Target) gives no statements.
pub trait Host: Any + Send + Sync {
    /// The inputs have been set. An error faults the program at the call.
    fn call(&mut self, call: NativeCall<'_>) -> Result<(), Text>;
}

/// A program that runs with no PLC around it.
impl Host for () {
    fn call(&mut self, call: NativeCall<'_>) -> Result<(), Text> {
        Err(text!("st-fault-no-host", name = call.block()))
    }
}

/// One call of a native block. Naming a member that the block does not declare is a bug, and panics.
pub struct NativeCall<'a> {
    model: &'a Model,
    record: &'a Record,
    /// The instance's address.
    pub instance: u32,
    /// The program's whole memory.
    pub memory: &'a mut [u8],
    /// The time of the scan.
    pub now_ns: u64,
}

impl<'a> NativeCall<'a> {
    pub(super) fn new(
        model: &'a Model,
        record: usize,
        instance: u32,
        memory: &'a mut [u8],
        now_ns: u64,
    ) -> Self {
        Self { model, record: &model.records[record], instance, memory, now_ns }
    }

    /// The block's name, as it was declared.
    pub fn block(&self) -> &'a str {
        &self.record.name
    }

    fn member(&self, name: &str) -> (Spot, Num) {
        let member = self.record.variables.iter().find(|member| member.name == name);
        let member = member.unwrap_or_else(|| panic!("{} has no member {name}", self.record.name));
        (member.spot, self.model.num(&member.ty).filter(|_| !member.is_in_out()).unwrap_or(Num::U32))
    }

    /// A member that is a whole number or a BOOL. That of a VAR_IN_OUT is an address.
    pub fn get(&self, member: &str) -> i64 {
        let (spot, num) = self.member(member);
        spot.from(self.instance).read(self.memory, num).int() as i64
    }

    /// Changes a member that is a whole number or a BOOL.
    pub fn set(&mut self, member: &str, value: impl Into<i64>) {
        let (spot, num) = self.member(member);
        spot.from(self.instance).write(self.memory, num, Number::Int(value.into().into()));
    }

    /// The bytes at an address that the program gave, if all lie in its memory and the address is not null.
    pub fn bytes(&mut self, address: u32, length: usize) -> Option<&mut [u8]> {
        self.memory.get_mut(address as usize..)?.get_mut(..length).filter(|_| address >= crate::image::START)
    }

    /// The string at an address that the program gave, if that lies in its memory and is not null.
    pub fn string(&mut self, address: u32) -> Option<String> {
        self.bytes(address, 1)?;
        Some(literal::decode(&memory::read_string(self.memory, address, false, u16::MAX), false))
    }
}
