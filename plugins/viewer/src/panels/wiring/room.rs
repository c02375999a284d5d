//! Where a new device stands in the room.

use bevy::math::{IVec2, Vec2, Vec3Swizzles};

use crate::session::Session;
use crate::stage::{Placed, bounds};

/// In metres. A button, a lamp or a PLC fits one square.
const SQUARE: f32 = 0.3;
const REACH: i32 = 12;
/// What is lower than this is a floor, and can be stood on.
const FLAT: f32 = 0.01;

/// The free square that is nearest to the middle, as a scene writes it. It is as high as the lowest device stands.
pub fn free_place(session: &Session) -> Option<String> {
    let (mut taken, mut heights) = (Vec::new(), Vec::new());
    for (id, node) in session.nodes() {
        let body = node.device().map(|device| device.body()).unwrap_or_default();
        let pieces: Vec<Placed> =
            body.into_iter().map(|piece| Placed { node: id, piece: piece.on(node.place()) }).collect();
        let (middle, half) = bounds(&pieces);
        if half.y > FLAT {
            taken.push((middle.xz(), half.xz()));
            heights.push(node.place().translation.y);
        }
    }
    let (y, place) = (heights.into_iter().reduce(f32::min)?, nearest_free(&taken)?);
    Some(format!("(x: {:.1}, y: {y}, z: {:.1})", place.x, place.y))
}

/// `taken` has the middle and the half size of each footprint. Of equals, the right and then the front one wins.
fn nearest_free(taken: &[(Vec2, Vec2)]) -> Option<Vec2> {
    let is_free = |square: &IVec2| {
        let is_clear = |(middle, half): &(Vec2, Vec2)| {
            ((square.as_vec2() * SQUARE - *middle).abs() - *half).max_element() >= SQUARE / 2.0
        };
        taken.iter().all(is_clear)
    };
    let squares = (-REACH..=REACH).flat_map(|x| (-REACH..=REACH).map(move |z| IVec2::new(x, z)));
    let nearest =
        squares.filter(is_free).min_by_key(|square| (square.length_squared(), -square.x, -square.y));
    nearest.map(|square| square.as_vec2() * SQUARE)
}

#[cfg(test)]
mod tests {
    use bevy::math::vec2;

    use super::*;

    #[test]
    fn a_new_device_stands_beside_a_small_one_and_before_a_long_one() {
        assert_eq!(nearest_free(&[(Vec2::ZERO, vec2(0.05, 0.05))]), Some(vec2(0.3, 0.0)));
        assert_eq!(nearest_free(&[(Vec2::ZERO, vec2(0.5, 0.1))]), Some(vec2(0.0, 0.3)));
        assert_eq!(nearest_free(&[(Vec2::ZERO, vec2(9.0, 9.0))]), None);
    }
}
