//! Numbers in a scene file that check their own range, so that an error has their place.

use serde::de::{Deserialize, Deserializer, Error};

use crate::{SimDuration, Value, ValueType};

/// A whole number from `LEAST` to `MOST`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Bounded<const LEAST: u32, const MOST: u32>(u32);

impl<const LEAST: u32, const MOST: u32> Bounded<LEAST, MOST> {
    /// The type of a tag that sets it.
    pub const TYPE: ValueType = ValueType::integer("UDINT", LEAST as i128, MOST as i128);

    /// The nearest number that is allowed.
    pub fn new(number: u32) -> Self {
        Self(number.clamp(LEAST, MOST))
    }

    /// The number.
    pub fn get(self) -> u32 {
        self.0
    }

    /// So many milliseconds.
    pub fn millis(self) -> SimDuration {
        SimDuration::from_millis(self.0.into())
    }
}

impl<const LEAST: u32, const MOST: u32> From<Value> for Bounded<LEAST, MOST> {
    fn from(value: Value) -> Self {
        Self::new(value.int().clamp(0, MOST.into()) as u32)
    }
}

impl<'de, const LEAST: u32, const MOST: u32> Deserialize<'de> for Bounded<LEAST, MOST> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = i64::deserialize(deserializer)?;
        let allowed = u32::try_from(number).ok().filter(|number| (LEAST..=MOST).contains(number));
        allowed.map(Self).ok_or_else(|| D::Error::custom(Self::TYPE.refusal(&number.to_string())))
    }
}

/// A real from `LEAST` to `MOST`. A file may leave out its decimal point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BoundedReal<const LEAST: i32, const MOST: i32>(pub f64);

impl<const LEAST: i32, const MOST: i32> BoundedReal<LEAST, MOST> {
    /// The type of a tag that sets it.
    pub const TYPE: ValueType = ValueType::real(LEAST as f64, MOST as f64);
}

impl<'de, const LEAST: i32, const MOST: i32> Deserialize<'de> for BoundedReal<LEAST, MOST> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = f64::deserialize(deserializer)?;
        match Self::TYPE.allows(&number.into()) {
            true => Ok(Self(number)),
            false => Err(D::Error::custom(Self::TYPE.refusal(&number.to_string()))),
        }
    }
}
