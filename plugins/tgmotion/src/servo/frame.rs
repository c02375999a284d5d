//! What the PLC and a drive tell each other in every cycle. The layout is labtwin's own, and not EtherCAT's.

use labtwin_core::Bytes;

pub const ORDER: u8 = 1;
pub const ANSWER: u8 = 2;
/// An order from a PLC that shows one in another lab: the drive only has to stand where that one's does.
pub const SHOW: u8 = 3;

pub const ENABLE: u8 = 1;
pub const RESET: u8 = 2;

/// The values of `SERVO.Status`.
pub const BUS_FAULT: i32 = -1;
pub const NO_REPLY: i32 = 0;
pub const FAULT: i32 = 1;
pub const DISABLED: i32 = 2;
pub const ENABLED: i32 = 3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Order {
    pub kind: u8,
    pub axis: u8,
    pub flags: u8,
    pub outputs: u8,
    pub setpoint: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Answer {
    pub axis: u8,
    pub status: u8,
    pub error: u8,
    pub inputs: u8,
    /// A turn has two to the power of this many increments.
    pub resolution: u8,
    pub position: f64,
    pub speed: f64,
}

impl Order {
    pub fn encode(self) -> Bytes {
        let mut bytes = Bytes::from_slice(&[self.kind, self.axis, self.flags, self.outputs]);
        bytes.extend_from_slice(&self.setpoint.to_le_bytes());
        bytes
    }

    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let (&[kind @ (ORDER | SHOW), axis, flags, outputs], rest) = bytes.split_first_chunk()? else {
            return None;
        };
        Some(Self { kind, axis, flags, outputs, setpoint: f64::from_le_bytes(rest.try_into().ok()?) })
    }
}

impl Answer {
    pub fn encode(self) -> Bytes {
        let mut bytes =
            Bytes::from_slice(&[ANSWER, self.axis, self.status, self.error, self.inputs, self.resolution]);
        bytes.extend_from_slice(&self.position.to_le_bytes());
        bytes.extend_from_slice(&self.speed.to_le_bytes());
        bytes
    }

    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let (&[ANSWER, axis, status, error, inputs, resolution], rest) = bytes.split_first_chunk()? else {
            return None;
        };
        let (position, speed) = rest.split_first_chunk()?;
        let (position, speed) = (f64::from_le_bytes(*position), f64::from_le_bytes(speed.try_into().ok()?));
        Some(Self { axis, status, error, inputs, resolution, position, speed })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn an_order_has_the_bytes_of_the_manual() {
        let order = Order { kind: ORDER, axis: 1, flags: ENABLE, outputs: 0, setpoint: 1.0 };
        assert_eq!(order.encode()[..], [1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0xF0, 0x3F]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn what_decodes_encodes_back(kind in 0..5u8, rest: [u8; 23], length in prop::sample::select(vec![0, 11, 12, 21, 23])) {
            let bytes = [&[kind], &rest[..length]].concat();
            let again = Order::decode(&bytes).map(Order::encode).or(Answer::decode(&bytes).map(Answer::encode));
            prop_assert!(again.is_none_or(|again| again[..] == bytes));
        }
    }
}
