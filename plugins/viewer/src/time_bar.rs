//! Run, pause, step, reset, the speed and the clock, and what must never be overlooked.

use egui::{Align, Button, ComboBox, Key, Modifiers, RichText, Sense, Ui, vec2};
use egui_phosphor::regular as icon;
use labtwin_core::Command;
use labtwin_runner::{Control, Speed, Step};

use crate::session::Session;
use crate::theme::{self, palette};
use crate::widgets::{cell, icon_button, labelled, primary_button};

const SPEEDS: [f64; 7] = [0.01, 0.1, 0.5, 1.0, 2.0, 5.0, 20.0];

fn speed_name(speed: Speed) -> String {
    match speed {
        Speed::Times(times) => format!("{times}×"),
        Speed::Max => ui_text!("ui-speed-max"),
    }
}

pub fn show(ui: &mut Ui, session: &Session) {
    let snapshot = &session.snapshot;
    let is_free = snapshot.links.is_empty();
    let controls = ui.add_enabled_ui(is_free, |ui| controls(ui, session));
    controls.response.on_disabled_hover_text(ui_text!("ui-time-locked"));

    let palette = palette(ui);
    let (clock, _) = ui.allocate_exact_size(vec2(104.0, 24.0), Sense::hover());
    cell(ui, clock, Align::Max, format!("{} s", snapshot.now), egui::FontId::monospace(14.0), palette.strong);
    let (room, response) = ui.allocate_exact_size(vec2(70.0, 24.0), Sense::hover());
    let (pace, colour) = match (snapshot.is_running, snapshot.achieved_speed) {
        (false, _) => (ui_text!("ui-paused"), palette.amber),
        (true, Some(times)) => (format!("{times:.*}×", if times < 10.0 { 2 } else { 0 }), palette.subdued),
        (true, None) => (String::new(), palette.subdued),
    };
    cell(ui, room.shrink2(vec2(4.0, 0.0)), Align::Min, pace, theme::code(), colour);
    response.on_hover_text(ui_text!("ui-achieved-speed"));
}

fn controls(ui: &mut Ui, session: &Session) {
    let snapshot = &session.snapshot;
    let is_typing = ui.ctx().egui_wants_keyboard_input();
    let key = |ui: &Ui, key: Key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
    let (button, control) = match snapshot.is_running {
        true => (Button::new(labelled(icon::PAUSE, ui_text!("ui-pause"))), Control::Pause),
        false => (primary_button(ui, labelled(icon::PLAY, ui_text!("ui-run"))), Control::Run),
    };
    let response = ui.add_sized([80.0, 26.0], button).on_hover_text(ui_text!("ui-run-tooltip"));
    if response.clicked() || key(ui, Key::F5) || (!is_typing && key(ui, Key::Space)) {
        session.send(control);
    }
    let mut steps = vec![
        (icon::CARET_LINE_RIGHT, ui_text!("ui-step-tick"), Key::F6, Step::Tick),
        (icon::ENVELOPE_SIMPLE, ui_text!("ui-step-frame"), Key::F7, Step::Frame),
    ];
    steps.extend(
        session.plc().map(|plc| (icon::ARROWS_CLOCKWISE, ui_text!("ui-step-scan"), Key::F8, Step::Scan(plc))),
    );
    ui.add_space(4.0);
    ui.weak(ui_text!("ui-step"));
    ui.spacing_mut().item_spacing.x = 0.0;
    for (icon, tooltip, shortcut, step) in steps {
        if icon_button(ui, icon, tooltip).clicked() || key(ui, shortcut) {
            session.send(Control::Step(step));
        }
    }
    ui.spacing_mut().item_spacing.x = 6.0;
    ui.add_space(6.0);
    let reset = Button::new(labelled(icon::SKIP_BACK, ui_text!("ui-reset"))).frame_when_inactive(false);
    if ui.add(reset).on_hover_text(ui_text!("ui-reset-tooltip")).clicked() {
        session.send(Control::Reset);
    }
    ComboBox::from_id_salt("speed").width(64.0).selected_text(speed_name(snapshot.speed)).show_ui(ui, |ui| {
        for speed in SPEEDS.map(Speed::Times).into_iter().chain([Speed::Max]) {
            if ui.selectable_label(speed == snapshot.speed, speed_name(speed)).clicked() {
                session.send(Control::Speed(speed));
            }
        }
    });
}

/// The count of forces, wherever they are, and the way to end them all.
pub fn forces(ui: &mut Ui, session: &Session) {
    let named = |(id, node): (_, &labtwin_core::Node)| {
        node.forces()
            .map(|(tag, value)| format!("{} = {value}", session.full_name(id, tag)))
            .collect::<Vec<String>>()
    };
    let forces: Vec<String> = session.nodes().flat_map(named).collect();
    if forces.is_empty() {
        return;
    }
    let palette = palette(ui);
    let label = labelled(icon::LOCK_SIMPLE, ui_text!("ui-release-all", count = forces.len()));
    let button = Button::new(RichText::new(label).color(palette.amber)).fill(palette.wash(palette.amber));
    if ui.add(button).on_hover_text(forces.join("\n")).clicked() {
        session.send(Control::Command(Command::ReleaseAll));
    }
}
