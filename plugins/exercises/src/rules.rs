//! Judging one goal, tick by tick.

use labtwin_core::{SimDuration, SimTime, Value};
use labtwin_lab::Written;
use labtwin_lab::exercise::{Figure, Goal, Rule};
use labtwin_text::{Diagnostic, Text, text};

use crate::expression::{Compiler, Moment, Term};

const SECTORS: usize = 24;

type Point = (f64, f64);

enum State {
    /// The condition must have this value.
    Always(bool),
    AtEnd,
    /// With the trigger's last value, when it has risen, and whether it has ever been answered.
    Within {
        time: SimDuration,
        was_on: bool,
        since: Option<SimTime>,
        is_answered: bool,
    },
    InOrder(usize),
    Settles {
        tolerance: f64,
        by: SimTime,
    },
    /// With the corners that have been reached.
    Lines {
        tolerance: f64,
        corners: Vec<Point>,
        reached: usize,
    },
    Circle {
        tolerance: f64,
        centre: Point,
        radius: f64,
        visited: [bool; SECTORS],
    },
}

pub struct Judge {
    terms: Vec<Term>,
    state: State,
    from: SimTime,
    until: SimTime,
    /// Nothing while it is undecided. A failure says what was expected.
    pub verdict: Option<Result<(), (SimTime, Text, Text)>>,
}

fn distance_to_line(point: Point, from: Point, to: Point) -> f64 {
    let (along, offset) = ((to.0 - from.0, to.1 - from.1), (point.0 - from.0, point.1 - from.1));
    let share = ((offset.0 * along.0 + offset.1 * along.1)
        / (along.0 * along.0 + along.1 * along.1).max(1e-30))
    .clamp(0.0, 1.0);
    (offset.0 - share * along.0).hypot(offset.1 - share * along.1)
}

pub fn shown(value: &Value) -> String {
    match value {
        Value::Real(_) | Value::Single(_) if value.real().is_nan() => "?".to_owned(),
        Value::Real(_) | Value::Single(_) => Value::Real((value.real() * 1e4).round() / 1e4).to_string(),
        _ => value.to_string().chars().take(80).collect(),
    }
}

impl Judge {
    pub fn new(goal: &Goal, end: SimTime, compiler: &Compiler<'_>) -> Result<Self, Diagnostic> {
        let time = |time: &labtwin_lab::exercise::Time| SimTime::ZERO + time.0;
        let (from, until) =
            (goal.from.as_ref().map_or(SimTime::ZERO, time), goal.until.as_ref().map_or(end, time));
        let conditions = |list: &mut dyn Iterator<Item = _>| {
            list.map(|written| compiler.condition(written)).collect::<Result<Vec<Term>, _>>()
        };
        let (terms, state) = match &goal.rule {
            Rule::Always(condition) => (vec![compiler.condition(condition)?], State::Always(true)),
            Rule::Never(condition) => (vec![compiler.condition(condition)?], State::Always(false)),
            Rule::AtEnd(condition) => (vec![compiler.condition(condition)?], State::AtEnd),
            Rule::Within { time, after, then } => (
                conditions(&mut [then].into_iter().chain(after))?,
                State::Within { time: time.0, was_on: false, since: None, is_answered: false },
            ),
            Rule::InOrder(steps) => (conditions(&mut steps.iter())?, State::InOrder(0)),
            Rule::SettlesAt { value, target, tolerance, by } => (
                vec![compiler.value(value)?, compiler.value(target)?],
                State::Settles { tolerance: tolerance.0, by: time(by) },
            ),
            Rule::PathWithin { x, y, tolerance, of, when } => {
                let terms = [compiler.value(x)?, compiler.value(y)?]
                    .into_iter()
                    .chain(conditions(&mut when.iter())?)
                    .collect();
                (
                    terms,
                    match of {
                        Figure::Lines(corners) => State::Lines {
                            tolerance: tolerance.0,
                            corners: corners.iter().map(|(x, y)| (x.0, y.0)).collect(),
                            reached: 0,
                        },
                        Figure::Circle { centre: (x, y), radius } => State::Circle {
                            tolerance: tolerance.0,
                            centre: (x.0, y.0),
                            radius: radius.0,
                            visited: [false; SECTORS],
                        },
                    },
                )
            }
        };
        let is_empty =
            terms.is_empty() || matches!(&state, State::Lines { corners, .. } if corners.len() < 2);
        if is_empty || from > until || until > end || matches!(state, State::Settles { by, .. } if by > until)
        {
            let written = Written::from(goal.goal.0.as_str());
            return Err(Diagnostic::error(text!("check-cannot-fail", goal = goal.goal.to_string()))
                .at(written.place(&compiler.setup.source)));
        }
        Ok(Self { terms, state, from, until, verdict: None })
    }

    /// What a typed answer is compared with would give the right one away, so it is left out.
    pub fn observed(&self) -> Vec<&Term> {
        let mut found = Vec::new();
        self.terms.iter().for_each(|term| term.observed(&mut found));
        if found.iter().any(|term| term.is_answer()) {
            found.retain(|term| term.is_answer());
        }
        found
    }

