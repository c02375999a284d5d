//! Times, strings, arrays, structures, references and addresses.

use super::*;
use crate::image;

#[test]
fn times_are_signed_milliseconds() {
    let rows = [
        ("TIME", "T#1m30s", "90000"),
        ("TIME", "TIME#1.5s", "1500"),
        ("TIME", "T#-5ms", "-5"),
        ("TIME", "t#25h_15m", "90900000"),
        ("TIME", "t + T#1s - T#250ms", "2750"),
        ("TIME", "t * 3 + 2 * t", "10000"),
        ("TIME", "t / 4 + t * 0.25", "1000"),
        ("BOOL", "t > T#1999ms", "TRUE"),
        ("UDINT", "SIZEOF(t)", "4"),
    ];
    Dialect::ALL.into_iter().for_each(|dialect| assert_values(dialect, "t : TIME := T#2s;", &rows));
    assert_eq!(
        keys(Mosaic, &program("t : TIME;", "t := T#25d; t := T#1s1m; t := 100;")),
        "out-of-range moment-wrong mismatch"
    );
}

#[test]
fn dates_are_computed_with_and_written_as_literals() {
    let rows = [
        ("STRING", "DT_TO_STRING(moment + T#36h)", "DT#2024-03-01-03:30:00"),
        ("STRING", "DATE_TO_STRING(DT_TO_DATE(moment))", "D#2024-02-28"),
        ("STRING", "TOD_TO_STRING(DT_TO_TOD(moment) + T#1.5s)", "TOD#15:30:01.500"),
        ("TIME", "SUB_DATE_DATE(D#2024-03-01, DATE#2024-02-28)", "172800000"),
        ("BOOL", "CONCAT_DT(2024, 2, 28, 15, 30, 0, 0) = moment", "TRUE"),
        ("UDINT", "DT_TO_UDINT(moment)", "1709134200"),
        ("INT", "DAY_OF_WEEK(D#2026-01-05)", "1"),
        ("LTIME", "LT#1s5ns + T#1ms", "1001000005"),
        ("TIME", "STRING_TO_TIME('T#1m2s')", "62000"),
    ];
    Dialect::ALL
        .into_iter()
        .for_each(|dialect| assert_values(dialect, "moment : DT := DT#2024-02-28-15:30:00;", &rows));
    assert_values(Iec, "", &[("STRING", "TIME_TO_STRING(T#61005ms)", "T#1m1s5ms")]);
    assert_values(
        Mosaic,
        "",
        &[("STRING", "RIGHT(TIME_TO_STRING(T#1234ms), 2)", "34"), ("UINT", "SIZEOF(DT)", "8")],
    );
}

#[test]
fn the_calendar_functions_agree_with_a_library_on_every_day() {
    let body = "SPLIT_DATE(given, y, m, d); again := CONCAT_DATE(y, m, d);";
    let mut rig = Rig::new(Iec, &program("given, again : DATE; y, m, d : INT;", body));
    for (days, day) in
        (0..49_000).zip(jiff::civil::date(1970, 1, 1).series(jiff::Span::new().days(1))).step_by(5)
    {
        let expected = format!("{} {} {} {}", day.year(), day.month(), day.day(), days * 86_400);
        assert_eq!(rig.set("given", days * 86_400).scan(0).show("y m d again"), expected);
    }
}

#[test]
fn a_string_takes_its_length_and_an_end_byte() {
    let sizes = |dialect| {
        run(dialect, "s : STRING; t : STRING[10]; a, b : UINT;", "a := SIZEOF(s); b := SIZEOF(t);", "a b")
    };
    assert_eq!(Dialect::ALL.map(sizes), ["127 11", "81 11", "81 11"]);
    let body = "FOR i := 1 TO 20 DO s := CONCAT(s, '0123456789'); END_FOR; i := LEN(CONCAT(s, s));";
    assert_eq!([Iec, Br].map(|dialect| run(dialect, "s : STRING[200]; i : INT;", body, "i")), ["400", "255"]);
}

#[test]
fn positions_in_strings_start_at_one() {
    let rows = [
        ("STRING", "MID(s, 2, 3)", "cd"),
        ("STRING", "CONCAT(LEFT(s, 1), '-', RIGHT(s, 2))", "a-ef"),
        ("STRING", "INSERT(s, 'XY', 2)", "abXYcdef"),
        ("STRING", "DELETE(s, 2, 1)", "cdef"),
        ("STRING", "REPLACE(s, 'X', 2, 3)", "abXef"),
        ("INT", "FIND(s, 'cd') * 10 + FIND(s, 'x')", "30"),
        ("STRING", "CONCAT(LEFT(s, 99), RIGHT(s, -1), MID(s, 5, 9))", "abcdef"),
        ("STRING[3]", "s", "abc"),
        ("BOOL", "s < 'abd' AND s > 'abc' AND s = s AND MAX(s, 'b') = 'b'", "TRUE"),
        (
            "STRING",
            "CONCAT(INT_TO_STRING(-12), REAL_TO_STRING(1.5), BOOL_TO_STRING(TRUE), s[2])",
            "-121.5TRUEb",
        ),
        ("REAL", "STRING_TO_REAL(' 2.5 m') + STRING_TO_INT('-3') + STRING_TO_INT('x')", "-0.5"),
        ("WSTRING", "CONCAT(\"Ω$0041\", STRING_TO_WSTRING('žluť'))", "ΩAžluť"),
        ("INT", "LEN('žluť')", "4"),
        ("CHAR", "'A'", "65"),
    ];
    assert_values(Iec, "s : STRING := 'abcdef';", &rows);
}

