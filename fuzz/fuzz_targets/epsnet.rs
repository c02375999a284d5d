//! FDL's splitter and frames, EPSNET's datagrams and services, the gateway, and a Tecomat and an arm that hear them.

#![no_main]

use std::sync::LazyLock;

use labtwin_core::{Peer, SimDuration, SimTime};
use labtwin_epsnet::datagram::Datagram;
use labtwin_epsnet::translator::{Gateway, GatewayTimes, Log, LogStyle};
use labtwin_epsnet::{Observer, Reply, Request, Stream};
use labtwin_fdl::{Frame, Split, Splitter};
use labtwin_fuzz::{Rig, explain, hex, joined, pieces, say, scene, seed};
use labtwin_lab::Setup;

labtwin_fuzz::target!(seeds, try_input);

/// DA, SA, FC and the data of each service, and of some replies.
const WORKED: [&str; 17] = [
    "00 7E 69",
    "7E 00 00",
    "00 7E 6E",
    "7E 00 00 02 01 01 01 43 50 42 31 32",
    "00 7E 63 08 19 0A 11 0E 1E 2D 05",
    "00 7E 63 09 00 80",
    "00 7E 6C 0A",
    "00 7E 6C 0B 03 2C 01 02",
    "7E 00 08 E8 03",
    "00 7E 63 0C 03 04 01 02 E8 03",
    "00 7E 6C 0D 03 00 00 02 03 04 00 01 55",
    "00 7E 6C 0E",
    "00 7E 6C 0F 01 00 00 02",
    "00 7E 63 10 01 00 00 82",
    "00 7E 63 11 FF 7F 00 40",
    "00 7E 6C 91 03 00 00 04",
    "7E 00 0C 02 00",
];

static PLC: LazyLock<Setup> =
    LazyLock::new(|| scene(r#"(version: 1, buses: {"bus": Epsnet()}, devices: {"plc": Tecomat()})"#));
static ARM: LazyLock<Setup> =
    LazyLock::new(|| scene(r#"(version: 1, buses: {"bus": Epsnet()}, devices: {"arm": Manipulator()})"#));

fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = vec![seed(0, hex("05 E5 DC 01 02 A2 08 02 7D 00 00 00 00 00 00 00 00 87 16"))];
    for pair in WORKED.map(hex).windows(2) {
        let frames: Vec<Vec<u8>> = pair.iter().map(|piece| Rig::framed(piece)).collect();
        let datagram = Datagram { number: 1, frames: vec![frames[0][..].into()] }.encode(true);
        seeds.extend([seed(0, seed(3, frames.concat())), seed(1, joined([datagram, frames[1].clone()]))]);
        seeds.extend((2..5).map(|choice| seed(choice, joined(pair.to_vec()))));
    }
    seeds
}

fn try_input(bytes: &[u8]) {
    match *bytes {
        [0, cut, ref rest @ ..] => split(rest, usize::from(cut) + 1),
        [1, ref rest @ ..] => datagrams(rest),
        [2, ref rest @ ..] => services(rest),
        [3, ref rest @ ..] => feed(&PLC, rest),
        [4, ref rest @ ..] => feed(&ARM, rest),
        _ => {}
    }
}

fn split(bytes: &[u8], cut: usize) {
    let in_cuts_of = |size: usize| {
        let mut splitter = Splitter::default();
        let mut found: Vec<Split> = bytes.chunks(size).flat_map(|chunk| splitter.push(chunk)).collect();
        found.extend(splitter.pause());
        assert!(!splitter.is_waiting());
        found
    };
    let (found, mut whole) = (in_cuts_of(cut), Vec::new());
    assert_eq!(found, in_cuts_of(usize::MAX));
    for piece in found {
        match piece {
            Split::Frame(bytes) => {
                let frame = Frame::decode(&bytes).unwrap();
                assert_eq!(Frame::decode(&frame.encode()), Ok(frame));
                whole.extend_from_slice(&bytes);
            }
            Split::Rubbish(bytes, why) => {
                say(why);
                whole.extend(bytes);
            }
        }
    }
    assert_eq!(whole, bytes);
}

fn datagrams(bytes: &[u8]) {
    let step = SimDuration::from_millis(10);
    let times = GatewayTimes { timeout: step * 3, read_interval: step, character: SimDuration(500_000) };
    let (mut stream, mut log, mut gateway) = (Stream::default(), Log::default(), Gateway::new(times, true));
    let mut now = SimTime::ZERO;
    for (place, piece) in pieces(bytes).enumerate() {
        for message in stream.push(piece).into_iter().chain([piece.to_vec()]) {
            log.show(LogStyle::Decoded, &message);
            match Datagram::decode(&message) {
                Ok(datagram) => assert_eq!(Datagram::decode(&datagram.encode(place % 2 == 0)), Ok(datagram)),
                Err(why) => say(why),
            }
        }
        match place % 2 {
            0 => gateway.request(now, Peer::Remote, piece),
            _ => gateway.hear(now, piece),
        };
        now += step;
        if gateway.deadline().is_some_and(|deadline| deadline <= now) {
            gateway.wake(now);
        }
    }
}

fn services(bytes: &[u8]) {
    let (decoder, mut observer) = (PLC.plan.buses[0].medium.decoder(), Observer::default());
    let (mut previous, mut asked) = (None::<Vec<u8>>, None);
    for bytes in pieces(bytes).take(4).map(Rig::framed) {
        let frame = Frame::decode(&bytes).unwrap();
        explain(&*decoder, &bytes, previous.as_deref());
        observer.overhear(0, &bytes);
        if let Some((header, request)) = asked.take()
            && let Some(reply) = Reply::decode(frame, &request, 0)
        {
            let again = reply.encode(labtwin_fdl::Header { to: 0, ..header });
            assert_eq!(Reply::decode(Frame::decode(&again).unwrap(), &request, 0), Some(reply));
        }
        if let Frame::Addressed(header, data) = frame
            && let Ok(request) = Request::decode(header.control, data)
        {
            let again = request.encode(header.to, header.from);
            let Ok(Frame::Addressed(own, data)) = Frame::decode(&again) else { panic!("{again:02X?}") };
            assert_eq!(Request::decode(own.control, data).as_ref(), Ok(&request));
            asked = Some((header, request));
        }
        previous = Some(bytes);
    }
}

fn feed(setup: &Setup, bytes: &[u8]) {
    let mut rig = Rig::new(setup, "bus", "serial:none");
    rig.wait(5);
    for piece in pieces(bytes).take(8) {
        rig.hear(&Rig::framed(piece));
        for sent in rig.wait(15) {
            assert!(Frame::decode(&sent).is_ok(), "{sent:02X?}");
        }
    }
    rig.finish();
}
