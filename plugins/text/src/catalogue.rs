//! The Fluent catalogues, embedded in the binary.
//!
//! With `LABTWIN_LOCALES` set to a folder when it is built, the binary reads them from there as it
//! starts. Every crate depends on this one, so that saves a whole build after each change of wording.

use std::path::PathBuf;
use std::sync::LazyLock;

use fluent_bundle::{FluentArgs, FluentResource, concurrent::FluentBundle};
use unic_langid::LanguageIdentifier;

use crate::Argument;

static ENGLISH: LazyLock<FluentBundle<FluentResource>> = LazyLock::new(|| load("en"));

/// Fluent counts in `f64`, which holds whole numbers exactly up to here.
const LARGEST_EXACT_NUMBER: u128 = 1 << 53;

fn load(language: &str) -> FluentBundle<FluentResource> {
    let identifier: LanguageIdentifier = language.parse().expect("a language tag");
    let mut bundle = FluentBundle::new_concurrent(vec![identifier]);
    // Terminals print the isolation marks as boxes.
    bundle.set_use_isolating(false);
    for (path, text) in files(language) {
        let resource = FluentResource::try_new(text)
            .unwrap_or_else(|(_, errors)| panic!("{}: {errors:?}", path.display()));
        bundle.add_resource(resource).unwrap_or_else(|errors| panic!("{}: {errors:?}", path.display()));
    }
    bundle
}

#[cfg(not(locales_on_disk))]
fn files(language: &str) -> impl Iterator<Item = (PathBuf, String)> {
    static LOCALES: include_dir::Dir<'_> =
        include_dir::include_dir!("$CARGO_MANIFEST_DIR/../../assets/locales");
    let files = LOCALES.get_dir(language).expect("a bundled language").files();
    files.map(|file| (file.path().to_owned(), file.contents_utf8().expect("catalogues are UTF-8").to_owned()))
}

#[cfg(locales_on_disk)]
fn files(language: &str) -> impl Iterator<Item = (PathBuf, String)> {
    let folder = PathBuf::from(env!("LABTWIN_LOCALES")).join(language);
    std::fs::read_dir(folder)
        .expect("LABTWIN_LOCALES names the folder")
        .flatten()
        .map(|file| (file.path(), std::fs::read_to_string(file.path()).expect("catalogues are UTF-8")))
}

pub(crate) fn format(key: &str, arguments: &[(&'static str, Argument)]) -> String {
    let Some(pattern) = ENGLISH.get_message(key).and_then(|message| message.value()) else {
        return key.to_owned();
    };
    let mut variables = FluentArgs::with_capacity(arguments.len());
    for (name, argument) in arguments {
        match argument {
            Argument::Number(number) if number.unsigned_abs() < LARGEST_EXACT_NUMBER => {
                variables.set(*name, *number as f64);
            }
            Argument::Number(number) => variables.set(*name, number.to_string()),
            Argument::Text(text) => variables.set(*name, text.to_string()),
        }
    }
    ENGLISH.format_pattern(pattern, Some(&variables), &mut Vec::new()).into_owned()
}
