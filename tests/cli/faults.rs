//! `--fault`, and a scene's own faults. A wire carries a change in the next millisecond.

use crate::support::{Desk, Ran, assert_near};

const PANEL: &str = r#"(
    version: 1,
    devices: {
        "left": Button(), "right": Button(), "red": Lamp(), "green": Lamp(),
        "pusher": Pusher(stroke_m: 1, speed: 0.125),
    },
    wires: [(from: "left.contact", to: "red.on"), (from: "right.contact", to: "green.on")],
    // more
)"#;
const PRESSED: &str = "run panel.ron --for 500ms --set left.pressed=1@100ms";

/// The PLC has no program, so `--set` works the arm's motors. It turns by 30° a second.
const ARM: &str = r#"(
    version: 1,
    buses: {"line": Epsnet(baud: 230400)},
    devices: {"arm": Manipulator(timeout_ms: 20), "plc": Tecomat()},
)"#;
const TURNING: &str = "run arm.ron --set arm.angle=100 --set plc.%Y3.0=1";
/// The arm learns of an output within two exchanges of 10 ms.
const LATE_DEGREES: f64 = 0.6;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("panel.ron", PANEL).write("arm.ron", ARM);
    desk
}

#[test]
fn a_stuck_wire_keeps_its_value_from_either_end_and_only_for_its_time() {
    let desk = desk();
    let lamp = |fault: &str| desk.edges(&format!("{PRESSED} {fault}"), "red.on");
    assert_eq!(lamp(""), [101]);
    assert_eq!(lamp("--fault stuck:red.on=0"), []);
    assert_eq!(lamp("--fault stuck:left.contact=FALSE@200ms..300ms"), [101, 200, 300]);
    assert_eq!(lamp("--fault STUCK:Red.On=1@20ms..50ms --fault stuck:red.on=0@400ms"), [20, 50, 101, 400]);
}

#[test]
fn a_stuck_sensor_of_a_machine_misleads_the_plc() {
    let desk = desk();
    let seen = |fault: &str| {
        desk.edges(&format!("run arm.ron --for 1s --set arm.angle=75 --set plc.%Y3.0=1 {fault}"), "plc.%X3.2")
    };
    // The sensor sees 89° to 91°.
    let [rise, fall] = seen("")[..] else { panic!("the arm passes 90° once") };
    assert_near(rise, 14.0 / 0.03 + 20.0, 20.0);
    assert_near(fall - rise, 2.0 / 0.03, 10.0);
    assert_eq!(seen("--fault stuck:arm.at_90=0"), []);
}

#[test]
fn a_bouncing_contact_chatters_every_12_ms_after_each_change() {
    let desk = desk();
    assert_eq!(
        desk.edges(&format!("{PRESSED} --fault bounce:left.contact"), "red.on"),
        [101, 113, 125, 137, 141]
    );
    let line = format!("{PRESSED} --set left.pressed=0@300ms --fault bounce:left.contact=30ms");
    assert_eq!(desk.edges(&line, "red.on"), [101, 113, 125, 301, 313, 325]);
}

#[test]
fn swapped_wires_light_the_other_lamp() {
    let (desk, line) = (desk(), format!("{PRESSED} --fault swap:red.on=green.on@200ms..300ms"));
    assert_eq!(desk.edges(&line, "red.on"), [101, 200, 300]);
    assert_eq!(desk.edges(&line, "green.on"), [200, 300]);
}

#[test]
fn swapped_motors_turn_the_arm_the_other_way() {
    let angle = |fault: &str| {
        desk().run(&format!("{TURNING} --for 2s {fault} --print arm.angle")).succeeds().number("arm.angle")
    };
    assert_near(angle(""), 160.0, LATE_DEGREES);
    assert_near(angle("--fault swap:arm.motor_left=arm.motor_right"), 40.0, LATE_DEGREES);
}

#[test]
fn a_jammed_axis_loses_the_way_of_that_time() {
    let desk = desk();
    let line = "run panel.ron --for 4s --set pusher.extend=1 --fault jam:pusher@1s..3s";
    let ran = desk.run(&format!("{line} --print pusher.position,pusher.blocked")).succeeds();
    assert_near(ran.number("pusher.position"), 2.0 * 0.125, 0.0002);
    assert_eq!(ran.value("pusher.blocked"), "FALSE");
    let ran =
        desk.run(&format!("{TURNING} --for 3s --fault jam:arm.angle@1s..2s --print arm.angle")).succeeds();
    assert_near(ran.number("arm.angle"), 160.0, LATE_DEGREES);
}

