use labtwin_core::decode::{hex, parse_hex};
use labtwin_core::{TagInfo, TagKey, Value, ValueType};
use labtwin_text::Text;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// The same 200 words in every table.
struct Words(Vec<u16>);

impl Registers for Words {
    fn read(&mut self, _: Table, first: u16, count: u16) -> Result<Vec<u16>, Exception> {
        self.0
            .get(first.into()..)
            .and_then(|rest| rest.get(..count.into()))
            .map(Vec::from)
            .ok_or(Exception::Address)
    }

    fn write(&mut self, table: Table, first: u16, words: &[u16]) -> Result<(), Exception> {
        self.read(table, first, words.len() as u16)?;
        self.0[first.into()..][..words.len()].copy_from_slice(words);
        Ok(())
    }
}

#[test]
fn the_standards_examples_get_their_replies() {
    let mut words = Words(vec![0; 200]);
    let longest = format!("10 00 00 00 7B F6 {}", hex(&[0; 246]));
    for (request, reply) in [
        ("10 00 01 00 02 04 00 0A 01 02", "10 00 01 00 02"),
        ("03 00 01 00 02", "03 04 00 0A 01 02"),
        ("0F 00 13 00 0A 02 CD 01", "0F 00 13 00 0A"),
        ("01 00 13 00 0A", "01 02 CD 01"),
        ("05 00 AC FF 00", "05 00 AC FF 00"),
        ("05 00 AC 12 34", "85 03"),
        ("01 04 A1 00 01", "81 02"),
        ("03 00 00 00 7E", "83 03"),
        ("10 00 01 00 02 04 00", "90 03"),
        ("11", "91 01"),
        (&longest, "10 00 00 00 7B"),
    ] {
        let framed = |pdu: &str| format!("12 34 00 00 00 {:02X} 00 {pdu}", pdu.split(' ').count() + 1);
        assert_eq!(hex(&serve(&mut words, &parse_hex(&framed(request)).unwrap())), framed(reply));
    }
}

#[test]
fn values_become_registers_low_word_first() {
    let entry = |kind: &ValueType, scale| {
        let about = Text::verbatim("");
        let tag =
            TagInfo { name: "a".into(), key: TagKey(0), kind: kind.clone(), unit: "", writable: true, about };
        Entry::new(Table::HoldingRegisters, 4, &tag, scale).unwrap()
    };
    for (kind, scale, value, words, shown) in [
        (ValueType::LREAL, None, Value::Real(42.5), [0, 0x422A], "holding:4-5"),
        (ValueType::DINT, None, Value::Int(-2), [0xFFFE, 0xFFFF], "holding:4-5"),
        (ValueType::real(0.0, 360.0), Some(10.0), Value::Real(90.5), [905, 0], "holding:4*10"),
    ] {
        let entry = entry(&kind, scale);
        assert_eq!(
            (entry.words(&kind, &value), entry.value(&kind, words), &*entry.to_string()),
            (words, Some(value), shown)
        );
    }
    assert_eq!(entry(&ValueType::USINT, None).value(&ValueType::USINT, [256, 0]), None);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_request_gets_one_whole_reply(
        function in 0..20u8,
        data in prop::collection::vec(prop::sample::select(vec![0, 1, 2, 4, 0xFF]), 0..10),
        cut in 1..9usize,
    ) {
        let message = [&[0, 7, 0, 0, 0, data.len() as u8 + 2, 1, function], &data[..]].concat();
        let mut stream = Stream::default();
        let messages: Vec<Vec<u8>> = message.chunks(cut).flat_map(|chunk| stream.push(chunk).unwrap()).collect();
        prop_assert_eq!(&messages, std::slice::from_ref(&message));
        let reply = serve(&mut Words(vec![0; 200]), &message);
        prop_assert_eq!((&reply[..2], reply[7] & 0x7F), (&[0, 7][..], function));
        prop_assert_eq!(stream.push(&reply), Some(vec![reply.clone()]));
        prop_assert!(Question::read(1, 7, Table::Coils, 0, 9).0.reply(&message).is_some());
    }
}
