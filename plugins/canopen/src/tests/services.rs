//! CiA 301 and 305 on a standard node.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

#[test]
fn a_node_boots_up_and_obeys_only_the_standards_nmt_codes() {
    let mut rig = Rig::of(1_000_000, vec![("drive", icla(2, Personality::Standard))]);
    assert_eq!(rig.run(200), ["702#00"]);
    rig.talk(
        "702#R1 > 702#7F
         000#0102 > 182#5002
         702#R1 > 702#85
         000#0200
         702#R1 > 702#04
         000#8002
         702#R1 > 702#FF
         000#0103
         000#8202 > 702#00
         702#R1 > 702#7F
         000#8100 > 702#00",
    );
    rig.ignores("000#0302", "03h is no NMT command");
    rig.ignores("000#8302", "83h is no NMT command");
    rig.ignores("000#01", "has 2 bytes, not 1");
    rig.ignores("00000602#4000100000000000", "29 bits");
    rig.ignores("582#4000100000000000", "requests go to 602h");
}

#[test]
fn stopped_silences_sdo_pdo_and_emcy_and_pdos_need_operational() {
    let mut rig = Rig::standard();
    rig.ignores(
        "202#0600",
        "it is Pre-operational, and PDOs run only in Operational: start it with 000#0102",
    );
    rig.talk("080#\n000#0202\n602#4000100000000000");
    assert_eq!(rig.problems, ["ignored by drive: it is Stopped, and so serves no SDO"]);
    rig.set("drive.supply", "12");
    assert!(rig.run(300).is_empty());
    assert_eq!(rig.get("drive.state"), "Fault");
}

#[test]
fn reset_communication_restores_its_own_objects_and_reset_node_restores_all() {
    let mut rig = Rig::standard();
    rig.write("100C=7");
    rig.write("6081=9");
    rig.send("000#8202");
    assert_eq!([rig.get("drive.100C"), rig.get("drive.6081")], ["0", "9"]);
    rig.send("000#8102");
    assert_eq!(rig.get("drive.6081"), "248");
}

#[test]
fn saved_parameters_outlast_a_reset_until_defaults_are_restored() {
    let mut rig = Rig::standard();
    rig.write("6081=9");
    rig.talk(
        "602#2310100173617666 > 582#8010100120000008
         602#2310100173617665 > 582#6010100100000000
         000#8102 > 702#00
         602#4081600000000000 > 582#4381600009000000
         602#231110016C6F6164 > 582#6011100100000000
         000#8102 > 702#00
         602#4081600000000000 > 582#43816000F8000000
         000#0102 > 182#5002
         602#2310100173617665 > 582#8010100122000008",
    );
}

#[test]
fn what_is_set_before_the_start_outlasts_it() {
    let mut rig = Rig::of(1_000_000, vec![("drive", icla(2, Personality::Standard))]);
    [("drive.2000", "left"), ("drive.1017", "60")].into_iter().for_each(|(tag, value)| rig.set(tag, value));
    assert_eq!(rig.run(200), ["702#00", "702#7F"]);
    assert_eq!(rig.get("drive.2000"), "left");
}

#[test]
fn a_repeated_mistake_is_told_once() {
    let mut rig = Rig::standard();
    (0..5).for_each(|_| rig.ignores("602#40001000", "needs 8 bytes"));
    rig.lab.apply(Command::Force("drive.6060".to_owned(), 2.into())).unwrap();
    rig.run(100);
    let told = [
        "ignored 602#40001000: this SDO request needs 8 bytes, not 4",
        "6060:00: the value is not allowed (abort 06090030h)",
    ];
    assert_eq!(rig.notices(), told);
}

