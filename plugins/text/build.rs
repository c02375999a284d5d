//! Rebuilds the crate when an embedded catalogue is added, which `include_dir!` alone would miss.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(locales_on_disk)");
    println!("cargo::rerun-if-env-changed=LABTWIN_LOCALES");
    match std::env::var_os("LABTWIN_LOCALES") {
        Some(_) => println!("cargo::rustc-cfg=locales_on_disk"),
        None => println!("cargo::rerun-if-changed=../../assets/locales"),
    }
}
