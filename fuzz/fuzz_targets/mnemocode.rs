//! Tecomat mnemocode: the preprocessor, the assembler, the editor's helpers and the interpreter.

#![no_main]

use labtwin_fuzz::{bundled, programs, project};
use labtwin_plc::{Dialect, Language};

labtwin_fuzz::target!(seeds, try_input);

fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = bundled(".mos");
    seeds.push(include_bytes!("../../tests/programs/sample.mos").to_vec());
    seeds.push(
        b"#include \"names.inc\"\nP 0\n LD in\n WR %Y0.0\nE 0\n\x0Cnames.inc\n#def in %X0.0\n".to_vec(),
    );
    // Each string of the unit tests that holds a process, since those use every instruction and directive.
    let tests = include_str!("../../plugins/plc/src/mnemocode/tests.rs").split('"').skip(1).step_by(2);
    for text in tests.filter(|text| text.contains("\\n")).map(|text| text.replace("\\n", "\n")) {
        seeds.push(if text.contains("P 0") { text } else { format!("P 0\n{text}\nE 0\n") }.into_bytes());
    }
    seeds
}

fn try_input(bytes: &[u8]) {
    programs::run(&project("main.mos", bytes), Dialect::Mosaic);
    programs::edit(Language::Mnemocode, Dialect::Mosaic, bytes);
}
