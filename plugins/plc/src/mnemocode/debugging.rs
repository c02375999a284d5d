//! Breakpoints, live values and reloading.

use std::collections::BTreeMap;
use std::ops::Range;

use labtwin_core::Value;
use labtwin_st::{Line, Position, Until};

use super::Mnemocode;
use super::assembler::Code;
use super::instruction::Instruction;
use super::lexer::{split_name, word_spans};
use crate::LiveValue;
use crate::image::Cell;

/// What a debugger waits for in a scan, and where it has found that.
pub struct Watch<'a> {
    pub until: &'a Until,
    pub found: Option<Position>,
}

impl Code {
    /// The line of each instruction.
    pub fn lines(&self) -> &[Line] {
        self.lines.get_or_init(|| {
            let ends: Vec<Vec<usize>> = self
                .sources
                .iter()
                .map(|source| source.text.match_indices('\n').map(|(at, _)| at).collect())
                .collect();
            let line = |place: &labtwin_text::Place| {
                let file = self
                    .sources
                    .iter()
                    .position(|source| std::sync::Arc::ptr_eq(source, &place.source))
                    .unwrap_or(0);
                Line { file, line: 1 + ends[file].partition_point(|end| *end < place.span.start) }
            };
            self.places.iter().map(line).collect()
        })
    }

    /// The process, then the label of each call that has not returned.
    pub fn stack(&self, process: u8, returns: &[usize]) -> Vec<String> {
        let label = |after_call: &usize| {
            let place = &self.places[after_call - 1];
            place.source.text[place.span.clone()].split_whitespace().last().unwrap_or_default().to_owned()
        };
        [format!("P {process}")].into_iter().chain(returns.iter().map(label)).collect()
    }

    /// The register of each timer and counter instruction, and its latch.
    fn latches(&self) -> impl Iterator<Item = (u32, usize)> {
        self.instructions.iter().filter_map(|instruction| match *instruction {
            Instruction::Timer { elapsed: cell, latch, .. }
            | Instruction::Count { count: cell, latch, .. } => Some((cell.offset, latch)),
            _ => None,
        })
    }
}

impl Mnemocode {
    pub(super) fn values_on(&self, file: usize, lines: Range<usize>) -> Vec<LiveValue> {
        let text = self.code.sources.get(file).map_or("", |source| &source.text);
        let mut values = Vec::new();
        for (line, text) in (1..lines.end).zip(text.split('\n')).skip(lines.start.saturating_sub(1)) {
            let words: Vec<&str> = word_spans(text).into_iter().map(|span| &text[span]).collect();
            for pair in
                words.windows(2).take(if text.trim_start().starts_with("#def") { 1 } else { usize::MAX })
            {
                // In `TON time.1` the digit is the unit, and not a bit.
                let is_timer = ["TON", "TOF"].iter().any(|timer| timer.eq_ignore_ascii_case(pair[0]));
                let name =
                    pair[1].rsplit_once('.').filter(|_| is_timer).map_or(pair[1], |(register, _)| register);
                let Ok(Some(found)) = self.code.symbols.find_tag(name) else { continue };
                let cell = Cell::from_key(found.key);
                let is_named =
                    self.code.symbols.names().any(|known| known.eq_ignore_ascii_case(split_name(name).0));
                let tag = Some(if is_named { found.name } else { cell.address().to_string() });
                values.push(LiveValue { line, name: name.to_owned(), value: cell.read(&self.image), tag });
            }
        }
        values
    }

    /// Takes over the image. `#reg` variables may have moved, so they are carried by name.
    pub(super) fn take_over(&mut self, old: &Self) {
        self.image.copy_from_slice(&old.image);
        (self.scans, self.last_scan) = (old.scans, old.last_scan);
        let before: BTreeMap<String, Cell> = old.code.symbols.registers().collect();
        let mut moved = BTreeMap::new();
        for (name, cell) in self.code.symbols.registers() {
            let same = before.get(&name).filter(|same| same.value_type() == cell.value_type());
            cell.write(&mut self.image, &same.map_or(Value::Int(0), |same| same.read(&old.image)));
            moved.insert(cell.offset, same.map(|same| same.offset));
        }
        let latches: BTreeMap<u32, usize> = old.code.latches().collect();
        for (register, latch) in self.code.latches() {
            let same = moved
                .get(&register)
                .copied()
                .unwrap_or(Some(register))
                .and_then(|register| latches.get(&register));
            self.latches[latch] = same.map_or_else(Default::default, |same| old.latches[*same]);
        }
    }
}
