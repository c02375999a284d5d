//! Copies, restarts, reloads, the debugger and the editor.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::*;
use crate::editing::{self, Class};
use crate::{Line, Slot, Until};

const NESTED: &str = "FUNCTION Double : INT VAR_INPUT x : INT; END_VAR
    Double := 2 * x;
END_FUNCTION
FUNCTION_BLOCK Axis VAR_INPUT by2 : INT; END_VAR VAR_OUTPUT at2 : INT; END_VAR
    at2 := at2 + Double(by2);
END_FUNCTION_BLOCK
PROGRAM Main VAR axes : ARRAY[1..2] OF Axis; i : INT; END_VAR
    FOR i := 1 TO 2 DO
        axes[i](by2 := i);
    END_FOR;
    i := 0;
END_PROGRAM";

fn preview(machine: &Machine, until: &Until) -> Option<Machine> {
    let mut copy = Rig(machine.clone());
    copy.0.stop_at(until);
    copy.try_scan(0).err().map(|_| copy.0)
}

fn live(machine: &Machine, line: usize) -> String {
    let values = machine.live_values(0, line..line + 1).into_iter();
    values
        .map(|it| format!("{}={} {}", it.name, show(&it.value), it.tag.unwrap_or_default()))
        .collect::<Vec<_>>()
        .join("; ")
}

#[test]
fn a_copy_goes_its_own_way_and_hashes_alike_after_the_same_scans() {
    fn is_shareable(_: &(impl Send + Sync)) {}
    let hash = |rig: &Rig| BuildHasherDefault::<DefaultHasher>::default().hash_one(&rig.0);
    let mut rig = Rig::new(Iec, NESTED);
    let mut copy = Rig(rig.scan(0).0.clone());
    is_shareable(&copy.0);
    assert_eq!([rig.scan(1).show("axes[2].at2"), copy.show("axes[2].at2")], ["8", "4"]);
    assert_ne!(hash(&rig), hash(&copy));
    assert_eq!(hash(&rig), hash(copy.scan(1)));
}

#[test]
fn stepping_visits_each_statement_and_stepping_over_skips_calls() {
    let machine = Rig::new(Iec, NESTED).0;
    let lines = |max_depth| {
        let next = |after_step| {
            preview(&machine, &Until { after_step, max_depth, breakpoints: Vec::new() })?.position()
        };
        std::iter::successors(next(None), |at| next(Some(at.step))).map(|at| at.line.line).collect::<Vec<_>>()
    };
    assert_eq!(lines(Some(99)), [8, 9, 5, 2, 8, 9, 5, 2, 8, 11]);
    assert_eq!(lines(Some(1)), [8, 9, 8, 9, 8, 11]);
    assert_eq!(machine.statement_lines(0), [2, 5, 8, 9, 11]);
}

#[test]
fn a_debugged_scan_costs_what_a_plain_one_does() {
    let (mut plain, mut debugged) = (Rig::new(Iec, NESTED), Rig::new(Iec, NESTED));
    debugged.0.stop_at(&Until::default());
    assert_eq!(plain.try_scan(0), debugged.try_scan(0));
}

#[test]
fn live_values_are_those_of_the_instance_paused_in_or_else_of_the_first() {
    let mut rig = Rig::new(Iec, NESTED);
    rig.scan(0);
    assert_eq!(live(&rig.0, 5), "at2=2 Main.axes[1].at2; by2=1 Main.axes[1].by2");
    assert_eq!(live(&rig.0, 2), "");
    let paused = preview(
        &rig.0,
        &Until { after_step: Some(3), breakpoints: vec![Line { file: 0, line: 2 }], max_depth: None },
    )
    .unwrap();
    assert_eq!(paused.position().unwrap().stack, ["Main", "Main.axes[2] : Axis", "Double"]);
    assert_eq!(live(&paused, 2), "Double=0 ; x=2 ");
    assert_eq!(live(&paused, 5), "at2=4 Main.axes[2].at2; by2=2 Main.axes[2].by2");
    assert_eq!(live(&paused, 9), "axes[i].at2=4 Main.axes[2].at2; i=2 Main.i");
}

#[test]
fn variables_are_listed_and_their_slots_survive_packing() {
    let text = "VAR_GLOBAL g : (Off, On); END_VAR ".to_owned()
        + &program("t : TON; s : STRING[5]; long : ARRAY[0..99] OF INT; b AT %Y1.7 : BOOL;", "");
    let mut machine = Rig::new(Mosaic, &text).0;
    let listed = machine.variables();
    assert_eq!(
        listed.iter().map(|it| it.name.as_str()).collect::<Vec<_>>(),
        ["g", "t.IN", "t.PT", "t.Q", "t.ET", "s", "b"]
    );
    listed.iter().for_each(|it| assert_eq!(Slot::from_bits(it.slot.to_bits()), it.slot));
    machine.write(listed[0].slot, &Value::Text("On".into()));
    machine.write(listed[5].slot, &Value::Text("příliš".into()));
    assert_eq!(Rig(machine.clone()).show("G main.S"), "On příli");
    assert_eq!(machine.find("long[100]").unwrap_err().to_string(), "the index 100 is outside 0..99");
    assert_eq!(
        machine.find("long").unwrap_err().to_string(),
        "`long` holds several values. Name one, such as `Main.long[0]`"
    );
    assert_eq!(machine.find("nothing"), Ok(None));
}

