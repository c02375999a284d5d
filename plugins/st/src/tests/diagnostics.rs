//! What a beginner is told, and what is refused.

use super::*;

fn hint(dialect: Dialect, text: &str) -> String {
    let problems = problems(dialect, text);
    assert_eq!(problems.iter().count(), 1, "{problems}");
    problems.iter().next().unwrap().hint.as_ref().unwrap_or_else(|| panic!("{problems}")).to_string()
}

#[test]
fn an_error_is_underlined_and_has_its_fix() {
    let expected = "error: this is REAL, but INT is needed here\n  --> main.st:3:10\n  |\n3 | count := speed * 2;\n  |          ^^^^^^^^^\n  hint: convert with `REAL_TO_INT`";
    assert_eq!(
        problems(Iec, &program("count : INT; speed : REAL;", "count := speed * 2;")).to_string(),
        expected
    );
}

#[test]
fn each_common_slip_gets_one_error_and_the_likely_fix() {
    let rows = [
        ("cuont := 1;", "did you mean `count`?"),
        ("i := 1;", "declare it between VAR and END_VAR, as in `i : INT;`"),
        ("count = 1;", "use `:=`"),
        ("IF count := 1 THEN b := TRUE; END_IF;", "use `=`"),
        ("IF count == 1 THEN b := TRUE; END_IF;", "use `=`"),
        ("b := count != 1;", "use `<>`"),
        ("b := b && b;", "use `AND`"),
        ("count := count % 2;", "use `MOD`"),
        ("count += 1;", "use `x := x + 1`"),
        ("IF count THEN b := TRUE; END_IF;", "use `count <> 0`"),
        ("IF b THEN count := 1; ELSEIF NOT b THEN count := 2; END_IF;", "did you mean `ELSIF`?"),
        ("IF b THEN count := 1; ENDIF;", "did you mean `END_IF`?"),
        ("WHILE b DO count := 1; END WHILE;", "did you mean `END_WHILE`?"),
        ("IF b THN count := 1; END_IF;", "did you mean `THEN`?"),
        ("t(IN := b, PT := 500);", "use `T#500ms`"),
        ("t(IN := b, Q := b);", "use `=>`"),
        ("b := t.Out;", "it has IN, PT, Q, ET"),
        ("TON(IN := b);", "declare an instance, as in `first : TON;`, and use that"),
        ("count := REAL_TO_INTT(1.5);", "did you mean `REAL_TO_INT`?"),
        ("count := LIMIT(0, count);", "use `LIMIT(MN, IN, MX)`"),
        ("b := 1 < count < 5;", "use `(a < b) AND (b < c)`"),
        ("s := s + 'a';", "use `CONCAT(a, b)`"),
        ("s := count;", "convert with `INT_TO_STRING`"),
        ("t;", "use `t();`"),
        ("t(IN := b, PT := 1.5s);", "use `T#1.5s`"),
        ("count := 1,5;", "use `1.5`"),
    ];
    for (body, expected) in rows {
        assert_eq!(
            hint(Iec, &program("count : INT; b : BOOL; t : TON; s : STRING;", body)),
            expected,
            "{body}"
        );
    }
    assert_eq!(
        hint(Iec, &program("n : INTEGER; r : RAEL;", "n := 1;").replace("n : INTEGER", "n : INT")),
        "did you mean `REAL`?"
    );
    assert!(
        hint(Iec, &program("b : BOOL;", "IF b THEN b := 0; ELSE IF b THEN b := 1; END_IF;"))
            .ends_with("Write ELSIF")
    );
}

#[test]
fn all_errors_are_found_in_one_pass_and_none_follows_from_another() {
    let body = "a := 1\nb := ;\nIF a > THEN\n  c := 2;\nEND_IF;\nbad := 1;\na := 1.5;\nFOR a := 1 DO\n  EXIT;\nEND_FOR;\nEND_CASE;\nEXIT;";
    let problems = problems(Iec, &program("a, b : INT; bad : Nothing;", body));
    let found: Vec<_> = problems
        .iter()
        .map(|it| format!("{} {}", it.place.as_ref().unwrap().line(), &it.message.key().unwrap()[3..]))
        .collect();
    let expected = "2 type-unknown, 3 semicolon-missing, 4 expected, 5 expected, 6 name-unknown, 9 mismatch, 10 expected, 13 nothing-open, 14 outside-loop";
    assert_eq!(found.join(", "), expected);
}

