//! Variables, types and initial values.

use std::sync::Arc;

use labtwin_text::{Text, text};

use super::ast::{Declaration, Expr, Initial, InitialKind, Name, Qualifiers, Section, TypeExpr, TypeKind};
use super::lexer::Kind;
use super::parser::Parser;

const SECTIONS: [(&str, Section); 6] = [
    ("VAR_INPUT", Section::Input),
    ("VAR_OUTPUT", Section::Output),
    ("VAR_IN_OUT", Section::InOut),
    ("VAR_TEMP", Section::Temporary),
    ("VAR_GLOBAL", Section::Global),
    ("VAR_EXTERNAL", Section::External),
];

impl Parser<'_> {
    /// One `VAR … END_VAR`.
    pub fn variables(&mut self, into: &mut Vec<Declaration>) {
        let section = SECTIONS.iter().find(|(word, _)| self.is(word)).map_or(Section::Local, |row| row.1);
        let mut qualifiers = Qualifiers { section, ..Qualifiers::default() };
        let opening = self.advance();
        while self.is_any(&["CONSTANT", "RETAIN", "NON_RETAIN", "PERSISTENT"]) && !self.next_is(":") {
            qualifiers.is_constant |= self.is("CONSTANT");
            qualifiers.is_retained |= self.is_any(&["RETAIN", "PERSISTENT"]);
            self.skip();
        }
        self.declarations(&opening, "END_VAR", qualifiers, into);
        self.eat(";");
    }

    pub fn is_at_end_of_declarations(&self) -> bool {
        self.is_at_top_level() || self.is_at_closing_word() || self.is_at_variables()
    }

    pub fn declarations(
        &mut self,
        opening: &Name,
        closing: &str,
        qualifiers: Qualifiers,
        into: &mut Vec<Declaration>,
    ) {
        let is_closed = self.is_followed_by(closing);
        while !self.is_at_end_of_declarations() {
            let is_statement =
                self.is_any(&["IF", "CASE", "FOR", "WHILE"]) || self.next_is(":=") || self.next_is("(");
            if is_statement && !is_closed {
                break;
            }
            if !self.eat(";") && self.declaration(qualifiers, into).is_none() {
                self.recover(&[]);
            }
        }
        self.close(opening, closing);
    }

    /// Whether `closing` comes before anything else that ends declarations. Structures may stand between.
    fn is_followed_by(&mut self, closing: &str) -> bool {
        let start = self.at;
        while !self.is(closing) && (!self.is_at_end_of_declarations() || self.is("END_STRUCT")) {
            self.skip();
        }
        let is_there = self.is(closing);
        self.at = start;
        is_there
    }

    /// Names are kept even if the rest is wrong, so that their uses are not reported too.
    pub fn declaration(&mut self, qualifiers: Qualifiers, into: &mut Vec<Declaration>) -> Option<()> {
        let mut names = Vec::new();
        while !(self.is("AT") && self.token(1).kind == Kind::Address) {
            names.push((self.token(0).is_public, self.name()?));
            if !self.eat(",") {
                break;
            }
        }
        let unread = TypeExpr { kind: TypeKind::Error, span: self.span() };
        let name = Name { text: String::new(), span: self.span() };
        let mut shared = Declaration { name, qualifiers, at: None, ty: Some(unread.into()), initial: None };
        let start = self.at;
        let result = self.declaration_rest(&mut shared);
        let tokens = self.at - start;
        self.at = start;
        shared.qualifiers.is_public = (0..tokens).any(|ahead| self.token(ahead).is_public);
        self.at += tokens;
        for (is_public, name) in names {
            let mut declaration = Declaration { name, ..shared.clone() };
            declaration.qualifiers.is_public |= is_public;
            into.push(declaration);
        }
        result
    }

    fn declaration_rest(&mut self, declaration: &mut Declaration) -> Option<()> {
        if self.eat("AT") {
            declaration.at = Some(self.path(false)?.into());
            if self.is(";") {
                declaration.ty = None;
                return self.semicolon();
            }
        }
        if !self.eat(":") {
            self.expected_with(Text::verbatim("`:`"), Some(text!("st-declaration-hint")));
            return None;
        }
        let ty = self.type_expr()?;
        let is_struct = matches!(ty.kind, TypeKind::Struct(_));
        declaration.ty = Some(Arc::new(ty));
        if self.is_any(&["R_EDGE", "F_EDGE"]) {
            declaration.qualifiers.edge = Some(self.is("R_EDGE"));
            self.skip();
        }
        if self.is_any(&[":=", "="]) {
            self.assignment_sign()?;
            declaration.initial = Some(self.initial()?.into());
        }
        if !self.is(";") && (is_struct || self.is("END_TYPE")) { Some(()) } else { self.semicolon() }
    }

    pub fn type_expr(&mut self) -> Option<TypeExpr> {
        let start = self.span();
        let kind = self.nested(Self::type_kind)?;
        Some(TypeExpr { kind, span: start.to(self.previous()) })
    }

    fn bounds(&mut self) -> Option<(Expr, Expr)> {
        if self.is("*") {
            self.complain(self.span(), text!("st-unsupported", what = "ARRAY[*]"), None);
            return None;
        }
        let low = self.expression()?;
        self.expect("..")?;
        Some((low, self.expression()?))
    }

    fn type_kind(&mut self) -> Option<TypeKind> {
        if self.eat("ARRAY") {
            self.expect("[")?;
            let bounds = self.list("]", Self::bounds)?;
            self.expect("OF")?;
            return Some(TypeKind::Array(bounds, self.type_expr()?.into()));
        }
        if self.is("STRUCT") {
            let (opening, mut members) = (self.advance(), Vec::new());
            self.declarations(&opening, "END_STRUCT", Qualifiers::default(), &mut members);
            return Some(TypeKind::Struct(members));
        }
        let has_to = self.is_any(&["REFERENCE", "POINTER"]) && self.next_is("TO");
        if has_to || self.is_any(&["REF_TO", "PTR_TO"]) {
            let automatic = self.is("REFERENCE");
            self.at += 1 + usize::from(has_to);
            return Some(TypeKind::Reference { automatic, target: self.type_expr()?.into() });
        }
        if self.is_any(&["STRING", "WSTRING"]) {
            let wide = self.advance().text.len() == "WSTRING".len();
            let closing = if self.is("[") { "]" } else { ")" };
            let mut length = None;
            if self.eat("[") || self.eat("(") {
                length = Some(self.expression()?);
                self.expect(closing)?;
            }
            return Some(TypeKind::String { wide, length });
        }
        if self.eat("(") {
            let values = self.enumerators()?;
            let base = (self.kind() == Kind::Name && !self.starts_line()).then(|| self.advance());
            return Some(TypeKind::Enumeration(base, values));
        }
        if self.kind() != Kind::Name {
            self.expected(text!("st-a-type"));
            return None;
        }
        let name = self.advance();
        if self.is("[") {
            self.expected_with(Text::verbatim("`;`"), Some(text!("st-array-hint", kind = name.text)));
            return None;
        }
        if !self.eat("(") {
            return Some(TypeKind::Named(name));
        }
        if [":=", ",", ")"].contains(&self.word(1)) {
            return Some(TypeKind::Enumeration(Some(name), self.enumerators()?));
        }
        let (low, high) = self.bounds()?;
        self.expect(")").map(|()| TypeKind::Subrange(name, low, high))
    }

    fn enumerators(&mut self) -> Option<Vec<(Name, Option<Expr>)>> {
        self.list(")", |parser| {
            let name = parser.name()?;
            Some((name, if parser.eat(":=") { Some(parser.expression()?) } else { None }))
        })
    }

    fn initial(&mut self) -> Option<Initial> {
        let start = self.span();
        let kind = self.nested(|parser| {
            if parser.eat("[") {
                return parser.list("]", Self::element).map(InitialKind::List);
            }
            if parser.word(2) != ":=" || !parser.eat("(") {
                return parser.expression().map(InitialKind::Value);
            }
            let members = parser.list(")", |parser| {
                let name = parser.name()?;
                parser.assignment_sign()?;
                Some((name, parser.initial()?))
            });
            members.map(InitialKind::Members)
        })?;
        Some(Initial { kind, span: start.to(self.previous()) })
    }

    fn element(&mut self) -> Option<Initial> {
        let is_function =
            self.is_any(&["ADR", "REF", "SIZEOF"]) || self.word(0).to_ascii_uppercase().contains("TO_");
        if !matches!(self.kind(), Kind::Integer | Kind::Name) || !self.next_is("(") || is_function {
            return self.initial();
        }
        let count = self.path(false)?;
        // The brackets of `2(a := 1)` serve the structure too.
        let items = if self.word(2) == ":=" {
            vec![self.initial()?]
        } else {
            self.skip();
            if self.eat(")") { Vec::new() } else { self.nested(|parser| parser.list(")", Self::element))? }
        };
        Some(Initial { span: count.span.to(self.previous()), kind: InitialKind::Repeat(count, items) })
    }
}
