//! From a user's file or folder to a program.

use std::sync::Arc;

use labtwin_text::{Diagnostic, Diagnostics, Location, Source, text};

use crate::{Program, mnemocode};

/// Reads a file. An editor passes one that knows its unsaved texts.
pub type Reader<'a> = &'a dyn Fn(&Location) -> Result<Arc<Source>, Diagnostic>;

/// The languages that programs are written in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Language {
    /// Tecomat mnemocode, `.mos`.
    Mnemocode,
}

impl Language {
    /// The language that a file's ending stands for.
    pub fn of(file: &Location) -> Option<Self> {
        (file.ending() == "mos").then_some(Self::Mnemocode)
    }
}

/// A program that has no errors.
#[derive(Clone)]
pub struct Loaded {
    /// Ready for a restart.
    pub program: Box<dyn Program>,
    /// What is probably wrong with it all the same.
    pub warnings: Diagnostics,
}

/// Loads a file, or all program files of a folder in the order of their names.
pub fn load(location: &Location, read: Reader<'_>) -> Result<Loaded, Diagnostics> {
    let path = location.to_string();
    let files = if location.is_folder() { location.entries() } else { vec![location.clone()] };
    let files: Vec<Location> = files.into_iter().filter(|file| Language::of(file).is_some()).collect();
    if files.is_empty() {
        let problem = match location.is_folder() {
            true => text!("program-folder-empty", path = path),
            false => read(location).map(|_| text!("program-language-unknown", path = path))?,
        };
        return Err(Diagnostic::error(problem).hint(text!("program-endings-hint")).into());
    }
    mnemocode::assemble(&files, read)
}
