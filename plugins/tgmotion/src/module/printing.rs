//! `printf` formatting, of texts and arguments that lie in a module's memory.

use crate::memory::Bytes;

/// A format, a string, a width and a result are all cut at so many characters.
pub const MAX_LENGTH: usize = 1024;

/// The code units of a text: bytes of UTF-8, or words of UTF-16. `None` means a wild pointer.
fn units(memory: &mut Bytes<'_>, address: u32, is_wide: bool, most: usize) -> Option<Vec<u16>> {
    let size = 1 + usize::from(is_wide);
    let read = |index: usize| {
        let bytes = memory.checked(address.checked_add((index * size) as u32)?, size)?;
        Some(u16::from_le_bytes([bytes[0], if is_wide { bytes[1] } else { 0 }]))
    };
    (0..most.min(MAX_LENGTH)).map(read).take_while(|unit| *unit != Some(0)).collect()
}

fn string(memory: &mut Bytes<'_>, address: u32, is_wide: bool, most: usize) -> Option<String> {
    let units = units(memory, address, is_wide, most)?;
    Some(match is_wide {
        true => String::from_utf16_lossy(&units),
        false => {
            String::from_utf8_lossy(&units.iter().map(|unit| *unit as u8).collect::<Vec<u8>>()).into_owned()
        }
    })
}

/// C's variable arguments: each lies at the next multiple of its size.
struct Arguments<'a, 'b> {
    memory: &'a mut Bytes<'b>,
    next: u32,
}

impl Arguments<'_, '_> {
    fn take(&mut self, size: u32) -> Option<u64> {
        let (address, mut bits) = (self.next.checked_next_multiple_of(size)?, [0; 8]);
        bits[..size as usize].copy_from_slice(self.memory.checked(address, size as usize)?);
        self.next = address + size;
        Some(u64::from_le_bytes(bits))
    }

    /// A width or a precision: digits, or a star and an argument.
    fn count(&mut self, rest: &mut &str) -> Option<i64> {
        if let Some(after) = rest.strip_prefix('*') {
            *rest = after;
            return Some((self.take(4)? as i32).into());
        }
        let digits = take_while(rest, "0123456789");
        Some(if digits.is_empty() { 0 } else { digits.parse().unwrap_or(i64::MAX) })
    }
}

fn take_while<'a>(rest: &mut &'a str, letters: &str) -> &'a str {
    let (taken, after) = rest.split_at(rest.find(|letter| !letters.contains(letter)).unwrap_or(rest.len()));
    *rest = after;
    taken
}

fn exponential(value: f64, decimals: usize) -> (String, i32) {
    let written = format!("{value:.decimals$e}");
    let (mantissa, power) = written.split_once('e').expect("Rust writes an exponent");
    (mantissa.to_owned(), power.parse().unwrap_or(0))
}

fn real(value: f64, style: char, precision: usize, keeps_zeros: bool) -> String {
    let with_power = |(mantissa, power): (String, i32)| {
        format!("{mantissa}e{}{:02}", if power < 0 { '-' } else { '+' }, power.abs())
    };
    let trimmed = |digits: String| match digits.contains('.') && !keeps_zeros {
        true => digits.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => digits,
    };
    match style {
        _ if value.is_nan() => "nan".to_owned(),
        _ if value.is_infinite() => "inf".to_owned(),
        'f' => format!("{value:.precision$}"),
        'e' => with_power(exponential(value, precision)),
        _ => match (exponential(value, precision.max(1) - 1), precision.max(1) as i32) {
            ((_, power), digits) if (-4..digits).contains(&power) => {
                trimmed(format!("{value:.*}", (digits - 1 - power) as usize))
            }
            ((mantissa, power), _) => with_power((trimmed(mantissa), power)),
        },
    }
}

