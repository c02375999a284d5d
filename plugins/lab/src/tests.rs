use std::path::Path;

use labtwin_core::{Command, SimDuration, SimTime, Stop, Value};
use labtwin_text::{Diagnostics, Location};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn load_text(text: &str) -> Result<Setup, Diagnostics> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(SCENE_FILE), text).unwrap();
    Setup::load(&find_scene(folder.path()).unwrap(), &[])
}

/// Each problem's key, the text that it underlines, and its hint.
fn problems(text: &str) -> Vec<(String, String, String)> {
    let problems = load_text(text).map_or_else(|errors| errors, |setup| setup.warnings);
    let describe = |problem: &labtwin_text::Diagnostic| {
        let place = problem.place.as_ref().unwrap();
        let what = problem.message.key().map_or_else(|| problem.message.to_string(), str::to_owned);
        let hint = problem.hint.as_ref().map_or_else(String::new, ToString::to_string);
        (what, place.source.text[place.span.clone()].to_owned(), hint)
    };
    problems.iter().map(describe).collect()
}

#[test]
fn every_bundled_scene_is_listed_and_loads_without_a_warning() {
    let folders = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../scenes").read_dir().unwrap();
    assert_eq!(bundled_scenes().len(), folders.count());
    for scene in bundled_scenes() {
        let setup = Setup::load(&scene.location, &[]).unwrap_or_else(|problems| panic!("{problems}"));
        assert!(setup.warnings.is_empty(), "{}", setup.warnings);
        assert!(setup.task.is_some(), "{}", scene.name);
    }
}

#[test]
fn every_bundled_scene_runs_from_a_checkpoint_to_the_same_state() {
    for scene in bundled_scenes().into_iter().filter(|scene| scene.number.is_none()) {
        let setup = Setup::load(&scene.location, &[]).unwrap();
        let mut lab = setup.start();
        for bus in &setup.plan.buses {
            lab.apply(Command::Set(format!("{}.noise", bus.name), 2e-6.into())).unwrap();
        }
        for is_within_a_tick in [false, true] {
            let stop = if is_within_a_tick { Stop::AtFrames(lab.frame_count() + 5) } else { Stop::Never };
            lab.run_until(lab.now() + SimDuration::from_secs(7), stop);
            let (checkpoint, before) = (lab.checkpoint(), lab.state_hash());
            lab.run_for(SimDuration::from_secs(20));
            let after = lab.state_hash();
            lab.restore(&checkpoint);
            assert_eq!(lab.state_hash(), before, "{}", scene.name);
            lab.run_for(SimDuration::from_secs(20));
            assert_eq!(lab.state_hash(), after, "{}", scene.name);
            assert_ne!(before, after);
        }
    }
}

#[test]
fn a_rewind_replays_the_journal_to_the_state_that_was() {
    let mut lab = Setup::load(&find_scene(Path::new("manipulator")).unwrap(), &[]).unwrap().start();
    lab.keep_history();
    lab.run_for(SimDuration::from_secs(31));
    lab.run_until(SimTime::NEVER, Stop::AtFrames(lab.frame_count() + 2));
    lab.apply(Command::Force("arm.motor_left".into(), true.into())).unwrap();
    let then = SimTime::ZERO + SimDuration::from_secs(35);
    lab.run_until(then, Stop::Never);
    let (hash, angle) = (lab.state_hash(), lab.value("arm.angle").unwrap());
    lab.apply(Command::ReleaseAll).unwrap();
    lab.run_for(SimDuration::from_secs(40));
    let (end, last) = (lab.now(), lab.state_hash());
    lab.seek(SimTime(then.0 - 1_000_500_000));
    lab.seek(SimTime(then.0 - 1));
    lab.run_until(then, Stop::AtEvents(u64::MAX));
    assert_eq!(lab.value("arm.angle").unwrap(), angle);
    assert_ne!(lab.state_hash(), hash, "the release has been repeated too");
    lab.seek(end);
    assert_eq!((lab.state_hash(), lab.history().unwrap().diverged_at()), (last, None));

    lab.seek(SimTime::ZERO + SimDuration::from_secs(33));
    lab.apply(Command::Set("arm.stop".into(), true.into())).unwrap();
    assert_eq!((lab.history().unwrap().journal().len(), lab.history().unwrap().end()), (2, lab.now()));
}

