//! Expressions, by precedence climbing.

use labtwin_text::text;

use super::ast::{Argument, Expr, ExprKind, Name, Operator};
use super::lexer::Kind;
use super::literal;
use super::parser::Parser;
use crate::limits;
use crate::report::Span;
use crate::scalar::{Family, Scalar};

const COMPARISON: u8 = 4;
const OPERATORS: [(&str, Operator, u8); 16] = [
    ("OR", Operator::Or, 1),
    ("XOR", Operator::Xor, 2),
    ("AND", Operator::And, 3),
    ("&", Operator::And, 3),
    ("=", Operator::Equal, COMPARISON),
    ("<>", Operator::Unequal, COMPARISON),
    ("<", Operator::Less, 5),
    (">", Operator::Greater, 5),
    ("<=", Operator::LessOrEqual, 5),
    (">=", Operator::GreaterOrEqual, 5),
    ("+", Operator::Add, 6),
    ("-", Operator::Subtract, 6),
    ("*", Operator::Multiply, 7),
    ("/", Operator::Divide, 7),
    ("MOD", Operator::Modulo, 7),
    ("**", Operator::Power, 8),
];
/// What programmers of other languages write, and what they mean.
const FOREIGN: [(&str, &str); 7] =
    [("==", "="), ("!=", "<>"), ("&&", "AND"), ("||", "OR"), ("%", "MOD"), ("!", "NOT"), ("^", "**")];

/// How many levels the tree has. The parser builds chains without recursing, but later passes recurse.
fn height(expr: &Expr) -> usize {
    1 + match &expr.kind {
        ExprKind::Binary(_, left, right) => height(left).max(height(right)),
        ExprKind::Index(inner, indexes) => indexes.iter().map(height).fold(height(inner), usize::max),
        ExprKind::Call(inner, arguments) => {
            arguments.iter().map(|argument| height(&argument.value)).fold(height(inner), usize::max)
        }
        ExprKind::Typed(_, inner)
        | ExprKind::Member(inner, _)
        | ExprKind::Dereference(inner)
        | ExprKind::Brackets(inner)
        | ExprKind::Negate(inner)
        | ExprKind::Not(inner) => height(inner),
        _ => 0,
    }
}

impl<'a> Parser<'a> {
    pub fn expression(&mut self) -> Option<Expr> {
        let expr = self.nested(|parser| parser.binary(0))?;
        let is_long = expr.span.range().len() > limits::CHAIN;
        self.limit_chain(if is_long { height(&expr) } else { 0 }).map(|()| expr)
    }

    fn limit_chain(&mut self, length: usize) -> Option<()> {
        if length > limits::CHAIN {
            self.complain(self.previous(), text!("st-chain-too-long", limit = limits::CHAIN), None);
            return None;
        }
        Some(())
    }

