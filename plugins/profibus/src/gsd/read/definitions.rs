//! `PrmText` and `ExtUserPrmData`, which the station and its modules name by number.

use std::collections::BTreeMap;
use std::sync::Arc;

use labtwin_text::{Text, text};

use super::Problems;
use crate::gsd::statement::{Cursor, Statement};
use crate::gsd::{Allowed, Kind, Parameter};

/// Longer names are cut, because every use of a parameter repeats its name.
const LONGEST_NAME: usize = 128;

type Texts = BTreeMap<u32, Arc<BTreeMap<i64, String>>>;

#[derive(Default)]
pub struct Definitions(BTreeMap<u32, Arc<Parameter>>);

impl Definitions {
    pub fn read(lines: &[Statement], problems: &mut Problems<'_>) -> Self {
        let mut texts = Texts::new();
        for (head, body) in sections(lines, "prmtext", "endprmtext") {
            let mut list = BTreeMap::new();
            for line in body.iter().filter(|line| line.keyword == "text") {
                match super::station::numbered_text(line) {
                    Ok((value, words)) => drop(list.insert(value, words)),
                    Err(cause) => problems.warn(&line.span, cause),
                }
            }
            match Cursor::new(&head.value).integer() {
                Ok(reference) => drop(texts.insert(reference, Arc::new(list))),
                Err(cause) => problems.warn(&head.span, cause),
            }
        }
        let mut all = BTreeMap::new();
        for (head, body) in sections(lines, "extuserprmdata", "endextuserprmdata") {
            match parameter(head, body, &texts, problems) {
                Ok((reference, parameter)) => drop(all.insert(reference, Arc::new(parameter))),
                // It becomes an error where it is used.
                Err((line, cause)) => problems.warn(&line.span, cause),
            }
        }
        Self(all)
    }

    pub fn find(&self, reference: u32) -> Result<Arc<Parameter>, Text> {
        let undefined = || text!("gsd-undefined", keyword = "ExtUserPrmData", number = reference);
        self.0.get(&reference).cloned().ok_or_else(undefined)
    }
}

/// Each line with the keyword `start`, and the lines up to its end or to the next such line.
fn sections<'a>(
    lines: &'a [Statement],
    start: &'a str,
    end: &'a str,
) -> impl Iterator<Item = (&'a Statement, &'a [Statement])> {
    let runs = lines.chunk_by(move |_, next| next.keyword != start && next.keyword != end);
    runs.filter_map(<[_]>::split_first).filter(move |(head, _)| head.keyword == start)
}

fn parameter<'a>(
    head: &'a Statement,
    body: &'a [Statement],
    texts: &Texts,
    problems: &mut Problems<'_>,
) -> Result<(u32, Parameter), (&'a Statement, Text)> {
    let mut value = Cursor::new(&head.value);
    let reference = value.integer().map_err(|cause| (head, cause))?;
    let name = value.words().map_err(|cause| (head, cause))?.chars().take(LONGEST_NAME).collect();
    let typed = body.first().ok_or_else(|| (head, text!("gsd-needs-type")))?;
    let mut parameter = typed_parameter(name, typed).map_err(|cause| (typed, cause))?;
    if let Some(line) = body.iter().find(|line| line.keyword == "prm_text_ref") {
        let found = Cursor::new(&line.value).integer().and_then(|number: u32| {
            texts.get(&number).ok_or_else(|| text!("gsd-undefined", keyword = "PrmText", number = number))
        });
        match found {
            Ok(texts) => parameter.texts = Arc::clone(texts),
            Err(cause) => problems.warn(&line.span, cause),
        }
    }
    Ok((reference, parameter))
}

/// `BitArea(2-3) 1 0-2`, or `Unsigned8 4 1,2,4`.
fn typed_parameter(name: String, line: &Statement) -> Result<Parameter, Text> {
    let kind = match line.keyword.as_str() {
        "bit" | "bitarea" => match Cursor::new(&line.argument).run()?.into_inner() {
            (first, last) if first <= last && last < 8 => Kind::Bits { first, last },
            _ => return Err(text!("gsd-bad-bits", last = 7)),
        },
        "unsigned8" => Kind::Unsigned(1),
        "unsigned16" => Kind::Unsigned(2),
        "unsigned32" => Kind::Unsigned(4),
        "signed8" => Kind::Signed(1),
        "signed16" => Kind::Signed(2),
        "signed32" => Kind::Signed(4),
        _ => return Err(text!("gsd-needs-type")),
    };
    let mut value = Cursor::new(&line.value);
    let default = value.integer()?;
    let allowed = match value.list(Cursor::run::<i64>)?.as_slice() {
        [] => Allowed::Range(kind.range()),
        [run] => Allowed::Range(run.clone()),
        runs if runs.iter().all(|run| run.start() == run.end()) => {
            Allowed::List(runs.iter().map(|run| *run.start()).collect())
        }
        _ => return Err(text!("gsd-needs-range")),
    };
    Ok(Parameter { name, kind, default, allowed, texts: Arc::default() })
}
