//! The bundled course, `labtwin check`, and what students are given.

use std::fs;

use crate::support::{Desk, assert_holds, bundled_scenes, in_repository, labtwin};

pub const LATCH: &str = "PROGRAM Main %Y0.0 := %Y0.0 OR %X0.0; END_PROGRAM";
pub const NO_LATCH: &str = "PROGRAM Main %Y0.0 := %X0.0; END_PROGRAM";
pub const DARK: &str = "PROGRAM Main %Y0.0 := FALSE; END_PROGRAM";

fn scene_text(scene: &str) -> String {
    fs::read_to_string(in_repository(&format!("scenes/{scene}/scene.ron"))).unwrap()
}

fn has_field(scene: &str, field: &str) -> bool {
    scene_text(scene).lines().any(|line| line.trim_start().starts_with(&format!("{field}:")))
}

fn exercises() -> Vec<String> {
    bundled_scenes().into_iter().filter(|scene| has_field(scene, "exercise")).collect()
}

fn wrong_answers(scene: &str) -> usize {
    fs::read_dir(in_repository(&format!("scenes/{scene}/wrong"))).map_or(0, Iterator::count)
}

#[test]
fn every_bundled_scene_with_checks_passes_its_self_test() {
    let scenes: Vec<_> = bundled_scenes().into_iter().filter(|scene| has_field(scene, "checks")).collect();
    assert!(scenes.len() > 16);
    let failure = |scene: &String| {
        let ran = labtwin(&format!("check {scene} --self-test"));
        let is_sound = ran.status == 0 && ran.first_words() == vec!["PASS"; 2 + wrong_answers(scene)];
        (!is_sound).then(|| format!("{scene}:\n{}{}\n", ran.out, ran.err))
    };
    let failures: String = scenes.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn every_scene_is_listed_and_has_checks_if_it_has_a_program() {
    let (mut listed, folders) = (bundled_scenes(), fs::read_dir(in_repository("scenes")).unwrap());
    let mut folders: Vec<_> =
        folders.map(|folder| folder.unwrap().file_name().into_string().unwrap()).collect();
    listed.sort();
    folders.sort();
    assert_eq!(listed, folders);
    for scene in listed.iter().filter(|scene| scene_text(scene).contains("program:")) {
        assert!(has_field(scene, "checks"), "{scene}");
    }
}

#[test]
fn the_course_has_16_exercises_with_wrong_answers_and_both_languages() {
    let exercises = exercises();
    assert!(exercises.len() >= 16, "{exercises:?}");
    for scene in exercises {
        assert!(wrong_answers(&scene) >= 2, "{scene}");
        // Without its goal's number, the self-test would let an answer fail for any reason.
        for answer in fs::read_dir(in_repository(&format!("scenes/{scene}/wrong"))).unwrap() {
            let name = answer.unwrap().file_name().into_string().unwrap();
            assert!(name.starts_with(|letter: char| letter.is_ascii_digit()), "{scene}: {name}");
        }
        let [english, czech] = ["task.md", "task.cs.md"].map(|task| {
            fs::read_to_string(in_repository(&format!("scenes/{scene}/{task}"))).unwrap_or_default()
        });
        assert!(english.contains(" the ") && czech.contains(['ř', 'ě']) && english != czech, "{scene}");
    }
}

fn guide() -> String {
    fs::read_to_string(in_repository("docs/teachers-guide.md")).unwrap()
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).unwrap().1.split_once(end).unwrap().0
}

/// The folder `alarm`, as the teacher's guide makes it.
fn alarm() -> Desk {
    let (desk, guide) = (Desk::new(), guide());
    desk.write("alarm/scene.ron", between(&guide, "```ron\n", "```"))
        .write("alarm/solution/main.st", between(&guide, "`solution/main.st`, as `", "`"))
        .write("alarm/starter/main.st", DARK)
        .write("alarm/task.md", "Keep the lamp lit.")
        .write("alarm/task.cs.md", "Nechte kontrolku svítit.")
        .write(&format!("alarm/wrong/{}", between(&guide, "must miss: `wrong/", "`")), NO_LATCH);
    desk
}

#[track_caller]
fn edit(desk: &Desk, old: &str, new: &str) {
    let scene = desk.read("alarm/scene.ron");
    assert_holds(&scene, old);
    desk.write("alarm/scene.ron", scene.replacen(old, new, 1));
}

