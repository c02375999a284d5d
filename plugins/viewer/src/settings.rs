//! What the window remembers from one day to the next.

use std::collections::BTreeMap;
use std::path::PathBuf;

use labtwin_text::{Language, Location, Text, save_file_and_folders};
use serde::{Deserialize, Serialize};

use crate::docks::Dock;

const VERSION: u32 = 1;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u32,
    /// Without one, the system's.
    pub language: Option<String>,
    pub light_theme: bool,
    pub zoom: f32,
    pub low_graphics: bool,
    /// By the panels that an arrangement holds.
    pub layouts: BTreeMap<String, Dock>,
    /// The points earned and all that there are, by the name of an exercise's folder.
    pub progress: BTreeMap<String, (f64, f64)>,
}

impl Default for Settings {
    fn default() -> Self {
        let (language, light_theme, low_graphics, layouts, progress) = Default::default();
        Self { version: VERSION, language, light_theme, zoom: 1.0, low_graphics, layouts, progress }
    }
}

fn path() -> PathBuf {
    labtwin_links::database::data_folder().join("settings.ron")
}

impl Settings {
    /// A file that cannot be read costs only the user's preferences.
    pub fn load() -> Self {
        Location::disk(path()).read_source().map(|source| Self::read(&source.text)).unwrap_or_default()
    }

    fn read(text: &str) -> Self {
        #[derive(Deserialize)]
        #[serde(rename = "Settings")]
        struct Head {
            version: u32,
        }
        // A newer release's file need not be readable, and its version must still keep it from being replaced.
        let version = || ron::from_str::<Head>(text).map_or(VERSION, |head| head.version);
        let settings: Self =
            ron::from_str(text).unwrap_or_else(|_| Self { version: version(), ..Self::default() });
        Self { zoom: if (0.5..=3.0).contains(&settings.zoom) { settings.zoom } else { 1.0 }, ..settings }
    }

    /// The file of a newer release is left as it is.
    pub fn save(&self) -> Result<(), Text> {
        let path = path();
        if self.version > VERSION {
            return Ok(());
        }
        save_file_and_folders(
            &path,
            ron::ser::to_string_pretty(self, Default::default()).map_err(Text::verbatim)?.as_bytes(),
        )
    }
}

/// The language that the user has chosen in the window, if they have.
pub fn chosen_language() -> Option<Language> {
    Language::of(&Settings::load().language?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_settings_of_format_1_open() {
        let settings = Settings::read(include_str!("../../../tests/fixtures/settings-1.ron"));
        assert_eq!(
            (settings.language.as_deref(), settings.light_theme, settings.zoom),
            (Some("cs"), true, 1.1)
        );
        assert_eq!((settings.progress["lamp-and-timer"], settings.layouts.len()), ((3.0, 5.0), 1));
        assert_eq!(Settings::read("(zoom: NaN)"), Settings::default());
    }

    #[test]
    fn a_newer_file_is_known_as_such_even_where_it_cannot_be_read() {
        assert_eq!(Settings::read(r#"(version: 2, layouts: {"x": Grid([])}, new: (1, 2))"#).version, 2);
    }
}
