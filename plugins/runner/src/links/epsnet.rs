//! The links of an EPSNET bus.

use labtwin_core::Presence;
use labtwin_epsnet::{UdpBridge, UdpListener};
use labtwin_text::Diagnostic;

use super::{Site, Station};

pub fn bridge(site: &Site<'_>) -> Result<Station, Diagnostic> {
    Ok(Station::on_bus(UdpBridge::new(site.url.address()), Presence::Bridge).expects_replies())
}

pub fn listener(site: &Site<'_>) -> Result<Station, Diagnostic> {
    Ok(Station::on_bus(UdpListener::new(site.url.address(), site.url.options.pad), Presence::Visitor))
}
