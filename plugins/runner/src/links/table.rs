//! The one table of links: what can be linked, by which URLs, and what then stands for the outside.

use labtwin_core::DevicePlan;
use labtwin_lab::{Protocol, Setup};
use labtwin_links::{Client, Scheme};
use labtwin_text::{Diagnostic, Text, did_you_mean, text};

use super::{Site, Station, can, epsnet, modbus, observer, profibus, rs232};

/// "Test connection": asks who is there, on a thread that may wait, and says so in a line for each.
pub type Test = fn(&Site<'_>, &Client) -> Result<Vec<Text>, Diagnostic>;

type MakeStation = fn(&Site<'_>) -> Result<Station, Diagnostic>;

/// One row of the table.
pub struct Kind {
    pub target: Target,
    pub schemes: &'static [Scheme],
    pub station: MakeStation,
    pub test: Option<Test>,
}

/// What the name before a link's `=` stands for.
pub enum Target {
    Bus(Protocol),
    Device(fn(&DevicePlan) -> bool),
}

const fn on_bus(
    protocol: Protocol,
    schemes: &'static [Scheme],
    station: MakeStation,
    test: Option<Test>,
) -> Kind {
    Kind { target: Target::Bus(protocol), schemes, station, test }
}

/// A target's first scheme is the one that the window offers first.
static KINDS: &[Kind] = &[
    on_bus(Protocol::Epsnet, &[Scheme::Udp, Scheme::Tcp], epsnet::bridge, Some(epsnet::test)),
    on_bus(Protocol::Epsnet, &[Scheme::Serial, Scheme::Pty], epsnet::serial, Some(epsnet::test)),
    on_bus(Protocol::Epsnet, &[Scheme::UdpListen, Scheme::TcpListen], epsnet::listener, None),
    on_bus(
        Protocol::Can,
        &[Scheme::Slcan, Scheme::SocketCan, Scheme::Socketcand, Scheme::SlcanTcp],
        can::link,
        Some(can::scan),
    ),
    on_bus(Protocol::Can, &[Scheme::SocketcandListen, Scheme::SlcanListen, Scheme::Pty], can::link, None),
    on_bus(Protocol::Profibus, &[Scheme::Serial, Scheme::Pty], profibus::link, Some(profibus::scan)),
    on_bus(Protocol::Rs232, &[Scheme::Serial, Scheme::Pty], rs232::link, None),
    Kind {
        target: Target::Device(observer::fits),
        schemes: &[Scheme::ObserverListen],
        station: observer::server,
        test: None,
    },
    Kind {
        target: Target::Device(observer::fits),
        schemes: &[Scheme::Observer],
        station: observer::client,
        test: None,
    },
    Kind {
        target: Target::Device(|_| true),
        schemes: &[Scheme::ModbusListen],
        station: modbus::server,
        test: None,
    },
    Kind {
        target: Target::Device(|_| true),
        schemes: &[Scheme::Modbus],
        station: modbus::client,
        test: Some(modbus::test),
    },
];

/// The rows for a bus or a device.
pub fn kinds_of(setup: &Setup, name: &str) -> impl Iterator<Item = &'static Kind> {
    let protocol = setup.protocol_of(name).ok();
    let device = setup.device_index(name).ok().map(|index| &setup.plan.devices[index]);
    KINDS.iter().filter(move |kind| match kind.target {
        Target::Bus(wanted) => protocol == Some(wanted),
        Target::Device(fits) => device.is_some_and(fits),
    })
}

/// Every bus, then every device, that can have a link, with its schemes.
pub fn targets(setup: &Setup) -> Vec<(&str, Vec<Scheme>)> {
    let buses = setup.plan.buses.iter().map(|bus| bus.name.as_str());
    let names = buses.chain(setup.plan.devices.iter().map(|device| device.name.as_str()));
    let schemes = |name| kinds_of(setup, name).flat_map(|kind| kind.schemes).copied().collect::<Vec<_>>();
    names.map(|name| (name, schemes(name))).filter(|(_, schemes)| !schemes.is_empty()).collect()
}

/// The row for a link, and its target's name as the scene spells it.
pub fn find<'a>(
    setup: &'a Setup,
    name: &str,
    scheme: Scheme,
) -> Result<(&'a str, &'static Kind), Diagnostic> {
    let targets = targets(setup);
    let takers = targets.iter().filter(|(_, schemes)| schemes.contains(&scheme));
    let takers = takers.map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
    let takers =
        (!takers.is_empty()).then(|| text!("link-takers-hint", scheme = scheme.prefix(), names = takers));
    let Some((name, schemes)) = targets.iter().find(|(target, _)| target.eq_ignore_ascii_case(name)) else {
        let is_known = setup.protocol_of(name).is_ok() || setup.device_index(name).is_ok();
        let near = did_you_mean(name, targets.iter().map(|(name, _)| *name));
        return Err(match is_known {
            true => Diagnostic::error(text!("link-not-linkable", name = name)).hint(takers),
            false => Diagnostic::error(text!("link-no-target", name = name)).hint(takers).hint(near),
        });
    };
    let kind = kinds_of(setup, name).find(|kind| kind.schemes.contains(&scheme)).ok_or_else(|| {
        let forms = schemes.iter().map(|scheme| scheme.form()).collect::<Vec<_>>().join(", ");
        Diagnostic::error(text!("link-wrong-scheme", name = *name, scheme = scheme.prefix(), forms = forms))
            .hint(takers)
    })?;
    Ok((name, kind))
}