#[test]
fn the_ten_minute_example_works_as_the_guide_prints_it() {
    let desk = alarm();
    desk.write("submissions/first.st", LATCH)
        .write("submissions/second.st", NO_LATCH)
        .write("class.csv", "first\nsecond\nthird\n");
    let guide = guide();
    let commands =
        between(&guide, "```sh\n", "```").lines().map(|line| line.strip_prefix("labtwin ").unwrap());
    let ran: Vec<_> = commands.map(|line| desk.run(line).succeeds()).collect();
    assert_eq!(ran[0].first_words(), ["PASS"; 3]);
    assert_holds(&ran[0].out, "wrong/3-no-latch.st first misses goal 3, \"It stays lit\"");
    assert_eq!(desk.run("check alarm.zip").ends_with(1).first_words(), ["PASS", "FAIL", "FAIL"]);
    for row in ["\nfirst;1;1;2;4;;", "\nsecond;1;1;0;2;;", "\nthird;0;0;0;0;not handed in;"] {
        assert_holds(&desk.read("marks.csv"), row);
    }
    assert_eq!(desk.files("pages"), ["first.html", "second.html", "second.ltrec"]);
}

#[test]
fn a_missed_goal_says_when_what_and_what_to_try() {
    let desk = alarm();
    let passed = desk.run("check alarm").succeeds().says("4 of 4 points");
    assert_eq!(passed.out, "PASS 1. Dark at first\nPASS 2. The button lights it\nPASS 3. It stays lit\n");
    let failed =
        desk.run("check alarm --program plc=alarm/wrong/3-no-latch.st").ends_with(1).says("2 of 4 points");
    // The button is let go at 2.5 s, and the next scan is 5 ms later.
    for words in [
        "FAIL 3. It stays lit: at 2.50",
        "`lamp.on` all the time",
        "FALSE",
        "hint: Let the lamp hold itself.",
    ] {
        assert_holds(failed.out.lines().nth(2).unwrap(), words);
    }
}

#[test]
fn a_timed_sequence_with_no_feedback_fails() {
    let desk = alarm();
    edit(&desk, "@1s..2s", "@1s");
    desk.write(
        "timed.st",
        "PROGRAM Main VAR t : TON; END_VAR t(IN := TRUE, PT := T#1020ms); %Y0.0 := t.Q; END_PROGRAM",
    );
    desk.run("check alarm --program plc=timed.st").succeeds();
    edit(&desk, "@1s", "@1s..2s");
    desk.run("check alarm --program plc=timed.st").ends_with(1);
}

#[test]
fn the_self_test_fails_an_exercise_that_cannot_tell_right_from_wrong() {
    for (file, program, lines) in [
        ("solution/main.st", NO_LATCH, &["FAIL", "PASS", "PASS"][..]),
        ("starter/main.st", LATCH, &["PASS", "FAIL", "PASS"]),
        ("wrong/3-no-latch.st", LATCH, &["PASS", "PASS", "FAIL"]),
        ("wrong/1-misses-another-goal.st", DARK, &["PASS", "PASS", "FAIL", "PASS"]),
    ] {
        let ran =
            alarm().write(&format!("alarm/{file}"), program).run("check alarm --self-test").ends_with(1);
        assert_eq!(ran.first_words(), lines, "{file}");
    }
}

