//! `labtwin [SCENE]`.

use std::path::PathBuf;

use labtwin_lab::{Setup, with_starter};
use labtwin_runner::{Run, Speed};
use labtwin_text::{Diagnostic, Location, PendingFile, text};

use crate::arguments::{WindowArguments, WindowOptions};
use crate::console::Stopped;

/// The window may have been opened by a double click, so its messages need other ways to the user.
pub fn expect_no_terminal() {
    crate::log::start();
    #[cfg(windows)]
    crate::double_click::close_own_console();
}

pub fn open(WindowArguments { scene, window }: WindowArguments) -> Result<(), Stopped> {
    expect_no_terminal();
    let WindowOptions { options: arguments, screenshot } = window;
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
        // The lab starts again once a program is mended, and would then be without these options.
        let is_to_edit = screenshot.is_none() && arguments == Default::default();
        let setup = if is_to_edit {
            crate::run_arguments::load_to_edit(&scene)
        } else {
            arguments.programs.load(&scene)
        }?;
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

    let launch = labtwin_viewer::Launch { run, screenshot, echo, log: crate::log::write, on_interrupt };
    conclude(explaining_a_panic(|| labtwin_viewer::open(launch)).map_err(Stopped::failed)?)
}

/// After a double click, a window that only vanishes would tell nobody where to look.
#[cfg(feature = "viewer")]
fn explaining_a_panic<T>(window: impl FnOnce() -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(window)).unwrap_or_else(|_| {
        let hint = text!("window-crashed-hint", log = crate::log::path().display().to_string());
        Err(Diagnostic::error(text!("window-crashed")).hint(hint))
    })
}

#[cfg(not(feature = "viewer"))]
pub fn show(_: Option<Run>, _: Option<PathBuf>) -> Result<(), Stopped> {
    Err(Diagnostic::error(text!("window-not-built")).hint(text!("window-run-hint")).into())
}

#[cfg(all(test, feature = "viewer"))]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_the_window_names_the_log() {
        let said = explaining_a_panic::<()>(|| panic!("a fault of our own")).unwrap_err().to_string();
        assert!(said.contains("an error in labtwin itself") && said.contains("labtwin.log"), "{said}");
    }
}
