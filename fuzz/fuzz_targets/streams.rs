//! slcan, socketcand and SocketCAN; Modbus TCP; the mice; the observer's lines; and any bytes in each bus's monitor.

#![no_main]

use std::sync::LazyLock;

use labtwin_canopen::{Dialect, Heard, Session};
use labtwin_core::decode::parse_hex_pairs;
use labtwin_core::{Command, LinkEvent, Peer, SimDuration, SimTime};
use labtwin_fuzz::{Rig, explain, hex, joined, look_at, pieces, say, scene, seed};
use labtwin_lab::Setup;
use labtwin_modbus::{Exception, Question, Registers, Stream, Table, serve};
use labtwin_mouse::protocol::{converter, microsoft, mouse_systems, ps2};
use labtwin_tgmotion::VirtualPlc;
use labtwin_tgmotion::observer::{Lines, Told, Wish};

labtwin_fuzz::target!(seeds, try_input);

static BUSES: LazyLock<Setup> = LazyLock::new(|| {
    scene(
        r#"(version: 1, buses: {"a": Epsnet(), "b": Ethernet(), "c": Can(), "d": Rs232(), "e": Profibus(),
            "f": ProfibusPa(), "g": ServoBus()})"#,
    )
});
static TG: LazyLock<Setup> = LazyLock::new(|| {
    scene(r#"(version: 1, buses: {"bus": ServoBus()}, devices: {"tg": TgMotion(), "servo": Servo(axis: 0)})"#)
});

fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = vec![
        seed(0, "\x00\x03z\rt60284041600000000000\rT1FFFFFFF1AA1234\rr7021\r\x07V1013\r"),
        seed(0, "\x01\x03C\rS1\rO\rV\rt0800\rR000007028\r"),
        seed(0, "\x02\x03< hi >< ok >< ok >< frame 582 1.000000 4B41600040020000 >< error no bus >"),
        seed(0, "\x03\x03< open can0 >< rawmode >< send 602 2 40 41 >< send 702 0 >< echo >"),
        seed(0, hex("04 03 02 06 00 00 02 00 00 00 40 41 00 00 00 00 00 00")),
        seed(1, hex("00 01 00 00 00 06 01 03 00 00 00 02 00 01 00 00 00 07 01 03 04 00 01 00 02")),
        seed(1, hex("00 01 00 00 00 08 01 0F 00 00 00 03 01 05 00 01 00 00 00 03 01 81 02")),
        seed(1, hex("00 01 00 00 00 09 01 10 00 00 00 01 02 12 34 00 01 00 00 00 06 01 05 00 01 FF 00")),
        seed(2, hex("61 69 05 00 FB FF 78 6C 05 3B 87 01 02 03 04 28 05 FB")),
        seed(
            3,
            "{\"hello\":{\"version\":1,\"token\":\"a\"}}\n{\"set\":{\"tag\":\"out0\",\"value\":\"1\"}}\n",
        ),
        seed(3, "{\"load\":{\"name\":\"a.tgm\",\"module\":\"0061736d\"}}\n{\"refusal\":\"no\"}\n"),
    ];
    seeds.push(seed(4, seed(3, joined(vec![hex("61 69 05 00 FB FF 78"), hex("6C 05 3B")]))));
    let lab = TG.start();
    let plc = lab.nodes().find_map(|node| node.model::<VirtualPlc>()).unwrap();
    let mut told = Told::default();
    told.update(plc, true);
    let update = String::from_utf8(told.update(plc, true).encode()).unwrap();
    let update = update.replace(r#""memory":[]"#, r#""memory":[[64,"0102"]]"#);
    seeds.push(seed(3, update.replace(r#""lines":[]"#, r#""lines":[{"time":1,"severity":1,"text":"a"}]"#)));
    for (bus, text) in TRAFFIC {
        let (mut lab, mut seen) = (scene(&format!("(version: 1, {text})")).start(), Vec::new());
        lab.run_for(SimDuration::from_secs(1));
        let own = lab.find_node("bus").unwrap();
        seen.extend(
            lab.outputs().frames.iter().filter(|frame| frame.bus == own).map(|frame| frame.bytes.to_vec()),
        );
        assert!(!seen.is_empty(), "nothing is sent in {text}");
        seeds.extend(seen.chunks(2).take(6).map(|pair| seed(4, seed(bus, joined(pair.to_vec())))));
    }
    seeds
}

/// Scenes whose `bus` is of the kind at that place in [`BUSES`], and is busy.
const TRAFFIC: [(u8, &str); 5] = [
    (0, r#"buses: {"bus": Epsnet()}, devices: {"arm": Manipulator(), "plc": Tecomat()}"#),
    (
        1,
        r#"buses: {"bus": Ethernet(), "desk": Epsnet()},
            devices: {"arm": Manipulator(), "pc": StudentPc(router: "192.168.1.1:61600"), "router": Router()}"#,
    ),
    (4, r#"buses: {"bus": Profibus(highest_address: 3)}, devices: {"master": DpMaster(), "io": DpSlave()}"#),
    (
        5,
        r#"buses: {"dp": Profibus(baud: 93750, slot_time: 4095, highest_address: 2), "bus": ProfibusPa()},
            devices: {"master": DpMaster(), "coupler": Coupler(), "level": PaDevice(address: 10)}"#,
    ),
    (6, r#"buses: {"bus": ServoBus()}, devices: {"tg": TgMotion(), "servo": Servo(axis: 0)}"#),
];

fn try_input(bytes: &[u8]) {
    match *bytes {
        [0, dialect, cut, ref rest @ ..] => can(dialect, usize::from(cut) + 1, rest),
        [1, ref rest @ ..] => modbus(rest),
        [2, ref rest @ ..] => mice(rest),
        [3, ref rest @ ..] => observer(rest),
        [4, bus, ref rest @ ..] => {
            let (decoder, mut previous) = (BUSES.plan.buses[usize::from(bus % 7)].medium.decoder(), None);
            pieces(rest).take(3).for_each(|piece| explain(&*decoder, piece, previous.replace(piece)));
        }
        _ => {}
    }
}

fn can(dialect: u8, cut: usize, bytes: &[u8]) {
    let adapter = Dialect::Slcan { bit_rate: 20_000, only_listens: false };
    let dialects = [
        adapter.clone(),
        Dialect::SlcanServer,
        Dialect::Socketcand("can0".to_owned()),
        Dialect::SocketcandServer,
        Dialect::Kernel,
    ];
    let (open, now) = (|dialect: &Dialect| Session::open(dialect.clone(), SimTime::ZERO).0, SimTime::ZERO);
    let mut session = open(&dialects[usize::from(dialect % 5)]);
    let heard = session.clone().push(now, bytes);
    assert_eq!(heard, bytes.chunks(cut).flat_map(|chunk| session.push(now, chunk)).collect::<Vec<_>>());
    for heard in heard {
        let Heard::Frame(frame) = heard else { continue };
        for mut session in [open(&adapter), open(&Dialect::Kernel)] {
            let written = session.encode(now, &frame).unwrap();
            assert_eq!(session.push(now, &written), [Heard::Frame(frame)]);
        }
    }
}

/// Every table has 300 addresses, each of which reads as 1.
struct Ones;

impl Registers for Ones {
    fn read(&mut self, _: Table, first: u16, count: u16) -> Result<Vec<u16>, Exception> {
        (u32::from(first) + u32::from(count) <= 300).then(|| vec![1; count.into()]).ok_or(Exception::Address)
    }

    fn write(&mut self, table: Table, first: u16, words: &[u16]) -> Result<(), Exception> {
        assert!(table.is_writable());
        self.read(table, first, words.len() as u16).map(drop)
    }
}

fn modbus(bytes: &[u8]) {
    for message in Stream::default().push(bytes).into_iter().flatten() {
        let reply = serve(&mut Ones, &message);
        assert_eq!((&reply[..4], reply[6], reply[7] & 0x7F), (&message[..4], message[6], message[7] & 0x7F));
        assert_eq!(Stream::default().push(&reply), Some(vec![reply]));
        for table in Table::ALL {
            if let Some(Ok(words)) = Question::read(1, 1, table, 0, 2).0.reply(&message) {
                assert_eq!(words.len(), 2);
            }
            if let Some(Err(why)) = Question::write(1, 1, table, 0, &[1]).0.reply(&message) {
                say(why);
            }
        }
    }
}

fn mice(bytes: &[u8]) {
    for (offset, packet) in converter::Packet::find_all(bytes) {
        assert_eq!(packet.encode(), bytes[offset..][..converter::LENGTH]);
    }
    for &packet in bytes.as_chunks().0 {
        if let Some(report) = microsoft::decode(packet) {
            assert_eq!(microsoft::encode(report), packet.map(|byte| byte & 0x7F));
        }
        if let Some(report) = ps2::decode(packet) {
            assert_eq!(ps2::encode(report), [packet[0] & 0x3F, packet[1], packet[2]]);
        }
    }
    for report in bytes.as_chunks().0.iter().filter_map(|packet| mouse_systems::decode(*packet)) {
        assert_eq!(mouse_systems::decode(mouse_systems::encode(report)), Some(report));
    }
    static PS2: LazyLock<Setup> = LazyLock::new(|| {
        scene(r#"(version: 1, buses: {"bus": Rs232()}, devices: {"mouse": Mouse(protocol: Ps2)})"#)
    });
    let mut rig = Rig::new(&PS2, "bus", "serial:none");
    rig.hear(&bytes[..bytes.len().min(30)]);
    rig.wait(60);
    rig.finish();
}

/// Each line is read as a wish, and as news by a PLC that mirrors another.
fn observer(bytes: &[u8]) {
    let mut lab = TG.start();
    let tg = lab.find_node("tg").unwrap();
    lab.apply(Command::Link(tg, LinkEvent::Connected(Peer::Remote))).unwrap();
    for line in Lines::default().push(bytes, 8192).into_iter().flatten().take(8) {
        if let Some(wish) = Wish::decode(&line) {
            assert_eq!(Wish::decode(&wish.encode()).as_ref(), Some(&wish));
            if let Wish::Load { module, .. } = wish {
                assert!(parse_hex_pairs(&module).is_none_or(
                    |binary| 2 * binary.len() == module.split_whitespace().map(str::len).sum::<usize>()
                ));
            }
        }
        lab.apply(Command::Link(tg, LinkEvent::Bytes(Peer::Remote, line))).unwrap();
        lab.run_for(SimDuration::from_millis(1));
    }
    look_at(lab.node(tg));
    lab.apply(Command::Link(tg, LinkEvent::Disconnected(Peer::Remote))).unwrap();
    lab.run_for(SimDuration::from_millis(1));
}
