//! How devices describe themselves to panels that know nothing about them.

use labtwin_text::Text;

use crate::{SimDuration, SimTime};

/// The colour of a status.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Health {
    /// Nothing to remark on.
    Normal,
    /// Running.
    On,
    /// Stopped, or waiting for something.
    Warning,
    /// Broken.
    Fault,
    /// Real hardware.
    Real,
}

/// How a node is doing.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Status {
    /// At a glance.
    pub health: Health,
    /// In a few words.
    pub text: Text,
}

impl Status {
    /// A status.
    pub fn new(health: Health, text: Text) -> Self {
        Self { health, text }
    }
}

/// Controls that belong together.
#[derive(Debug, Clone, PartialEq)]
pub struct ControlGroup {
    /// The heading.
    pub title: Text,
    /// The controls, in order.
    pub controls: Vec<Control>,
}

/// A button, a switch or a lamp on a BOOL tag.
#[derive(Debug, Clone, PartialEq)]
pub struct Control {
    /// What it is called.
    pub label: Text,
    /// The tag, without the device's name.
    pub tag: &'static str,
    /// How it works.
    pub kind: ControlKind,
    /// Its colour.
    pub tint: Tint,
    /// The key that works it, such as `ArrowLeft`, `PageUp` or `G`.
    pub key: Option<&'static str>,
    /// The tag's value now.
    pub on: bool,
}

/// How a control works.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ControlKind {
    /// True while it is held.
    Button,
    /// Stays where it was put.
    Switch,
    /// Only shows.
    Lamp,
}

/// The colours of a control desk.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are colours")]
pub enum Tint {
    Plain,
    Green,
    Amber,
    Red,
}

/// Bytes that people address by number.
#[derive(Debug, Clone, PartialEq)]
pub struct MemoryArea<'a> {
    /// The start of its tags: with `%X`, byte 3 is `%X3` and its lowest bit is `%X3.0`.
    pub prefix: &'static str,
    /// What it is for.
    pub title: Text,
    /// Its content.
    pub bytes: &'a [u8],
}

/// A state diagram, and where a device stands in it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StateMachine {
    /// The heading.
    pub title: Text,
    /// The states.
    pub states: Vec<State>,
    /// The ways between them.
    pub transitions: Vec<Transition>,
    /// A place in `states`, or nothing while the device has no power.
    pub current: Option<usize>,
}

/// A box of a state diagram.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct State {
    /// What it is called.
    pub name: Text,
    /// Its place on a grid, from the left.
    pub column: u8,
    /// Its place on a grid, from the top.
    pub row: u8,
}

/// An arrow of a state diagram.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Transition {
    /// A place in [`StateMachine::states`].
    pub from: usize,
    /// A place in [`StateMachine::states`].
    pub to: usize,
    /// What causes it, in a word or two.
    pub label: Text,
}

/// A word whose bits have names.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BitField {
    /// The heading.
    pub title: Text,
    /// The word now.
    pub value: u64,
    /// The number and name of each bit that has a meaning, lowest first.
    pub bits: Vec<(u8, Text)>,
}

/// A time-out that people should see run down.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Timer {
    /// What it is called, such as `R`.
    pub name: Text,
    /// Whose it is, such as a connection's. Timers that follow each other with one owner share a heading.
    pub owner: Text,
    /// What it waits for, and what its expiry does.
    pub about: Text,
    /// How long it runs.
    pub length: SimDuration,
    /// When it expires, while it runs.
    pub expiry: Option<SimTime>,
}

/// Something that a device keeps a list of, such as its connections.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Table {
    /// The heading.
    pub title: Text,
    /// The heading of each column.
    pub columns: Vec<Text>,
    /// The cells, by row.
    pub rows: Vec<Vec<Text>>,
}

/// Samples that a device has recorded by itself.
#[derive(Debug, Clone, PartialEq)]
pub struct Capture {
    /// Whether it is still recording.
    pub status: Status,
    /// The time between two samples.
    pub period: SimDuration,
    /// Each channel's name and samples. All have as many.
    pub channels: Vec<(String, Vec<f64>)>,
}
