//! The X20's tags: those of every PLC, its switches, and its program's variables.

use labtwin_core::describe::{Control, ControlGroup, ControlKind, Tint};
use labtwin_core::{Context, Device, Level, SimTime, TagDef, TagInfo, TagKey, TagTable, Value, ValueType};
use labtwin_text::{Diagnostic, text};

use super::X20;
use crate::cpu;

pub const SWITCHES: [&str; 8] =
    ["input1", "input2", "input3", "input4", "input5", "input6", "input7", "input8"];

/// Marks of a key that is not one that every PLC has.
const SWITCH: u64 = 1 << 62;
const OWN: u64 = 1 << 60;

type Row = TagDef<X20>;
static TAGS: &[Row] = &[
    Row::new(
        "cpu_ms",
        ValueType::LREAL,
        || text!("tag-x20-cpu-time"),
        |plc| (plc.processor_time.0 as f64 / 1e6).into(),
    )
    .unit("ms"),
    Row::new(
        "mode_switch",
        ValueType::USINT,
        || text!("tag-x20-mode-switch"),
        |plc| plc.settings.mode_switch.into(),
    )
    .write(|plc, cx, value| plc.turn_mode_switch(cx, value.int() as u8)),
];

impl X20 {
    /// What is set at time 0 counts as set before the power came.
    fn turn_mode_switch(&mut self, cx: &mut Context<'_>, position: u8) {
        if std::mem::replace(&mut self.settings.mode_switch, position) != position && cx.is_active {
            match cx.now {
                SimTime::ZERO => self.power_on(cx),
                _ => cx.notice(Level::Warning, Diagnostic::warning(text!("x20-switch-changed"))),
            }
        }
    }

    pub(super) fn listed_tags(&self) -> Vec<TagInfo> {
        let switches = (0..).zip(SWITCHES).map(|(place, name)| TagInfo {
            name: name.to_owned(),
            key: TagKey(SWITCH | place),
            kind: ValueType::BOOL,
            unit: "",
            writable: true,
            about: text!("tag-x20-input", number = place + 1),
        });
        let own = TAGS.infos().into_iter().map(|info| TagInfo { key: TagKey(OWN | info.key.0), ..info });
        let is_hidden = |name: &str| SWITCHES.contains(&name) || name.starts_with("ERR_logbook");
        switches.chain(own).chain(cpu::tags(self).into_iter().filter(|tag| !is_hidden(&tag.name))).collect()
    }

    pub(super) fn read_tag(&self, key: TagKey) -> Value {
        match key.0 & (SWITCH | OWN) {
            SWITCH => self.switches[(key.0 & !SWITCH) as usize].into(),
            OWN => TAGS.read(self, TagKey(key.0 & !OWN)),
            _ => cpu::read(self, key),
        }
    }

    pub(super) fn write_tag(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        match key.0 & (SWITCH | OWN) {
            SWITCH => self.switches[(key.0 & !SWITCH) as usize] = value.is_true(),
            OWN => TAGS.write(self, cx, TagKey(key.0 & !OWN), value),
            _ => cpu::write(self, cx, key, value),
        }
    }
}

pub fn switches(plc: &X20) -> ControlGroup {
    let control = |((number, tag), on): ((u8, &'static str), bool)| Control {
        label: labtwin_text::Text::verbatim(format!("X{number}")),
        tag,
        kind: ControlKind::Switch,
        tint: Tint::Green,
        key: None,
        on,
    };
    ControlGroup {
        title: text!("x20-inputs"),
        controls: (1..).zip(SWITCHES).zip(plc.switches).map(control).collect(),
    }
}
