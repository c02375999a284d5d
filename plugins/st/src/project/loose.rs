//! What can be told from files that no project lists.

use std::collections::BTreeMap;

use labtwin_text::Source;

use super::{Home, Project};
use crate::Dialect;
use crate::syntax::lexer::{self, Kind};

/// A path's folder and its last name.
fn split(path: &str) -> (&str, &str) {
    path.rsplit_once(['/', '\\']).unwrap_or(("", path))
}

pub fn stem(path: &str) -> &str {
    let name = split(path).1;
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// A file's or folder's name as a name that a tag can have.
pub fn identifier(name: &str) -> String {
    let letters = name.chars().map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' });
    let start = (!name.starts_with(|letter: char| !letter.is_ascii_digit())).then_some('_');
    start.into_iter().chain(letters).collect()
}

/// If a file has a part of one of B&R's programs, whether that is its `_CYCLIC`.
pub fn parts(source: &Source) -> Option<bool> {
    let mut tokens = lexer::tokens(&source.text, Dialect::Br.rules());
    tokens.retain(|token| token.kind != Kind::Comment);
    let is = |token: &lexer::Token, word: &str| token.text(&source.text).eq_ignore_ascii_case(word);
    let has = |part: &str| tokens.windows(2).any(|pair| is(&pair[0], "PROGRAM") && is(&pair[1], part));
    if has("_CYCLIC") { Some(true) } else { (has("_INIT") || has("_EXIT")).then_some(false) }
}

impl Project {
    /// A folder with one `_CYCLIC` is one program, but for its `Global` files.
    /// Where it has several, each takes the files that are named like its own.
    pub(super) fn group(&mut self, loose: &[usize]) {
        let mut folders: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        loose
            .iter()
            .for_each(|index| folders.entry(split(&self.sources[*index].name).0).or_default().push(*index));
        let stem_of = |index: usize| stem(&self.sources[index].name);
        for (folder, files) in &folders {
            let bodies: Vec<(usize, bool)> =
                files.iter().filter_map(|index| Some((*index, parts(&self.sources[*index])?))).collect();
            let mut mains: Vec<usize> =
                bodies.iter().filter(|(_, is_cyclic)| *is_cyclic).map(|(index, _)| *index).collect();
            mains.extend(bodies.first().map(|(index, _)| *index).filter(|_| mains.is_empty()));
            for &main in &mains {
                let is_own = |index: &&usize| match mains.len() {
                    1 => **index == main || !stem_of(**index).to_lowercase().starts_with("global"),
                    _ => stem_of(**index).eq_ignore_ascii_case(stem_of(main)),
                };
                files
                    .iter()
                    .filter(is_own)
                    .for_each(|index| self.homes[*index] = Home::Program(self.programs.len()));
                let is_named_by_folder = mains.len() == 1 && folders.len() > 1 && !folder.is_empty();
                self.programs.push(identifier(if is_named_by_folder {
                    split(folder).1
                } else {
                    stem_of(main)
                }));
            }
        }
    }

    /// The dialect that the kind of project, or else the text, points to.
    pub fn guess_dialect(&self) -> Dialect {
        let is_studios = |source: &Source| {
            [".var", ".typ", ".fun"].iter().any(|ending| source.name.to_lowercase().ends_with(ending))
        };
        let telltale = |source: &Source| {
            lexer::tokens(&source.text, Dialect::Br.rules()).into_iter().find_map(|token| {
                let word = token.text(&source.text).to_ascii_uppercase();
                match token.kind {
                    Kind::Address if word[1..].starts_with(['X', 'Y', 'S', 'R']) => Some(Dialect::Mosaic),
                    Kind::Pragma if word.starts_with("{PUBLIC") => Some(Dialect::Mosaic),
                    Kind::Name if word == "FREEWHEELING" => Some(Dialect::Mosaic),
                    Kind::Name if word == "EDGEPOS" || word == "EDGENEG" => Some(Dialect::Br),
                    _ => None,
                }
            })
        };
        let by_files = (!self.programs.is_empty() || self.sources.iter().any(|source| is_studios(source)))
            .then_some(Dialect::Br);
        self.dialect
            .or(by_files)
            .or_else(|| self.sources.iter().find_map(|source| telltale(source)))
            .unwrap_or_default()
    }
}
