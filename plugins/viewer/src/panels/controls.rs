//! Every device's buttons, switches and lamps, and the keys that work them.

use egui::{Button, Key, RichText, ScrollArea, Sense, Ui, vec2};
use egui_phosphor::regular as icon;
use labtwin_core::NodeId;
use labtwin_core::describe::{Control, ControlGroup, ControlKind, Tint};

use crate::session::Session;
use crate::theme::palette;
use crate::widgets::{empty_state, heading, labelled, padded};

/// The selected device's come first.
fn groups(session: &Session) -> Vec<(NodeId, ControlGroup)> {
    let devices = session.nodes().filter_map(|(id, node)| Some((id, node.device()?)));
    let mut groups: Vec<_> = devices
        .flat_map(|(id, device)| device.controls().into_iter().map(move |group| (id, group)))
        .collect();
    groups.sort_by_key(|(id, _)| *id != session.selection.node);
    groups
}

pub fn show(ui: &mut Ui, session: &mut Session) {
    let groups = groups(session);
    if groups.is_empty() {
        return empty_state(ui, ui_text!("ui-no-controls"));
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        padded(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
            // Buttons and lamps that are devices of their own go by their names, under one heading.
            let (mut parts, machines): (Vec<_>, Vec<_>) =
                groups.into_iter().partition(|(_, group)| group.title.key() == Some("part-controls"));
            parts.sort_by_key(|(node, _)| *node);
            for together in parts.chunks(parts.len().max(1)).chain(machines.chunks(1)) {
                let (node, ControlGroup { title, .. }) = &together[0];
                heading(
                    ui,
                    if title.key() == Some("part-controls") {
                        title.to_string()
                    } else {
                        format!("{title} · {}", session.node(*node).name())
                    },
                );
                ui.horizontal_wrapped(|ui| {
                    together.iter().for_each(|(node, group)| {
                        group.controls.iter().for_each(|control| show_control(ui, session, *node, control))
                    });
                });
                ui.add_space(3.0);
            }
        });
    });
}

fn show_control(ui: &mut Ui, session: &mut Session, node: NodeId, control: &Control) {
    let palette = palette(ui);
    let (colour, label) = (palette.tint(control.tint), control.label.to_string());
    let label = if label.is_empty() { session.node(node).name().to_string() } else { label };
    let label = match (control.kind, control.on) {
        (ControlKind::Button, _) => label,
        (ControlKind::Switch, on) => labelled(if on { icon::TOGGLE_RIGHT } else { icon::TOGGLE_LEFT }, label),
        (ControlKind::Lamp, on) => labelled(if on { icon::LIGHTBULB_FILAMENT } else { icon::CIRCLE }, label),
    };
    let ink = match control.kind {
        ControlKind::Lamp if control.on => colour,
        ControlKind::Lamp => palette.subdued,
        _ if control.on => palette.panel,
        // Green means on, so a switch that is off does not show it.
        ControlKind::Switch if control.tint == Tint::Red => colour,
        ControlKind::Button if control.tint != Tint::Plain => colour,
        _ => palette.text,
    };
    let button = Button::new(RichText::new(label).color(ink)).wrap_mode(egui::TextWrapMode::Extend);
    let button = match (control.kind, control.on) {
        (ControlKind::Lamp, on) => {
            button.sense(Sense::hover()).fill(if on { palette.wash(colour) } else { palette.panel })
        }
        (_, true) => button.sense(Sense::CLICK | Sense::DRAG).fill(colour),
        (_, false) => button.sense(Sense::CLICK | Sense::DRAG),
    };
    let response = ui.add(button).on_hover_ui(|ui| {
        ui.monospace(session.full_name(node, control.tag));
        control.key.into_iter().for_each(|key| drop(ui.weak(ui_text!("ui-key", key = key))));
    });
    match control.kind {
        ControlKind::Button if response.is_pointer_button_down_on() || response.clicked() => {
            session.hold(node, control.tag)
        }
        ControlKind::Switch if response.clicked() => session.set(node, control.tag, !control.on),
        _ => {}
    }
}

/// Keys work whether or not the panel shows. Where devices share a key, the selected one has it.
pub fn follow_keys(ui: &Ui, session: &mut Session) {
    let is_idle =
        ui.input(|input| input.modifiers.any() || (input.keys_down.is_empty() && input.events.is_empty()));
    if is_idle
        || ui.ctx().egui_wants_keyboard_input()
        || ui.memory(|memory| memory.top_modal_layer().is_some())
    {
        return;
    }
    let mut taken = Vec::new();
    for (node, control) in groups(session)
        .into_iter()
        .flat_map(|(node, group)| group.controls.into_iter().map(move |control| (node, control)))
    {
        let Some(key) = control.key.and_then(Key::from_name).filter(|key| !taken.contains(key)) else {
            continue;
        };
        taken.push(key);
        let is_struck = |event: &egui::Event| matches!(event, egui::Event::Key { key: struck, pressed: true, repeat: false, .. } if *struck == key);
        let (is_struck, is_down) =
            ui.input(|input| (input.events.iter().any(is_struck), input.key_down(key)));
        match control.kind {
            ControlKind::Button if is_struck || is_down => session.hold(node, control.tag),
            ControlKind::Switch if is_struck => session.set(node, control.tag, !control.on),
            _ => {}
        }
    }
}
