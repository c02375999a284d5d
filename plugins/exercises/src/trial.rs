//! Running a scene's checks.

use std::sync::Arc;

use labtwin_core::{Command, Domain, Entry, Lab, Level, SimDuration, SimTime, Stop, TICK, Trouble, Value};
use labtwin_lab::exercise::{Check, Goal, Words};
use labtwin_lab::{Setup, Written};
use labtwin_runner::Replay;
use labtwin_text::{Diagnostic, Diagnostics, Text, text};

use crate::expression::{Compiler, Moment};
use crate::rules::Judge;

/// All the runs of a scene's checks may take this long together.
const LONGEST_CHECKS: SimDuration = SimDuration::from_secs(4 * 3600);
const PLOT_POINTS: u64 = 400;

/// How a goal was missed.
#[derive(Clone)]
pub struct Failure {
    /// When it became clear.
    pub time: SimTime,
    /// What should have been so.
    pub expected: Text,
    /// What was so.
    pub actual: Text,
    /// The variant's stimuli and the seed, where the check has several.
    pub circumstances: Option<Text>,
    /// The run, to look at.
    pub replay: Option<Arc<Replay>>,
}

/// How one goal has been judged.
#[derive(Clone)]
pub struct Verdict {
    /// What the student reads.
    pub goal: Words,
    /// What to try, if it was missed.
    pub hint: Words,
    /// What it is worth.
    pub points: f64,
    /// In the first run that missed it.
    pub failure: Option<Failure>,
    /// What its conditions name, over that run or else the first.
    pub plots: Vec<(String, Vec<(SimTime, f64)>)>,
}

/// All that the checks have found.
#[derive(Clone, Default)]
pub struct Outcome {
    /// In the scene's order.
    pub verdicts: Vec<Verdict>,
    /// Goals that could not be judged, as when they name a tag that is not there. They count as missed.
    pub problems: Diagnostics,
}

/// To three decimals, so that tenths add up as they are written.
pub(crate) fn rounded(points: f64) -> f64 {
    (points * 1000.0).round() / 1000.0
}

pub(crate) fn total(points: impl Iterator<Item = f64>) -> f64 {
    rounded(points.fold(0.0, |sum, points| sum + points))
}

impl Outcome {
    /// The points that were earned, and all that there are.
    pub fn score(&self) -> (f64, f64) {
        let sum = |counts: fn(&&Verdict) -> bool| {
            total(self.verdicts.iter().filter(counts).map(|verdict| verdict.points))
        };
        (sum(|verdict| verdict.failure.is_none()), sum(|_| true))
    }

    /// Whether every goal is met.
    pub fn has_passed(&self) -> bool {
        self.verdicts.iter().all(|verdict| verdict.failure.is_none())
    }
}

impl Verdict {
    /// When and how it was missed, in a line.
    pub fn explanation(&self) -> Option<Text> {
        let Failure { time, expected, actual, circumstances, .. } = self.failure.clone()?;
        let line = text!("check-missed", time = time.to_string(), expected = expected, actual = actual);
        Some(circumstances.map_or(line.clone(), |circumstances| {
            text!("check-missed-under", line = line, circumstances = circumstances)
        }))
    }
}

/// `TAG=VALUE@TIME` or a fault. A value or a time written as `A..B` is drawn by the seed.
fn stimulus(written: &str, lab: &Lab, random: &mut fastrand::Rng) -> Result<(SimTime, Command), Diagnostic> {
    if written.split_once(':').is_some_and(|(word, _)| Trouble::WORDS.contains(&word.trim())) {
        let fault = written.parse()?;
        return lab.check_fault(&fault).map(|()| (SimTime::ZERO, Command::Break(fault)));
    }
    let (write, when) = written.rsplit_once('@').unwrap_or((written, "0"));
    let (tag, value) = write
        .split_once('=')
        .map(|(tag, value)| (tag.trim(), value.trim()))
        .ok_or_else(|| text!("check-stimulus"))?;
    let (first, last) = when.split_once("..").unwrap_or((when, when));
    let [first, last] = [first.parse::<SimDuration>()?, last.parse()?].map(|time| time.0.div_ceil(TICK.0));
    let kind = lab.find_writable_tag(tag)?.info.kind;
    let value = match value.split_once("..").filter(|_| kind.domain != Domain::Text) {
        Some((least, most)) => {
            let (least, most) = (lab.parse_value(tag, least)?.real(), lab.parse_value(tag, most)?.real());
            kind.convert(Value::Real(((least + (most - least) * random.f64()) * 1e4).round() / 1e4))
        }
        None => lab.parse_value(tag, value)?,
    };
    Ok((SimTime::ZERO + TICK * random.u64(first..=last.max(first)), Command::Set(tag.to_owned(), value)))
}

