//! Variables, members, elements, bits and what references point at.

use labtwin_text::{Text, text};

use super::{Checker, Item, Typed, VariableId};
use crate::dialect::Tolerance;
use crate::image;
use crate::ir::{Base, Binary, Bit, Expr, Op, Place};
use crate::memory::Spot;
use crate::model::{Array, Check, GLOBALS, RecordKind, Storage, Type};
use crate::report::{Problem, Span};
use crate::scalar::{Num, Number, Scalar};
use crate::syntax::ast::{self, ExprKind, Name, Section};

/// Something that lies in memory.
#[derive(Clone)]
pub struct Target {
    pub place: Place,
    pub ty: Type,
    pub span: Span,
    /// The variables on the way to it, outermost first.
    pub path: Vec<VariableId>,
    /// Why it should not be written.
    pub lock: Option<(Tolerance, Text)>,
    pub constant: Option<Number>,
}

impl Target {
    pub fn new(place: Place, ty: Type, span: Span) -> Self {
        Self { place, ty, span, path: Vec::new(), lock: None, constant: None }
    }
}

impl Checker<'_> {
    /// What a path means. B&R's references stand for what they point at.
    pub(super) fn place(&mut self, expr: &ast::Expr) -> Option<Target> {
        let target = self.place_itself(expr)?;
        match target.ty {
            Type::Reference { automatic: true, .. } => self.dereference(target),
            _ => Some(target),
        }
    }

    pub(super) fn writable(&mut self, expr: &ast::Expr) -> Option<Target> {
        let target = self.place(expr)?;
        if let Some((tolerance, why)) = target.lock.clone() {
            self.report.object(tolerance, expr.span, why, None);
        }
        self.usage.set(&target);
        Some(target)
    }

    /// Like [`Checker::place`], but a reference is the reference.
    pub(super) fn place_itself(&mut self, expr: &ast::Expr) -> Option<Target> {
        let target = self.deeper(expr.span, |this| match &expr.kind {
            ExprKind::Name(name) => this.variable(name),
            ExprKind::Brackets(inner) => this.place_itself(inner),
            ExprKind::Address(written) => match image::parse(written, this.rules) {
                Ok((spot, scalar)) => {
                    Some(Target::new(Place::at(Base::Fixed, spot), Type::Scalar(scalar), expr.span))
                }
                Err(why) => this.report.error(expr.span, why).fail(),
            },
            ExprKind::Member(owner, name) => this.place(owner).and_then(|owner| this.part(owner, name)),
            ExprKind::Index(array, indexes) => {
                this.place(array).and_then(|array| this.element(array, indexes))
            }
            ExprKind::Dereference(reference) => {
                let reference = this.place_itself(reference)?;
                if matches!(reference.ty, Type::Reference { automatic: true, .. }) {
                    return this.report.error(expr.span, text!("st-caret-not-needed")).fail();
                }
                this.dereference(reference)
            }
            ExprKind::Error => None,
            other => {
                if let ExprKind::Call(callee, arguments) = other
                    && !matches!(&callee.kind, ExprKind::Name(name) if this.find_variable(&name.text).is_none())
                {
                    let callee = this.place(callee)?;
                    this.refuse_round_index(&callee, arguments.iter(), expr.span)?;
                }
                this.report.error(expr.span, text!("st-not-a-variable", value = this.written(expr.span))).fail()
            }
        })?;
        Some(Target { span: expr.span, ..target })
    }

    fn variable(&mut self, name: &Name) -> Option<Target> {
        let Some(id) = self.find_variable(&name.text) else { return self.unknown_name(name) };
        let variable = self.resolve_variable(id, name.span)?.clone();
        let mut place = variable.place();
        if variable.is_in_out() {
            place = self.pointed_at(place.load(Num::U32), name.span);
        } else if let Some(edge) = self.body.edges.get(&id.1).filter(|_| self.scope.record == Some(id.0)) {
            place = edge.clone();
        } else if variable.storage == Storage::Fixed
            && let Some(own) = self.scope.record.map(|record| self.model.records[record].kind)
            && let Some(held) = self.model.record_of(&variable.ty)
            && held.has_blocks
            && (own, held.kind == RecordKind::Program) != (RecordKind::Program, false)
        {
            // It may be the very instance that is running, so its members must not be held in registers.
            place = self.pointed_at(place.address(0), name.span);
        }
        let is_constant = variable.qualifiers.is_constant;
        let lock = is_constant.then(|| (Tolerance::Refuse, text!("st-constant-written", name = &name.text)));
        Some(Target {
            path: vec![id],
            lock,
            constant: variable.constant,
            ..Target::new(place, variable.ty, name.span)
        })
    }

    pub(super) fn unknown_name<T>(&mut self, name: &Name) -> Option<T> {
        if let Some(Item::Unit(record)) = self.item(&name.text) {
            let (known, span) = (&self.model.records[record], name.span);
            let problem = self.report.error(span, text!("st-not-a-variable", value = &name.text));
            return match known.kind {
                RecordKind::Block => problem.hint(text!("st-instance-hint", block = &known.name)).fail(),
                _ => problem.hint(text!("st-use-hint", right = format!("{}(…)", known.name))).fail(),
            };
        }
        if self.find(&self.enumerators, &name.text).is_some() {
            return self.report.error(name.span, text!("st-not-a-variable", value = &name.text)).fail();
        }
        let records = self.scope.record.into_iter().chain([GLOBALS]);
        let variables =
            records.flat_map(|record| &self.model.records[record].variables).map(|it| it.name.as_str());
        let values = self.model.enumerations.iter().flat_map(|it| &it.values).map(|(name, _)| name.as_str());
        let hint = self.report.suggest(&name.text, variables.chain(values).chain(["TRUE", "FALSE"]));
        let problem = self.report.error(name.span, text!("st-name-unknown", name = &name.text));
        problem.hint(text!("st-declare-hint", name = &name.text)).hint(hint).fail()
    }

    pub(super) fn pointed_at(&mut self, address: Expr, span: Span) -> Place {
        Place::at(Base::Pointer(address.into(), self.site(span, Check::Address)), Spot::byte(0))
    }

    fn dereference(&mut self, reference: Target) -> Option<Target> {
        let (Type::Reference { target, .. }, span) = (&reference.ty, reference.span) else {
            let is_number = reference.ty.scalar().is_some_and(Scalar::is_number);
            let problem = self.kind_problem(&reference.ty, reference.span, text!("st-a-reference"));
            return problem.hint(is_number.then(|| text!("st-power-hint"))).fail();
        };
        self.size_of(target, span)?;
        self.usage.read(&reference);
        let place = self.pointed_at(reference.place.load(Num::U32), span);
        Some(Target::new(place, (**target).clone(), span))
    }

    pub(super) fn wrong_kind<T>(&mut self, found: &Type, span: Span, wanted: Text) -> Option<T> {
        self.kind_problem(found, span, wanted).fail()
    }

    pub(super) fn kind_problem(&mut self, found: &Type, span: Span, wanted: Text) -> &mut Problem {
        let message =
            text!("st-wrong-kind", value = self.written(span), found = self.name_of(found), wanted = wanted);
        self.report.error(span, message)
    }

    pub(super) fn known_member(&mut self, record: usize, name: &Name) -> Option<usize> {
        self.member(record, &name.text).or_else(|| {
            let known = &self.model.records[record];
            let is_shown = |section| {
                known.kind == RecordKind::Struct || !matches!(section, Section::Local | Section::Result)
            };
            let members = known.variables.iter().filter(|member| is_shown(member.qualifiers.section));
            let names: Vec<&str> = members.map(|member| member.name.as_str()).take(200).collect();
            let pin = self.pin_hint(record, &name.text);
            let hint = pin.or_else(|| self.report.suggest(&name.text, names.iter().copied()));
            let list =
                (1..=12).contains(&names.len()).then(|| text!("st-members-hint", names = names.join(", ")));
            let message = text!("st-member-unknown", owner = &known.name, name = &name.text);
            self.report.error(name.span, message).hint(list).hint(hint).fail()
        })
    }

    fn part(&mut self, owner: Target, name: &Name) -> Option<Target> {
        let record = match owner.ty {
            Type::Record(record) => record,
            Type::Enumeration(index) => {
                let right = format!("{}#{}", self.model.enumerations[index].name, name.text);
                let problem = self.kind_problem(&owner.ty, owner.span, text!("st-a-structure"));
                return problem.hint(text!("st-use-hint", right = right)).fail();
            }
            _ if owner.ty.scalar().is_some_and(Scalar::is_whole) => return self.bits(owner, name),
            _ => return self.wrong_kind(&owner.ty, owner.span, text!("st-a-structure")),
        };
        self.complete(record, owner.span)?;
        let index = self.known_member(record, name)?;
        let mut target = self.member_of(owner, (record, index), name.span)?;
        let (kind, member) = (self.model.records[record].kind, &self.model.records[record].variables[index]);
        if member.qualifiers.is_constant && !member.is_parameter() {
            target.lock = Some((Tolerance::Refuse, text!("st-constant-written", name = &name.text)));
        } else if kind != RecordKind::Struct && !member.is_parameter() {
            target
                .lock
                .get_or_insert((self.rules.foreign_write, text!("st-foreign-write", name = &name.text)));
        }
        Some(target)
    }

    /// From outside a block, its VAR_IN_OUT and reference inputs are addresses.
    pub(super) fn member_of(&mut self, mut owner: Target, id: VariableId, span: Span) -> Option<Target> {
        let member = self.resolve_variable(id, span)?.clone();
        match member.storage {
            Storage::Member => {
                owner.place.offset += member.spot.address;
                owner.place.bit = member.spot.bit.map_or(Bit::Whole, Bit::Fixed);
            }
            Storage::Fixed => owner.place = member.place(),
            Storage::Frame => {
                return self.report.error(span, text!("st-temporary-outside", name = &member.name)).fail();
            }
        }
        owner.path.push(id);
        let is_address = member.is_in_out()
            || (member.is_parameter() && matches!(member.ty, Type::Reference { automatic: true, .. }));
        let ty = if is_address { Type::Scalar(Scalar::Udint) } else { member.ty };
        Some(Target { ty, constant: member.constant, ..owner })
    }

    /// `x.3`, `x.%X3` or `x.%B1`.
    fn bits(&mut self, mut owner: Target, name: &Name) -> Option<Target> {
        let upper = name.text.to_ascii_uppercase();
        let parts = [
            ("%X", Scalar::Bool),
            ("%B", Scalar::Byte),
            ("%W", Scalar::Word),
            ("%D", Scalar::Dword),
            ("", Scalar::Bool),
        ];
        let part = |(prefix, scalar): (&str, Scalar)| {
            Some((upper.strip_prefix(prefix)?.parse::<u16>().ok()?.into(), scalar))
        };
        let (number, scalar) = match parts.into_iter().find_map(part) {
            Some(part) => part,
            None if self.find_variable(&name.text).is_some() => {
                let constant = ast::Expr { kind: ExprKind::Name(name.clone()), span: name.span };
                (self.integer_between(&constant, 0, 63)? as u32, Scalar::Bool)
            }
            None => return self.wrong_kind(&owner.ty, owner.span, text!("st-a-structure")),
        };
        let width = if scalar == Scalar::Bool { 1 } else { 8 * scalar.num().bytes() };
        let bits = 8 * self.model.size(&owner.ty);
        if (number + 1) * width > bits {
            let message = text!("st-bit-outside", kind = self.model.describe(&owner.ty), last = bits - 1);
            return self.report.error(name.span, message).fail();
        }
        owner.place.offset += number * width / 8;
        owner.place.bit = if width == 1 { Bit::Fixed(number as u8 % 8) } else { Bit::Whole };
        let constant =
            owner.constant.map(|whole| Number::Int(scalar.num().wrap(whole.int() >> (number * width))));
        Some(Target { ty: Type::Scalar(scalar), constant, ..owner })
    }

    fn element(&mut self, mut owner: Target, indexes: &[ast::Expr]) -> Option<Target> {
        let array = match &owner.ty {
            Type::Array(array) => array.clone(),
            Type::String { wide, length } => {
                let element = Type::Scalar(if *wide { Scalar::Wchar } else { Scalar::Char });
                let (count, stride) = (u32::from(*length), self.model.size(&element));
                Array { bounds: vec![(1, count as i32)], element, initial: None, count, stride }.into()
            }
            other => return self.wrong_kind(other, owner.span, text!("st-an-array")),
        };
        if indexes.len() != array.bounds.len() {
            let message =
                text!("st-index-count", name = self.written(owner.span), count = array.bounds.len());
            return self.report.error(indexes[0].span.to(indexes[indexes.len() - 1].span), message).fail();
        }
        let from_zero = |(index, (low, high)): (&ast::Expr, &(i32, i32))| {
            let (low, high) = (i128::from(*low), i128::from(*high));
            let value = self.whole_number(index)?;
            let value = self.within_bounds(value, low, high, Check::Index(low, high))?;
            Some(value.convert(Num::U32).with(Binary::Subtract, low))
        };
        let numbers: Vec<_> = indexes.iter().zip(&array.bounds).map(from_zero).collect();
        let (mut step, mut fixed, mut computed) = (array.count * array.stride.max(1), 0, None);
        for (number, (low, high)) in numbers.into_iter().zip(&array.bounds) {
            step /= high.abs_diff(*low) + 1;
            let offset = number?.with(Binary::Multiply, step);
            match offset.constant() {
                Some(offset) => fixed += offset.int() as u32,
                None => computed = Some(sum(computed, offset)),
            }
        }
        let place = &mut owner.place;
        if computed.is_some() {
            place.array.get_or_insert(place.offset..place.offset + array.bytes());
        }
        match (array.stride, computed) {
            (0, None) => (place.offset, place.bit) = (place.offset + fixed / 8, Bit::Fixed(fixed as u8 % 8)),
            (0, Some(bit)) => place.bit = Bit::Computed(bit.with(Binary::Add, fixed).into()),
            (_, None) => place.offset += fixed,
            (_, Some(offset)) => {
                place.offset += fixed;
                place.computed = Some(sum(place.computed.take().map(|earlier| *earlier), offset).into());
            }
        }
        Some(Target { ty: array.element.clone(), ..owner })
    }

    /// Checks a whole number against bounds: now if it is known, or else when the program runs.
    pub(super) fn within_bounds(
        &mut self,
        value: Typed,
        low: i128,
        high: i128,
        check: Check,
    ) -> Option<Expr> {
        let Some(number) = value.expr.constant().map(Number::int) else {
            let site = self.site(value.span, check);
            return Some(Expr { num: value.expr.num, op: Op::Within(value.expr.into(), low, high, site) });
        };
        if !(low..=high).contains(&number) {
            let message = match check {
                Check::Index(..) => text!("st-index-outside", value = number, low = low, high = high),
                _ => text!("st-out-of-range", value = number, low = low, high = high),
            };
            return self.report.error(value.span, message).fail();
        }
        Some(value.expr)
    }

    /// The value of a target. That of a string, an array or a record is its address.
    pub(super) fn read(&mut self, target: Target) -> Typed {
        self.usage.read(&target);
        let Target { place, ty, span, constant, lock, .. } = target;
        let is_fixed = matches!(place.base, Base::Fixed) && place.is_constant();
        let expr = match (self.model.num(&ty), constant, &ty) {
            (Some(num), Some(number), _) => Expr::number(num, number),
            (Some(num), None, _) => place.load(num),
            (None, ..) if is_fixed && matches!(lock, Some((Tolerance::Refuse, _))) => {
                Expr::int(Num::U32, place.offset)
            }
            // A string ends at its end mark, and may be shorter than it was declared through a reference.
            (None, _, Type::String { .. }) => place.address(1),
            (None, ..) => place.address(self.model.size(&ty)),
        };
        Typed { ty: ty.scalar().map_or(ty, Type::Scalar), expr, span }
    }
}

fn sum(first: Option<Expr>, second: Expr) -> Expr {
    match first {
        Some(first) => first.binary(Binary::Add, second),
        None => second,
    }
}
