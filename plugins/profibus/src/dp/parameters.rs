//! The data of Set_Prm.

use labtwin_core::{Bytes, SimDuration};
use labtwin_text::{Text, text};

/// What a master tells a slave before it exchanges data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Parameters<'a> {
    /// [`Parameters::LOCK`] and the other bits of the first byte.
    pub flags: u8,
    /// The watchdog's time is their product, in 10 ms.
    pub factors: [u8; 2],
    /// The earliest reply, in bit times. 0 keeps the old one.
    pub min_tsdr: u8,
    /// The kind of slave that the master expects.
    pub ident: u16,
    /// The groups that the slave belongs to.
    pub groups: u8,
    /// On a DP-V1 slave, it begins with three status bytes.
    pub user: &'a [u8],
}

#[allow(missing_docs, reason = "they are the standard's bits")]
impl Parameters<'_> {
    pub const LOCK: u8 = 0x80;
    pub const UNLOCK: u8 = 0x40;
    pub const SYNC: u8 = 0x20;
    pub const FREEZE: u8 = 0x10;
    pub const WATCHDOG: u8 = 0x08;
    /// In the first status byte.
    pub const DPV1_ENABLE: u8 = 0x80;
    pub const FAIL_SAFE: u8 = 0x40;
    pub const WATCHDOG_IN_MS: u8 = 0x04;
}

impl<'a> Parameters<'a> {
    /// Needs seven bytes.
    pub fn decode(bytes: &'a [u8]) -> Option<Self> {
        let (&[flags, first, second, min_tsdr, high, low, groups], user) = bytes.split_first_chunk()?;
        Some(Self {
            flags,
            factors: [first, second],
            min_tsdr,
            ident: u16::from_be_bytes([high, low]),
            groups,
            user,
        })
    }

    /// Its bytes.
    pub fn encode(&self) -> Bytes {
        let ([first, second], [high, low]) = (self.factors, self.ident.to_be_bytes());
        [self.flags, first, second, self.min_tsdr, high, low, self.groups]
            .iter()
            .chain(self.user)
            .copied()
            .collect()
    }

    /// The factors of a watchdog of at least this time.
    pub fn factors_for(time: SimDuration) -> [u8; 2] {
        let units = time.as_millis().div_ceil(10).clamp(1, 255 * 255);
        let second = units.div_ceil(255);
        [units.div_ceil(second) as u8, second as u8]
    }

    /// The watchdog's time, if it is on.
    pub fn watchdog(&self, unit_ms: u64) -> Option<SimDuration> {
        let [first, second] = self.factors.map(u64::from);
        (self.flags & Self::WATCHDOG != 0).then(|| SimDuration::from_millis(first * second * unit_ms))
    }

    /// The names of the bits of its first byte.
    pub fn flag_names(&self) -> String {
        let names = [
            (Self::LOCK, "Lock"),
            (Self::UNLOCK, "Unlock"),
            (Self::SYNC, "Sync"),
            (Self::FREEZE, "Freeze"),
            (Self::WATCHDOG, "WD_On"),
        ];
        names
            .iter()
            .filter(|(bit, _)| self.flags & bit != 0)
            .map(|(_, name)| *name)
            .collect::<Vec<_>>()
            .join(", ")
    }
}

impl From<Parameters<'_>> for Text {
    fn from(parameters: Parameters<'_>) -> Self {
        let millis = parameters.watchdog(10).map_or(0, SimDuration::as_millis);
        text!(
            "dp-parameters",
            ident = format!("{:04X}", parameters.ident),
            millis = millis,
            user = crate::shown(parameters.user)
        )
    }
}
