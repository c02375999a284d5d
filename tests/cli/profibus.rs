//! The two Profibus scenes, vendors' GSD files, and another project's master.

use crate::support::{Desk, in_repository, labtwin};

fn scene(devices: &str) -> String {
    format!(
        "(version: 1, buses: {{\"dp\": Profibus(baud: 500000, highest_address: 3)}}, devices: {{{devices}}})"
    )
}

#[test]
fn the_running_light_goes_round_through_the_slave() {
    let ran =
        labtwin("run profibus-dp --for 5s --print io.state,io.inputs,io.outputs,master.rounds,dp.errors")
            .succeeds();
    assert_eq!(
        [ran.value("io.state"), ran.value("master.rounds"), ran.value("dp.errors")],
        ["DataExchange", "2", "0"]
    );
    assert_eq!(ran.value("io.inputs"), ran.value("io.outputs"));
}

#[test]
fn the_tank_settles_at_its_set_point_whatever_the_drain() {
    for (options, level) in [("", 60.0), ("--set master.setpoint=35 --set tank.drain=90@60s", 35.0)] {
        let ran = labtwin(&format!("run profibus-pa --for 3min {options} --print tank.level,transmitter.value,transmitter.status,tank.spilled")).succeeds();
        assert!(
            (ran.number("tank.level") - level).abs() < 0.1
                && (ran.number("transmitter.value") - level).abs() < 0.1,
            "{}",
            ran.out
        );
        assert_eq!([ran.value("transmitter.status"), ran.value("tank.spilled")], ["128", "0.0"]);
    }
}

#[test]
fn a_sensor_fault_or_a_cut_segment_closes_the_valve_until_it_is_mended() {
    for fault in ["transmitter.sensor_fault", "pa.cut"] {
        let position = |time: &str| {
            let line = format!(
                "run profibus-pa --for {time} --set {fault}=1@60s --set {fault}=0@90s --print valve.position"
            );
            labtwin(&line).succeeds().number("valve.position")
        };
        assert!(position("59s") > 30.0 && position("89s") == 0.0 && position("120s") > 30.0, "{fault}");
    }
}

#[test]
fn the_class_2_tool_changes_a_limit_while_the_loop_runs() {
    let desk = Desk::new();
    let orders = "--set tool.connect=10 --set tool.write=AI.HI_LIM=50 --set tool.read=AI.HI_LIM --capture transmitter=t.log";
    let ran = desk
        .run(&format!(
            "run profibus-pa --for 60s {orders} --print tool.value,transmitter.connections,transmitter.status"
        ))
        .succeeds();
    assert_eq!(ran.out, "tool.value=50.0\ntransmitter.connections=1\ntransmitter.status=138\n");
    let log = desk.read("t.log");
    let first = |name: &str| log.find(name).unwrap_or_else(|| panic!("no {name}"));
    assert!(
        ["DP_Slave_Init.req", "PHY_DATA.ind", "MSAC2_Initiate.ind", "MSAC2_Write.ind", "MSAC2_Write.res"]
            .map(first)
            .is_sorted()
    );
}

