//! The scenes inside the binary: listing, finding and copying them.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use labtwin_core::settings::Bounded;
use labtwin_text::{Archive, Diagnostic, Location, PendingFile, did_you_mean, text};

use crate::SCENE_FILE;
use crate::exercise::Words;
use crate::file::SceneFile;

static SCENES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/../../scenes");
/// These lead the list. Other demonstrations follow by their names, and then the course.
const FIRST: [&str; 8] = [
    "manipulator",
    "omni-robot",
    "tg-motion",
    "profibus-pa",
    "profibus-dp",
    "canopen-drive",
    "translator",
    "lift",
];
const SOLUTION: &str = "solution";
const STARTER: &str = "starter";
/// The folder of an exercise's wrong answers.
pub const WRONG: &str = "wrong";
const PICTURE: &str = "picture.png";

/// One of the scenes inside the binary.
#[derive(Debug, Clone)]
pub struct Bundled {
    /// What a user types.
    pub name: String,
    /// What it is called.
    pub title: Words,
    /// What it is about, in a line.
    pub summary: Words,
    /// Its place in the course, if it is an exercise.
    pub number: Option<u32>,
    /// Its file.
    pub location: Location,
}

impl Bundled {
    /// A PNG of it, for the gallery.
    pub fn picture(&self) -> Option<Vec<u8>> {
        self.location.parent().join(PICTURE).read_bytes().ok()
    }
}

fn root() -> Location {
    Location::Bundled { root: &SCENES, path: String::new() }
}

/// The scenes inside the binary, in the gallery's order.
pub fn bundled_scenes() -> Vec<Bundled> {
    let describe = |folder: Location| {
        let location = folder.join(SCENE_FILE);
        let source = location.read_source().ok()?;
        let file = SceneFile::parse(&source).ok()?;
        Some(Bundled {
            name: folder.name(),
            title: file.title?,
            summary: file.summary,
            number: file.exercise.and_then(|exercise| exercise.number).map(Bounded::get),
            location,
        })
    };
    let mut scenes: Vec<Bundled> = root().entries().into_iter().filter_map(describe).collect();
    scenes.sort_by_key(|scene| {
        (scene.number, FIRST.iter().position(|name| *name == scene.name).unwrap_or(FIRST.len()))
    });
    scenes
}

/// The file of a scene: a `.ron` file, a folder that holds `scene.ron`, or a bundled scene's name.
pub fn find_scene(written: &Path) -> Result<Location, Diagnostic> {
    choose(Location::disk(written), &written.to_string_lossy())
}

pub(crate) fn find_scene_from(folder: &Location, written: &str) -> Result<Location, Diagnostic> {
    choose(folder.join(written), written)
}

/// A bare name means the bundled scene, wherever the user stands. `./name` means their own.
fn choose(own: Location, written: &str) -> Result<Location, Diagnostic> {
    let folders = root().entries();
    if let Some(folder) = folders.iter().find(|folder| folder.name().eq_ignore_ascii_case(written)) {
        return Ok(folder.join(SCENE_FILE));
    }
    if own.is_file() && own.ending() == "zip" {
        let root = Archive::from_zip(&own.to_string(), &own.read_bytes()?)?.root();
        // A zip of a folder has that folder as its only entry.
        let file = [root.clone()]
            .into_iter()
            .chain(root.entries())
            .map(|folder| folder.join(SCENE_FILE))
            .find(Location::is_file);
        return Ok(file.ok_or_else(|| text!("scene-folder-empty", path = written, file = SCENE_FILE))?);
    }
    let file = if own.is_folder() { own.join(SCENE_FILE) } else { own.clone() };
    if file.is_file() {
        return Ok(file);
    }
    let names: Vec<String> = folders.iter().map(Location::name).collect();
    let problem = match own.is_folder() {
        true => text!("scene-folder-empty", path = written, file = SCENE_FILE),
        false => text!("scene-not-found", name = written),
    };
    Err(Diagnostic::error(problem)
        .hint(text!("scene-list-hint"))
        .hint(did_you_mean(written, names.iter().map(String::as_str))))
}

/// Copies a bundled scene to a folder, and gives its new file. Nothing is ever overwritten.
///
/// The solution stays behind, and the scene runs the starter.
pub fn copy_scene(name: &str, folder: &Path) -> Result<PathBuf, Diagnostic> {
    let scene = find_scene(Path::new(name))?;
    if matches!(scene, Location::Disk(_)) {
        return Err(Diagnostic::error(text!("scene-not-bundled", name = name)).hint(text!("scene-list-hint")));
    }
    let text = crate::handout::for_students(&scene.read_source()?.text).0;
    copy_files(&scene, &text, folder, |name| !is_teachers(name))
}

/// Whether an entry of a scene's folder gives its answer away.
pub(crate) fn is_teachers(name: &str) -> bool {
    name.to_lowercase().starts_with(SOLUTION) || name.eq_ignore_ascii_case(WRONG)
}

/// A scene's text, with the starter named wherever the solution was.
pub fn with_starter(text: &str) -> String {
    text.replace(&format!("\"{SOLUTION}"), &format!("\"{STARTER}"))
}

/// Copies all of a scene's folder, with `text` as its new file, which it gives. Nothing is ever overwritten.
pub fn copy_edited_scene(scene: &Location, text: &str, folder: &Path) -> Result<PathBuf, Diagnostic> {
    copy_files(scene, text, folder, |_| true)
}

/// Makes a scene with nothing in it, and gives its file. Nothing is ever overwritten.
pub fn new_scene(folder: &Path, title: &str) -> Result<PathBuf, Diagnostic> {
    let (path, title) = (folder.join(SCENE_FILE), crate::editing::quoted(title));
    write_new(&path, format!("(\n    version: 1,\n    title: {title},\n)\n").as_bytes()).map(|()| path)
}

fn write_new(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let written = path
        .parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::File::create_new(path)?.write_all(bytes));
    Ok(written.map_err(|error| PendingFile::failure(path, &error))?)
}

fn copy_files(
    scene: &Location,
    text: &str,
    folder: &Path,
    is_wanted: fn(&str) -> bool,
) -> Result<PathBuf, Diagnostic> {
    let (entries, mut files) = (scene.parent().entries().into_iter(), Vec::new());
    entries
        .filter(|entry| entry.name() != PICTURE && is_wanted(&entry.name()))
        .for_each(|entry| list_files(entry, folder, &mut files));
    if let Some((_, taken)) = files.iter().find(|(_, target)| fs::symlink_metadata(target).is_ok()) {
        let path = taken.display().to_string();
        return Err(Diagnostic::error(text!("scene-copy-exists", path = path)).hint(text!("scene-copy-hint")));
    }
    for (file, target) in files {
        let bytes = if file == *scene { text.into() } else { file.read_bytes()? };
        write_new(&target, &bytes)?;
    }
    Ok(folder.join(scene.name()))
}

fn list_files(entry: Location, folder: &Path, files: &mut Vec<(Location, PathBuf)>) {
    let target = folder.join(entry.name());
    match entry.is_folder() {
        true => entry.entries().into_iter().for_each(|inner| list_files(inner, &target, files)),
        false => files.push((entry, target)),
    }
}
