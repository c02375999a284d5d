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
                setting(bus, "delay_ms", time.as_millis().into())
            }
            Trouble::Jam(drive) if self.find_node(drive).is_ok() => {
                setting(drive, "blocked", true.into()).or_else(|_| setting(drive, "brake", 100.0.into()))
            }
            Trouble::Jam(tag) => self.filtered(tag, |_| Ok(Filter::Jam)),
            Trouble::Stuck(tag, value) => {
                self.filtered(tag, |tag| Ok(Filter::Stuck(tag.info.kind.parse(value)?)))
            }
            Trouble::Delay(tag, time) => self.filtered(tag, |_| {
                Ok(Filter::Delay { ticks: (time.0 / TICK.0) as usize, waiting: VecDeque::new() })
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
        let sabotage =
            Sabotage { effect: self.effect_of(&fault.trouble)?, fault: fault.clone(), is_on: false };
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
    fn each_fault(&mut self, mut act: impl FnMut(&mut Self, &mut Sabotage)) {
        let mut faults = std::mem::take(&mut self.shared.faults);
        faults.iter_mut().for_each(|sabotage| act(self, sabotage));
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

    /// Begins and ends the faults whose time has come.
    pub(crate) fn switch_faults(&mut self) {
        let now = self.shared.now;
        self.each_fault(|engine, Sabotage { fault, effect, is_on }| {
            if std::mem::replace(is_on, (fault.from..fault.until).contains(&now)) == *is_on {
                return;
            }
            match effect {
                Effect::Setting { tag, value, before } => {
                    let value = before.take().unwrap_or_else(|| value.clone());
                    *before = is_on.then(|| engine.read_spot(spot(tag)));
                    engine.write_spot(spot(tag), value);
                }
                Effect::Signal { at, hidden, .. } => engine.reveal(*at, hidden),
                Effect::SwapSignals(spots) => engine.swap_signals(*spots),
                Effect::SwapWires(tags) => {
                    for end in engine.shared.wires.iter_mut().flat_map(|wire| [&mut wire.from, &mut wire.to])
                    {
                        tags.iter()
                            .position(|tag| spot(tag) == spot(end))
                            .into_iter()
                            .for_each(|place| *end = tags[1 - place].clone());
                    }
                }
                Effect::Wire { .. } => {}
            }
        });
        self.shared.faults.retain(|sabotage| now < sabotage.fault.until);
    }

    pub(crate) fn sabotage_bodies(&mut self, have_moved: bool) {
        let now = self.shared.now;
        self.each_fault(|engine, sabotage| match &mut sabotage.effect {
            _ if !sabotage.is_on => {}
            Effect::SwapSignals(spots) => engine.swap_signals(*spots),
            // A stuck motor or a jammed axis is stuck for the bodies too.
            Effect::Signal { at, filter: filter @ (Filter::Stuck(_) | Filter::Jam), .. } => {
                let value = filter.pass(now, engine.read_spot(*at));
                engine.write_spot(*at, value);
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
