//! The worked packets, and a mouse on its line with a host at the other end.

use std::hash::Hash;
use std::sync::Arc;

use labtwin_core::decode::{Decoder, hex, parse_hex};
use labtwin_core::describe::{Health, Status};
use labtwin_core::*;
use labtwin_mouse::protocol::converter::{Packet, Plugged};
use labtwin_mouse::protocol::{Buttons, Report, microsoft, mouse_systems, ps2};
use labtwin_mouse::rs232::{Format, Line, Uart};
use labtwin_mouse::{Mouse, MouseDecoder, Protocol, Settings};
use labtwin_text::Text;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[test]
fn the_worked_packets_encode_and_decode() {
    let none = Buttons::default();
    let (left, right) = (Buttons { left: true, ..none }, Buttons { right: true, ..none });
    for (x, y, buttons, packets) in [
        (0, 0, none, ["08 00 00", "40 00 00", "87 00 00 00 00", "61 6D 00 00 00 00 78"]),
        (5, -3, none, ["28 05 FD", "4C 05 3D", "87 05 FD 00 00", "61 6D 05 00 FD FF 78"]),
        (-1, 1, left, ["19 FF 01", "63 3F 01", "83 FF 01 00 00", "61 6D FF FF 01 00 78"]),
        (97, 120, none, ["08 61 78", "45 21 38", "87 61 78 00 00", "61 6D 61 00 78 00 78"]),
        (127, -128, right, ["2A 7F 80", "59 3F 00", "86 7F 80 00 00", "61 6D 7F 00 80 FF 78"]),
    ] {
        let (report, packet) = (Report { x, y, buttons }, Packet::new(Plugged::MouseSystems, x, y));
        let encoded = [
            &ps2::encode(report)[..],
            &microsoft::encode(report),
            &mouse_systems::encode(report),
            &packet.encode(),
        ]
        .map(hex);
        assert_eq!(encoded, packets);
        let [a, b, c, d] = packets.map(|packet| parse_hex(packet).unwrap());
        assert_eq!(ps2::decode(a.try_into().unwrap()), Some(report));
        assert_eq!(microsoft::decode(b.try_into().unwrap()), Some(report));
        assert_eq!(mouse_systems::decode(c.try_into().unwrap()), Some(report));
        assert_eq!(Packet::decode(d.try_into().unwrap()), Some(packet));
    }
}

#[test]
fn joining_mid_packet_gives_one_step() {
    let stream = parse_hex("61 00 78 00 78 61 6D 05 00 FD FF 78").unwrap();
    assert_eq!(Vec::from_iter(Packet::find_all(&stream)), [(5, Packet::new(Plugged::MouseSystems, 5, -3))]);
}

#[test]
fn a_ps2_move_beyond_nine_bits_sets_overflow() {
    assert_eq!(hex(&ps2::encode(Report { x: 300, y: -256, ..Report::default() })), "68 FF 00");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
    #[test]
    fn every_protocol_carries_as_much_of_a_move_as_fits(x in -400..400, y in -400..400, left: bool, right: bool) {
        let report = Report { x, y, buttons: Buttons { left, middle: false, right } };
        let within = |least, most| Some(Report { x: x.clamp(least, most), y: y.clamp(least, most), ..report });
        prop_assert_eq!(ps2::decode(ps2::encode(report)), within(-256, 255));
        prop_assert_eq!(microsoft::decode(microsoft::encode(report)), within(-128, 127));
        prop_assert_eq!(mouse_systems::decode(mouse_systems::encode(report)), within(-256, 254));
    }

    #[test]
    fn any_bytes_are_explained_within_their_length(
        bytes in prop::collection::vec(prop::sample::select(vec![0x61, 0x6D, 0x78, 0, 0xFF, 0x87, 0x48]), 0..9),
        millis in 0..60u64,
    ) {
        let (end, bytes) = (SimTime(millis * 1_000_000), Bytes::from_vec(bytes));
        let frame = FrameRecord { bus: NodeId(0), from: NodeId(1), start: SimTime::ZERO, end, bytes, problem: None };
        prop_assert!(MouseDecoder.decode(&frame, None).fields.iter().all(|field| field.bytes.end <= frame.bytes.len()));
    }
}

/// Sends each byte that is written to its only tag.
#[derive(Clone)]
struct Host(Uart);

