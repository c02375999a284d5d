//! The docked panels. Each draws from the session's snapshot, and asks for changes by commands.

pub mod canopen;
pub mod controls;
mod database;
mod editor;
pub mod faults;
mod inspector;
mod links;
mod memory;
mod monitor;
pub mod profibus;
mod properties;
mod remarks;
mod scope;
pub mod states;
pub mod tables;
pub mod tag_panel;
mod task;
pub mod tgmotion;
mod translator;
pub mod tree;
mod view;
mod watch;
pub mod wiring;

pub use database::DatabasePanel;
pub use editor::Editor;
pub use inspector::Inspector;
pub use links::{Links, banner};
pub use memory::Memory;
pub use monitor::Monitor;
pub use properties::Properties;
pub use scope::Scope;
pub use task::Task;
pub use translator::Translator;
pub use view::View;
pub use watch::Watch;
