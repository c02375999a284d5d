//! `--record` and `labtwin replay`, and the files of the first formats.

use std::fs;
use std::io::{BufRead, BufReader, ErrorKind};
use std::net::UdpSocket;
use std::process::{Child, Stdio};

use crate::support::{Desk, Ran, assert_holds, assert_near, bundled_scenes, in_repository};

const FIRST_LINE: &[u8] = b"labtwin recording 1\n";
const ARM_TAGS: &str = "--print arm.angle,arm.reach,arm.drop,arm.online,epsnet.frames,epsnet.errors";

/// Where the first chunk ends. It holds the scene and its programs, and nothing of the run.
fn end_of_scene(recording: &[u8]) -> usize {
    let length = recording[FIRST_LINE.len()..].first_chunk().unwrap();
    FIRST_LINE.len() + 4 + u32::from_le_bytes(*length) as usize
}

#[test]
fn every_bundled_scene_replays_and_rewinds_to_the_same_tags() {
    let (desk, scenes) = (Desk::new(), bundled_scenes());
    assert!(scenes.iter().any(|scene| scene == "whole-lab"));
    for scene in scenes {
        let tags = desk.run(&format!("tags {scene}")).succeeds().first_words();
        // Windows limits the length of a command line.
        let tags: Vec<_> = tags.iter().step_by(tags.len().div_ceil(600)).map(String::as_str).collect();
        let print = format!("--print {}", tags.join(","));
        let ran =
            desk.run(&format!("run {scene} --for 1250ms --seed 7 --record {scene}.ltrec {print}")).succeeds();
        assert_eq!(ran.out.lines().count(), tags.len(), "{scene}");
        for way in ["", "--rewind 400ms --rewind 1250ms"] {
            let replayed = desk.run(&format!("replay {scene}.ltrec {way} {print}")).succeeds();
            assert_eq!(replayed.out, ran.out, "{scene} {way}");
        }
    }
}

#[test]
fn a_replay_repeats_commands_faults_and_noise_to_the_byte() {
    let desk = Desk::new();
    let deeds = "--seed 3 --set arm.angle=200@500ms --force arm.reach=40@1s --release arm.reach@2s \
        --fault noise:epsnet=0.0002@1500ms --fault jam:arm.drop@0..1s";
    let outputs = |name: &str| format!("{ARM_TAGS} --csv {name}.csv --capture epsnet={name}.log");
    let ran =
        desk.run(&format!("run manipulator --for 4s {deeds} --record a.ltrec {}", outputs("run"))).succeeds();
    assert!(ran.number("epsnet.errors") > 0.0);
    assert_eq!(desk.run(&format!("replay a.ltrec {}", outputs("replay"))).succeeds().out, ran.out);
    assert!(desk.read("replay.csv") == desk.read("run.csv"));
    assert!(desk.read("replay.log") == desk.read("run.log"));
}

