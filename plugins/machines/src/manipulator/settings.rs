//! What a scene can say about a manipulator.

use labtwin_core::settings::{Bounded, BoundedReal};
use labtwin_epsnet::{Address, Area, USUAL_MASTER, Width};
use labtwin_text::{Text, text};
use serde::Deserialize;

/// How a manipulator is set up.
#[derive(Debug, Clone, PartialEq)]
pub struct Settings {
    /// How it reaches its PLC.
    pub connection: Connection,
    /// Whether it has the operator's desk, and so uses a second byte each way.
    pub desk: bool,
    /// Where its sensors are.
    pub points: Points,
    /// Degrees a second.
    pub turn_speed: BoundedReal<0, 360>,
    /// Units a second, for reach and drop.
    pub travel_speed: BoundedReal<0, 200>,
    /// What there is to pick up.
    pub parts: PartsSettings,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            connection: Connection::default(),
            desk: true,
            points: Points::default(),
            turn_speed: BoundedReal(30.0),
            travel_speed: BoundedReal(25.0),
            parts: PartsSettings::default(),
        }
    }
}

/// The arm's side of EPSNET.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Connection {
    /// Its own station address.
    pub address: Bounded<0, 126>,
    /// The PLC's station address.
    pub plc_address: Bounded<0, 126>,
    /// Where it writes its sensors.
    pub inputs: ByteAddress,
    /// Where it reads its motors.
    pub outputs: ByteAddress,
    /// The time from one exchange to the next.
    pub period_ms: Bounded<1, 10_000>,
    /// How long it waits for each reply.
    pub timeout_ms: Bounded<1, 60_000>,
    /// Which services it uses.
    pub services: Services,
    /// Whether its line is a multimaster one.
    pub passes_token: bool,
}

impl Default for Connection {
    fn default() -> Self {
        Self {
            address: Bounded::new(USUAL_MASTER.into()),
            plc_address: Bounded::new(0),
            inputs: ByteAddress { area: Area::X, index: 3 },
            outputs: ByteAddress { area: Area::Y, index: 3 },
            period_ms: Bounded::new(10),
            timeout_ms: Bounded::new(500),
            services: Services::Bits,
            passes_token: false,
        }
    }
}

/// How the signals travel.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
pub enum Services {
    /// READB and WRITEB, as in the original lab. Unused bits are left alone.
    Bits,
    /// READN and WRITEN, which suit a slow line.
    Bytes,
}

/// The first of the arm's two bytes in the PLC, such as `%X3`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
pub struct ByteAddress {
    /// The area.
    pub area: Area,
    /// The byte.
    pub index: u16,
}

impl ByteAddress {
    /// The highest byte that has another after it.
    pub const LAST_INDEX: u16 = u16::MAX - 1;
}

impl TryFrom<String> for ByteAddress {
    type Error = Text;

    fn try_from(written: String) -> Result<Self, Text> {
        match written.parse()? {
            Address { area, index: index @ ..=Self::LAST_INDEX, width: Width::Byte } => {
                Ok(Self { area, index })
            }
            _ => Err(text!("arm-needs-byte", written = written)),
        }
    }
}

/// The reference points. Each sensor is named after its usual place.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[allow(missing_docs, reason = "each is the position of the sensor that it names")]
pub struct Points {
    pub at_0: BoundedReal<0, 360>,
    pub at_90: BoundedReal<0, 360>,
    pub at_180: BoundedReal<0, 360>,
    pub at_270: BoundedReal<0, 360>,
    pub at_in: BoundedReal<0, 100>,
    pub at_out: BoundedReal<0, 100>,
    pub at_top: BoundedReal<0, 100>,
    pub at_bottom: BoundedReal<0, 100>,
}

impl Default for Points {
    fn default() -> Self {
        let [at_0, at_90, at_180, at_270] = [0.0, 90.0, 180.0, 270.0].map(BoundedReal);
        let [at_in, at_out, at_top, at_bottom] = [0.0, 100.0, 0.0, 100.0].map(BoundedReal);
        Self { at_0, at_90, at_180, at_270, at_in, at_out, at_top, at_bottom }
    }
}

/// What a part is made of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
pub enum Material {
    /// The inductive sensor misses it.
    Plastic,
    /// The inductive sensor sees it.
    Metal,
}

/// The feeder at the pick-up place.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PartsSettings {
    /// The parts that it brings, in turn and over again. With none, there are no parts.
    pub feed: Vec<Material>,
    /// How long the place stays empty.
    pub feed_delay_ms: Bounded<0, 600_000>,
}

impl Default for PartsSettings {
    fn default() -> Self {
        Self {
            feed: vec![Material::Plastic, Material::Plastic, Material::Metal],
            feed_delay_ms: Bounded::new(1000),
        }
    }
}
