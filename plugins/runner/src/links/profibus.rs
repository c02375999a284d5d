//! The links of a Profibus DP line, and the search for its stations.

use std::time::Duration;

use labtwin_core::Presence;
use labtwin_fdl::{SerialBridge, Split, Splitter, Telegram, control};
use labtwin_links::{Client, LineSettings};
use labtwin_profibus::dp::{Diagnosis, clear_outputs, sap};
use labtwin_text::{Diagnostic, Text, text};

use super::{Site, Station};

/// That of a programming device, which no station of a plant should have.
const OWN_ADDRESS: u8 = 0;

pub fn link(site: &Site<'_>) -> Result<Station, Diagnostic> {
    let baud = site
        .setup
        .profibuses
        .iter()
        .find(|(name, _)| name == site.target)
        .map_or(19_200, |(_, bus)| bus.baud);
    let bridge = SerialBridge::new(site.url.address(), site.latency()).guarding_outputs(clear_outputs);
    Ok(Station::on_bus(bridge, Presence::Bridge).line(LineSettings::even(baud)).moving(true))
}

/// Reads the diagnosis at every address. It takes no part in a token ring, so it first listens for another master.
pub fn scan(site: &Site<'_>, client: &Client) -> Result<Vec<Text>, Diagnostic> {
    if client.receive(std::time::Instant::now() + Duration::from_millis(300)).is_some() {
        return Ok(vec![text!("scan-dp-busy")]);
    }
    let patience = site.url.options.latency_ms.map_or(Duration::from_millis(40), |_| site.url.latency());
    let mut found = Vec::new();
    for to in 1..=126 {
        let request = Telegram {
            to,
            from: OWN_ADDRESS,
            control: control::SRD_HIGH | control::FCB,
            to_sap: Some(sap::SLAVE_DIAG),
            from_sap: Some(sap::MASTER),
            data: &[],
        };
        let mut splitter = Splitter::default();
        let describe = |piece| {
            let Split::Frame(frame) = piece else { return None };
            let reply = Telegram::decode(&frame).filter(|reply| reply.from == to)?;
            Some(text!("dp-for-slave", address = to, what = Text::from(Diagnosis::decode(reply.data)?)))
        };
        found.extend(client.ask(&request.encode(false), patience, |bytes| {
            splitter.push(bytes).into_iter().find_map(describe)
        })?);
    }
    let silence = || {
        Diagnostic::error(text!("link-silent", url = site.url.to_string())).hint(text!("link-silent-hint"))
    };
    Some(found).filter(|found| !found.is_empty()).ok_or_else(silence)
}
