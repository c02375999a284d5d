//! The links of an EPSNET bus.

use labtwin_core::{Presence, SimDuration};
use labtwin_epsnet::{Bridge, Identity, Listener, Reply, Request};
use labtwin_fdl::SerialBridge;
use labtwin_links::{Client, Scheme};
use labtwin_text::{Diagnostic, Text, text};

use super::{Site, Station};
use crate::EpsnetClient;

const TEST_TIMEOUT: SimDuration = SimDuration::from_millis(500);

pub fn bridge(site: &Site<'_>) -> Result<Station, Diagnostic> {
    let bridge = Bridge::new(site.url.address(), site.latency(), site.url.scheme == Scheme::Tcp);
    Ok(Station::on_bus(bridge, Presence::Bridge).expects_replies())
}

pub fn listener(site: &Site<'_>) -> Result<Station, Diagnostic> {
    Ok(Station::on_bus(Listener::new(site.url.address(), site.url.options.pad), Presence::Visitor))
}

/// A real line has masters and slaves alike, so the link is both a bridge and a visitor.
pub fn serial(site: &Site<'_>) -> Result<Station, Diagnostic> {
    let bridge = SerialBridge::new(site.url.address(), site.latency()).visiting();
    Ok(Station::on_bus(bridge, Presence::Bridge).and_as(Presence::Visitor).line(EpsnetClient::LINE))
}

/// Asks at the address of each PLC on the bus.
pub fn test(site: &Site<'_>, client: &Client) -> Result<Vec<Text>, Diagnostic> {
    let plcs = site.devices().filter(|device| site.setup.program_of(&device.name).is_ok());
    let address = |presence| if let Presence::Addressed(address) = presence { Some(address) } else { None };
    let mut addresses: Vec<u8> = plcs.filter_map(|plc| address(plc.attachments.first()?.presence)).collect();
    if addresses.is_empty() {
        addresses.push(0);
    }
    let identify = |address: u8| -> Result<Text, Diagnostic> {
        let mut plc = EpsnetClient::new(client, address, TEST_TIMEOUT);
        let [cpu, _, _, firmware] = if let Reply::Identity(Identity(fields)) = plc.ask(&Request::Ident)? {
            fields
        } else {
            Default::default()
        };
        let state = if plc.is_running()? { text!("scan-plc-runs") } else { text!("scan-plc-halted") };
        Ok(text!("scan-plc", address = address, cpu = cpu.trim(), firmware = firmware.trim(), state = state))
    };
    let answers: Vec<_> = addresses.into_iter().map(identify).collect();
    match answers.iter().any(Result::is_ok) {
        true => {
            Ok(answers.into_iter().map(|answer| answer.unwrap_or_else(|problem| problem.message)).collect())
        }
        false => answers.into_iter().collect(),
    }
}
