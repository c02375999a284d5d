use labtwin_text::Diagnostic;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::FaultKind;

/// A program whose scans are 10 ms apart. In its text, `|` stands for a line's end.
struct Rig {
    program: Box<dyn Program>,
    now: SimTime,
}

fn assemble_files(files: &[(&str, &str)]) -> Result<Loaded, Diagnostics> {
    let read = |file: &Location| {
        let found = files
            .iter()
            .find(|(name, _)| *name == file.name())
            .ok_or(Diagnostic::error(Text::verbatim("absent")))?;
        Ok(Arc::new(Source::new(found.0, &found.1.replace('|', "\n"))))
    };
    assemble(&[Location::disk(files[0].0)], &read)
}

impl Rig {
    fn new(text: &str) -> Self {
        Self::of_files(&[("a.mos", text)])
    }

    fn of_files(files: &[(&str, &str)]) -> Self {
        let program = assemble_files(files).unwrap_or_else(|problems| panic!("{problems}")).program;
        let mut rig = Self { program, now: SimTime::ZERO };
        rig.restart(Restart::Cold);
        rig
    }

    fn circumstances(&self) -> Scan {
        Scan { now: self.now, watchdog: SimDuration::from_millis(5) }
    }

    fn restart(&mut self, restart: Restart) {
        self.program.restart(restart, self.circumstances()).unwrap();
    }

    fn scans(&mut self, count: usize) -> &mut Self {
        for _ in 0..count {
            self.program.scan(self.circumstances()).unwrap();
            self.now += SimDuration::from_millis(10);
        }
        self
    }

    fn set(&mut self, name: &str, value: impl Into<Value>) -> &mut Self {
        self.program.write(self.program.find_variable(name).unwrap().unwrap().key, &value.into());
        self
    }

    fn get(&self, names: &str) -> String {
        let read =
            |name| self.program.read(self.program.find_variable(name).unwrap().unwrap().key).to_string();
        names.split(' ').map(read).collect::<Vec<_>>().join(" ")
    }
}

fn result_of(instructions: &str) -> String {
    Rig::new(&format!("P 0|{instructions}|WR %RL0|E 0")).scans(1).get("%RL0")
}

fn problems(text: &str) -> Vec<String> {
    let found = assemble_files(&[("a.mos", text)]).map_or_else(|errors| errors, |loaded| loaded.warnings);
    found
        .iter()
        .map(|problem| {
            format!("{} {}", problem.place.as_ref().unwrap(), problem.message.key().unwrap_or("?"))
        })
        .collect()
}

#[test]
fn operators_take_an_operand_or_the_stack() {
    let cases = [
        ("AND", 8u32),
        ("OR", 14),
        ("XOR", 6),
        ("ANC", 4),
        ("ORC", 0xFFFF_FFFD),
        ("XOC", 0xFFFF_FFF9),
        ("ADD", 22),
        ("SUB", 2),
        ("MUL", 120),
        ("DIV", 1),
        ("MOD", 2),
        ("EQ", 0),
        ("GT", u32::MAX),
        ("LT", 0),
    ];
    for (operator, expected) in cases {
        assert_eq!(result_of(&format!("LD 12|{operator} 10")), expected.to_string(), "{operator}");
        assert_eq!(result_of(&format!("ld $C|ld usint 10|{operator}")), expected.to_string(), "{operator}");
    }
    assert_eq!(result_of("LD 7|LD 1|LD 2|ADD|MUL"), "21");
    assert_eq!(result_of("LD -1|GTS 0"), "0");
    assert_eq!(result_of("LD 5|NEG"), "4294967290");
    assert_eq!(result_of("LD 1|SUB 2|LD %S0"), "6");
}

#[test]
fn the_stack_is_a_circle_of_eight() {
    assert_eq!(
        result_of("LD 1|LD 2|LD 3|LD 4|LD 5|LD 6|LD 7|LD 8|LD 9|POP|POP|POP|POP|POP|POP|POP|POP"),
        "9"
    );
}

#[test]
fn bits_load_as_all_ones_and_stores_do_not_pop() {
    assert_eq!(result_of("LDC %X3.1"), "4294967295");
    let mut rig =
        Rig::new("P0|ld 2|wr Y3.0|wrc Y3.1|wr R1|wrc R2|set Y3.2|res Y3.3|ld 0|set Y3.4|res Y3.5|E0");
    assert_eq!(rig.set("%Y3", 0b10_1010).scans(1).get("%Y3 %R1 %R2"), "37 2 253");
}

#[test]
fn reals_move_bit_for_bit() {
    let mut rig = Rig::new("P 0|LD 42.5|WR %RF0|LD %RD8|WR %RD16|E 0");
    assert_eq!(rig.set("%RD8", 0.1).scans(1).get("%RF0 %RL0 %RD16"), "42.5 1110048768 0.1");
}

