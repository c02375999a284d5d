//! Gives names their meaning, checks types, places variables, and lowers statements to [`ir`](crate::ir).
//!
//! `gather` lists every name. Types and variables are then worked out when they are first needed,
//! so their order in the text does not matter. A method that gives `None` has reported why.

mod builtin;
mod call;
mod conversion;
mod enable;
mod expression;
mod functions;
mod gather;
mod initial;
mod lint;
mod loops;
mod operator;
mod place;
mod routine;
mod slips;
mod statement;
mod strings;
mod tasks;
mod types;
mod variables;

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use labtwin_text::{Source, text};

pub use builtin::builtin_signatures;

use crate::dialect::Rules;
use crate::ir::{Expr, SiteId};
use crate::memory::Spot;
use crate::model::{Check, GLOBALS, Init, Model, Site, Type};
use crate::project::{Home, Project};
use crate::report::{Report, Span};
use crate::syntax::ast::{self, Declaration, File};
use crate::{Target, image, limits};

/// A record, and a variable's index in it.
type VariableId = (usize, usize);
/// Names, by where they were declared.
type Names<T> = BTreeMap<(Home, String), T>;
/// A type, and the initial value that its declaration gives.
type Declared = (Type, Option<Arc<Init>>);

#[derive(Clone)]
enum Progress<T> {
    Waiting(T),
    Busy,
    Done,
}

#[derive(Clone, Copy)]
enum Item {
    Type(usize),
    Unit(usize),
}

/// What the checker alone needs to know of a record.
struct Outline {
    home: Home,
    progress: Progress<()>,
    variables: Vec<Progress<(Declaration, Home)>>,
    /// The routines that a call, start-up and shutdown run.
    body: Option<usize>,
    start: Option<usize>,
    exit: Option<usize>,
    is_native: bool,
    /// Its inputs and VAR_IN_OUTs, and its outputs, in order.
    inputs: Vec<usize>,
    outputs: Vec<usize>,
    /// The last BOOL that was packed, if the next may share its byte.
    last_bit: Option<Spot>,
    edge_sites: u32,
    edges_used: u32,
}

/// Where names are looked up.
#[derive(Clone, Copy)]
struct Scope {
    home: Home,
    record: Option<usize>,
}

/// A checked expression.
#[derive(Clone)]
struct Typed {
    ty: Type,
    expr: Expr,
    span: Span,
}

