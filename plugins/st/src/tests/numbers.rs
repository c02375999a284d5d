//! Numbers, operators and the standard functions.

use super::*;

#[test]
fn overflow_wraps_at_the_operands_width_even_inside_an_index() {
    let variables = "u : USINT := 250; i : INT := 32767; a : ARRAY[0..300] OF INT := [0, 10, 20, 30, 40];";
    for dialect in [Iec, Mosaic] {
        assert_values(
            dialect,
            variables,
            &[("USINT", "u + 10", "4"), ("INT", "i + 1", "-32768"), ("INT", "a[u + 10]", "40")],
        );
    }
    assert_values(
        Br,
        variables,
        &[("USINT", "u + 10", "4"), ("INT", "i + 1", "-32768"), ("INT", "i * 2 / 2", "32767")],
    );
}

#[test]
fn a_smaller_type_widens_but_the_target_does_not_widen_a_sum() {
    let rows = [
        ("DINT", "i", "30000"),
        ("DINT", "i + i", "-5536"),
        ("REAL", "i", "30000.0"),
        ("DINT", "i + d", "30001"),
    ];
    assert_values(Iec, "i : INT := 30000; d : DINT := 1;", &rows);
    assert_eq!(keys(Iec, &program("i : INT := 1; d : DINT;", "d := i + i;")), "late-widening");
    assert_eq!(keys(Iec, &program("i : INT; d : DINT := 1;", "i := d;")), "mismatch");
    assert_eq!(keys(Mosaic, &program("i : INT := 1; d : DINT;", "d := i;")), "mismatch-tolerated");
    assert_eq!(keys(Mosaic, &program("i : INT := 1; d : DINT;", "d := INT_TO_DINT(i);")), "");
}

#[test]
fn division_cuts_towards_zero() {
    let rows = [
        ("INT", "-7 / 2", "-3"),
        ("INT", "-7 MOD 2", "-1"),
        ("INT", "7 MOD -2", "1"),
        ("INT", "a / b", "-3"),
        ("INT", "a MOD b", "-1"),
        ("INT", "-a MOD -b", "1"),
    ];
    assert_values(Iec, "a : INT := -7; b : INT := 2;", &rows);
    assert_values(
        Iec,
        "a : DINT := -2147483648; b : DINT := -1;",
        &[("DINT", "a / b", "-2147483648"), ("DINT", "a MOD b", "0")],
    );
    assert_eq!(keys(Iec, &program("r : REAL;", "r := r MOD 2.0;")), "operands");
}

#[test]
fn a_whole_zero_divisor_faults_and_a_real_one_gives_infinity_with_one_warning() {
    for dialect in Dialect::ALL {
        assert_eq!(fault(dialect, "a, b : INT;", "a := 1;\na := a / b;"), "4: division by zero");
        assert_eq!(fault(dialect, "a, b : ULINT;", "a := a MOD b;"), "3: division by zero");
    }
    let mut rig = Rig::new(Br, &program("x, angle : REAL;", "angle := ATAN(1 / x);"));
    assert_eq!(rig.scan(0).show("angle"), "1.5707964");
    assert_eq!(rig.0.take_warning().unwrap().place.unwrap().line(), 3);
    assert_eq!(rig.scan(10).0.take_warning(), None);
}

#[test]
fn reals_are_rounded_as_the_dialect_says_and_trunc_cuts() {
    let variables = "a : REAL := 2.5; b : REAL := 3.5; c : REAL := 2.7; huge : LREAL := 1e300;";
    let rows = [
        ("INT", "REAL_TO_INT(a)", "2"),
        ("INT", "REAL_TO_INT(b)", "4"),
        ("INT", "REAL_TO_INT(2.5)", "2"),
        ("INT", "TRUNC(-c)", "-2"),
        ("LINT", "LREAL_TO_LINT(huge)", "9223372036854775807"),
    ];
    assert_values(Iec, variables, &rows);
    assert_values(
        Mosaic,
        variables,
        &[
            ("INT", "REAL_TO_INT(c)", "3"),
            ("REAL", "round(-c)", "-3.0"),
            ("TIME", "REAL_TO_TIME(c * 100)", "270"),
        ],
    );
    assert_values(
        Br,
        variables,
        &[("INT", "REAL_TO_INT(a)", "3"), ("INT", "REAL_TO_INT(-a)", "-3"), ("INT", "TRUNC(c)", "2")],
    );
    assert_eq!(keys(Br, &program("s : SINT; r : REAL := 1;", "s := TRUNC(r);")), "mismatch");
}

