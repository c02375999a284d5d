//! Lists every name that the files declare, and joins B&R's interfaces, variables and bodies.

use std::collections::BTreeMap;

use labtwin_text::text;

use super::{Checker, Item, Outline, Progress};
use crate::limits;
use crate::memory::Spot;
use crate::model::{Enumeration, GLOBALS, Record, RecordKind, Storage, Type, Variable};
use crate::project::{Home, Project};
use crate::report::Span;
use crate::syntax::ast::{Declaration, File, Name, Qualifiers, Section, TypeExpr, TypeKind, Unit, UnitKind};

impl Variable {
    /// One that has no type or place yet.
    pub(super) fn new(name: &str, span: Span, qualifiers: Qualifiers) -> Self {
        Self {
            name: name.to_owned(),
            span,
            qualifiers,
            ty: Type::Error,
            storage: Storage::Fixed,
            spot: Spot::byte(0),
            is_alias: false,
            initial: Vec::new(),
            constant: None,
            holds_address: false,
        }
    }
}

impl<'a> Checker<'a> {
    /// Gives the record of each of Automation Studio's programs.
    pub(super) fn gather(&mut self, project: &Project, files: &'a [File], homes: &[Home]) -> Vec<usize> {
        self.add_record("", Span::default(), RecordKind::Globals);
        let mut programs = Vec::new();
        for (index, name) in project.programs.iter().enumerate() {
            self.scope.home = Home::Program(index);
            let file = homes.iter().position(|home| *home == self.scope.home).unwrap_or(0) as u32;
            programs.push(self.add_record(name, Span { file, ..Span::default() }, RecordKind::Program));
        }
        let is_interface = |index: &usize| self.model.sources[*index].name.to_lowercase().ends_with(".fun");
        let (interfaces, others): (Vec<usize>, Vec<usize>) = (0..files.len()).partition(is_interface);
        for (order, &index) in interfaces.iter().chain(&others).enumerate() {
            let file = &files[index];
            self.scope.home = homes[index];
            let program = match homes[index] {
                Home::Program(number) => Some(programs[number]),
                _ => None,
            };
            if let Some(program) = program {
                self.model.scopes.push((Span { file: index as u32, start: 0, end: u32::MAX }, program));
            }
            for declaration in &file.types {
                self.add_item(&declaration.name, Item::Type(self.named_types.len()));
                self.named_types
                    .push((Progress::Waiting((declaration, self.scope.home)), (Type::Error, None)));
                declaration.ty.iter().for_each(|ty| self.gather_type(ty, Some(&declaration.name)));
            }
            for declaration in file.variables.iter().filter(|it| it.qualifiers.section != Section::External) {
                self.add_declaration(program.unwrap_or(GLOBALS), declaration);
            }
            file.units.iter().for_each(|unit| self.add_unit(unit, program, order < interfaces.len()));
        }
        self.scope.home = Home::Global;
        programs
    }

    fn add_item(&mut self, name: &'a Name, item: Item) {
        let key = (self.scope.home, self.rules.key(&name.text));
        match self.items.get(&key) {
            Some((_, earlier)) => self.declared_twice(name, earlier.span),
            None => _ = self.items.insert(key, (item, name)),
        }
    }

    fn add_record(&mut self, name: &str, span: Span, kind: RecordKind) -> usize {
        self.model.records.push(Record {
            name: name.to_owned(),
            span,
            kind,
            variables: Vec::new(),
            by_key: BTreeMap::new(),
            size: 0,
            alignment: 1,
            depth: 1,
            has_blocks: kind != RecordKind::Struct,
            is_library: matches!(self.scope.home, Home::Library | Home::Vendor),
        });
        self.outlines.push(Outline {
            home: self.scope.home,
            progress: Progress::Waiting(()),
            variables: Vec::new(),
            body: None,
            start: None,
            exit: None,
            is_native: false,
            inputs: Vec::new(),
            outputs: Vec::new(),
            last_bit: None,
            edge_sites: 0,
            edges_used: 0,
        });
        self.outlines.len() - 1
    }

