//! CiA 402 on a standard drive.

use super::*;
use crate::INC_PER_RADIAN;

impl Rig {
    /// Starts a move by RPDO2 and SYNC, and lowers bit 4 again.
    fn start_move(&mut self, controlword: u8, target: i32) {
        let target: String = target.to_le_bytes().iter().map(|byte| format!("{byte:02X}")).collect();
        self.send(&format!("302#{controlword:02X}00{target}"));
        self.send("080#");
        let problems = self.problems.clone();
        self.send("202#0F00");
        self.problems = problems;
    }
}

#[test]
fn the_state_machine_makes_each_transition_and_explains_the_ones_that_it_lacks() {
    let mut rig = Rig::enabled();
    rig.talk(
        "202#0700 > 182#3302
         202#0600 > 182#3102
         202#0000 > 182#5002
         202#0600 > 182#3102
         202#0700 > 182#3302
         202#0F00 > 182#3706
         202#0600 > 182#3102
         202#0F00 > 182#3706
         202#0000 > 182#5002
         202#0600 > 182#3102
         202#0200 > 182#5002
         202#0600 > 182#3102
         202#0F00 > 182#3706
         202#0200 > 182#1706 182#5002",
    );
    rig.ignores(
        "202#0F00",
        "Enable operation does nothing in Switch on disabled: send Shutdown (0006h) first",
    );
    rig.write("605A=6");
    rig.talk("202#0600 > 182#3102\n202#0F00 > 182#3706\n202#0200 > 182#1706\n202#0F00 > 182#3706");
}

#[test]
fn the_standard_forms_of_the_robots_frames_home_and_move_the_drive() {
    let mut rig = Rig::enabled();
    rig.talk(
        "602#2F60600006000000 > 582#6060600000000000
         602#2F986000FF000000 > 582#6098600000000000
         602#230B2000E8030000 > 582#600B200000000000
         602#2B4060001F000000 > 582#6040600000000000 182#3716
         602#4064600000000000 > 582#43646000E8030000
         602#2F60600001000000 > 582#6060600000000000 182#3706
         602#2B4060000F000000 > 582#6040600000000000
         602#237A600055080000 > 582#607A600000000000
         602#2B4060001F000000 > 582#6040600000000000 182#3712
         202#0F00 > 182#3702",
    );
    assert_eq!(rig.run(6000), ["182#3706"]);
    assert_eq!(rig.get("drive.position"), "2133");
    rig.talk("302#5F0055080000\n080# > 282#370655080000 182#3712");
    rig.run(1000);
    rig.talk("302#020000000000");
    rig.send("080#");
    assert_eq!(rig.run(500).last().unwrap(), "182#5002");
    rig.ignores("602#40646000", "needs 8 bytes, not 4");
    rig.talk("602#2B40601F00000000 > 582#8040601F11000906");
}

#[test]
fn five_turns_at_500_inc_per_second_take_three_seconds() {
    let mut rig = Rig::enabled();
    rig.write("6081=500");
    rig.start_move(0x1F, 1065);
    rig.run(1000);
    assert_eq!(rig.get("drive.velocity"), "500");
    assert!(rig.run(1990).is_empty());
    assert_eq!(rig.run(20), ["182#3706"]);
    assert_eq!(rig.get("drive.position"), "1065");
    let turns = rig.lab.value("drive.shaft_angle").unwrap().real() / std::f64::consts::TAU;
    assert!((turns - 4.992).abs() < 0.001, "{turns}");
}

#[test]
fn a_second_set_point_waits_unless_bit_5_says_at_once_and_halt_pauses() {
    let mut rig = Rig::enabled();
    rig.start_move(0x5F, 100);
    rig.start_move(0x5F, 100);
    assert_eq!(rig.number("drive.statusword"), 0x1237);
    rig.start_move(0x5F, 100);
    assert_eq!(rig.get("drive.error_code"), 0xFF03.to_string());
    rig.run(3000);
    assert_eq!(rig.get("drive.position"), "200");

    rig.start_move(0x1F, 5000);
    rig.run(500);
    rig.start_move(0x3F, -100);
    rig.run(1000);
    rig.send("202#0F01");
    assert_eq!(rig.run(1000), ["182#3706"]);
    assert_ne!(rig.get("drive.position"), "-100");
    rig.send("202#0F00");
    rig.run(3000);
    assert_eq!(rig.get("drive.position"), "-100");
}

#[test]
fn a_move_that_cannot_start_says_why() {
    let mut rig = Rig::enabled();
    rig.write("607D:02=500");
    rig.start_move(0x1F, 501);
    assert!(rig.problems[0].contains("the target 501 is outside the working range"), "{:?}", rig.problems);
    assert_eq!(rig.number("drive.statusword"), 0x0EB7);

    rig.write("607A=10");
    rig.send("202#1F00");
    rig.run(1000);
    rig.write("607A=20");
    rig.ignores("202#1F00", "only when bit 4 rises");
    rig.send("202#0700");
    rig.ignores("202#1F00", "only once the drive is in Operation enabled");
    rig.send("202#0F00");
    rig.write("6083=5001");
    rig.ignores("202#1F00", "steeper");
    assert_eq!([rig.get("drive.position"), rig.get("drive.state")], ["10", "Fault"]);
}

