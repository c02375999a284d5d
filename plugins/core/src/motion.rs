//! The permit to move real equipment, and its stop.

use crate::{Lab, Node, NodeId};

impl Lab {
    /// Whether links may enable real drives and set real outputs.
    pub fn allows_motion(&self) -> bool {
        self.shared().allows_motion
    }

    /// Whether a stop is still on its way to real equipment.
    pub fn is_stopping(&self) -> bool {
        self.nodes().any(|node| node.is_active() && node.device().is_some_and(|model| model.is_stopping()))
    }

    /// Without the permit nothing has been set going, so there is then nothing to stop.
    pub(crate) fn allow_motion(&mut self, is_allowed: bool) {
        match is_allowed {
            true => self.engine().shared.allows_motion = true,
            false if self.allows_motion() => self.stop_real(),
            false => {}
        }
    }

    pub(crate) fn stop_real(&mut self) {
        self.engine().shared.allows_motion = false;
        for device in self.node_ids() {
            if self.node(device).is_active() {
                self.engine().call(device, |model, cx| model.stop_real(cx));
            }
        }
        self.settle();
    }

    /// Shows the devices on each bus of this one who else is there now.
    pub(crate) fn introduce(&mut self, changed: NodeId) {
        let buses = self.node(changed).buses();
        let shares = |node: &Node, buses: &[NodeId]| node.buses().iter().any(|bus| buses.contains(bus));
        for device in self.node_ids() {
            if shares(self.node(device), &buses) {
                let own = self.node(device).buses();
                let others = self.node_ids().filter(|other| *other != device).map(|other| self.node(other));
                let neighbours: Vec<Node> = others.filter(|other| shares(other, &own)).cloned().collect();
                self.engine().call(device, |model, cx| model.meet(cx, &neighbours));
            }
        }
    }
}
