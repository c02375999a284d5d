//! The omni robot under its bundled program: paths, commands, slip and faults.

use crate::support::{Desk, Ran, labtwin};

const METRES_PER_INC: f64 = 0.001_767_15;
const LINE: &str = "--set plc.input2=0 --set plc.input1=1";
const IDLE: &str = "--set plc.input2=0";

#[derive(Clone, Copy, Debug)]
struct Sample {
    time: f64,
    x: f64,
    y: f64,
    heading: f64,
    speed: f64,
    corners: f64,
    drives: [f64; 3],
}

impl Sample {
    fn distance(self, (x, y): (f64, f64)) -> f64 {
        (self.x - x).hypot(self.y - y)
    }
}

/// A run, sampled every 10 ms.
struct Drive {
    ran: Ran,
    samples: Vec<Sample>,
}

impl Drive {
    #[track_caller]
    fn new(options: &str) -> Self {
        let desk = Desk::new();
        let sampled = "robot.x,robot.y,robot.heading,robot.speed,plc.corners,drive2.position,drive3.position,drive4.position";
        let others = "plc.problem,plc.problem_node,plc.state,plc.corrections,plc.position_x,plc.position_y,plc.mouse_x,mouse.x,mouse.y";
        let ran = desk
            .run(&format!("run omni-robot {options} --print {sampled},{others} --csv run.csv --every 10ms"))
            .succeeds();
        let sample = |row: &str| {
            let numbers: Vec<f64> = row.split(',').take(9).map(|number| number.parse().unwrap()).collect();
            let [time, x, y, heading, speed, corners, first, second, third] = numbers[..] else {
                panic!("{row}")
            };
            Sample { time, x, y, heading, speed, corners, drives: [first, second, third] }
        };
        Self { ran, samples: desk.read("run.csv").lines().skip(1).map(sample).collect() }
    }

    /// Where it stood each time that the program counted a corner.
    fn corners(&self) -> Vec<Sample> {
        self.samples.windows(2).filter(|pair| pair[1].corners > pair[0].corners).map(|pair| pair[1]).collect()
    }

    fn end(&self) -> Sample {
        *self.samples.last().unwrap()
    }

    fn most(&self, measure: impl Fn(&Sample) -> f64) -> f64 {
        self.samples.iter().map(measure).fold(0.0, f64::max)
    }

    fn stands_from(&self) -> f64 {
        self.samples.iter().rfind(|sample| sample.speed > 0.005).map_or(0.0, |sample| sample.time)
    }

    #[track_caller]
    fn stopped_at(&self, wanted: &[(f64, f64)]) -> &Self {
        let corners = self.corners();
        assert_eq!(corners.len(), wanted.len(), "{corners:?}\n{}", self.ran.err);
        for (corner, wanted) in corners.iter().zip(wanted) {
            assert!(corner.distance(*wanted) < 0.02 && corner.speed < 0.005, "{corner:?} is not {wanted:?}");
        }
        self
    }

    #[track_caller]
    fn never_turned(&self) -> &Self {
        assert!(
            self.most(|sample| sample.heading.abs()) < 2.0,
            "{}",
            self.most(|sample| sample.heading.abs())
        );
        self
    }

    #[track_caller]
    fn failed_with(self, problem: &str, node: u8, words: &str) -> Self {
        let reported = ["plc.state", "plc.problem", "plc.problem_node"].map(|tag| self.ran.value(tag));
        assert_eq!(reported, ["FAILED", problem, &node.to_string()], "{}", self.ran.err);
        assert!(self.end().speed < 0.001);
        Self { ran: self.ran.says(words), ..self }
    }
}

const LINE_CORNERS: [(f64, f64); 2] = [(1.882, 0.0), (0.0, 0.0)];
const SQUARE_CORNERS: [(f64, f64); 4] = [(1.882, 0.0), (1.882, -1.882), (0.0, -1.882), (0.0, 0.0)];
const POLYGON_CORNERS: [(f64, f64); 8] = [
    (0.947, -0.406),
    (1.894, 0.0),
    (2.301, 0.947),
    (1.894, 1.894),
    (0.947, 2.301),
    (0.0, 1.894),
    (0.406, 0.947),
    (0.0, 0.0),
];

#[test]
fn the_scene_has_its_fixed_tags() {
    let listed = labtwin("tags omni-robot").succeeds();
    let names: Vec<&str> = listed.out.lines().filter_map(|line| line.split_whitespace().next()).collect();
    let fixed = "robot.x robot.y robot.heading plc.input1 plc.input8 plc.correction drive2.position drive4.statusword \
                 mouse.x mouse.y floor.friction can.frames rs232.cut";
    fixed.split_whitespace().for_each(|tag| assert!(names.contains(&tag), "{tag}"));
}

