//! Serial ports and pseudo-terminals.

use std::fmt;
use std::io::ErrorKind;

use labtwin_text::{Diagnostic, Text, text};
use tokio_serial::{DataBits, SerialPort, SerialPortType, SerialStream, StopBits};

use crate::LinkUrl;
use crate::endpoint::cannot_open;
use crate::stream::Stream;

/// The bit after the data.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Parity {
    /// There is none.
    None,
    /// Makes the number of ones even.
    Even,
    /// Makes the number of ones odd.
    Odd,
}

impl Parity {
    /// Every one.
    pub const ALL: [Self; 3] = [Self::None, Self::Even, Self::Odd];

    /// As a URL writes it.
    pub fn name(self) -> &'static str {
        ["none", "even", "odd"][self as usize]
    }
}

/// How a serial port is set. It prints as `19200 Bd 8E1`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct LineSettings {
    /// Bits a second.
    pub baud: u32,
    /// 5 to 8.
    pub data_bits: u8,
    /// The bit after them.
    pub parity: Parity,
    /// 1 or 2.
    pub stop_bits: u8,
}

impl LineSettings {
    /// 8N1.
    pub const fn plain(baud: u32) -> Self {
        Self { baud, data_bits: 8, parity: Parity::None, stop_bits: 1 }
    }

    /// 8E1, as EPSNET and Profibus have it.
    pub const fn even(baud: u32) -> Self {
        Self { parity: Parity::Even, ..Self::plain(baud) }
    }

    /// The bits of one character, with its start and stop bits.
    pub fn character_bits(self) -> u32 {
        u32::from(1 + self.data_bits + u8::from(self.parity != Parity::None) + self.stop_bits)
    }
}

/// What USB adapters for CAN expect.
impl Default for LineSettings {
    fn default() -> Self {
        Self::plain(115_200)
    }
}

impl fmt::Display for LineSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parity = ['N', 'E', 'O'][self.parity as usize];
        write!(f, "{} Bd {}{parity}{}", self.baud, self.data_bits, self.stop_bits)
    }
}

/// A serial port of this computer.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct SerialPortInfo {
    /// What follows `serial:`.
    pub name: String,
    /// Its maker and product, where a USB adapter tells them.
    pub product: String,
}

/// The serial ports that are plugged in now, by name. It can take a moment.
pub fn serial_ports() -> Vec<SerialPortInfo> {
    // Without udev, the library panics where this folder is missing, as in some containers.
    if cfg!(target_os = "linux") && !std::path::Path::new("/sys/class/tty").is_dir() {
        return Vec::new();
    }
    let describe = |port: tokio_serial::SerialPortInfo| SerialPortInfo {
        name: port.port_name,
        product: match port.port_type {
            SerialPortType::UsbPort(usb) => {
                [usb.manufacturer, usb.product].into_iter().flatten().collect::<Vec<_>>().join(" ")
            }
            _ => String::new(),
        },
    };
    let mut ports: Vec<_> = tokio_serial::available_ports().into_iter().flatten().map(describe).collect();
    ports.sort_by_key(|port| (port.name.len(), port.name.clone()));
    ports
}

