//! What stands at the top of a file: programs, blocks, functions, types and configurations.

use labtwin_text::{did_you_mean, text};

use super::ast::{Declaration, File, Instance, Name, Qualifiers, Section, Task, Unit, UnitKind};
use super::lexer::{self, Kind};
use super::parser::Parser;
use crate::dialect::Rules;
use crate::report::Report;

const UNITS: [(&str, &str, UnitKind); 4] = [
    ("PROGRAM", "END_PROGRAM", UnitKind::Program),
    ("FUNCTION_BLOCK", "END_FUNCTION_BLOCK", UnitKind::Block),
    ("FUNCTION", "END_FUNCTION", UnitKind::Function),
    ("ACTION", "END_ACTION", UnitKind::Action),
];
/// Parts of the standard that are left out.
const UNSUPPORTED: [&str; 10] = [
    "CLASS",
    "EXTENDS",
    "IMPLEMENTS",
    "INITIAL_STEP",
    "INTERFACE",
    "METHOD",
    "NAMESPACE",
    "PROPERTY",
    "TRANSITION",
    "USING",
];

impl File {
    pub fn parse(text: &str, index: u32, rules: &'static Rules, report: &mut Report) -> Self {
        let tokens = lexer::significant(text, index, rules, report);
        let addresses = tokens.iter().filter(|token| token.kind == Kind::Address);
        let addresses = addresses.map(|token| token.text(text).to_owned()).collect();
        let mut file = Self { addresses, ..Self::default() };
        let mut parser = Parser::new(text, index, &tokens, rules, report);
        while !parser.is_at_end() {
            parser.item(&mut file);
        }
        file
    }
}

impl Parser<'_> {
    fn item(&mut self, file: &mut File) {
        if let Some(&(_, closing, kind)) = UNITS.iter().find(|(opening, ..)| self.is(opening)) {
            file.units.extend(self.unit(kind, closing));
        } else if self.is_at_variables() {
            self.outer_variables(file);
        } else if self.is("TYPE") {
            let opening = self.advance();
            self.declarations(&opening, "END_TYPE", Qualifiers::default(), &mut file.types);
        } else if self.is("CONFIGURATION") {
            self.configuration(file);
        } else if !self.eat(";") && !self.refuse_unsupported() {
            let suggestion = did_you_mean(self.word(0), UNITS.map(|unit| unit.0));
            self.expected_with(text!("st-a-unit"), suggestion.or(Some(text!("st-program-hint"))));
            self.skip_to_top_level();
        }
    }

    fn skip_to_top_level(&mut self) {
        self.skip();
        while !self.is_at_top_level() && !self.is("VAR_GLOBAL") {
            self.skip();
        }
    }

    fn refuse_unsupported(&mut self) -> bool {
        let is_unsupported =
            self.is_any(&UNSUPPORTED) && self.token(1).kind == Kind::Name && !self.next_is("ACCESS");
        if is_unsupported {
            self.complain(self.span(), text!("st-unsupported", what = self.word(0)), None);
            self.skip_to_top_level();
        }
        is_unsupported
    }

    fn unit(&mut self, kind: UnitKind, closing: &'static str) -> Option<Unit> {
        let opening = self.advance();
        let Some(name) = self.name() else {
            self.skip_to_top_level();
            return None;
        };
        let (mut variables, mut body) = (Vec::new(), Vec::new());
        if self.eat(":") && kind == UnitKind::Function {
            let qualifiers = Qualifiers { section: Section::Result, ..Qualifiers::default() };
            let ty = self.type_expr().map(Into::into);
            variables.push(Declaration { name: name.clone(), qualifiers, at: None, ty, initial: None });
        }
        self.eat(";");
        while self.is_at_variables() {
            self.variables(&mut variables);
        }
        self.edge_sites = 0;
        let mut end = self.span().start;
        if !self.refuse_unsupported() {
            body = self.statements(closing);
            end = self.span().start;
            if !self.eat_keyword(closing) && !self.close(&opening, closing) && self.is_at_closing_word() {
                self.skip();
            }
        }
        let span = super::Span { end, ..opening.span };
        Some(Unit { kind, name, variables, body, edge_sites: self.edge_sites, span })
    }

    fn outer_variables(&mut self, file: &mut File) {
        if !self.is_any(&["VAR_ACCESS", "VAR_CONFIG"]) {
            return self.variables(&mut file.variables);
        }
        let is_access = self.is("VAR_ACCESS");
        let opening = self.advance();
        if is_access {
            self.report.warning(opening.span, text!("st-access-ignored"));
        }
        while !self.is_at_end_of_declarations() {
            let (mut path, mut declared) = (Vec::new(), Vec::new());
            while self.kind() == Kind::Name && self.next_is(".") {
                path.push(self.advance());
                self.skip();
            }
            if is_access || self.declaration(Qualifiers::default(), &mut declared).is_none() {
                self.recover(&[]);
            }
            file.settings.extend(declared.pop().map(|declaration| (path, declaration)));
        }
        self.close(&opening, "END_VAR");
    }

    fn configuration(&mut self, file: &mut File) {
        let opening = self.advance();
        file.configurations.extend(self.name());
        while !self.is("END_CONFIGURATION") && (self.is("PROGRAM") || !self.is_at_top_level()) {
            let start = self.at;
            if self.configuration_item(file).is_none() {
                self.at += usize::from(self.at == start && !self.is_at_end());
                self.recover(&["TASK", "RESOURCE"]);
            }
        }
        self.close(&opening, "END_CONFIGURATION");
    }

    fn configuration_item(&mut self, file: &mut File) -> Option<()> {
        if self.is_at_variables() {
            self.outer_variables(file);
        } else if self.eat("RESOURCE") {
            self.name()?;
            if self.eat("ON") {
                self.name()?;
            }
        } else if self.eat("TASK") {
            let name = self.name()?;
            let settings = self.arguments();
            file.tasks.push(Task { name, settings: settings.clone().unwrap_or_default() });
            settings.and_then(|_| self.semicolon())?;
        } else if self.eat("PROGRAM") {
            let is_retained = self.eat("RETAIN");
            self.eat("NON_RETAIN");
            let name = self.name()?;
            let task: Option<Name> = if self.eat("WITH") { Some(self.name()?) } else { None };
            self.expect(":")?;
            let program = self.name()?;
            let arguments = if self.is("(") { self.arguments()? } else { Vec::new() };
            file.instances.push(Instance { name, is_retained, task, program, arguments });
            self.semicolon()?;
        } else if !self.eat("END_RESOURCE") && !self.eat(";") {
            self.expected(text!("st-a-configuration-item"));
            return None;
        }
        Some(())
    }
}
