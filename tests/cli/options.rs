//! The options of a run.

use crate::support::{Desk, labtwin};

#[test]
fn a_force_beats_the_program_until_it_is_released() {
    let forced = "run manipulator --force plc.%Y3.2=0 --for 2s --print ARM.Reach";
    assert_eq!(labtwin(forced).succeeds().out, "ARM.Reach=0.0\n");
    let reach = labtwin(&format!("{forced} --release plc.%y3.2@1s")).succeeds().number("ARM.Reach");
    assert!((24.0..=25.0).contains(&reach), "{reach}");
}

#[test]
fn values_are_written_in_any_spelling_and_print_in_one() {
    let ran = labtwin(
        "run manipulator --for 10ms --set plc.%RW1002=16#FF --set plc.%RF1004=42,5@5ms --set plc.%R1010.1=true@10ms \
         --print plc.%RW1002,plc.%RF1004 --print plc.%R1010.1",
    );
    assert_eq!(ran.succeeds().out, "plc.%RW1002=255\nplc.%RF1004=42.5\nplc.%R1010.1=TRUE\n");
}

#[test]
fn csv_has_a_row_for_each_sample_from_start_to_end() {
    let desk = Desk::new();
    let line = "run manipulator --off plc --set arm.jog_left=1 --for 200ms --print arm.angle,arm.at_0 --csv a.csv --every 100ms";
    desk.run(line).succeeds();
    assert_eq!(
        desk.read("a.csv"),
        "time,arm.angle,arm.at_0\n0.000,0.0,TRUE\n0.100,3.0,FALSE\n0.200,6.0,FALSE\n"
    );
}

#[test]
fn captures_hold_the_frames_at_their_wire_times() {
    let desk = Desk::new();
    desk.run("run manipulator --for 1s --capture epsnet=a.log --capture EPSNET=a.PCAPNG").succeeds();
    let log = desk.read("a.log");
    let lines: Vec<&str> = log.lines().collect();
    assert_eq!(lines.len(), 600);
    assert_eq!(lines[0], "0.000000\tarm\t10 00 7E 69 E7 16\tCONNECT\tAre you there?");
    // Six characters and a pause of three, of 11 bits each, at 230400 Bd.
    assert_eq!(lines[1], "0.000429\tplc\t10 7E 00 00 7E 16\tCONNECT\tHere");

    let pcapng = std::fs::read(desk.path("a.PCAPNG")).unwrap();
    assert_eq!(pcapng[..4], [0x0A, 0x0D, 0x0D, 0x0A]);
    let connect = [0x10, 0x00, 0x7E, 0x69, 0xE7, 0x16];
    assert_eq!(pcapng.windows(6).filter(|bytes| *bytes == connect).count(), 100);
}

#[test]
fn a_wrong_call_ends_with_status_2_names_its_cause_and_leaves_no_file() {
    let desk = Desk::new();
    for (options, cause) in [
        ("--for 10", "with a unit"),
        ("--for 1s --print arm.angel", "did you mean `angle`?"),
        ("--for 1s --print plc.%X9999", "outside the memory"),
        ("--for 1s --set arm.online=1", "can only be read"),
        ("--for 1s --set arm.reach=101", "from 0 to 100"),
        ("--for 1s --set arm.reach", "needs a value"),
        ("--for 1s --release arm.reach=1", "takes no value"),
        ("--for 1s --off plcc", "did you mean `plc`?"),
        ("--for 1s --off epsnet", "no device `epsnet`"),
        ("--for 1s --real plc", "add --link epsnet=URL"),
        ("--for 1s --program arm=a.mos", "no PLC `arm`"),
        ("--for 1s --program plc=a.mos", "cannot read a.mos"),
        ("--for 1s --link epsnet=udp-listen://:0 --speed max", "--speed must be 1"),
        ("--for 1s --link plc=udp-listen://:0", "`plc` takes no udp-listen:// link"),
        ("--for 1s --link line=udp-listen://:0", "no bus or device `line`"),
        ("--for 1s --link epsnet=127.0.0.1", "udp://HOST:61682"),
        ("--for 1s --csv a.csv", "--print"),
        ("--for 1s --csv a.csv --print arm.angle --every 0ms", "at least 1ms"),
        ("--for 1s --csv nowhere/a.csv --print arm.angle", "cannot write"),
        ("--for 1s --capture epsnet=a.txt --capture epsnet=b.log", ".pcapng or .log"),
        ("--for 1s --capture epsnet=a.log --capture epsnet=a.log", "two outputs"),
        ("--for 1s --screenshot a.png", "--screenshot"),
    ] {
        let ran = desk.run(&format!("run manipulator {options}")).ends_with(2).says(cause);
        assert_eq!(ran.out, "");
    }
    assert_eq!(desk.path("").read_dir().unwrap().count(), 0);
}

#[test]
fn a_breakpoint_ends_the_run_with_the_values_from_within_the_scan() {
    let desk = Desk::new();
    desk.write("a.st", "PROGRAM P\nVAR a, b : INT; END_VAR\na := a + 1;\nIF a = 3 THEN\n  b := 7;\nEND_IF;\na := a * 2;\nEND_PROGRAM\n");
    let run = "run manipulator --program plc=a.st --for 1s --print plc.a,plc.b --break";
    let ran = desk.run(&format!("{run} plc=A.ST:5")).succeeds().says("[0.005 s] stopped before a.st:5, in P");
    assert_eq!(ran.out, "plc.a=3\nplc.b=0\n");
    desk.run(&format!("{run} plc=2")).ends_with(2).says("the nearest is on line 3");
    desk.run(&format!("{run} plc=b.st:5")).ends_with(2).says("The files are a.st");
    desk.run(&format!("{run} arm=5")).ends_with(2).says("no PLC `arm`");
}

#[test]
fn times_speeds_and_chances_take_a_decimal_comma() {
    let desk = Desk::new();
    let options = "--for 1.5s --speed 9000.5 --fault noise:epsnet=0.01@0.5s..1.2s --every 0.5s";
    for (options, file) in [(options.into(), "a"), (options.replace('.', ",").replace(",,", ".."), "b")] {
        desk.run(&format!("run manipulator {options} --print epsnet.errors --csv {file}")).succeeds();
    }
    assert_eq!(desk.read("a"), desk.read("b"));
    assert!(desk.read("b").contains("\n0.500,0\n") && !desk.read("b").contains("\n1.500,0\n"));
}

#[test]
fn a_rewind_writes_no_row_and_no_primitive_twice() {
    let desk = Desk::new();
    let files = |more: &str| {
        desk.run(&format!("run profibus-dp --for 1s --print io.outputs --csv a.csv --every cycle --capture master=a.log {more}")).succeeds();
        [desk.read("a.csv"), desk.read("a.log")]
    };
    assert_eq!(files("--rewind 500ms"), files(""));
}

#[test]
fn a_recording_and_a_table_cannot_share_a_file() {
    labtwin("run manipulator --for 1s --print arm.angle --csv a.out --record a.out")
        .ends_with(2)
        .says("a.out");
}
