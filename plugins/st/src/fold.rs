//! Builds expressions, and computes at once those whose operands are known.

use crate::ir::{Binary, Expr, Op, Stmt, Unary};
use crate::runtime::Math;
use crate::scalar::{Num, Number};

impl Binary {
    pub fn is_comparison(self) -> bool {
        self as u8 >= Self::Equal as u8
    }

    /// The exact result, before it is fitted to a type. There is none for a zero divisor.
    pub fn apply(self, left: Number, right: Number) -> Option<Number> {
        let order = match (left, right) {
            (Number::Int(left), Number::Int(right)) => Some(left.cmp(&right)),
            _ => left.real().partial_cmp(&right.real()),
        };
        let holds = |test: fn(std::cmp::Ordering) -> bool| i128::from(order.is_some_and(test));
        Some(Number::Int(match (self, left, right) {
            (Self::Equal, ..) => holds(|order| order.is_eq()),
            (Self::Unequal, ..) => 1 - holds(|order| order.is_eq()),
            (Self::Less, ..) => holds(|order| order.is_lt()),
            (Self::Greater, ..) => holds(|order| order.is_gt()),
            (Self::LessOrEqual, ..) => holds(|order| order.is_le()),
            (Self::GreaterOrEqual, ..) => holds(|order| order.is_ge()),
            (_, Number::Int(left), Number::Int(right)) => match self {
                Self::Add => left.wrapping_add(right),
                Self::Subtract => left.wrapping_sub(right),
                Self::Multiply => left.wrapping_mul(right),
                Self::Divide => left.checked_div(right)?,
                Self::Remainder => left.checked_rem(right)?,
                Self::And => left & right,
                Self::Or => left | right,
                Self::Xor => left ^ right,
                Self::ShiftLeft => left << (right & 63),
                _ => left >> (right & 63),
            },
            _ => {
                let (left, right) = (left.real(), right.real());
                return Some(Number::Real(match self {
                    Self::Add => left + right,
                    Self::Subtract => left - right,
                    Self::Multiply => left * right,
                    Self::Divide => left / right,
                    _ => left.copysign(right),
                }));
            }
        }))
    }
}

impl Expr {
    pub fn number(num: Num, number: Number) -> Self {
        Self { num, op: Op::Constant(number.to(num)) }
    }

    pub fn int(num: Num, number: impl Into<i128>) -> Self {
        Self::number(num, Number::Int(number.into()))
    }

    pub fn constant(&self) -> Option<Number> {
        match self.op {
            Op::Constant(number) => Some(number),
            _ => None,
        }
    }

    pub fn convert(self, num: Num) -> Self {
        match self.constant() {
            Some(number) => Self::number(num, number),
            None if self.num == num => self,
            None => Self { num, op: Op::Convert(self.into()) },
        }
    }

    pub fn unary(self, operator: Unary) -> Self {
        let num = self.num;
        let Some(number) = self.constant() else { return Self { num, op: Op::Unary(operator, self.into()) } };
        let folded = match (operator, number) {
            (Unary::Not, _) => Number::Int(num.wrap(!number.int())),
            (Unary::Negate, Number::Int(number)) => Number::Int(-number),
            (Unary::Negate, _) => Number::Real(-number.real()),
            (Unary::Absolute, _) => Number::Real(number.real().abs()),
            (Unary::SquareRoot, _) => Number::Real(number.real().sqrt()),
            (Unary::Nearest, _) => Number::Real(number.real().round_ties_even()),
            (Unary::Truncate, _) => Number::Real(number.real().trunc()),
        };
        Self::number(num, folded)
    }

    /// Both sides have the same `num`.
    pub fn binary(self, operator: Binary, right: Self) -> Self {
        let num = if operator.is_comparison() { Num::Bool } else { self.num };
        match self.constant().zip(right.constant()).and_then(|(left, right)| operator.apply(left, right)) {
            Some(number) => Self::number(num, number),
            None => Self { num, op: Op::Binary(operator, self.into(), right.into()) },
        }
    }

    /// With a constant on the right.
    pub fn with(self, operator: Binary, right: impl Into<i128>) -> Self {
        let right = right.into();
        let changes_nothing = match operator {
            Binary::Add | Binary::Subtract => right == 0,
            Binary::Multiply | Binary::Divide => right == 1,
            _ => false,
        };
        let right = Self::int(self.num, right);
        if changes_nothing { self } else { self.binary(operator, right) }
    }

    /// Both values are computed, as a function's arguments are.
    pub fn select(self, if_true: Self, if_false: Self) -> Self {
        match (self.constant(), if_true.constant().and(if_false.constant())) {
            (Some(Number::Int(0)), Some(_)) => if_false,
            (Some(_), Some(_)) => if_true,
            _ => Self { num: if_true.num, op: Op::Select([if_true, if_false, self].into()) },
        }
    }

    /// Computed in 64 bits, and given in the first operand's.
    pub fn math(self, function: Math, second: Option<Self>) -> Self {
        let num = self.num;
        let parts = [self, second.unwrap_or(Self::int(Num::F64, 0))].map(|part| part.convert(Num::F64));
        match parts[0].constant().zip(parts[1].constant()) {
            Some((first, second)) => {
                Self::number(num, Number::Real(function.apply(first.real(), second.real())))
            }
            None => Self { num: Num::F64, op: Op::Math(function, parts.into()) }.convert(num),
        }
    }

    pub fn after(self, before: Vec<Stmt>) -> Self {
        if before.is_empty() { self } else { Self { num: self.num, op: Op::After(before, self.into()) } }
    }
}
