//! The one list of the kinds of bus.

use labtwin_core::Medium;
use labtwin_core::settings::Bounded;
use serde::Deserialize;

/// What a bus carries, which decides the devices and links that fit it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Protocol {
    /// Tecomat's EPSNET.
    Epsnet,
}

impl Protocol {
    /// As a scene writes its bus.
    pub fn name(self) -> &'static str {
        match self {
            Self::Epsnet => "Epsnet",
        }
    }
}

#[derive(Deserialize)]
pub enum BusEntry {
    Epsnet(EpsnetEntry),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EpsnetEntry {
    baud: Option<Bounded<300, 12_000_000>>,
}

impl BusEntry {
    pub fn build(self) -> (Protocol, Box<dyn Medium>) {
        match self {
            Self::Epsnet(EpsnetEntry { baud }) => {
                (Protocol::Epsnet, Box::new(labtwin_epsnet::line(baud.map_or(230_400, Bounded::get))))
            }
        }
    }
}