#[test]
fn the_velocity_mode_ramps_to_its_speed_and_stops_at_the_working_range() {
    let mut rig = Rig::enabled();
    rig.write("6060=3");
    rig.write("607D:01=-1000");
    rig.send("402#0F000CFEFFFF");
    rig.run(248);
    assert!((-252..=-247).contains(&rig.number("drive.velocity")));
    rig.run(300);
    assert_eq!([rig.number("drive.velocity"), rig.number("drive.statusword")], [-500, 0x0637]);
    rig.run(4000);
    assert_eq!([rig.number("drive.position"), rig.number("drive.statusword")], [-1000, 0x1A37]);
}

#[test]
fn supply_heat_and_emergency_stop_fault_the_drive_until_their_cause_is_gone() {
    let causes = [
        ("drive.supply", "19", "24", "082#2032050000000000"),
        ("drive.supply", "29", "24", "082#1032050000000000"),
        ("drive.temperature", "91", "25", "082#1043090000000000"),
        ("drive.emergency_stop", "1", "0", "082#01FF810000000000"),
    ];
    for (tag, bad, good, emergency) in causes {
        let mut rig = Rig::enabled();
        rig.start_move(0x1F, 5000);
        rig.run(500);
        rig.set(tag, bad);
        assert_eq!(rig.run(500)[0], emergency);
        assert_eq!([rig.number("drive.statusword") & 0x4F, rig.number("drive.velocity")], [0x08, 0]);
        rig.ignores("202#0F00", "send Fault reset");
        rig.ignores("202#8000", "cannot be reset while");
        rig.set(tag, good);
        rig.ignores("202#8000", "only when bit 7 rises");
        rig.talk("202#0000\n202#8000 > 082#0000000000000000 182#5002");
    }
}

#[test]
fn a_load_above_the_torque_limit_gives_a_following_error_or_a_blocked_motor() {
    for (mode, limit, code) in [(1, 1000, 0), (1, 500, 0x8611), (3, 1000, 0), (3, 500, 0x7121)] {
        let mut rig = Rig::enabled();
        rig.set("drive.brake", "2");
        [format!("6060={mode}"), format!("6072={limit}"), "60FF=200".to_owned()]
            .iter()
            .for_each(|entry| rig.write(entry));
        rig.start_move(0x1F, 300);
        rig.run(2000);
        assert_eq!(rig.number("drive.error_code"), code, "mode {mode}, limit {limit}");
        assert_eq!(rig.number("drive.position") >= 300, code == 0);
    }
}

#[test]
fn a_loaded_drive_counts_the_angle_that_it_is_given_and_pulls_back() {
    let settings = DriveSettings { node_id: NodeNumber::new(2), is_loaded: true, ..Default::default() };
    let mut rig = Rig::started(CanopenNode::icla(settings));
    assert_eq!(rig.get("drive.shaft_torque"), "0.7");
    ["000#0102", "202#0600", "202#0F00"].into_iter().for_each(|frame| drop(rig.send(frame)));
    rig.set("drive.shaft_angle", &(1.0 / INC_PER_RADIAN).to_string());
    rig.run(5);
    assert_eq!([rig.get("drive.position"), rig.get("drive.shaft_torque")], ["1", "2.8"]);
    let asked = rig.lab.value("drive.shaft_speed").unwrap().real() * INC_PER_RADIAN;
    assert!((asked + 30.0).abs() < 1e-6, "{asked}");
}

#[test]
fn the_jog_inputs_work_only_while_no_master_has_the_drive() {
    let mut rig = Rig::standard();
    rig.set("drive.jog_backward", "1");
    rig.run(1000);
    assert_eq!([rig.number("drive.velocity"), rig.number("drive.statusword")], [-100, 0x0050]);
    let mut rig = Rig::enabled();
    rig.set("drive.jog_backward", "1");
    rig.run(1000);
    assert_eq!(rig.get("drive.position"), "0");
}

#[test]
fn panels_get_the_current_states_the_bits_and_the_dictionary() {
    let rig = Rig::enabled();
    let node: &CanopenNode = rig.lab.node(rig.lab.find_node("drive").unwrap()).model().unwrap();
    let machines = labtwin_core::Device::state_machines(node);
    let current: Vec<String> =
        machines.iter().map(|machine| machine.states[machine.current.unwrap()].name.to_string()).collect();
    assert_eq!(current, ["Operation enabled", "Operational"]);
    assert_eq!(
        labtwin_core::Device::bit_fields(node).iter().map(|field| field.value).collect::<Vec<_>>(),
        [0x0F, 0x0637]
    );
    let row = node.rows().into_iter().find(|row| row.address.to_string() == "1800:01").unwrap();
    assert_eq!([row.name, row.value], ["TPDO1 communication parameter: COB-ID", "386 (00000182h)"]);
}
