use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::{Setup, bundled_scenes};

const SCENE: &str = r#"// Mine.
Scene(
    version: 1,
    buses: {"line": Epsnet()},
    devices: {
        // The machine, "arm.angle" and all.
        "arm": Manipulator(period_ms: 10 /* slow, */), // Stays put.
        "plc": Tecomat(
            bus: "LINE",
            address: 0 // Usual.
        )
    },
    wires: [(from: "arm.holding", to: "plc.%X10.0"), (from: "plc.%Y1.0", to: "plc.%X10.1")],
    set: {"ARM.point_90": 85},
    panels: {"Both": ["arm.angle", "plc.running"]},
)
"#;

fn scene() -> SceneText {
    SceneText(SCENE.to_owned())
}

fn load(scene: &SceneText) -> Setup {
    let location = labtwin_text::Location::disk("scene.ron");
    Setup::load_text(&location, &scene.0, &[]).unwrap_or_else(|problems| panic!("{problems}\n{}", scene.0))
}

#[test]
fn fields_come_and_go_in_the_manner_of_their_neighbours() {
    let mut text = scene();
    text.set_field(Section::Devices, "plc", "cycle_ms", Some("7"));
    text.set_field(Section::Devices, "plc", "bus", None);
    text.set_field(Section::Devices, "arm", "desk", Some("false"));
    text.set_field(Section::Buses, "line", "baud", Some("9600"));
    let expected = SCENE
        .replace("            bus: \"LINE\",\n", "")
        .replace("0 // Usual.\n", "0, // Usual.\n            cycle_ms: 7,\n")
        .replace("10 /*", "10, desk: false /*")
        .replace("Epsnet()", "Epsnet(baud: 9600)");
    assert_eq!(text.0, expected);
    assert_eq!(text.entry(Section::Devices, "PLC").unwrap().field("cycle_ms"), Some("7"));
}

#[test]
fn a_file_takes_a_change_whatever_follows_its_last_bracket() {
    for end in ["", "\r\n", " // The end (really)", "\n// Konec\n", " /* ) */", " /* a */ // b\n// č"] {
        let mut text = SceneText(format!("(version: 1, buses: {{\"line\": Epsnet()}}){end}"));
        text.set_field(Section::Buses, "line", "baud", Some("9600"));
        assert_eq!(text.0, format!("(version: 1, buses: {{\"line\": Epsnet(baud: 9600)}}){end}"));
    }
}

#[test]
fn a_removed_device_takes_its_comments_wires_and_tags_along() {
    let mut text = scene();
    text.remove("arm");
    assert!(!text.0.to_lowercase().contains("arm") && !text.0.contains("Stays put"), "{}", text.0);
    assert!(text.0.contains(r#"wires: [(from: "plc.%Y1.0", to: "plc.%X10.1")]"#), "{}", text.0);
    assert_eq!(load(&text).panels[0].tags, ["plc.running"]);
    text.remove("line");
    assert_eq!(load(&text).plan.devices[0].attachments[0].bus, "");
}

#[test]
fn a_new_name_reaches_cables_and_tags_but_not_comments() {
    let mut text = scene();
    text.rename("arm", "crane");
    text.rename("line", "net");
    let expected = SCENE.replace("\"arm", "\"crane").replace("\"ARM", "\"crane");
    let expected = expected.replace("machine, \"crane", "machine, \"arm").replace("\"line\"", "\"net\"");
    assert_eq!(text.0, expected.replace("\"LINE\"", "\"net\""));
}

#[test]
fn a_new_name_reaches_faults_and_checks() {
    let scene = |arm: &str, line: &str| {
        format!(
            r#"(faults: ["cut:{line}@2s", "jam:{arm}.angle"], exercise: (hand_in: Program("{arm}")), checks: [(goals: [
                (goal: "Turn the arm. Warm.up", rule: Always("ABS({arm}.arm) < FRAMES('{line}') + alarm.on")),
            ])])"#
        )
    };
    let mut text = SceneText(scene("arm", "LINE"));
    text.rename("arm", "crane");
    text.rename("line", "net");
    assert_eq!(text.0, scene("crane", "net"));
}

