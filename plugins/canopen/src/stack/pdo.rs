//! Process data: mapping, SYNC, and when each PDO is taken and sent.

use labtwin_core::{Context, SimDuration, SimTime};
use labtwin_text::{Text, text};
use smallvec::SmallVec;

use super::emcy::{PDO_TOO_LONG, PDO_TOO_SHORT};
use super::{NmtState, Stack};
use crate::dictionary::{Address, DataType, Dictionary, Slot, little_endian};
use crate::{Abort, Controller, Frame, ids};

pub const SYNC_ID: u16 = 0x1005;
pub const SYNC_PERIOD: u16 = 0x1006;
/// In a COB-ID: the object does not exist.
pub const INVALID: u32 = 1 << 31;
const NO_REMOTE_REQUEST: u32 = 1 << 30;
const PRODUCES_SYNC: u32 = 1 << 30;
const SHORTEST_SYNC_PERIOD: SimDuration = SimDuration::from_millis(1);

const RPDO_PARAMETERS: u16 = 0x1400;
const TPDO_PARAMETERS: u16 = 0x1800;
/// From a PDO's communication object to its mapping object.
pub(crate) const TO_MAPPING: u16 = 0x200;

const LAST_SYNCHRONOUS: u8 = 240;
const SYNC_THEN_REMOTE: u8 = 252;
const REMOTE_ONLY: u8 = 253;

/// Each mapped entry, or nothing for a dummy, with its number of bits.
type Mapping = SmallVec<[(Option<Slot>, u32); 4]>;

/// A valid PDO of either direction.
#[derive(Debug, Clone, Hash)]
pub struct Pdo {
    /// Of its communication object.
    index: u16,
    cob_id: u32,
    transmission_type: u8,
    inhibit_time: SimDuration,
    event_time: SimDuration,
    mapping: Mapping,
    /// An RPDO's data that wait for SYNC, or what a TPDO last sent or sampled.
    held: Option<SmallVec<[u8; 8]>>,
    is_due: bool,
    quiet_until: SimTime,
    next_event: Option<SimTime>,
    syncs: u8,
}

impl Pdo {
    fn read(dictionary: &Dictionary, index: u16) -> Option<Self> {
        let parameter = |sub_index| dictionary.lookup(index, sub_index);
        let cob_id = parameter(1).filter(|id| id & INVALID == 0 && id & Frame::LAST_STANDARD_ID != 0)?;
        let mapping = read_mapping(dictionary, index, dictionary.lookup(index + TO_MAPPING, 0)?).ok()?;
        (!mapping.is_empty()).then(|| Self {
            index,
            cob_id,
            transmission_type: parameter(2).unwrap_or(255) as u8,
            inhibit_time: SimDuration::from_micros(100) * parameter(3).unwrap_or(0).into(),
            event_time: SimDuration::from_millis(parameter(5).unwrap_or(0).into()),
            mapping,
            held: None,
            is_due: true,
            quiet_until: SimTime::ZERO,
            next_event: None,
            syncs: 0,
        })
    }

    fn id(&self) -> u32 {
        self.cob_id & Frame::LAST_STANDARD_ID
    }

    fn length(&self) -> usize {
        self.mapping.iter().map(|(_, bits)| bits).sum::<u32>().div_ceil(8) as usize
    }

    fn pack(&self, dictionary: &Dictionary) -> SmallVec<[u8; 8]> {
        let add = |word: u128, (slot, bits): &(Option<Slot>, u32)| {
            word << bits | slot.map_or(0, |slot| u128::from(dictionary.get(slot)) & ((1 << bits) - 1))
        };
        SmallVec::from_slice(&self.mapping.iter().rev().fold(0, add).to_le_bytes()[..self.length()])
    }

    fn has_news(&self, dictionary: &Dictionary) -> bool {
        self.held.as_ref() != Some(&self.pack(dictionary))
    }

    /// If the controller does not take it, it stays due.
    fn transmit(&mut self, cx: &mut Context<'_>, controller: &mut Controller, dictionary: &Dictionary) {
        let data = self.pack(dictionary);
        if controller.send(cx, Frame::standard(self.id(), &data)).is_ok() {
            (self.held, self.is_due, self.quiet_until) = (Some(data), false, cx.now + self.inhibit_time);
            self.next_event = (self.event_time.0 > 0).then_some(cx.now + self.event_time);
        }
    }
}

