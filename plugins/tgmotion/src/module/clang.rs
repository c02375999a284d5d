//! Finding and running clang and its linker, in a folder that holds nothing but the program.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use labtwin_text::{Diagnostic, Diagnostics, Place, Text, io_cause, text};

use super::rewriting::wanted_exports;
use super::sources::{File, included, within};
use crate::layout::MODULE_START;

/// The text of `tgm.h`.
pub const HEADER: &str = include_str!("../../c/tgm.h");
const LIBRARY: &str = include_str!("../../c/library.h");
const RUNTIME: &str = include_str!("../../c/runtime.c");
pub const OWN_TEXTS: [&str; 3] = [HEADER, LIBRARY, RUNTIME];

const LIBRARY_NAMES: [&str; 13] = [
    "math.h", "string.h", "stdio.h", "stdlib.h", "wchar.h", "time.h", "memory.h", "cmath", "cstring",
    "cstdio", "cstdlib", "cstdint", "cstddef",
];
const HEADER_NAMES: [&str; 4] = ["tgm.h", "TGM.h", "windows.h", "Windows.h"];
const LONGEST_BUILD: Duration = Duration::from_secs(30);
const MOST_OUTPUT: u64 = 1 << 18;
const MOST_MEGABYTES: u64 = 400;

/// The optimiser is kept from turning a student's slip into something stranger than the slip.
const FLAGS: &str = "--target=wasm32 -mcpu=mvp -msign-ext -mnontrapping-fptoint -mbulk-memory -O2 -nostdlibinc \
    -fwrapv -fno-strict-aliasing -fno-delete-null-pointer-checks -fno-finite-loops -fno-gnu-inline-asm \
    -fno-builtin-malloc -fno-builtin-calloc -fno-builtin-free -fno-builtin-wcslen -fno-builtin-wcscmp -fno-color-diagnostics \
    -fno-caret-diagnostics -ferror-limit=20 -Wall -Wno-unused -Wno-missing-braces -Werror=implicit-function-declaration \
    -Werror=return-type -Wno-builtin-macro-redefined -D__DATE__=\"\" -D__TIME__=\"\" -U__WCHAR_TYPE__ -D__WCHAR_TYPE__=__CHAR16_TYPE__ -Iown -Isrc -c";
const CPP_FLAGS: &str = "-xc++ -std=gnu++17 -Dwchar_t=char16_t -fno-exceptions -fno-rtti -fno-threadsafe-statics -fno-c++-static-destructors";

pub fn is_ours(path: &str) -> bool {
    path.eq_ignore_ascii_case("tgm.h")
}

/// Turns `L"…"` into `u"…"`. `wchar_t` must have 16 bits, and older clangs ignore `-fshort-wchar` for WebAssembly.
fn with_short_literals(text: &str) -> Vec<u8> {
    let (mut bytes, mut at) = (text.as_bytes().to_vec(), 0);
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    while at < bytes.len() {
        let rest = &text.as_bytes()[at..];
        let past = |end: &[u8]| {
            rest[2..]
                .windows(end.len())
                .position(|window| window == end)
                .map_or(rest.len(), |place| place + 2 + end.len())
        };
        at += match rest {
            [b'/', b'/', ..] => past(b"\n"),
            [b'/', b'*', ..] => past(b"*/"),
            [quote @ (b'"' | b'\''), ..] => {
                let mut end = 1;
                while rest.get(end).is_some_and(|byte| byte != quote && *byte != b'\n') {
                    end += 1 + usize::from(rest[end] == b'\\');
                }
                end + 1
            }
            [b'L', after @ ..]
                if matches!(after.first(), Some(b'"' | b'\''))
                    || after.trim_ascii_start().starts_with(b"##") =>
            {
                bytes[at] = b'u';
                1
            }
            _ => rest.iter().take_while(|byte| is_in_word(byte)).count().max(1),
        };
    }
    bytes
}

/// Only on Windows does clang take `#include "sub\a.h"`. No column moves.
fn with_forward_slashes(text: &str) -> String {
    let mend = |line: &str| match included(line).next() {
        Some(path) => line.replacen(path, &path.replace('\\', "/"), 1),
        None => line.to_owned(),
    };
    text.split_inclusive('\n').map(mend).collect()
}

