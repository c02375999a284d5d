//! Students' names, as files and class lists spell them.

use std::collections::BTreeSet;
use std::ops::Range;

use icu_normalizer::DecomposingNormalizerBorrowed;
use labtwin_text::{Location, Source};

const COMBINING_ACCENTS: Range<char> = '\u{300}'..'\u{370}';
const MAX_TITLE_ROWS: usize = 10;
/// What a column of names is headed, as `key` spells it.
const NAME_WORDS: &[&str] = &[
    "name",
    "student",
    "first",
    "last",
    "full",
    "surname",
    "given",
    "family",
    "forename",
    "firstname",
    "lastname",
    "jmeno",
    "prijmeni",
    "krestni",
    "cele",
    "a",
    "studenta",
];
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

/// Any of the usual separators parts cells, but not within quotes.
fn cells(row: &str) -> Vec<String> {
    let mut is_quoted = false;
    let separates = |letter: char| {
        is_quoted ^= letter == '"';
        !is_quoted && matches!(letter, ';' | ',' | '\t')
    };
    row.split(separates).map(|cell| cell.trim().trim_matches('"').replace(char::is_control, " ")).collect()
}

/// The columns that this row heads as names. None, if it is no heading.
fn name_columns(row: &[String], below: &[Vec<String>]) -> Vec<usize> {
    let heads_names = |column: &usize| match key(&row[*column]).as_str() {
        "a" => false,
        // It is also a role, which the rows below repeat.
        "student" => {
            below.first().is_some_and(|next| next.len() == row.len() && key(&next[*column]) != "student")
        }
        key => key.split(' ').all(|word| NAME_WORDS.contains(&word)),
    };
    (0..row.len()).filter(heads_names).collect()
}

/// With no heading: the first two cells that hold no digits and no address.
fn guess_name(row: &[String]) -> String {
    let filled: Vec<&str> = row.iter().map(String::as_str).filter(|cell| !cell.is_empty()).collect();
    let is_name = |cell: &&str| {
        filled.len() == 1 || !cell.contains(|letter: char| letter == '@' || letter.is_ascii_digit())
    };
    let names: Vec<&str> = filled.iter().copied().filter(is_name).take(2).collect();
    match names[..] {
        // A group or a role is no part of a name.
        [first, second]
            if first.contains(' ') && (second.chars().count() <= 2 || key(second) == "student") =>
        {
            first.to_owned()
        }
        _ => names.join(" "),
    }
}

fn is_summary(name: &str) -> bool {
    let key = key(name);
    let words: Vec<&str> = key.split(' ').filter(|word| word.parse::<u64>().is_err()).collect();
    !words.is_empty() && words.iter().all(|word| SUMMARY_WORDS.contains(word))
}

/// The names of a class list: one a line, or a table.
pub fn listed(list: &Source) -> Vec<String> {
    let rows = list.text.lines().filter(|row| !row.starts_with(['#', '`']) && !row.starts_with("sep="));
    let rows: Vec<Vec<String>> = rows.map(cells).collect();
    // What stands above a table's heading is its title.
    let mut tables = (0..rows.len().min(MAX_TITLE_ROWS))
        .map(|place| (&rows[place][..], name_columns(&rows[place], &rows[place + 1..]), &rows[place + 1..]));
    let (heading, columns, body) =
        tables.find(|(_, columns, _)| !columns.is_empty()).unwrap_or((&[], Vec::new(), &rows));
    let name = |row: &Vec<String>| match row.len() == heading.len() {
        true => {
            columns.iter().map(|column| row[*column].as_str()).collect::<Vec<_>>().join(" ").trim().to_owned()
        }
        false => guess_name(row),
    };
    let students = body.iter().filter(|row| *row != heading && !is_summary(&guess_name(row)));
    students.map(name).filter(|name| !key(name).is_empty()).collect()
}

/// The listed names that no submission bears. A file's name may hold more than the student's, and then the longest fits.
pub fn absent(listed: Vec<String>, submitted: &[String]) -> Vec<String> {
    let words = |name: &String| -> BTreeSet<String> { key(name).split(' ').map(str::to_owned).collect() };
    let (all, submitted): (Vec<_>, Vec<_>) =
        (listed.iter().map(words).collect(), submitted.iter().map(words).collect());
    let has_handed_in = |own: &BTreeSet<String>| {
        let mut files = submitted.iter().filter(|file| own.is_subset(file));
        files.any(|file| {
            !all.iter().any(|other| other != own && own.is_subset(other) && other.is_subset(file))
        })
    };
    listed.into_iter().zip(&all).filter(|(_, own)| !has_handed_in(own)).map(|(name, _)| name).collect()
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
    fn only_the_columns_of_names_make_a_name() {
        for list in [
            "Jméno;Skupina\nStudent Žlutý;A\n",
            "Student Žlutý;A\n",
            "Given name,Family name,Group\nStudent,Žlutý,Monday\n",
            "Student Žlutý;Student\n",
            "Student;Body\nStudent Žlutý;A\n",
            "Skupina\tJméno\tPříjmení\nA\tStudent\tŽlutý\n",
            "Identifier,\"Full name\",Status\n\"Participant 7\",\"Student Žlutý\",\"Submitted, late\"\n",
            "Příjmení a jméno;Obor\nStudent Žlutý;Kybernetika\n",
        ] {
            assert_eq!(listed(&Source::new("a.csv", list)), ["Student Žlutý"], "{list}");
        }
        assert_eq!(listed(&Source::new("a.csv", "Student Modrý;Žlutý")), ["Student Modrý Žlutý"]);
    }

    #[test]
    fn a_submission_is_of_the_longest_name_that_it_holds() {
        let absent =
            |file: &str| absent(vec!["Student Žlutý".into(), "Student Modrý Žlutý".into()], &[file.into()]);
        assert_eq!(absent("zluty_modry_student_2"), ["Student Žlutý"]);
        assert_eq!(absent("zluty_student_2"), ["Student Modrý Žlutý"]);
    }

    #[test]
    fn a_row_that_sums_a_table_up_is_no_student() {
        for below in ["Total;25", "Celkem: 25 studentů", "Overall average;;7.5", "CELKOVÝ SOUČET;3"] {
            let list = Source::new("a.csv", &format!("Student;Sum\n4711\n{below}\n"));
            assert_eq!(listed(&list), ["Student Sum", "4711"]);
        }
    }
}
