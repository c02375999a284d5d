//! Programs go in as text, and values come out by name.

mod blocks;
mod corpus;
mod data;
mod diagnostics;
mod differential;
mod inspection;
mod mutation;
mod numbers;
mod projects;
mod statements;

use std::sync::Arc;

use labtwin_text::{Diagnostics, Source};

use crate::Dialect::{Br, Iec, Mosaic};
use crate::{Cycle, Dialect, Entry, Machine, Project, Stop, Value};

const FUEL: u64 = 1_000_000;

fn project(text: &str) -> Project {
    Project::of_sources(vec![Arc::new(Source::new("main.st", text))])
}

/// A program whose statements start on line 3.
fn program(variables: &str, body: &str) -> String {
    format!("PROGRAM Main\nVAR {variables} END_VAR\n{body}\nEND_PROGRAM\n")
}

fn problems(dialect: Dialect, text: &str) -> Diagnostics {
    crate::check(&project(text), dialect.into())
}

/// The keys of the problems, without `st-`.
fn keys(dialect: Dialect, text: &str) -> String {
    let problems = problems(dialect, text);
    problems.iter().map(|problem| &problem.message.key().unwrap()[3..]).collect::<Vec<_>>().join(" ")
}

struct Rig(Machine);

impl Rig {
    fn new(dialect: Dialect, text: &str) -> Self {
        Self::of(&project(text), dialect)
    }

    fn of(project: &Project, dialect: Dialect) -> Self {
        let mut rig =
            Self(crate::compile(project, dialect.into()).unwrap_or_else(|problems| panic!("{problems}")).0);
        rig.0.run(Entry::Start, Cycle { now_ns: 0, fuel: FUEL }).unwrap();
        rig
    }

    fn try_scan(&mut self, now_ms: u64) -> Result<u64, Stop> {
        self.0.run(Entry::Task(0), Cycle { now_ns: now_ms * 1_000_000, fuel: FUEL })
    }

    fn scan(&mut self, now_ms: u64) -> &mut Self {
        self.try_scan(now_ms).unwrap();
        self
    }

    fn value(&self, name: &str) -> Value {
        self.0.read(self.0.find(name).unwrap().unwrap_or_else(|| panic!("no {name}")).slot)
    }

    /// The values of names, both between spaces.
    fn show(&self, names: &str) -> String {
        names.split(' ').map(|name| show(&self.value(name))).collect::<Vec<_>>().join(" ")
    }

    fn set(&mut self, name: &str, number: i128) -> &mut Self {
        self.0.write(self.0.find(name).unwrap().unwrap().slot, &Value::Int(number));
        self
    }

    /// The line and the message of what stops the first scan.
    fn fault(&mut self) -> String {
        match self.try_scan(0).unwrap_err() {
            Stop::Watchdog(place) => format!("{}: watchdog", place.line()),
            Stop::Fault(problem) => format!("{}: {}", problem.place.unwrap().line(), problem.message),
            Stop::Paused => "paused".to_owned(),
        }
    }
}

fn show(value: &Value) -> String {
    match value {
        Value::Bool(bit) => if *bit { "TRUE" } else { "FALSE" }.to_owned(),
        Value::Int(number) => number.to_string(),
        Value::Single(number) => format!("{number:?}"),
        Value::Real(number) => format!("{number:?}"),
        Value::Text(text) => text.clone(),
    }
}

/// Runs one scan, and shows some variables.
fn run(dialect: Dialect, variables: &str, body: &str, names: &str) -> String {
    Rig::new(dialect, &program(variables, body)).scan(0).show(names)
}

/// Holds expressions against their values. A row is a type, an expression and what it shows as.
fn assert_values(dialect: Dialect, variables: &str, rows: &[(&str, &str, &str)]) {
    let declared: String = rows.iter().enumerate().map(|(n, (ty, ..))| format!("r{n} : {ty}; ")).collect();
    let body: String =
        rows.iter().enumerate().map(|(n, (_, expression, _))| format!("r{n} := {expression};\n")).collect();
    let mut rig = Rig::new(dialect, &program(&(declared + variables), &body));
    rig.scan(0);
    for (n, (_, expression, expected)) in rows.iter().enumerate() {
        assert_eq!(rig.show(&format!("r{n}")), *expected, "{expression} in {dialect}");
    }
}

fn fault(dialect: Dialect, variables: &str, body: &str) -> String {
    Rig::new(dialect, &program(variables, body)).fault()
}
