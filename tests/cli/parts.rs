//! Parts, machines from glTF models, and `whole-lab`.

use std::fs;

use crate::support::{Desk, assert_holds, assert_near, in_repository, labtwin};

/// A box of 80 mm lies on a belt of 1 m, with its front 0.36 m before the beam.
const LINE: &str = r#"(
    version: 1,
    devices: {
        "boxes": Box(at: (x: -0.4, y: 0.102)),
        "belt": Conveyor(speed: 0.2),
        "beam": LightBarrier(),
        // more
    },
)"#;
const RUNNING: &str = "run . --set belt.run=1";
/// A box needs about this many milliseconds to take the belt's speed.
const SLIP: f64 = 40.0;

fn line_with(more: &str) -> Desk {
    let desk = Desk::new();
    desk.write("scene.ron", LINE.replace("// more", more));
    desk
}

#[track_caller]
fn assert_times(found: &[u32], expected: &[f64]) {
    assert_eq!(found.len(), expected.len(), "{found:?}");
    found.iter().zip(expected).for_each(|(found, expected)| assert_near(*found, *expected, SLIP));
}

#[test]
fn a_conveyor_carries_a_box_through_the_barrier_and_off_its_end() {
    let desk = line_with("");
    assert_times(&desk.edges(&format!("{RUNNING} --for 3s"), "beam.detects"), &[1800.0, 2200.0]);
    let at = |time: &str| {
        desk.run(&format!("{RUNNING} --for {time} --print belt.speed,beam.count,world.on_floor")).succeeds()
    };
    // Its centre passes the end after 4.5 s.
    assert_eq!(["4.4s", "5.5s"].map(|time| at(time).number("world.on_floor")), [0.0, 1.0]);
    assert_eq!(at("3s").value("beam.count"), "1");
    assert_near(at("1s").number("belt.speed"), 0.2, 1e-6);
}

