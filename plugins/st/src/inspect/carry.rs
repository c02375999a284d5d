//! Restarts and reloads: which values a program keeps.

use std::sync::Arc;

use super::find_member;
use crate::memory::Spot;
use crate::model::{GLOBALS, Model, Storage, Type, Variable};
use crate::scalar::{Num, Number};
use crate::syntax::ast::Section;
use crate::{Machine, image};

/// A type, and where a value of it lies.
type Held<'a> = (&'a Type, Spot);

/// Copies values from one program's memory to another's, by name.
struct Carrier<'a> {
    old: &'a Model,
    old_memory: &'a [u8],
    new: &'a Model,
    memory: &'a mut [u8],
    /// What has moved: the old address, the length and the new address.
    moves: Vec<(u32, u32, u32)>,
    /// Old addresses, and where they are to be stored once it is known what has become of them.
    addresses: Vec<(u32, Spot)>,
}

impl Carrier<'_> {
    fn members(&mut self, (old, old_base): (usize, u32), (new, base): (usize, u32), is_kept: bool) {
        let (old, new) = (&self.old.records[old], &self.new.records[new]);
        for (index, member) in new.variables.iter().enumerate() {
            let same = old.variables.get(index).filter(|same| same.name == member.name);
            if let Some(before) = same.or_else(|| find_member(old, &member.name)) {
                self.variable(before, old_base, member, base, is_kept || member.qualifiers.is_retained);
            }
        }
    }

    fn variable(&mut self, old: &Variable, old_base: u32, new: &Variable, base: u32, is_kept: bool) {
        let (from, to) = (old.spot_in(old_base), new.spot_in(base));
        let is_passing = |it: &Variable| {
            it.storage == Storage::Frame || it.is_in_out() || it.qualifiers.section == Section::External
        };
        // A variable that now lies on other memory takes that memory's value.
        if is_passing(old)
            || is_passing(new)
            || (new.is_alias && (from != to || image::area_of(to.address).is_none()))
        {
            return;
        }
        if new.qualifiers.is_constant && !matches!(new.qualifiers.section, Section::Input) {
            self.moves.push((from.address, self.old.size(&old.ty), to.address));
        } else if old.holds_address && [self.old.num(&old.ty), self.new.num(&new.ty)] == [Some(Num::U32); 2] {
            self.address(from, to, is_kept);
        } else {
            self.value((&old.ty, from), (&new.ty, to), is_kept);
        }
    }

    fn address(&mut self, from: Spot, to: Spot, is_kept: bool) {
        self.addresses.extend(is_kept.then(|| (from.read(self.old_memory, Num::U32).int() as u32, to)));
    }

    fn value(&mut self, (old, from): Held<'_>, (new, to): Held<'_>, is_kept: bool) {
        let (size, is_same) = (self.old.size(old), || self.old.describe(old) == self.new.describe(new));
        match (old, new) {
            (Type::Record(before), Type::Record(after))
                if self.old.records[*before].name.eq_ignore_ascii_case(&self.new.records[*after].name) =>
            {
                return self.members((*before, from.address), (*after, to.address), is_kept);
            }
            (Type::Array(before), Type::Array(after))
                if before.bounds == after.bounds && !is_plain(&after.element) =>
            {
                for number in 0..after.count {
                    let (from, to) = (before.spot(from.address, number), after.spot(to.address, number));
                    self.value((&before.element, from), (&after.element, to), is_kept);
                }
                return;
            }
            _ if !is_kept => return,
            // Values are kept by name, since adding one renumbers those after it.
            (Type::Enumeration(before), Type::Enumeration(after)) => {
                let (before, after) = (&self.old.enumerations[*before], &self.new.enumerations[*after]);
                let number = from.read(self.old_memory, before.base.num()).int();
                let name = before.values.iter().find(|(_, value)| *value == number).map(|(name, _)| name);
                if let Some((_, number)) = after.values.iter().find(|(known, _)| Some(known) == name) {
                    to.write(self.memory, after.base.num(), Number::Int(*number));
                }
            }
            _ if !is_same() || matches!(new, Type::Record(_) | Type::Error) => return,
            (Type::Reference { .. }, _) => self.address(from, to, true),
            _ => copy(self.old_memory, from, self.memory, to, size),
        }
        self.moves.push((from.address, size, to.address));
    }

    /// Makes addresses point at the same variables as before. One whose target is gone keeps its first value.
    fn finish(mut self) {
        for &(address, length) in &self.old.literals {
            let bytes = |model: &'_ Model, at: u32| {
                model.memory.get(at as usize..(at + length) as usize).map(<[u8]>::to_vec)
            };
            let same = self
                .new
                .literals
                .iter()
                .find(|(at, size)| *size == length && bytes(self.new, *at) == bytes(self.old, address));
            self.moves.extend(same.map(|(at, _)| (address, length, *at)));
        }
        self.moves.sort_unstable();
        for (address, spot) in self.addresses {
            let before = self.moves[..self.moves.partition_point(|(start, ..)| *start <= address)].last();
            let moved = before
                .filter(|(start, length, _)| address < start + length)
                .map(|(start, _, to)| address - start + to);
            let stays = std::ptr::eq(self.old, self.new) || (address as usize) < image::ALL.end;
            if let Some(address) = moved.or(stays.then_some(address)) {
                spot.write(self.memory, Num::U32, Number::Int(address.into()));
            }
        }
    }
}

