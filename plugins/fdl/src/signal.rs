//! What passes between a station's transceiver and the line, and is no frame.
//!
//! A station is given only the frames that concern it, and only once they have ended. So before a
//! master acts on a time-out, it asks whether the line has really been silent.

use labtwin_core::{Bytes, SimDuration, SimTime};

use crate::BusParameters;

/// No frame starts with it.
const MARK: u8 = 0x00;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Signal {
    /// The master with this address wants every token, and the [`Signal::Parameters`].
    Join(u8),
    Parameters(BusParameters),
    /// Asks for the [`Signal::Carrier`].
    Sense,
    Carrier(Carrier),
    /// The station waits at least so many bits before it replies.
    ReplyDelay(u8),
    /// A link expects more bytes, which may take so long.
    Outside(SimDuration),
}

/// What a master has heard of the line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Carrier {
    /// When the latest frame ended, or will end.
    pub quiet_from: SimTime,
    /// Another station has begun a frame since the master's own.
    pub is_foreign: bool,
    /// The master's own last frame met another.
    pub has_collided: bool,
}

/// What a link sends to its [`Line`](crate::Line) when it opens, and whenever it has part of a frame.
/// Masters then wait `latency` longer for whatever must come from outside.
pub fn outside_is_busy(latency: SimDuration) -> Bytes {
    Signal::Outside(latency).encode()
}

impl Signal {
    pub fn encode(self) -> Bytes {
        let short = |kind: u8, flags: [u8; 2], number: u64| {
            let mut bytes = Bytes::from_slice(&[MARK, kind, flags[0], flags[1]]);
            bytes.extend_from_slice(&number.to_le_bytes());
            bytes
        };
        match self {
            Self::Join(address) => short(0, [address, 0], 0),
            Self::Sense => short(1, [0, 0], 0),
            Self::Carrier(heard) => {
                short(2, [heard.is_foreign.into(), heard.has_collided.into()], heard.quiet_from.0)
            }
            Self::ReplyDelay(bits) => short(3, [bits, 0], 0),
            Self::Outside(latency) => short(4, [0, 0], latency.0),
            Self::Parameters(bus) => {
                let mut bytes = short(5, [bus.retries, bus.highest_address], bus.baud.into());
                let times = [
                    bus.slot_time,
                    bus.min_tsdr,
                    bus.max_tsdr,
                    bus.setup_time,
                    bus.quiet_time,
                    bus.target_rotation,
                    bus.gap_factor,
                ];
                bytes.extend(times.into_iter().flat_map(u32::to_le_bytes));
                bytes
            }
        }
    }

    #[inline]
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let [MARK, kind, first, second, ref rest @ ..] = *bytes else { return None };
        let (number, rest) = rest.split_first_chunk()?;
        let number = u64::from_le_bytes(*number);
        let time = |place: usize| Some(u32::from_le_bytes(*rest.as_chunks().0.get(place)?));
        Some(match kind {
            0 => Self::Join(first),
            1 => Self::Sense,
            2 => Self::Carrier(Carrier {
                quiet_from: SimTime(number),
                is_foreign: first != 0,
                has_collided: second != 0,
            }),
            3 => Self::ReplyDelay(first),
            4 => Self::Outside(SimDuration(number)),
            5 => Self::Parameters(BusParameters {
                baud: number as u32,
                slot_time: time(0)?,
                min_tsdr: time(1)?,
                max_tsdr: time(2)?,
                setup_time: time(3)?,
                quiet_time: time(4)?,
                target_rotation: time(5)?,
                gap_factor: time(6)?,
                retries: first,
                highest_address: second,
            }),
            _ => return None,
        })
    }
}

/// Whether the line would take these bytes for a word to itself, and not carry them.
pub fn is_signal(bytes: &[u8]) -> bool {
    Signal::decode(bytes).is_some()
}
