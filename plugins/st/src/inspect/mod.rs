//! Looking into a machine: variables by name, live values, and keeping values over a restart or reload.

mod carry;
mod live;
mod path;
mod variables;

pub(crate) use live::Index;
pub use live::{Line, LiveValue};
pub(crate) use path::find_member;
pub use variables::{Domain, Slot, Value, VariableInfo};