#[test]
fn a_rewind_shows_that_instant_and_running_on_repeats_the_commands() {
    let desk = Desk::new();
    desk.write("scene.ron", r#"(version: 1, devices: {"pusher": Pusher(stroke_m: 4, speed: 0.125)})"#);
    // A lab keeps a copy of itself every 10 s.
    let run =
        "run . --for 30s --set pusher.extend=1@2s --fault jam:pusher@12s..22s --set pusher.extend=0@26s";
    desk.run(&format!("{run} --record a.ltrec")).succeeds();
    for (rewinds, seconds_out) in
        [("1s", 0.0), ("15s", 10.0), ("25s", 13.0), ("1s --rewind 25s", 13.0), ("1s --rewind 30s", 10.0)]
    {
        for line in [run, "replay a.ltrec"] {
            let ran = desk.run(&format!("{line} --rewind {rewinds} --print pusher.position")).succeeds();
            assert_near(ran.number("pusher.position"), seconds_out * 0.125, 0.0002);
        }
    }
    desk.run(&format!("{run} --rewind 31s")).ends_with(2).says("a time within the run");
}

#[test]
fn a_recording_that_was_cut_short_plays_as_far_as_it_goes() {
    let desk = Desk::new();
    // So much traffic fills several chunks.
    desk.run("run manipulator --for 25s --record whole.ltrec").succeeds();
    let whole = fs::read(desk.path("whole.ltrec")).unwrap();
    assert!(!desk.run("replay whole.ltrec").succeeds().err.contains("cut short"));

    let replayed =
        desk.write("cut.ltrec", &whole[..whole.len() - 10]).run(&format!("replay cut.ltrec {ARM_TAGS}"));
    let replayed = replayed.succeeds().says("was cut short, and plays up to ");
    let reached = replayed.err.split("plays up to ").nth(1).unwrap().split(' ').next().unwrap();
    assert!((5.0..=25.0).contains(&reached.parse::<f64>().unwrap()), "{reached}");
    assert_eq!(
        replayed.out,
        desk.run(&format!("run manipulator --for {reached}s {ARM_TAGS}")).succeeds().out
    );

    desk.write("cut.ltrec", &whole[..end_of_scene(&whole) + 2]);
    let at_start = desk.run("replay cut.ltrec --print epsnet.frames").succeeds().says("cut short");
    assert_eq!(at_start.out, "epsnet.frames=0\n");
    desk.write("cut.ltrec", &whole[..end_of_scene(&whole) / 2]);
    desk.run("replay cut.ltrec").ends_with(2).says("cut.ltrec ends before its run begins");
}

/// A second labtwin, whose PLC the recorded run takes for a real one.
struct Outside(Child);

impl Outside {
    /// Also gives the address at which it listens.
    fn start(desk: &Desk) -> (Self, String) {
        desk.write("outside.ron", r#"(version: 1, buses: {"line": Epsnet()}, devices: {"plc": Tecomat()})"#);
        let mut command =
            desk.command("run outside.ron --set plc.%Y3.5=1 --link line=udp-listen://127.0.0.1:0");
        let mut outside = Self(command.stderr(Stdio::piped()).spawn().unwrap());
        let mut lines = BufReader::new(outside.0.stderr.as_mut().unwrap()).lines().map(Result::unwrap);
        let address = lines.find_map(|line| Some(line.split_once("ready at udp-listen://")?.1.to_owned()));
        (outside, address.unwrap())
    }
}

impl Drop for Outside {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn a_run_with_a_real_plc_replays_without_sending_it_anything() {
    let desk = Desk::new();
    let (outside, address) = Outside::start(&desk);
    let line = format!(
        "run manipulator --for 2s --link epsnet=udp://{address} --real plc --record a.ltrec {ARM_TAGS}"
    );
    let ran = desk.run(&line).succeeds().says("link epsnet ready at");
    assert!(ran.number("arm.drop") > 0.0, "only the PLC outside lowers the arm: {}", ran.out);
    drop(outside);

    let in_its_place = UdpSocket::bind(&address).unwrap();
    let replayed = desk.run(&format!("replay a.ltrec {ARM_TAGS}")).succeeds();
    assert_eq!(replayed.out, ran.out);
    assert!(!replayed.err.contains("ready at"), "{}", replayed.err);
    in_its_place.set_nonblocking(true).unwrap();
    assert_eq!(in_its_place.recv(&mut [0; 2000]).unwrap_err().kind(), ErrorKind::WouldBlock);
}

#[test]
fn a_run_with_a_listener_replays_while_its_port_is_taken() {
    let desk = Desk::new();
    let address = UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let line = format!("run manipulator --for 200ms --link epsnet=udp-listen://{address} {ARM_TAGS}");
    let ran = desk.run(&format!("{line} --record a.ltrec")).succeeds();
    let _taken = UdpSocket::bind(address).unwrap();
    desk.run(&line).ends_with(1);
    assert_eq!(desk.run(&format!("replay a.ltrec {ARM_TAGS}")).succeeds().out, ran.out);
}

#[test]
fn a_recording_that_no_longer_repeats_says_where_and_still_shows_its_samples() {
    let desk = Desk::new();
    let [short, long] = ["0.3125", "0.5"].map(|stroke| {
        desk.write(
            "scene.ron",
            format!(r#"(version: 1, devices: {{"pusher": Pusher(stroke_m: {stroke}, speed: 0.125)}})"#),
        );
        desk.run("run . --for 5s --set pusher.extend=1 --record a.ltrec").succeeds();
        fs::read(desk.path("a.ltrec")).unwrap()
    });
    // The long pusher's run, in a lab whose pusher stops after 2.5 s.
    desk.write("a.ltrec", [&short[..end_of_scene(&short)], &long[end_of_scene(&long)..]].concat());
    let replayed = desk.run("replay a.ltrec --print pusher.position").ends_with(1);
    assert_eq!(replayed.out, "pusher.position=0.3125\n");
    replayed.says("left the recorded run in the second before 3").says("--as-recorded");

    let shown = desk.run("replay a.ltrec --as-recorded --print pusher.position --csv a.csv").succeeds();
    assert_eq!(shown.out, "pusher.position=0.5\n");
    assert_holds(&desk.read("a.csv"), "\n3.000,0.375\n");
    desk.run("replay a.ltrec --as-recorded --print pusher.positon")
        .ends_with(2)
        .says("did you mean `pusher.position`?");
}

#[test]
fn files_that_have_changed_or_gone_do_not_change_a_replay() {
    let desk = Desk::new();
    let program = |value: u8| format!("PROGRAM Main %R0 := {value}; END_PROGRAM");
    let scene =
        r#"(version: 1, devices: {"own": Tecomat(program: "own.st"), "other": Tecomat(program: "own.st")})"#;
    desk.write("lab/scene.ron", scene).write("lab/own.st", program(1)).write("tries/other.st", program(2));
    let (run, print) = ("run lab --for 50ms --program other=tries/other.st", "--print own.%R0,other.%R0");
    desk.run(&format!("{run} --record a.ltrec")).succeeds();

    desk.write("lab/own.st", program(3)).write("tries/other.st", program(4));
    assert_eq!(desk.run(&format!("{run} {print}")).succeeds().out, "own.%R0=3\nother.%R0=4\n");
    let elsewhere = Desk::new();
    elsewhere.write("a.ltrec", fs::read(desk.path("a.ltrec")).unwrap());
    for desk in [&desk, &elsewhere] {
        assert_eq!(desk.run(&format!("replay a.ltrec {print}")).succeeds().out, "own.%R0=1\nother.%R0=2\n");
    }
    assert_eq!(elsewhere.files("."), ["a.ltrec"]);
}

#[test]
fn what_is_no_recording_gets_a_clear_error() {
    let desk = Desk::new();
    let noise: Vec<u8> = (0..5000u32).map(|place| (place.wrapping_mul(2_654_435_761) >> 24) as u8).collect();
    for (bytes, words) in [
        (Vec::new(), "a.ltrec is not a labtwin recording"),
        (noise.clone(), "a.ltrec is not a labtwin recording"),
        (b"labtwin recording 2\nmore".to_vec(), "a.ltrec was recorded by a newer labtwin"),
        (FIRST_LINE.to_vec(), "a.ltrec ends before its run begins"),
        ([FIRST_LINE, &[0xFF; 4], &noise].concat(), "a.ltrec ends before its run begins"),
    ] {
        assert_eq!(desk.write("a.ltrec", bytes).run("replay a.ltrec").ends_with(2).says(words).out, "");
    }
    desk.run("replay missing.ltrec").ends_with(2).says("cannot read missing.ltrec");
    desk.run("replay .").ends_with(2).says("is not a labtwin recording");
    desk.run("run manipulator --for 1s --record missing/a.ltrec").ends_with(2).says("cannot write");
}

fn on_fixture(command: &str, name: &str, options: &str) -> Ran {
    let (desk, file) = (Desk::new(), in_repository("tests/fixtures").join(name));
    Ran::of(desk.command(command).arg(file).args(options.split_whitespace()))
}

#[test]
fn a_scene_of_format_1_keeps_its_values() {
    let values = [
        ("plc.total", "7"),
        ("panel.%RW200", "7"),
        ("belt.speed", "0.25"),
        ("beam.count", "1"),
        ("world.boxes", "1"),
        ("world.on_floor", "0"),
        ("pusher.position", "0.125"),
        ("done.on", "TRUE"),
        ("spare.on", "TRUE"),
        ("door.light.on", "TRUE"),
        ("plc.scan_count", "500"),
        ("line.errors", "0"),
    ];
    let ran = on_fixture(
        "run",
        "scene-1.ron",
        &format!("--for 5s --print {}", values.map(|(tag, _)| tag).join(",")),
    );
    let ran = ran.succeeds();
    assert_eq!(values.map(|(tag, _)| (tag, ran.value(tag))), values);
    assert!(!ran.err.contains("warning"), "{}", ran.err);

    let tags = on_fixture("tags", "scene-1.ron", "").succeeds().out;
    assert_holds(tags.lines().find(|row| row.starts_with("belt.speed ")).unwrap(), " input:9*100 ");
    on_fixture("check", "scene-1.ron", "").succeeds().says("7.5 of 7.5 points");
}

/// It was made by `labtwin run scene-1.ron --for 3s --seed 5 --set plc.worth=9@1s --force stop.pressed=1@2500ms
/// --release stop.pressed@2700ms --fault stuck:door.light.on=0@2s --record recording-1.ltrec`. Never make it anew.
#[test]
fn a_recording_of_format_1_keeps_its_values() {
    let values = [("plc.total", "9"), ("beam.count", "1"), ("belt.speed", "0.0"), ("door.light.on", "FALSE")];
    let print = format!("--print pusher.position,{}", values.map(|(tag, _)| tag).join(","));
    let shown = on_fixture("replay", "recording-1.ltrec", &format!("--as-recorded {print}")).succeeds();
    // Another system or release may differ in a last bit of the physics, and must then say so.
    let replayed = on_fixture("replay", "recording-1.ltrec", &print);
    let replayed =
        if replayed.status == 0 { replayed } else { replayed.ends_with(1).says("left the recorded run") };
    for ran in [shown, replayed] {
        assert_eq!(values.map(|(tag, _)| (tag, ran.value(tag))), values);
        assert_near(ran.number("pusher.position"), 0.125, 1e-6);
        assert!(!ran.err.contains("cut short"));
    }
}