#[test]
fn sdo_refusals_carry_their_abort_codes() {
    Rig::standard().talk(
        "602#4000100000000000 > 582#4300100092010200
         602#4000300000000000 > 582#8000300000000206
         602#4018100500000000 > 582#8018100511000906
         602#4000180400000000 > 582#8000180411000906
         602#2B41600000000000 > 582#8041600002000106
         602#2340600000000000 > 582#8040600012000706
         602#2B836000E8030000 > 582#8083600013000706
         602#2F60600002000000 > 582#8060600030000906
         602#237F6000EC020000 > 582#807F600031000906
         602#237F600000000000 > 582#807F600032000906
         602#E000100000000000 > 582#8000100001000405
         602#A408100000000000 > 582#8008100001000405
         602#8000100000000405
         602#2260600006FFFFFF > 582#6060600000000000
         602#4061600000000000 > 582#4F61600006000000",
    );
}

#[test]
fn segments_alternate_their_toggle_and_time_out() {
    let mut rig = Rig::standard();
    rig.talk(
        "602#4008100000000000 > 582#4108100009000000
         602#6000000000000000 > 582#0049636C41204430
         602#7000000000000000 > 582#1B36350000000000
         602#6000000000000000 > 582#8000000001000405
         602#4008100000000000 > 582#4108100009000000
         602#7000000000000000 > 582#8008100000000305
         602#2100200008000000 > 582#6000200000000000
         602#006C656674207768 > 582#2000000000000000
         602#1D6C000000000000 > 582#3000000000000000
         602#2100200008000000 > 582#6000200000000000
         602#016C656674207768 > 582#8000200010000706
         602#2100200000000100 > 582#8000200005000405
         602#4008100000000000 > 582#4108100009000000",
    );
    assert_eq!(rig.get("drive.2000"), "left whl");
    assert!(rig.run(990).is_empty());
    assert_eq!(rig.run(20), ["582#8008100000000405"]);
}

#[test]
fn the_tool_reads_and_writes_in_segments_and_reports_failures() {
    let mut rig = Rig::standard();
    let mut order = |tag: &str, written: &str| {
        rig.set(tag, written);
        rig.run(1100);
        rig.get("tool.result")
    };
    assert_eq!(order("tool.read", "2:1008"), "IclA D065");
    assert_eq!(order("tool.write", "2:2000/text=the left front wheel"), "OK");
    assert_eq!(order("tool.read", "2:2000h"), "the left front wheel");
    assert_eq!(order("tool.write", "2:0x607a:0=-5"), "OK");
    assert_eq!(order("tool.read", "2:607A"), "-5");
    assert_eq!(order("tool.read", "2:607A/hex"), "FB FF FF FF");
    assert_eq!(order("tool.write", "2:607A/u8=1"), "ABORT 06070013");
    assert_eq!(order("tool.read", "9:1000"), "ABORT 05040000");
    assert!(rig.notices().contains(&"no node has ID 9".to_owned()));
    for (wrong, why) in
        [("2:3000=1", "is not known"), ("2:6060=200", "-128 to 127"), ("0:6060=1", "1 to 127")]
    {
        rig.set("tool.write", wrong);
        assert!(rig.notices()[0].contains(why), "{wrong}");
    }
}

#[test]
fn the_error_history_holds_what_was_sent_and_takes_only_zero() {
    let mut rig = Rig::enabled();
    rig.talk(
        "602#4003100100000000 > 582#8003100124000008
         302#0200 > 082#1082110000000000
         602#4003100100000000 > 582#4303100110820000
         602#4001100000000000 > 582#4F01100011000000
         202#0F0000 > 082#0000000000000000 082#2082110000000000
         602#4003100000000000 > 582#4F03100002000000
         602#4003100200000000 > 582#4303100210820000
         202#0F00 > 082#0000000000000000
         602#2F03100001000000 > 582#8003100030000906
         602#2F03100000000000 > 582#6003100000000000
         602#4003100100000000 > 582#8003100124000008",
    );
    rig.ignores("302#0200", "the PDO maps 6 bytes, not 2");
    rig.ignores("502#00", "its RPDO4 is missing");
}

