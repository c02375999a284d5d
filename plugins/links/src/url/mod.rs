//! How a link is written.

mod options;
mod scheme;
#[cfg(test)]
mod tests;

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use labtwin_text::{Diagnostic, Text, nearest, text};
pub use options::{LinkOptions, Token};
pub use scheme::{Carrier, Scheme};

use crate::LineSettings;

const LOOPBACK: &str = "127.0.0.1";
/// A USB adapter holds bytes for up to 16 ms each way, and Windows may sleep for as long.
const USUAL_LATENCY_MS: u32 = 50;
const MAX_URL_BYTES: usize = 1024;

/// A link's address, not yet looked up. It shows without its token.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LinkUrl {
    /// The kind of link.
    pub scheme: Scheme,
    /// A name or a number. IPv6 has no brackets here. Empty if the link is not on a network.
    pub host: String,
    /// For a listener, 0 picks a free one.
    pub port: u16,
    /// A serial port, a CAN interface, a socketcand server's bus, or an open pseudo-terminal.
    pub path: String,
    /// What follows the `?`.
    pub options: LinkOptions,
}

impl LinkUrl {
    /// The least time that a station behind this link gets to answer.
    pub fn latency(&self) -> Duration {
        Duration::from_millis(self.options.latency_ms.unwrap_or(USUAL_LATENCY_MS).into())
    }

    /// The protocol's usual settings, with those that were written in their place.
    pub fn line(&self, usual: LineSettings) -> LineSettings {
        let options = &self.options;
        LineSettings {
            baud: options.baud.unwrap_or(usual.baud),
            data_bits: options.data_bits.unwrap_or(usual.data_bits),
            parity: options.parity.unwrap_or(usual.parity),
            stop_bits: options.stop_bits.unwrap_or(usual.stop_bits),
        }
    }

    /// Whether its bytes take time on a serial cable.
    pub fn has_wire(&self) -> bool {
        self.scheme.carrier() == Carrier::Serial && !crate::serial::is_pseudo_terminal(&self.path)
    }

    /// Whether it is a listener that only this computer can reach.
    pub fn is_on_loopback(&self) -> bool {
        self.scheme.listens()
            && (self.host.eq_ignore_ascii_case("localhost")
                || self.host.parse().is_ok_and(|ip: std::net::IpAddr| ip.is_loopback()))
    }

    /// `HOST:PORT`, or the path.
    pub fn address(&self) -> String {
        let Self { scheme, host, port, path, .. } = self;
        match (scheme.is_network(), host.contains(':')) {
            (false, _) => path.clone(),
            (true, false) => format!("{host}:{port}"),
            (true, true) => format!("[{host}]:{port}"),
        }
    }

    /// The URL that reaches this one from outside, so that a "ready" line can be pasted as it is.
    #[must_use]
    pub fn counterpart(mut self) -> Self {
        (self.scheme, self.options.pad) = (self.scheme.counterpart(), false);
        self
    }

    fn parse(scheme: Scheme, rest: &str) -> Result<Self, Text> {
        let (place, query) = rest.split_once('?').unwrap_or((rest, ""));
        let options = LinkOptions::parse(scheme, query)?;
        let mut url = Self { scheme, host: String::new(), port: 0, path: String::new(), options };
        if !scheme.is_network() {
            url.path = place.trim_start_matches("//").trim().to_owned();
            let is_missing = url.path.is_empty() && scheme != Scheme::Pty;
            if is_missing || url.path.contains(['&', '=']) || url.path.contains(char::is_control) {
                return Err(text!("url-path"));
            }
            return Ok(url);
        }
        let place = place.strip_prefix("//").ok_or(text!("url-slashes"))?;
        let (authority, path) = place.split_once('/').unwrap_or((place, ""));
        url.path = path.trim_end_matches('/').to_owned();
        match scheme {
            Scheme::Socketcand if url.path.is_empty() || !is_word(&url.path) => return Err(text!("url-bus")),
            Scheme::Socketcand => {}
            _ if !url.path.is_empty() => return Err(text!("url-after-port")),
            _ => {}
        }
        let (host, port) = match authority.rsplit_once(':').filter(|(_, port)| !port.contains(']')) {
            Some((host, port)) => (host, port.parse().ok()),
            None => (authority, scheme.usual_port()),
        };
        url.port = port.filter(|port| *port != 0 || scheme.listens()).ok_or(text!("url-port"))?;
        url.host = match host.strip_prefix('[').and_then(|host| host.strip_suffix(']')) {
            Some(address) if address.parse::<std::net::Ipv6Addr>().is_ok() => address,
            None if host.is_empty() => LOOPBACK,
            None if is_word(host) => host,
            _ => return Err(text!("url-host")),
        }
        .to_owned();
        Ok(url)
    }
}

fn is_word(word: &str) -> bool {
    word.chars().all(|letter| letter.is_ascii_alphanumeric() || "-._".contains(letter))
}

/// What was written, as far as it can hold no secret.
fn quoted(written: &str) -> String {
    let lower = written.to_ascii_lowercase();
    let options = lower.find(['?', '&', '=']).filter(|_| lower.starts_with("obs"));
    let end = options.into_iter().chain(lower.find("token")).chain([written.floor_char_boundary(100)]).min();
    match end.filter(|end| *end < written.len()) {
        Some(end) => format!("{}…", &written[..end]),
        None => written.to_owned(),
    }
}

/// The right form of something that has no known scheme.
fn guess(written: &str, word: &str) -> Text {
    let words = Scheme::ALL.map(|scheme| scheme.spelling().word);
    let near = nearest(word, words).and_then(|near| words.iter().position(|word| *word == near));
    let is_port = written.starts_with("/dev/") || written.to_ascii_lowercase().starts_with("com");
    match near {
        _ if is_port => text!("url-form", form = format!("serial:{}", quoted(written))),
        Some(index) => text!("url-form", form = Scheme::ALL[index].form()),
        None => text!("url-forms", forms = Scheme::ALL.map(Scheme::form).join(", ")),
    }
}

impl FromStr for LinkUrl {
    type Err = Diagnostic;

    fn from_str(written: &str) -> Result<Self, Diagnostic> {
        let written = written.trim();
        let wrong = |why| Diagnostic::error(text!("url-wrong", url = quoted(written), why = why));
        if written.len() > MAX_URL_BYTES {
            return Err(wrong(text!("url-too-long", limit = MAX_URL_BYTES)));
        }
        let (word, rest) = written.split_once(':').unwrap_or((written, ""));
        let has_host = rest.starts_with("//") && !rest.starts_with("///");
        let named =
            Scheme::ALL.into_iter().filter(|scheme| scheme.spelling().word.eq_ignore_ascii_case(word));
        let Some(scheme) = named.max_by_key(|scheme| scheme.is_network() == has_host) else {
            return Err(wrong(text!("url-scheme")).hint(guess(written, word)));
        };
        Self::parse(scheme, rest).map_err(|why| wrong(why).hint(text!("url-form", form = scheme.form())))
    }
}

impl fmt::Display for LinkUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.scheme.prefix(), self.address())?;
        if self.scheme.is_network() && !self.path.is_empty() {
            write!(f, "/{}", self.path)?;
        }
        self.options.fmt(f)
    }
}
