//! What is asked of a program in either language.

use labtwin_core::{SimDuration, SimTime};
use labtwin_plc::editing::{complete, highlight};
use labtwin_plc::{Alone, Dialect, Language, load};
use labtwin_text::Location;

use crate::{accepted, report, source};

/// Colours a text, and completes the word in its middle.
pub fn edit(language: Language, dialect: Dialect, bytes: &[u8]) {
    let (source, mut end) = (source(bytes), 0);
    for (span, _) in highlight(language, &source.text) {
        assert!(end <= span.start && source.text.get(span.clone()).is_some(), "{span:?} after {end}");
        end = span.end;
    }
    let middle = source.text.floor_char_boundary(source.text.len() / 2);
    let (span, _) = complete(language, dialect, std::slice::from_ref(&source), 0, middle);
    assert!(source.text.get(span).is_some());
}

/// Builds a folder, and runs three scans.
pub fn run(folder: &Location, dialect: Dialect) {
    let loaded = load(folder, dialect, &Location::read_source);
    let Some(program) = accepted(loaded.map(|loaded| (loaded.program, loaded.warnings))) else { return };
    for variable in program.variables().iter().take(50) {
        program.read(variable.key);
    }
    program.live_values(0, 1..50);
    let mut plc = Alone::new(program, SimDuration::from_millis(1));
    let outcome =
        plc.start().and_then(|()| (0..3).try_for_each(|scan| plc.scan(SimTime(scan * 10_000_000)).map(drop)));
    outcome.unwrap_or_else(|fault| report(fault.diagnostic));
}
