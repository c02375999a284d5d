//! Both languages on a Tecomat in a lab: tags, faults, reloads, the debugger and the editor.

use std::sync::Arc;

use labtwin_core::{Command, DevicePlan, Lab, LabPlan, Request, SimDuration, Value};
use labtwin_text::{Location, Source};

use crate::editing::{self, Class};
use crate::*;

/// A `|` stands for a line's end.
fn program(name: &str, text: &str) -> Box<dyn Program> {
    let read = |_: &Location| Ok(Arc::new(Source::new(name, &text.replace('|', "\n"))));
    load(&Location::disk(name), Dialect::Mosaic, &read)
        .unwrap_or_else(|problems| panic!("{problems}"))
        .program
}

struct Rig(Lab);

impl Rig {
    fn new(name: &str, text: &str) -> Self {
        let plc = Tecomat::new(TecomatSettings::default(), Some(program(name, text)));
        Self(Lab::new(&LabPlan { devices: vec![DevicePlan::new("plc", plc)], ..LabPlan::default() }))
    }

    fn run(&mut self, millis: u64) -> &mut Self {
        self.0.run_for(SimDuration::from_millis(millis));
        self
    }

    fn show(&self, names: &str) -> String {
        let value = |name| self.0.value(&format!("plc.{name}")).unwrap().to_string();
        names.split(' ').map(value).collect::<Vec<_>>().join(" ")
    }

    fn ask(&mut self, request: impl Request) -> &mut Self {
        self.0.apply(Command::Request(self.0.find_node("plc").unwrap(), Arc::new(request))).unwrap();
        self
    }

    fn plc(&self) -> &dyn Plc {
        as_plc(self.0.nodes().next().unwrap()).unwrap()
    }

    fn preview(&self, until: &Until) -> Option<Pause> {
        self.plc().preview(self.plc().deadline().unwrap(), until)
    }

    /// The line and the stack of each statement of the next scan.
    fn steps(&self, max_depth: usize) -> String {
        let next = |after_step| {
            self.preview(&Until { after_step, max_depth: Some(max_depth), breakpoints: Vec::new() })
        };
        let pauses = std::iter::successors(next(None), |pause| next(Some(pause.step)));
        pauses
            .map(|pause| format!("{} {}", pause.line.line, pause.stack.join("/")))
            .collect::<Vec<_>>()
            .join(", ")
    }
}

