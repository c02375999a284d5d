//! PDUs to bytes and back.

use labtwin_core::Bytes;
use labtwin_text::{Text, text};

use super::{Abort, Alarm, ErrorCode};

/// The most data bytes in one read or write.
pub const MAX_RECORD: usize = 240;
const ERROR_BIT: u8 = 0x80;
/// In an error PDU: the codes are DP-V1's own.
const DPV1_CODES: u8 = 0x80;

/// A PDU's first byte.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "they are the standard's services")]
pub enum Function {
    Idle = 0x48,
    DataTransport = 0x51,
    ResourceManager = 0x56,
    Initiate = 0x57,
    Abort = 0x58,
    AlarmAck = 0x5C,
    Read = 0x5E,
    Write = 0x5F,
}

impl Function {
    /// The function with this number, or whose error has it.
    pub fn of(byte: u8) -> Option<Self> {
        use Function::{Abort, AlarmAck, DataTransport, Idle, Initiate, Read, ResourceManager, Write};
        let all = [Read, Write, Idle, DataTransport, ResourceManager, Initiate, Abort, AlarmAck];
        all.into_iter().find(|function| *function as u8 == byte & !ERROR_BIT)
    }

    /// In the standard's own word.
    pub fn name(self) -> &'static str {
        match self {
            Self::Idle => "Idle",
            Self::DataTransport => "Data_Transport",
            Self::ResourceManager => "RM_REQ",
            Self::Initiate => "Initiate",
            Self::Abort => "Abort",
            Self::AlarmAck => "Alarm_Ack",
            Self::Read => "Read",
            Self::Write => "Write",
        }
    }
}

/// What one end of a connection supports.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Features {
    /// `0100` is read and write.
    pub services: u16,
    /// Those of the profile.
    pub profile_features: u16,
    /// `9700` for PA.
    pub profile: u16,
}

impl Features {
    /// Read and write, under this profile or under none (0).
    pub const fn read_write(profile: u16) -> Self {
        Self { services: 0x0100, profile_features: 0, profile }
    }
}

/// One end's application.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Endpoint<'a> {
    /// The application process.
    pub api: u8,
    /// The access level.
    pub scl: u8,
    /// A network address of 6 bytes and a MAC address, or nothing.
    pub network: &'a [u8],
}

/// Both ends, as the sender of the PDU sees them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Addresses<'a> {
    /// The sender.
    pub source: Endpoint<'a>,
    /// The receiver.
    pub destination: Endpoint<'a>,
}

