//! The content of a GSD file, as plain data.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::{MAX_DATA, MAX_USER_PARAMETERS, ParameterBlock, RATES};

/// A kind of slave.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Gsd {
    /// Who makes it.
    pub vendor: String,
    /// The product's name.
    pub model: String,
    /// The product's revision.
    pub revision: String,
    /// The hardware's version.
    pub hardware_release: String,
    /// The firmware's version.
    pub software_release: String,
    /// The maker's catalogue number.
    pub order_number: String,
    /// The number that Set_Prm must repeat.
    pub ident: u16,
    /// Where a catalogue lists it: 1 drives, 3 I/O, 12 PA.
    pub family: u8,
    /// The rates in bit/s that it can use, each with its latest reply (max Tsdr) in bit times.
    pub rates: BTreeMap<u32, u16>,
    /// The shortest time between two polls, in units of 100 µs.
    pub min_interval: u16,
    /// The optional services of DP-V0.
    pub features: Features,
    /// The acyclic services, if it has any.
    pub dpv1: Option<Dpv1>,
    /// Whether the user chooses its modules. A compact station has all of them.
    pub is_modular: bool,
    /// Whether the preset modules always come first.
    pub has_fixed_presets: bool,
    /// What the device itself calls its first slot, if not 1.
    pub first_slot: Option<u8>,
    /// How much it takes.
    pub limits: Limits,
    /// The user parameters of the station as a whole.
    pub parameters: ParameterBlock,
    /// What can be plugged in.
    pub modules: Vec<Module>,
    /// The slots that take only certain modules.
    pub slots: Vec<Slot>,
    /// What its diagnosis means.
    pub diagnosis: DiagnosisTexts,
}

impl Gsd {
    /// One of our own devices: one module with these identifier bytes, on RS-485 at every rate.
    pub fn compact(model: &str, ident: u16, configuration: &[u8]) -> Self {
        let version = env!("CARGO_PKG_VERSION");
        let on_rs485 = RATES.iter().filter(|(_, rate, _)| *rate != 31_250);
        Self {
            vendor: "labtwin".to_owned(),
            model: model.to_owned(),
            revision: version.to_owned(),
            hardware_release: version.to_owned(),
            software_release: version.to_owned(),
            ident,
            family: 3,
            rates: on_rs485.map(|&(_, rate, max_tsdr)| (rate, max_tsdr)).collect(),
            min_interval: 1,
            features: Features { sync: true, freeze: true, auto_baud: true, ..Features::default() },
            modules: vec![Module::new(model, configuration)],
            ..Self::default()
        }
    }

    /// The latest reply at a rate in bit/s, in bit times. `None` if it cannot use that rate.
    pub fn max_tsdr(&self, bits_per_second: u32) -> Option<u16> {
        self.rates.get(&bits_per_second).copied()
    }
}

/// The optional services of DP-V0.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Features {
    /// Obeys Sync.
    pub sync: bool,
    /// Obeys Freeze.
    pub freeze: bool,
    /// Finds the bus's rate by itself.
    pub auto_baud: bool,
    /// Takes Set_Slave_Add.
    pub set_address: bool,
    /// Takes empty outputs in Clear.
    pub fail_safe: bool,
}

/// The acyclic services.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Dpv1 {
    /// The longest record for a class 1 master. 0 if it serves none.
    pub class1_bytes: u8,
    /// The longest record for a class 2 master. 0 if it serves none.
    pub class2_bytes: u8,
    /// How many class 2 connections it holds at once.
    pub class2_connections: u8,
    /// The alarms that it can send, as the bits that enable them in Set_Prm.
    pub alarms: u8,
}

impl Dpv1 {
    /// The status bytes that begin the user parameters. A GSD makes room for them, and the master's tool fills them in.
    pub const BLANK_STATUS: [u8; 3] = [0; 3];
}

/// How much a station takes. What a file leaves out is the protocol's own limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Limits {
    /// Modules.
    pub modules: usize,
    /// Bytes of input.
    pub input_bytes: usize,
    /// Bytes of output.
    pub output_bytes: usize,
    /// Both together.
    pub data_bytes: usize,
    /// Bytes of user parameters.
    pub parameter_bytes: usize,
    /// Bytes of diagnosis.
    pub diagnosis_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            modules: MAX_DATA,
            input_bytes: MAX_DATA,
            output_bytes: MAX_DATA,
            data_bytes: 2 * MAX_DATA,
            parameter_bytes: MAX_USER_PARAMETERS,
            diagnosis_bytes: MAX_DATA,
        }
    }
}

