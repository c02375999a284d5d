//! What a debugger shows: lines, the stack, and the values beside the code.

use std::ops::Range;

use super::path::{Found, Frame, LONGEST_PATH};
use super::{Slot, Value};
use crate::model::{Check, GLOBALS, Model, RecordKind, Storage, Type};
use crate::report::Report;
use crate::runtime::Compiled;
use crate::syntax::ast::Section;
use crate::syntax::lexer::{self, Kind, Token};
use crate::syntax::parser::Parser;
use crate::{Machine, Position};

/// A line of a program.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Line {
    /// The index of its file among the program's sources.
    pub file: usize,
    /// Counted from 1.
    pub line: usize,
}

/// A variable that a line names, and its value now.
#[derive(Debug, Clone, PartialEq)]
pub struct LiveValue {
    /// Counted from 1.
    pub line: usize,
    /// As it is written there.
    pub name: String,
    /// Its value.
    pub value: Value,
    /// What [`Machine::find`] knows it by, if it can be named from outside.
    pub tag: Option<String>,
}

/// The user's files by line and by token. It is made when a debugger first asks.
pub(crate) struct Index {
    line_starts: Vec<Vec<u32>>,
    tokens: Vec<Vec<Token>>,
    pub site_lines: Vec<Line>,
}

impl Index {
    fn line(&self, file: usize, offset: u32) -> usize {
        self.line_starts.get(file).map_or(0, |starts| starts.partition_point(|start| *start <= offset))
    }
}

impl Compiled {
    pub fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let (model, mut report) = (&self.model, Report::default());
            let texts = || model.sources[..model.user_files].iter().map(|source| &source.text);
            let starts = |text: &String| {
                [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect()
            };
            let tokens =
                texts().map(|text| lexer::significant(text, 0, model.dialect.rules(), &mut report)).collect();
            let mut index =
                Index { line_starts: texts().map(starts).collect(), tokens, site_lines: Vec::new() };
            let spans = model.sites.iter().map(|site| (site.span.file as usize, site.span.start));
            index.site_lines =
                spans.map(|(file, start)| Line { file, line: index.line(file, start) }).collect();
            index
        })
    }
}

impl Model {
    /// The instance of a record at an address or, with none, the first instance.
    fn instance(&self, record: usize, address: Option<u32>) -> Option<Found> {
        let mut is_searched = vec![false; self.records.len()];
        let mut globals = self.records[GLOBALS].variables.iter();
        globals.find_map(|global| self.instance_in(Found::global(global), record, address, &mut is_searched))
    }

    fn instance_in(
        &self,
        found: Found,
        record: usize,
        address: Option<u32>,
        is_searched: &mut [bool],
    ) -> Option<Found> {
        let offset = address.map_or(Some(0), |address| address.checked_sub(found.spot.address))?;
        match &found.ty {
            _ if offset >= self.size(&found.ty) => None,
            Type::Record(own) if *own == record => Some(found),
            Type::Record(own) if !std::mem::replace(&mut is_searched[*own], true) => {
                let members = self.records[*own]
                    .variables
                    .iter()
                    .filter(|it| it.storage != Storage::Frame && !it.is_in_out());
                let mut holders =
                    members.filter(|member| self.record_of(&member.ty).is_some_and(|held| held.has_blocks));
                holders
                    .find_map(|member| self.instance_in(found.member(member), record, address, is_searched))
            }
            Type::Array(array) => self.instance_in(
                found.element(array, offset.checked_div(array.stride)?),
                record,
                address,
                is_searched,
            ),
            _ => None,
        }
    }
}

impl Machine {
    /// Where it stands, if it has paused.
    pub fn position(&self) -> Option<Position> {
        let (model, session) = (self.model(), self.session.as_ref()?);
        let name = |&(routine, address): &(usize, u32)| {
            let routine = &model.routines[routine];
            let instance = model.instance(routine.record, Some(address)).filter(|_| !routine.is_action);
            match instance
                .and_then(|instance| instance.path)
                .filter(|path| *path != model.records[routine.record].name)
            {
                Some(path) => format!("{path} : {}", routine.name),
                None => routine.name.clone(),
            }
        };
        Some(Position {
            step: session.steps,
            line: session.paused_at?,
            stack: session.stack.iter().map(name).collect(),
        })
    }

