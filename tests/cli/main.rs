//! The one test binary that drives labtwin as its users do.

#[cfg(all(feature = "viewer", target_os = "linux"))]
mod building;
mod canopen;
mod commands;
mod course;
mod database;
mod faults;
mod grading;
mod hand_in;
mod language;
mod links;
mod manipulator;
#[cfg(unix)]
mod manual;
mod omni_robot;
mod options;
mod parts;
mod plcs;
mod profibus;
mod recording;
#[cfg(target_os = "linux")]
mod saving;
mod soak;
mod structured_text;
mod support;
mod tg_motion;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