/// Looks in `LABTWIN_LLVM` alone if that is set, or else on the path and then where LLVM is usually installed.
fn find_tool(name: &str) -> Result<PathBuf, Diagnostic> {
    let variable = std::env::var_os;
    let on_windows = ["ProgramFiles", "LOCALAPPDATA"].into_iter().filter_map(variable);
    let on_windows =
        on_windows.flat_map(|root| ["LLVM/bin", "Programs/LLVM/bin"].map(|rest| Path::new(&root).join(rest)));
    // Apple's own clang has no WebAssembly, so Homebrew's comes before the path.
    let homebrew = ["/opt/homebrew", "/usr/local"]
        .into_iter()
        .flat_map(|root| ["llvm", "lld"].map(|tool| format!("{root}/opt/{tool}/bin").into()));
    let on_debian = (13..40).rev().map(|version| format!("/usr/lib/llvm-{version}/bin").into());
    let path = variable("PATH").unwrap_or_default();
    let folders: Vec<PathBuf> = match variable("LABTWIN_LLVM") {
        Some(folder) => vec![Path::new(&folder).join("bin"), folder.into()],
        None => homebrew.chain(std::env::split_paths(&path)).chain(on_windows).chain(on_debian).collect(),
    };
    let mut files = folders
        .iter()
        .filter(|folder| folder.is_absolute())
        .map(|folder| folder.join(format!("{name}{}", std::env::consts::EXE_SUFFIX)));
    files.find(|file| file.is_file()).ok_or_else(|| {
        Diagnostic::error(text!("tg-no-tool", name = name)).hint(match std::env::consts::OS {
            "windows" => text!("tg-install-windows"),
            "macos" => text!("tg-install-macos"),
            _ => text!("tg-install-linux"),
        })
    })
}

/// Only Linux tells.
fn megabytes_of(tool: &Child) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{}/status", tool.id())).ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("RssAnon:")?.strip_suffix("kB"))?;
    Some(kilobytes.trim().parse::<u64>().ok()? / 1024)
}

struct Workshop {
    folder: tempfile::TempDir,
    deadline: Instant,
}

impl Workshop {
    fn new(files: &[File]) -> io::Result<Self> {
        let folder = tempfile::tempdir()?;
        let own = [("library.h", LIBRARY), ("runtime.c", RUNTIME)].into_iter();
        let own = own
            .chain(HEADER_NAMES.map(|name| (name, HEADER)))
            .chain(LIBRARY_NAMES.map(|name| (name, "#include \"library.h\"\n")));
        let own = own.map(|(name, text)| (format!("own/{name}"), text));
        for (path, text) in
            own.chain(files.iter().map(|file| (format!("src/{}", file.path), file.source.text.as_str())))
        {
            let path = folder.path().join(path);
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            fs::write(path, with_short_literals(&with_forward_slashes(text)))?;
        }
        Ok(Self { folder, deadline: Instant::now() + LONGEST_BUILD })
    }

    fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        fs::File::open(self.folder.path().join(name))?.take(MOST_OUTPUT << 4).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Whether the tool succeeded, and what it said.
    fn run(
        &self,
        tool: &Path,
        arguments: impl IntoIterator<Item = impl Into<OsString>>,
    ) -> Result<(bool, String), Text> {
        let failed = |error: io::Error| {
            text!("tg-tool-failed", tool = tool.display().to_string(), cause = io_cause(&error))
        };
        let log = fs::File::create(self.folder.path().join("log")).map_err(failed)?;
        let mut command = Command::new(tool);
        command.args(arguments.into_iter().map(Into::into)).current_dir(&self.folder).stdin(Stdio::null());
        command.stdout(log.try_clone().map_err(failed)?).stderr(log.try_clone().map_err(failed)?);
        for name in ["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "CCC_OVERRIDE_OPTIONS"] {
            command.env_remove(name);
        }
        #[cfg(windows)]
        std::os::windows::process::CommandExt::creation_flags(&mut command, 0x0800_0000); // No console window.
        let mut child = command.spawn().map_err(failed)?;
        loop {
            if let Some(status) = child.try_wait().map_err(failed)? {
                return Ok((
                    status.success(),
                    String::from_utf8_lossy(&self.read("log").map_err(failed)?).into_owned(),
                ));
            }
            if Instant::now() > self.deadline || log.metadata().is_ok_and(|log| log.len() > MOST_OUTPUT) {
                let _ = child.kill().and_then(|()| child.wait());
                return Err(text!("tg-build-too-long", seconds = LONGEST_BUILD.as_secs()));
            }
            if megabytes_of(&child).is_some_and(|used| used > MOST_MEGABYTES) {
                let _ = child.kill().and_then(|()| child.wait());
                return Err(text!("tg-build-too-large", limit = MOST_MEGABYTES));
            }
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    /// Whether clang has read a file that is neither the program's, nor ours, nor its own.
    fn has_strayed(&self, said: &str, resources: &str) -> bool {
        let entered =
            said.lines().filter_map(|line| line.strip_prefix('.')?.trim_start_matches('.').strip_prefix(' '));
        let needed = String::from_utf8_lossy(&self.read("needed").unwrap_or_default()).replace("\\ ", "\0");
        let needed = needed
            .split_whitespace()
            .skip(1)
            .filter(|word| *word != "\\")
            .map(|path| path.replace('\0', " "));
        let plain = |path: &str| path.replace("\\\\", "/").replace('\\', "/");
        entered.map(str::to_owned).chain(needed).any(|path| {
            match plain(&path).strip_prefix(&format!("{}/", plain(resources))) {
                Some(rest) => within(rest).is_none(),
                None => within(&plain(&path))
                    .is_none_or(|path| !path.starts_with("src/") && !path.starts_with("own/")),
            }
        })
    }
}

/// Reads `src/main.c:3:5: error: what`. Clang counts columns in bytes.
fn diagnostic(line: &str, files: &[File]) -> Option<Diagnostic> {
    let (before, after, is_error) =
        [(": fatal error: ", true), (": error: ", true), (": warning: ", false)].into_iter().find_map(
            |(word, is_error)| line.split_once(word).map(|(before, after)| (before, after, is_error)),
        )?;
    let message = Text::verbatim(
        after.chars().filter(|letter| !letter.is_control()).take(400).collect::<String>().replace("src/", ""),
    );
    let place = || {
        let mut parts = before.rsplitn(3, ':');
        let (column, line): (usize, usize) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        let path = within(parts.next()?)?;
        let source = &files.iter().find(|file| path.strip_prefix("src/") == Some(&file.path))?.source;
        let start =
            source.text.floor_char_boundary(source.offset(line, 1).saturating_add(column.saturating_sub(1)));
        let word =
            source.text[start..].find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(0);
        Some(Place::new(source, start..start + word.max(1)))
    };
    let hint = after.ends_with("file not found").then(|| text!("tg-header-hint"));
    let problem = if is_error { Diagnostic::error(message) } else { Diagnostic::warning(message) };
    Some(Diagnostic { place: place(), ..problem.hint(hint) })
}

/// The module's bytes, and the warnings.
pub fn compile(files: &[File]) -> Result<(Vec<u8>, Diagnostics), Diagnostics> {
    let (clang, linker) = (find_tool("clang")?, find_tool("wasm-ld")?);
    let no_room = |error: io::Error| text!("tg-no-workshop", cause = io_cause(&error));
    let workshop = Workshop::new(files).map_err(no_room)?;
    let (_, resources) = workshop.run(&clang, ["-print-resource-dir"])?;
    let (mut problems, mut objects) = (Diagnostics::default(), Vec::new());
    let note = |problems: &mut Diagnostics, (has_succeeded, said): (bool, String)| {
        said.lines().filter_map(|line| diagnostic(line, files)).for_each(|problem| problems.push(problem));
        if !has_succeeded && !problems.has_errors() {
            let cause = said.lines().rfind(|line| !line.starts_with('.')).unwrap_or_default().to_owned();
            problems.push(text!("tg-tool-failed", tool = clang.display().to_string(), cause = cause).into());
        }
    };
    let paths = files.iter().filter(|file| file.is_compiled).map(|file| format!("src/{}", file.path));
    for path in paths.chain(["own/runtime.c".to_owned()]) {
        let language = match path.to_lowercase().ends_with(".c") {
            _ if path.starts_with("own/") => "-xc -std=gnu11 -fno-builtin",
            true => "-xc -std=gnu11",
            false => CPP_FLAGS,
        };
        let object = format!("{}.o", objects.len());
        let flags = FLAGS.split_whitespace().chain(language.split(' '));
        let outcome =
            workshop.run(&clang, flags.chain(["-H", "-MD", "-MF", "needed", "-o", &object, &path]))?;
        if workshop.has_strayed(&outcome.1, resources.trim()) {
            return Err(Diagnostic::error(text!("tg-include-outside", name = &path[4..]))
                .hint(text!("tg-header-hint"))
                .into());
        }
        note(&mut problems, outcome);
        objects.push(object);
    }
    if !problems.has_errors() {
        let flags = [
            "--no-entry",
            "--import-undefined",
            "--fatal-warnings",
            "--strip-debug",
            "-z",
            "stack-size=16",
            "-o",
            "module",
        ];
        let exports = wanted_exports().map(|name| format!("--export-if-defined={name}"));
        let flags = flags
            .map(str::to_owned)
            .into_iter()
            .chain([format!("--global-base={MODULE_START}")])
            .chain(exports);
        // Newer linkers put the stack first unless told not to, and older ones do not know the flag.
        let order = workshop
            .run(&linker, ["--help"])?
            .1
            .contains("--no-stack-first")
            .then(|| "--no-stack-first".to_owned());
        note(&mut problems, workshop.run(&linker, flags.chain(order).chain(objects))?);
    }
    match problems.has_errors() {
        true => Err(problems),
        false => Ok((workshop.read("module").map_err(no_room)?, problems)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_prefix_of_a_wide_literal_is_changed() {
        let text = r#"L"size L" L'L' /* L" */ URL"" "\"L" L ## x // L'"#;
        let expected = r#"u"size L" u'L' /* L" */ URL"" "\"L" u ## x // L'"#;
        assert_eq!(with_short_literals(text), expected.as_bytes());
    }
}