#[test]
fn a_mapping_changes_only_by_the_standards_procedure() {
    Rig::standard().talk(
        "602#2F001A0000000000 > 582#80001A0000000106
         602#2300180183010000 > 582#8000180130000906
         602#2B0018030A000000 > 582#8000180330000906
         602#2F001802F1000000 > 582#8000180230000906
         602#2F001402FC000000 > 582#8000140230000906
         602#2300180182010080 > 582#6000180100000000
         602#23001A0120006460 > 582#80001A0100000106
         602#2F001A0000000000 > 582#60001A0000000000
         602#23001A0120000010 > 582#80001A0141000406
         602#23001A0120000030 > 582#80001A0100000206
         602#23001A0120007960 > 582#60001A0100000000
         602#23001A0208006160 > 582#60001A0200000000
         602#23001A0320006460 > 582#60001A0300000000
         602#2F001A0003000000 > 582#80001A0042000406
         602#2F001A0002000000 > 582#60001A0000000000
         602#2300180102060000 > 582#8000180130000906
         602#2300180190010000 > 582#6000180100000000
         000#0102 > 190#C05D000001
         190#R5 > 190#C05D000001",
    );
}

#[test]
fn an_event_in_the_inhibit_time_is_delayed_and_each_frame_restarts_the_timer() {
    let mut rig = Rig::standard();
    ["1800:01=0x80000182", "1800:03=200", "1800:01=0x182"].into_iter().for_each(|entry| rig.write(entry));
    rig.talk("000#0102 > 182#5002\n202#0600");
    assert!(rig.run(15).is_empty());
    assert_eq!(rig.run(2), ["182#3102"]);
    assert!(rig.run(98).is_empty());
    assert_eq!(rig.run(2), ["182#3102"]);
}

#[test]
fn synchronous_tpdos_come_at_every_nth_sync_or_after_a_change() {
    let mut rig = Rig::enabled();
    rig.write("1801:02=2");
    rig.talk("080#\n080# > 282#370600000000\n080#\n080# > 282#370600000000");
    rig.write("1801:02=0");
    rig.talk("080# > 282#370600000000\n080#\n202#0700 > 182#3302\n080# > 282#330200000000");
    rig.write("1006=10000");
    rig.write("1005=0x40000080");
    assert_eq!(rig.run(30), ["080#"; 3]);
}

#[test]
fn the_life_time_runs_from_the_first_guarding_request() {
    let mut rig = Rig::enabled();
    rig.write("100C=50");
    rig.write("100D=2");
    assert!(rig.run(500).is_empty());
    rig.talk("702#R1 > 702#05");
    assert!(rig.run(97).is_empty());
    assert_eq!(rig.run(4), ["082#3081110000000000", "082#0081110000000000"]);
    assert_eq!([rig.get("drive.nmt"), rig.get("drive.state")], ["PreOperational", "Fault"]);
}

#[test]
fn a_heartbeat_never_toggles_replaces_guarding_and_is_watched_from_the_first_one() {
    let mut rig = Rig::standard();
    rig.write("1017=100");
    assert_eq!(rig.run(300), ["702#7F"; 3]);
    rig.ignores("702#R1", "replaces guarding");
    rig.write("1017=0");
    rig.write("1016:01=0x00010032");
    assert!(rig.run(500).is_empty());
    rig.talk("701#05");
    assert_eq!(rig.run(50), ["082#3081110000000000"]);
    rig.talk("701#05 > 082#0000000000000000");
}

#[test]
fn lss_sets_the_node_id_for_the_next_reset_and_keeps_only_what_is_stored() {
    let mut rig = Rig::started(icla(127, Personality::Standard));
    rig.ignores("7E5#0401", "8 bytes, not 2");
    rig.ignores("7E5#1102000000000000", "not in the configuration state");
    rig.talk(
        "7E5#0401000000000000
         7E5#1180000000000000 > 7E4#1101000000000000
         7E5#1102000000000000 > 7E4#1100000000000000
         7E5#5E00000000000000 > 7E4#5E7F000000000000
         7E5#1700000000000000 > 7E4#1700000000000000
         7E5#1103000000000000 > 7E4#1100000000000000
         7E5#0400000000000000
         000#8200 > 703#00",
    );
    rig.set("drive.power", "0");
    rig.set("drive.power", "1");
    assert_eq!(rig.run(200), ["702#00"]);
}

