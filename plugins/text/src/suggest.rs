//! Finding the name that the user meant.

use crate::{Text, text};

/// Longer words are no slip of the finger, and comparing them is slow.
const LONGEST_WORD: usize = 100;

/// The known name that is closest to `word`, if any is close. Letter case does not count.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > LONGEST_WORD {
        return None;
    }
    let word = word.to_lowercase();
    let tolerance = word.chars().count().div_ceil(3);
    let distance = |name: &str| {
        let name = name.to_lowercase();
        let edits = strsim::osa_distance(&word, &name);
        // `period` for `period_ms`.
        let is_stem = word.len() >= 3 && name.starts_with(&word);
        if is_stem { edits.min(tolerance) } else { edits }
    };
    known
        .into_iter()
        .filter(|name| name.len() <= LONGEST_WORD)
        .map(|name| (distance(name), name))
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}

/// The hint that names the [`nearest`] name.
pub fn did_you_mean<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<Text> {
    nearest(word, known).map(|name| text!("did-you-mean", name = name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_and_stems_are_found_and_strangers_are_not() {
        let known = ["angle", "reach", "timeout_ms"];
        assert_eq!(nearest("ANGEL", known), Some("angle"));
        assert_eq!(nearest("time", known), Some("timeout_ms"));
        assert_eq!(nearest("colour", known), None);
    }
}
