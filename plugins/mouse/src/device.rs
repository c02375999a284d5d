//! The mouse as a device: its sensor, and whatever puts its counts on the line.

use std::hash::Hash;

use bevy_math::Vec3;
use labtwin_core::body::{Track, Trail};
use labtwin_core::describe::{Health, Status};
use labtwin_core::settings::{Bounded, BoundedReal};
use labtwin_core::{Context, Device, Level, Model, Port, SimDuration, SimTime, StateHasher, tags_from_table};
use labtwin_text::{Diagnostic, Text, text};
use serde::Deserialize;

use crate::protocol::converter::{self, Packet, Plugged};
use crate::protocol::{Buttons, Report, microsoft, mouse_systems, ps2};
use crate::rs232::{Format, Uart, bytes_of};
use crate::sensor::{Reading, Sensor};
use crate::tags::TAGS;

/// The converter's ATmega32 runs at 16 MHz and takes 16 clocks a bit.
const CONVERTER_FASTEST_BAUD: u32 = 1_000_000;
/// What the converter tells its mouse. At 80 reports a second, a pause is left between packets.
const CONVERTER_SET_UP: [u8; 4] = [ps2::RESET, ps2::SET_RATE, 80, ps2::START];
/// With no mouse in its socket, the converter says so this often.
const IDLE_PERIOD: SimDuration = SimDuration::from_secs(1);
/// A trouble is over, and will be told again, after this long without it.
const TROUBLE_MEMORY: SimDuration = SimDuration::from_secs(5);
const TRAIL_HEIGHT: f32 = 0.012;
const TRAIL_COLOUR: u32 = 0xE8459B;

/// What the mouse puts on its line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
pub enum Protocol {
    /// A PS/2 mouse behind the converter.
    Converter,
    /// A Microsoft serial mouse.
    Microsoft,
    /// A Mouse Systems serial mouse.
    MouseSystems,
    /// A PS/2 mouse with no converter. It is silent until the host starts it.
    Ps2,
}

/// How a mouse is set up.
#[derive(Debug, Clone, PartialEq)]
pub struct Settings {
    /// What it puts on its line.
    pub protocol: Protocol,
    /// The converter's speed. The other protocols have their own.
    pub baud: Bounded<300, 115_200>,
    /// What the converter finds in its socket.
    pub plugged: Plugged,
    /// The sensor's resolution.
    pub counts_per_cm: BoundedReal<1, 1000>,
    /// Each reading is off by up to this share of its length.
    pub noise_percent: BoundedReal<0, 50>,
    /// Whether it draws the path that its counts add up to.
    pub draws_path: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            protocol: Protocol::Converter,
            baud: Bounded::new(9600),
            plugged: Plugged::MouseSystems,
            counts_per_cm: BoundedReal(85.0),
            noise_percent: BoundedReal(0.2),
            draws_path: true,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Trouble {
    Glass,
    Overflow,
}

/// The model of an optical mouse. Wires bring it its travel, and its only port is its line.
#[derive(Clone)]
pub struct Mouse {
    pub(crate) protocol: Protocol,
    pub(crate) baud: Bounded<300, 115_200>,
    pub(crate) plugged: Plugged,
    pub(crate) sensor: Sensor,
    pub(crate) buttons: Buttons,
    /// A serial mouse draws its power from RTS.
    pub(crate) rts: bool,
    /// The sums of all moves that it has sent, with +y to the left in every protocol.
    pub(crate) totals: [i64; 2],
    pub(crate) lost_counts: u64,
    reported_buttons: Buttons,
    controller: ps2::Controller,
    uart: Uart,
    next_report: SimTime,
    /// The last trouble, and when it was last seen.
    trouble: Option<(Trouble, SimTime)>,
    track: Option<Track>,
    /// The start of a real mouse's next packet.
    overheard: Vec<u8>,
}

impl Mouse {
    /// A mouse that has not moved.
    pub fn new(settings: &Settings) -> Self {
        Self {
            protocol: settings.protocol,
            baud: settings.baud,
            plugged: settings.plugged,
            sensor: Sensor::new(settings.counts_per_cm.0, settings.noise_percent.0),
            buttons: Buttons::default(),
            rts: true,
            totals: [0, 0],
            lost_counts: 0,
            reported_buttons: Buttons::default(),
            controller: ps2::Controller::default(),
            uart: Uart::new(Port(0), Format::plain(settings.baud.get())),
            next_report: SimTime::ZERO,
            trouble: None,
            overheard: Vec::new(),
            track: settings.draws_path.then(|| Track::new(Vec3::Y * TRAIL_HEIGHT)),
        }
    }

