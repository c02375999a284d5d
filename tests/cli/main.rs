//! The one test binary that drives labtwin as its users do.

mod canopen;
mod commands;
mod database;
mod links;
mod manipulator;
mod omni_robot;
mod options;
mod profibus;
mod structured_text;
mod support;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
