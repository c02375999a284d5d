//! The wire, and what goes wrong on it.

use super::*;

fn three_drives() -> Rig {
    let drives = [("drive4", 4), ("drive2", 2), ("drive3", 3)];
    Rig::of(20_000, drives.map(|(name, id)| (name, icla(id, Personality::Standard))).into())
}

fn started_drives() -> Rig {
    let mut rig = three_drives();
    rig.run(200);
    rig
}

fn read_node(rig: &mut Rig, node: u8) -> String {
    rig.set("tool.read", &format!("{node}:1018:04"));
    rig.run(1100);
    rig.get("tool.result")
}

#[test]
fn the_lowest_identifier_goes_first_and_frames_follow_without_a_gap() {
    let mut rig = three_drives();
    assert_eq!(rig.run(200), ["702#00", "703#00", "704#00"]);
    assert!(rig.records.windows(2).all(|pair| pair[0].end == pair[1].start));
    rig.set("tool.send", "000#");
    rig.run(10);
    assert_eq!(rig.records[0].end - rig.records[0].start, SimDuration::from_micros(53 * 50));
}

#[test]
fn an_sdo_exchange_at_20_kbit_outlasts_a_cycle_of_10_ms_and_shows_in_the_load() {
    let mut rig = started_drives();
    (0..200).for_each(|_| rig.set("tool.read", "2:6064"));
    rig.run(1500);
    let exchange = rig.records[1].end - rig.records[0].start;
    assert!((11_100_000..=13_500_000).contains(&exchange.0), "{exchange:?}");
    assert!(rig.number("can.load") >= 99);
    assert_eq!(rig.get("can.errors"), "0");
}

#[test]
fn a_lone_node_repeats_its_frame_without_going_bus_off_until_the_tool_is_used() {
    let mut rig = Rig::of(20_000, vec![("drive", icla(2, Personality::Standard))]);
    rig.set("tool.acknowledge", "0");
    assert!(rig.run(2000).is_empty());
    assert!(rig.problems.len() > 500);
    assert_eq!(rig.get("drive.tx_errors"), "128");
    assert_eq!(rig.notices(), ["nobody acknowledges the frames of drive"]);
    rig.set("tool.send", "7FF#");
    assert_eq!(rig.run(20), ["702#00"]);
    assert_eq!(rig.get("drive.tx_errors"), "127");
}

#[test]
fn a_cut_cable_is_named_and_what_waited_gets_through_afterwards() {
    let mut rig = started_drives();
    rig.set("can.cut", "1");
    rig.set("tool.send", "602#4000100000000000");
    assert!(rig.run(500).is_empty());
    assert_eq!(rig.notices(), ["the cable is cut"]);
    rig.set("can.cut", "0");
    assert_eq!(rig.run(30), ["582#4300100092010200"]);
}

#[test]
fn a_wrong_terminator_drives_the_sender_bus_off_and_133_ohms_do_not() {
    let mut rig = started_drives();
    rig.set("can.terminator_ohms", "133");
    assert_eq!(read_node(&mut rig, 2), "2");
    rig.set("can.terminators", "3");
    rig.notices();
    rig.set("tool.send", "080#");
    rig.run(70);
    assert_eq!([rig.problems.len() as i128, rig.number("tool.value")], [32, 2]);
    let cause = "the terminators load the bus with 44 Ω, outside 45 to 70 Ω";
    assert_eq!(rig.notices(), [cause, "tool is bus-off after too many errors"]);
    assert_eq!(rig.status("can"), cause);
    rig.set("can.terminators", "2");
    rig.run(70);
    assert_eq!(read_node(&mut rig, 3), "3");
}

#[test]
fn a_node_at_another_bit_rate_is_named_and_the_others_get_by() {
    let mut rig = three_drives();
    rig.set("drive3.bit_rate", "125000");
    rig.run(300);
    assert!(rig.notices()[0].starts_with("the bit rates differ: drive3 runs at 125000 bit/s and"));
    assert!(rig.status("can").contains("drive3"));
    assert_eq!(read_node(&mut rig, 3), "ABORT 05040000");
    assert_eq!(read_node(&mut rig, 2), "2");
    rig.set("drive3.bit_rate", "0");
    assert_eq!(read_node(&mut rig, 3), "3");
}

#[test]
fn two_nodes_with_one_id_are_named_and_collide_only_where_their_data_differ() {
    let mut rig = started_drives();
    rig.set("drive3.node_id", "2");
    rig.run(20);
    assert_eq!(rig.notices(), ["drive2 and drive3 both have node-ID 2"]);
    rig.set("tool.send", "602#4000100000000000");
    assert_eq!(rig.run(50), ["582#4300100092010200"]);
    rig.set("tool.send", "602#4018100400000000");
    assert_eq!(rig.run(200), ["582#4318100402000000", "582#4318100403000000"]);
    assert_eq!(
        rig.problems[..16],
        ["lost: drive2 and drive3 send the same identifier with different data"; 16]
    );
}

#[test]
fn a_dead_drive_is_named_when_it_is_addressed() {
    let mut rig = started_drives();
    rig.set("drive3.power", "0");
    assert_eq!(read_node(&mut rig, 3), "ABORT 05040000");
    assert_eq!(rig.problems[0], "no node with ID 3 is on the bus (without power: drive3)");
}

#[test]
fn noise_costs_repeats_but_no_data() {
    let mut rig = started_drives();
    rig.set("can.noise", "0.001");
    (0..100).for_each(|_| rig.set("tool.send", "602#4000100000000000"));
    let replies = rig.run(3000);
    assert!(!replies.is_empty() && replies.iter().all(|reply| reply == "582#4300100092010200"));
    assert_eq!(replies.len(), 100);
    assert!((10..50).contains(&rig.problems.len()), "{}", rig.problems.len());
}
