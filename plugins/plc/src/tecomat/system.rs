//! The system registers that the PLC fills in before each scan.

use labtwin_core::{SimDuration, SimTime};

use crate::{Program, Restart};

/// Offsets in S.
mod register {
    pub const MODE: usize = 2;
    pub const SCAN_TIME_10_MS: usize = 3;
    pub const SCAN_COUNT: usize = 4;
    pub const CLOCK: usize = 5;
    pub const PULSES: usize = 13;
    pub const COUNTERS: usize = 14;
    pub const RISING_EDGES: usize = 20;
    pub const FALLING_EDGES: usize = 21;
    pub const SCAN_TIME_100_US: usize = 22;
    pub const MAIN_ERROR: usize = 34;
    pub const VERSIONS: usize = 38;
    pub const SCAN_LIMITS: usize = 46;
    pub const FULL_ERROR: usize = 48;
    pub const MILLISECONDS: usize = 52;
    pub const PROGRAM_CRC: usize = 70;
}

/// Bits of S2.
pub(super) mod mode {
    pub const RUN: u8 = 1 << 2;
    pub const WARM_RESTART: u8 = 1 << 3;
    pub const COLD_RESTART: u8 = 1 << 4;
    pub const OUTPUTS_ENABLED: u8 = 1 << 5;
    pub const NO_RESTART: u8 = 1 << 6;
    pub const SLOW_SCAN: u8 = 1 << 7;
}

pub const FIRMWARE: [u8; 2] = [1, 0];
const PULSE_PERIODS_MS: [u64; 8] = [100, 500, 1000, 10_000, 60_000, 600_000, 3_600_000, 86_400_000];
const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);

#[derive(Debug, Clone, Default, Hash)]
pub struct System {
    program_version: [u8; 2],
    /// Of the program's text, and of its files' lengths as its header.
    crcs: [u16; 2],
    /// The bit of S2 that says how RUN was entered, during the first scan.
    entry: u8,
    last_scan: SimTime,
    pub scan_time: SimDuration,
    pub scans: u64,
    pulses: u8,
    is_slow: bool,
}

/// Whether the S registers of a PLC say that it runs.
pub fn shows_run(registers: &[u8]) -> bool {
    registers[register::MODE] & mode::RUN != 0
}

/// Each pulse is off for the first half of its period.
fn pulses_at(now: SimTime) -> u8 {
    let millis = now.elapsed().as_millis();
    PULSE_PERIODS_MS
        .iter()
        .rev()
        .fold(0, |pulses, period| pulses << 1 | u8::from(millis % period >= period / 2))
}

impl System {
    pub fn new(program: &dyn Program) -> Self {
        let mut system = Self::default();
        system.identify(program);
        system
    }

    pub fn program_crc(&self) -> u16 {
        self.crcs[0]
    }

    /// Takes the version and the checksums of a program.
    pub fn identify(&mut self, program: &dyn Program) {
        let (mut text, mut header) = (CRC.digest(), CRC.digest());
        for source in program.sources() {
            text.update(source.text.as_bytes());
            header.update(&(source.text.len() as u32).to_le_bytes());
        }
        (self.program_version, self.crcs) = (program.version(), [text.finalize(), header.finalize()]);
    }

    pub fn enter_run(&mut self, now: SimTime, restart: Option<Restart>) {
        self.entry = match restart {
            Some(Restart::Warm) => mode::WARM_RESTART,
            Some(Restart::Cold) => mode::COLD_RESTART,
            None => mode::NO_RESTART,
        };
        self.scans = if restart.is_some() { 0 } else { self.scans };
        (self.last_scan, self.pulses) = (now, pulses_at(now));
    }

    pub fn show_mode(&self, registers: &mut [u8], is_running: bool, outputs_enabled: bool, error: u32) {
        let flag = |is_set: bool, bits: u8| if is_set { bits } else { 0 };
        let while_running = mode::RUN
            | self.entry
            | flag(outputs_enabled, mode::OUTPUTS_ENABLED)
            | flag(self.is_slow, mode::SLOW_SCAN);
        registers[register::MODE] = flag(is_running, while_running);
        registers[register::MAIN_ERROR] = (error >> 24) as u8;
        put(registers, register::FULL_ERROR, error.to_le_bytes());
    }

    pub fn begin_scan(&mut self, registers: &mut [u8], now: SimTime, clock: [u8; 8], watchdog: SimDuration) {
        let warning = SimDuration(watchdog.0 / 5 * 3);
        let (millis, pulses) = (now.elapsed().as_millis(), pulses_at(now));
        self.scan_time = now - std::mem::replace(&mut self.last_scan, now);
        self.is_slow = self.scan_time > warning;
        let in_10_ms = |time: SimDuration| (time.as_millis() / 10).min(255) as u8;

        registers[register::SCAN_TIME_10_MS] = in_10_ms(self.scan_time);
        put(
            registers,
            register::SCAN_TIME_100_US,
            ((self.scan_time.0 / 100_000).min(0xFFFF) as u16).to_le_bytes(),
        );
        registers[register::SCAN_COUNT] = self.scans as u8;
        put(registers, register::CLOCK, clock);
        registers[register::PULSES] = pulses;
        registers[register::RISING_EDGES] = pulses & !self.pulses;
        registers[register::FALLING_EDGES] = !pulses & self.pulses;
        self.pulses = pulses;
        for (index, unit_ms) in [100, 1000, 10_000].into_iter().enumerate() {
            put(registers, register::COUNTERS + 2 * index, ((millis / unit_ms) as u16).to_le_bytes());
        }
        put(registers, register::MILLISECONDS, (millis as u32).to_le_bytes());
        put(registers, register::VERSIONS, self.program_version);
        put(registers, register::VERSIONS + 2, FIRMWARE);
        put(registers, register::SCAN_LIMITS, [in_10_ms(warning), in_10_ms(watchdog)]);
        put(registers, register::PROGRAM_CRC, self.crcs[0].to_le_bytes());
        put(registers, register::PROGRAM_CRC + 2, self.crcs[1].to_le_bytes());
    }

    pub fn end_scan(&mut self) {
        self.entry = 0;
        self.scans += 1;
    }
}

fn put<const LENGTH: usize>(registers: &mut [u8], offset: usize, bytes: [u8; LENGTH]) {
    registers[offset..offset + LENGTH].copy_from_slice(&bytes);
}
