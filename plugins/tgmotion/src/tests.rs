//! The reference's cases and a module's faults, on C that clang compiles.

use std::sync::Arc;

use labtwin_core::{BusPlan, Command, DevicePlan, Lab, LabPlan, Level, Presence, SimDuration, Stop, Value};
use labtwin_text::{Diagnostics, Location, Source};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::*;

const PRELUDE: &str = "#include <math.h>\n#include \"tgm.h\"\n#define DATA ((volatile int *)p->PData_Memory)\n\
    #define S ((SERVO *)p->PServo_Memory)\n#define IO ((DIO *)p->PDio_Memory)\n\
    #define OSC ((OSCILLOSCOPE *)((char *)p->PSystem_Memory + OSCILLOSCOPE_OFFSET))\n\
    #define SLEEP(time) { LARGE_INTEGER wait = { .QuadPart = time }; p->functions.pSleepFt(&wait); }\n\
    #define SPIN(count) for (volatile int spin = 0; spin < (count); spin++) {}\n";

fn compile(name: &str, text: &str) -> Result<Module, Diagnostics> {
    let read = |file: &Location| Ok(Arc::new(Source::new(file.to_string(), text)));
    build(&[Location::disk(name)], &read).map(|(module, _)| module)
}

/// `bodies` are those of some of the six functions, by their place.
fn source(globals: &str, bodies: &[(usize, &str)]) -> String {
    let body = |program| bodies.iter().find(|(place, _)| *place == program).map_or("", |(_, body)| body);
    let functions = PROGRAMS
        .iter()
        .enumerate()
        .map(|(place, name)| format!("long {name}(PLC_DATA *p) {{ {} return 1; }}\n", body(place)));
    format!("{PRELUDE}{globals}\n{}", functions.collect::<String>())
}

fn module(globals: &str, bodies: &[(usize, &str)]) -> Module {
    compile("main.c", &source(globals, bodies)).unwrap_or_else(|problems| panic!("{problems}"))
}

struct Rig(Lab);

impl Rig {
    fn of(module: Module, micros: i128) -> Self {
        let mut plc = VirtualPlc::new(
            Settings { cycle: CycleTime::new(micros).unwrap(), ..Settings::default() },
            Some(module),
        );
        plc.set_axes([0, 1]);
        let drive = |axis: u8| {
            DevicePlan::new(
                format!("servo{}", axis + 1),
                Drive::new(DriveSettings { axis, ..Default::default() }),
            )
            .on("bus", Presence::Addressed(axis))
        };
        let devices = vec![
            DevicePlan::new("tg", plc).on("bus", Presence::Addressed(ServoBus::PLC_ADDRESS)),
            drive(0),
            drive(1),
        ];
        Self(Lab::new(&LabPlan {
            devices,
            buses: vec![BusPlan { name: "bus".into(), medium: Box::new(ServoBus) }],
            seed: 0,
        }))
    }

    fn new(bodies: &[(usize, &str)]) -> Self {
        Self::of(module("", bodies), 1000)
    }

    fn after(mut self, millis: u64) -> Self {
        self.0.run_for(SimDuration::from_millis(millis));
        self
    }

    fn get(&self, tag: &str) -> f64 {
        self.0.value(tag).unwrap().real()
    }

    fn data(&self, index: usize) -> f64 {
        self.get(&format!("tg.data.i32[{}]", 4 * index))
    }

    fn set(mut self, tag: &str, written: &str) -> Self {
        self.0.apply(Command::Set(tag.into(), self.0.parse_value(tag, written).unwrap())).unwrap();
        self
    }

    fn calls(&self) -> [u64; 5] {
        [1, 2, 3, 4, 5].map(|program| self.get(&format!("tg.calls{program}")) as u64)
    }

    fn plc(&self) -> &VirtualPlc {
        self.0.nodes().next().unwrap().model().unwrap()
    }

    fn fault(&self) -> String {
        self.plc().fault().map(ToString::to_string).unwrap_or_default()
    }

    fn printed(&self) -> Vec<&str> {
        self.plc().console().lines().map(|line| line.text.as_str()).collect()
    }
}

/// How many turns of `SPIN` take so many microseconds.
fn spins(micros: f64) -> u32 {
    let rig = Rig::new(&[(1, "SPIN(1000)")]).after(1);
    (1000.0 * micros / rig.get("tg.last1")).round() as u32
}

