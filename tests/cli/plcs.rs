//! What a PLC in a scene does around its program.

use crate::support::Desk;

fn plc(kind: &str, file: &str, program: &str) -> Desk {
    let desk = Desk::new();
    desk.write("scene.ron", format!(r#"(version: 1, devices: {{"plc": {kind}(program: "{file}")}})"#))
        .write(file, program);
    desk
}

#[test]
fn a_public_variable_keeps_clear_of_all_of_a_local_address() {
    let program = "VAR_GLOBAL speed {PUBLIC} : INT := 100; END_VAR
        PROGRAM Main VAR total AT %R0 : DINT; END_VAR total := 5; END_PROGRAM";
    let ran = plc("Tecomat", "a.st", program).run("run . --for 50ms --print plc.speed,plc.total").succeeds();
    assert_eq!([ran.value("plc.speed"), ran.value("plc.total")], ["100", "5"]);
}

#[test]
fn a_variable_named_as_a_tag_of_the_plc_is_listed_under_its_program_or_warned_of() {
    let desk =
        plc("Tecomat", "a.st", "PROGRAM Main VAR running : BOOL; END_VAR running := FALSE; END_PROGRAM");
    let listed = desk.run("tags .").succeeds();
    let running: Vec<String> =
        listed.first_words().into_iter().filter(|name| name.ends_with("running")).collect();
    assert_eq!(
        (running, listed.err),
        (vec!["plc.running".to_owned(), "plc.Main.running".to_owned()], String::new())
    );

    for kind in ["Tecomat", "X20"] {
        let idle = plc(kind, "a.st", "PROGRAM Main END_PROGRAM").run("tags .").succeeds().first_words();
        let own = idle.iter().filter_map(|name| name.strip_prefix("plc."));
        // A program is meant to declare the X20's switches.
        for name in
            own.filter(|name| !name.starts_with('%') && !name.starts_with("input") && !name.contains('.'))
        {
            let desk =
                plc(kind, "a.st", &format!("VAR_GLOBAL {name} : BOOL; END_VAR PROGRAM Main END_PROGRAM"));
            desk.run("validate .").succeeds().says(&format!("a tag `{name}` of its own"));
        }
    }
}

#[test]
fn an_x20_that_stops_or_restarts_clears_its_outputs() {
    let program = "PROGRAM _CYCLIC VAR motor AT %QX0.0 : BOOL; start : BOOL; z : INT := 1; n : INT; END_VAR
        IF start THEN motor := TRUE; start := FALSE; END_IF; n := 10 / z; END_PROGRAM";
    let desk = plc("X20", "a.st", program);
    for (stop, motor) in [
        ("n=0", "TRUE"),
        ("z=0", "FALSE"),
        ("running=0", "FALSE"),
        ("cold_restart=1", "FALSE"),
        ("power=0", "FALSE"),
    ] {
        let ran = desk.run(&format!(
            "run . --for 100ms --set plc.start=1@20ms --set plc.{stop}@50ms --print plc.motor"
        ));
        assert_eq!(ran.value("plc.motor"), motor, "{stop}");
    }
}

#[test]
fn the_interrupt_of_10_ms_does_not_make_up_for_a_halt() {
    let desk = plc("Tecomat", "a.mos", "#reg uint n\nP 41\nINR n\nE 41\n");
    let ran = desk
        .run("run . --for 2095ms --set plc.running=0@105ms --set plc.running=1@2s --print plc.n")
        .succeeds();
    assert_eq!(ran.value("plc.n"), "19");
}

#[test]
fn a_block_whose_inputs_are_only_written_is_never_called() {
    let program = "PROGRAM _CYCLIC VAR t : TON; lamp : BOOL; END_VAR t.IN := TRUE; t.PT := T#1s; lamp := t.Q; END_PROGRAM";
    plc("X20", "a.st", program).run("validate .").succeeds().says("never called");
    assert_eq!(
        plc("X20", "a.st", &program.replace("lamp :=", "t(); lamp :=")).run("validate .").succeeds().err,
        ""
    );
}

#[test]
fn changing_a_part_of_a_copied_structure_is_no_second_write() {
    let program = "TYPE Order : STRUCT speed, turn : INT; END_STRUCT; END_TYPE
        FUNCTION_BLOCK Drive VAR_INPUT base : Order; END_VAR VAR_OUTPUT out : Order; END_VAR
        out := base; out.speed := 5; END_FUNCTION_BLOCK
        PROGRAM Main VAR d : Drive; END_VAR d(); END_PROGRAM";
    assert_eq!(plc("Tecomat", "a.st", program).run("validate .").succeeds().err, "");
}

#[test]
fn a_word_of_memory_takes_one_modbus_register() {
    let desk = Desk::new();
    desk.write("scene.ron", r#"(version: 1, devices: {"plc": Tecomat()}, modbus: {"plc": (holding_registers: {0: "%RW100", 1: "%RW102"})})"#);
    crate::support::assert_holds(&desk.run("tags .").succeeds().out, "holding:1 ");
}

#[test]
fn a_terminal_refuses_a_datagram_that_the_line_would_swallow() {
    let desk = Desk::new();
    desk.write(
        "scene.ron",
        r#"(version: 1, buses: {"line": Epsnet()}, devices: {"t": Terminal()},
        set: {"t.send": "00 00 02 00 00 06 10 00 7E 69 E7 16"})"#,
    );
    desk.run("run . --for 50ms").ends_with(2).says("no frame starts with `00`");
}