#[test]
fn edges_pulse_for_one_scan() {
    let mut rig = Rig::new("P 0|LD X0.0|LET R0.0|WR Y0.0|LD X0.0|BET R0.1|WR Y0.1|E 0");
    let outputs = [true, true, false, false].map(|input| rig.set("X0.0", input).scans(1).get("Y0"));
    assert_eq!(outputs, ["3", "0", "2", "0"]);
}

#[test]
fn the_on_delay_waits_its_preset_in_its_unit() {
    let mut rig = Rig::new("P 0|LD X0.0|LD 3|TON RW0.1|WR Y0.0|E 0");
    assert_eq!(rig.scans(5).set("X0.0", true).scans(30).get("Y0.0 RW0"), "FALSE 2");
    assert_eq!(rig.scans(1).get("Y0.0 RW0"), "TRUE 3");
    assert_eq!(rig.set("X0.0", false).scans(1).get("Y0.0 RW0"), "FALSE 0");
}

#[test]
fn the_off_delay_starts_off_and_holds_for_its_preset() {
    let mut rig = Rig::new("#reg uint t|P 0|LD X0.0|LD 4|TOF t|WR Y0.0|E 0");
    assert_eq!(rig.scans(2).get("Y0.0"), "FALSE");
    assert_eq!(rig.set("X0.0", true).scans(1).get("Y0.0"), "TRUE");
    assert_eq!(rig.set("X0.0", false).scans(4).get("Y0.0 t"), "TRUE 3");
    assert_eq!(rig.scans(1).get("Y0.0 t"), "FALSE 4");
}

#[test]
fn counters_count_rising_edges_and_reset_wins() {
    let mut rig = Rig::new(
        "P 0|LD X0.0|LD X0.2|CTU RW0|WR RW10|LD X0.1|LD X0.2|CTD RW2|LD X0.0|LD X0.1|LD X0.2|CNT RW4|E 0",
    );
    for inputs in [1, 1, 0, 1, 2, 1] {
        rig.set("X0", inputs).scans(1);
    }
    assert_eq!(rig.get("RW0 RW10 RW2 RW4"), "3 3 65535 2");
    assert_eq!(rig.set("X0", 6).scans(1).get("RW0 RW2 RW4"), "0 0 0");
}

#[test]
fn jumps_and_calls_follow_a0() {
    let mut rig = Rig::new(
        "P 0|again: CAL Count|LD R0|LT 5|JMD again|JMC on|INR R1|on:|JMP out|INR R1|out:|E 0|P 60|count: INR R0|RET|E 60",
    );
    assert_eq!(rig.scans(1).get("R0 R1"), "5 0");
}

#[test]
fn each_process_runs_when_the_reference_says() {
    let numbers = [0, 1, 4, 5, 6, 10, 40, 41, 58, 60, 62, 63, 64];
    let mut rig = Rig::new(&numbers.map(|n| format!("P {n}|INR RW{}|E {n}|", 2 * n)).concat());
    rig.scans(390).set("S25.1", true).scans(7).set("S28.7", true).scans(3);
    let counts = |rig: &Rig| numbers.map(|n| rig.get(&format!("RW{}", 2 * n))).join(" ");
    assert_eq!(counts(&rig), "400 100 100 9 1 10 3 399 1 0 0 1 400");
    rig.restart(Restart::Warm);
    assert_eq!(counts(&rig), "400 100 100 9 1 10 3 399 2 0 1 1 400");
    rig.restart(Restart::Cold);
    assert_eq!(counts(&rig), "0 0 0 0 0 0 0 0 1 0 0 1 0");
}

#[test]
fn pieces_of_a_process_join_in_order_and_p64_is_last() {
    assert_eq!(
        Rig::new("P 64|LD R0|MUL 10|WR R0|E 64|P 0|LD 2|E 0|P 0|ADD 1|WR R0|E 0").scans(1).get("R0"),
        "30"
    );
}

#[test]
fn registers_are_placed_in_turn_with_bools_packed() {
    let text = "#def N 2|#struct pair|  bool on,|  int[N] level|#reg bool a, b|#reg word w|#reg pair p[N]|#reg float f|#def top p[1]~level[1]|P 0|LD -3|WR top|E 0";
    let mut rig = Rig::new(text);
    let places: Vec<String> = rig
        .program
        .variables()
        .iter()
        .map(|tag| format!("{} {}", tag.name, Cell::from_key(tag.key).address()))
        .collect();
    let expected = "top %RW11, a %R0.0, b %R0.1, w %RW1, p[0].on %R3.0, p[0].level[0] %RW4, p[0].level[1] %RW6, \
                    p[1].on %R8.0, p[1].level[0] %RW9, p[1].level[1] %RW11, f %RF13";
    assert_eq!(places.join(", "), expected);
    assert_eq!(rig.scans(1).get("P[1].LEVEL[1] %RW11"), "-3 65533");
}

