//! Works out what a written type is.

use std::sync::Arc;

use labtwin_text::text;

use super::{Checker, Declared, Item, Progress, Scope};
use crate::limits;
use crate::model::{Array, RecordKind, Type};
use crate::report::Span;
use crate::scalar::Scalar;
use crate::syntax::ast::{self, Name, TypeExpr, TypeKind};

impl<T> Progress<T> {
    /// What was waiting, which is now being worked on.
    pub fn begin(&mut self) -> Option<T> {
        match std::mem::replace(self, Self::Busy) {
            Self::Waiting(work) => return Some(work),
            other => *self = other,
        }
        None
    }
}

impl Checker<'_> {
    pub(super) fn resolve_type(&mut self, ty: &TypeExpr) -> Option<Declared> {
        let resolved = match &ty.kind {
            TypeKind::Named(name) => return self.named_type(name),
            TypeKind::String { wide, length } => {
                let length = match length {
                    Some(length) => self.integer_between(length, 1, u16::MAX.into())? as u16,
                    None => self.rules.default_string_length,
                };
                Type::String { wide: *wide, length }
            }
            TypeKind::Subrange(base, low, high) => {
                let scalar = self.whole_type(base)?;
                let (low, high) = self.bounds(low, high, scalar.num().range())?;
                Type::Subrange(scalar, low, high)
            }
            TypeKind::Enumeration(..) | TypeKind::Struct(_) => {
                let written = self.written_types.get(&ty.span)?.clone();
                if let Type::Enumeration(index) = written {
                    self.resolve_enumeration(index);
                }
                written
            }
            TypeKind::Array(bounds, element) => self.array_type(bounds, element, ty.span)?,
            TypeKind::Reference { automatic, target } => {
                Type::Reference { automatic: *automatic, target: self.resolve_type(target)?.0.into() }
            }
            TypeKind::Error => return None,
        };
        if self.nesting(&resolved) > limits::NESTING {
            return self.report.error(ty.span, text!("st-too-deep", limit = limits::NESTING)).fail();
        }
        Some((resolved, None))
    }

    pub(super) fn nesting(&self, ty: &Type) -> usize {
        match ty {
            Type::Array(array) => 1 + self.nesting(&array.element),
            Type::Reference { target, .. } if !matches!(**target, Type::Record(_)) => {
                1 + self.nesting(target)
            }
            Type::Record(record) => self.model.records[*record].depth,
            _ => 0,
        }
    }

    pub(super) fn named_type(&mut self, name: &Name) -> Option<Declared> {
        if let Some(scalar) = self.rules.scalar(&name.text) {
            return Some((Type::Scalar(scalar), None));
        }
        match self.item(&name.text) {
            Some(Item::Type(index)) => self.resolve_named_type(index, name.span),
            Some(Item::Unit(record)) if self.model.records[record].kind == RecordKind::Block => {
                Some((Type::Record(record), None))
            }
            Some(Item::Unit(_)) => {
                self.report.error(name.span, text!("st-not-a-type", name = &name.text)).fail()
            }
            None => {
                let declared = self.items.values().map(|(_, name)| name.text.as_str());
                let hint =
                    self.report.suggest(&name.text, declared.chain(Scalar::names().map(|name| name as &str)));
                self.report.error(name.span, text!("st-type-unknown", name = &name.text)).hint(hint).fail()
            }
        }
    }

    pub(super) fn resolve_named_type(&mut self, index: usize, used_at: Span) -> Option<Declared> {
        if matches!(self.named_types[index].0, Progress::Busy) {
            return self.report.error(used_at, text!("st-circular", name = self.written(used_at))).fail();
        }
        if let Some((declaration, home)) = self.named_types[index].0.begin() {
            self.within(Scope { home, record: None }, used_at, |this| {
                let (ty, inherited) = this.resolve_type(declaration.ty.as_ref()?)?;
                // A structure may name itself through a reference, so its name must be usable from here on.
                this.named_types[index] = (Progress::Done, (ty.clone(), inherited));
                let initial = this.initial(declaration.initial.as_ref()?, &ty)?;
                this.named_types[index].1.1 = Some(Arc::new(initial));
                Some(())
            });
            self.named_types[index].0 = Progress::Done;
        }
        Some(self.named_types[index].1.clone()).filter(|(ty, _)| !matches!(ty, Type::Error))
    }

    fn whole_type(&mut self, name: &Name) -> Option<Scalar> {
        match self.named_type(name)?.0 {
            Type::Scalar(scalar) if scalar.is_whole() => Some(scalar),
            _ => self.report.error(name.span, text!("st-not-an-integer-type", name = &name.text)).fail(),
        }
    }

    fn bounds(
        &mut self,
        low: &ast::Expr,
        high: &ast::Expr,
        (least, most): (i128, i128),
    ) -> Option<(i128, i128)> {
        let span = low.span.to(high.span);
        let (low, high) =
            self.integer_between(low, least, most).zip(self.integer_between(high, least, most))?;
        if low > high {
            return self.report.error(span, text!("st-bounds-reversed", low = low, high = high)).fail();
        }
        Some((low, high))
    }

    fn array_type(
        &mut self,
        bounds: &[(ast::Expr, ast::Expr)],
        element: &TypeExpr,
        span: Span,
    ) -> Option<Type> {
        let range = Scalar::Dint.num().range();
        let bounds: Vec<_> = bounds.iter().map(|(low, high)| self.bounds(low, high, range)).collect();
        let (ty, initial) = self.resolve_type(element)?;
        let bounds: Vec<(i128, i128)> = bounds.into_iter().collect::<Option<_>>()?;
        if bounds.len() > limits::NESTING {
            return self.report.error(span, text!("st-too-deep", limit = limits::NESTING)).fail();
        }
        let size = self.size_of(&ty, element.span)?;
        let count = bounds.iter().fold(1, |count: i128, (low, high)| count.saturating_mul(high - low + 1));
        if count.saturating_mul(size.into()) > limits::MEMORY.into() {
            return self.report.error(span, text!("st-too-large", limit = limits::MEMORY >> 20)).fail();
        }
        let stride = if self.is_packed_bool(&ty) { 0 } else { size };
        let bounds = bounds.into_iter().map(|(low, high)| (low as i32, high as i32)).collect();
        Some(Type::Array(Arc::new(Array { bounds, element: ty, initial, count: count as u32, stride })))
    }

    pub(super) fn is_packed_bool(&self, ty: &Type) -> bool {
        self.rules.packed && matches!(ty, Type::Scalar(Scalar::Bool))
    }

    pub(super) fn resolve_enumeration(&mut self, index: usize) {
        let Some((ty, home)) = self.enumerations[index].begin() else { return };
        let TypeKind::Enumeration(base, values) = &ty.kind else { return };
        self.within(Scope { home, record: None }, ty.span, |this| {
            let given = base.as_ref().and_then(|base| this.whole_type(base));
            let range = given.unwrap_or(Scalar::Dint).num().range();
            let mut next = 0;
            for (name, value) in values {
                next = value
                    .as_ref()
                    .and_then(|value| this.integer_between(value, range.0, range.1))
                    .unwrap_or(next);
                if next > range.1 {
                    this.report.error(
                        name.span,
                        text!("st-out-of-range", value = next, low = range.0, high = range.1),
                    );
                }
                let enumeration = &mut this.model.enumerations[index];
                let fitting =
                    if enumeration.base.num().holds(next) { enumeration.base } else { Scalar::Dint };
                enumeration.base = given.unwrap_or(fitting);
                enumeration.values.push((name.text.clone(), next));
                this.numbers.insert((index, this.rules.key(&name.text)), next);
                next += 1;
            }
            Some(())
        });
        self.enumerations[index] = Progress::Done;
    }

    pub(super) fn size_of(&mut self, ty: &Type, used_at: Span) -> Option<u32> {
        if let Type::Record(record) = ty {
            self.complete(*record, used_at)?;
        }
        Some(self.model.size(ty))
    }

    pub(super) fn alignment(&self, ty: &Type) -> u32 {
        match ty {
            _ if self.rules.packed => 1,
            Type::String { wide, .. } => 1 + u32::from(*wide),
            Type::Array(array) => self.alignment(&array.element),
            Type::Record(record) => self.model.records[*record].alignment,
            _ => self.model.size(ty),
        }
    }
}

