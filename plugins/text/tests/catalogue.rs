//! Holds every `text!` in the workspace against the English catalogue, and that against the Czech one.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn files_under(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| match path.is_dir() {
            true => files_under(&path, ending),
            false => Vec::from_iter((path.extension().unwrap_or_default() == ending).then_some(path)),
        })
        .collect()
}

fn leading_name(text: &str) -> &str {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
}

/// Each message's key and the variables that it reads.
fn catalogue(root: &Path, language: &str) -> BTreeMap<String, BTreeSet<String>> {
    let mut messages = BTreeMap::<String, BTreeSet<String>>::new();
    for path in files_under(&root.join("assets/locales").join(language), "ftl") {
        let mut key = String::new();
        for line in fs::read_to_string(path).unwrap().lines().filter(|line| !line.starts_with('#')) {
            if line.starts_with(char::is_alphabetic) {
                key = line.split(['=', ' ']).next().unwrap().to_owned();
            }
            if !key.is_empty() {
                let variables = line.split("{ $").skip(1).map(|rest| leading_name(rest).to_owned());
                messages.entry(key.clone()).or_default().extend(variables);
            }
        }
    }
    messages
}

/// The text of a macro call's arguments, up to its closing bracket.
fn arguments(call: &str) -> &str {
    let mut depth = 0;
    let end = call.find(|letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        depth < 0
    });
    &call[..end.unwrap_or(call.len())]
}

#[test]
fn every_message_is_defined_used_and_given_its_variables() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let catalogue = catalogue(&root, "en");
    let mut unused: BTreeSet<&String> = catalogue.keys().collect();
    let mut faults = Vec::new();
    for path in ["src", "plugins"].iter().flat_map(|folder| files_under(&root.join(folder), "rs")) {
        let code = fs::read_to_string(&path).unwrap();
        for call in code.split(concat!("text", "!(")).skip(1) {
            let Some((key, rest)) = call.trim_start().strip_prefix('"').and_then(|call| call.split_once('"'))
            else {
                continue;
            };
            let Some((key, variables)) = catalogue.get_key_value(key) else {
                faults.push(format!("{}: `{key}` is not in the catalogue", path.display()));
                continue;
            };
            unused.remove(key);
            for variable in variables.iter().filter(|name| !arguments(rest).contains(&format!("{name} ="))) {
                faults.push(format!("{}: `{key}` is not given `{variable}`", path.display()));
            }
        }
    }
    faults.extend(unused.iter().map(|key| format!("`{key}` is never used")));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn czech_has_the_same_messages_with_the_same_variables() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let [english, czech] = ["en", "cs"].map(|language| BTreeSet::from_iter(catalogue(&root, language)));
    assert_eq!(Vec::from_iter(english.symmetric_difference(&czech)), Vec::<&(_, _)>::new());
}
