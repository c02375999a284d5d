//! Parts to build a station from. Each is a device with its own tags, and wires join it to the [`World`] where boxes move.

mod body;
mod world;

use std::hash::Hash;

use bevy_math::Vec3;
use labtwin_core::body::Piece;
use labtwin_core::describe::{Control, ControlGroup, ControlKind, Health, Status, Tint};
use labtwin_core::{
    Context, Device, Model, StateHasher, TICK, TagDef, TagInfo, TagKey, TagTable, Value, ValueType,
    hash_reals,
};
use labtwin_text::{Text, text};
use serde::Deserialize;

pub use world::{Member, World};

/// The height of a conveyor's belt above where it stands, in metres.
pub const BELT: f32 = 0.1;

/// The colours of buttons and lamps.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[allow(missing_docs, reason = "they are colours")]
pub enum Colour {
    #[default]
    Green,
    Amber,
    Red,
    Blue,
}

/// What a part is. Lengths are metres, and speeds metres a second.
#[derive(Debug, Clone, Copy, PartialEq)]
#[allow(missing_docs, reason = "the manual's table explains the fields")]
pub enum Design {
    /// The place where boxes appear.
    Box {
        size: Vec3,
        is_metal: bool,
        every_ticks: u32,
    },
    /// It carries along its own x.
    Conveyor {
        length: f32,
        width: f32,
        speed: f32,
    },
    /// It pushes along its own z.
    Pusher {
        stroke: f32,
        speed: f32,
    },
    /// Its beam runs along its own z.
    LightBarrier {
        length: f32,
        only_metal: bool,
    },
    Button {
        colour: Colour,
        latches: bool,
        is_normally_closed: bool,
    },
    Lamp {
        colour: Colour,
    },
    Wall {
        size: Vec3,
    },
    Patch {
        length: f32,
        width: f32,
        friction: f32,
    },
}

/// One part.
#[derive(Debug, Clone)]
pub struct Part {
    /// What it is.
    pub design: Design,
    is_powered: bool,
    /// What it is told: to run, to extend, to shine; or that it is pressed or blocked.
    is_on: bool,
    is_reversed: bool,
    is_jammed: bool,
    /// How far a belt has run, or a pusher is out.
    way: f64,
    /// The boxes that have been fed, or have passed.
    count: u64,
    ticks: u32,
}

type Row = TagDef<Part>;

macro_rules! input {
    ($name:literal, $about:expr) => {
        Row::new($name, ValueType::BOOL, || $about, |part| part.is_on.into())
            .write(|part, _, value| part.switch(value.is_true()))
    };
}

const COUNT: Row = Row::new("count", ValueType::ULINT, || text!("tag-part-count"), |part| part.count.into());
const BLOCKED: Row =
    Row::new("blocked", ValueType::BOOL, || text!("tag-part-jammed"), |part| part.is_jammed.into())
        .write(|part, _, value| part.is_jammed = value.is_true());

static BOX: &[Row] = &[input!("feed", text!("tag-part-feed")), COUNT];
static CONVEYOR: &[Row] = &[
    input!("run", text!("tag-part-run")),
    Row::new("reverse", ValueType::BOOL, || text!("tag-part-reverse"), |part| part.is_reversed.into())
        .write(|part, _, value| part.is_reversed = value.is_true()),
    Row::new("speed", ValueType::LREAL, || text!("tag-part-speed"), |part| part.belt_speed().into())
        .unit("m/s"),
    BLOCKED,
];
static PUSHER: &[Row] = &[
    input!("extend", text!("tag-part-extend")),
    Row::new("retracted", ValueType::BOOL, || text!("tag-part-retracted"), |part| (part.way <= 0.002).into()),
    Row::new(
        "extended",
        ValueType::BOOL,
        || text!("tag-part-extended"),
        |part| {
            matches!(part.design, Design::Pusher { stroke, .. } if part.way >= f64::from(stroke) - 0.002)
                .into()
        },
    ),
    Row::new("position", ValueType::LREAL, || text!("tag-part-position"), |part| part.way.into()).unit("m"),
    BLOCKED,
];
static BARRIER: &[Row] = &[
    Row::new(
        "detects",
        ValueType::BOOL,
        || text!("tag-part-detects"),
        |part| (part.is_on && part.is_powered).into(),
    ),
    COUNT,
    input!("interrupted", text!("tag-part-interrupted")),
];
static BUTTON: &[Row] = &[
    input!("pressed", text!("tag-part-pressed")),
    Row::new(
        "contact",
        ValueType::BOOL,
        || text!("tag-part-contact"),
        |part| {
            (part.is_powered
                && part.is_on != matches!(part.design, Design::Button { is_normally_closed: true, .. }))
            .into()
        },
    ),
];
static LAMP: &[Row] = &[input!("on", text!("tag-part-lamp"))];

