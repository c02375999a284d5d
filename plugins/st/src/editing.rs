//! Colouring and completion, for text that need not be right.

use std::ops::Range;
use std::sync::Arc;

use labtwin_text::Source;

use crate::check::{self, builtin_signatures};
use crate::inspect::find_member;
use crate::model::{GLOBALS, Model, RecordKind, Type, Variable};
use crate::scalar::Scalar;
use crate::syntax::ast::Section;
use crate::syntax::lexer::{self, KEYWORDS, Kind, SOFT_KEYWORDS, Token};
use crate::{Project, Target, limits};

/// What a stretch of text is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Class {
    Keyword,
    Type,
    Function,
    Name,
    Number,
    Text,
    Address,
    Comment,
    Directive,
    Label,
    Operator,
}

/// A word that could stand at the cursor.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completion {
    /// What is inserted.
    pub word: String,
    /// Its type or its parameters.
    pub detail: String,
    /// What it is.
    pub class: Class,
}

impl Completion {
    /// A word with a detail, which may be empty.
    pub fn new(word: impl Into<String>, detail: impl Into<String>, class: Class) -> Self {
        Self { word: word.into(), detail: detail.into(), class }
    }

    /// Those that start with what has been typed, in any letter case, and each word once.
    pub fn matching(typed: &str, all: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut seen = std::collections::BTreeSet::new();
        let starts_so =
            |word: &str| word.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed));
        all.into_iter().filter(|it| starts_so(&it.word) && seen.insert(it.word.clone())).collect()
    }
}

const STANDARD_BLOCKS: [&str; 10] =
    ["TON", "TOF", "TP", "CTU", "CTD", "CTUD", "R_TRIG", "F_TRIG", "SR", "RS"];

/// The classes of a text's tokens, in order. White space and stray characters have none.
pub fn highlight(text: &str) -> Vec<(Range<usize>, Class)> {
    // Comments nest only in the standard, and a text whose comments then never end is some vendor's.
    let lex = |dialect: crate::Dialect| lexer::tokens(text, dialect.rules());
    let tokens =
        Some(lex(crate::Dialect::Iec)).filter(|tokens| tokens.last().is_none_or(|last| last.is_closed));
    let tokens = tokens.unwrap_or_else(|| lex(crate::Dialect::Br));
    let class = |(at, token): (usize, &Token)| {
        let word = token.text(text);
        let is = |known: &str| known.eq_ignore_ascii_case(word);
        let [before, after] =
            [at.wrapping_sub(1), at + 1].map(|near| tokens.get(near).map_or("", |near| near.text(text)));
        let class = match token.kind {
            Kind::Keyword if is("TRUE") || is("FALSE") => Class::Number,
            Kind::Keyword => Class::Keyword,
            Kind::Name if before == "." || (after == ":=" && before != ":") => Class::Name,
            Kind::Name if SOFT_KEYWORDS.iter().copied().any(is) => Class::Keyword,
            Kind::Name if Scalar::names().chain(STANDARD_BLOCKS).any(is) => Class::Type,
            Kind::Name if after == "(" => Class::Function,
            Kind::Name => Class::Name,
            Kind::Prefix => Class::Type,
            Kind::Integer | Kind::Real | Kind::Moment => Class::Number,
            Kind::String => Class::Text,
            Kind::Address => Class::Address,
            Kind::Symbol => Class::Operator,
            Kind::Comment => Class::Comment,
            Kind::Pragma => Class::Directive,
            Kind::Stray | Kind::End => return None,
        };
        Some((token.start as usize..token.end as usize, class))
    };
    tokens.iter().enumerate().filter_map(class).collect()
}

/// The words that could stand at a byte offset in one of the sources, the nearest names first, and what they would replace.
pub fn complete(
    target: Target<'_>,
    sources: &[Arc<Source>],
    file: usize,
    offset: usize,
) -> (Range<usize>, Vec<Completion>) {
    let text = sources.get(file).map_or("", |source| &source.text);
    let offset = text.floor_char_boundary(offset);
    let mut tokens = lexer::tokens(text, target.dialect.rules());
    tokens.truncate(tokens.partition_point(|token| (token.start as usize) < offset));
    let mut replaced = offset..offset;
    if let Some(&touched) = tokens.last().filter(|last| last.end as usize >= offset) {
        match touched.kind {
            Kind::Name | Kind::Keyword => {
                replaced = tokens.pop().map_or(replaced, |word| word.start as usize..word.end as usize)
            }
            Kind::Symbol | Kind::Prefix => {}
            _ => return (replaced, Vec::new()),
        }
    }
    tokens.retain(|token| !matches!(token.kind, Kind::Comment | Kind::Pragma));
    let words: Vec<&str> =
        tokens[tokens.len().saturating_sub(500)..].iter().map(|token| token.text(text)).collect();
    let all = limits::on_deep_stack(|| {
        let (model, _) = check::check(&Project::of_sources(sources.to_vec()), target);
        candidates(&model, model.scope_at(file, offset), &words)
    });
    let matching = Completion::matching(&text[replaced.start..offset], all);
    (replaced, matching)
}

