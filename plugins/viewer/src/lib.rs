//! The window. It only looks at a lab, which runs on its own thread.
//!
//! - `window` is the Bevy app, and `stage` is its 3D scene. Nothing else knows the renderer.
//! - `shell` shows the gallery or a `bench`: one open scene with its docked `panels`.
//! - The `document` is the scene's file. The lab starts again when a change to it matters.
//! - `programs` are the files being edited, with their drafts and their compiling.
//! - A `session` holds the newest snapshot, and turns what the user does into commands.

/// A Fluent message as a `String`, for a widget.
macro_rules! ui_text {
    ($($message:tt)*) => { labtwin_text::text!($($message)*).to_string() };
}

mod background;
mod bench;
mod docks;
mod document;
mod file_dialog;
mod gallery;
mod layout;
mod manual;
mod markdown;
mod panels;
mod priority;
mod programs;
mod session;
mod settings;
mod shell;
mod stage;
mod syntax;
mod tag_picker;
mod tag_row;
#[cfg(test)]
mod tests;
mod theme;
mod time_bar;
mod timeline;
mod toasts;
mod wake;
mod widgets;
mod window;

use std::path::PathBuf;

use labtwin_runner::{Report, Run};

pub use settings::chosen_language;
pub use window::open;

/// What the window is opened with.
pub struct Launch {
    /// Without one, the gallery shows.
    pub run: Option<Run>,
    /// Save a PNG once the run is over, and close.
    pub screenshot: Option<PathBuf>,
    /// Repeats the lab's reports for the terminal.
    pub echo: fn(&Report),
    /// Keeps what only a bug report needs.
    pub log: fn(&str),
    /// Is handed the way to close the window from another thread, as on Ctrl-C.
    pub on_interrupt: fn(Box<dyn Fn() + Send>),
}
