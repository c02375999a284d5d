//! Every `labtwin` command in the `sh` blocks of the README and the manual, each page in a folder of its own.
//!
//! [`Trial::of`] is the rule for how far a command is tried.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Desk, Ran, assert_holds, in_repository, labtwin};

/// What pages take the reader to have made.
const READERS_OWN: [&str; 6] = ["alarm", "encoder.eds", "main.c", "main.st", "my-scene", "submissions"];

enum Trial {
    /// It runs as it stands.
    Whole,
    /// It opens the window or never ends, so it runs for a moment with no window.
    Headless,
    /// It needs a port, another host or a file of the reader's. `--help` ends it once its words are parsed.
    Parsed,
}

impl Trial {
    fn of(words: &[String], desk: &Desk) -> Self {
        let has = |wanted: &str| words.iter().any(|word| word == wanted);
        let line = words.join(" ");
        let reaches_out = ["://", "--link"].iter().any(|sign| line.contains(sign))
            || ["test-link", "epsnet ", "translator route", "translator gateway"]
                .iter()
                .any(|command| line.starts_with(command));
        let lacks_file = words
            .iter()
            .filter_map(|word| word.rsplit('=').next())
            .any(|name| READERS_OWN.contains(&name) && !desk.path(name).exists());
        if reaches_out || lacks_file {
            Self::Parsed
        } else if opens_scene(words) || has("--window") || (words[0] == "run" && !has("--for")) {
            Self::Headless
        } else {
            Self::Whole
        }
    }
}

fn opens_scene(words: &[String]) -> bool {
    match words {
        [] => true,
        [first, rest @ ..] if first == "translator" => rest.first().is_none_or(|word| word.starts_with('-')),
        [first, ..] => {
            first != "--version" && first != "--help" && labtwin(&format!("help {first}")).status != 0
        }
    }
}

fn headless(words: &[String]) -> Vec<&str> {
    let mut kept = Vec::from_iter(opens_scene(words).then_some("run"));
    let mut words = words.iter().map(String::as_str);
    while let Some(word) = words.next() {
        match word {
            "--window" => {}
            "--screenshot" => _ = words.next(),
            _ => kept.push(word),
        }
    }
    match kept[..] {
        // The gallery.
        ["run"] => vec!["list"],
        ["run", ..] if !kept.contains(&"--for") => [&kept[..], &["--for", "10ms"]].concat(),
        _ => kept,
    }
}

/// Splits a line as a shell does, up to its comment.
fn words(line: &str) -> Vec<String> {
    let (mut words, mut quote) = (vec![String::new()], None);
    for letter in line.chars() {
        let word = words.last_mut().unwrap();
        match (letter, quote) {
            ('"' | '\'', None) => quote = Some(letter),
            _ if quote == Some(letter) => quote = None,
            ('#', None) if word.is_empty() => break,
            (' ', None) => words.push(String::new()),
            _ => word.push(letter),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

/// The arguments of each `labtwin` command on a page.
fn commands(page: &str) -> Vec<Vec<String>> {
    let blocks =
        page.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap().replace("\\\n", ""));
    let mut commands = Vec::new();
    for line in blocks.flat_map(|block| block.lines().map(words).collect::<Vec<_>>()) {
        for command in line.split(|word| word == "&&") {
            if let Some(place) = command.iter().position(|word| word == "labtwin") {
                let is_plain =
                    place == 0 && !command.iter().any(|word| ["|", ">", "<", "&"].contains(&&**word));
                assert!(is_plain, "this test knows too little of the shell for `{}`", line.join(" "));
                commands.push(command[1..].to_vec());
            }
        }
    }
    commands
}

/// Says what went wrong with each command of a page that failed.
fn failures(page: &str) -> Vec<String> {
    let (desk, mut starters, mut failures) = (Desk::new(), Vec::new(), Vec::new());
    for words in commands(page) {
        let written = || words.iter().map(String::as_str);
        let arguments: Vec<&str> = match Trial::of(&words, &desk) {
            Trial::Whole => written().collect(),
            Trial::Headless => headless(&words),
            Trial::Parsed => written().chain(["--help"]).collect(),
        };
        // macOS keeps the database and the router's pairs under `HOME`.
        let ran = Ran::of(desk.command("").args(&arguments).env("HOME", desk.path("home")));
        let is_good = match arguments[..] {
            ["new", _, folder] => {
                starters.push(folder.to_owned());
                ran.status == 0
            }
            // A starter that nobody has edited must fail its check.
            ["check", folder, ..] if starters.iter().any(|starter| starter == folder) => {
                ran.status == 1 && ran.out.contains("FAIL ")
            }
            _ => ran.status == 0,
        };
        if !is_good {
            failures.push(format!("`labtwin {}` ends with {}: {}", arguments.join(" "), ran.status, ran.err));
        }
    }
    failures
}

fn pages(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| if path.is_dir() { pages(&path) } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .collect()
}

#[test]
fn every_command_of_the_manual_works() {
    let (mut count, mut report) = (0, String::new());
    for path in pages(&in_repository("docs")).into_iter().chain([in_repository("README.md")]) {
        let page = fs::read_to_string(&path).unwrap();
        count += commands(&page).len();
        report.extend(failures(&page).iter().map(|failure| format!("{}: {failure}\n", path.display())));
    }
    assert!(report.is_empty(), "{report}");
    assert!(count >= 40, "only {count} commands were found");
}

#[test]
fn a_wrong_command_is_found_however_far_it_is_tried() {
    let page = "```sh
labtwin list && labtwin run manipulator --for 1ms \\
  --print arm.angel
labtwin manipulater  # a window
labtwin manipulator --link \"epsnet=udp://127.0.0.1\" --reel plc
labtwin validate main.st
```";
    let failures = failures(page);
    assert_eq!(failures.len(), 3, "{failures:?}");
    for (failure, word) in failures.iter().zip(["angel", "manipulater", "--reel"]) {
        assert_holds(failure.split_once("ends with 2").unwrap().1, word);
    }
}
