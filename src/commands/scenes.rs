//! `labtwin list`, `new` and `tags`.

use std::path::Path;

use labtwin_lab::{bundled_scenes, copy_scene, find_scene};
use labtwin_modbus::{Entry, Map, Table};
use labtwin_plc::Tecomat;
use labtwin_text::{Location, text};

use crate::console::{Stopped, print_columns, say, warn};
use crate::run_arguments::Programs;

pub fn list() -> Result<(), Stopped> {
    print_columns(
        bundled_scenes().into_iter().map(|scene| [scene.name, scene.summary.to_string()]).collect(),
    );
    Ok(())
}

pub fn new(name: &str, folder: &Path) -> Result<(), Stopped> {
    copy_scene(name, folder)?;
    let is_hidden = matches!(find_scene(folder), Ok(Location::Bundled { .. }));
    let folder = format!("{}{}", if is_hidden { "./" } else { "" }, folder.display());
    say(text!("new-done", name = name, folder = folder));
    Ok(())
}

pub fn tags(scene: &Path, programs: &Programs) -> Result<(), Stopped> {
    let setup = programs.load(scene)?;
    warn(&setup.warnings);
    let lab = setup.start();
    let mut rows = Vec::new();
    for node in lab.nodes() {
        let map = setup.written_modbus_map(node.name()).cloned();
        let is_tecomat = map.is_none() && node.model::<Tecomat>().is_some();
        let map = map.unwrap_or_else(|| {
            Map::of_all(&if is_tecomat || node.device().is_none() { Vec::new() } else { node.tags() })
        });
        let mut tags = node.tags();
        for mapped in map.entries().iter().filter_map(|entry| node.find_tag(&entry.tag).ok()) {
            tags.extend((!tags.contains(&mapped)).then_some(mapped));
        }
        for tag in tags {
            let places: Vec<String> =
                map.entries().iter().filter(|entry| entry.tag == tag.name).map(Entry::to_string).collect();
            let modbus = if places.is_empty() { "-".to_owned() } else { places.join(",") };
            let unit = if tag.unit.is_empty() { "-" } else { tag.unit };
            let access = if tag.writable { "rw" } else { "r" };
            let name = format!("{}.{}", node.name(), tag.name);
            rows.push([
                name,
                tag.kind.name.into(),
                unit.into(),
                access.into(),
                modbus,
                tag.about.to_string(),
            ]);
        }
        if is_tecomat {
            rows.extend(tecomat_rows(node.name()));
        }
    }
    print_columns(rows);
    Ok(())
}

/// The first address of each of a Tecomat's Modbus tables.
fn tecomat_rows(plc: &str) -> impl Iterator<Item = [String; 6]> {
    let rules = [
        text!("modbus-tecomat-coils"),
        text!("modbus-tecomat-discretes"),
        text!("modbus-tecomat-holding"),
        text!("modbus-tecomat-inputs"),
    ];
    Table::ALL.into_iter().zip(rules).map(move |(table, rule)| {
        let kind = if table.has_bits() { "BOOL" } else { "WORD" };
        [
            format!("{plc}.{}", table.tecomat_tag(0)),
            kind.into(),
            "-".into(),
            "rw".into(),
            format!("{}:0", table.word()),
            rule.to_string(),
        ]
    })
}
