//! A frame as the levels on its cable.

use std::ops::Range;

use labtwin_text::{Text, text};

/// What an oscilloscope would show of one frame.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Waveform {
    /// How bits become levels.
    pub coding: Text,
    /// Every bit time, in order.
    pub cells: Vec<Cell>,
    /// The characters, bytes and delimiters.
    pub groups: Vec<Group>,
}

/// One bit time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cell {
    /// Whether the line is high in its first half, and in its second.
    pub halves: [bool; 2],
    /// `0`, `1`, or the mark of a bit that is not data.
    pub label: &'static str,
    /// Whether it carries a bit of the frame's bytes.
    pub is_data: bool,
}

/// Bit times that belong together.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Group {
    /// Places in [`Waveform::cells`].
    pub cells: Range<usize>,
    /// What it is.
    pub label: Text,
    /// Which byte of the frame it is, if it is one.
    pub byte: Option<usize>,
}

impl Waveform {
    /// RS-485: each byte is a start bit, eight bits with the lowest first, even parity and a stop bit.
    pub fn rs485(bytes: &[u8]) -> Self {
        let mut waveform = Self { coding: text!("waveform-rs485"), cells: Vec::new(), groups: Vec::new() };
        let framing = |high, label| Cell { halves: [high; 2], label, is_data: false };
        for (place, byte) in bytes.iter().enumerate() {
            let data = (0..8).map(|bit| byte >> bit & 1 == 1);
            let data = data.map(|one| Cell { halves: [one; 2], label: digit(one), is_data: true });
            let end = [framing(byte.count_ones() % 2 == 1, "P"), framing(true, "E")];
            waveform.push_byte(place, *byte, [framing(false, "S")].into_iter().chain(data).chain(end));
        }
        waveform
    }

    /// Profibus PA's Manchester code around `bytes`, which end in their CRC. A one falls in mid-bit.
    pub fn manchester(bytes: &[u8]) -> Self {
        let mut waveform =
            Self { coding: text!("waveform-manchester"), cells: Vec::new(), groups: Vec::new() };
        let symbols = |written: &'static str| {
            written.split(' ').map(|label| {
                let halves = match label {
                    "N+" => [true, true],
                    "N−" => [false, false],
                    bit => [bit == "1", bit == "0"],
                };
                Cell { halves, label, is_data: false }
            })
        };
        waveform.push(text!("waveform-preamble"), None, symbols("1 0 1 0 1 0 1 0"));
        waveform.push(text!("waveform-start"), None, symbols("1 N+ N− 1 0 N− N+ 0"));
        for (place, byte) in bytes.iter().enumerate() {
            let data = (0..8).rev().map(|bit| byte >> bit & 1 == 1);
            let data = data.map(|one| Cell { halves: [one, !one], label: digit(one), is_data: true });
            waveform.push_byte(place, *byte, data);
        }
        waveform.push(text!("waveform-end"), None, symbols("1 N+ N− N+ N− 1 0 1"));
        waveform
    }

    fn push_byte(&mut self, place: usize, byte: u8, cells: impl Iterator<Item = Cell>) {
        self.push(Text::verbatim(format!("{byte:02X}")), Some(place), cells);
    }

    fn push(&mut self, label: Text, byte: Option<usize>, cells: impl Iterator<Item = Cell>) {
        let first = self.cells.len();
        self.cells.extend(cells);
        self.groups.push(Group { cells: first..self.cells.len(), label, byte });
    }
}

fn digit(one: bool) -> &'static str {
    if one { "1" } else { "0" }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn levels(waveform: &Waveform, group: usize) -> String {
        let cells = &waveform.cells[waveform.groups[group].cells.clone()];
        cells.iter().flat_map(|cell| cell.halves).map(|high| if high { '#' } else { '_' }).collect()
    }

    #[test]
    fn a_character_goes_lowest_bit_first_with_even_parity() {
        let waveform = Waveform::rs485(&[0x68, 0x03]);
        assert_eq!(levels(&waveform, 0), "________##__####__####");
        assert_eq!(levels(&waveform, 1), "__####______________##");
    }

    #[test]
    fn a_pa_frame_has_its_delimiters_and_goes_highest_bit_first() {
        let waveform = Waveform::manchester(&[0xE5, 0x14, 0x26]);
        assert_eq!(waveform.cells.len(), 6 * 8);
        assert_eq!(levels(&waveform, 0), "#__##__##__##__#");
        assert_eq!(levels(&waveform, 1), "#_##__#__#__##_#");
        assert_eq!(levels(&waveform, 2), "#_#_#__#_##__##_");
        assert_eq!(levels(&waveform, 5), "#_##__##__#__##_");
    }
}