#[test]
fn each_function_is_called_at_its_period() {
    let empty = module("", &[]);
    for (micros, urgent) in [(1000, [1000, 10_000]), (500, [2000, 10_000]), (250, [4000, 20_000])] {
        assert_eq!(Rig::of(empty.clone(), micros).after(1000).calls(), [100, 200, 500, urgent[0], urgent[1]]);
    }
}

#[test]
fn only_a_one_from_ini_starts_the_module() {
    let mut rig = Rig::new(&[(0, "S[0].Mode = 3; return 0;")]).after(100);
    assert_eq!((rig.calls(), rig.get("tg.running"), rig.get("tg.servo[0].Mode")), ([0; 5], 0.0, 0.0));
    assert!(rig.fault().contains("`Program_Ini` has stopped the PLC: it returned 0"));
    assert_eq!(rig.0.outputs().notices[0].level, Level::Fault);
}

#[test]
fn program_04_follows_four_slots_and_its_output_leaves_in_the_next_cycle() {
    let mut rig = Rig::new(&[(5, "DATA[0]++;"), (4, "if (!DATA[1]) DATA[1] = DATA[0]; IO->Out[0] = 1;")]);
    while rig.get("tg.out0") == 0.0 {
        rig.0.run_until(labtwin_core::SimTime(5_000_000), Stop::AtEvents(rig.0.stamp().events + 1));
    }
    assert_eq!((rig.data(1), rig.0.now().0), (4.0, 1_100_000));
}

#[test]
fn a_long_call_is_interrupted_at_the_same_instant_in_every_run() {
    let count = |turns: f64| {
        format!(
            "int before = DATA[0]; for (DATA[2] = 0; DATA[2] < {turns:.0}; DATA[2]++) {{}} DATA[1] = DATA[0] - before;"
        )
    };
    let long = count(1000.0 * 550.0 / Rig::new(&[(1, &count(1000.0))]).after(1).get("tg.last1"));
    let module = module("", &[(5, "DATA[0]++;"), (1, &long), (4, "DATA[3] = DATA[2];")]);
    let [first, second] = [(); 2].map(|()| Rig::of(module.clone(), 1000).after(1));
    assert!((first.get("tg.last1") - 550.0).abs() < 5.0, "{}", first.get("tg.last1"));
    assert_eq!(first.data(1), 5.0);
    // At 300 µs the loop has had a little under 300 µs of its time.
    let share = first.data(3) / first.data(2) * first.get("tg.last1");
    assert!((295.0..=300.0).contains(&share), "{share}");
    assert_eq!((first.data(3), first.0.state_hash()), (second.data(3), second.0.state_hash()));
}

#[test]
fn a_more_urgent_task_interrupts_a_lesser_one_and_not_the_reverse() {
    let slow = |own: usize, other: usize, micros| {
        format!(
            "int before = DATA[{other}]; SPIN({}) DATA[{own}]++; DATA[4 + {own}] = DATA[{other}] - before;",
            spins(micros)
        )
    };
    let rig = Rig::new(&[(1, &slow(1, 3, 4000.0)), (3, &slow(3, 1, 300.0))]).after(10);
    assert_eq!((rig.data(5), rig.data(7), rig.calls()[2]), (2.0, 0.0, 5));
}

#[test]
fn overruns_are_counted_and_warn_once_and_no_slot_is_dropped() {
    let mut rig = Rig::new(&[(4, &format!("SPIN({})", spins(150.0)))]).after(1000);
    assert_eq!((rig.get("tg.overruns4"), rig.calls()), (1000.0, [100, 200, 500, 1000, 10_000]));
    assert!((rig.get("tg.load4") - 15.0).abs() < 0.2);
    assert_eq!(rig.0.outputs().notices.len(), 1);
}

#[test]
fn sleeping_skips_periods() {
    let rig =
        Rig::new(&[(1, "double kept = DATA[0] + 0.5; SLEEP(250000) DATA[0] = kept + 0.5;")]).after(1000);
    assert_eq!((rig.calls()[0], rig.data(0)), (34, 33.0));
}

