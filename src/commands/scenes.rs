//! `labtwin list`, `new` and `tags`.

use std::path::Path;

use labtwin_lab::{bundled_scenes, copy_scene};
use labtwin_text::text;

use crate::console::{Stopped, print, say, warn};
use crate::run_arguments::Programs;

pub fn list() -> Result<(), Stopped> {
    print_columns(bundled_scenes().into_iter().map(|scene| [scene.name, scene.summary]).collect());
    Ok(())
}

pub fn new(name: &str, folder: &Path) -> Result<(), Stopped> {
    copy_scene(name, folder)?;
    say(text!("new-done", name = name, folder = folder.display().to_string()));
    Ok(())
}

pub fn tags(scene: &Path, programs: &Programs) -> Result<(), Stopped> {
    let setup = programs.load(scene)?;
    warn(&setup.warnings);
    let lab = setup.start();
    let mut rows = Vec::new();
    for node in lab.nodes() {
        for tag in node.tags() {
            let unit = if tag.unit.is_empty() { "-" } else { tag.unit };
            let access = if tag.writable { "rw" } else { "r" };
            let name = format!("{}.{}", node.name(), tag.name);
            rows.push([name, tag.kind.name.into(), unit.into(), access.into(), tag.about.to_string()]);
        }
    }
    print_columns(rows);
    Ok(())
}

fn print_columns<const COLUMNS: usize>(rows: Vec<[String; COLUMNS]>) {
    let widths: [usize; COLUMNS] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    for row in rows {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  "));
        print(cells.collect::<String>().trim_end());
    }
}
