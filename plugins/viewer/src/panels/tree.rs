//! The lab's devices, each under its first bus, and where wanted with switches for its power and its log.

use egui::{Align, Color32, Rect, ScrollArea, Sense, Ui, vec2};
use egui_phosphor::regular as icon;
use labtwin_core::NodeId;

use super::profibus::is_on_profibus;
use crate::session::Session;
use crate::theme::{self, RADIUS, palette};
use crate::widgets::{cell, list_row, status_words, take_left, take_right};

const INDENT: f32 = 14.0;
const SWITCH: f32 = 20.0;

pub fn show(ui: &mut Ui, session: &mut Session, has_switches: bool) {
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
            if row(ui, session, id, indent, has_switches) {
                session.select(id);
            }
        }
    });
}

fn switches(ui: &Ui, session: &mut Session, id: NodeId, mut room: Rect) {
    let Some(power) = session.tag(id, "power") else { return };
    let (palette, is_on, is_logged) =
        (palette(ui), session.read(&power).is_true(), session.logged.contains(&id));
    let mut switch = |icon: &'static str, colour: Option<Color32>, tooltip: String| {
        let rect = take_right(&mut room, SWITCH);
        let response = ui.interact(rect, ui.id().with((id, icon)), Sense::CLICK);
        if response.hovered() {
            ui.painter().rect_filled(rect.shrink2(vec2(0.0, 2.0)), RADIUS, palette.hover);
        }
        cell(
            ui,
            rect,
            Align::Center,
            icon,
            theme::body(),
            colour.unwrap_or(palette.subdued.gamma_multiply(0.6)),
        );
        response.on_hover_text(tooltip).clicked()
    };
    let tooltip = if is_on { ui_text!("ui-power-off") } else { ui_text!("ui-power-on") };
    if switch(icon::POWER, is_on.then_some(palette.on), tooltip) {
        session.write(&power, (!is_on).into());
    }
    let tooltip = if is_logged { ui_text!("ui-log-stop") } else { ui_text!("ui-log-on") };
    if is_on_profibus(session, id) && switch(icon::SCROLL, is_logged.then_some(palette.accent), tooltip) {
        session.set_logged(id, !is_logged);
    }
}

fn row(ui: &mut Ui, session: &mut Session, id: NodeId, indent: f32, has_switches: bool) -> bool {
    let (mut row, response) = list_row(ui, 24.0, session.selection.node == id);
    response.context_menu(|ui| super::faults::menu_of_node(ui, session, id));
    if has_switches {
        switches(ui, session, id, take_right(&mut row, 2.0 * SWITCH).translate(vec2(5.0, 0.0)));
    }
    let (node, palette) = (session.node(id), palette(ui));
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
