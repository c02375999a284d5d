//! Literals, names and the other leaves of an expression.

use labtwin_text::text;

use super::{Checker, Typed};
use crate::ir::{Expr, Op};
use crate::model::Type;
use crate::report::Span;
use crate::scalar::{Family, Num, Number, Scalar};
use crate::syntax::ast::{self, ExprKind, Name};
use crate::{limits, memory};

impl Typed {
    pub fn scalar(scalar: Scalar, expr: Expr, span: Span) -> Self {
        Self { ty: Type::Scalar(scalar), expr, span }
    }

    /// A number that has no type yet. It keeps all its bits, whatever its `num` says.
    pub fn literal(number: Number, span: Span) -> Self {
        let (ty, num) = match number {
            Number::Int(_) => (Type::AnyInteger, Num::I64),
            Number::Real(_) => (Type::AnyReal, Num::F64),
        };
        Self { ty, expr: Expr { num, op: Op::Constant(number) }, span }
    }

    /// A bare address such as `%RW2` has only a size, so it is read as any whole type or time of that size.
    pub fn read_as(self, written: &ast::Expr, wanted: Option<&Type>) -> Self {
        match (&written.kind, wanted.and_then(Type::scalar)) {
            (ExprKind::Address(_), Some(scalar)) if self.ty.stands_for(scalar) => {
                Self::scalar(scalar, Expr { num: scalar.num(), ..self.expr }, self.span)
            }
            _ => self,
        }
    }

    pub fn family(&self) -> Option<Family> {
        self.ty.scalar().map(Scalar::family)
    }
}

