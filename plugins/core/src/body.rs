//! A device's looks as data: shapes and where they stand. Units are metres, and y is up.

use std::borrow::Cow;
use std::collections::VecDeque;

use bevy_math::{Isometry3d, Quat, Vec3};
use labtwin_text::Text;

/// A shape, centred on its origin.
#[derive(Debug, Clone, PartialEq)]
pub enum Shape {
    /// A box of this size, with softened edges.
    Block(Vec3),
    /// An upright cylinder.
    Cylinder {
        /// Half its width.
        radius: f32,
        /// Its length along y.
        height: f32,
    },
    /// A ball of this radius.
    Ball(f32),
    /// Any triangles.
    Mesh(std::sync::Arc<Mesh>),
}

/// Triangles, centred on the box around them.
#[derive(Debug)]
pub struct Mesh {
    /// Three for each triangle, anticlockwise from outside.
    pub corners: Vec<Vec3>,
    /// One for each corner.
    pub normals: Vec<Vec3>,
    /// Of that box.
    pub half_size: Vec3,
}

/// A mesh never changes, and comparing its corners in every frame would be slow.
impl PartialEq for Mesh {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// What a surface is made of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Finish {
    /// In sRGB, as `0xRRGGBB`.
    pub colour: u32,
    /// How it takes the light.
    pub surface: Surface,
}

/// How a surface takes the light.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Surface {
    /// Dull, like rubber.
    Matt,
    /// Glossy, like lacquer.
    Paint,
    /// Bare metal.
    Metal,
    /// A lamp that is on.
    Lit,
    /// A lamp that is off.
    Unlit,
}

impl Finish {
    /// A finish.
    pub const fn new(colour: u32, surface: Surface) -> Self {
        Self { colour, surface }
    }

    /// A lamp of this colour.
    pub const fn lamp(colour: u32, on: bool) -> Self {
        Self::new(colour, if on { Surface::Lit } else { Surface::Unlit })
    }
}