#[test]
fn as_it_comes_it_drives_the_square_once_without_a_complaint() {
    let drive = Drive::new("--for 30s");
    drive.stopped_at(&SQUARE_CORNERS).never_turned();
    let worked = [[1065.0, -532.5, -532.5], [1065.0, 389.8, -1454.8], [0.0, 922.3, -922.3], [0.0; 3]];
    for (corner, worked) in drive.corners().iter().zip(worked) {
        assert!((0..3).all(|wheel| (corner.drives[wheel] - worked[wheel]).abs() <= 1.5), "{corner:?}");
    }
    assert_eq!(drive.ran.err, "");
    let errors = labtwin("run omni-robot --for 30s --print can.errors,rs232.errors").succeeds();
    assert_eq!(errors.out, "can.errors=0\nrs232.errors=0\n");
}

#[test]
fn every_path_meets_its_corners_fast_and_slow_with_and_without_correction() {
    for (input, corners) in [(1, &LINE_CORNERS[..]), (2, &SQUARE_CORNERS), (4, &POLYGON_CORNERS)] {
        for (options, speed) in
            [("", 0.884), ("--set plc.input8=1", 0.353), ("--set plc.correction=1", 0.884)]
        {
            let drive = Drive::new(&format!("--for 40s {IDLE} --set plc.input{input}=1 {options}"));
            drive.stopped_at(corners).never_turned();
            assert!((drive.most(|sample| sample.speed) - speed).abs() < 0.01, "{input} {options}");
        }
    }
}

#[test]
fn a_switch_counts_once_and_the_lowest_wins() {
    Drive::new("--for 30s --set plc.input1=1").stopped_at(&LINE_CORNERS);
    let again = format!("--for 30s {LINE} --set plc.input1=0@15s --set plc.input1=1@16s");
    Drive::new(&again).stopped_at(&[LINE_CORNERS, LINE_CORNERS].concat());
}

#[test]
fn home_interrupts_a_slow_path_and_is_fast() {
    let drive = Drive::new("--for 25s --set plc.input8=1 --set plc.input7=1@13s");
    drive.stopped_at(&[(1.882, 0.0), (0.0, 0.0)]).never_turned();
    assert!(drive.most(|sample| sample.speed) > 0.87);
}

#[test]
fn stop_holds_it_at_any_moment_and_it_finds_home_afterwards() {
    // While the first move is loaded, as it starts, at full speed, and about the first corner.
    for millis in (4600..5400).step_by(70).chain([6500]).chain((8000..8700).step_by(110)) {
        let drive = Drive::new(&format!(
            "--for 15s --set plc.stop=1@{millis}ms --set plc.input2=0@10s --set plc.stop=0@10s --set plc.input7=1@10s"
        ));
        let held = f64::from(millis) / 1000.0 + 0.6..10.0;
        assert!(
            drive.samples.iter().all(|sample| !held.contains(&sample.time) || sample.speed < 0.005),
            "{millis}"
        );
        assert!(drive.never_turned().end().distance((0.0, 0.0)) < 0.01, "{millis}");
        assert_eq!((drive.ran.value("plc.state"), &*drive.ran.err), ("READY", ""), "{millis}");
    }
}

#[test]
fn the_operator_sends_it_directly_or_by_way_of_the_origin() {
    let inc = |x: f64, y: f64| (x * METRES_PER_INC, y * METRES_PER_INC);
    let targets =
        format!("--for 25s {IDLE} --set plc.target_x=600 --set plc.target_y=-300 --set plc.target_y=400@10s");
    let direct = Drive::new(&targets);
    direct.stopped_at(&[inc(600.0, -300.0), inc(600.0, 400.0)]).never_turned();
    assert!((direct.most(|sample| sample.speed) - 0.438).abs() < 0.01);
    assert!((direct.ran.number("plc.position_y") - 400.0).abs() <= 1.0);
    let roundabout = Drive::new(&format!("{targets} --set plc.via_origin=1@9s --set plc.speed=400@9s"));
    roundabout.stopped_at(&[inc(600.0, -300.0), (0.0, 0.0), inc(600.0, 400.0)]);
    assert!((roundabout.most(|sample| sample.speed) - 0.707).abs() < 0.01);
}

#[test]
fn wild_values_from_the_operator_are_limited() {
    for (values, least_x) in
        [("plc.speed=65535 --set plc.ramp_up=1", 2.0), ("plc.speed=1 --set plc.ramp_down=65535", 0.5)]
    {
        let drive = Drive::new(&format!("--for 15s {IDLE} --set plc.target_x=2000000000 --set {values}"));
        assert!(drive.never_turned().end().x > least_x, "{:?}", drive.end());
        assert_eq!(drive.ran.value("plc.state"), "MOVING");
    }
}

