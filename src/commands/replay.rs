//! `labtwin replay`.

use std::path::PathBuf;

use clap::Args;
use labtwin_core::SimTime;
use labtwin_runner::{Options, Recording, Run, Shown, save_samples};
use labtwin_text::{Diagnostic, text};

use crate::console::{Stopped, print, say};
use crate::run_arguments::Outputs;

#[derive(Args)]
pub struct ReplayArguments {
    #[arg(help = text!("help-replay-file").to_string())]
    file: PathBuf,
    #[command(flatten)]
    outputs: Outputs,
    #[arg(long, help = text!("help-replay-window").to_string())]
    window: bool,
    #[arg(long, value_name = "FILE", requires = "window", help = text!("help-screenshot").to_string())]
    screenshot: Option<PathBuf>,
    #[arg(long, help = text!("help-as-recorded").to_string())]
    as_recorded: bool,
}

/// Gives the outputs from the recording's own samples, with no lab.
fn show(shown: &Shown, options: &Options, end: SimTime) -> Result<(), Stopped> {
    let instant = options.rewinds.last().copied().unwrap_or(end);
    if instant > end {
        return Err(text!("option-rewind-outside").into());
    }
    let (_, last) = shown.sample(&options.print, instant);
    if let Some((tag, _)) = options.print.iter().zip(&last).find(|(_, value)| value.is_none()) {
        let near = labtwin_text::did_you_mean(tag, shown.tags.iter().map(String::as_str));
        return Err(Diagnostic::error(text!("recording-not-sampled", tag = tag)).hint(near).into());
    }
    options
        .print
        .iter()
        .zip(last.into_iter().flatten())
        .for_each(|(tag, value)| print(format!("{tag}={value}")));
    let rows = || {
        (0..=end.0).step_by(Shown::PERIOD.0 as usize).map(|time| shown.sample(&options.print, SimTime(time)))
    };
    options
        .csv
        .iter()
        .try_for_each(|(path, _)| save_samples(path, &options.print, rows()))
        .map_err(Stopped::failed)
}

pub fn replay(arguments: &ReplayArguments) -> Result<(), Stopped> {
    if arguments.window {
        super::window::expect_no_terminal();
    }
    let (recording, mut options) = (Recording::open(&arguments.file)?, arguments.outputs.options());
    if !recording.is_whole {
        say(Diagnostic::warning(text!("recording-cut-short", time = recording.end.to_string())));
    }
    let shown = arguments.as_recorded.then(|| recording.shown()).transpose()?;
    if let Some(shown) = shown.as_ref().filter(|_| !arguments.window) {
        show(shown, &options, recording.end)?;
        (options.print, options.csv) = Default::default();
        if options.captures.is_empty() {
            return Ok(());
        }
    }
    let replay = recording.replay().map_err(|mut problems| {
        problems.push(
            Diagnostic::error(text!(
                "recording-unusable",
                release = recording.release().escape_debug().to_string()
            ))
            .hint(text!("recording-diverged-hint")),
        );
        problems
    })?;
    if replay.setup.has_broken_program() {
        crate::console::warn(&replay.setup.warnings);
    }
    let mut first_stop = replay.end;
    if !arguments.window || arguments.screenshot.is_some() {
        options.duration = Some(replay.end.elapsed());
    } else {
        first_stop = options.rewinds.drain(..).next_back().unwrap_or(first_stop);
    }
    let run = Run::replay(replay, &options)?.showing(shown);
    match arguments.window {
        true => super::window::show(Some(run.paused_at(first_stop)), arguments.screenshot.clone()),
        false => super::run::finish(|| Ok(run)),
    }
}
