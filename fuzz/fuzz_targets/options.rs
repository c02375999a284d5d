//! One line as a user types it: URLs, times, faults, values, addresses, tags' names, and the tools' orders.

#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;
use std::sync::LazyLock;

use labtwin_canopen::{DataType, Frame};
use labtwin_core::{Command, Fault, SimDuration, ValueType};
use labtwin_fuzz::{look_at, report, say, scene, seed};
use labtwin_lab::{RouterFile, Setup, parse_pair};
use labtwin_links::database::DatabaseUrl;
use labtwin_links::{LinkOptions, LinkUrl};
use labtwin_runner::{Link, Speed, Timed, split_tags};

labtwin_fuzz::target!(seeds, try_input);

static SCENE: LazyLock<Setup> = LazyLock::new(|| {
    scene(
        r#"(version: 1,
        buses: {"net": Epsnet(), "can": Can(), "dp": Profibus(), "pa": ProfibusPa(), "rs": Rs232(), "axes": ServoBus()},
        devices: {"plc": Tecomat(), "terminal": Terminal(), "drive": Icla(), "tool": CanTool(), "master": DpMaster(),
            "io": DpSlave(), "class2": DpTool(), "coupler": Coupler(), "level": PaDevice(address: 10), "mouse": Mouse(),
            "tg": TgMotion(), "servo": Servo(), "tank": Tank()})"#,
    )
});

const WORKED: [&str; 5] = [
    "udp://127.0.0.1:61682|tcp-listen://[::1]:0?pad|serial:COM3?baud=19200&parity=even&stop=1&rts=on|pty:|socketcan:can0\
    |slcan:COM5?bitrate=20000&listen_only|socketcand://localhost:29536/can0|modbus://:502?unit=1&poll_ms=20\
    |observer-listen://:0?token=0123456789abcdef|mysql://user:p%40ss@localhost:3306/lab|sqlite:devices.db",
    "250ms|1,5s|1h 30min|max|2x|a.b=1@2s|a.b,plc.t[1,2].x|61600 localhost:61682 127.0.0.1|%RW102|%X3.1|1018:01\
    |602#40.41|702#R1",
    "16#FF|-1,5e3|true|2#1010_1010|FFh|100 0 % 1|Auto|41 42|T#1s",
    "stuck:plc.%X0.0=1@1ms..2ms|bounce:plc.%X0.1=2ms|swap:plc.%X0.0=plc.%X0.1|jam:drive|power:io|cut:can@1ms\
    |noise:dp=0.01|delay:net=1ms",
    "plc.%RF8=1.5|drive.607A=100|tg.servo[0].Position=5|level.AI.HI_LIM=80|terminal.send=10 00 7E 69 E7 16\
    |tool.send=000#0100|tool.read=2:1018:01|tool.write=5:2001/i16=-3|class2.connect=10|class2.read=1/26/4\
    |class2.write=AI.HI_LIM=80|class2.ask=8:diag|class2.set_address=126:8|master.read=8:0/1|master.write=8:0/1=41 42",
];

fn seeds() -> Vec<Vec<u8>> {
    (0..).zip(WORKED).flat_map(|(choice, row)| row.split('|').map(move |line| seed(choice, line))).collect()
}

fn try_input(bytes: &[u8]) {
    let Some((choice, Ok(line))) = bytes.split_first().map(|(choice, line)| (choice, str::from_utf8(line)))
    else {
        return;
    };
    match choice {
        0 => urls(line),
        1 => words(line),
        2 => values(line),
        3 => reads_back::<Fault>(line).into_iter().for_each(|fault| obey(Command::Break(fault))),
        4 => set(line),
        _ => {}
    }
}

fn reads_back<T: FromStr<Err: Display> + Display + PartialEq + Debug>(line: &str) -> Option<T> {
    let value = line.parse::<T>().map_err(|why| why.to_string()).ok()?;
    assert_eq!(value.to_string().parse::<T>().map_err(|why| why.to_string()).as_ref(), Ok(&value));
    Some(value)
}

fn urls(line: &str) {
    _ = line.parse::<DatabaseUrl>().map(|url| (url.to_string(), url.name()));
    let Ok(url) = line.parse::<LinkUrl>().map_err(report) else { return };
    // A token is never shown, and a listener for other computers needs one.
    if url.options.token.is_none() {
        reads_back::<LinkUrl>(line);
    } else if let Ok(again) = url.to_string().parse::<LinkUrl>() {
        assert_eq!(
            again,
            LinkUrl { options: LinkOptions { token: None, ..url.options.clone() }, ..url.clone() }
        );
    }
    for (target, schemes) in Link::targets(&SCENE) {
        if schemes.contains(&url.scheme) {
            _ = Link::plan(&SCENE, target, &url, "link").map_err(report);
        }
    }
}

fn words(line: &str) {
    assert!(line.parse::<SimDuration>().map_err(say).ok().is_none_or(|time| time <= SimDuration::LONGEST));
    _ = (
        line.parse::<Speed>(),
        line.parse::<Timed>(),
        labtwin_lab::timed(line),
        RouterFile::parse_host(line),
    );
    assert!(split_tags(line).iter().all(|tag| !tag.is_empty() && line.contains(tag.as_str())));
    if let [port, gateway, student] = line.split(' ').collect::<Vec<_>>()[..] {
        _ = parse_pair(port, gateway, student).map_err(say);
    }
    reads_back::<labtwin_epsnet::Address>(line);
    reads_back::<labtwin_canopen::Address>(line);
    reads_back::<Frame>(line);
}

fn values(line: &str) {
    for kind in [ValueType::BOOL, ValueType::SINT, ValueType::ULINT, ValueType::REAL, ValueType::LREAL] {
        if let Ok(value) = kind.parse(line) {
            assert!(kind.allows(&value));
            assert_eq!(kind.parse(&value.to_string()), Ok(value));
        }
    }
    for kind in (0..0x1C).map(DataType) {
        _ = kind.parse(line).map(|bytes| kind.show(&bytes));
    }
    for kind in labtwin_profibus::pa::DataType::ALL {
        if let Ok(bytes) = kind.parse(line) {
            assert_eq!(kind.parse(&kind.show(&bytes)), Ok(bytes), "{kind}");
        }
    }
}

fn set(line: &str) {
    thread_local! {
        static LAB: labtwin_core::Lab = SCENE.start();
    }
    let (tag, written) = line.split_once('=').unwrap_or((line, "0"));
    let value = LAB.with(|lab| lab.value(tag).and_then(|_| lab.parse_value(tag, written)));
    match value {
        Ok(value) => obey(Command::Set(tag.to_owned(), value)),
        Err(problem) => report(problem),
    }
}

fn obey(command: Command) {
    let mut lab = SCENE.start();
    if lab.apply(command).map_err(report).is_ok() {
        lab.run_for(SimDuration::from_millis(10));
        lab.nodes().for_each(look_at);
    }
}
