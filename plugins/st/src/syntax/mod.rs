//! From text to a tree. The parser reports what it cannot read, and goes on.

pub mod ast;
mod declarations;
mod expressions;
pub(crate) mod lexer;
pub(crate) mod literal;
pub(crate) mod parser;
mod statements;
mod units;

use std::sync::Arc;

use labtwin_text::{Diagnostics, Source, text};

use crate::report::Report;
pub use crate::report::Span;
use crate::{Dialect, limits};

/// Reads a text that is one expression and nothing else.
pub fn parse_expression(source: &Arc<Source>, dialect: Dialect) -> Result<ast::Expr, Diagnostics> {
    limits::on_deep_stack(|| {
        let mut report = Report::default();
        let tokens = lexer::significant(&source.text, 0, dialect.rules(), &mut report);
        let mut parser = parser::Parser::new(&source.text, 0, &tokens, dialect.rules(), &mut report);
        let expression = parser.expression();
        if expression.is_some() && !parser.is_at_end() {
            parser.expected(text!("st-an-operator"));
        }
        expression
            .filter(|_| !report.has_errors())
            .ok_or_else(|| report.finish(std::slice::from_ref(source), 1))
    })
}
