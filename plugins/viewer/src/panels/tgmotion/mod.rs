//! TG Motion's Control Observer. Its oscilloscope is the lab's scope.

pub mod loader;
mod registers;
mod tester;
pub mod timer;

use egui::Ui;
use labtwin_core::{Device, NodeId};
use labtwin_tgmotion::VirtualPlc;

pub use registers::{Graphic, Registers};
pub use tester::Tester;

use crate::session::Session;
use crate::widgets::empty_state;

pub fn is_virtual_plc(device: &dyn Device) -> bool {
    (device as &dyn std::any::Any).is::<VirtualPlc>()
}

/// The PLC that the panels are about. A copy is cheap, and leaves the session free for changes.
fn observed(ui: &mut Ui, session: &Session) -> Option<(NodeId, VirtualPlc)> {
    let node = session.selected_or_first(|node| node.device().is_some_and(is_virtual_plc));
    let found = node.and_then(|node| Some((node, session.node(node).model::<VirtualPlc>()?.clone())));
    if found.is_none() {
        empty_state(ui, ui_text!("ui-no-virtual-plc"));
    }
    found
}
