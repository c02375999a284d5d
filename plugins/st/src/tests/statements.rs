//! Statements, calls and tasks.

use super::*;

#[test]
fn for_tests_first_includes_its_end_and_computes_that_once() {
    let variables = "i, none, sum, down, once, limit, by2 : INT; step : INT := -2;";
    let body = "FOR i := 1 TO 0 DO none := 1; END_FOR; FOR i := 1 TO 4 DO sum := sum + i; END_FOR;
        FOR i := 3 TO 1 BY -1 DO down := down * 10 + i; END_FOR; FOR i := 5 TO 0 BY step DO by2 := by2 * 10 + i; END_FOR;
        limit := 3; FOR i := 1 TO limit DO limit := 100; once := once + 1; END_FOR;";
    for dialect in Dialect::ALL {
        assert_eq!(run(dialect, variables, body, "none sum down by2 once"), "0 10 321 531 3");
    }
}

#[test]
fn only_mosaic_and_br_let_the_body_change_the_counter() {
    let text = program(
        "i, n : INT; a : ARRAY[1..3] OF INT;",
        "FOR i := 1 TO 3 DO FOR i := 1 TO 5 DO n := n + 1; END_FOR;\na[i] := 1; END_FOR;",
    );
    assert_eq!(keys(Iec, &text), "counter-changed");
    let mut rig = Rig::new(Mosaic, &text);
    assert_eq!((rig.fault().as_str(), rig.show("n i").as_str()), ("4: the index 6 is outside 1..3", "5 6"));
}

#[test]
fn a_usint_loop_to_255_never_ends_on_a_tecomat() {
    let text = program("i : USINT; n : DINT;", "n := 0;\nFOR i := 0 TO 255 DO n := n + 1; END_FOR;");
    assert_eq!(keys(Mosaic, &text), "counter-wraps");
    assert_eq!(Rig::new(Mosaic, &text).fault(), "4: watchdog");
    assert_eq!(Rig::new(Iec, &text).scan(0).show("n"), "256");
}

#[test]
fn exit_continue_and_return_leave_what_they_should() {
    let body = "WHILE TRUE DO i := i + 1; IF i = 2 THEN CONTINUE; ELSIF i > 4 THEN EXIT; END_IF; sum := sum + i; END_WHILE;
        REPEAT once := once + 1; UNTIL TRUE END_REPEAT;
        FOR i := 1 TO 9 DO FOR j := 1 TO 9 DO IF j = 2 THEN CONTINUE; END_IF; IF j > i THEN EXIT; END_IF;
            n := n + 1; IF i = 4 THEN RETURN; END_IF; END_FOR; END_FOR; n := 0;";
    assert_eq!(run(Iec, "i, j, sum, once, n : INT;", body, "sum once n i"), "8 1 5 4");
}

#[test]
fn case_takes_values_lists_ranges_and_names_and_does_not_fall_through() {
    let text = "TYPE Colour : (Red, Green); END_TYPE VAR_GLOBAL CONSTANT NINE : INT := 9; END_VAR "
        .to_owned()
        + &program(
            "x, y, z : INT; c : Colour;",
            "CASE x OF -1: y := 1; 2, 3: y := 2; 4..6, 8: y := 3; NINE: y := 4; ELSE y := 5; END_CASE;
        CASE c OF Green: z := 1; Colour#Red: z := z + 2; END_CASE; CASE x OF 100: z := 0; END_CASE;",
        );
    for dialect in Dialect::ALL {
        let mut rig = Rig::new(dialect, &text);
        let picks = [-1, 3, 4, 6, 7, 8, 9, -32768].map(|x| rig.set("x", x).scan(0).show("y"));
        assert_eq!((picks.concat().as_str(), rig.show("c z").as_str()), ("12335345", "Red 16"));
    }
}

