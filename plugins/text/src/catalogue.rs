//! The Fluent catalogues, embedded in the binary.

use std::sync::LazyLock;

use fluent_bundle::{FluentArgs, FluentResource, concurrent::FluentBundle};
use include_dir::{Dir, include_dir};
use unic_langid::LanguageIdentifier;

use crate::Argument;

static LOCALES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/../../assets/locales");
static ENGLISH: LazyLock<FluentBundle<FluentResource>> = LazyLock::new(|| load("en"));

/// Fluent counts in `f64`, which holds whole numbers exactly up to here.
const LARGEST_EXACT_NUMBER: u128 = 1 << 53;

fn load(language: &str) -> FluentBundle<FluentResource> {
    let identifier: LanguageIdentifier = language.parse().expect("a language tag");
    let mut bundle = FluentBundle::new_concurrent(vec![identifier]);
    // Terminals print the isolation marks as boxes.
    bundle.set_use_isolating(false);
    let folder = LOCALES.get_dir(language).expect("a bundled language");
    for file in folder.files() {
        let text = file.contents_utf8().expect("catalogues are UTF-8");
        let resource = FluentResource::try_new(text.to_owned())
            .unwrap_or_else(|(_, errors)| panic!("{}: {errors:?}", file.path().display()));
        bundle
            .add_resource(resource)
            .unwrap_or_else(|errors| panic!("{}: {errors:?}", file.path().display()));
    }
    bundle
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
