//! A check's conditions and stimuli, the three kinds of sheet that a student hands in, and class lists.

#![no_main]

use std::sync::LazyLock;

use labtwin_exercises::{Grading, check, grade, junit, marks_csv};
use labtwin_fuzz::{bundled, folder, report, say, seed, source};
use labtwin_lab::Setup;
use labtwin_lab::editing::quoted;
use labtwin_text::Source;

labtwin_fuzz::target!(seeds, try_input);

const PLANT: &str = r#"version: 1, buses: {"net": Epsnet(), "can": Can(), "dp": Profibus()},
    devices: {"b": Button(), "tank": Tank(), "terminal": Terminal(), "tool": CanTool(), "master": DpMaster(),
        "io": DpSlave()}"#;

const CONDITIONS: [&str; 7] = [
    "NOT b.pressed OR NOW() > T#1ms XOR TAG('b.contact')",
    "HELD(b.pressed) >= T#800ms AND SEEN(io.state = 'WaitPrm')",
    "EDGES(b.pressed) = 2 AND MOST(tank.level) - LEAST(tank.level) > -0.19",
    "FIRST(NOW(), b.pressed) = 1.0 AND LAST(NOW(), NOT b.pressed) <> 2",
    "ABS(MIN(1, 2) / MAX(0, terminal.replies)) MOD 3 ** 2 < SQRT(16#FF)",
    "FRAMES('net', sender := 'terminal', bytes := '7E ?? E7', says := 'connect') = 1",
    "terminal.replies.0 AND master.%X0.1",
];
const STIMULI: [&str; 4] =
    ["b.pressed=1@1ms", "tank.drain=80..90@0s..2ms", "cut:can@1ms..2ms", "terminal.send=10 00 7E 69 E7 16"];

static EXERCISES: LazyLock<[Setup; 3]> = LazyLock::new(|| {
    [
        (
            r#"Script(file: "a.txt", tags: ["tool.send", "tool.write", "tool.read", "terminal.send"])"#,
            "b.pressed",
        ),
        (r#"Settings(file: "a.txt", names: ["master.slaves", "dp.baud", "tank.drain"])"#, "b.pressed"),
        (r#"Answers(file: "a.txt", names: ["level", "name"])"#, "answer.level > 1 OR answer.name = 'a'"),
    ]
    .map(|(hand_in, condition)| {
        let text = format!(
            r#"({PLANT}, exercise: (hand_in: {hand_in}, own_seed: true),
            checks: [(run: "2ms", goals: [(goal: "g", rule: AtEnd("{condition}"))])])"#
        );
        let sheet = if hand_in.starts_with("Answers") { "level = 2\nname = a" } else { "" };
        Setup::load_text(&folder([("a.txt", sheet.as_bytes())]).join("scene.ron"), &text, &[])
            .unwrap_or_else(|problems| panic!("{problems}"))
    })
});

fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = vec![
        seed(3, "dp.baud = 93750\ntank.drain = 5 // A remark."),
        seed(4, "Level = 82,5\nname = ?\n# A remark."),
        seed(
            5,
            "Student Žlutý_4711_assignsubmission_file_a.txt\nJméno;Příjmení;ID\n\"Student\";Žlutý;17;a@b\nlogin42",
        ),
    ];
    seeds.extend(CONDITIONS.map(|condition| seed(0, condition)));
    seeds.extend(STIMULI.map(|stimulus| seed(1, stimulus)));
    seeds.extend(bundled("solution/frames.txt").into_iter().map(|sheet| seed(2, sheet)));
    seeds.extend(bundled("solution/settings.txt").into_iter().map(|sheet| seed(3, sheet)));
    seeds
}

fn try_input(bytes: &[u8]) {
    let Some((&choice, rest)) = bytes.split_first() else { return };
    let text = &source(rest).text;
    match choice {
        0 => judge(text, STIMULI[0]),
        1 => judge(CONDITIONS[0], text),
        2..5 => mark(&EXERCISES[usize::from(choice - 2)], "a.txt", rest, ""),
        5 => {
            let (file, list) = text.split_once('\n').unwrap_or_default();
            mark(&EXERCISES[2], file, b"level = 2", list);
        }
        _ => {}
    }
}

fn judge(condition: &str, stimulus: &str) {
    let (condition, stimulus) = (quoted(condition), quoted(stimulus));
    let text = format!(
        r#"({PLANT}, checks: [(run: "3ms", stimuli: [{stimulus}, "{}"], goals: [(goal: "g", rule: Never({condition})),
            (goal: "h", rule: SettlesAt(value: {condition}, target: "1", tolerance: 0.5, by: "2ms"))])])"#,
        STIMULI[3]
    );
    let Ok(setup) = Setup::load_text(&folder([]).join("scene.ron"), &text, &[]).map_err(report) else {
        return;
    };
    let outcome = check(&setup, 0).unwrap();
    outcome.verdicts.iter().filter_map(|verdict| verdict.explanation()).for_each(say);
    junit(&setup, &outcome);
    report(outcome.problems);
}

fn mark(setup: &Setup, file: &str, sheet: &[u8], class_list: &str) {
    let class_list = Source::new("class.csv", class_list);
    let submissions = folder([(file, sheet)]);
    let grading =
        Grading { setup, submissions, class_list: Some(&class_list), report: None, seed: 0, jobs: 1 };
    if let Ok(marks) = grade(&grading, &|_, _| ()).map_err(report) {
        assert!(marks.iter().all(|mark| mark.points == [0.0] || mark.points == [1.0]));
        marks_csv(setup, &marks);
    }
}
