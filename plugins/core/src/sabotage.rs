//! What each [`Fault`] does to a lab.
//!
//! A signal at the end of a wire goes wrong in that wire. Any other is a machine's own: its sensors are true
//! only while its bodies move, and the rest of the time the machine reports what the fault has made of them.

use std::collections::VecDeque;

use labtwin_text::{Diagnostic, text};

use crate::engine::Engine;
use crate::{Domain, Fault, Lab, NodeId, SimDuration, SimTime, TICK, Tag, TagKey, Trouble, Value};

const MAX_FAULTS: usize = 64;
/// A bouncing contact stays in each position for this many ticks, or a PLC's scan would miss it.
const CHATTER_TICKS: u64 = 12;

type Spot = (NodeId, TagKey);

fn spot(tag: &Tag) -> Spot {
    (tag.node, tag.info.key)
}

#[derive(Clone)]
enum Filter {
    Stuck(Value),
    /// It sticks at the first value that it sees.
    Jam,
    Bounce {
        length: SimDuration,
        last: Option<Value>,
        changed_at: SimTime,
    },
    Delay {
        ticks: usize,
        waiting: VecDeque<Value>,
    },
}

impl Filter {
    fn pass(&mut self, now: SimTime, value: Value) -> Value {
        match self {
            Self::Stuck(stuck) => stuck.clone(),
            Self::Jam => {
                *self = Self::Stuck(value.clone());
                value
            }
            Self::Bounce { length, last, changed_at } => {
                if last.replace(value.clone()).is_some_and(|last| last != value) {
                    *changed_at = now;
                }
                let since = now - *changed_at;
                (value.is_true() != (since < *length && since.as_millis() / CHATTER_TICKS % 2 == 1)).into()
            }
            Self::Delay { ticks, waiting } => {
                waiting.push_back(value);
                if waiting.len() > *ticks + 1 {
                    waiting.pop_front();
                }
                waiting[0].clone()
            }
        }
    }
}

#[derive(Clone)]
enum Effect {
    /// Writes a tag, and at the end what it held before.
    Setting {
        tag: Tag,
        value: Value,
        before: Option<Value>,
    },
    /// On what a wire reads from this tag, or writes to it.
    Wire {
        end: Spot,
        filter: Filter,
    },
    /// With the true value and the false one that stands in its place.
    Signal {
        at: Spot,
        filter: Filter,
        hidden: Option<(Value, Value)>,
    },
    SwapSignals([Spot; 2]),
    SwapWires([Tag; 2]),
}

#[derive(Clone)]
pub(crate) struct Sabotage {
    pub fault: Fault,
    effect: Effect,
    is_on: bool,
    /// A later fault holds the same signal.
    is_covered: bool,
}

impl Sabotage {
    fn is_due(&self, now: SimTime) -> bool {
        (self.fault.from..self.fault.until).contains(&now)
    }
}

impl Lab {
    /// The faults that have been given and not mended, each with whether it is at work now.
    pub fn faults(&self) -> impl Iterator<Item = (&Fault, bool)> {
        self.shared().faults.iter().map(|sabotage| (&sabotage.fault, sabotage.is_on))
    }

    fn is_wired(&self, tag: &Tag) -> bool {
        self.shared().wires.iter().any(|wire| [spot(&wire.from), spot(&wire.to)].contains(&spot(tag)))
    }

    fn filtered(
        &self,
        name: &str,
        filter: impl FnOnce(&Tag) -> Result<Filter, Diagnostic>,
    ) -> Result<Effect, Diagnostic> {
        let tag = self.find_tag(name)?;
        match (filter(&tag)?, self.is_wired(&tag)) {
            (Filter::Jam, _) | (_, false) if !tag.info.writable => {
                Err(text!("fault-unreachable", tag = name).into())
            }
            (filter @ Filter::Jam, _) | (filter, false) => {
                Ok(Effect::Signal { at: spot(&tag), filter, hidden: None })
            }
            (filter, true) => Ok(Effect::Wire { end: spot(&tag), filter }),
        }
    }

