//! How an X20 looks: three modules on a rail, behind a row of switches, facing +z.

use bevy_math::Quat;
use labtwin_canopen::ErrorState;
use labtwin_core::SimDuration;
use labtwin_core::body::{Finish, Handle, Piece, Surface};

use super::tags::SWITCHES;
use super::{Mode, X20};

const PLATE: Finish = Finish::new(0xB9BEC4, Surface::Paint);
const STEEL: Finish = Finish::new(0xC8CCD0, Surface::Metal);
const CASE: Finish = Finish::new(0x2A2D31, Surface::Paint);
const SOCKET: Finish = Finish::new(0x111214, Surface::Matt);
const TERMINAL: Finish = Finish::new(0x5B6169, Surface::Matt);
const ORANGE: Finish = Finish::new(0xF07D00, Surface::Paint);
const GREEN: u32 = 0x2BE06A;
const AMBER: u32 = 0xFFB020;
const RED: u32 = 0xFF3B30;
const FRONT: f32 = 0.0255;
const FLICKER: SimDuration = SimDuration::from_millis(50);

pub fn pieces(plc: &X20) -> Vec<Piece> {
    let lamp = |x: f32, y: f32, colour, on| {
        Piece::block([0.005, 0.004, 0.002], [x, y, FRONT], Finish::lamp(colour, on))
    };
    let has_power = !matches!(plc.mode, Mode::Off);
    let (is_running, has_faulted) = (matches!(plc.mode, Mode::Run(_)), matches!(plc.mode, Mode::Faulted(_)));
    let can = &plc.ports.can.controller;
    let flickers =
        plc.ports.serial.has_heard(plc.last_scan, FLICKER) && (plc.last_scan.0 / FLICKER.0).is_multiple_of(2);
    let mut pieces = vec![
        Piece::block([0.16, 0.006, 0.13], [0.0, 0.003, 0.0], PLATE),
        Piece::block([0.16, 0.12, 0.004], [0.0, 0.066, -0.058], PLATE),
        Piece::block([0.15, 0.035, 0.006], [0.0, 0.068, -0.053], STEEL),
        Piece::block([0.05, 0.099, 0.075], [-0.026, 0.068, -0.0125], CASE),
        Piece::block([0.05, 0.005, 0.002], [-0.026, 0.114, FRONT], ORANGE),
        Piece::block([0.016, 0.014, 0.002], [-0.026, 0.04, FRONT], SOCKET),
        lamp(-0.04, 0.104, if has_faulted { RED } else { GREEN }, is_running || has_faulted)
            .showing("running"),
        lamp(-0.04, 0.096, AMBER, has_power && !is_running).showing("faulted"),
        lamp(0.0065, 0.104, if can.state() == ErrorState::Active { AMBER } else { RED }, can.setup().is_open),
        lamp(0.0185, 0.104, AMBER, plc.ports.serial.is_open() && !flickers),
    ];
    for x in [0.0125, 0.0385] {
        pieces.push(Piece::block([0.025, 0.099, 0.075], [x, 0.068, -0.0125], CASE));
        pieces.push(Piece::block([0.025, 0.005, 0.002], [x, 0.114, FRONT], ORANGE));
        pieces.push(Piece::block([0.022, 0.055, 0.004], [x, 0.048, FRONT], TERMINAL));
    }
    for (x, digit) in [(-0.034, plc.settings.mode_switch >> 4), (-0.018, plc.settings.mode_switch & 0xF)] {
        let turn = Quat::from_rotation_z(-f32::from(digit) * std::f32::consts::TAU / 16.0);
        pieces.push(Piece::rod(0.006, [x, 0.072, 0.024], [x, 0.072, 0.027], TERMINAL).showing("mode_switch"));
        pieces.push(Piece::block([0.0015, 0.009, 0.002], [x, 0.072, 0.027], ORANGE).turned(turn));
    }
    for ((place, tag), is_on) in (0..8u8).zip(SWITCHES).zip(plc.switches) {
        let (column, row) = (f32::from(place % 2), f32::from(place / 2));
        pieces
            .push(lamp(0.0325 + 0.012 * column, 0.104 - 0.007 * row, GREEN, is_on && has_power).showing(tag));
        let (x, lean) = (-0.063 + 0.018 * f32::from(place), if is_on { -0.008 } else { 0.008 });
        let socket = Piece::block([0.014, 0.008, 0.02], [x, 0.01, 0.05], SOCKET);
        let lever = Piece::rod(0.0025, [x, 0.012, 0.05], [x, 0.03, 0.05 + lean], STEEL);
        pieces.extend([socket, lever].map(|piece| piece.showing(tag).with_handle(Handle::Toggle(tag))));
    }
    pieces
}
