//! `Mouse(…)` in a scene.

use labtwin_core::settings::{Bounded, BoundedReal};
use labtwin_core::{DevicePlan, Presence};
use labtwin_mouse::protocol::converter::Plugged;
use labtwin_mouse::{Mouse, Settings};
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
    protocol: Option<labtwin_mouse::Protocol>,
    baud: Option<Bounded<300, 115_200>>,
    plugged: Option<Plugged>,
    counts_per_cm: Option<BoundedReal<1, 1000>>,
    noise_percent: Option<BoundedReal<0, 50>>,
    draws_path: Option<bool>,
}

impl Entry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let usual = Settings::default();
        let mouse = Mouse::new(&Settings {
            protocol: self.protocol.unwrap_or(usual.protocol),
            baud: self.baud.unwrap_or(usual.baud),
            plugged: self.plugged.unwrap_or(usual.plugged),
            counts_per_cm: self.counts_per_cm.unwrap_or(usual.counts_per_cm),
            noise_percent: self.noise_percent.unwrap_or(usual.noise_percent),
            draws_path: self.draws_path.unwrap_or(usual.draws_path),
        });
        site.plan(mouse, self.at)
            .on(site.bus(self.bus, Protocol::Rs232, Presence::Listening), Presence::Listening)
    }
}
