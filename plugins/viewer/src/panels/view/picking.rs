//! What is under the mouse, and what dragging it means.

use bevy::math::bounding::{Aabb3d, RayCast3d};
use bevy::math::primitives::InfinitePlane3d;
use bevy::math::{Dir3, Ray3d, Vec3};
use labtwin_core::body::Handle;

use crate::stage::{Placed, half_size};

/// The index of the nearest piece that the ray meets. Each counts as its own box.
pub fn pick(pieces: &[Placed], ray: Ray3d) -> Option<usize> {
    let distance = |Placed { piece, .. }: &Placed| {
        let (origin, direction) =
            (piece.pose.inverse_transform_point(ray.origin), piece.pose.rotation.inverse() * ray.direction);
        RayCast3d::new(origin, direction, 1000.0)
            .aabb_intersection_at(&Aabb3d::new(Vec3::ZERO, half_size(&piece.shape)))
    };
    let hits = pieces.iter().enumerate().filter_map(|(index, placed)| Some((index, distance(placed)?)));
    hits.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
}

/// The tag of a handle that is dragged, and its value for a ray in the device's frame.
pub fn dragged_value(handle: Handle, ray: Ray3d) -> Option<(&'static str, f64)> {
    let (tag, value) = match handle {
        Handle::Turn { tag, centre } => {
            let point =
                ray.get_point(ray.intersect_plane(centre, InfinitePlane3d { normal: Dir3::Y })?) - centre;
            (tag, (-point.z).atan2(point.x).to_degrees().round().rem_euclid(360.0))
        }
        Handle::Slide { tag, start, end } => {
            // The point of the rail that is nearest to the ray.
            let across = (end - start).reject_from_normalized(*ray.direction);
            let share = (ray.origin - start).dot(across) / across.length_squared();
            (tag, (share * 100.0).round().clamp(0.0, 100.0))
        }
        Handle::Press(_) | Handle::Toggle(_) => return None,
    };
    value.is_finite().then_some((tag, value.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dragging_gives_degrees_on_a_ring_and_percent_on_a_rail() {
        let from_above = |x, z| Ray3d::new(Vec3::new(x, 5.0, z), Dir3::NEG_Y);
        assert_eq!(
            dragged_value(Handle::Turn { tag: "a", centre: Vec3::Y }, from_above(0.0, 1.0)),
            Some(("a", 270.0))
        );
        let rail = Handle::Slide { tag: "b", start: Vec3::X, end: Vec3::X * 3.0 };
        assert_eq!(
            [1.5, 9.0].map(|x| dragged_value(rail, from_above(x, 0.3))),
            [Some(("b", 25.0)), Some(("b", 100.0))]
        );
    }
}
