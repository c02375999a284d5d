//! Structured Text in its three dialects, with the project files of Mosaic and Automation Studio.

#![no_main]

use labtwin_fuzz::{bundled, programs, project, report, seed};
use labtwin_plc::{Dialect, Language, check};
use labtwin_text::Location;

labtwin_fuzz::target!(seeds, try_input);

/// In the order of [`Dialect::ALL`].
const SAMPLES: [&str; 3] = [
    include_str!("../../plugins/st/src/tests/seeds/iec.st"),
    include_str!("../../plugins/st/src/tests/seeds/mosaic.st"),
    include_str!("../../plugins/st/src/tests/seeds/br.st"),
];

const MOSAIC: &str = "\x0Clab.mak\n#program lab , V1.2\n#usefile \"Main.ST\", 'auto'\n#usefile \"lab.mcf\"
\x0Cmain.st\nPROGRAM Main VAR out AT %Y6 : USINT; END_VAR out := out + 1; END_PROGRAM
\x0Clab.mcf\nCONFIGURATION Plc RESOURCE CPM TASK FreeWheeling(Number := 0);
PROGRAM main WITH FreeWheeling : Main (); END_RESOURCE END_CONFIGURATION";

const STUDIO: &str = "\x0CLab.apj\n
\x0CLogical/Package.pkg\n<Package><Objects><Object Type=\"File\">Global.var</Object>
<Object Type=\"Program\">First</Object></Objects></Package>
\x0CLogical/Global.var\nVAR n : INT; END_VAR
\x0CLogical/First/IEC.prg\n<Program><Files><File>Main.st</File></Files></Program>
\x0CLogical/First/Main.st\nPROGRAM _INIT n := 1; END_PROGRAM PROGRAM _CYCLIC n := n + 1; END_PROGRAM
\x0CPhysical/Config1/X20CP0291/Cpu.sw\n<SwConfiguration><TaskClass Name=\"Cyclic#2\">
<Task Name=\"One\" Source=\"First.prg\" /></TaskClass></SwConfiguration>";

fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = vec![seed(1, MOSAIC), seed(2, STUDIO)];
    seeds.extend((0..).zip(SAMPLES).map(|(dialect, text)| seed(dialect, text)));
    for text in bundled("solution/main.st") {
        seeds.push(seed(if text.windows(7).any(|word| word == b"_CYCLIC") { 2 } else { 1 }, text));
    }
    seeds
}

fn try_input(bytes: &[u8]) {
    let Some((dialect, rest)) = bytes.split_first() else { return };
    let (dialect, folder) = (Dialect::ALL[usize::from(dialect % 3)], project("main.st", rest));
    let problems = check(&folder, dialect, &Location::read_source);
    // These two take longer than the check, so only some lengths get them.
    if rest.len() % 4 == 0 && !problems.has_errors() {
        programs::run(&folder, dialect);
    } else if rest.len() % 4 == 1 {
        programs::edit(Language::StructuredText, dialect, rest);
    }
    report(problems);
}