/// One run of the lab.
struct Trial<'a> {
    setup: Setup,
    lab: Lab,
    check: &'a Check,
    end: SimTime,
    script: Vec<(SimTime, Command)>,
    circumstances: Option<Text>,
}

impl<'a> Trial<'a> {
    fn new(setup: &Setup, check: &'a Check, variant: &[Written], seed: u64) -> Result<Self, Diagnostic> {
        let mut setup = setup.clone();
        setup.plan.seed = seed;
        let (lab, mut random) = (setup.start(), fastrand::Rng::with_seed(seed));
        let mut script = std::mem::take(&mut setup.script);
        let mut drawn = Vec::new();
        for (place, written) in check.stimuli.iter().chain(variant).enumerate() {
            let (time, command) = stimulus(&written.text, &lab, &mut random)
                .map_err(|problem| problem.at(written.place(&setup.source)))?;
            match &command {
                Command::Set(tag, value) if written.text.contains("..") => {
                    drawn.push(format!("{tag}={value}@{time}s"))
                }
                _ if place >= check.stimuli.len() => drawn.push(written.text.clone()),
                _ => {}
            }
            script.push((time, command));
        }
        script.sort_by_key(|(time, _)| *time);
        let circumstances = (!drawn.is_empty()).then(|| Text::verbatim(drawn.join(", ")));
        Ok(Self {
            setup,
            lab,
            check,
            end: SimTime(check.run.0.0.next_multiple_of(TICK.0)),
            script,
            circumstances,
        })
    }

    fn judge_for(&self, goal: &Goal) -> Result<Judge, Diagnostic> {
        Judge::new(goal, self.end, &Compiler { setup: &self.setup, lab: &self.lab })
    }

    /// Judges the goals that have not been missed yet.
    fn run(mut self, verdicts: &mut [Verdict], problems: &mut Diagnostics) {
        let mut judges = Vec::new();
        for (goal, verdict) in
            self.check.goals.iter().zip(verdicts).filter(|(_, verdict)| verdict.failure.is_none())
        {
            match self.judge_for(goal) {
                Ok(judge) => judges.push((judge, verdict, Vec::<(SimTime, Vec<f64>)>::new())),
                Err(problem) => unjudged(verdict, problem, problems),
            }
        }
        let (mut script, mut journal, mut frames) =
            (std::mem::take(&mut self.script).into_iter().peekable(), Vec::new(), Vec::new());
        let plot_period = TICK * (self.end.0 / TICK.0 / PLOT_POINTS).max(1);
        let fault = loop {
            let now = self.lab.now();
            while let Some((_, command)) = script.next_if(|(time, _)| *time <= now) {
                journal.push(Entry { stamp: self.lab.stamp(), command: command.clone() });
                problems.keep(self.lab.apply(command));
            }
            let outputs = self.lab.outputs();
            if let Some(notice) = outputs.notices.drain(..).find(|notice| notice.level == Level::Fault) {
                break Some(notice);
            }
            frames.clear();
            frames.extend(outputs.frames.drain(..));
            let moment = Moment { lab: &self.lab, now, frames: &frames };
            for (judge, _, plot) in judges.iter_mut().filter(|(judge, ..)| judge.verdict.is_none()) {
                judge.attend(&moment);
                if now.is_multiple_of(plot_period) || judge.verdict.is_some() {
                    plot.push((now, judge.observed().into_iter().map(|term| term.value.real()).collect()));
                }
            }
            // A goal that is met can still be lost by a fault.
            if now >= self.end || judges.iter().all(|(judge, ..)| matches!(judge.verdict, Some(Err(_)))) {
                break None;
            }
            self.lab.run_until(now + TICK, Stop::Never);
        };
        let replay = Arc::new(Replay { end: self.lab.now(), setup: self.setup, journal, hashes: Vec::new() });
        for (judge, verdict, plot) in judges {
            // A stopped program does nothing forbidden, and must earn nothing by that.
            let missed = match &fault {
                Some(notice) => {
                    Some((notice.time, text!("expected-no-fault"), notice.message.message.clone()))
                }
                None => judge.verdict.clone().and_then(Result::err),
            };
            if missed.is_some() || verdict.plots.is_empty() {
                let line = |place: usize| plot.iter().map(|(time, values)| (*time, values[place])).collect();
                let terms = judge
                    .observed()
                    .into_iter()
                    .enumerate()
                    .filter(|(_, term)| !matches!(term.value, Value::Text(_)));
                verdict.plots =
                    terms.take(6).map(|(place, term)| (term.written.clone(), line(place))).collect();
            }
            let (circumstances, replay) = (self.circumstances.clone(), Some(Arc::clone(&replay)));
            verdict.failure = missed.map(|(time, expected, actual)| Failure {
                time,
                expected,
                actual,
                circumstances,
                replay,
            });
        }
    }
}

