//! Damaged programs must be refused or run, and never make the compiler or the editor panic.

use super::*;
use crate::editing;
use crate::syntax::lexer;

const SEEDS: [(Dialect, &str); 3] = [
    (Iec, include_str!("seeds/iec.st")),
    (Mosaic, include_str!("seeds/mosaic.st")),
    (Br, include_str!("seeds/br.st")),
];
const EXTRAS: &str = "0 -1 255 65536 2147483647 18446744073709551615 1e308 0.0 '' \"ř\" ( ) [ ] ^ . # (* { ' %X99999999999.9 %ID* \
    T#99999999999999999999d NULL EN ENO CONSTANT LREAL ULINT LDT WSTRING BOOL ** EXIT ř \u{0}";

fn mutate(random: &mut fastrand::Rng, text: &str, dialect: Dialect) -> String {
    let tokens = lexer::tokens(text, dialect.rules());
    let mut words: Vec<&str> = tokens.iter().map(|token| token.text(text)).collect();
    let extras: Vec<&str> = EXTRAS.split(' ').collect();
    for _ in 0..random.usize(1..3) {
        let at = random.usize(..words.len().min(tokens.len()));
        let alike: Vec<&str> =
            tokens.iter().filter(|it| it.kind == tokens[at].kind).map(|it| it.text(text)).collect();
        match random.u8(..10) {
            0 => _ = words.remove(at),
            1 => words.insert(at, words[random.usize(..words.len())]),
            2 => words.truncate(at + 2),
            3 | 4 => words[at] = extras[random.usize(..extras.len())],
            // A token of the same kind gets past the parser, and so tries the checker.
            _ => words[at] = alike[random.usize(..alike.len())],
        }
    }
    words.join("\n")
}

#[test]
fn the_seeds_run() {
    for (dialect, text) in SEEDS {
        assert_eq!(Rig::new(dialect, text).scan(0).scan(10).show("scans"), "2");
    }
}

/// `ST_MUTATIONS` sets another number of cases.
#[test]
fn damaged_programs_are_refused_or_run() {
    let count = std::env::var("ST_MUTATIONS").map_or(900, |count| count.parse().unwrap());
    let mut compiled = 0;
    for seed in 0..count {
        let (random, (dialect, text)) = (&mut fastrand::Rng::with_seed(seed), SEEDS[seed as usize % 3]);
        let text = mutate(random, text, dialect);
        let project = project(&text);
        let is_engines =
            |problem: &labtwin_text::Diagnostic| problem.message.key() == Some("st-engine-failed");
        match crate::compile(&project, dialect.into()) {
            Err(problems) => assert!(
                !problems.iter().any(is_engines) && !problems.to_string().is_empty(),
                "{seed}: {problems}"
            ),
            Ok((machine, _)) => {
                let (mut rig, mut debugged) = (Rig(machine.clone()), Rig(machine));
                let outcome = rig.try_scan(0);
                assert!(!matches!(&outcome, Err(Stop::Fault(problem)) if is_engines(problem)), "{seed}");
                // The debug build holds nothing in registers and checks every index, so it is the judge.
                debugged.0.stop_at(&crate::Until::default());
                assert_eq!(outcome, debugged.try_scan(0), "{seed}");
                let values = |rig: &Rig| {
                    rig.0.variables().iter().map(|it| show(&rig.0.read(it.slot))).collect::<Vec<_>>()
                };
                assert_eq!(values(&rig), values(&debugged), "{seed}");
                rig.0.live_values(0, 1..usize::MAX);
                rig.0.reset(true);
                compiled += 1;
            }
        }
        if seed % 4 == 0 {
            editing::highlight(&text);
            editing::complete(dialect.into(), &project.sources, 0, random.usize(..=text.len()));
        }
    }
    assert!(compiled > count / 40, "only {compiled} cases reached the code generator");
}
