//! The links of an RS-232 cable.

use std::any::Any;

use labtwin_core::Presence;
use labtwin_links::{LineSettings, Parity};
use labtwin_mouse::Mouse;
use labtwin_mouse::rs232::{self, Format};
use labtwin_text::{Diagnostic, text};

use super::{Site, Station};

const PARITIES: [(Parity, rs232::Parity); 3] = [
    (Parity::None, rs232::Parity::None),
    (Parity::Odd, rs232::Parity::Odd),
    (Parity::Even, rs232::Parity::Even),
];

/// Where the URL does not say, the port is set as the scene's mouse is.
pub fn link(site: &Site<'_>) -> Result<Station, Diagnostic> {
    let mouse = site.devices().find_map(|device| (&*device.model as &dyn Any).downcast_ref::<Mouse>());
    let format = mouse.map_or(Format::plain(9600), Mouse::format);
    let (data_bits, parity, stop_bits) = format.character();
    let parity = PARITIES.iter().find(|(_, own)| *own == parity).map_or(Parity::None, |(parity, _)| *parity);
    let usual = LineSettings { baud: format.baud(), data_bits, parity, stop_bits };

    let line = site.url.line(usual);
    let parity = PARITIES
        .iter()
        .find(|(parity, _)| *parity == line.parity)
        .map_or(rs232::Parity::None, |(_, own)| *own);
    let format = Format::new(line.baud, line.data_bits, parity, line.stop_bits).ok_or_else(|| {
        text!(
            "url-number",
            option = "baud",
            low = Format::MIN_BAUD.to_string(),
            high = Format::MAX_BAUD.to_string()
        )
    })?;
    Ok(Station::on_bus(rs232::Link::new(site.url.address(), format), Presence::Bridge).line(usual))
}
