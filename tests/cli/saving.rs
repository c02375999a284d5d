//! Killing labtwin in the middle of each kind of save, and opening what an earlier release has saved.
//!
//! Under `prlimit --fsize=N` the kernel kills a process at the write that would pass byte N of a file.
//! So the moment of death is a place in the file, and no clock has a say in it.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use crate::support::{Desk, Ran, in_repository};

const SIGXFSZ: i32 = 25;
const SEED: u64 = 7;

/// The first byte, the last one, and a seeded one in each of `parts` equal parts.
fn moments(length: usize, parts: usize) -> Vec<usize> {
    let (mut state, part) = (SEED, length / parts);
    let seeded = (0..parts).map(|number| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        number * part + (state >> 33) as usize % part
    });
    [0].into_iter().chain(seeded).chain([length - 1]).collect()
}

#[track_caller]
fn kill(desk: &Desk, line: &str, byte: usize) {
    let labtwin = desk.command(line);
    let output = Command::new("prlimit")
        .args([&format!("--fsize={byte}"), "--core=0"])
        .arg(labtwin.get_program())
        .args(labtwin.get_args())
        .envs(labtwin.get_envs().filter_map(|(name, value)| Some((name, value?))))
        .current_dir(desk.path(""))
        .output()
        .unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.signal(), Some(SIGXFSZ), "`{line}` outlived byte {byte}: {messages}");
}

/// `line` saves `file` over `old`. Wherever in that save it dies, `old` stays, and the next save works.
#[track_caller]
fn assert_old_file_survives(desk: &Desk, line: &str, file: &str, old: &str) {
    let bytes = |name: &str| fs::read(desk.path(name)).unwrap();
    desk.write(file, old).run(line).succeeds();
    let new = bytes(file);
    assert_ne!(new, old.as_bytes());
    for byte in moments(new.len(), 3) {
        let before = desk.write(file, old).files(".");
        kill(desk, line, byte);
        assert!(bytes(file) == old.as_bytes(), "a kill at byte {byte} has spoilt {file}");
        let is_this_save = |name: &String| !before.contains(name) && bytes(name) == new[..byte];
        assert!(desk.files(".").iter().any(is_this_save), "the kill at byte {byte} fell in another save");
    }
    desk.run(line).succeeds();
    assert!(bytes(file) == new, "the save after the kills differs");
}

#[track_caller]
fn assert_saves_whole(line: &str, file: &str) {
    assert_old_file_survives(&Desk::new(), line, file, "yesterday's work");
}

#[test]
fn a_killed_run_leaves_the_old_table() {
    assert_saves_whole("run manipulator --for 3s --print arm.angle --csv a.csv --every 1ms", "a.csv");
}

#[test]
fn a_killed_run_leaves_the_old_capture() {
    assert_saves_whole("run manipulator --for 3s --capture epsnet=a.pcapng", "a.pcapng");
    assert_saves_whole("run manipulator --for 3s --capture epsnet=a.log", "a.log");
    assert_saves_whole("run profibus-dp --for 1s --capture io=a.log", "a.log");
}

#[test]
fn a_killed_export_leaves_the_old_description() {
    assert_saves_whole("export canopen-drive drive a.eds", "a.eds");
}

#[test]
fn a_killed_pack_leaves_the_old_handout() {
    assert_saves_whole("pack lamp-and-timer a.zip", "a.zip");
}

#[test]
fn a_killed_hand_in_leaves_the_old_zip() {
    let desk = Desk::new();
    desk.run("new lamp-and-timer mine").succeeds();
    assert_old_file_survives(&desk, "hand-in mine a.zip", "a.zip", "yesterday's work");
}

#[test]
fn a_killed_check_leaves_the_old_junit_report() {
    assert_saves_whole("check lamp-and-timer --junit a.xml", "a.xml");
}

#[test]
fn a_killed_grading_leaves_the_old_marks() {
    let desk = Desk::new();
    desk.write("class/ana.st", "PROGRAM main END_PROGRAM");
    assert_old_file_survives(
        &desk,
        "grade lamp-and-timer class --csv a.csv",
        "a.csv",
        "student,total\nana,5\n",
    );
}

