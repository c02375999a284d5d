//! The arm under its PLC.

use crate::support::{Desk, in_repository, labtwin};

#[test]
fn the_solution_sorts_parts_and_twice_gives_the_same_bytes() {
    let line = "run manipulator --for 60s --print arm.angle,arm.reach,arm.drop,epsnet.frames,arm.pallet_90,arm.pallet_180";
    let first = labtwin(line).succeeds();
    assert_eq!(first.out, labtwin(line).succeeds().out);
    // Six frames in each 10 ms.
    assert_eq!(first.value("epsnet.frames"), "36000");
    assert_eq!((first.value("arm.pallet_90"), first.value("arm.pallet_180")), ("2", "0"));
}

#[test]
fn the_solution_starts_within_a_second_and_goes_on_past_full_pallets() {
    assert!(labtwin("run manipulator --for 1s --print arm.reach").succeeds().number("arm.reach") > 20.0);
    let ran =
        labtwin("run manipulator --for 10min --print arm.pallet_90,arm.pallet_180,epsnet.errors").succeeds();
    let (plastic, metal) = (ran.number("arm.pallet_90"), ran.number("arm.pallet_180"));
    assert!(metal >= 7.0 && (0.0..=2.0).contains(&(plastic - 2.0 * metal)), "{}", ran.out);
    assert_eq!(ran.value("epsnet.errors"), "0");
}

#[test]
fn the_original_sample_turns_to_90_degrees_and_goes_down() {
    let desk = Desk::new();
    desk.write("sample.mos", std::fs::read(in_repository("tests/programs/sample.mos")).unwrap());
    let ran =
        desk.run("run manipulator --program plc=sample.mos --for 8s --print arm.angle,arm.drop").succeeds();
    assert!((89.0..=91.0).contains(&ran.number("arm.angle")), "{}", ran.out);
    assert!((99.0..=100.0).contains(&ran.number("arm.drop")), "{}", ran.out);
}

#[test]
fn at_the_start_the_sensors_read_52() {
    assert_eq!(labtwin("run manipulator --for 20ms --print plc.%X3").succeeds().out, "plc.%X3=82\n");
}

#[test]
fn a_cut_cable_stops_the_arm_after_three_timeouts_and_it_reconnects() {
    let cut = "run manipulator --set epsnet.cut=1@1s --print arm.online,arm.reach";
    let ran = labtwin(&format!("{cut} --for 3500ms"))
        .succeeds()
        .says("[2.500 s] arm: warning: the arm has stopped");
    assert_eq!(ran.value("arm.online"), "FALSE");
    assert!((61.0..63.0).contains(&ran.number("arm.reach")), "{}", ran.out);
    let ran =
        labtwin(&format!("{cut} --set epsnet.cut=0@3s --for 7s")).succeeds().says("the PLC answers again");
    assert_eq!(ran.value("arm.online"), "TRUE");
    assert!(ran.number("arm.reach") >= 99.0);
}

#[test]
fn noise_repeats_with_its_seed() {
    let noisy = |seed: u32| {
        let line = format!(
            "run manipulator --for 20s --set epsnet.noise=0.0001 --seed {seed} --print epsnet.errors,epsnet.frames"
        );
        labtwin(&line).succeeds()
    };
    assert!(noisy(1).number("epsnet.errors") > 10.0);
    assert_eq!(noisy(1).out, noisy(1).out);
    assert_ne!(noisy(1).out, noisy(2).out);
}

#[test]
fn keys_jog_to_the_end_stops_and_opposite_outputs_cancel() {
    let ran = labtwin(
        "run manipulator --off plc --set arm.jog_down=1 --set arm.jog_right=1 --set arm.jog_out=1 --set arm.jog_in=1 \
         --for 5s --print arm.angle,arm.reach,arm.drop",
    );
    assert_eq!(ran.succeeds().out, "arm.angle=210.0\narm.reach=0.0\narm.drop=100.0\n");
}

#[test]
fn a_moved_sensor_moves_where_the_arm_stops() {
    let desk = Desk::new();
    desk.write("sample.mos", std::fs::read(in_repository("tests/programs/sample.mos")).unwrap());
    let ran =
        desk.run("run manipulator --program plc=sample.mos --set arm.point_90=45 --for 4s --print arm.angle");
    assert!((44.0..=46.0).contains(&ran.succeeds().number("arm.angle")));
}

#[test]
fn the_emergency_stop_holds_the_arm_until_start() {
    let stopped = "run manipulator --set arm.emergency_stop=1@1s --set arm.emergency_stop=0@2s --for 3s --print arm.reach";
    let reach = labtwin(stopped).succeeds().number("arm.reach");
    assert!((24.0..=25.0).contains(&reach), "{reach}");
    assert!(
        labtwin(&format!("{stopped} --set arm.start=1@2500ms")).succeeds().number("arm.reach") > reach + 10.0
    );
}

#[test]
fn a_part_let_go_in_the_air_falls_on_the_pallet_below() {
    let ran = labtwin(
        "run manipulator --off plc --set arm.reach=100 --set arm.drop=100 --set arm.jog_grip=1 --set arm.drop=0@1s \
         --set arm.angle=270@2s --set arm.jog_grip=0@3s --for 5s --print arm.holding,arm.pallet_270,arm.part_present",
    );
    assert_eq!(ran.succeeds().out, "arm.holding=FALSE\narm.pallet_270=1\narm.part_present=TRUE\n");
}

#[test]
fn an_endless_loop_faults_the_plc_and_the_lab_goes_on() {
    let desk = Desk::new();
    desk.write("loop.mos", "P 0\n LD 1\n WR %Y3.0\nagain:\n JMP again\nE 0\n");
    let ran =
        desk.run("run manipulator --program plc=loop.mos --for 2s --print plc.running,arm.online,arm.angle");
    let ran = ran.ends_with(1).says("watchdog").says("loop.mos:5:2");
    assert_eq!(ran.out, "plc.running=FALSE\narm.online=TRUE\narm.angle=0.0\n");
}