    /// The lines of a file on which a statement starts, in order.
    pub fn statement_lines(&self, file: usize) -> Vec<usize> {
        let sites = self.model().sites.iter().zip(&self.compiled.index().site_lines);
        let statements = sites.filter(|(site, line)| site.check == Check::Statement && line.file == file);
        let lines: std::collections::BTreeSet<usize> = statements.map(|(_, line)| line.line).collect();
        lines.into_iter().collect()
    }

    fn frame(&self, record: usize) -> Frame {
        let model = self.model();
        let stack = self
            .session
            .iter()
            .filter(|session| session.paused_at.is_some())
            .flat_map(|session| &session.stack);
        let running = stack
            .rev()
            .find(|(routine, _)| model.routines[*routine].record == record)
            .map(|(_, address)| *address);
        let nameless = |address| Found {
            spot: crate::memory::Spot::byte(address),
            ty: Type::Record(record),
            path: None,
            is_constant: false,
        };
        let instance = match model.records[record].kind {
            RecordKind::Function => None,
            _ => model.instance(record, running).or(running.map(nameless)),
        };
        Frame { record, instance, is_running: running.is_some() }
    }

    /// The variables that some lines name, counted from 1. A block's instance stands for its outputs.
    /// Inside a block or function the values are those of the call paused in, or else of the first instance.
    pub fn live_values(&self, file: usize, lines: Range<usize>) -> Vec<LiveValue> {
        let (model, index) = (self.model(), self.compiled.index());
        let Some(tokens) = index.tokens.get(file) else { return Vec::new() };
        let text = &model.sources[file].text;
        let line_of = |token: &Token| index.line(file, token.start);
        let shown = tokens.partition_point(|token| line_of(token) < lines.start)
            ..tokens.partition_point(|token| line_of(token) < lines.end);
        let (mut values, mut frame) = (Vec::<LiveValue>::new(), None::<Frame>);
        for at in shown.filter(|at| matches!(tokens[*at].kind, Kind::Name | Kind::Address)) {
            let before = at.checked_sub(1).map_or("", |before| tokens[before].text(text));
            let is_parameter =
                ["(", ","].contains(&before) && [":=", "=>"].contains(&tokens[at + 1].text(text));
            if before == "."
                || before == ":" && tokens[at + 1].text(text) == ";"
                || before.ends_with('#')
                || is_parameter
            {
                continue;
            }
            let mut window = tokens[at..tokens.len().min(at + LONGEST_PATH)].to_vec();
            window.extend(tokens.last());
            let Some(path) =
                Parser::new(text, 0, &window, model.dialect.rules(), &mut Report::default()).path(false)
            else {
                continue;
            };
            let record = model.scope_at(file, tokens[at].start as usize).unwrap_or(GLOBALS);
            let frame = match frame.take().filter(|frame| frame.record == record) {
                Some(known) => frame.insert(known),
                None => frame.insert(self.frame(record)),
            };
            let Ok(found) = self.locate(&path, Some(frame)) else { continue };
            let (line, written) = (line_of(&tokens[at]), &text[path.span.range()]);
            let mut parts = vec![(written.to_owned(), found.clone())];
            if let Type::Record(block) = found.ty {
                let outputs = model.records[block]
                    .variables
                    .iter()
                    .filter(|it| it.qualifiers.section == Section::Output);
                parts = outputs
                    .map(|output| (format!("{written}.{}", output.name), found.member(output)))
                    .collect();
            }
            for (name, part) in parts {
                let is_new = values
                    .iter()
                    .rev()
                    .take_while(|known| known.line == line)
                    .all(|known| known.name != name);
                if let Some(slot) = Slot::of(part.spot, &part.ty).filter(|_| is_new) {
                    values.push(LiveValue { line, name, value: self.read(slot), tag: part.path });
                }
            }
        }
        values
    }
}
