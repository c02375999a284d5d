//! `#def`, `#if`, `#usefile` and `#program`: what happens to the text before it is assembled.

use std::collections::BTreeMap;
use std::sync::Arc;

use labtwin_text::{Diagnostic, Diagnostics, Location, Source, text};

use super::lexer::{Word, is_name, lines, split_name};
use crate::Reader;

const MAX_FILES: usize = 64;
const MAX_ALIAS_DEPTH: usize = 16;
/// An alias may stand for this many bytes of text.
const MAX_ALIAS_BYTES: usize = 256;
const MAX_LINES: usize = 100_000;

/// The text that is left to assemble.
#[derive(Default)]
pub struct Listing {
    pub sources: Vec<Arc<Source>>,
    /// A line that ends in a comma is joined with the next.
    pub lines: Vec<Vec<Word>>,
    /// Each `#def` that stands for one word, with that word.
    pub aliases: Vec<(Word, Word)>,
    pub version: [u8; 2],
}

/// One open `#if`.
struct Condition {
    opened_by: Word,
    is_taken: bool,
    /// An earlier branch was taken, or the whole `#if` is skipped.
    is_spent: bool,
}

struct Preprocessor<'a> {
    read: Reader<'a>,
    problems: &'a mut Diagnostics,
    definitions: BTreeMap<String, (Word, Vec<Word>)>,
    listing: Listing,
}

pub fn preprocess(files: &[Location], read: Reader<'_>, problems: &mut Diagnostics) -> Listing {
    let mut state =
        Preprocessor { read, problems, definitions: BTreeMap::new(), listing: Listing::default() };
    for file in files {
        let outcome = state.include(file);
        state.problems.keep(outcome);
    }
    // An alias may be used above its `#def`, so the lines are expanded last.
    let mut listing = std::mem::take(&mut state.listing);
    listing.lines = listing
        .lines
        .iter()
        .filter_map(|line| state.problems.keep(expand(&state.definitions, line)))
        .collect();
    for (name, _) in state.definitions.values() {
        if let Ok([meaning]) = expand(&state.definitions, std::slice::from_ref(name)).as_deref() {
            listing.aliases.push((name.clone(), meaning.clone()));
        }
    }
    listing
}

impl Preprocessor<'_> {
    fn include(&mut self, file: &Location) -> Result<(), Diagnostic> {
        if self.listing.sources.iter().any(|source| source.name == file.to_string()) {
            return Ok(());
        }
        if self.listing.sources.len() == MAX_FILES {
            return Err(text!("mos-too-many-files", limit = MAX_FILES).into());
        }
        let source = (self.read)(file)?;
        self.listing.sources.push(Arc::clone(&source));
        let mut conditions = Vec::new();
        for line in lines(&source) {
            if self.listing.lines.len() + self.definitions.len() >= MAX_LINES {
                return Err(line[0].error(text!("mos-too-many-lines", limit = MAX_LINES)));
            }
            let outcome = self.line(file, line, &mut conditions);
            self.problems.keep(outcome);
        }
        conditions.pop().map_or(Ok(()), |open| Err(open.opened_by.error(text!("mos-if-not-closed"))))
    }

    fn line(
        &mut self,
        file: &Location,
        line: Vec<Word>,
        conditions: &mut Vec<Condition>,
    ) -> Result<(), Diagnostic> {
        let is_active = conditions.last().is_none_or(|condition| condition.is_taken);
        let (first, rest) = (&line[0], &line[1..]);
        let no_if = || first.error(text!("mos-if-not-open", directive = &*first.text));
        match first.key().as_str() {
            "#if" | "#ifdef" | "#ifndef" => {
                let holds = if is_active { self.holds(first, rest) } else { Ok(false) };
                let is_taken = holds == Ok(true);
                conditions.push(Condition {
                    opened_by: first.clone(),
                    is_taken,
                    is_spent: is_taken || !is_active,
                });
                holds?;
            }
            "#else" | "#elif" => {
                let condition = conditions.last_mut().ok_or_else(no_if)?;
                condition.is_taken = !condition.is_spent && (first.is("#else") || self.holds(first, rest)?);
                condition.is_spent |= condition.is_taken;
            }
            "#endif" => drop(conditions.pop().ok_or_else(no_if)?),
            _ if !is_active => {}
            "#def" => self.define(first, rest)?,
            "#usefile" => {
                let (Some(start), Some(end)) = (rest.first(), rest.last()) else {
                    return Err(first.error(text!("mos-usefile-form")));
                };
                let path = start.place.source.text[start.place.span.start..end.place.span.end]
                    .trim_matches(['"', '\'']);
                self.include(&file.parent().join(path)).map_err(|problem| problem.at(start.place.clone()))?;
            }
            "#program" => self.listing.version = rest.last().and_then(version).unwrap_or_default(),
            "#unit" | "#module" | "#option" => {
                self.problems.push(first.warning(text!("mos-hardware-ignored")))
            }
            _ => match self.listing.lines.last_mut().filter(|previous| is_unfinished(previous)) {
                Some(previous) => previous.extend(line),
                None => self.listing.lines.push(line),
            },
        }
        Ok(())
    }

    fn define(&mut self, directive: &Word, words: &[Word]) -> Result<(), Diagnostic> {
        let Some((name, meaning)) = words.split_first().filter(|(name, _)| is_name(&name.text)) else {
            return Err(words.first().unwrap_or(directive).error(text!("mos-def-form")));
        };
        match self.definitions.insert(name.key(), (name.clone(), meaning.to_vec())) {
            Some((earlier, _)) => Err(super::symbols::defined_twice(name, &earlier)),
            None => Ok(()),
        }
    }

    fn holds(&self, directive: &Word, words: &[Word]) -> Result<bool, Diagnostic> {
        let malformed = || directive.error(text!("mos-if-form"));
        if directive.is("#ifdef") || directive.is("#ifndef") {
            let [name] = words else { return Err(malformed()) };
            return Ok(self.definitions.contains_key(&name.key()) == directive.is("#ifdef"));
        }
        let number = |word: &Word| {
            word.integer().ok_or_else(|| word.error(text!("mos-not-a-number", word = &*word.text)))
        };
        match &expand(&self.definitions, words)?[..] {
            [value] => Ok(number(value)? != 0),
            [left, operator, right] => {
                let order = number(left)?.cmp(&number(right)?);
                Ok(match &*operator.text {
                    "=" | "==" => order.is_eq(),
                    "!=" | "<>" => order.is_ne(),
                    "<" => order.is_lt(),
                    "<=" => order.is_le(),
                    ">" => order.is_gt(),
                    ">=" => order.is_ge(),
                    _ => return Err(malformed()),
                })
            }
            _ => Err(malformed()),
        }
    }
}

