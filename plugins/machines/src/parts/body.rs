//! How each part looks.

use bevy_math::Vec3;
use labtwin_core::body::{Finish, Handle, Piece, Surface};

use super::{BELT, Colour, Design, Part};

const STEEL: Finish = Finish::new(0xC4C9CF, Surface::Metal);
const DARK: Finish = Finish::new(0x24272C, Surface::Matt);
const CASE: Finish = Finish::new(0xD9DBDE, Surface::Paint);
pub const PLATE: Vec3 = Vec3::new(0.14, 0.06, 0.012);
/// A pusher's plate and a barrier's beam are this high, just above a belt.
pub const WORKING_HEIGHT: f32 = BELT + 0.035;

fn rgb(colour: Colour) -> u32 {
    [0x3FD06A, 0xF5B13D, 0xE5483C, 0x3D7FD6][colour as usize]
}

pub fn box_finish(is_metal: bool) -> Finish {
    if is_metal { Finish::new(0xAEB6C0, Surface::Metal) } else { Finish::new(0xC79A5E, Surface::Matt) }
}

pub fn pieces(part: &Part) -> Vec<Piece> {
    let (is_lit, way) = (part.is_on && part.is_powered, part.way as f32);
    let post = |z: f32| Piece::block([0.02, WORKING_HEIGHT, 0.02], [0.0, WORKING_HEIGHT / 2.0, z], STEEL);
    match part.design {
        Design::Box { size, .. } => {
            let corners = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)]
                .map(|(x, z)| Vec3::new(x, 0.0, z) * (size / 2.0 + 0.006));
            corners
                .map(|corner| {
                    Piece::block(
                        [0.008, 0.012, 0.008],
                        corner + Vec3::Y * size.y,
                        Finish::lamp(0x3D7FD6, true),
                    )
                    .showing("feed")
                })
                .into()
        }
        Design::Conveyor { length, width, .. } => {
            let mut pieces = vec![
                Piece::block(
                    [length, 0.04, width],
                    [0.0, BELT - 0.02, 0.0],
                    Finish::new(0x2C5A46, Surface::Matt),
                )
                .showing("run"),
            ];
            let stripes = (length / 0.15).ceil().max(1.0);
            let stripe_at = |stripe: f32| {
                (stripe / stripes * length + part.way.rem_euclid(length.into()) as f32) % length
                    - length / 2.0
            };
            pieces.extend((0..stripes as u32).map(|stripe| {
                Piece::block(
                    [0.004, 0.001, width * 0.96],
                    [stripe_at(stripe as f32), BELT, 0.0],
                    Finish::new(0x4E8A6F, Surface::Matt),
                )
            }));
            for z in [-1.0, 1.0].map(|side| side * (width / 2.0 + 0.006)) {
                pieces.push(Piece::block([length + 0.01, 0.044, 0.012], [0.0, BELT - 0.024, z], STEEL));
                pieces.extend([-0.42, 0.42].map(|share| {
                    Piece::block([0.03, BELT - 0.04, 0.012], [share * length, BELT / 2.0 - 0.02, z], STEEL)
                }));
            }
            pieces
        }
        Design::Pusher { stroke, .. } => vec![
            Piece::block(PLATE, [0.0, WORKING_HEIGHT, way], Finish::new(0xE8792B, Surface::Paint))
                .showing("extend"),
            Piece::rod(0.007, [0.0, WORKING_HEIGHT, way - stroke - 0.02], [0.0, WORKING_HEIGHT, way], STEEL),
            Piece::block([0.044, 0.044, stroke + 0.03], [0.0, WORKING_HEIGHT, -stroke / 2.0 - 0.03], CASE)
                .showing("position"),
            post(-0.03),
            post(-stroke - 0.02),
        ],
        Design::LightBarrier { length, only_metal } => {
            let head = |z: f32| {
                Piece::block(
                    [0.026, 0.034, 0.024],
                    [0.0, WORKING_HEIGHT, z],
                    if only_metal { Finish::new(0x1F4E8C, Surface::Paint) } else { DARK },
                )
                .showing("detects")
            };
            let (near, far) = (-length / 2.0 - 0.012, length / 2.0 + 0.012);
            let beam = Piece::rod(
                0.001,
                [0.0, WORKING_HEIGHT, near],
                [0.0, WORKING_HEIGHT, far],
                Finish::lamp(0xE5483C, part.is_powered && !only_metal),
            );
            let lamp = Piece::block(
                [0.012, 0.006, 0.012],
                [0.0, WORKING_HEIGHT + 0.02, near],
                Finish::lamp(0xF5B13D, is_lit),
            )
            .showing("detects");
            vec![post(near), post(far), head(near), head(far), beam, lamp]
        }
        Design::Button { colour, latches, .. } => {
            let cap = Piece::cylinder(
                if latches { 0.024 } else { 0.017 },
                0.016,
                [0.0, if part.is_on { 0.051 } else { 0.06 }, 0.0],
                Finish::new(rgb(colour), Surface::Paint),
            );
            let handle = if latches { Handle::Toggle("pressed") } else { Handle::Press("pressed") };
            vec![
                Piece::block([0.07, 0.05, 0.07], [0.0, 0.025, 0.0], CASE),
                cap.showing("pressed").with_handle(handle),
            ]
        }
        Design::Lamp { colour } => vec![
            Piece::cylinder(0.028, 0.012, [0.0, 0.006, 0.0], DARK),
            Piece::cylinder(0.007, 0.1, [0.0, 0.06, 0.0], STEEL),
            Piece::cylinder(0.024, 0.05, [0.0, 0.13, 0.0], Finish::lamp(rgb(colour), is_lit)).showing("on"),
            Piece::cylinder(0.025, 0.008, [0.0, 0.159, 0.0], DARK),
        ],
        Design::Wall { size } => {
            vec![Piece::block(size, Vec3::Y * size.y / 2.0, Finish::new(0x8E959D, Surface::Matt))]
        }
        Design::Patch { length, width, friction } => {
            let finish = if friction < 0.3 {
                Finish::new(0x23262E, Surface::Paint)
            } else {
                Finish::new(0x8A4B3C, Surface::Matt)
            };
            vec![Piece::block([length, 0.007, width], [0.0, 0.0035, 0.0], finish)]
        }
    }
}
