//! What machines stand on.

use bevy_math::Vec3;
use labtwin_core::body::{Finish, Piece, Surface};

/// The height of every table's top, in metres.
pub const TABLE_TOP: f32 = 0.75;
/// The thickness of that top.
pub const TABLE_BOARD: f32 = 0.04;

const WORKTOP: Finish = Finish::new(0xA9B0B6, Surface::Matt);
const PROFILE: Finish = Finish::new(0xC4C9CF, Surface::Metal);
const FOOT: Finish = Finish::new(0x17181A, Surface::Matt);

/// A table of aluminium profiles, around the origin.
pub fn table(width: f32, depth: f32) -> Vec<Piece> {
    let (x, z, under) =
        ((width / 2.0 - 0.06).max(0.03), (depth / 2.0 - 0.06).max(0.03), TABLE_TOP - TABLE_BOARD);
    let mut pieces = vec![Piece::block(
        [2.0 * x + 0.12, TABLE_BOARD, 2.0 * z + 0.12],
        Vec3::Y * (under + TABLE_BOARD / 2.0),
        WORKTOP,
    )];
    for side in [-1.0, 1.0] {
        for z in [-z, z] {
            pieces.push(Piece::block(
                [0.06, under - 0.03, 0.06],
                [side * x, (under + 0.03) / 2.0, z],
                PROFILE,
            ));
            pieces.push(Piece::cylinder(0.04, 0.03, [side * x, 0.015, z], FOOT));
        }
        for (height, y) in [(0.06, under - 0.03), (0.04, 0.2)] {
            pieces.push(Piece::block([2.0 * x, height, 0.04], [0.0, y, side * z], PROFILE));
            pieces.push(Piece::block([0.04, height, 2.0 * z], [side * x, y, 0.0], PROFILE));
        }
    }
    pieces
}