/// Whether its bytes mean the same in any program.
fn is_plain(ty: &Type) -> bool {
    matches!(ty, Type::Scalar(_) | Type::Subrange(..) | Type::String { .. })
}

fn copy(source: &[u8], from: Spot, memory: &mut [u8], to: Spot, size: u32) {
    let bytes = |spot: Spot| spot.address as usize..(spot.address + size) as usize;
    if from.bit.or(to.bit).is_some() {
        to.write(memory, Num::Bool, from.read(source, Num::Bool));
    } else if let Some((value, place)) = source.get(bytes(from)).zip(memory.get_mut(bytes(to))) {
        place.copy_from_slice(value);
    }
}

impl Machine {
    /// Gives the variables their first values, and clears %R or %M.
    /// A warm restart keeps RETAIN variables, and the registers that no variable has a first value for.
    pub fn reset(&mut self, is_warm: bool) {
        if is_warm {
            return self.take_from(&self.clone(), false);
        }
        self.memory_mut()[image::REGISTERS].fill(0);
        self.write_first_values();
    }

    /// Takes over the image of the program that it replaces, and the value of every variable whose name
    /// and type are unchanged. Addresses from ADR and REF follow their variables. It runs no `_INIT`.
    pub fn adopt(&mut self, old: &Self) {
        self.take_from(old, true);
    }

    fn write_first_values(&mut self) {
        let compiled = Arc::clone(&self.compiled);
        let (first, memory) = (&compiled.model.memory, self.memory_mut());
        memory[image::ALL.end..].copy_from_slice(&first[image::ALL.end..]);
        for &(spot, size) in compiled
            .model
            .image_initials
            .iter()
            .filter(|(spot, _)| spot.address as usize >= image::INPUTS.end)
        {
            copy(first, spot, memory, spot, size);
        }
    }

    fn take_from(&mut self, old: &Self, keeps_all: bool) {
        self.memory_mut()[image::ALL].copy_from_slice(&old.memory()[image::ALL]);
        self.write_first_values();
        let compiled = Arc::clone(&self.compiled);
        let (old_memory, memory) = (old.memory(), self.memory_mut());
        let mut carrier = Carrier {
            old: old.model(),
            old_memory,
            new: &compiled.model,
            memory,
            moves: Vec::new(),
            addresses: Vec::new(),
        };
        carrier.members((GLOBALS, 0), (GLOBALS, 0), keeps_all);
        carrier.finish();
    }
}