    fn effect_of(&self, trouble: &Trouble) -> Result<Effect, Diagnostic> {
        let setting = |node: &str, tag: &str, value: Value| {
            self.find_node(node)?;
            let tag = self
                .find_writable_tag(&format!("{node}.{tag}"))
                .map_err(|_| text!("fault-wrong-target", name = node))?;
            Ok(Effect::Setting { value: tag.info.kind.convert(value), tag, before: None })
        };
        match trouble {
            Trouble::Power(device) => setting(device, "power", false.into()),
            Trouble::Cut(bus) => setting(bus, "cut", true.into()),
            Trouble::Noise(bus, chance) => setting(bus, "noise", (*chance).into()),
            Trouble::Delay(bus, time) if self.find_node(bus).is_ok() => {
                setting(bus, "delay_ms", (time.0.div_ceil(TICK.0) * TICK.as_millis()).into())
            }
            Trouble::Jam(drive) if self.find_node(drive).is_ok() => {
                setting(drive, "blocked", true.into()).or_else(|_| setting(drive, "brake", 100.0.into()))
            }
            Trouble::Jam(tag) => self.filtered(tag, |_| Ok(Filter::Jam)),
            Trouble::Stuck(tag, value) => {
                self.filtered(tag, |tag| Ok(Filter::Stuck(tag.info.kind.parse(value)?)))
            }
            Trouble::Delay(tag, time) => self.filtered(tag, |_| {
                Ok(Filter::Delay { ticks: time.0.div_ceil(TICK.0) as usize, waiting: VecDeque::new() })
            }),
            Trouble::Bounce(name, length) => self.filtered(name, |tag| match tag.info.kind.domain {
                Domain::Bool => {
                    Ok(Filter::Bounce { length: *length, last: None, changed_at: SimTime::NEVER })
                }
                _ => Err(text!("fault-not-a-contact", tag = name).into()),
            }),
            Trouble::Swap(first, second) => match [self.find_tag(first)?, self.find_tag(second)?] {
                tags if tags[0].info.kind != tags[1].info.kind => Err(text!("fault-swap").into()),
                tags if tags.iter().all(|tag| self.is_wired(tag)) => Ok(Effect::SwapWires(tags)),
                tags if tags.iter().all(|tag| tag.info.writable && tag.node == tags[0].node) => {
                    Ok(Effect::SwapSignals(tags.each_ref().map(spot)))
                }
                _ => Err(text!("fault-swap").into()),
            },
        }
    }

    /// Says why a fault cannot be given to this lab, if it cannot.
    pub fn check_fault(&self, fault: &Fault) -> Result<(), Diagnostic> {
        self.effect_of(&fault.trouble).map(drop)
    }

    /// Says so if this lab has no room for so many more faults.
    pub fn check_room_for_faults(&self, count: usize) -> Result<(), Diagnostic> {
        if self.shared().faults.len() + count > MAX_FAULTS {
            return Err(text!("fault-too-many", limit = MAX_FAULTS).into());
        }
        Ok(())
    }

    pub(crate) fn add_fault(&mut self, fault: &Fault) -> Result<(), Diagnostic> {
        let sabotage = Sabotage {
            effect: self.effect_of(&fault.trouble)?,
            fault: fault.clone(),
            is_on: false,
            is_covered: false,
        };
        self.check_room_for_faults(1)?;
        let mut engine = self.engine();
        engine.shared.faults.push(sabotage);
        engine.switch_faults();
        Ok(())
    }

    pub(crate) fn mend(&mut self, fault: &Fault) {
        let mut engine = self.engine();
        engine
            .shared
            .faults
            .iter_mut()
            .filter(|sabotage| sabotage.fault == *fault)
            .for_each(|sabotage| sabotage.fault.until = SimTime::ZERO);
        engine.switch_faults();
    }

    /// Takes off the faults of a device whose tags are about to change, and gives them for adding again.
    pub(crate) fn lift_faults(&mut self, device: NodeId) -> Vec<Fault> {
        let is_its = |sabotage: &&Sabotage| match &sabotage.effect {
            Effect::Setting { tag, .. } => tag.node == device && tag.info.key != crate::node::POWER,
            Effect::Wire { end: at, .. } | Effect::Signal { at, .. } | Effect::SwapSignals([at, _]) => {
                at.0 == device
            }
            Effect::SwapWires(_) => true,
        };
        let lifted: Vec<Fault> =
            self.shared().faults.iter().filter(is_its).map(|sabotage| sabotage.fault.clone()).collect();
        lifted.iter().for_each(|fault| self.mend(fault));
        lifted
    }
}

impl Engine<'_, '_> {
    /// Faults on one signal lie on each other, so they come off in the reverse of the order in which they go on.
    fn each_fault(&mut self, is_reversed: bool, mut act: impl FnMut(&mut Self, &mut Sabotage)) {
        let mut faults = std::mem::take(&mut self.shared.faults);
        match is_reversed {
            true => faults.iter_mut().rev().for_each(|sabotage| act(self, sabotage)),
            false => faults.iter_mut().for_each(|sabotage| act(self, sabotage)),
        }
        self.shared.faults = faults;
    }

    fn read_spot(&self, (node, key): Spot) -> Value {
        self.node(node).read(key)
    }

    fn write_spot(&mut self, at: Spot, value: Value) {
        if self.read_spot(at) != value {
            self.write(at.0, at.1, value);
        }
    }

    fn swap_signals(&mut self, [first, second]: [Spot; 2]) {
        let values = [second, first].map(|at| self.read_spot(at));
        [first, second].into_iter().zip(values).for_each(|(at, value)| self.write_spot(at, value));
    }

    /// Puts the true value back, unless someone has written another since.
    fn reveal(&mut self, at: Spot, hidden: &mut Option<(Value, Value)>) {
        if let Some((truth, _)) = hidden.take().filter(|(_, given)| *given == self.read_spot(at)) {
            self.write_spot(at, truth);
        }
    }

