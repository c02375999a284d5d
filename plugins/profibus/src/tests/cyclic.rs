use super::*;

const START_UP: [(&str, &str); 6] = [
    ("10 08 02 49 53 16", "10 02 08 00 0A 16"),
    ("68 05 05 68 88 82 6D 3C 3E F1 16", "68 0B 0B 68 82 88 08 3E 3C 02 05 00 FF 42 24 F8 16"),
    ("68 0C 0C 68 88 82 5D 3D 3E 88 C8 01 00 42 24 00 99 16", "E5"),
    ("68 07 07 68 88 82 7D 3E 3E 11 21 35 16", "E5"),
    ("68 05 05 68 88 82 5D 3C 3E E1 16", "68 0B 0B 68 82 88 08 3E 3C 00 0C 00 02 42 24 00 16"),
    ("68 05 05 68 08 02 7D 12 34 CD 16", "68 05 05 68 02 08 08 ED CB CA 16"),
];
const REFUSED: &str = "10 02 08 03 0D 16";

fn started(parameters: &str) -> Rig {
    let mut rig = Rig::by_hand(io("io", 8, false));
    assert_eq!([rig.manage(61, parameters), rig.manage(62, "11 21")], ["E5", "E5"]);
    rig
}

#[test]
fn the_slave_answers_the_worked_frames() {
    let mut rig = Rig::by_hand(io("io", 8, false));
    rig.set("io.inputs", "16#EDCB");
    rig.play(&START_UP);
    assert_eq!(rig.get("io.outputs"), 0x1234.to_string());
    rig.play(&[
        ("68 05 05 68 88 82 5D 3B 3E E0 16", "68 07 07 68 82 88 08 3E 3B 11 21 BD 16"),
        ("68 05 05 68 88 82 7D 38 3E FD 16", "68 07 07 68 82 88 08 3E 38 ED CB 40 16"),
    ]);
    rig.set("io.fault", "1");
    rig.play(&[
        ("68 05 05 68 08 02 5D 12 34 AD 16", "68 05 05 68 02 08 0A ED CB CC 16"),
        ("68 05 05 68 08 02 7D 12 34 CE 16", ""),
    ]);
    assert_eq!(rig.manage(60, ""), "08 0C 00 02 42 24 80 80 21");
}

#[test]
fn eight_bytes_can_go_in_the_fixed_form() {
    let mut rig =
        Rig::by_hand(at("io", 8, DpSlave::new(8, Io::own(0x4224, &[0x11, 0x21], false).unwrap(), true)));
    rig.play(&[(START_UP[1].0, "A2 82 88 08 3E 3C 02 05 00 FF 42 24 F8 16")]);
}

#[test]
fn the_master_sends_the_worked_frames_and_a_cycle_takes_the_time_of_the_formula() {
    let bus = BusParameters { highest_address: 2, ..BusParameters::standard(1_500_000) };
    let mut rig = Rig::on(bus, vec![master(8, &bus), io("io", 8, false)]);
    rig.set("io.inputs", "16#EDCB");
    rig.run(10);
    let frames = rig.frames();
    let is_theirs =
        |frame: &&FrameRecord| frame.bytes[0] == 0xE5 || (frame.bytes[0] == 0x68 && frame.bytes[4] != 0xFF);
    let seen: Vec<String> = frames.iter().filter(is_theirs).map(|frame| hex(&frame.bytes)).take(10).collect();
    assert_eq!(
        seen,
        START_UP[1..].iter().flat_map(|(request, reply)| [*request, *reply]).collect::<Vec<&str>>()
    );
    assert_eq!(rig.get("master.inputs"), 0xEDCB.to_string());
    let last =
        frames[..frames.len() - 2].iter().rposition(|frame| hex(&frame.bytes) == START_UP[5].0).unwrap();
    assert_eq!((frames[last + 2].start - frames[last].start).0 / 1000, 193);
}

