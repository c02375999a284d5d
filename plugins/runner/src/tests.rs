//! The lab's thread, driven as the window drives it.

use std::path::Path;
use std::sync::Arc;

use labtwin_core::{Command, NodeId, SimDuration, SimTime};
use labtwin_lab::{Setup, find_scene};
use labtwin_plc::Dialect;
use labtwin_text::{Location, Source};

use super::*;

const PLC: NodeId = NodeId(1);
const PROGRAM: &str = "FUNCTION Twice : INT
VAR_INPUT x : INT; END_VAR
Twice := x;
Twice := Twice + x;
END_FUNCTION
PROGRAM P
VAR a, b : INT; END_VAR
a := a + 1;
b := Twice(a);
b := b + 100;
END_PROGRAM";

struct Rig(Remote);

impl Rig {
    /// Stopped before the first scan's line 9.
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("p.st"), PROGRAM).unwrap();
        let programs = [("plc".to_owned(), Location::disk(folder.path().join("p.st")))];
        let setup = Setup::load(&find_scene(Path::new("manipulator")).unwrap(), &programs).unwrap();
        let options = Options { breakpoints: vec![("plc".into(), "9".into())], ..Options::default() };
        let rig = Self(Run::prepare(setup, &options).unwrap().spawn(true, drop));
        assert_eq!(state(&rig.next()), "line 9: a=1 b=0");
        rig
    }

    /// The next snapshot of a paused lab.
    fn next(&self) -> Snapshot {
        self.0.snapshots.iter().find(|snapshot| !snapshot.is_running).unwrap()
    }

    fn after(&self, control: Control) -> Snapshot {
        self.0.send(control);
        self.next()
    }
}

fn state(snapshot: &Snapshot) -> String {
    let plc = &snapshot.nodes[PLC.index()];
    let [a, b] = ["a", "b"].map(|name| plc.read(plc.find_tag(name).unwrap().key));
    let place =
        snapshot.halt.as_ref().map_or("between scans".to_owned(), |halt| format!("line {}", halt.line.line));
    format!("{place}: a={a} b={b}")
}

#[test]
fn steps_go_into_out_of_and_over_calls_while_the_lab_stands_still() {
    let rig = Rig::new();
    let inside = rig.after(Control::Step(Step::Into(PLC)));
    assert_eq!(
        (state(&inside), inside.halt.unwrap().stack.len(), inside.now),
        ("line 3: a=1 b=0".to_owned(), 2, SimTime::ZERO)
    );
    assert_eq!(state(&rig.after(Control::Step(Step::Out(PLC)))), "line 10: a=1 b=2");
    let next_scan = rig.after(Control::Step(Step::Over(PLC)));
    assert_eq!(state(&next_scan), "line 8: a=1 b=102");
    assert_eq!(next_scan.now.elapsed(), SimDuration::from_millis(5));
    assert_eq!(state(&rig.after(Control::Run)), "line 9: a=2 b=102");
    assert_eq!(state(&rig.after(Control::Step(Step::Over(PLC)))), "line 10: a=2 b=4");
    assert_eq!(state(&rig.after(Control::Step(Step::Scan(PLC)))), "between scans: a=2 b=104");
    assert_eq!(state(&rig.after(Control::Step(Step::Scan(PLC)))), "between scans: a=3 b=106");
}

#[test]
fn a_write_at_a_breakpoint_changes_what_the_scan_started_from() {
    let set = Control::Command(Command::Set("plc.a".into(), 40.into()));
    assert_eq!(state(&Rig::new().after(set)), "line 9: a=41 b=0");
}

#[test]
fn a_reloaded_program_keeps_its_values_and_outlives_a_reset() {
    let rig = Rig::new();
    rig.after(Control::Step(Step::Scan(PLC)));
    let changed = |_: &Location| Ok(Arc::new(Source::new("p.st", &PROGRAM.replace("100", "500"))));
    let program = labtwin_plc::load(&Location::disk("p.st"), Dialect::Mosaic, &changed).unwrap().program;
    rig.after(Control::LoadProgram {
        plc: PLC,
        program: labtwin_lab::Runnable::Plc(program),
        keeps_values: true,
        files: crate::ProgramFiles { location: labtwin_text::Location::disk("a"), reads: Vec::new() },
    });
    assert_eq!(state(&rig.after(Control::Step(Step::Scan(PLC)))), "between scans: a=2 b=504");
    assert_eq!(rig.after(Control::Reset).now, SimTime::ZERO);
    assert_eq!(state(&rig.after(Control::Step(Step::Scan(PLC)))), "between scans: a=1 b=502");
}

#[test]
fn a_step_by_frame_ends_with_that_frame() {
    let snapshot = Rig::new().after(Control::Step(Step::Frame));
    assert_eq!(snapshot.frames.iter().map(|frame| frame.end).collect::<Vec<_>>(), [snapshot.now]);
}

#[test]
fn the_scope_samples_every_tick_however_the_lab_is_stepped() {
    let rig = Rig::new();
    let mut samples = rig.after(Control::Scope(vec!["plc.a".into(), "plc.gone".into()])).samples;
    (0..3).for_each(|_| samples.extend(rig.after(Control::Step(Step::Scan(PLC))).samples));
    let expected = |millis: u64| (SimTime(millis * 1_000_000), vec![Some(millis.div_ceil(5).into()), None]);
    assert_eq!(samples, (1..=10).map(expected).collect::<Vec<_>>());
}