#[test]
fn lss_switches_the_bit_rate_between_two_silences() {
    let mut rig = Rig::standard();
    rig.talk(
        "7E5#0401000000000000
         7E5#1300050000000000 > 7E4#1301000000000000
         7E5#1300070000000000 > 7E4#1300000000000000
         7E5#15E8030000000000",
    );
    rig.set("tool.bit_rate", "20000");
    rig.set("tool.send", "602#4000100000000000");
    assert!(rig.run(1990).is_empty());
    assert_eq!(rig.run(40), ["582#4300100092010200"]);
    assert_eq!(rig.get("drive.bit_rate"), "20000");
}

#[test]
fn lss_selects_one_node_by_its_identity_and_scans_for_one_without_an_id() {
    let nodes = vec![("drive", icla(2, Personality::Standard)), ("other", icla(3, Personality::Standard))];
    let mut rig = Rig::of(1_000_000, nodes);
    rig.run(200);
    rig.talk(
        "7E5#4000000000000000
         7E5#4141000000000000
         7E5#4200000100000000
         7E5#4303000000000000 > 7E4#4400000000000000
         7E5#11FF000000000000 > 7E4#1100000000000000",
    );
    assert!(rig.problems.is_empty());
    rig.talk(
        "7E5#0400000000000000
         000#8203
         7E5#4C00000000000000 > 7E4#5000000000000000
         7E5#5100000000800000 > 7E4#4F00000000000000
         7E5#5100000000000001 > 7E4#4F00000000000000
         7E5#5100000000060101
         7E5#5141000000000102 > 7E4#4F00000000000000
         7E5#5100000100000203 > 7E4#4F00000000000000
         7E5#5103000000000300 > 7E4#4F00000000000000
         7E5#1109000000000000 > 7E4#1100000000000000
         7E5#0400000000000000 > 709#00",
    );
}

/// Frames that are near enough to real ones to reach the node's corners.
fn likely_frame() -> impl Strategy<Value = Frame> {
    let id =
        prop::sample::select(vec![0, 0x80, 0x202, 0x302, 0x402, 0x182, 0x702, 0x7E5, 0x602, 0x602, 0x602]);
    let command =
        prop::sample::select(vec![1, 2, 4, 6, 0xF, 0x1F, 0x5F, 0x21, 0x22, 0x22, 0x22, 0x40, 0x60, 0x80]);
    let address = prop::sample::select(
        crate::drive::objects::WELL_KNOWN.entries.iter().map(|entry| entry.address).collect::<Vec<_>>(),
    );
    let value = prop_oneof![0..9u32, Just(u32::MAX), Just(1 << 31), any::<u32>()];
    let length = prop_oneof![Just(8), Just(8), Just(2), 0..=8usize];
    (id, command, address, value, length, 0..20).prop_map(|(id, command, address, value, length, remote)| {
        let bytes = if id == 0 {
            [command, 2, 0, 0, 0, 0, 0, 0]
        } else {
            address.in_sdo(command, &value.to_le_bytes())
        };
        let frame = Frame::standard(id, &bytes[..length]);
        if remote == 0 { frame.remote() } else { frame }
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
    #[test]
    fn after_any_frames_a_copy_goes_on_alike_and_a_power_cycle_brings_the_node_back(
        frames in prop::collection::vec(likely_frame(), 150),
        is_legacy: bool,
    ) {
        let mut rig = if is_legacy { Rig::started(icla(2, Personality::IclaLegacy)) } else { Rig::enabled() };
        let start = rig.lab.checkpoint();
        let hashes = [(); 2].map(|()| {
            rig.lab.restore(&start);
            frames.iter().for_each(|frame| drop(rig.send(&frame.to_string())));
            rig.lab.state_hash()
        });
        prop_assert_eq!(hashes[0], hashes[1]);
        rig.set("drive.power", "0");
        rig.set("drive.power", "1");
        rig.run(4010);
        prop_assert_eq!(rig.send("602#4000100000000000"), ["582#4300100092010200"]);
    }
}
