//! The protocol's worked frames, byte for byte, through the codec, the slave and the monitor.

use labtwin_core::decode::{hex, parse_hex};
use labtwin_core::{Bytes, FrameRecord, Medium, NodeId, SimDuration, SimTime};
use labtwin_epsnet::datagram::{Datagram, DatagramError};
use labtwin_epsnet::*;
use labtwin_fdl::{Frame, Header};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[derive(Clone, PartialEq, Debug)]
struct Bench {
    /// X, Y, S, R and the DataBox's second page.
    areas: [Vec<u8>; 5],
    control: u16,
    clock: Option<Clock>,
}

impl Bench {
    fn new() -> Self {
        let mut areas = [256, 256, 256, 1024, 0x2400].map(|length| vec![0; length]);
        areas[0][3] = 0x82;
        areas[1][3] = 0x21;
        areas[3][30..34].copy_from_slice(&[1, 2, 3, 4]);
        areas[3][100..102].copy_from_slice(&[0x09, 0x55]);
        areas[4][0x2345] = 0xAB;
        Self { areas, control: 0, clock: None }
    }

    fn ask(&mut self, request: &str) -> String {
        serve(self, 0, &bytes(request)).map_or("nothing".into(), |reply| hex(&reply))
    }
}

impl Plc for Bench {
    fn block(&mut self, block: Block) -> Option<&mut [u8]> {
        let area = if block.area == Area::DataBox(1) {
            4
        } else {
            Area::REGISTERS.iter().position(|area| *area == block.area)?
        };
        self.areas[area].get_mut(usize::from(block.index)..)?.get_mut(..usize::from(block.count))
    }
    fn identity(&self) -> Identity {
        Identity(["CP201MK  ", "B", "2.7", "7.2"].map(String::from))
    }
    fn status_word(&self) -> u16 {
        0xA000
    }
    fn control_word(&self) -> u16 {
        self.control
    }
    fn set_control_word(&mut self, word: u16) {
        self.control = word;
    }
    fn errors(&self) -> [u32; 8] {
        [0, 0, 0, 0, 0, 0, 0, 0x0102_0304]
    }
    fn set_clock(&mut self, clock: Clock) -> bool {
        self.clock = Some(clock);
        true
    }
}

fn bytes(written: &str) -> Vec<u8> {
    parse_hex(written).unwrap()
}

fn record(bytes: &[u8]) -> FrameRecord {
    let (bus, from, bytes) = (NodeId(0), NodeId(1), Bytes::from_slice(bytes));
    FrameRecord { bus, from, start: SimTime(0), end: SimTime(1), bytes, problem: None }
}

/// Each request, its reply from a fresh bench, and both in words.
const EXCHANGES: &[[&str; 4]] = &[
    ["10 00 7E 69 E7 16", "10 7E 00 00 7E 16", "Are you there?", "Here"],
    [
        "10 00 7E 6E EC 16",
        "68 17 17 68 7E 00 00 09 01 03 03 43 50 32 30 31 4D 4B 20 20 42 32 2E 37 37 2E 32 FC 16",
        "Who are you?",
        "CP201MK, firmware 7.2",
    ],
    [
        "68 0C 0C 68 00 7E 6C 0B 03 1E 00 04 00 03 00 01 1E 16",
        "68 08 08 68 7E 00 08 01 02 03 04 82 12 16",
        "Read %R30–%R33, %X3",
        "%R30–%R33 = 01 02 03 04, %X3 = 82",
    ],
    [
        "68 0C 0C 68 00 7E 63 0C 03 68 00 04 00 00 2A 42 C8 16",
        "E5",
        "Write %R104–%R107 = 00 00 2A 42",
        "Done",
    ],
    [
        "68 0C 0C 68 00 7E 6C 0F 01 03 00 00 01 03 00 01 02 16",
        "68 05 05 68 7E 00 08 FF 00 85 16",
        "Read %Y3.0–%Y3.1",
        "On: %Y3.0",
    ],
    ["68 0C 0C 68 00 7E 63 10 00 03 00 80 00 03 00 01 78 16", "E5", "On: %X3.0 (writes %X3.0–%X3.1)", "Done"],
    [
        "68 0B 0B 68 00 7E 63 08 19 0A 11 0E 1E 2D 05 7B 16",
        "E5",
        "Set the clock to 2025-10-17 14:30:45",
        "Done",
    ],
    [
        "68 0D 0D 68 00 7E 6C 0D 01 03 00 01 00 03 00 01 82 82 16",
        "68 04 04 68 7E 00 08 21 A7 16",
        "Write %X3 = 82. Read %Y3",
        "%Y3 = 21",
    ],
    [
        "68 04 04 68 00 7E 6C 0E F8 16",
        "68 23 23 68 7E 00 08 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 04 03 02 01 90 16",
        "Read the errors",
        "1 error",
    ],
    ["68 06 06 68 00 7E 63 09 00 80 6A 16", "E5", "Set the control word to 8000", "Done"],
    ["68 08 08 68 00 7E 63 11 FF 7F 00 00 70 16", "E5", "Change the control word: AND 7FFF, OR 0000", "Done"],
    [
        "68 08 08 68 00 7E 6C 90 03 64 00 03 E4 16",
        "68 04 04 68 7E 00 08 FF 85 16",
        "Read and clear %R100.3",
        "On: %R100.3",
    ],
    [
        "68 08 08 68 00 7E 6C 91 03 64 00 02 E4 16",
        "68 05 05 68 7E 00 08 09 55 E4 16",
        "Read and clear %R100–%R101",
        "%R100–%R101 = 09 55",
    ],
    [
        "68 0D 0D 68 00 7E 6C 93 03 64 00 02 03 66 00 01 07 57 16",
        "68 05 05 68 7E 00 08 09 55 E4 16",
        "Write %R102 = 07. Read and clear %R100–%R101",
        "%R100–%R101 = 09 55",
    ],
    [
        "68 08 08 68 00 7E 6C 0B 81 45 23 04 E2 16",
        "68 07 07 68 7E 00 08 AB 00 00 00 31 16",
        "Read %DataBox1:9029–%DataBox1:9032",
        "%DataBox1:9029–%DataBox1:9032 = AB 00 00 00",
    ],
];

