//! How a Tecomat looks: a module on a rail, on a stand, facing +z.

use labtwin_core::body::{Finish, Piece, Surface};
use labtwin_epsnet::Area;

use super::Tecomat;
use crate::cpu::Cpu;
use crate::{Plc, image};

const STAND: Finish = Finish::new(0xB9BEC4, Surface::Paint);
const RAIL: Finish = Finish::new(0xC8CCD0, Surface::Metal);
const CASE: Finish = Finish::new(0x4A5058, Surface::Paint);
const FACE: Finish = Finish::new(0xE9EBEC, Surface::Paint);
const STRIPE: Finish = Finish::new(0x1F5FA8, Surface::Paint);
const TERMINAL: Finish = Finish::new(0x2F8F5B, Surface::Matt);
const DUCT: Finish = Finish::new(0x7C838B, Surface::Matt);
const GREEN: u32 = 0x2BE06A;
const AMBER: u32 = 0xFFB020;
const RED: u32 = 0xFF3B30;
/// The bytes whose bits have lamps: where the lab's machines are.
const SHOWN_BYTE: usize = 3;

pub fn pieces(plc: &Tecomat) -> Vec<Piece> {
    let lamp = |x: f32, y: f32, colour: u32, on: bool| {
        Piece::block([0.011, 0.008, 0.004], [x, y, 0.069], Finish::lamp(colour, on))
    };
    let mut pieces = vec![
        Piece::block([0.34, 0.012, 0.14], [0.0, 0.006, 0.02], STAND),
        Piece::block([0.34, 0.30, 0.008], [0.0, 0.162, -0.004], STAND),
        Piece::block([0.32, 0.035, 0.008], [0.0, 0.19, 0.004], RAIL),
        Piece::block([0.32, 0.04, 0.04], [0.0, 0.06, 0.02], DUCT),
        Piece::block([0.21, 0.13, 0.045], [-0.04, 0.19, 0.028], CASE),
        Piece::block([0.21, 0.075, 0.02], [-0.04, 0.19, 0.058], FACE),
        Piece::block([0.21, 0.008, 0.002], [-0.04, 0.221, 0.068], STRIPE),
        Piece::block([0.19, 0.016, 0.014], [-0.04, 0.243, 0.055], TERMINAL),
        Piece::block([0.19, 0.016, 0.014], [-0.04, 0.137, 0.055], TERMINAL),
        Piece::block([0.07, 0.12, 0.06], [0.11, 0.19, 0.036], CASE),
        lamp(-0.128, 0.204, GREEN, plc.shows_run()).showing("running"),
        lamp(-0.128, 0.186, RED, plc.fault().is_some()).showing("faulted"),
        lamp(-0.128, 0.168, AMBER, plc.lan_lamp),
    ];
    for (area, y, colour) in [(Area::X, 0.2, GREEN), (Area::Y, 0.172, AMBER)] {
        let byte = plc.program.image()[image::area(area)][SHOWN_BYTE];
        pieces.extend((0..8u8).map(|bit| {
            lamp(-0.09 + 0.019 * f32::from(bit), y, colour, byte >> bit & 1 == 1)
                .showing(format!("%{area}{SHOWN_BYTE}.{bit}"))
        }));
    }
    pieces
}