#[test]
fn each_fault_names_its_function_and_leaves_the_servos_stopped() {
    let globals = "__attribute__((noinline)) int deep(int n) { volatile char pad[200]; pad[0] = n; return deep(n + 1) + pad[0]; }\n\
        __attribute__((noinline)) int bare(int n) { return n ? bare(n + 1) * bare(n + 2) : 0; }";
    let cases = [
        (4, "for (;;) {}", "outlasted the cycle"),
        (2, "for (;;) {}", "more than a second"),
        (0, "for (;;) SLEEP(1)", "more than a second"),
        (4, "SLEEP(1)", "`SleepFt`"),
        (5, "SLEEP(1)", "`SleepFt`"),
        (1, "((int *)p->PReserve3_Memory)[5] = 1;", "null or wild"),
        (3, "DATA[0] = *(int *)(DATA[1] + 0x7000000);", "null or wild"),
        (1, "memset(p->PReserve3_Memory, 0, 100 + DATA[1]);", "null or wild"),
        (1, "printf(\"%s!\", (char *)p->PReserve3_Memory);", "null or wild"),
        (1, "DATA[0] = DATA[2] / DATA[1];", "divided by zero"),
        (1, "((void (*)(void))DATA[1])();", "function pointer"),
        (1, "DATA[0] = deep(0);", "`deep`, called from"),
        (1, "DATA[0] = bare(1);", "stack"),
    ];
    let moving = "S[0].Mode = 3; S[0].Pg.Speed = 1e4; S[0].Pg.Acc = S[0].Pg.Dec = 1e6; IO->Out[0] = 1;";
    for (program, body, cause) in cases {
        let rig = Rig::of(module(globals, &[(program, body), (0, moving)]), 1000).after(1100);
        let fault = rig.fault();
        assert!(
            fault.contains(cause) && fault.contains(PROGRAMS[program]) && fault.contains("main.c:"),
            "{body}: {fault}"
        );
        assert_eq!(
            ["tg.running", "servo1.enabled", "servo1.speed", "tg.out0"].map(|tag| rig.get(tag)),
            [0.0; 4],
            "{body}"
        );
        assert!(program != 4 || rig.calls()[3] == 1);
    }
}

#[test]
fn what_a_module_may_not_have_is_refused_by_name() {
    let refusal = |name, text: &str| compile(name, text).err().unwrap().to_string();
    assert!(
        refusal("a.c", &source("", &[]).replace("Program_03", "Other")).contains("no function `Program_03`")
    );
    assert!(refusal("a.c", &source("void *kept;", &[(1, "kept = malloc(4);")])).contains("needs `malloc`"));
    assert!(
        refusal("a.cpp", &source("int *kept;", &[(1, "kept = new int;")])).contains("needs `operator new`")
    );
    assert!(
        refusal("a.c", &source("char big[5 << 20];", &[(1, "big[DATA[0]]++;")])).contains("more than 4 MiB")
    );
    assert!(refusal("a.c", "/* ž */ int x = y;").contains("undeclared identifier 'y'\n  --> a.c:1:17"));
    assert!(refusal("a.c", "asm(\".incbin \\\"a.c\\\"\");").contains("assembly"));
    assert!(
        Module::from_binary("a.dll", b"MZ\x90\0".to_vec())
            .err()
            .unwrap()
            .to_string()
            .contains("rebuild it from its source")
    );

    let outside = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&outside, "secret words").unwrap();
    let said =
        refusal("a.c", &format!("#define FILE_NAME \"{}\"\n#include FILE_NAME", outside.path().display()));
    assert!(said.contains("outside its folder") && !said.contains("secret"), "{said}");
}

