//! Rebuilds the crate when a catalogue is added, which `include_dir!` alone would miss.

fn main() {
    println!("cargo::rerun-if-changed=../../assets/locales");
}
