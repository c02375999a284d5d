//! The Tecomat's tags: its own, its program's variables, and any address.

use labtwin_core::describe::{Control, ControlGroup, ControlKind, Tint};
use labtwin_core::{Context, TagDef, TagInfo, TagKey, TagTable, Value, ValueType};
use labtwin_epsnet::{Address, Area};
use labtwin_text::{Text, text};

use super::{Tecomat, system};
use crate::image::{self, Cell};
use crate::{Plc, Restart};

/// Marks of a key that is no row of the table.
const ADDRESS: u64 = 1 << 62;
const VARIABLE: u64 = 1 << 61;

type Row = TagDef<Tecomat>;
static TAGS: &[Row] = &[
    Row::new("running", ValueType::BOOL, || text!("tag-plc-running"), |plc| plc.shows_run().into()).write(
        |plc, cx, value| {
            if cx.is_active {
                plc.set_running(cx, value.is_true());
            }
        },
    ),
    Row::new("faulted", ValueType::BOOL, || text!("tag-plc-faulted"), |plc| plc.fault().is_some().into()),
    Row::new("warm_restart", ValueType::BOOL, || text!("tag-plc-warm-restart"), |_| false.into())
        .write(|plc, cx, value| plc.restart_if(cx, &value, Restart::Warm)),
    Row::new("cold_restart", ValueType::BOOL, || text!("tag-plc-cold-restart"), |_| false.into())
        .write(|plc, cx, value| plc.restart_if(cx, &value, Restart::Cold)),
    Row::new("scan_count", ValueType::ULINT, || text!("tag-plc-scan-count"), |plc| plc.system.scans.into()),
    Row::new(
        "scan_ms",
        ValueType::LREAL,
        || text!("tag-plc-scan-time"),
        |plc| (plc.system.scan_time.0 as f64 / 1e6).into(),
    )
    .unit("ms"),
];

impl Tecomat {
    /// A real PLC counts as running once the traffic has shown its %S2.2.
    pub(super) fn shows_run(&self) -> bool {
        self.is_running() || system::shows_run(&self.program.image()[image::area(Area::S)])
    }

    fn restart_if(&mut self, cx: &mut Context<'_>, value: &Value, restart: Restart) {
        if cx.is_active && value.is_true() {
            self.restart(cx, restart);
        }
    }

    pub(super) fn listed_tags(&self) -> Vec<TagInfo> {
        TAGS.infos().into_iter().chain(self.program.variables().into_iter().map(variable)).collect()
    }

    pub(super) fn memory_tag(&self, name: &str) -> Result<Option<TagInfo>, Text> {
        if !name.starts_with('%') {
            return Ok(self.program.find_variable(name)?.map(variable));
        }
        let address: Address = name.parse()?;
        let cell = Cell::at(address)?;
        let (key, about) = (TagKey(ADDRESS | cell.key().0), text!("tag-plc-memory"));
        Ok(Some(TagInfo {
            name: address.to_string(),
            key,
            kind: cell.value_type(),
            unit: "",
            writable: true,
            about,
        }))
    }

    pub(super) fn read_tag(&self, key: TagKey) -> Value {
        match key.0 & (ADDRESS | VARIABLE) {
            ADDRESS => Cell::from_key(key).read(self.program.image()),
            VARIABLE => self.program.read(TagKey(key.0 & !VARIABLE)),
            _ => TAGS.read(self, key),
        }
    }

    pub(super) fn write_tag(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        match key.0 & (ADDRESS | VARIABLE) {
            ADDRESS => Cell::from_key(key).write(self.program.image_mut(), &value),
            VARIABLE => self.program.write(TagKey(key.0 & !VARIABLE), &value),
            _ => TAGS.write(self, cx, key, value),
        }
    }
}

fn variable(info: TagInfo) -> TagInfo {
    TagInfo { key: TagKey(VARIABLE | info.key.0), ..info }
}

pub fn controls(plc: &Tecomat) -> Vec<ControlGroup> {
    let control = |label, tag, kind, tint, on| Control { label, tag, kind, tint, key: None, on };
    let controls = vec![
        control(text!("plc-control-run"), "running", ControlKind::Switch, Tint::Green, plc.shows_run()),
        control(text!("plc-control-warm"), "warm_restart", ControlKind::Button, Tint::Plain, false),
        control(text!("plc-control-cold"), "cold_restart", ControlKind::Button, Tint::Plain, false),
    ];
    vec![ControlGroup { title: text!("plc-controls"), controls }]
}
