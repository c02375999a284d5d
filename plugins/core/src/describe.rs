//! How devices describe themselves to panels that know nothing about them.

use labtwin_text::Text;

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
