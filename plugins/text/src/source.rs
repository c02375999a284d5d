//! The text of a user's file, however it was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250};

/// How a file was saved, so that it can be saved the same way again.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TextFormat {
    encoding: &'static Encoding,
    byte_order_mark: bool,
    crlf: bool,
}

impl Default for TextFormat {
    fn default() -> Self {
        Self { encoding: UTF_8, byte_order_mark: false, crlf: false }
    }
}

impl TextFormat {
    /// The bytes of `text` in this format, or in UTF-8 if its code page lacks a letter.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let mark = if self.byte_order_mark { "\u{feff}" } else { "" };
        let line_end = if self.crlf { "\r\n" } else { "\n" };
        let text = format!("{mark}{}", text.replace('\n', line_end));
        if self.encoding == UTF_16LE {
            return text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        }
        if self.encoding == UTF_16BE {
            return text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        }
        match self.encoding.encode(&text) {
            (bytes, _, false) => bytes.into_owned(),
            (_, _, true) => text.as_bytes().to_vec(),
        }
    }
}

/// A named text whose lines end in `\n`. Spans are byte ranges of [`Source::text`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Source {
    /// The path, as messages show it.
    pub name: String,
    /// The decoded content.
    pub text: String,
    /// How the file was saved.
    pub format: TextFormat,
}

impl Source {
    /// A source from text that is already decoded.
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        Self::decode(name, text.as_bytes())
    }

    /// Decodes by the byte order mark, or else as UTF-8, or else as Windows-1250.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Self {
        let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| {
            let is_utf8 = std::str::from_utf8(bytes).is_ok();
            (if is_utf8 { UTF_8 } else { WINDOWS_1250 }, 0)
        });
        let (text, _) = encoding.decode_without_bom_handling(&bytes[mark_length..]);
        let format = TextFormat { encoding, byte_order_mark: mark_length > 0, crlf: text.contains("\r\n") };
        // DOS editors end a file with Ctrl-Z.
        let text = text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n");
        Self { name: name.into(), text, format }
    }

    /// The line and column of a byte offset, both counted from 1.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
    }

    /// The byte offset of a line and column, both counted from 1.
    pub fn offset(&self, line: usize, column: usize) -> usize {
        let lines = self.text.split_inclusive('\n');
        let line_start: usize = lines.take(line.saturating_sub(1)).map(str::len).sum();
        let letters = self.text[line_start..].chars().take_while(|&letter| letter != '\n');
        line_start + letters.take(column.saturating_sub(1)).map(char::len_utf8).sum::<usize>()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn files_as_people_save_them_read_alike_and_save_unchanged() {
        let files: [&[u8]; 5] = [
            "; ř\nP 0\n".as_bytes(),
            b"\xEF\xBB\xBF; \xC5\x99\r\nP 0\r\n",
            b"; \xF8\r\nP 0\r\n",
            b"\xFF\xFE;\0 \0\x59\x01\n\0P\0 \x000\0\n\0",
            b"\xFE\xFF\0;\0 \x01\x59\0\n\0P\0 \x000\0\n",
        ];
        for bytes in files {
            let source = Source::decode("a.mos", bytes);
            assert_eq!(source.text, "; ř\nP 0\n");
            assert_eq!(source.format.encode(&source.text), bytes);
        }
    }

    #[test]
    fn a_letter_outside_the_code_page_is_saved_as_utf8() {
        let format = Source::decode("a", b"\xF8").format;
        assert_eq!(format.encode("řΩ"), "řΩ".as_bytes());
    }

    #[test]
    fn columns_count_letters() {
        let source = Source::new("a", "a\nžluť x");
        assert_eq!(source.line_and_column(9), (2, 6));
        assert_eq!(source.offset(2, 6), 9);
        assert_eq!(source.offset(9, 9), source.text.len());
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn any_bytes_decode_and_every_offset_has_a_place(bytes: Vec<u8>, offset in 0..300usize) {
            let source = Source::decode("a", &bytes);
            prop_assert!(!source.text.contains('\r'));
            let (line, column) = source.line_and_column(offset);
            prop_assert_eq!(source.offset(line, column), source.text.floor_char_boundary(offset));
        }
    }
}
