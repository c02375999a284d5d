//! `TgMotion(…)`, `Servo(…)` and `XyTable(…)` in a scene.

use std::any::Any;

use labtwin_core::settings::{Bounded, BoundedReal};
use labtwin_core::{DevicePlan, Presence};
use labtwin_machines::xy_table::XyTable;
use labtwin_text::Diagnostics;
use labtwin_tgmotion::{Drive, DriveSettings, ServoBus, Settings, VirtualPlc, read_ini};
use serde::Deserialize;

use crate::file::Placement;
use crate::site::Site;
use crate::syntax::Written;
use crate::{Protocol, Runnable, Toolchain};

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct PlcEntry {
    bus: Option<Written>,
    at: Placement,
    program: Option<Written>,
    ini: Option<Written>,
}

impl PlcEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let read = |written: Written| {
            let ini = site
                .file(&written)
                .read_source()
                .map_err(Diagnostics::from)
                .and_then(|source| read_ini(&source));
            let ini = ini.map_err(|problems| problems.or_at(Some(written.place(site.scope.source))));
            let (settings, warnings) = site.builder.problems.keep(ini)?;
            site.builder.problems.append(warnings);
            Some(settings)
        };
        let settings: Settings = self.ini.and_then(read).unwrap_or_default();
        let module = match site.load_program(self.program, Toolchain::TgMotion) {
            Some(Runnable::Module(module)) => Some(module),
            _ => None,
        };
        let presence = Presence::Addressed(ServoBus::PLC_ADDRESS);
        let bus = site.bus(self.bus, Protocol::Servo, presence);
        site.plan(VirtualPlc::new(settings, module), self.at).on(bus, presence)
    }
}

/// Tells each Virtual PLC of the drives on its bus.
pub fn introduce_drives(devices: &mut [DevicePlan]) {
    let cables: Vec<_> = devices.iter().flat_map(|device| device.attachments.clone()).collect();
    for device in devices {
        if let Some(plc) = (&mut *device.model as &mut dyn Any).downcast_mut::<VirtualPlc>() {
            let near =
                cables.iter().filter(|cable| !cable.bus.is_empty() && cable.bus == device.attachments[0].bus);
            plc.set_axes(near.filter_map(|cable| {
                if let Presence::Addressed(axis) = cable.presence { Some(axis) } else { None }
            }));
        }
    }
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct ServoEntry {
    bus: Option<Written>,
    at: Placement,
    axis: Option<Bounded<0, 63>>,
    max_speed: Option<BoundedReal<1, 1_000_000_000>>,
    max_following_error: Option<BoundedReal<1, 1_000_000_000>>,
}

impl ServoEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let usual = DriveSettings::default();
        let settings = DriveSettings {
            axis: self.axis.map_or(0, Bounded::get) as u8,
            max_speed: self.max_speed.map_or(usual.max_speed, |speed| speed.0),
            max_following_error: self.max_following_error.map_or(usual.max_following_error, |lag| lag.0),
        };
        let bus = site.bus(self.bus, Protocol::Servo, Presence::Addressed(settings.axis));
        site.plan(Drive::new(settings), self.at).on(bus, Presence::Addressed(settings.axis))
    }
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct TableEntry {
    at: Placement,
}

impl TableEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        site.plan(XyTable::default(), self.at)
    }
}
