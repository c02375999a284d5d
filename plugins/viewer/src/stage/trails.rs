//! Lines on the floor, as flat ribbons.

use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::NoFrustumCulling;
use bevy::light::NotShadowCaster;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;
use labtwin_core::body::Trail;

use super::meshes::colour;
use super::{FRAMES_TO_SETTLE, Stage};

/// Each later trail is narrower and lies on the earlier ones, so that all show where they agree.
fn ribbon(Trail { points, gaps, width, .. }: &Trail, layer: usize, layers: usize) -> Mesh {
    let on_floor = (0.007 * (layers - layer) as f32, Vec3::Y * 0.0008 * (layer + 2) as f32);
    let (half_width, lift) = width.map_or(on_floor, |width| (width / 2.0, Vec3::ZERO));
    let mut corners = Vec::with_capacity(6 * points.len());
    for (_, step) in (1..).zip(points.windows(2)).filter(|(place, _)| gaps.binary_search(place).is_err()) {
        let along = (step[1] - step[0]).with_y(0.0).normalize_or(Vec3::X) * half_width;
        let (from, to, side) = (step[0] + lift - along, step[1] + lift + along, along.cross(Vec3::Y));
        corners.extend([from - side, from + side, to + side, from - side, to + side, to - side]);
    }
    let (normals, no_texture) = (vec![Vec3::Y; corners.len()], vec![Vec2::ZERO; corners.len()]);
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners)
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, no_texture)
}

pub fn arrange(
    mut commands: Commands,
    stage: Res<Stage>,
    mut drawn: Local<Vec<(Trail, Entity)>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let trails = &stage.shot.trails;
    if stage.frames_left != FRAMES_TO_SETTLE {
        return;
    }
    if !drawn.iter().map(|(trail, _)| trail.colour).eq(trails.iter().map(|trail| trail.colour)) {
        drawn.drain(..).for_each(|(_, entity)| commands.entity(entity).despawn());
        drawn.extend(trails.iter().map(|trail| {
            let paint = materials.add(StandardMaterial {
                base_color: colour(trail.colour),
                unlit: true,
                ..default()
            });
            let entity = commands.spawn((MeshMaterial3d(paint), NotShadowCaster, NoFrustumCulling)).id();
            (Trail { points: Vec::new(), ..trail.clone() }, entity)
        }));
    }
    for (layer, (trail, (old, entity))) in trails.iter().zip(drawn.iter_mut()).enumerate() {
        if trail.points != old.points {
            match trail.points.len() > trail.gaps.len().max(1) {
                true => {
                    commands.entity(*entity).insert(Mesh3d(meshes.add(ribbon(trail, layer, trails.len()))))
                }
                false => commands.entity(*entity).remove::<Mesh3d>(),
            };
            old.points.clone_from(&trail.points);
        }
    }
}