#[test]
fn fallen_boxes_are_taken_away_and_stay_counted() {
    let desk = line_with(r#""floor": Box(at: (z: 2)),"#);
    let at = |time: &str| {
        let ran = desk.run(&format!("{RUNNING} --for {time} --print world.boxes,world.on_floor")).succeeds();
        [ran.number("world.boxes"), ran.number("world.on_floor")]
    };
    // It lands between 4.5 and 5 s. The one that appeared on the floor has not fallen.
    assert_eq!([at("9.4s"), at("10s")], [[2.0, 1.0], [1.0, 1.0]]);
    // From a table they would pile up. The last to land is the one that appeared at 90 s.
    let raised =
        LINE.replace("y: 0.102)", "y: 0.852), every_ms: 6000").replace("0.2)", "0.2, at: (y: 0.75))");
    desk.write("scene.ron", raised);
    assert_eq!(at("97s"), [2.0, 16.0]);
}

#[test]
fn a_box_that_is_longer_than_its_belt_is_high_has_not_fallen() {
    let desk = Desk::new();
    desk.write("scene.ron", LINE.replace("Box(", "Box(length_m: 0.18, height_m: 0.05, "));
    assert_eq!(
        desk.run(&format!("{RUNNING} --for 2s --print world.on_floor")).succeeds().value("world.on_floor"),
        "0"
    );
}

#[test]
fn a_box_that_has_long_been_at_rest_still_goes_with_a_belt_and_a_pusher() {
    let desk = line_with(r#""pusher": Pusher(stroke_m: 0.24, at: (x: -0.4, z: -0.1)),"#);
    assert_times(&desk.edges("run . --for 13s --set belt.run=1@10s", "beam.detects"), &[11_800.0, 12_200.0]);
    let pushed = desk.run("run . --for 12s --set pusher.extend=1@10s --print world.on_floor").succeeds();
    assert_eq!(pushed.value("world.on_floor"), "1");
}

#[test]
fn a_conveyor_waits_and_reverses() {
    let desk = line_with("");
    let beam = |more: &str| desk.edges(&format!("{RUNNING} --for 4s {more}"), "beam.detects");
    assert_times(&beam("--set belt.run=0@1s --set belt.run=1@2s"), &[2800.0, 3200.0]);
    // It is 60 mm past the beam by then. Turning round takes it twice as long as starting.
    assert_times(&beam("--set belt.reverse=1@2.5s"), &[1800.0, 2200.0, 2800.0 + SLIP, 3200.0 + SLIP]);
    assert_eq!(beam("--off belt"), []);
}

#[test]
fn boxes_come_by_the_clock_or_by_an_edge_and_wait_for_room() {
    let desk = line_with("");
    let boxes = |more: &str| {
        desk.run(&format!("run . --for 2.5s {more} --print world.boxes")).succeeds().number("world.boxes")
    };
    assert_eq!(boxes("--set belt.run=1 --set boxes.feed=1@1s"), 2.0);
    assert_eq!(boxes("--set boxes.feed=1@1s"), 1.0);
    assert_eq!(boxes("--set boxes.feed=1@1s --set belt.run=1@1.5s"), 2.0);
    desk.write("scene.ron", LINE.replace("Box(", "Box(every_ms: 1000, "));
    assert_eq!(boxes("--set belt.run=1"), 3.0);
}

#[test]
fn a_barrier_for_metal_ignores_cardboard_and_one_without_power_sees_nothing() {
    let desk = line_with(
        r#""metal": LightBarrier(only_metal: true), "tins": Box(metal: true, at: (x: -0.2, y: 0.102)),"#,
    );
    let seen = |more: &str, tag: &str| desk.edges(&format!("{RUNNING} --for 2.5s {more}"), tag);
    assert_times(&seen("", "beam.detects"), &[800.0, 1200.0, 1800.0, 2200.0]);
    assert_times(&seen("", "metal.detects"), &[800.0, 1200.0]);
    assert_eq!(seen("--off beam", "beam.detects"), []);
}

#[test]
fn a_pusher_closes_its_switches_and_springs_back() {
    let desk = line_with(r#""pusher": Pusher(stroke_m: 0.25, speed: 0.5, at: (z: 1)),"#);
    // Each switch sees the last 2 mm, which take 4 ms.
    for back in ["--set pusher.extend=0@1s", "--set pusher.power=0@1s"] {
        let line = format!("run . --for 2s --set pusher.extend=1@100ms {back}");
        for (tag, times) in
            [("pusher.extended", &[596.0, 1004.0][..]), ("pusher.retracted", &[0.0, 104.0, 1496.0])]
        {
            let found = desk.edges(&line, tag);
            assert_eq!(found.len(), times.len(), "{found:?}");
            found.iter().zip(times).for_each(|(found, time)| assert_near(*found, *time, 1.0));
        }
    }
}

#[test]
fn a_pusher_takes_a_box_off_the_belt_only_if_its_stroke_reaches() {
    for (stroke, fallen) in [(0.24, "1"), (0.04, "0")] {
        let desk = line_with(&format!(r#""pusher": Pusher(stroke_m: {stroke}, at: (x: -0.4, z: -0.1)),"#));
        let ran = desk.run("run . --for 2s --set pusher.extend=1@200ms --print world.on_floor").succeeds();
        assert_eq!(ran.value("world.on_floor"), fallen);
    }
}

#[test]
fn a_wall_holds_a_box_on_a_running_belt() {
    // The box comes to rest between x = -0.04 and 0.04, in the beam.
    let desk = line_with(r#""wall": Wall(length_m: 0.2, at: (x: 0.05, y: 0.102, turn: 90)),"#);
    assert_times(&desk.edges(&format!("{RUNNING} --for 6s"), "beam.detects"), &[1800.0]);
}

#[test]
fn buttons_work_lamps_through_wires() {
    let desk = Desk::new();
    let scene = r#"(
        version: 1,
        devices: {"start": Button(), "stop": Button(normally_closed: true), "green": Lamp(), "red": Lamp()},
        wires: [(from: "start.contact", to: "green.on"), (from: "stop.contact", to: "red.on")],
    )"#;
    let lamps = |more: &str| {
        desk.write("scene.ron", scene)
            .run(&format!("run . --for 10ms {more} --print green.on,red.on"))
            .succeeds()
            .out
    };
    assert_eq!(lamps(""), "green.on=FALSE\nred.on=TRUE\n");
    assert_eq!(lamps("--set start.pressed=1 --set stop.pressed=1"), "green.on=TRUE\nred.on=FALSE\n");
    assert_eq!(lamps("--set start.pressed=1 --off start,stop"), "green.on=FALSE\nred.on=FALSE\n");
    desk.run("run . --for 10ms --set start.contact=1").ends_with(2).says("can only be read");
}

const MACHINE: &str = r#"(
    version: 1,
    devices: {
        "lift": Machine(
            model: "model.gltf",
            joints: {
                "hoist": (node: "Carriage", motion: SlidesY, limits: (0, 0.3), start: 0.1, speed: 0.25, gear: 0.0001),
                "swing": (node: "Ram", motion: TurnsY, speed: 90),
            },
            sensors: {"half_way": (joint: "hoist", between: (0.1501, 0.2001))},
        ),
        "lamp": Lamp(),
    },
    wires: [(from: "lift.half_way", to: "lamp.on")],
)"#;

fn model() -> String {
    fs::read_to_string(in_repository("scenes/lift/lift.gltf")).unwrap()
}

fn machine() -> Desk {
    let desk = Desk::new();
    desk.write("scene.ron", MACHINE).write("model.gltf", model());
    desk
}

#[test]
fn a_machine_from_a_model_moves_its_joints_within_their_limits() {
    let desk = machine();
    for (options, joint, position) in [
        ("--for 400ms --set lift.hoist.forward=1", "hoist", 0.2),
        ("--for 2s --set lift.hoist.forward=1", "hoist", 0.3),
        ("--for 2s --set lift.hoist.back=1", "hoist", 0.0),
        ("--for 1s --set lift.hoist.forward=1 --set lift.hoist.back=1", "hoist", 0.1),
        ("--for 1s --set lift.hoist.drive=-20", "hoist", 0.05),
        ("--for 10ms --set lift.hoist.shaft=1500", "hoist", 0.25),
        ("--for 1s --set lift.hoist.forward=1 --off lift", "hoist", 0.1),
        ("--for 1s --set lift.hoist.forward=1 --fault jam:lift.hoist.position@201ms", "hoist", 0.15),
        ("--for 5s --set lift.swing.forward=1", "swing", 90.0),
        ("--for 1s --set lift.swing.back=1", "swing", 270.0),
    ] {
        let tag = format!("lift.{joint}.position");
        let ran = desk.run(&format!("run . {options} --print {tag}")).succeeds();
        assert!((ran.number(&tag) - position).abs() < 1e-6, "{options}: {}", ran.out);
        assert_eq!(ran.err, "");
    }
    assert_eq!(desk.edges("run . --for 1s --set lift.hoist.forward=1", "lamp.on"), [201, 401]);
}

#[test]
fn the_meshes_of_a_model_carry_a_box() {
    // The platform's top is 0.099 m above the hoist's position, and a beam 0.135 m above its barrier's place.
    let parts = r#""lamp": Lamp(), "box": Box(at: (y: 0.2)), "beam": LightBarrier(at: (y: 0.235)),"#;
    let desk = machine();
    desk.write("scene.ron", MACHINE.replace(r#""lamp": Lamp(),"#, parts));
    // The box's top has 0.37 - (0.199 + 0.07) m to rise.
    assert_times(
        &desk.edges("run . --for 2s --set lift.hoist.forward=1@500ms", "beam.detects"),
        &[500.0 + 404.0, 500.0 + 684.0],
    );
}

#[test]
fn a_broken_huge_or_missing_model_is_named_and_the_rest_runs() {
    let (desk, model) = (machine(), model());
    let gltf = |nodes: &str| {
        format!(r#"{{"asset": {{"version": "2.0"}}, "scenes": [{{"nodes": [0]}}], "nodes": {nodes}}}"#)
    };
    let with_change = |change: &str| {
        desk.write("model.gltf", &model).python(
            &format!("import json; m = json.load(open('model.gltf')); {change}; print(json.dumps(m))"),
            &[],
        )
    };
    for (content, cause) in [
        (Some(model[..model.len() / 2].to_owned()), "EOF"),
        (Some(model.clone() + &" ".repeat(4 << 20)), "larger than the limit of 4 MiB"),
        (Some(gltf("[{}]")), "it has no triangles"),
        (Some(gltf(r#"[{"children": [0]}]"#)), "more than 1000 nodes"),
        (Some(with_change("m['accessors'][0]['count'] = 4_000_000_000")), "is damaged"),
        (Some(with_change("m['buffers'][0]['uri'] = 'gone.bin'")), "gone.bin"),
        (None, "there is no such file"),
    ] {
        match content {
            Some(content) => _ = desk.write("model.gltf", content),
            None => fs::remove_file(desk.path("model.gltf")).unwrap(),
        }
        let ran = desk.run("run . --for 300ms --set lift.hoist.forward=1 --print lamp.on").succeeds();
        assert_eq!(
            ran.says("model.gltf cannot be used").says(cause).says("scene.ron:5:").out,
            "lamp.on=TRUE\n"
        );
    }
}

#[test]
fn a_misspelled_node_is_a_warning_and_a_misspelled_joint_an_error() {
    let desk = machine();
    let validate = |right: &str, wrong: &str| {
        desk.write("scene.ron", MACHINE.replace(right, wrong)).run("validate scene.ron")
    };
    validate("Carriage", "Cariage").succeeds().says("scene.ron:7:").says("did you mean `Carriage`?");
    validate(r#"joint: "hoist""#, r#"joint: "hoits""#)
        .ends_with(2)
        .says("scene.ron:10:")
        .says("did you mean `hoist`?");
    validate(r#""swing""#, r#""Hoist""#).ends_with(2).says("a name of its own");
}

#[test]
fn whole_lab_has_every_tag_of_every_station_behind_its_prefix() {
    let all = labtwin("tags whole-lab").succeeds().first_words();
    for (prefix, scene) in [
        ("manipulator", "manipulator"),
        ("omni", "omni-robot"),
        ("canopen", "canopen-drive"),
        ("dp", "profibus-dp"),
        ("pa", "profibus-pa"),
        ("tg", "tg-motion"),
        ("translator", "translator"),
        ("lift", "lift"),
    ] {
        let own: Vec<_> = all.iter().filter_map(|tag| tag.strip_prefix(prefix)?.strip_prefix('.')).collect();
        assert_eq!(own, labtwin(&format!("tags {scene}")).succeeds().first_words(), "{scene}");
    }
}

#[test]
fn the_stations_of_whole_lab_run_side_by_side_and_fail_alone() {
    let tags = "manipulator.arm.online,dp.io.state,translator.router.pairs,tg.tg.running,lift.arrived.count";
    let run = |more: &str| labtwin(&format!("run whole-lab --for 4s {more} --print {tags}")).succeeds().out;
    let sound = run("");
    assert_eq!(
        sound,
        "manipulator.arm.online=TRUE\ndp.io.state=DataExchange\ntranslator.router.pairs=2\n\
        tg.tg.running=TRUE\nlift.arrived.count=1\n"
    );
    assert_eq!(run("--fault cut:manipulator.epsnet@1s"), sound.replace("online=TRUE", "online=FALSE"));
    assert_holds(&labtwin("run whole-lab --for 1ms --print arm.angle").ends_with(2).err, "manipulator.arm");
}
