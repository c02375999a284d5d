//! Grading a class, on all cores.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use labtwin_core::StateHasher;
use labtwin_lab::{Setup, with_starter};
use labtwin_runner::RECORDING_ENDING;
use labtwin_text::{Diagnostics, Location, PendingFile, Source, Text, save_file, text};

use crate::{Outcome, check, class, problems, reports, submission};

/// What `labtwin grade` is asked.
pub struct Grading<'a> {
    /// The teacher's scene.
    pub setup: &'a Setup,
    /// A folder or a zip, each of whose entries is one student's.
    pub submissions: Location,
    /// Those who should have handed in.
    pub class_list: Option<&'a Source>,
    /// The folder for each student's page and recording.
    pub report: Option<&'a Path>,
    /// The first seed, where the scene gives students none of their own.
    pub seed: u64,
    /// How many are graded at once.
    pub jobs: usize,
}

/// One student's result.
#[derive(Debug, Clone, PartialEq)]
pub struct Mark {
    /// Their name.
    pub student: String,
    /// For each goal.
    pub points: Vec<f64>,
    /// Why it is zero, whom it is identical to, or that it is missing.
    pub notes: Vec<Text>,
    essence: Option<u64>,
}

impl Mark {
    /// All their points.
    pub fn total(&self) -> f64 {
        crate::trial::total(self.points.iter().copied())
    }
}

impl Grading<'_> {
    fn zero(&self, student: String, why: Text) -> Mark {
        Mark {
            student,
            points: self.setup.checks.iter().flat_map(|check| &check.goals).map(|_| 0.0).collect(),
            notes: vec![why],
            essence: None,
        }
    }

    fn judge(&self, student: &str, program: Location) -> Result<Outcome, Diagnostics> {
        let name = self.setup.handed_in().map_or("", |(name, _)| name).to_owned();
        let setup = Setup::load_text(&self.setup.location, &self.setup.source.text, &[(name, program)])?;
        if let Some(idle) =
            setup.warnings.iter().find(|warning| warning.message.key() == Some("plc-no-program"))
        {
            return Err(idle.message.clone().into());
        }
        let has_own_seed = setup.exercise.as_ref().is_some_and(|exercise| exercise.own_seed);
        Ok(check(&setup, if has_own_seed { own_seed(student) } else { self.seed })?)
    }

    fn mark(&self, entry: &Location, student: &str, file_name: &str) -> Result<Mark, Text> {
        let program = submission::find(&self.submissions, entry, self.setup);
        let essence = program.as_ref().ok().and_then(submission::essence);
        let outcome = program.map_err(Diagnostics::from).and_then(|program| self.judge(student, program));
        if let Some(folder) = self.report {
            let first = outcome
                .iter()
                .flat_map(|outcome| &outcome.verdicts)
                .find_map(|verdict| verdict.failure.as_ref()?.replay.as_ref());
            let recording = first.map(|replay| (replay, format!("{file_name}.{RECORDING_ENDING}")));
            recording.iter().try_for_each(|(replay, name)| replay.save(&folder.join(name)))?;
            let page = reports::page(
                self.setup,
                student,
                outcome.as_ref(),
                recording.as_ref().map(|(_, name)| name.as_str()),
            );
            save_file(&folder.join(format!("{file_name}.html")), page.as_bytes())?;
        }
        let outcome = match outcome {
            Ok(outcome) => outcome,
            Err(problems) => {
                let first = problems.iter().max_by_key(|problem| {
                    (
                        problem.severity,
                        std::cmp::Reverse(problem.place.as_ref().map(|place| place.span.start)),
                    )
                });
                let why = first.map(|problem| {
                    problem.place.as_ref().map_or(problem.message.clone(), |place| {
                        text!("grade-at", place = place.to_string(), why = problem.message.clone())
                    })
                });
                return Ok(Mark {
                    essence,
                    ..self.zero(student.to_owned(), why.unwrap_or_else(|| text!("grade-empty")))
                });
            }
        };
        let failures = outcome.verdicts.iter().filter_map(|verdict| verdict.failure.as_ref());
        let stop = failures
            .filter(|failure| {
                matches!(failure.expected.key(), Some("expected-no-fault" | "expected-judgeable"))
            })
            .take(1);
        let notes = stop.map(|failure| failure.actual.clone()).collect();
        let points = outcome
            .verdicts
            .iter()
            .map(|verdict| if verdict.failure.is_none() { verdict.points } else { 0.0 })
            .collect();
        Ok(Mark { student: student.to_owned(), points, notes, essence })
    }

    /// Right answers and scripts are all alike, so only programs are compared.
    fn flag_twins(&self, marks: &mut [Mark]) {
        let starter =
            Setup::load_text(&self.setup.location, &with_starter(&self.setup.source.text), &[]).ok();
        let starter = starter.and_then(|starter| submission::essence(starter.handed_in()?.1?));
        for place in (0..marks.len()).filter(|_| self.setup.sheet.is_none()) {
            let Some(own) = marks[place].essence else { continue };
            let twins =
                marks.iter().enumerate().filter(|(other, mark)| *other != place && mark.essence == Some(own));
            let names: Vec<&str> = twins.take(10).map(|(_, mark)| mark.student.as_str()).collect();
            let note = if starter == Some(own) {
                Some(text!("grade-starter"))
            } else {
                (!names.is_empty()).then(|| text!("grade-identical", names = names.join(", ")))
            };
            marks[place].notes.extend(note);
        }
    }
}

