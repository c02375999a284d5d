//! Packs the binary's relocations where the C library can read them so. Unpacked, the window's tables are megabytes
//! that every command reads at its start, with a window or without.

use std::env::var;
use std::process::Command;

const FIRST_GLIBC_THAT_UNPACKS: (u32, u32) = (2, 36);

fn glibc_version() -> Option<(u32, u32)> {
    let answer =
        String::from_utf8(Command::new("getconf").arg("GNU_LIBC_VERSION").output().ok()?.stdout).ok()?;
    let mut numbers = answer.trim().strip_prefix("glibc ")?.split('.').map(|number| number.parse().ok());
    Some((numbers.next()??, numbers.next()??))
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is_for_this_machine = var("TARGET") == var("HOST");
    if is_for_this_machine && glibc_version().is_some_and(|version| version >= FIRST_GLIBC_THAT_UNPACKS) {
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
}
