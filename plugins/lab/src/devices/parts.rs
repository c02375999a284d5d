//! The parts of a station in a scene, and the world that is made for their boxes.

use std::any::Any;

use bevy_math::{Isometry3d, Vec3};
use labtwin_core::DevicePlan;
use labtwin_core::settings::{Bounded, BoundedReal};
use labtwin_machines::custom::Machine;
use labtwin_machines::parts::{Colour, Design, Member, Part, World};
use serde::Deserialize;

use crate::file::Placement;
use crate::site::Site;

type Metres = Option<BoundedReal<0, 20>>;
type Speed = Option<BoundedReal<0, 5>>;

/// Nothing is thinner than a centimetre.
fn metres(written: Metres, usual: f32) -> f32 {
    written.map_or(usual, |length| (length.0 as f32).max(0.01))
}

macro_rules! part {
    ($entry:ident { $($field:ident: $kind:ty),* } => $design:expr) => {
        #[derive(Deserialize, Default)]
        #[serde(default, deny_unknown_fields)]
        pub struct $entry {
            at: Placement,
            $($field: $kind,)*
        }

        impl $entry {
            pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
                let Self { at, $($field),* } = self;
                site.plan(Part::new($design), at)
            }
        }
    };
}

part!(BoxEntry { length_m: Metres, width_m: Metres, height_m: Metres, metal: bool, every_ms: Option<Bounded<0, 3_600_000>> } => Design::Box {
    size: Vec3::new(metres(length_m, 0.08), metres(height_m, 0.07), metres(width_m, 0.08)),
    is_metal: metal,
    every_ticks: every_ms.map_or(0, Bounded::get),
});
part!(ConveyorEntry { length_m: Metres, width_m: Metres, speed: Speed } => Design::Conveyor {
    length: metres(length_m, 1.0),
    width: metres(width_m, 0.16),
    speed: speed.map_or(0.2, |speed| speed.0 as f32),
});
part!(PusherEntry { stroke_m: Metres, speed: Speed } => Design::Pusher {
    stroke: metres(stroke_m, 0.2),
    speed: speed.map_or(0.4, |speed| speed.0 as f32),
});
part!(BarrierEntry { length_m: Metres, only_metal: bool } => Design::LightBarrier { length: metres(length_m, 0.2), only_metal });
part!(ButtonEntry { colour: Colour, latches: bool, normally_closed: bool } => Design::Button { colour, latches, is_normally_closed: normally_closed });
part!(LampEntry { colour: Colour } => Design::Lamp { colour });
part!(WallEntry { length_m: Metres, width_m: Metres, height_m: Metres } => Design::Wall {
    size: Vec3::new(metres(length_m, 0.5), metres(height_m, 0.2), metres(width_m, 0.02)),
});
part!(PatchEntry { length_m: Metres, width_m: Metres, friction: Option<BoundedReal<0, 2>> } => Design::Patch {
    length: metres(length_m, 0.5),
    width: metres(width_m, 0.5),
    friction: friction.map_or(0.05, |friction| friction.0 as f32),
});

pub fn design_of(device: &DevicePlan) -> Option<Design> {
    (&*device.model as &dyn Any).downcast_ref::<Part>().map(|part| part.design)
}

/// The world for these devices and blocks with the wires that join it to them, if any of them feeds boxes.
pub fn world_for(
    name: &str,
    devices: &[DevicePlan],
    blocks: Vec<(Vec3, Isometry3d)>,
) -> Option<(DevicePlan, Vec<(String, String)>)> {
    devices.iter().find(|device| matches!(design_of(device), Some(Design::Box { .. })))?;
    let (mut members, mut inputs, mut outputs) = (Vec::new(), Vec::new(), Vec::new());
    for device in devices {
        let machine = (&*device.model as &dyn Any)
            .downcast_ref::<Machine>()
            .map(|machine| Member::Machine(machine.mechanism.clone()));
        let Some(member) = machine.or(design_of(device).map(Member::Part)) else { continue };
        for source in member.sources() {
            inputs.push((format!("{}.{source}", device.name), format!("{name}.in{}", inputs.len())));
        }
        outputs.extend(
            member
                .target()
                .map(|target| (format!("{name}.out{}", outputs.len()), format!("{}.{target}", device.name))),
        );
        members.push((member, device.place));
    }
    members.extend(blocks.into_iter().map(|(size, place)| (Member::Block(size), place)));
    Some((DevicePlan::new(name, World::new(members)), [inputs, outputs].concat()))
}
