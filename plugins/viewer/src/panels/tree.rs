//! The lab's devices, each under its first bus.

use egui::{Align, ScrollArea, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::NodeId;

use crate::session::Session;
use crate::theme::{self, palette};
use crate::widgets::{cell, list_row, status_words, take_left, take_right};

const INDENT: f32 = 14.0;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let under = |parent: Option<NodeId>| {
        session.nodes().filter(move |(_, node)| node.buses().first().copied() == parent).map(|(id, _)| id)
    };
    let mut roots: Vec<NodeId> = under(None).collect();
    roots.sort_by_key(|id| session.node(*id).device().is_some());
    let rows: Vec<(NodeId, f32)> = roots
        .into_iter()
        .flat_map(|root| [(root, 0.0)].into_iter().chain(under(Some(root)).map(|id| (id, INDENT))))
        .collect();
    ui.add_space(4.0);
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for (id, indent) in rows {
            if row(ui, session, id, indent) {
                session.select(id);
            }
        }
    });
}

fn row(ui: &mut Ui, session: &Session, id: NodeId, indent: f32) -> bool {
    let (node, palette) = (session.node(id), palette(ui));
    let (mut row, response) = list_row(ui, 24.0, session.selection.node == id);
    let icon = match node.device() {
        None => icon::TREE_STRUCTURE,
        Some(_) if session.snapshot.links.iter().any(|link| link.node == id) => icon::PLUG,
        Some(_) if session.setup.program_of(node.name()).is_ok() => icon::CPU,
        Some(_) => icon::CUBE,
    };
    take_left(&mut row, indent);
    cell(ui, take_left(&mut row, 20.0), Align::Min, icon, theme::body(), palette.subdued);
    let used = cell(ui, row, Align::Min, &**node.name(), theme::body(), palette.strong);
    take_left(&mut row, used + 8.0);
    if node.forces().next().is_some() {
        cell(ui, take_right(&mut row, 18.0), Align::Max, icon::LOCK_SIMPLE, theme::body(), palette.amber);
    }
    let status = node.status();
    cell(ui, row, Align::Max, status_words(&status), theme::small(), palette.health(status.health));
    response.on_hover_text(format!("{}\n{}", node.kind(), status.text)).clicked()
}