#[test]
fn public_variables_lie_in_r_clear_of_the_bytes_that_the_program_names() {
    let text = "VAR_GLOBAL a {PUBLIC}, b {HIDDEN}{PUBLIC} : BOOL; hidden : INT; n {PUBLIC} : DINT := 7; x {PUBLIC} AT %X3.1 : BOOL; END_VAR ".to_owned()
        + &program("own {PUBLIC} : INT; other : INT;", "%RW2 := 1;");
    let public = Rig::new(Mosaic, &text).0.public_variables();
    let places: Vec<_> = public
        .iter()
        .map(|it| (it.name.as_str(), it.slot.address() - crate::image::ALL.start, it.slot.bit()))
        .collect();
    let r = 3 * 8192;
    assert_eq!(
        places,
        [
            ("a", r, Some(0)),
            ("b", r, Some(1)),
            ("n", r + 4, None),
            ("x", 3, Some(1)),
            ("Main.own", r + 8, None)
        ]
    );
}

#[test]
fn a_warm_restart_keeps_only_what_is_retained() {
    let text = "VAR_GLOBAL RETAIN kept {PUBLIC} : INT := 1; END_VAR VAR_GLOBAL lost {PUBLIC} : INT := 1; END_VAR
        FUNCTION_BLOCK B VAR RETAIN n : INT; END_VAR VAR m : INT; END_VAR n := n + 1; m := m + 1; END_FUNCTION_BLOCK ".to_owned()
        + &program("b : B;", "kept := kept + 1; lost := lost + 1; b();");
    let mut rig = Rig::new(Mosaic, &text);
    rig.scan(0).0.reset(true);
    assert_eq!(rig.show("kept lost b.n b.m"), "2 1 1 0");
    rig.scan(0).0.reset(false);
    assert_eq!(rig.show("kept lost b.n b.m"), "1 1 0 0");
}

#[test]
fn a_reload_keeps_values_whose_name_and_type_are_unchanged() {
    let text = |front: &str, retyped: &str, steps: &str, limit: i32, body: &str| {
        let variables = format!(
            "{front} same : INT; retyped : {retyped}; step : ({steps}); t : TON; p : REFERENCE TO INT; at2, name : UDINT;"
        );
        format!("VAR_GLOBAL CONSTANT LIMIT1 : INT := {limit}; END_VAR {}", program(&variables, body))
    };
    let before = "same := 5; retyped := 5; step := Run; t(IN := TRUE, PT := T#1s); p ACCESS ADR(same); at2 := ADR(same); name := ADR('IF3');";
    let after = "t(); p := p + 1; brsmemcpy(ADR(new), at2, 2); brsstrcpy(ADR(s), name); name := ADR('IF3');";
    let mut old = Rig::new(Br, &text("", "INT", "Idle, Run", 1, before));
    let mut new = Rig::new(Br, &text("new : INT; s : STRING;", "DINT", "Idle, Wait, Run", 2, after));
    new.0.adopt(&old.scan(100).0);
    assert_eq!(new.scan(600).show("same new retyped step t.ET LIMIT1 s"), "6 6 0 Run 500 2 IF3");
}

#[test]
fn text_is_coloured_by_its_tokens() {
    let text = "IF t.Q THEN %Y0.1 := Fn(T#1s, 'a'); (* no end";
    let classes: Vec<_> = editing::highlight(text)
        .into_iter()
        .map(|(range, class)| (&text[range], class))
        .filter(|it| it.1 != Class::Operator)
        .collect();
    let expected = [
        ("IF", Class::Keyword),
        ("t", Class::Name),
        ("Q", Class::Name),
        ("THEN", Class::Keyword),
        ("%Y0.1", Class::Address),
        ("Fn", Class::Function),
        ("T#1s", Class::Number),
        ("'a'", Class::Text),
        ("(* no end", Class::Comment),
    ];
    assert_eq!(classes, expected);
}

#[test]
fn completion_works_in_unfinished_text() {
    let complete = |body: &str| {
        let text = "TYPE Mode : (Idle, Busy); END_TYPE PROGRAM Main VAR timers : ARRAY[1..2] OF TON; timeout : TIME; END_VAR\n".to_owned() + body;
        let offset = text.find('|').unwrap();
        let source = Arc::new(Source::new("main.st", &text.replace('|', "")));
        let (range, words) = editing::complete(Iec.into(), std::slice::from_ref(&source), 0, offset);
        let words: Vec<_> = words.iter().take(4).map(|it| format!("{}:{}", it.word, it.detail)).collect();
        format!("[{}] {}", &source.text[range], words.join(" "))
    };
    assert_eq!(complete("IF timers[1 + 1].|"), "[] IN:BOOL PT:TIME Q:BOOL ET:TIME");
    assert_eq!(complete("x := timers[1].e|tt;"), "[ett] ET:TIME");
    assert_eq!(complete("IF timeo|"), "[timeo] timeout:TIME");
    assert_eq!(complete("timers[1](IN := TRUE, PT|"), "[PT] PT:TIME PTR_TO:");
    assert_eq!(complete("m := Mode#|"), "[] Idle:Mode Busy:Mode");
    assert_eq!(complete("x := real_to_di|"), "[real_to_di] REAL_TO_DINT:(IN)");
    assert_eq!(complete("// tim|"), "[] ");
}
