//! Why a slave refuses a request.

use labtwin_text::{Text, text};

/// The first code of an error PDU.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ErrorCode(pub u8);

#[allow(missing_docs, reason = "their messages explain them")]
impl ErrorCode {
    pub const NOT_SUPPORTED: Self = Self(0xA9);
    pub const BAD_INDEX: Self = Self(0xB0);
    pub const WRONG_LENGTH: Self = Self(0xB1);
    pub const BAD_SLOT: Self = Self(0xB2);
    pub const STATE_CONFLICT: Self = Self(0xB5);
    pub const ACCESS_DENIED: Self = Self(0xB6);
    pub const OUT_OF_RANGE: Self = Self(0xB7);
    pub const BAD_PARAMETER: Self = Self(0xB8);
    pub const READ_ONLY: Self = Self(0xBA);

    /// With what was expected beside what came.
    pub fn because(self, why: Text) -> Refusal {
        Refusal { code: self, why }
    }
}

impl From<ErrorCode> for Text {
    fn from(ErrorCode(code): ErrorCode) -> Self {
        let meaning = match code {
            0xA0 => text!("dpv1-error-read"),
            0xA1 => text!("dpv1-error-write"),
            0xA2 => text!("dpv1-error-module"),
            0xA8 => text!("dpv1-error-version"),
            0xA9 => text!("dpv1-error-not-supported"),
            0xB0 => text!("dpv1-error-index"),
            0xB1 => text!("dpv1-error-length"),
            0xB2 => text!("dpv1-error-slot"),
            0xB3 => text!("dpv1-error-type-conflict"),
            0xB4 => text!("dpv1-error-area"),
            0xB5 => text!("dpv1-error-state"),
            0xB6 => text!("dpv1-error-denied"),
            0xB7 => text!("dpv1-error-range"),
            0xB8 => text!("dpv1-error-parameter"),
            0xB9 => text!("dpv1-error-type"),
            0xBA => text!("dpv1-error-read-only"),
            0xBB => text!("dpv1-error-not-now"),
            0xC0 => text!("dpv1-error-read-conflict"),
            0xC1 => text!("dpv1-error-write-conflict"),
            0xC2 => text!("dpv1-error-busy"),
            0xC3 => text!("dpv1-error-unavailable"),
            _ => text!("dpv1-code-unknown"),
        };
        text!("dpv1-coded", meaning = meaning, code = format!("{code:02X}"))
    }
}

/// An application's "no": the code for the wire, and the reason for the monitor.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Refusal {
    /// What the master gets.
    pub code: ErrorCode,
    /// What was expected beside what came.
    pub why: Text,
}

impl From<Refusal> for Text {
    fn from(Refusal { code, why }: Refusal) -> Self {
        text!("dpv1-refusal", code = Text::from(code), why = why)
    }
}
