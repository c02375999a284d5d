//! The lines of a GSD file, without comments and with continued lines joined.

use std::ops::{Range, RangeInclusive};

use labtwin_text::{Text, text};

/// `Keyword(argument) = value`. All but the keyword can be missing.
pub struct Statement {
    /// Where it is in the file.
    pub span: Range<usize>,
    /// In lower case.
    pub keyword: String,
    pub argument: String,
    pub value: String,
}

pub fn statements(text: &str) -> impl Iterator<Item = Statement> {
    let mut lines = text.split_inclusive('\n');
    let mut offset = 0;
    std::iter::from_fn(move || {
        let mut joined = String::new();
        let mut span = 0..0;
        let mut is_quoted = false;
        for line in lines.by_ref() {
            let code = without_comment(line, &mut is_quoted).trim_end();
            if joined.trim().is_empty() {
                joined.clear();
                span.start = offset + code.len() - code.trim_start().len();
            }
            span.end = offset + code.len();
            offset += line.len();
            joined.push_str(code.strip_suffix('\\').unwrap_or(code));
            if !code.ends_with('\\') && !joined.trim().is_empty() {
                break;
            }
        }
        let joined = joined.trim();
        (!joined.is_empty()).then(|| split(joined, span))
    })
}

fn without_comment<'a>(line: &'a str, is_quoted: &mut bool) -> &'a str {
    let comment = line.bytes().position(|byte| {
        *is_quoted ^= byte == b'"';
        byte == b';' && !*is_quoted
    });
    &line[..comment.unwrap_or(line.len())]
}

fn split(line: &str, span: Range<usize>) -> Statement {
    let ends_keyword = |letter: char| letter.is_whitespace() || matches!(letter, '(' | '=');
    let (keyword, rest) = line.split_at(line.find(ends_keyword).unwrap_or(line.len()));
    let rest = rest.trim_start();
    let (argument, rest) =
        rest.strip_prefix('(').and_then(|inner| inner.split_once(')')).unwrap_or(("", rest));
    let rest = rest.trim_start();
    let value = rest.strip_prefix('=').unwrap_or(rest).trim().to_owned();
    Statement { span, keyword: keyword.to_lowercase(), argument: argument.to_owned(), value }
}

/// Makers pad names with blanks, which nobody should have to count.
pub fn tidy(words: &str) -> String {
    words.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A decimal or `0x` number, and nothing else.
pub fn number(word: &str) -> Option<i64> {
    let mut cursor = Cursor::new(word);
    cursor.number().ok().filter(|_| cursor.is_done())
}

/// Reads a value from left to right.
pub struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self(text.trim())
    }

    pub fn is_done(&self) -> bool {
        self.0.is_empty()
    }

    pub fn skip(&mut self, sign: char) -> bool {
        self.0.strip_prefix(sign).map(|rest| self.0 = rest.trim_start()).is_some()
    }

    fn number(&mut self) -> Result<i64, Text> {
        let sign = if self.skip('-') { -1 } else { 1 };
        let (word, rest) =
            self.0.split_at(self.0.find(|c: char| !c.is_alphanumeric()).unwrap_or(self.0.len()));
        let value = match word.strip_prefix("0x").or(word.strip_prefix("0X")) {
            Some(digits) => i64::from_str_radix(digits, 16),
            None => word.parse(),
        };
        self.0 = rest.trim_start();
        value.map(|value| sign * value).map_err(|_| text!("gsd-needs-number"))
    }

    /// A number that fits its type.
    pub fn integer<T: TryFrom<i64>>(&mut self) -> Result<T, Text> {
        let value = self.number()?;
        T::try_from(value).map_err(|_| text!("gsd-number-unfit", value = value))
    }

    /// `4`, or `4-7`.
    pub fn run<T: TryFrom<i64> + Copy>(&mut self) -> Result<RangeInclusive<T>, Text> {
        let first = self.integer()?;
        Ok(first..=if self.skip('-') { self.integer()? } else { first })
    }

    /// The rest, as items with commas between them.
    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T, Text>) -> Result<Vec<T>, Text> {
        let mut items = Vec::new();
        while !self.is_done() {
            items.push(item(self)?);
            self.skip(',');
        }
        Ok(items)
    }

    /// Words in quotes.
    pub fn words(&mut self) -> Result<String, Text> {
        let quoted = self.0.strip_prefix('"').and_then(|inner| inner.split_once('"'));
        let (words, rest) = quoted.ok_or_else(|| text!("gsd-needs-text"))?;
        self.0 = rest.trim_start();
        Ok(tidy(&words.replace(char::is_control, " ")))
    }
}
