//! One connection to the outside: its greeting, and its bytes as frames.

use labtwin_core::{SimDuration, SimTime};
use labtwin_text::{Text, text};

use super::{slcan, socketcand};
use crate::Frame;

/// No line or element is longer.
const LONGEST_PIECE: usize = 256;
/// python-can fails if a frame comes together with the last `< ok >`.
const HANDSHAKE_PAUSE: SimDuration = SimDuration::from_millis(100);
/// SavvyCAN hangs up after ten seconds of silence.
const LONGEST_SILENCE: SimDuration = SimDuration::from_secs(5);
const MAX_HELD_BYTES: usize = 64 << 10;
const KERNEL_FRAME: usize = 16;
const KERNEL_EXTENDED: u32 = 1 << 31;
const KERNEL_REMOTE: u32 = 1 << 30;
const KERNEL_ERROR: u32 = 1 << 29;

/// How frames are written on a link, and which side we are.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// We use an slcan adapter.
    Slcan {
        /// Of the bus behind it: one of [`SLCAN_BIT_RATES`](crate::SLCAN_BIT_RATES).
        bit_rate: u32,
        /// The adapter does not even acknowledge.
        only_listens: bool,
    },
    /// We play an slcan adapter.
    SlcanServer,
    /// We use this bus of a socketcand server.
    Socketcand(String),
    /// We play a socketcand server, under any bus name.
    SocketcandServer,
    /// Linux's `struct can_frame`.
    Kernel,
}

/// What a connection's bytes amount to.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Heard {
    /// A frame.
    Frame(Frame),
    /// These bytes must be sent back.
    Answer(Vec<u8>),
    /// These bytes mean nothing.
    Rubbish(Vec<u8>),
    /// The other side has refused us.
    Refusal(Text),
}

/// The state of one connection.
#[derive(Debug, Clone, Hash)]
pub struct Session {
    dialect: Dialect,
    pending: Vec<u8>,
    /// Frames may be sent.
    is_open: bool,
    has_bus: bool,
    /// Frames wait here until the handshake's pause is over.
    held: Option<(SimTime, Vec<u8>)>,
    last_sent: SimTime,
}