static HOST_TAGS: &[TagDef<Host>] =
    &[TagDef::<Host>::new("send", ValueType::USINT, || Text::verbatim(""), |_| 0u8.into())
        .write(|host, cx, value| host.0.send(cx, &[value.int() as u8]))];

impl Model for Host {
    fn kind(&self) -> Text {
        Text::verbatim("Host")
    }
    fn status(&self) -> Status {
        Status::new(Health::On, self.kind())
    }
    fn tags(&self) -> Vec<TagInfo> {
        HOST_TAGS.infos()
    }
    fn read(&self, key: TagKey) -> Value {
        HOST_TAGS.read(self, key)
    }
    fn write(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        HOST_TAGS.write(self, cx, key, value);
    }
    fn hash_state(&self, hasher: &mut StateHasher) {
        self.0.hash(hasher);
    }
}

impl Device for Host {
    fn receive(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        self.0.receive(cx, frame);
    }
}

struct Rig(Lab);

impl Rig {
    fn new(protocol: Protocol, host: Format) -> Self {
        let mouse = DevicePlan::new("mouse", Mouse::new(&Settings { protocol, ..Settings::default() }));
        let host = DevicePlan::new("host", Host(Uart::new(Port(0), host)));
        let devices = [host, mouse].map(|device| device.on("line", Presence::Listening)).into();
        let buses =
            vec![BusPlan { name: "line".into(), medium: Box::new(Line::new(Arc::new(MouseDecoder))) }];
        let mut rig = Self(Lab::new(&LabPlan { devices, buses, seed: 1 }));
        rig.set("mouse.noise", 0.0);
        rig
    }

    fn converter() -> Self {
        Self::new(Protocol::Converter, Format::plain(9600))
    }

    fn set(&mut self, tag: &str, value: impl Into<Value>) {
        self.0.apply(Command::Set(tag.into(), value.into())).unwrap();
    }

    fn get(&self, tag: &str) -> f64 {
        self.0.value(tag).unwrap().real()
    }

    fn wait(&mut self, millis: u64) {
        self.0.run_for(SimDuration::from_millis(millis));
    }

    fn jump(&mut self, x: i32, y: i32) {
        for (tag, counts) in [("mouse.travel_x", x), ("mouse.travel_y", y)] {
            self.set(tag, self.get(tag) + f64::from(counts) / 8500.0);
        }
        self.wait(100);
    }

    fn slide_for_a_second(&mut self, speed: f64) {
        for _ in 0..1000 {
            self.set("mouse.travel_x", self.get("mouse.travel_x") + speed / 1000.0);
            self.wait(1);
        }
        self.wait(100);
    }

    /// What the host has read without an error since the start.
    fn heard(&self) -> String {
        let mut uart = self.0.node(NodeId(0)).model::<Host>().unwrap().0.clone();
        let characters =
            std::iter::from_fn(|| uart.take(self.0.now())).filter(|character| character.error.is_none());
        hex(&Vec::from_iter(characters.map(|character| character.byte)))
    }

    fn notices(&mut self) -> Vec<String> {
        self.0.outputs().notices.drain(..).map(|notice| notice.message.message.to_string()).collect()
    }

    fn monitor(&mut self) -> Vec<String> {
        let explain = |frame: FrameRecord| {
            let decoded = MouseDecoder.decode(&frame, None);
            format!("{}: {}", decoded.service, decoded.summary)
        };
        self.0.outputs().frames.drain(..).map(explain).collect()
    }
}

#[test]
fn a_resting_mouse_is_silent_and_a_move_is_one_packet_in_true_time() {
    let mut rig = Rig::converter();
    rig.jump(5, -3);
    assert_eq!(rig.heard(), "61 6D 05 00 FD FF 78");
    let frame = &rig.0.outputs().frames[0];
    assert_eq!((frame.start, frame.end - frame.start), (SimTime(12_500_000), SimDuration(7_280_291)));
    assert_eq!(rig.monitor(), ["Converter: moved by 5, -3"]);
}

