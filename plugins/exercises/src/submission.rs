//! What a student hands in: making it, and finding it in whatever a learning system has made of it.

use std::collections::BTreeSet;
use std::fs::File;
use std::hash::Hasher;
use std::io::{BufReader, Cursor};
use std::path::Path;

use labtwin_core::StateHasher;
use labtwin_lab::editing::{SceneText, Section};
use labtwin_lab::{SCENE_FILE, Setup};
use labtwin_text::{Archive, Location, Source, Text, io_cause, is_litter, text};
use labtwin_tgmotion::SOURCE_ENDINGS as C_ENDINGS;

/// Folders and zips may lie within each other this deep.
const MAX_WRAPPINGS: usize = 7;

/// The zip that `grade` takes.
pub fn hand_in(setup: &Setup) -> Result<Archive, Text> {
    let Some((device, Some(location))) = setup.handed_in() else { return Err(text!("grade-no-hand-in")) };
    let mut archive = Archive::new(location.name());
    archive.add_all(&if location.is_folder() { String::new() } else { location.name() }, location)?;
    // A program's file can include others, and a module that was built need not be on the disk.
    let folder = if location.is_folder() { location.clone() } else { location.parent() };
    let own = setup.program_of(device).map_or(&[][..], |program| &program.files);
    for (file, bytes) in setup.files.iter().filter(|(file, _)| own.contains(file)) {
        let outside = || text!("hand-in-outside", path = file.to_string(), folder = folder.to_string());
        archive.add(&file.way_from(&folder).ok_or_else(outside)?, bytes.clone())?;
    }
    Ok(archive)
}

fn without_papers(name: &str) -> Archive {
    let mut archive = Archive::new(name);
    archive.is_without_papers = true;
    archive
}

/// Those files of a zip on disk whose paths are accepted. The zip may be of any size.
fn unpack(path: &Path, accepts: impl FnMut(&str) -> bool) -> Result<Archive, Text> {
    let name = Location::disk(path).name();
    let file =
        File::open(path).map_err(|error| text!("file-unreadable", path = &name, cause = io_cause(&error)))?;
    let mut archive = without_papers(&name);
    archive.add_zip(BufReader::new(file), accepts)?;
    Ok(archive)
}

fn zip_on_disk(location: &Location) -> Option<&Path> {
    match location {
        Location::Disk(path) if location.ending() == "zip" && location.is_file() => Some(path),
        _ => None,
    }
}

fn names_of(path: &str) -> Vec<&str> {
    path.split(['/', '\\']).filter(|name| !matches!(*name, "" | ".")).collect()
}

/// The entries of a class's folder or zip. Those of a zip are empty: [`find`] unpacks each in its turn.
pub fn entries(class: &Location) -> Result<Vec<Location>, Text> {
    let name = class.name();
    let (mut entries, own_name) = match zip_on_disk(class) {
        Some(zip) => (outline(zip)?.root().entries(), &name[..name.len() - ".zip".len()]),
        None => (class.entries(), &name[..]),
    };
    entries.retain(|entry| is_submission(&entry.name()));
    // Zipping a folder, or unzipping that, puts all under its own name once more.
    if let [only] = &entries[..]
        && only.is_folder()
        && only.name() == own_name
    {
        entries = only.entries().into_iter().filter(|entry| is_submission(&entry.name())).collect();
    }
    let mut owners = BTreeSet::new();
    entries
        .retain(|entry| moodle_parts(&entry.name()).is_none_or(|(owner, _)| owners.insert(owner.to_owned())));
    Ok(entries)
}

/// Moodle calls each of a student's files `NAME_ID_assignsubmission_file_OWN`. Gives `NAME_ID` and `OWN`.
fn moodle_parts(name: &str) -> Option<(&str, &str)> {
    let (owner, rest) = name.split_once("_assignsubmission_")?;
    Some((owner, rest.split_once('_').map_or("", |(_, own)| own)))
}

/// A table beside the submissions is the class list, or the marks.
fn is_submission(name: &str) -> bool {
    !is_litter(name) && !name.to_lowercase().ends_with(".csv")
}

/// The two upper levels of a zip, with nothing in them.
fn outline(zip: &Path) -> Result<Archive, Text> {
    let mut paths = BTreeSet::new();
    let mut outline = unpack(zip, |path| {
        let names = names_of(path);
        paths.insert(if names.len() > 2 { format!("{}/{}/-", names[0], names[1]) } else { names.join("/") });
        false
    })?;
    outline.is_without_papers = false;
    let tops: BTreeSet<&str> =
        paths.iter().filter_map(|path| path.split('/').next()).filter(|top| is_submission(top)).collect();
    for path in &paths {
        // What lies in one of several tops is a student's own affair, and its faults cost only them.
        match path.split_once('/').filter(|_| tops.len() > 1) {
            Some((top, _)) => outline.add(&format!("{top}/-"), Vec::new())?,
            None => outline
                .add(&path.replace(|letter: char| letter == ':' || letter.is_control(), "_"), Vec::new())?,
        }
    }
    Ok(outline)
}