fn read_mapping(dictionary: &Dictionary, index: u16, count: u32) -> Result<Mapping, Abort> {
    let entry = |place: u32| {
        let entry = u8::try_from(place).ok().and_then(|place| dictionary.lookup(index + TO_MAPPING, place));
        resolve(dictionary, index, entry.ok_or(Abort::MAPPING_TOO_LONG)?)
    };
    let mapping: Mapping = (1..=count).map(entry).collect::<Result<_, _>>()?;
    let fits = mapping.iter().map(|(_, bits)| bits).sum::<u32>() <= 64;
    fits.then_some(mapping).ok_or(Abort::MAPPING_TOO_LONG)
}

fn resolve(dictionary: &Dictionary, index: u16, mapped: u32) -> Result<(Option<Slot>, u32), Abort> {
    let (address, bits) = (Address::new((mapped >> 16) as u16, (mapped >> 8) as u8), mapped & 0xFF);
    let is_received = index < TPDO_PARAMETERS;
    let (slot, data_type, is_allowed) = match address.index {
        1..=7 => (None, DataType(address.index), is_received),
        _ => {
            let slot = dictionary.find(address)?;
            let entry = dictionary.entry(slot);
            let has_access =
                if is_received { entry.access.is_writable() } else { entry.access.is_readable() };
            (Some(slot), entry.data_type, entry.is_mappable && has_access)
        }
    };
    let fits = data_type.size().is_some_and(|size| (1..=8 * size as u32).contains(&bits));
    (is_allowed && fits).then_some((slot, bits)).ok_or(Abort::NOT_MAPPABLE)
}

pub fn check_cob_id(old: u32, new: u32) -> Result<(), Abort> {
    let id = new & 0x3FFF_FFFF;
    let moves_while_valid = old & INVALID == 0 && old & 0x3FFF_FFFF != id;
    let is_wrong = moves_while_valid || id > Frame::LAST_STANDARD_ID || ids::is_restricted(id);
    if new & INVALID == 0 && is_wrong { Err(Abort::INVALID_VALUE) } else { Ok(()) }
}

impl Stack {
    pub(super) fn check_pdo_parameter(&self, address: Address, old: u32, new: u32) -> Result<(), Abort> {
        let index = address.index & !TO_MAPPING;
        let is_valid = self.dictionary.lookup(index, 1).is_some_and(|id| id & INVALID == 0);
        let last_reserved = if index < TPDO_PARAMETERS { REMOTE_ONLY } else { SYNC_THEN_REMOTE - 1 };
        match (address.index == index, address.sub_index) {
            (true, 1) => check_cob_id(old, new),
            (true, 2) if (LAST_SYNCHRONOUS + 1..=last_reserved).contains(&(new as u8)) => {
                Err(Abort::INVALID_VALUE)
            }
            (true, 3) if is_valid => Err(Abort::INVALID_VALUE),
            (true, _) => Ok(()),
            (false, _) if is_valid => Err(Abort::UNSUPPORTED_ACCESS),
            (false, 0) => read_mapping(&self.dictionary, index, new).map(drop),
            (false, _) if self.dictionary.lookup(address.index, 0) != Some(0) => {
                Err(Abort::UNSUPPORTED_ACCESS)
            }
            (false, _) if new == 0 => Ok(()),
            (false, _) => resolve(&self.dictionary, index, new).map(drop),
        }
    }

    /// Starts all PDOs afresh: each TPDO that goes by events is due.
    pub(super) fn configure_pdos(&mut self) {
        let dictionary = &self.dictionary;
        [self.rpdos, self.tpdos] = [RPDO_PARAMETERS, TPDO_PARAMETERS].map(|first| {
            let indexes = dictionary.description.objects.iter().map(|object| object.index);
            let indexes = indexes.filter(|index| (first..first + TO_MAPPING).contains(index));
            indexes.filter_map(|index| Pdo::read(dictionary, index)).collect()
        });
    }

    pub(super) fn configure_pdo(&mut self, written_index: u16) {
        let index = written_index & !TO_MAPPING;
        let pdos = if index < TPDO_PARAMETERS { &mut self.rpdos } else { &mut self.tpdos };
        pdos.retain(|pdo| pdo.index != index);
        pdos.extend(Pdo::read(&self.dictionary, index));
        pdos.sort_by_key(|pdo| pdo.index);
    }