#[test]
fn a_new_target_stops_a_path_and_the_switches_wait() {
    let drive = Drive::new("--for 14s --set plc.target_y=500@6s --set plc.input7=1@7s --set plc.input7=0@8s");
    drive.stopped_at(&[(0.0, 500.0 * METRES_PER_INC)]).never_turned();
}

#[test]
fn it_turns_on_the_spot_and_on_its_way() {
    let drive = Drive::new(&format!(
        "--for 14s {IDLE} --set plc.target_heading=90 --set plc.target_x=600@8s --set plc.target_heading=-30@8s"
    ));
    let corners = drive.stopped_at(&[(0.0, 0.0), (600.0 * METRES_PER_INC, 0.0)]).corners();
    assert!(corners[0].drives.iter().all(|position| (position - 222.2).abs() < 1.0), "{corners:?}");
    assert!(
        (corners[0].heading - 90.0).abs() < 0.5 && (corners[1].heading + 30.0).abs() < 0.5,
        "{corners:?}"
    );
}

#[test]
fn the_mouse_counts_15_02_to_the_inc_and_the_program_measures_another() {
    let far_end = format!("--for 12s {IDLE} --set plc.target_x=1065");
    let drive = Drive::new(&far_end);
    assert!(
        (drive.ran.number("mouse.x") - 15_997.0).abs() < 30.0
            && (drive.ran.number("plc.mouse_x") - 1065.0).abs() <= 2.0
    );
    let finer = labtwin(&format!(
        "run omni-robot {far_end} --set mouse.counts_per_cm=120 --print plc.measured_counts_per_inc"
    ));
    assert!((finer.number("plc.measured_counts_per_inc") - 21.2).abs() < 0.05, "{}", finer.out);
}

#[test]
fn correction_cuts_the_error_of_a_slick_floor_to_a_fifth() {
    for friction in [0.3, 0.25, 0.2, 0.15, 0.1, 0.05] {
        let run = |correction: u8| {
            Drive::new(&format!(
                "--for 40s {LINE} --set floor.friction={friction} --set plc.correction={correction}"
            ))
        };
        let (plain, corrected) = (run(0), run(1));
        let [before, after] = [&plain, &corrected].map(|drive| drive.corners()[0].distance(LINE_CORNERS[0]));
        assert!(before >= 0.1 && after <= before / 5.0 && after < 0.02, "{friction}: {before} and {after}");
        assert!((plain.corners()[0].drives[0] - 1065.0).abs() <= 1.0, "the encoders miss the slip");
        plain.ran.says("wheel 1 slips");
    }
}

#[test]
fn correction_gets_the_square_across_the_slick_patch() {
    let plain = Drive::new("--for 25s --set floor.patches=1");
    assert!(plain.end().distance((0.0, 0.0)) > 0.1, "{:?}", plain.end());
    Drive::new("--for 40s --set floor.patches=1 --set plc.correction=1").stopped_at(&SQUARE_CORNERS);
}

#[test]
fn standard_drives_run_the_same_program() {
    let desk = Desk::new();
    let solution =
        crate::support::in_repository("scenes/omni-robot/solution").display().to_string().replace('\\', "/");
    let scene =
        std::fs::read_to_string(crate::support::in_repository("scenes/omni-robot/scene.ron")).unwrap();
    assert!(scene.contains("IclaLegacy"));
    desk.write(
        "scene.ron",
        scene.replace("IclaLegacy", "Standard").replace("\"solution\"", &format!("\"{solution}\"")),
    );
    let ran = desk.run("run . --for 20s --print plc.corners,robot.x,robot.y").succeeds();
    assert!(
        ran.number("plc.corners") == 4.0 && ran.number("robot.x").hypot(ran.number("robot.y")) < 0.02,
        "{}",
        ran.out
    );
}

#[test]
fn the_starter_starts_the_drives_and_leaves_the_robot_standing() {
    let desk = Desk::new();
    desk.run("new omni-robot mine").succeeds();
    let ran = desk.run("run mine --for 10s --print robot.x,drive3.nmt").succeeds();
    assert_eq!((&*ran.out, &*ran.err), ("robot.x=0.0\ndrive3.nmt=Operational\n", ""));
}

#[test]
fn a_cut_cable_stops_it_straight_and_after_a_reset_it_finds_home() {
    let cut =
        Drive::new("--for 10s --set can.cut=1@6s").failed_with("NO_DRIVE_ANSWERS", 0, "the cable is cut");
    assert!(cut.never_turned().stands_from() < 6.8 && cut.end().x < 1.6, "{:?}", cut.end());
    let mended = Drive::new(
        "--for 18s --set can.cut=1@6s --set can.cut=0@9s --set plc.reset=1@10s --set plc.input7=1@10s",
    );
    mended.stopped_at(&[(0.0, 0.0)]).never_turned();
}