#[test]
fn the_slave_gives_each_worked_reply() {
    for [request, reply, ..] in EXCHANGES {
        assert_eq!(Bench::new().ask(request), *reply, "{request}");
    }
}

#[test]
fn the_master_sends_each_worked_request_and_takes_its_reply() {
    for [request, reply, ..] in EXCHANGES {
        let frame = bytes(request);
        let Ok(Frame::Addressed(header, data)) = Frame::decode(&frame) else { panic!("{request}") };
        let mut master = Master::new(USUAL_MASTER);
        let sent =
            master.ask(SimTime::ZERO, 0, Request::decode(header.control, data).unwrap(), SimDuration(5));
        assert_eq!(hex(&sent), *request);
        assert_eq!(master.receive(&bytes("10 7E 01 00 7F 16")), None, "a reply from another slave");
        assert_eq!(hex(&master.receive(&bytes(reply)).unwrap().1.encode(header)), *reply);
        assert_eq!(master.receive(&bytes(reply)), None, "a repeated reply");
    }
}

#[test]
fn the_monitor_explains_each_worked_exchange() {
    let decoder = line(19_200).decoder();
    for [request, reply, asked, answered] in EXCHANGES {
        let (request, reply) = (record(&bytes(request)), record(&bytes(reply)));
        assert_eq!(decoder.decode(&request, None).summary.to_string(), *asked);
        assert_eq!(decoder.decode(&reply, Some(&request)).summary.to_string(), *answered);
    }
}

#[test]
fn writes_and_clearing_reads_change_the_memory() {
    let after = |exchange: usize| {
        let mut bench = Bench::new();
        bench.ask(EXCHANGES[exchange][0]);
        bench
    };
    assert_eq!(after(3).areas[3][104..108], 42.5f32.to_le_bytes());
    assert_eq!(after(5).areas[0][3], 0x81);
    assert_eq!(
        after(6).clock,
        Some(Clock { year: 25, month: 10, day: 17, hour: 14, minute: 30, second: 45, weekday: 5 })
    );
    assert_eq!(after(11).areas[3][100..102], [0x01, 0x55]);
    assert_eq!(after(12).areas[3][100..102], [0, 0]);
    assert_eq!(after(13).areas[3][100..103], [0, 0, 7]);
    let mut running = after(9);
    assert_eq!(running.control, STATUS_RUN);
    running.ask(EXCHANGES[10][0]);
    assert_eq!(running.control, 0);
}

#[test]
fn mosaics_status_poll_is_answered_and_its_system_read_is_not() {
    let mut bench = Bench::new();
    assert_eq!(bench.ask("68 04 04 68 00 7E 6D 0A F5 16"), "68 05 05 68 7E 00 08 00 A0 26 16");
    assert_eq!(bench.ask("68 09 09 68 00 7E 6C 82 08 00 00 34 CE 76 16"), "10 7E 00 02 80 16");
}

#[test]
fn the_frame_count_bit_is_ignored_and_any_master_is_answered() {
    assert_eq!(Bench::new().ask("10 00 01 49 4A 16"), "10 01 00 00 01 16");
    assert_eq!(Bench::new().ask("10 01 10 69 7A 16"), "nothing");
    assert_eq!(Bench::new().ask("10 00 7E 69 E8 16"), "nothing");
}

