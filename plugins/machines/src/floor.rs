//! The floor that a robot drives on. Places are in metres from the robot's start, with y to its left.

use std::hash::Hash;
use std::sync::Arc;

use bevy_math::{DVec2, Vec3};
use labtwin_core::body::{Finish, Piece, Surface};
use labtwin_core::describe::{Control, ControlGroup, ControlKind, Health, Status, Tint};
use labtwin_core::settings::BoundedReal;
use labtwin_core::{Device, Model, StateHasher, TagDef, ValueType, hash_reals, tags_from_table};
use labtwin_text::{Text, text};
use serde::Deserialize;
use serde::de::{Deserializer, Error};

/// A floor has at most this many patches, and as many obstacles.
pub const MAX_FEATURES: usize = 64;
/// The height of the floor's surface in the room.
pub(crate) const TOP: f32 = 0.004;
const TILE: f64 = 0.5;

/// A coefficient of static friction.
pub type Friction = BoundedReal<0, 2>;
/// A coordinate, in metres.
pub type Coordinate = BoundedReal<-50, 50>;
/// A length, in metres.
pub type Length = BoundedReal<0, 50>;

/// A rectangle with a surface of its own.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Patch {
    /// Its middle.
    pub centre_m: (Coordinate, Coordinate),
    /// Its extent along x and y.
    pub size_m: (Length, Length),
    /// How well a wheel grips on it.
    pub friction: Friction,
    /// Whether it blinds a mouse.
    pub glass: bool,
}

impl Default for Patch {
    fn default() -> Self {
        let Obstacle { centre_m, size_m, .. } = Obstacle::default();
        Self { centre_m, size_m, friction: BoundedReal(0.05), glass: false }
    }
}

impl Patch {
    fn covers(&self, point: DVec2) -> bool {
        (point - pair(self.centre_m)).abs().cmple(pair(self.size_m) / 2.0).all()
    }
}

/// A crate that does not give way.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Obstacle {
    /// Its middle.
    pub centre_m: (Coordinate, Coordinate),
    /// Its extent along x and y.
    pub size_m: (Length, Length),
    /// How tall it is drawn.
    pub height_m: Length,
}

impl Default for Obstacle {
    fn default() -> Self {
        let side = BoundedReal(0.4);
        Self {
            centre_m: (BoundedReal(1.0), BoundedReal(0.0)),
            size_m: (side, side),
            height_m: BoundedReal(0.3),
        }
    }
}

/// Up to [`MAX_FEATURES`] patches or obstacles.
#[derive(Debug, Clone, PartialEq)]
pub struct Features<F>(pub Arc<[F]>);

impl<F> Default for Features<F> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<'de, F: Deserialize<'de>> Deserialize<'de> for Features<F> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Vec::deserialize(deserializer)? {
            list if list.len() <= MAX_FEATURES => Ok(Self(list.into())),
            list => Err(D::Error::custom(text!("floor-too-many", count = list.len(), limit = MAX_FEATURES))),
        }
    }
}

/// What lies and stands on a floor. It never changes, so a robot is built with a copy.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Layout {
    /// Where they overlap, the last one counts.
    pub patches: Features<Patch>,
    /// The obstacles.
    pub obstacles: Features<Obstacle>,
}

/// What can be changed about a floor while the lab runs. Wires bring it to a robot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Condition {
    /// How well a wheel grips, off the patches.
    pub friction: Friction,
    /// Whether it blinds a mouse, off the patches.
    pub glass: bool,
    /// Whether the patches are there.
    pub has_patches: bool,
    /// Whether the obstacles are there.
    pub has_obstacles: bool,
}

impl Default for Condition {
    fn default() -> Self {
        Self { friction: BoundedReal(0.8), glass: false, has_patches: true, has_obstacles: true }
    }
}

impl Condition {
    /// The friction at a point, and whether it is glass.
    pub(crate) fn surface_at(&self, layout: &Layout, point: DVec2) -> (f64, bool) {
        let patches = if self.has_patches { &*layout.patches.0 } else { &[] };
        patches
            .iter()
            .rfind(|patch| patch.covers(point))
            .map_or((self.friction.0, self.glass), |patch| (patch.friction.0, patch.glass))
    }

    pub(crate) fn hash_state(&self, hasher: &mut StateHasher) {
        (self.glass, self.has_patches, self.has_obstacles).hash(hasher);
        hash_reals(hasher, [self.friction.0]);
    }
}

pub(crate) fn pair<const LEAST: i32, const MOST: i32>(
    (x, y): (BoundedReal<LEAST, MOST>, BoundedReal<LEAST, MOST>),
) -> DVec2 {
    DVec2::new(x.0, y.0)
}

/// A place on the floor as a point of the room, where y is up.
pub(crate) fn in_room(place: DVec2, height: f32) -> Vec3 {
    Vec3::new(place.x as f32, height, -place.y as f32)
}

/// The model of a floor. It has no edge: beyond the part that is drawn, it goes on alike.
#[derive(Debug, Clone, PartialEq)]
pub struct Floor {
    /// The middle of the part that is drawn.
    pub centre_m: (Coordinate, Coordinate),
    /// The extent of the part that is drawn.
    pub size_m: (Length, Length),
    /// What lies and stands on it.
    pub layout: Layout,
    /// How it is now.
    pub condition: Condition,
}