#[test]
fn escapes_are_read_in_either_case_and_others_are_refused() {
    assert_values(
        Iec,
        "",
        &[("STRING", "'$$$'$L$l$P$p$R$r$T$t$41'", "$'\n\n\x0c\x0c\r\r\t\tA"), ("INT", "LEN('$N$n')", "2")],
    );
    assert_eq!(keys(Iec, &program("s : STRING;", "s := '$q';")), "string-escape");
}

#[test]
fn the_last_index_runs_fastest_and_initial_values_repeat() {
    let variables = "a : ARRAY[1..2, 0..2] OF INT := [1, 2, 2(7), 5]; b : ARRAY[0..15] OF USINT := [16(9)];
        c : ARRAY[0..1, 0..2] OF INT := [[1], [2(4, 5)]]; step : UDINT;";
    assert_eq!(keys(Mosaic, &program(variables, "")), "initial-too-many");
    let variables = variables.replace("2(4, 5)", "4, 5");
    let names = "a[1,0] a[1,1] a[1,2] a[2,0] a[2,1] a[2,2] b[15] c[0,1] c[1,1] step";
    assert_eq!(run(Mosaic, &variables, "step := ADR(a[2, 0]) - ADR(a[1, 0]);", names), "1 2 7 7 5 0 9 0 5 6");
}

#[test]
fn types_give_their_defaults_and_variables_override_them() {
    let types = "TYPE
        Mode : (Idle := 3, Run, Stop); Percent : INT(10..100); Speed : REAL := 1.5;
        Axis : STRUCT mode : Mode; load : Percent; speed : Speed; name : STRING[8] := 'x'; path : ARRAY[1..SIZE] OF Speed; END_STRUCT;
    END_TYPE VAR_GLOBAL CONSTANT SIZE : INT := 1 + 1; END_VAR ";
    let variables =
        "axes : ARRAY[0..1] OF Axis := [(mode := Mode#Stop, path := [7.0])]; copy : Axis; n : INT;";
    let mut rig = Rig::new(
        Iec,
        &(types.to_owned() + &program(variables, "copy := axes[0]; axes[0].mode := Run; copy.load := n;")),
    );
    assert_eq!(rig.fault(), "6: 0 is outside the range from 10 to 100");
    let names = "axes[1].mode axes[1].load axes[1].name copy.mode copy.path[1] copy.path[2] axes[0].mode";
    assert_eq!(rig.show(names), "Idle 10 x Stop 7.0 1.5 Run");
}

#[test]
fn single_bits_are_read_and_written() {
    let body = "w.0 := TRUE; w.15 := w.0; w.4 := FALSE; b := w.%X15; high := w.%B1; i.15 := TRUE;";
    assert_eq!(
        run(Br, "w : WORD := 16#10; b : BOOL; high : BYTE; i : INT;", body, "w b high i w.15"),
        "32769 TRUE 128 -32768 TRUE"
    );
}

#[test]
fn references_follow_their_targets_and_fault_when_they_have_none() {
    let text = "TYPE Node : STRUCT value : INT; next : REF_TO Node; END_STRUCT; END_TYPE ".to_owned()
        + &program(
            "a, b : Node; p : REF_TO Node;",
            "a.next := REF(b); p := REF(a); p^.next^.value := 5;\nIF b.next = NULL THEN p := b.next; END_IF;\np^.value := 1;",
        );
    let mut rig = Rig::new(Iec, &text);
    assert_eq!(
        (rig.fault().as_str(), rig.show("b.value").as_str()),
        ("5: this reference or address points at nothing", "5")
    );
}

#[test]
fn a_br_reference_means_its_target() {
    let variables = "p : REFERENCE TO INT; a : ARRAY[0..2] OF INT; bytes : REFERENCE TO ARRAY[0..32000] OF USINT; i : UINT;";
    let body = "p ACCESS ADR(a) + 2; p := 258; p ACCESS ADR(p) + 2; p := a[1] + 1; bytes ACCESS ADR(a); bytes[0] := bytes[i + 3];";
    assert_eq!(run(Br, variables, body, "a[0] a[1] a[2]"), "1 258 259");
    assert_eq!(keys(Br, &program(variables, "p^ := 1;")), "caret-not-needed");
    assert_eq!(
        fault(Br, variables, "p ACCESS 16#FFFFFFFF; p := 1;"),
        "3: the address 16#FFFFFFFF reaches outside the PLC's memory"
    );
    assert!(
        fault(Br, variables, "bytes ACCESS ADR(a); i := 32000; bytes[i] := 1;")
            .ends_with("outside the PLC's memory")
    );
}

