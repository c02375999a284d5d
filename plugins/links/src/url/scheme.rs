//! The kinds of link, and how each is written.

/// The first word of a link's URL.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scheme {
    /// `udp://`.
    Udp,
    /// `udp-listen://`.
    UdpListen,
    /// `tcp://`.
    Tcp,
    /// `tcp-listen://`.
    TcpListen,
    /// `serial:`.
    Serial,
    /// `pty:`.
    Pty,
    /// `socketcan:`.
    SocketCan,
    /// `slcan:`, an adapter on a serial port.
    Slcan,
    /// `slcan://`, an adapter behind TCP.
    SlcanTcp,
    /// `slcan-listen://`.
    SlcanListen,
    /// `socketcand://`.
    Socketcand,
    /// `socketcand-listen://`.
    SocketcandListen,
    /// `modbus://`.
    Modbus,
    /// `modbus-listen://`.
    ModbusListen,
    /// `observer://`.
    Observer,
    /// `observer-listen://`.
    ObserverListen,
}

/// What carries a link's bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Carrier {
    /// Datagrams to one host.
    Udp,
    /// Datagrams from anyone.
    UdpListener,
    /// A connection to a server.
    Tcp,
    /// Connections from clients.
    TcpListener,
    /// A serial port.
    Serial,
    /// A new pseudo-terminal.
    Pty,
    /// A CAN interface of Linux.
    SocketCan,
}

/// Where a Tecomat listens.
const EPSNET_PORT: u16 = 61682;
const SOCKETCAND_PORT: u16 = 29536;
const MODBUS_PORT: u16 = 502;

pub(super) struct Spelling {
    pub word: &'static str,
    pub carrier: Carrier,
    /// What follows the word, as help shows it.
    rest: &'static str,
    pub usual_port: Option<u16>,
    /// Beside `latency_ms`, which every link has.
    pub options: &'static [&'static str],
}

impl Scheme {
    /// Every one, in the manual's order.
    pub const ALL: [Self; 16] = [
        Self::Udp,
        Self::UdpListen,
        Self::Tcp,
        Self::TcpListen,
        Self::Serial,
        Self::Pty,
        Self::SocketCan,
        Self::Slcan,
        Self::SlcanTcp,
        Self::SlcanListen,
        Self::Socketcand,
        Self::SocketcandListen,
        Self::Modbus,
        Self::ModbusListen,
        Self::Observer,
        Self::ObserverListen,
    ];

    pub(super) fn spelling(self) -> Spelling {
        use Carrier::{Pty, Serial, SocketCan, Tcp, TcpListener, Udp, UdpListener};
        const HOST: &str = "//HOST:PORT";
        let (word, carrier, rest, usual_port, options): (_, _, _, _, &[&str]) = match self {
            Self::Udp => ("udp", Udp, "//HOST:61682", Some(EPSNET_PORT), &[]),
            Self::UdpListen => ("udp-listen", UdpListener, HOST, Some(EPSNET_PORT), &["pad"]),
            Self::Tcp => ("tcp", Tcp, "//HOST:61682", Some(EPSNET_PORT), &[]),
            Self::TcpListen => ("tcp-listen", TcpListener, HOST, Some(EPSNET_PORT), &["pad"]),
            Self::Serial => {
                let options = &["baud", "data", "parity", "stop", "rts", "dtr"];
                ("serial", Serial, "PORT?baud=19200&parity=even&stop=1", None, options)
            }
            Self::Pty => ("pty", Pty, "", None, &["baud", "data", "parity", "stop"]),
            Self::SocketCan => ("socketcan", SocketCan, "can0", None, &["listen_only"]),
            Self::Slcan => ("slcan", Serial, "PORT?bitrate=20000", None, &["bitrate", "baud", "listen_only"]),
            Self::SlcanTcp => ("slcan", Tcp, HOST, None, &["bitrate", "listen_only"]),
            Self::SlcanListen => ("slcan-listen", TcpListener, HOST, None, &["listen_only"]),
            Self::Socketcand => {
                ("socketcand", Tcp, "//HOST:PORT/BUS", Some(SOCKETCAND_PORT), &["listen_only"])
            }
            Self::SocketcandListen => {
                ("socketcand-listen", TcpListener, HOST, Some(SOCKETCAND_PORT), &["listen_only"])
            }
            Self::Modbus => ("modbus", Tcp, HOST, Some(MODBUS_PORT), &["unit", "poll_ms"]),
            Self::ModbusListen => ("modbus-listen", TcpListener, HOST, Some(MODBUS_PORT), &[]),
            Self::Observer => ("observer", Tcp, HOST, None, &["token"]),
            Self::ObserverListen => ("observer-listen", TcpListener, HOST, None, &["token"]),
        };
        Spelling { word, carrier, rest, usual_port, options }
    }

    /// What carries its bytes.
    pub fn carrier(self) -> Carrier {
        self.spelling().carrier
    }

    /// Whether others connect to it.
    pub fn listens(self) -> bool {
        matches!(self.carrier(), Carrier::UdpListener | Carrier::TcpListener)
    }

    /// Whether it has a host and a port, and not a path.
    pub fn is_network(self) -> bool {
        self.listens() || matches!(self.carrier(), Carrier::Udp | Carrier::Tcp)
    }

    /// The port of a URL that names none.
    pub fn usual_port(self) -> Option<u16> {
        self.spelling().usual_port
    }

    /// The names that may follow its `?`.
    pub fn options(self) -> impl Iterator<Item = &'static str> {
        self.spelling().options.iter().copied().chain(["latency_ms"])
    }

    /// `udp://` or `serial:`.
    pub fn prefix(self) -> String {
        format!("{}:{}", self.spelling().word, if self.is_network() { "//" } else { "" })
    }

    /// The pattern of its URLs, such as `udp://HOST:61682`.
    pub fn form(self) -> String {
        let Spelling { word, rest, .. } = self.spelling();
        format!("{word}:{rest}")
    }

    /// The kind of link that reaches this one from outside. Any other is itself.
    pub fn counterpart(self) -> Self {
        match self {
            Self::UdpListen => Self::Udp,
            Self::TcpListen => Self::Tcp,
            Self::Pty => Self::Serial,
            Self::SlcanListen => Self::SlcanTcp,
            Self::SocketcandListen => Self::Socketcand,
            Self::ModbusListen => Self::Modbus,
            Self::ObserverListen => Self::Observer,
            other => other,
        }
    }
}