fn live(program: &dyn Program, lines: std::ops::Range<usize>) -> String {
    let values = program.live_values(0, lines).into_iter();
    values
        .map(|it| format!("{}:{}={} {}", it.line, it.name, it.value, it.tag.unwrap_or_default()))
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn both_crates_lay_the_image_out_alike() {
    use labtwin_st::image::{ALL, INPUTS, OUTPUTS, REGISTERS, SYSTEM};
    let areas = [INPUTS, OUTPUTS, SYSTEM, REGISTERS].map(|area| area.start - ALL.start..area.end - ALL.start);
    assert_eq!(areas, labtwin_epsnet::Area::REGISTERS.map(image::area));
}

#[test]
fn variables_of_every_kind_are_tags_that_can_be_forced() {
    let text = "TYPE Axis : STRUCT step : (Idle, Busy); name : STRING[4] := 'arm'; END_STRUCT; END_TYPE
        PROGRAM Main VAR axes : ARRAY[1..20] OF Axis; t : TON; lamp AT %Y3.1 : BOOL; clock : UDINT; END_VAR
        t(IN := axes[20].step = Busy, PT := T#50ms, Q => lamp); axes[20].step := Idle; clock := %SL52; END_PROGRAM";
    let mut rig = Rig::new("a.st", text);
    rig.0.apply(Command::Force("plc.axes[20].step".into(), Value::from("Busy"))).unwrap();
    assert_eq!(rig.run(100).show("axes[20].step main.axes[1].name t.ET %Y3 clock"), "Busy arm 50 2 95");
    assert_eq!(rig.0.find_tag("plc.t.et").unwrap().info.unit, "ms");
}

#[test]
fn a_fault_stops_the_plc_clears_its_outputs_and_names_the_line() {
    for (statement, key) in [
        ("n := 1 / n;", "st-division-by-zero"),
        ("a[n + 2] := 1;", "st-index-outside"),
        ("WHILE n = 0 DO END_WHILE;", "plc-fault-watchdog"),
    ] {
        let mut rig = Rig::new(
            "a.st",
            &format!(
                "PROGRAM Main VAR n : INT := 0; a : ARRAY[0..1] OF INT; END_VAR|%Y3 := 255;|{statement}|END_PROGRAM"
            ),
        );
        assert_eq!(rig.run(10).show("running faulted %Y3"), "FALSE TRUE 0");
        let fault = rig.plc().fault().unwrap();
        assert_eq!((fault.message.key(), fault.place.as_ref().unwrap().line()), (Some(key), 3));
        rig.ask(ReloadProgram(program("a.st", "PROGRAM Main %Y3 := 1; END_PROGRAM")));
        assert_eq!(rig.run(10).show("running %Y3"), "TRUE 1");
    }
}

#[test]
fn a_task_runs_at_its_interval() {
    let text = "PROGRAM Count VAR n : INT; END_VAR n := n + 1; END_PROGRAM CONFIGURATION C
        TASK Slow(INTERVAL := T#12ms); PROGRAM slow WITH Slow : Count; PROGRAM always : Count; END_CONFIGURATION";
    assert_eq!(Rig::new("a.st", text).run(120).show("slow.n always.n"), "10 24");
}

#[test]
fn a_restored_checkpoint_repeats_the_run() {
    let mut rig = Rig::new("a.st", "PROGRAM Main VAR n : DINT; END_VAR n := n * 3 + 1; END_PROGRAM");
    let checkpoint = rig.run(20).0.checkpoint();
    let (before, after) = (rig.0.state_hash(), rig.run(20).0.state_hash());
    rig.0.restore(&checkpoint);
    assert_eq!((rig.0.state_hash(), rig.run(20).0.state_hash()), (before, after));
    assert_ne!(before, after);
}

#[test]
fn a_reload_keeps_values_and_does_not_restart_but_a_load_does() {
    let text = |more: &str, step: u8| {
        format!("PROGRAM Main VAR {more} n : INT; END_VAR n := n + {step}; END_PROGRAM")
    };
    let mut rig = Rig::new("a.st", &text("", 1));
    rig.run(50).ask(ReloadProgram(program("a.st", &text("first : INT := 7;", 100))));
    assert_eq!(rig.run(10).show("n first scan_count"), "210 7 12");
    assert_eq!(rig.ask(LoadProgram(program("a.st", &text("", 1)))).run(10).show("n scan_count"), "2 2");
    assert_eq!(rig.ask(ReloadProgram(program("a.mos", "#reg uint n|P 63|LD 9|WR n|E 63"))).show("n"), "9");
}

#[test]
fn a_reload_of_mnemocode_follows_variables_that_move() {
    let text =
        |more: &str| format!("{more}|#reg uint n, edges|P 0|INR n|LD 1|LD 0|CTU edges|LD 7|WR %R100|E 0");
    let mut rig = Rig::new("a.mos", &text("#reg uint retyped|P 63|INR retyped|E 63"));
    rig.run(50).ask(ReloadProgram(program("a.mos", &text("#reg udint new, retyped"))));
    assert_eq!(rig.show("%R100"), "7");
    assert_eq!(rig.run(10).show("n edges new retyped"), "12 1 0 0");
}

#[test]
fn structured_text_is_previewed_on_a_copy() {
    let mut rig = Rig::new(
        "a.st",
        "FUNCTION F : INT|F := 5;|END_FUNCTION|PROGRAM Main VAR n : INT; END_VAR|n := n + 1;|n := n + F();|END_PROGRAM",
    );
    assert_eq!(rig.run(5).steps(9), "5 Main, 6 Main, 2 Main/F");
    let pause =
        rig.preview(&Until { breakpoints: vec![Line { file: 0, line: 6 }], ..Until::default() }).unwrap();
    assert_eq!(
        [pause.plc.program(), rig.plc().program()].map(|program| live(program, 6..7)),
        ["6:n=7 Main.n", "6:n=6 Main.n"]
    );
    assert_eq!(pause.plc.read(rig.0.find_tag("plc.n").unwrap().info.key), Value::Int(7));
    assert!(rig.preview(&Until::default()).is_none());
}

const MNEMOCODE: &str =
    "#def lamp %Y3.0|#reg uint n|P 0|  INR n ; count|  CAL sub|E 0|P 60|sub: LD X3.1|  WRC lamp|  RET|E 60";

#[test]
fn mnemocode_is_previewed_on_a_copy() {
    let mut rig = Rig::new("a.mos", MNEMOCODE);
    assert_eq!(rig.run(5).steps(9), "4 P 0, 5 P 0, 8 P 0/sub, 9 P 0/sub, 10 P 0/sub, 6 P 0");
    assert_eq!(rig.steps(1), "4 P 0, 5 P 0, 6 P 0");
    assert_eq!(rig.plc().program().statement_lines(0), [4, 5, 6, 8, 9, 10, 11]);
    let pause =
        rig.preview(&Until { breakpoints: vec![Line { file: 0, line: 9 }], ..Until::default() }).unwrap();
    assert_eq!(live(pause.plc.program(), 4..10), "4:n=2 n, 8:X3.1=FALSE %X3.1, 9:lamp=TRUE lamp");
    assert_eq!(rig.show("n"), "1");
}

#[test]
fn mnemocode_is_coloured_and_completed() {
    let text = MNEMOCODE.replace('|', "\n");
    let classes = editing::highlight(Language::Mnemocode, &text);
    let of = |wanted| {
        classes
            .iter()
            .filter(|(_, class)| *class == wanted)
            .map(|(span, _)| &text[span.clone()])
            .collect::<Vec<_>>()
            .join(" ")
    };
    let expected = ["#def #reg", "%Y3.0 X3.1", "uint", "; count", "sub sub", "P INR CAL E P LD WRC RET E"];
    assert_eq!(
        [Class::Directive, Class::Address, Class::Type, Class::Comment, Class::Label, Class::Keyword].map(of),
        expected
    );
    let complete = |typed: &str| {
        let source = Arc::new(Source::new("a.mos", &format!("{text}\n{typed}")));
        let (span, words) = editing::complete(
            Language::Mnemocode,
            Dialect::Mosaic,
            std::slice::from_ref(&source),
            0,
            source.text.len(),
        );
        format!(
            "[{}] {}",
            &source.text[span],
            words.iter().map(|it| format!("{}:{}", it.word, it.detail)).collect::<Vec<_>>().join(" ")
        )
    };
    assert_eq!(
        ["wr", "LD la", "JMP ", "; la"].map(complete),
        ["[wr] WR: WRC:", "[la] lamp:BOOL %Y3.0", "[] sub:", "[; la] "]
    );
}

#[test]
fn checking_needs_no_code_and_reads_unsaved_text() {
    let read = |_: &Location| Ok(Arc::new(Source::new("a.st", "PROGRAM Main %Y3.0 := on; END_PROGRAM")));
    let keys = |dialect| {
        check(&Location::disk("a.st"), dialect, &read)
            .iter()
            .map(|it| it.message.key().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(keys(Dialect::Mosaic), ["st-name-unknown"]);
    assert_eq!(keys(Dialect::Br), ["st-address-of-tecomat", "st-name-unknown"]);
}
