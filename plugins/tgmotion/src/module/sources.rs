//! A module's source files: finding them, and telling whether a module was built from them.

use std::hash::Hasher;
use std::sync::Arc;

use labtwin_core::StateHasher;
use labtwin_text::{Diagnostic, Diagnostics, Location, Source, text};
use wasm_encoder::{CustomSection, Section};

use super::{Module, Reader, clang};

/// The endings of the files that are compiled.
pub const SOURCE_ENDINGS: [&str; 4] = ["c", "cpp", "cc", "cxx"];
const MAX_FILES: usize = 64;

/// A file as the compiler gets it.
pub struct File {
    /// Its path from the program's folder, as the program writes it.
    pub path: String,
    pub source: Arc<Source>,
    pub is_compiled: bool,
}

pub fn included(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| {
        let rest = line.trim_start().strip_prefix('#')?.trim_start().strip_prefix("include")?;
        Some(rest.trim_start().strip_prefix(['"', '<'])?.split_once(['"', '>'])?.0)
    })
}

/// `path` with `.` and `..` followed, unless it leaves its folder.
pub fn within(path: &str) -> Option<String> {
    let mut names = Vec::new();
    for name in path.split(['/', '\\']) {
        match name {
            "." => {}
            ".." => drop(names.pop()?),
            _ if name.is_empty() || name.contains(':') => return None,
            _ => names.push(name),
        }
    }
    Some(names.join("/"))
}

/// The compiled files with the headers beside and below them, and the first file's place.
fn gather(locations: &[Location], read: Reader<'_>) -> Result<(Vec<File>, Location), Diagnostic> {
    let is_source = |file: &Location| SOURCE_ENDINGS.contains(&file.ending().as_str());
    let within_folder = |place: &Location| match place.is_folder() {
        true => place.entries().into_iter().filter(is_source).collect(),
        false => vec![place.clone()],
    };
    let compiled: Vec<Location> = locations.iter().flat_map(within_folder).collect();
    let Some(first) = compiled.first().cloned().filter(|_| compiled.iter().all(is_source)) else {
        let path = locations.iter().map(Location::to_string).collect::<Vec<_>>().join(", ");
        return Err(Diagnostic::error(text!("tg-no-sources", path = path)).hint(text!("tg-no-sources-hint")));
    };
    let mut waiting: Vec<(Location, String, bool)> =
        compiled.iter().rev().map(|file| (file.parent(), file.name(), true)).collect();
    let mut files: Vec<File> = Vec::new();
    while let Some((folder, path, is_compiled)) = waiting.pop() {
        let location = folder.join(&path);
        let is_new = files.iter().all(|file| file.path != path);
        if !is_compiled && (!is_new || !location.is_file() || clang::is_ours(&path)) {
            continue;
        }
        if !is_new {
            return Err(text!("tg-same-name", name = path).into());
        }
        if files.len() == MAX_FILES {
            return Err(text!("tg-too-many-files", limit = MAX_FILES).into());
        }
        let source = read(&location)?;
        let beside = path.rsplit_once('/').map_or(".", |(beside, _)| beside);
        let headers =
            included(&source.text).flat_map(|name| [within(&format!("{beside}/{name}")), within(name)]);
        waiting
            .splice(..0, headers.flatten().take(4 * MAX_FILES).map(|header| (folder.clone(), header, false)));
        files.push(File { path, source, is_compiled });
    }
    Ok((files, first))
}

/// The custom section that ends a module, and says what it was built from.
fn stamp(files: &[File]) -> Vec<u8> {
    let mut hasher = StateHasher::default();
    for text in files.iter().map(|file| file.source.text.as_str()).chain(clang::OWN_TEXTS) {
        // A checkout on Windows may have changed the line ends of ours.
        text.lines().for_each(|line| hasher.write(format!("{line}\n").as_bytes()));
    }
    let mut bytes = Vec::new();
    CustomSection { name: "labtwin.sources".into(), data: hasher.finish().to_le_bytes()[..].into() }
        .append_to(&mut bytes);
    bytes
}

fn finish(name: &Location, binary: Vec<u8>, files: &[File]) -> Result<Module, Diagnostic> {
    let mut sources: Vec<Arc<Source>> = files.iter().map(|file| Arc::clone(&file.source)).collect();
    sources.dedup();
    Module::new(&name.to_string(), binary, sources)
}

fn compile(files: &[File], first: &Location) -> Result<(Module, Diagnostics), Diagnostics> {
    let (binary, warnings) = clang::compile(files)?;
    Ok((finish(first, [binary, stamp(files)].concat(), files)?, warnings))
}

/// Compiles C or C++ files, or a folder of them, with clang. It also gives clang's warnings.
pub fn build(locations: &[Location], read: Reader<'_>) -> Result<(Module, Diagnostics), Diagnostics> {
    let (files, first) = gather(locations, read)?;
    compile(&files, &first)
}

/// A `.tgm` beside the first file, and built from the same texts, saves the need for clang.
pub fn load(locations: &[Location], read: Reader<'_>) -> Result<(Module, Diagnostics), Diagnostics> {
    let (files, first) = gather(locations, read)?;
    let stem = first.name().rsplit_once('.').map(|(stem, _)| stem.to_owned()).unwrap_or_default();
    let beside = first.parent().join(&format!("{stem}.tgm"));
    let may_compile = !matches!(&first, Location::Packed { archive, .. } if !archive.may_be_compiled);
    match beside.read_bytes() {
        Ok(binary) if binary.ends_with(&stamp(&files)) || !may_compile => {
            Ok((finish(&first, binary, &files)?, Diagnostics::default()))
        }
        Err(problem) if !may_compile => Err(problem.into()),
        // A recording takes the module along, so that its replay starts no compiler.
        _ => compile(&files, &first).inspect(|(module, _)| beside.note_read(module.binary())),
    }
}
