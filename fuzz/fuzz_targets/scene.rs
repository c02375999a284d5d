//! Scene files: reading and starting them, and the editor's changes to their text.

#![no_main]

use std::sync::LazyLock;

use labtwin_core::SimDuration;
use labtwin_fuzz::{bundled, folder, look_at, report, seed, source};
use labtwin_lab::editing::{KINDS, SceneText, Section};
use labtwin_lab::{Setup, with_starter};
use labtwin_text::Location;

labtwin_fuzz::target!(seeds, try_input);

/// It has no programs, which would take most of the run's time to compile.
static PLACE: LazyLock<Location> = LazyLock::new(|| {
    let [model, ini, directory] = [".gltf", ".ini", ".pa.ron"].map(|ending| bundled(ending).remove(0));
    let files: [(&str, &[u8]); 4] = [
        ("lift.gltf", &model),
        ("TGMotion4xx.ini", &ini),
        ("transmitter.pa.ron", &directory),
        ("part.ron", br#"(version: 1, devices: {"lamp": Lamp()})"#),
    ];
    folder(files).join("scene.ron")
});

const RARE: &str = r#"(version: 1, include: {"part": (scene: "part.ron", at: (x: 1, turn: 90))},
    devices: {"b": Button(), "tank": Tank()}, wires: [(from: "b.contact", to: "tank.inlet")], set: {"b.pressed": true},
    faults: ["bounce:b.contact@1ms"], hidden_faults: ["power:tank"], panels: {"P": ["b.pressed"]}, scope: ["b.contact"],
    canvas: {"b": (x: 0, y: 0, width: 120, height: 60)})"#;

fn seeds() -> Vec<Vec<u8>> {
    let mut texts = vec![RARE.to_owned()];
    for file in bundled("/scene.ron") {
        let mut scene = SceneText(source(&file).text.clone());
        for part in ["title", "summary", "checks", "exercise", "panels", "scope", "include"] {
            scene.set_part(part, None);
        }
        for device in scene.entries(Section::Devices) {
            scene.set_field(Section::Devices, &device.name, "program", None);
        }
        texts.push(scene.0);
    }
    for kind in KINDS.iter().filter(|kind| kind.section == Section::Devices) {
        let buses: String = kind
            .sockets
            .iter()
            .map(|socket| format!(r#""{}": {}(), "#, socket.field, socket.bus_kind))
            .collect();
        let device = format!("{}()", kind.name);
        texts.push(format!(r#"(version: 1, buses: {{{buses}}}, devices: {{"d": {device}}})"#));
    }
    texts.iter().flat_map(|text| [seed(0, text), seed(1, text)]).collect()
}

fn try_input(bytes: &[u8]) {
    match *bytes {
        [0, ref rest @ ..] => start(&source(rest).text),
        [1, ref rest @ ..] => edit(SceneText(source(rest).text.clone())),
        _ => {}
    }
}

fn start(text: &str) {
    let Ok(setup) = Setup::load_text(&PLACE, text, &[]).map_err(report) else { return };
    let mut lab = setup.start();
    lab.run_for(SimDuration::from_millis(5));
    lab.nodes().for_each(look_at);
    lab.nodes().filter_map(|node| node.device()).for_each(|device| drop(device.body()));
    report(setup.warnings);
}

/// No change may leave a text that is no longer RON, or touch another entry's name.
fn edit(mut scene: SceneText) {
    let names = |scene: &SceneText| -> Vec<String> {
        scene.entries(Section::Devices).into_iter().map(|device| device.name).collect()
    };
    std::hint::black_box((scene.boxes(), scene.wires(), with_starter(&scene.0)));
    let before = names(&scene);
    let Some(first) = before.first() else { return };
    let added = scene.free_name("added");
    scene.put_entry(Section::Devices, &added, "Lamp()");
    scene.set_field(Section::Devices, &added, "at", Some("(x: 1)"));
    assert_eq!(scene.entry(Section::Devices, &added).unwrap().field("at"), Some("(x: 1)"));
    scene.add_wire("a.b", &format!("{added}.on"));
    scene.remove(&added);
    assert_eq!(names(&scene), before);

    let renamed = scene.free_name("renamed");
    scene.rename(first, &renamed);
    assert_eq!(names(&scene), [std::slice::from_ref(&renamed), &before[1..]].concat());
    scene.remove(&renamed);
    assert_eq!(names(&scene), before[1..]);
}
