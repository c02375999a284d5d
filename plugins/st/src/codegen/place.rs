//! The code that reads and writes memory, and checks addresses that the program computes.

use wasm_encoder::{MemArg, MemArgTarget, ValType};

use super::effects;
use super::function::Emitter;
use crate::image;
use crate::ir::{Base, Bit, Expr, Place, SiteId};
use crate::scalar::Num;

pub fn at(offset: u32) -> MemArg {
    MemArg { offset: offset.into(), align: 0, target: MemArgTarget::Memory(0), ordering: None }
}

impl Emitter<'_> {
    /// Faults unless the address on the stack is at least `least` and has `reach` bytes of memory after it.
    fn check_address(&mut self, least: u32, reach: u32, site: SiteId) {
        let address = self.take_local(ValType::I32);
        self.code().local_tee(address).local_get(address).i32_const(least as i32).i32_sub();
        let choices = (self.plan.model.memory.len() as u32 + 1).saturating_sub(least + reach);
        self.code().i32_const(choices as i32).i32_ge_u();
        self.fault_if(site, |emitter| _ = emitter.code().local_get(address).i64_extend_i32_u());
        self.free_local(address);
    }

    /// Pushes an address, and gives the offset that is still to be added. `bit` holds a computed bit's number.
    fn address(&mut self, place: &Place, bytes: u32, bit: Option<u32>) -> u32 {
        let is_computed = place.computed.is_some() || bit.is_some();
        let mut offset = place.offset;
        match (&place.base, self.instance) {
            (Base::Pointer(pointer, site), _) => {
                self.expression(pointer);
                if bytes > 0 {
                    self.check_address(image::START, if is_computed { 1 } else { offset + bytes }, *site);
                }
            }
            (Base::Instance, None) => _ = self.code().local_get(0),
            (base, instance) => {
                offset += instance.filter(|_| matches!(base, Base::Instance)).unwrap_or(0);
                self.code().i32_const(0);
            }
        }
        if let Some(computed) = &place.computed {
            self.expression(computed);
            self.code().i32_add();
        }
        if let Some(bit) = bit {
            self.code().local_get(bit).i32_const(3).i32_shr_u().i32_add();
        }
        if let (Base::Pointer(_, site), true) = (&place.base, is_computed && bytes > 0) {
            self.check_address(0, offset + bytes, *site);
        }
        offset
    }

    /// Puts the number of a place's bit in a local, if it is computed.
    fn computed_bit(&mut self, place: &Place) -> Option<u32> {
        if let Bit::Computed(number) = &place.bit { Some(self.stash(number)) } else { None }
    }

    fn bit_number(&mut self, place: &Place, computed: Option<u32>) {
        match computed {
            Some(local) => self.code().local_get(local).i32_const(7).i32_and(),
            None => self.code().i32_const(place.spot().bit.unwrap_or(0).into()),
        };
    }

    pub fn full_address(&mut self, place: &Place, bytes: u32) {
        let bit = self.computed_bit(place);
        let offset = self.address(place, bytes, bit);
        self.code().i32_const(offset as i32).i32_add();
        bit.into_iter().for_each(|local| self.free_local(local));
    }

    pub fn load(&mut self, place: &Place, num: Num) {
        if let Some(held) = effects::cell(place, num).and_then(|cell| self.held.get(&cell).copied()) {
            self.code().local_get(held.local);
            return;
        }
        let bit = self.computed_bit(place);
        let from = at(self.address(place, num.bytes(), bit));
        if !matches!(place.bit, Bit::Whole) {
            self.code().i32_load8_u(from);
            self.bit_number(place, bit);
            self.code().i32_shr_u().i32_const(1).i32_and();
            return bit.into_iter().for_each(|local| self.free_local(local));
        }
        let mut code = self.code();
        match num {
            // Any byte can get there through an address.
            Num::Bool => code.i32_load8_u(from).i32_const(0).i32_ne(),
            Num::I8 => code.i32_load8_s(from),
            Num::U8 => code.i32_load8_u(from),
            Num::I16 => code.i32_load16_s(from),
            Num::U16 => code.i32_load16_u(from),
            Num::I32 | Num::U32 => code.i32_load(from),
            Num::I64 | Num::U64 => code.i64_load(from),
            Num::F32 => code.f32_load(from),
            Num::F64 => code.f64_load(from),
        };
    }

    pub fn assign(&mut self, place: &Place, value: &Expr) {
        if !matches!(place.bit, Bit::Whole) {
            return self.assign_bit(place, value);
        }
        let held = effects::cell(place, value.num).and_then(|cell| self.held.get(&cell).copied());
        if let Some(held) = held.filter(|held| !held.writes_through) {
            self.expression(value);
            self.code().local_set(held.local);
            return;
        }
        let to = at(self.address(place, value.num.bytes(), None));
        self.expression(value);
        let mut code = self.code();
        if let Some(held) = held {
            code.local_tee(held.local);
        }
        match value.num {
            Num::Bool | Num::I8 | Num::U8 => code.i32_store8(to),
            Num::I16 | Num::U16 => code.i32_store16(to),
            Num::I32 | Num::U32 => code.i32_store(to),
            Num::I64 | Num::U64 => code.i64_store(to),
            Num::F32 => code.f32_store(to),
            Num::F64 => code.f64_store(to),
        };
    }

    fn assign_bit(&mut self, place: &Place, value: &Expr) {
        // The value comes first, since it may change the byte's other bits.
        let (value, bit) = (self.stash(value), self.computed_bit(place));
        let byte = at(self.address(place, 1, bit));
        let address = self.take_local(ValType::I32);
        self.code().local_tee(address).local_get(address).i32_load8_u(byte).i32_const(-2);
        self.bit_number(place, bit);
        self.code().i32_rotl().i32_and().local_get(value);
        self.bit_number(place, bit);
        self.code().i32_shl().i32_or().i32_store8(byte);
        [value, address].into_iter().chain(bit).for_each(|local| self.free_local(local));
    }
}