    /// Doing it again undoes it.
    fn swap(&mut self, effect: &Effect) {
        match effect {
            Effect::SwapSignals(spots) => self.swap_signals(*spots),
            Effect::SwapWires(tags) => {
                for end in self.shared.wires.iter_mut().flat_map(|wire| [&mut wire.from, &mut wire.to]) {
                    if let Some(place) = tags.iter().position(|tag| spot(tag) == spot(end)) {
                        *end = tags[1 - place].clone();
                    }
                }
            }
            _ => {}
        }
    }

    /// Where several faults set one tag, the last that is due holds, and the tag is sound once none is.
    fn switch_settings(&mut self) {
        let (now, mut changes) = (self.shared.now, Vec::new());
        let settings = || {
            self.shared.faults.iter().enumerate().filter_map(|(place, sabotage)| match &sabotage.effect {
                Effect::Setting { tag, value, before } => Some((place, sabotage, spot(tag), value, before)),
                _ => None,
            })
        };
        for (place, _, at, ..) in
            settings().filter(|(_, sabotage, ..)| sabotage.is_due(now) != sabotage.is_on)
        {
            let same = || settings().filter(|(_, _, other, ..)| *other == at);
            let sound = same().find_map(|(.., before)| before.clone()).unwrap_or_else(|| self.read_spot(at));
            let due = same().rfind(|(_, sabotage, ..)| sabotage.is_due(now));
            changes.push((place, at, due.map_or(&sound, |(.., value, _)| value).clone(), sound));
        }
        for (place, at, value, sound) in changes {
            self.write_spot(at, value);
            if let Sabotage { effect: Effect::Setting { before, .. }, is_on: was_on, .. } =
                &mut self.shared.faults[place]
            {
                *before = (!*was_on).then_some(sound);
            }
        }
    }

    /// Begins and ends the faults whose time has come.
    pub(crate) fn switch_faults(&mut self) {
        let now = self.shared.now;
        if self.shared.faults.iter().any(|sabotage| sabotage.is_due(now) != sabotage.is_on) {
            self.switch_settings();
            self.each_fault(true, |engine, sabotage| match (sabotage.is_due(now), &mut sabotage.effect) {
                _ if !sabotage.is_on => {}
                (false, Effect::Signal { at, hidden, .. }) => engine.reveal(*at, hidden),
                (_, effect) => engine.swap(effect),
            });
            self.each_fault(false, |engine, sabotage| {
                sabotage.is_on = sabotage.is_due(now);
                if sabotage.is_on {
                    engine.swap(&sabotage.effect);
                }
            });
            self.cover_stuck_signals();
        }
        self.shared.faults.retain(|sabotage| now < sabotage.fault.until);
    }

    /// What a user sets replaces what a stuck signal hides, even if it is the stuck value.
    pub(crate) fn forget_hidden(&mut self, written: Spot) {
        for sabotage in &mut self.shared.faults {
            if let Effect::Signal { at, filter: Filter::Stuck(_) | Filter::Jam, hidden } =
                &mut sabotage.effect
                && *at == written
            {
                *hidden = None;
            }
        }
    }

    /// Of several faults that hold one signal, only the last acts.
    fn cover_stuck_signals(&mut self) {
        let mut held = Vec::new();
        self.each_fault(true, |engine, sabotage| {
            if let Effect::Signal { at, filter: Filter::Stuck(_) | Filter::Jam, hidden } =
                &mut sabotage.effect
                && sabotage.is_on
            {
                sabotage.is_covered = held.contains(at);
                held.push(*at);
                if sabotage.is_covered {
                    engine.reveal(*at, hidden);
                }
            }
        });
    }

    pub(crate) fn sabotage_bodies(&mut self, have_moved: bool) {
        let now = self.shared.now;
        self.each_fault(!have_moved, |engine, sabotage| match &mut sabotage.effect {
            _ if !sabotage.is_on || sabotage.is_covered => {}
            Effect::SwapSignals(spots) => engine.swap_signals(*spots),
            // A stuck motor or a jammed axis is stuck for the bodies too.
            Effect::Signal { at, filter: filter @ (Filter::Stuck(_) | Filter::Jam), hidden } => {
                let found = engine.read_spot(*at);
                let given = filter.pass(now, found.clone());
                // What the bodies set, they will set again. What a user or a program has set comes back at the end.
                if found != given {
                    *hidden = (!have_moved).then(|| (found, given.clone()));
                }
                engine.write_spot(*at, given);
            }
            Effect::Signal { at, filter, hidden } if have_moved => {
                let truth = engine.read_spot(*at);
                let (_, given) = hidden.insert((truth.clone(), filter.pass(now, truth)));
                engine.write_spot(*at, given.clone());
            }
            Effect::Signal { at, hidden, .. } => engine.reveal(*at, hidden),
            _ => {}
        });
    }

    /// What a wire between these tags makes of a value.
    pub(crate) fn sabotage_wire(&mut self, ends: [Spot; 2], value: Value) -> Value {
        let now = self.shared.now;
        self.shared.faults.iter_mut().fold(value, |value, sabotage| match &mut sabotage.effect {
            Effect::Wire { end, filter } if sabotage.is_on && ends.contains(end) => filter.pass(now, value),
            _ => value,
        })
    }
}