#[test]
fn plc_data_and_the_header_match_the_reference() {
    let offsets = [("PLC_DATA", "PServo_Memory", 20), ("PLC_DATA", "functions.pRtWprintf_Ex", 92)];
    let members = |name: &'static str, members: &'static [layout::Member]| {
        members.iter().map(move |member| (name, member.name, member.offset))
    };
    let all = offsets
        .into_iter()
        .chain(members("SERVO", layout::servo::MEMBERS))
        .chain(members("DIO", layout::dio::MEMBERS));
    let all = all
        .chain(members("OSCILLOSCOPE", layout::osc::MEMBERS))
        .chain(members("HEADER", layout::header::MEMBERS));
    let mut checks: String = all
        .map(|(name, member, offset)| {
            format!("_Static_assert(offsetof({name}, {member}) == {offset}, \"\");\n")
        })
        .collect();
    checks += "_Static_assert(sizeof(SERVO) == 2048 && sizeof(DIO) == 512 && sizeof(wchar_t) == 2, \"\");";
    let ini = "for (int n = 1; n <= 11; n++) ((int **)p)[n][1000] = n; \
        for (int n = 12; n < 24; n++) if (!((int *)p)[n] != (n < 17)) return 0; \
        DATA[0] = p->structSize; DATA[1] = (int)p; DATA[3] = p->functions.pCAN_Transmit(0, 0, 0, 0);";
    let rig = Rig::of(module(&checks, &[(0, ini), (4, "DATA[2] = (int)p;")]), 1000).after(1);
    assert_eq!(
        AREAS.map(|area| rig.get(&format!("tg.{}.i32[4000]", area.word)) as u8),
        [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]
    );
    assert_eq!(
        ["Compatibility_Id", "Mem_Size_Data", "Mem_Size_Osc"]
            .map(|name| rig.get(&format!("tg.header.{name}"))),
        [4033.0, 524_288.0, 1_048_576.0]
    );
    assert_eq!((rig.data(0), rig.data(1) == rig.data(2), rig.data(3)), (96.0, false, 0.0));
}

#[test]
fn printing_formats_as_c_does_and_is_capped() {
    let ini = r#"wchar_t text[8]; char narrow[32]; PLC_IMPORT_FUNCTIONS *f = &p->functions;
        f->pRtWprintf_String(L"100%d ž\n"); f->pRtWprintf_Long(L"%ld\n", -5);
        DATA[0] = f->pswprintf(text, 8, L"%s%d", L"ab", 12); f->pRtWprintf_Ex(2, L"%s %.2f %lld %hs\n", text, 1.005, 1LL << 40, "n");
        DATA[1] = f->pswprintf(text, 8, L"%d", 12345678);
        sprintf(narrow, "%-4s|%x", "ab", 255); strcat(narrow, "\033"); printf("%s", narrow); printf("%d", (int)strlen(narrow));"#;
    let rig = Rig::new(&[(0, ini)]);
    assert_eq!(rig.printed(), ["100%d ž", "-5", "ab12 1.00 1099511627776 n", "ab  |ff 8"]);
    assert_eq!(
        (rig.data(0), rig.data(1), rig.plc().console().lines().nth(2).unwrap().severity),
        (4.0, -1.0, 2)
    );
    assert_eq!(Rig::new(&[(5, "puts(\"x\");")]).after(2000).plc().console().total(), 200);
}

#[test]
fn the_generator_moves_along_a_trapezoid() {
    let rig = Rig::new(&[(
        0,
        "S->Mode = 3; S->Pg.Mode = 1; S->Pg.DPos = S->Pg.PosSpeed = 1e5; S->Pg.Acc = S->Pg.Dec = 1e6;",
    )])
    .after(500);
    assert!((rig.get("tg.servo[0].Pg.APos") - 45_000.0).abs() <= 200.0);
    assert_eq!((rig.get("tg.servo[0].Status"), rig.get("tg.servo[0].Speed").round()), (3.0, 100_000.0));
    let rig = rig.after(597);
    assert_eq!((rig.get("tg.servo[0].Pg.Rdy"), rig.get("tg.servo[0].Pg.Mode")), (0.0, 2.0));
    let rig = rig.after(6);
    assert_eq!((rig.get("tg.servo[0].Pg.Rdy"), rig.get("tg.servo[0].Pg.Mode")), (1.0, 1.0));
    assert!((rig.after(97).get("servo1.position") - 100_000.0).abs() <= 1.0);
}

#[test]
fn a_circle_keeps_its_radius() {
    let circle = "static int n; double a = M_PI * n++ / 1000; S[0].Mode = S[1].Mode = 1; S[0].WritePosition = 20000 * (cos(a) - 1); S[1].WritePosition = 20000 * sin(a);";
    let mut rig = Rig::new(&[(4, circle)]);
    for millis in 1..=2000 {
        rig = rig.after(1);
        assert!(
            ((rig.get("servo1.position") + 20_000.0).hypot(rig.get("servo2.position")) - 20_000.0).abs()
                < 20.0
        );
        assert!(millis != 1000 || rig.get("servo1.position") < -39_900.0);
    }
}

