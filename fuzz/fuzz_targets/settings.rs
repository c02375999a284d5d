//! A PA device's directory, the router's file, TG Motion's ini, and the encodings of every text file.

#![no_main]

use labtwin_fuzz::{accepted, bundled, report, run_with_file, seed, source};
use labtwin_lab::{RouterFile, read_directory};
use labtwin_profibus::pa::DeviceKind;
use labtwin_text::Source;

labtwin_fuzz::target!(seeds, try_input);

const ROUTER: &str = r#"(version: 1, host: "localhost", log: Hex, // A remark.
    pairs: [(port: 61600, student: "127.0.0.2", gateway: "[::1]:61682"), (port: 61602)])"#;

fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = vec![seed(1, ROUTER), seed(3, b"; \xF8\r\nP 0\x1A"), seed(3, b"\xFF\xFE;\0\x59\x01\n\0")];
    seeds.extend(DeviceKind::ALL.map(|kind| seed(0, kind.directory().to_ron())));
    seeds.extend(bundled(".ini").into_iter().map(|file| seed(2, file)));
    seeds
}

fn try_input(bytes: &[u8]) {
    match *bytes {
        [0, ref rest @ ..] => directory(rest),
        [1, ref rest @ ..] => router(rest),
        [2, ref rest @ ..] => accepted(labtwin_tgmotion::read_ini(&source(rest))).and_then(|_| {
            run_with_file(
                rest,
                20,
                r#"buses: {"bus": ServoBus()}, devices: {"tg": TgMotion(ini: "file"), "servo": Servo()}"#,
            )
        }),
        [3, ref rest @ ..] => return encodings(rest),
        _ => None,
    };
}

fn directory(bytes: &[u8]) -> Option<()> {
    let directory = read_directory(&source(bytes)).map_err(report).ok()?;
    assert_eq!(read_directory(&source(directory.to_ron().as_bytes())), Ok(directory));
    run_with_file(
        bytes,
        20,
        r#"buses: {"pa": ProfibusPa()}, devices: {"device": PaDevice(directory: "file")}"#,
    )
}

/// A change is saved into the text as it was written, and must read back.
fn router(bytes: &[u8]) -> Option<()> {
    let mut file = RouterFile::parse(&source(bytes)).map_err(report).ok()?;
    file.host = [127, 0, 0, 3].into();
    file.pairs.reverse();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("router.ron");
    file.save(&path).unwrap();
    let again = RouterFile::load(&path).unwrap_or_else(|why| panic!("{why}"));
    assert_eq!((again.host, again.log, again.pairs), (file.host, file.log, file.pairs));
    Some(())
}

fn encodings(bytes: &[u8]) {
    let source = source(bytes);
    assert!(!source.text.contains('\r'));
    assert_eq!(Source::decode("file", &source.format.encode(&source.text)).text, source.text);
    for (offset, _) in source.text.char_indices().take(50) {
        let (line, column) = source.line_and_column(offset);
        assert_eq!(source.offset(line, column), offset);
    }
}
