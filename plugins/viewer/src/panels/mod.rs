//! The docked panels. Each draws from the session's snapshot, and asks for changes by commands.

pub mod controls;
mod inspector;
mod links;
mod memory;
mod monitor;
pub mod tag_panel;
mod task;
pub mod tree;
mod view;

pub use inspector::Inspector;
pub use links::Links;
pub use memory::Memory;
pub use monitor::Monitor;
pub use task::Task;
pub use view::View;
