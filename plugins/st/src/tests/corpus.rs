//! Other people's code. `ST_CORPUS` names projects, between `:`, that are checked as one program:
//!
//! ```sh
//! ST_CORPUS=brOscatLib/oscatBasic cargo test -p labtwin-st corpus -- --ignored --nocapture
//! ```
//!
//! `ST_DIALECT` overrides the guess. `ST_MISSING` lists how the names of absent libraries start, between `,`.

use std::collections::{BTreeMap, BTreeSet};

use labtwin_text::{Location, Place, Severity};

use super::*;
use crate::model::{Model, Record, RecordKind};
use crate::report::{Report, Span};
use crate::syntax::lexer;

/// The structure or the unit that a problem lies in, or that whose declaration it is.
fn record_at(model: &Model, span: Span) -> Option<usize> {
    let holds = |record: &Record| {
        record.kind == RecordKind::Struct
            && record.span.file == span.file
            && record.span.range().contains(&(span.start as usize))
    };
    model.records.iter().position(holds).or_else(|| model.scope_at(span.file as usize, span.start as usize))
}

/// Who calls which function, and who declares a variable of which type. This is read from the text,
/// in any letter case, since a statement with an error leaves no code.
fn uses(model: &Model) -> BTreeSet<(usize, usize)> {
    let records = model.records.iter().enumerate().filter(|(_, record)| !record.is_library);
    let named: BTreeMap<_, _> =
        records.clone().map(|(index, record)| (record.name.to_ascii_uppercase(), index)).collect();
    let structures =
        records.filter(|(_, it)| it.kind == RecordKind::Struct).map(|(index, it)| (it.span, index));
    let mut uses = BTreeSet::new();
    for (span, user) in model.scopes.iter().copied().chain(structures) {
        let source = &model.sources[span.file as usize].text;
        let text = source.get(span.range()).unwrap_or(source);
        let tokens = lexer::significant(text, span.file, model.dialect.rules(), &mut Report::default());
        let words: Vec<String> = tokens.iter().map(|token| token.text(text).to_ascii_uppercase()).collect();
        for [before, word, after] in words.array_windows() {
            let Some(&used) = named.get(word).filter(|used| **used != user) else { continue };
            let is_used = match model.records[used].kind {
                RecordKind::Function => after == "(",
                _ => [":", "OF", "TO"].contains(&before.as_str()) && after == ";",
            };
            uses.extend(is_used.then_some((user, used)));
        }
    }
    uses
}

/// These records, and all that use one of them, however indirectly.
fn with_users(mut records: BTreeSet<usize>, uses: &BTreeSet<(usize, usize)>) -> BTreeSet<usize> {
    while let Some((user, _)) =
        uses.iter().find(|(user, used)| records.contains(used) && !records.contains(user))
    {
        records.insert(*user);
    }
    records
}

/// Prints every error, why each unit fails and the share that compiles, and turns that into machine code.
#[test]
#[ignore = "needs projects from elsewhere"]
fn other_peoples_units_compile() {
    let locations: Vec<_> =
        std::env::split_paths(&std::env::var_os("ST_CORPUS").unwrap()).map(Location::disk).collect();
    let project =
        Project::load(&locations, &Location::read_source).unwrap_or_else(|problems| panic!("{problems}"));
    let dialect = std::env::var("ST_DIALECT").map_or(project.guess_dialect(), |name| name.parse().unwrap());
    let (mut model, report) = crate::limits::on_deep_stack(|| crate::check::check(&project, dialect.into()));
    let prefixes = std::env::var("ST_MISSING").unwrap_or_default().to_ascii_uppercase();
    let (mut faulty, mut lacking) = (BTreeSet::new(), BTreeSet::new());
    for problem in report.problems.iter().filter(|problem| problem.severity == Severity::Error) {
        let (source, unit) = (&model.sources[problem.span.file as usize], record_at(&model, problem.span));
        let place = Place::new(source, problem.span.range());
        println!("{}\t{place}\t{}", unit.map_or("-", |unit| &model.records[unit].name), problem.message);
        faulty.extend(unit);
        let written = source.text[problem.span.range()].to_ascii_uppercase();
        let is_unknown = problem.message.key().is_some_and(|key| key.ends_with("-unknown"));
        if is_unknown && prefixes.split_terminator(',').any(|prefix| written.starts_with(prefix)) {
            lacking.extend(unit);
        }
    }
    let is_unit = |record: &usize| {
        !model.records[*record].is_library
            && !matches!(model.records[*record].kind, RecordKind::Globals | RecordKind::Struct)
    };
    let units: BTreeSet<usize> = (0..model.records.len()).filter(is_unit).collect();
    let uses = uses(&model);
    let (broken, lacking) = (with_users(faulty.clone(), &uses), with_users(lacking, &uses));
    for &unit in broken.intersection(&units) {
        let used = uses.iter().filter(|(user, used)| *user == unit && broken.contains(used));
        let used: Vec<&str> = used.map(|(_, used)| model.records[*used].name.as_str()).collect();
        let cause = match (lacking.contains(&unit), faulty.contains(&unit)) {
            (true, _) => "needs a missing library",
            (_, true) => "has errors",
            _ => "uses what has errors",
        };
        println!("{} {cause}; failing parts: {used:?}", model.records[unit].name);
    }
    let (wanted, sound) = (units.difference(&lacking).count(), units.difference(&broken).count());
    let share = 100.0 * sound as f64 / wanted as f64;
    println!("{} units: {wanted} need no missing library, and {sound} compile: {share:.1} %", units.len());
    let is_sound = |routine: &usize| {
        units.contains(&model.routines[*routine].record) && !broken.contains(&model.routines[*routine].record)
    };
    let calls = (0..model.routines.len()).filter(is_sound).map(|index| {
        let routine = &model.routines[index];
        let arguments =
            routine.locals[..routine.parameters].iter().map(|num| crate::ir::Expr::int(*num, 0)).collect();
        let num = routine.result.as_ref().map_or(crate::scalar::Num::Bool, |result| result.num);
        crate::ir::Stmt::Evaluate(crate::ir::Expr { num, op: crate::ir::Op::Call(index, arguments) })
    });
    let everything = crate::ir::Routine { body: calls.collect(), ..Default::default() };
    model.entries = vec![model.routines.len()];
    model.routines.push(everything);
    crate::limits::on_deep_stack(|| Machine::new(model).map(drop)).unwrap();
}
