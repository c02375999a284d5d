//! The PLC's memory, which is all the state that a module has.

use std::hash::Hash;
use std::sync::Arc;

use labtwin_core::{StateHasher, Value};
use labtwin_text::Text;

use crate::layout::{NULL_GUARD, SHARED_END};
use crate::module::{Instance, Module};
use crate::register::Register;

const PAGE: usize = 4096;
static EMPTY: [u8; PAGE] = [0; PAGE];

type Pages = Arc<[Option<Box<[u8]>>]>;

/// Most of it is never written, so a copy keeps only its used pages until it is changed or run.
pub(crate) enum Memory {
    Frozen(Pages),
    Plain(Vec<u8>),
    Live(Box<Instance>),
}

impl Default for Memory {
    fn default() -> Self {
        Self::Frozen(vec![None; (SHARED_END - NULL_GUARD) as usize / PAGE].into())
    }
}

impl Clone for Memory {
    fn clone(&self) -> Self {
        match self {
            Self::Frozen(pages) => Self::Frozen(Arc::clone(pages)),
            _ => Self::Frozen(self.pages().map(|page| (page != EMPTY).then(|| page.into())).collect()),
        }
    }
}

impl Memory {
    fn flat(&self) -> Result<&[u8], &Pages> {
        match self {
            Self::Frozen(pages) => Err(pages),
            Self::Plain(bytes) => Ok(bytes),
            Self::Live(instance) => Ok(instance.bytes()),
        }
    }

    pub fn pages(&self) -> impl Iterator<Item = &[u8]> {
        let flat = self.flat().unwrap_or_default().chunks(PAGE);
        let frozen = self.flat().err().into_iter().flat_map(|pages| pages.iter());
        flat.chain(frozen.map(|page| page.as_deref().unwrap_or(&EMPTY)))
    }

    fn copy_to(&self, bytes: &mut [u8], end: usize) {
        let pages = self.pages().zip(bytes[..end].chunks_mut(PAGE));
        pages.filter(|(page, _)| **page != EMPTY).for_each(|(page, copy)| copy.copy_from_slice(page));
    }

    pub fn open(&mut self) -> Bytes<'_> {
        if let Self::Frozen(pages) = self {
            let (end, mut bytes) = (pages.len() * PAGE, vec![0; pages.len() * PAGE]);
            self.copy_to(&mut bytes, end);
            *self = Self::Plain(bytes);
        }
        match self {
            Self::Live(instance) => Bytes(instance.bytes_mut()),
            Self::Plain(bytes) => Bytes(bytes),
            Self::Frozen(_) => unreachable!("it has just been thawed"),
        }
    }

    /// Makes a new instance, which keeps only the shared memories.
    pub fn load(&mut self, module: &Module) -> Result<(), Text> {
        let mut instance = Instance::new(module)?;
        self.copy_to(instance.bytes_mut(), (SHARED_END - NULL_GUARD) as usize);
        module.initialise(Bytes(instance.bytes_mut()));
        *self = Self::Live(instance.into());
        Ok(())
    }

    /// `module` is the one that was last loaded.
    pub fn instance(&mut self, module: &Module) -> Result<&mut Instance, Text> {
        if !matches!(self, Self::Live(_)) {
            let mut instance = Instance::new(module)?;
            let end = instance.bytes().len();
            self.copy_to(instance.bytes_mut(), end);
            *self = Self::Live(instance.into());
        }
        let Self::Live(instance) = self else { unreachable!("it has just been made") };
        Ok(instance)
    }

    pub fn read(&self, Register { address, number }: Register) -> Value {
        let (start, mut bits) = ((address - NULL_GUARD) as usize, [0; 8]);
        let wanted = &mut bits[..number.size() as usize];
        match self.flat() {
            Ok(bytes) => wanted.copy_from_slice(&bytes[start..start + wanted.len()]),
            Err(pages) => {
                for (byte, at) in wanted.iter_mut().zip(start..) {
                    *byte = pages[at / PAGE].as_ref().map_or(0, |page| page[at % PAGE]);
                }
            }
        }
        number.value(u64::from_le_bytes(bits))
    }

    pub fn hash_state(&self, hasher: &mut StateHasher) {
        self.pages().enumerate().filter(|(_, page)| **page != EMPTY).for_each(|page| page.hash(hasher));
    }
}

/// The memory, by the program's addresses. The plain accessors are for addresses that the host has chosen.
pub(crate) struct Bytes<'a>(pub &'a mut [u8]);

impl Bytes<'_> {
    /// For an address that the program has given.
    pub fn checked(&mut self, address: u32, length: usize) -> Option<&mut [u8]> {
        self.0.get_mut(address.checked_sub(NULL_GUARD)? as usize..)?.get_mut(..length)
    }

    pub fn range(&mut self, address: u32, length: u32) -> &mut [u8] {
        &mut self.0[(address - NULL_GUARD) as usize..][..length as usize]
    }

    fn array<const N: usize>(&self, address: u32) -> [u8; N] {
        *self.0[(address - NULL_GUARD) as usize..].first_chunk().expect("the layout has it")
    }

    pub fn int(&self, address: u32) -> i32 {
        i32::from_le_bytes(self.array(address))
    }

    pub fn real(&self, address: u32) -> f64 {
        f64::from_le_bytes(self.array(address))
    }

    pub fn set_int(&mut self, address: u32, value: i32) {
        self.range(address, 4).copy_from_slice(&value.to_le_bytes());
    }

    pub fn set_real(&mut self, address: u32, value: f64) {
        self.range(address, 8).copy_from_slice(&value.to_le_bytes());
    }

    pub fn read(&self, Register { address, number }: Register) -> Value {
        let (mut bits, start) = ([0; 8], (address - NULL_GUARD) as usize);
        bits[..number.size() as usize].copy_from_slice(&self.0[start..start + number.size() as usize]);
        number.value(u64::from_le_bytes(bits))
    }

    pub fn write(&mut self, Register { address, number }: Register, value: &Value) {
        self.range(address, number.size())
            .copy_from_slice(&number.bits(value).to_le_bytes()[..number.size() as usize]);
    }
}
