use labtwin_core::SimTime;

use super::{Dialect, Heard, Session};
use crate::Frame;

const ADAPTER: Dialect = Dialect::Slcan { bit_rate: 20_000, only_listens: false };

/// Past its handshake.
fn opened(dialect: Dialect) -> Session {
    let handshake: &[u8] = match dialect {
        Dialect::SlcanServer => b"O\r",
        Dialect::Socketcand(_) => b"< hi >< ok >< ok >",
        Dialect::SocketcandServer => b"< open can0 >< rawmode >< echo >",
        _ => b"",
    };
    let (mut session, _) = Session::open(dialect, SimTime::ZERO);
    session.push(SimTime::ZERO, handshake);
    session
}

fn frames(session: &mut Session, bytes: &[u8]) -> Vec<Frame> {
    let frame = |heard| if let Heard::Frame(frame) = heard { Some(frame) } else { None };
    session.push(SimTime::ZERO, bytes).into_iter().filter_map(frame).collect()
}

#[test]
fn frames_have_the_text_that_other_programs_write() {
    let mode = Frame::standard(0x602, &[0x2F, 0x60, 0x60, 0, 6]);
    let (sync, guard) = (Frame::standard(0x80, &[]), Frame::standard(0x702, &[0]).remote());
    let long = Frame::new(0x123, true, &[1, 0xAB]).unwrap();
    let cases = [
        (mode, "t60252F60600006\r", "< send 602 5 2f 60 60 0 6 >"),
        (sync, "t0800\r", "< send 080 0  >"),
        (long, "T00000123201AB\r", "< send 00000123 2 1 ab >"),
        (guard, "r7021\r", "< send 702 1  >"),
    ];
    for (frame, slcan, socketcand) in cases {
        assert_eq!(opened(ADAPTER).encode(SimTime::ZERO, &frame).unwrap(), slcan.as_bytes());
        assert_eq!(frames(&mut opened(ADAPTER), slcan.as_bytes()), [frame]);
        assert_eq!(frames(&mut opened(Dialect::SocketcandServer), socketcand.as_bytes()), [frame]);
    }
    let served = opened(Dialect::SocketcandServer).encode(SimTime::ZERO, &sync).unwrap();
    assert_eq!(String::from_utf8(served).unwrap(), "< frame 080 0.000000  >");
    assert_eq!(Session::open(ADAPTER, SimTime::ZERO).1, b"C\rS1\rO\r");
}

#[test]
fn any_frame_survives_any_cuts_and_the_rubbish_before_it() {
    let mut random = fastrand::Rng::with_seed(5);
    let pairs = [
        (ADAPTER, Dialect::SlcanServer),
        (Dialect::SlcanServer, ADAPTER),
        (Dialect::Socketcand("can0".into()), Dialect::SocketcandServer),
        (Dialect::SocketcandServer, Dialect::Socketcand("can0".into())),
        (Dialect::Kernel, Dialect::Kernel),
    ];
    for (from, to) in pairs {
        let (mut sender, mut receiver) = (opened(from.clone()), opened(to));
        for _ in 0..500 {
            let (is_extended, length) = (random.bool(), random.usize(0..=8));
            let data: Vec<u8> = (0..length).map(|_| random.u8(..)).collect();
            let frame =
                Frame::new(random.u32(..if is_extended { 1 << 29 } else { 0x700 }), is_extended, &data)
                    .unwrap();
            if from != Dialect::Kernel {
                let rubbish: Vec<u8> =
                    (0..random.usize(..400)).map(|_| random.u8(..)).chain([b'\r']).collect();
                receiver.push(SimTime::ZERO, &rubbish);
            }
            let bytes = sender.encode(SimTime::ZERO, &frame).unwrap();
            let heard: Vec<Frame> =
                bytes.chunks(random.usize(1..20)).flat_map(|piece| frames(&mut receiver, piece)).collect();
            assert_eq!(heard, [frame], "{from:?}");
        }
    }
}
