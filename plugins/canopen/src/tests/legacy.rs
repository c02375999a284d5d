//! The frames of the first robot's program, as they were printed, on the old personality.

use super::*;

fn legacy() -> Rig {
    Rig::started(icla(2, Personality::IclaLegacy))
}

/// Operational, enabled, and in the mode that the program calls number 2.
fn ready() -> Rig {
    let mut rig = legacy();
    rig.talk("000#0102 > 182#4002\n202#0600 > 182#2102\n202#0F00 > 182#2706\n602#2F60600002 > 582#6060600000000000");
    rig
}

#[test]
fn it_boots_up_after_four_seconds_with_an_empty_emergency_in_manual_mode() {
    let mut rig = Rig::of(20_000, vec![("drive", icla(2, Personality::IclaLegacy))]);
    rig.set("tool.send", "602#40616000");
    assert!(rig.run(4000).is_empty());
    assert_eq!(rig.run(30), ["082#", "582#4F616000FF000000"]);
}

#[test]
fn it_homes_without_being_enabled_and_keeps_the_position_over_a_reset() {
    let mut rig = legacy();
    rig.talk(
        "602#2F60600006 > 582#6060600000000000
         602#2F986000FF > 582#6098600000000000
         602#230B2000E8030000 > 582#600B200000000000
         602#2B4060001F00 > 582#6040600000000000",
    );
    assert!(rig.problems.is_empty());
    rig.talk("602#40416000 > 582#4B41600040160000\n000#8102 > 082#\n602#40646000 > 582#43646000E8030000");
    rig.ignores("602#2B40601F00", "needs 6 bytes, not 5");
    rig.ignores("000#0302", "no NMT command");
}

#[test]
fn a_move_takes_its_ramps_at_sync_and_shows_exactly_1227() {
    let mut rig = ready();
    rig.talk(
        "302#5F0029040000
         602#2B816000F401 > 582#6081600000000000
         602#2B8360008813 > 582#6083600000000000
         080# > 282#270600000000 182#2712",
    );
    rig.run(110);
    assert_eq!(rig.get("drive.velocity"), "500");
    assert_eq!(rig.run(3000), ["182#2716"]);
    assert_eq!(rig.get("drive.position"), "1065");
    rig.talk("302#5F0029040000");
    rig.ignores("080#", "only when bit 4 rises");
    rig.talk("202#0F00 > 182#2706\n202#0F00 > 182#2706");
}

#[test]
fn a_two_byte_rpdo2_stops_it_and_it_can_be_enabled_again() {
    let mut rig = ready();
    rig.talk("302#5F0029040000\n080# > 282#270600000000 182#2712");
    rig.run(500);
    rig.talk("302#0200");
    assert_eq!(rig.send("080#")[1], "182#0702");
    assert_eq!(rig.run(1000), ["182#0706"]);
    assert_eq!(rig.get("drive.target"), "1065");
    rig.talk("202#0F00 > 182#2706");
}

#[test]
fn a_set_point_during_a_move_is_an_error_and_a_fault_shows_as_0f() {
    let mut rig = ready();
    rig.write("607A=500");
    rig.talk("202#1F00 > 182#2712\n202#0F00 > 182#2702\n202#1F00 > 082#03FF810000000000 182#A702");
    rig.set("drive.temperature", "100");
    rig.run(2);
    assert_eq!(rig.number("drive.statusword") & 0x4F, 0x0F);
}

#[test]
fn its_position_survives_power_off_and_it_notices_a_turned_shaft() {
    for (angle, frames) in [(None, &["082#"][..]), (Some("0"), &["082#", "082#04FF810000000000"])] {
        let mut rig = ready();
        rig.write("607A=50");
        rig.send("202#1F00");
        rig.run(1000);
        rig.set("drive.power", "0");
        angle.into_iter().for_each(|angle| rig.set("drive.shaft_angle", angle));
        rig.set("drive.power", "1");
        assert_eq!(rig.run(4010), frames);
        assert_eq!(rig.get("drive.position"), "50");
    }
}

#[test]
fn it_takes_the_short_frames_of_lmt() {
    Rig::started(icla(127, Personality::IclaLegacy)).talk(
        "7E5#0401
         7E5#1102 > 7E4#1100000000000000
         7E5#130007 > 7E4#1300000000000000
         7E5#17 > 7E4#1700000000000000
         7E5#0400
         000#8200 > 082#",
    );
}