/// Opens the port, and makes sure of each setting: a driver may quietly keep another.
pub(crate) fn open(url: &LinkUrl, line: LineSettings) -> Result<Box<dyn Stream>, Diagnostic> {
    let is_pty = is_pseudo_terminal(&url.path);
    let builder = tokio_serial::new(&url.path, 9600);
    // A pseudo-terminal would stay locked after a program that is killed.
    #[cfg(unix)]
    let builder = builder.exclusive(!is_pty);
    let mut port = SerialStream::open(&builder).map_err(|error| explain(url, &error))?;

    let data = DataBits::try_from(line.data_bits).unwrap_or(DataBits::Eight);
    let stop = if line.stop_bits == 2 { StopBits::Two } else { StopBits::One };
    let parity = match line.parity {
        Parity::None => tokio_serial::Parity::None,
        Parity::Even => tokio_serial::Parity::Even,
        Parity::Odd => tokio_serial::Parity::Odd,
    };
    let is_near = |baud: u32| baud.abs_diff(line.baud) <= line.baud / 40;
    let has_baud = port.set_baud_rate(line.baud).and_then(|()| port.baud_rate()).is_ok_and(is_near);
    let has_data = port.set_data_bits(data).and_then(|()| port.data_bits()).is_ok_and(|set| set == data);
    let has_parity = port.set_parity(parity).and_then(|()| port.parity()).is_ok_and(|set| set == parity);
    let has_stop = port.set_stop_bits(stop).and_then(|()| port.stop_bits()).is_ok_and(|set| set == stop);
    // A mouse and some RS-485 converters take their power from these pins.
    let options = &url.options;
    let (rts, dtr) = (options.rts.unwrap_or(true), options.dtr.unwrap_or(true));
    let has_dtr = port.write_data_terminal_ready(dtr).is_ok() || options.dtr.is_none();
    let has_rts = port.write_request_to_send(rts).is_ok() || options.rts.is_none();

    // A pseudo-terminal has no wire, so it may lack what the user did not ask for.
    let settings = [
        (has_baud, options.baud.is_some(), format!("baud={}", line.baud)),
        (has_data, options.data_bits.is_some(), format!("data={}", line.data_bits)),
        (has_parity, options.parity.is_some(), format!("parity={}", line.parity.name())),
        (has_stop, options.stop_bits.is_some(), format!("stop={}", line.stop_bits)),
        (has_rts, true, format!("rts={rts}")),
        (has_dtr, true, format!("dtr={dtr}")),
    ];
    match settings.into_iter().find(|(has, is_written, _)| !has && (*is_written || !is_pty)) {
        None => Ok(Box::new(port)),
        Some((_, _, setting)) => {
            let hint = if is_pty { text!("serial-lacks-pty-hint") } else { text!("serial-lacks-hint") };
            Err(cannot_open(url, text!("serial-lacks", setting = setting)).hint(hint))
        }
    }
}

pub(crate) fn is_pseudo_terminal(path: &str) -> bool {
    let is_named_so = |path: &str| path.starts_with("/dev/pts/") || path.starts_with("/dev/ttys");
    cfg!(unix) && std::fs::canonicalize(path).is_ok_and(|path| path.to_str().is_some_and(is_named_so))
}

fn explain(url: &LinkUrl, error: &tokio_serial::Error) -> Diagnostic {
    use tokio_serial::ErrorKind::{Io, NoDevice};
    let ports: Vec<String> = serial_ports().into_iter().map(|port| port.name).collect();
    // Windows says the same of a port that is taken and of one that is not there.
    let is_there = cfg!(unix) || ports.iter().any(|port| url.path.to_uppercase().ends_with(port));
    let (cause, hint) = match error.kind() {
        NoDevice if is_there => (text!("serial-busy"), text!("serial-busy-hint")),
        Io(ErrorKind::PermissionDenied) if cfg!(windows) => (text!("serial-busy"), text!("serial-busy-hint")),
        Io(ErrorKind::PermissionDenied) => (text!("io-permission-denied"), text!("serial-permission-hint")),
        NoDevice | Io(ErrorKind::NotFound) => (text!("serial-missing"), ports_hint(&ports)),
        _ => (text!("serial-unusable", cause = &error.description), ports_hint(&ports)),
    };
    cannot_open(url, cause).hint(hint)
}

fn ports_hint(ports: &[String]) -> Text {
    match ports {
        [] => text!("serial-no-ports-hint"),
        _ => text!("serial-ports-hint", ports = ports.join(", ")),
    }
}

/// A new pseudo-terminal.
pub(crate) struct Pty {
    pub near: Box<dyn Stream>,
    /// Held open, so that programs can come and go without ending it.
    pub far: SerialStream,
    pub path: String,
}

#[cfg(unix)]
pub(crate) fn open_pty(url: &LinkUrl) -> Result<Pty, Diagnostic> {
    if !url.path.is_empty() {
        let hint = text!("url-form", form = format!("serial:{}", url.path));
        return Err(cannot_open(url, text!("pty-has-path")).hint(hint));
    }
    let (near, far) =
        SerialStream::pair().map_err(|error| cannot_open(url, Text::verbatim(error.description)))?;
    Ok(Pty { near: Box::new(near), path: far.name().unwrap_or_default(), far })
}

#[cfg(not(unix))]
pub(crate) fn open_pty(url: &LinkUrl) -> Result<Pty, Diagnostic> {
    Err(cannot_open(url, text!("pty-not-here")).hint(text!("pty-not-here-hint")))
}
