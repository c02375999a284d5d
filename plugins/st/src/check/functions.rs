//! The standard functions on numbers, bits and addresses.

use labtwin_text::text;

use super::builtin::Kind;
use super::conversion::real_num;
use super::{Checker, Item, Typed};
use crate::ir::{Base, Binary, Bit, Expr, Op, Unary};
use crate::model::{Check, Type};
use crate::report::Span;
use crate::runtime::{Math, Service};
use crate::scalar::{Family, Num, Number, Scalar};
use crate::syntax::ast::{self, ExprKind, Name, Operator};

impl Checker<'_> {
    /// Checks every argument, each with the type of the one before as its hint.
    fn values(&mut self, arguments: &[&ast::Expr], hint: Option<&Type>) -> Option<Vec<Typed>> {
        let mut hint = hint.filter(|hint| !matches!(hint, Type::String { .. })).cloned();
        let value = |argument: &&ast::Expr| {
            let value = self.expression(argument, hint.as_ref())?;
            if self.model.num(&value.ty).is_some() {
                hint = Some(value.ty.clone());
            }
            Some(value)
        };
        arguments.iter().map(value).collect::<Vec<_>>().into_iter().collect()
    }

    /// Brings values to one type.
    fn unify(&mut self, values: Vec<Typed>, hint: Option<&Type>) -> Option<(Type, Vec<Expr>)> {
        let all: Vec<&Typed> = values.iter().collect();
        let ty = match self.common_type(&all) {
            Some(ty) if ty.is_literal() => Type::Scalar(self.settle(&all, hint)),
            Some(ty) => ty,
            None => all.iter().find(|value| !value.ty.is_literal())?.ty.clone(),
        };
        let real = (ty.scalar() == Some(Scalar::Real)).then(|| real_num(&values));
        let convert = |value| match real {
            Some(num) => self.admit(value, &ty).map(|value| value.expr.convert(num)),
            None => self.coerce(value, &ty),
        };
        let exprs: Vec<_> = values.into_iter().map(convert).collect();
        Some((ty, exprs.into_iter().collect::<Option<_>>()?))
    }

    pub(super) fn chained(
        &mut self,
        operator: Operator,
        arguments: &[&ast::Expr],
        hint: Option<&Type>,
        span: Span,
    ) -> Option<Typed> {
        let mut values = self.values(arguments, hint.filter(|_| !operator.is_comparison()))?;
        if !operator.is_comparison() {
            let first = values.remove(0);
            return values
                .into_iter()
                .try_fold(first, |left, right| self.binary(operator, left, right, span));
        }
        let (mut before, mut all) = (Vec::new(), Expr::int(Num::Bool, 1));
        values.iter_mut().for_each(|value| value.expr = self.body.keep(value.expr.clone(), &mut before));
        for pair in values.windows(2) {
            all =
                all.binary(Binary::And, self.binary(operator, pair[0].clone(), pair[1].clone(), span)?.expr);
        }
        Some(Typed::scalar(Scalar::Bool, all.after(before), span))
    }

    pub(super) fn absolute(&mut self, argument: &ast::Expr, hint: Option<&Type>) -> Option<Typed> {
        let value = self.expression(argument, hint)?;
        let expr = match (value.family(), &value.ty) {
            (Some(Family::Real), _) | (_, Type::AnyReal) => value.expr.unary(Unary::Absolute),
            (_, Type::AnyInteger) => {
                return Some(Typed::literal(Number::Int(value.expr.constant()?.int().abs()), value.span));
            }
            (Some(Family::Integer | Family::Duration), _) => {
                let mut before = Vec::new();
                let kept = self.body.keep(value.expr, &mut before);
                kept.clone()
                    .with(Binary::Less, 0)
                    .select(kept.clone().unary(Unary::Negate), kept)
                    .after(before)
            }
            _ => return self.wrong_kind(&value.ty, value.span, text!("st-a-number")),
        };
        Some(Typed { expr, ..value })
    }

    /// With no function, the square root.
    pub(super) fn real_function(
        &mut self,
        function: Option<Math>,
        arguments: &[&ast::Expr],
        hint: Option<&Type>,
    ) -> Option<Typed> {
        let values = self.values(arguments, hint)?;
        let mut values: Vec<Typed> =
            values.into_iter().map(|value| self.as_real(value)).collect::<Option<_>>()?;
        let ty = self.common_type(&values.iter().collect::<Vec<_>>())?;
        let num = if ty.scalar() == Some(Scalar::Real) { real_num(&values) } else { Num::F64 };
        let Typed { expr, span, .. } = values.remove(0);
        let first = expr.convert(num);
        let expr = match function {
            Some(function) => first.math(function, values.pop().map(|second| second.expr)),
            None => first.unary(Unary::SquareRoot),
        };
        Some(Typed { ty, expr, span })
    }

    pub(super) fn shift(
        &mut self,
        name: &Name,
        left: bool,
        rotates: bool,
        arguments: &[&ast::Expr],
        hint: Option<&Type>,
    ) -> Option<Typed> {
        let hint = hint.filter(|hint| hint.scalar().is_some_and(Scalar::is_whole));
        let (value, count) = self.expression(arguments[0], hint).zip(self.whole_number(arguments[1]))?;
        let scalar = match value.ty {
            Type::AnyInteger => self.settle(&[&value], hint),
            Type::Scalar(scalar) if scalar.is_whole() => {
                self.mind_logic(scalar, &name.text, name.span);
                scalar
            }
            _ => return self.wrong_kind(&value.ty, value.span, text!("st-a-bit-string")),
        };
        let (num, mut before) = (scalar.num().unsigned(), Vec::new());
        let width = 8 * num.bytes();
        let bits = self.body.keep(value.expr.convert(num), &mut before);
        let count = self.body.keep(count.expr.convert(Num::U64), &mut before);
        let (forth, back) = if left {
            (Binary::ShiftLeft, Binary::ShiftRight)
        } else {
            (Binary::ShiftRight, Binary::ShiftLeft)
        };
        let within = |count: Expr| count.convert(num).with(Binary::And, width - 1);
        let shifted = bits.clone().binary(forth, within(count.clone()));
        let expr = match rotates {
            true => shifted.binary(Binary::Or, bits.binary(back, within(count.unary(Unary::Negate)))),
            false => count.with(Binary::Less, width).select(shifted, Expr::int(num, 0)),
        };
        Some(Typed::scalar(scalar, expr.convert(scalar.num()).after(before), value.span))
    }

    /// SEL and MUX.
    pub(super) fn selection(
        &mut self,
        by_bool: bool,
        arguments: &[&ast::Expr],
        hint: Option<&Type>,
        span: Span,
    ) -> Option<Typed> {
        let last = arguments.len() as i128 - 2;
        let selector = match by_bool {
            true => self.condition(arguments[0]),
            false => self
                .whole_number(arguments[0])
                .and_then(|k| self.within_bounds(k, 0, last, Check::Index(0, last))),
        };
        let (ty, choices) = self.values(&arguments[1..], hint).and_then(|values| self.unify(values, hint))?;
        let mut before = Vec::new();
        let selector = self.body.keep(selector?.convert(Num::U32), &mut before);
        let choose = |(_, others): (u32, Expr), (number, choice): (u32, Expr)| {
            (number, selector.clone().with(Binary::Equal, number).select(choice, others))
        };
        let (_, expr) = (0..).zip(choices).reduce(choose)?;
        Some(Typed { ty, expr: expr.after(before), span })
    }

    /// MIN, MAX and LIMIT: each argument in turn replaces the result if it is greater, or less.
    pub(super) fn extremes(
        &mut self,
        arguments: &[&ast::Expr],
        wants_greater: impl Fn(usize) -> bool,
        hint: Option<&Type>,
        span: Span,
    ) -> Option<Typed> {
        let (ty, values) = self.values(arguments, hint).and_then(|values| self.unify(values, hint))?;
        let (mut before, mut values) = (Vec::new(), values.into_iter().enumerate());
        let mut best = values.next()?.1;
        for (position, value) in values {
            let [old, new] = [best, value].map(|expr| Typed {
                ty: ty.clone(),
                expr: self.body.keep(expr, &mut before),
                span,
            });
            let operator = if wants_greater(position) { Operator::Greater } else { Operator::Less };
            best = self.binary(operator, new.clone(), old.clone(), span)?.expr.select(new.expr, old.expr);
        }
        Some(Typed { ty, expr: best.after(before), span })
    }

    pub(super) fn truncate(
        &mut self,
        from: Option<Kind>,
        to: Option<Scalar>,
        argument: &ast::Expr,
        hint: Option<&Type>,
    ) -> Option<Typed> {
        let value = self.conversion_input(from, argument).and_then(|value| self.as_real(value))?;
        let wanted = hint.and_then(Type::scalar).filter(|scalar| scalar.family() == Family::Integer);
        let scalar = to.or(self.rules.trunc_result).or(wanted).unwrap_or(Scalar::Dint);
        self.mind_saturation(&value, scalar, false);
        Some(Typed::scalar(scalar, value.expr.convert(scalar.num()), value.span))
    }

    pub(super) fn bcd(
        &mut self,
        to: Option<Scalar>,
        packs: bool,
        argument: &ast::Expr,
        hint: Option<&Type>,
    ) -> Option<Typed> {
        let Typed { expr, span, .. } = self.whole_number(argument)?;
        let scalar =
            to.or(hint.and_then(Type::scalar).filter(|scalar| scalar.is_whole())).unwrap_or(Scalar::Word);
        let service = if packs { Service::ToBcd } else { Service::FromBcd };
        let expr = self.service(service, false, 0, vec![expr], span);
        Some(Typed::scalar(scalar, expr.convert(scalar.num()), span))
    }

    /// ADR gives a number, and REF a reference.
    pub(super) fn address_of(&mut self, argument: &ast::Expr, is_typed: bool) -> Option<Typed> {
        let span = argument.span;
        if matches!(argument.kind, ExprKind::String(..)) && !is_typed {
            let Typed { ty, expr, .. } = self.expression(argument, None)?;
            let address = expr.constant()?.int() as u32;
            self.model.literals.push((address, self.model.size(&ty)));
            let place = crate::ir::Place::at(Base::Fixed, crate::memory::Spot::byte(address));
            return Some(Typed::scalar(Scalar::Udint, place.address(0), span));
        }
        let target = self.place(argument)?;
        self.usage.set(&target);
        if is_typed && !matches!(target.place.bit, Bit::Whole) {
            return self.report.error(span, text!("st-reference-to-bit")).fail();
        }
        let ty = match is_typed {
            true => Type::Reference { automatic: false, target: target.ty.into() },
            false => Type::Scalar(Scalar::Udint),
        };
        Some(Typed { ty, expr: Expr { num: Num::U32, op: Op::Address(target.place, 0) }, span })
    }

    /// It is a UDINT, but like a literal it goes wherever it fits.
    pub(super) fn size_function(&mut self, argument: &ast::Expr) -> Option<Typed> {
        let ty = match &argument.kind {
            ExprKind::Name(name)
                if self.find_variable(&name.text).is_none()
                    && (self.is_type(&name.text) || matches!(self.item(&name.text), Some(Item::Unit(_)))) =>
            {
                self.named_type(name)?.0
            }
            _ => self.place(argument)?.ty,
        };
        Some(Typed::literal(Number::Int(self.size_of(&ty, argument.span)?.into()), argument.span))
    }

    pub(super) fn bound(&mut self, upper: bool, array: &ast::Expr, dimension: &ast::Expr) -> Option<Typed> {
        let ty = self.place(array)?.ty;
        let Type::Array(known) = &ty else { return self.wrong_kind(&ty, array.span, text!("st-an-array")) };
        let (low, high) =
            known.bounds[self.integer_between(dimension, 1, known.bounds.len() as i128)? as usize - 1];
        Some(Typed::literal(Number::Int(if upper { high } else { low }.into()), array.span))
    }
}
