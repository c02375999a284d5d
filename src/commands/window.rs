//! `labtwin [SCENE]`.

use std::path::PathBuf;

use labtwin_lab::{Setup, with_starter};
use labtwin_runner::{Run, Speed};
use labtwin_text::{Location, PendingFile, text};

use crate::arguments::{WindowArguments, WindowOptions};
use crate::console::Stopped;

pub fn open(WindowArguments { scene, window }: WindowArguments) -> Result<(), Stopped> {
    let WindowOptions { options: arguments, screenshot } = window;
    if screenshot.is_none() {
        crate::log::start();
    }
    let mut options = arguments.options()?;
    options.speed.get_or_insert(Speed::REAL_TIME);
    options.ends_at_breakpoint = screenshot.is_some();
    if let Some(path) = &screenshot {
        if !options.links.is_empty() {
            return Err(text!("option-link-screenshot").into());
        }
        // Better to learn now that it cannot be written.
        drop(PendingFile::create(path)?);
        options.speed = Some(Speed::Max);
        options.duration.get_or_insert_default();
    }
    if scene.is_none() && arguments != Default::default() {
        return Err(text!("option-needs-scene").into());
    }
    let prepare = |scene: PathBuf| {
        let setup = arguments.programs.load(&scene)?;
        // A bundled exercise opens on its starter.
        let is_exercise = setup.exercise.is_some() && matches!(setup.location, Location::Bundled { .. });
        let setup = if is_exercise {
            Setup::load_text(&setup.location, &with_starter(&setup.source.text), &setup.replacements)?
        } else {
            setup
        };
        super::run::prepare(setup, &options)
    };
    show(scene.map(prepare).transpose()?, screenshot)
}

#[cfg(feature = "viewer")]
pub fn show(run: Option<Run>, screenshot: Option<PathBuf>) -> Result<(), Stopped> {
    use super::run::{conclude, echo, on_interrupt};

    let launch = labtwin_viewer::Launch { run, screenshot, echo, on_interrupt };
    conclude(labtwin_viewer::open(launch).map_err(Stopped::failed)?)
}

#[cfg(not(feature = "viewer"))]
pub fn show(_: Option<Run>, _: Option<PathBuf>) -> Result<(), Stopped> {
    Err(labtwin_text::Diagnostic::error(text!("window-not-built")).hint(text!("window-run-hint")).into())
}
