//! `StudentPc(…)`, `Router(…)` and `Gateway(…)` in a scene.

use std::net::{IpAddr, Ipv4Addr};

use labtwin_core::settings::Bounded;
use labtwin_core::{Device, DevicePlan, Presence};
use labtwin_epsnet::translator::{GatewayPc, RouterPc, StudentPc};
use serde::Deserialize;

use crate::Protocol;
use crate::file::Placement;
use crate::router_file::{FIRST_PORT, Host, Pairs, Socket};
use crate::site::Site;
use crate::syntax::{Parsed, Written};

const ROUTER: Ipv4Addr = Ipv4Addr::new(192, 168, 1, 1);

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct StudentEntry {
    bus: Option<Written>,
    network: Option<Written>,
    at: Placement,
    ip: Option<Parsed<Host>>,
    router: Option<Parsed<Socket<FIRST_PORT>>>,
}

impl StudentEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let router = self.router.map_or((ROUTER, FIRST_PORT).into(), |router| router.0.0);
        let bus = site.bus(self.bus, Protocol::Epsnet, Presence::Bridge);
        let computer = StudentPc::new(own_address(self.ip, 11), router);
        plug_in(site, computer, self.at, (bus, Presence::Bridge), self.network)
    }
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct RouterEntry {
    network: Option<Written>,
    at: Placement,
    ip: Option<Parsed<Host>>,
    pairs: Pairs,
}

impl RouterEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let computer = RouterPc::new(own_address(self.ip, 1), &self.pairs.0);
        plug_in(site, computer, self.at, (String::new(), Presence::Listening), self.network)
    }
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct GatewayEntry {
    bus: Option<Written>,
    network: Option<Written>,
    at: Placement,
    ip: Option<Parsed<Host>>,
    timeout_ms: Option<Bounded<1, 10_000>>,
}

impl GatewayEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let timeout = self.timeout_ms.unwrap_or(Bounded::new(300)).millis();
        let bus = site.bus(self.bus, Protocol::Epsnet, Presence::Listening);
        site.join_masters(&bus);
        let computer = GatewayPc::new(own_address(self.ip, 31), timeout);
        plug_in(site, computer, self.at, (bus, Presence::Listening), self.network)
    }
}

/// The simulated network knows only IPv4, so a computer with another address reaches nobody.
fn own_address(written: Option<Parsed<Host>>, usual_last: u8) -> Ipv4Addr {
    match written {
        Some(Parsed(Host(IpAddr::V4(address)))) => address,
        Some(_) => Ipv4Addr::UNSPECIFIED,
        None => Ipv4Addr::new(192, 168, 1, usual_last),
    }
}

fn plug_in(
    site: &mut Site<'_>,
    computer: impl Device,
    at: Placement,
    (line, presence): (String, Presence),
    network: Option<Written>,
) -> DevicePlan {
    let network = site.bus(network, Protocol::Ethernet, Presence::Listening);
    site.plan(computer, at).on(line, presence).on(network, Presence::Listening)
}
