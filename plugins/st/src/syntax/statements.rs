//! Statements.

use labtwin_text::{Text, text};

use super::ast::{Expr, ExprKind, ForHead, Label, Name, Statement, StatementKind};
use super::lexer::Kind;
use super::parser::Parser;

const OPENINGS: [&str; 8] = ["IF", "CASE", "FOR", "WHILE", "REPEAT", "ELSE", "ELSIF", "UNTIL"];
const CLOSINGS: [&str; 9] = [
    "END_IF",
    "END_CASE",
    "END_FOR",
    "END_WHILE",
    "END_REPEAT",
    "END_PROGRAM",
    "END_FUNCTION",
    "END_FUNCTION_BLOCK",
    "END_ACTION",
];

impl Parser<'_> {
    /// Statements up to the word that `closing` or an enclosing statement waits for.
    pub fn statements(&mut self, closing: &'static str) -> Vec<Statement> {
        self.open.push(closing);
        let mut statements = Vec::new();
        while !self.is_at_end_of_list(closing) {
            let start = self.at;
            if self.eat(";") {
                continue;
            }
            match self.nested(Self::statement) {
                Some(statement) => statements.push(statement),
                None => {
                    if self.at == start {
                        self.skip();
                    }
                    self.recover(&OPENINGS);
                }
            }
        }
        self.open.pop();
        statements
    }

    /// The keyword that `ENDIF`, `END IF` or `ELSEIF` stands for, and how many tokens it takes.
    fn misspelt(&self) -> Option<(&'static str, usize)> {
        let is_name = self.word(1).starts_with([':', '.', '[', '^']);
        if self.kind() != Kind::Name || !self.word(0).starts_with(['E', 'e']) || is_name {
            return None;
        }
        if self.is_any(&["ELSEIF", "ELIF", "ELSE_IF"]) {
            return Some(("ELSIF", 1));
        }
        CLOSINGS.into_iter().find_map(|closing| match self.is("END") && self.next_is(&closing[4..]) {
            true => Some((closing, 2)),
            false => self.is(&closing.replace('_', "")).then_some((closing, 1)),
        })
    }

    /// Takes a keyword, also where it is misspelt.
    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        let Some((_, tokens)) = self.misspelt().filter(|(meant, _)| *meant == keyword) else {
            return self.eat(keyword);
        };
        let hint = text!("did-you-mean", name = keyword);
        self.report.error(self.span(), text!("st-not-a-keyword", word = self.word(0))).hint(hint);
        self.at += tokens;
        true
    }

    fn is_at_end_of_list(&self, closing: &str) -> bool {
        let word = self.misspelt().map_or(self.word(0), |(meant, _)| meant);
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        let ends = |open: &&str| match *open {
            "END_IF" => is(open) || is("ELSE") || is("ELSIF"),
            "END_CASE" => is(open) || is("ELSE"),
            "END_REPEAT" => is(open) || is("UNTIL"),
            _ => CLOSINGS[5..].iter().any(|unit| is(unit)) || is(open),
        };
        self.is_at_top_level() || self.open.iter().any(ends) || (closing == "END_CASE" && self.is_at_label())
    }

    fn is_at_label(&self) -> bool {
        let is_part = |ahead: &usize| match self.token(*ahead).kind {
            Kind::Symbol => ["-", "+", ",", "..", "."].contains(&self.word(*ahead)),
            Kind::Keyword => {
                ["TRUE", "FALSE"].iter().any(|word| word.eq_ignore_ascii_case(self.word(*ahead)))
            }
            kind => kind != Kind::End,
        };
        let length = (0..4000).take_while(is_part).count();
        length > 0 && self.word(length) == ":"
    }

    fn statement(&mut self) -> Option<Statement> {
        let start = self.span();
        if self.is_at_variables() {
            self.complain(start, text!("st-variables-late"), None);
            self.variables(&mut Vec::new());
            return None;
        }
        if self.is_at_closing_word() || self.is_any(&["ELSE", "ELSIF", "UNTIL"]) {
            self.complain(start, text!("st-nothing-open", word = self.word(0)), None);
            self.skip();
            return None;
        }
        if self.is_any(&OPENINGS) {
            return self.compound();
        }
        let kind = match self.kind() {
            _ if self.eat("EXIT") => StatementKind::Exit,
            _ if self.eat("CONTINUE") => StatementKind::Continue,
            _ if self.eat("RETURN") => StatementKind::Return,
            Kind::Name | Kind::Address => self.simple()?,
            _ => {
                self.expected(text!("st-a-statement"));
                return None;
            }
        };
        let span = start.to(self.previous());
        if self.semicolon().is_none() {
            self.recover(&OPENINGS);
        }
        Some(Statement { kind, span })
    }

    fn simple(&mut self) -> Option<StatementKind> {
        let target = self.path(true)?;
        if self.eat("ACCESS") {
            return Some(StatementKind::Access(target, self.expression()?));
        }
        if self.is_any(&["+=", "-="]) {
            let hint = text!("st-use-hint", right = format!("x := x {} 1", &self.word(0)[..1]));
            self.complain(self.span(), text!("st-foreign-operator", written = self.word(0)), hint);
            return None;
        }
        if self.is_any(&[":=", "="]) {
            self.assignment_sign()?;
            return Some(StatementKind::Assign(target, self.expression()?));
        }
        if matches!(target.kind, ExprKind::Call(..)) || self.is(";") {
            return Some(StatementKind::Call(target));
        }
        self.expected(Text::verbatim("`:=`"));
        None
    }

    pub fn assignment_sign(&mut self) -> Option<()> {
        if !self.is("=") {
            return self.expect(":=");
        }
        self.complain(self.span(), text!("st-equals-compares"), text!("st-use-hint", right = ":="));
        self.skip();
        Some(())
    }

    /// Parses a head up to `keyword`. After a mistake it finds that keyword, so that the body is still read.
    fn head<T>(&mut self, keyword: &str, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut head = parse(self);
        if head.is_some() && self.is(":=") {
            self.complain(
                self.span(),
                text!("st-assignment-in-condition"),
                text!("st-use-hint", right = "="),
            );
            head = None;
        }
        if head.is_some() && (self.expect(keyword).is_some() || self.starts_line()) {
            return head;
        }
        self.recover(&["THEN", "DO", "OF"]);
        if self.is_any(&["THEN", "DO", "OF"]) {
            self.skip();
        }
        head
    }

    fn condition(&mut self, keyword: &str) -> Expr {
        let span = self.span();
        self.head(keyword, Self::expression).unwrap_or(Expr { kind: ExprKind::Error, span })
    }

    fn compound(&mut self) -> Option<Statement> {
        let opening = self.advance();
        let (kind, head, closing) = match opening.text.to_ascii_uppercase().as_str() {
            "IF" => {
                let mut branches = vec![(self.condition("THEN"), self.statements("END_IF"))];
                while self.eat_keyword("ELSIF") {
                    branches.push((self.condition("THEN"), self.statements("END_IF")));
                }
                let head = branches[0].0.span;
                (StatementKind::If(branches, self.otherwise("END_IF")), head, "END_IF")
            }
            "CASE" => {
                let selector = self.condition("OF");
                let (head, branches) = (selector.span, self.case_branches());
                (StatementKind::Case(selector, branches, self.otherwise("END_CASE")), head, "END_CASE")
            }
            "FOR" => {
                let (head, span) = (self.head("DO", Self::for_head), self.previous());
                let body = self.statements("END_FOR");
                let kind = match head {
                    Some(head) => StatementKind::For(head.into(), body),
                    None => StatementKind::While(Expr { kind: ExprKind::Error, span }, body),
                };
                (kind, span, "END_FOR")
            }
            "WHILE" => {
                let condition = self.condition("DO");
                let head = condition.span;
                (StatementKind::While(condition, self.statements("END_WHILE")), head, "END_WHILE")
            }
            _ => {
                let body = self.statements("END_REPEAT");
                let condition = self.expect("UNTIL").and_then(|()| self.expression());
                self.recover(&[]);
                let condition = condition.unwrap_or(Expr { kind: ExprKind::Error, span: opening.span });
                (StatementKind::Repeat(body, condition), opening.span, "END_REPEAT")
            }
        };
        self.end_compound(&opening, closing, &kind);
        Some(Statement { kind, span: opening.span.to(head) })
    }

    fn end_compound(&mut self, opening: &Name, closing: &str, kind: &StatementKind) {
        if self.eat_keyword(closing) {
            if !self.eat(";") {
                let message = text!("st-semicolon-after-end", word = closing);
                self.report.object(self.rules.bare_end, self.previous(), message, None);
            }
            return;
        }
        let known = self.report.problems.len();
        self.close(opening, closing);
        if let (StatementKind::If(_, otherwise), Some(problem)) = (kind, self.report.problems.get_mut(known))
            && matches!(otherwise.first(), Some(Statement { kind: StatementKind::If(..), .. }))
        {
            problem.hint(text!("st-else-if-hint"));
        }
    }

    fn otherwise(&mut self, closing: &'static str) -> Vec<Statement> {
        if !self.eat("ELSE") {
            return Vec::new();
        }
        self.eat(":");
        self.statements(closing)
    }

    fn case_branches(&mut self) -> Vec<(Vec<Label>, Vec<Statement>)> {
        let mut branches = Vec::new();
        while !(self.is_at_top_level()
            || self.is_at_closing_word()
            || self.is("ELSE")
            || self.misspelt().is_some())
        {
            let start = self.at;
            let labels = self.list(":", |parser| {
                let first = parser.expression()?;
                Some((first, if parser.eat("..") { Some(parser.expression()?) } else { None }))
            });
            if labels.is_none() {
                self.at += usize::from(self.at == start && !self.is_at_end());
                self.recover(&OPENINGS);
            }
            branches.push((labels.unwrap_or_default(), self.statements("END_CASE")));
            if !self.is_at_label() {
                break;
            }
        }
        branches
    }

    fn for_head(&mut self) -> Option<ForHead> {
        let counter = self.path(false)?;
        self.assignment_sign()?;
        let start = self.expression()?;
        self.expect("TO")?;
        let end = self.expression()?;
        let step = if self.eat("BY") { Some(self.expression()?) } else { None };
        Some(ForHead { counter, start, end, step })
    }
}