    pub(super) fn configure_sync(&mut self, now: SimTime) {
        let cob_id = self.dictionary.lookup(SYNC_ID, 0).filter(|id| *id != 0).unwrap_or(ids::SYNC);
        self.sync_id = cob_id & Frame::LAST_STANDARD_ID;
        let period = self
            .dictionary
            .lookup(SYNC_PERIOD, 0)
            .filter(|period| *period > 0 && cob_id & PRODUCES_SYNC != 0);
        self.next_sync =
            period.map(|period| now + SimDuration::from_micros(period.into()).max(SHORTEST_SYNC_PERIOD));
    }

    pub(super) fn produce_sync(&mut self, cx: &mut Context<'_>) {
        if self.next_sync.is_some_and(|time| time <= cx.now) {
            self.configure_sync(cx.now);
            if self.state != NmtState::Stopped {
                self.send(cx, self.sync_id, &[]);
                // Its own SYNC is no frame in the monitor yet, so a refusal has nowhere to go.
                let _ = self.obey_sync(cx, &Frame::standard(self.sync_id, &[]));
            }
        }
    }

    pub(super) fn obey_sync(&mut self, cx: &mut Context<'_>, frame: &Frame) -> Result<(), Text> {
        if self.state != NmtState::Operational {
            return Ok(());
        }
        if frame.length() > 1 {
            return Err(text!("canopen-ignored-sync-length", length = frame.length()));
        }
        for pdo in &mut self.tpdos {
            pdo.syncs = pdo.syncs.saturating_add(1);
            match pdo.transmission_type {
                0 if pdo.has_news(&self.dictionary) => {
                    pdo.transmit(cx, &mut self.controller, &self.dictionary)
                }
                every @ 1..=LAST_SYNCHRONOUS if pdo.syncs >= every => {
                    pdo.syncs = 0;
                    pdo.transmit(cx, &mut self.controller, &self.dictionary);
                }
                SYNC_THEN_REMOTE => pdo.held = Some(pdo.pack(&self.dictionary)),
                _ => {}
            }
        }
        let mut outcome = Ok(());
        for place in 0..self.rpdos.len() {
            if let Some(data) = self.rpdos[place].held.take() {
                outcome = outcome.and(self.unpack(place, &data));
            }
        }
        outcome
    }

    /// The values in a frame, if it is one of this node's TPDOs.
    pub(super) fn read_tpdo(&self, frame: &Frame) -> Option<SmallVec<[(Slot, u64); 4]>> {
        let is_it = |index: &u16| {
            self.dictionary.lookup(*index, 1).map(|id| id & !NO_REMOTE_REQUEST) == Some(frame.id())
        };
        let mut indexes = self.dictionary.description.objects.iter().map(|object| object.index);
        let index = indexes
            .find(|index| (TPDO_PARAMETERS..TPDO_PARAMETERS + TO_MAPPING).contains(index) && is_it(index))?;
        let pdo = Pdo::read(&self.dictionary, index).filter(|pdo| pdo.length() <= frame.data().len())?;
        let mut word = u128::from(little_endian(frame.data()));
        let mut take = |(slot, bits): &(Option<Slot>, u32)| {
            let value = (word & ((1 << bits) - 1)) as u64;
            word >>= bits;
            Some(((*slot)?, value))
        };
        Some(pdo.mapping.iter().filter_map(&mut take).collect())
    }

    /// The identifier of each valid RPDO, with the entry that comes first in it.
    pub fn rpdo_heads(&self) -> impl Iterator<Item = (u16, u32, Option<Slot>)> {
        let indexes = self.dictionary.description.objects.iter().map(|object| object.index);
        let indexes = indexes.filter(|index| (RPDO_PARAMETERS..RPDO_PARAMETERS + TO_MAPPING).contains(index));
        indexes
            .filter_map(|index| Pdo::read(&self.dictionary, index))
            .map(|pdo| (pdo.index, pdo.id(), pdo.mapping[0].0))
    }