impl Default for Floor {
    fn default() -> Self {
        Self {
            centre_m: (BoundedReal(1.0), BoundedReal(0.25)),
            size_m: (BoundedReal(4.0), BoundedReal(5.5)),
            layout: Layout::default(),
            condition: Condition::default(),
        }
    }
}

type Row = TagDef<Floor>;

macro_rules! switch {
    ($name:literal, $about:expr, $field:ident) => {
        Row::new($name, ValueType::BOOL, || $about, |floor| floor.condition.$field.into())
            .write(|floor, _, value| floor.condition.$field = value.is_true())
    };
}

static TAGS: &[Row] = &[
    Row::new(
        "friction",
        Friction::TYPE,
        || text!("tag-floor-friction"),
        |floor| floor.condition.friction.0.into(),
    )
    .write(|floor, _, value| floor.condition.friction.0 = value.real()),
    switch!("glass", text!("tag-floor-glass"), glass),
    switch!("patches", text!("tag-floor-patches"), has_patches),
    switch!("obstacles", text!("tag-floor-obstacles"), has_obstacles),
];

impl Model for Floor {
    fn kind(&self) -> Text {
        text!("floor-kind")
    }

    fn status(&self) -> Status {
        let friction = format!("{:.2}", self.condition.friction.0);
        match self.condition.glass {
            true => Status::new(Health::Warning, text!("floor-status-glass", friction = friction)),
            false => Status::new(Health::Normal, text!("floor-status", friction = friction)),
        }
    }

    tags_from_table!(TAGS);

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.condition.hash_state(hasher);
    }
}

const LINOLEUM: Finish = Finish::new(0x6E767E, Surface::Matt);
const JOINT: Finish = Finish::new(0x59616A, Surface::Matt);
const GLASS: Finish = Finish::new(0x9FD3DE, Surface::Metal);
const OIL: Finish = Finish::new(0x23262E, Surface::Paint);
const WOOD: Finish = Finish::new(0xC79A5E, Surface::Matt);
const BATTEN: Finish = Finish::new(0x9C7440, Surface::Matt);
const X_AXIS: Finish = Finish::new(0xD9483B, Surface::Matt);
const Y_AXIS: Finish = Finish::new(0x3FAE5A, Surface::Matt);

/// A box that stands on the room's ground.
fn slab(centre: DVec2, size: DVec2, height: f32, finish: Finish) -> Piece {
    Piece::block([size.x as f32, height, size.y as f32], in_room(centre, height / 2.0), finish)
}

impl Device for Floor {
    fn body(&self) -> Vec<Piece> {
        let (centre, size) = (pair(self.centre_m), pair(self.size_m));
        let mut pieces = vec![
            slab(centre, size, TOP, if self.condition.glass { GLASS } else { LINOLEUM }).showing("friction"),
        ];
        let (first, last) = (
            ((centre - size / 2.0) / TILE).ceil().as_ivec2(),
            ((centre + size / 2.0) / TILE).floor().as_ivec2(),
        );
        let joint = |centre, size| slab(centre, size, TOP + 0.0005, JOINT);
        pieces.extend(
            (first.x..=last.x).map(|tile| joint(centre.with_x(f64::from(tile) * TILE), size.with_x(0.008))),
        );
        pieces.extend(
            (first.y..=last.y).map(|tile| joint(centre.with_y(f64::from(tile) * TILE), size.with_y(0.008))),
        );
        for (axis, finish) in [(DVec2::X, X_AXIS), (DVec2::Y, Y_AXIS)] {
            pieces.push(slab(axis * TILE / 2.0, axis * TILE + 0.02, TOP + 0.001, finish));
        }
        for patch in self.layout.patches.0.iter().filter(|_| self.condition.has_patches) {
            let finish = if patch.glass { GLASS } else { OIL };
            pieces
                .push(slab(pair(patch.centre_m), pair(patch.size_m), TOP + 0.002, finish).showing("patches"));
        }
        for obstacle in self.layout.obstacles.0.iter().filter(|_| self.condition.has_obstacles) {
            let (centre, size, height) =
                (pair(obstacle.centre_m), pair(obstacle.size_m), obstacle.height_m.0 as f32);
            let batten = DVec2::splat(size.min_element() / 8.0);
            let corners = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)].map(DVec2::from);
            pieces.push(slab(centre, size - batten / 2.0, height * 0.97, WOOD).showing("obstacles"));
            pieces.extend(
                corners.map(|corner| slab(centre + corner * (size - batten) / 2.0, batten, height, BATTEN)),
            );
        }
        pieces
    }

    fn controls(&self) -> Vec<ControlGroup> {
        let switch = |label, tag, on| Control {
            label,
            tag,
            kind: ControlKind::Switch,
            tint: Tint::Plain,
            key: None,
            on,
        };
        let controls = [
            (!self.layout.patches.0.is_empty())
                .then(|| switch(text!("floor-patches"), "patches", self.condition.has_patches)),
            (!self.layout.obstacles.0.is_empty())
                .then(|| switch(text!("floor-obstacles"), "obstacles", self.condition.has_obstacles)),
            Some(switch(text!("floor-glass"), "glass", self.condition.glass)),
        ];
        vec![ControlGroup { title: self.kind(), controls: controls.into_iter().flatten().collect() }]
    }
}