#[test]
fn a_drive_faults_when_blocked_at_a_limit_or_cut_off_and_can_be_reset() {
    let module = module(
        "",
        &[
            (0, "S->Mode = 3; S->Pg.Speed = 1e6; S->Pg.Acc = S->Pg.Dec = 1e8; S[1].Mode = 9;"),
            (5, "S[1].TransformedPosition = 70;"),
        ],
    );
    for (tag, error) in [("servo1.blocked", 1.0), ("servo1.high_limit", 2.0), ("bus.cut", 3.0)] {
        let rig = Rig::of(module.clone(), 500).after(50).set(tag, "1").after(200);
        assert_eq!((rig.get("servo1.error"), rig.get("servo2.position")), (error, 70.0));
        assert_eq!(rig.get("tg.servo[0].Status"), if tag == "bus.cut" { -1.0 } else { 1.0 });
        let rig = rig.set(tag, "0").after(10).set("tg.servo[0].Control", "1").after(50);
        assert_eq!((rig.get("tg.servo[0].Status"), rig.get("servo1.speed").round()), (3.0, 1e6), "{tag}");
        assert_eq!(rig.set("tg.servo[0].Control", "2").after(2).get("tg.servo[0].Status"), 2.0);
    }
}

#[test]
fn pins_reach_the_program_and_back() {
    let rig = Rig::new(&[(
        4,
        "IO->Out[0] = IO->In[0] << 1; IO->AO[2] = -IO->AI[3]; S->DigitalOut = S->DigitalIn;",
    )]);
    let rig = rig.set("tg.in14", "1").set("tg.ai3", "700").set("servo1.input", "1").after(3);
    assert_eq!(
        ["tg.out15", "tg.out14", "tg.ao2", "servo1.outputs"].map(|tag| rig.get(tag)),
        [1.0, 0.0, -700.0, 8.0]
    );
}

#[test]
fn the_oscilloscope_records_and_triggers() {
    let ini = "OSC->Number_Periods = OSC->Number_Channels = 2; OSC->Control = 1; \
        OSC->Channel[0] = (OSCILLOSCOPE_CHANNEL){0, 4, 472, 8}; OSC->Channel[1] = (OSCILLOSCOPE_CHANNEL){0, 1, 0, 0};";
    let rig = Rig::new(&[(0, ini), (4, "DATA[0]++;")]).after(1000);
    assert_eq!(
        ["Number_Samples", "Sample_Time", "Actual_Samples"].map(|name| rig.get(&format!("tg.osc.{name}"))),
        [87_381.0, 2000.0, 500.0]
    );
    let capture = |rig: &Rig| labtwin_core::Device::capture(rig.plc()).unwrap().channels;
    assert_eq!(
        (capture(&rig)[0].0.as_str(), &capture(&rig)[1].1[..3]),
        ("servo[0].Position", &[1.0, 3.0, 5.0][..])
    );

    let settings =
        [("Memory_Type_Trigger", "1"), ("Mode_Trigger", "1"), ("Level_Trigger", "1200"), ("Status", "0")];
    let rig =
        settings.iter().fold(rig, |rig, (name, value)| rig.set(&format!("tg.osc.{name}"), value)).after(100);
    assert_eq!(rig.get("tg.osc.Status"), 2.0);
    let rig = rig.after(200);
    assert_eq!(capture(&rig)[1].1[0], 1200.0);
    let rig = rig.set("tg.osc.Number_Channels", "33").set("tg.osc.Status", "0").after(1);
    assert_eq!((rig.get("tg.osc.Control"), rig.get("tg.osc.Status")), (0.0, 0.0));
}

#[test]
fn a_restart_clears_the_data_and_the_variables_and_keeps_the_cams() {
    let rig = Rig::new(&[(4, "static int own = 7; DATA[0]++; DATA[1] = ++own; ++*(int *)p->PCam_Memory;")])
        .after(10);
    let rig = rig.set("tg.running", "0").after(10).set("tg.data.i32[8]", "5");
    assert_eq!((rig.data(0), rig.data(2)), (10.0, 5.0));
    let rig = rig.set("tg.running", "1").after(3);
    assert_eq!(
        (rig.data(0), rig.data(1), rig.data(2), rig.get("tg.cam.i32[0]"), rig.calls()[3]),
        (3.0, 10.0, 0.0, 13.0, 3)
    );
}