#[test]
fn tables_conditions_and_included_files_work() {
    let main = "#program Demo, V1.2|#usefile \"lib.mos\"|#if SIZE > 2|#ifndef SIZE|junk|#else|#table byte t = 5,|  6, $FF|#endif|#else|junk|#endif|\
                P 0|LD 2|LTB t|WR lamp|LD 3|LTB t|LD S1|WR R1|E 0";
    let mut rig = Rig::of_files(&[("a.mos", main), ("lib.mos", "#def SIZE 3|#def lamp %Y3|#usefile a.mos")]);
    assert_eq!(rig.scans(1).get("lamp R1"), "255 0");
    assert_eq!(rig.program.version(), [1, 2]);
}

#[test]
fn all_errors_come_in_one_pass_with_their_places() {
    let text = "ld X3.1|P 0|  lod X3.1|  ld %X3.8|  wr 5|  jmp nowhere|  ton R0.1|  ld lamp|  ld usint 256|  wr|  ld %X9000|E 1|#rag";
    let expected = [
        "a.mos:1:1 mos-outside-process",
        "a.mos:3:3 mos-unknown-instruction",
        "a.mos:4:6 address-bad-bit",
        "a.mos:5:6 mos-constant-target",
        "a.mos:6:7 mos-unknown-label",
        "a.mos:7:7 mos-needs-word",
        "a.mos:8:6 mos-unknown-name",
        "a.mos:9:12 mos-constant-range",
        "a.mos:10:3 mos-needs-operand",
        "a.mos:11:6 address-outside",
        "a.mos:12:1 mos-wrong-end",
        "a.mos:13:1 mos-unknown-directive",
    ];
    assert_eq!(problems(text), expected);
}

#[test]
fn what_cannot_end_or_fit_is_refused() {
    assert_eq!(problems("#def a b|#def b a a|P 0|LD a|E 0"), ["a.mos:4:4 mos-alias-too-deep"]);
    assert_eq!(problems("#reg long big[20000]|P 0|E 0"), ["a.mos:1:11 mos-too-large"]);
    assert_eq!(problems("P 0|NOP"), ["a.mos:1:1 mos-process-not-closed"]);
    assert_eq!(problems("#if 1|P 0|E 0"), ["a.mos:1:1 mos-if-not-closed"]);
    assert_eq!(problems("P 0|JMP x|E 0|P 1|x:|E 1"), ["a.mos:2:5 mos-jump-leaves-process"]);
    assert_eq!(problems("P 42|E 42"), ["a.mos:1:1 mos-never-started"]);
    assert_eq!(problems("; nothing"), ["a.mos:1:1 mos-no-process"]);
}

#[test]
fn a_fault_names_its_line() {
    let cases = [
        ("P 0|x:|NOP|JMP x|E 0", FaultKind::Watchdog, 4),
        ("P 0|x: CAL x|E 0", FaultKind::Execution, 2),
        ("P 0|LD 1|DIV 0|E 0", FaultKind::Execution, 3),
        ("P 0|RET|E 0", FaultKind::Execution, 2),
        ("P 0|CAL x|E 0|P 60|x:|E 60", FaultKind::Execution, 6),
    ];
    for (text, kind, line) in cases {
        let mut rig = Rig::new(text);
        let fault = rig.program.scan(rig.circumstances()).unwrap_err();
        assert_eq!((fault.kind, fault.diagnostic.place.unwrap().line()), (kind, line), "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..ProptestConfig::default() })]
    #[test]
    fn any_text_is_refused_with_a_place_or_runs(
        words in prop::collection::vec(prop::sample::select(vec![
            "|", "|", "|", "|", "LD", "wr", "TON", "CNT", "JMP", "CAL", "RET", "DIV", "LTB", "#reg", "#def", "#if", "#endif",
            "#struct", "#table", "byte", "bool", "lreal", "a", "a:", "a[1]", "a.b", "a.3", "%RD65528", "RW65534", "X3.1", "0", "-1",
            "'", "ř", ",", "=", "P 0", "E 0", ";",
        ]), 0..12),
    ) {
        match assemble_files(&[("a.mos", &format!("P 0|{}|E 0", words.join(" ")))]) {
            Ok(Loaded { mut program, .. }) => {
                let scan = program.scan(Scan { now: SimTime::ZERO, watchdog: SimDuration::from_micros(50) });
                prop_assert!(scan.err().is_none_or(|fault| fault.diagnostic.place.is_some()));
            }
            Err(problems) => prop_assert!(problems.iter().all(|problem| problem.place.is_some())),
        }
    }
}
