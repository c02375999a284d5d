//! The PLC's own oscilloscope, which a program or the Observer sets up through `TGM_System`.

use labtwin_core::describe::{Capture, Health, Status};
use labtwin_core::{SimDuration, Value};
use labtwin_text::text;

use crate::ini::CycleTime;
use crate::layout::{AREAS, CHANNELS, MAX_CHANNELS, Number, OSCILLOSCOPE, SAMPLES, channel, osc};
use crate::memory::{Bytes, Memory};
use crate::register::Register;

const IDLE: i32 = 0;
const RECORDING: i32 = 1;
const WAITING: i32 = 2;

/// The settings of a capture are read once, at its start.
#[derive(Debug, Clone, Default)]
pub struct Oscilloscope(Option<Recording>);

#[derive(Debug, Clone)]
struct Recording {
    /// Each source, and the address of its samples.
    channels: Vec<(Register, u32)>,
    trigger: Option<Trigger>,
    periods: u32,
    cycles_to_skip: u32,
    count: u32,
    capacity: u32,
}

#[derive(Debug, Clone)]
struct Trigger {
    source: Register,
    /// 1 for a rising edge, -1 for a falling one.
    direction: f64,
    level: f64,
    was_below: bool,
}

fn register(memory: i32, offset: i32, code: i32) -> Option<Register> {
    Register::at(
        AREAS.into_iter().find(|area| area.number == memory)?,
        offset.try_into().ok()?,
        Number::of_code(code)?,
    )
}

fn sources(int: impl Fn(u32) -> i32) -> Option<Vec<Register>> {
    let count = u32::try_from(int(OSCILLOSCOPE + osc::CHANNEL_COUNT))
        .ok()
        .filter(|count| (1..=MAX_CHANNELS).contains(count))?;
    let source = |base: u32| {
        register(int(base + channel::MEMORY), int(base + channel::OFFSET), int(base + channel::TYPE))
    };
    (0..count).map(|index| source(CHANNELS + index * channel::SIZE)).collect()
}

impl Recording {
    fn start(memory: &mut Bytes<'_>, cycle: CycleTime) -> Option<Self> {
        let int = |offset| memory.int(OSCILLOSCOPE + offset);
        let periods =
            u32::try_from(int(osc::PERIODS)).ok().filter(|periods| (1..=1_000_000).contains(periods))?;
        let trigger = match int(osc::TRIGGER_MODE) {
            0 => None,
            mode @ 1..=2 => Some(Trigger {
                source: register(int(osc::TRIGGER_MEMORY), int(osc::TRIGGER_OFFSET), int(osc::TRIGGER_TYPE))?,
                direction: if mode == 1 { 1.0 } else { -1.0 },
                level: memory.real(OSCILLOSCOPE + osc::TRIGGER_LEVEL),
                was_below: false,
            }),
            _ => return None,
        };
        let sources = sources(|address| memory.int(address))?;
        let capacity = SAMPLES.size / sources.iter().map(|source| source.number.size()).sum::<u32>();
        let (mut channels, mut offset) = (Vec::new(), 0);
        for (index, source) in (0..).zip(sources) {
            memory.set_int(CHANNELS + index * channel::SIZE + channel::SAMPLES, offset as i32);
            channels.push((source, SAMPLES.start + offset));
            offset += capacity * source.number.size();
        }
        memory.set_int(OSCILLOSCOPE + osc::CAPACITY, capacity as i32);
        memory.set_int(OSCILLOSCOPE + osc::SAMPLE_TIME, (periods * cycle.micros()) as i32);
        Some(Self { channels, trigger, periods, cycles_to_skip: 0, count: 0, capacity })
    }

    /// Gives the status.
    fn run(&mut self, memory: &mut Bytes<'_>) -> i32 {
        self.trigger.take_if(|trigger| {
            let is_below = (memory.read(trigger.source).real() - trigger.level) * trigger.direction < 0.0;
            std::mem::replace(&mut trigger.was_below, is_below) && !is_below
        });
        if self.trigger.is_none() {
            if self.cycles_to_skip == 0 {
                for (source, samples) in &self.channels {
                    let (size, mut bytes) = (source.number.size(), [0; 8]);
                    bytes[..size as usize].copy_from_slice(memory.range(source.address, size));
                    memory.range(samples + self.count * size, size).copy_from_slice(&bytes[..size as usize]);
                }
                (self.count, self.cycles_to_skip) = (self.count + 1, self.periods);
            }
            self.cycles_to_skip -= 1;
        }
        memory.set_int(OSCILLOSCOPE + osc::COUNT, self.count as i32);
        match self.trigger {
            Some(_) => WAITING,
            None if self.count == self.capacity => IDLE,
            None => RECORDING,
        }
    }
}

impl Oscilloscope {
    pub fn run(&mut self, memory: &mut Bytes<'_>, cycle: CycleTime) {
        let is_wanted = memory.int(OSCILLOSCOPE + osc::CONTROL) > 0;
        // Whoever zeroes `Status` with `Control` set asks for a new capture.
        if is_wanted && (self.0.is_none() || memory.int(OSCILLOSCOPE + osc::STATUS) == IDLE) {
            self.0 = Recording::start(memory, cycle);
        }
        let status = self.0.as_mut().filter(|_| is_wanted).map_or(IDLE, |recording| recording.run(memory));
        memory.set_int(OSCILLOSCOPE + osc::STATUS, status);
        if status == IDLE {
            self.0 = None;
            memory.set_int(OSCILLOSCOPE + osc::CONTROL, 0);
        }
    }

    /// How far it has come, for the state's hash.
    pub fn progress(&self) -> Option<(u32, u32, Option<bool>)> {
        self.0
            .as_ref()
            .map(|at| (at.count, at.cycles_to_skip, at.trigger.as_ref().map(|trigger| trigger.was_below)))
    }
}

/// What the memory holds, as the Observer reads it.
pub fn capture(memory: &Memory) -> Option<Capture> {
    let int = |address| memory.read(Register { address, number: Number::I32 }).int() as i32;
    let count = int(OSCILLOSCOPE + osc::COUNT).max(0) as u32;
    let status = match int(OSCILLOSCOPE + osc::STATUS) {
        RECORDING => Status::new(Health::On, text!("tg-capture-recording", count = count)),
        WAITING => Status::new(Health::Warning, text!("tg-capture-waiting")),
        _ if count == 0 => return None,
        _ => Status::new(Health::Normal, text!("tg-capture-done", count = count)),
    };
    let samples = |(index, source): (u32, Register)| {
        let first = u32::try_from(int(CHANNELS + index * channel::SIZE + channel::SAMPLES)).ok()?;
        let sample = |place: u32| {
            Register::at(SAMPLES, first.checked_add(place * source.number.size())?, source.number)
        };
        let values =
            (0..count.min(SAMPLES.size)).map(|place| Some(Value::real(&memory.read(sample(place)?))));
        Some((source.name(), values.collect::<Option<Vec<f64>>>()?))
    };
    let period = SimDuration::from_micros(int(OSCILLOSCOPE + osc::SAMPLE_TIME).max(1) as u64);
    Some(Capture { status, period, channels: (0..).zip(sources(int)?).map(samples).collect::<Option<_>>()? })
}