#[test]
fn a_second_bus_leaves_the_old_devices_where_they_were() {
    let mut text = scene();
    let bus = text.add(Kind::named("Epsnet").unwrap(), &load(&text), None);
    let plc = text.add(Kind::named("Tecomat").unwrap(), &load(&text), Some(&bus));
    let cables: Vec<String> =
        load(&text).plan.devices.iter().map(|device| device.attachments[0].bus.clone()).collect();
    assert_eq!((cables, plc.as_str()), (["line", "line", "epsnet"].map(String::from).to_vec(), "plc2"));
    assert_eq!(
        text.entry(Section::Devices, "plc2").unwrap().written,
        r#"Tecomat(bus: "epsnet", address: 1)"#
    );
}

#[test]
fn a_place_on_the_canvas_is_read_back_and_does_not_restart_the_lab() {
    let mut text = scene();
    let place: CanvasBox =
        crate::syntax::options().from_str("(x: -20, y: 5, width: 9, height: 300, ports: 12)").unwrap();
    text.place("line", place);
    let added =
        "    canvas: {\n        \"line\": (x: -20, y: 5, width: 9, height: 300, ports: 12),\n    },\n)\n";
    assert!(text.0.ends_with(added), "{}", text.0);
    assert_eq!(text.boxes(), [("line".to_owned(), place)]);
    assert!(text.runs_like(&scene()));
    load(&text);
    text.plug("plc", "bus", None);
    assert!(!text.runs_like(&scene()));
}

#[test]
fn typed_text_cannot_leave_its_field() {
    assert!(["3", " \"a, b\" ", "(x: 1)", "IclaLegacy"].into_iter().all(is_one_value));
    assert!(!["3, desk: true", "3)", "3 // no", "", "\"open"].into_iter().any(is_one_value));
}

#[test]
fn each_listed_kind_can_be_added_and_has_the_fields_that_it_claims() {
    let mut text = SceneText("(version: 1)".to_owned());
    for kind in KINDS {
        let claimed =
            kind.sockets.iter().map(|socket| socket.field).chain(kind.address.map(|(field, _)| field));
        claimed.for_each(|field| assert!(kind.fields().contains(&field), "{} has no {field}", kind.name));
        if !kind.usual_name.is_empty() {
            text.add(kind, &load(&text), None);
        }
    }
    let setup = load(&text);
    assert_eq!(
        setup.plan.devices.iter().filter(|device| device.name != "world").count() + setup.plan.buses.len(),
        KINDS.iter().filter(|kind| !kind.usual_name.is_empty()).count()
    );
}

#[test]
fn anything_can_be_renamed_in_a_bundled_scene() {
    // The names in a handed-in sheet and in another scene's file are not this text's.
    let stands_alone = |location| {
        Setup::load(location, &[]).is_ok_and(|setup| setup.sheet.is_none() && setup.stations.is_empty())
    };
    for bundled in bundled_scenes().iter().filter(|bundled| stands_alone(&bundled.location)) {
        let mut text = SceneText(bundled.location.read_source().unwrap().text.clone());
        for entry in [Section::Buses, Section::Devices]
            .into_iter()
            .flat_map(|section| text.entries(section))
            .collect::<Vec<_>>()
        {
            text.rename(&entry.name, &format!("new_{}", entry.name));
        }
        let setup =
            Setup::load_text(&bundled.location, &text.0, &[]).unwrap_or_else(|problems| panic!("{problems}"));
        assert!(
            setup.plan.devices.iter().all(|device| device.name.starts_with("new_") || device.name == "world")
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 200, failure_persistence: None, ..ProptestConfig::default() })]
    #[test]
    fn any_edits_leave_ron_with_the_fields_that_were_set(
        gap in "( |\n|\n  |/\\* , \\*/|// ř,\n){0,3}",
        edits in prop::collection::vec(("[abc]", prop::option::of(0..9u8)), 0..12),
    ) {
        let mut text = SceneText(format!("({gap}devices:{{{gap}\"d\":K({gap}a{gap}:{gap}1{gap},{gap}b:2{gap}){gap}}}{gap})"));
        let mut expected = std::collections::BTreeMap::from([("a", "1"), ("b", "2")].map(|(key, value)| (key.to_owned(), value.to_owned())));
        for (field, value) in edits {
            let value = value.map(|value| value.to_string());
            text.set_field(Section::Devices, "d", &field, value.as_deref());
            match value {
                Some(value) => expected.insert(field, value),
                None => expected.remove(&field),
            };
        }
        let entry = text.entry(Section::Devices, "d");
        prop_assert_eq!(entry.map(|entry| entry.fields.into_iter().collect()), Some(expected), "{}", text.0);
    }
}
