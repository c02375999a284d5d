//! No bytes may make the parser, the checker or the editor's helpers panic.

#![no_main]

use std::sync::Arc;

use labtwin_st::{Dialect, Project, check, editing};
use labtwin_text::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let project = Project::of_sources(vec![Arc::new(Source::decode("main.st", bytes))]);
    let dialect = if bytes.len() % 4 == 0 { Dialect::ALL[bytes.len() % 3] } else { project.guess_dialect() };
    std::hint::black_box(check(&project, dialect.into()).to_string());
    editing::highlight(&project.sources[0].text);
    editing::complete(dialect.into(), &project.sources, 0, bytes.len() / 2);
});
