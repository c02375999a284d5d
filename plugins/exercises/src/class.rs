//! Students' names, as files and class lists spell them.

use std::ops::Range;

use icu_normalizer::DecomposingNormalizerBorrowed;
use labtwin_text::{Location, Source};

const COMBINING_ACCENTS: Range<char> = '\u{300}'..'\u{370}';
const MAX_TITLE_ROWS: usize = 10;
/// As `key` spells them.
const HEADING_WORDS: &[&str] =
    &["name", "student", "first", "last", "surname", "id", "email", "jmeno", "prijmeni", "krestni"];
/// What spreadsheets and gradebooks write under a table.
const SUMMARY_WORDS: &[&str] = &[
    "total", "grand", "sum", "count", "average", "overall", "students", "celkem", "celkovy", "soucet",
    "pocet", "prumer", "studentu",
];

/// The student that an entry of the folder belongs to. Moodle adds `_12345_assignsubmission_file_` to the name.
pub fn student_of(entry: &Location) -> String {
    let name = entry.name();
    let stem =
        if entry.is_folder() { &name } else { name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem) };
    let own = stem.split_once("_assignsubmission").map_or(stem, |(own, _)| {
        own.trim_end_matches(|letter: char| letter.is_ascii_digit()).trim_end_matches('_')
    });
    own.replace(char::is_control, " ")
}

/// The same for every spelling of a name: with or without accents, in either case and either order.
pub fn key(name: &str) -> String {
    let folded: String = DecomposingNormalizerBorrowed::new_nfd()
        .normalize_iter(name.to_lowercase().chars())
        .filter(|letter| !COMBINING_ACCENTS.contains(letter))
        .collect();
    let mut words: Vec<&str> =
        folded.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.sort_unstable();
    words.join(" ")
}

/// The names of a class list: one a line, or the cells of a table's row that hold no digits and no address.
pub fn listed(list: &Source) -> Vec<String> {
    let name = |row: &str| {
        let cells: Vec<&str> = row
            .split([';', ',', '\t'])
            .map(|cell| cell.trim().trim_matches('"'))
            .filter(|cell| !cell.is_empty())
            .collect();
        let is_name = |cell: &&str| {
            cells.len() == 1 || !cell.contains(|letter: char| letter == '@' || letter.is_ascii_digit())
        };
        cells
            .iter()
            .copied()
            .filter(is_name)
            .take(2)
            .collect::<Vec<_>>()
            .join(" ")
            .replace(char::is_control, " ")
    };
    let is_heading = |name: &String| key(name).split(' ').all(|word| HEADING_WORDS.contains(&word));
    let is_summary = |name: &String| {
        let key = key(name);
        let words: Vec<&str> = key.split(' ').filter(|word| word.parse::<u64>().is_err()).collect();
        !words.is_empty() && words.iter().all(|word| SUMMARY_WORDS.contains(word))
    };
    let rows = list.text.lines().filter(|row| !row.starts_with(['#', '`']) && !row.starts_with("sep="));
    let names: Vec<String> = rows.map(name).filter(|name| !key(name).is_empty()).collect();
    // What stands above a table's heading is its title.
    let first = names.iter().take(MAX_TITLE_ROWS).position(is_heading).unwrap_or(0);
    names.into_iter().skip(first).filter(|name| !is_heading(name) && !is_summary(name)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_found_however_it_is_spelled() {
        assert_eq!(
            student_of(&Location::disk("Student Žlutý_4711_assignsubmission_file_main.st")),
            "Student Žlutý"
        );
        assert_eq!(key("ZLUTY_student"), key("Student Z\u{30C}lutý"));
        // As Windows and macOS write letters that Czech lacks.
        assert_eq!(key("\u{1EC5} \u{107} \u{439}"), "c e и");
        assert_eq!(key("e\u{302}\u{303} c\u{301} и\u{306}"), "c e и");
        assert_eq!(listed(&Source::new("a.csv", "Student\0Žlutý\n")), ["Student Žlutý"]);
        assert_eq!(
            listed(&Source::new("a.csv", "Jméno;Příjmení;ID\n\"Student\";Žlutý;17;a@b\n\nlogin42\n")),
            ["Student Žlutý", "login42"]
        );
        for above in ["sep=;\n", "# Exported today\n", "Automation, winter term\n\nJméno;Příjmení\n"] {
            assert_eq!(listed(&Source::new("a.csv", &format!("{above}Student;Žlutý\n"))), ["Student Žlutý"]);
        }
    }

    #[test]
    fn a_row_that_sums_a_table_up_is_no_student() {
        for below in ["Total;25", "Celkem: 25 studentů", "Overall average;;7.5", "CELKOVÝ SOUČET;3"] {
            let list = Source::new("a.csv", &format!("Student;Sum\n4711\n{below}\n"));
            assert_eq!(listed(&list), ["Student Sum", "4711"]);
        }
    }
}
