//! The parser's cursor, and how it reports and recovers.

use labtwin_text::{Text, nearest, text};

use super::ast::Name;
use super::lexer::{Kind, Token};
use crate::dialect::Rules;
use crate::limits;
use crate::report::{Report, Span};

/// A method that gives `None` has reported why.
pub struct Parser<'a> {
    text: &'a str,
    file: u32,
    /// The last is an `End`.
    tokens: &'a [Token],
    pub at: usize,
    pub rules: &'static Rules,
    pub report: &'a mut Report,
    depth: usize,
    /// The token that was last complained of. One complaint for each is enough.
    complained_at: Option<usize>,
    complaints: usize,
    /// The words that would end the statements that are open.
    pub open: Vec<&'static str>,
    pub edge_sites: u32,
}

impl<'a> Parser<'a> {
    pub fn new(
        text: &'a str,
        file: u32,
        tokens: &'a [Token],
        rules: &'static Rules,
        report: &'a mut Report,
    ) -> Self {
        let (at, depth, complaints, edge_sites) = (0, 0, 0, 0);
        Self {
            text,
            file,
            tokens,
            at,
            rules,
            report,
            depth,
            complained_at: None,
            complaints,
            open: Vec::new(),
            edge_sites,
        }
    }

    pub fn token(&self, ahead: usize) -> Token {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    pub fn kind(&self) -> Kind {
        self.token(0).kind
    }

    pub fn word(&self, ahead: usize) -> &'a str {
        self.token(ahead).text(self.text)
    }

    pub fn span(&self) -> Span {
        Span { file: self.file, start: self.token(0).start, end: self.token(0).end }
    }

    pub fn previous(&self) -> Span {
        let token = self.tokens[self.at.saturating_sub(1)];
        Span { file: self.file, start: token.start, end: token.end }
    }

    pub fn is_at_end(&self) -> bool {
        self.kind() == Kind::End
    }

    pub fn starts_line(&self) -> bool {
        self.text
            .get(self.previous().end as usize..self.span().start as usize)
            .is_none_or(|gap| gap.contains('\n'))
    }

    pub fn is(&self, word: &str) -> bool {
        self.word(0).eq_ignore_ascii_case(word)
    }

    pub fn is_any(&self, words: &[&str]) -> bool {
        let here = self.word(0);
        words.iter().any(|word| here.eq_ignore_ascii_case(word))
    }

    pub fn next_is(&self, word: &str) -> bool {
        self.word(1).eq_ignore_ascii_case(word)
    }

    pub fn advance(&mut self) -> Name {
        let name = Name { text: self.word(0).to_owned(), span: self.span() };
        self.skip();
        name
    }

    pub fn skip(&mut self) {
        self.at = (self.at + 1).min(self.tokens.len() - 1);
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let is_there = self.is(word);
        self.at += usize::from(is_there);
        is_there
    }

    pub fn complain(&mut self, span: Span, message: Text, hint: impl Into<Option<Text>>) {
        if self.complained_at.replace(self.at) != Some(self.at) {
            self.report.error(span, message).hint(hint);
            self.complaints += 1;
        }
        if self.complaints >= limits::PROBLEMS {
            self.give_up();
        }
    }

    fn give_up(&mut self) {
        self.at = self.tokens.len() - 1;
        self.complained_at = Some(self.at);
    }

    pub fn expected(&mut self, wanted: Text) {
        self.expected_with(wanted, None);
    }

    pub fn expected_with(&mut self, wanted: Text, hint: Option<Text>) {
        if self.is_at_end() {
            return self.complain(self.previous(), text!("st-expected-at-end", wanted = wanted), hint);
        }
        let found: String = self.word(0).chars().take(40).collect();
        self.complain(self.span(), text!("st-expected", wanted = wanted, found = found), hint);
    }

    pub fn expect(&mut self, word: &str) -> Option<()> {
        if self.eat(word) {
            return Some(());
        }
        let is_slip = self.kind() == Kind::Name && word.len() > 2 && nearest(self.word(0), [word]).is_some();
        self.expected_with(
            Text::verbatim(format!("`{word}`")),
            is_slip.then(|| text!("did-you-mean", name = word)),
        );
        is_slip.then(|| self.skip())
    }

    /// A `;` that is missing at the end of a line is taken as read.
    pub fn semicolon(&mut self) -> Option<()> {
        if !self.is(";") && (self.starts_line() || matches!(self.kind(), Kind::Keyword | Kind::End)) {
            self.complain(self.previous(), text!("st-semicolon-missing"), None);
            return Some(());
        }
        self.expect(";")
    }

    pub fn name(&mut self) -> Option<Name> {
        if self.kind() == Kind::Name {
            return Some(self.advance());
        }
        let is_reserved = self.kind() == Kind::Keyword && [":", ",", ":="].contains(&self.word(1));
        self.expected_with(
            text!("st-a-name"),
            is_reserved.then(|| text!("st-reserved", name = self.word(0))),
        );
        None
    }

    /// Items between commas, then `closing`.
    pub fn list<T>(&mut self, closing: &str, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") && !self.is(closing) {
            items.push(item(self)?);
        }
        self.expect(closing).map(|()| items)
    }

    /// Parses one level further in, or gives up on the file if that is too deep.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.depth >= limits::NESTING {
            self.report.error(self.span(), text!("st-too-deep", limit = limits::NESTING));
            self.give_up();
            return None;
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Whether something starts here that can only stand at the top of a file.
    pub fn is_at_top_level(&self) -> bool {
        match self.kind() {
            Kind::End => true,
            Kind::Keyword => {
                self.is_any(&["FUNCTION", "FUNCTION_BLOCK", "PROGRAM", "TYPE", "CONFIGURATION"])
                    && !self.word(1).starts_with([':', ',', ';', ')'])
            }
            _ => self.is("ACTION") && self.token(1).kind == Kind::Name && self.word(2) == ":",
        }
    }

    pub fn is_at_closing_word(&self) -> bool {
        self.kind() == Kind::Keyword
            && self.word(0).get(..4).is_some_and(|start| start.eq_ignore_ascii_case("END_"))
    }

    pub fn is_at_variables(&self) -> bool {
        self.kind() == Kind::Keyword && self.word(0).starts_with(['V', 'v'])
    }

    /// Skips past the next `;`, or up to one of `stops` or to a word that opens or closes something.
    pub fn recover(&mut self, stops: &[&str]) {
        while !(self.is_at_top_level() || self.is_at_closing_word() || self.is_at_variables()) {
            if self.is_any(stops) || self.eat(";") {
                return;
            }
            self.skip();
        }
    }

    /// Expects the word that ends what `opening` began.
    pub fn close(&mut self, opening: &Name, closing: &str) -> bool {
        if self.eat(closing) {
            return true;
        }
        if !self.is_at_end() || self.complained_at != Some(self.at) {
            let message = text!("st-not-closed", opening = &opening.text, closing = closing);
            self.report.error(opening.span, message);
        }
        false
    }
}
