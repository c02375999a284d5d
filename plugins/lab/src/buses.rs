//! The one list of the kinds of bus.

use std::sync::Arc;

use labtwin_canopen::{BitRate, Segment};
use labtwin_core::Medium;
use labtwin_core::settings::Bounded;
use labtwin_epsnet::translator::Network;
use labtwin_fdl::BusParameters;
use labtwin_mouse::{MouseDecoder, rs232};
use labtwin_text::{Text, text};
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
    /// Profibus DP on RS-485.
    Profibus,
    /// A Profibus PA segment.
    ProfibusPa,
    /// From a Virtual PLC to its drives.
    Servo,
}

impl Protocol {
    /// As a scene writes its bus.
    pub fn name(self) -> &'static str {
        match self {
            Self::Epsnet => "Epsnet",
            Self::Rs232 => "Rs232",
            Self::Can => "Can",
            Self::Ethernet => "Ethernet",
            Self::Profibus => "Profibus",
            Self::ProfibusPa => "ProfibusPa",
            Self::Servo => "ServoBus",
        }
    }
}

#[derive(Deserialize)]
pub enum BusEntry {
    Epsnet(EpsnetEntry),
    Rs232(NoSettings),
    Can(CanEntry),
    Ethernet(EthernetEntry),
    Profibus(ProfibusEntry),
    ProfibusPa(NoSettings),
    ServoBus(NoSettings),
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

/// RS-232's speed is set at each end, and the others have only one.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NoSettings {}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CanEntry {
    bit_rate: Option<BitRate>,
}

type Bits = Bounded<0, 65_535>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenProfibus {
    baud: Option<Bounded<9600, 12_000_000>>,
    slot_time: Option<Bits>,
    min_tsdr: Option<Bounded<11, 255>>,
    max_tsdr: Option<Bits>,
    setup_time: Option<Bounded<1, 255>>,
    quiet_time: Option<Bounded<0, 255>>,
    target_rotation: Option<Bounded<256, 16_777_215>>,
    gap_factor: Option<Bounded<1, 100>>,
    retries: Option<Bounded<0, 7>>,
    highest_address: Option<Bounded<0, 126>>,
}

#[derive(Deserialize)]
#[serde(try_from = "WrittenProfibus")]
pub struct ProfibusEntry(pub BusParameters);

impl TryFrom<WrittenProfibus> for ProfibusEntry {
    type Error = Text;

    fn try_from(written: WrittenProfibus) -> Result<Self, Text> {
        let usual = BusParameters::standard(written.baud.map_or(1_500_000, Bounded::get));
        if !BusParameters::RATES.contains(&usual.baud) {
            return Err(text!(
                "dp-scene-rate",
                rates = BusParameters::RATES.map(|rate| rate.to_string()).join(", ")
            ));
        }
        let bus = BusParameters {
            slot_time: written.slot_time.map_or(usual.slot_time, Bounded::get),
            min_tsdr: written.min_tsdr.map_or(usual.min_tsdr, Bounded::get),
            max_tsdr: written.max_tsdr.map_or(usual.max_tsdr, Bounded::get),
            setup_time: written.setup_time.map_or(usual.setup_time, Bounded::get),
            quiet_time: written.quiet_time.map_or(usual.quiet_time, Bounded::get),
            target_rotation: written.target_rotation.map_or(usual.target_rotation, Bounded::get),
            gap_factor: written.gap_factor.map_or(usual.gap_factor, Bounded::get),
            retries: written.retries.map_or(usual.retries, |retries| retries.get() as u8),
            highest_address: written
                .highest_address
                .map_or(usual.highest_address, |address| address.get() as u8),
            ..usual
        };
        let is_sound = bus.slot_time >= bus.max_tsdr + 15 && bus.max_tsdr >= bus.min_tsdr;
        is_sound.then_some(Self(bus)).ok_or_else(|| text!("dp-scene-slot-time", least = bus.max_tsdr + 15))
    }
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
            Self::Profibus(ProfibusEntry(parameters)) => {
                (Protocol::Profibus, Box::new(labtwin_profibus::line(parameters)))
            }
            Self::ProfibusPa(NoSettings {}) => {
                (Protocol::ProfibusPa, Box::new(labtwin_profibus::pa::segment()))
            }
            Self::ServoBus(NoSettings {}) => (Protocol::Servo, Box::new(labtwin_tgmotion::ServoBus)),
            Self::Rs232(NoSettings {}) => {
                (Protocol::Rs232, Box::new(rs232::Line::new(Arc::new(MouseDecoder))))
            }
        }
    }
}
