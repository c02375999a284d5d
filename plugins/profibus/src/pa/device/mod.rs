//! A PA device: a transmitter or a valve, made of the blocks of its directory.

mod analog_input;
mod analog_output;
mod body;
mod cyclic;
mod records;
mod tags;
mod transducer;
mod values;

use std::hash::Hash;
use std::sync::Arc;

use labtwin_core::body::Piece;
use labtwin_core::describe::{Health, Status};
use labtwin_core::{Bytes, Context, SimDuration, SimTime, StateHasher, TagInfo, TagKey, Value, hash_reals};
use labtwin_text::{Text, text};

use super::{BlockKind, DeviceKind, Directory, Mode};
use crate::dp::{Application, News, Slave, State};
use crate::dpv1::Alarm;
use crate::gsd::Gsd;
use values::{Reading, Values, offset};

/// A slave that follows profile 3.01.
pub type PaDevice = Slave<Blocks>;

const CYCLE: SimDuration = SimDuration::from_millis(20);
const CYCLE_SECONDS: f32 = 0.02;
/// So long the bits of a start and of an update event stay set.
const EVENT_TIME: SimDuration = SimDuration::from_secs(10);
const PROFILE: u16 = 0x9700;

/// The application of a [`PaDevice`].
#[derive(Debug, Clone)]
pub struct Blocks {
    directory: Arc<Directory>,
    gsd: Arc<Gsd>,
    /// In the directory's order.
    blocks: Vec<Values>,
    /// For each function block, its place in [`cyclic::FORMS`], unless it is left out of the cyclic data.
    forms: Vec<Option<usize>>,
    configuration: Bytes,
    /// What each transducer senses: metres, mbar, °C or L/s. An actuator's is its valve's opening in percent.
    process: [f64; Directory::MAX_TRANSDUCERS],
    has_sensor_fault: bool,
    now: SimTime,
    started: SimTime,
    /// The bit of DIAGNOSIS's second byte that tells how it has started.
    start_bit: u8,
    diagnosis_event: u8,
    news: News,
}

impl Blocks {
    /// The directory must have no [flaws](Directory::flaws).
    pub fn new(directory: Directory) -> Self {
        let blocks: Vec<Values> = directory.blocks.iter().map(Values::new).collect();
        let (gsd, forms, configuration, process, has_sensor_fault, now, started, diagnosis_event, news) =
            Default::default();
        let mut device = Self {
            directory: directory.into(),
            gsd,
            blocks,
            forms,
            configuration,
            process,
            has_sensor_fault,
            now,
            started,
            start_bit: 0x10,
            diagnosis_event,
            news,
        };
        device.gsd = cyclic::describe(&device).into();
        device.configuration = device
            .functions()
            .map(|place| if device.blocks[place].kind == BlockKind::AnalogInput { 0x94 } else { 0xA4 })
            .collect();
        let usual = device.configuration();
        device.configure(&usual).expect("each block has its short identifier");
        device
    }

    /// Its directory, with the values that its settings have now.
    pub fn directory(&self) -> Directory {
        let mut directory = (*self.directory).clone();
        for (block, values) in directory.blocks.iter_mut().zip(&self.blocks) {
            for parameter in block
                .parameters
                .iter_mut()
                .filter(|parameter| parameter.writable && values.is_static(parameter.offset))
            {
                parameter.value = parameter.kind.show(values.bytes(parameter.offset));
            }
        }
        directory
    }

    fn places(&self, fits: fn(BlockKind) -> bool) -> impl Iterator<Item = usize> {
        (0..self.blocks.len()).filter(move |place| fits(self.blocks[*place].kind))
    }

    /// In the order of their slots, which is that of the cyclic data.
    fn functions(&self) -> impl Iterator<Item = usize> + use<> {
        let mut places: smallvec::SmallVec<[usize; 4]> = self.places(BlockKind::is_function).collect();
        places.sort_by_key(|place| self.directory.blocks[*place].slot);
        places.into_iter()
    }

    fn physical(&self) -> usize {
        self.places(|kind| kind == BlockKind::Physical).next().unwrap_or(0)
    }

    fn main(&self) -> &Values {
        &self.blocks[self.functions().next().unwrap_or(0)]
    }

    fn is_valve(&self) -> bool {
        self.main().kind == BlockKind::AnalogOutput
    }

    fn device_kind(&self) -> DeviceKind {
        match self.places(BlockKind::is_transducer).next().map(|place| self.blocks[place].kind) {
            _ if self.is_valve() => DeviceKind::Valve,
            Some(BlockKind::Pressure) => DeviceKind::Pressure,
            Some(BlockKind::Temperature) => DeviceKind::Temperature,
            Some(BlockKind::Flow) => DeviceKind::Flow,
            _ => DeviceKind::Level,
        }
    }

    /// What its first function block gives the master, or takes from it.
    fn main_reading(&self) -> Reading {
        self.main().reading(if self.is_valve() { analog_output::SP } else { analog_input::OUT })
    }

    /// The block and the offset of the value that a channel names.
    fn channel(&self, channel: &[u8]) -> Option<(usize, u8)> {
        let place =
            self.places(BlockKind::is_transducer).nth(usize::from(*channel.first()?).checked_sub(1)?)?;
        channel
            .get(1)
            .filter(|offset| self.blocks[place].bytes(**offset).len() == 5)
            .map(|offset| (place, *offset))
    }