    fn add_declaration(&mut self, record: usize, declaration: &'a Declaration) {
        let Declaration { name, qualifiers, .. } = declaration;
        let record = if qualifiers.section == Section::Global { GLOBALS } else { record };
        let (key, index) = (self.rules.key(&name.text), self.model.records[record].variables.len());
        let home = match (record, self.scope.home) {
            (GLOBALS, Home::Program(_)) => Home::Global,
            (_, home) => home,
        };
        let known = match record {
            GLOBALS => *self.globals.entry((home, key)).or_insert(index),
            _ => *self.model.records[record].by_key.entry(key).or_insert(index),
        };
        if known != index {
            return self.declared_twice(name, self.model.records[record].variables[known].span);
        }
        if home != Home::Vendor
            && self.rules.reserved.iter().any(|word| word.eq_ignore_ascii_case(&name.text))
        {
            self.report.error(name.span, text!("st-reserved", name = &name.text));
        }
        let outline = &mut self.outlines[record];
        match qualifiers.section {
            Section::Input | Section::InOut => outline.inputs.push(index),
            Section::Output => outline.outputs.push(index),
            _ => {}
        }
        if outline.inputs.len() + outline.outputs.len() > limits::PARAMETERS {
            self.report.error(name.span, text!("st-too-many-parameters", limit = limits::PARAMETERS));
            outline.inputs.clear();
            outline.outputs.clear();
        }
        self.model.records[record].variables.push(Variable::new(&name.text, name.span, *qualifiers));
        self.outlines[record].variables.push(Progress::Waiting((declaration.clone(), self.scope.home)));
        declaration.ty.iter().for_each(|ty| self.gather_type(ty, None));
    }

    /// Structures and enumerations may be written wherever a type is.
    fn gather_type(&mut self, ty: &'a TypeExpr, name: Option<&Name>) {
        if self.written_types.contains_key(&ty.span) {
            return;
        }
        match &ty.kind {
            TypeKind::Array(_, inner) | TypeKind::Reference { target: inner, .. } => {
                self.gather_type(inner, None)
            }
            TypeKind::Struct(members) => {
                let record =
                    self.add_record(name.map_or("STRUCT", |name| &name.text), ty.span, RecordKind::Struct);
                self.written_types.insert(ty.span, Type::Record(record));
                members.iter().for_each(|member| self.add_declaration(record, member));
            }
            TypeKind::Enumeration(_, values) => {
                let index = self.enumerations.len();
                let name = name.map_or_else(|| self.written(ty.span), |name| name.text.clone());
                self.model.enumerations.push(Enumeration {
                    name,
                    base: self.rules.enumeration_base,
                    values: Vec::new(),
                });
                self.enumerations.push(Progress::Waiting((ty, self.scope.home)));
                self.written_types.insert(ty.span, Type::Enumeration(index));
                for (value, _) in values {
                    let owners =
                        self.enumerators.entry((self.scope.home, self.rules.key(&value.text))).or_default();
                    match owners.last() == Some(&index) {
                        true => self.declared_twice(value, ty.span),
                        false => owners.push(index),
                    }
                }
            }
            _ => {}
        }
    }

    fn add_unit(&mut self, unit: &'a Unit, program: Option<usize>, is_interface: bool) {
        let (name, home) = (&unit.name, self.scope.home);
        let kind = match unit.kind {
            UnitKind::Function => RecordKind::Function,
            UnitKind::Block => RecordKind::Block,
            UnitKind::Program => RecordKind::Program,
            UnitKind::Action => {
                if let Some(earlier) = self.actions.insert((home, self.rules.key(&name.text)), unit) {
                    self.declared_twice(name, earlier.name.span);
                }
                return;
            }
        };
        let part =
            ["_INIT", "_CYCLIC", "_EXIT"].iter().position(|part| part.eq_ignore_ascii_case(&name.text));
        let lacks_body = |record: &usize| {
            let (known, outline) = (&self.model.records[*record], &self.outlines[*record]);
            known.kind == kind && !known.is_library && outline.body.is_none() && !is_interface
        };
        let interface = match self.item(&name.text) {
            Some(Item::Unit(record)) => Some(record).filter(lacks_body),
            _ => None,
        };
        let record = program.filter(|_| part.is_some()).or(interface).unwrap_or_else(|| {
            self.add_item(name, Item::Unit(self.outlines.len()));
            self.add_record(&name.text, name.span, kind)
        });
        for declaration in &unit.variables {
            if declaration.qualifiers.section != Section::Result || interface.is_none() {
                self.add_declaration(record, declaration);
            }
        }
        self.model.scopes.push((unit.span, record));
        self.outlines[record].edge_sites += unit.edge_sites;
        if home == Home::Library && kind == RecordKind::Block && unit.body.is_empty() {
            self.outlines[record].is_native = true;
        } else if !is_interface {
            let routine = self.add_routine(record, Some((unit, home)));
            let outline = &mut self.outlines[record];
            let slot = match part.filter(|_| program.is_some()) {
                Some(0) => &mut outline.start,
                Some(2) => &mut outline.exit,
                _ => &mut outline.body,
            };
            if let Some((earlier, _)) = slot.replace(routine).and_then(|earlier| self.unqueued[earlier]) {
                self.declared_twice(name, earlier.name.span);
            }
        }
    }
}