#[test]
fn bad_parameters_get_our_codes() {
    let cases = [
        ("0B 03 FF 03 02", 2),
        ("0B 07 00 00 01", 2),
        ("0B 03 00 00", 1),
        ("0F 00 03 00 08", 1),
        ("0B 03 00 00 F7", 3),
    ];
    for (data, code) in cases {
        let request = Frame::Addressed(Header { to: 0, from: 0x7E, control: 0x6C }, &bytes(data)).encode();
        assert_eq!(
            Bench::new().ask(&hex(&request)),
            format!("68 05 05 68 7E 00 0C 0{code} 00 {:02X} 16", 0x8A + code)
        );
    }
}

#[test]
fn datagrams_read_padded_or_not_and_write_either_way() {
    let unpadded = bytes("02 00 02 00 00 0B E5 68 04 04 68 7E 00 08 21 A7 16");
    let padded = [&unpadded[..], &[0]].concat();
    let datagram = Datagram::decode(&unpadded).unwrap();
    assert_eq!(datagram.number, 2);
    assert_eq!(
        datagram.frames.iter().map(|frame| hex(frame)).collect::<Vec<_>>(),
        ["E5", "68 04 04 68 7E 00 08 21 A7 16"]
    );
    assert_eq!(Datagram::decode(&padded).as_ref(), Ok(&datagram));
    assert_eq!((datagram.encode(false), datagram.encode(true)), (unpadded, padded));

    let from_another_program =
        bytes("02 01 02 00 00 11 68 0B 0B 68 00 7D 63 08 19 0A 11 0E 1E 2D 05 7A 16 00");
    assert_eq!(Datagram::decode(&from_another_program).unwrap().encode(true), from_another_program);
}

#[test]
fn a_bad_datagram_is_named() {
    let cases = [
        ("01 00 02", DatagramError::Short { got: 3, needed: 6 }),
        ("01 00 02 00 06 00 10 00 7E 69 E7 16", DatagramError::Short { got: 12, needed: 1542 }),
        ("01 00 02 00 00 06 10 00 7E 69 E7 16 00", DatagramError::Long { got: 13, needed: 12 }),
        ("01 00 03 00 00 01 E5", DatagramError::Mode(3)),
        ("01 00 02 00 00 00", DatagramError::FrameCount),
        ("01 00 02 00 00 06 E5 E5 E5 E5 E5 E5", DatagramError::FrameCount),
    ];
    for (datagram, error) in cases {
        assert_eq!(Datagram::decode(&bytes(datagram)), Err(error));
    }
}

#[test]
fn an_observer_learns_what_was_read_and_written() {
    let mut observer = Observer::default();
    let mut follow = |exchange: usize| {
        assert_eq!(observer.overhear(0, &bytes(EXCHANGES[exchange][0])), None);
        let seen = observer.overhear(0, &bytes(EXCHANGES[exchange][1])).unwrap();
        seen.iter().map(|seen| (seen.area, seen.index, seen.mask, seen.bits & seen.mask)).collect::<Vec<_>>()
    };
    assert_eq!(follow(4), [(Area::Y, 3, 1, 1), (Area::Y, 3, 2, 0)]);
    assert_eq!(follow(7), [(Area::X, 3, 0xFF, 0x82), (Area::Y, 3, 0xFF, 0x21)]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 3000, ..ProptestConfig::default() })]
    #[test]
    fn any_request_gets_a_reply_that_can_be_explained_and_a_refusal_changes_nothing(
        control in prop::sample::select(vec![0x63, 0x6C, 0x4D, 0x69]),
        service in prop::sample::select(vec![8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 0x90, 0x91, 0x93, 0x55]),
        rest in prop::collection::vec(prop::sample::select(vec![0, 0, 1, 1, 2, 3, 4, 0x80, 0x81, 0xFF]), 0..14),
    ) {
        let request = Frame::Addressed(Header { to: 0, from: 1, control }, &[&[service], &rest[..]].concat()).encode();
        let mut bench = Bench::new();
        let reply = serve(&mut bench, 0, &request).unwrap();
        if matches!(Frame::decode(&reply).unwrap(), Frame::Addressed(Header { control: 0x02 | 0x0C, .. }, _)) {
            prop_assert_eq!(bench, Bench::new());
        }
        let decoder = line(19_200).decoder();
        for (frame, previous) in [(&request, None), (&reply, Some(&record(&request)))] {
            let fields = decoder.decode(&record(frame), previous).fields;
            prop_assert!(fields.iter().flat_map(|field| &field.children).all(|part| part.bytes.end + 2 <= frame.len()));
        }
    }

    #[test]
    fn any_datagram_is_refused_or_reads_back(tail in prop::collection::vec(prop::sample::select(vec![0xE5, 0xDC, 0, 0x10]), 0..9), length in 0..9u8) {
        let datagram = [&[7, 1, 2, 0, 0, length], &tail[..]].concat();
        if let Ok(read) = Datagram::decode(&datagram) {
            prop_assert!(datagram.starts_with(&read.encode(false)));
        }
    }
}
