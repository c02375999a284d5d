//! `labtwin run`, and what the window shares with it.

use std::path::Path;

use labtwin_core::Level;
use labtwin_runner::{Options, Outcome, Report, Run};
use labtwin_text::text;

use crate::console::{Stopped, print, say, warn};
use crate::run_arguments::RunArguments;

pub fn run(scene: &Path, arguments: &RunArguments) -> Result<(), Stopped> {
    finish(|| {
        let options = arguments.options()?;
        prepare(arguments.programs.load(scene)?, &options)
    })
}

/// Runs to the end, or to Ctrl-C.
pub fn finish(prepare: impl FnOnce() -> Result<Run, Stopped>) -> Result<(), Stopped> {
    // Ctrl-C is caught before the first file is created, and heeded once the run has begun.
    let (interrupt, interrupted) = std::sync::mpsc::channel();
    on_interrupt(move || interrupt.send(()).unwrap_or_default());
    let remote = prepare()?.spawn(false, |report| echo(&report));
    let stop = remote.stopper();
    std::thread::spawn(move || interrupted.iter().for_each(|()| stop()));
    conclude(remote.wait())
}

pub fn prepare(setup: labtwin_lab::Setup, options: &Options) -> Result<Run, Stopped> {
    let run = Run::prepare(setup, options)?;
    warn(&run.setup().warnings);
    Ok(run)
}

/// Calls `stop` on Ctrl-C, and when the system asks the program to end.
pub fn on_interrupt(stop: impl Fn() + Send + 'static) {
    if let Err(error) = ctrlc::set_handler(stop) {
        say(text!("run-no-interrupt", cause = error.to_string()));
    }
}

pub fn echo(report: &Report) {
    match report {
        Report::Notice(device, notice) if notice.level == Level::Info => {
            say(format!("[{} s] {device}: {}", notice.time, notice.message.message));
        }
        Report::Notice(device, notice) => say(format!("[{} s] {device}: {}", notice.time, notice.message)),
        Report::Halted(place) => say(place),
        Report::Refusal(problem) => say(problem),
        // Scripts wait for this line, so it is the same in every language.
        Report::LinkReady(bus, url) => say(format!("link {bus} ready at {url}")),
        Report::News => {}
    }
}

pub fn conclude(Outcome { printed, has_faulted, problems }: Outcome) -> Result<(), Stopped> {
    printed.iter().for_each(|(tag, value)| print(format!("{tag}={value}")));
    if has_faulted || !problems.is_empty() { Err(Stopped::Failed(problems)) } else { Ok(()) }
}
