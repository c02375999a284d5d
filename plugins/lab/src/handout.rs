//! `labtwin pack`: a scene as its students get it.

use labtwin_core::decode::{hex, parse_hex};
use labtwin_text::{Archive, Diagnostic, Diagnostics, Source, text};

use crate::bundled::{is_teachers, with_starter};
use crate::editing::{Entry, SceneText, quoted, unquoted};
use crate::{SCENE_FILE, Setup};

const SEAL: &str = "sealed:";

/// Keeps a fault from being read at a glance. It is no secret from one who sets out to read it.
fn scrambled(bytes: &[u8]) -> Vec<u8> {
    (1u8..=255).cycle().zip(bytes).map(|(place, byte)| byte ^ place.wrapping_mul(167)).collect()
}

pub(crate) fn unsealed(written: &str) -> String {
    let bytes = written.strip_prefix(SEAL).and_then(|digits| parse_hex(&digits.replace('-', " ")));
    bytes.map_or_else(|| written.to_owned(), |bytes| String::from_utf8_lossy(&scrambled(&bytes)).into_owned())
}

/// The scene's text on its starter, with its hidden faults sealed.
pub(crate) fn for_students(text: &str) -> SceneText {
    without_secrets(with_starter(text))
}

fn without_secrets(text: String) -> SceneText {
    let mut scene = SceneText(text);
    let hidden: Vec<String> =
        scene.list("hidden_faults").iter().filter_map(|fault| unquoted(fault)).collect();
    if !hidden.is_empty() {
        let seal = |fault: &String| {
            quoted(&format!("{SEAL}{}", hex(&scrambled(unsealed(fault).as_bytes())).replace(' ', "-")))
        };
        scene.set_part(
            "hidden_faults",
            Some(&format!("[{}]", hidden.iter().map(seal).collect::<Vec<_>>().join(", "))),
        );
    }
    scene.remove_from_list("checks", |check| Entry::new("", check).field("private") == Some("true"));
    scene
}

/// The scene's folder without its solution, its wrong answers and its private checks.
pub fn handout(setup: &Setup) -> Result<Archive, Diagnostics> {
    let mut archive = Archive::new(setup.location.parent().name());
    let is_for_students = |name: String| {
        !is_teachers(&name) && name != setup.location.name() && !name.to_lowercase().ends_with(".zip")
    };
    // Only what the students' scene reads goes in, beside the task and the starter. A folder may also hold marks.
    let text = for_students(&setup.source.text).0;
    let (loaded, read) =
        labtwin_text::Location::noting_reads(|| Setup::load_text(&setup.location, &text, &[]));
    loaded?;
    let folder = setup.location.parent();
    for entry in folder.entries().into_iter().filter(|entry| is_for_students(entry.name())) {
        let name = entry.name().to_lowercase();
        if name.starts_with("starter") || name.starts_with("task.") {
            archive.add_all(&entry.name(), &entry)?;
        }
    }
    for (file, bytes) in read {
        let Some(path) = file.way_from(&folder) else { continue };
        if !is_for_students(path.split('/').next().unwrap_or_default().to_owned()) {
            continue;
        }
        // An included scene has secrets of its own.
        let source = (file.ending() == "ron").then(|| Source::decode("", &bytes));
        archive.add(
            &path,
            source.map_or(bytes, |source| source.format.encode(&without_secrets(source.text).0)),
        )?;
    }
    archive.add(SCENE_FILE, text.into_bytes())?;
    let tried = Setup::load(&archive.clone().root().join(SCENE_FILE), &[]);
    tried.map_err(|mut problems| {
        problems.push(Diagnostic::error(text!("handout-broken")).hint(text!("handout-broken-hint")));
        problems
    })?;
    Ok(archive)
}
