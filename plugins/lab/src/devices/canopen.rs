//! `Icla(…)`, `CanopenNode(…)` and `CanTool(…)` in a scene.

use labtwin_canopen::{BitRate, CanopenNode, DriveSettings, NodeNumber, Personality, Tool, read_eds};
use labtwin_core::{DevicePlan, Presence};
use labtwin_text::{Diagnostic, text};
use serde::Deserialize;

use crate::Protocol;
use crate::file::Placement;
use crate::site::Site;
use crate::syntax::Written;

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct DriveEntry {
    bus: Option<Written>,
    at: Placement,
    node_id: Option<NodeNumber>,
    personality: Personality,
    bit_rate: Option<BitRate>,
    loaded: bool,
}

impl DriveEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let drive = CanopenNode::icla(DriveSettings {
            node_id: self.node_id.unwrap_or(DriveSettings::default().node_id),
            personality: self.personality,
            bit_rate: self.bit_rate,
            is_loaded: self.loaded,
        });
        plug_in(site, drive, self.at, self.bus)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NodeEntry {
    eds: Written,
    bus: Option<Written>,
    #[serde(default)]
    at: Placement,
    node_id: Option<NodeNumber>,
    bit_rate: Option<BitRate>,
}

impl NodeEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let named_at = self.eds.place(site.scope.source);
        let read = site.file(&self.eds).read_source().map_err(|problem| problem.at(named_at).into());
        let read = site.builder.problems.keep(read.and_then(|source| read_eds(&source)));
        let is_read = read.is_some();
        let (description, warnings) = read.unwrap_or_default();
        site.builder.problems.append(warnings);
        let node_id = self.node_id.or(description.node_id.map(|id| NodeNumber::new(id.into())));
        if node_id.is_none() && is_read {
            site.report(Diagnostic::error(text!("canopen-scene-no-node-id")));
        }
        let node_id = node_id.unwrap_or(DriveSettings::default().node_id);
        plug_in(site, CanopenNode::described(description.into(), node_id, self.bit_rate), self.at, self.bus)
    }
}

fn plug_in(site: &mut Site<'_>, node: CanopenNode, at: Placement, bus: Option<Written>) -> DevicePlan {
    let presence = Presence::Addressed(node.node_id());
    site.plan(node, at).on(site.bus(bus, Protocol::Can, presence), presence)
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct ToolEntry {
    bus: Option<Written>,
    bit_rate: Option<BitRate>,
    acknowledge: bool,
}

impl ToolEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let plan = site.plan(Tool::new(self.bit_rate, self.acknowledge), Placement::default());
        plan.on(site.bus(self.bus, Protocol::Can, Presence::Listening), Presence::Listening)
    }
}
