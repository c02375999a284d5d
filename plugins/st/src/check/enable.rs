//! EN and ENO, which every function and block takes.

use super::call::Lowered;
use super::{Checker, Item, Typed};
use crate::ir::{Expr, Stmt};
use crate::model::Type;
use crate::report::Span;
use crate::scalar::{Num, Scalar};
use crate::syntax::ast::{self, Argument, ExprKind};

impl Checker<'_> {
    /// A call that happens only if its EN is true. Otherwise its value is zero or empty.
    pub(super) fn enabled_call(
        &mut self,
        callee: &ast::Expr,
        arguments: &[Argument],
        hint: Option<&Type>,
        span: Span,
    ) -> Option<Lowered> {
        let is_named = |argument: &Argument, pin: &str| {
            argument.name.as_ref().is_some_and(|name| name.text.eq_ignore_ascii_case(pin))
        };
        let [enable, enabled] = ["EN", "ENO"].map(|pin| {
            arguments.iter().find(|argument| is_named(argument, pin)).filter(|_| !self.has_pin(callee, pin))
        });
        let is_ordinary = |argument: &&Argument| {
            [enable, enabled].into_iter().flatten().all(|pin| !std::ptr::eq(pin, *argument))
        };
        let ordinary: Vec<&Argument> = arguments.iter().filter(is_ordinary).collect();
        if enable.or(enabled).is_none() {
            return self.call(callee, &ordinary, hint, span);
        }
        let condition = enable.map_or(Some(Expr::int(Num::Bool, 1)), |enable| self.condition(&enable.value));
        let (mut call, mut value) = self.call(callee, &ordinary, hint, span)?;
        let (mut out, mut otherwise) = (Vec::new(), Vec::new());
        let condition = self.body.keep(condition?, &mut out);
        if let Some(mut result) = value.take() {
            if result.ty.is_literal() {
                let scalar = self.settle(&[&result], hint);
                result = Typed::scalar(scalar, result.expr.convert(scalar.num()), span);
            }
            let kept = self.body.keep(result.expr, &mut call);
            let nothing = match self.model.num(&result.ty) {
                Some(_) => Expr::int(kept.num, 0),
                None => {
                    let size = self.model.size(&result.ty);
                    let empty = self.scratch(size, span)?;
                    otherwise.push(Stmt::Copy(empty.clone(), None, size));
                    empty.address(0).convert(kept.num)
                }
            };
            value = Some(Typed { expr: condition.clone().select(kept, nothing), ..result });
        }
        out.push(Stmt::If(vec![(condition.clone(), call)], otherwise));
        if let Some(enabled) = enabled {
            self.output(enabled, Typed::scalar(Scalar::Bool, condition, enabled.value.span), &mut out)?;
        }
        Some((out, value))
    }

    /// Whether the callee has a variable of this name, in any letter case.
    fn has_pin(&mut self, callee: &ast::Expr, pin: &str) -> bool {
        let record = match &callee.kind {
            ExprKind::Name(name) if self.find_variable(&name.text).is_none() => match self.item(&name.text) {
                Some(Item::Unit(record)) => record,
                _ => return false,
            },
            _ => match self.place(callee).map(|target| target.ty) {
                Some(Type::Record(record)) => record,
                _ => return false,
            },
        };
        self.model.records[record].variables.iter().any(|variable| variable.name.eq_ignore_ascii_case(pin))
    }
}
