//! CAN frames and their explanations, and two drives and a tool that hear them.

#![no_main]

use std::sync::LazyLock;

use labtwin_canopen::{Dialect, Frame, Heard, Session};
use labtwin_core::{Checkpoint, SimTime};
use labtwin_fuzz::{Rig, explain, joined, pieces, scene, seed};
use labtwin_lab::Setup;

labtwin_fuzz::target!(seeds, try_input);

const WORKED: [&str; 9] = [
    "000#0100 202#0600 202#0F00 302#1F0090010000 080# 702#R1 000#0200 000#8102",
    "602#4008100000000000 602#6000000000000000 602#7000000000000000 602#8008100000000405",
    "602#217A600004000000 602#07E8030000000000 602#2B17100064000000 602#2316100164000100 701#05",
    "602#2302180182030080 602#2F021A0000000000 602#23021A0120006460 602#2F021A0001000000 602#2302180182030000",
    "602#2B40600006000000 602#2B4060000F000000 602#2F60600006000000 602#2B4060001F000000",
    "603#2B40600006000000 603#2B4060000F000000 603#237A600000100000 603#2B4060001F000000",
    "602#2310100173617665 602#231110016C6F6164 602#2306100010270000 602#2305100080000040",
    "7E5#0401000000000000 7E5#1105000000000000 7E5#1300040000000000 7E5#1700000000000000 7E5#0400000000000000",
    "589#4108100009000000 589#0041424344454647 589#1B48490000000000 089#1023030000000000 709#00 1FFFFFFF#01",
];

static SCENE: LazyLock<Setup> = LazyLock::new(|| {
    scene(
        r#"(version: 1, buses: {"can": Can(bit_rate: 20000)}, devices: {
            "drive": Icla(node_id: 2), "legacy": Icla(node_id: 3, personality: IclaLegacy), "tool": CanTool()})"#,
    )
});

fn seeds() -> Vec<Vec<u8>> {
    let frames =
        |row: &str| joined(row.split(' ').map(|frame| frame.parse::<Frame>().unwrap().encode().to_vec()));
    WORKED.into_iter().flat_map(|row| [0, 1, 2].map(|choice| seed(choice, frames(row)))).collect()
}

fn try_input(bytes: &[u8]) {
    match *bytes {
        [0, ref rest @ ..] => frames(rest),
        [1, ref rest @ ..] => feed(rest, false),
        [2, ref rest @ ..] => feed(rest, true),
        _ => {}
    }
}

fn frames(bytes: &[u8]) {
    let (decoder, mut previous) = (SCENE.plan.buses[0].medium.decoder(), None);
    for piece in pieces(bytes).take(6) {
        explain(&*decoder, piece, previous.replace(piece));
        if let Some(frame) = Frame::decode(piece) {
            assert_eq!(&frame.encode()[..], piece);
            assert_eq!(frame.to_string().parse(), Ok(frame));
            assert!((47..=160).contains(&frame.wire_bits()));
        }
    }
}

fn rig() -> Rig {
    Rig::new(&SCENE, "can", "slcan-listen://:0")
}

/// A piece that is no frame is a pause, so that timers run out. The tool may wait for node 9, which the outside plays.
fn feed(bytes: &[u8], asks: bool) {
    thread_local! {
        static BOOTED: Checkpoint = {
            let mut rig = rig();
            rig.hear(b"O\r");
            rig.wait(4500);
            rig.lab.checkpoint()
        };
    }
    let mut rig = rig();
    BOOTED.with(|booted| rig.lab.restore(booted));
    let (mut adapter, _) =
        Session::open(Dialect::Slcan { bit_rate: 20_000, only_listens: false }, SimTime::ZERO);
    if asks {
        rig.set("tool.read", "9:1008");
        rig.wait(10);
    }
    for piece in pieces(bytes) {
        let frame = Frame::decode(piece);
        if let Some(frame) = frame {
            rig.hear(&adapter.encode(SimTime::ZERO, &frame).unwrap());
        }
        let sent = rig.wait(if frame.is_some() { 14 } else { 60 }).concat();
        for heard in adapter.push(SimTime::ZERO, &sent) {
            assert!(matches!(heard, Heard::Frame(_)), "{heard:?}");
        }
    }
    rig.finish();
}