#[test]
fn troubles_on_the_line_are_explained_and_survived() {
    let troubles = [
        ("--set dp.cut=1@1s --set dp.cut=0@3s", "its outputs go safe"),
        ("--set master.dp_lose_token=1@1s", "claims a new token"),
        ("--set dp.noise=0.01@1s --set dp.noise=0@3s", "it is well again"),
        ("--set io.fault=1@1s --set io.fault=0@2s", "short circuit"),
        ("--set io.power=0@1s --set io.power=1@2s", "it does not answer"),
    ];
    for (trouble, words) in troubles {
        let ran = labtwin(&format!("run profibus-dp --for 5s {trouble} --print io.state,master.dp_online"))
            .succeeds()
            .says(words);
        assert_eq!(ran.out, "io.state=DataExchange\nmaster.dp_online=1\n", "{trouble}");
    }
    let desk = Desk::new();
    desk.write("a.ron", scene(r#""master": DpMaster(), "a": DpSlave(), "b": DpSlave()"#));
    let ran = desk
        .run("run a.ron --for 200ms --set b.address=9@100ms --capture dp=dp.log --print a.state")
        .succeeds()
        .says("address 8");
    assert!(
        desk.read("dp.log").contains("two stations sent at once") && ran.value("a.state") == "DataExchange"
    );
}

#[test]
fn a_wrong_ident_shows_beside_the_right_one() {
    let desk = Desk::new();
    desk.write(
        "a.ron",
        scene(r#""master": DpMaster(slaves: [(address: 8, ident: 0x4C55)]), "io": DpSlave()"#),
    );
    desk.run("run a.ron --for 50ms --capture dp=dp.log")
        .succeeds()
        .says("ident 4C55h was expected, and it has 4C54h");
    assert!(desk.read("dp.log").contains("Ident 4C54h expected, 4C55h came"));
}

#[test]
fn an_exported_gsd_makes_the_same_slave_again() {
    let desk = Desk::new();
    desk.run("export profibus-dp io io.gsd").succeeds();
    assert!(desk.run("validate io.gsd").succeeds().out.contains("ident=4C54"));
    desk.write("a.ron", scene(r#""master": DpMaster(), "io": DpSlave(gsd: "IO.GSD")"#));
    assert_eq!(
        desk.run("run a.ron --for 50ms --print io.state").succeeds().value("io.state"),
        "DataExchange"
    );
}

#[test]
fn every_vendors_gsd_has_its_figures_and_makes_a_slave_that_starts() {
    let folder = in_repository("../shared/data/gsd");
    if !folder.is_dir() {
        return eprintln!("skipped: there is no {}", folder.display());
    }
    let files = [
        ("siemens_et200m_im153.gsd", "801D", 111),
        ("B756_P33.GSD", "B756", 1295),
        ("YP0004C2.GSD", "04C2", 3),
        ("SAMS071D.gsd", "071D", 10),
        ("sew_movidrive_pb_slave.gsd", "6003", 12),
        ("eurotherm_tc3001_pbslave.gsd", "0536", 1),
    ];
    for (name, ident, modules) in files {
        let desk = Desk::new();
        desk.write(name, std::fs::read(folder.join(name)).unwrap());
        let out = desk.run(&format!("validate {name}")).succeeds().out;
        assert!(
            out.contains(&format!("ident={ident}"))
                && out.split_whitespace().any(|word| word == format!("modules={modules}")),
            "{out}"
        );
        desk.write("a.ron", scene(&format!(r#""master": DpMaster(), "io": DpSlave(gsd: "{name}")"#)));
        assert_eq!(
            desk.run("run a.ron --for 100ms --print io.state").succeeds().value("io.state"),
            "DataExchange",
            "{name}"
        );
    }
}

#[test]
fn a_cycle_of_125_slaves_takes_the_time_of_the_formula() {
    let slaves: Vec<String> =
        (1..=125).map(|address| format!("\"s{address}\": DpSlave(address: {address})")).collect();
    let desk = Desk::new();
    let devices = format!("\"master\": DpMaster(address: 0), {}", slaves.join(", "));
    // One token in each cycle: no address to look for, and time enough to hold it.
    let bus = "12000000, highest_address: 0, target_rotation: 100000";
    desk.write("a.ron", scene(&devices).replace("500000, highest_address: 3", bus));
    let ran = desk.run("run a.ron --for 500ms --print master.dp_online,master.dp_cycle_ms").succeeds();
    let bits = 125 * (121 + 11 + 121 + 76) + 33 + 76;
    assert!(
        ran.value("master.dp_online") == "125"
            && (ran.number("master.dp_cycle_ms") - f64::from(bits) / 12_000.0).abs() < 0.001,
        "{}",
        ran.out
    );
}

#[test]
#[cfg(unix)]
fn over_a_pseudo_terminal_we_are_slave_master_and_listener() {
    crate::support::python_peers("test_profibus");
}

/// A late acknowledge passes for that of a Chk_Cfg which the slave never took.
#[test]
fn a_slave_that_stays_not_ready_is_started_again() {
    let line = "run profibus-dp --fault delay:dp=100ms@1071ms..3751ms --print io.state";
    assert_eq!(Desk::new().run(&format!("{line} --for 5s")).succeeds().value("io.state"), "WaitCfg");
    let ran = Desk::new().run(&format!("{line} --for 8s")).succeeds().says("still not ready");
    assert_eq!(ran.value("io.state"), "DataExchange");
}

#[test]
fn a_record_that_was_read_in_part_does_not_spoil_the_directory() {
    for cut in ["1/0/4", "1/16/2"] {
        let orders = format!("--set tool.connect=10 --set tool.read={cut} --set tool.read=AI.HI_LIM");
        let ran = labtwin(&format!(
            "run profibus-pa --for 8s {orders} --print tool.failed,tool.value,transmitter.AI.HI_LIM"
        ))
        .succeeds();
        assert_eq!(
            (ran.value("tool.failed"), ran.number("tool.value")),
            ("FALSE", ran.number("transmitter.AI.HI_LIM"))
        );
    }
}

#[test]
fn an_address_that_another_station_has_is_not_given() {
    let ran =
        labtwin("run profibus-pa --for 5s --set tool.set_address=10:11@2s --print tool.result").succeeds();
    assert!(ran.value("tool.result").contains("another station has address 11"), "{}", ran.out);
}
