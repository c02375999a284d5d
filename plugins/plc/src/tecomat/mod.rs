//! A Tecomat PLC: an EPSNET slave that scans a program.

mod alone;
mod body;
mod calendar;
mod public;
mod services;
mod sharing;
mod system;
mod tags;

use std::hash::Hash;

use labtwin_core::body::Piece;
use labtwin_core::describe::{ControlGroup, MemoryArea, StateMachine, Status, Table, Timer};
use labtwin_core::settings::Bounded;
use labtwin_core::{
    Context, Device, Level, Model, Node, Port, Request, SimDuration, SimTime, StateHasher, TagInfo, TagKey,
    Value,
};
use labtwin_epsnet::{Area, Observer, serve};
use labtwin_profibus::dp::{Image, Master};
use labtwin_text::{Diagnostic, Text, text};

use crate::cpu::{self, Cpu};
use crate::mnemocode::Mnemocode;
use crate::{Dialect, Fault, FaultKind, Pause, Plc, Program, Restart, Scan, Until, image};
pub use alone::Alone;
use calendar::Calendar;
use sharing::Sharing;
pub use sharing::Transfer;
use system::System;
pub(crate) use system::mode::NO_RESTART;

/// How a Tecomat is set up.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct TecomatSettings {
    /// Its EPSNET address.
    pub address: Bounded<0, 126>,
    /// The time from one scan to the next, unless the program needs longer.
    pub cycle_ms: Bounded<1, 1000>,
    /// A scan that takes longer faults the PLC.
    pub watchdog_ms: Bounded<10, 2550>,
}

