//! Habits from other languages and other PLCs, and what their writers meant.

use labtwin_text::{Text, text};

use super::place::Target;
use super::{Checker, Typed};
use crate::model::{RecordKind, Type};
use crate::report::Span;
use crate::syntax::ast::{self, Argument, ExprKind, Operator};

/// The standard's names of pins, and B&R's.
const PINS: [[&str; 2]; 5] = [["R", "RESET"], ["LD", "LOAD"], ["S", "SET"], ["S1", "SET1"], ["R1", "RESET1"]];

/// The `IN` of `IN = a AND b`.
fn name_before_equals(expr: &ast::Expr) -> Option<&ast::Name> {
    let ExprKind::Binary(operator, left, _) = &expr.kind else { return None };
    match &left.kind {
        ExprKind::Name(name) if *operator == Operator::Equal => Some(name),
        _ => name_before_equals(left),
    }
}

impl Checker<'_> {
    fn is_unknown(&self, name: &str) -> bool {
        self.find_variable(name).is_none() && self.find(&self.enumerators, name).is_none()
    }

    /// Refuses `t(IN = x)`. `sign` gives what belongs after a name, if it is a parameter's.
    pub(super) fn refuse_equals_signs(
        &mut self,
        arguments: &[&Argument],
        sign: impl Fn(&Self, &str) -> Option<&'static str>,
    ) -> Option<()> {
        let mut outcome = Some(());
        for argument in arguments.iter().filter(|argument| argument.name.is_none()) {
            if let Some(name) = name_before_equals(&argument.value).filter(|it| self.is_unknown(&it.text))
                && let Some(sign) = sign(self, &name.text)
            {
                let problem = self.report.error(argument.value.span, text!("st-equals-compares"));
                outcome = problem.hint(text!("st-use-hint", right = sign)).fail();
            }
        }
        outcome
    }

    /// Refuses `array(1)`.
    pub(super) fn refuse_round_index<'e>(
        &mut self,
        callee: &Target,
        arguments: impl Iterator<Item = &'e Argument>,
        span: Span,
    ) -> Option<()> {
        let indexes: Vec<String> = arguments.take(10).map(|index| self.written(index.value.span)).collect();
        if indexes.is_empty() || !matches!(callee.ty, Type::Array(_)) {
            return Some(());
        }
        let right = format!("{}[{}]", self.written(callee.span), indexes.join(", "));
        self.report.error(span, text!("st-round-index")).hint(text!("st-use-hint", right = right)).fail()
    }

    /// Refuses `break` or `default`, unless the program declares that name.
    pub(super) fn refuse_word_of_c(
        &mut self,
        expr: &ast::Expr,
        word: &str,
        hint: fn() -> Text,
    ) -> Option<()> {
        match &expr.kind {
            ExprKind::Name(name) if name.text.eq_ignore_ascii_case(word) && self.is_unknown(&name.text) => {
                let message = text!("st-foreign-operator", written = &name.text);
                self.report.error(name.span, message).hint(hint()).fail()
            }
            _ => Some(()),
        }
    }

    /// For an instance that stands where a BOOL is wanted.
    pub(super) fn output_hint(&self, value: &Typed) -> Option<Text> {
        let Type::Record(record) = value.ty else { return None };
        let output = ["Q", "Q1", "QU"].into_iter().find(|name| self.member(record, name).is_some());
        let output = output.filter(|_| self.model.records[record].kind == RecordKind::Block)?;
        Some(text!("st-use-hint", right = format!("{}.{output}", self.written(value.span))))
    }

    /// For a pin that has its name from another dialect.
    pub(super) fn pin_hint(&self, record: usize, name: &str) -> Option<Text> {
        let pair = PINS.iter().find(|pair| pair.iter().any(|pin| pin.eq_ignore_ascii_case(name)))?;
        let meant = pair.iter().find(|pin| self.member(record, pin).is_some())?;
        Some(text!("did-you-mean", name = *meant))
    }

    /// For an LREAL that would be a REAL if an integer in it were converted.
    pub(super) fn integer_to_real_hint(&self, value: Span) -> Option<Text> {
        let is_inside = |span: &Span| *span >= Span { end: 0, ..value } && span.end <= value.end;
        let (span, from) = self.body.cause_of_lreal.filter(|(span, _)| is_inside(span))?;
        Some(text!("st-use-hint", right = format!("{}_TO_REAL({})", from.name(), self.written(span))))
    }
}
