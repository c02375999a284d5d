//! What may follow a URL's `?`.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use labtwin_text::{Text, text};
use subtle::ConstantTimeEq;

use crate::{Parity, Scheme};

const MAX_TOKEN_BYTES: usize = 256;

/// A secret that both ends of a link know. It is never shown.
#[derive(Clone, PartialEq, Eq)]
pub struct Token(String);

impl Token {
    /// For sending to the other end, and nothing else.
    pub fn reveal(&self) -> &str {
        &self.0
    }

    /// Takes as long whichever byte is wrong.
    pub fn matches(&self, offered: &str) -> bool {
        self.0.as_bytes().ct_eq(offered.as_bytes()).into()
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Token")
    }
}

/// The options that were written. The link's protocol chooses the rest.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct LinkOptions {
    /// Bits a second on a serial port.
    pub baud: Option<u32>,
    /// `data`: 5 to 8 bits.
    pub data_bits: Option<u8>,
    /// `none`, `even` or `odd`.
    pub parity: Option<Parity>,
    /// `stop`: 1 or 2 bits.
    pub stop_bits: Option<u8>,
    /// The RTS pin.
    pub rts: Option<bool>,
    /// The DTR pin.
    pub dtr: Option<bool>,
    /// Bits a second on the CAN bus behind an adapter.
    pub bitrate: Option<u32>,
    /// A CAN link sends nothing.
    pub listen_only: bool,
    /// An EPSNET listener makes every reply's length even.
    pub pad: bool,
    /// The unit identifier of Modbus requests.
    pub unit: Option<u8>,
    /// How often a Modbus server is asked.
    pub poll_ms: Option<u32>,
    /// See [`LinkUrl::latency`](crate::LinkUrl::latency).
    pub latency_ms: Option<u32>,
    /// What an Observer must know.
    pub token: Option<Token>,
}

impl LinkOptions {
    pub(super) fn parse(scheme: Scheme, query: &str) -> Result<Self, Text> {
        let (mut options, mut seen) = (Self::default(), Vec::new());
        for pair in query.split('&').filter(|pair| !pair.is_empty()) {
            let (written, value) = pair.split_once('=').unwrap_or((pair, ""));
            let Some(name) = scheme.options().find(|name| name.eq_ignore_ascii_case(written.trim())) else {
                let options = scheme.options().collect::<Vec<_>>().join(", ");
                // What looks like an option here may be a token, or a piece of one.
                return Err(match scheme.options().any(|name| name == "token") {
                    true => text!("url-other-option", options = options),
                    false => text!("url-option", option = written, options = options),
                });
            };
            if seen.contains(&name) {
                return Err(text!("url-option-twice", option = name));
            }
            seen.push(name);
            options.set(name, value.trim())?;
        }
        Ok(options)
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), Text> {
        match name {
            "baud" => self.baud = Some(number(name, value, 50..=12_000_000)?),
            "data" => self.data_bits = Some(number(name, value, 5..=8)?),
            "stop" => self.stop_bits = Some(number(name, value, 1..=2)?),
            "bitrate" => self.bitrate = Some(number(name, value, 10_000..=1_000_000)?),
            "unit" => self.unit = Some(number(name, value, 0..=255)?),
            "poll_ms" => self.poll_ms = Some(number(name, value, 1..=60_000)?),
            "latency_ms" => self.latency_ms = Some(number(name, value, 0..=10_000)?),
            "rts" => self.rts = Some(switch(name, value)?),
            "dtr" => self.dtr = Some(switch(name, value)?),
            "listen_only" => self.listen_only = switch(name, value)?,
            "pad" => self.pad = switch(name, value)?,
            "parity" => {
                let is_meant = |parity: &Parity| {
                    [parity.name(), &parity.name()[..1]].iter().any(|name| name.eq_ignore_ascii_case(value))
                };
                self.parity =
                    Some(Parity::ALL.into_iter().find(is_meant).ok_or(text!("url-parity", value = value))?);
            }
            _ if (1..=MAX_TOKEN_BYTES).contains(&value.len()) => self.token = Some(Token(value.to_owned())),
            _ => return Err(text!("url-token", limit = MAX_TOKEN_BYTES)),
        }
        Ok(())
    }
}

fn number<N: FromStr + PartialOrd + ToString>(
    option: &str,
    value: &str,
    range: RangeInclusive<N>,
) -> Result<N, Text> {
    value.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
        text!("url-number", option = option, low = range.start().to_string(), high = range.end().to_string())
    })
}

fn switch(option: &str, value: &str) -> Result<bool, Text> {
    match value.to_ascii_lowercase().as_str() {
        "" | "true" | "1" | "on" => Ok(true),
        "false" | "0" | "off" => Ok(false),
        _ => Err(text!("url-switch", option = option)),
    }
}

/// With its `?`, and without the token.
impl fmt::Display for LinkOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn shown(name: &str, value: Option<impl fmt::Display>) -> Option<String> {
            value.map(|value| format!("{name}={value}"))
        }
        let pairs = [
            shown("baud", self.baud),
            shown("data", self.data_bits),
            shown("parity", self.parity.map(Parity::name)),
            shown("stop", self.stop_bits),
            shown("rts", self.rts),
            shown("dtr", self.dtr),
            shown("bitrate", self.bitrate),
            shown("listen_only", self.listen_only.then_some(true)),
            shown("pad", self.pad.then_some(true)),
            shown("unit", self.unit),
            shown("poll_ms", self.poll_ms),
            shown("latency_ms", self.latency_ms),
        ];
        let mut pairs = pairs.iter().flatten().enumerate();
        pairs.try_for_each(|(index, pair)| write!(f, "{}{pair}", if index == 0 { '?' } else { '&' }))
    }
}
