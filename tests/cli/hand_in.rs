//! What goes into a hand-in and a handout, and goals that must not be met by default.

use crate::course::{DARK, LATCH};
use crate::support::Desk;

/// The button is pressed after a second.
fn lamp_with(goals: &str, program: &str) -> Desk {
    let desk = Desk::new();
    let scene = format!(
        r#"(version: 1, devices: {{"button": Button(), "lamp": Lamp(), "plc": Tecomat(program: "main.st")}},
        wires: [(from: "button.contact", to: "plc.%X0.0"), (from: "plc.%Y0.0", to: "lamp.on")],
        checks: [(run: "4s", stimuli: ["button.pressed=1@1s"], goals: [{goals}])])"#
    );
    desk.write("lamp/scene.ron", scene).write("lamp/main.st", program);
    desk
}

fn names_in(desk: &Desk, zip: &str) -> String {
    desk.python("import sys, zipfile; print(*zipfile.ZipFile(sys.argv[1]).namelist(), end='')", &[zip])
}

#[test]
fn a_goal_that_was_met_is_lost_by_a_later_fault() {
    let program = "PROGRAM Main VAR n : INT := 200; x : INT; END_VAR %Y0.0 := %X0.0; n := n - 1; x := 1 / n; END_PROGRAM";
    let desk = lamp_with(r#"(goal: "Lit", rule: Within(time: "2s", then: "lamp.on"))"#, program);
    assert!(desk.run("check lamp").ends_with(1).out.contains("division by zero"));
}

#[test]
fn an_idle_program_meets_no_goal_by_a_trigger_that_still_waits_or_by_no_number() {
    let goals = r#"(goal: "Lit", rule: Within(time: "5s", after: "button.pressed", then: "lamp.on")),
        (goal: "Was lit", rule: AtEnd("button.pressed AND FIRST(lamp.on, lamp.on)"))"#;
    assert_eq!(lamp_with(goals, DARK).run("check lamp").ends_with(1).first_words(), ["FAIL", "FAIL"]);
    lamp_with(goals, LATCH).run("check lamp").succeeds();
}

#[test]
fn tenths_of_a_point_add_up_as_written() {
    let goals = ["1", "0.1", "0.1", "0.1"]
        .map(|points| format!(r#"(goal: "Lit", rule: AtEnd("lamp.on"), points: {points}),"#));
    lamp_with(&goals.concat(), LATCH).run("check lamp").succeeds().says("1.3 of 1.3 points");
}

#[test]
fn a_hand_in_holds_what_the_program_includes_or_says_why_not() {
    let desk = lamp_with(r#"(goal: "Lit", rule: AtEnd("lamp.on"))"#, "");
    desk.write("lamp/scene.ron", desk.read("lamp/scene.ron").replace("main.st", "main.mos"))
        .write("lamp/main.mos", "#usefile parts/names.mos\nP 0\nLD %X0.0\nWR lamp\nE 0\n")
        .write("lamp/parts/names.mos", "#def lamp %Y0.0\n")
        .write("class/.keep", "");
    desk.run("hand-in lamp class/me.zip").succeeds();
    assert_eq!(names_in(&desk, "class/me.zip"), "main.mos parts/names.mos");
    assert_eq!(
        desk.run("grade lamp class").succeeds().out.split_whitespace().collect::<Vec<_>>(),
        ["me", "1"]
    );

    desk.write("names.mos", "#def lamp %Y0.0\n")
        .write("lamp/main.mos", desk.read("lamp/main.mos").replace("parts/", "../"));
    desk.run("hand-in lamp class/me.zip").ends_with(2).says("not in or below its folder");
}

#[test]
fn a_copy_under_the_bundled_name_is_not_taken_for_the_solution_in_silence() {
    let desk = Desk::new();
    desk.run("new lamp-and-timer lamp-and-timer").succeeds().says(r#"labtwin "./lamp-and-timer""#);
    desk.run("check lamp-and-timer").succeeds().says("write `./lamp-and-timer`");
    desk.run("hand-in lamp-and-timer me.zip").ends_with(2).says("no work of yours");
    desk.run("hand-in ./lamp-and-timer me.zip").succeeds();
}

#[test]
fn a_zip_of_the_whole_folder_of_submissions_is_a_class() {
    let desk = lamp_with(r#"(goal: "Lit", rule: AtEnd("lamp.on"))"#, LATCH);
    desk.zip("class.zip", &[("class/good/main.st", LATCH), ("class/good too.st", DARK), ("marks.csv", "")])
        .write("class/marks.csv", "")
        .write("class/class/good/main.st", LATCH)
        .write("class/class/good too.st", DARK);
    for class in ["class.zip", "class"] {
        let marks = desk.run(&format!("grade lamp {class}")).succeeds().out;
        assert_eq!(marks.lines().map(|line| &line[..11]).collect::<Vec<_>>(), ["good      1", "good too  0"]);
    }
}

#[test]
fn a_handout_holds_of_an_included_scene_only_what_students_need() {
    let desk = Desk::new();
    let included = r#"(version: 1, devices: {"lamp": Lamp()}, hidden_faults: ["power:lamp@7s"],
        checks: [(private: true, run: "1s", goals: [(goal: "Secret", rule: Never("lamp.on"))])])"#;
    desk.write("room/scene.ron", r#"(version: 1, include: {"left": (scene: "left")})"#)
        .write("room/left/scene.ron", included)
        .write("room/left/solution/main.st", LATCH)
        .write("room/left/marks.csv", "");
    desk.run("pack room room.zip").succeeds();
    assert_eq!(names_in(&desk, "room.zip"), "left/scene.ron scene.ron");
    let packed =
        desk.python("import zipfile; print(zipfile.ZipFile('room.zip').read('left/scene.ron'))", &[]);
    assert!(
        packed.contains("sealed:") && !packed.contains("Secret") && !packed.contains("power:"),
        "{packed}"
    );
}

#[test]
fn a_wire_from_a_part_of_a_missing_variable_and_a_whole_path_are_warnings() {
    let desk = lamp_with("", DARK);
    let whole = desk.path("lamp/main.st").display().to_string().replace('\\', "/");
    desk.write(
        "lamp/scene.ron",
        desk.read("lamp/scene.ron").replace("plc.%Y0.0", "plc.timer.Q").replace("main.st", &whole),
    );
    desk.run("validate lamp").succeeds().says("carries nothing").says("only on this computer");
}

#[test]
fn the_files_of_one_moodle_participant_are_one_submission() {
    let desk = lamp_with(r#"(goal: "Lit", rule: AtEnd("lamp.on"))"#, DARK);
    let files = [
        ("Student_11_assignsubmission_file_main.st", "PROGRAM Main %Y0.0 := Lit(); END_PROGRAM"),
        ("Student_11_assignsubmission_file_lit.st", "FUNCTION Lit : BOOL Lit := TRUE; END_FUNCTION"),
        ("Student_11_assignsubmission_file_report.pdf", "%PDF"),
        ("Student_11_assignsubmission_onlinetext_/onlinetext.html", "<p>Done</p>"),
    ];
    files.iter().for_each(|(name, text)| _ = desk.write(&format!("class/{name}"), text));
    desk.zip("export.zip", &files);
    for class in ["class", "export.zip"] {
        assert_eq!(desk.run(&format!("grade lamp {class}")).succeeds().out.trim(), "Student  1");
    }
}

#[test]
fn a_c_starter_is_known_however_it_is_handed_in() {
    let desk = Desk::new();
    desk.run("new tg-move mine").succeeds();
    desk.write("class/.keep", "").run("hand-in mine class/me.zip").succeeds();
    crate::support::assert_holds(&desk.run("grade tg-move class").succeeds().out, "the starter, unchanged");
}

#[test]
fn a_mistake_in_a_students_settings_is_shown_in_their_own_file() {
    let desk = Desk::new();
    for (slave, words) in [("ident: 4C57h", "0x1F"), ("watchdog: 400", "no setting `watchdog`")] {
        desk.write("mine.txt", format!("// Mine\nmaster.slaves = [(address: 19, {slave})]"));
        desk.run("check dp-will-not-start --program handin=mine.txt")
            .ends_with(2)
            .says("mine.txt:2:1")
            .says(words);
    }
}

#[test]
fn a_self_test_says_when_the_scene_names_no_solution() {
    let desk = Desk::new();
    desk.run("new lamp-and-timer exam").succeeds();
    assert!(desk.run("check exam --self-test").ends_with(1).out.contains("names no file or folder"));
}