#[test]
fn and_evaluates_both_sides() {
    let text = "FUNCTION Bump : BOOL VAR_IN_OUT n : INT; END_VAR n := n + 1; Bump := TRUE; END_FUNCTION ";
    let text = text.to_owned() + &program("n : INT; b : BOOL;", "b := b AND Bump(n); b := TRUE OR Bump(n);");
    assert_eq!(Rig::new(Mosaic, &text).scan(0).show("n"), "2");
}

#[test]
fn mosaic_applies_not_to_a_whole_comparison() {
    let text = program("x : USINT := 2; b : BOOL;", "b := NOT x = 1;");
    assert_eq!(Rig::new(Iec, &text).scan(0).show("b"), "FALSE");
    assert_eq!(Rig::new(Iec, &text).set("x", 254).scan(0).show("b"), "TRUE");
    assert_eq!(Rig::new(Mosaic, &text).scan(0).show("b"), "TRUE");
    assert_eq!(keys(Mosaic, &text), "not-and-comparison");
    assert_values(Mosaic, "t : BOOL := 1; f : BOOL := 0;", &[("BOOL", "NOT t AND f", "FALSE")]);
}

#[test]
fn a_bad_index_faults_in_each_dimension() {
    let variables = "a : ARRAY[0..3, -1..2] OF INT; i : INT := 3; u : UDINT := 4294967295;";
    for dialect in [Iec, Mosaic] {
        assert_eq!(fault(dialect, variables, "a[0, i] := 1;"), "3: the index 3 is outside -1..2");
        assert_eq!(fault(dialect, variables, "i := a[i - 4, 0];"), "3: the index -1 is outside 0..3");
        assert_eq!(fault(dialect, variables, "i := a[0, u];"), "3: the index 4294967295 is outside -1..2");
    }
    assert_eq!(keys(Iec, &program(variables, "a[4, 0] := 1;")), "index-outside");
}

#[test]
fn only_br_minds_the_case_of_names() {
    let text = program("Count : UDINT;", "count := sizeof(Count);");
    assert_eq!([Iec, Mosaic].map(|dialect| Rig::new(dialect, &text).scan(0).show("Count")), ["4", "4"]);
    assert_eq!(keys(Br, &text), "name-unknown");
    assert_eq!(
        run(Br, "n, N : UDINT;", "n := sizeof(N); if n = 4 then N := SIZEOF(n) + 1; end_if", "n N"),
        "4 5"
    );
}

#[test]
fn comments_nest_in_the_standard() {
    assert_eq!(run(Iec, "n : INT;", "(* a (* b *) n := 5; *) /* c */ n := n + 1; // (*", "n"), "1");
    assert_eq!(run(Br, "n : INT;", "(* a (* b *) n := 5;", "n"), "5");
}

#[test]
fn operators_bind_in_the_standards_order() {
    let rows = [
        ("REAL", "-x ** 2", "9.0"),
        ("REAL", "2.0 ** 3 ** 2", "64.0"),
        ("INT", "2 + 3 * 4 - 10 / 5 MOD 3", "12"),
        ("INT", "10 - 3 - 2", "5"),
        ("BOOL", "TRUE = 1 < 2", "TRUE"),
        ("BOOL", "TRUE OR TRUE XOR TRUE", "TRUE"),
        ("BOOL", "TRUE XOR TRUE & FALSE", "TRUE"),
    ];
    assert_values(Iec, "x : REAL := 3.0;", &rows);
    assert_eq!(keys(Iec, &program("x : REAL;", "x := -x ** 2;")), "minus-and-power");
}

