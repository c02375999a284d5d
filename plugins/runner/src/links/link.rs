//! A link before it joins a lab.

use labtwin_core::{DevicePlan, Presence};
use labtwin_lab::Setup;
use labtwin_links::{Client, Endpoint, LineSettings, LinkUrl, Scheme};
use labtwin_text::{Diagnostic, Text, text};

use super::{Site, Station, table};

/// A link that is bound, and ready to join its bus or its device.
pub struct Link {
    pub(super) target: String,
    pub(super) endpoint: Endpoint,
    pub(super) station: Station,
}

impl Link {
    /// Every bus, then every device, that can have a link, with the kinds that it takes.
    pub fn targets(setup: &Setup) -> Vec<(&str, Vec<Scheme>)> {
        table::targets(setup)
    }

    /// Binds a link, or opens its port. That can take seconds.
    pub fn bind(setup: &Setup, target: &str, url: &LinkUrl) -> Result<Self, Diagnostic> {
        let (target, kind) = table::find(setup, target, url.scheme)?;
        let endpoint = Endpoint::bind_line(url, (kind.station)(&Site { setup, target, url })?.line)?;
        // Only now is the real port known.
        let station = (kind.station)(&Site { setup, target, url: &endpoint.url })?;
        Ok(Self { target: target.to_owned(), endpoint, station })
    }

    /// The device that a link would be in the lab, or why there can be no such link. Nothing is opened.
    pub fn plan(setup: &Setup, target: &str, url: &LinkUrl, name: &str) -> Result<DevicePlan, Diagnostic> {
        let (target, kind) = table::find(setup, target, url.scheme)?;
        Ok((kind.station)(&Site { setup, target, url })?.plan(name, target))
    }

    /// How a link would set its serial port.
    pub fn line(setup: &Setup, target: &str, url: &LinkUrl) -> Result<LineSettings, Diagnostic> {
        let (target, kind) = table::find(setup, target, url.scheme)?;
        Ok(url.line((kind.station)(&Site { setup, target, url })?.line))
    }

    /// Whether [`Link::test`] has something to ask.
    pub fn has_test(setup: &Setup, target: &str, scheme: Scheme) -> bool {
        let is_outgoing = scheme.counterpart() == scheme;
        is_outgoing && table::find(setup, target, scheme).is_ok_and(|(_, kind)| kind.test.is_some())
    }

    /// Asks who is at a URL, on a connection of its own. It can take seconds.
    pub fn test(setup: &Setup, target: &str, url: &LinkUrl) -> Result<Vec<Text>, Diagnostic> {
        let url = &url.clone().counterpart();
        let (target, kind) = table::find(setup, target, url.scheme)?;
        let test = kind.test.ok_or_else(|| text!("link-no-test", scheme = url.scheme.prefix()))?;
        let site = Site { setup, target, url };
        test(&site, &Client::open_line(url, (kind.station)(&site)?.line)?)
    }
}

/// Whether a link stands for the stations of an EPSNET bus that the lab does not simulate. One link can.
pub fn is_sole_bridge(setup: &Setup, target: &str, url: &LinkUrl) -> bool {
    let is_bridge =
        |plan: DevicePlan| plan.attachments.iter().any(|cable| cable.presence == Presence::Bridge);
    setup.protocol_of(target) == Ok(labtwin_lab::Protocol::Epsnet)
        && Link::plan(setup, target, url, "").is_ok_and(is_bridge)
}