impl Checker<'_> {
    /// Counts the levels of all expressions in hand, those of waiting declarations included.
    pub(super) fn deeper<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.depth > 2 * limits::CHAIN {
            return self.report.error(span, text!("st-chain-too-long", limit = limits::CHAIN)).fail();
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// `hint` settles the type of what has none of its own, such as `SEL(b, 1, 2)`. It converts nothing.
    pub(super) fn expression(&mut self, expr: &ast::Expr, hint: Option<&Type>) -> Option<Typed> {
        let span = expr.span;
        let value = self.deeper(span, |this| match &expr.kind {
            ExprKind::Bool(bit) => Some(Typed::scalar(Scalar::Bool, Expr::int(Num::Bool, *bit), span)),
            ExprKind::Integer(number) => Some(Typed::literal(Number::Int(*number), span)),
            ExprKind::Real(number) => Some(Typed::literal(Number::Real(*number), span)),
            ExprKind::Moment(scalar, nanoseconds) => this.moment(*scalar, *nanoseconds, span),
            ExprKind::String(units, wide) => this.string_literal(units, *wide, hint, span),
            ExprKind::Typed(name, value) => this.typed_literal(name, value),
            ExprKind::Brackets(inner) => this.expression(inner, hint),
            ExprKind::Negate(inner) => this.expression(inner, hint).and_then(|value| this.negate(value)),
            ExprKind::Not(inner) => this.not(inner, hint, span),
            ExprKind::Binary(operator, left, right) => this.operation(*operator, left, right, hint),
            ExprKind::Call(callee, arguments) => this.call_for_value(callee, arguments, hint, span),
            ExprKind::Name(name) if this.find_variable(&name.text).is_none() => this.enumerator(name, hint),
            ExprKind::Member(owner, name) => match &owner.kind {
                ExprKind::Name(ty) if this.find_variable(&ty.text).is_none() && this.is_type(&ty.text) => {
                    this.typed_literal(ty, &ast::Expr { kind: ExprKind::Name(name.clone()), span: name.span })
                }
                _ => this.place(expr).map(|target| this.read(target)),
            },
            _ => this.place(expr).map(|target| this.read(target)),
        })?;
        Some(Typed { span, ..value }.read_as(expr, hint))
    }

    pub(super) fn is_type(&self, name: &str) -> bool {
        matches!(self.item(name), Some(super::Item::Type(_))) || Scalar::named(name).is_some()
    }

    /// An expression, converted to a type as an assignment would.
    pub(super) fn value_of(&mut self, expr: &ast::Expr, ty: &Type) -> Option<Expr> {
        self.expression(expr, Some(ty)).and_then(|value| self.coerce(value, ty))
    }

    /// An index, a count or a bound: any integer, string of bits or enumeration.
    pub(super) fn whole_number(&mut self, expr: &ast::Expr) -> Option<Typed> {
        let value = self.expression(expr, None)?;
        match value.ty {
            Type::AnyInteger | Type::Enumeration(_) => Some(value),
            Type::Scalar(scalar) if scalar.is_whole() => Some(value),
            _ => self.wrong_kind(&value.ty, value.span, text!("st-a-whole-number")),
        }
    }

    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Option<Expr> {
        let bool = Type::Scalar(Scalar::Bool);
        let value = self.expression(expr, Some(&bool))?;
        if value.ty.scalar().is_some_and(|scalar| scalar.is_number() || scalar.is_whole()) {
            let written = self.written(expr.span);
            let message = text!("st-mismatch", found = self.name_of(&value.ty), wanted = "BOOL");
            return self
                .report
                .error(expr.span, message)
                .hint(text!("st-use-hint", right = written + " <> 0"))
                .fail();
        }
        self.coerce(value, &bool)
    }

    fn moment(&mut self, scalar: Scalar, nanoseconds: i128, span: Span) -> Option<Typed> {
        let scalar = if scalar == Scalar::Dt { self.rules.date_and_time } else { scalar };
        let Some(number) = scalar.at_nanoseconds(nanoseconds) else {
            let (low, high) = scalar.num().range();
            let write = |ticks: i128| {
                crate::syntax::literal::write_moment(scalar, ticks * scalar.tick().unwrap_or(1), false)
            };
            let message =
                text!("st-out-of-range", value = self.written(span), low = write(low), high = write(high));
            return self.report.error(span, message).fail();
        };
        Some(Typed::scalar(scalar, Expr::number(scalar.num(), number), span))
    }

    fn string_literal(
        &mut self,
        units: &[u16],
        wide: bool,
        hint: Option<&Type>,
        span: Span,
    ) -> Option<Typed> {
        let character = hint.and_then(Type::scalar).filter(|scalar| scalar.family() == Family::Character);
        if let (Some(scalar), [unit]) = (character, units) {
            return Some(Typed::scalar(scalar, Expr::int(scalar.num(), *unit), span));
        }
        let Ok(length) = u16::try_from(units.len()) else {
            return self.report.error(span, text!("st-string-too-long", limit = u16::MAX)).fail();
        };
        if let Some(Type::String { length: room, .. }) = hint
            && length > *room
        {
            self.report.warning(span, text!("st-string-cut", length = length, room = *room));
        }
        let ty = Type::String { wide, length };
        let address = self.allocate(self.model.size(&ty), 2, span)?;
        memory::write_string(&mut self.model.memory, address, wide, length, units);
        Some(Typed { ty, expr: Expr::int(Num::U32, address), span })
    }

    fn typed_literal(&mut self, name: &Name, value: &ast::Expr) -> Option<Typed> {
        if ["STRING", "WSTRING"].iter().any(|string| string.eq_ignore_ascii_case(&name.text)) {
            return self.expression(value, None);
        }
        let (ty, _) = self.named_type(name)?;
        if let (Type::Enumeration(index), ExprKind::Name(name)) = (&ty, &value.kind) {
            return self.value_in(*index, name);
        }
        let ty = ty.scalar().map_or(ty, Type::Scalar);
        let expr = match (ty.scalar(), &value.kind) {
            // `INT#16#FFFF` names bits, and `CHAR#65` a code.
            (Some(scalar), ExprKind::Integer(bits))
                if (scalar.family() == Family::Character || self.written(value.span).contains('#'))
                    && !scalar.num().is_real()
                    && scalar.num().unsigned().holds(*bits) =>
            {
                Expr::int(scalar.num(), *bits)
            }
            _ => self.value_of(value, &ty)?,
        };
        Some(Typed { ty, expr, span: value.span })
    }

    fn enumerator(&mut self, name: &Name, hint: Option<&Type>) -> Option<Typed> {
        let Some(owners) = self.find(&self.enumerators, &name.text) else {
            return match name.text.eq_ignore_ascii_case("NULL") {
                true => Some(Typed::literal(Number::Int(0), name.span)),
                false => self.unknown_name(name),
            };
        };
        match (hint, &owners[..]) {
            (Some(Type::Enumeration(index)), _) if owners.contains(index) => self.value_in(*index, name),
            (_, &[index]) => self.value_in(index, name),
            _ => {
                let right = format!("{}#{}", self.model.enumerations[owners[0]].name, name.text);
                let problem = self.report.error(name.span, text!("st-value-ambiguous", name = &name.text));
                problem.hint(text!("st-use-hint", right = right)).fail()
            }
        }
    }

    fn value_in(&mut self, index: usize, name: &Name) -> Option<Typed> {
        self.resolve_enumeration(index);
        let enumeration = &self.model.enumerations[index];
        let Some(value) = self.numbers.get(&(index, self.rules.key(&name.text))) else {
            let hint =
                self.report.suggest(&name.text, enumeration.values.iter().map(|(name, _)| name.as_str()));
            let message = text!("st-member-unknown", owner = &enumeration.name, name = &name.text);
            return self.report.error(name.span, message).hint(hint).fail();
        };
        Some(Typed {
            ty: Type::Enumeration(index),
            expr: Expr::int(enumeration.base.num(), *value),
            span: name.span,
        })
    }
}