    pub(super) fn take_rpdo(&mut self, cx: &mut Context<'_>, frame: &Frame) -> Result<(), Text> {
        let Some(place) = self.rpdos.iter().position(|pdo| pdo.id() == frame.id()) else {
            let (service, node_id) = ids::split(frame.id());
            return match ids::rpdo_number(service).filter(|_| node_id == self.link.node_id) {
                Some(number) => Err(text!("canopen-ignored-no-rpdo", number = number)),
                None => Ok(()),
            };
        };
        self.need_operational()?;
        let (length, mapped) = (frame.data().len(), self.rpdos[place].length());
        if length < mapped && !(self.is_legacy && length >= 2) {
            self.raise_error(cx, PDO_TOO_SHORT);
            return Err(text!("canopen-ignored-pdo-length", length = length, mapped = mapped));
        }
        self.clear_error(cx, PDO_TOO_SHORT);
        match length > mapped && !self.is_legacy {
            true => self.raise_error(cx, PDO_TOO_LONG),
            false => self.clear_error(cx, PDO_TOO_LONG),
        }
        if self.rpdos[place].transmission_type > LAST_SYNCHRONOUS {
            return self.unpack(place, frame.data());
        }
        self.rpdos[place].held = Some(SmallVec::from_slice(frame.data()));
        Ok(())
    }

    fn need_operational(&self) -> Result<(), Text> {
        match self.state {
            NmtState::Operational => Ok(()),
            state => Err(text!(
                "canopen-ignored-pdo-state",
                state = state.name(),
                id = format!("{:02X}", self.link.node_id)
            )),
        }
    }

    /// Writes the entries that the data hold whole.
    fn unpack(&mut self, place: usize, data: &[u8]) -> Result<(), Text> {
        let (word, mut offset, mut outcome) = (u128::from(little_endian(data)), 0, Ok(()));
        for &(slot, bits) in &self.rpdos[place].mapping {
            let raw = (word >> offset & ((1 << bits) - 1)) as u64;
            offset += bits;
            let Some(slot) = slot.filter(|_| offset as usize <= 8 * data.len()) else { continue };
            match self.dictionary.check(slot, raw) {
                Ok(()) => {
                    self.dictionary.set(slot, raw);
                    self.events.written.push(slot);
                }
                Err(abort) => {
                    let address = self.dictionary.entry(slot).address.to_string();
                    outcome = Err(text!("canopen-value-refused", address = address, why = Text::from(abort)));
                }
            }
        }
        outcome
    }

    pub(super) fn answer_pdo_request(&mut self, cx: &mut Context<'_>, frame: &Frame) -> Result<(), Text> {
        let Some(place) = self.tpdos.iter().position(|pdo| pdo.id() == frame.id()) else { return Ok(()) };
        self.need_operational()?;
        let pdo = &mut self.tpdos[place];
        match pdo.held.clone() {
            _ if pdo.cob_id & NO_REMOTE_REQUEST != 0 => return Err(text!("canopen-ignored-pdo-request")),
            Some(sample) if pdo.transmission_type == SYNC_THEN_REMOTE => self.send(cx, frame.id(), &sample),
            _ => pdo.transmit(cx, &mut self.controller, &self.dictionary),
        }
        Ok(())
    }

    /// Has the event-driven TPDOs that map this entry sent, even if it has not changed.
    pub fn announce(&mut self, slot: Slot) {
        for pdo in &mut self.tpdos {
            pdo.is_due |= pdo.mapping.iter().any(|(mapped, _)| *mapped == Some(slot));
        }
    }

    /// Returns when a timer next runs out.
    pub(super) fn send_due_tpdos(&mut self, cx: &mut Context<'_>) -> Option<SimTime> {
        let has_changed = std::mem::take(&mut self.dictionary.has_changed);
        if self.state != NmtState::Operational {
            return None;
        }
        let by_events = self.tpdos.iter_mut().filter(|pdo| pdo.transmission_type > REMOTE_ONLY);
        let timers = by_events.filter_map(|pdo| {
            pdo.is_due |= pdo.next_event.take_if(|time| *time <= cx.now).is_some();
            pdo.is_due |= has_changed && pdo.has_news(&self.dictionary);
            if pdo.is_due && pdo.quiet_until <= cx.now {
                pdo.transmit(cx, &mut self.controller, &self.dictionary);
            }
            if pdo.is_due { Some(pdo.quiet_until).filter(|time| *time > cx.now) } else { pdo.next_event }
        });
        timers.min()
    }
}
