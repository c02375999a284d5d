//! What the targets share.

pub mod programs;
mod rig;

use std::path::PathBuf;
use std::sync::Arc;

use labtwin_core::decode::{Decoded, Field};
use labtwin_lab::bundled_scenes;
use labtwin_text::{Archive, Diagnostics, Location, Source, Text};

pub use rig::{Rig, explain, look_at, run_with_file, scene};

/// A target, from the function that gives its first inputs and the one that tries an input.
#[macro_export]
macro_rules! target {
    ($seeds:path, $try_input:path) => {
        libfuzzer_sys::fuzz_target!(init: $crate::sow($seeds), |bytes: &[u8]| $try_input(bytes));
    };
}

/// Where `LABTWIN_SEEDS` names a folder, the program only writes its first inputs there.
pub fn sow(seeds: fn() -> Vec<Vec<u8>>) {
    if let Some(folder) = std::env::var_os("LABTWIN_SEEDS").map(PathBuf::from) {
        for (number, seed) in seeds().into_iter().enumerate() {
            std::fs::write(folder.join(format!("seed-{number}")), seed).unwrap();
        }
        std::process::exit(0);
    }
}

/// The bytes of a worked example.
pub fn hex(written: &str) -> Vec<u8> {
    labtwin_core::decode::parse_hex(written).unwrap()
}

/// An input whose first byte chooses what reads the rest.
pub fn seed(choice: u8, rest: impl AsRef<[u8]>) -> Vec<u8> {
    [&[choice], rest.as_ref()].concat()
}

/// Cuts an input into messages, each behind its length.
pub fn pieces(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let next = move || {
        let length = usize::from(*bytes.split_off_first()?);
        bytes.split_off(..length.min(bytes.len()))
    };
    std::iter::from_fn(next).take(40)
}

/// What [`pieces`] cuts.
pub fn joined(pieces: impl IntoIterator<Item = Vec<u8>>) -> Vec<u8> {
    pieces.into_iter().flat_map(|piece| seed(piece.len() as u8, piece)).collect()
}

/// The bytes as a user's file.
pub fn source(bytes: &[u8]) -> Arc<Source> {
    Arc::new(Source::decode("file", bytes))
}

/// A folder in memory, from which no path leads out and in which nothing is given to clang.
pub fn folder<'a>(files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Location {
    let mut archive = Archive::new("");
    archive.may_be_compiled = false;
    for (path, bytes) in files {
        _ = archive.add(path, bytes.to_vec());
    }
    archive.root()
}

/// The first file has the given name. A form feed begins each further one, whose first line is its path.
pub fn project(first: &str, bytes: &[u8]) -> Location {
    let mut parts = bytes.split(|byte| *byte == b'\x0C');
    let first = parts.next().filter(|text| !text.is_empty()).map(|text| (first, text));
    folder(first.into_iter().chain(parts.filter_map(|part| {
        let (path, text) = part.split_at(part.iter().position(|byte| *byte == b'\n')?);
        Some((str::from_utf8(path).ok()?, &text[1..]))
    })))
}

/// Every file of the bundled scenes whose name ends so.
pub fn bundled(ending: &str) -> Vec<Vec<u8>> {
    let mut all = Archive::new("");
    for scene in bundled_scenes() {
        all.add_all(&scene.name, &scene.location.parent()).unwrap();
    }
    let files = all.files().filter(|(path, _)| path.ends_with(ending));
    let files: Vec<Vec<u8>> = files.map(|(_, bytes)| bytes.to_vec()).collect();
    assert!(!files.is_empty(), "no scene has a file {ending}");
    files
}

/// Puts a message into words. One that the catalogue lacks would show as its key.
pub fn say(text: impl Into<Text>) {
    let text = text.into();
    assert_ne!(Some(text.in_english().as_str()), text.key());
}

/// Shows problems as the console does, each with its line.
pub fn report(problems: impl Into<Diagnostics>) {
    let problems = problems.into();
    for problem in problems.iter() {
        if let Some(place) = &problem.place {
            assert!(place.source.text.get(place.span.clone()).is_some(), "{problem:?} is outside its text");
        }
    }
    // All of a hundred would take most of the run's time.
    for problem in problems.iter().take(3) {
        say(problem.message.clone());
        std::hint::black_box(problem.to_string());
    }
}

/// The result of a reader that also gives warnings, with all that it says shown.
pub fn accepted<T>(result: Result<(T, Diagnostics), Diagnostics>) -> Option<T> {
    let (value, warnings) = result
        .map_err(|problems| {
            assert!(problems.has_errors(), "refused with no error");
            report(problems);
        })
        .ok()?;
    assert!(!warnings.has_errors(), "accepted with {warnings}");
    report(warnings);
    Some(value)
}

/// An explanation has words, and points only at bytes that are there.
pub fn check_explanation(decoded: Decoded, length: usize) {
    say(decoded.summary);
    let mut fields = decoded.fields;
    while let Some(Field { name, value, bytes, children }) = fields.pop() {
        assert!(bytes.start <= bytes.end && bytes.end <= length, "{name} is at {bytes:?} of {length} bytes");
        say(value);
        fields.extend(children);
    }
}