#[test]
fn an_output_written_in_two_places_is_warned_of_but_set_and_reset_are_not() {
    let keys = |body| keys(Mosaic, &program("motor AT %Y0.0 : BOOL; a AT %X0.0 : BOOL;", body));
    assert_eq!(keys("motor := a; %Y0.0 := NOT a;"), "output-twice");
    assert_eq!(keys("IF a THEN motor := 1; END_IF; motor := a;"), "output-twice");
    assert_eq!(keys("motor := 0; IF a THEN motor := 1; ELSE motor := 0; END_IF;"), "");
    assert_eq!(keys("motor := a; motor := motor AND a; %Y0.1 := a;"), "");
    assert_eq!(keys("a := TRUE;"), "input-written");
}

#[test]
fn a_timer_in_a_branch_and_a_variable_never_set_are_warned_of() {
    let keys = |body| keys(Iec, &program("t : TON; go : BOOL := TRUE; done : BOOL; r : REAL;", body));
    assert_eq!(keys("IF go THEN t(IN := TRUE, PT := T#1s); END_IF;"), "timer-in-branch");
    assert_eq!(keys("IF go THEN t(IN := TRUE); ELSE t(IN := FALSE); END_IF;"), "");
    assert_eq!(keys("go := done;"), "never-set");
    assert_eq!(keys("go := t.Q;"), "never-called");
    assert_eq!(keys("t(IN := go, Q => done); go := done;"), "");
    assert_eq!(keys("r := 1 / 2;"), "integer-division");
}

#[test]
fn recursion_and_circular_declarations_are_refused() {
    assert_eq!(
        keys(Iec, "FUNCTION F : INT F := G(); END_FUNCTION FUNCTION G : INT G := F(); END_FUNCTION"),
        "recursion"
    );
    assert_eq!(keys(Iec, "FUNCTION_BLOCK B VAR b : B; END_VAR END_FUNCTION_BLOCK"), "circular");
    assert_eq!(keys(Iec, "TYPE A : B; B : A; END_TYPE"), "circular");
    assert_eq!(keys(Iec, "VAR_GLOBAL CONSTANT a : INT := b; b : INT := a; END_VAR"), "circular");
}

#[test]
fn what_exceeds_a_limit_is_refused_with_that_limit() {
    let many = |part: &str| part.repeat(100_000);
    let chain = |part: fn(usize) -> String| (0..5000).map(part).collect::<String>();
    let rows = [
        (program("n : INT;", &format!("n := {}1;", many("("))), "100 levels"),
        (program("n : INT;", &format!("n := {}1;", many("-"))), "100 levels"),
        (program("b : BOOL;", &many("IF b THEN ")), "100 levels"),
        (program(&format!("n : {}INT;", many("ARRAY[0..0] OF ")), ""), "100 levels"),
        (program("n : INT;", &format!("n := n{};", many(" + n"))), "1000 operators"),
        (program("n : INT;", &format!("n{} := 1;", many(".n"))), "1000 operators"),
        (program("a : ARRAY[0..2000000000, 0..2000000000] OF LREAL;", ""), "16 MiB"),
        (program("n : INT;", &many("n := 1; RETURN;")), "statements"),
        (program("a, b : ARRAY[1..9000000] OF BYTE;", ""), "16 MiB"),
        (chain(|n| format!("TYPE T{n} : T{}; END_TYPE ", n + 1)), "100 levels"),
        (
            chain(|n| format!("TYPE T{} : STRUCT a : T{n}; END_STRUCT END_TYPE ", n + 1))
                + "TYPE T0 : INT; END_TYPE",
            "100 levels",
        ),
        (chain(|n| format!("FUNCTION F{n} F{}(); END_FUNCTION ", n + 1)), "limit of 100"),
    ];
    for (text, limit) in rows {
        let problems = problems(Iec, &text);
        assert!(
            problems.iter().any(|problem| problem.message.to_string().contains(limit)),
            "{}: {problems}",
            &text[..60]
        );
    }
}

#[test]
fn the_largest_program_within_the_limits_runs() {
    let body =
        format!("{}n := n{};{}", "IF n > 0 THEN ".repeat(90), " + n".repeat(990), "END_IF;".repeat(90));
    assert_eq!(run(Iec, "n : DINT := 1;", &body, "n"), "991");
}

#[test]
fn an_expression_can_be_parsed_alone() {
    let parse = |text| crate::syntax::parse_expression(&Arc::new(Source::new("check", text)), Iec);
    assert!(matches!(
        parse("arm.angle > 90 AND NOT plc.%X3.1").unwrap().kind,
        crate::syntax::ast::ExprKind::Binary(..)
    ));
    assert_eq!(
        parse("a b").unwrap_err().iter().next().unwrap().message.to_string(),
        "expected an operator, but found `b`"
    );
}

