//! Links, against peers that share no code with labtwin.

use std::io::{Write, stderr};
use std::path::Path;

use crate::support::{Desk, labtwin, python_peers};

#[test]
fn a_python_client_reaches_the_simulated_plc() {
    python_peers("test_listener");
}

#[test]
fn the_arm_and_the_client_reach_a_python_plc() {
    python_peers("test_bridge");
}

#[test]
fn python_canopen_uses_the_drive_and_plays_a_real_one() {
    // Past the test harness, which would hide it.
    if !Path::new("/sys/class/net/vcan0").exists() {
        writeln!(stderr(), "skipped: the SocketCAN test, as this kernel has no vcan0").unwrap();
    }
    python_peers("test_can_links.Master");
    python_peers("test_can_links.RealDrive");
}

#[test]
fn two_labs_drive_the_square_and_the_drives_stop_without_their_plc() {
    python_peers("test_can_links.TwoLabs");
}

#[test]
fn modbus_peers_read_the_plc_and_drive_the_arm() {
    python_peers("test_modbus");
}

#[test]
fn a_python_client_goes_through_the_translator_and_over_serial_lines() {
    python_peers("test_translator");
}

const TWO_MASTERS: &str = r#"(version: 1, buses: {"line": Epsnet(baud: 57600, multimaster: true, highest_address: 8)}, devices: {
    "first": Tecomat(address: 1, exchange: [Write(station: 3, from: "%R100", to: "%R200", bytes: 2)]),
    "second": Tecomat(address: 2, exchange: [Read(station: 3, from: "%RW200", to: "%RW300"), Read(station: 1, from: "%R101", to: "%R310")]),
    "third": Tecomat(address: 3),
})"#;

#[test]
fn plcs_on_a_multimaster_line_share_data_without_a_collision() {
    let desk = Desk::new();
    desk.write("scene.ron", TWO_MASTERS).write("idle.st", "PROGRAM Idle END_PROGRAM");
    let programs = "--program first=idle.st --program second=idle.st --program third=idle.st";
    let run = |more: &str| {
        desk.run(&format!("run . {programs} --for 6s --set first.%RW100=16#1234@4s {more} --print second.%RW300,second.%R310,second.exchanging,line.errors"))
    };
    assert_eq!(
        run("").succeeds().out,
        "second.%RW300=4660\nsecond.%R310=18\nsecond.exchanging=TRUE\nline.errors=0\n"
    );
    let lonely = run("--set third.%RW200=7@3s --set first.power=0@2s").succeeds().says("station 1 fails");
    assert_eq!((lonely.value("second.%RW300"), lonely.value("second.exchanging")), ("7", "FALSE"));

    desk.write("scene.ron", TWO_MASTERS.replace("multimaster: true", "multimaster: false"));
    assert!(run("").says("multimaster: true").number("line.errors") > 0.0);
    desk.write("scene.ron", TWO_MASTERS.replace("%R200", "%X65000"));
    run("").ends_with(2).says("scene.ron:2:");
}

#[test]
fn the_translator_scene_serves_only_paired_students() {
    let run = |more: &str| {
        labtwin(&format!("run translator --for 5s {more} --print router.pairs,student1.online,student2.online,student2.drop")).succeeds()
    };
    assert!(run("").out.starts_with("router.pairs=2\nstudent1.online=TRUE\nstudent2.online=TRUE\n"));
    assert!(run("").number("student2.drop") > 0.0);
    assert!(
        run("--set router.gateway1=@1s")
            .out
            .starts_with("router.pairs=1\nstudent1.online=FALSE\nstudent2.online=TRUE\n")
    );
    assert_eq!(run("--set router.student2=192.168.1.11").value("student2.online"), "FALSE");
}

#[test]
fn tags_prints_the_modbus_map_and_a_wrong_map_has_its_place() {
    let listed = labtwin("tags manipulator").succeeds().out;
    let place = |tag: &str| {
        listed.lines().find(|line| line.starts_with(tag)).unwrap().split_whitespace().nth(4).unwrap()
    };
    assert_eq!(
        ["arm.angle ", "arm.motor_out ", "plc.%RW0 "].map(place),
        ["input:0*10", "coil:2", "holding:0"]
    );
    let desk = Desk::new();
    for (map, why) in [
        (r#"coils: {0: "online"}"#, "cannot be written"),
        (r#"input_registers: {0: "angle", 1: "drop"}"#, "overlaps"),
        (r#"input_registers: {0: "angle*x"}"#, "above 0"),
    ] {
        desk.write(
            "scene.ron",
            format!("(version: 1, devices: {{\"arm\": Manipulator()}},\nmodbus: {{\"arm\": ({map})}})"),
        );
        desk.run("validate scene.ron").ends_with(2).says(why).says("scene.ron:2:");
    }
}
