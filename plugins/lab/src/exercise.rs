//! What makes a scene an exercise: what is handed in, and the checks. They are only read here.

use std::fmt;
use std::sync::Arc;

use labtwin_core::SimDuration;
use labtwin_core::settings::{Bounded, BoundedReal};
use labtwin_text::{Diagnostic, Language, Location, Place, Source, did_you_mean, text};
use serde::Deserialize;
use serde::de::{Deserializer, Error, SeqAccess, Visitor};

use crate::editing::{Kind, SceneText, Section, is_one_value};
use crate::syntax::{Parsed, Written};

/// The name under which `--program` takes a hand-in that is no program.
pub const HAND_IN: &str = "handin";
const MAX_LINES: usize = 1000;

/// Text in English, and perhaps in Czech: `"Lamp"` or `("Lamp", "Kontrolka")`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Words(pub String, pub Option<String>);

impl fmt::Display for Words {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.1.as_ref().filter(|_| Language::current() == Language::Czech).unwrap_or(&self.0))
    }
}

impl<'de> Deserialize<'de> for Words {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Reader;

        impl<'de> Visitor<'de> for Reader {
            type Value = Words;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}", text!("scene-words"))
            }

            fn visit_str<E>(self, text: &str) -> Result<Words, E> {
                Ok(Words(text.to_owned(), None))
            }

            fn visit_seq<A: SeqAccess<'de>>(self, mut texts: A) -> Result<Words, A::Error> {
                Ok(Words(
                    texts.next_element()?.ok_or_else(|| A::Error::custom(text!("scene-words")))?,
                    texts.next_element()?,
                ))
            }
        }

        deserializer.deserialize_any(Reader)
    }
}

/// A length of time, written as in `"1.5s"`.
pub type Time = Parsed<SimDuration>;
/// A number of a path.
pub type Coordinate = BoundedReal<-1_000_000_000, 1_000_000_000>;

/// The scene's `exercise`.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exercise {
    /// Its place in the gallery's course.
    pub number: Option<Bounded<1, 999>>,
    /// What the student hands in. Without it, the program of the first PLC.
    pub hand_in: Option<HandIn>,
    /// Whether each student's checks are seeded by their name.
    #[serde(default)]
    pub own_seed: bool,
}

/// What a student hands in. All else is the teacher's.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
#[allow(missing_docs, reason = "the teacher's guide explains the fields")]
pub enum HandIn {
    /// The program of this device.
    Program(Written),
    /// Lines of `TAG = VALUE @ TIME`, for these tags.
    Script { file: Written, tags: Vec<Written> },
    /// Lines of `DEVICE.FIELD = VALUE`, for these fields or tags.
    Settings { file: Written, names: Vec<Written> },
    /// Lines of `NAME = VALUE`, which checks read as `answer.NAME`.
    Answers { file: Written, names: Vec<Written> },
}

/// One way of running the lab, and the goals that are judged on it.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Check {
    /// For how long.
    pub run: Time,
    /// Writes and faults, with their times.
    #[serde(default)]
    pub stimuli: Vec<Written>,
    /// Further stimuli. The lab runs once with each list.
    #[serde(default)]
    pub variants: Vec<Vec<Written>>,
    /// Each variant runs with so many seeds.
    pub seeds: Option<Bounded<1, 100>>,
    /// `labtwin pack` leaves it out.
    #[serde(default)]
    pub private: bool,
    /// Each must be met in every run.
    pub goals: Vec<Goal>,
}

/// Something to get right.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Goal {
    /// What the student reads.
    pub goal: Words,
    /// How it is judged.
    pub rule: Rule,
    /// It is judged from this time on.
    pub from: Option<Time>,
    /// And up to this one.
    pub until: Option<Time>,
    /// What it is worth: 1, unless it is said.
    pub points: Option<BoundedReal<0, 1000>>,
    /// What the student reads when it is not met.
    #[serde(default)]
    pub hint: Words,
}

/// How a goal is judged. Its strings are expressions of Structured Text.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
#[allow(missing_docs, reason = "the teacher's guide explains each")]
pub enum Rule {
    Always(Written),
    Never(Written),
    AtEnd(Written),
    Within { time: Time, after: Option<Written>, then: Written },
    InOrder(Vec<Written>),
    SettlesAt { value: Written, target: Written, tolerance: Coordinate, by: Time },
    PathWithin { x: Written, y: Written, tolerance: Coordinate, of: Figure, when: Option<Written> },
}

