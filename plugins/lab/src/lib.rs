//! Scene files, and building a lab from them.
//!
//! [`find_scene`] turns what a user typed into a file. [`Setup::load`] reads it with its programs,
//! and reports every problem that it can find. [`Setup::start`] makes a lab, on any thread.
//! A new kind of device is one module and one line in `devices`.

mod builder;
mod bundled;
mod buses;
mod devices;
mod directory;
pub mod editing;
pub mod exercise;
mod file;
mod handout;
mod modbus;
mod programs;
mod router_file;
mod setup;
mod site;
mod syntax;
#[cfg(test)]
mod tests;

pub use bundled::{
    Bundled, WRONG, bundled_scenes, copy_edited_scene, copy_scene, find_scene, new_scene, with_starter,
};
pub use buses::Protocol;
pub use directory::{DIRECTORY_ENDING, read_directory};
pub use handout::handout;
pub use programs::{Runnable, Toolchain, program_fault};
pub use router_file::{RouterFile, parse_pair};
pub use setup::{Camera, ProgramFile, Setup, TagPanel, timed};

pub use syntax::{Parsed, Written};

/// The name of the scene's file in its folder.
pub const SCENE_FILE: &str = "scene.ron";
