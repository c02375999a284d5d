//! `X20(…)` in a scene.

use labtwin_core::settings::Bounded;
use labtwin_core::{DevicePlan, Presence};
use labtwin_plc::{Dialect, X20, X20Settings};
use serde::Deserialize;

use crate::Protocol;
use crate::file::Placement;
use crate::site::Site;
use crate::syntax::Written;

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Entry {
    can: Option<Written>,
    serial: Option<Written>,
    second_serial: Option<Written>,
    at: Placement,
    program: Option<Written>,
    cycle_ms: Option<Bounded<2, 5000>>,
    cpu_mhz: Option<Bounded<1, 1000>>,
    mode_switch: Option<Bounded<0, 255>>,
}

impl Entry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let usual = X20Settings::default();
        let settings = X20Settings {
            cycle_ms: self.cycle_ms.unwrap_or(usual.cycle_ms),
            cpu_mhz: self.cpu_mhz.unwrap_or(usual.cpu_mhz),
            mode_switch: self.mode_switch.map_or(usual.mode_switch, |position| position.get() as u8),
        };
        let plc = X20::new(settings, site.program(self.program, Dialect::Br));
        let mut bus = |written, protocol| site.bus(written, protocol, Presence::Listening);
        let buses = [
            bus(self.can, Protocol::Can),
            bus(self.serial, Protocol::Rs232),
            self.second_serial.map_or_else(String::new, |line| bus(Some(line), Protocol::Rs232)),
        ];
        buses.into_iter().fold(site.plan(plc, self.at), |plan, bus| plan.on(bus, Presence::Listening))
    }
}
