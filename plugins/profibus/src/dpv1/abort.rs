//! Why a class 2 connection ends.

use labtwin_text::{Text, text};

/// The content of an Abort PDU.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Abort {
    /// Where it arose: 0 unspecified, 1 local, 2 remote.
    pub subnet: u8,
    /// The instance in bits 5 and 4, and its reason below them.
    pub reason: u8,
}

#[allow(missing_docs, reason = "their messages explain them")]
impl Abort {
    pub const NO_ANSWER: Self = Self::new(0x0F);
    pub const SEQUENCE: Self = Self::new(0x11);
    pub const BAD_REQUEST: Self = Self::new(0x12);
    pub const TIMEOUT: Self = Self::new(0x13);
    pub const BAD_RESPONSE: Self = Self::new(0x14);
    pub const TIMEOUT_TOO_SMALL: Self = Self::new(0x16);
    pub const BY_USER: Self = Self::new(0x20);

    pub const fn new(reason: u8) -> Self {
        Self { subnet: 0, reason }
    }
}

impl From<Abort> for Text {
    fn from(Abort { reason, .. }: Abort) -> Self {
        let meaning = match reason & 0x3F {
            0x01 => text!("dpv1-abort-ue"),
            0x02 => text!("dpv1-abort-rr"),
            0x03 => text!("dpv1-abort-rs"),
            0x09 => text!("dpv1-abort-nr"),
            0x0A..=0x0D => text!("dpv1-abort-fdl"),
            0x0E => text!("dpv1-abort-no-ring"),
            0x0F => text!("dpv1-abort-no-answer"),
            0x11 => text!("dpv1-abort-sequence"),
            0x12 => text!("dpv1-abort-bad-request"),
            0x13 => text!("dpv1-abort-timeout"),
            0x14 => text!("dpv1-abort-bad-response"),
            0x15 => text!("dpv1-abort-bad-service"),
            0x16 => text!("dpv1-abort-timeout-small"),
            0x17 => text!("dpv1-abort-address"),
            0x18 => text!("dpv1-abort-pending"),
            0x1F => text!("dpv1-abort-resource"),
            0x20..=0x2F => text!("dpv1-abort-user"),
            _ => text!("dpv1-code-unknown"),
        };
        text!("dpv1-coded", meaning = meaning, code = format!("{reason:02X}"))
    }
}
