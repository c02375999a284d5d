//! `Icla(…)`, `CanopenNode(…)` and `CanTool(…)` in a scene.

use labtwin_canopen::{BitRate, CanopenNode, DriveSettings, Limits, NodeNumber, Personality, Tool, read_eds};
use labtwin_core::settings::Bounded;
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
    inc_per_turn: Option<Bounded<1, 1_000_000_000>>,
    limits: Option<(i32, i32)>,
    max_speed: Option<Bounded<1, 2_000_000_000>>,
}

impl DriveEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let drive = CanopenNode::icla(DriveSettings {
            node_id: self.node_id.unwrap_or(DriveSettings::default().node_id),
            personality: self.personality,
            bit_rate: self.bit_rate,
            is_loaded: self.loaded,
        });
        let drive = fit(site, drive, self.inc_per_turn, self.limits, self.max_speed);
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
    inc_per_turn: Option<Bounded<1, 1_000_000_000>>,
    limits: Option<(i32, i32)>,
    max_speed: Option<Bounded<1, 2_000_000_000>>,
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
        let node = CanopenNode::described(description.into(), node_id, self.bit_rate);
        let node = fit(site, node, self.inc_per_turn, self.limits, self.max_speed);
        plug_in(site, node, self.at, self.bus)
    }
}

fn fit(
    site: &mut Site<'_>,
    node: CanopenNode,
    inc_per_turn: Option<Bounded<1, 1_000_000_000>>,
    range: Option<(i32, i32)>,
    speed: Option<Bounded<1, 2_000_000_000>>,
) -> CanopenNode {
    if range.is_some_and(|(least, most)| least >= most) {
        site.report(Diagnostic::error(text!("canopen-scene-range")));
    }
    let limits = Limits { range: range.map(Into::into), speed: speed.map(Bounded::get) };
    node.fitted(limits, inc_per_turn.map(|scale| scale.get().into()))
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