/// Whether a declaration goes on in the next line.
fn is_unfinished(line: &[Word]) -> bool {
    let awaits_members = line.len() == 2 && line[0].is("#struct");
    line[0].text.starts_with('#')
        && (awaits_members || line.last().is_some_and(|last| last.is(",") || last.is("=")))
}

fn version(word: &Word) -> Option<[u8; 2]> {
    let (major, minor) = word.text.trim_start_matches(['V', 'v']).split_once('.')?;
    Some([major.parse().ok()?, minor.parse().ok()?])
}

type Definitions = BTreeMap<String, (Word, Vec<Word>)>;

/// Replaces aliases. What an alias stands for takes the place where the alias was written.
fn expand(definitions: &Definitions, line: &[Word]) -> Result<Vec<Word>, Diagnostic> {
    let mut expanded = Vec::new();
    for word in line {
        let mut texts = Vec::new();
        if definitions.is_empty()
            || !word.text.starts_with(|first: char| first.is_alphabetic() || first == '_' || first == '%')
        {
            expanded.push(word.clone());
            continue;
        }
        let mut budget = MAX_ALIAS_BYTES + word.text.len();
        expand_text(definitions, &word.text, 0, &mut budget, &mut texts)
            .ok_or_else(|| word.error(text!("mos-alias-too-deep", name = &*word.text)))?;
        expanded.extend(texts.into_iter().map(|text| Word { text: text.into(), place: word.place.clone() }));
    }
    Ok(expanded)
}

fn expand_text(
    definitions: &Definitions,
    word: &str,
    depth: usize,
    budget: &mut usize,
    out: &mut Vec<String>,
) -> Option<()> {
    let (name, suffix) = split_name(word);
    *budget = budget.checked_sub(word.len()).filter(|_| depth <= MAX_ALIAS_DEPTH)?;
    let before = out.len();
    match definitions.get(&name.to_lowercase()) {
        Some((_, meaning)) => meaning
            .iter()
            .try_for_each(|word| expand_text(definitions, &word.text, depth + 1, budget, out))?,
        None => out.push(name.to_owned()),
    }
    // An index or a timer's unit can be an alias too, as in `table[LAST]` and `delay.SECONDS`.
    let number = |part: &str| match definitions.get(&part.to_lowercase()) {
        Some((_, meaning)) if let [number] = &meaning[..] => number.integer(),
        _ => None,
    };
    if let Some(last) = out[before..].last_mut() {
        for part in suffix.split_inclusive(['[', ']', '.', '~']) {
            let name = part.trim_end_matches(['[', ']', '.', '~']);
            *last += &number(name)
                .map_or_else(|| part.to_owned(), |number| format!("{number}{}", &part[name.len()..]));
        }
    }
    Some(())
}