#[test]
fn habits_from_elsewhere_get_one_error_and_what_was_meant() {
    let variables = "r : REAL; d : DINT; b : BOOL; t : TON; c : CTU; arr : ARRAY[0..2] OF DINT; e : E;";
    let text = |body| "TYPE E : (red, green); END_TYPE ".to_owned() + &program(variables, body);
    let rows = [
        (Iec, "t(IN = b AND b, PT := T#5s);", "use `:=`"),
        (Iec, "r := SQRT(IN = r);", "use `:=`"),
        (Br, "c(R := b);", "did you mean `RESET`?"),
        (Iec, "c(RESET := b);", "did you mean `R`?"),
        (Iec, "r := d * 1.5 + 1.0;", "use `DINT_TO_REAL(d)`"),
        (Iec, "r := r ^ 2;", "use `**`"),
        (Iec, "r := (r + 1.0)^r;", "use `**`"),
        (Iec, "d := arr(1);", "use `arr[1]`"),
        (Iec, "arr(d) := 1;", "use `arr[d]`"),
        (Iec, "e := E.green;", "use `E#green`"),
        (
            Iec,
            "CASE d OF 1: b := TRUE; break; END_CASE;",
            "a branch of a CASE ends by itself, so it needs no `break`. EXIT leaves a loop",
        ),
        (Iec, "CASE d OF 1: b := TRUE; default: b := FALSE; END_CASE;", "use `ELSE`"),
        (Iec, "IF t THEN b := TRUE; END_IF;", "use `t.Q`"),
        (Iec, "b := b AND t;", "use `t.Q`"),
        (Iec, "b := NOT t;", "use `t.Q`"),
    ];
    for (dialect, body, expected) in rows {
        assert_eq!(hint(dialect, &text(body)), expected, "{body}");
    }
    assert_eq!(keys(Iec, &text("t(IN = b, PT = T#5s);")), "equals-compares equals-compares");
    assert_eq!(keys(Iec, &text("počet := 1;")), "name-accented");
}

#[test]
fn a_number_is_refused_at_a_bit_and_warned_of_at_a_narrower_address() {
    let rows = [
        (Mosaic, "%Y3.0 : INT", "at-bit"),
        (Iec, "%QX3.0 : REAL", "at-bit"),
        (Iec, "%QW2 : REAL", "at-wider"),
        (Mosaic, "%RW2 : DINT", "at-wider"),
        (Iec, "%QD2 : REAL", ""),
        (Mosaic, "%R100 : REAL", ""),
        (Mosaic, "%Y3.0 : ARRAY[0..15] OF BOOL", ""),
    ];
    for (dialect, at, expected) in rows {
        assert_eq!(keys(dialect, &program(&format!("a AT {at};"), "")), expected, "{at}");
    }
}

#[test]
fn an_output_that_every_branch_overwrites_is_warned_of() {
    let keys = |second: &str| {
        let body = format!("IF a THEN y := TRUE; ELSE y := FALSE; END_IF; {second}");
        keys(Mosaic, &program("y AT %Y3.0 : BOOL; a AT %X0.0 : BOOL; n AT %X1 : USINT;", &body))
    };
    assert_eq!(keys("IF n > 0 THEN y := TRUE; ELSE y := FALSE; END_IF;"), "output-twice");
    assert_eq!(
        keys("CASE n OF 1: IF a THEN y := 1; ELSE y := 0; END_IF; ELSE y := 0; END_CASE;"),
        "output-twice"
    );
    assert_eq!(keys("IF n > 0 THEN y := TRUE; ELSIF a THEN y := FALSE; END_IF;"), "");
    assert_eq!(keys("IF n > 0 THEN y := TRUE; ELSE y := NOT y; END_IF;"), "");
    assert_eq!(keys("IF a THEN IF n > 0 THEN y := TRUE; ELSE y := FALSE; END_IF; END_IF;"), "");
}

#[test]
fn a_timer_that_forgets_or_is_called_twice_is_warned_of() {
    let function = "FUNCTION F : BOOL VAR t : TON; END_VAR t(IN := TRUE); F := t.Q; END_FUNCTION";
    assert_eq!(keys(Iec, function), "instance-forgets");
    let keys = |body| keys(Iec, &program("t : TON; a, b : BOOL := TRUE;", body));
    assert_eq!(keys("t(IN := a, PT := T#1s); t(IN := b, PT := T#2s);"), "timer-twice");
    assert_eq!(keys("t(IN := a); IF a THEN t(IN := b); END_IF;"), "timer-twice");
    assert_eq!(keys("t(IN := a); t(IN := a); t();"), "");
    assert_eq!(keys("t(IN := a); IF t.Q THEN t(IN := FALSE); END_IF;"), "");
    assert_eq!(keys("IF a THEN t(IN := a); ELSE t(IN := b); END_IF;"), "");
}
