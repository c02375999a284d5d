//! A `.tgm` module: building it, checking it, and running its functions a slice at a time.

mod clang;
mod code;
mod instance;
mod liveness;
mod math;
mod printing;
mod rewriting;
mod sources;
mod suspending;

use std::sync::Arc;

use labtwin_text::{Diagnostic, Diagnostics, Location, Place, Source, Text, text};

pub use clang::HEADER;
pub(crate) use instance::{Instance, Progress, Stop, Suspended};
use rewriting::Facts;
pub use sources::{SOURCE_ENDINGS, build};

use crate::layout::{self, AREAS, PLC_DATA_SIZE};
use crate::memory::Bytes;

/// The largest module that is loaded, in bytes.
pub const MAX_MODULE_BYTES: usize = 1 << 20;

/// The six functions that a module exports. `Program_0N` has place N.
pub const PROGRAMS: [&str; 6] =
    ["Program_Ini", "Program_01", "Program_02", "Program_03", "Program_04", "Program_05"];

/// Gives a file's text, as saved or as being edited.
pub type Reader<'a> = &'a dyn Fn(&Location) -> Result<Arc<Source>, Diagnostic>;

/// A module that has been checked and compiled.
#[derive(Clone)]
pub struct Module(Arc<Compiled>);

struct Compiled {
    name: String,
    binary: Vec<u8>,
    sources: Vec<Arc<Source>>,
    facts: Facts,
    linked: instance::Linked,
}

impl Module {
    /// Loads a `.tgm` file, or builds C or C++ files or a folder of them. It also gives clang's warnings.
    pub fn load(locations: &[Location], read: Reader<'_>) -> Result<(Self, Diagnostics), Diagnostics> {
        match locations {
            [file] if !file.is_folder() && !SOURCE_ENDINGS.contains(&file.ending().as_str()) => {
                Ok((Self::from_binary(&file.to_string(), file.read_bytes()?)?, Diagnostics::default()))
            }
            _ => sources::load(locations, read),
        }
    }

    /// Checks and compiles the bytes of a `.tgm` file.
    pub fn from_binary(name: &str, binary: Vec<u8>) -> Result<Self, Diagnostic> {
        Self::new(name, binary, Vec::new())
    }

    fn new(name: &str, binary: Vec<u8>, sources: Vec<Arc<Source>>) -> Result<Self, Diagnostic> {
        let (rewritten, facts) =
            rewriting::rewrite(&binary).map_err(|refusal| refusal.explain(name, &sources))?;
        let linked = instance::link(&rewritten)
            .map_err(|cause| rewriting::Refusal::Foreign(cause).explain(name, &[]))?;
        Ok(Self(Arc::new(Compiled { name: name.to_owned(), binary, sources, facts, linked })))
    }

    /// The path that it was loaded from.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The bytes of its `.tgm` file.
    pub fn binary(&self) -> &[u8] {
        &self.0.binary
    }

    /// The texts that it was built from, if it was built here.
    pub fn sources(&self) -> &[Arc<Source>] {
        &self.0.sources
    }

    /// Gives the variables their first values, and fills each function's `PLC_DATA`.
    pub(crate) fn initialise(&self, mut memory: Bytes<'_>) {
        let Facts { data, function_table, .. } = &self.0.facts;
        for (address, bytes) in data {
            memory.range(*address, bytes.len() as u32).copy_from_slice(bytes);
        }
        let functions = memory.range(*function_table, rewriting::FUNCTION_TABLE_SIZE).to_vec();
        for start in (0..PROGRAMS.len() as u32).map(|program| layout::PLC_DATA + program * PLC_DATA_SIZE) {
            let words = [PLC_DATA_SIZE].into_iter().chain(AREAS.map(|area| area.start));
            (start..).step_by(4).zip(words).for_each(|(address, word)| memory.set_int(address, word as i32));
            memory.range(start + 68, rewriting::FUNCTION_TABLE_SIZE).copy_from_slice(&functions);
        }
    }

    /// Says where a call has failed: in which program and, where that is known, in which of its functions.
    pub(crate) fn fault(&self, program: usize, function: Option<u32>, cause: Text) -> Diagnostic {
        let inner = function.and_then(|index| self.0.facts.names.get(&index));
        let inner = inner.map(|name| (name, definition(self.sources(), name)));
        let program = PROGRAMS[program];
        let (message, place) = match inner
            .filter(|(name, place)| *name != program && (place.is_some() || self.sources().is_empty()))
        {
            Some((name, place)) => {
                (text!("tg-fault-within", program = program, function = name, cause = cause), place)
            }
            None => {
                (text!("tg-fault", program = program, cause = cause), definition(self.sources(), program))
            }
        };
        Diagnostic { place, ..Diagnostic::error(message) }
    }
}

/// Every place where a name is followed by a bracket, with the rest of its line.
fn mentions<'a>(sources: &'a [Arc<Source>], name: &'a str) -> impl Iterator<Item = (Place, &'a str)> {
    sources.iter().flat_map(move |source| {
        source.text.match_indices(name).filter_map(move |(start, _)| {
            let (before, after) = (&source.text[..start], &source.text[start + name.len()..]);
            let is_whole = !before.ends_with(|letter: char| letter.is_alphanumeric() || letter == '_');
            (is_whole && after.trim_start().starts_with('('))
                .then(|| (Place::new(source, start..start + name.len()), after))
        })
    })
}

fn definition(sources: &[Arc<Source>], name: &str) -> Option<Place> {
    let has_body =
        |after: &str| after.split_once(')').is_some_and(|(_, rest)| rest.trim_start().starts_with('{'));
    mentions(sources, name).find(|(_, after)| has_body(after)).map(|(place, _)| place)
}