    pub fn attend(&mut self, moment: &Moment<'_>) {
        if self.verdict.is_some() {
            return;
        }
        self.terms.iter_mut().for_each(|term| _ = term.holds(moment));
        if moment.now < self.from {
            return;
        }
        let is_last = moment.now >= self.until;
        self.verdict = self.judge(moment.now, is_last).or(is_last.then_some(Ok(()))).map(|verdict| {
            let values = || {
                self.observed()
                    .into_iter()
                    .take(8)
                    .map(|term| format!("{} = {}", term.written, shown(&term.value)))
            };
            verdict.map_err(|expected| {
                let is_secret = self.observed().iter().any(|term| term.is_answer());
                let expected = if is_secret { text!("expected-another-answer") } else { expected };
                (moment.now, expected, Text::verbatim(values().collect::<Vec<_>>().join(", ")))
            })
        });
    }

    /// With no verdict at the last tick, the goal is met.
    fn judge(&mut self, now: SimTime, is_last: bool) -> Option<Result<(), Text>> {
        let (terms, fail) = (&self.terms, |expected| Some(Err(expected)));
        let (holds, written) =
            (|place: usize| terms[place].value.is_true(), |place: usize| &terms[place].written);
        let point = || (terms[0].value.real(), terms[1].value.real());
        // Not a number is never near.
        let is_near = |distance: f64, tolerance: f64| distance <= tolerance;
        let off_path = |tolerance: f64| fail(text!("expected-on-path", tolerance = tolerance.to_string()));
        match &mut self.state {
            State::Always(true) if !holds(0) => fail(text!("expected-always", condition = written(0))),
            State::Always(false) if holds(0) => fail(text!("expected-never", condition = written(0))),
            State::AtEnd if is_last && !holds(0) => fail(text!("expected-at-end", condition = written(0))),
            State::Within { time, was_on, since, is_answered } => {
                let is_on = terms.len() == 1 || holds(1);
                if is_on && !std::mem::replace(was_on, is_on) {
                    since.get_or_insert(now);
                }
                *was_on = is_on;
                *is_answered |= since.take_if(|_| holds(0)).is_some();
                let (seconds, is_late) =
                    (time.as_secs_f64().to_string(), since.is_some_and(|since| now - since >= *time));
                match terms.len() {
                    1 if since.is_none() => Some(Ok(())),
                    1 if is_late || is_last => {
                        fail(text!("expected-within", condition = written(0), seconds = seconds))
                    }
                    // A last trigger that has had too little time is let off, unless it is the only one.
                    2 if is_late || (is_last && since.is_some() && !*is_answered) => fail(text!(
                        "expected-after",
                        condition = written(0),
                        seconds = seconds,
                        cause = written(1)
                    )),
                    2 if is_last && !*is_answered => fail(text!("expected-once", condition = written(1))),
                    _ => None,
                }
            }
            State::InOrder(next) => {
                *next += usize::from(holds(*next));
                match *next {
                    done if done == terms.len() => Some(Ok(())),
                    step if is_last => {
                        fail(text!("expected-step", step = step + 1, condition = written(step)))
                    }
                    _ => None,
                }
            }
            State::Settles { tolerance, by }
                if now >= *by && !is_near((point().0 - point().1).abs(), *tolerance) =>
            {
                fail(text!(
                    "expected-settled",
                    value = written(0),
                    target = shown(&terms[1].value),
                    tolerance = tolerance.to_string(),
                    time = by.to_string()
                ))
            }
            State::Lines { tolerance, corners, reached } => {
                if terms.len() == 2 || holds(2) {
                    if !corners
                        .windows(2)
                        .any(|ends| is_near(distance_to_line(point(), ends[0], ends[1]), *tolerance))
                    {
                        return off_path(*tolerance);
                    }
                    let is_at = |corner: &Point| {
                        is_near(distance_to_line(point(), *corner, *corner), 1.5 * *tolerance)
                    };
                    *reached += usize::from(corners.get(*reached).is_some_and(is_at));
                }
                corners
                    .get(*reached)
                    .filter(|_| is_last)
                    .and_then(|(x, y)| fail(text!("expected-corner", x = x.to_string(), y = y.to_string())))
            }
            State::Circle { tolerance, centre, radius, visited } => {
                if terms.len() == 2 || holds(2) {
                    let (x, y) = (point().0 - centre.0, point().1 - centre.1);
                    if !is_near((x.hypot(y) - *radius).abs(), *tolerance) {
                        return off_path(*tolerance);
                    }
                    visited
                        [((y.atan2(x) / std::f64::consts::TAU + 0.5) * SECTORS as f64) as usize % SECTORS] =
                        true;
                }
                (is_last && visited.contains(&false)).then(|| Err(text!("expected-whole-circle")))
            }
            _ => None,
        }
    }
}