struct Checker<'a> {
    rules: &'static Rules,
    model: Model,
    report: Report,
    items: Names<(Item, &'a ast::Name)>,
    globals: Names<usize>,
    /// For a value's name, the enumerations that have it.
    enumerators: Names<Vec<usize>>,
    actions: Names<&'a ast::Unit>,
    named_types: Vec<(Progress<(&'a Declaration, Home)>, Declared)>,
    /// The number of each value, by its enumeration and its key.
    numbers: BTreeMap<(usize, String), i128>,
    /// Structures and enumerations, by where they are written.
    written_types: BTreeMap<Span, Type>,
    enumerations: Vec<Progress<(&'a ast::TypeExpr, Home)>>,
    outlines: Vec<Outline>,
    settings: Vec<&'a (Vec<ast::Name>, Declaration)>,
    registers: variables::Registers,
    /// For each routine, its text while it has not been queued.
    unqueued: Vec<Option<(&'a ast::Unit, Home)>>,
    queue: VecDeque<(usize, &'a ast::Unit, Home)>,
    /// An action is compiled for each record that calls it.
    action_routines: BTreeMap<(usize, Span), usize>,
    /// For each routine, those that it calls.
    calls: Vec<Vec<(usize, Span)>>,
    scope: Scope,
    body: routine::Body,
    usage: lint::Usage,
    /// Declarations that wait for one another, and expressions in one another.
    waiting: usize,
    depth: usize,
    statement_count: usize,
    is_memory_full: bool,
}

/// Checks a project. Only if the report has no error may the model be run.
pub(crate) fn check(project: &Project, target: Target<'_>) -> (Model, Report) {
    let rules = target.dialect.rules();
    let library = rules.library.iter().copied().chain([target.declarations]);
    let library = library.map(|text| (Arc::new(Source::new("library", text)), Home::Library));
    let vendor = project.vendor.iter().map(|source| (Arc::clone(source), Home::Vendor));
    let user = project.sources.iter().cloned().zip(project.homes.iter().copied());
    let (sources, homes): (Vec<_>, Vec<_>) = user.chain(library).chain(vendor).unzip();

    let mut report = Report::default();
    let parse = |(index, source): (usize, &Arc<Source>)| {
        // A vendor's declarations matter only where they are used.
        let report = if homes[index] == Home::Vendor { &mut Report::default() } else { &mut report };
        File::parse(&source.text, index as u32, rules, report)
    };
    let files: Vec<File> = sources.iter().enumerate().map(parse).collect();
    let memory = vec![0; image::ALL.end];
    let user_files = project.sources.len();
    let mut checker = Checker {
        rules,
        model: Model { dialect: target.dialect, sources, user_files, memory, ..Model::default() },
        report,
        items: Names::new(),
        globals: Names::new(),
        enumerators: Names::new(),
        actions: Names::new(),
        named_types: Vec::new(),
        numbers: BTreeMap::new(),
        written_types: BTreeMap::new(),
        enumerations: Vec::new(),
        outlines: Vec::new(),
        settings: files.iter().flat_map(|file| &file.settings).collect(),
        registers: variables::Registers::new(&files, rules),
        unqueued: Vec::new(),
        queue: VecDeque::new(),
        action_routines: BTreeMap::new(),
        calls: Vec::new(),
        scope: Scope { home: Home::Global, record: None },
        body: routine::Body::default(),
        usage: lint::Usage::default(),
        waiting: 0,
        depth: 0,
        statement_count: 0,
        is_memory_full: false,
    };
    let programs = checker.gather(project, &files, &homes);
    checker.place_globals();
    checker.tasks(project, &files, &programs);
    checker.check_queued();
    // What no task reaches is checked too, but takes no memory.
    let used = checker.model.memory.len();
    checker.check_unused();
    checker.model.memory.resize(used, 0);
    checker.model.memory.shrink_to_fit();
    checker.refuse_recursion();
    checker.lint();
    (checker.model, checker.report)
}

impl<'a> Checker<'a> {
    /// Finds a name in the nearest home that has it.
    fn find<'n, T>(&self, names: &'n Names<T>, name: &str) -> Option<&'n T> {
        let mut key = (self.scope.home, self.rules.key(name));
        self.scope.home.chain().find_map(|home| {
            key.0 = home;
            names.get(&key)
        })
    }

    fn item(&self, name: &str) -> Option<Item> {
        self.find(&self.items, name).map(|(item, _)| *item)
    }

    fn member(&self, record: usize, name: &str) -> Option<usize> {
        self.model.records[record].by_key.get(&self.rules.key(name)).copied()
    }

    fn find_variable(&self, name: &str) -> Option<VariableId> {
        let local = self.scope.record.and_then(|record| Some((record, self.member(record, name)?)));
        local.or_else(|| Some((GLOBALS, *self.find(&self.globals, name)?)))
    }

    /// Works on a declaration that the one in hand needs.
    fn within<T>(
        &mut self,
        scope: Scope,
        span: Span,
        work: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        if self.waiting >= limits::NESTING {
            return self.report.error(span, text!("st-too-deep", limit = limits::NESTING)).fail();
        }
        let outer = std::mem::replace(&mut self.scope, scope);
        self.waiting += 1;
        let result = work(self);
        self.waiting -= 1;
        self.scope = outer;
        result
    }

    fn site(&mut self, span: Span, check: Check) -> SiteId {
        self.model.sites.push(Site { span, check });
        self.model.sites.len() as SiteId - 1
    }

    /// The text of a span, shortened for a message.
    fn written(&self, span: Span) -> String {
        let text =
            self.model.sources.get(span.file as usize).and_then(|source| source.text.get(span.range()));
        let mut letters = text.unwrap_or_default().chars().map(|c| if c.is_whitespace() { ' ' } else { c });
        let start: String = letters.by_ref().take(60).collect();
        if letters.next().is_some() { start + "…" } else { start }
    }

    /// `FILE:LINE:COLUMN`. Counting lines is slow, so past the problems that are shown it is left out.
    fn position(&self, span: Span) -> String {
        let source = self
            .model
            .sources
            .get(span.file as usize)
            .filter(|_| self.report.problems.len() < limits::PROBLEMS);
        source.map(|source| labtwin_text::Place::new(source, span.range()).to_string()).unwrap_or_default()
    }

    fn declared_twice(&mut self, name: &ast::Name, earlier: Span) {
        if self.scope.home != Home::Vendor {
            let hint = text!("st-first-here-hint", place = self.position(earlier));
            self.report.error(name.span, text!("st-declared-twice", name = &name.text)).hint(hint);
        }
    }
}