    /// How a port must be set to read it.
    pub fn format(&self) -> Format {
        match self.protocol {
            Protocol::Converter => Format::plain(self.baud.get()),
            Protocol::Microsoft => microsoft::FORMAT,
            Protocol::MouseSystems => mouse_systems::FORMAT,
            Protocol::Ps2 => ps2::FORMAT,
        }
    }

    /// Starts afresh, as after plugging in. Moves up to now are never reported.
    pub(crate) fn restart(&mut self, cx: &mut Context<'_>) {
        self.overheard.clear();
        let greeting: &[u8] = match self.protocol {
            Protocol::Microsoft if self.rts => &[microsoft::GREETING],
            Protocol::Ps2 => &ps2::GREETING,
            _ => &[],
        };
        let format = self.format();
        let format = if self.protocol == Protocol::Converter {
            format.divided_from(CONVERTER_FASTEST_BAUD)
        } else {
            format
        };
        self.uart = Uart::new(Port(0), format);
        self.uart.send(cx, greeting);
        self.controller = ps2::Controller::default();
        if self.protocol == Protocol::Converter {
            for command in CONVERTER_SET_UP {
                self.controller.obey(command);
            }
        }
        self.sensor.take_reading(cx.now, cx.random);
        // Counted from the lab's start, two mice report at the same instants.
        let period = self.period().0;
        self.next_report = SimTime((cx.now.0 / period + 1) * period);
    }

    fn has_no_mouse(&self) -> bool {
        self.protocol == Protocol::Converter && !self.plugged.is_mouse()
    }

    /// Never less than a packet takes, so that none waits.
    fn period(&self) -> SimDuration {
        match self.protocol {
            _ if self.has_no_mouse() => IDLE_PERIOD,
            Protocol::Converter => self.controller.period().max(self.uart.format().time_of(8)),
            Protocol::Microsoft => SimDuration::from_millis(25),
            Protocol::MouseSystems => SimDuration::from_millis(42),
            Protocol::Ps2 => self.controller.period(),
        }
    }

    fn is_reporting(&self) -> bool {
        match self.protocol {
            Protocol::Converter | Protocol::Ps2 => self.controller.is_reporting(),
            Protocol::Microsoft | Protocol::MouseSystems => self.rts,
        }
    }

    fn report(&mut self, cx: &mut Context<'_>) {
        let reading = self.sensor.take_reading(cx.now, cx.random);
        self.trouble.take_if(|(_, seen)| cx.now - *seen > TROUBLE_MEMORY);
        if self.has_no_mouse() {
            return self.uart.send(cx, &Packet::new(self.plugged, 0, 0).encode());
        }
        let [x, y] = match reading {
            Reading::Counts(counts) => counts,
            Reading::Blind => {
                self.note(cx, Trouble::Glass);
                [0, 0]
            }
        };
        let has_news = (x, y, self.buttons) != (0, 0, self.reported_buttons);
        if !has_news || !self.is_reporting() {
            return;
        }
        self.reported_buttons = self.buttons;
        let sent = self.send(cx, Report { x, y, buttons: self.buttons }).unwrap_or_default();
        self.add_up(sent);
        if (sent.x, sent.y) != (x, y) {
            self.lost_counts += u64::from(x.abs_diff(sent.x)) + u64::from(y.abs_diff(sent.y));
            self.note(cx, Trouble::Overflow);
        }
    }

    fn add_up(&mut self, report: Report) {
        self.totals = [self.totals[0] + i64::from(report.x), self.totals[1] + i64::from(report.y)];
        if let Some(track) = &mut self.track {
            let [x, y] = self.totals.map(|counts| (counts as f64 / self.sensor.counts_per_metre()) as f32);
            track.follow(Vec3::new(x, TRAIL_HEIGHT, -y));
        }
    }

    /// Takes one byte of a real mouse. After a packet that does not fit, it tries from the next byte.
    fn follow(&mut self, byte: u8) {
        self.overheard.push(byte);
        let bytes = &self.overheard[..];
        let read = match self.protocol {
            Protocol::Converter => bytes.try_into().map(|bytes| {
                Packet::decode(bytes).map(|packet| Report {
                    x: packet.x.into(),
                    y: packet.y.into(),
                    ..Report::default()
                })
            }),
            Protocol::Microsoft => bytes
                .try_into()
                .map(|bytes| microsoft::decode(bytes).map(|report| Report { y: -report.y, ..report })),
            Protocol::MouseSystems => bytes.try_into().map(mouse_systems::decode),
            Protocol::Ps2 => bytes.try_into().map(ps2::decode),
        };
        match read {
            Ok(Some(report)) => {
                self.overheard.clear();
                self.buttons = report.buttons;
                self.add_up(report);
            }
            Ok(None) => drop(self.overheard.remove(0)),
            Err(_) => self.overheard.truncate(converter::LENGTH - 1),
        }
    }

