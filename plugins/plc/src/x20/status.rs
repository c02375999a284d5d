//! What the blocks of CAN_Lib and DVFrame report in `status`.

use labtwin_text::{Text, text};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u16)]
pub enum Status {
    NoInput = 60,
    NoBuffer = 8071,
    InvalidBuffer = 8072,
    TransmitOverrun = 8078,
    InputError = 8079,
    NotOpened = 8251,
    WrongDevice = 8252,
    WrongMode = 8253,
    OpenAlready = 8254,
    WrongCharacter = 8256,
    NoResources = 8258,
    NoEntry = 8800,
    WrongIdentifier = 8804,
    WrongHandle = 8805,
    QueueFull = 8810,
    BusOff = 8811,
    WrongLength = 8814,
    WrongBitRate = 8815,
    WrongObjectCount = 8816,
    NoController = 8817,
    NullAddress = 8826,
    MessageLost = 8872,
    NoData = 8877,
    Disabled = 65534,
}

impl Status {
    /// What to tell the user, unless it is an answer that a right program gets too.
    pub fn complaint(self) -> Option<Text> {
        Some(match self {
            Self::NoInput | Self::NoData | Self::MessageLost | Self::Disabled => return None,
            Self::NoBuffer => text!("x20-no-buffer"),
            Self::InvalidBuffer => text!("x20-invalid-buffer"),
            Self::TransmitOverrun => text!("x20-transmit-overrun"),
            Self::InputError => text!("x20-input-error"),
            Self::NotOpened => text!("x20-not-opened"),
            Self::WrongDevice => text!("x20-wrong-device"),
            Self::WrongMode => text!("x20-wrong-mode"),
            Self::OpenAlready => text!("x20-open-already"),
            Self::WrongCharacter => text!("x20-wrong-character"),
            Self::NoResources => text!("x20-no-resources"),
            Self::NoEntry => text!("x20-no-entry"),
            Self::WrongIdentifier => text!("x20-wrong-identifier"),
            Self::WrongHandle => text!("x20-wrong-handle"),
            Self::QueueFull => text!("x20-queue-full"),
            Self::BusOff => text!("x20-bus-off"),
            Self::WrongLength => text!("x20-wrong-length"),
            Self::WrongBitRate => text!("x20-wrong-bit-rate"),
            Self::WrongObjectCount => text!("x20-wrong-object-count"),
            Self::NoController => text!("x20-no-controller"),
            Self::NullAddress => text!("x20-null-address"),
        })
    }
}
