//! What clap refuses, in the user's language. Its own wording is English only.

use std::error::Error as _;

use clap::error::{ContextKind, ErrorKind};
use labtwin_text::{Diagnostic, Language, text};

/// Nothing, where clap's own text serves: in English, and for help.
pub fn translated(error: &clap::Error) -> Option<Diagnostic> {
    if Language::current() == Language::English {
        return None;
    }
    let told = |kind| error.get(kind).map(ToString::to_string);
    let name = told(ContextKind::InvalidArg).or(told(ContextKind::InvalidSubcommand)).unwrap_or_default();
    let value = told(ContextKind::InvalidValue).unwrap_or_default();
    let message = match error.kind() {
        ErrorKind::UnknownArgument | ErrorKind::InvalidSubcommand => text!("call-unknown", name = name),
        ErrorKind::MissingRequiredArgument => text!("call-missing", name = name),
        ErrorKind::InvalidValue if value.is_empty() => text!("call-no-value", name = name),
        ErrorKind::InvalidValue | ErrorKind::ValueValidation | ErrorKind::TooManyValues => {
            text!("call-wrong-value", name = name, value = value)
        }
        ErrorKind::ArgumentConflict => {
            text!("call-conflict", name = name, other = told(ContextKind::PriorArg).unwrap_or_default())
        }
        _ => return None,
    };
    let near = told(ContextKind::SuggestedArg).or(told(ContextKind::SuggestedSubcommand));
    let problem = Diagnostic::error(message)
        .hint(text!("call-help"))
        .hint(error.source().map(labtwin_text::Text::verbatim))
        .hint(
            told(ContextKind::ValidValue)
                .filter(|names| !names.is_empty())
                .map(|names| text!("scene-known-names", names = names)),
        )
        .hint(near.map(|name| text!("call-near", name = name)));
    Some(problem)
}
