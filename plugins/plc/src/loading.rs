//! From a user's files or folders to a program.

use std::any::Any;

use labtwin_st::{Dialect, PROJECT_ENDINGS, Project, Reader, SOURCE_ENDINGS};
use labtwin_text::{Diagnostic, Diagnostics, Location, text};

use crate::cpu::OWN_TAGS;
use crate::structured_text::{StructuredText, target};
use crate::{Program, mnemocode};

/// The languages that programs are written in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Language {
    /// Tecomat mnemocode, `.mos`.
    Mnemocode,
    /// Structured Text: `.st`, B&R's `.var`, `.typ` and `.fun`, and Mosaic's `.mcf`.
    StructuredText,
}

impl Language {
    /// The language that a file's ending stands for.
    pub fn of(file: &Location) -> Option<Self> {
        match file.ending().as_str() {
            "mos" => Some(Self::Mnemocode),
            ending => SOURCE_ENDINGS.contains(&ending).then_some(Self::StructuredText),
        }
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

/// The files of a program, and so its language.
enum Found {
    Mnemocode(Vec<Location>),
    StructuredText(Box<Project>, Dialect),
}

fn find(locations: &[Location], dialect: Option<Dialect>, read: Reader<'_>) -> Result<Found, Diagnostics> {
    let refuse = |message| Err(Diagnostic::error(message).hint(text!("program-endings-hint")).into());
    let is_mnemocode = |file: &Location| Language::of(file) == Some(Language::Mnemocode) && !file.is_folder();
    let (mut mnemocode, others): (Vec<_>, Vec<_>) = locations.iter().cloned().partition(is_mnemocode);
    let is_known =
        |file: &Location| Language::of(file).is_some() || PROJECT_ENDINGS.contains(&file.ending().as_str());
    if let Some(unknown) = others.iter().find(|other| !other.is_folder() && !is_known(other)) {
        read(unknown)?;
        return refuse(text!("program-language-unknown", path = unknown.to_string()));
    }
    let mut project = Project::load(&others, read)?;
    mnemocode.extend(others.iter().flat_map(Location::entries).filter(is_mnemocode));
    match (mnemocode.first(), project.sources.is_empty()) {
        (None, true) => refuse(text!(
            "program-folder-empty",
            path = locations.iter().map(Location::to_string).collect::<Vec<_>>().join(", ")
        )),
        (Some(first), true) if dialect.is_some_and(|dialect| dialect != Dialect::Mosaic) => {
            Err(text!("program-needs-tecomat", path = first.to_string()).into())
        }
        (Some(_), true) => Ok(Found::Mnemocode(mnemocode)),
        (left_out, false) => {
            // A Mosaic project's own list has already said what it leaves out.
            if let Some(file) = left_out.filter(|_| project.files.iter().all(|file| file.ending() != "mak")) {
                project
                    .warnings
                    .push(Diagnostic::warning(text!("program-languages-mixed", path = file.to_string())));
            }
            let dialect = dialect.unwrap_or_else(|| project.guess_dialect());
            Ok(Found::StructuredText(project.into(), dialect))
        }
    }
}

/// Loads a file, a folder or a project for a PLC that speaks this dialect.
pub fn load(location: &Location, dialect: Dialect, read: Reader<'_>) -> Result<Loaded, Diagnostics> {
    let mut loaded = load_all(std::slice::from_ref(location), Some(dialect), read)?;
    let program = (&*loaded.program as &dyn Any).downcast_ref::<StructuredText>();
    if program.is_some_and(|program| program.machine.is_idle()) {
        let warning = Diagnostic::warning(text!("plc-no-program", path = location.to_string()));
        loaded.warnings.push(warning.hint(text!("st-program-hint")));
    }
    let is_hidden = |name: &String| OWN_TAGS.iter().any(|own| own.eq_ignore_ascii_case(name));
    for name in loaded.program.variables().into_iter().map(|tag| tag.name.to_string()).filter(is_hidden) {
        let warning = Diagnostic::warning(text!("plc-variable-hidden", name = name));
        loaded.warnings.push(warning.hint(text!("plc-variable-hidden-hint")));
    }
    Ok(loaded)
}

/// Loads several files or folders as one program. With no dialect, it is guessed from them.
pub fn load_all(
    locations: &[Location],
    dialect: Option<Dialect>,
    read: Reader<'_>,
) -> Result<Loaded, Diagnostics> {
    match find(locations, dialect, read)? {
        Found::Mnemocode(files) => mnemocode::assemble(&files, read),
        Found::StructuredText(project, dialect) => {
            let (machine, warnings) = labtwin_st::compile(&project, target(dialect))?;
            Ok(Loaded { program: Box::new(StructuredText::new(machine, project.version)), warnings })
        }
    }
}

/// The problems that [`load`] would find in the text, without generating code.
pub fn check(location: &Location, dialect: Dialect, read: Reader<'_>) -> Diagnostics {
    match find(std::slice::from_ref(location), Some(dialect), read) {
        Ok(Found::Mnemocode(files)) => {
            mnemocode::assemble(&files, read).map_or_else(|problems| problems, |loaded| loaded.warnings)
        }
        Ok(Found::StructuredText(project, dialect)) => labtwin_st::check(&project, target(dialect)),
        Err(problems) => problems,
    }
}