/// The seed of a student's checks, where the scene gives each their own.
fn own_seed(student: &str) -> u64 {
    StateHasher::oneshot(0, class::key(student).as_bytes()) % 1_000_000
}

/// Names that every system takes, and that differ in more than letter case.
fn file_names(students: &[String]) -> Vec<String> {
    let mut taken = BTreeSet::new();
    let name = |student: &String| {
        let stem: String = student
            .chars()
            .take(60)
            .map(|letter| if letter.is_alphanumeric() || " -".contains(letter) { letter } else { '_' })
            .collect();
        let mut names =
            [stem.trim().to_owned()].into_iter().chain((2..).map(|number| format!("{stem}-{number}")));
        names
            .find(|name| !name.is_empty() && taken.insert(name.to_lowercase()))
            .expect("a class has a last student")
    };
    students.iter().map(name).collect()
}

/// Gives the marks in the order of the names. `progress` is told how many of how many are done.
pub fn grade(
    grading: &Grading<'_>,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Vec<Mark>, Diagnostics> {
    let (setup, folder) = (grading.setup, &grading.submissions);
    let wrong = problems(setup);
    if wrong.has_errors() {
        return Err(wrong);
    }
    if setup.checks.iter().all(|check| check.goals.is_empty()) {
        check(setup, 0)?;
    }
    setup.handed_in().ok_or_else(|| text!("grade-no-hand-in"))?;
    let is_ours = |entry: &Location| matches!(entry, Location::Disk(path) if path.is_symlink() || Some(path.as_path()) == grading.report);
    let entries: Vec<Location> =
        submission::entries(folder)?.into_iter().filter(|entry| !is_ours(entry)).collect();
    if entries.is_empty() {
        return Err(text!("grade-no-submissions", path = folder.to_string()).into());
    }
    grading.report.map_or(Ok(()), |report| {
        std::fs::create_dir_all(report).map_err(|error| PendingFile::failure(report, &error))
    })?;

    let students: Vec<String> = entries.iter().map(class::student_of).collect();
    let (names, next, done) = (file_names(&students), AtomicUsize::new(0), AtomicUsize::new(0));
    let work = || {
        let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|place| *place < entries.len());
        let marked =
            places.map(|place| (place, grading.mark(&entries[place], &students[place], &names[place])));
        marked
            .inspect(|_| progress(done.fetch_add(1, Ordering::Relaxed) + 1, entries.len()))
            .collect::<Vec<_>>()
    };
    let mut marked: Vec<_> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..grading.jobs.clamp(1, entries.len())).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    marked.sort_by_key(|(place, _)| *place);
    let mut marks: Vec<Mark> = marked.into_iter().map(|(_, mark)| mark).collect::<Result<_, _>>()?;
    grading.flag_twins(&mut marks);

    let missing =
        class::absent(grading.class_list.map(class::listed).unwrap_or_default(), &students).into_iter();
    marks.extend(missing.map(|name| grading.zero(name, text!("grade-missing"))));
    marks.sort_by_cached_key(|mark| mark.student.split_whitespace().map(class::key).collect::<Vec<_>>());
    Ok(marks)
}