/// One conversion, from after its `%`.
fn convert(rest: &mut &str, arguments: &mut Arguments<'_, '_>, is_wide: bool) -> Option<String> {
    let flags = take_while(rest, "-+ #0");
    let width = arguments.count(rest)?;
    let precision = match rest.strip_prefix('.') {
        Some(after) => {
            *rest = after;
            usize::try_from(arguments.count(rest)?).ok().map(|precision| precision.min(MAX_LENGTH))
        }
        None => None,
    };
    let size = if rest.starts_with("I64") { take_while(rest, "I64") } else { take_while(rest, "hlLjzt") };
    let Some(style) = rest.chars().next() else { return Some(String::new()) };
    *rest = &rest[style.len_utf8()..];
    let bits = [("hh", 8), ("h", 16), ("ll", 64), ("j", 64), ("I64", 64)]
        .iter()
        .find(|row| row.0 == size)
        .map_or(32, |row| row.1);
    let sign = |is_negative: bool| {
        if is_negative { "-" } else { ["+", " "].into_iter().find(|flag| flags.contains(flag)).unwrap_or("") }
    };
    let digits = |digits: String| match precision {
        Some(0) if digits == "0" => String::new(),
        least => format!("{digits:0>0$}", least.unwrap_or(0)),
    };
    // Windows reads `%s` in the format's own width, and `%S` in the other.
    let is_wide_text = size == "l" || (size != "h" && is_wide == style.is_lowercase());
    let (prefix, body, takes_zeros) = match style {
        'd' | 'i' => {
            let value = (arguments.take(bits.max(32) / 8)? << (64 - bits)) as i64 >> (64 - bits);
            (sign(value < 0), digits(value.unsigned_abs().to_string()), precision.is_none())
        }
        'u' | 'o' | 'x' | 'X' | 'p' => {
            let value = arguments.take(bits.max(32) / 8)? << (64 - bits) >> (64 - bits);
            let (prefix, written) = match style {
                'u' => ("", value.to_string()),
                'o' => ("0", format!("{value:o}")),
                'X' => ("0X", format!("{value:X}")),
                _ => ("0x", format!("{value:x}")),
            };
            (
                if style == 'p' || (flags.contains('#') && value != 0) { prefix } else { "" },
                digits(written),
                precision.is_none(),
            )
        }
        'f' | 'F' | 'e' | 'E' | 'g' | 'G' => {
            let value = f64::from_bits(arguments.take(8)?);
            let written =
                real(value.abs(), style.to_ascii_lowercase(), precision.unwrap_or(6), flags.contains('#'));
            let written = if style.is_uppercase() { written.to_uppercase() } else { written };
            (sign(value.is_sign_negative() && !value.is_nan()), written, value.is_finite())
        }
        'c' | 'C' => {
            let code = arguments.take(4)? as u32 & if is_wide_text { 0xFFFF } else { 0xFF };
            ("", char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER).to_string(), false)
        }
        's' | 'S' => {
            let address = arguments.take(4)? as u32;
            ("", string(arguments.memory, address, is_wide_text, precision.unwrap_or(MAX_LENGTH))?, false)
        }
        '%' => return Some("%".to_owned()),
        other => return Some(format!("%{other}")),
    };
    let room = (width.unsigned_abs().min(MAX_LENGTH as u64) as usize)
        .saturating_sub(prefix.len() + body.chars().count());
    Some(match (flags.contains('-') || width < 0, flags.contains('0') && takes_zeros) {
        (true, _) => format!("{prefix}{body}{}", " ".repeat(room)),
        (false, true) => format!("{prefix}{}{body}", "0".repeat(room)),
        (false, false) => format!("{}{prefix}{body}", " ".repeat(room)),
    })
}

/// The text, unless a pointer is wild.
pub fn format(memory: &mut Bytes<'_>, format: u32, arguments: u32, is_wide: bool) -> Option<String> {
    let format = string(memory, format, is_wide, MAX_LENGTH)?;
    let (mut rest, mut arguments, mut written) =
        (format.as_str(), Arguments { memory, next: arguments }, String::new());
    while let Some((before, after)) = rest.split_once('%').filter(|_| written.len() < 4 * MAX_LENGTH) {
        rest = after;
        written = written + before + &convert(&mut rest, &mut arguments, is_wide)?;
    }
    Some((written + rest).chars().take(MAX_LENGTH).collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::layout::NULL_GUARD;

    fn printed(pattern: &str, argument: &[u8]) -> Option<String> {
        let mut bytes = vec![0; 256];
        bytes[..pattern.len()].copy_from_slice(pattern.as_bytes());
        bytes[128..128 + argument.len()].copy_from_slice(argument);
        format(&mut Bytes(&mut bytes), NULL_GUARD, NULL_GUARD + 128, false)
    }

    #[test]
    fn numbers_print_as_in_c() {
        let whole = [
            ("%5d|", -42, "  -42|"),
            ("%-+5d|", 42, "+42  |"),
            ("%05d", -42, "-0042"),
            ("%#x", 255, "0xff"),
            ("%u", -1, "4294967295"),
            ("%.3d", 7, "007"),
            ("%hhd", 255, "-1"),
            ("100%%", 0, "100%"),
        ];
        for (pattern, value, expected) in whole {
            assert_eq!(printed(pattern, &i32::to_le_bytes(value)).unwrap(), expected);
        }
        let reals = [
            ("%f", 1.5, "1.500000"),
            ("%8.2f", -0.125, "   -0.12"),
            ("%e", 12345.678, "1.234568e+04"),
            ("%g", 0.0001, "0.0001"),
            ("%g", 1e-5, "1e-05"),
            ("%g", 1234567.0, "1.23457e+06"),
            ("%G", f64::INFINITY, "INF"),
            ("%g", 100.0, "100"),
        ];
        for (pattern, value, expected) in reals {
            assert_eq!(printed(pattern, &f64::to_le_bytes(value)).unwrap(), expected);
        }
        assert_eq!(printed("%s", &[0; 4]), None);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_format_gives_a_bounded_text(pattern in "(%[-+#0]{0,2}(\\*|[0-9]{0,22})(\\.\\*?[0-9]{0,4})?(ll|h|I64)?[dxfegcsnř]?){0,3}", argument: [u8; 32]) {
            prop_assert!(printed(&pattern, &argument).is_none_or(|text| text.chars().count() <= MAX_LENGTH));
        }
    }
}
