//! Why an SDO transfer was given up.

use labtwin_text::{Text, text};

/// An SDO abort code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Abort(pub u32);

impl Abort {
    pub(crate) const TOGGLE: Self = Self(0x0503_0000);
    pub(crate) const TIMED_OUT: Self = Self(0x0504_0000);
    pub(crate) const UNKNOWN_COMMAND: Self = Self(0x0504_0001);
    pub(crate) const OUT_OF_MEMORY: Self = Self(0x0504_0005);
    pub(crate) const UNSUPPORTED_ACCESS: Self = Self(0x0601_0000);
    pub(crate) const WRITE_ONLY: Self = Self(0x0601_0001);
    pub(crate) const READ_ONLY: Self = Self(0x0601_0002);
    pub(crate) const NO_OBJECT: Self = Self(0x0602_0000);
    pub(crate) const NOT_MAPPABLE: Self = Self(0x0604_0041);
    pub(crate) const MAPPING_TOO_LONG: Self = Self(0x0604_0042);
    pub(crate) const LENGTH_MISMATCH: Self = Self(0x0607_0010);
    pub(crate) const TOO_LONG: Self = Self(0x0607_0012);
    pub(crate) const TOO_SHORT: Self = Self(0x0607_0013);
    pub(crate) const NO_SUB_INDEX: Self = Self(0x0609_0011);
    pub(crate) const INVALID_VALUE: Self = Self(0x0609_0030);
    pub(crate) const TOO_HIGH: Self = Self(0x0609_0031);
    pub(crate) const TOO_LOW: Self = Self(0x0609_0032);
    pub(crate) const NOT_STORED: Self = Self(0x0800_0020);
    pub(crate) const WRONG_STATE: Self = Self(0x0800_0022);
    pub(crate) const NO_DATA: Self = Self(0x0800_0024);

    fn meaning(self) -> Text {
        match self {
            Self::TOGGLE => text!("sdo-abort-toggle"),
            Self::TIMED_OUT => text!("sdo-abort-timed-out"),
            Self::UNKNOWN_COMMAND => text!("sdo-abort-unknown-command"),
            Self::OUT_OF_MEMORY => text!("sdo-abort-out-of-memory"),
            Self::UNSUPPORTED_ACCESS => text!("sdo-abort-unsupported-access"),
            Self::WRITE_ONLY => text!("sdo-abort-write-only"),
            Self::READ_ONLY => text!("sdo-abort-read-only"),
            Self::NO_OBJECT => text!("sdo-abort-no-object"),
            Self::NOT_MAPPABLE => text!("sdo-abort-not-mappable"),
            Self::MAPPING_TOO_LONG => text!("sdo-abort-mapping-too-long"),
            Self::LENGTH_MISMATCH => text!("sdo-abort-length-mismatch"),
            Self::TOO_LONG => text!("sdo-abort-too-long"),
            Self::TOO_SHORT => text!("sdo-abort-too-short"),
            Self::NO_SUB_INDEX => text!("sdo-abort-no-sub-index"),
            Self::INVALID_VALUE => text!("sdo-abort-invalid-value"),
            Self::TOO_HIGH => text!("sdo-abort-too-high"),
            Self::TOO_LOW => text!("sdo-abort-too-low"),
            Self::NOT_STORED => text!("sdo-abort-not-stored"),
            Self::WRONG_STATE => text!("sdo-abort-wrong-state"),
            Self::NO_DATA => text!("sdo-abort-no-data"),
            _ => text!("sdo-abort-other"),
        }
    }
}

impl From<Abort> for Text {
    fn from(abort: Abort) -> Self {
        text!("sdo-abort", code = format!("{:08X}", abort.0), meaning = abort.meaning())
    }
}