#[test]
fn sync_holds_the_outputs_and_freeze_the_inputs() {
    let mut rig = started("B8 C8 01 00 42 24 00");
    rig.set("io.inputs", "1");
    rig.service(2, None, "00 05");
    rig.play(&[("68 07 07 68 FF 82 46 3A 3E 28 00 67 16", "")]);
    rig.set("io.inputs", "2");
    assert_eq!(
        [rig.service(2, None, "00 06"), rig.get("io.outputs"), rig.manage(60, "")],
        ["00 01", "5", "00 3C 00 02 42 24"]
    );
    // For another group; then Unsync and Unfreeze; then Clear.
    rig.ask("68 07 07 68 FF 82 46 3A 3E 14 01 54 16");
    assert_eq!(rig.get("io.outputs"), "5");
    rig.ask("68 07 07 68 FF 82 46 3A 3E 14 00 53 16");
    assert_eq!([rig.get("io.outputs"), rig.service(2, None, "00 07")], ["6", "00 02"]);
    rig.ask("68 07 07 68 FF 82 46 3A 3E 02 00 41 16");
    assert_eq!(rig.get("io.outputs"), "0");
}

#[test]
fn a_new_slave_takes_its_address() {
    let mut rig = Rig::by_hand(io("io", 126, false));
    rig.play(&[(START_UP[0].0, ""), ("68 09 09 68 FE 82 6D 37 3E 08 42 24 00 D0 16", "E5"), START_UP[0]]);
}

#[test]
fn the_watchdog_clears_the_outputs_at_its_time() {
    let mut rig = started("88 0A 01 00 42 24 00");
    rig.service(2, None, "00 05");
    rig.run(84);
    assert_eq!([rig.get("io.outputs"), rig.get("io.state")], ["5", "DataExchange"]);
    rig.run(2);
    assert_eq!(
        [rig.get("io.outputs"), rig.get("io.state"), rig.service(2, None, "00 05")],
        ["0", "WaitPrm", REFUSED]
    );
}

#[test]
fn each_mistake_gets_the_protocols_answer_and_the_monitor_says_what_was_expected() {
    let mut rig = started("80 01 01 00 42 25 00");
    assert_eq!(rig.manage(60, ""), "42 05 00 FF 42 24");
    assert_eq!(rig.remarks(), "ignored by io: Ident 4224h expected, 4225h came");
    rig.manage(61, "80 01 01 00 42 24 00");
    rig.manage(62, "11 20");
    assert_eq!(rig.manage(60, ""), "06 05 00 FF 42 24");
    assert!(rig.remarks().contains("Configuration 11 21 expected, 11 20 came"));
    let mut rig = started("80 01 01 00 42 24 00");
    assert_eq!(rig.service(3, None, "00 01"), "10 03 08 03 0E 16");
    assert_eq!([rig.service(2, None, "00"), rig.get("io.state")], [REFUSED, "WaitPrm"]);
    assert!(rig.remarks().contains("2 bytes expected, 1 came"));
}

#[test]
fn class_1_acknowledges_an_alarm_and_reads_the_name_plate() {
    let mut rig = started("80 01 01 00 42 24 00 80 40 00");
    rig.set("io.alarm", "1");
    assert_eq!(rig.manage(60, ""), "00 04 00 02 42 24 04 02 01 08");
    let poll = "68 05 05 68 88 82 7C 33 33 EC 16";
    rig.play(&[
        ("68 09 09 68 88 82 5C 33 33 5C 01 02 08 33 16", "E5"),
        (poll, "68 09 09 68 82 88 08 33 33 5C 01 02 08 DF 16"),
        ("68 0D 0D 68 88 82 5C 33 33 5F 00 FF 04 08 00 FD E8 1B 16", "E5"),
    ]);
    assert_eq!(rig.service(2, Some((51, 51)), ""), "5F 00 FF 04");
    rig.service(2, Some((51, 51)), "5E 00 FF 44");
    let plate = parse_hex(&rig.service(2, Some((51, 51)), "")).unwrap();
    assert_eq!(
        (plate.len(), hex(&plate[..8]).as_str(), &plate[20..30]),
        (72, "5E 00 FF 44 08 00 FD E8", &b"labtwin IO"[..])
    );
    assert_eq!(rig.manage(60, ""), "00 04 00 02 42 24");
}