#[test]
fn fractions_carry_over_and_counts_are_lost_only_above_1_195_metres_a_second() {
    for (speed, counts, is_lossy) in [(0.002, 17.0, false), (1.19, 10_115.0, false), (1.25, 10_164.0, true)] {
        let mut rig = Rig::converter();
        rig.slide_for_a_second(speed);
        assert!((rig.get("mouse.x") - counts).abs() < 5.0 * speed, "{speed}: {}", rig.get("mouse.x"));
        assert_eq!(rig.get("mouse.x") + rig.get("mouse.lost"), (speed * 8500.0).round());
        assert_eq!(rig.notices().len(), usize::from(is_lossy));
    }
}

#[test]
fn noise_spoils_a_straight_run_a_little() {
    let mut rig = Rig::converter();
    rig.set("mouse.noise", 5.0);
    rig.slide_for_a_second(1.0);
    let error = (rig.get("mouse.x") - 8500.0).hypot(rig.get("mouse.y"));
    assert!((1.0..120.0).contains(&error), "{error}");
}

#[test]
fn on_glass_it_sees_nothing_and_says_so_once() {
    let mut rig = Rig::converter();
    rig.set("mouse.over_glass", true);
    rig.slide_for_a_second(0.5);
    assert_eq!(rig.heard(), "");
    assert_eq!(rig.notices(), ["the mouse is on glass and sees no movement"]);
}

#[test]
fn the_converter_names_what_is_plugged_in() {
    for (plugged, packet) in [
        ("Microsoft", "61 69 05 00 00 00 78"),
        ("Keyboard", "61 6B 00 00 00 00 78"),
        ("Unknown", "61 64 00 00 00 00 78"),
        ("Nothing", "61 6E 00 00 00 00 78"),
    ] {
        let mut rig = Rig::converter();
        rig.set("mouse.plugged", plugged);
        rig.jump(5, 0);
        rig.wait(1000);
        assert_eq!(rig.heard(), packet);
    }
}

#[test]
fn a_microsoft_mouse_greets_when_rts_rises_and_counts_y_downwards() {
    let mut rig = Rig::new(Protocol::Microsoft, microsoft::FORMAT);
    rig.set("mouse.rts", false);
    rig.jump(9, 9);
    rig.set("mouse.rts", true);
    rig.jump(5, 3);
    assert_eq!(rig.heard(), "4D 4D 4C 05 3D");
    assert_eq!(rig.monitor()[1..], ["Microsoft: a mouse is here", "Microsoft: moved by 5, -3"]);
    assert_eq!(rig.get("mouse.y"), 3.0);
}

#[test]
fn a_mouse_systems_mouse_reports_a_button_alone() {
    let mut rig = Rig::new(Protocol::MouseSystems, mouse_systems::FORMAT);
    rig.set("mouse.middle", true);
    rig.wait(200);
    assert_eq!(rig.heard(), "85 00 00 00 00");
    assert_eq!(rig.monitor(), ["Mouse Systems: moved by 0, 0"]);
}

#[test]
fn a_ps2_mouse_reports_only_between_start_and_stop() {
    let mut rig = Rig::new(Protocol::Ps2, ps2::FORMAT);
    for command in [0xFFu8, 0xF3, 40, 0x77, 0xF4, 0xF5] {
        rig.set("host.send", command);
        rig.jump(5, -3);
    }
    assert_eq!(rig.heard(), "AA 00 FA AA 00 FA FA FE FA 28 05 FD FA");
}

#[test]
fn a_host_at_another_speed_reads_garbage_and_is_told_once() {
    let mut rig = Rig::new(Protocol::Converter, Format::plain(19_200));
    rig.slide_for_a_second(0.1);
    assert_eq!(Packet::find_all(&parse_hex(&rig.heard()).unwrap()).count(), 0);
    assert_eq!(
        rig.notices(),
        ["the serial port reads garbage: it runs at 19200 Bd 8N1, but the sender at 9615 Bd 8N1"]
    );
    assert!(rig.get("line.errors") >= 80.0);
}

#[test]
fn a_cut_line_carries_nothing_and_a_noisy_one_damages_packets() {
    let mut rig = Rig::converter();
    rig.set("line.cut", true);
    rig.jump(5, -3);
    assert_eq!((rig.heard().as_str(), rig.get("line.errors")), ("", 1.0));
    rig.set("line.cut", false);
    rig.set("line.noise", 0.01);
    rig.slide_for_a_second(0.5);
    let whole = Packet::find_all(&parse_hex(&rig.heard()).unwrap()).count();
    assert!((25..65).contains(&whole), "{whole}");
}
