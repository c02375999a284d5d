//! EPSNET over UDP and TCP: a six-byte header, then one to five frames.

use labtwin_core::Bytes;
use labtwin_fdl::{DecodeError, Frame};
use labtwin_text::{Text, text};

/// The most frames in one datagram.
pub const MAX_FRAMES: usize = 5;
pub(crate) const HEADER_LENGTH: usize = 6;
/// PN. In the other mode PLCs talk among themselves, on another port.
pub(crate) const PC_MODE: u8 = 0x02;

/// A valid datagram.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Datagram {
    /// MESI, which the reply echoes.
    pub number: u16,
    /// The frames, each of them valid.
    pub frames: Vec<Bytes>,
}

/// Why a datagram is ignored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "their messages explain them")]
pub enum DatagramError {
    Short { got: usize, needed: usize },
    Long { got: usize, needed: usize },
    Mode(u8),
    FrameCount,
    Frame(DecodeError),
}

impl From<DatagramError> for Text {
    fn from(error: DatagramError) -> Self {
        match error {
            DatagramError::Short { got, needed } => text!("datagram-short", got = got, needed = needed),
            DatagramError::Long { got, needed } => text!("datagram-long", got = got, needed = needed),
            DatagramError::Mode(mode) => text!("datagram-mode", mode = format!("{mode:02X}")),
            DatagramError::FrameCount => text!("datagram-frame-count", limit = MAX_FRAMES),
            DatagramError::Frame(error) => error.into(),
        }
    }
}

impl Datagram {
    /// Reads a datagram, with or without the byte that pads an odd length.
    pub fn decode(bytes: &[u8]) -> Result<Self, DatagramError> {
        let got = bytes.len();
        let Some((&[number_low, number_high, mode, _, length_high, length_low], rest)) =
            bytes.split_first_chunk()
        else {
            return Err(DatagramError::Short { got, needed: HEADER_LENGTH });
        };
        if mode != PC_MODE {
            return Err(DatagramError::Mode(mode));
        }
        let length = usize::from(u16::from_be_bytes([length_high, length_low]));
        let needed = HEADER_LENGTH + length;
        let (mut rest, padding) =
            rest.split_at_checked(length).ok_or(DatagramError::Short { got, needed })?;
        if padding.len() > length % 2 {
            return Err(DatagramError::Long { got, needed });
        }
        let mut frames = Vec::new();
        while !rest.is_empty() && frames.len() < MAX_FRAMES {
            let (_, after) = Frame::decode_first(rest).map_err(DatagramError::Frame)?;
            frames.push(Bytes::from_slice(&rest[..rest.len() - after.len()]));
            rest = after;
        }
        if frames.is_empty() || !rest.is_empty() {
            return Err(DatagramError::FrameCount);
        }
        Ok(Self { number: u16::from_le_bytes([number_low, number_high]), frames })
    }

    /// Whether a master may have sent it.
    pub fn has_only_requests(&self) -> bool {
        let is_request = |frame| matches!(frame, Ok(Frame::Addressed(header, _)) if header.is_request());
        self.frames.iter().all(|frame| is_request(Frame::decode(frame)))
    }

    /// Its bytes. Requests should be padded; some clients take only replies that are not.
    pub fn encode(&self, padded: bool) -> Vec<u8> {
        let length: usize = self.frames.iter().map(Bytes::len).sum();
        let mut bytes = [self.number.to_le_bytes(), [PC_MODE, 0], (length as u16).to_be_bytes()].concat();
        bytes.extend(self.frames.iter().flatten());
        bytes.extend((padded && length % 2 == 1).then_some(0));
        bytes
    }
}
