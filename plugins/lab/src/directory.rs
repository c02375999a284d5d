//! The file that holds a PA device's directory.

use std::sync::Arc;

use labtwin_profibus::pa::{Directory, Flaw};
use labtwin_text::{Diagnostic, Diagnostics, Place, Source, text};
use serde::Deserialize;

use crate::syntax;

/// What tells such a file's name from a scene's.
pub const DIRECTORY_ENDING: &str = ".pa.ron";
const MAX_BYTES: usize = 256 << 10;

/// Reads what [`Directory::to_ron`] writes, and reports every flaw at its place.
pub fn read_directory(source: &Arc<Source>) -> Result<Directory, Diagnostics> {
    #[derive(Deserialize)]
    #[serde(rename = "Directory")]
    struct Versioned {
        version: u32,
    }
    if source.text.len() > MAX_BYTES {
        let problem = Diagnostic::error(text!("pa-directory-too-large", limit = MAX_BYTES >> 10));
        return Err(problem.at(Place::new(source, 0..1)).into());
    }
    // A newer file's fields would be unknown for a good reason.
    let directory = match syntax::parse(source, &source.text) {
        Ok(Versioned { version }) if version != Directory::VERSION => {
            Directory { version, ident: 0, blocks: Vec::new() }
        }
        _ => syntax::parse(source, &source.text)?,
    };
    let mut problems = Diagnostics::default();
    for flaw in directory.flaws() {
        let place = place_of(source, &directory, &flaw);
        problems.push(Diagnostic::error(flaw.why).at(place));
    }
    if problems.is_empty() { Ok(directory) } else { Err(problems) }
}

/// Each block has one field `slot` and each parameter one `offset`, so counting them finds it.
fn place_of(source: &Arc<Source>, directory: &Directory, flaw: &Flaw) -> Place {
    let (field, earlier) = match (flaw.block, flaw.parameter) {
        (Some(block), Some(own)) => (
            "offset",
            own + directory.blocks[..block].iter().map(|block| block.parameters.len()).sum::<usize>(),
        ),
        (Some(block), None) => ("slot", block),
        (None, _) if directory.version != Directory::VERSION => ("version", 0),
        (None, _) => ("blocks", 0),
    };
    let text = &source.text;
    let is_field = |start: &usize| {
        let line = text[..*start].rsplit('\n').next().unwrap_or_default();
        text[start + field.len()..].trim_start().starts_with(':') && !line.trim_start().starts_with("//")
    };
    let start = text.match_indices(field).map(|(start, _)| start).filter(is_field).nth(earlier);
    Place::new(source, start.map_or(0..1, |start| start..start + field.len()))
}

#[cfg(test)]
mod tests {
    use labtwin_profibus::pa::DeviceKind;

    use super::*;

    fn read(text: &str) -> Result<Directory, Diagnostics> {
        read_directory(&Arc::new(Source::new("a.pa.ron", text)))
    }

    #[test]
    fn a_written_directory_reads_back() {
        for kind in DeviceKind::ALL {
            let mut directory = kind.directory();
            directory.blocks[0].parameters[1].value = r#"a "b" \ c'"#.to_owned();
            assert_eq!(read(&directory.to_ron()), Ok(directory));
        }
    }

    #[test]
    fn a_flaw_is_shown_on_its_line() {
        let file = DeviceKind::Level.directory().to_ron();
        let shown = read(&file.replace("100 0 % 1", "5 5 % 1")).unwrap_err().to_string();
        assert!(shown.contains("two different ends") && shown.contains("name: \"OUT_SCALE\""), "{shown}");
        let shown = read(&file.replace("version: 1,", "version: 2, colour: 1,")).unwrap_err().to_string();
        assert!(shown.contains("has version 2") && shown.contains("a.pa.ron:2:5"), "{shown}");
    }
}
