//! Zips, the paths in them, and glTF models.

#![no_main]

use labtwin_fuzz::{bundled, folder, hex, say, seed};
use labtwin_machines::custom::read_model;
use labtwin_text::Archive;

labtwin_fuzz::target!(seeds, try_input);

const TRIANGLE: &str = r#"{"asset":{"version":"2.0"},"scene":0,"scenes":[{"nodes":[0]}],
"nodes":[{"name":"a","children":[1],"scale":[1,-1,2],"rotation":[0,0,0,1]},{"mesh":0,"translation":[0,1,0]}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0,"NORMAL":0},"indices":1,"material":0,"mode":4}]}],
"materials":[{"pbrMetallicRoughness":{"baseColorFactor":[1,0,0,1]}}],
"accessors":[{"bufferView":0,"componentType":5126,"count":3,"type":"VEC3","min":[0,0,0],"max":[1,1,0]},
{"bufferView":1,"byteOffset":36,"componentType":5121,"count":3,"type":"SCALAR"}],
"bufferViews":[{"buffer":0,"byteLength":36,"byteStride":12},{"buffer":0,"byteOffset":0,"byteLength":40}],
"buffers":[{"uri":"a%20b.bin","byteLength":40}]}"#;
const CORNERS: &str = "00 00 00 00 00 00 00 00 00 00 00 00 00 00 80 3F 00 00 00 00 00 00 00 00
    00 00 00 00 00 00 80 3F 00 00 00 00 00 01 02 00";

fn seeds() -> Vec<Vec<u8>> {
    let mut archive = Archive::new("");
    archive.add("Úloha/main.st", b"PROGRAM Main END_PROGRAM".to_vec()).unwrap();
    archive.add("a.txt", Vec::new()).unwrap();
    let json = format!("{:<1000}", TRIANGLE.replace(r#""uri":"a%20b.bin","#, ""));
    let binary = [
        &hex("67 6C 54 46 02 00 00 00 2C 04 00 00 E8 03 00 00 4A 53 4F 4E")[..],
        json.as_bytes(),
        &hex("28 00 00 00 42 49 4E 00"),
        &hex(CORNERS),
    ];
    vec![
        seed(0, archive.to_zip()),
        seed(1, "Úloha\\main.st\n./a//b.txt\n../c\nC:/d"),
        seed(2, TRIANGLE),
        seed(2, binary.concat()),
        seed(2, &bundled(".gltf")[0]),
    ]
}

fn try_input(bytes: &[u8]) {
    match *bytes {
        [0, ref zip @ ..] => Archive::from_zip("a.zip", zip).map_or_else(say, walk),
        [1, ref paths @ ..] => {
            let mut archive = Archive::new("a.zip");
            for path in String::from_utf8_lossy(paths).lines().take(8) {
                archive.add(path, path.into()).unwrap_or_else(say);
            }
            Archive::from_zip("a.zip", &archive.to_zip()).map_or_else(say, walk);
        }
        [2, ref file @ ..] => model(file),
        _ => {}
    }
}

/// Every file stays inside, is found by its path, and comes back from a new zip.
fn walk(archive: Archive) {
    let root = archive.clone().root();
    // Names are read as any text is, which drops a leading byte order mark.
    if !archive.files().any(|(path, _)| path.starts_with('\u{feff}')) {
        let again = Archive::from_zip("a.zip", &archive.to_zip()).unwrap();
        assert_eq!(again.files().collect::<Vec<_>>(), archive.files().collect::<Vec<_>>());
    }
    for (path, bytes) in archive.files() {
        assert!(path.split('/').all(|name| !["", ".", ".."].contains(&name) && !name.contains([':', '\\'])));
        assert_eq!(root.join(path).read_bytes().unwrap(), bytes);
    }
    Archive::new("").add_all("copy", &root).unwrap_or_else(say);
}

fn model(file: &[u8]) {
    let corners = hex(CORNERS);
    let file = folder([("a.gltf", file), ("a b.bin", &corners[..])]).join("a.gltf");
    for (place, node) in read_model(&file, 1.0).map_err(say).into_iter().flatten().enumerate() {
        assert!(node.parent.is_none_or(|parent| parent < place));
        assert!(node.frame.translation.is_finite() && node.frame.rotation.is_finite());
    }
}
