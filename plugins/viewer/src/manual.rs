//! The manual, from inside the binary.

use std::collections::HashMap;

use egui::{ColorImage, Context, Image, Panel, ScrollArea, TextureHandle, TextureOptions, Ui};
use egui_commonmark::{CommonMarkCache, CommonMarkViewer};
use include_dir::{Dir, include_dir};
use labtwin_text::Location;

use crate::widgets::{padded, search_field};

static DOCS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/../../docs");
/// Its table of pages is the contents.
const README: &str = include_str!("../../../README.md");

pub struct Manual {
    page: Location,
    /// The heading to scroll to.
    anchor: Option<String>,
    search: String,
    cache: CommonMarkCache,
    pictures: HashMap<String, Option<TextureHandle>>,
}

fn page(path: &str) -> Location {
    Location::Bundled { root: &DOCS, path: path.to_owned() }
}

fn text_of(page: &Location) -> &'static str {
    let Location::Bundled { path, .. } = page else { return "" };
    DOCS.get_file(path).and_then(|file| file.contents_utf8()).unwrap_or_default()
}

/// What each link or picture of some Markdown leads to.
fn targets(text: &str) -> impl Iterator<Item = &str> {
    text.split("](")
        .skip(1)
        .filter_map(|rest| Some(rest.split_once(')')?.0))
        .filter(|target| !target.contains("://"))
}

/// What links call a heading.
fn slug(heading: &str) -> String {
    heading
        .trim_start_matches(['#', ' '])
        .to_lowercase()
        .replace(' ', "-")
        .replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "")
}

fn contents() -> impl Iterator<Item = (&'static str, Location)> {
    README
        .lines()
        .filter_map(|row| row.strip_prefix("| [")?.split_once("](docs/"))
        .filter_map(|(title, rest)| Some((title, page(rest.split_once(')')?.0))))
}

impl Default for Manual {
    fn default() -> Self {
        Self {
            page: page("first-hour.md"),
            anchor: None,
            search: String::new(),
            cache: CommonMarkCache::default(),
            pictures: HashMap::new(),
        }
    }
}

impl Manual {
    pub fn show(&mut self, ui: &mut Ui) {
        Panel::left("contents").exact_size(250.0).resizable(false).show(ui, |ui| {
            ui.add_space(8.0);
            search_field(ui, &mut self.search, ui_text!("ui-manual-search"), f32::INFINITY);
            let search = self.search.trim().to_lowercase();
            ScrollArea::vertical().show(ui, |ui| {
                ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
                    ui.spacing_mut().item_spacing.y = 1.0;
                    for (title, page) in contents().filter(|(_, page)| {
                        search.is_empty() || text_of(page).to_lowercase().contains(&search)
                    }) {
                        ui.selectable_value(&mut self.page, page, title);
                    }
                });
            });
        });
        let text = text_of(&self.page);
        self.cache.link_hooks_clear();
        targets(text).for_each(|target| self.cache.add_link_hook(target));
        ScrollArea::vertical().id_salt(self.page.to_string()).auto_shrink(false).show(ui, |ui| {
            ui.set_max_width(ui.available_width().min(900.0));
            padded(ui, |ui| {
                text.split("\n\n")
                    .collect::<Vec<_>>()
                    .chunk_by(|a, b| !is_apart(a) && !is_apart(b) && !b.starts_with("##"))
                    .enumerate()
                    .for_each(|(place, blocks)| self.show_block(ui, place, &blocks.join("\n\n")))
            });
        });
        if let Some(target) = targets(text).find(|target| self.cache.get_link_hook(target) == Some(true)) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            if !file.is_empty() {
                self.page = self.page.parent().join(file);
            }
            self.anchor = Some(anchor.to_owned());
            ui.ctx().request_repaint();
        }
    }

    fn show_block(&mut self, ui: &mut Ui, place: usize, block: &str) {
        let heading = block.lines().next().filter(|line| line.starts_with('#'));
        if place > 0 && heading.is_some() {
            ui.add_space(10.0);
        }
        let is_here = |anchor: &mut String| {
            anchor.is_empty() || heading.is_some_and(|heading| slug(heading) == *anchor)
        };
        if self.anchor.take_if(is_here).is_some() {
            ui.scroll_to_cursor(Some(egui::Align::TOP));
        }
        ui.push_id(place, |ui| match targets(block).next() {
            Some(picture) if block.starts_with("![") => {
                self.picture(ui.ctx(), picture).into_iter().for_each(|picture| {
                    _ = ui.add(Image::new(&picture).max_width(ui.available_width()).corner_radius(4))
                });
            }
            _ if block.starts_with('|') => crate::markdown::table(ui, &mut self.cache, block),
            _ => drop(CommonMarkViewer::new().show(ui, &mut self.cache, block)),
        });
    }

    fn picture(&mut self, context: &Context, path: &str) -> Option<TextureHandle> {
        let file = self.page.parent().join(path);
        let load = || {
            let picture = image::load_from_memory(&file.read_bytes().ok()?).ok()?.to_rgb8();
            let size = [picture.width(), picture.height()].map(|pixels| pixels as usize);
            Some(context.load_texture(path, ColorImage::from_rgb(size, &picture), TextureOptions::LINEAR))
        };
        self.pictures.entry(file.to_string()).or_insert_with(load).clone()
    }
}

/// Pictures and tables are drawn by themselves.
fn is_apart(block: &str) -> bool {
    block.starts_with("![") || block.starts_with('|')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_page_is_in_the_contents_and_every_link_leads_somewhere() {
        let pages: Vec<Location> = [page(""), page("hardware")]
            .iter()
            .flat_map(Location::entries)
            .filter(|page| page.ending() == "md")
            .collect();
        for own in &pages {
            assert!(contents().any(|(_, listed)| listed == *own), "{own}");
            for target in targets(text_of(own)) {
                let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
                let linked = if file.is_empty() { own.clone() } else { own.parent().join(file) };
                assert!(
                    linked.is_file()
                        && (anchor.is_empty()
                            || text_of(&linked)
                                .lines()
                                .any(|line| line.starts_with('#') && slug(line) == anchor)),
                    "{own}: {target}"
                );
            }
        }
        assert_eq!(contents().count(), pages.len());
    }
}