#[test]
fn a_scene_needs_little_more_than_its_version() {
    let text = r#"(version: 1, buses: {"net": Epsnet()}, devices: {"arm": Manipulator(), "plc": Tecomat()})"#;
    let mut lab = load_text(text).unwrap().start();
    lab.run_for(SimDuration::from_millis(50));
    assert_eq!(lab.value("PLC.%x3").unwrap(), Value::Int(0x52));
}

#[test]
fn includes_wires_and_first_values_take_effect() {
    let text = r#"(version: 1,
        include: {"left": (scene: "manipulator", at: (x: -2)), "right": (scene: "manipulator")},
        wires: [(from: "left.arm.at_bottom", to: "right.arm.emergency_stop")],
        set: {"left.arm.drop": 100, "left.plc.running": false, "right.arm.input_area": "R"})"#;
    let mut lab = load_text(text).unwrap().start();
    lab.run_for(SimDuration::from_millis(5));
    assert_eq!(lab.value("right.arm.emergency_stop").unwrap(), Value::Bool(true));
    assert_eq!(lab.value("right.arm.input_area").unwrap(), "R".into());
    assert_eq!(lab.node(lab.find_node("left.arm").unwrap()).place().translation.x, -2.0);
}

#[test]
fn each_wrong_device_is_reported_at_its_word_with_the_nearest_name() {
    let found = problems(
        r#"(version: 1, buses: {"net": Epsnet()}, devices: {
            "a": Manipulator(period: 10),
            "b": Tekomat(),
            "c": Tecomat(address: 200),
            "d": Tecomat(bus: "nett", program: "nowhere.mos"),
            "D": Tecomat(),
            "e f": Tecomat(),
        })"#,
    );
    let expected = [
        ("scene-unknown-field", "period", "did you mean `period_ms`?"),
        ("scene-unknown-kind", "Tekomat", "did you mean `Tecomat`?"),
        ("`200` is not a whole number from 0 to 126", "200", ""),
        ("scene-bus-unknown", "nett", "did you mean `net`?"),
        ("file-unreadable", "nowhere.mos", ""),
        ("scene-name-taken", "D", ""),
        ("scene-bad-name", "e f", ""),
    ];
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for ((what, marked, hint), (expected_what, expected_marked, expected_hint)) in found.iter().zip(expected)
    {
        assert_eq!((what.as_str(), marked.as_str()), (expected_what, expected_marked));
        assert!(!hint.is_empty() && hint.contains(expected_hint), "{what}: {hint}");
    }
}

