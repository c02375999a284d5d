//! Structured Text from the command line.

use crate::support::{Desk, in_repository, labtwin};

const TIMER: &str = "PROGRAM Main
VAR count : DINT; t : TON; go : BOOL := TRUE; grid : ARRAY[1..2, 1..2] OF REAL; state : (Idle, Busy); END_VAR
count := count + 1; t(IN := go, PT := T#1s); grid[2, 1] := 0.5; IF t.Q THEN state := Busy; END_IF;
END_PROGRAM";

#[test]
fn the_first_scan_runs_at_time_zero_and_names_print_as_they_were_given() {
    let desk = Desk::new();
    desk.write("Main.ST", TIMER);
    let ran = desk.run("plc run Main.ST --scans 100 --print COUNT,t.ET,t.Q,grid[2,1],main.state").succeeds();
    assert_eq!(
        (ran.out.as_str(), ran.err.as_str()),
        ("COUNT=100\nt.ET=990\nt.Q=FALSE\ngrid[2,1]=0.5\nmain.state=Idle\n", "")
    );
    assert_eq!(
        desk.run("plc run Main.ST --scans 5 --cycle 250ms --print state").succeeds().out,
        "state=Busy\n"
    );
    assert_eq!(
        desk.run("plc run Main.ST --scans 9 --set go=0 --set go=1@50ms --print t.ET").succeeds().out,
        "t.ET=30\n"
    );
}

#[test]
fn the_dialect_is_chosen_or_guessed() {
    let desk = Desk::new();
    desk.write("a.st", "PROGRAM Main VAR n : INT; END_VAR n := REAL_TO_INT(2.5); END_PROGRAM");
    assert_eq!(
        ["", "--dialect br"]
            .map(|option| desk.run(&format!("plc run a.st --print n {option}")).succeeds().out),
        ["n=2\n", "n=3\n"]
    );
    desk.write("tecomat.st", "PROGRAM Main %RL0 := %SL52; END_PROGRAM");
    assert_eq!(desk.run("plc run tecomat.st --scans 3 --print %RL0").succeeds().out, "%RL0=20\n");
    desk.run("validate tecomat.st --dialect iec").ends_with(2).says("needs the dialect mosaic");
    desk.write("br/main.st", "PROGRAM _INIT n := 10; END_PROGRAM PROGRAM _CYCLIC n := n + 1; END_PROGRAM");
    desk.write("br/main.var", "VAR n : INT; END_VAR");
    for files in ["br", "br/main.st", "br/main.var br/main.st"] {
        assert_eq!(desk.run(&format!("plc run {files} --scans 2 --print n")).succeeds().out, "n=12\n");
    }
    desk.write("a.mos", "#reg uint n\nP 0\n INR n\nE 0\n");
    assert_eq!(desk.run("plc run a.mos --scans 3 --print n").succeeds().out, "n=3\n");
}

#[test]
fn a_fault_ends_with_1_names_its_line_and_still_prints() {
    let desk = Desk::new();
    for (statement, words) in [
        ("n := n / (3 - n);", "division by zero"),
        ("a[n] := 1;", "index 3"),
        ("WHILE n = 3 DO END_WHILE;", "watchdog"),
    ] {
        desk.write("a.st", format!("PROGRAM Main VAR n, scans : INT; a : ARRAY[1..2] OF INT; END_VAR\nscans := scans + 1; n := scans; %QB0 := 1;\n{statement}\nEND_PROGRAM"));
        let ran = desk
            .run("plc run a.st --scans 9 --watchdog 10ms --print scans,%QB0")
            .ends_with(1)
            .says(words)
            .says("a.st:3:");
        assert_eq!(ran.out, "scans=3\n%QB0=0\n");
    }
}

#[test]
fn a_wrong_file_or_call_ends_with_2() {
    let desk = Desk::new();
    desk.write("good.st", TIMER).write("empty.st", "").write("notes.txt", "");
    desk.write(
        "bad.st",
        b"\xEF\xBB\xBFPROGRAM Main\r\nVAR n : INT; END_VAR\r\n\tn = 1;\r\n\tm := 1.5;\r\nEND_PROGRAM\r\n",
    );
    desk.run("validate bad.st").ends_with(2).says("bad.st:3:4").says("use `:=`").says("bad.st:4:2");
    let rows = [
        ("bad.st", "bad.st:3:4"),
        ("good.st --print cuont", "did you mean `count`?"),
        ("good.st --print t", "such as `Main.t.IN`"),
        ("good.st --cycle 0ms", "--cycle"),
        ("good.st --dialect codesys", "iec, mosaic or br"),
        ("good.st --set go=7", "TRUE"),
        ("empty.st", "no PROGRAM"),
        ("notes.txt", "no language"),
        ("absent.st", "cannot read absent.st"),
    ];
    for (arguments, words) in rows {
        assert_eq!(desk.run(&format!("plc run {arguments}")).ends_with(2).says(words).out, "");
    }
}

#[test]
fn public_variables_are_exported_with_the_crc_that_the_plc_shows() {
    let desk = Desk::new();
    let declarations = "gripper_closed {PUBLIC} AT %X3.1 : BOOL; belt_speed {PUBLIC} AT %RW102 : INT := 7; oven {PUBLIC} : REAL;
        names {PUBLIC} : ARRAY[0..1] OF STRING[3]; stamp {PUBLIC} : DT; private : INT;";
    desk.write("a.st", format!("VAR_GLOBAL {declarations} END_VAR PROGRAM Main oven := 1.0; END_PROGRAM"));
    desk.run("export manipulator plc plc.pub --program plc=a.st").succeeds();
    let ran = desk
        .run("run manipulator --program plc=a.st --for 10ms --print plc.%SW70,plc.%RF0,plc.%RW102")
        .succeeds();
    let expected = format!(
        "gripper_closed X B 3 .1 BOOL PUB_INOUT\r\nbelt_speed R W 102 INT PUB_INOUT\r\noven R F 0 REAL PUB_INOUT\r\n\
         names[0] R B 4 STRING[3] PUB_INOUT\r\nnames[1] R B 8 STRING[3] PUB_INOUT\r\nstamp R D 12 DATE_AND_TIME PUB_INOUT\r\n\
         ;* Crc=\"{:04X}\"\r\n",
        ran.number("plc.%SW70") as u16
    );
    assert_eq!(desk.read("plc.pub"), expected);
    assert_eq!((ran.value("plc.%RF0"), ran.value("plc.%RW102")), ("1.0", "7"));
    desk.run("export manipulator arm arm.pub").ends_with(2);
}

#[test]
fn the_manipulators_programs_do_the_same_in_both_languages() {
    let desk = Desk::new();
    for (kind, options) in [("solution", "--for 2min"), ("starter", "--set arm.start=1 --for 4s")] {
        let run = |file: &str| {
            desk.write(file, std::fs::read(in_repository(&format!("scenes/manipulator/{file}"))).unwrap());
            let ran = desk.run(&format!("run manipulator --program plc={file} {options} --print arm.pallet_90,arm.pallet_180,plc.%Y4,plc.at_90"));
            assert_eq!(ran.err, "");
            ran.succeeds().out
        };
        assert_eq!(run(&format!("{kind}/main.st")), run(&format!("{kind}-mnemocode/main.mos")));
    }
    assert_eq!(labtwin("run manipulator --for 60s --print plc.count").succeeds().out, "plc.count=2\n");
}

#[test]
fn a_time_is_set_as_people_write_it() {
    let desk = Desk::new();
    desk.write("a.st", "PROGRAM Main VAR a, b : TIME; c : DT; END_VAR END_PROGRAM");
    let options = "--set a=T#2s --set b=1m30s --set c=DT#1970-01-02-00:00:01 --print a,b,c";
    assert_eq!(desk.run(&format!("plc run a.st {options}")).succeeds().out, "a=2000\nb=90000\nc=86401\n");
}

#[test]
fn a_scene_warns_of_a_file_with_no_program() {
    let desk = Desk::new();
    for text in ["", "FUNCTION F : INT F := 1; END_FUNCTION"] {
        desk.write("idle.st", text);
        desk.run("run manipulator --program plc=idle.st --for 10ms")
            .succeeds()
            .says("idle.st has no PROGRAM");
        assert!(!desk.run("validate idle.st").succeeds().err.contains("PROGRAM"));
    }
}

#[test]
fn the_watchdog_speaks_of_inputs_only_where_a_loop_can_wait() {
    let desk = Desk::new();
    let rows = [
        ("FOR n := 0 TO 255 DO END_FOR;", "this FOR loop", false),
        ("FOR n := 0 TO 255 DO F(); END_FOR;", "too many passes", false),
        ("WHILE n = 0 DO END_WHILE;", "cannot wait", true),
    ];
    for (body, words, blames_inputs) in rows {
        desk.write(
            "a.st",
            format!("FUNCTION F END_FUNCTION PROGRAM Main VAR n : USINT := 0; END_VAR {body} END_PROGRAM"),
        );
        let ran = desk.run("plc run a.st --dialect mosaic").ends_with(1).says(words);
        assert_eq!(ran.err.contains("inputs"), blames_inputs);
    }
}
