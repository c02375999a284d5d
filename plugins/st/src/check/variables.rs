//! Gives each variable its type, its first value and its place in memory.

use std::ops::Range;
use std::sync::Arc;

use labtwin_text::text;

use super::{Checker, Progress, Scope, VariableId};
use crate::dialect::Rules;
use crate::ir::Base;
use crate::memory::Spot;
use crate::model::{Array, GLOBALS, Init, RecordKind, Storage, Type, Variable};
use crate::project::Home;
use crate::report::Span;
use crate::scalar::{Number, Scalar};
use crate::syntax::ast::{self, Declaration, ExprKind, File, Qualifiers, Section};
use crate::{image, limits};

/// The member that remembers the inputs of EDGEPOS and its kin.
pub const EDGES: &str = "$edges";

/// Finds room in %R for public variables, around the bytes that the program names itself.
pub struct Registers {
    is_taken: Vec<bool>,
    next: usize,
}

impl Registers {
    pub fn new(files: &[File], rules: &Rules) -> Self {
        let mut registers = Self { is_taken: vec![false; image::ALL.end], next: image::REGISTERS.start };
        let addresses = files.iter().flat_map(|file| &file.addresses);
        for (spot, scalar) in addresses.filter_map(|written| image::parse(written, rules).ok()) {
            registers.take(spot.address as usize..(spot.address + scalar.num().bytes()) as usize);
        }
        registers
    }

    fn take(&mut self, bytes: Range<usize>) {
        self.is_taken[bytes].fill(true);
    }

    fn allocate(&mut self, size: usize) -> Option<u32> {
        while let Some(taken) =
            self.is_taken.get(self.next..self.next + size)?.iter().rposition(|taken| *taken)
        {
            self.next += taken + 1;
        }
        self.next += size;
        Some((self.next - size) as u32)
    }
}

