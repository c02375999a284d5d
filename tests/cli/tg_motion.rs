//! The `tg-motion` scene, `labtwin plc build`, and the remote Observer.

use std::fs;

use crate::support::{Desk, Ran, in_repository, labtwin, python_peers};

fn copy_of_solution(desk: &Desk) -> String {
    let source = fs::read_to_string(in_repository("scenes/tg-motion/solution/main.c")).unwrap();
    desk.write("main.c", &source);
    source
}

#[test]
fn the_circle_keeps_its_radius_and_the_square_its_corners_at_every_cycle_time() {
    for cycle in [1000, 250] {
        let desk = Desk::new();
        let line = format!(
            "run tg-motion --for 8s --set tg.cycle_us={cycle} --print table.x,table.y,table.pen --csv a.csv --every 2ms"
        );
        desk.run(&line).succeeds().says("Drawing 1 is done");
        let table = desk.read("a.csv");
        let inked =
            table.lines().filter(|row| row.ends_with("TRUE")).map(|row| row.split(',').collect::<Vec<_>>());
        let (circle, square): (Vec<(f64, f64)>, _) = inked
            .map(|row| (row[1].parse().unwrap(), row[2].parse().unwrap()))
            .partition(|(x, _)| *x < 200.0);
        assert!(circle.iter().all(|(x, y)| ((x - 105.0).hypot(y - 200.0) - 75.0).abs() < 0.75));
        for (points, (x, y)) in [
            (&circle, (30.0, 200.0)),
            (&circle, (105.0, 125.0)),
            (&square, (370.0, 125.0)),
            (&square, (220.0, 275.0)),
        ] {
            assert!(points.iter().any(|point| (point.0 - x).hypot(point.1 - y) < 1.0), "{x} {y}");
        }
    }
}

#[test]
fn the_bundled_modules_need_no_clang_and_behave_like_their_sources() {
    let desk = Desk::new();
    let shown = "--for 8s --print servo1.position,servo2.position,tg.calls1,tg.data.i32[8]";
    desk.run("new tg-motion mine").succeeds();
    for (scene, folder) in [("tg-motion", "solution"), ("mine", "starter")] {
        let bundled =
            Ran::of(desk.command(&format!("run {scene} {shown}")).env("LABTWIN_LLVM", "nowhere")).succeeds();
        desk.write("main.c", fs::read(in_repository(&format!("scenes/tg-motion/{folder}/main.c"))).unwrap());
        desk.run("plc build main.c -o built.tgm").succeeds();
        for program in ["main.c", "built.tgm"] {
            assert_eq!(
                desk.run(&format!("run tg-motion --program tg={program} {shown}")).succeeds().out,
                bundled.out
            );
        }
    }
    Ran::of(desk.command("validate main.c").env("LABTWIN_LLVM", "nowhere")).ends_with(2).says("install");
}

#[test]
fn a_folder_as_windows_saves_it_builds() {
    let desk = Desk::new();
    let source = copy_of_solution(&desk)
        .replace("#define RADIUS 75.0", "#include \"Sub\\RADIUS.H\"")
        .replace("Program_03", "Unused")
        .replace('\n', "\r\n");
    desk.write("p/MAIN.C", ["\u{feff}", &source].concat())
        .write("p/sub/radius.h", b"// \xF8\r\n#define RADIUS 10.0");
    desk.write("p/more.cpp", "#include <tgm.h>\nextern \"C\" long Program_03(PLC_DATA *) { return 1; }");
    let ran = desk.run("run tg-motion --program tg=p --for 3s --print table.x,table.y").succeeds();
    assert!(((ran.number("table.x") - 105.0).hypot(ran.number("table.y") - 200.0) - 10.0).abs() < 0.5);
}

#[test]
fn each_failure_has_its_status_and_its_place() {
    let desk = Desk::new();
    let source = copy_of_solution(&desk);
    let run = |from: &str, to: &str| {
        desk.write("main.c", source.replacen(from, to, 1))
            .run("run tg-motion --program tg=main.c --for 1s --print tg.running,tg.calls4")
    };
    assert_eq!(
        run("!= ID_COMPATIBILITY", "== ID_COMPATIBILITY").ends_with(1).says("Program_Ini").out,
        "tg.running=FALSE\ntg.calls4=0\n"
    );
    run("Program_03", "Other").ends_with(2).says("no function `Program_03`");
    run("RADIUS 75.0", "RADIUS 75.0 mm").ends_with(2).says("main.c:").says("expected");
    desk.write("a.dll", "MZ")
        .run("run tg-motion --program tg=a.dll --for 1s")
        .ends_with(2)
        .says("rebuild it from its source");
    desk.run("plc build main.c -o main.c").ends_with(2).says(".tgm");
    desk.write("a.ini", "Cycle_Time=300").run("validate a.ini").ends_with(2).says("a.ini:1:12");
    labtwin("run tg-motion --set tg.cycle_us=300 --for 1s").ends_with(2).says("250, 500 or 1000");
}

#[test]
fn every_cycle_can_be_sampled() {
    let desk = Desk::new();
    desk.run("run tg-motion --for 2ms --set tg.cycle_us=250 --print tg.calls4 --csv a.csv --every cycle")
        .succeeds();
    assert!(
        desk.read("a.csv").starts_with("time,tg.calls4\n0.000150,1\n0.000400,2\n"),
        "{}",
        desk.read("a.csv")
    );
}

#[test]
fn a_remote_observer_reads_and_with_the_token_writes() {
    python_peers("test_observer");
}

#[test]
#[cfg(target_os = "linux")]
fn a_source_that_makes_clang_eat_memory_is_refused() {
    let desk = Desk::new();
    let doubling: String = (1..40).map(|step| format!("#define A{step} A{0} A{0}\n", step - 1)).collect();
    desk.write(
        "main.c",
        format!("#define A0 1,\n{doubling}#define SAME(x) x\nint all[] = {{ SAME(A39) }};\n"),
    );
    desk.run("plc build main.c -o built.tgm").ends_with(2).says("over 400 MB");
}
