//! The `canopen-drive` scene, EDS files, and captures that other people's programs read.

use std::process::Command;

use crate::support::{Desk, Ran, labtwin, python_peers};

#[test]
fn the_solution_moves_to_and_fro_and_the_starter_only_sees_the_boot_up() {
    // A move takes 2.155 s, and its handshake a few cycles more.
    let ran = labtwin("run canopen-drive --for 10s --print master.moves,can.errors").succeeds();
    assert_eq!([ran.value("master.moves"), ran.value("can.errors"), &ran.err], ["4", "0", ""]);
    let desk = Desk::new();
    desk.run("new canopen-drive mine").succeeds();
    let ran =
        desk.run("run mine --for 2s --print master.hasBooted,drive.position,drive.statusword").succeeds();
    assert_eq!(ran.err, "");
    assert_eq!(ran.out, "master.hasBooted=TRUE\ndrive.position=0\ndrive.statusword=592\n");
}

#[test]
fn the_solution_recovers_from_a_fault_and_from_either_side_losing_power() {
    for trouble in [
        "--set drive.brake=3@1s --set drive.brake=0@3s --set master.input2=1@3s",
        "--set drive.power=0@1s --set drive.power=1@2s",
        "--set master.power=0@1s --set master.power=1@2s",
    ] {
        let ran = labtwin(&format!("run canopen-drive --for 7s {trouble} --print master.moves")).succeeds();
        assert!(ran.number("master.moves") >= 1.0, "{trouble}");
    }
}

#[test]
fn with_no_master_the_tool_moves_the_drive() {
    let orders =
        ["send=000#0102", "write=2:6040=6", "write=2:6040=15", "write=2:607A=400", "write=2:6040=31"];
    let sets = orders.map(|order| format!("--set tool.{order}@200ms")).join(" ");
    let line = format!(
        "run canopen-drive --off master --for 4s {sets} --set tool.read=2:6064@3s --print tool.result"
    );
    let ran = labtwin(&line).succeeds().says("node 2, 6064:00 = 400");
    assert_eq!(ran.value("tool.result"), "400");
    labtwin("run canopen-drive --off master --for 1s --set tool.send=202#0600@200ms")
        .says("start it with 000#0102");
    labtwin("run canopen-drive --for 1s --set tool.send=602").ends_with(2).says("ID#DATA");
}

#[test]
fn each_fault_of_the_bus_stops_the_drive_and_is_named() {
    for (fault, name) in [
        ("--set can.cut=1", "the cable is cut"),
        ("--set can.terminators=0", "no terminator"),
        ("--set can.terminator_ohms=12", "with 6 Ω"),
        ("--set drive.bit_rate=125000", "drive runs at 125000 bit/s"),
        ("--set drive.node_id=3", "no node has ID 2"),
        ("--off drive", "nobody acknowledges the frames of master"),
    ] {
        let ran = labtwin(&format!("run canopen-drive --for 3s {fault} --print drive.position")).says(name);
        assert_eq!(ran.value("drive.position"), "0", "{fault}");
    }
}

#[test]
fn an_exported_eds_validates_and_places_a_node_and_a_broken_one_gets_its_line() {
    let desk = Desk::new();
    desk.run("export canopen-drive drive Icla.EDS").succeeds();
    assert_eq!(desk.run("validate Icla.EDS").succeeds().value("objects"), "64");
    let scene = r#"(version: 1, buses: {"can": Can()},
        devices: {"node": CanopenNode(eds: "icla.eds", node_id: 9), "tool": CanTool()})"#;
    desk.write("scene.ron", scene);
    let ran = desk.run("run scene.ron --for 1s --set tool.read=9:1008 --print tool.result").succeeds();
    assert_eq!(ran.value("tool.result"), "IclA D065");

    desk.write("scene.ron", scene.replace(", node_id: 9", ""));
    desk.run("validate scene.ron").ends_with(2).says("scene.ron:2:").says("gives no node-ID");
    desk.write("Icla.EDS", "[1000]\nDataType=7\nAccessType=rx\n");
    desk.run("validate Icla.EDS").ends_with(2).says("Icla.EDS:3:12").says("not an access type");
    desk.run("validate scene.ron").ends_with(2).says("Icla.EDS:3:12");
    desk.run("export canopen-drive master plc.eds").ends_with(2).says("no description");
}

#[test]
fn python_canopen_reads_the_eds_and_the_candump_log() {
    python_peers("test_canopen");
}

#[test]
fn tshark_decodes_a_capture_as_canopen_with_nothing_malformed() {
    if Command::new("tshark").arg("--version").output().is_err() && std::env::var_os("CI").is_none() {
        eprintln!("skipped: tshark is not installed");
        return;
    }
    let desk = Desk::new();
    let extras = "--set tool.read=2:1008@1s --set tool.read=2:3000@1s --set tool.send=702#R1@2s --set drive.supply=12@3s";
    let ran =
        desk.run(&format!("run canopen-drive --for 4s {extras} --capture can=can.pcapng --print can.frames"));
    let tshark = |filter: &str, field: &str| {
        let mut command = Command::new("tshark");
        command.arg("-r").arg(desk.path("can.pcapng"));
        command.args(["-d", "can.subdissector,canopen", "-Y", filter, "-T", "fields", "-e", field]);
        Ran::of(&mut command).succeeds().out
    };
    // Wireshark does not hand remote frames on to CANopen.
    let decoded = tshark("canopen || can.flags.rtr == 1", "frame.number");
    assert_eq!(decoded.lines().count().to_string(), ran.succeeds().value("can.frames"));
    assert_eq!(tshark("_ws.malformed || _ws.expert.severity >= warning", "frame.number"), "");
    assert_eq!(tshark("canopen.sdo.abort_code", "canopen.sdo.abort_code").trim(), "0x06020000");
    assert_eq!(tshark("canopen.em.err_code", "canopen.em.err_code").trim(), "0x3220");
}

#[test]
fn the_tool_does_not_take_every_makers_2000h_for_a_text() {
    labtwin("run canopen-drive --for 1s --set tool.write=5:2000=10").ends_with(2).says("u16");
}
