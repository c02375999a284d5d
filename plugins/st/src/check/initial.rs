//! Initial values and other constants.

use labtwin_text::text;

use super::{Checker, Typed};
use crate::ir::{Base, Op};
use crate::memory;
use crate::model::{Array, Init, Repeated, Run, Storage, Type};
use crate::report::Span;
use crate::scalar::Number;
use crate::syntax::ast::{self, ExprKind, Initial, InitialKind};

impl Checker<'_> {
    fn not_constant<T>(&mut self, span: Span) -> Option<T> {
        let message = text!("st-not-constant", value = self.written(span));
        self.report.error(span, message).hint(text!("st-constant-hint")).fail()
    }

    /// The value of an expression that must be known while compiling.
    pub(super) fn constant_of(&mut self, expr: &ast::Expr, ty: &Type) -> Option<Number> {
        let value = self.value_of(expr, ty)?;
        match &value.op {
            Op::Constant(number) => Some(*number),
            Op::Address(place, _) if matches!(place.base, Base::Fixed) && place.is_constant() => {
                Some(Number::Int(place.offset.into()))
            }
            _ => self.not_constant(expr.span),
        }
    }

    pub(super) fn integer_between(&mut self, expr: &ast::Expr, low: i128, high: i128) -> Option<i128> {
        let Typed { expr: value, span, .. } = self.whole_number(expr)?;
        match value.constant().map(Number::int) {
            Some(value) if (low..=high).contains(&value) => Some(value),
            Some(value) => self
                .report
                .error(span, text!("st-out-of-range", value = value, low = low, high = high))
                .fail(),
            None => self.not_constant(span),
        }
    }

    pub(super) fn initial(&mut self, initial: &Initial, ty: &Type) -> Option<Init> {
        match (&initial.kind, ty) {
            (InitialKind::List(items), Type::Array(array)) => {
                let (runs, count) = self.runs(items, array, 0)?;
                self.limit_count(count, array.count, initial.span).map(|()| Init::Elements(runs))
            }
            (InitialKind::Members(members), Type::Record(record)) => {
                self.complete(*record, initial.span)?;
                let member = |(name, initial): &(ast::Name, Initial)| {
                    let index = self.known_member(*record, name)?;
                    let member = self.resolve_variable((*record, index), name.span)?.clone();
                    if member.storage != Storage::Member || member.is_in_out() {
                        return self
                            .report
                            .error(name.span, text!("st-no-initial", name = &name.text))
                            .fail();
                    }
                    self.usage.set_variable((*record, index));
                    Some((index, self.initial(initial, &member.ty)?))
                };
                let members: Vec<_> = members.iter().map(member).collect();
                members.into_iter().collect::<Option<_>>().map(Init::Members)
            }
            (InitialKind::Value(value), Type::String { wide, .. }) => {
                let Typed { expr, ty: found, .. } =
                    self.expression(value, Some(ty)).and_then(|value| self.admit(value, ty))?;
                match (expr.constant(), found) {
                    (Some(address), Type::String { length, .. }) => Some(Init::String(memory::read_string(
                        &self.model.memory,
                        address.int() as u32,
                        *wide,
                        length,
                    ))),
                    _ => self.not_constant(value.span),
                }
            }
            // Automation Studio writes `(0)` for a structure that keeps its defaults.
            (InitialKind::Value(value), Type::Record(_) | Type::Array(_)) if is_zero(value) => {
                Some(Init::Members(Vec::new()))
            }
            (InitialKind::Value(value), _) if self.model.num(ty).is_some() => {
                self.constant_of(value, ty).map(Init::Number)
            }
            _ => {
                let example = match ty {
                    Type::Array(_) => "[1, 2, 3(0)]",
                    Type::Record(_) => "(a := 1, b := 2)",
                    _ => "1",
                };
                let message = text!("st-initial-form", kind = self.model.describe(ty), example = example);
                self.report.error(initial.span, message).fail()
            }
        }
    }

    fn limit_count(&mut self, count: u32, room: u32, span: Span) -> Option<()> {
        if count > room {
            return self.report.error(span, text!("st-initial-too-many", count = count, room = room)).fail();
        }
        Some(())
    }

    /// The items of a list that has `level` lists around it, and how many elements they fill.
    fn runs(&mut self, items: &[Initial], array: &Array, level: usize) -> Option<(Vec<Run>, u32)> {
        let run = |item: &Initial| match &item.kind {
            InitialKind::Repeat(times, items) => {
                let times = self.integer_between(times, 1, array.count.into());
                let (runs, step) = self.runs(items, array, level)?;
                Some(Run { times: times? as u32, step: step.max(1), item: Repeated::Runs(runs) })
            }
            InitialKind::List(items)
                if level + 1 < array.bounds.len() && !matches!(array.element, Type::Array(_)) =>
            {
                let step =
                    array.bounds[level + 1..].iter().map(|(low, high)| high.abs_diff(*low) + 1).product();
                let (runs, count) = self.runs(items, array, level + 1)?;
                self.limit_count(count, step, item.span)?;
                Some(Run { times: 1, step, item: Repeated::Runs(runs) })
            }
            _ => {
                Some(Run { times: 1, step: 1, item: Repeated::Element(self.initial(item, &array.element)?) })
            }
        };
        let runs: Vec<_> = items.iter().map(run).collect();
        let runs: Vec<Run> = runs.into_iter().collect::<Option<_>>()?;
        let count =
            runs.iter().fold(0, |count: u32, run| count.saturating_add(run.times.saturating_mul(run.step)));
        Some((runs, count))
    }
}

fn is_zero(expr: &ast::Expr) -> bool {
    match &expr.kind {
        ExprKind::Brackets(inner) => is_zero(inner),
        kind => *kind == ExprKind::Integer(0),
    }
}