#[test]
fn raw_memory_is_checked_against_the_plc_and_not_against_the_variable() {
    let variables =
        "delim : ARRAY[0..1] OF USINT; after : USINT := 9; s : STRING[20]; n : UDINT; d, e : DINT; w : WORD;";
    let body = "strcpy(ADR(delim), ADR('$r$l')); brsstrcpy(ADR(s), ADR('ab')); brsstrcat(ADR(s), ADR('cd')); n := brsstrlen(ADR(s));
        brsmemmove(ADR(s) + 1, ADR(s), 2); brsmemset(ADR(w), 1, SIZEOF(w)); memcpy(ADR(w), ADR(delim), 1);
        d := brsstrcmp(ADR(s), ADR('b')); e := brsmemcmp(ADR(s), ADR('aax'), 2);";
    assert_eq!(run(Br, variables, body, "delim[1] after s n w d e"), "10 0 aabd 4 269 -1 0");
    assert!(fault(Br, variables, "brsmemset(ADR(w), 0, 100000);").starts_with("3: the address"));
    assert_eq!(
        fault(Br, variables, "brsmemcpy(0, ADR(w), 2);"),
        "3: this reference or address points at nothing"
    );
    assert_eq!(keys(Iec, &program(variables, "brsmemset(ADR(w), 0, 2);")), "function-unknown");
}

#[test]
fn mosaic_counts_addresses_in_bytes_and_packs_bools() {
    let text = "TYPE Pins : STRUCT a, b : BOOL; n : UINT; c : BOOL; r : REAL; END_STRUCT; END_TYPE
        VAR_GLOBAL pins AT %Y6 : Pins; lamp AT pins.b; row AT %X3 : ARRAY[0..15] OF BOOL; clock AT %SL52 : UDINT; END_VAR ".to_owned()
        + &program("i : INT := 9; size : UINT;", "lamp := %X3.1; pins.n := 16#0201; pins.c := row[i];; %RW102 := %SW14; size := SIZEOF(pins);");
    let mut rig = Rig::new(Mosaic, &text);
    rig.0.memory_mut()[image::INPUTS][3..5].copy_from_slice(&[2, 2]);
    rig.0.memory_mut()[image::SYSTEM][14..16].copy_from_slice(&[0x34, 0x12]);
    rig.0.memory_mut()[image::SYSTEM][52] = 7;
    assert_eq!(rig.scan(0).show("size clock row[9]"), "8 7 TRUE");
    assert_eq!(rig.0.memory()[image::OUTPUTS][6..10], [2, 1, 2, 1]);
    assert_eq!(rig.0.memory()[image::REGISTERS][102..104], [0x34, 0x12]);
}

#[test]
fn the_standard_counts_addresses_in_their_own_size_and_aligns_members() {
    let variables =
        "w AT %QW1 : WORD := 5; AT %QX0.0 : BOOL; s : STRUCT a : BOOL; r : LREAL; END_STRUCT; n : UINT;";
    let mut rig = Rig::new(Iec, &program(variables, "%QX0.7 := TRUE; n := SIZEOF(s);"));
    assert_eq!(rig.scan(0).0.memory()[image::OUTPUTS][..4], [0x80, 0, 5, 0]);
    assert_eq!(rig.show("n"), "16");
    assert_eq!(
        keys(Iec, &program("b AT %X3.1 : BOOL; c AT %QB8191 : INT;", "")),
        "address-of-tecomat address-outside"
    );
}

#[test]
fn a_packed_bool_can_be_a_var_in_out() {
    let text = "FUNCTION Flip VAR_IN_OUT b : BOOL; END_VAR b := NOT b; END_FUNCTION ".to_owned()
        + &program("bits : ARRAY[0..9] OF BOOL := [10(TRUE)]; i : INT := 9;", "Flip(bits[i]); Flip(%Y0.3);");
    assert_eq!(Rig::new(Mosaic, &text).scan(0).show("bits[8] bits[9] %Y0"), "TRUE FALSE 8");
}

#[test]
fn a_bare_address_takes_any_whole_type_of_its_size() {
    let body =
        "%RW0 := i; %RW0 := %RW0 + 1; b := %RW0 < i + 2; i := %RW0; %RW2 := %RW0 AND 16#FF; t := %RL0;";
    assert_eq!(run(Mosaic, "i : INT := -3; b : BOOL; t : TIME;", body, "i b %RW2 t"), "-2 TRUE 254 16711678");
    assert_eq!(keys(Mosaic, &program("i : INT;", "i := %RL0;")), "mismatch");
}