#[test]
fn a_dead_drive_is_named_and_the_others_stop() {
    let dead = Drive::new("--for 10s --off drive3").failed_with("DRIVE_SILENT", 3, "drive3");
    assert_eq!(dead.stands_from(), 0.0);
    let dying = Drive::new("--for 10s --set drive4.power=0@6s").failed_with(
        "DRIVE_SILENT",
        4,
        "node-ID 4 does not answer",
    );
    assert!(dying.stands_from() < 7.0, "{}", dying.stands_from());
}

#[test]
fn wrong_terminators_are_named_and_133_ohms_do_no_harm() {
    for (fault, words) in [("can.terminators=0", "terminator"), ("can.terminator_ohms=1200", "600 Ω")] {
        let drive =
            Drive::new(&format!("--for 10s --set {fault}@6s")).failed_with("NO_DRIVE_ANSWERS", 0, words);
        assert!(drive.stands_from() < 6.8, "{fault}");
        assert_eq!(Drive::new(&format!("--for 10s --set {fault}")).stands_from(), 0.0);
    }
    Drive::new("--for 20s --set can.terminator_ohms=133").stopped_at(&SQUARE_CORNERS);
}

#[test]
fn a_duplicate_node_id_and_a_wrong_bit_rate_are_named_and_nothing_moves() {
    let twins = Drive::new("--for 10s --set drive4.node_id=3").failed_with(
        "DRIVE_SILENT",
        4,
        "drive3 and drive4 both have node-ID 3",
    );
    assert_eq!(twins.stands_from(), 0.0);
    let stranger =
        Drive::new("--for 10s --set drive2.bit_rate=125000").failed_with("DRIVE_SILENT", 2, "125000");
    assert_eq!(stranger.stands_from(), 0.0);
}

#[test]
fn a_drives_fault_stops_all_three() {
    for (fault, node, words) in [
        ("drive3.emergency_stop=1@6s", 3, "emergency stop"),
        ("drive4.temperature=120@6s", 4, "4310"),
        ("robot.battery=0@6s", 2, "3220"),
    ] {
        let drive = Drive::new(&format!("--for 10s --set {fault}")).failed_with("DRIVE_FAULT", node, words);
        assert!(drive.stands_from() < 7.5 && drive.corners().is_empty(), "{fault}");
    }
}

#[test]
fn only_with_gentle_ramps_it_carries_180_kg_round_the_square() {
    Drive::new("--for 10s --set robot.load=180").failed_with("DRIVE_FAULT", 2, "following error");
    Drive::new("--for 35s --set robot.load=180 --set plc.ramp_up=150 --set plc.ramp_down=150")
        .stopped_at(&SQUARE_CORNERS)
        .never_turned();
}

#[test]
fn a_jammed_roller_stops_a_loaded_robot_on_the_leg_across_its_wheel() {
    let drive = Drive::new("--for 15s --set robot.jammed_wheel=1 --set robot.load=15").failed_with(
        "DRIVE_FAULT",
        3,
        "jammed roller",
    );
    assert!(drive.stopped_at(&[(1.882, 0.0)]).end().distance((1.882, 0.0)) < 0.02);
}

#[test]
fn an_obstacle_holds_it_while_the_encoders_count_on() {
    let drive = Drive::new("--for 12s --set floor.obstacles=1 --set floor.friction=0.6");
    let corner = drive.corners()[1];
    assert!(corner.y > -0.85 && (corner.drives[2] + 1454.8).abs() < 2.0, "{corner:?}");
    drive.ran.says("run into an obstacle");
}

#[test]
fn mouse_trouble_is_named_and_stops_only_a_robot_that_relies_on_it() {
    for (fault, problem, words) in [
        ("mouse.baud=19200", "MOUSE_GARBLED", "reads garbage"),
        ("floor.glass=1", "MOUSE_SILENT", "on glass"),
        ("rs232.cut=1", "MOUSE_SILENT", "saw no movement"),
        ("nose.plugged=Keyboard", "MOUSE_SILENT", "saw no movement"),
    ] {
        let relying = Drive::new(&format!("--for 12s --set {fault} --set plc.correction=1"))
            .failed_with(problem, 0, words);
        assert!(relying.end().distance((1.882, 0.0)) < 0.02, "{fault}");
        Drive::new(&format!("--for 20s --set {fault}")).stopped_at(&SQUARE_CORNERS);
    }
}

#[test]
fn a_jog_input_turns_a_wheel_with_no_plc() {
    let ran = labtwin("run omni-robot --for 7s --off plc --set drive2.jog_forward=1@5s --print drive2.position,robot.heading").succeeds();
    assert!(
        (190.0..200.0).contains(&ran.number("drive2.position")) && ran.number("robot.heading") > 20.0,
        "{}",
        ran.out
    );
}