#[test]
fn a_killed_pairing_leaves_the_old_configuration_of_the_router() {
    let (desk, line) = (Desk::new(), "translator pair --config a.ron 61602=127.0.0.2");
    desk.run("translator pair --config a.ron 61600=127.0.0.1").succeeds();
    assert_old_file_survives(&desk, line, "a.ron", &desk.read("a.ron"));
}

#[test]
fn a_killed_run_leaves_the_old_recording_or_a_new_one_that_plays() {
    const TABLE: &str = "--print arm.angle --csv a.csv --every 100ms";
    let (desk, path) = (Desk::new(), "a.ltrec");
    desk.run(&format!("run manipulator --for 0s --set arm.power=0 --record {path}")).succeeds();
    let old = fs::read(desk.path(path)).unwrap();
    // A recording begins with its scene, which is nearly all of the old one.
    let mut longest = String::new();
    for byte in moments(old.len(), 3).into_iter().chain(moments(old.len() + 60_000, 3).split_off(1)) {
        kill(desk.write(path, &old), &format!("run manipulator --for 1h --record {path}"), byte);
        if fs::read(desk.path(path)).unwrap() != old {
            let replay = desk.run(&format!("replay {path} {TABLE}"));
            assert_eq!(replay.status, 0, "after a kill at byte {byte}: {}", replay.err);
            replay.says("cut short");
            longest = desk.read("a.csv");
        }
    }
    let rows = longest.lines().count();
    assert!(rows > 2, "no run has left more than its start:\n{longest}");
    desk.run(&format!("run manipulator --for {rows}00ms {TABLE}")).succeeds();
    assert!(desk.read("a.csv").starts_with(&longest));
}

#[test]
fn a_killed_save_leaves_the_database_sound_and_the_device_old_or_new() {
    const SAVE: &str = "db --database a.db save canopen-drive drive --as kept";
    let ask = |desk: &Desk, statement: &str| {
        Ran::of(desk.command("db --database a.db sql").arg(statement)).succeeds().out
    };
    let devices = |desk: &Desk| ask(desk, "SELECT name, entry, description FROM labtwin_devices");
    let desk = Desk::new();
    desk.run("db --database a.db save profibus-dp io --as kept").succeeds();
    let (old_file, old) = (fs::read(desk.path("a.db")).unwrap(), devices(&desk));
    desk.run(SAVE).succeeds();
    let (length, new) = (fs::read(desk.path("a.db")).unwrap().len(), devices(&desk));
    assert_ne!(old, new);

    let mut torn_files = 0;
    for byte in moments(length, 6) {
        let desk = Desk::new();
        kill(desk.write("a.db", &old_file), SAVE, byte);
        let is_torn = fs::read(desk.path("a.db")).unwrap() != old_file;
        torn_files += usize::from(is_torn);
        assert_eq!(ask(&desk, "PRAGMA integrity_check"), "integrity_check\nok\n", "at byte {byte}");
        // A device that has got as far as the database is in the outbox, which delivers it again.
        let found = devices(&desk);
        assert!(found == new || (found == old && !is_torn), "at byte {byte}: {found}");
    }
    assert!(torn_files > 0, "no kill fell in a write to the database itself");
}

#[test]
fn the_database_of_schema_1_opens() {
    let desk = Desk::new();
    desk.write("a.db", fs::read(in_repository("tests/fixtures/devices-1.sqlite")).unwrap());
    assert_eq!(desk.run("db --database a.db list").succeeds().first_words(), ["Hladina", "vstupy"]);
    desk.run("new profibus-pa tank").succeeds();
    desk.run("db --database a.db add Hladina tank --bus pa").succeeds();
    desk.run("db --database a.db add vstupy tank --bus dp").succeeds();
    let ran =
        desk.run("run tank --for 1ms --set hladina.AI.HI_LIM=75 --print hladina.AI.HI_LIM,vstupy.address");
    assert_eq!(ran.succeeds().out, "hladina.AI.HI_LIM=75.0\nvstupy.address=8\n");
    desk.run("db --database a.db save tank valve").succeeds();
    assert_eq!(desk.run("db --database a.db list").first_words(), ["Hladina", "valve", "vstupy"]);
}
