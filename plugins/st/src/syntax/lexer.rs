//! Splits a text into tokens. Every byte but white space belongs to one.

use labtwin_text::text;
use logos::Logos;

use super::literal;
use crate::dialect::Rules;
use crate::report::{Report, Span};

#[derive(Logos, Debug, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\f\u{a0}\u{feff}]+")]
pub enum Kind {
    #[regex(r"[A-Za-z_\u{c0}-\u{24f}][A-Za-z0-9_\u{c0}-\u{24f}]*")]
    Name,
    Keyword,
    /// The `INT#` of `INT#5`.
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*#")]
    Prefix,
    #[regex(r"[0-9][0-9_]*(#[0-9A-Za-z_]*)?")]
    Integer,
    #[regex(r"[0-9][0-9_]*(\.[0-9][0-9_]*([eE][-+]?[0-9]+)?|[eE][-+]?[0-9]+)")]
    Real,
    /// A duration, a date or a time of day, with its prefix.
    Moment,
    #[regex(r#"['"]"#)]
    String,
    #[regex(r"%[A-Za-z]+([0-9]+(\.[0-9]+)*|\*)?")]
    Address,
    #[regex(r":=|=>|<=|>=|<>|\*\*|\.\.|==|!=|&&|\|\||\+=|-=|[-+*/=<>&^.,:;()\[\]!%]")]
    Symbol,
    #[regex(r"//|\(\*|/\*")]
    Comment,
    #[token("{")]
    Pragma,
    Stray,
    End,
}

#[derive(Debug, Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
    /// False for a comment, pragma or string that lacks its end.
    pub is_closed: bool,
    /// Whether `{PUBLIC}` follows.
    pub is_public: bool,
}

impl Token {
    pub fn text(self, source: &str) -> &str {
        &source[self.start as usize..self.end as usize]
    }
}

/// Words that cannot be names. Sorted.
#[rustfmt::skip]
pub const KEYWORDS: &[&str] = &[
    "AND", "ARRAY", "BY", "CASE", "CONFIGURATION", "CONTINUE", "DO", "ELSE", "ELSIF", "END_ACTION",
    "END_CASE", "END_CONFIGURATION", "END_FOR", "END_FUNCTION", "END_FUNCTION_BLOCK", "END_IF",
    "END_PROGRAM", "END_REPEAT", "END_RESOURCE", "END_STRUCT", "END_TYPE", "END_VAR", "END_WHILE", "EXIT",
    "FALSE", "FOR", "FUNCTION", "FUNCTION_BLOCK", "IF", "MOD", "NOT", "OF", "OR", "PROGRAM", "REPEAT",
    "RETURN", "STRUCT", "THEN", "TO", "TRUE", "TYPE", "UNTIL", "VAR", "VAR_ACCESS", "VAR_CONFIG",
    "VAR_EXTERNAL", "VAR_GLOBAL", "VAR_INPUT", "VAR_IN_OUT", "VAR_OUTPUT", "VAR_TEMP", "WHILE", "XOR",
];

/// Words that mean something in one position, and are names elsewhere.
#[rustfmt::skip]
pub const SOFT_KEYWORDS: &[&str] = &[
    "ACCESS", "ACTION", "AT", "CONSTANT", "F_EDGE", "NON_RETAIN", "NULL", "POINTER", "PTR_TO", "REFERENCE",
    "REF_TO", "RESOURCE", "RETAIN", "R_EDGE", "TASK", "WITH",
];

fn is_keyword(word: &str) -> bool {
    let upper = || word.bytes().map(|letter| letter.to_ascii_uppercase());
    KEYWORDS.binary_search_by(|keyword| keyword.bytes().cmp(upper())).is_ok()
}

/// The length of what follows a comment's opening, with its end.
fn block_comment(rest: &str, opening: &str, nests: bool) -> Option<usize> {
    let closing = if opening == "(*" { b"*)" } else { b"*/" };
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        let pair = rest.as_bytes().get(at..at + 2)?;
        let change = i32::from(nests && pair == opening.as_bytes()) - i32::from(pair == closing);
        depth += change;
        at += if change == 0 { 1 } else { 2 };
    }
    Some(at)
}

