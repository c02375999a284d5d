//! The fields of any bytes, valid or not.

use labtwin_core::decode::{Field, hex};
use labtwin_text::{Text, text};

use crate::frame::{FIXED_DATA, SHORT_ACK, START_DATA, START_FIXED, START_NO_DATA, START_TOKEN, checksum};

/// Where the data of an SD2 frame begins.
pub const DATA_OFFSET: usize = 7;

/// Names as many bytes as are there. The protocol above explains FC, and the parts of the data.
pub fn fields(bytes: &[u8], control: impl Fn(u8) -> Text, data_fields: Vec<Field>) -> Vec<Field> {
    let mut fields = Vec::new();
    let mut add = |name: Text, length: usize, value: &dyn Fn(&[u8]) -> Text| {
        let start = fields.last().map_or(0, |field: &Field| field.bytes.end);
        let end = bytes.len().min(start + length);
        if start < end {
            fields.push(Field::new(name, value(&bytes[start..end]), start..end));
        }
    };
    let as_hex = |bytes: &[u8]| Text::Verbatim(hex(bytes));
    let as_number = |bytes: &[u8]| Text::verbatim(bytes[0]);
    let as_address = |bytes: &[u8]| match bytes[0] {
        address @ 128.. => text!("field-address-extended", address = address - 128),
        address => Text::verbatim(address),
    };
    let start = bytes.first().copied();
    let mut data_length = 0;
    match start {
        Some(SHORT_ACK) => add(text!("field-start"), 1, &|_| text!("frame-kind-short-ack")),
        Some(START_TOKEN) => add(text!("field-start"), 1, &|_| text!("frame-kind-token")),
        Some(START_NO_DATA) => add(text!("field-start"), 1, &|_| text!("frame-kind-no-data")),
        Some(START_FIXED) => {
            add(text!("field-start"), 1, &|_| text!("frame-kind-fixed"));
            data_length = FIXED_DATA;
        }
        Some(START_DATA) => {
            add(text!("field-start"), 1, &|_| text!("frame-kind-data"));
            add(text!("field-length"), 2, &as_number);
            add(text!("field-second-start"), 1, &as_hex);
            data_length = bytes.get(1).map_or(0, |length| usize::from(length.saturating_sub(3)));
        }
        _ => {}
    }
    if matches!(start, Some(START_TOKEN | START_NO_DATA | START_FIXED | START_DATA)) {
        add(text!("field-receiver"), 1, &as_address);
        add(text!("field-sender"), 1, &as_address);
    }
    if matches!(start, Some(START_NO_DATA | START_FIXED | START_DATA)) {
        add(text!("field-control"), 1, &|bytes| control(bytes[0]));
        add(text!("field-data"), data_length, &|bytes| text!("byte-count", count = bytes.len()));
        let summed_from = if start == Some(START_DATA) { 4 } else { 1 };
        add(text!("field-checksum"), 1, &|found| {
            let computed = checksum(&bytes[summed_from..summed_from + 3 + data_length]);
            match found[0] == computed {
                true => text!("checksum-right", found = hex(found)),
                false => text!("checksum-wrong", found = hex(found), computed = hex(&[computed])),
            }
        });
        add(text!("field-end"), 1, &as_hex);
    }
    add(text!("field-unknown"), bytes.len(), &|bytes| text!("byte-count", count = bytes.len()));
    if let Some(data) = fields.iter_mut().find(|field| field.name.key() == Some("field-data")) {
        data.children = data_fields;
    }
    fields
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn the_fields_of_any_bytes_cover_each_byte_once(
            bytes in prop::collection::vec(prop::sample::select(vec![0x68, 0x10, 0xA2, 0xDC, 0xE5, 0x16, 0, 4, 9]), 0..20),
        ) {
            let covered: Vec<usize> = fields(&bytes, Text::verbatim, Vec::new()).into_iter().flat_map(|field| field.bytes).collect();
            prop_assert_eq!(covered, Vec::from_iter(0..bytes.len()));
        }
    }
}
