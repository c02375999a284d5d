//! `Tecomat(…)` in a scene.

use labtwin_core::settings::Bounded;
use labtwin_core::{DevicePlan, Presence};
use labtwin_plc::{Dialect, Tecomat, TecomatSettings};
use serde::Deserialize;

use crate::Protocol;
use crate::file::Placement;
use crate::site::Site;
use crate::syntax::Written;

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Entry {
    bus: Option<Written>,
    at: Placement,
    address: Option<Bounded<0, 126>>,
    program: Option<Written>,
    cycle_ms: Option<Bounded<1, 1000>>,
    watchdog_ms: Option<Bounded<10, 2550>>,
}

impl Entry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let usual = TecomatSettings::default();
        let settings = TecomatSettings {
            address: self.address.unwrap_or(usual.address),
            cycle_ms: self.cycle_ms.unwrap_or(usual.cycle_ms),
            watchdog_ms: self.watchdog_ms.unwrap_or(usual.watchdog_ms),
        };
        let plc = Tecomat::new(settings, site.program(self.program, Dialect::Mosaic));
        let presence = Presence::Addressed(settings.address.get() as u8);
        site.plan(plc, self.at).on(site.bus(self.bus, Protocol::Epsnet, presence), presence)
    }
}
