//! Calls of functions, blocks and actions.

use labtwin_text::text;

use super::builtin::{self, builtin_signatures};
use super::place::Target;
use super::{Checker, Item, Typed};
use crate::dialect::Tolerance;
use crate::ir::{Bit, Expr, Op, Stmt};
use crate::limits;
use crate::model::{RecordKind, Type, Variable};
use crate::project::Home;
use crate::report::Span;
use crate::runtime::Service;
use crate::scalar::{Num, Scalar};
use crate::syntax::ast::{self, Argument, ExprKind, Name, Section};

/// What a call is made of: statements, and then a value if it gives one.
pub type Lowered = (Vec<Stmt>, Option<Typed>);

impl Checker<'_> {
    pub(super) fn call_for_value(
        &mut self,
        callee: &ast::Expr,
        arguments: &[Argument],
        hint: Option<&Type>,
        span: Span,
    ) -> Option<Typed> {
        match self.enabled_call(callee, arguments, hint, span)? {
            (before, Some(value)) => Some(Typed { expr: value.expr.after(before), ..value }),
            (_, None) => {
                let message = text!("st-no-value", name = self.written(callee.span));
                self.report.error(span, message).hint(text!("st-no-value-hint")).fail()
            }
        }
    }

    pub(super) fn call_statement(&mut self, expr: &ast::Expr, out: &mut Vec<Stmt>) -> Option<()> {
        let (callee, arguments) = match &expr.kind {
            ExprKind::Call(callee, arguments) => (&**callee, &arguments[..]),
            _ => (expr, &[][..]),
        };
        let is_bare = std::ptr::eq(callee, expr);
        if let (ExprKind::Name(name), Some(record), []) = (&callee.kind, self.scope.record, arguments)
            && let Some(&action) = self.actions.get(&(self.outlines[record].home, self.rules.key(&name.text)))
        {
            let is_function = self.model.records[record].kind == RecordKind::Function;
            let instance =
                if is_function { Expr::int(Num::U32, 0) } else { Expr { num: Num::U32, op: Op::Local(0) } };
            let routine = self.action_routine(record, action);
            out.push(Stmt::Evaluate(self.call_routine(routine, vec![instance], Num::Bool, expr.span)));
            return Some(());
        }
        if is_bare {
            self.refuse_word_of_c(callee, "break", || text!("st-break-hint"))?;
            if !matches!(self.place(callee)?.ty, Type::Record(_)) {
                return self.report.error(expr.span, text!("st-does-nothing")).fail();
            }
            let hint = text!("st-use-hint", right = format!("{}();", self.written(expr.span)));
            self.report.object(self.rules.bare_call, expr.span, text!("st-call-needs-brackets"), hint);
        }
        let (call, value) = self.enabled_call(callee, arguments, None, expr.span)?;
        out.extend(call);
        out.extend(value.map(|value| Stmt::Evaluate(value.expr)));
        Some(())
    }

    pub(super) fn call(
        &mut self,
        callee: &ast::Expr,
        arguments: &[&Argument],
        hint: Option<&Type>,
        span: Span,
    ) -> Option<Lowered> {
        if let ExprKind::Name(name) = &callee.kind {
            let variable = self.find_variable(&name.text);
            let ty = variable
                .map(|id| self.resolve_variable(id, name.span).map(|it| it.ty.clone()))
                .map_or(Some(None), |ty| ty.map(Some))?;
            let is_instance = match ty {
                Some(Type::Record(record)) => self.model.records[record].kind != RecordKind::Struct,
                other => matches!(other, Some(Type::Reference { .. })),
            };
            let unit = match self.item(&name.text) {
                Some(Item::Unit(record)) => Some(record),
                _ => None,
            };
            let function = unit.filter(|record| self.model.records[*record].kind == RecordKind::Function);
            let builtin = builtin::find(&name.text, self.rules);
            match (function, builtin) {
                _ if is_instance => {}
                (Some(record), _) if builtin.is_none() || self.outlines[record].home != Home::Vendor => {
                    return self.call_function(record, arguments, span);
                }
                (_, Some(builtin)) => {
                    return Some((
                        Vec::new(),
                        Some(self.call_builtin(builtin, name, arguments, hint, span)?),
                    ));
                }
                _ if variable.is_none() && unit.is_none() => return self.unknown_function(name),
                _ => {}
            }
        }
        let instance = self.place(callee)?;
        self.refuse_round_index(&instance, arguments.iter().copied(), span)?;
        let mut statements = Vec::new();
        self.call_block(instance, arguments, span, &mut statements).map(|()| (statements, None))
    }

    fn unknown_function<T>(&mut self, name: &Name) -> Option<T> {
        let signatures =
            if self.report.may_suggest() { builtin_signatures(self.model.dialect) } else { Vec::new() };
        let units = self.items.values().map(|(_, name)| name.text.as_str());
        let locals = self.scope.record.into_iter().flat_map(|record| &self.model.records[record].variables);
        let known = signatures
            .iter()
            .map(|(name, _)| name.as_str())
            .chain(units)
            .chain(locals.map(|it| it.name.as_str()));
        let hint = match builtin::find(&name.text, crate::Dialect::Br.rules()) {
            Some(_) => Some(text!("st-br-only-hint")),
            None => self.report.suggest(&name.text, known),
        };
        self.report.error(name.span, text!("st-function-unknown", name = &name.text)).hint(hint).fail()
    }

    /// For each argument, the index of its parameter.
    fn match_arguments(&mut self, record: usize, arguments: &[&Argument], span: Span) -> Option<Vec<usize>> {
        self.complete(record, span)?;
        self.refuse_equals_signs(arguments, |this, name| {
            let section = this.model.records[record].variables[this.member(record, name)?].qualifiers.section;
            Some(if section == Section::Output { "=>" } else { ":=" })
        })?;
        let known = &self.model.records[record];
        let (inputs, outputs) = (self.outlines[record].inputs.clone(), self.outlines[record].outputs.clone());
        if arguments.len() > limits::PARAMETERS {
            return self
                .report
                .error(span, text!("st-too-many-parameters", limit = limits::PARAMETERS))
                .fail();
        }
        let positional = arguments.iter().filter(|argument| argument.name.is_none()).count();
        // A call with no arguments keeps a block's inputs, and takes a function's defaults.
        let lacks_default =
            |input: &usize| known.kind == RecordKind::Function && known.variables[*input].initial.is_empty();
        let is_short = match arguments.len() {
            0 => inputs.iter().any(lacks_default),
            count => positional == count && count < inputs.len(),
        };
        if is_short || positional > inputs.len() + outputs.len() {
            let names: Vec<&str> = inputs.iter().map(|input| known.variables[*input].name.as_str()).collect();
            let message =
                text!("st-argument-count", name = &known.name, wanted = inputs.len(), found = positional);
            let hint = text!("st-use-hint", right = format!("{}({})", known.name, names.join(", ")));
            return self.report.error(span, message).hint(hint).fail();
        }
        let mut in_order = inputs.into_iter().chain(outputs);
        let mut matched: Vec<Option<usize>> = Vec::new();
        for argument in arguments {
            let index = argument
                .name
                .as_ref()
                .map_or_else(|| in_order.next(), |name| self.named_parameter(record, argument, name));
            if index.is_some() && matched.contains(&index) {
                let name = &self.model.records[record].variables[index?].name;
                return self
                    .report
                    .error(argument.value.span, text!("st-argument-twice", name = name))
                    .fail();
            }
            matched.push(index);
        }
        matched.into_iter().collect()
    }

    fn named_parameter(&mut self, record: usize, argument: &Argument, name: &Name) -> Option<usize> {
        let index = self.known_member(record, name)?;
        let (message, sign) =
            match (self.model.records[record].variables[index].qualifiers.section, argument.is_output) {
                (Section::Input | Section::InOut, false) | (Section::Output, true) => return Some(index),
                (Section::Output, false) => (text!("st-is-output", name = &name.text), Some("=>")),
                (Section::Input | Section::InOut, true) => {
                    (text!("st-is-input", name = &name.text), Some(":="))
                }
                _ => (text!("st-not-a-parameter", name = &name.text), None),
            };
        self.report.error(name.span, message).hint(sign.map(|sign| text!("st-use-hint", right = sign))).fail()
    }

    /// The address that a VAR_IN_OUT gets. A single bit has none, so it travels through a byte.
    fn in_out(&mut self, parameter: &Variable, argument: &ast::Expr, after: &mut Vec<Stmt>) -> Option<Expr> {
        if matches!(argument.kind, ExprKind::String(..)) && self.rules.br_functions {
            let copy = self.scratch(self.model.size(&parameter.ty), argument.span)?;
            let value = self.value_of(argument, &parameter.ty)?;
            return Some(copy.clone().address(0).after(vec![self.store(
                copy,
                &parameter.ty,
                value,
                argument.span,
            )]));
        }
        let target =
            if parameter.qualifiers.is_constant { self.place(argument) } else { self.writable(argument) }?;
        self.usage.read(&target);
        if !target.ty.is_same(&parameter.ty) {
            let (found, wanted) = (self.model.describe(&target.ty), self.model.describe(&parameter.ty));
            return self
                .report
                .error(
                    argument.span,
                    text!("st-in-out-type", name = &parameter.name, found = found, wanted = wanted),
                )
                .fail();
        }
        if self.model.size(&target.ty) < self.model.size(&parameter.ty) {
            self.report.warning(argument.span, text!("st-in-out-short", name = &parameter.name));
        }
        if matches!(target.place.bit, Bit::Whole) {
            return Some(target.place.address(1));
        }
        let byte = self.scratch(1, argument.span)?;
        after.push(Stmt::Assign(target.place.clone(), byte.clone().load(Num::Bool)));
        Some(byte.clone().address(0).after(vec![Stmt::Assign(byte, target.place.load(Num::Bool))]))
    }

    pub(super) fn output(&mut self, argument: &Argument, value: Typed, out: &mut Vec<Stmt>) -> Option<()> {
        let target = self.writable(&argument.value)?;
        let mut value = Typed { span: argument.value.span, ..value };
        if argument.is_negated {
            value.expr =
                self.coerce(value.clone(), &Type::Scalar(Scalar::Bool))?.unary(crate::ir::Unary::Not);
        }
        self.assign(target, value, out)
    }

    fn body_of(&mut self, record: usize, span: Span) -> Option<usize> {
        self.outlines[record].body.or_else(|| {
            let problem =
                self.report.error(span, text!("st-no-body", name = &self.model.records[record].name));
            problem.hint(text!("st-no-body-hint")).fail()
        })
    }

    fn mind_in_outs(&mut self, record: usize, matched: &[usize], tolerance: Tolerance, span: Span) {
        for index in &self.outlines[record].inputs {
            let variable = &self.model.records[record].variables[*index];
            if variable.is_in_out() && !matched.contains(index) {
                self.report.object(tolerance, span, text!("st-in-out-missing", name = &variable.name), None);
            }
        }
    }

    fn call_function(&mut self, record: usize, arguments: &[&Argument], span: Span) -> Option<Lowered> {
        let matched = self.match_arguments(record, arguments, span)?;
        self.mind_in_outs(record, &matched, Tolerance::Refuse, span);
        let (mut values, mut after, mut result) = (Vec::new(), Vec::new(), None);
        for index in 0..self.model.records[record].variables.len() {
            let argument =
                matched.iter().position(|given| *given == index).map(|position| arguments[position]);
            let section = self.model.records[record].variables[index].qualifiers.section;
            if !matches!(section, Section::Input | Section::InOut | Section::Output | Section::Result) {
                continue;
            }
            let parameter = self.resolve_variable((record, index), span)?.clone();
            match (section, argument) {
                (Section::Input, Some(argument)) => {
                    values.push(self.value_of(&argument.value, &parameter.ty))
                }
                (Section::Input, None) => values.push(self.default_argument(&parameter)),
                (Section::InOut, argument) => {
                    values.push(argument.and_then(|it| self.in_out(&parameter, &it.value, &mut after)))
                }
                (Section::Output, Some(argument)) => {
                    let value = self.read(Target::new(parameter.place(), parameter.ty, span));
                    self.output(argument, value, &mut after)?;
                }
                (Section::Result, _) => result = Some(parameter),
                _ => {}
            }
        }
        let (values, routine) = values.into_iter().collect::<Option<_>>().zip(self.body_of(record, span))?;
        let num = result.as_ref().and_then(|result| self.model.num(&result.ty));
        let call = self.call_routine(routine, values, num.unwrap_or(Num::Bool), span);
        let mut statements = Vec::new();
        let expr = match (&result, num) {
            (_, Some(_)) if after.is_empty() => Some(call),
            (_, Some(_)) => Some(self.body.keep(call, &mut statements)),
            (Some(result), None) => {
                // The next call of the same function would overwrite its result.
                let size = self.model.size(&result.ty);
                let copy = self.scratch(size, span)?;
                statements.extend([
                    Stmt::Evaluate(call),
                    Stmt::Copy(copy.clone(), Some(result.place().address(0)), size),
                ]);
                Some(copy.address(0))
            }
            (None, None) => {
                statements.push(Stmt::Evaluate(call));
                None
            }
        };
        statements.extend(after);
        let typed = |(expr, result): (Expr, Variable)| Typed {
            ty: result.ty.scalar().map_or(result.ty, Type::Scalar),
            expr,
            span,
        };
        Some((statements, expr.zip(result).map(typed)))
    }

    pub(super) fn call_block(
        &mut self,
        mut instance: Target,
        arguments: &[&Argument],
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Option<()> {
        let record = match instance.ty {
            Type::Record(record) if self.model.records[record].kind != RecordKind::Struct => record,
            _ => return self.wrong_kind(&instance.ty, instance.span, text!("st-a-block")),
        };
        self.usage.call(&instance, !self.body.branches.is_empty());
        let matched = self.match_arguments(record, arguments, span)?;
        self.mind_timer_call(&instance, arguments, &matched);
        self.mind_in_outs(record, &matched, self.rules.omitted_in_out, span);
        let mut address = instance.place.clone().address(self.model.records[record].size);
        if !instance.place.is_constant() {
            // An argument may change the index.
            address = self.body.keep(address, out);
            instance.place = self.pointed_at(address.clone(), instance.span);
        }
        let (mut after, mut is_sound) = (Vec::new(), true);
        for (argument, index) in arguments.iter().zip(matched) {
            let member = self.member_of(instance.clone(), (record, index), span)?;
            let parameter = self.model.records[record].variables[index].clone();
            let passed = match parameter.qualifiers.section {
                Section::Input => self
                    .expression(&argument.value, Some(&member.ty))
                    .and_then(|value| self.assign(member, value, out)),
                Section::InOut => {
                    let address = self.in_out(&parameter, &argument.value, &mut after);
                    address.map(|address| out.push(Stmt::Assign(member.place, address)))
                }
                _ => {
                    let value = self.read(member);
                    self.output(argument, value, &mut after)
                }
            };
            is_sound &= passed.is_some();
        }
        let call = if self.outlines[record].is_native {
            self.service(Service::Native, false, 0, vec![address, Expr::int(Num::U32, record as u32)], span)
        } else {
            let routine = self.body_of(record, span)?;
            self.call_routine(routine, vec![address], Num::Bool, span)
        };
        out.push(Stmt::Evaluate(call));
        out.extend(after);
        is_sound.then_some(())
    }
}