/// What a path must follow.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
#[allow(missing_docs, reason = "the teacher's guide explains each")]
pub enum Figure {
    Lines(Vec<(Coordinate, Coordinate)>),
    Circle { centre: (Coordinate, Coordinate), radius: Coordinate },
}

/// One line of a hand-in that is no program.
#[derive(Debug, Clone)]
pub struct Line {
    /// Before the `=`.
    pub name: String,
    /// After it.
    pub value: String,
    /// The whole line.
    pub place: Place,
}

/// A hand-in that is no program, as it has been read.
#[derive(Debug, Clone)]
pub struct Sheet {
    /// Its file.
    pub location: Location,
    /// Its text.
    pub source: Arc<Source>,
    /// The lines that have a value.
    pub lines: Vec<Line>,
}

impl HandIn {
    /// The file that the scene names, and the names that its lines may have.
    pub fn sheet(&self) -> Option<(&Written, &[Written])> {
        match self {
            Self::Program(_) => None,
            Self::Script { file, tags: names }
            | Self::Settings { file, names }
            | Self::Answers { file, names } => Some((file, names)),
        }
    }
}

impl Sheet {
    pub(crate) fn read(location: Location, allowed: &[Written]) -> Result<Self, Diagnostic> {
        let (source, mut lines) = (location.read_source()?, Vec::new());
        for line in source
            .text
            .lines()
            .map(|line| line.split("//").next().unwrap_or(line).trim())
            .filter(|line| !line.is_empty() && !line.starts_with(['#', ';']))
        {
            let place = Place::new(&source, crate::syntax::span_of(&source, line));
            let refuse = |message| Diagnostic::error(message).at(place.clone());
            let (name, value) = line
                .split_once('=')
                .map(|(name, value)| (name.trim(), value.trim()))
                .ok_or_else(|| refuse(text!("sheet-line")))?;
            let names = || allowed.iter().map(|allowed| allowed.text.as_str());
            let Some(name) = names().find(|allowed| allowed.eq_ignore_ascii_case(name)) else {
                let list = text!("scene-known-names", names = names().collect::<Vec<_>>().join(", "));
                return Err(refuse(text!("sheet-not-allowed", name = name))
                    .hint(list)
                    .hint(did_you_mean(name, names())));
            };
            if lines.len() == MAX_LINES {
                return Err(refuse(text!("sheet-too-long", limit = MAX_LINES)));
            }
            lines.extend((!matches!(value, "" | "?")).then(|| Line {
                name: name.to_owned(),
                value: value.to_owned(),
                place,
            }));
        }
        Ok(Self { location, source, lines })
    }

    /// Writes the lines that are fields into the scene's text, and keeps the others, which are tags.
    /// Gives the lines that it has written.
    pub(crate) fn take_fields(&mut self, scene: &mut SceneText) -> Result<Vec<Line>, Diagnostic> {
        let mut taken = Vec::new();
        for line in std::mem::take(&mut self.lines) {
            let (node, field) = line.name.split_once('.').unwrap_or_default();
            let has_field = |section: &Section| {
                scene
                    .entry(*section, node)
                    .and_then(|entry| Kind::named(entry.kind()))
                    .is_some_and(|kind| kind.fields().contains(&field))
            };
            match [Section::Devices, Section::Buses].into_iter().find(has_field) {
                // A student's value must stay in its field, and name none of the teacher's files.
                Some(_) if !is_one_value(&line.value) => {
                    return Err(Diagnostic::error(text!("sheet-value"))
                        .hint(text!("sheet-value-hint"))
                        .at(line.place));
                }
                Some(_) if line.value.contains("gsd") => {
                    return Err(Diagnostic::error(text!("sheet-names-file")).at(line.place));
                }
                Some(section) => {
                    scene.set_field(section, node, field, Some(&line.value));
                    taken.push(line);
                }
                None => self.lines.push(line),
            }
        }
        Ok(taken)
    }
}

/// Moves a problem in a value that was written into the scene to the line that it came from.
pub(crate) fn at_own_line(problem: &Diagnostic, scene: &Arc<Source>, taken: &[Line]) -> Diagnostic {
    let start = problem
        .place
        .as_ref()
        .filter(|place| Arc::ptr_eq(&place.source, scene))
        .map(|place| place.span.start);
    let holds_it = |line: &&Line| {
        let mut copies = scene.text.match_indices(&line.value);
        start.is_some_and(|start| copies.any(|(at, value)| (at..at + value.len()).contains(&start)))
    };
    let place = taken.iter().find(holds_it).map(|line| line.place.clone());
    Diagnostic { place: place.or_else(|| problem.place.clone()), ..problem.clone() }
}
