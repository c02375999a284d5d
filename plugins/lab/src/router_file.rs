//! The configuration of the Translator's router, and its pairs as users write them.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use labtwin_core::settings::Bounded;
use labtwin_epsnet::UDP_PORT;
use labtwin_epsnet::translator::{LogStyle, Pair};
use labtwin_text::{Diagnostic, Location, Source, Text, save_file_and_folders, text};
use serde::Deserialize;

use crate::editing::{SceneText, quoted};
use crate::file::parse_versioned;
use crate::syntax::Parsed;

const VERSION: i64 = 1;
/// The first Translator's ports were this one and the next two even ones.
pub const FIRST_PORT: u16 = 61600;

/// An IP address, or `localhost`.
#[derive(Debug, Clone, Copy)]
pub struct Host(pub IpAddr);

impl FromStr for Host {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        let local = written.eq_ignore_ascii_case("localhost").then_some(Ipv4Addr::LOCALHOST.into());
        local
            .or(written.parse().ok())
            .map(Self)
            .ok_or_else(|| text!("translator-not-an-ip", written = written))
    }
}

/// A host, with a port unless that is the usual one.
#[derive(Debug, Clone, Copy)]
pub struct Socket<const USUAL: u16>(pub SocketAddr);

impl<const USUAL: u16> FromStr for Socket<USUAL> {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        let written =
            written.strip_prefix("udp://").or(written.strip_prefix("udp-listen://")).unwrap_or(written);
        match (written.parse(), written.rsplit_once(':')) {
            (Ok(Host(host)), _) => Ok(Self((host, USUAL).into())),
            (Err(why), None) => Err(why),
            (_, Some((host, port))) => {
                let port = port
                    .parse()
                    .ok()
                    .filter(|port| *port > 0)
                    .ok_or_else(|| text!("translator-not-a-port", written = port))?;
                Ok(Self((host.trim_matches(['[', ']']).parse::<Host>()?.0, port).into()))
            }
        }
    }
}

/// Nothing, where the text is empty.
struct OrNone<T>(Option<T>);

impl<T: FromStr> FromStr for OrNone<T> {
    type Err = T::Err;

    fn from_str(written: &str) -> Result<Self, T::Err> {
        Some(written.trim()).filter(|written| !written.is_empty()).map(str::parse).transpose().map(Self)
    }
}

