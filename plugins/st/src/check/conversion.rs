//! Which type may stand for which, and the code that converts.

use labtwin_text::{Text, text};

use super::{Checker, Typed};
use crate::dialect::Tolerance;
use crate::ir::{Binary, Expr, Op, Unary};
use crate::model::{Check, Type};
use crate::scalar::{DAY, Family, MILLISECOND, Num, Number, Scalar};

/// Whether every value of one type is a value of the other.
fn is_lossless(from: Scalar, to: Scalar) -> bool {
    let (small, large) = (from.num(), to.num());
    match (from.family(), to.family()) {
        (Family::Integer, Family::Integer) => large.holds(small.range().0) && large.holds(small.range().1),
        (Family::Integer, Family::Real) | (Family::Bool, Family::Bits) => {
            small.bytes() < large.bytes() || from == Scalar::Bool
        }
        (from, to) => from == to && from != Family::Character && small.bytes() < large.bytes(),
    }
}

/// How a real result of these values is computed. A REAL that comes of integers and literals alone
/// keeps 64 bits until it is stored or meets another, so that an LREAL gets all its digits.
pub fn real_num<'a>(values: impl IntoIterator<Item = &'a Typed>) -> Num {
    if values.into_iter().any(|value| value.expr.num == Num::F32) { Num::F32 } else { Num::F64 }
}