/// Something to plug into a slot.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Module {
    /// Its name, with runs of blanks made one.
    pub name: String,
    /// The maker's description.
    pub info: String,
    /// Its part of Chk_Cfg.
    pub configuration: Vec<u8>,
    /// The number by which slots name it.
    pub reference: Option<u32>,
    /// Whether a new station starts with it.
    pub is_preset: bool,
    /// Whether it also needs PROFIsafe parameters, which are not computed.
    pub is_profisafe: bool,
    /// Its part of the user parameters.
    pub parameters: ParameterBlock,
}

impl Module {
    /// A module with no parameters.
    pub fn new(name: &str, configuration: &[u8]) -> Self {
        Self { name: name.to_owned(), configuration: configuration.to_vec(), ..Self::default() }
    }

    /// Its bytes of input and of output. `None` if the last identifier is cut short.
    pub fn sizes(&self) -> Option<(usize, usize)> {
        let size = |byte: u8, mask: u8| (usize::from(byte & mask) + 1) << (byte >> 6 & 1);
        let (mut inputs, mut outputs) = (0, 0);
        let mut bytes = self.configuration.iter().copied();
        while let Some(byte) = bytes.next() {
            if byte & 0x30 != 0 {
                inputs += if byte & 0x10 != 0 { size(byte, 0x0F) } else { 0 };
                outputs += if byte & 0x20 != 0 { size(byte, 0x0F) } else { 0 };
                continue;
            }
            outputs += if byte & 0x80 != 0 { size(bytes.next()?, 0x3F) } else { 0 };
            inputs += if byte & 0x40 != 0 { size(bytes.next()?, 0x3F) } else { 0 };
            for _ in 0..(byte & 0x0F) % 15 {
                bytes.next()?;
            }
        }
        Some((inputs, outputs))
    }
}

/// A slot that takes only certain modules.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Slot {
    /// Its place, counted from 1.
    pub number: u8,
    /// What it is for.
    pub name: String,
    /// The reference of the module that it starts with.
    pub default: u32,
    /// The references of the modules that fit.
    pub allowed: Vec<RangeInclusive<u32>>,
}

impl Slot {
    /// Whether the module fits.
    pub fn takes(&self, module: &Module) -> bool {
        let fits = |number| number == self.default || self.allowed.iter().any(|run| run.contains(&number));
        module.reference.is_some_and(fits)
    }
}

/// The maker's words for a slave's diagnosis. Bits count from the byte after a device block's header.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct DiagnosisTexts {
    /// What a set bit means.
    pub bits: BTreeMap<u16, String>,
    /// What a clear bit means.
    pub clear_bits: BTreeMap<u16, String>,
    /// Runs of bits that hold a number.
    pub areas: Vec<DiagnosisArea>,
    /// The maker's own error numbers in channel-related blocks.
    pub channel_errors: BTreeMap<u8, String>,
}

/// A run of diagnosis bits that holds a number.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct DiagnosisArea {
    /// At most 16 bits.
    pub bits: RangeInclusive<u16>,
    /// What each number means.
    pub values: BTreeMap<u16, String>,
}

impl DiagnosisTexts {
    /// What a device-related block says. `data` is the block without its length byte.
    pub fn describe(&self, data: &[u8]) -> Vec<&str> {
        let bit = |number: u16| Some(data.get(usize::from(number / 8))? >> (number % 8) & 1);
        let set = self.bits.iter().filter(|(number, _)| bit(**number) == Some(1));
        let clear = self.clear_bits.iter().filter(|(number, _)| bit(**number) == Some(0));
        let areas = self.areas.iter().filter_map(|area| {
            let mut bits = area.bits.clone().rev();
            area.values
                .get(&bits.try_fold(0, |value: u16, number| Some(value << 1 | u16::from(bit(number)?)))?)
        });
        set.chain(clear).map(|(_, text)| text).chain(areas).map(String::as_str).collect()
    }
}
