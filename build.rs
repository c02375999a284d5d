//! What each system's linker must be told.

use std::env::var;
use std::process::Command;

const FIRST_GLIBC_THAT_UNPACKS: (u32, u32) = (2, 36);
/// As on Linux and macOS, where the limits of nesting are tested. Windows gives the main thread 1 MiB.
const MAIN_STACK_BYTES: u32 = 8 << 20;

fn glibc_version() -> Option<(u32, u32)> {
    let answer =
        String::from_utf8(Command::new("getconf").arg("GNU_LIBC_VERSION").output().ok()?.stdout).ok()?;
    let mut numbers = answer.trim().strip_prefix("glibc ")?.split('.').map(|number| number.parse().ok());
    Some((numbers.next()??, numbers.next()??))
}

fn linker_argument() -> Option<String> {
    let target = var("TARGET").ok()?;
    if target.ends_with("windows-msvc") {
        return Some(format!("/STACK:{MAIN_STACK_BYTES}"));
    }
    if target.contains("windows-gnu") {
        return Some(format!("-Wl,--stack,{MAIN_STACK_BYTES}"));
    }
    // Unpacked, the window's relocations are megabytes that every command reads at its start.
    let can_unpack = var("HOST") == Ok(target) && glibc_version()? >= FIRST_GLIBC_THAT_UNPACKS;
    can_unpack.then(|| "-Wl,-z,pack-relative-relocs".to_owned())
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if let Some(argument) = linker_argument() {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
}