/// Reads a pair from its three texts. An empty gateway or student means none.
pub fn parse_pair(port: &str, gateway: &str, student: &str) -> Result<Pair, Text> {
    Ok(Pair {
        port: port.trim().parse().map_err(|_| text!("translator-not-a-port", written = port))?,
        gateway: gateway.parse::<OrNone<Socket<UDP_PORT>>>()?.0.map(|gateway| gateway.0),
        student: student.parse::<OrNone<Host>>()?.0.map(|student| student.0),
    })
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PairEntry {
    port: Bounded<0, 65_535>,
    student: Option<Parsed<OrNone<Host>>>,
    gateway: Option<Parsed<OrNone<Socket<UDP_PORT>>>>,
}

/// Pairs that one router can have.
#[derive(Deserialize)]
#[serde(try_from = "Vec<PairEntry>")]
pub struct Pairs(pub Vec<Pair>);

impl Default for Pairs {
    fn default() -> Self {
        Self([0, 2, 4].map(|step| Pair { port: FIRST_PORT + step, student: None, gateway: None }).into())
    }
}

impl TryFrom<Vec<PairEntry>> for Pairs {
    type Error = Text;

    fn try_from(entries: Vec<PairEntry>) -> Result<Self, Text> {
        let pair = |entry: PairEntry| Pair {
            port: entry.port.get() as u16,
            student: entry.student.and_then(|student| Some(student.0.0?.0)),
            gateway: entry.gateway.and_then(|gateway| Some(gateway.0.0?.0)),
        };
        let pairs: Vec<Pair> = entries.into_iter().map(pair).collect();
        Pair::check_all(&pairs).map(|()| Self(pairs))
    }
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
struct Content {
    #[serde(rename = "version")]
    _version: i64,
    host: Option<Parsed<OrNone<Host>>>,
    log: LogStyle,
    pairs: Pairs,
}

/// What a router keeps between its runs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RouterFile {
    /// The address that it listens on.
    pub host: IpAddr,
    /// How it shows its traffic.
    pub log: LogStyle,
    /// Its ports.
    pub pairs: Vec<Pair>,
    /// The file as it was read, whose comments a save keeps.
    text: SceneText,
}

/// Three unpaired ports on loopback.
impl Default for RouterFile {
    fn default() -> Self {
        let text = SceneText(format!("(\n    version: {VERSION},\n)\n"));
        Self { host: Ipv4Addr::LOCALHOST.into(), log: LogStyle::default(), pairs: Pairs::default().0, text }
    }
}

impl RouterFile {
    /// Reads a file. One that is not there yet is the default.
    pub fn load(path: &Path) -> Result<Self, Diagnostic> {
        if path.try_exists().is_ok_and(|exists| !exists) {
            Ok(Self::default())
        } else {
            Self::parse(&Location::disk(path).read_source()?)
        }
    }

    /// Whether this RON is meant for a router, and not as a scene.
    pub fn is_meant_by(source: &Source) -> bool {
        let given = SceneText(source.text.clone()).field_names();
        let gives_any =
            |fields: &[&str]| given.iter().any(|name| fields.contains(&name.to_ascii_lowercase().as_str()));
        gives_any(&["pairs", "host", "log"]) && !gives_any(&["devices", "include"])
    }

    /// Reads a file's text.
    pub fn parse(source: &Arc<Source>) -> Result<Self, Diagnostic> {
        let Content { host, log, pairs, .. } = parse_versioned(source, VERSION)?;
        let host = host.and_then(|host| host.0.0).map_or(Self::default().host, |host| host.0);
        Ok(Self { host, log, pairs: pairs.0, text: SceneText(source.text.clone()) })
    }

    /// Reads an address to listen on.
    pub fn parse_host(written: &str) -> Result<IpAddr, Text> {
        Ok(written.parse::<OrNone<Host>>()?.0.map_or(Self::default().host, |host| host.0))
    }

    /// Changes the pair of that port, or adds it.
    pub fn put(&mut self, pair: Pair) -> Result<(), Text> {
        match self.pairs.iter().position(|other| other.port == pair.port && pair.port != 0) {
            Some(place) => self.pairs[place] = pair,
            None => self.pairs.push(pair),
        }
        Pair::check_all(&self.pairs)
    }

    /// The old file or the new one is always whole.
    pub fn save(&self, path: &Path) -> Result<(), Diagnostic> {
        let mut text = self.text.clone();
        let before = Self::parse(&Arc::new(Source::new("", &text.0)))?;
        let part = |name: &str, value: Option<String>| {
            value.map_or_else(String::new, |value| format!(", {name}: {}", quoted(&value)))
        };
        let row = |pair: &Pair| {
            let student = part("student", pair.student.map(|student| student.to_string()));
            format!(
                "        (port: {}{student}{}),\n",
                pair.port,
                part("gateway", pair.gateway.map(|gateway| gateway.to_string()))
            )
        };
        let parts = [
            ("host", self.host != before.host, quoted(&self.host.to_string())),
            ("log", self.log != before.log, self.log.name().to_owned()),
            (
                "pairs",
                self.pairs != before.pairs,
                format!("[\n{}    ]", self.pairs.iter().map(row).collect::<String>()),
            ),
        ];
        parts
            .iter()
            .filter(|(_, has_changed, _)| *has_changed)
            .for_each(|(name, _, written)| text.set_part(name, Some(written)));
        Ok(save_file_and_folders(path, text.0.as_bytes())?)
    }
}
