//! The room around the machines, and its light.

use bevy::light::{CascadeShadowConfigBuilder, NotShadowCaster};
use bevy::prelude::*;
use labtwin_core::body::{Finish, Surface};

use super::meshes::{colour, material};

const HEIGHT: f32 = 3.2;
const TILE: f32 = 0.6;
/// The room between the machines and the walls.
const AISLE: f32 = 1.6;
const FLOOR: Finish = Finish::new(0x7C858F, Surface::Matt);
const JOINT: Finish = Finish::new(0x6A727B, Surface::Matt);
const WALL: Finish = Finish::new(0xDDE1E4, Surface::Matt);
const DADO: Finish = Finish::new(0x5B7188, Surface::Matt);
const SKIRTING: Finish = Finish::new(0x343A41, Surface::Matt);
const FRAME: Finish = Finish::new(0xF4F5F6, Surface::Paint);
const DAYLIGHT: Finish = Finish::new(0x8FA6BC, Surface::Lit);
pub const OUTSIDE: u32 = 0x2A2E34;

#[derive(Component)]
pub struct Room;

/// The one light that casts shadows.
#[derive(Component)]
pub struct KeyLight;

pub fn add_lights(commands: &mut Commands) {
    let light = |illuminance, shadow_maps_enabled| DirectionalLight {
        illuminance,
        shadow_maps_enabled,
        shadow_normal_bias: 1.2,
        ..default()
    };
    let from = |x, y, z| Transform::from_xyz(x, y, z).looking_at(Vec3::ZERO, Vec3::Y);
    commands.spawn((KeyLight, light(2700.0, true), from(-1.9, 2.7, 1.7)));
    commands.spawn((light(750.0, false), from(2.5, 0.7, 0.6)));
}

/// The reflections and the soft light of ceiling, walls and floor.
pub fn surroundings(images: &mut Assets<Image>) -> EnvironmentMapLight {
    let gradient = EnvironmentMapLight::hemispherical_gradient(
        images,
        colour(0xFFFFFF),
        colour(0xB9C0C9),
        colour(0x4A4E54),
    );
    EnvironmentMapLight { intensity: 400.0, ..gradient }
}

/// One shadow map, which reaches only as far as the camera looks, and so is sharp.
pub fn shadows(distance: f32) -> bevy::light::CascadeShadowConfig {
    CascadeShadowConfigBuilder {
        num_cascades: 1,
        minimum_distance: 0.05,
        maximum_distance: 1.5 + distance * 1.6,
        ..default()
    }
    .build()
}

/// Every surface faces inwards only, so a camera outside sees in.
pub fn build(
    commands: &mut Commands,
    meshes: &mut Assets<Mesh>,
    materials: &mut Assets<StandardMaterial>,
    (middle, half): (Vec3, Vec3),
) {
    let tiles = ((half.xz() + AISLE) / TILE).ceil();
    let (size, centre) = (tiles * 2.0 * TILE, middle.with_y(0.0));
    let square = meshes.add(Rectangle::new(1.0, 1.0));
    let [floor, joint, wall, dado, skirting, frame, daylight] =
        [FLOOR, JOINT, WALL, DADO, SKIRTING, FRAME, DAYLIGHT]
            .map(|finish| materials.add(material(finish, false)));
    // `at` is across, up and out of the surface that `side` stands for.
    let mut panel = |side: Transform, at: Vec3, size: Vec2, finish: &Handle<StandardMaterial>| {
        let place = side * Transform::from_translation(at).with_scale(size.extend(1.0));
        commands.spawn((
            Room,
            Mesh3d(square.clone()),
            MeshMaterial3d(finish.clone()),
            place,
            NotShadowCaster,
        ));
    };

    let ground = Transform::from_translation(centre)
        .with_rotation(Quat::from_rotation_x(-std::f32::consts::FRAC_PI_2));
    panel(ground, Vec3::Z * -0.004, size, &floor);
    for across in [Vec2::X, Vec2::Y] {
        let count = tiles.dot(across) as i32;
        for line in 1 - count..count {
            panel(
                ground,
                (across * line as f32 * TILE).extend(-0.003),
                size * across.yx() + across * 0.008,
                &joint,
            );
        }
    }
    for quarter in 0..4 {
        let (width, depth) = if quarter % 2 == 0 { (size.x, size.y) } else { (size.y, size.x) };
        let turn = Quat::from_rotation_y(quarter as f32 * std::f32::consts::FRAC_PI_2);
        let side = Transform::from_translation(centre - turn * Vec3::Z * depth / 2.0).with_rotation(turn);
        for (layer, height, finish) in [(0.0, HEIGHT, &wall), (0.004, 0.9, &dado), (0.008, 0.09, &skirting)] {
            panel(side, Vec3::new(0.0, height / 2.0 - 0.004, layer), Vec2::new(width, height), finish);
        }
        let windows = if quarter % 2 == 1 { (width / 1.9) as i32 } else { 0 };
        for x in (0..windows).map(|window| (window as f32 - (windows - 1) as f32 / 2.0) * 1.9) {
            panel(side, Vec3::new(x, 1.85, 0.004), Vec2::new(1.44, 1.5), &frame);
            for sash in [-0.345, 0.345] {
                panel(side, Vec3::new(x + sash, 1.85, 0.008), Vec2::new(0.63, 1.38), &daylight);
            }
        }
    }
}
