//! What the monitor and the capture files make of frames.

use labtwin_core::decode::{Decoder, Field, hex};
use labtwin_core::{Bytes, NodeId, SimTime};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::can::Loss;
use crate::explain::Explainer;

fn record(bytes: Bytes) -> FrameRecord {
    let end = SimTime(1_500_000_000);
    FrameRecord { bus: NodeId(0), from: NodeId(1), start: end, end, bytes, problem: None }
}

fn record_of(frame: &str) -> FrameRecord {
    record(frame.parse::<Frame>().unwrap().encode())
}

#[test]
fn frames_are_explained_in_canopens_words() {
    let lines = "000#0100 NMT To all nodes: start
        702#00 BOOT Node 2 has started
        702#85 GUARD Node 2: Operational
        082#1186210000000000 EMCY Node 2: 8611h following error: the shaft does not keep up
        602#237A6000ABF7FFFF SDO To node 2: write 607A:00 Target position = -2133
        582#4B41600037060000 SDO Node 2: 6041:00 Statusword = 0637h Operation enabled, Target reached
        582#8000300000000206 SDO Node 2: 3000:00: there is no such object (abort 06020000h)
        582#1B36350000000000 SDO Node 2: last segment \"65\"
        303#5F0055080000 RPDO2 To node 3: 005Fh Enable operation, New set-point or start homing, Relative; Target 2133
        184#5002 TPDO1 Node 4: 0250h Switch on disabled
        7E5#1300070000000000 LSS Prepare 20 kbit/s";
    for line in lines.lines() {
        let (frame, meaning) = line.trim().split_once(' ').unwrap();
        let decoded = Explainer.decode(&record_of(frame), None);
        assert_eq!(format!("{} {}", decoded.service, decoded.summary), meaning);
    }
}

#[test]
fn captures_are_in_the_formats_of_socketcan_and_candump() {
    let packet = |frame| hex(&Explainer.packet(&record_of(frame)));
    assert_eq!(packet("602#2F60600006000000"), "00 00 06 02 08 00 00 00 2F 60 60 00 06 00 00 00");
    assert_eq!(packet("00000123#R1"), "C0 00 01 23 01 00 00 00 00 00 00 00 00 00 00 00");
    assert_eq!(
        Explainer.log_line("can0", &record_of("602#2F60600006")).unwrap(),
        "(1.500000) can0 602#2F60600006"
    );
    let lost = record(Frame::standard(0x80, &[]).encode_lost(Loss::Unacknowledged));
    assert_eq!(Explainer.log_line("can0", &lost).unwrap(), "(1.500000) can0 200000A0#0000000000000000");
}

fn stay_within(fields: &[Field], length: usize) -> bool {
    fields.iter().all(|field| field.bytes.end <= length && stay_within(&field.children, length))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
    #[test]
    fn every_field_of_any_frame_lies_within_it(
        id in prop_oneof![0..0x800u32, Just(0x602), Just(0x582), Just(0x7E5), Just(0)],
        data in prop::collection::vec(prop_oneof![Just(0x40), Just(0x60), Just(0), any::<u8>()], 0..=8),
    ) {
        let record = record(Frame::standard(id, &data).encode());
        prop_assert!(stay_within(&Explainer.decode(&record, None).fields, record.bytes.len()));
    }
}