impl Part {
    /// A part at rest. A place for boxes has fed its first.
    pub fn new(design: Design) -> Self {
        let count = matches!(design, Design::Box { .. }).into();
        Self {
            design,
            is_powered: false,
            is_on: false,
            is_reversed: false,
            is_jammed: false,
            way: 0.0,
            count,
            ticks: 0,
        }
    }

    fn rows(&self) -> &'static [Row] {
        match self.design {
            Design::Box { .. } => BOX,
            Design::Conveyor { .. } => CONVEYOR,
            Design::Pusher { .. } => PUSHER,
            Design::LightBarrier { .. } => BARRIER,
            Design::Button { .. } => BUTTON,
            Design::Lamp { .. } => LAMP,
            Design::Wall { .. } | Design::Patch { .. } => &[],
        }
    }

    fn switch(&mut self, is_on: bool) {
        self.count += u64::from(is_on && !self.is_on && self.is_powered);
        self.is_on = is_on;
    }

    fn belt_speed(&self) -> f64 {
        match self.design {
            Design::Conveyor { speed, .. } if self.is_on && self.is_powered && !self.is_jammed => {
                f64::from(if self.is_reversed { -speed } else { speed })
            }
            _ => 0.0,
        }
    }
}

impl Design {
    /// What people call it.
    pub fn title(&self) -> Text {
        match self {
            Self::Box { .. } => text!("kind-box"),
            Self::Conveyor { .. } => text!("kind-conveyor"),
            Self::Pusher { .. } => text!("kind-pusher"),
            Self::LightBarrier { .. } => text!("kind-light-barrier"),
            Self::Button { .. } => text!("kind-button"),
            Self::Lamp { .. } => text!("kind-lamp"),
            Self::Wall { .. } => text!("kind-wall"),
            Self::Patch { .. } => text!("kind-patch"),
        }
    }
}

impl Model for Part {
    fn kind(&self) -> Text {
        self.design.title()
    }

    fn status(&self) -> Status {
        match self.design {
            Design::Wall { .. } | Design::Patch { .. } => Status::new(Health::Normal, Text::verbatim("")),
            Design::Box { .. } => Status::new(Health::Normal, Text::verbatim(self.count)),
            _ if self.is_on => Status::new(Health::On, text!("part-on")),
            _ => Status::new(Health::Normal, text!("part-off")),
        }
    }

    fn tags(&self) -> Vec<TagInfo> {
        self.rows().infos()
    }

    fn read(&self, key: TagKey) -> Value {
        self.rows().read(self, key)
    }

    fn write(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        self.rows().write(self, cx, key, value);
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        (self.is_on, self.is_reversed, self.is_jammed, self.count, self.ticks).hash(hasher);
        hash_reals(hasher, [self.way]);
    }
}

impl Device for Part {
    fn power_on(&mut self, _: &mut Context<'_>) {
        self.is_powered = true;
    }

    fn power_off(&mut self, _: &mut Context<'_>) {
        self.is_powered = false;
    }

    fn moves(&self) -> bool {
        matches!(self.design, Design::Box { .. } | Design::Conveyor { .. } | Design::Pusher { .. })
    }

    fn step(&mut self, _: &mut Context<'_>) {
        match self.design {
            Design::Box { every_ticks: every @ 1.., .. } if self.is_powered => {
                self.ticks = (self.ticks + 1) % every;
                self.count += u64::from(self.ticks == 0);
            }
            // With no power its spring takes it back.
            Design::Pusher { stroke, speed } if !self.is_jammed => {
                let step = f64::from(if self.is_on && self.is_powered { speed } else { -speed })
                    * TICK.as_secs_f64();
                self.way = (self.way + step).clamp(0.0, stroke.into());
            }
            _ => self.way += self.belt_speed() * TICK.as_secs_f64(),
        }
    }

    fn body(&self) -> Vec<Piece> {
        body::pieces(self)
    }

    fn controls(&self) -> Vec<ControlGroup> {
        let (kind, tag, colour) = match self.design {
            Design::Button { colour, latches, .. } => {
                (if latches { ControlKind::Switch } else { ControlKind::Button }, "pressed", colour)
            }
            Design::Lamp { colour } => (ControlKind::Lamp, "on", colour),
            _ => return Vec::new(),
        };
        let tint = [Tint::Green, Tint::Amber, Tint::Red, Tint::Plain][colour as usize];
        // With no label, a control goes by its device's name.
        let control = Control {
            label: Text::verbatim(""),
            tag,
            kind,
            tint,
            key: None,
            on: self.is_on && (self.is_powered || tag == "pressed"),
        };
        vec![ControlGroup { title: text!("part-controls"), controls: vec![control] }]
    }
}