#[test]
fn cpp_has_constructors_and_virtual_calls() {
    let classes = "struct Base { virtual int get() = 0; }; struct Kept : Base { int value; Kept() : value(rand()) {} int get() override { SPIN(50000) return value; } };\n\
        Kept kept; Base *volatile base = &kept;";
    let module = compile("main.cpp", &source(classes, &[(1, "DATA[0] = base->get();")]))
        .unwrap_or_else(|problems| panic!("{problems}"));
    assert_eq!(Rig::of(module, 1000).after(5).data(0), 16_838.0);
}

/// Recursion, calls through pointers, a switch, nested loops and every type, with operands waiting across calls.
const TANGLE: &str = "
    #define APART __attribute__((noinline))
    APART static long long fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
    APART static float roots(int n, float start) { for (int i = 0; i < n; i++) start = sqrtf(start + i); return start; }
    APART static double waves(double x) { double sum = 0; char text[40]; for (int i = 1; i < 9; i++) { sprintf(text, \"%d\", i * i); sum += sin(x * i) * strlen(text); } return sum; }
    static double (*volatile chosen)(double) = waves;
    APART static unsigned tangle(int turns) {
        unsigned long long sum = 1; double real = 0; int table[16] = {0};
        for (int i = 0; i < turns; i++) {
            switch (i % 5) {
            case 0: sum = sum * 31 + fib(i % 13); break;
            case 1: real = real * 0.5 + chosen(i) * roots(i % 7, 2); continue;
            case 2: for (int j = 0; j < i % 16; j++) { if (j == 11) goto next; table[j] += roots(j, i); } break;
            case 3: while (sum % 7) sum += fib(sum % 4) + 1; break;
            }
            sum ^= table[i % 16] + (long long)(real * 1000);
        next:;
        }
        return sum ^ sum >> 32;
    }";

#[test]
fn suspended_calls_compute_what_an_unbroken_one_does_and_survive_a_checkpoint() {
    let bodies = [
        (0, "DATA[0] = tangle(30000);"),
        (1, "DATA[1] = tangle(30000);"),
        (2, "DATA[2] = tangle(30000 + DATA[9]); SLEEP(100000000)"),
    ];
    let mut rig = Rig::of(module(TANGLE, &bodies), 250).after(3);
    let checkpoint = rig.0.checkpoint();
    assert_eq!((rig.data(1), rig.data(2)), (0.0, 0.0));
    rig = rig.after(200);
    assert_eq!((rig.fault().as_str(), rig.data(1), rig.data(2)), ("", rig.data(0), rig.data(0)));
    assert_ne!(rig.0.value("tg.data.i32[0]").unwrap(), Value::Int(0));

    let hash = rig.0.state_hash();
    rig.0.restore(&checkpoint);
    assert_eq!(rig.after(200).0.state_hash(), hash);
}

#[test]
fn a_function_that_lacks_its_end_is_refused() {
    const NOP: u8 = 0x01;
    let whole = module("", &[(1, "SPIN(30000) SLEEP(5)")]);
    let mut tried = 0;
    for payload in wasmparser::Parser::new(0).parse_all(whole.binary()) {
        let wasmparser::Payload::CodeSectionEntry(body) = payload.unwrap() else { continue };
        let mut binary = whole.binary().to_vec();
        binary[body.range().end as usize - 1] = NOP;
        let problem = Module::from_binary("a.tgm", binary).map(drop).unwrap_err();
        assert!(problem.to_string().contains("a function has no end"), "{problem}");
        tried += 1;
    }
    assert!(tried >= 2);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 150, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_module_is_refused_or_runs_in_its_sandbox(place: prop::sample::Index, byte: u8) {
        static WHOLE: std::sync::LazyLock<Module> = std::sync::LazyLock::new(|| module("", &[(1, "SPIN(30000) SLEEP(5) DATA[1] = DATA[0] * 3;")]));
        let mut binary = WHOLE.binary().to_vec();
        *place.get_mut(&mut binary) = byte;
        if let Ok(module) = Module::from_binary("a.tgm", binary) {
            let rig = Rig::of(module, 1000).after(3);
            prop_assert!(rig.calls()[3] == 3 || !rig.fault().is_empty());
        }
    }
}