#[test]
fn a_device_without_power_is_dead_until_it_comes_back() {
    let desk = desk();
    assert_eq!(desk.edges(&format!("{PRESSED} --fault power:left@200ms..300ms"), "red.on"), [101, 200, 300]);
    // A PLC that starts again has cleared its outputs, so the arm turns for the first second only.
    let ran = desk
        .run(&format!("{TURNING} --for 3s --fault power:plc@1s..2s --print arm.angle,arm.online,plc.%Y3"));
    assert_eq!((ran.value("arm.online"), ran.value("plc.%Y3")), ("TRUE", "0"));
    assert_near(ran.number("arm.angle"), 130.0 + 3.0 * 0.02 * 30.0, 1.0);
}

#[test]
fn a_cut_cable_takes_the_arm_offline_after_three_timeouts() {
    let edges = desk().edges("run arm.ron --for 2s --fault cut:line@500ms..1s", "arm.online");
    let [_, lost, back] = edges[..] else { panic!("{edges:?}") };
    assert_near(lost, 500.0 + 3.0 * 25.0, 15.0);
    assert_near(back, 1025.0, 25.0);
}

#[test]
fn noise_damages_frames_by_its_chance_and_its_seed() {
    let desk = desk();
    desk.write(
        "line.ron",
        r#"(version: 1, buses: {"line": Epsnet(baud: 230400)}, devices: {"terminal": Terminal()})"#,
    );
    let run = |more: &str| {
        let mut command =
            desk.command(&format!("run line.ron --for 1s {more} --print line.frames,line.errors"));
        command.args((0..400).map(|frame| format!("--set=terminal.send=10 04 7E 69 EB 16@{}ms", 2 * frame)));
        let ran = Ran::of(&mut command).succeeds();
        assert_eq!(ran.value("line.frames"), "400");
        ran.number("line.errors")
    };
    assert_eq!(run(""), 0.0);
    // Six characters of 11 bits. The tolerances are four standard deviations.
    let share = 1.0 - 0.99f64.powi(66);
    let errors = [1, 1, 2, 3].map(|seed| run(&format!("--fault noise:line=0.01 --seed {seed}")));
    errors.iter().for_each(|errors| assert_near(*errors, 400.0 * share, 40.0));
    assert!(errors[0] == errors[1] && errors[1..] != [errors[0]; 3], "{errors:?}");
    assert_near(run("--fault noise:line=0.01@0..200ms"), 100.0 * share, 20.0);
}

#[test]
fn a_delay_makes_a_signal_late_and_a_reply_twice_as_late() {
    let desk = desk();
    let line = format!("{PRESSED} --set left.pressed=0@110ms --fault delay:left.contact=50ms");
    assert_eq!(desk.edges(&line, "red.on"), [151, 161]);

    let scene = r#"(
        version: 1,
        buses: {"line": Epsnet(baud: 19200)},
        devices: {"terminal": Terminal(), "plc": Tecomat(address: 4)},
        set: {"terminal.send": "10 04 7E 69 EB 16"},
    )"#;
    let answered = |fault: &str| {
        desk.write("line.ron", scene)
            .changes(&format!("run line.ron --for 200ms {fault}"), "terminal.replies")[1]
            .0
    };
    // The line's rest of three characters passes while the request is on its way.
    assert_near(answered("--fault delay:line=20ms") - answered(""), 40.0 - 33.0 / 19.2, 1.0);
}

