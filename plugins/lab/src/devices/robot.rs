//! `OmniRobot(…)` in a scene.

use std::any::Any;

use bevy_math::{Isometry3d, Mat3, Vec3};
use labtwin_core::DevicePlan;
use labtwin_core::settings::{Bounded, BoundedReal};
use labtwin_machines::floor::{Floor, Layout, Obstacle, Patch};
use labtwin_machines::parts::Design;
use labtwin_machines::robot::{Robot, Settings};
use labtwin_text::{Diagnostic, text};
use serde::Deserialize;

use crate::file::Placement;
use crate::site::Site;
use crate::syntax::Written;

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Entry {
    at: Placement,
    floor: Option<Written>,
    load_kg: Option<BoundedReal<0, 180>>,
    battery_percent: Option<BoundedReal<0, 100>>,
    mains: Option<bool>,
    jammed_wheel: Option<Bounded<0, 3>>,
}

impl Entry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let usual = Settings::default();
        let settings = Settings {
            load_kg: self.load_kg.unwrap_or(usual.load_kg),
            battery_percent: self.battery_percent.unwrap_or(usual.battery_percent),
            mains: self.mains.unwrap_or(usual.mains),
            jammed_wheel: self.jammed_wheel.unwrap_or(usual.jammed_wheel),
        };
        let mut layout = self.floor.and_then(|floor| layout_of(&floor, site)).unwrap_or_default();
        add_parts(
            &mut layout,
            &site.builder.setup.plan.devices,
            site.scope.place * Isometry3d::from(self.at),
        );
        site.plan(Robot::new(&settings, &layout), self.at)
    }
}

fn layout_of(written: &Written, site: &mut Site<'_>) -> Option<Layout> {
    let name = format!("{}{}", site.scope.prefix, written.text);
    let device =
        site.builder.setup.plan.devices.iter().find(|device| device.name.eq_ignore_ascii_case(&name));
    // A floor that could not be read has had its own message.
    let is_unreadable =
        device.is_none() && site.builder.has_name(&name) && site.builder.problems.has_errors();
    let layout = device
        .and_then(|device| (&*device.model as &dyn Any).downcast_ref::<Floor>())
        .map(|floor| floor.layout.clone());
    if layout.is_none() && !is_unreadable {
        let problem = Diagnostic::error(text!("robot-no-floor", name = &written.text, robot = &site.name));
        site.report(
            problem
                .at(written.place(site.scope.source))
                .hint(text!("robot-no-floor-hint", name = &written.text)),
        );
    }
    layout
}

/// The walls and patches on the room's floor count too. One that is turned counts as the box around it.
fn add_parts(layout: &mut Layout, devices: &[DevicePlan], robot: Isometry3d) {
    let (mut patches, mut obstacles) = (layout.patches.0.to_vec(), layout.obstacles.0.to_vec());
    for device in devices.iter().filter(|device| device.place.translation.y < 0.1) {
        let place = robot.inverse_mul(device.place);
        let centre_m = (BoundedReal(place.translation.x.into()), BoundedReal((-place.translation.z).into()));
        let size = |size: Vec3| {
            let around = Mat3::from_quat(place.rotation).abs() * size;
            (BoundedReal(around.x.into()), BoundedReal(around.z.into()))
        };
        match super::parts::design_of(device) {
            Some(Design::Wall { size: own }) => {
                obstacles.push(Obstacle { centre_m, size_m: size(own), height_m: BoundedReal(own.y.into()) })
            }
            Some(Design::Patch { length, width, friction }) => {
                patches.push(Patch {
                    centre_m,
                    size_m: size(Vec3::new(length, 0.0, width)),
                    friction: BoundedReal(friction.into()),
                    glass: false,
                });
            }
            _ => {}
        }
    }
    (layout.patches.0, layout.obstacles.0) = (patches.into(), obstacles.into());
}
