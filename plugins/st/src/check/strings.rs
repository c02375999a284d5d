//! Functions that the runtime serves: strings, raw memory and conversions.

use labtwin_text::text;

use super::builtin::Kind;
use super::{Checker, Typed};
use crate::ir::{Expr, Op, Request};
use crate::model::{Check, Type};
use crate::report::Span;
use crate::runtime::Service;
use crate::scalar::{Num, Scalar};
use crate::syntax::ast;

/// Holds any number, time or date.
const FORMATTED_LENGTH: u16 = 40;

impl Checker<'_> {
    /// A call of the runtime, which gives a LINT.
    pub(super) fn service(
        &mut self,
        service: Service,
        wide: bool,
        room: u16,
        arguments: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let request = Request { service, wide, room, site: self.site(span, Check::Address) };
        Expr { num: Num::I64, op: Op::Service(request, arguments) }
    }

    /// A call of the runtime that makes a string.
    fn new_string(
        &mut self,
        service: Service,
        wide: bool,
        length: u16,
        mut arguments: Vec<Expr>,
        span: Span,
    ) -> Option<Typed> {
        let length = length.min(self.rules.longest_string_result);
        let ty = Type::String { wide, length };
        arguments.insert(0, self.scratch(self.model.size(&ty), span)?.address(0));
        Some(Typed { ty, expr: self.service(service, wide, length, arguments, span).convert(Num::U32), span })
    }

    /// A string's address, whether it is wide, and its declared length. A character serves too.
    fn string_argument(&mut self, argument: &ast::Expr) -> Option<(Expr, bool, u16)> {
        let mut value = self.expression(argument, None)?;
        if let Some(scalar @ (Scalar::Char | Scalar::Wchar)) = value.ty.scalar() {
            value = self.format(value.expr, scalar, scalar == Scalar::Wchar, value.span)?;
        }
        match value.ty {
            Type::String { wide, length } => Some((value.expr, wide, length)),
            _ => self
                .coerce(value, &Type::String { wide: false, length: self.rules.default_string_length })
                .and(None),
        }
    }

    pub(super) fn string_function(
        &mut self,
        service: Service,
        arguments: &[&ast::Expr],
        hint: Option<&Type>,
        span: Span,
    ) -> Option<Typed> {
        let count = match service {
            Service::Concatenate => arguments.len(),
            Service::Insert | Service::Replace | Service::Find => 2,
            _ => 1,
        };
        let strings: Vec<_> =
            arguments[..count].iter().map(|argument| self.string_argument(argument)).collect();
        let numbers: Vec<_> = arguments[count..].iter().map(|argument| self.whole_number(argument)).collect();
        let strings: Vec<(Expr, bool, u16)> = strings.into_iter().collect::<Option<_>>()?;
        let numbers: Vec<Typed> = numbers.into_iter().collect::<Option<_>>()?;
        let wide = strings[0].1;
        if let Some(other) = strings.iter().position(|string| string.1 != wide) {
            return self
                .report
                .error(arguments[other].span, text!("st-strings-mixed"))
                .hint(text!("st-quote-hint"))
                .fail();
        }
        let length = strings.iter().fold(0, |length: u16, string| length.saturating_add(string.2));
        let mut values =
            strings.into_iter().map(|string| string.0).chain(numbers.into_iter().map(|number| number.expr));
        match service {
            Service::Length | Service::Find => {
                let wanted = hint
                    .and_then(Type::scalar)
                    .filter(|scalar| scalar.is_number() && scalar.is_whole() && scalar.num().bytes() > 1);
                let scalar = wanted.unwrap_or(Scalar::Int);
                Some(Typed::scalar(
                    scalar,
                    self.service(service, wide, 0, values.collect(), span).convert(scalar.num()),
                    span,
                ))
            }
            Service::Concatenate => {
                let first = Typed { ty: Type::Error, expr: values.next()?, span };
                values.try_fold(first, |left, right| {
                    self.new_string(service, wide, length, vec![left.expr, right], span)
                })
            }
            _ => self.new_string(service, wide, length, values.collect(), span),
        }
    }

    pub(super) fn memory_function(
        &mut self,
        service: Service,
        arguments: &[&ast::Expr],
        span: Span,
    ) -> Option<Typed> {
        let value = |argument: &&ast::Expr| {
            let value = self.expression(argument, Some(&Type::Scalar(Scalar::Udint)))?;
            if value.ty.is_literal() || value.ty.scalar().is_some_and(Scalar::is_whole) {
                return Some(value.expr.convert(Num::U32));
            }
            let message = text!("st-mismatch", found = self.name_of(&value.ty), wanted = "UDINT");
            let hint = text!("st-use-hint", right = format!("ADR({})", self.written(value.span)));
            self.report.error(value.span, message).hint(hint).fail()
        };
        let values = arguments.iter().map(value).collect::<Vec<_>>().into_iter().collect::<Option<_>>()?;
        let scalar = if matches!(service, Service::Compare | Service::MemoryCompare) {
            Scalar::Dint
        } else {
            Scalar::Udint
        };
        Some(Typed::scalar(
            scalar,
            self.service(service, false, u16::MAX, values, span).convert(scalar.num()),
            span,
        ))
    }

    /// The argument of `A_TO_B` as an A.
    pub(super) fn conversion_input(&mut self, from: Option<Kind>, argument: &ast::Expr) -> Option<Typed> {
        let wanted = from.map(|from| match from {
            Kind::Scalar(scalar) => Type::Scalar(scalar),
            Kind::String { wide } => Type::String { wide, length: u16::MAX },
        });
        let mut value = self.expression(argument, wanted.as_ref())?;
        if let Type::Enumeration(index) = value.ty {
            let scalar = wanted.as_ref().and_then(Type::scalar).filter(|scalar| scalar.is_whole());
            let scalar = scalar.unwrap_or(self.model.enumerations[index].base);
            value = Typed::scalar(scalar, value.expr.convert(scalar.num()), value.span);
        }
        let ty = match wanted {
            Some(Type::String { .. }) => return self.admit(value, &wanted?),
            Some(ty) => ty,
            None if value.ty.is_literal() => Type::Scalar(self.settle(&[&value], None)),
            None => value.ty.clone(),
        };
        Some(Typed { span: value.span, expr: self.coerce(value, &ty)?, ty })
    }

    pub(super) fn conversion_function(
        &mut self,
        from: Option<Kind>,
        to: Kind,
        argument: &ast::Expr,
        span: Span,
    ) -> Option<Typed> {
        let value = self.conversion_input(from, argument)?;
        match (&value.ty, to) {
            (Type::Scalar(from), Kind::Scalar(to)) => {
                self.mind_saturation(&value, to, true);
                Some(Typed::scalar(to, self.convert(value.expr, *from, to), span))
            }
            (Type::Scalar(from), Kind::String { wide }) => self.format(value.expr, *from, wide, span),
            (Type::String { wide, .. }, Kind::Scalar(to)) => {
                let arguments = vec![value.expr, Expr::int(Num::U8, to as u8)];
                let bits = self.service(Service::Parse, *wide, 0, arguments, span);
                let number = if to.num().is_real() { Expr { num: Num::F64, ..bits } } else { bits };
                Some(Typed::scalar(to, number.convert(to.num()), span))
            }
            (Type::String { wide: from, .. }, Kind::String { wide }) if *from == wide => Some(value),
            (Type::String { length, .. }, Kind::String { wide }) => {
                self.new_string(Service::Recode, wide, *length, vec![value.expr], span)
            }
            _ => self.wrong_kind(&value.ty, value.span, text!("st-a-number")),
        }
    }

    fn format(&mut self, value: Expr, scalar: Scalar, wide: bool, span: Span) -> Option<Typed> {
        self.new_string(
            Service::Format,
            wide,
            FORMATTED_LENGTH,
            vec![value, Expr::int(Num::U8, scalar as u8)],
            span,
        )
    }
}