#[test]
fn literals_are_read_in_every_base_and_folded_wide() {
    let rows = [
        ("INT", "2#1010 + 8#17 + 16#ff + 1_000", "1280"),
        ("INT", "INT#-5", "-5"),
        ("WORD", "WORD#16#FF", "255"),
        ("BOOL", "1", "TRUE"),
        ("BOOL", "BOOL#0", "FALSE"),
        ("REAL", "3", "3.0"),
        ("LREAL", "1.5E-3", "0.0015"),
        ("UDINT", "u / (256 * 256 * 256)", "255"),
        ("UDINT", "DINT_TO_UDINT(d)", "4294967294"),
        ("ULINT", "16#FFFF_FFFF_FFFF_FFFF", "18446744073709551615"),
    ];
    Dialect::ALL
        .into_iter()
        .for_each(|dialect| assert_values(dialect, "u : UDINT := 16#FF000000; d : DINT := -2;", &rows));
}

#[test]
fn br_converts_by_rank_and_takes_logic_on_integers_but_no_sums_of_bytes() {
    let rows = [
        ("UDINT", "i", "5"),
        ("UINT", "i", "5"),
        ("REAL", "d", "7.0"),
        ("INT", "SHL(i, 2) OR NOT i AND 3", "22"),
    ];
    assert_values(Br, "i : INT := 5; d : DINT := 7;", &rows);
    assert_eq!(keys(Br, &program("b : BYTE; d : DWORD;", "b := b + b; d := d + d;")), "operands operands");
    assert_eq!(keys(Br, &program("i : INT; d : DINT := 1;", "i := d; i := i AND 1;")), "mismatch");
    assert_eq!(keys(Iec, &program("i : INT;", "i := i AND 1;")), "logic-on-integer");
}

#[test]
fn shifts_give_zero_at_and_past_the_width_and_rotations_go_round() {
    let rows = [
        ("BYTE", "SHL(b, 1)", "2"),
        ("BYTE", "SHR(b, 7)", "1"),
        ("BYTE", "SHL(b, n - 24)", "0"),
        ("DWORD", "SHL(DWORD#1, n)", "0"),
        ("LWORD", "SHL(IN := 1, N := n)", "4294967296"),
        ("BYTE", "ROL(b, 1)", "3"),
        ("BYTE", "ROR(b, n + 1)", "192"),
        ("DWORD", "ROL(DWORD#16#80000001, n)", "2147483649"),
        ("BYTE", "b AND NOT 16#0F", "128"),
    ];
    assert_values(Iec, "b : BYTE := 16#81; n : INT := 32;", &rows);
}

#[test]
fn the_standard_functions_give_worked_values() {
    let rows = [
        ("INT", "ABS(i)", "7"),
        ("REAL", "SQRT(r)", "2.0"),
        ("LREAL", "LOG(1000.0) + LN(1.0) + EXP(0.0)", "4.0"),
        ("REAL", "SIN(r)", "-0.7568025"),
        ("REAL", "COS(r)", "-0.6536436"),
        ("REAL", "TAN(r)", "1.1578213"),
        ("REAL", "ASIN(r / 8)", "0.5235988"),
        ("REAL", "ACOS(r / 8)", "1.0471976"),
        ("REAL", "ATAN2(r, -r)", "2.3561945"),
        ("REAL", "EXPT(r, i + 9)", "16.0"),
        ("INT", "ADD(i, 2, 3) + MUL(2, 3, i) + SUB(i, 1) + DIV(i, 2) + MOD(i, 2) + MOVE(1)", "-55"),
        ("INT", "SEL(i < 0, 1, 2)", "2"),
        ("INT", "MAX(i, 3, -9) * 100 + MIN(i, 3, -9)", "291"),
        ("INT", "LIMIT(MN := 0, MX := 5, IN := i)", "0"),
        ("REAL", "LIMIT(0, r, 3.5)", "3.5"),
        ("INT", "MUX(i + 9, 10, 20, 30)", "30"),
        ("BOOL", "GT(3, 2, i) AND NOT LE(1, 2, i) AND NE(i, 0) AND AND(TRUE, TRUE, TRUE)", "TRUE"),
        ("WORD", "UINT_TO_BCD_WORD(1234)", "4660"),
        ("UINT", "WORD_BCD_TO_UINT(16#0987)", "987"),
        ("DINT", "TO_DINT(r) + REAL_TRUNC_DINT(1.9) + BOOL_TO_DINT(INT_TO_BOOL(i))", "6"),
    ];
    assert_values(Iec, "i : INT := -7; r : REAL := 4.0;", &rows);
    assert_eq!(fault(Iec, "i : INT := 2;", "i := MUX(i, 1, 2);"), "3: the index 2 is outside 0..1");
}

