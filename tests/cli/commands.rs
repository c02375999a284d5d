//! `list`, `new`, `validate` and `tags`.

use crate::support::{Desk, labtwin};

#[test]
fn list_gives_each_name_first() {
    let listed = labtwin("list").succeeds();
    assert_eq!(listed.out.split_whitespace().next(), Some("manipulator"));
}

#[test]
fn tags_lists_the_fixed_names_with_type_and_unit() {
    let listed = labtwin("tags manipulator").succeeds();
    let rows: Vec<Vec<&str>> =
        listed.out.lines().map(|line| line.split_whitespace().take(3).collect()).collect();
    for row in [
        ["arm.angle", "LREAL", "°"],
        ["arm.reach", "LREAL", "%"],
        ["arm.drop", "LREAL", "%"],
        ["arm.holding", "BOOL", "-"],
        ["arm.online", "BOOL", "-"],
        ["arm.power", "BOOL", "-"],
        ["plc.running", "BOOL", "-"],
        ["epsnet.load", "LREAL", "%"],
        ["epsnet.cut", "BOOL", "-"],
    ] {
        assert!(rows.contains(&row.to_vec()), "{row:?}");
    }
}

#[test]
fn a_new_copy_runs_its_starter_and_is_not_overwritten() {
    let desk = Desk::new();
    desk.run("new manipulator mine").succeeds();
    let ran = desk.run("run mine --for 5s --set arm.start=1@1s --print arm.angle,arm.reach").succeeds();
    assert!((89.0..=91.0).contains(&ran.number("arm.angle")));
    assert_eq!(ran.value("arm.reach"), "0.0");
    desk.run("new manipulator mine").ends_with(2).says("exists already");
    desk.run("new manipulater other").ends_with(2).says("did you mean `manipulator`?");
}

#[test]
fn validate_reports_every_problem_of_every_file_with_its_place() {
    let desk = Desk::new();
    desk.write("good.MOS", b"; \xF8e\x9Aen\xED\r\nP 0\r\n ld %X3.1\r\n wr %Y3.0\r\nE 0\r\n");
    desk.write("bad.mos", "P 0\n  lod %X3.1\n  wr %Y3.9\nE 0\n");
    desk.write("bad.ron", "\u{feff}(\r\n version: 1,\r\n devices: {\"arm\": Manipulator(perod_ms: 5)},\r\n)");
    let ran = desk.run("validate good.MOS bad.mos bad.ron manipulator").ends_with(2);
    assert_eq!(ran.out, "good.MOS: ok\nmanipulator: ok\n");
    ran.says("bad.mos:2:3")
        .says("  lod %X3.1")
        .says("bad.mos:3:6")
        .says("bad.ron:3:31")
        .says("did you mean `period_ms`?");
}

#[test]
fn an_empty_ron_file_is_called_empty() {
    let desk = Desk::new();
    desk.write("a.ron", "").write("a.pa.ron", "\u{feff} \r\n");
    for command in ["validate a.ron", "validate a.pa.ron", "translator pair --config a.ron"] {
        desk.run(command).ends_with(2).says("the file is empty").says(".ron:1:1");
    }
}

#[test]
fn a_file_that_a_change_could_not_be_saved_into_is_refused() {
    let desk = Desk::new();
    desk.write("a.ron", r#"(version: 1, pairs: [(port: 61600, student: Some"127.0.0.2")])"#);
    desk.run("translator pair 61602=127.0.0.1 --config a.ron").ends_with(2).says("a.ron:1:");
}

#[test]
fn a_scene_may_end_in_a_comment_with_no_line_end() {
    Desk::new().write("a.ron", "(version: 1) // The end").run("validate a.ron").succeeds();
}

#[test]
fn validate_tells_a_router_file_from_a_scene() {
    let desk = Desk::new();
    desk.write("a.ron", "(version: 1, pairs: [(port: 61600), (port: 61602)]) // Room 2");
    assert_eq!(desk.run("validate a.ron").succeeds().value("pairs"), "2");
    desk.run("translator pair 61604=127.0.0.1 --config a.ron").succeeds();
    assert_eq!(desk.run("validate a.ron").succeeds().value("pairs"), "3");
    desk.write("a.ron", r#"(version: 1, host: "localhost", pars: [])"#);
    desk.run("validate a.ron").ends_with(2).says("a.ron:1:33").says("`pairs`");
    desk.write("a.ron", "(version: 1, devices: {}, log: true)");
    desk.run("validate a.ron").ends_with(2).says("a.ron:1:27").says("wires");
}

#[test]
fn a_reader_that_has_gone_is_no_panic() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Desk::new().command("tags manipulator").stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}
