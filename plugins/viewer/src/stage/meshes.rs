//! Shapes as meshes, and finishes as materials.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use labtwin_core::body::{Finish, Shape, Surface};

/// Tells shapes apart to a tenth of a millimetre, so that rounding does not make new meshes.
pub type ShapeKey = (usize, IVec3);

pub fn half_size(shape: &Shape) -> Vec3 {
    match *shape {
        Shape::Block(size) => size / 2.0,
        Shape::Cylinder { radius, height } => Vec3::new(radius, height / 2.0, radius),
        Shape::Ball(radius) => Vec3::splat(radius),
        Shape::Mesh(ref mesh) => mesh.half_size,
    }
}

pub fn shape_key(shape: &Shape) -> ShapeKey {
    let kind = match shape {
        Shape::Block(_) => 0,
        Shape::Cylinder { .. } => 1,
        Shape::Ball(_) => 2,
        Shape::Mesh(mesh) => std::sync::Arc::as_ptr(mesh).addr(),
    };
    (kind, (half_size(shape) * 20_000.0).round().as_ivec3())
}

pub fn mesh(shape: &Shape) -> Mesh {
    match *shape {
        Shape::Block(size) => soft_block(size),
        Shape::Cylinder { radius, height } => {
            Cylinder::new(radius, height).mesh().resolution(if radius > 0.05 { 48 } else { 20 }).build()
        }
        Shape::Ball(radius) => Sphere::new(radius).mesh().uv(16, 10),
        Shape::Mesh(ref mesh) => Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, mesh.corners.clone())
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, mesh.normals.clone())
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, vec![Vec2::ZERO; mesh.corners.len()]),
    }
}

/// A box whose edges are rounded, so that they catch the light.
fn soft_block(size: Vec3) -> Mesh {
    let radius = (size.min_element() * 0.12).min(0.006);
    let (half, core) = (size / 2.0, size / 2.0 - radius);
    let (mut positions, mut normals, mut indices) = (Vec::new(), Vec::new(), Vec::new());
    for (axis, side) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
        let (across, along) = ((axis + 1) % 3, (axis + 2) % 3);
        let stops = |axis: usize| [-half[axis], -core[axis], core[axis], half[axis]];
        let first = positions.len() as u16;
        for (u, v) in stops(across).into_iter().flat_map(|u| stops(along).map(|v| (u, v))) {
            let mut point = Vec3::ZERO;
            (point[axis], point[across], point[along]) = (side * half[axis], side * u, v);
            let inner = point.clamp(-core, core);
            let normal = (point - inner).normalize_or(Vec3::Y);
            positions.push(inner + normal * radius);
            normals.push(normal);
        }
        for corner in [0, 1, 2, 4, 5, 6, 8, 9, 10].map(|cell| first + cell) {
            indices.extend([corner, corner + 4, corner + 5, corner, corner + 5, corner + 1]);
        }
    }
    // With the same attributes as Bevy's own shapes, all of them share one shader.
    let no_texture = vec![Vec2::ZERO; positions.len()];
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, no_texture)
        .with_inserted_indices(Indices::U16(indices))
}

pub fn colour(hex: u32) -> Color {
    Color::srgb_u8((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

pub fn material(finish: Finish, is_selected: bool) -> StandardMaterial {
    let own = colour(finish.colour).to_linear();
    let (base, perceptual_roughness, metallic, glow) = match finish.surface {
        Surface::Matt => (own, 0.85, 0.0, LinearRgba::BLACK),
        Surface::Paint => (own, 0.38, 0.0, LinearRgba::BLACK),
        Surface::Metal => (own, 0.34, 0.8, LinearRgba::BLACK),
        Surface::Lit => (own * 0.2, 0.3, 0.0, own * 1.5),
        Surface::Unlit => (own * 0.07, 0.25, 0.0, LinearRgba::BLACK),
    };
    // A lamp that is lit says more than the selection does.
    let base = if is_selected && finish.surface != Surface::Lit {
        base.mix(&LinearRgba::rgb(0.02, 0.2, 0.9), 0.85)
    } else {
        base
    };
    let (base_color, emissive) = (base.with_alpha(1.0).into(), glow.with_alpha(1.0));
    StandardMaterial { base_color, perceptual_roughness, metallic, emissive, ..default() }
}
