//! Other people's code. `ST_CORPUS` names projects, between `:`, that are checked as one program:
//!
//! ```sh
//! ST_CORPUS=brOscatLib/oscatBasic cargo test -p labtwin-st corpus -- --ignored --nocapture
//! ```

use std::collections::{BTreeMap, BTreeSet};

use labtwin_text::{Location, Place, Severity};

use super::*;
use crate::model::{Model, RecordKind};
use crate::report::Span;

/// The unit that a problem lies in, or that whose declaration it is.
fn unit_at(model: &Model, span: Span) -> Option<usize> {
    model.scope_at(span.file as usize, span.start as usize)
}

/// Prints the first error of each unit that has one, and turns all other units into machine code.
#[test]
#[ignore = "needs projects from elsewhere"]
fn other_peoples_units_compile() {
    let locations: Vec<_> =
        std::env::split_paths(&std::env::var_os("ST_CORPUS").unwrap()).map(Location::disk).collect();
    let project =
        Project::load(&locations, &Location::read_source).unwrap_or_else(|problems| panic!("{problems}"));
    let (mut model, report) =
        crate::limits::on_deep_stack(|| crate::check::check(&project, project.guess_dialect().into()));
    let mut failed = BTreeMap::new();
    for problem in report.problems.iter().filter(|problem| problem.severity == Severity::Error) {
        let (unit, place) = (
            unit_at(&model, problem.span),
            Place::new(&model.sources[problem.span.file as usize], problem.span.range()),
        );
        println!("{}\t{place}\t{}", unit.map_or("-", |unit| &model.records[unit].name), problem.message);
        failed.entry(unit).or_insert(problem);
    }
    let is_unit = |record: &usize| {
        !model.records[*record].is_library
            && !matches!(model.records[*record].kind, RecordKind::Globals | RecordKind::Struct)
    };
    let units: BTreeSet<usize> = (0..model.records.len()).filter(is_unit).collect();
    // A unit also fails if one that it calls does.
    let mut broken: BTreeSet<usize> = failed.keys().flatten().copied().collect();
    let own = broken.len();
    for _ in 0..crate::limits::CALL_DEPTH {
        for routine in &model.routines {
            crate::ir::visit(&routine.body, &mut |node| {
                if let crate::ir::Node::Expr(crate::ir::Expr { op: crate::ir::Op::Call(callee, _), .. }) =
                    node
                    && broken.contains(&model.routines[*callee].record)
                {
                    broken.insert(routine.record);
                }
            });
        }
    }
    println!(
        "{} units: {own} have errors, and {} more call one that has",
        units.len(),
        broken.intersection(&units).count() - own
    );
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
