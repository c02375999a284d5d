//! The one list of the kinds of bus.

use std::sync::Arc;

use labtwin_canopen::{BitRate, Segment};
use labtwin_core::Medium;
use labtwin_core::settings::Bounded;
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
}

impl Protocol {
    /// As a scene writes its bus.
    pub fn name(self) -> &'static str {
        match self {
            Self::Epsnet => "Epsnet",
            Self::Rs232 => "Rs232",
            Self::Can => "Can",
        }
    }
}

#[derive(Deserialize)]
pub enum BusEntry {
    Epsnet(EpsnetEntry),
    Rs232(Rs232Entry),
    Can(CanEntry),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EpsnetEntry {
    baud: Option<Bounded<300, 12_000_000>>,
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
    pub fn build(self) -> (Protocol, Box<dyn Medium>) {
        match self {
            Self::Can(CanEntry { bit_rate }) => {
                (Protocol::Can, Box::new(Segment::new(bit_rate.unwrap_or(BitRate::new(20_000)))))
            }
            Self::Epsnet(EpsnetEntry { baud }) => {
                (Protocol::Epsnet, Box::new(labtwin_epsnet::line(baud.map_or(230_400, Bounded::get))))
            }
            Self::Rs232(Rs232Entry {}) => {
                (Protocol::Rs232, Box::new(rs232::Line::new(Arc::new(MouseDecoder))))
            }
        }
    }
}
