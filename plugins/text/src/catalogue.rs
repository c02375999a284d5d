//! The Fluent catalogues, embedded in the binary.
//!
//! With `LABTWIN_LOCALES` set to a folder when it is built, the binary reads them from there as it
//! starts. Every crate depends on this one, so that saves a whole build after each change of wording.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

use fluent_bundle::{FluentArgs, FluentResource, concurrent::FluentBundle};
use unic_langid::LanguageIdentifier;

use crate::Argument;

static ENGLISH: LazyLock<FluentBundle<FluentResource>> = LazyLock::new(|| load("en"));
static CZECH: LazyLock<FluentBundle<FluentResource>> = LazyLock::new(|| load("cs"));
static IS_CZECH: AtomicBool = AtomicBool::new(false);

/// The languages of the messages.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Language {
    /// `en`.
    English,
    /// `cs`.
    Czech,
}

impl Language {
    /// Every one.
    pub const ALL: [Self; 2] = [Self::English, Self::Czech];

    /// The one in which messages are shown.
    pub fn current() -> Self {
        if IS_CZECH.load(Ordering::Relaxed) { Self::Czech } else { Self::English }
    }

    /// Shows every message in it from now on.
    pub fn choose(self) {
        IS_CZECH.store(self == Self::Czech, Ordering::Relaxed);
    }

    /// `en` or `cs`.
    pub fn code(self) -> &'static str {
        ["en", "cs"][self as usize]
    }

    /// From a code such as `cs` or `cs_CZ.UTF-8`.
    pub fn of(code: &str) -> Option<Self> {
        let first = code.split(['-', '_', '.']).next()?;
        Self::ALL.into_iter().find(|language| language.code().eq_ignore_ascii_case(first))
    }
}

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

pub(crate) fn format(language: Language, key: &str, arguments: &[(&'static str, Argument)]) -> String {
    let mut bundles = (language == Language::Czech).then(|| &*CZECH).into_iter().chain([&*ENGLISH]);
    let Some((bundle, pattern)) =
        bundles.find_map(|bundle| Some((bundle, bundle.get_message(key)?.value()?)))
    else {
        return key.to_owned();
    };
    let mut variables = FluentArgs::with_capacity(arguments.len());
    for (name, argument) in arguments {
        match argument {
            Argument::Number(number) if number.unsigned_abs() < LARGEST_EXACT_NUMBER => {
                variables.set(*name, *number as f64);
            }
            Argument::Number(number) => variables.set(*name, number.to_string()),
            Argument::Text(text) => variables.set(*name, text.in_language(language)),
        }
    }
    bundle.format_pattern(pattern, Some(&variables), &mut Vec::new()).into_owned()
}