impl Checker<'_> {
    pub(super) fn name_of(&self, ty: &Type) -> Text {
        match ty {
            Type::AnyInteger => text!("st-a-whole-number"),
            Type::AnyReal => text!("st-a-real-number"),
            _ => Text::verbatim(self.model.describe(ty)),
        }
    }

    /// Whether the dialect converts without being asked.
    pub(super) fn widens(&self, from: Scalar, to: Scalar) -> bool {
        let is_higher = from.is_number() && to.is_number() && (from as u8) < (to as u8);
        from == to || is_lossless(from, to) || (self.rules.converts_by_rank && is_higher)
    }

    fn takes_literal(scalar: Scalar, number: Number) -> bool {
        match (scalar.family(), number) {
            (Family::Real, _) => number.to(scalar.num()).real().is_finite() || !number.real().is_finite(),
            (Family::Bool | Family::Integer | Family::Bits, Number::Int(number)) => {
                scalar.num().holds(number)
            }
            _ => false,
        }
    }

    /// Refuses a value that cannot go where `to` is wanted.
    pub(super) fn admit(&mut self, value: Typed, to: &Type) -> Option<Typed> {
        let (span, number) = (value.span, value.expr.constant().filter(|_| value.ty.is_literal()));
        let is_integer =
            |ty: &Type| matches!(ty, Type::AnyInteger) || ty.scalar().is_some_and(Scalar::is_whole);
        let (tolerance, hint) = match (&value.ty, to, to.scalar(), number) {
            (from, ..) if from.is_same(to) => return Some(value),
            (.., Some(scalar), Some(number)) if Self::takes_literal(scalar, number) => return Some(value),
            (Type::AnyInteger, _, Some(scalar), Some(number)) if scalar.is_whole() => {
                let (low, high) = scalar.num().range();
                let message = text!(
                    "st-does-not-fit",
                    value = number.int(),
                    kind = scalar.name(),
                    low = low,
                    high = high
                );
                return self.report.error(span, message).fail();
            }
            (Type::AnyInteger, _, Some(Scalar::Time), Some(number)) => {
                (Tolerance::Refuse, Some(text!("st-use-hint", right = format!("T#{}ms", number.int()))))
            }
            (Type::AnyInteger | Type::Scalar(Scalar::Udint | Scalar::Dword), Type::Reference { .. }, ..)
            | (Type::Reference { .. }, _, Some(Scalar::Udint | Scalar::Dword), _) => return Some(value),
            (Type::Enumeration(_), other, ..) | (other, Type::Enumeration(_), ..) if is_integer(other) => {
                (self.rules.enumeration_as_integer, None)
            }
            (Type::Scalar(from), _, Some(to), _) if self.widens(*from, to) => {
                (self.rules.widening, Some(convert_hint(*from, to)))
            }
            (Type::Scalar(Scalar::Lreal), _, Some(Scalar::Real), _) => {
                let hint = self.integer_to_real_hint(span);
                (Tolerance::Refuse, hint.or(Some(convert_hint(Scalar::Lreal, Scalar::Real))))
            }
            (Type::Record(_), _, Some(Scalar::Bool), _) => (Tolerance::Refuse, self.output_hint(&value)),
            (Type::Scalar(from), _, Some(to), _) => (Tolerance::Refuse, Some(convert_hint(*from, to))),
            (Type::AnyReal, _, Some(to), _) if to.is_whole() => {
                (Tolerance::Refuse, Some(convert_hint(Scalar::Real, to)))
            }
            (Type::Scalar(from), Type::String { wide: false, .. }, ..) => (
                Tolerance::Refuse,
                Some(text!("st-convert-hint", function = format!("{}_TO_STRING", from.name()))),
            ),
            (Type::String { wide: true, .. }, Type::String { .. }, ..) => {
                (Tolerance::Refuse, Some(text!("st-quote-hint")))
            }
            _ => (Tolerance::Refuse, None),
        };
        if tolerance != Tolerance::Accept {
            let (found, wanted) = (self.name_of(&value.ty), self.name_of(to));
            let message = match tolerance {
                Tolerance::Refuse => text!("st-mismatch", found = found, wanted = wanted),
                _ => text!("st-mismatch-tolerated", found = found, wanted = wanted),
            };
            self.report.object(tolerance, span, message, hint);
        }
        (tolerance != Tolerance::Refuse).then_some(value)
    }

    /// Converts as an assignment does.
    pub(super) fn coerce(&mut self, value: Typed, to: &Type) -> Option<Expr> {
        let value = self.admit(value, to)?;
        let Some(num) = self.model.num(to) else { return Some(value.expr) };
        let expr = match value.ty.scalar().zip(to.scalar()) {
            Some((from, to)) => {
                self.warn_of_late_widening(&value, from, to);
                self.convert(value.expr, from, to)
            }
            None => value.expr.convert(num),
        };
        match *to {
            Type::Subrange(_, low, high) => {
                self.within_bounds(Typed { expr, ..value }, low, high, Check::Range(low, high))
            }
            _ => Some(expr),
        }
    }

    fn warn_of_late_widening(&mut self, value: &Typed, from: Scalar, to: Scalar) {
        if from.family() != Family::Integer || from == to {
            return;
        }
        let function = format!("{}_TO_{}", from.name(), to.name());
        let message = match value.expr.op {
            Op::Binary(Binary::Divide, ..) if to.family() == Family::Real => text!("st-integer-division"),
            Op::Binary(Binary::Add | Binary::Multiply, ..)
                if from.num().bytes() < 4 && to.num().bytes() > from.num().bytes() =>
            {
                text!("st-late-widening", kind = from.name())
            }
            _ => return,
        };
        self.report.warning(value.span, message).hint(text!("st-convert-first-hint", function = function));
    }

    /// The type in which several values meet.
    pub(super) fn common_type(&self, values: &[&Typed]) -> Option<Type> {
        let scalar_of = |value: &Typed| match value.ty {
            Type::Enumeration(index) => Some(self.model.enumerations[index].base),
            Type::Reference { .. } => Some(Scalar::Udint),
            _ => value.ty.scalar(),
        };
        let typed: Vec<&Typed> = values.iter().copied().filter(|value| !value.ty.is_literal()).collect();
        let Some(first) = typed.first() else {
            let is_real = values.iter().any(|value| matches!(value.ty, Type::AnyReal));
            return Some(if is_real { Type::AnyReal } else { Type::AnyInteger });
        };
        if typed.len() == values.len() && values.iter().all(|value| value.ty.is_same(&first.ty)) {
            return values.iter().map(|value| value.ty.clone()).max_by_key(|ty| self.model.size(ty));
        }
        if values.iter().all(|value| matches!(value.ty, Type::Enumeration(_))) {
            return None;
        }
        let takes = |scalar: Scalar, value: &Typed| match (scalar_of(value), value.expr.constant()) {
            (Some(from), _) => self.widens(from, scalar),
            (None, Some(number)) => value.ty.is_literal() && Self::takes_literal(scalar, number),
            _ => false,
        };
        // Integers alone never meet in a real, and a BOOL is no number.
        let has_real = values.iter().any(|value| value.expr.num.is_real());
        let has_bool = values.iter().any(|value| value.family() == Some(Family::Bool));
        let others = Scalar::all()
            .filter(|scalar| !has_bool && (scalar.is_whole() || (scalar.is_number() && has_real)));
        let mut candidates = typed.iter().filter_map(|value| scalar_of(value)).chain(others);
        candidates.find(|scalar| values.iter().all(|value| takes(*scalar, value))).map(Type::Scalar)
    }

    /// The type that literals take where nothing beside them has one.
    pub(super) fn settle(&self, values: &[&Typed], hint: Option<&Type>) -> Scalar {
        let takes = |scalar: &Scalar| {
            values
                .iter()
                .filter_map(|value| value.expr.constant())
                .all(|number| Self::takes_literal(*scalar, number))
        };
        let candidates =
            hint.and_then(Type::scalar).into_iter().chain([Scalar::Dint, Scalar::Lint, Scalar::Ulint]);
        candidates.into_iter().find(takes).unwrap_or(Scalar::Lreal)
    }

    /// Converts as `A_TO_B` does.
    pub(super) fn convert(&mut self, expr: Expr, from: Scalar, to: Scalar) -> Expr {
        if from != to && from.tick().is_some() && to.tick().is_some() {
            let time = nanoseconds(expr, from);
            let time = match (from.family(), to.family()) {
                (Family::DateAndTime, Family::Date) => {
                    time.with(Binary::Divide, DAY).with(Binary::Multiply, DAY)
                }
                _ => time,
            };
            return at_nanoseconds(time, to);
        }
        let is_rounded = from.family() == Family::Real && !to.num().is_real() && to != Scalar::Bool;
        if is_rounded { self.round(expr) } else { expr }.convert(to.num())
    }

    /// Warns of a known real that `to` cannot hold, after it is rounded or cut.
    pub(super) fn mind_saturation(&mut self, value: &Typed, to: Scalar, is_rounded: bool) {
        let is_real = value.family() == Some(Family::Real) || matches!(value.ty, Type::AnyReal);
        if !is_real || value.expr.constant().is_none() || to.num().is_real() || to == Scalar::Bool {
            return;
        }
        let whole = if is_rounded { self.round(value.expr.clone()) } else { value.expr.clone() };
        if let Some(number) = whole.constant().filter(|number| !to.num().holds(number.int())) {
            let (written, result) = (self.written(value.span), number.to(to.num()).int());
            let message = text!("st-saturates", value = written, kind = to.name(), result = result);
            self.report.warning(value.span, message);
        }
    }

    /// The nearest whole number, as a real.
    pub(super) fn round(&mut self, expr: Expr) -> Expr {
        if self.rules.ties_to_even {
            return expr.unary(Unary::Nearest);
        }
        let mut before = Vec::new();
        let value = self.body.keep(expr.convert(Num::F64), &mut before);
        // With a full half, the number just below 0.5 would be rounded up.
        let half =
            Expr::number(Num::F64, Number::Real(0.5f64.next_down())).binary(Binary::CopySign, value.clone());
        value.binary(Binary::Add, half).unary(Unary::Truncate).after(before)
    }
}

fn convert_hint(from: Scalar, to: Scalar) -> Text {
    text!("st-convert-hint", function = format!("{}_TO_{}", from.name(), to.name()))
}

/// A time or date in nanoseconds.
pub fn nanoseconds(expr: Expr, scalar: Scalar) -> Expr {
    match scalar {
        Scalar::DtReal => expr
            .with(Binary::Multiply, 1000)
            .unary(Unary::Nearest)
            .convert(Num::I64)
            .with(Binary::Multiply, MILLISECOND),
        _ => expr.convert(Num::I64).with(Binary::Multiply, scalar.tick().unwrap_or(1)),
    }
}

/// The reverse. A time of day wraps at midnight.
pub fn at_nanoseconds(mut expr: Expr, scalar: Scalar) -> Expr {
    if scalar.family() == Family::TimeOfDay {
        expr = expr.with(Binary::Remainder, DAY).with(Binary::Add, DAY).with(Binary::Remainder, DAY);
    }
    match scalar {
        Scalar::DtReal => expr.with(Binary::Divide, MILLISECOND).convert(Num::F64).with(Binary::Divide, 1000),
        _ => expr.with(Binary::Divide, scalar.tick().unwrap_or(1)).convert(scalar.num()),
    }
}