fn in_memory(class: &Location, entry: &Location) -> Result<Archive, Text> {
    if let (Some(zip), Location::Packed { path: own, .. }) = (zip_on_disk(class), entry) {
        return unpack(zip, |path| names_of(path).starts_with(&names_of(own)));
    }
    if let Some(zip) = zip_on_disk(entry) {
        return unpack(zip, |_| true);
    }
    let mut archive = without_papers(&entry.name());
    archive.add_all(&entry.name().replace([':', '\\'], "_"), entry)?;
    Ok(archive)
}

/// The same, with all the other entries that Moodle has made for the same student.
fn all_in_memory(class: &Location, entry: &Location) -> Result<Archive, Text> {
    let name = entry.name();
    let own_name = |other: &Location| {
        let (other_name, is_link) =
            (other.name(), matches!(other, Location::Disk(path) if path.is_symlink()));
        let (owner, own) = moodle_parts(&other_name)?;
        (owner == moodle_parts(&name)?.0 && !is_link).then(|| own.replace([':', '\\'], "_"))
    };
    let parts: Vec<_> =
        entry.parent().entries().into_iter().filter_map(|other| Some((own_name(&other)?, other))).collect();
    if parts.len() < 2 {
        return in_memory(class, entry);
    }
    let mut archive = without_papers(&name);
    for (own_name, part) in parts {
        match &part {
            Location::Packed { path, .. } => {
                archive.add_all(&own_name, &in_memory(class, &part)?.root().join(path))?
            }
            _ => archive.add_all(&own_name, &part)?,
        }
    }
    Ok(archive)
}

/// A message needs the name of a zip, but a place in a program reads better without it.
fn opened(mut archive: Archive) -> Location {
    archive.name.clear();
    archive.root()
}

/// Copies a submission into memory, so that no path in it can reach the teacher's files or another student's.
pub fn find(class: &Location, entry: &Location, setup: &Setup) -> Result<Location, Text> {
    let (name, own) = setup.handed_in().ok_or_else(|| text!("grade-no-hand-in"))?;
    let mut place = opened(all_in_memory(class, entry)?);
    for _ in 0..MAX_WRAPPINGS {
        place = match &place.entries()[..] {
            [only] if only.is_folder() => only.clone(),
            [zip] if zip.ending() == "zip" => {
                let mut archive = without_papers(&zip.name());
                archive
                    .add_zip(Cursor::new(zip.read_bytes().map_err(|problem| problem.message)?), |_| true)?;
                opened(archive)
            }
            _ => break,
        };
    }
    // Some hand in their whole copy of the scene. Only its program counts.
    if let Ok(scene) = place.join(SCENE_FILE).read_source() {
        let written = SceneText(scene.text.clone())
            .entry(Section::Devices, name)
            .and_then(|device| device.string("program"));
        place = place.join(&written.unwrap_or_else(|| "starter".to_owned()));
    }
    if setup.sheet.is_some() {
        let sheets = || place.entries().into_iter().filter(Location::is_file);
        let sheet = sheets()
            .find(|file| own.is_some_and(|own| own.name() == file.name()))
            .or_else(|| sheets().find(|file| file.ending() == "txt"));
        place = sheet.ok_or_else(|| text!("grade-no-sheet"))?;
    }
    essence(&place).map(|_| place).ok_or_else(|| text!("grade-empty"))
}

fn without_comments(mut text: &str, has_semicolon_comments: bool) -> String {
    let marks = [("//", "\n"), ("(*", "*)"), ("/*", "*/"), (";", "\n")];
    let mut kept = String::new();
    while let Some(letter) = text.chars().next() {
        match marks[..3 + usize::from(has_semicolon_comments)]
            .iter()
            .find(|(start, _)| text.starts_with(start))
        {
            Some((start, end)) => text = text[start.len()..].split_once(end).map_or("", |(_, rest)| rest),
            None => {
                kept.extend(letter.to_lowercase().filter(|letter| !letter.is_whitespace()));
                text = &text[letter.len_utf8()..];
            }
        }
    }
    kept
}

/// The same for programs that differ only in comments, layout, letter case and file names. Nothing, if there is no code.
pub fn essence(program: &Location) -> Option<u64> {
    if program.is_folder() {
        // A module that was built from these sources bears a stamp of their every letter.
        let mut files = program.entries();
        if files.iter().any(|file| C_ENDINGS.contains(&file.ending().as_str())) {
            files.retain(|file| file.ending() != "tgm");
        }
        return files.iter().filter_map(essence).reduce(u64::wrapping_add);
    }
    let is_code = ["st", "mos", "var", "typ", "fun", "h", "txt"]
        .iter()
        .chain(&C_ENDINGS)
        .any(|ending| *ending == program.ending());
    let text = Source::decode("", &program.read_bytes().ok()?).text;
    let code = match program.ending().as_str() {
        "tgm" => text,
        ending => {
            Some(without_comments(&text, ending == "mos")).filter(|code| is_code && !code.is_empty())?
        }
    };
    let mut hasher = StateHasher::default();
    hasher.write(code.as_bytes());
    Some(hasher.finish())
}