#[test]
fn a_real_literal_beside_an_integer_keeps_its_digits_for_an_lreal() {
    let rows = [
        ("LREAL", "i * 3.141592653589793", "3.141592653589793"),
        ("LREAL", "m + i * 0.1", "0.2"),
        ("LREAL", "-(i * (0.1 / i)) - m", "-0.2"),
        ("LREAL", "MIN(i, 0.1) + SEL(i = 1, i, 0.1)", "0.2"),
        ("LREAL", "SQRT(i * 0.01)", "0.1"),
        ("LREAL", "0.1 ** i", "0.1"),
        ("BOOL", "i * 0.1 = m", "TRUE"),
        ("REAL", "i * 0.5", "0.5"),
        ("BOOL", "i * 0.1 = r", "TRUE"),
        ("LREAL", "r * i", "0.10000000149011612"),
    ];
    for dialect in Dialect::ALL {
        assert_values(dialect, "i : INT := 1; m : LREAL := 0.1; r : REAL := 0.1;", &rows);
    }
}

#[test]
fn a_real_that_does_not_fit_gives_the_nearest_whole_number_that_does() {
    let rows = [
        ("DINT", "REAL_TO_DINT(huge)", "2147483647"),
        ("DINT", "REAL_TO_DINT(-1.0 / zero)", "-2147483648"),
        ("UDINT", "REAL_TO_UDINT(huge)", "4294967295"),
        ("UDINT", "LREAL_TO_UDINT(-large)", "0"),
        ("INT", "LREAL_TO_INT(large)", "32767"),
        ("SINT", "REAL_TO_SINT(-huge)", "-128"),
        ("INT", "TRUNC(-large)", "-32768"),
        ("INT", "REAL_TO_INT(zero / zero)", "0"),
        ("INT", "REAL_TO_INT(40000.0)", "32767"),
        ("DINT", "REAL_TO_DINT(1.0E20)", "2147483647"),
    ];
    for dialect in Dialect::ALL {
        assert_values(dialect, "huge : REAL := 1.0E20; zero : REAL; large : LREAL := 40000.0;", &rows);
    }
    let keys = |value| keys(Iec, &program("n : INT;", &format!("n := {value};")));
    let values = ["REAL_TO_INT(40000.0)", "TRUNC(-1.0E9)", "REAL_TO_INT(32767.6)", "TRUNC(32767.6)"];
    assert_eq!(values.map(keys), ["saturates", "saturates", "saturates", ""]);
}

#[test]
fn a_time_of_day_wraps_at_midnight() {
    let rows = [
        ("TOD", "early - T#1h", "84600000"),
        ("TOD", "T#49h + early", "5400000"),
        ("BOOL", "TOD#23:00:00 + T#2h = TOD#01:00:00", "TRUE"),
        ("TOD", "TIME_TO_TOD(T#-1h)", "82800000"),
        ("LTOD", "SUB_LTOD_LTIME(long, LT#1h)", "84600000000000"),
        ("LTOD", "long + LT#106751d23h30m", "0"),
        ("TIME", "early - TOD#01:00:00", "-1800000"),
    ];
    assert_values(Iec, "early : TOD := TOD#00:30:00; long : LTOD := LTOD#00:30:00;", &rows);
}
