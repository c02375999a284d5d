//! The records of one chunk. Each is a letter and its fields; numbers are LEB128, and times count from the one before.

use labtwin_core::{FrameRecord, NodeId, SimTime, Value};
use labtwin_text::Text;
use serde::{Deserialize, Serialize};

use super::deeds::Done;

#[derive(Serialize, Deserialize)]
pub struct Header {
    pub labtwin: String,
    /// Paths in the zip.
    pub scene: String,
    pub programs: Vec<(String, String)>,
    pub seed: u64,
    pub off: Vec<String>,
    pub real: Vec<String>,
    pub tags: Vec<String>,
}

pub enum Record {
    /// With the zip of the scene's files.
    Start(Header, Vec<u8>),
    Deed(Done),
    Hash(SimTime, u64),
    Frame(FrameRecord),
    /// Of the tag at this place in the header. A real keeps the digits of a single.
    Change(SimTime, usize, Value),
    /// All up to this time has been written, and perhaps the run has ended.
    Reached(SimTime, bool),
}

#[derive(Default)]
pub struct Chunk {
    pub bytes: Vec<u8>,
    time: u64,
}

impl Chunk {
    fn number(&mut self, mut number: u64) -> &mut Self {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
        self
    }

    fn signed(&mut self, number: i64) -> &mut Self {
        self.number((number << 1 ^ number >> 63) as u64)
    }

    fn begin(&mut self, letter: u8, time: SimTime) -> &mut Self {
        let since = time.0.wrapping_sub(std::mem::replace(&mut self.time, time.0));
        self.number(letter.into()).signed(since as i64)
    }

    fn block(&mut self, bytes: &[u8]) -> &mut Self {
        self.number(bytes.len() as u64).bytes.extend_from_slice(bytes);
        self
    }

    fn json(&mut self, value: &impl Serialize) -> &mut Self {
        self.block(&serde_json::to_vec(value).expect("it holds only numbers and text"))
    }

    pub fn add_frame(&mut self, frame: &FrameRecord) -> &mut Self {
        let problem = frame.problem.as_ref().map_or_else(String::new, |problem| problem.in_english());
        self.begin(b'F', frame.end)
            .number((frame.end - frame.start).0)
            .number(frame.bus.0.into())
            .number(frame.from.0.into());
        self.block(&frame.bytes).block(problem.as_bytes())
    }

    pub fn add(&mut self, record: &Record) {
        let same = SimTime(self.time);
        match record {
            Record::Start(header, zip) => self.begin(b'S', same).json(header).block(zip),
            Record::Deed(done) => self.begin(b'D', same).json(done),
            Record::Hash(time, hash) => self.begin(b'H', *time).number(*hash),
            Record::Reached(time, is_last) => self.begin(b'R', *time).number((*is_last).into()),
            Record::Frame(frame) => self.add_frame(frame),
            Record::Change(time, tag, value) => match value {
                Value::Bool(bit) => self.begin(b'b', *time).number(*tag as u64).number((*bit).into()),
                Value::Int(number) => self.begin(b'i', *time).number(*tag as u64).signed(*number as i64),
                Value::Text(text) => self.begin(b't', *time).number(*tag as u64).block(text.as_bytes()),
                real => {
                    self.begin(b'r', *time).number(*tag as u64).block(&(real.real() as f32).to_le_bytes())
                }
            },
        };
    }
}

struct Reader<'a> {
    rest: &'a [u8],
    time: u64,
}

impl<'a> Reader<'a> {
    fn number(&mut self) -> Option<u64> {
        let (digits, rest) = self.rest.split_at(self.rest.iter().take(10).position(|byte| *byte < 0x80)? + 1);
        self.rest = rest;
        Some(digits.iter().rfold(0, |number, byte| number << 7 | u64::from(byte & 0x7F)))
    }

    fn signed(&mut self) -> Option<i64> {
        self.number().map(|number| (number >> 1) as i64 ^ -((number & 1) as i64))
    }

    fn block(&mut self) -> Option<&'a [u8]> {
        let length = self.number()?.try_into().ok()?;
        let (block, rest) = self.rest.split_at_checked(length)?;
        self.rest = rest;
        Some(block)
    }

    fn text(&mut self) -> Option<String> {
        Some(String::from_utf8_lossy(self.block()?).replace(char::is_control, " "))
    }

    fn record(&mut self) -> Option<Record> {
        let letter = u8::try_from(self.number()?).ok()?;
        self.time = self.time.wrapping_add_signed(self.signed()?);
        let time = SimTime(self.time);
        Some(match letter {
            b'S' => Record::Start(serde_json::from_slice(self.block()?).ok()?, self.block()?.to_vec()),
            b'D' => Record::Deed(serde_json::from_slice(self.block()?).ok()?),
            b'H' => Record::Hash(time, self.number()?),
            b'R' => Record::Reached(time, self.number()? == 1),
            b'F' => Record::Frame(FrameRecord {
                end: time,
                start: SimTime(time.0.checked_sub(self.number()?)?),
                bus: NodeId(self.number()? as u16),
                from: NodeId(self.number()? as u16),
                bytes: self.block()?.into(),
                problem: Some(self.text()?)
                    .filter(|problem| !problem.is_empty())
                    .map(|problem| Text::Verbatim(problem).into()),
            }),
            _ => Record::Change(
                time,
                self.number()? as usize,
                match letter {
                    b'b' => (self.number()? == 1).into(),
                    b'i' => self.signed()?.into(),
                    b't' => self.text()?.into(),
                    b'r' => f32::from_le_bytes(self.block()?.try_into().ok()?).into(),
                    _ => return None,
                },
            ),
        })
    }
}

pub fn read(chunk: &[u8]) -> impl Iterator<Item = Record> {
    let mut reader = Reader { rest: chunk, time: 0 };
    std::iter::from_fn(move || reader.record())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn a_change_has_the_bytes_of_format_1() {
        let mut chunk = Chunk::default();
        chunk.add(&Record::Change(SimTime(300), 2, (-3).into()));
        assert_eq!(chunk.bytes, [b'i', 0xD8, 0x04, 2, 5]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn records_come_back_and_any_bytes_after_them_are_survived(end: u64, bytes: Vec<u8>, number: i64, junk: Vec<u8>) {
            let frame = FrameRecord { bus: NodeId(300), from: NodeId(1), start: SimTime(end / 2), end: SimTime(end), bytes: bytes.into(), problem: None };
            let mut chunk = Chunk::default();
            chunk.add_frame(&frame);
            chunk.add(&Record::Change(SimTime(end / 3), 7, number.into()));
            let records: Vec<Record> = read(&[chunk.bytes, junk].concat()).collect();
            let is_back = matches!(&records[..], [Record::Frame(first), Record::Change(time, 7, value), ..] if *first == frame && time.0 == end / 3 && *value == number.into());
            prop_assert!(is_back);
        }
    }
}