fn unjudged(verdict: &mut Verdict, problem: Diagnostic, problems: &mut Diagnostics) {
    let (expected, actual) = (text!("expected-judgeable"), problem.message.clone());
    verdict.failure =
        Some(Failure { time: SimTime::ZERO, expected, actual, circumstances: None, replay: None });
    if !problems.iter().any(|known| *known == problem) {
        problems.push(problem);
    }
}

fn variants(check: &Check) -> impl Iterator<Item = &[Written]> {
    check.variants.iter().map(Vec::as_slice).chain(check.variants.is_empty().then_some(&[][..]))
}

fn seeds(check: &Check) -> u64 {
    check.seeds.map_or(1, |seeds| seeds.get().into())
}

/// What is wrong with a scene's checks, without running them.
pub fn problems(setup: &Setup) -> Diagnostics {
    let mut problems = Diagnostics::default();
    for check in &setup.checks {
        let trials: Vec<Trial<'_>> = variants(check)
            .filter_map(|variant| problems.keep(Trial::new(setup, check, variant, 0)))
            .collect();
        for (trial, goal) in
            trials.first().into_iter().flat_map(|trial| check.goals.iter().map(move |goal| (trial, goal)))
        {
            problems.keep(trial.judge_for(goal));
        }
    }
    problems
}

/// Runs every check from a cold start. Its runs take the seeds from `seed` on.
pub fn check(setup: &Setup, seed: u64) -> Result<Outcome, Diagnostic> {
    if setup.checks.iter().all(|check| check.goals.is_empty()) {
        return Err(Diagnostic::error(text!("check-none", path = setup.location.to_string()))
            .hint(text!("check-none-hint")));
    }
    let length = setup.checks.iter().fold(SimDuration::ZERO, |sum, check| {
        sum + check.run.0 * seeds(check) * variants(check).count() as u64
    });
    if length > LONGEST_CHECKS {
        return Err(text!("check-too-long", hours = LONGEST_CHECKS.as_millis() / 3_600_000).into());
    }
    let mut outcome = Outcome::default();
    for check in &setup.checks {
        let open = |goal: &Goal| Verdict {
            goal: goal.goal.clone(),
            hint: goal.hint.clone(),
            points: goal.points.map_or(1.0, |points| points.0),
            failure: None,
            plots: Vec::new(),
        };
        let mut verdicts: Vec<Verdict> = check.goals.iter().map(open).collect();
        let runs = variants(check).flat_map(|variant| (0..seeds(check)).map(move |_| variant));
        for (number, variant) in (0..).zip(runs) {
            match Trial::new(setup, check, variant, seed.wrapping_add(number)) {
                Ok(trial) => trial.run(&mut verdicts, &mut outcome.problems),
                Err(problem) => verdicts
                    .iter_mut()
                    .for_each(|verdict| unjudged(verdict, problem.clone(), &mut outcome.problems)),
            }
        }
        outcome.verdicts.extend(verdicts);
    }
    Ok(outcome)
}
