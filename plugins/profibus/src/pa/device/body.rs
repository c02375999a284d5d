//! What a transmitter and a valve look like. The origin is where they meet the process.

use labtwin_core::body::{Finish, Piece, Surface};

use super::Blocks;
use crate::dp::{Application, State};
use crate::pa::DeviceKind;

const STEEL: Finish = Finish::new(0xB4BAC1, Surface::Metal);

pub fn pieces(device: &Blocks, state: Option<State>) -> Vec<Piece> {
    let is_well = state == Some(State::DataExchange) && device.trouble().is_none();
    let lamp = Finish::lamp(if is_well { 0x43D17A } else { 0xFF4B40 }, state.is_some());
    let housing = Finish::new(0x2F6FC0, Surface::Matt);
    if device.is_valve() {
        let lift = 0.13 + 0.0006 * device.process[0] as f32;
        return vec![
            Piece::rod(0.055, [-0.08, 0.0, 0.0], [0.08, 0.0, 0.0], STEEL),
            Piece::cylinder(0.035, 0.1, [0.0, 0.06, 0.0], STEEL),
            Piece::cylinder(0.007, 0.13, [0.0, 0.17, 0.0], STEEL),
            Piece::cylinder(0.026, 0.012, [0.0, lift, 0.0], Finish::new(0xF5B13D, Surface::Matt))
                .showing("position"),
            Piece::block([0.012, 0.13, 0.03], [-0.04, 0.17, 0.0], housing),
            Piece::block([0.012, 0.13, 0.03], [0.04, 0.17, 0.0], housing),
            Piece::cylinder(0.1, 0.06, [0.0, 0.26, 0.0], housing).showing("value"),
            Piece::block([0.06, 0.07, 0.05], [0.08, 0.17, 0.0], Finish::new(0x3B4654, Surface::Matt)),
            Piece::block([0.03, 0.02, 0.004], [0.08, 0.18, 0.026], lamp).showing("state"),
        ];
    }
    let sensor = match device.device_kind() {
        DeviceKind::Flow => Piece::rod(0.055, [-0.07, 0.0, 0.0], [0.07, 0.0, 0.0], housing),
        _ => Piece::cylinder(0.04, 0.016, [0.0, 0.008, 0.0], STEEL),
    };
    vec![
        sensor,
        Piece::cylinder(0.016, 0.1, [0.0, 0.05, 0.0], STEEL),
        Piece::rod(0.048, [0.0, 0.14, -0.05], [0.0, 0.14, 0.05], housing).showing("value"),
        Piece::rod(0.032, [0.0, 0.14, 0.05], [0.0, 0.14, 0.054], lamp).showing("status"),
    ]
}
