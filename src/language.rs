//! Choosing the language, before clap builds its help in it.

use std::ffi::OsString;

use labtwin_text::{Language, Text, text};

pub fn parse(code: &str) -> Result<Language, Text> {
    Language::of(code).ok_or_else(|| text!("option-language"))
}

#[cfg(feature = "viewer")]
use labtwin_viewer::chosen_language;

#[cfg(not(feature = "viewer"))]
fn chosen_language() -> Option<Language> {
    None
}

/// Follows `--lang`, or else the choice made in the window, or else the system. Gives the other arguments.
pub fn choose() -> Vec<OsString> {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    let asked =
        (0..arguments.len()).find_map(|place| match arguments[place].to_str()?.strip_prefix("--lang")? {
            "" => Some((place..place + 2, Language::of(arguments.get(place + 1)?.to_str()?)?)),
            joined => Some((place..place + 1, Language::of(joined.strip_prefix('=')?)?)),
        });
    let asked = asked.map(|(places, language)| {
        arguments.drain(places);
        language
    });
    let system = || Language::of(&sys_locale::get_locale()?);
    asked.or_else(chosen_language).or_else(system).unwrap_or(Language::English).choose();
    arguments
}
