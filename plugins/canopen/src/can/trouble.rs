//! What can be wrong with a segment, in words.

use std::sync::Arc;

use labtwin_core::{BusContext, Level, SimDuration, SimTime};
use labtwin_text::{Diagnostic, Text, text};

use super::Loss;

/// A trouble that has been away for so long is news again.
const FORGOTTEN_AFTER: SimDuration = SimDuration::from_secs(5);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Trouble {
    Cut,
    NoTerminator,
    /// The terminators together, in ohms.
    Termination(u32),
    Noise,
    /// Two stations with their bit rates.
    BitRates([(Arc<str>, u32); 2]),
    Unacknowledged(Arc<str>),
    /// Two stations sent one identifier with different data.
    SameIdentifier([Arc<str>; 2]),
    SameNodeId([Arc<str>; 2], u8),
    BusOff(Arc<str>),
    /// A node was addressed that is not there. The names are of the stations without power.
    NoSuchNode(u8, String),
}

impl Trouble {
    pub fn loss(&self) -> Loss {
        match self {
            Self::Cut | Self::Unacknowledged(_) => Loss::Unacknowledged,
            _ => Loss::Destroyed,
        }
    }

    pub fn cause(&self) -> Text {
        match self {
            Self::Cut => text!("can-cut"),
            Self::NoTerminator => text!("can-no-terminator"),
            Self::Termination(ohms) => text!("can-termination", ohms = *ohms),
            Self::Noise => text!("can-noise"),
            Self::BitRates([(one, rate), (other, other_rate)]) => {
                text!("can-bit-rates", one = &**one, rate = *rate, other = &**other, other_rate = *other_rate)
            }
            Self::Unacknowledged(sender) => text!("can-unacknowledged", sender = &**sender),
            Self::SameIdentifier([one, other]) => {
                text!("can-same-identifier", one = &**one, other = &**other)
            }
            Self::SameNodeId([one, other], id) => {
                text!("can-same-node-id", one = &**one, other = &**other, id = *id)
            }
            Self::BusOff(name) => text!("can-bus-off", name = &**name),
            Self::NoSuchNode(id, unpowered) if unpowered.is_empty() => text!("can-no-such-node", id = *id),
            Self::NoSuchNode(id, unpowered) => {
                text!("can-no-such-node-unpowered", id = *id, names = unpowered)
            }
        }
    }

    fn hint(&self) -> Option<Text> {
        match self {
            Self::NoTerminator | Self::Termination(_) => Some(text!("can-termination-hint")),
            Self::Unacknowledged(_) => Some(text!("can-unacknowledged-hint")),
            _ => None,
        }
    }
}

/// Tells the user of each trouble once, although it spoils frame after frame.
#[derive(Debug, Clone, Default, Hash)]
pub(super) struct Herald {
    last_seen: Vec<(Trouble, SimTime)>,
}

impl Herald {
    /// A master that searches for nodes is not worth a notice for each.
    const MOST_MISSING_NODES: usize = 4;

    pub fn announce(&mut self, cx: &mut BusContext<'_>, trouble: &Trouble) {
        self.last_seen.retain(|(_, time)| cx.now - *time < FORGOTTEN_AFTER);
        if let Some((_, time)) = self.last_seen.iter_mut().find(|(known, _)| known == trouble) {
            *time = cx.now;
            return;
        }
        let is_missing_node = |trouble: &Trouble| matches!(trouble, Trouble::NoSuchNode(..));
        let missing_nodes = self.last_seen.iter().filter(|(known, _)| is_missing_node(known)).count();
        if !is_missing_node(trouble) || missing_nodes < Self::MOST_MISSING_NODES {
            self.last_seen.push((trouble.clone(), cx.now));
            cx.notice(Level::Warning, Diagnostic::warning(trouble.cause()).hint(trouble.hint()));
        }
    }
}
