use super::*;
use crate::dpv1::Tool;

const INITIATE: &str =
    "68 19 19 68 88 81 6C 31 32 57 00 00 00 01 90 01 00 00 00 00 00 00 02 00 02 00 00 00 00 C5 16";
const POLL: &str = "68 05 05 68 88 81 7C 30 32 E7 16";
const DIALOGUE: [(&str, &str); 13] = [
    (INITIATE, "68 09 09 68 81 88 08 32 31 56 30 01 90 8B 16"),
    ("68 05 05 68 88 81 5C 30 32 C7 16", "E5"),
    (POLL, "68 15 15 68 81 88 08 32 30 57 F0 01 00 00 00 97 00 00 02 00 02 00 00 00 00 56 16"),
    ("68 09 09 68 88 81 5C 30 32 5E 01 00 F0 16 16", "E5"),
    (POLL, "68 15 15 68 81 88 08 32 30 5E 01 00 0C 00 00 00 01 00 01 00 06 00 01 00 03 EA 16"),
    ("68 0A 0A 68 88 81 5C 30 32 5F 01 15 01 10 4D 16", "E5"),
    (POLL, "68 09 09 68 81 88 08 32 30 5F 01 15 01 E9 16"),
    ("68 09 09 68 88 81 5C 30 32 5E 01 C8 F0 DE 16", "E5"),
    (POLL, "68 09 09 68 81 88 08 32 30 DE 80 B0 00 81 16"),
    ("68 07 07 68 88 81 5C 30 32 48 00 0F 16", "E5"),
    (POLL, "68 07 07 68 81 88 08 32 30 48 00 BB 16"),
    ("68 08 08 68 88 81 5C 30 32 58 00 20 3F 16", "E5"),
    (POLL, "10 01 08 03 0C 16"),
];

fn connected_tool() -> Rig {
    let bus = BusParameters { highest_address: 1, ..BusParameters::standard(187_500) };
    let mut rig = Rig::on(bus, vec![at("tool", 1, Tool::new(1, false)), pa(DeviceKind::Temperature)]);
    rig.set("tool.connect", "8");
    rig.run(100);
    assert_eq!([rig.get("tool.connections"), rig.get("pa.connections")], ["1", "1"]);
    rig
}

/// Runs for so long, and gives each timer that expired with the milliseconds that had passed.
fn expiries(rig: &mut Rig, millis: u64) -> Vec<(&'static str, u64)> {
    let (start, mut seen) = (rig.0.now(), Vec::new());
    for _ in 0..millis / 100 {
        rig.run(100);
        let timers = rig.0.outputs().primitives.drain(..).filter(|record| record.primitive.name.len() == 1);
        seen.extend(
            timers.map(|record| (record.primitive.name, (record.time - start).as_millis() / 100 * 100)),
        );
    }
    seen
}

#[test]
fn the_slave_answers_the_worked_frames() {
    let mut rig = Rig::by_hand(pa(DeviceKind::Temperature));
    rig.set("pa.answer_ms", "20");
    rig.play(&DIALOGUE[..3]);
    rig.set("pa.answer_ms", "10");
    rig.play(&DIALOGUE[3..]);
    assert_eq!([rig.get("pa.mode"), rig.get("pa.connections")], ["Man", "0"]);
}

#[test]
fn the_tool_sends_the_worked_frames() {
    let mut rig = connected_tool();
    for (tag, order) in [("tool.read", "1/0"), ("tool.write", "1/21=10"), ("tool.read", "1/200")] {
        rig.set(tag, order);
    }
    let mut frames = Vec::new();
    for step in 0..=86 {
        rig.set("tool.abort", if step == 86 { "1" } else { "0" });
        rig.run(50);
        frames.extend(rig.frames());
    }
    // The count of polls decides the frame count bit, and so the checksum.
    let essence = |frame: &[u8]| [&frame[..6], &frame[7..frame.len() - 2]].concat();
    let sent: Vec<_> = frames
        .iter()
        .filter(|frame| frame.from.0 == 0 && frame.bytes.len() > 11)
        .map(|frame| essence(&frame.bytes))
        .collect();
    let worked =
        DIALOGUE.iter().map(|(request, _)| parse_hex(request).unwrap()).filter(|frame| frame.len() > 11);
    assert_eq!(sent, worked.map(|frame| essence(&frame)).collect::<Vec<_>>());
}

