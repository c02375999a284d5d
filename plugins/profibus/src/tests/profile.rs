//! The PA profile, through class 1 and the cyclic data.

use super::*;

fn started(kind: DeviceKind, parameters: &str, configuration: &str) -> Rig {
    let mut rig = Rig::by_hand(pa(kind));
    rig.manage(61, parameters);
    rig.manage(62, configuration);
    assert_eq!(rig.get("pa.state"), "DataExchange", "{}", rig.remarks());
    rig
}

fn thermometer(configuration: &str) -> Rig {
    let mut rig = started(DeviceKind::Temperature, "80 01 01 00 97 00 00 80 00 00", configuration);
    rig.set("pa.input", "21.5");
    rig.run(100);
    rig
}

fn acyclic(rig: &mut Rig, pdu: &str) -> String {
    assert_eq!(rig.service(2, Some((51, 51)), pdu), "E5");
    rig.service(2, Some((51, 51)), "")
}

fn measured(rig: &mut Rig) -> String {
    rig.run(40);
    rig.service(2, None, "")
}

#[test]
fn the_value_the_directory_and_the_block_object_have_the_worked_bytes() {
    let mut rig = thermometer("42 84 08 05");
    assert_eq!(measured(&mut rig), "41 AC 00 00 80");
    rig.play(&[
        ("68 09 09 68 88 82 5C 33 33 5E 01 1A 05 4A 16", "E5"),
        ("68 05 05 68 88 82 7C 33 33 EC 16", "68 0E 0E 68 82 88 08 33 33 5E 01 1A 05 41 AC 00 00 80 63 16"),
    ]);
    assert_eq!(
        acyclic(&mut rig, "5E 01 01 F0"),
        "5E 01 01 18 01 04 00 01 01 05 00 01 01 06 00 01 00 10 00 21 01 46 00 3E 01 10 00 2D"
    );
    assert_eq!(
        acyclic(&mut rig, "5E 01 10 F0"),
        "5E 01 10 14 FA 02 01 01 00 00 00 00 00 00 40 02 03 01 00 00 2D 01 3D 01"
    );
}

#[test]
fn each_wrong_access_has_its_code() {
    let mut rig = thermometer("94");
    let refusals = [
        ("5E 07 00 F0", "DE 80 B2 00"),
        ("5E 01 C8 F0", "DE 80 B0 00"),
        ("5F 01 15 02 10 00", "DF 80 B1 00"),
        ("5F 01 15 01 18", "DF 80 B7 00"),
        ("5F 01 11 02 00 00", "DF 80 BA 00"),
        ("5F 01 1A 05 00 00 00 00 80", "DF 80 B5 00"),
        ("5F 00 22 02 00 00", "5F 00 22 02"),
        ("5F 01 15 01 10", "DF 80 B6 00"),
    ];
    refusals
        .iter()
        .for_each(|(request, response)| assert_eq!(acyclic(&mut rig, request), *response, "{request}"));
}

#[test]
fn limits_scales_modes_and_fail_safe_show_in_the_value_and_its_status() {
    let steps: [(&[(&str, &str)], &str); 7] = [
        (&[("pa.AI.HI_LIM", "21.5")], "41 AC 00 00 8A"),
        (&[("pa.AI.LO_LO_LIM", "30")], "41 AC 00 00 8D"),
        (&[("pa.AI.OUT_SCALE", "200 0 % 1")], "42 2C 00 00 80"),
        (&[("pa.sensor_fault", "1")], "41 AC 00 00 44"),
        (
            &[("pa.AI.FSAFE_TYPE", "0"), ("pa.AI.FSAFE_VALUE", "2"), ("pa.sensor_fault", "1")],
            "40 00 00 00 48",
        ),
        (&[("pa.AI.TARGET_MODE", "OS")], "41 AC 00 00 1F"),
        (&[], "41 AC 00 00 80"),
    ];
    for (changes, expected) in steps {
        let mut rig = thermometer("94");
        changes.iter().for_each(|(tag, value)| rig.set(tag, value));
        // Past the update event.
        rig.run(10_100);
        assert_eq!(measured(&mut rig), expected, "{changes:?}");
    }
}

#[test]
fn a_valve_goes_to_its_spring_position_when_its_master_falls_silent() {
    let mut rig = started(DeviceKind::Valve, "88 32 01 00 97 10 00", "96 A4");
    for _ in 0..100 {
        rig.service(2, None, "42 48 00 00 80");
        rig.run(200);
    }
    assert_eq!(rig.service(2, None, "42 48 00 00 80"), "42 48 00 00 80 03 80");
    rig.run(40_000);
    assert_eq!([rig.get("pa.position"), rig.get("pa.state")], ["0.0", "WaitPrm"]);
}
