//! The protocol of the remote Control Observer: one JSON value a line. It is labtwin's own.

use serde::{Deserialize, Serialize};

use crate::layout::{NULL_GUARD, SHARED_END};
use crate::{Account, ConsoleLine, MAX_MODULE_BYTES, VirtualPlc};

/// The version that [`Wish::Hello`] must name.
pub const VERSION: u32 = 1;
/// The longest line of one who may write, and of the lab that is observed.
pub const LONGEST_LINE: usize = 2 * MAX_MODULE_BYTES + 4096;

const BLOCK: usize = 32;
/// An update carries at most so many bytes of memory. The rest follows in the next ones.
const MOST_BYTES: usize = 128 << 10;

/// From the observer.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[allow(missing_docs, reason = "the manual's table explains the fields")]
pub enum Wish {
    /// The first line.
    Hello { version: u32, token: Option<String> },
    /// Writes one of the PLC's tags.
    Set { tag: String, value: String },
    /// Loads a module, given in hexadecimal, and starts it.
    Load { name: String, module: String },
}

/// From the lab that is observed.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[allow(clippy::large_enum_variant, reason = "it lives only until it is written")]
pub enum News {
    /// What has changed.
    Update {
        /// The state outside the memories.
        summary: Summary,
        /// Offsets in the shared memories, laid end to end, each with its new bytes in hexadecimal.
        memory: Vec<(u32, String)>,
        /// The console's new lines.
        lines: Vec<ConsoleLine>,
    },
    /// Why a wish was not carried out.
    Refusal(String),
}

/// The state of a PLC, outside its memories.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub(crate) may_write: bool,
    pub(crate) module: Option<String>,
    pub(crate) fault: Option<String>,
    pub(crate) cycle_us: u32,
    pub(crate) periods_us: [u32; 3],
    pub(crate) axes: Vec<u8>,
    #[serde(flatten)]
    pub(crate) account: Account,
}

fn line(value: &impl Serialize) -> Vec<u8> {
    let mut line = serde_json::to_vec(value).expect("it holds only numbers and text");
    line.push(b'\n');
    line
}

impl Wish {
    /// As a line.
    pub fn encode(&self) -> Vec<u8> {
        line(self)
    }

    /// From a line.
    pub fn decode(line: &[u8]) -> Option<Self> {
        serde_json::from_slice(line).ok()
    }
}

impl News {
    /// As a line.
    pub fn encode(&self) -> Vec<u8> {
        line(self)
    }
}

pub(crate) fn to_hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}

/// Cuts a stream into lines.
#[derive(Default)]
pub struct Lines(Vec<u8>);

impl Lines {
    /// The lines that these bytes end. `None`: one is longer than `most`.
    pub fn push(&mut self, bytes: &[u8], most: usize) -> Option<Vec<Vec<u8>>> {
        let mut lines = Vec::new();
        for piece in bytes.split_inclusive(|byte| *byte == b'\n') {
            self.0.extend_from_slice(piece);
            (self.0.len() <= most).then_some(())?;
            lines.extend(piece.ends_with(b"\n").then(|| std::mem::take(&mut self.0)));
        }
        Some(lines)
    }
}

/// What one observer has been told.
pub struct Told {
    memory: Vec<u8>,
    lines: u64,
}

impl Default for Told {
    fn default() -> Self {
        Self { memory: vec![0; (SHARED_END - NULL_GUARD) as usize], lines: 0 }
    }
}

impl Told {
    /// What the observer does not know yet.
    pub fn update(&mut self, plc: &VirtualPlc, may_write: bool) -> News {
        let (mut pages, mut start) = (Vec::new(), 0);
        for page in plc.memory.pages() {
            pages.extend(
                self.memory
                    .get(start..start + page.len())
                    .filter(|told| *told != page)
                    .map(|_| (start, page)),
            );
            start += page.len();
        }
        // Registers go first, or a long capture would hold them up.
        let is_bulk = |start: usize| {
            (crate::layout::DATA.start + 4096..crate::layout::SERVOS.start)
                .contains(&(start as u32 + NULL_GUARD))
        };
        pages.sort_by_key(|(start, _)| is_bulk(*start));
        let blocks =
            pages.into_iter().flat_map(|(start, page)| (start..).step_by(BLOCK).zip(page.chunks(BLOCK)));
        let changed: Vec<(usize, &[u8])> = blocks
            .filter(|(start, block)| self.memory[*start..][..BLOCK] != **block)
            .take(MOST_BYTES / BLOCK)
            .collect();
        changed.iter().for_each(|(start, block)| self.memory[*start..][..BLOCK].copy_from_slice(block));
        let runs = changed.chunk_by(|first, second| first.0 + BLOCK == second.0);
        let memory = runs
            .map(|run| (run[0].0 as u32, to_hex(&self.memory[run[0].0..][..run.len() * BLOCK])))
            .collect();

        let console = plc.console();
        let new =
            console.total().saturating_sub(std::mem::replace(&mut self.lines, console.total())).min(100);
        let lines =
            console.lines().skip(console.lines().len().saturating_sub(new as usize)).cloned().collect();
        News::Update { summary: plc.summary(may_write), memory, lines }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn wishes_survive_any_cutting_of_the_stream(tag: String, bytes: Vec<u8>, cut in 1..40usize) {
            let wishes = [Wish::Set { tag, value: "1\n2".into() }, Wish::Load { name: "ř".into(), module: to_hex(&bytes) }];
            let (stream, mut lines) = (wishes.each_ref().map(Wish::encode).concat(), Lines::default());
            let heard: Vec<Wish> = stream.chunks(cut).flat_map(|piece| lines.push(piece, 4096).unwrap()).filter_map(|line| Wish::decode(&line)).collect();
            prop_assert_eq!(heard, wishes);
            prop_assert_eq!(labtwin_core::decode::parse_hex_pairs(&to_hex(&bytes)), Some(bytes));
        }
    }
}
