//! FOR, WHILE and REPEAT.

use labtwin_text::text;

use super::Checker;
use crate::ir::{Binary, Counter, Expr, Loop, Stmt, Unary};
use crate::model::{Check, Type};
use crate::report::Span;
use crate::scalar::{Num, Number};
use crate::syntax::ast::{self, ForHead, Statement};

impl Checker<'_> {
    fn loop_body(&mut self, body: &[Statement]) -> Vec<Stmt> {
        self.body.loops += 1;
        let statements = self.statements(body);
        self.body.loops -= 1;
        statements
    }

    pub(super) fn conditional_loop(
        &mut self,
        condition: &ast::Expr,
        body: &[Statement],
        is_while: bool,
        span: Span,
    ) -> Option<Stmt> {
        let mark = self.mark(condition.span);
        let (test, body) = (self.condition(condition), self.loop_body(body));
        let test = test?;
        let again = if is_while { test } else { test.unary(Unary::Not) }.after(mark);
        let enter = if is_while { again.clone() } else { Expr::int(Num::Bool, 1) };
        let site = self.site(span, Check::Watchdog);
        Some(Stmt::Loop(Loop { enter, body, step: Vec::new(), again, counter: None, site }.into()))
    }

    pub(super) fn for_loop(
        &mut self,
        head: &ForHead,
        body: &[Statement],
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Option<Stmt> {
        let counter = self.writable(&head.counter);
        let lowered = counter.as_ref().and_then(|counter| {
            self.mind_write(counter, false);
            self.for_head(head, counter, span, out)
        });
        let guarded =
            counter.and_then(|counter| {
                counter.path.first().copied().filter(|_| {
                    counter.path.len() == 1 && matches!(head.counter.kind, ast::ExprKind::Name(_))
                })
            });
        self.body.counters.extend(guarded);
        let body = self.loop_body(body);
        if guarded.is_some() {
            self.body.counters.pop();
        }
        Some(Stmt::Loop(Loop { body, ..lowered? }.into()))
    }

    /// The end and the step are computed once, before the first pass.
    fn for_head(
        &mut self,
        head: &ForHead,
        counter: &super::place::Target,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Option<Loop> {
        let Some(scalar) = counter.ty.scalar().filter(|scalar| scalar.is_whole()) else {
            return self.wrong_kind(&counter.ty, counter.span, text!("st-a-whole-number"));
        };
        let (ty, num) = (Type::Scalar(scalar), scalar.num());
        let (start, end) = (self.value_of(&head.start, &ty), self.value_of(&head.end, &ty));
        let step = match &head.step {
            Some(step) => self.whole_number(step)?.expr,
            None => Expr::int(num, 1),
        };
        let by = step.constant().map(Number::int);
        if by == Some(0) {
            return self.report.error(head.step.as_ref()?.span, text!("st-step-zero")).fail();
        }
        if let Some(step) = head.step.as_ref().filter(|_| by.is_some()) {
            let most = num.unsigned().range().1;
            self.integer_between(step, -most, most)?;
        }
        let [start, end, step] = [start?, end?, step].map(|value| self.body.keep(value, out));
        let (first, last) = (start.constant().map(Number::int), end.constant().map(Number::int));
        out.push(Stmt::Assign(counter.place.clone(), start));

        let value = || counter.place.clone().load(num);
        let has_not_passed = |value: Expr, limit: Expr| match by {
            Some(by) => {
                value.binary(if by > 0 { Binary::LessOrEqual } else { Binary::GreaterOrEqual }, limit)
            }
            None => {
                let upwards = value.clone().binary(Binary::LessOrEqual, limit.clone());
                step.clone()
                    .with(Binary::Less, 0)
                    .select(value.binary(Binary::GreaterOrEqual, limit), upwards)
            }
        };
        let enter = has_not_passed(value(), end);
        let (mut again, mut advance) = (enter.clone(), self.mark(span));
        let wraps = last.zip(by).map(|(last, by)| !num.holds(last + by));
        if wraps != Some(false) && !self.rules.counter_wraps {
            let old = self.body.keep(value(), &mut advance);
            again = again.binary(Binary::And, has_not_passed(old, value()));
        }
        if let Some((last, by)) = last.zip(by)
            && !num.holds(last + by.signum())
        {
            let message = text!("st-counter-wraps", kind = scalar.name(), last = last);
            self.report.warning(head.end.span, message).hint(text!("st-counter-hint"));
        }
        advance.push(Stmt::Assign(counter.place.clone(), value().binary(Binary::Add, step.convert(num))));

        let (least, most) = num.range();
        let bounds = match by {
            _ if wraps != Some(false) && self.rules.counter_wraps => None,
            Some(by) if by > 0 => Some((first.unwrap_or(least), last.unwrap_or(most))),
            Some(_) => Some((last.unwrap_or(least), first.unwrap_or(most))),
            None => None,
        };
        let counter = bounds.filter(|(low, high)| low <= high).map(|(low, high)| {
            let passes =
                first.and(last).and(by).and_then(|by| u32::try_from((high - low) / by.abs() + 1).ok());
            Counter { place: counter.place.clone(), num, bounds: (low, high), passes }
        });
        Some(Loop {
            enter,
            body: Vec::new(),
            step: advance,
            again,
            counter,
            site: self.site(span, Check::Watchdog),
        })
    }
}