pub(super) fn parse_digits(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

impl Session {
    /// A new connection, and what we say first.
    pub fn open(dialect: Dialect, now: SimTime) -> (Self, Vec<u8>) {
        let greeting = match dialect {
            Dialect::Slcan { bit_rate, only_listens } => slcan::opening(bit_rate, only_listens),
            Dialect::SocketcandServer => "< hi >".to_owned(),
            _ => String::new(),
        };
        let is_open = matches!(dialect, Dialect::Slcan { .. } | Dialect::Kernel);
        (
            Self { dialect, pending: Vec::new(), is_open, has_bus: false, held: None, last_sent: now },
            greeting.into(),
        )
    }

    /// Whether the handshake is over.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// What we say last.
    pub fn farewell(&self) -> &'static [u8] {
        if matches!(self.dialect, Dialect::Slcan { .. }) { b"C\r" } else { b"" }
    }

    /// The bytes for a frame, unless it cannot be sent now.
    pub fn encode(&mut self, now: SimTime, frame: &Frame) -> Option<Vec<u8>> {
        let bytes = match self.dialect {
            _ if !self.is_open => return None,
            Dialect::Slcan { .. } | Dialect::SlcanServer => slcan::encode(frame).into(),
            Dialect::Socketcand(_) => socketcand::encode_send(frame).into(),
            Dialect::SocketcandServer => socketcand::encode_frame(now, frame)?.into(),
            Dialect::Kernel => {
                let flags = (u32::from(frame.is_extended()) * KERNEL_EXTENDED)
                    | (u32::from(frame.is_remote()) * KERNEL_REMOTE);
                [&(frame.id() | flags).to_ne_bytes()[..], &[frame.length(), 0, 0, 0], &frame.padded()]
                    .concat()
            }
        };
        self.last_sent = now;
        let Some((_, held)) = &mut self.held else { return Some(bytes) };
        if held.len() < MAX_HELD_BYTES {
            held.extend(bytes);
        }
        None
    }

    /// When it wants [`Session::wake`].
    pub fn deadline(&self) -> Option<SimTime> {
        let keeps_alive = self.is_open && self.dialect == Dialect::SocketcandServer;
        self.held.as_ref().map(|(until, _)| *until).or(keeps_alive.then(|| self.last_sent + LONGEST_SILENCE))
    }

    /// What is due to be sent.
    pub fn wake(&mut self, now: SimTime) -> Vec<u8> {
        if self.deadline().is_none_or(|deadline| deadline > now) {
            return Vec::new();
        }
        self.last_sent = now;
        self.held.take().map_or_else(|| b"< echo >".into(), |(_, held)| held)
    }

    /// Takes bytes, which may be cut anywhere.
    pub fn push(&mut self, now: SimTime, bytes: &[u8]) -> Vec<Heard> {
        let mut heard = Vec::new();
        for &byte in bytes {
            match (&self.dialect, byte) {
                (Dialect::Kernel, _) => {
                    self.pending.push(byte);
                    if self.pending.len() == KERNEL_FRAME {
                        heard.extend(decode_kernel(&std::mem::take(&mut self.pending)).map(Heard::Frame));
                    }
                }
                (Dialect::Slcan { .. }, b'\r' | b'\n' | slcan::BELL) => {
                    heard.extend(slcan::hear_adapter(&self.take()))
                }
                (Dialect::SlcanServer, b'\r' | b'\n') => {
                    heard.extend(slcan::serve(&self.take(), &mut self.is_open))
                }
                (Dialect::Socketcand(_) | Dialect::SocketcandServer, b'<') => {
                    let before = self.take();
                    heard.extend((!before.trim().is_empty()).then(|| Heard::Rubbish(before.into())));
                }
                (Dialect::Socketcand(_) | Dialect::SocketcandServer, b'>') => {
                    let element = self.take();
                    self.take_element(now, &element, &mut heard);
                }
                _ if self.pending.len() == LONGEST_PIECE => heard.push(Heard::Rubbish(self.take().into())),
                _ => self.pending.push(byte),
            }
        }
        heard
    }

    fn take(&mut self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut self.pending)).into_owned()
    }

    fn take_element(&mut self, now: SimTime, element: &str, heard: &mut Vec<Heard>) {
        let answer = |words: &str| Heard::Answer(format!("< {words} >").into());
        let rubbish = || Heard::Rubbish(element.into());
        // A client that goes on has read the last `< ok >`.
        heard.extend(self.held.take().map(|(_, held)| Heard::Answer(held)));
        let words: Vec<&str> = element.split_whitespace().collect();
        heard.push(match (&self.dialect, &words[..]) {
            (Dialect::Socketcand(bus), ["hi"]) => answer(&format!("open {bus}")),
            (Dialect::Socketcand(_), ["ok"]) if !std::mem::replace(&mut self.has_bus, true) => {
                answer("rawmode")
            }
            (Dialect::Socketcand(_), ["ok"]) => return self.is_open = true,
            (Dialect::Socketcand(_), ["frame", rest @ ..]) => {
                socketcand::decode_frame(rest).map_or_else(rubbish, Heard::Frame)
            }
            (Dialect::Socketcand(bus), ["error", why @ ..]) if !self.is_open => {
                Heard::Refusal(text!("socketcand-refused", bus = bus, why = why.join(" ")))
            }
            (Dialect::Socketcand(_), ["echo"]) => return,
            (Dialect::Socketcand(_), _) => rubbish(),
            (_, ["open", _]) => answer("ok"),
            (_, ["rawmode"]) => {
                (self.is_open, self.held) = (true, Some((now + HANDSHAKE_PAUSE, Vec::new())));
                answer("ok")
            }
            (_, ["echo"]) => answer("echo"),
            (_, ["send", rest @ ..]) => socketcand::decode_send(rest).map_or_else(rubbish, Heard::Frame),
            _ => rubbish(),
        });
    }
}

fn decode_kernel(bytes: &[u8]) -> Option<Frame> {
    let word = u32::from_ne_bytes(*bytes.first_chunk()?);
    let data = bytes[8..].get(..bytes[4].into()).filter(|_| word & KERNEL_ERROR == 0)?;
    let frame = Frame::new(word & Frame::LAST_EXTENDED_ID, word & KERNEL_EXTENDED != 0, data)?;
    Some(if word & KERNEL_REMOTE != 0 { frame.remote() } else { frame })
}