/// The index of the bracket that is still open at the end of `words`.
fn open_bracket(words: &[&str], opening: &str, closing: &str) -> Option<usize> {
    let mut depth = 0;
    let found = words.iter().rposition(|word| {
        depth += i32::from(*word == closing) - i32::from(*word == opening);
        depth < 0 || *word == ";"
    });
    found.filter(|at| words[*at] == opening)
}

/// The type of the path that `words` end in.
fn type_at_end(model: &Model, scope: Option<usize>, words: &[&str]) -> Option<Type> {
    let ty = match words {
        [before @ .., "^"] => match type_at_end(model, scope, before)? {
            Type::Reference { target, .. } => (*target).clone(),
            _ => return None,
        },
        [before @ .., "]"] => match type_at_end(model, scope, &before[..open_bracket(before, "[", "]")?])? {
            Type::Array(array) => array.element.clone(),
            _ => return None,
        },
        [before @ .., ".", name] => match type_at_end(model, scope, before)? {
            Type::Record(record) => find_member(&model.records[record], name)?.ty.clone(),
            _ => return None,
        },
        [.., name] => scope
            .into_iter()
            .chain([GLOBALS])
            .find_map(|record| find_member(&model.records[record], name))?
            .ty
            .clone(),
        [] => return None,
    };
    Some(if let Type::Reference { automatic: true, target } = ty { (*target).clone() } else { ty })
}

fn candidates(model: &Model, scope: Option<usize>, words: &[&str]) -> Vec<Completion> {
    let variable =
        |variable: &Variable| Completion::new(&variable.name, model.describe(&variable.ty), Class::Name);
    let variables =
        |record: usize| model.records[record].variables.iter().filter(|variable| !variable.is_hidden());
    let members = |words: &[&str], in_call: bool| match type_at_end(model, scope, words) {
        Some(Type::Record(record)) => {
            let is_struct = model.records[record].kind == RecordKind::Struct;
            let is_pin = |it: &&Variable| {
                matches!(it.qualifiers.section, Section::Input | Section::Output)
                    || (in_call && it.is_in_out())
            };
            variables(record).filter(|it| (is_struct && !in_call) || is_pin(it)).map(variable).collect()
        }
        _ => Vec::new(),
    };
    let values = model.enumerations.iter().flat_map(|owner| {
        owner.values.iter().map(|(name, _)| Completion::new(name, &owner.name, Class::Number))
    });
    let mut all = match words {
        [before @ .., "."] => return members(before, false),
        [.., prefix] if prefix.ends_with('#') => {
            return values.filter(|it| it.detail.eq_ignore_ascii_case(&prefix[..prefix.len() - 1])).collect();
        }
        [.., "(" | ","] => open_bracket(words, "(", ")").map_or(Vec::new(), |at| members(&words[..at], true)),
        _ => Vec::new(),
    };
    all.extend(scope.into_iter().chain([GLOBALS]).flat_map(variables).map(variable).chain(values));
    all.extend(KEYWORDS.iter().chain(SOFT_KEYWORDS).map(|word| Completion::new(*word, "", Class::Keyword)));
    all.extend(Scalar::names().map(|name| Completion::new(name, "", Class::Type)));
    all.extend(
        model
            .enumerations
            .iter()
            .filter(|it| !it.name.contains('('))
            .map(|it| Completion::new(&it.name, "", Class::Type)),
    );
    for record in
        model.records.iter().filter(|record| !record.name.starts_with("__") && record.name != "STRUCT")
    {
        let inputs = record
            .variables
            .iter()
            .filter(|it| matches!(it.qualifiers.section, Section::Input | Section::InOut));
        let pins = format!("({})", inputs.map(|input| input.name.as_str()).collect::<Vec<_>>().join(", "));
        all.extend(match record.kind {
            RecordKind::Function => Some(Completion::new(&record.name, pins, Class::Function)),
            RecordKind::Block => Some(Completion::new(&record.name, pins, Class::Type)),
            RecordKind::Struct => Some(Completion::new(&record.name, "STRUCT", Class::Type)),
            _ => None,
        });
    }
    let functions = builtin_signatures(model.dialect).into_iter();
    all.extend(
        functions.map(|(name, parameters)| Completion::new(name, format!("({parameters})"), Class::Function)),
    );
    all
}
