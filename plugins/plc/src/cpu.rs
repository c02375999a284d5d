//! What all PLCs have in common: their tags and controls, and how they take another program.

use labtwin_core::describe::{Control, ControlGroup, ControlKind, Health, Status, Tint};
use labtwin_core::{
    Context, Request, SimDuration, SimTime, TagDef, TagInfo, TagKey, TagTable, Value, ValueType,
};
use labtwin_text::{Text, text};

use crate::{LoadProgram, Plc, Program, ReloadProgram, Restart};

/// Marks the key of a program's variable. A PLC may mark keys of its own with bits 60 and 62.
const VARIABLE: u64 = 1 << 61;

/// The tags of the PLCs themselves, which come before a program's variables.
pub(crate) const OWN_TAGS: &[&str] = &[
    "power",
    "running",
    "faulted",
    "warm_restart",
    "cold_restart",
    "scan_count",
    "scan_ms",
    "exchanging",
    "cpu_ms",
    "mode_switch",
];

/// The side of a PLC that its tags work.
pub(crate) trait Cpu: Plc + Sized {
    const TAGS: &'static [TagDef<Self>] = &[
        TagDef::<Self>::new(
            "running",
            ValueType::BOOL,
            || text!("tag-plc-running"),
            |plc| plc.shows_run().into(),
        )
        .write(|plc, cx, value| {
            if cx.is_active {
                plc.set_running(cx, value.is_true());
            }
        }),
        TagDef::<Self>::new(
            "faulted",
            ValueType::BOOL,
            || text!("tag-plc-faulted"),
            |plc| plc.fault().is_some().into(),
        ),
        TagDef::<Self>::new(
            "warm_restart",
            ValueType::BOOL,
            || text!("tag-plc-warm-restart"),
            |_| false.into(),
        )
        .write(|plc, cx, value| restart_if(plc, cx, value.is_true(), Restart::Warm)),
        TagDef::<Self>::new(
            "cold_restart",
            ValueType::BOOL,
            || text!("tag-plc-cold-restart"),
            |_| false.into(),
        )
        .write(|plc, cx, value| restart_if(plc, cx, value.is_true(), Restart::Cold)),
        TagDef::<Self>::new(
            "scan_count",
            ValueType::ULINT,
            || text!("tag-plc-scan-count"),
            |plc| plc.scans().0.into(),
        ),
        TagDef::<Self>::new(
            "scan_ms",
            ValueType::LREAL,
            || text!("tag-plc-scan-time"),
            |plc| (plc.scans().1.0 as f64 / 1e6).into(),
        )
        .unit("ms"),
    ];

    fn program_mut(&mut self) -> &mut dyn Program;

    fn shows_run(&self) -> bool;

    /// The scans since the last restart, and the time between the last two.
    fn scans(&self) -> (u64, SimDuration);

    /// After a fault the program's state cannot be trusted, so running again restarts it.
    fn set_running(&mut self, cx: &mut Context<'_>, run: bool);

    fn restart(&mut self, cx: &mut Context<'_>, restart: Restart);

    /// Takes a program whose first start is to be a cold one.
    fn load(&mut self, program: Box<dyn Program>);

    /// Takes a program that has adopted the values of the present one.
    fn go_on_with(&mut self, now: SimTime, program: Box<dyn Program>);
}

fn restart_if(plc: &mut impl Cpu, cx: &mut Context<'_>, is_wanted: bool, restart: Restart) {
    if cx.is_active && is_wanted {
        plc.restart(cx, restart);
    }
}

/// Carries out a [`LoadProgram`] or a [`ReloadProgram`], if the program fits the PLC.
pub(crate) fn take_program(
    plc: &mut impl Cpu,
    cx: &mut Context<'_>,
    request: &dyn Request,
    fits: impl Fn(&dyn Program) -> Result<(), Text>,
) -> Result<(), Text> {
    let (mut program, keeps_values) = match (request.downcast(), request.downcast()) {
        (Some(LoadProgram(program)), _) => (program.clone(), false),
        (_, Some(ReloadProgram(program))) => (program.clone(), true),
        _ => return Err(text!("request-not-understood")),
    };
    fits(&*program)?;
    if keeps_values && !plc.program().sources().is_empty() && program.adopt(plc.program()) {
        plc.go_on_with(cx.now, program);
        restart_if(plc, cx, plc.fault().is_some(), Restart::Warm);
    } else {
        plc.load(program);
        restart_if(plc, cx, true, Restart::Cold);
    }
    Ok(())
}

pub(crate) fn status(plc: &impl Cpu) -> Status {
    match plc.fault() {
        Some(_) => Status::new(Health::Fault, text!("plc-status-fault")),
        None if plc.shows_run() => Status::new(Health::On, text!("plc-status-run")),
        None => Status::new(Health::Warning, text!("plc-status-halt")),
    }
}

fn variable(info: TagInfo) -> TagInfo {
    TagInfo { key: TagKey(VARIABLE | info.key.0), ..info }
}

/// The tags of every PLC, then the program's variables.
pub(crate) fn tags<P: Cpu>(plc: &P) -> Vec<TagInfo> {
    P::TAGS.infos().into_iter().chain(plc.program().variables().into_iter().map(variable)).collect()
}

pub(crate) fn find_variable(plc: &impl Cpu, name: &str) -> Result<Option<TagInfo>, Text> {
    Ok(plc.program().find_variable(name)?.map(variable))
}

pub(crate) fn read<P: Cpu>(plc: &P, key: TagKey) -> Value {
    match key.0 & VARIABLE {
        0 => P::TAGS.read(plc, key),
        _ => plc.program().read(TagKey(key.0 & !VARIABLE)),
    }
}

pub(crate) fn write<P: Cpu>(plc: &mut P, cx: &mut Context<'_>, key: TagKey, value: Value) {
    match key.0 & VARIABLE {
        0 => P::TAGS.write(plc, cx, key, value),
        _ => plc.program_mut().write(TagKey(key.0 & !VARIABLE), &value),
    }
}

pub(crate) fn controls(plc: &impl Cpu) -> ControlGroup {
    let control = |label, tag, kind, tint, on| Control { label, tag, kind, tint, key: None, on };
    let controls = vec![
        control(text!("plc-control-run"), "running", ControlKind::Switch, Tint::Green, plc.shows_run()),
        control(text!("plc-control-warm"), "warm_restart", ControlKind::Button, Tint::Plain, false),
        control(text!("plc-control-cold"), "cold_restart", ControlKind::Button, Tint::Plain, false),
    ];
    ControlGroup { title: text!("plc-controls"), controls }
}
