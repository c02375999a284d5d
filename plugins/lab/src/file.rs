//! What a scene file may say, apart from its devices and buses.

use std::sync::Arc;

use bevy_math::{Isometry3d, Quat, Vec3};
use labtwin_core::settings::BoundedReal;
use labtwin_text::{Diagnostic, Place, Source, text};
use ron::value::RawValue;
use serde::Deserialize;

use crate::editing::CanvasBox;
use crate::exercise::{Check, Exercise, Words};
use crate::modbus::MapEntry;
use crate::syntax::{self, Entries, Written};

/// The format that this release writes, and the newest that it reads.
const VERSION: i64 = 1;
const MAX_SCENE_BYTES: usize = 256 << 10;

/// Devices and buses stay unread here, so that each can report a problem of its own.
#[derive(Deserialize, Default)]
#[serde(rename = "Scene", default, deny_unknown_fields)]
pub struct SceneFile<'a> {
    #[serde(rename = "version")]
    _version: i64,
    pub title: Option<Words>,
    pub summary: Words,
    pub camera: Option<CameraEntry>,
    pub tables: Vec<Table>,
    pub include: Entries<Include>,
    #[serde(borrow)]
    pub buses: Entries<&'a RawValue>,
    #[serde(borrow)]
    pub devices: Entries<&'a RawValue>,
    pub wires: Vec<Wire>,
    #[serde(borrow)]
    pub set: Entries<&'a RawValue>,
    pub panels: Entries<Vec<Written>, Words>,
    pub scope: Vec<Written>,
    pub faults: Vec<Written>,
    pub hidden_faults: Vec<Written>,
    pub exercise: Option<Exercise>,
    pub checks: Vec<Check>,
    pub modbus: Entries<MapEntry>,
    /// Only checked here: the wiring view reads it from the text that it edits.
    #[serde(rename = "canvas")]
    _canvas: Entries<CanvasBox>,
}

impl<'a> SceneFile<'a> {
    pub fn parse(source: &'a Arc<Source>) -> Result<Self, Diagnostic> {
        parse_versioned(source, VERSION)
    }
}

/// Reads a whole RON file whose `version` must be this one.
pub fn parse_versioned<'a, T: Deserialize<'a>>(source: &'a Arc<Source>, known: i64) -> Result<T, Diagnostic> {
    let start = Place::new(source, 0..1);
    if source.text.len() > MAX_SCENE_BYTES {
        return Err(Diagnostic::error(text!("scene-too-large", limit = MAX_SCENE_BYTES >> 10)).at(start));
    }
    // The version comes first: a newer file's fields would be unknown for a good reason.
    #[derive(Deserialize)]
    #[serde(rename = "Scene")]
    struct Versioned<'a> {
        #[serde(borrow)]
        version: Option<&'a RawValue>,
    }
    let version = syntax::parse::<Versioned<'_>>(source, &source.text).map(|file| file.version);
    if let Ok(Some(written)) = version {
        let written = written.trim().get_ron();
        let version: i64 = syntax::parse(source, written)?;
        if version != known {
            return Err(Diagnostic::error(text!("scene-version-unknown", version = version))
                .at(Place::new(source, syntax::span_of(source, written)))
                .hint(text!("scene-version-hint", version = known)));
        }
    }
    let file = syntax::parse(source, &source.text)?;
    // That lets some broken RON pass, such as `Some"a"`, in which an edit would not find its place.
    if syntax::whole_value(&source.text).is_none() {
        syntax::parse::<&RawValue>(source, &source.text)?;
    }
    let missing = Diagnostic::error(text!("scene-version-missing"))
        .hint(text!("scene-version-missing-hint", version = known));
    version?.map(|_| file).ok_or(missing.at(start))
}

type Metres = BoundedReal<-100, 100>;

/// Where the window's camera starts.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CameraEntry {
    pub from: Point,
    pub towards: Point,
}

#[derive(Deserialize, Clone, Copy)]
pub struct Point(Metres, Metres, Metres);

impl From<Point> for Vec3 {
    fn from(Point(x, y, z): Point) -> Self {
        Self::new(x.0 as f32, y.0 as f32, z.0 as f32)
    }
}

/// Where something stands in the room: metres with y up, and degrees anticlockwise from above.
#[derive(Deserialize, Clone, Copy, Default)]
#[serde(deny_unknown_fields)]
pub struct Placement {
    x: Option<Metres>,
    y: Option<Metres>,
    z: Option<Metres>,
    turn: Option<BoundedReal<-360, 360>>,
}

impl From<Placement> for Isometry3d {
    fn from(Placement { x, y, z, turn }: Placement) -> Self {
        let centre = Vec3::from([x, y, z].map(|metres| metres.map_or(0.0, |metres| metres.0 as f32)));
        Self::new(centre, Quat::from_rotation_y(turn.map_or(0.0, |degrees| degrees.0.to_radians() as f32)))
    }
}

/// Another scene, whose names get a prefix.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Include {
    pub scene: Written,
    #[serde(default)]
    pub at: Placement,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Wire {
    pub from: Written,
    pub to: Written,
}

/// Furniture for devices to stand on. It is only drawn.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    #[serde(default)]
    pub at: Placement,
    pub width: BoundedReal<0, 20>,
    pub depth: BoundedReal<0, 20>,
}