impl Type {
    /// Whether memory of one type can be read as the other. Strings may differ in length only at the top.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Scalar(a) | Self::Subrange(a, ..), Self::Scalar(b) | Self::Subrange(b, ..)) => a == b,
            (Self::Enumeration(a), Self::Enumeration(b)) | (Self::Record(a), Self::Record(b)) => a == b,
            (Self::String { wide: a, .. }, Self::String { wide: b, .. }) => a == b,
            (Self::Array(a), Self::Array(b)) => {
                a.bounds == b.bounds && a.stride == b.stride && a.element.is_same(&b.element)
            }
            (Self::Reference { target: a, .. }, Self::Reference { target: b, .. }) => a.is_same(b),
            _ => false,
        }
    }

    pub(super) fn scalar(&self) -> Option<Scalar> {
        match self {
            Self::Scalar(scalar) | Self::Subrange(scalar, ..) => Some(*scalar),
            _ => None,
        }
    }

    /// Whether an address of this type can hold `other` as well.
    pub(super) fn stands_for(&self, other: Scalar) -> bool {
        let is_plain = |scalar: Scalar| scalar.is_whole() || scalar == Scalar::Time;
        self.scalar().is_some_and(|own| is_plain(own) && is_plain(other) && own.bytes() == other.bytes())
    }

    pub(super) fn is_literal(&self) -> bool {
        matches!(self, Self::AnyInteger | Self::AnyReal)
    }
}
