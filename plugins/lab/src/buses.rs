//! The one list of the kinds of bus.

use std::sync::Arc;

use labtwin_canopen::{BitRate, Segment};
use labtwin_core::Medium;
use labtwin_core::settings::Bounded;
use labtwin_epsnet::translator::Network;
use labtwin_mouse::{MouseDecoder, rs232};
use serde::Deserialize;

/// What a bus carries, which decides the devices and links that fit it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Protocol {
    /// Tecomat's EPSNET.
    Epsnet,
    /// Plain characters between two devices.
    Rs232,
    /// CAN, with CANopen on it.
    Can,
    /// UDP datagrams between computers.
    Ethernet,
}

impl Protocol {
    /// As a scene writes its bus.
    pub fn name(self) -> &'static str {
        match self {
            Self::Epsnet => "Epsnet",
            Self::Rs232 => "Rs232",
            Self::Can => "Can",
            Self::Ethernet => "Ethernet",
        }
    }
}

#[derive(Deserialize)]
pub enum BusEntry {
    Epsnet(EpsnetEntry),
    Rs232(Rs232Entry),
    Can(CanEntry),
    Ethernet(EthernetEntry),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EpsnetEntry {
    baud: Option<Bounded<300, 12_000_000>>,
    #[serde(default)]
    multimaster: bool,
    highest_address: Option<Bounded<1, 126>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EthernetEntry {
    delay_ms: Option<Bounded<0, 10_000>>,
}

/// The speed is set at each end, not on the line.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rs232Entry {}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CanEntry {
    bit_rate: Option<BitRate>,
}

impl BusEntry {
    pub fn is_multimaster(&self) -> bool {
        matches!(self, Self::Epsnet(EpsnetEntry { multimaster: true, .. }))
    }

    pub fn build(self) -> (Protocol, Box<dyn Medium>) {
        match self {
            Self::Can(CanEntry { bit_rate }) => {
                (Protocol::Can, Box::new(Segment::new(bit_rate.unwrap_or(BitRate::new(20_000)))))
            }
            Self::Epsnet(EpsnetEntry { baud, multimaster, highest_address }) => {
                let baud = baud.map_or(230_400, Bounded::get);
                let line = match multimaster {
                    true => labtwin_epsnet::multimaster_line(
                        baud,
                        highest_address.map_or(126, Bounded::get) as u8,
                    ),
                    false => labtwin_epsnet::line(baud),
                };
                (Protocol::Epsnet, Box::new(line))
            }
            Self::Ethernet(EthernetEntry { delay_ms }) => {
                (Protocol::Ethernet, Box::new(Network::new(delay_ms.unwrap_or(Bounded::new(1)).millis())))
            }
            Self::Rs232(Rs232Entry {}) => {
                (Protocol::Rs232, Box::new(rs232::Line::new(Arc::new(MouseDecoder))))
            }
        }
    }
}