impl Checker<'_> {
    pub(super) fn place_globals(&mut self) {
        // Those at an address come first, so that public ones can keep clear of them.
        let records = (0..self.outlines.len()).map(|record| (record, true)).chain([(GLOBALS, false)]);
        for (record, wants_address) in records {
            for index in 0..self.outlines[record].variables.len() {
                if let Progress::Waiting((declaration, home)) = &self.outlines[record].variables[index]
                    && *home != Home::Vendor
                    && wants_address
                        == declaration.at.as_ref().is_some_and(|at| matches!(at.kind, ExprKind::Address(_)))
                {
                    self.resolve_variable((record, index), declaration.name.span);
                }
            }
        }
    }

    /// Works out all of a record's variables, and so its size.
    pub(super) fn complete(&mut self, record: usize, used_at: Span) -> Option<()> {
        if matches!(self.outlines[record].progress, Progress::Busy) {
            let name = &self.model.records[record].name;
            return self.report.error(used_at, text!("st-circular", name = name)).fail();
        }
        if self.outlines[record].progress.begin().is_some() {
            for index in 0..self.outlines[record].variables.len() {
                self.resolve_variable((record, index), used_at);
            }
            self.add_edge_memory(record);
            let known = &mut self.model.records[record];
            known.size = known.size.max(1).next_multiple_of(known.alignment);
            self.outlines[record].progress = Progress::Done;
        }
        Some(())
    }

    fn add_edge_memory(&mut self, record: usize) -> Option<()> {
        let (home, known) = (self.outlines[record].home, &self.model.records[record]);
        if !matches!(known.kind, RecordKind::Block | RecordKind::Program) {
            return None;
        }
        let inputs =
            known.variables.iter().filter(|variable| variable.qualifiers.edge.is_some()).count() as u32;
        let in_actions: u32 = self.actions_of(home).map(|action| action.edge_sites).sum();
        let count = self.outlines[record].edge_sites + in_actions + inputs;
        let bounds = vec![(0, count.checked_sub(1)? as i32)];
        let array = Array { bounds, element: Type::Scalar(Scalar::Bool), initial: None, count, stride: 1 };
        let mut variable = Variable::new(EDGES, known.span, Qualifiers::default());
        variable.ty = Type::Array(Arc::new(array));
        self.place_variable(record, &mut variable)?;
        let index = self.add_variable(record, variable);
        self.model.records[record].by_key.insert(self.rules.key(EDGES), index);
        Some(())
    }

    /// Adds a variable that no declaration stands for.
    pub(super) fn add_variable(&mut self, record: usize, variable: Variable) -> usize {
        self.model.records[record].variables.push(variable);
        self.outlines[record].variables.push(Progress::Done);
        self.outlines[record].variables.len() - 1
    }

    pub(super) fn resolve_variable(
        &mut self,
        (record, index): VariableId,
        used_at: Span,
    ) -> Option<&Variable> {
        if matches!(self.outlines[record].variables[index], Progress::Busy) {
            let name = &self.model.records[record].variables[index].name;
            return self.report.error(used_at, text!("st-circular", name = name)).fail();
        }
        if let Some((declaration, home)) = self.outlines[record].variables[index].begin() {
            let is_unit =
                !matches!(self.model.records[record].kind, RecordKind::Globals | RecordKind::Struct);
            let scope = Scope { home, record: is_unit.then_some(record) };
            if let Some(variable) = self.within(scope, used_at, |this| this.declare(record, &declaration)) {
                self.model.records[record].variables[index] = variable;
            }
            self.outlines[record].variables[index] = Progress::Done;
        }
        Some(&self.model.records[record].variables[index])
            .filter(|variable| !matches!(variable.ty, Type::Error))
    }

    fn declare(&mut self, record: usize, declaration: &Declaration) -> Option<Variable> {
        let Declaration { name, qualifiers, .. } = declaration;
        let mut variable = Variable::new(&name.text, name.span, *qualifiers);
        let declared = declaration.ty.as_ref().map(|ty| self.resolve_type(ty));
        let located = declaration.at.as_ref().map(|at| self.location(name, at));
        let (ty, inherited) = match (declared, &located) {
            (Some(declared), _) => declared?,
            (None, located) => (located.clone()??.1, None),
        };
        variable.ty = ty;
        if qualifiers.section == Section::External {
            return self.external(variable);
        }
        if qualifiers.edge.is_some() && variable.ty.scalar() != Some(Scalar::Bool) {
            return self.report.error(name.span, text!("st-edge-not-bool")).fail();
        }
        let own = declaration.initial.as_ref().and_then(|initial| self.initial(initial, &variable.ty));
        variable.initial = inherited.into_iter().chain(own.map(Arc::new)).collect();
        if qualifiers.is_constant && matches!(qualifiers.section, Section::Local | Section::Global) {
            variable.constant = self.model.num(&variable.ty).map(|_| self.first_number(&variable));
        }
        match located {
            Some(located) => {
                let ((place, host), at) = located.zip(declaration.at.as_ref())?;
                self.place_at(&mut variable, place, at.span)?;
                self.mind_width(&variable, &host, at);
            }
            None => self.place_variable(record, &mut variable)?,
        }
        Some(variable)
    }

    /// The first value of a variable that holds one number.
    pub(super) fn first_number(&self, variable: &Variable) -> Number {
        match (variable.initial.last().map(|init| &**init), &variable.ty) {
            (Some(Init::Number(number)), _) => *number,
            (_, Type::Subrange(_, low, _)) => Number::Int(*low),
            (_, Type::Enumeration(index)) => {
                Number::Int(self.model.enumerations[*index].values.first().map_or(0, |value| value.1))
            }
            _ => Number::Int(0),
        }
    }

    fn external(&mut self, variable: Variable) -> Option<Variable> {
        let Variable { name, span, mut qualifiers, ty, .. } = variable;
        let Some(&index) = self.find(&self.globals, &name) else {
            let known = self.model.records[GLOBALS].variables.iter().map(|global| global.name.as_str());
            let hint = self.report.suggest(&name, known);
            return self.report.error(span, text!("st-external-unknown", name = &name)).hint(hint).fail();
        };
        let global = self.resolve_variable((GLOBALS, index), span)?.clone();
        if !global.ty.is_same(&ty) {
            let kind = self.model.describe(&global.ty);
            return self.report.error(span, text!("st-external-type", name = &name, kind = kind)).fail();
        }
        qualifiers.is_constant |= global.qualifiers.is_constant;
        Some(Variable { span, qualifiers, is_alias: true, ..global })
    }

    /// What stands after AT: where it is, and its type.
    fn location(&mut self, name: &ast::Name, at: &ast::Expr) -> Option<((Storage, Spot), Type)> {
        let mut at = at;
        if matches!(&at.kind, ExprKind::Address(address) if address.ends_with('*')) {
            let is_meant =
                |setting: &&Declaration| self.rules.key(&setting.name.text) == self.rules.key(&name.text);
            let settings = self.settings.iter().map(|(_, setting)| setting).filter(is_meant);
            match settings.filter_map(|setting| setting.at.as_deref()).collect::<Vec<_>>()[..] {
                [address] => at = address,
                _ => return self.report.error(at.span, text!("st-address-open", name = &name.text)).fail(),
            }
        }
        let target = self.place(at)?;
        self.usage.set(&target);
        let storage = match target.place.base {
            Base::Fixed if target.place.is_constant() => Storage::Fixed,
            Base::Instance if target.place.is_constant() => Storage::Member,
            _ => return self.report.error(at.span, text!("st-at-not-fixed")).fail(),
        };
        Some(((storage, target.place.spot()), target.ty))
    }

    fn place_at(
        &mut self,
        variable: &mut Variable,
        (storage, mut spot): (Storage, Spot),
        at: Span,
    ) -> Option<()> {
        let size = self.size_of(&variable.ty, variable.span)?;
        if variable.is_in_out() || (variable.qualifiers.section == Section::Input && self.is_in_function()) {
            return self.report.error(at, text!("st-at-on-parameter")).fail();
        }
        // A structure or an array may start at a byte's first bit.
        let has_parts = matches!(variable.ty, Type::Record(_) | Type::Array(_));
        if variable.ty.scalar() != Some(Scalar::Bool)
            && spot.bit.take().is_some_and(|bit| bit > 0 || size == 1 || !has_parts)
        {
            let kind = self.model.describe(&variable.ty);
            return self.report.error(at, text!("st-at-bit", name = &variable.name, kind = kind)).fail();
        }
        let bytes = spot.address as usize..(spot.address + size) as usize;
        let area = image::area_of(spot.address).filter(|_| storage == Storage::Fixed);
        let end = match (&area, self.scope.record) {
            (Some(area), _) => area.end,
            (None, Some(record)) if storage == Storage::Member => self.model.records[record].size as usize,
            _ => self.model.memory.len(),
        };
        if bytes.end > end {
            let message = area.map_or(text!("st-at-too-large", name = &variable.name), |area| {
                text!("st-address-outside", name = &variable.name, last = area.len() - 1)
            });
            return self.report.error(at, message).fail();
        }
        (variable.storage, variable.spot, variable.is_alias) = (storage, spot, true);
        if area.is_some() {
            self.registers.take(bytes);
            if !variable.initial.is_empty() || self.model.record_of(&variable.ty).is_some() {
                self.write_first_value(variable);
            }
        }
        Some(())
    }

    fn is_in_function(&self) -> bool {
        self.scope.record.is_some_and(|record| self.model.records[record].kind == RecordKind::Function)
    }

    pub(super) fn place_variable(&mut self, record: usize, variable: &mut Variable) -> Option<()> {
        let (kind, Qualifiers { section, is_constant, is_public, .. }) =
            (self.model.records[record].kind, variable.qualifiers);
        let (size, alignment) = match variable.is_in_out() {
            true => (4, 4),
            false => (self.size_of(&variable.ty, variable.span)?, self.alignment(&variable.ty)),
        };
        variable.storage = match (kind, section) {
            (RecordKind::Globals, _) => Storage::Fixed,
            (_, Section::Local) if is_constant => Storage::Fixed,
            (RecordKind::Function, _) | (_, Section::Temporary) => Storage::Frame,
            _ => Storage::Member,
        };
        let is_public = is_public && self.rules.tecomat_addresses && variable.storage == Storage::Fixed;
        let is_bit = (is_public || kind == RecordKind::Struct) && self.is_packed_bool(&variable.ty);
        let last_bit = self.outlines[record].last_bit.take().filter(|last| is_bit && last.bit < Some(7));
        let address = match (last_bit, variable.storage) {
            (Some(last), _) => last.address,
            (_, Storage::Member) => self.append_member(record, variable, size, alignment)?,
            _ if !is_public => self.allocate(size, alignment, variable.span)?,
            _ => match self.registers.allocate(size as usize) {
                Some(address) => address,
                None => return self.report.error(variable.span, text!("st-public-too-large")).fail(),
            },
        };
        let bit = is_bit.then(|| last_bit.and_then(|last| last.bit).map_or(0, |bit| bit + 1));
        variable.spot = Spot { address, bit };
        self.outlines[record].last_bit = is_bit.then_some(variable.spot);
        if variable.storage == Storage::Fixed {
            self.write_first_value(variable);
        }
        Some(())
    }

    fn append_member(
        &mut self,
        record: usize,
        variable: &Variable,
        size: u32,
        alignment: u32,
    ) -> Option<u32> {
        let is_held = !variable.is_in_out();
        let depth = if is_held { 1 + self.nesting(&variable.ty) } else { 1 };
        let has_blocks = is_held && self.model.record_of(&variable.ty).is_some_and(|inner| inner.has_blocks);
        let known = &mut self.model.records[record];
        let offset = known.size.next_multiple_of(alignment);
        if offset + size > limits::MEMORY {
            return self
                .report
                .error(variable.span, text!("st-too-large", limit = limits::MEMORY >> 20))
                .fail();
        }
        if depth > limits::NESTING {
            return self.report.error(variable.span, text!("st-too-deep", limit = limits::NESTING)).fail();
        }
        (known.size, known.alignment) = (offset + size, known.alignment.max(alignment));
        (known.depth, known.has_blocks) = (known.depth.max(depth), known.has_blocks || has_blocks);
        Some(offset)
    }

    /// Zeroed memory at a fixed address.
    pub(super) fn allocate(&mut self, size: u32, alignment: u32, span: Span) -> Option<u32> {
        let address = (self.model.memory.len() as u32).next_multiple_of(alignment);
        if address + size > limits::MEMORY {
            if !std::mem::replace(&mut self.is_memory_full, true) {
                self.report.error(span, text!("st-too-large", limit = limits::MEMORY >> 20));
            }
            return None;
        }
        self.model.memory.resize((address + size) as usize, 0);
        Some(address)
    }

    pub(super) fn write_first_value(&mut self, variable: &Variable) {
        let mut memory = std::mem::take(&mut self.model.memory);
        self.model.initialise(&mut memory, variable.spot, &variable.ty, &variable.initial);
        self.model.memory = memory;
        if image::area_of(variable.spot.address).is_some() {
            self.model.image_initials.push((variable.spot, self.model.size(&variable.ty)));
        }
    }
}
