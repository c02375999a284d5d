//! Running the binary in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub const LABTWIN: &str = env!("CARGO_BIN_EXE_labtwin");

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[track_caller]
pub fn assert_near(found: impl Into<f64>, expected: f64, tolerance: f64) {
    let found = found.into();
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

#[track_caller]
pub fn assert_holds(text: &str, words: &str) {
    assert!(text.contains(words), "no `{words}` in:\n{text}");
}

/// An empty working folder, whose name has a space and diacritics.
pub struct Desk(TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("cvičení 1 ").tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` is split at white space.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(LABTWIN);
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command
            .env("XDG_DATA_HOME", self.path("data"))
            .env("XDG_CONFIG_HOME", self.path("config"))
            .env("LANG", "C");
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        Ran::of(&mut self.command(line))
    }

    /// Every millisecond at which a tag takes a new value in a run, from time 0 on.
    #[track_caller]
    pub fn changes(&self, line: &str, tag: &str) -> Vec<(u32, String)> {
        self.run(&format!("{line} --print {tag} --csv changes.csv --every 1ms")).succeeds();
        let table = self.read("changes.csv");
        let values = table.lines().skip(1).map(|row| row.split_once(',').unwrap().1.to_owned());
        let mut changes: Vec<_> = (0..).zip(values).collect();
        changes.dedup_by(|later, earlier| later.1 == earlier.1);
        changes
    }

    /// The same for a BOOL that begins as FALSE: when it rises, falls, rises and so on.
    #[track_caller]
    pub fn edges(&self, line: &str, tag: &str) -> Vec<u32> {
        self.changes(line, tag)
            .into_iter()
            .skip_while(|(_, value)| value == "FALSE")
            .map(|(time, _)| time)
            .collect()
    }

    /// Runs a script here, and gives what it prints.
    #[track_caller]
    pub fn python(&self, script: &str, arguments: &[&str]) -> String {
        let mut command = python();
        command.args(["-c", script]).args(arguments).current_dir(self.0.path());
        Ran::of(&mut command).succeeds().out.replace("\r\n", "\n")
    }

    /// Writes a zip of these paths and texts, with a library that labtwin does not use.
    #[track_caller]
    pub fn zip(&self, name: &str, files: &[(&str, &str)]) -> &Self {
        const SCRIPT: &str = "import sys, zipfile
with zipfile.ZipFile(sys.argv[1], 'w', zipfile.ZIP_DEFLATED) as archive:
    for path, text in zip(sys.argv[2::2], sys.argv[3::2]):
        archive.writestr(path, text)";
        let pairs = files.iter().flat_map(|(path, text)| [*path, *text]);
        self.write(name, "").python(SCRIPT, &[name].into_iter().chain(pairs).collect::<Vec<_>>());
        self
    }

    /// The paths of all files in and below a folder, sorted.
    pub fn files(&self, folder: &str) -> Vec<String> {
        let mut files = Vec::new();
        for entry in fs::read_dir(self.path(folder)).unwrap().map(Result::unwrap) {
            let name = entry.file_name().into_string().unwrap();
            if entry.path().is_dir() {
                files.extend(
                    self.files(&format!("{folder}/{name}")).iter().map(|rest| format!("{name}/{rest}")),
                );
            } else {
                files.push(name);
            }
        }
        files.sort();
        files
    }
}

/// Runs in a new folder.
pub fn labtwin(line: &str) -> Ran {
    Desk::new().run(line)
}

/// The names of the bundled scenes.
pub fn bundled_scenes() -> Vec<String> {
    labtwin("list").succeeds().first_words()
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap_or(-1),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn ends_with(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn succeeds(self) -> Self {
        self.ends_with(0)
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert_holds(&self.err, words);
        self
    }

    /// The first column of the output.
    pub fn first_words(&self) -> Vec<String> {
        self.out.lines().filter_map(|line| line.split_whitespace().next()).map(str::to_owned).collect()
    }

    /// What `--print` gave for a tag.
    #[track_caller]
    pub fn value(&self, tag: &str) -> &str {
        let found = self.out.lines().find_map(|line| line.strip_prefix(tag)?.strip_prefix('='));
        found.unwrap_or_else(|| panic!("no {tag} in:\n{}{}", self.out, self.err))
    }

    #[track_caller]
    pub fn number(&self, tag: &str) -> f64 {
        self.value(tag).parse().unwrap()
    }
}

fn python() -> Command {
    let mut command = Command::new(if cfg!(windows) { "python" } else { "python3" });
    command.arg("-B").env("PYTHONUTF8", "1");
    command
}

/// Runs the `unittest` cases of one file in `tests/peers` against this build.
#[track_caller]
pub fn python_peers(module: &str) {
    let mut command = python();
    command.args(["-m", "unittest", module]).current_dir(in_repository("tests/peers"));
    Ran::of(command.env("LABTWIN", LABTWIN)).succeeds().says("OK");
}
