//! Rebuilds the crate when a scene's file is added, which `include_dir!` alone would miss.

fn main() {
    println!("cargo::rerun-if-changed=../../scenes");
}