    /// The word here, or the operator that its writer must have meant.
    fn meant(&self) -> &'a str {
        let word = self.word(0);
        FOREIGN.iter().find(|(foreign, _)| *foreign == word).map_or(word, |(_, meant)| meant)
    }

    fn skip_operator(&mut self) {
        if self.meant() != self.word(0) {
            let message = text!("st-foreign-operator", written = self.word(0));
            self.complain(self.span(), message, text!("st-use-hint", right = self.meant()));
        }
        self.skip();
    }

    fn binary(&mut self, least: u8) -> Option<Expr> {
        let mut left = self.unary()?;
        for length in 1.. {
            let word = self.meant();
            let found = OPERATORS.iter().find(|(symbol, ..)| symbol.eq_ignore_ascii_case(word));
            let Some(&(_, operator, level)) = found.filter(|(.., level)| *level >= least) else { break };
            self.limit_chain(length)?;
            self.skip_operator();
            let right = self.binary(level + 1)?;
            let span = left.span.to(right.span);
            left = Expr { kind: ExprKind::Binary(operator, left.into(), right.into()), span };
        }
        Some(left)
    }

    fn unary(&mut self) -> Option<Expr> {
        let (start, word) = (self.span(), self.meant());
        let is_not = word.eq_ignore_ascii_case("NOT");
        if !is_not && word != "-" && word != "+" {
            return self.path(true);
        }
        self.skip_operator();
        let takes_comparison = is_not && self.rules.not_takes_comparison;
        let operand =
            self.nested(|parser| if takes_comparison { parser.binary(COMPARISON) } else { parser.unary() })?;
        let span = start.to(operand.span);
        let kind = match word {
            "+" => operand.kind,
            "-" => ExprKind::Negate(operand.into()),
            _ => ExprKind::Not(operand.into()),
        };
        Some(Expr { kind, span })
    }

    /// An operand with its members and indexes, and with its calls if they are wanted.
    pub fn path(&mut self, with_calls: bool) -> Option<Expr> {
        let mut expr = self.primary()?;
        if !matches!(expr.kind, ExprKind::Name(_) | ExprKind::Address(_)) {
            return Some(expr);
        }
        let start = expr.span;
        for length in 1.. {
            self.limit_chain(length)?;
            let kind = if self.eat(".") {
                let is_bit = matches!(self.kind(), Kind::Integer | Kind::Address);
                ExprKind::Member(expr.into(), if is_bit { self.advance() } else { self.name()? })
            } else if self.eat("[") {
                ExprKind::Index(expr.into(), self.list("]", Self::expression)?)
            } else if !self.is_at_power() && self.eat("^") {
                ExprKind::Dereference(expr.into())
            } else if with_calls && self.is("(") {
                let is_edge = |name: &Name| {
                    self.rules.reserved.iter().any(|edge| edge.eq_ignore_ascii_case(&name.text))
                };
                self.edge_sites += u32::from(matches!(&expr.kind, ExprKind::Name(name) if is_edge(name)));
                ExprKind::Call(expr.into(), self.arguments()?)
            } else {
                break;
            };
            expr = Expr { kind, span: start.to(self.previous()) };
        }
        Some(expr)
    }

    /// Whether this is the `^` of `r ^ 2`. No operand follows that of a reference.
    fn is_at_power(&self) -> bool {
        let is_near = || self.token(1).start <= self.token(0).end + 1;
        self.is("^") && matches!(self.token(1).kind, Kind::Integer | Kind::Real | Kind::Name) && is_near()
    }

    /// A call's brackets and what is in them.
    pub fn arguments(&mut self) -> Option<Vec<Argument>> {
        self.expect("(")?;
        if self.eat(")") {
            return Some(Vec::new());
        }
        self.list(")", |parser| {
            let is_negated = parser.word(2) == "=>" && parser.eat("NOT");
            let is_output = parser.next_is("=>");
            let mut name = None;
            if is_output || parser.next_is(":=") {
                name = Some(parser.name()?);
                parser.skip();
            }
            Some(Argument { name, is_output, is_negated, value: parser.expression()? })
        })
    }

    fn primary(&mut self) -> Option<Expr> {
        let (start, word) = (self.span(), self.word(0));
        let kind = match self.kind() {
            Kind::Name => ExprKind::Name(self.advance()),
            Kind::Address => ExprKind::Address(self.advance().text),
            Kind::Keyword if self.is_any(&["TRUE", "FALSE"]) => {
                ExprKind::Bool(self.advance().text.len() == 4)
            }
            Kind::Keyword if self.is_any(&["AND", "OR", "XOR", "MOD"]) && self.next_is("(") => {
                ExprKind::Name(self.advance())
            }
            Kind::Prefix => {
                self.skip();
                let name = Name { text: word[..word.len() - 1].to_owned(), span: start };
                let is_signed = self.is_any(&["-", "+"]);
                let value =
                    self.nested(|parser| if is_signed { parser.unary() } else { parser.primary() })?;
                ExprKind::Typed(name, value.into())
            }
            Kind::Integer | Kind::Real | Kind::Moment | Kind::String => {
                let kind = self.literal().unwrap_or(ExprKind::Error);
                self.skip();
                if self.is_slip_in_number(word, start) { ExprKind::Error } else { kind }
            }
            _ if self.eat("(") => {
                let inner = self.expression()?;
                self.expect(")")?;
                ExprKind::Brackets(inner.into())
            }
            _ => {
                self.expected(text!("st-a-value"));
                return None;
            }
        };
        Some(Expr { kind, span: start.to(self.previous()) })
    }

    /// Reports and skips the rest of `5s` or `1,5;`, whose first digits have just been read.
    fn is_slip_in_number(&mut self, digits: &str, start: Span) -> bool {
        let is_joined =
            self.span().start == start.end && digits.starts_with(|first: char| first.is_ascii_digit());
        let (tokens, right) = match self.kind() {
            Kind::Name
                if is_joined
                    && literal::moment(Scalar::Time, &format!("{digits}{}", self.word(0))).is_some() =>
            {
                (1, format!("T#{digits}{}", self.word(0)))
            }
            _ if is_joined && self.is(",") && self.token(1).kind == Kind::Integer && self.word(2) == ";" => {
                (2, format!("{digits}.{}", self.word(1)))
            }
            _ => return false,
        };
        self.at += tokens;
        self.report
            .error(start.to(self.previous()), text!("st-number-slip"))
            .hint(text!("st-use-hint", right = right));
        true
    }

    fn literal(&mut self) -> Option<ExprKind> {
        let word = self.word(0);
        let bad_number = || text!("st-number-wrong");
        let read = match self.kind() {
            Kind::Integer => literal::integer(word).map(ExprKind::Integer).ok_or_else(bad_number),
            Kind::Real => {
                let number = word.replace('_', "").parse().ok().filter(|number: &f64| number.is_finite());
                number.map(ExprKind::Real).ok_or_else(bad_number)
            }
            Kind::Moment => {
                let (prefix, rest) = word.split_once('#')?;
                let scalar = literal::moment_type(prefix)?;
                let example = match scalar.family() {
                    Family::Duration => "T#1m30s",
                    Family::Date => "D#2026-01-31",
                    Family::TimeOfDay => "TOD#15:30:00",
                    _ => "DT#2026-01-31-15:30:00",
                };
                let moment = literal::moment(scalar, rest).map(|time| ExprKind::Moment(scalar, time));
                moment.ok_or_else(|| text!("st-moment-wrong", kind = scalar.name(), example = example))
            }
            _ if !self.token(0).is_closed => return None,
            _ => {
                let wide = word.starts_with('"');
                literal::string(&word[1..word.len() - 1], wide).map(|units| ExprKind::String(units, wide))
            }
        };
        read.map_err(|why| _ = self.report.error(self.span(), why)).ok()
    }
}