/// The length of what follows a string's opening quote, with the closing one.
fn string(rest: &str, quote: u8) -> Option<usize> {
    let mut is_escaped = false;
    let mut line = rest.bytes().take_while(|letter| *letter != b'\n');
    let end = line.position(|letter| {
        let closes = letter == quote && !is_escaped;
        is_escaped = letter == b'$' && !is_escaped;
        closes
    });
    end.map(|end| end + 1)
}

/// All tokens, comments included.
pub fn tokens(text: &str, rules: &Rules) -> Vec<Token> {
    let mut lexer = Kind::lexer(text);
    let mut tokens = Vec::new();
    while let Some(kind) = lexer.next() {
        let (mut kind, word, rest) = (kind.unwrap_or(Kind::Stray), lexer.slice(), lexer.remainder());
        let line = || rest.find('\n').unwrap_or(rest.len());
        let further = match kind {
            Kind::Comment if word == "//" => Ok(line()),
            Kind::Comment => block_comment(rest, word, rules.nested_comments).ok_or(rest.len()),
            Kind::Pragma => rest.find('}').map(|end| end + 1).ok_or(rest.len()),
            Kind::String => string(rest, word.as_bytes()[0]).ok_or_else(line),
            Kind::Prefix => {
                let length = literal::moment_length(&word[..word.len() - 1], rest);
                kind = if length > 0 { Kind::Moment } else { kind };
                Ok(length)
            }
            Kind::Name if is_keyword(word) => {
                kind = Kind::Keyword;
                Ok(0)
            }
            _ => Ok(0),
        };
        lexer.bump(further.unwrap_or_else(|length| length));
        let (start, end) = (lexer.span().start as u32, lexer.span().end as u32);
        tokens.push(Token { kind, start, end, is_closed: further.is_ok(), is_public: false });
    }
    tokens
}

/// The tokens that the parser reads, then an `End`.
pub fn significant(text: &str, file: u32, rules: &Rules, report: &mut Report) -> Vec<Token> {
    let mut kept: Vec<Token> = Vec::new();
    let mut strays = 0;
    for token in tokens(text, rules) {
        let (span, word) = (Span { file, start: token.start, end: token.end }, token.text(text));
        match token.kind {
            Kind::String if !token.is_closed => _ = report.error(span, text!("st-string-not-closed")),
            _ if !token.is_closed => {
                report.error(Span { end: span.start + 1, ..span }, text!("st-comment-not-closed"));
            }
            Kind::Name if !word.is_ascii() => _ = report.error(span, text!("st-name-accented", name = word)),
            Kind::Pragma if word[1..].trim_start().to_ascii_uppercase().starts_with("PUBLIC") => {
                kept.last_mut().into_iter().for_each(|last| last.is_public = true);
            }
            Kind::Stray => {
                let is_quote = word.contains(['‘', '’', '‚', '“', '”', '„', '´', '`']);
                report
                    .error(span, text!("st-stray", letter = word.escape_debug().to_string()))
                    .hint(is_quote.then(|| text!("st-quote-hint")));
                strays += 1;
                if strays == crate::limits::PROBLEMS {
                    break;
                }
            }
            _ => {}
        }
        if !matches!(token.kind, Kind::Comment | Kind::Pragma | Kind::Stray) {
            kept.push(token);
        }
    }
    let end = text.len() as u32;
    kept.push(Token { kind: Kind::End, start: end, end, is_closed: true, is_public: false });
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dialect;

    #[test]
    fn keywords_are_sorted() {
        assert!(KEYWORDS.is_sorted());
    }

    #[test]
    fn ranges_times_and_addresses_are_split_where_they_end() {
        let text = "1..3 1.5e-3 T#1m30s-t#1.5s D#2026-01-05-x WORD#16#FF %X3.1 'a$'b' x.3";
        let words: Vec<_> = tokens(text, Dialect::Iec.rules()).iter().map(|token| token.text(text)).collect();
        let expected = "1 .. 3 1.5e-3 T#1m30s - t#1.5s D#2026-01-05 - x WORD# 16#FF %X3.1 'a$'b' x . 3";
        assert_eq!(words.join(" "), expected);
    }
}
