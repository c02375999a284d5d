//! What a slave answers.

use labtwin_core::Bytes;
use labtwin_fdl::{Frame, Header};
use labtwin_text::{Text, text};

use crate::Request;

/// In the status word and the control word: the program runs.
pub const STATUS_RUN: u16 = 0x8000;
/// In the status word and the control word: the outputs are blocked.
pub const STATUS_OUTPUTS_BLOCKED: u16 = 0x4000;
/// In the status word: a fatal error has stopped the program.
pub const STATUS_ERROR: u16 = 0x0800;

pub(crate) const CONTROL_OK: u8 = 0x00;
pub(crate) const CONTROL_DATA: u8 = 0x08;

/// A negative reply.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Refusal {
    /// FC `02`.
    UnknownService,
    /// FC `03`.
    NotActive,
    /// FC `04`.
    Locked,
    /// FC `09`.
    NotReady,
    /// FC `0C`, with an error code.
    BadParameters(u16),
}

/// Teco's own error codes are not public. These are labtwin's.
impl Refusal {
    /// The request's length or a bit number is wrong.
    pub const MALFORMED: Self = Self::BadParameters(1);
    /// An address lies beyond the memory.
    pub const OUTSIDE_MEMORY: Self = Self::BadParameters(2);
    /// The reply would not fit in a frame.
    pub const TOO_MUCH: Self = Self::BadParameters(3);
    /// There is no such date or time.
    pub const NO_SUCH_TIME: Self = Self::BadParameters(4);

    fn control(self) -> u8 {
        match self {
            Self::UnknownService => 0x02,
            Self::NotActive => 0x03,
            Self::Locked => 0x04,
            Self::NotReady => 0x09,
            Self::BadParameters(_) => 0x0C,
        }
    }

    pub(crate) fn decode(control: u8, data: &[u8]) -> Option<Self> {
        let code = data.first_chunk().map_or(0, |code| u16::from_le_bytes(*code));
        let all =
            [Self::UnknownService, Self::NotActive, Self::Locked, Self::NotReady, Self::BadParameters(code)];
        all.into_iter().find(|refusal| refusal.control() == control)
    }
}

impl From<Refusal> for Text {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::UnknownService => text!("refusal-unknown-service"),
            Refusal::NotActive => text!("refusal-not-active"),
            Refusal::Locked => text!("refusal-locked"),
            Refusal::NotReady => text!("refusal-not-ready"),
            Refusal::MALFORMED => text!("refusal-malformed"),
            Refusal::OUTSIDE_MEMORY => text!("refusal-outside-memory"),
            Refusal::TOO_MUCH => text!("refusal-too-much"),
            Refusal::NO_SUCH_TIME => text!("refusal-no-such-time"),
            Refusal::BadParameters(code) => text!("refusal-bad-parameters", code = format!("{code:04X}")),
        }
    }
}

/// The four texts of IDENT: CPU type, protocol letter, structure version and firmware version.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Identity(pub [String; 4]);

impl Identity {
    fn encode(&self) -> Vec<u8> {
        let lengths = self.0.iter().map(|field| field.len() as u8);
        lengths.chain(self.0.concat().into_bytes()).collect()
    }

    fn decode(data: &[u8]) -> Option<Self> {
        let (lengths, mut rest) = data.split_first_chunk::<4>()?;
        let mut fields = <[String; 4]>::default();
        for (field, length) in fields.iter_mut().zip(lengths) {
            // A stranger's bytes must not steer the user's terminal.
            let printable = |byte: &u8| if (b' '..=b'~').contains(byte) { char::from(*byte) } else { '?' };
            *field = rest.split_off(..usize::from(*length))?.iter().map(printable).collect();
        }
        Some(Self(fields))
    }
}

/// A slave's answer.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Reply {
    /// To CONNECT.
    Connected,
    /// To IDENT.
    Identity(Identity),
    /// To a write: `E5`.
    Done,
    /// To a read.
    Data(Bytes),
    /// To anything.
    Refused(Refusal),
}

impl Reply {
    /// Its frame, in answer to the request with this header.
    pub fn encode(&self, request: Header) -> Bytes {
        let frame = |control: u8, data: &[u8]| Frame::Addressed(request.reply(control), data).encode();
        match self {
            Self::Connected => frame(CONTROL_OK, &[]),
            Self::Identity(identity) => frame(CONTROL_OK, &identity.encode()),
            Self::Done => Frame::ShortAck.encode(),
            Self::Data(data) => frame(CONTROL_DATA, data),
            Self::Refused(refusal @ Refusal::BadParameters(code)) => {
                frame(refusal.control(), &code.to_le_bytes())
            }
            Self::Refused(refusal) => frame(refusal.control(), &[]),
        }
    }

    /// Reads a frame as the answer of `slave` to `request`. `None` if it cannot be that.
    pub fn decode(frame: Frame<'_>, request: &Request, slave: u8) -> Option<Self> {
        let is_write =
            request.reply_length().is_none() && !matches!(request, Request::Connect | Request::Ident);
        let (control, data) = match frame {
            Frame::ShortAck if is_write => return Some(Self::Done),
            Frame::Addressed(header, data) if header.from == slave && !header.is_request() => {
                (header.control, data)
            }
            _ => return None,
        };
        match (request, control) {
            (Request::Connect, CONTROL_OK) => Some(Self::Connected),
            (Request::Ident, CONTROL_OK) => Identity::decode(data).map(Self::Identity),
            (_, CONTROL_DATA) if request.reply_length() == Some(data.len()) => {
                Some(Self::Data(Bytes::from_slice(data)))
            }
            _ => Refusal::decode(control, data).map(Self::Refused),
        }
    }
}
