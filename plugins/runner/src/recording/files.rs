//! The files that a scene or a program was made from, as a zip with no trace of where they lay.

use std::path::Component;
use std::sync::Arc;

use labtwin_text::{Archive, Location, Reads, Text};

/// A program's place, and all that was read to build it.
#[derive(Clone)]
pub struct ProgramFiles {
    /// Its file or folder.
    pub location: Location,
    /// From [`Location::noting_reads`].
    pub reads: Reads,
}

/// Which tree it is in, and the way to it there.
fn way(location: &Location) -> (usize, Vec<String>) {
    let names = |path: &str| path.split('/').filter(|name| !name.is_empty()).map(str::to_owned).collect();
    match location {
        Location::Bundled { path, .. } => (0, names(path)),
        Location::Packed { archive, path } => (Arc::as_ptr(archive).addr(), names(path)),
        Location::Disk(path) => {
            let whole =
                std::path::absolute(if path.as_os_str().is_empty() { ".".as_ref() } else { path.as_path() })
                    .unwrap_or_default();
            let mut names = Vec::new();
            for part in whole.components() {
                match part {
                    Component::ParentDir => drop(names.pop()),
                    Component::Normal(name) => names.push(name.to_string_lossy().replace([':', '\\'], "_")),
                    _ => {}
                }
            }
            (1, names)
        }
    }
}

/// The zip, and the path in it of each of `named`.
pub fn pack(reads: &Reads, named: &[&Location]) -> Result<(Vec<u8>, Vec<String>), Text> {
    let ways: Vec<_> = named.iter().copied().chain(reads.iter().map(|(file, _)| file)).map(way).collect();
    let path = |(tree, names): &(usize, Vec<String>)| {
        let others = ways.iter().filter(|(other, _)| other == tree);
        let shared = others
            .map(|(_, other)| {
                other
                    .iter()
                    .zip(names)
                    .take(other.len().saturating_sub(1))
                    .take_while(|(a, b)| a == b)
                    .count()
            })
            .min();
        let number = ways.iter().position(|(other, _)| other == tree).unwrap_or(0);
        format!("{number}/{}", names[shared.unwrap_or(0)..].join("/"))
    };
    let mut archive = Archive::new("");
    for (way, (_, bytes)) in ways[named.len()..].iter().zip(reads) {
        archive.add(&path(way), bytes.clone())?;
    }
    Ok((archive.to_zip(), ways[..named.len()].iter().map(path).collect()))
}

pub fn unpack(zip: &[u8]) -> Result<Location, Text> {
    Ok(super::no_compiler(Archive::from_zip("", zip)?).root())
}