/// A valid request or response. Time-outs count in 10 ms.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are the standard's PDUs and fields")]
pub enum Pdu<'a> {
    Read { slot: u8, index: u8, length: u8 },
    ReadResponse { slot: u8, index: u8, data: &'a [u8] },
    Write { slot: u8, index: u8, data: &'a [u8] },
    WriteResponse { slot: u8, index: u8, length: u8 },
    DataTransport { slot: u8, index: u8, data: &'a [u8] },
    AlarmAck(Alarm),
    Initiate { timeout: u16, features: Features, addresses: Addresses<'a> },
    ResourceManager { sap: u8, least_timeout: u16 },
    InitiateResponse { max_length: u8, features: Features, addresses: Addresses<'a> },
    Idle,
    Abort(Abort),
    Error { function: Function, decode: u8, code: ErrorCode, detail: u8 },
}

/// Why some bytes are no PDU.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "their messages explain them")]
pub enum PduError {
    Empty,
    UnknownFunction(u8),
    Length { function: Function, got: usize, needed: usize },
    Addresses,
}

impl From<PduError> for Text {
    fn from(error: PduError) -> Self {
        match error {
            PduError::Empty => text!("dpv1-pdu-empty"),
            PduError::UnknownFunction(byte) => text!("dpv1-pdu-function", byte = format!("{byte:02X}")),
            PduError::Length { function, got, needed } => {
                text!("dpv1-pdu-length", service = function.name(), got = got, needed = needed)
            }
            PduError::Addresses => text!("dpv1-pdu-addresses"),
        }
    }
}

impl<'a> Pdu<'a> {
    /// The refusal of a request.
    pub fn error(function: Function, code: ErrorCode) -> Self {
        Self::Error { function, decode: DPV1_CODES, code, detail: 0 }
    }

    /// Reads what a master sent.
    pub fn decode_request(bytes: &'a [u8]) -> Result<Self, PduError> {
        Self::decode(bytes, true)
    }

    /// Reads what a slave sent.
    pub fn decode_response(bytes: &'a [u8]) -> Result<Self, PduError> {
        Self::decode(bytes, false)
    }

    pub(super) fn decode(bytes: &'a [u8], is_request: bool) -> Result<Self, PduError> {
        let first = *bytes.first().ok_or(PduError::Empty)?;
        let is_error = first & ERROR_BIT != 0;
        let function = Function::of(first)
            .filter(|function| !is_request || !is_error && *function != Function::ResourceManager)
            .ok_or(PduError::UnknownFunction(first))?;
        let at = |place: usize| bytes.get(place).copied().unwrap_or_default();
        let word = |place: usize| u16::from_be_bytes([at(place), at(place + 1)]);
        let with_addresses =
            |start: usize| start + 4 + usize::from(at(start + 1)) + usize::from(at(start + 3));
        let needed = match (function, is_request) {
            _ if is_error => 4,
            (Function::Read, false) | (Function::Write, true) | (Function::DataTransport, _) => {
                4 + usize::from(at(3))
            }
            (Function::Initiate, true) => with_addresses(12),
            (Function::Initiate, false) => with_addresses(8),
            (Function::Idle, _) => 2,
            // A time-out may follow the reason.
            (Function::Abort, _) => bytes.len().max(3),
            _ => 4,
        };
        if bytes.len() != needed {
            return Err(PduError::Length { function, got: bytes.len(), needed });
        }
        let features = |at: usize| Features {
            services: word(at),
            profile_features: word(at + 2),
            profile: word(at + 4),
        };
        let (slot, index, length, data) = (at(1), at(2), at(3), bytes.get(4..).unwrap_or_default());
        Ok(match (function, is_request) {
            _ if is_error => Self::Error { function, decode: at(1), code: ErrorCode(at(2)), detail: at(3) },
            (Function::Read, true) => Self::Read { slot, index, length },
            (Function::Read, false) => Self::ReadResponse { slot, index, data },
            (Function::Write, true) => Self::Write { slot, index, data },
            (Function::Write, false) => Self::WriteResponse { slot, index, length },
            (Function::DataTransport, _) => Self::DataTransport { slot, index, data },
            (Function::AlarmAck, _) => Self::AlarmAck(Alarm { slot, kind: at(2), specifier: at(3) }),
            (Function::Initiate, true) => Self::Initiate {
                timeout: word(4),
                features: features(6),
                addresses: Addresses::decode(&bytes[12..]).ok_or(PduError::Addresses)?,
            },
            (Function::Initiate, false) => Self::InitiateResponse {
                max_length: at(1),
                features: features(2),
                addresses: Addresses::decode(&bytes[8..]).ok_or(PduError::Addresses)?,
            },
            (Function::ResourceManager, _) => Self::ResourceManager { sap: at(1), least_timeout: word(2) },
            (Function::Idle, _) => Self::Idle,
            (Function::Abort, _) => Self::Abort(Abort { subnet: at(1), reason: at(2) }),
        })
    }

    /// Its service.
    pub fn function(&self) -> Function {
        match self {
            Self::Read { .. } | Self::ReadResponse { .. } => Function::Read,
            Self::Write { .. } | Self::WriteResponse { .. } => Function::Write,
            Self::DataTransport { .. } => Function::DataTransport,
            Self::AlarmAck(_) => Function::AlarmAck,
            Self::Initiate { .. } | Self::InitiateResponse { .. } => Function::Initiate,
            Self::ResourceManager { .. } => Function::ResourceManager,
            Self::Idle => Function::Idle,
            Self::Abort(_) => Function::Abort,
            Self::Error { function, .. } => *function,
        }
    }

    /// Its bytes, which follow the SAPs. Data past [`MAX_RECORD`] is left out.
    pub fn encode(&self) -> Bytes {
        let mut bytes = Bytes::from_slice(&[self.function() as u8]);
        match *self {
            Self::Read { slot, index, length } | Self::WriteResponse { slot, index, length } => {
                bytes.extend([slot, index, length]);
            }
            Self::ReadResponse { slot, index, data }
            | Self::Write { slot, index, data }
            | Self::DataTransport { slot, index, data } => {
                let data = &data[..data.len().min(MAX_RECORD)];
                bytes.extend([slot, index, data.len() as u8]);
                bytes.extend_from_slice(data);
            }
            Self::AlarmAck(Alarm { kind, slot, specifier }) => bytes.extend([slot, kind, specifier]),
            Self::Initiate { timeout, features, addresses } => {
                bytes.extend([0; 3].into_iter().chain(timeout.to_be_bytes()));
                addresses.encode_after(features, &mut bytes);
            }
            Self::InitiateResponse { max_length, features, addresses } => {
                bytes.push(max_length);
                addresses.encode_after(features, &mut bytes);
            }
            Self::ResourceManager { sap, least_timeout } => {
                bytes.extend([sap].into_iter().chain(least_timeout.to_be_bytes()));
            }
            Self::Idle => bytes.push(0),
            Self::Abort(Abort { subnet, reason }) => bytes.extend([subnet, reason]),
            Self::Error { decode, code, detail, .. } => {
                bytes[0] |= ERROR_BIT;
                bytes.extend([decode, code.0, detail]);
            }
        }
        bytes
    }
}

impl<'a> Addresses<'a> {
    fn decode(bytes: &'a [u8]) -> Option<Self> {
        let (&[source_type, source_length, destination_type, _], rest) = bytes.split_first_chunk()?;
        let (source, destination) = rest.split_at_checked(source_length.into())?;
        let endpoint = |kind: u8, bytes: &'a [u8]| match (kind, bytes) {
            (0, &[api, scl]) => Some(Endpoint { api, scl, network: &[] }),
            (1, &[api, scl, ref network @ ..]) if network.len() >= 6 => Some(Endpoint { api, scl, network }),
            _ => None,
        };
        Some(Self {
            source: endpoint(source_type, source)?,
            destination: endpoint(destination_type, destination)?,
        })
    }

    fn encode_after(self, features: Features, bytes: &mut Bytes) {
        let words = [features.services, features.profile_features, features.profile];
        bytes.extend(words.into_iter().flat_map(u16::to_be_bytes));
        for Endpoint { network, .. } in [self.source, self.destination] {
            bytes.extend([u8::from(!network.is_empty()), 2 + network.len() as u8]);
        }
        for Endpoint { api, scl, network } in [self.source, self.destination] {
            bytes.extend([api, scl]);
            bytes.extend_from_slice(network);
        }
    }
}