#[test]
fn a_block_keeps_its_variables_and_a_function_starts_afresh() {
    let text = "FUNCTION F : INT VAR_INPUT a : INT; b : INT := 10; END_VAR VAR_OUTPUT twice : INT; END_VAR
            VAR n : INT := 1; list : ARRAY[0..1] OF INT := [5]; END_VAR
            n := n + 1; list[0] := list[0] + 1; twice := 2 * a; F := a + b + n + list[0]; END_FUNCTION
        FUNCTION_BLOCK B VAR_INPUT add : INT; END_VAR VAR_OUTPUT sum, temp : INT; END_VAR VAR_IN_OUT shared : INT; END_VAR
            VAR calls : INT; END_VAR VAR_TEMP t : INT; END_VAR
            t := t + 1; temp := t; calls := calls + 1; sum := sum + add; shared := shared + 1; END_FUNCTION_BLOCK ".to_owned()
        + &program("b : ARRAY[1..2] OF B; i : INT := 2; x, y, z, s, sum : INT;", "x := F(F(1, 0), 0); y := F(a := 1, twice => z);
            b[i](add := 3, shared := s); b[i](shared := s, sum => sum); b[1](EN := FALSE, shared := s);");
    assert_eq!(
        Rig::new(Iec, &text).scan(0).scan(1).show("x y z s sum b[2].calls b[2].temp b[1].calls"),
        "17 19 2 4 12 4 1 0"
    );
}

#[test]
fn functions_take_and_give_strings_and_structures_by_value() {
    let text = "TYPE P : STRUCT x : INT; END_STRUCT END_TYPE
        FUNCTION Next : P VAR_INPUT p : P; END_VAR p.x := p.x + 1; Next := p; END_FUNCTION
        FUNCTION Twice : STRING VAR_INPUT s : STRING; END_VAR Twice := CONCAT(s, s); END_FUNCTION "
        .to_owned()
        + &program("a, b : P; s : STRING;", "b := Next(Next(a)); s := CONCAT(Twice('a'), Twice('b'));");
    assert_eq!(Rig::new(Iec, &text).scan(0).show("a.x b.x s"), "0 2 aabb");
}

#[test]
fn variables_held_in_registers_see_every_other_way_of_writing_them() {
    let text = "VAR_GLOBAL g : INT; alias AT g : ARRAY[0..1] OF USINT; END_VAR
        FUNCTION Bump : INT g := g + 1; Bump := 0; END_FUNCTION
        FUNCTION Local : INT VAR n, i : INT; p : REF_TO INT; w : WORD; END_VAR p := REF(n);
            FOR i := 1 TO 3 DO p^ := p^ + 1; w.1 := TRUE; Local := Local + n + WORD_TO_INT(w); END_FOR; END_FUNCTION ".to_owned()
        + &program("i, a, b, c, d, e : INT; p : REF_TO INT; list : ARRAY[0..3] OF INT;", "p := REF(g);
            FOR i := 1 TO 3 DO a := a + Bump() + g; END_FOR; FOR i := 1 TO 3 DO p^ := i; b := b + g; END_FOR;
            FOR i := 1 TO 3 DO alias[0] := 7; c := c + g; END_FOR; FOR i := 0 TO 3 DO list[i] := 2; d := d + list[1]; END_FOR; e := Local();");
    assert_eq!(Rig::new(Iec, &text).scan(0).show("a b c d e"), "6 6 21 6 12");
}

#[test]
fn the_watchdog_names_the_loop_or_the_function_that_spent_it() {
    assert_eq!(fault(Iec, "n : INT;", "n := 1;\nWHILE n > 0 DO\nn := 1;\nEND_WHILE;"), "4: watchdog");
    assert_eq!(fault(Iec, "s : STRING;", "\n\nREPEAT UNTIL LEN(s) > 0 END_REPEAT;"), "5: watchdog");
    let doubling: String = (0..60)
        .map(|n| format!("FUNCTION F{n} : INT F{n} := F{0}() + F{0}(); END_FUNCTION ", n + 1))
        .collect();
    let text = doubling + "FUNCTION F60 : INT F60 := 1; END_FUNCTION " + &program("n : INT;", "n := F0();");
    assert_eq!(Rig::new(Iec, &text).fault(), "1: watchdog");
}

#[test]
fn a_configuration_makes_instances_and_orders_tasks_by_priority() {
    let text = "PROGRAM Count VAR_INPUT step : INT; END_VAR VAR_OUTPUT n : INT; END_VAR VAR_EXTERNAL total : INT; END_VAR
            VAR lamp AT %Q* : BOOL; bias : INT; END_VAR n := n + step + bias; total := total + 1; lamp := TRUE; END_PROGRAM
        CONFIGURATION Plant VAR_GLOBAL total, copy : INT; END_VAR
            RESOURCE Cpu ON PLC TASK Slow(INTERVAL := T#100ms, PRIORITY := 2); TASK Fast(INTERVAL := T#10ms, PRIORITY := 1);
                PROGRAM a WITH Slow : Count(step := 5, n => copy); PROGRAM b WITH Fast : Count(step := 1); END_RESOURCE
            VAR_CONFIG Cpu.a.lamp AT %QX0.1 : BOOL; Cpu.b.bias : INT := 100; END_VAR END_CONFIGURATION";
    let mut rig = Rig::new(Iec, text);
    let tasks: Vec<_> = rig.0.tasks().iter().map(|task| (task.name.as_str(), task.period_ns)).collect();
    assert_eq!(tasks, [("Fast", Some(10_000_000)), ("Slow", Some(100_000_000))]);
    rig.scan(0).0.run(Entry::Task(1), Cycle { now_ns: 0, fuel: FUEL }).unwrap();
    assert_eq!(rig.show("a.n b.n copy total %QB0"), "5 101 5 2 2");
    assert_eq!(rig.0.find("n").unwrap_err().key(), Some("st-tag-ambiguous"));
}

#[test]
fn a_br_program_has_parts_actions_bare_calls_and_an_edge_for_each_call() {
    let text = "VAR x : BOOL; ups, downs, both, started, again : INT; t : TON; END_VAR
        PROGRAM _INIT started := started + 1; END_PROGRAM PROGRAM _EXIT started := -1; END_PROGRAM
        PROGRAM _CYCLIC Count; IF EDGEPOS(x) THEN again := again + 1; END_IF t.IN := x; t.PT := T#5ms; t; END_PROGRAM
        ACTION Count: ups := ups + BOOL_TO_INT(EDGEPOS(x)); downs := downs + BOOL_TO_INT(EDGENEG(x)); both := both + BOOL_TO_INT(EDGE(x)); END_ACTION";
    assert_eq!(keys(Br, text), "never-set");
    let mut rig = Rig::new(Br, text);
    (0..).zip([1, 0, 0, 1, 1]).for_each(|(scan, x)| _ = rig.set("x", x).scan(10 * scan));
    assert_eq!(rig.show("started ups again downs both t.Q"), "1 2 2 1 3 TRUE");
    rig.0.run(Entry::Exit, Cycle { now_ns: 0, fuel: FUEL }).unwrap();
    assert_eq!(rig.show("started"), "-1");
    assert_eq!(keys(Br, &program("edge : BOOL;", "")), "reserved");
}

#[test]
fn a_native_block_calls_its_host_also_on_a_copy_that_is_debugged() {
    #[derive(Default, Clone)]
    struct Port(Vec<String>);
    impl crate::Host for Port {
        fn call(&mut self, mut call: crate::NativeCall<'_>) -> Result<(), labtwin_text::Text> {
            let text = call.string(call.get("text") as u32).ok_or(labtwin_text::Text::verbatim("null"))?;
            self.0.push(format!("{} {text}", call.block()));
            call.set("status", 8877);
            Ok(())
        }
    }
    let declarations = "VAR_GLOBAL CONSTANT NO_DATA : UINT := 8877; END_VAR VAR_GLOBAL input1 : BOOL; END_VAR
        FUNCTION_BLOCK Send VAR_INPUT text : UDINT; END_VAR VAR_OUTPUT status : UINT; END_VAR END_FUNCTION_BLOCK";
    let text = program("s : Send;", "s(text := ADR('IF3'));\ninput1 := s.status = NO_DATA;\ns(text := 0);");
    let (mut rig, mut port) = (
        Rig(crate::compile(&project(&text), crate::Target { dialect: Br, declarations }).unwrap().0),
        Port::default(),
    );
    let (mut copy, cycle) = (rig.0.clone(), Cycle { now_ns: 0, fuel: FUEL });
    copy.stop_at(&crate::Until { breakpoints: vec![crate::Line { file: 0, line: 4 }], ..Default::default() });
    assert_eq!(copy.run_with(Entry::Task(0), cycle, &mut port), Err(Stop::Paused));
    let Err(Stop::Fault(fault)) = rig.0.run_with(Entry::Task(0), cycle, &mut port) else {
        panic!("no fault")
    };
    assert_eq!((fault.place.unwrap().line(), rig.show("input1").as_str()), (5, "TRUE"));
    assert_eq!(port.0, ["Send IF3", "Send IF3"]);
    assert_eq!(rig.fault(), "3: Send needs the PLC's hardware, so it runs only in a scene");
}

#[test]
fn functions_called_in_a_loop_give_fresh_results_and_outputs() {
    let text =
        "FUNCTION Split VAR_INPUT n : INT; END_VAR VAR_OUTPUT half : INT; END_VAR half := n / 2; END_FUNCTION
        FUNCTION Sign : INT VAR_INPUT n : INT; END_VAR VAR calls : INT; END_VAR calls := calls + 1;
            IF n < 0 THEN Sign := -calls; RETURN; END_IF; Sign := MIN(n, calls); END_FUNCTION "
            .to_owned()
            + &program(
                "i, half, a, b : INT;",
                "FOR i := 2 TO 6 BY 2 DO Split(i, half); a := a * 10 + half; END_FOR;
            i := -2; WHILE Sign(i - 2) < 0 DO b := b * 10 + 2 + Sign(Sign(i) * 5); i := i + 1; END_WHILE;",
            );
    let (mut plain, mut debugged) = (Rig::new(Iec, &text), Rig::new(Iec, &text));
    debugged.0.stop_at(&crate::Until::default());
    assert_eq!(plain.try_scan(0), debugged.try_scan(0));
    assert_eq!([plain.show("a b"), debugged.show("a b")], ["123 1123"; 2]);
}

#[test]
fn a_counted_loop_cannot_escape_the_watchdog() {
    let variables = "i : DINT; low AT i : ARRAY[0..3] OF USINT; p : REF_TO DINT; k : INT := 0;";
    for body in ["low[k] := 0;", "low[0] := 0;", "p^ := 0;", "i.0 := 0;", "i := 0;"] {
        assert_eq!(
            fault(Mosaic, variables, &format!("p := REF(i);\nFOR i := 1 TO 3 DO {body} END_FOR;")),
            "4: watchdog",
            "{body}"
        );
    }
    assert_eq!(
        run(Iec, "i : DINT;", "FOR i := 1 TO 2000000000 DO IF i = 5 THEN EXIT; END_IF; END_FOR;", "i"),
        "5"
    );
}

#[test]
fn functions_take_en_and_eno_and_give_zero_when_they_are_off() {
    let function = "VAR_GLOBAL calls : INT; END_VAR
        FUNCTION F : INT VAR_INPUT x : INT; END_VAR calls := calls + 1; F := x + 1; END_FUNCTION\n";
    let body = "a := F(EN := on, x := 1, ENO => ok); b := ADD(EN := on, IN1 := 1, IN2 := 2);
        r := SQRT(EN := on, IN := 4.0); s := CONCAT(EN := on, IN1 := 'a', IN2 := 'b');
        q := DIV(EN := on, IN1 := 6, IN2 := a);";
    let variables = "on, ok : BOOL; a, b, q : INT; r : REAL; s : STRING;";
    let mut rig = Rig::new(Iec, &(function.to_owned() + &program(variables, body)));
    assert_eq!(rig.set("on", 1).scan(0).show("a ok b r s q calls"), "2 TRUE 3 2.0 ab 3 1");
    assert_eq!(rig.set("on", 0).scan(1).show("a ok b r s q calls"), "0 FALSE 0 0.0  0 1");
}