    fn run_blocks(&mut self) {
        let transducers = self.blocks.iter_mut().filter(|block| block.kind.is_transducer());
        transducers
            .zip(&mut self.process)
            .for_each(|(block, process)| transducer::run(block, process, self.has_sensor_fault));
        for place in self.functions() {
            let is_input = self.blocks[place].kind == BlockKind::AnalogInput;
            let source = self.channel(self.blocks[place].bytes(if is_input {
                analog_input::CHANNEL
            } else {
                analog_output::IN_CHANNEL
            }));
            let input = source
                .map_or(Reading::new(0.0, values::status::BAD_CONFIGURATION), |(source, offset)| {
                    self.blocks[source].reading(offset)
                });
            if is_input {
                analog_input::run(&mut self.blocks[place], input);
            } else {
                let order = analog_output::run(&mut self.blocks[place], input);
                self.channel(self.blocks[place].bytes(analog_output::OUT_CHANNEL))
                    .into_iter()
                    .for_each(|(target, offset)| self.blocks[target].set_reading(offset, order));
            }
        }
        self.blocks.iter_mut().for_each(|block| block.show_mode_and_events(self.now));
        self.diagnose();
    }

    fn diagnose(&mut self) {
        let start = if self.now < self.started + EVENT_TIME { self.start_bit } else { 0 };
        let (now, physical) = ([if self.has_sensor_fault { 0x20 } else { 0 }, start, 0, 0], self.physical());
        let before = self.blocks[physical].bytes(offset::DIAGNOSIS);
        if before != now {
            let has_appeared = now.iter().zip(before).any(|(now, before)| now & !before != 0);
            (self.diagnosis_event, self.news.has_diagnosis) =
                (if has_appeared { Alarm::APPEARS } else { Alarm::DISAPPEARS }, true);
            self.blocks[physical].set_bytes(offset::DIAGNOSIS, &now);
        }
    }
}

impl Application for Blocks {
    fn gsd(&self) -> &Arc<Gsd> {
        &self.gsd
    }

    fn ident(&self) -> u16 {
        let count = |kind| self.blocks.iter().filter(|block| block.kind == kind).count() as u16;
        match (count(BlockKind::AnalogInput), count(BlockKind::AnalogOutput)) {
            _ if self.blocks[self.physical()].byte(offset::IDENT_NUMBER_SELECTOR) == 1 => {
                self.directory.ident
            }
            (inputs, 0) => PROFILE + inputs - 1,
            (0, outputs) => PROFILE + 0x10 + outputs - 1,
            _ => PROFILE + 0x60,
        }
    }

    fn check_parameters(&self, user: &[u8]) -> Result<(), Text> {
        matches!(user.len(), 0 | 3)
            .then_some(())
            .ok_or_else(|| text!("dp-wrong-user-length", expected = 3, got = user.len()))
    }

    fn configure(&mut self, configuration: &[u8]) -> Result<(usize, usize), Text> {
        cyclic::configure(self, configuration)
    }

    fn configuration(&self) -> Bytes {
        self.configuration.clone()
    }

    fn inputs(&self) -> Bytes {
        cyclic::inputs(self)
    }

    fn set_outputs(&mut self, outputs: Option<&[u8]>) {
        cyclic::set_outputs(self, outputs);
    }

    fn follow_inputs(&mut self, inputs: &[u8]) {
        cyclic::follow_inputs(self, inputs);
    }

    fn diagnosis(&self) -> (Bytes, bool) {
        let physical = self.physical();
        let status = Alarm {
            kind: Alarm::PA_STATUS,
            slot: self.directory.blocks[physical].slot,
            specifier: self.diagnosis_event,
        };
        (status.block(self.blocks[physical].bytes(offset::DIAGNOSIS)), self.has_sensor_fault)
    }

    fn take_news(&mut self) -> News {
        std::mem::take(&mut self.news)
    }

    fn power_on(&mut self, now: SimTime) {
        if self.now > SimTime::ZERO && self.started < self.now {
            self.start_bit = 0x08;
        }
        (self.now, self.started) = (now, now);
        self.blocks.iter_mut().for_each(Values::restart);
        self.diagnose();
    }

    fn deadline(&self) -> Option<SimTime> {
        Some(self.now + CYCLE)
    }

    fn wake(&mut self, now: SimTime) {
        self.now = now;
        self.run_blocks();
    }

    fn moves(&self) -> bool {
        self.is_valve()
    }

    fn coast(&mut self) {
        let transducers = self.blocks.iter().filter(|block| block.kind.is_transducer());
        transducers
            .zip(&mut self.process)
            .for_each(|(block, opening)| transducer::follow_spring(block, opening));
    }

    fn kind(&self) -> Text {
        self.device_kind().title()
    }

    fn trouble(&self) -> Option<Status> {
        match self.main().mode() {
            _ if self.has_sensor_fault => Some(Status::new(Health::Fault, text!("pa-status-sensor"))),
            _ if self.is_valve() && analog_output::is_fail_safe(self.main()) => {
                Some(Status::new(Health::Warning, text!("pa-status-fail-safe")))
            }
            Mode::AUTO | Mode::REMOTE_CASCADE => None,
            mode => Some(Status::new(Health::Warning, text!("pa-status-mode", mode = mode.to_string()))),
        }
    }

    fn tags(&self) -> Vec<TagInfo> {
        tags::listed(self)
    }

    fn find_tag(&self, name: &str) -> Option<TagInfo> {
        tags::find(self, name)
    }

    fn read_tag(&self, key: TagKey) -> Value {
        tags::read(self, key)
    }

    fn check_tag(&self, key: TagKey, value: &Value) -> Result<(), Text> {
        tags::check(self, key, value)
    }

    fn write_tag(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        tags::write(self, cx, key, value);
    }

    fn body(&self, state: Option<State>) -> Vec<Piece> {
        body::pieces(self, state)
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        (
            &self.blocks,
            &self.forms,
            self.has_sensor_fault,
            self.now,
            self.started,
            self.start_bit,
            self.diagnosis_event,
        )
            .hash(hasher);
        hash_reals(hasher, self.process);
    }
}
