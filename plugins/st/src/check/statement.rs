//! Assignments and branches.

use std::collections::BTreeMap;

use labtwin_text::text;

use super::lint::Writes;
use super::place::Target;
use super::{Checker, Typed};
use crate::ir::{Binary, Expr, Node, Op, Place, Stmt};
use crate::limits;
use crate::model::{Check, Type};
use crate::report::Span;
use crate::runtime::Service;
use crate::scalar::{Family, Scalar};
use crate::syntax::ast::{self, Label, Statement, StatementKind};

impl Checker<'_> {
    pub(super) fn statements(&mut self, statements: &[Statement]) -> Vec<Stmt> {
        let mut out = Vec::new();
        for statement in statements {
            self.statement_count += 1;
            if self.statement_count > limits::STATEMENTS {
                if self.statement_count == limits::STATEMENTS + 1 {
                    self.report
                        .error(statement.span, text!("st-too-many-statements", limit = limits::STATEMENTS));
                }
                break;
            }
            let mark = self.body.mark();
            if !matches!(statement.kind, StatementKind::While(..) | StatementKind::Repeat(..)) {
                out.extend(self.mark(statement.span));
            }
            self.statement(statement, &mut out);
            self.body.release(mark);
        }
        out
    }

    /// Lets the debugger stop here, unless this is a library's code.
    pub(super) fn mark(&mut self, span: Span) -> Vec<Stmt> {
        let is_users = (span.file as usize) < self.model.user_files;
        Vec::from_iter(is_users.then(|| Stmt::Mark(self.site(span, Check::Statement))))
    }

    fn statement(&mut self, statement: &Statement, out: &mut Vec<Stmt>) -> Option<()> {
        let span = statement.span;
        let lowered = match &statement.kind {
            StatementKind::Assign(target, value) => {
                let target = self.writable(target);
                let value = self.expression(value, target.as_ref().map(|target| &target.ty));
                return self.assign(target?, value?, out);
            }
            StatementKind::Access(reference, address) => {
                let (target, address) = self.place_itself(reference).zip(self.expression(address, None))?;
                if !matches!(target.ty, Type::Reference { .. }) {
                    return self.wrong_kind(&target.ty, target.span, text!("st-a-reference"));
                }
                self.usage.set(&target);
                return self.assign(target, address, out);
            }
            StatementKind::Call(call) => return self.call_statement(call, out),
            StatementKind::If(branches, otherwise) => {
                let mut writes = Vec::new();
                let branch = |(number, (condition, body)): (usize, &(ast::Expr, Vec<Statement>))| {
                    let mark = if number > 0 { self.mark(condition.span) } else { Vec::new() };
                    let (condition, body) = (self.condition(condition), self.branch(body, &mut writes));
                    Some((condition?.after(mark), body))
                };
                let branches: Vec<_> = branches.iter().enumerate().map(branch).collect();
                let otherwise = self.branch(otherwise, &mut writes);
                self.join_branches(writes, span);
                Stmt::If(branches.into_iter().collect::<Option<_>>()?, otherwise)
            }
            StatementKind::Case(selector, branches, otherwise) => {
                self.case(selector, branches, otherwise, span, out)?
            }
            StatementKind::For(head, body) => self.for_loop(head, body, span, out)?,
            StatementKind::While(condition, body) => self.conditional_loop(condition, body, true, span)?,
            StatementKind::Repeat(body, condition) => self.conditional_loop(condition, body, false, span)?,
            StatementKind::Exit | StatementKind::Continue if self.body.loops == 0 => {
                return self.report.error(span, text!("st-outside-loop", word = self.written(span))).fail();
            }
            StatementKind::Exit => Stmt::Exit,
            StatementKind::Continue => Stmt::Continue,
            StatementKind::Return => {
                self.body.may_have_returned = true;
                Stmt::Return
            }
        };
        out.push(lowered);
        Some(())
    }

    /// Adds to `writes` the outputs that the branch always writes.
    fn branch(&mut self, body: &[Statement], writes: &mut Vec<Writes>) -> Vec<Stmt> {
        let outer = std::mem::take(&mut self.usage.certain);
        self.body.branches.push(self.statement_count);
        let statements = self.statements(body);
        self.body.branches.pop();
        writes.push(std::mem::replace(&mut self.usage.certain, outer));
        statements
    }

    pub(super) fn assign(&mut self, mut target: Target, value: Typed, out: &mut Vec<Stmt>) -> Option<()> {
        self.mind_write(&target, value.expr.constant().is_some());
        let is_bare_address = target.path.is_empty() && target.place.is_constant();
        if is_bare_address && value.ty.scalar().is_some_and(|scalar| target.ty.stands_for(scalar)) {
            target.ty = value.ty.clone();
        }
        let value = self.coerce(value, &target.ty)?;
        if let (Some(&(record, index)), Some(Scalar::Udint | Scalar::Dword)) =
            (target.path.last(), target.ty.scalar())
        {
            let mut takes_address = false;
            value.visit(&mut |node| {
                takes_address |= matches!(node, Node::Expr(Expr { op: Op::Address(_, 0), .. }))
            });
            let is_plain = matches!(value.op, Op::Address(..) | Op::Binary(Binary::Add, ..));
            self.model.records[record].variables[index].holds_address |= takes_address && is_plain;
        }
        out.push(self.store(target.place, &target.ty, value, target.span));
        Some(())
    }

    /// Stores a value that already has the right type.
    pub(super) fn store(&mut self, place: Place, ty: &Type, value: Expr, span: Span) -> Stmt {
        match ty {
            Type::String { wide, length } => Stmt::Evaluate(self.service(
                Service::Assign,
                *wide,
                *length,
                vec![place.address(1), value],
                span,
            )),
            Type::Array(_) | Type::Record(_) => Stmt::Copy(place, Some(value), self.model.size(ty)),
            _ => Stmt::Assign(place, value),
        }
    }

    fn case(
        &mut self,
        selector: &ast::Expr,
        branches: &[(Vec<Label>, Vec<Statement>)],
        otherwise: &[Statement],
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Option<Stmt> {
        let selector = self.expression(selector, None).and_then(|value| {
            let ty = match (&value.ty, value.family()) {
                (Type::AnyInteger, _) => Type::Scalar(self.settle(&[&value], None)),
                (Type::Enumeration(_), _)
                | (_, Some(Family::Integer | Family::Bits | Family::Bool | Family::Character)) => {
                    value.ty.clone()
                }
                _ => return self.wrong_kind(&value.ty, value.span, text!("st-a-whole-number")),
            };
            let expr = self.coerce(value, &ty)?;
            Some((ty, self.body.keep(expr, out)))
        });
        let (mut taken, mut lowered, mut writes) = (BTreeMap::new(), Vec::new(), Vec::new());
        for (labels, body) in branches {
            let tests =
                selector.iter().flat_map(|selector| labels.iter().map(move |label| (selector, label)));
            let tests: Vec<Expr> =
                tests.filter_map(|((ty, value), label)| self.label(label, ty, value, &mut taken)).collect();
            let body = self.branch(body, &mut writes);
            lowered.extend(any_of(tests).map(|test| (test, body)));
        }
        let otherwise = self.branch(otherwise, &mut writes);
        self.join_branches(writes, span);
        selector.map(|_| Stmt::If(lowered, otherwise))
    }

    /// Whether the selector matches. `taken` maps the low end of each earlier label to its high end.
    fn label(
        &mut self,
        (first, last): &Label,
        ty: &Type,
        selector: &Expr,
        taken: &mut BTreeMap<i128, i128>,
    ) -> Option<Expr> {
        self.refuse_word_of_c(first, "default", || text!("st-use-hint", right = "ELSE"))?;
        let (least, most) = selector.num.range();
        let mut value = |label: &ast::Expr| match ty.scalar().is_some_and(Scalar::is_whole) {
            true => self.integer_between(label, least, most),
            false => self.constant_of(label, ty).map(|number| number.int()),
        };
        let low = value(first)?;
        let high = last.as_ref().map_or(Some(low), value)?;
        let span = last.as_ref().map_or(first.span, |last| first.span.to(last.span));
        if low > high {
            return self.report.error(span, text!("st-bounds-reversed", low = low, high = high)).fail();
        }
        if taken.range(..=high).next_back().is_some_and(|(_, end)| *end >= low) {
            self.report.warning(span, text!("st-label-twice"));
        }
        taken.insert(low, high);
        let from_low = selector.clone().convert(selector.num.unsigned()).with(Binary::Subtract, low);
        Some(if low == high {
            selector.clone().with(Binary::Equal, low)
        } else {
            from_low.with(Binary::LessOrEqual, high - low)
        })
    }
}

/// Joins tests with OR in a balanced tree, since a branch may have any number of labels.
fn any_of(mut tests: Vec<Expr>) -> Option<Expr> {
    if tests.len() < 2 {
        return tests.pop();
    }
    let second = tests.split_off(tests.len() / 2);
    Some(any_of(tests)?.binary(Binary::Or, any_of(second)?))
}
