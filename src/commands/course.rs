//! `labtwin check`, `grade`, `pack` and `hand-in`.

use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::ProgressBar;
use labtwin_exercises::{Grading, Mark, Verdict, junit, marks_csv};
use labtwin_lab::{Setup, find_scene, handout};
use labtwin_text::{Diagnostic, Diagnostics, Location, PendingFile, save_file, text};

use crate::console::{Stopped, print, print_columns, say, warn};
use crate::run_arguments::Programs;

#[derive(Args)]
pub struct CheckArguments {
    #[arg(help = text!("help-scene").to_string())]
    scene: PathBuf,
    #[command(flatten)]
    programs: Programs,
    #[arg(long, value_name = "N", default_value = "0", help = text!("help-seed").to_string())]
    seed: u64,
    #[arg(long, value_name = "FILE", help = text!("help-junit").to_string())]
    junit: Option<PathBuf>,
    #[arg(long, conflicts_with_all = ["junit", "program"], help = text!("help-self-test").to_string())]
    self_test: bool,
}

#[derive(Args)]
pub struct GradeArguments {
    #[arg(help = text!("help-scene").to_string())]
    scene: PathBuf,
    #[arg(value_name = "DIR", help = text!("help-grade-folder").to_string())]
    folder: PathBuf,
    #[arg(long, value_name = "FILE", help = text!("help-grade-csv").to_string())]
    csv: Option<PathBuf>,
    #[arg(long, value_name = "DIR", help = text!("help-grade-report").to_string())]
    report: Option<PathBuf>,
    #[arg(long, value_name = "FILE", help = text!("help-grade-class").to_string())]
    class: Option<PathBuf>,
    #[arg(long, value_name = "N", default_value = "0", help = text!("help-seed").to_string())]
    seed: u64,
    #[arg(long, value_name = "N", help = text!("help-grade-jobs").to_string())]
    jobs: Option<std::num::NonZeroUsize>,
}

/// Scripts read the first word, so it is the same in every language.
fn mark(is_good: bool) -> &'static str {
    if is_good { "PASS" } else { "FAIL" }
}

fn conclude(is_good: bool) -> Result<(), Stopped> {
    if is_good { Ok(()) } else { Err(Stopped::Failed(Diagnostics::default())) }
}

fn line(number: usize, verdict: &Verdict) -> String {
    let hint = (!verdict.hint.0.is_empty())
        .then(|| format!("; {}", text!("diagnostic-hint", hint = verdict.hint.to_string())));
    let how = verdict.explanation().map(|how| format!(": {how}{}", hint.unwrap_or_default()));
    format!("{} {number}. {}{}", mark(how.is_none()), verdict.goal, how.unwrap_or_default())
        .replace(char::is_control, " ")
}

pub fn check(arguments: &CheckArguments) -> Result<(), Stopped> {
    let setup = arguments.programs.load(&arguments.scene)?;
    warn(&setup.warnings);
    if arguments.self_test {
        let lines = labtwin_exercises::self_test(&setup, arguments.seed)?;
        lines.iter().for_each(|(is_good, words)| print(format!("{} {words}", mark(*is_good))));
        return conclude(lines.iter().all(|(is_good, _)| *is_good));
    }
    let outcome = labtwin_exercises::check(&setup, arguments.seed)?;
    (1..).zip(&outcome.verdicts).for_each(|(number, verdict)| print(line(number, verdict)));
    say(text!("check-score", earned = outcome.score().0.to_string(), all = outcome.score().1.to_string()));
    arguments.junit.iter().try_for_each(|path| save_file(path, junit(&setup, &outcome).as_bytes()))?;
    if outcome.problems.has_errors() { Err(outcome.problems.into()) } else { conclude(outcome.has_passed()) }
}

pub fn grade(arguments: &GradeArguments) -> Result<(), Stopped> {
    let setup = Setup::load(&find_scene(&arguments.scene)?, &[])?;
    let class_list = arguments.class.as_ref().map(|path| Location::disk(path).read_source()).transpose()?;
    // Better to learn now that it cannot be written.
    arguments.csv.iter().try_for_each(|path| PendingFile::create(path).map(drop))?;
    let grading = Grading {
        setup: &setup,
        submissions: Location::disk(&arguments.folder),
        class_list: class_list.as_deref(),
        report: arguments.report.as_deref(),
        seed: arguments.seed,
        jobs: arguments.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from),
    };
    let bar = ProgressBar::no_length();
    let marks = labtwin_exercises::grade(&grading, &|done, all| {
        bar.set_length(all as u64);
        bar.set_position(done as u64);
    });
    bar.finish_and_clear();
    let marks = marks?;
    let notes = |mark: &Mark| {
        mark.notes
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join("; ")
            .replace(char::is_control, " ")
    };
    print_columns(
        marks.iter().map(|mark| [mark.student.clone(), mark.total().to_string(), notes(mark)]).collect(),
    );
    arguments
        .csv
        .iter()
        .try_for_each(|path| save_file(path, &marks_csv(&setup, &marks)))
        .map_err(Stopped::failed)
}

fn save_zip(path: &Path, bytes: &[u8]) -> Result<(), Stopped> {
    if Location::disk(path).ending() != "zip" {
        return Err(text!("handout-ending", path = path.display().to_string()).into());
    }
    save_file(path, bytes)?;
    say(text!("handout-saved", path = path.display().to_string()));
    Ok(())
}

pub fn pack(scene: &Path, file: &Path) -> Result<(), Stopped> {
    save_zip(file, &handout(&Setup::load(&find_scene(scene)?, &[])?)?.to_zip())
}

pub fn hand_in(scene: &Path, file: &Path) -> Result<(), Stopped> {
    let location = find_scene(scene)?;
    if let Location::Bundled { .. } = location {
        let hint = text!("hand-in-bundled-hint", name = scene.display().to_string());
        return Err(Diagnostic::error(text!("hand-in-bundled")).hint(hint).into());
    }
    save_zip(file, &labtwin_exercises::hand_in(&Setup::load(&location, &[])?)?.to_zip())
}