#[test]
fn a_fiftieth_connection_is_refused_until_one_ends() {
    let mut rig = Rig::by_hand(pa(DeviceKind::Level));
    for sap in (0..=48).rev() {
        assert_eq!(parse_hex(&rig.ask(INITIATE)).unwrap()[9..11], [0x56, sap]);
    }
    assert_eq!([rig.ask(INITIATE), rig.get("pa.connections")], ["10 01 08 03 0C 16", "49"]);
    rig.service(1, Some((17, 50)), "58 00 20");
    assert_eq!(parse_hex(&rig.ask(INITIATE)).unwrap()[9..11], [0x56, 17]);
}

#[test]
fn timer_s_sends_idle_and_so_keeps_the_connection() {
    let mut rig = connected_tool();
    assert_eq!(expiries(&mut rig, 9000), [("S", 3900), ("S", 7900)]);
    assert_eq!([rig.get("tool.connections"), rig.get("pa.connections")], ["1", "1"]);
}

#[test]
fn timer_r_aborts_a_request_that_takes_too_long() {
    let mut rig = connected_tool();
    [("tool.r_ms", "1000"), ("pa.answer_ms", "3000"), ("tool.read", "1/26")]
        .iter()
        .for_each(|(tag, value)| rig.set(tag, value));
    assert_eq!(expiries(&mut rig, 2000), [("R", 1000)]);
    assert_eq!([rig.get("tool.failed"), rig.get("pa.connections")], ["TRUE", "0"]);
}

#[test]
fn timer_u_offers_idle_and_so_restarts_r() {
    let mut rig = connected_tool();
    [("pa.answer_ms", "9000"), ("tool.read", "1/21")].iter().for_each(|(tag, value)| rig.set(tag, value));
    assert_eq!(expiries(&mut rig, 9500), [("U", 4000), ("U", 8000)]);
    assert_eq!(rig.get("tool.result"), "08");
}

#[test]
fn timer_f_closes_when_nobody_fetches_the_response() {
    let mut rig = Rig::by_hand(pa(DeviceKind::Level));
    rig.set("pa.answer_ms", "20");
    rig.ask(INITIATE);
    assert_eq!(expiries(&mut rig, 5000), [("F", 4000)]);
    assert_eq!(rig.get("pa.connections"), "0");
}

#[test]
fn timer_i_closes_when_the_master_has_gone() {
    let mut rig = connected_tool();
    rig.set("tool.power", "0");
    assert_eq!(expiries(&mut rig, 9000), [("I", 7900)]);
    assert_eq!(rig.get("pa.connections"), "0");
}

#[test]
fn two_tools_hold_connections_at_once_and_a_wrong_api_is_refused() {
    let bus = BusParameters { highest_address: 3, ..BusParameters::standard(187_500) };
    let mut rig = Rig::on(
        bus,
        vec![at("a", 1, Tool::new(1, false)), at("b", 3, Tool::new(3, false)), pa(DeviceKind::Level)],
    );
    for (tag, value) in [
        ("a.connect", "8"),
        ("a.c_ref", "2"),
        ("a.timeout_ms", "100"),
        ("a.connect", "8"),
        ("b.connect", "8"),
    ] {
        rig.set(tag, value);
    }
    rig.set("a.write", "AI.HI_LIM=80,5");
    rig.run(2000);
    rig.set("b.read", "ai.hi_lim");
    rig.run(1000);
    assert_eq!([rig.get("pa.connections"), rig.get("b.value")], ["3", "80.5"]);
    [("b.c_ref", "9"), ("b.api", "1"), ("b.connect", "8")]
        .iter()
        .for_each(|(tag, value)| rig.set(tag, value));
    rig.run(500);
    assert_eq!([rig.get("pa.connections"), rig.get("b.failed")], ["3", "TRUE"]);
}
