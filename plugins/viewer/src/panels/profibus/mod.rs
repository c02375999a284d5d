//! The panels that teach Profibus.

mod chart;
mod class2;
mod directory;
mod sequence;

use labtwin_core::NodeId;
use labtwin_lab::Protocol;

use crate::session::Session;

pub use class2::Class2;
pub use directory::DirectoryEditor;
pub use sequence::Sequence;

pub fn is_on_profibus(session: &Session, device: NodeId) -> bool {
    let protocol = |bus: NodeId| session.setup.protocol_of(session.node(bus).name()).ok();
    session
        .node(device)
        .buses()
        .into_iter()
        .filter_map(protocol)
        .any(|protocol| matches!(protocol, Protocol::Profibus | Protocol::ProfibusPa))
}
