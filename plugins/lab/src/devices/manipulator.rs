//! `Manipulator(…)` in a scene.

use labtwin_core::settings::{Bounded, BoundedReal};
use labtwin_core::{DevicePlan, Presence};
use labtwin_machines::manipulator::{
    ByteAddress, Connection, Manipulator, PartsSettings, Points, Services, Settings,
};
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
    plc_address: Option<Bounded<0, 126>>,
    inputs: Option<ByteAddress>,
    outputs: Option<ByteAddress>,
    period_ms: Option<Bounded<1, 10_000>>,
    timeout_ms: Option<Bounded<1, 60_000>>,
    services: Option<Services>,
    desk: Option<bool>,
    points: Points,
    turn_degrees_per_s: Option<BoundedReal<0, 360>>,
    travel_per_s: Option<BoundedReal<0, 200>>,
    parts: PartsSettings,
}

impl Entry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let usual = Settings::default();
        let address = self.address.unwrap_or(usual.connection.address);
        let presence = Presence::Addressed(address.get() as u8);
        let bus = site.bus(self.bus, Protocol::Epsnet, presence);
        let connection = Connection {
            address,
            passes_token: site.join_masters(&bus),
            plc_address: self.plc_address.unwrap_or(usual.connection.plc_address),
            inputs: self.inputs.unwrap_or(usual.connection.inputs),
            outputs: self.outputs.unwrap_or(usual.connection.outputs),
            period_ms: self.period_ms.unwrap_or(usual.connection.period_ms),
            timeout_ms: self.timeout_ms.unwrap_or(usual.connection.timeout_ms),
            services: self.services.unwrap_or(usual.connection.services),
        };
        let arm = Manipulator::new(&Settings {
            connection,
            desk: self.desk.unwrap_or(usual.desk),
            points: self.points,
            turn_speed: self.turn_degrees_per_s.unwrap_or(usual.turn_speed),
            travel_speed: self.travel_per_s.unwrap_or(usual.travel_speed),
            parts: self.parts,
        });
        site.plan(arm, self.at).on(bus, presence)
    }
}
