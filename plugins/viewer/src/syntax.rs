//! Colouring and completion for each language that the editor opens.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use labtwin_lab::Toolchain;
use labtwin_plc::Language;
use labtwin_plc::editing::{self, Class, Completion};
use labtwin_text::{Location, Source};

const C_KEYWORDS: &str = "break case class const constexpr continue default do else enum extern for goto if inline namespace \
    override private public return sizeof static struct switch template typedef union using virtual volatile while";
const C_TYPES: &str = "auto bool char double float int long short signed unsigned void size_t wchar_t BOOL DIO HEADER \
    LARGE_INTEGER OSCILLOSCOPE PG PLC_DATA PPLC_DATA SERVO";

#[derive(Clone, Copy)]
pub enum Syntax {
    Plc(Language),
    C,
}

impl Syntax {
    pub fn of(file: &Location) -> Option<Self> {
        let ending = file.ending();
        let is_c = labtwin_tgmotion::SOURCE_ENDINGS.iter().chain(&["h", "hpp"]).any(|known| *known == ending);
        Language::of(file).map(Self::Plc).or(is_c.then_some(Self::C))
    }

    pub fn highlight(self, text: &str) -> Vec<(Range<usize>, Class)> {
        match self {
            Self::Plc(language) => editing::highlight(language, text),
            Self::C => highlight_c(text),
        }
    }

    /// The words that could stand at an offset, and the range that they would replace.
    pub fn complete(
        self,
        toolchain: Toolchain,
        sources: &[Arc<Source>],
        file: usize,
        offset: usize,
    ) -> Option<(Range<usize>, Vec<Completion>)> {
        match (self, toolchain) {
            (Self::Plc(language), Toolchain::Plc(dialect)) => {
                Some(editing::complete(language, dialect, sources, file, offset))
            }
            (Self::C, _) => complete_c(sources, &sources[file].text[..offset]),
            _ => None,
        }
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn highlight_c(text: &str) -> Vec<(Range<usize>, Class)> {
    let (mut found, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let until = |from: usize, ends: &dyn Fn(char) -> bool| {
            rest[from..].find(ends).map_or(rest.len(), |length| from + length)
        };
        let (length, class) = match first {
            _ if rest.starts_with("//") => (until(0, &|letter| letter == '\n'), Class::Comment),
            _ if rest.starts_with("/*") => {
                (rest[2..].find("*/").map_or(rest.len(), |length| length + 4), Class::Comment)
            }
            '#' => (until(1, &|letter| !is_in_word(letter)), Class::Directive),
            '"' | '\'' => {
                let mut is_escaped = true;
                let end = rest.find(|letter| {
                    let was_escaped = std::mem::replace(&mut is_escaped, false);
                    is_escaped = letter == '\\' && !was_escaped;
                    letter == '\n' || (letter == first && !was_escaped)
                });
                (end.map_or(rest.len(), |end| end + 1), Class::Text)
            }
            '0'..='9' => (until(0, &|letter| !is_in_word(letter) && letter != '.'), Class::Number),
            _ if is_in_word(first) => {
                let (word, after) = rest.split_at(until(0, &|letter| !is_in_word(letter)));
                let lists = [(C_KEYWORDS, Class::Keyword), (C_TYPES, Class::Type)];
                let listed = lists.into_iter().find(|(list, _)| list.split(' ').any(|known| known == word));
                (
                    word.len(),
                    listed.map_or(
                        if after.starts_with('(') { Class::Function } else { Class::Name },
                        |(_, class)| class,
                    ),
                )
            }
            _ => (first.len_utf8(), Class::Operator),
        };
        found.extend((class != Class::Operator).then_some((start..start + length, class)));
        start += length;
    }
    found
}

/// Offers the words of the program and of `tgm.h`.
fn complete_c(sources: &[Arc<Source>], before: &str) -> Option<(Range<usize>, Vec<Completion>)> {
    let start = before.trim_end_matches(is_in_word).len();
    let typed = Some(&before[start..]).filter(|typed| typed.len() >= 2)?;
    highlight_c(before)
        .last()
        .filter(|(_, class)| !matches!(class, Class::Comment | Class::Text | Class::Number))?;
    let mut words = BTreeMap::<&str, (Class, usize)>::new();
    for text in sources.iter().map(|source| source.text.as_str()).chain([labtwin_tgmotion::HEADER]) {
        for (range, class) in
            highlight_c(text).into_iter().filter(|(range, _)| text[range.clone()].starts_with(typed))
        {
            words.entry(&text[range]).or_insert((class, 0)).1 += 1;
        }
    }
    // What is being typed is a word of the text too.
    words.retain(|word, (_, count)| *word != typed || *count > 1);
    Some((
        start..before.len(),
        words.into_iter().map(|(word, (class, _))| Completion::new(word, "", class)).collect(),
    ))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn c_is_coloured_and_completed() {
        let text = "#if f(\"a\\\"\") /* int */ int 1.5";
        let classes: Vec<_> =
            highlight_c(text).into_iter().map(|(range, class)| (&text[range], class)).collect();
        let expected = [
            ("#if", Class::Directive),
            ("f", Class::Function),
            ("\"a\\\"\"", Class::Text),
            ("/* int */", Class::Comment),
            ("int", Class::Type),
            ("1.5", Class::Number),
        ];
        assert_eq!(classes, expected);

        let (range, words) = complete_c(&[Arc::new(Source::new("a.c", "s.Wri"))], "s.Wri").unwrap();
        assert_eq!((range, words.len(), words[0].word.as_str()), (2..5, 1, "WritePosition"));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_text_is_cut_in_order_and_between_letters(text in r#"[/*"'\\#a1.ř\n ]{0,30}"#) {
            let ranges: Vec<_> = highlight_c(&text).into_iter().map(|(range, _)| range).collect();
            prop_assert!(ranges.iter().all(|range| text.get(range.clone()).is_some()) && ranges.windows(2).all(|pair| pair[0].end <= pair[1].start));
        }
    }
}