#[test]
fn junit_has_a_case_for_each_goal_and_keeps_markup_as_text() {
    const READER: &str = "import xml.etree.ElementTree as xml
suite = xml.parse('a.xml').find('testsuite')
print(suite.get('name'), suite.get('tests'), suite.get('failures'))
for case in suite:
    print(case.get('name'), [(failure.get('message')[:7], failure.text) for failure in case])";
    let desk = alarm();
    edit(&desk, "Dark at first", r#"<Dark> & \"žádné\""#);
    desk.run("check alarm --program plc=alarm/wrong/3-no-latch.st --junit a.xml").ends_with(1);
    assert_eq!(
        desk.python(READER, &[]),
        "Alarm 3 1\n<Dark> & \"žádné\" []\nThe button lights it []\n\
        It stays lit [('at 2.50', 'Let the lamp hold itself.')]\n"
    );
}

#[test]
fn a_check_that_cannot_be_judged_is_an_error_and_never_a_pass() {
    for (old, new, words) in [
        (r#"Always("lamp.on")"#, r#"Always("lamp.onn")"#, "did you mean `on`?"),
        (r#"Always("lamp.on")"#, r#"Never("siren.on")"#, "no device or bus `siren`"),
        (r#"Always("lamp.on")"#, r#"Always("plc.lit")"#, "lit"),
        ("button.pressed=0@", "button.presed=0@", "did you mean `pressed`?"),
        (r#"from: "2.1s""#, r#"from: "5s""#, "has nothing to judge"),
    ] {
        let desk = alarm();
        edit(&desk, old, new);
        desk.write("submissions/first.st", LATCH);
        for line in ["check alarm", "check alarm --self-test", "grade alarm submissions --csv marks.csv"] {
            let ran = desk.run(line).ends_with(2).says(words).says("scene.ron:");
            assert!(!ran.out.contains("PASS 3."), "{}", ran.out);
        }
        assert!(!desk.path("marks.csv").exists());
    }
}

#[test]
fn a_scene_with_no_checks_is_an_error() {
    let desk = Desk::new();
    desk.write("submissions/first.st", LATCH);
    for checks in ["", "checks: []", r#"checks: [(run: "1s", goals: [])]"#] {
        desk.write("scene.ron", format!(r#"(version: 1, devices: {{"plc": Tecomat()}}, {checks})"#));
        for line in ["check .", "check . --self-test", "grade . submissions"] {
            assert_eq!(desk.run(line).ends_with(2).says("has no checks").out, "");
        }
    }
}

#[test]
fn a_new_copy_of_any_scene_opens_and_gives_nothing_away() {
    let desk = Desk::new();
    for scene in bundled_scenes() {
        desk.run(&format!("new {scene} my-{scene}")).succeeds();
        desk.run(&format!("validate my-{scene}/scene.ron")).succeeds();
        for file in desk.files(&format!("my-{scene}")) {
            assert!(!file.starts_with("solution") && !file.starts_with("wrong"), "{scene}: {file}");
        }
        let copy = desk.read(&format!("my-{scene}/scene.ron"));
        assert!(!copy.contains("\"solution") && !copy.contains("private: true"), "{scene}");
    }
    let (original, copy) = (scene_text("arm-hidden-fault"), desk.read("my-arm-hidden-fault/scene.ron"));
    for fault in between(&original, "hidden_faults: [", "]").split('"').skip(1).step_by(2) {
        assert!(!copy.contains(fault), "{fault}");
    }
    // Its motors are still swapped: "left" turns it by 30° to the right.
    desk.write("left.st", "PROGRAM Main %Y3.0 := TRUE; END_PROGRAM");
    let ran = desk
        .run("run my-arm-hidden-fault --program plc=left.st --for 1s --set arm.angle=100 --print arm.angle");
    assert_eq!(ran.succeeds().number("arm.angle").round(), 70.0);
}

#[test]
fn a_handout_has_no_solution_private_check_or_readable_fault_and_opens() {
    let desk = alarm();
    let secrets = r#"hidden_faults: ["stuck:lamp.on=1@3s..3.5s"],
    checks: [
        // Catches those who forget the restart.
        (run: "1s", private: true, goals: [(goal: "Secret goal", rule: Never("lamp.on"))]),
        ("#;
    edit(&desk, "checks: [(", secrets);
    desk.write("alarm/marks.csv", "first;4")
        .write("alarm/submissions/first.st", LATCH)
        .write("alarm/Solution-2.st", LATCH);
    assert_holds(&desk.run("check alarm").succeeds().out, "Secret goal");
    desk.run("pack alarm handout.zip").succeeds();

    desk.python("import zipfile; zipfile.ZipFile('handout.zip').extractall('unpacked')", &[]);
    assert_eq!(desk.files("unpacked"), ["scene.ron", "starter/main.st", "task.cs.md", "task.md"]);
    let scene = desk.read("unpacked/scene.ron");
    for secret in ["solution", "Secret", "private", "stuck", "3.5s", "forget the restart"] {
        assert!(!scene.contains(secret), "`{secret}` in:\n{scene}");
    }
    for handout in ["handout.zip", "unpacked"] {
        assert_eq!(desk.edges(&format!("run {handout} --for 4s"), "lamp.on"), [3000, 3500]);
        assert_eq!(
            desk.run(&format!("check {handout} --program plc=alarm/solution")).succeeds().first_words(),
            ["PASS"; 3]
        );
    }
}

#[test]
fn a_handout_that_would_not_open_is_not_written() {
    let desk = alarm();
    desk.run("pack alarm handout.tar").ends_with(2).says("should end in .zip");
    fs::remove_dir_all(desk.path("alarm/starter")).unwrap();
    desk.run("pack alarm handout.zip").ends_with(2).says("starter");
    assert!(!desk.path("handout.zip").exists());
}

#[test]
fn a_student_goes_from_new_to_a_mark() {
    let desk = Desk::new();
    desk.run("new lamp-and-timer mine").succeeds();
    desk.run("check mine").ends_with(1);
    desk.write(
        "mine/starter/main.st",
        fs::read(in_repository("scenes/lamp-and-timer/solution/main.st")).unwrap(),
    );
    let checked = desk.run("check mine").succeeds();
    fs::create_dir(desk.path("class")).unwrap();
    desk.run("hand-in mine class/me.zip").succeeds();
    let all = between(&checked.err, " of ", " points");
    assert_eq!(desk.run("grade lamp-and-timer class").succeeds().out, format!("me  {all}\n"));
}