    /// Returns as much of the report as the packet holds.
    fn send(&self, cx: &mut Context<'_>, report: Report) -> Option<Report> {
        let mirrored = |report: Report| Report { y: report.y.saturating_neg(), ..report };
        match self.protocol {
            Protocol::Converter => {
                let heard = ps2::decode(ps2::encode(report))?;
                let packet = Packet::new(self.plugged, heard.x, heard.y);
                self.uart.send(cx, &packet.encode());
                Some(Report { x: packet.x.into(), y: packet.y.into(), ..report })
            }
            Protocol::Microsoft => {
                microsoft::decode(self.sent(cx, microsoft::encode(mirrored(report)))).map(mirrored)
            }
            Protocol::MouseSystems => mouse_systems::decode(self.sent(cx, mouse_systems::encode(report))),
            Protocol::Ps2 => ps2::decode(self.sent(cx, ps2::encode(report))),
        }
    }

    fn sent<const LENGTH: usize>(&self, cx: &mut Context<'_>, packet: [u8; LENGTH]) -> [u8; LENGTH] {
        self.uart.send(cx, &packet);
        packet
    }

    fn note(&mut self, cx: &mut Context<'_>, trouble: Trouble) {
        if self.trouble.replace((trouble, cx.now)).is_none_or(|(known, _)| known != trouble) {
            let (message, hint) = match trouble {
                Trouble::Glass => (text!("mouse-glass"), text!("mouse-glass-hint")),
                Trouble::Overflow => (text!("mouse-overflow"), text!("mouse-overflow-hint")),
            };
            cx.notice(Level::Warning, Diagnostic::warning(message).hint(hint));
        }
    }
}

impl Model for Mouse {
    fn kind(&self) -> Text {
        match self.protocol {
            Protocol::Converter => text!("mouse-kind-converter"),
            Protocol::Microsoft => text!("mouse-kind", protocol = "Microsoft"),
            Protocol::MouseSystems => text!("mouse-kind", protocol = "Mouse Systems"),
            Protocol::Ps2 => text!("mouse-kind", protocol = "PS/2"),
        }
    }

    fn status(&self) -> Status {
        match self.trouble {
            _ if self.has_no_mouse() => Status::new(Health::Warning, text!("mouse-status-no-mouse")),
            _ if !self.is_reporting() => Status::new(Health::Warning, text!("mouse-status-not-started")),
            _ if self.sensor.is_over_glass => Status::new(Health::Warning, text!("mouse-status-glass")),
            Some((Trouble::Overflow, _)) => Status::new(Health::Warning, text!("mouse-status-overflow")),
            _ => Status::new(Health::On, text!("mouse-status-tracking")),
        }
    }

    tags_from_table!(TAGS);

    fn hash_state(&self, hasher: &mut StateHasher) {
        (self.protocol, self.baud, self.plugged, self.buttons, self.reported_buttons, self.rts).hash(hasher);
        (self.totals, self.lost_counts, self.controller, &self.uart, self.next_report, self.trouble)
            .hash(hasher);
        self.sensor.hash_state(hasher);
    }
}

impl Device for Mouse {
    fn power_on(&mut self, cx: &mut Context<'_>) {
        self.restart(cx);
    }

    fn deadline(&self) -> Option<SimTime> {
        Some(self.uart.next_arrival().map_or(self.next_report, |command| command.min(self.next_report)))
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        while let Some(command) = self.uart.take(cx.now) {
            let answer =
                if command.error.is_none() { self.controller.obey(command.byte) } else { &[ps2::RESEND] };
            self.uart.send(cx, answer);
        }
        if cx.now >= self.next_report {
            self.next_report = cx.now + self.period();
            self.report(cx);
        }
    }

    fn receive(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        // The others have no receiver.
        if self.protocol == Protocol::Ps2 {
            self.uart.receive(cx, frame);
        }
    }

    fn overhear(&mut self, _: &mut Context<'_>, _: Port, frame: &[u8]) {
        bytes_of(frame).into_iter().for_each(|byte| self.follow(byte));
    }

    fn trails(&self) -> Vec<Trail> {
        self.track.iter().map(|track| track.trail(text!("mouse-trail"), TRAIL_COLOUR)).collect()
    }
}
