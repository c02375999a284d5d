use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

#[test]
fn urls_get_their_defaults() {
    for (written, full) in [
        ("udp://plc-3.lab", "udp://plc-3.lab:61682"),
        ("UDP://10.0.0.7:5000/", "udp://10.0.0.7:5000"),
        ("udp-listen://:0", "udp-listen://127.0.0.1:0"),
        ("udp-listen://[::1]?pad=1", "udp-listen://[::1]:61682?pad=true"),
        ("tcp://a?latency_ms=200", "tcp://a:61682?latency_ms=200"),
        ("serial:COM3?Stop=2&parity=E&baud=19200", "serial:COM3?baud=19200&parity=even&stop=2"),
        ("serial:///dev/ttyUSB0", "serial:/dev/ttyUSB0"),
        ("serial://COM3", "serial:COM3"),
        (r"serial:\\.\COM12", r"serial:\\.\COM12"),
        ("pty", "pty:"),
        ("socketcan:can0", "socketcan:can0"),
        ("slcan:COM5?bitrate=20000", "slcan:COM5?bitrate=20000"),
        ("slcan://:3333", "slcan://127.0.0.1:3333"),
        ("socketcand://pi/can0", "socketcand://pi:29536/can0"),
        ("modbus://?unit=3", "modbus://127.0.0.1:502?unit=3"),
        ("observer-listen://:0?token=x", "observer-listen://127.0.0.1:0"),
    ] {
        assert_eq!(written.parse::<LinkUrl>().unwrap().to_string(), full);
    }
}

#[test]
fn a_wrong_url_says_which_part_and_gives_the_form() {
    for (written, part, form) in [
        ("10.0.0.7", "kind of link", "udp://HOST:61682"),
        ("COM3", "kind of link", "serial:COM3"),
        ("modbsu://a", "kind of link", "write modbus://HOST:PORT"),
        ("udp:a", "//", "udp://HOST:61682"),
        ("udp://a:70000", "port", "udp://HOST:61682"),
        ("tcp://a:0", "port", "tcp://HOST:61682"),
        ("udp://a b", "host", "udp://HOST:61682"),
        ("udp://a?pad=1", "no option `pad`", "udp://HOST:61682"),
        ("serial:", "name of a port", "serial:PORT?baud="),
        ("serial:COM1&baud=1200", "name of a port", "serial:PORT?baud="),
        ("serial:COM1?stop=1.5", "`stop` must be a whole number from 1 to 2", "serial:PORT"),
        ("serial:COM1?parity=mark", "none, even or odd", "serial:PORT"),
        ("serial:COM1?baud=300&baud=600", "twice", "serial:PORT"),
        ("socketcand://pi:29536", "bus", "socketcand://HOST:PORT/BUS"),
        ("slcan-listen://", "port", "slcan-listen://HOST:PORT"),
    ] {
        let shown = written.parse::<LinkUrl>().unwrap_err().to_string();
        assert!(shown.contains(part) && shown.contains(form), "{shown}");
    }
}

#[test]
fn a_token_is_kept_and_never_shown() {
    let url: LinkUrl = "observer://a:1?token=Sesame".parse().unwrap();
    assert!(!format!("{url} {url:?}").contains("Sesame"));
    let token = url.options.token.unwrap();
    assert!(token.matches("Sesame") && !token.matches("sesame") && !token.matches(""));
    for wrong in [
        "observer://a:0?token=Sesame",
        "observer://a:1?tokn=Sesame",
        "observer://a:1?token=x&Sesame",
        "observer://a:1&token=Sesame",
        "obsrever://a:1?token=Sesame",
        "tcp://a:1?token=Sesame",
    ] {
        assert!(!wrong.parse::<LinkUrl>().unwrap_err().to_string().contains("Sesame"), "{wrong}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
    #[test]
    fn what_is_read_shows_as_itself(
        scheme in prop::sample::select(Scheme::ALL.to_vec()),
        rest in "[a1.:\\[\\]/ř]{0,8}(\\?(pad|stop|latency_ms)=[012])?",
    ) {
        if let Ok(url) = format!("{}{rest}", scheme.prefix()).parse::<LinkUrl>() {
            prop_assert_eq!(url.to_string().parse(), Ok(url));
        }
    }
}