/// What the mouse can do with a piece. Tags are named without the device.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Handle {
    /// The tag is true while the piece is held.
    Press(&'static str),
    /// A click flips the tag.
    Toggle(&'static str),
    /// Dragging sets the tag to a position from 0 at `start` to 100 at `end`.
    Slide {
        /// The tag.
        tag: &'static str,
        /// Where it is 0.
        start: Vec3,
        /// Where it is 100.
        end: Vec3,
    },
    /// Dragging sets the tag to degrees about the vertical, anticlockwise from +x.
    Turn {
        /// The tag.
        tag: &'static str,
        /// The middle of the circle.
        centre: Vec3,
    },
}

/// One rigid part of a body.
#[derive(Debug, Clone, PartialEq)]
pub struct Piece {
    /// Its shape.
    pub shape: Shape,
    /// Where it stands, relative to the device.
    pub pose: Isometry3d,
    /// What it is made of.
    pub finish: Finish,
    /// The tag that it shows, without the device's name.
    pub tag: Option<Cow<'static, str>>,
    /// What the mouse can do with it.
    pub handle: Option<Handle>,
}

impl Piece {
    /// A shape at a place.
    pub fn new(shape: Shape, centre: impl Into<Vec3>, finish: Finish) -> Self {
        Self { shape, pose: Isometry3d::from_translation(centre.into()), finish, tag: None, handle: None }
    }

    /// A box.
    pub fn block(size: impl Into<Vec3>, centre: impl Into<Vec3>, finish: Finish) -> Self {
        Self::new(Shape::Block(size.into()), centre, finish)
    }

    /// An upright cylinder.
    pub fn cylinder(radius: f32, height: f32, centre: impl Into<Vec3>, finish: Finish) -> Self {
        Self::new(Shape::Cylinder { radius, height }, centre, finish)
    }

    /// A laptop whose screen shows whether it is busy.
    pub fn laptop(is_busy: bool, tag: &'static str) -> Vec<Self> {
        let case = Finish::new(0x3A3F47, Surface::Matt);
        vec![
            Self::block([0.32, 0.016, 0.22], [0.0, 0.008, 0.0], case),
            Self::block([0.28, 0.002, 0.11], [0.0, 0.017, -0.03], Finish::new(0x1C1F24, Surface::Matt)),
            Self::block([0.32, 0.21, 0.008], [0.0, 0.12, -0.112], case),
            Self::block([0.29, 0.18, 0.002], [0.0, 0.122, -0.107], Finish::lamp(0x3D7FD6, is_busy))
                .showing(tag),
        ]
    }

    /// A cylinder from one point to another.
    pub fn rod(radius: f32, from: impl Into<Vec3>, to: impl Into<Vec3>, finish: Finish) -> Self {
        let (from, to) = (from.into(), to.into());
        let turn = Quat::from_rotation_arc(Vec3::Y, (to - from).normalize_or(Vec3::Y));
        Self::cylinder(radius, from.distance(to), from.midpoint(to), finish).turned(turn)
    }

    /// Turns it about its own centre.
    #[must_use]
    pub fn turned(mut self, turn: Quat) -> Self {
        self.pose.rotation = turn * self.pose.rotation;
        self
    }

    /// Takes it along with the frame that it is mounted on.
    #[must_use]
    pub fn on(mut self, frame: Isometry3d) -> Self {
        self.pose = frame * self.pose;
        self
    }

    /// Names the tag that it shows.
    #[must_use]
    pub fn showing(mut self, tag: impl Into<Cow<'static, str>>) -> Self {
        self.tag = Some(tag.into());
        self
    }

    /// Lets the mouse work it.
    #[must_use]
    pub fn with_handle(mut self, handle: Handle) -> Self {
        self.handle = Some(handle);
        self
    }
}

/// A line that a device draws, such as the way that it has come.
#[derive(Debug, Clone, PartialEq)]
pub struct Trail {
    /// What it shows.
    pub label: Text,
    /// In sRGB, as `0xRRGGBB`.
    pub colour: u32,
    /// Oldest first, relative to the device.
    pub points: Vec<Vec3>,
    /// The places in `points` that are not joined to the point before, in order.
    pub gaps: Vec<usize>,
    /// In metres. Without one it is a way on the floor, and wide enough to show under the others.
    pub width: Option<f32>,
}

/// The latest places of something that moves, from which a [`Trail`] is drawn.
#[derive(Debug, Clone)]
pub struct Track {
    kept: VecDeque<Vec3>,
    latest: Vec3,
}

impl Track {
    /// Older places are forgotten.
    pub const MAX_POINTS: usize = 4096;
    /// A place is kept once it is this far from the one before.
    const SPACING: f32 = 0.01;

    /// A track that begins here.
    pub fn new(start: Vec3) -> Self {
        Self { kept: VecDeque::from([start]), latest: start }
    }

    /// Notes where the thing is now.
    pub fn follow(&mut self, place: Vec3) {
        self.latest = place;
        if self.kept.back().is_none_or(|last| last.distance_squared(place) >= Self::SPACING * Self::SPACING) {
            if self.kept.len() + 1 == Self::MAX_POINTS {
                self.kept.pop_front();
            }
            self.kept.push_back(place);
        }
    }

    /// The line through its places.
    pub fn trail(&self, label: Text, colour: u32) -> Trail {
        Trail {
            label,
            colour,
            points: self.kept.iter().copied().chain([self.latest]).collect(),
            gaps: Vec::new(),
            width: None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_track_keeps_its_newest_places_and_ends_where_the_thing_is() {
        let mut track = Track::new(Vec3::ZERO);
        (0..=5000).for_each(|metres| track.follow(Vec3::X * metres as f32));
        track.follow(Vec3::new(5000.0, 0.0, 0.001));
        let points = track.trail(Text::verbatim("way"), 0).points;
        assert_eq!(points.len(), Track::MAX_POINTS);
        assert_eq!((points[0].x, points[Track::MAX_POINTS - 1].z), (906.0, 0.001));
    }
}
