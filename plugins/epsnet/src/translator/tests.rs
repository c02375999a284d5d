use labtwin_core::decode::{hex, parse_hex};
use labtwin_core::{Peer, SimDuration, SimTime};

use super::*;

const READ: &str = "68 08 08 68 00 7E 6C 0B 01 03 00 01 FA 16";
const DATA: &str = "68 04 04 68 7E 00 08 21 A7 16";

fn peer(address: &str) -> Peer {
    Peer::Sender(address.parse().unwrap())
}

fn bytes(parts: &[&str]) -> Vec<u8> {
    parse_hex(&parts.join(" ")).unwrap()
}

fn shown(events: impl IntoIterator<Item = Event>) -> Vec<String> {
    let show = |event| match event {
        Event::Onward(bytes) => hex(&bytes),
        Event::Back(peer, bytes) => format!("{peer} {}", hex(&bytes)),
        Event::Dropped(..) => "dropped".to_owned(),
    };
    events.into_iter().map(show).collect()
}

fn gateway() -> Gateway {
    let millis = SimDuration::from_millis;
    Gateway::new(
        GatewayTimes { timeout: millis(500), read_interval: millis(100), character: millis(0) },
        false,
    )
}

#[test]
fn two_students_with_one_number_each_get_their_own_reply() {
    let pair = Pair { port: 61600, student: None, gateway: "10.0.0.9:61682".parse().ok() };
    let (mut route, request) = (Route::new(pair), bytes(&["07 00 02 00 00 0E", READ]));
    let events = [
        route.request(peer("10.0.0.1:1"), &request),
        route.request(peer("10.0.0.2:1"), &request),
        route.reply(&bytes(&["FF FF 02 00 00 01 E5"])),
        route.reply(&bytes(&["FF FF 02 00 00 01 E5"])),
    ];
    let expected = [
        &format!("07 00 02 00 00 0E {READ}"),
        &format!("FF FF 02 00 00 0E {READ}"),
        "10.0.0.2:1 07 00 02 00 00 01 E5",
        "dropped",
    ];
    assert_eq!(shown(events), expected);

    route.change(Pair { student: "10.0.0.2".parse().ok(), ..pair });
    let events =
        [route.reply(&bytes(&["07 00 02 00 00 01 E5"])), route.request(peer("10.0.0.1:1"), &request)];
    assert_eq!(shown(events), ["dropped", "dropped"]);
}

#[test]
fn a_datagram_of_two_frames_comes_back_joined_however_the_line_cuts_it() {
    const WRITE: &str = "68 08 08 68 00 7E 63 10 00 03 00 80 74 16";
    let (mut gateway, now) = (gateway(), SimTime::ZERO);
    assert_eq!(
        shown(gateway.request(now, peer("10.0.0.1:1"), &bytes(&["02 00 02 00 00 1C", WRITE, READ]))),
        [WRITE]
    );
    assert_eq!(shown(gateway.hear(now, &[0xE5])), [READ]);
    let events = bytes(&[DATA]).into_iter().flat_map(|byte| gateway.hear(now, &[byte]));
    assert_eq!(shown(events), [format!("10.0.0.1:1 02 00 02 00 00 0B E5 {DATA}")]);
}

#[test]
fn a_flood_gets_every_other_turn_and_a_late_reply_goes_nowhere() {
    let (mut gateway, now, request) = (gateway(), SimTime::ZERO, bytes(&["01 00 02 00 00 0E", READ]));
    (0..20).for_each(|_| drop(gateway.request(now, peer("10.0.0.1:1"), &request)));
    gateway.request(now, peer("10.0.0.2:1"), &request);
    assert_eq!(gateway.dropped, 11);
    let served = [(); 3].map(|()| shown(gateway.hear(now, &bytes(&[DATA])))[0][..8].to_owned());
    assert_eq!(served, ["10.0.0.1", "10.0.0.2", "10.0.0.1"]);

    let later = gateway.deadline().unwrap();
    assert_eq!(shown(gateway.wake(later)), ["dropped", "10 00 7E 49 C7 16"]);
    assert_eq!(shown(gateway.hear(later, &bytes(&[DATA, "10 7E 00 00 7E 16"]))), ["dropped", READ]);
}

#[test]
fn the_log_has_three_styles() {
    let (mut log, request) = (Log::default(), bytes(&["01 00 02 00 00 0E", READ]));
    assert_eq!(log.show(LogStyle::Decoded, &request), "READN: Read %Y3");
    assert_eq!(log.show(LogStyle::Decoded, &bytes(&[DATA])), "READN: %Y3 = 21");
    assert_eq!(log.show(LogStyle::Hex, &bytes(&[DATA])), DATA);
    assert_eq!(log.show(LogStyle::Decimal, &bytes(&[DATA])), "104 4 4 104 126 0 8 33 167 22");
}
