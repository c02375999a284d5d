//! `labtwin validate`.

use std::path::{Path, PathBuf};

use labtwin_lab::{RouterFile, SCENE_FILE, Setup, Toolchain, find_scene};
use labtwin_plc::Dialect;
use labtwin_profibus::gsd;
use labtwin_text::{Diagnostics, Location, text};

use crate::console::{Stopped, print, warn};

pub fn validate(files: &[PathBuf], dialect: Option<Dialect>) -> Result<(), Stopped> {
    let mut are_valid = true;
    for file in files {
        let mut facts = Vec::new();
        let (Ok(problems) | Err(problems)) = check(file, dialect, &mut facts);
        warn(&problems);
        are_valid &= !problems.has_errors();
        if !problems.has_errors() {
            print(text!("validate-ok", path = file.display().to_string()));
            facts.into_iter().for_each(print);
        }
    }
    if are_valid { Ok(()) } else { Err(Stopped::Invalid(Diagnostics::default())) }
}

/// The warnings of a good file, or all the problems of a bad one. Scripts read the `facts`.
fn check(path: &Path, dialect: Option<Dialect>, facts: &mut Vec<String>) -> Result<Diagnostics, Diagnostics> {
    let location = Location::disk(path);
    if matches!(location.ending().as_str(), "eds" | "dcf") {
        let (description, warnings) = labtwin_canopen::read_eds(&location.read_source()?)?;
        facts.push(format!("objects={}", description.object_count()));
        return Ok(warnings);
    }
    if gsd::ENDINGS.contains(&location.ending().as_str()) {
        let (gsd, warnings) = gsd::read_gsd(&location.read_source()?)?;
        facts.extend([format!("ident={:04X}", gsd.ident), format!("modules={}", gsd.modules.len())]);
        return Ok(warnings);
    }
    if location.name().to_lowercase().ends_with(labtwin_lab::DIRECTORY_ENDING) {
        facts.push(format!("blocks={}", labtwin_lab::read_directory(&location.read_source()?)?.blocks.len()));
        return Ok(Diagnostics::default());
    }
    if location.ending() == "ini" {
        return Ok(labtwin_tgmotion::read_ini(&location.read_source()?)?.1);
    }
    if location.ending() == "ron"
        && let Some(source) = location.read_source().ok().filter(|source| RouterFile::is_meant_by(source))
    {
        facts.push(format!("pairs={}", RouterFile::parse(&source)?.pairs.len()));
        return Ok(Diagnostics::default());
    }
    let is_scene = match location.is_folder() {
        true => location.join(SCENE_FILE).is_file(),
        false => {
            matches!(location.ending().as_str(), "ron" | "zip")
                || (location.ending().is_empty() && !location.is_file())
        }
    };
    match is_scene {
        true => {
            let setup = Setup::load(&find_scene(path)?, &[])?;
            let mut problems = labtwin_exercises::problems(&setup);
            problems.append(setup.warnings);
            Ok(problems)
        }
        false if Toolchain::is_tg_motion(&location) => {
            Ok(Toolchain::TgMotion.load(&location, &Location::read_source)?.1)
        }
        false => Ok(labtwin_plc::load_all(&[location], dialect, &Location::read_source)?.warnings),
    }
}
