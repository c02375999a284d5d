//! `Floor(…)` in a scene.

use labtwin_core::DevicePlan;
use labtwin_machines::floor::{
    Condition, Coordinate, Features, Floor, Friction, Layout, Length, Obstacle, Patch,
};
use serde::Deserialize;

use crate::file::Placement;
use crate::site::Site;

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Entry {
    at: Placement,
    centre_m: Option<(Coordinate, Coordinate)>,
    size_m: Option<(Length, Length)>,
    friction: Option<Friction>,
    glass: bool,
    patches: Features<Patch>,
    obstacles: Features<Obstacle>,
}

impl Entry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let usual = Floor::default();
        let floor = Floor {
            centre_m: self.centre_m.unwrap_or(usual.centre_m),
            size_m: self.size_m.unwrap_or(usual.size_m),
            layout: Layout { patches: self.patches, obstacles: self.obstacles },
            condition: Condition {
                friction: self.friction.unwrap_or(usual.condition.friction),
                glass: self.glass,
                ..usual.condition
            },
        };
        site.plan(floor, self.at)
    }
}
