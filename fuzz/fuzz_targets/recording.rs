//! Recordings: the file, the records in its chunks, and the commands that a replay obeys.

#![no_main]

use std::io::{Read, Write};
use std::sync::LazyLock;

use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use labtwin_core::{SimDuration, SimTime};
use labtwin_fuzz::{explain, look_at, report, say, scene, seed};
use labtwin_runner::{Recording, Replay};

labtwin_fuzz::target!(seeds, try_input);

const FIRST_LINE: &[u8] = b"labtwin recording 1\n";

/// One a line. The link is node 4.
const DEEDS: [&str; 5] = [
    r#"[0,0,{"set":["b.pressed",{"bool":true}]}]
[1000000,0,{"force":["tank.drain",{"real":4617315517961601024}]}]
[2000000,0,{"release":"tank.drain"}]
[2000000,0,"release_all"]"#,
    r#"[0,0,{"connect":["b.contact","tank.inlet"]}]
[0,0,{"set":["terminal.send",{"text":"10 00 7E 69 E7 16"}]}]
[0,0,{"set":["net.delay_ms",{"int":"1"}]}]"#,
    r#"[0,0,{"set_real":[1,true]}]
[0,0,{"allow_motion":true}]
[0,0,"stop_real"]
[0,0,{"break":["cut:net@1ms",false]}]
[0,0,{"mend":["cut:net@1ms",false]}]"#,
    r#"[0,0,{"make":{"station":{"name":"link","target":"net","url":"tcp-listen://:0"}}}]
[0,0,{"connected":[4,[1,"127.0.0.1:1"]]}]
[0,0,{"bytes":[4,[1,"127.0.0.1:1"],"00 00 02 00 00 06 10 00 7E 69 E7 16"]}]
[0,0,{"disconnected":[4,[1,"127.0.0.1:1"]]}]"#,
    r#"[0,0,{"make":{"program":{"plc":1,"keeps_values":true,"path":"a.st","zip":"50 4B"}}}]"#,
];

static SOUND: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let setup = scene(
        r#"(version: 1, buses: {"net": Epsnet()}, devices: {"terminal": Terminal(), "b": Button(), "tank": Tank()},
            set: {"terminal.send": "10 00 7E 69 E7 16"})"#,
    );
    let folder = tempfile::tempdir().unwrap();
    let (path, end) = (folder.path().join("a.ltrec"), SimTime::ZERO + SimDuration::from_secs(1));
    Replay { setup, journal: Vec::new(), hashes: Vec::new(), end }.save(&path).unwrap();
    std::fs::read(path).unwrap()
});

fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = vec![seed(0, &*SOUND)];
    let mut rest = &SOUND[FIRST_LINE.len()..];
    while let Some((length, after)) = rest.split_first_chunk() {
        let (packed, mut records) = (&after[..u32::from_le_bytes(*length) as usize], Vec::new());
        ZlibDecoder::new(packed).read_to_end(&mut records).unwrap();
        seeds.push(seed(1, records));
        rest = &after[packed.len()..];
    }
    seeds.extend(DEEDS.map(|deeds| seed(2, deeds)));
    seeds
}

/// A sound recording with one more chunk.
fn with_chunk(records: &[u8]) -> Vec<u8> {
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::none());
    packer.write_all(records).unwrap();
    let packed = packer.finish().unwrap();
    [&SOUND[..], &(packed.len() as u32).to_le_bytes(), &packed].concat()
}

fn deed(json: &[u8]) -> Vec<u8> {
    [&[b'D', 0, json.len() as u8 | 0x80, (json.len() >> 7) as u8], json].concat()
}

fn try_input(bytes: &[u8]) {
    let bytes = match *bytes {
        [0, ref file @ ..] => file.to_vec(),
        [1, ref records @ ..] => with_chunk(records),
        [2, ref lines @ ..] => {
            with_chunk(&lines.split(|byte| *byte == b'\n').flat_map(deed).collect::<Vec<u8>>())
        }
        _ => return,
    };
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(&bytes).unwrap();
    let Ok(recording) = Recording::open(file.path()).map_err(say) else { return };
    let shown = recording.shown().unwrap();
    shown.sample(&shown.tags, recording.end);
    let Ok(replay) = recording.replay().map_err(report) else { return };
    let mut lab = replay.setup.start();
    for frame in shown.frames.iter().take(4) {
        if let Some(decoder) = lab.nodes().nth(frame.bus.index()).and_then(|bus| bus.decoder()) {
            explain(&*decoder, &frame.bytes, None);
        }
    }
    for entry in replay.journal.into_iter().take(20) {
        lab.apply(entry.command).unwrap_or_else(report);
        lab.run_for(SimDuration::from_millis(1));
    }
    lab.nodes().for_each(look_at);
}