impl Default for TecomatSettings {
    fn default() -> Self {
        Self { address: Bounded::new(0), cycle_ms: Bounded::new(5), watchdog_ms: Bounded::new(250) }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum Mode {
    Halt,
    Run { next_scan: SimTime },
    Faulted(Diagnostic),
}

/// The model of a Tecomat.
#[derive(Clone)]
pub struct Tecomat {
    settings: TecomatSettings,
    program: Box<dyn Program>,
    /// Tags' values at the first power-on are the result of a cold restart; later ones are warm.
    has_started: bool,
    mode: Mode,
    outputs_blocked: bool,
    system: System,
    calendar: Calendar,
    /// The last eight error codes, newest last.
    errors: [u32; 8],
    /// Grows as far as it is used.
    data_box: Vec<u8>,
    last_request: Option<SimTime>,
    /// The LAN lamp, which flickers while requests come.
    lan_lamp: bool,
    observer: Observer,
    /// Makes it a master too.
    sharing: Option<Sharing>,
    /// With it, its port is a Profibus one and speaks no EPSNET.
    profibus: Option<Box<Master>>,
}

impl Tecomat {
    /// A Tecomat with a program, or with none.
    pub fn new(settings: TecomatSettings, program: Option<Box<dyn Program>>) -> Self {
        let program = program.unwrap_or_else(|| Box::new(Mnemocode::default()));
        Self {
            settings,
            system: System::new(&*program),
            program,
            has_started: false,
            mode: Mode::Halt,
            outputs_blocked: false,
            calendar: Calendar::default(),
            errors: [0; 8],
            data_box: Vec::new(),
            last_request: None,
            lan_lamp: false,
            observer: Observer::default(),
            sharing: None,
            profibus: None,
        }
    }

    /// Makes it a master that copies these blocks in every period, and on a multimaster line `passes_token`.
    #[must_use]
    pub fn exchanging(self, transfers: Vec<Transfer>, period: SimDuration, passes_token: bool) -> Self {
        let address = self.settings.address.get() as u8;
        Self { sharing: Some(Sharing::new(address, passes_token, transfers, period)), ..self }
    }

    /// Makes it the class 1 master of a Profibus, whose slaves are its X and Y.
    #[must_use]
    pub fn mastering(self, master: Master) -> Self {
        Self { profibus: Some(Box::new(master)), ..self }
    }

    /// Its Profibus master, if it has one.
    pub fn master_mut(&mut self) -> Option<&mut Master> {
        self.profibus.as_deref_mut()
    }

    fn ring(&self) -> Option<&labtwin_fdl::ActiveStation> {
        self.sharing.as_ref()?.station.ring()
    }

    fn next_scan(&self) -> Option<SimTime> {
        match self.mode {
            Mode::Run { next_scan } => Some(next_scan),
            _ => None,
        }
    }

    fn is_running(&self) -> bool {
        matches!(self.mode, Mode::Run { .. })
    }

    fn area_mut(&mut self, area: Area) -> &mut [u8] {
        &mut self.program.image_mut()[image::area(area)]
    }

    fn scan_at(&self, now: SimTime) -> Scan {
        Scan { now, watchdog: self.settings.watchdog_ms.millis() }
    }

    fn begin_scan(&mut self, now: SimTime) -> Scan {
        let registers = &mut self.program.image_mut()[image::area(Area::S)];
        self.system.begin_scan(
            registers,
            now,
            self.calendar.registers(now),
            self.settings.watchdog_ms.millis(),
        );
        self.show_mode();
        self.scan_at(now)
    }

    fn enter_run(&mut self, now: SimTime, restart: Option<Restart>) {
        self.mode = Mode::Run { next_scan: now };
        self.system.enter_run(now, restart);
        self.show_mode();
    }

    /// Machines read Y over the bus, so only clearing it makes them stop.
    fn stop(&mut self, mode: Mode) {
        self.mode = mode;
        self.area_mut(Area::Y).fill(0);
        self.show_mode();
    }

    fn stop_on(&mut self, cx: &mut Context<'_>, fault: Fault) {
        let code = match fault.kind {
            FaultKind::Watchdog => 0x8030_0000,
            FaultKind::Execution => 0x8010_0000,
        };
        let line = fault.diagnostic.place.as_ref().map_or(0, |place| place.line().min(0xFFFF) as u32);
        self.errors.rotate_left(1);
        self.errors[7] = code | line;
        cx.notice(Level::Fault, fault.diagnostic.clone());
        self.stop(Mode::Faulted(fault.diagnostic));
    }

    fn show_mode(&mut self) {
        let error = if self.fault().is_some() { self.errors[7] } else { 0 };
        let registers = &mut self.program.image_mut()[image::area(Area::S)];
        let is_running = matches!(self.mode, Mode::Run { .. });
        self.system.show_mode(registers, is_running, !self.outputs_blocked, error);
    }
}

impl Cpu for Tecomat {
    fn program_mut(&mut self) -> &mut dyn Program {
        &mut *self.program
    }

    /// A real PLC counts as running once the traffic has shown its %S2.2.
    fn shows_run(&self) -> bool {
        self.is_running() || system::shows_run(&self.program.image()[image::area(Area::S)])
    }

    fn scans(&self) -> (u64, SimDuration) {
        (self.system.scans, self.system.scan_time)
    }

    fn set_running(&mut self, cx: &mut Context<'_>, run: bool) {
        match (&self.mode, run) {
            (Mode::Halt, true) => self.enter_run(cx.now, None),
            (Mode::Faulted(_), true) => self.restart(cx, Restart::Warm),
            (Mode::Run { .. }, false) => self.stop(Mode::Halt),
            _ => {}
        }
    }

    fn restart(&mut self, cx: &mut Context<'_>, restart: Restart) {
        self.has_started = true;
        [Area::Y, Area::S].into_iter().for_each(|area| self.area_mut(area).fill(0));
        self.enter_run(cx.now, Some(restart));
        let scan = self.scan_at(cx.now);
        if let Err(fault) = self.program.restart(restart, scan) {
            self.stop_on(cx, fault);
        }
    }

    fn load(&mut self, program: Box<dyn Program>) {
        let old = std::mem::replace(&mut self.program, program);
        // The inputs are the machine's, and stay what they are.
        self.area_mut(Area::X).copy_from_slice(&old.image()[image::area(Area::X)]);
        self.system = System::new(&*self.program);
        self.has_started = false;
    }

    fn go_on_with(&mut self, _: SimTime, program: Box<dyn Program>) {
        self.program = program;
        self.system.identify(&*self.program);
    }
}

impl Plc for Tecomat {
    fn program(&self) -> &dyn Program {
        &*self.program
    }

    fn fault(&self) -> Option<&Diagnostic> {
        match &self.mode {
            Mode::Faulted(fault) => Some(fault),
            _ => None,
        }
    }

    fn dialect(&self) -> Dialect {
        Dialect::Mosaic
    }

    fn preview(&self, now: SimTime, until: &Until) -> Option<Pause> {
        let mut copy = self.is_running().then(|| self.clone())?;
        let scan = copy.begin_scan(now);
        Some(Pause::new(copy.program.scan_until(scan, until)?, copy))
    }
}

impl Model for Tecomat {
    fn kind(&self) -> Text {
        match &self.profibus {
            Some(master) => text!("dp-master-kind", address = master.address()),
            None => text!("tecomat-kind", address = self.settings.address.get()),
        }
    }

    fn status(&self) -> Status {
        self.profibus
            .as_ref()
            .filter(|_| self.is_running())
            .and_then(|master| master.trouble())
            .unwrap_or_else(|| cpu::status(self))
    }

    fn tags(&self) -> Vec<TagInfo> {
        self.listed_tags()
    }

    fn find_unlisted_tag(&self, name: &str) -> Result<Option<TagInfo>, Text> {
        self.memory_tag(name)
    }

    fn read(&self, key: TagKey) -> Value {
        self.read_tag(key)
    }

    fn write(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        self.write_tag(cx, key, value);
    }

    fn check(&self, key: TagKey, value: &Value) -> Result<(), Text> {
        self.profibus
            .as_ref()
            .zip(tags::master_key(key))
            .map_or(Ok(()), |(master, key)| master.check(key, value))
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        (self.settings, self.deadline(), self.fault().is_some(), self.outputs_blocked, self.errors)
            .hash(hasher);
        (&self.system, &self.calendar, &self.data_box, &self.observer, &self.sharing, &self.profibus)
            .hash(hasher);
        self.program.hash_state(hasher);
    }
}

impl Device for Tecomat {
    fn power_on(&mut self, cx: &mut Context<'_>) {
        self.restart(cx, if self.has_started { Restart::Warm } else { Restart::Cold });
        self.sharing.iter_mut().for_each(|sharing| sharing.station.power_on(cx));
        self.profibus.iter_mut().for_each(|master| master.power_on(cx));
    }

    fn power_off(&mut self, _: &mut Context<'_>) {
        self.area_mut(Area::X).fill(0);
        self.lan_lamp = false;
        self.sharing.iter_mut().for_each(Sharing::power_off);
        self.profibus
            .iter_mut()
            .for_each(|master| master.power_off(image::inputs_and_outputs(self.program.image_mut()).0));
        self.stop(Mode::Halt);
    }

    fn deadline(&self) -> Option<SimTime> {
        let bus = match (&self.profibus, &self.sharing) {
            (Some(master), _) => master.deadline(),
            (None, sharing) => sharing.as_ref().and_then(|sharing| sharing.station.deadline()),
        };
        let scan = self.next_scan();
        scan.zip(bus).map(|(scan, bus)| scan.min(bus)).or(scan).or(bus)
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        self.profibus.iter_mut().for_each(|master| master.wake(cx));
        if let Some(sharing) = &mut self.sharing
            && let Some(outcome) = sharing.station.wake(cx)
        {
            sharing.take(cx, outcome, self.program.image_mut());
        }
        if self.next_scan().is_none_or(|scan| scan > cx.now) {
            return;
        }
        self.lan_lamp &= self.last_request.is_some_and(|time| cx.now - time < LAN_BLINK);
        let scan = self.begin_scan(cx.now);
        match self.program.scan(scan) {
            Ok(time) => {
                self.program
                    .take_warning()
                    .into_iter()
                    .for_each(|warning| cx.notice(Level::Warning, warning));
                self.system.end_scan();
                self.sharing.iter_mut().for_each(|sharing| sharing.begin_round(cx, self.program.image()));
                self.mode = Mode::Run { next_scan: cx.now + time.max(self.settings.cycle_ms.millis()) };
            }
            Err(fault) => self.stop_on(cx, fault),
        }
    }

    fn receive(&mut self, cx: &mut Context<'_>, port: Port, frame: &[u8]) {
        let is_running = self.is_running() && !self.outputs_blocked;
        if let Some(master) = &mut self.profibus {
            let (inputs, outputs) = image::inputs_and_outputs(self.program.image_mut());
            return master.receive(cx, frame, Image { inputs, outputs, is_running });
        }
        if let Some(sharing) = &mut self.sharing {
            if let Some(outcome) = sharing.station.receive(cx, frame) {
                sharing.take(cx, outcome, self.program.image_mut());
            }
            if sharing.station.answers(frame) {
                return;
            }
        }
        let address = self.settings.address.get() as u8;
        if let Some(reply) = serve(&mut services::Served { plc: self, cx }, address, frame) {
            self.blink(cx.now);
            cx.reply(port, reply);
        }
    }

    fn overhear(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        if let Some(master) = &mut self.profibus {
            let (inputs, outputs) = image::inputs_and_outputs(self.program.image_mut());
            return master.overhear(frame, inputs, outputs);
        }
        for seen in self.observer.overhear(self.settings.address.get() as u8, frame).into_iter().flatten() {
            self.blink(cx.now);
            if let Some(byte) = self.area_mut(seen.area).get_mut(usize::from(seen.index)) {
                seen.update(byte);
            }
        }
    }

    fn request(&mut self, cx: &mut Context<'_>, request: &dyn Request) -> Result<(), Text> {
        cpu::take_program(self, cx, request, |_| Ok(()))
    }

    fn meet(&mut self, _: &mut Context<'_>, neighbours: &[Node]) {
        self.sharing.iter_mut().for_each(|sharing| sharing.station.meet(neighbours));
        self.profibus.iter_mut().for_each(|master| master.meet(neighbours));
    }

    fn state_machines(&self) -> Vec<StateMachine> {
        self.ring()
            .map(|ring| ring.state_machine())
            .into_iter()
            .chain(self.profibus.as_ref().map(|master| master.state_machine()))
            .collect()
    }

    fn timers(&self) -> Vec<Timer> {
        self.ring()
            .map(|ring| ring.timers())
            .or(self.profibus.as_ref().map(|master| master.timers()))
            .unwrap_or_default()
    }

    fn tables(&self) -> Vec<Table> {
        let epsnet = self.sharing.iter().map(Sharing::table).chain(self.ring().map(|ring| ring.live_list()));
        epsnet.chain(self.profibus.iter().flat_map(|master| master.tables())).collect()
    }

    fn body(&self) -> Vec<Piece> {
        body::pieces(self)
    }

    fn controls(&self) -> Vec<ControlGroup> {
        vec![cpu::controls(self)]
    }

    fn memory(&self) -> Vec<MemoryArea<'_>> {
        let area = |prefix, title, area| MemoryArea {
            prefix,
            title,
            bytes: &self.program.image()[image::area(area)],
        };
        vec![
            area("%X", text!("area-inputs"), Area::X),
            area("%Y", text!("area-outputs"), Area::Y),
            area("%S", text!("area-system"), Area::S),
            area("%R", text!("area-registers"), Area::R),
        ]
    }
}

const LAN_BLINK: SimDuration = SimDuration::from_millis(100);

impl Tecomat {
    fn blink(&mut self, now: SimTime) {
        self.last_request = Some(now);
        self.lan_lamp = (now.0 / LAN_BLINK.0).is_multiple_of(2);
    }
}
