//! Running the binary in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub const LABTWIN: &str = env!("CARGO_BIN_EXE_labtwin");

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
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
}

/// Runs in a new folder.
pub fn labtwin(line: &str) -> Ran {
    Desk::new().run(line)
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
        assert!(self.err.contains(words), "no `{words}` in:\n{}", self.err);
        self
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

/// Runs the `unittest` cases of one file in `tests/peers` against this build.
#[track_caller]
pub fn python_peers(module: &str) {
    let python = if cfg!(windows) { "python" } else { "python3" };
    let mut command = Command::new(python);
    command.args(["-B", "-m", "unittest", module]).current_dir(in_repository("tests/peers"));
    Ran::of(command.env("LABTWIN", LABTWIN).env("PYTHONUTF8", "1")).succeeds().says("OK");
}
