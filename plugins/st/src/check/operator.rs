//! Operators on numbers, bits, times and strings.

use labtwin_text::text;

use super::conversion::{at_nanoseconds, nanoseconds, real_num};
use super::{Checker, Typed};
use crate::ir::{Binary, Expr, Op, Unary};
use crate::model::{Check, Type};
use crate::report::Span;
use crate::runtime::{Math, Service};
use crate::scalar::{DAY, Family, Num, Number, Scalar};
use crate::syntax::ast::{self, ExprKind, Operator};

impl Operator {
    fn lowered(self) -> Binary {
        match self {
            Self::Or => Binary::Or,
            Self::Xor => Binary::Xor,
            Self::And => Binary::And,
            Self::Equal => Binary::Equal,
            Self::Unequal => Binary::Unequal,
            Self::Less => Binary::Less,
            Self::Greater => Binary::Greater,
            Self::LessOrEqual => Binary::LessOrEqual,
            Self::GreaterOrEqual => Binary::GreaterOrEqual,
            Self::Add => Binary::Add,
            Self::Subtract => Binary::Subtract,
            Self::Multiply | Self::Power => Binary::Multiply,
            Self::Divide => Binary::Divide,
            Self::Modulo => Binary::Remainder,
        }
    }
}

impl Checker<'_> {
    pub(super) fn operation(
        &mut self,
        operator: Operator,
        left: &ast::Expr,
        right: &ast::Expr,
        hint: Option<&Type>,
    ) -> Option<Typed> {
        let span = left.span.to(right.span);
        let hint = hint.filter(|_| !operator.is_comparison());
        let first = self.expression(left, hint);
        let beside = first.as_ref().map(|first| &first.ty).filter(|ty| !ty.is_literal());
        let second = self.expression(right, beside.or(hint).filter(|ty| !matches!(ty, Type::String { .. })));
        let (first, second) = first.zip(second)?;
        let (mut first, mut second) = (first.read_as(left, Some(&second.ty)), second);
        if let Some(bits) = first.ty.scalar().or(second.ty.scalar()).filter(|_| !operator.is_logic()) {
            let integer = bits.as_integer().map(Type::Scalar).filter(|_| !operator.is_comparison());
            (first, second) =
                (first.read_as(left, integer.as_ref()), second.read_as(right, integer.as_ref()));
        }
        match (operator, &left.kind) {
            (Operator::Power, ExprKind::Negate(_)) => {
                self.report.warning(span, text!("st-minus-and-power")).hint(text!("st-brackets-hint"));
            }
            (_, ExprKind::Not(_)) if operator.is_comparison() && first.family() != Some(Family::Bool) => {
                self.report.warning(span, text!("st-not-and-comparison")).hint(text!("st-brackets-hint"));
            }
            (Operator::Divide, _)
                if hint.and_then(Type::scalar).is_some_and(|to| to.family() == Family::Real) =>
            {
                if let (Type::AnyInteger, Type::AnyInteger) = (&first.ty, &second.ty)
                    && let Some((Number::Int(left), Number::Int(right))) =
                        first.expr.constant().zip(second.expr.constant())
                    && left.checked_rem(right).is_some_and(|rest| rest != 0)
                {
                    let hint = text!("st-use-hint", right = format!("{left}.0 / {right}.0"));
                    self.report.warning(span, text!("st-integer-division")).hint(hint);
                }
            }
            _ => {}
        }
        self.binary(operator, first, second, span)
    }

    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left: Typed,
        right: Typed,
        span: Span,
    ) -> Option<Typed> {
        let is_time = |value: &Typed| value.ty.scalar().and_then(Scalar::tick).is_some();
        if operator == Operator::Power {
            return self.power(left, right, span);
        }
        if (is_time(&left) || is_time(&right)) && !operator.is_comparison() {
            return self.time_arithmetic(operator, left, right, span);
        }
        let common = self.common_type(&[&left, &right]);
        let scalar = match common {
            Some(Type::AnyInteger | Type::AnyReal) => return self.on_literals(operator, left, right, span),
            Some(Type::String { wide, .. }) if operator.is_comparison() => {
                let order = self.service(Service::Compare, wide, 0, vec![left.expr, right.expr], span);
                return Some(Typed::scalar(Scalar::Bool, order.with(operator.lowered(), 0), span));
            }
            Some(Type::Enumeration(_)) if operator.is_comparison() => {
                let right = right.expr.convert(left.expr.num);
                return Some(Typed::scalar(Scalar::Bool, left.expr.binary(operator.lowered(), right), span));
            }
            Some(Type::Enumeration(index)) => self.model.enumerations[index].base,
            Some(Type::Reference { .. }) => Scalar::Udint,
            Some(Type::Scalar(scalar)) => scalar,
            _ => return self.refuse_operands(operator, &left, &right, span),
        };
        let is_allowed = match scalar.family() {
            _ if operator.is_comparison() => true,
            Family::Bool | Family::Bits => operator.is_logic(),
            Family::Integer => true,
            Family::Real => !operator.is_logic() && operator != Operator::Modulo,
            _ => false,
        };
        if !is_allowed {
            return self.refuse_operands(operator, &left, &right, span);
        }
        if operator.is_logic() {
            self.mind_logic(scalar, operator.symbol(), span);
        }
        let num = match scalar {
            Scalar::Real if !operator.is_comparison() => real_num([&left, &right]),
            _ if operator.is_logic() => scalar.num(),
            _ => self.working_num(scalar),
        };
        if scalar == Scalar::Lreal && [&left, &right].iter().all(|it| it.ty.scalar() != Some(scalar)) {
            let integer = [&left, &right].into_iter().find(|it| it.family() == Some(Family::Integer));
            self.body.cause_of_lreal = integer.and_then(|it| Some((it.span, it.ty.scalar()?)));
        }
        let (divisor_span, ty) = (right.span, Type::Scalar(scalar));
        let [left, right] = [left, right].map(|value| match value.ty.scalar() {
            Some(from) if from.tick().is_some() => self.coerce(value, &ty),
            _ => self.admit(value, &ty).map(|value| value.expr.convert(num)),
        });
        let (left, mut right) = left.zip(right)?;
        if matches!(operator, Operator::Divide | Operator::Modulo) {
            right = self.divisor(right, divisor_span)?;
        }
        let result = if operator.is_comparison() { Scalar::Bool } else { scalar };
        Some(Typed::scalar(result, left.binary(operator.lowered(), right), span))
    }

    fn working_num(&self, scalar: Scalar) -> Num {
        let is_small = scalar.family() == Family::Integer && scalar.num().bytes() < 4;
        if is_small && self.rules.wide_intermediates { Num::I32 } else { scalar.num() }
    }

    pub(super) fn mind_logic(&mut self, scalar: Scalar, operator: &str, span: Span) {
        if scalar.family() == Family::Integer {
            let message = text!("st-logic-on-integer", operator = operator, kind = scalar.name());
            self.report.object(self.rules.logic_on_integers, span, message, None);
        }
    }

    fn divisor(&mut self, value: Expr, span: Span) -> Option<Expr> {
        match value.constant() {
            Some(Number::Int(0)) => self.report.error(span, text!("st-division-by-zero")).fail(),
            Some(number) if number.real() != 0.0 => Some(value),
            _ => {
                Some(Expr { num: value.num, op: Op::Divisor(value.into(), self.site(span, Check::Division)) })
            }
        }
    }

    fn refuse_operands<T>(
        &mut self,
        operator: Operator,
        left: &Typed,
        right: &Typed,
        span: Span,
    ) -> Option<T> {
        let is_text = |value: &Typed| matches!(value.ty, Type::String { .. });
        let has = |family| left.family() == Some(family) || right.family() == Some(family);
        let hint = match left.ty.scalar().zip(right.ty.scalar()) {
            _ if is_text(left) && is_text(right) && operator == Operator::Add => {
                Some(text!("st-use-hint", right = "CONCAT(a, b)"))
            }
            _ if operator.is_logic() && [left, right].iter().any(|it| matches!(it.ty, Type::Record(_))) => {
                [left, right].into_iter().find_map(|it| self.output_hint(it))
            }
            _ if has(Family::Bits) && !operator.is_logic() && !operator.is_comparison() => {
                let bits =
                    [left, right].into_iter().find(|it| it.family() == Some(Family::Bits))?.ty.scalar()?;
                let integer = bits.as_integer()?;
                Some(text!("st-convert-hint", function = format!("{}_TO_{}", bits.name(), integer.name())))
            }
            _ if has(Family::Bool)
                && operator.is_comparison()
                && self.written(left.span).contains(['<', '>']) =>
            {
                Some(text!("st-use-hint", right = "(a < b) AND (b < c)"))
            }
            Some((to, from)) if to != from => {
                Some(text!("st-convert-hint", function = format!("{}_TO_{}", from.name(), to.name())))
            }
            _ => None,
        };
        let (left, right) = (self.name_of(&left.ty), self.name_of(&right.ty));
        self.report
            .error(span, text!("st-operands", operator = operator.symbol(), left = left, right = right))
            .hint(hint)
            .fail()
    }

    /// Literals are computed exactly, so that `256 * 256 * 256` is right whatever it meets.
    fn on_literals(&mut self, operator: Operator, left: Typed, right: Typed, span: Span) -> Option<Typed> {
        let (first, second) = left.expr.constant().zip(right.expr.constant())?;
        let is_real = left.expr.num.is_real() || right.expr.num.is_real();
        if is_real && (operator.is_logic() || operator == Operator::Modulo) {
            return self.refuse_operands(operator, &left, &right, span);
        }
        if !is_real && operator == Operator::Multiply && first.int().checked_mul(second.int()).is_none() {
            return self.report.error(span, text!("st-number-wrong")).fail();
        }
        if is_real && operator == Operator::Divide && second.real() == 0.0 {
            self.report.warning(span, text!("st-real-division-by-zero"));
        }
        match operator.lowered().apply(first, second) {
            None => self.report.error(right.span, text!("st-division-by-zero")).fail(),
            Some(truth) if operator.is_comparison() => {
                Some(Typed::scalar(Scalar::Bool, Expr::number(Num::Bool, truth), span))
            }
            Some(Number::Int(number)) if number.unsigned_abs() > 1 << 64 => {
                self.report.error(span, text!("st-number-wrong")).fail()
            }
            Some(number) => Some(Typed::literal(number, span)),
        }
    }

    /// A value as the real that a function such as SIN works on. A literal stays one.
    pub(super) fn as_real(&mut self, value: Typed) -> Option<Typed> {
        if let Some(number) = value.expr.constant().filter(|_| value.ty.is_literal()) {
            return Some(Typed::literal(Number::Real(number.real()), value.span));
        }
        let real = value
            .ty
            .scalar()
            .and_then(|from| [Scalar::Real, Scalar::Lreal].into_iter().find(|to| self.widens(from, *to)));
        let (ty, span) = (Type::Scalar(real.unwrap_or(Scalar::Lreal)), value.span);
        let num = real_num([&value]);
        Some(Typed { expr: self.admit(value, &ty)?.expr.convert(num), ty, span })
    }

    pub(super) fn power(&mut self, base: Typed, exponent: Typed, span: Span) -> Option<Typed> {
        if let (Type::AnyInteger, Type::AnyInteger) = (&base.ty, &exponent.ty)
            && let Ok(exponent) = u32::try_from(exponent.expr.constant()?.int())
            && let Some(power) =
                base.expr.constant()?.int().checked_pow(exponent).filter(|it| it.unsigned_abs() <= 1 << 64)
        {
            return Some(Typed::literal(Number::Int(power), span));
        }
        if !exponent.ty.is_literal() && !exponent.ty.scalar().is_some_and(Scalar::is_number) {
            return self.wrong_kind(&exponent.ty, exponent.span, text!("st-a-number"));
        }
        let mut base = self.as_real(base)?;
        if base.ty.is_literal() && !exponent.ty.is_literal() {
            let scalar = exponent.ty.scalar().filter(|it| *it == Scalar::Lreal).unwrap_or(Scalar::Real);
            base = Typed::scalar(scalar, base.expr.convert(real_num([&exponent])), span);
        }
        Some(Typed { expr: base.expr.math(Math::Power, Some(exponent.expr)), span, ..base })
    }

    fn time_arithmetic(
        &mut self,
        operator: Operator,
        left: Typed,
        right: Typed,
        span: Span,
    ) -> Option<Typed> {
        let is_number =
            |value: &Typed| value.ty.is_literal() || value.ty.scalar().is_some_and(Scalar::is_number);
        let (first, second) = (left.ty.scalar(), right.ty.scalar());
        let duration = if [first, second].into_iter().flatten().any(|it| it.tick() == Some(1)) {
            Scalar::Ltime
        } else {
            Scalar::Time
        };
        let result = match (operator, left.family(), right.family()) {
            (Operator::Multiply, _, Some(Family::Duration)) if is_number(&left) => {
                return self.time_arithmetic(operator, right, left, span);
            }
            (Operator::Multiply | Operator::Divide, Some(Family::Duration), _) if is_number(&right) => {
                let num = if right.expr.num.is_real() { Num::F64 } else { Num::I64 };
                let mut factor = right.expr.convert(num);
                if operator == Operator::Divide {
                    factor = self.divisor(factor, right.span)?;
                }
                let time = left.expr.convert(num).binary(operator.lowered(), factor);
                let time = if num.is_real() { self.round(time) } else { time };
                return Some(Typed::scalar(duration, time.convert(duration.num()), span));
            }
            (Operator::Add | Operator::Subtract, Some(Family::Duration), Some(Family::Duration)) => duration,
            (Operator::Add | Operator::Subtract, _, Some(Family::Duration))
                if first.and_then(Scalar::tick).is_some() =>
            {
                first?
            }
            (Operator::Add, Some(Family::Duration), _) if second.and_then(Scalar::tick).is_some() => second?,
            (Operator::Subtract, of_left, of_right) if of_left == of_right => duration,
            _ => return self.refuse_operands(operator, &left, &right, span),
        };
        let (first, second) = first.zip(second)?;
        let expr = match first == result && second == result {
            true => left.expr.binary(operator.lowered(), right.expr),
            false => {
                let [left, right] = [(left, first), (right, second)].map(|(value, scalar)| {
                    let time = nanoseconds(value.expr, scalar);
                    // Whole days change no time of day, and might overflow the sum.
                    if result.family() == Family::TimeOfDay {
                        time.with(Binary::Remainder, DAY)
                    } else {
                        time
                    }
                });
                at_nanoseconds(left.binary(operator.lowered(), right), result)
            }
        };
        Some(Typed::scalar(result, expr, span))
    }

    pub(super) fn negate(&mut self, value: Typed) -> Option<Typed> {
        match (value.ty.scalar(), value.expr.constant()) {
            (None, Some(Number::Int(number))) if value.ty.is_literal() => {
                Some(Typed::literal(Number::Int(-number), value.span))
            }
            (None, Some(Number::Real(number))) => Some(Typed::literal(Number::Real(-number), value.span)),
            (Some(Scalar::Real), _) => Some(Typed { expr: value.expr.unary(Unary::Negate), ..value }),
            (Some(scalar), _) if scalar.is_number() || scalar.family() == Family::Duration => Some(Typed {
                expr: value.expr.convert(self.working_num(scalar)).unary(Unary::Negate),
                ..value
            }),
            _ => self.wrong_kind(&value.ty, value.span, text!("st-a-number")),
        }
    }

    pub(super) fn not(&mut self, operand: &ast::Expr, hint: Option<&Type>, span: Span) -> Option<Typed> {
        let value = self.expression(operand, hint)?;
        if let ExprKind::Binary(operator, ..) = operand.kind
            && operator.is_comparison()
        {
            self.report.warning(span, text!("st-not-and-comparison")).hint(text!("st-brackets-hint"));
        }
        let scalar = match value.ty {
            Type::AnyInteger => {
                self.settle(&[&value], hint.filter(|hint| !self.model.num(hint).is_some_and(Num::is_real)))
            }
            Type::Scalar(scalar) if scalar == Scalar::Bool || scalar.is_whole() => scalar,
            _ => {
                let hint = self.output_hint(&value);
                return self.kind_problem(&value.ty, value.span, text!("st-a-bit-string")).hint(hint).fail();
            }
        };
        if !value.ty.is_literal() {
            self.mind_logic(scalar, "NOT", span);
        }
        Some(Typed::scalar(scalar, value.expr.convert(scalar.num()).unary(Unary::Not), span))
    }
}
