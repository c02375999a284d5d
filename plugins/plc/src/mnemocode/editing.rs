//! Colouring and completion.

use std::ops::Range;
use std::sync::Arc;

use labtwin_epsnet::Address;
use labtwin_st::editing::{Class, Completion};
use labtwin_text::{Diagnostic, Diagnostics, Location, Source, Text};

use super::instruction::{Form, MNEMONICS};
use super::lexer::word_spans;
use super::symbols::{DIRECTIVES, SCALARS};
use super::{assembler, preprocessor};

fn takes_label(mnemonic: &str) -> bool {
    MNEMONICS.iter().any(|(name, form)| {
        name.eq_ignore_ascii_case(mnemonic) && matches!(form, Form::Jump(_) | Form::Call(_))
    })
}

fn class_of(word: &str, before: Option<&str>, after: Option<&str>) -> Class {
    let is_first = matches!(before, None | Some(":"));
    let is_process =
        word.starts_with(['P', 'p', 'E', 'e']) && word[1..].bytes().all(|digit| digit.is_ascii_digit());
    match word.as_bytes()[0] {
        b'#' => Class::Directive,
        b'"' | b'\'' => Class::Text,
        b',' | b':' | b'=' | b'<' | b'>' | b'!' => Class::Operator,
        _ if after == Some(":") || before.is_some_and(takes_label) => Class::Label,
        _ if is_first
            && (is_process || MNEMONICS.iter().any(|(name, _)| name.eq_ignore_ascii_case(word))) =>
        {
            Class::Keyword
        }
        _ if word.parse::<Address>().is_ok() => Class::Address,
        b'0'..=b'9' | b'$' | b'-' | b'%' => Class::Number,
        _ if SCALARS.iter().any(|(name, ..)| name.eq_ignore_ascii_case(word)) => Class::Type,
        _ => Class::Name,
    }
}

pub fn highlight(text: &str) -> Vec<(Range<usize>, Class)> {
    let (mut classes, mut start) = (Vec::new(), 0);
    for line in text.split('\n') {
        let spans = word_spans(line);
        let word = |at: usize| spans.get(at).map(|span| &line[span.clone()]);
        for (at, span) in spans.iter().enumerate() {
            classes.push((
                start + span.start..start + span.end,
                class_of(&line[span.clone()], word(at.wrapping_sub(1)), word(at + 1)),
            ));
        }
        let end = spans.last().map_or(0, |last| last.end);
        classes.extend(
            line[end..].find(';').map(|comment| (start + end + comment..start + line.len(), Class::Comment)),
        );
        start += line.len() + 1;
    }
    classes
}

/// The variables and aliases that the sources declare, whatever else is wrong with them.
fn variables(sources: &[Arc<Source>]) -> Vec<Completion> {
    let read = |file: &Location| {
        let source = sources.iter().find(|source| source.name == file.to_string()).cloned();
        source.ok_or_else(|| Diagnostic::error(Text::verbatim(file)))
    };
    let (files, problems): (Vec<_>, _) =
        (sources.iter().map(|source| Location::disk(&source.name)).collect(), &mut Diagnostics::default());
    let code = assembler::assemble(preprocessor::preprocess(&files, &read, problems), problems);
    let describe = |tag: labtwin_core::TagInfo| {
        let detail = format!("{} {}", tag.kind.name, crate::image::Cell::from_key(tag.key).address());
        Completion::new(tag.name, detail, Class::Name)
    };
    code.symbols.tags().into_iter().map(describe).collect()
}

pub fn complete(sources: &[Arc<Source>], file: usize, offset: usize) -> (Range<usize>, Vec<Completion>) {
    let text = sources.get(file).map_or("", |source| &source.text);
    let offset = text.floor_char_boundary(offset);
    let classes = highlight(text);
    let touched = classes
        .iter()
        .find(|(span, class)| span.start < offset && offset <= span.end && *class != Class::Operator);
    let replaced = touched.map_or(offset..offset, |(span, _)| span.clone());
    let line = text[..replaced.start].rsplit('\n').next().unwrap_or_default();
    let plain = |class| move |word: &str| Completion::new(word, "", class);
    let all: Vec<Completion> = match word_spans(line).last().map(|span| &line[span.clone()]) {
        _ if touched.is_some_and(|(_, class)| matches!(class, Class::Comment | Class::Text)) => Vec::new(),
        None | Some(":") => {
            let mnemonics = MNEMONICS.iter().map(|(name, _)| *name).map(plain(Class::Keyword));
            mnemonics.chain(DIRECTIVES.map(plain(Class::Directive))).collect()
        }
        Some(mnemonic) if takes_label(mnemonic) => {
            let defined = classes.iter().filter(|(span, class)| {
                *class == Class::Label && text[span.end..].trim_start().starts_with(':')
            });
            defined.map(|(span, _)| &text[span.clone()]).map(plain(Class::Label)).collect()
        }
        Some(directive)
            if ["#reg", "#rem", "#table"].iter().any(|known| known.eq_ignore_ascii_case(directive)) =>
        {
            SCALARS.iter().map(|(name, ..)| *name).map(plain(Class::Type)).collect()
        }
        Some(_) => variables(sources),
    };
    let matching = Completion::matching(&text[replaced.start..offset], all);
    (replaced, matching)
}
