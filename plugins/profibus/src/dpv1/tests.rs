use labtwin_core::decode::{hex, parse_hex};
use labtwin_text::Text;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

#[test]
fn each_pdu_has_its_bytes() {
    let (addresses, slot) = (Addresses::default(), 1);
    let acknowledgement = Pdu::AlarmAck(Alarm { kind: Alarm::PROCESS, slot, specifier: 1 << 3 });
    let requests = [
        (
            Pdu::Initiate { timeout: 400, features: Features::read_write(0), addresses },
            "57 00 00 00 01 90 01 00 00 00 00 00 00 02 00 02 00 00 00 00",
        ),
        (Pdu::Read { slot, index: 26, length: 5 }, "5E 01 1A 05"),
        (Pdu::Write { slot, index: 21, data: &[0x10] }, "5F 01 15 01 10"),
        (Pdu::Write { slot: 0, index: Im0::INDEX, data: &Im0::CALL }, "5F 00 FF 04 08 00 FD E8"),
        (Pdu::DataTransport { slot, index: 2, data: &[7] }, "51 01 02 01 07"),
        (acknowledgement, "5C 01 02 08"),
        (Pdu::Idle, "48 00"),
        (Pdu::Abort(Abort::BY_USER), "58 00 20"),
    ];
    let responses = [
        (Pdu::ResourceManager { sap: 48, least_timeout: 400 }, "56 30 01 90"),
        (
            Pdu::InitiateResponse { max_length: 240, features: Features::read_write(0x9700), addresses },
            "57 F0 01 00 00 00 97 00 00 02 00 02 00 00 00 00",
        ),
        (
            Pdu::ReadResponse { slot, index: 26, data: &[0x41, 0xAC, 0, 0, 0x80] },
            "5E 01 1A 05 41 AC 00 00 80",
        ),
        (Pdu::WriteResponse { slot, index: 21, length: 1 }, "5F 01 15 01"),
        (Pdu::error(Function::Read, ErrorCode::BAD_INDEX), "DE 80 B0 00"),
        (acknowledgement, "5C 01 02 08"),
    ];
    for (cases, is_request) in [(&requests[..], true), (&responses[..], false)] {
        for (pdu, bytes) in cases {
            assert_eq!(hex(&pdu.encode()), *bytes);
            assert_eq!(Pdu::decode(&parse_hex(bytes).unwrap(), is_request), Ok(*pdu));
        }
    }
}

#[test]
fn a_wrong_pdu_is_explained_with_what_was_expected() {
    let summary = |bytes| explain(&parse_hex(bytes).unwrap(), 0, true).summary.to_string();
    assert_eq!(summary("5F 01 15 02 10"), "this Write needs 6 bytes, and 5 came");
    assert_eq!(summary("DE 80 B0 00"), "DEh is no DP-V1 function in this direction");
    assert_eq!(summary("58 00 16 01 90"), "close the connection: Send_Timeout is too small (16h)");
}

#[test]
fn an_alarm_block_has_its_type_before_its_slot() {
    let alarm = Alarm { kind: Alarm::PA_STATUS, slot: 0, specifier: Alarm::APPEARS };
    assert_eq!(hex(&alarm.block(&[0x20, 0, 0, 0])), "08 FE 00 01 20 00 00 00");
    assert_eq!(Alarm::from_block(&[5, 0xFE, 0, 1, 9, 0x42]), Some((alarm, &[9][..])));
    assert_eq!(Alarm::from_block(&[0x43, 1, 0]), None);
    assert_eq!(Text::from(alarm).to_string(), "status message of slot 0: appears, number 0");
}

#[test]
fn the_name_plate_has_its_fields_at_their_offsets() {
    let plate = Im0 {
        manufacturer: 0x002A,
        order: "6ES7".to_owned(),
        serial_number: "S-1".to_owned(),
        software_revision: *b"V\x01\x02\x03",
        profile: 0x9700,
        ..Im0::default()
    };
    let bytes = plate.encode();
    assert_eq!(bytes.len(), Im0::LENGTH);
    assert_eq!(&bytes[14..56], b"\x00\x2A6ES7                S-1             \x00\x00V\x01");
    assert_eq!(hex(&bytes[60..]), "97 00 00 00 01 01 00 00");
    assert_eq!(Im0::decode(&bytes), Some(plate));
    assert_eq!(Im0::check_call(&[8, 0, 0xFD, 0xE9]).unwrap_err().code, ErrorCode::BAD_PARAMETER);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..ProptestConfig::default() })]
    #[test]
    fn any_bytes_are_explained_once_each_and_a_pdu_reads_back(
        function in prop::sample::select(vec![0x48, 0x51, 0x56, 0x57, 0x58, 0x5C, 0x5E, 0x5F, 0xDE, 0xD7, 0]),
        rest in prop::collection::vec(prop::sample::select(vec![0, 0, 1, 2, 2, 8, 255]), 0..22),
        is_request: bool,
    ) {
        let bytes: Vec<u8> = [function].into_iter().chain(rest).collect();
        let covered: Vec<usize> = explain(&bytes, 9, is_request).fields.into_iter().flat_map(|field| field.bytes).collect();
        prop_assert_eq!(covered, Vec::from_iter(9..9 + bytes.len()));
        if let Ok(pdu) = Pdu::decode(&bytes, is_request) {
            let again = pdu.encode();
            prop_assert_eq!(Pdu::decode(&again, is_request), Ok(pdu));
        }
    }
}