#[test]
fn a_robot_names_a_floor_that_is_missing_and_not_one_that_is_wrong() {
    let scene = |devices: &str| problems(&format!("(version: 1, devices: {{{devices}}})"));
    let found = scene(r#""robot": OmniRobot(floor: "lino"), "lino": Floor()"#);
    assert_eq!((found.len(), &*found[0].0), (1, "robot-no-floor"));
    let crowded =
        format!(r#""lino": Floor(obstacles: [{}]), "robot": OmniRobot(floor: "lino")"#, "(),".repeat(65));
    let found = load_text(&format!("(version: 1, devices: {{{crowded}}})")).err().unwrap();
    assert_eq!(found.iter().count(), 1);
    assert!(found.to_string().contains("the list has 65 entries, but a floor takes at most 64"), "{found}");
}

#[test]
fn a_wire_from_a_variable_that_the_program_lacks_is_only_a_warning() {
    let devices = r#"devices: {"plc": Tecomat(), "robot": OmniRobot()}"#;
    let setup =
        load_text(&format!(r#"(version: 1, {devices}, wires: [(from: "plc.goal", to: "robot.goal_x")])"#));
    let warnings = Vec::from_iter(setup.unwrap().warnings.iter().map(|warning| warning.message.key()));
    assert_eq!(warnings, [Some("scene-wire-unused")]);
}

#[test]
fn wrong_files_name_their_cause() {
    let arm = r#"devices: {"arm": Manipulator()}"#;
    let cases = [
        ("()".to_owned(), "scene-version-missing", "("),
        ("(version: 2, rockets: 3)".to_owned(), "scene-version-unknown", "2"),
        ("(version: 1 title: \"a\")".to_owned(), "scene-expected", "t"),
        ("(version: 1, titel: \"a\")".to_owned(), "scene-unknown-field", "titel"),
        (format!("(version: 1, devices: {{\"a\": {}", "[".repeat(10_000)), "scene-too-deep", "["),
        (format!("(version: 1){}", " ".repeat(300_000)), "scene-too-large", "("),
        (
            r#"(version: 1, include: {"a": (scene: "scene.ron")})"#.to_owned(),
            "scene-includes-too-deep",
            "scene.ron",
        ),
        (format!(r#"(version: 1, {arm}, set: {{"arm.angle": 400}})"#), "value-refused", "arm.angle"),
        (format!(r#"(version: 1, {arm}, wires: [(from: "arm.x", to: "arm.stop")])"#), "tag-unknown", "arm.x"),
        (
            format!(r#"(version: 1, {arm}, wires: [(from: "arm.stop", to: "arm.online")])"#),
            "tag-read-only",
            "arm.online",
        ),
        (
            r#"(version: 1, buses: {"n": Epsnet()}, devices: {"a": Tecomat(), "b": Tecomat()})"#.to_owned(),
            "scene-address-taken",
            "b",
        ),
    ];
    for (text, key, marked) in cases {
        let found = problems(&text);
        assert_eq!((found[0].0.as_str(), found[0].1.as_str(), found.len()), (key, marked, 1), "{text:.80}");
    }
}

#[test]
fn a_copy_runs_the_starter_and_never_overwrites() {
    for scene in bundled_scenes() {
        let folder = tempfile::tempdir().unwrap();
        let file = copy_scene(&scene.name, folder.path()).unwrap();
        let setup = Setup::load(&Location::disk(&file), &[]).unwrap_or_else(|problems| panic!("{problems}"));
        // That one only includes the other stations.
        if scene.name != "whole-lab" {
            let work = setup.handed_in().unwrap().1.unwrap();
            assert!(work.to_string().contains("starter"), "{}", scene.name);
        }
        assert!(!folder.path().join("solution").exists());

        std::fs::write(&file, "mine").unwrap();
        let problem = copy_scene(&scene.name, folder.path()).unwrap_err();
        assert_eq!(problem.message.key(), Some("scene-copy-exists"));
        assert_eq!(std::fs::read_to_string(&file).unwrap(), "mine");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
    #[test]
    fn a_damaged_scene_loads_or_gets_a_place(at in 0..700usize, cut in 0..12usize, put in "[-(){}\\[\\],:\"\\\\/*#.0-9a-zř\n ]{0,4}") {
        let scene = find_scene(Path::new("manipulator")).unwrap().read_source().unwrap();
        let mut text = scene.text.replace("program:", "//");
        let start = text.floor_char_boundary(at);
        text.replace_range(start..text.floor_char_boundary(start + cut), &put);
        match load_text(&text) {
            Ok(setup) => prop_assert_eq!(setup.start().now(), SimTime::ZERO),
            Err(problems) => prop_assert!(problems.iter().all(|problem| problem.place.is_some()), "{}", problems),
        }
    }
}
