//! How a link is written.

use std::fmt;
use std::str::FromStr;

use labtwin_text::{Diagnostic, text};

/// Where a Tecomat listens.
const USUAL_PORT: u16 = 61682;
const LOOPBACK: &str = "127.0.0.1";

/// Which end of a link the lab is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// `udp://`: it asks a PLC outside.
    Connect,
    /// `udp-listen://`: masters outside ask it.
    Listen,
}

/// A link's address, not yet looked up.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LinkUrl {
    /// From the scheme.
    pub role: Role,
    /// A name or a number. IPv6 has no brackets here.
    pub host: String,
    /// For a listener, 0 picks a free one.
    pub port: u16,
    /// `?pad=true`: a listener makes every reply's length even.
    pub pad_replies: bool,
}

impl FromStr for LinkUrl {
    type Err = Diagnostic;

    fn from_str(written: &str) -> Result<Self, Diagnostic> {
        let wrong =
            |why| Diagnostic::error(text!("url-wrong", url = written, why = why)).hint(text!("url-hint"));
        let (scheme, rest) = written.trim().split_once("://").unwrap_or_default();
        let role = match scheme.to_ascii_lowercase().as_str() {
            "udp" => Role::Connect,
            "udp-listen" => Role::Listen,
            _ => return Err(wrong(text!("url-scheme"))),
        };
        let (authority, query) = rest.split_once('?').unwrap_or((rest, ""));
        let authority = authority.trim_end_matches('/');
        let (host, port) = match authority.rsplit_once(':').filter(|(_, port)| !port.contains(']')) {
            Some((host, port)) => (host, port.parse().map_err(|_| wrong(text!("url-port")))?),
            None => (authority, USUAL_PORT),
        };
        if port == 0 && role == Role::Connect {
            return Err(wrong(text!("url-port")));
        }
        let bracketed = host.strip_prefix('[').and_then(|host| host.strip_suffix(']'));
        let is_good = match bracketed {
            Some(address) => address.parse::<std::net::Ipv6Addr>().is_ok(),
            None => host.chars().all(|letter| letter.is_ascii_alphanumeric() || "-._".contains(letter)),
        };
        if !is_good {
            return Err(wrong(text!("url-host")));
        }
        let pad_replies = match (role, query.to_ascii_lowercase().as_str()) {
            (_, "") | (Role::Listen, "pad=false" | "pad=0") => false,
            (Role::Listen, "pad=true" | "pad=1") => true,
            _ => return Err(wrong(text!("url-option", option = query))),
        };
        let host = bracketed.unwrap_or(if host.is_empty() { LOOPBACK } else { host }).to_owned();
        Ok(Self { role, host, port, pad_replies })
    }
}

impl fmt::Display for LinkUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { role, host, port, pad_replies } = self;
        f.write_str(if *role == Role::Listen { "udp-listen://" } else { "udp://" })?;
        if host.contains(':') {
            write!(f, "[{host}]:{port}")?
        } else {
            write!(f, "{host}:{port}")?
        }
        f.write_str(if *pad_replies { "?pad=true" } else { "" })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn urls_get_their_defaults() {
        for (written, full) in [
            ("udp://plc-3.lab", "udp://plc-3.lab:61682"),
            ("UDP://10.0.0.7:5000/", "udp://10.0.0.7:5000"),
            ("udp-listen://:0", "udp-listen://127.0.0.1:0"),
            ("udp-listen://[::1]?pad=1", "udp-listen://[::1]:61682?pad=true"),
        ] {
            assert_eq!(written.parse::<LinkUrl>().unwrap().to_string(), full);
        }
    }

    #[test]
    fn a_wrong_url_says_which_part_and_gives_the_form() {
        for (written, part) in [
            ("10.0.0.7", "must start with"),
            ("http://a", "must start with"),
            ("udp://a:70000", "port"),
            ("udp://a:0", "port"),
            ("udp://a b", "host"),
            ("udp://a?pad=1", "option"),
        ] {
            let shown = written.parse::<LinkUrl>().unwrap_err().to_string();
            assert!(shown.contains(part) && shown.contains("udp://HOST:61682"), "{shown}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn what_is_read_shows_as_itself(written in "udp(-listen)?://[a1.:\\[\\]/ř]{0,8}(\\?pad=[01])?") {
            if let Ok(url) = written.parse::<LinkUrl>() {
                prop_assert_eq!(url.to_string().parse(), Ok(url));
            }
        }
    }
}