#[test]
fn a_hidden_fault_works_like_an_open_one_and_no_output_names_it() {
    let desk = desk();
    for field in ["faults", "hidden_faults"] {
        desk.write(
            "panel.ron",
            PANEL.replace("// more", &format!(r#"{field}: ["swap:red.on=green.on@200ms"],"#)),
        );
        assert_eq!(desk.edges(PRESSED, "green.on"), [200], "{field}");
    }
    for line in
        [&format!("{PRESSED} --record a.ltrec"), "replay a.ltrec", "tags panel.ron", "validate panel.ron"]
    {
        let ran = desk.run(line).succeeds();
        assert!(!(ran.out + &ran.err).contains("swap"), "{line}");
    }
    assert_eq!(desk.edges("replay a.ltrec", "green.on"), [200]);

    desk.write("room.ron", r#"(version: 1, include: {"a": (scene: "panel.ron")})"#);
    assert_eq!(desk.edges("run room.ron --for 500ms --set a.left.pressed=1", "a.green.on"), [200]);
}

#[test]
fn a_fault_that_is_misspelled_or_does_not_fit_is_a_wrong_call() {
    let desk = desk();
    for (fault, words) in [
        ("stuk:red.on=1", "`stuk:red.on=1` is no fault; write stuck:TAG=VALUE"),
        ("red.on=1", "is no fault"),
        ("stuck:red.on", "is no fault"),
        ("power:red=1", "is no fault"),
        ("power:red@3s..1s", "is no fault"),
        ("power:red@soon", "`soon` is not a time"),
        ("delay:red.on=11s", "at most 10 s"),
        ("noise:line=2", "a number from 0 to 1"),
        ("stuck:red.on=maybe", "`maybe` is not TRUE or FALSE"),
        ("stuck:left.contakt=1", "did you mean `contact`?"),
        ("power:pushr", "did you mean `pusher`?"),
        ("cut:red", "`red` cannot have this kind of fault"),
        ("jam:red", "`red` cannot have this kind of fault"),
        ("stuck:pusher.extended=1", "no fault can reach it"),
        ("bounce:pusher.position", "cannot bounce"),
        ("swap:red.on=pusher.position", "swap two tags of one type"),
    ] {
        assert_eq!(
            desk.run(&format!("{PRESSED} --fault {fault} --print red.on")).ends_with(2).says(words).out,
            ""
        );
    }
    desk.run(&format!("{PRESSED} {}", "--fault power:red ".repeat(65)))
        .ends_with(2)
        .says("at most 64 faults");
}

#[test]
fn a_wrong_fault_in_a_scene_has_its_place() {
    let desk = desk();
    desk.write(
        "panel.ron",
        PANEL.replace("// more", "faults: [\"stuk:red.on=1\"],\n    hidden_faults: [\"power:gren\"],"),
    );
    desk.run("validate panel.ron")
        .ends_with(2)
        .says("panel.ron:8:")
        .says("is no fault")
        .says("panel.ron:9:")
        .says("`green`?");
}

#[test]
fn faults_on_one_target_hold_until_the_last_has_ended() {
    let desk = desk();
    for times in
        [["100ms..300ms", "200ms..400ms"], ["200ms..400ms", "100ms..200ms"], ["100ms..400ms", "200ms..300ms"]]
    {
        let faults = times.map(|time| format!("--fault cut:line@{time}")).join(" ");
        assert_eq!(
            desk.edges(&format!("run arm.ron --for 500ms {faults}"), "line.cut"),
            [100, 400],
            "{faults}"
        );
    }
    let noise = "run arm.ron --for 500ms --set line.noise=0.125 --fault noise:line=0.25@100ms..400ms --fault noise:line=0.5@200ms..300ms";
    let values: Vec<String> = desk.changes(noise, "line.noise").into_iter().map(|(_, value)| value).collect();
    assert_eq!(values, ["0.125", "0.25", "0.5", "0.25", "0.125"]);
}

#[test]
fn swaps_that_share_a_wire_leave_it_sound() {
    let desk = desk();
    let faults =
        "--fault swap:left.contact=right.contact@10ms..30ms --fault swap:right.contact=red.on@20ms..40ms";
    assert_eq!(desk.edges(&format!("{PRESSED} {faults}"), "red.on"), [101]);
}

#[test]
fn a_stuck_button_comes_back_to_where_the_user_has_left_it() {
    let desk = desk();
    let held = |more: &str| {
        let line = format!(
            "run panel.ron --for 500ms --fault stuck:left.pressed=1@200ms..300ms {more} --print left.pressed"
        );
        desk.run(&line).succeeds().value("left.pressed").to_owned()
    };
    assert_eq!(held(""), "FALSE");
    assert_eq!(held("--set left.pressed=1@100ms"), "TRUE");
    assert_eq!(held("--set left.pressed=1@100ms --set left.pressed=0@250ms"), "FALSE");
    assert_eq!(held("--set left.pressed=0@220ms --set left.pressed=1@250ms"), "TRUE");
}

#[test]
fn of_two_faults_that_hold_one_signal_the_last_acts_and_neither_stays() {
    let desk = desk();
    let both = "run arm.ron --for 1s --off plc --fault stuck:arm.motor_out=1 --fault stuck:arm.motor_out=0 --print arm.reach";
    assert_eq!(desk.run(both).succeeds().number("arm.reach"), 0.0);
    for faults in [["1@100ms..300ms", "0@200ms..400ms"], ["0@200ms..400ms", "1@100ms..300ms"]] {
        let faults = faults.map(|fault| format!("--fault stuck:left.pressed={fault}")).join(" ");
        let ran = desk.run(&format!("run panel.ron --for 500ms {faults} --print left.pressed")).succeeds();
        assert_eq!(ran.value("left.pressed"), "FALSE", "{faults}");
    }
}

#[test]
fn a_delay_rounds_up_to_a_tick() {
    let desk = desk();
    assert_eq!(desk.edges(&format!("{PRESSED} --fault delay:red.on=1100us"), "red.on"), [103]);
    let ran = desk.run("run arm.ron --for 5ms --fault delay:line=900us --print line.delay_ms").succeeds();
    assert_eq!(ran.value("line.delay_ms"), "1");
}
