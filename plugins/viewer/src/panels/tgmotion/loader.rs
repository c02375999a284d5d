//! The PLC Loader, and the module's output.

use egui::{Align, Button, RichText, ScrollArea, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::SimTime;

use super::observed;
use crate::programs::{Errand, Programs};
use crate::session::Session;
use crate::theme::{self, DENSE_ROW, palette};
use crate::widgets::{
    cell, empty_state, labelled, list_row, padded, problem_box, status_words, take_left, to_the_right,
};

pub fn show(ui: &mut Ui, session: &mut Session, programs: &mut Programs) {
    let Some((node, plc)) = observed(ui, session) else { return };
    let (palette, status, is_running) = (palette(ui), session.node(node).status(), plc.account().is_running);
    padded(ui, |ui| {
        ui.horizontal(|ui| {
            to_the_right(ui, |ui| {
                ui.label(RichText::new(status_words(&status)).color(palette.health(status.health)));
                let path = plc.module_name().map_or_else(|| ui_text!("ui-no-module"), str::to_owned);
                let name =
                    RichText::new(path.rsplit(['/', '\\']).next().unwrap_or_default()).monospace().strong();
                ui.with_layout(egui::Layout::left_to_right(Align::Center), |ui| {
                    ui.add(egui::Label::new(name).truncate()).on_hover_text(&path)
                });
            });
        });
        ui.add_enabled_ui(plc.remote_permit() != Some(false), |ui| {
            ui.horizontal_wrapped(|ui| {
                if ui.button(labelled(icon::FOLDER_OPEN, ui_text!("ui-load-module"))).clicked() {
                    programs.ask(session, node, Errand::LoadFile);
                }
                let start =
                    if is_running { ui_text!("tg-control-restart") } else { ui_text!("ui-module-start") };
                if ui
                    .add_enabled(plc.module_name().is_some(), Button::new(labelled(icon::PLAY, start)))
                    .clicked()
                {
                    session.set(node, "restart", true);
                }
                if ui
                    .add_enabled(is_running, Button::new(labelled(icon::STOP, ui_text!("ui-module-stop"))))
                    .clicked()
                {
                    session.set(node, "running", false);
                }
            });
        });
        if plc.remote_permit() == Some(false) {
            ui.weak(ui_text!("ui-observer-read-only"));
        }
        plc.fault().into_iter().for_each(|fault| problem_box(ui, fault));
    });

    let console = plc.console();
    if console.total() == 0 {
        return empty_state(ui, ui_text!("ui-console-empty"));
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true).show_rows(
        ui,
        DENSE_ROW,
        console.lines().len(),
        |ui, rows| {
            for line in console.lines().skip(rows.start).take(rows.len()) {
                let (mut row, response) = list_row(ui, DENSE_ROW, false);
                cell(
                    ui,
                    take_left(&mut row, 64.0),
                    Align::Min,
                    SimTime(line.time).to_string(),
                    theme::code(),
                    palette.subdued,
                );
                let (mark, colour) = match line.severity {
                    0 => ("", palette.text),
                    1 => (icon::WARNING, palette.amber),
                    _ => (icon::X_CIRCLE, palette.fault),
                };
                cell(
                    ui,
                    take_left(&mut row, if mark.is_empty() { 0.0 } else { 18.0 }),
                    Align::Min,
                    mark,
                    theme::body(),
                    colour,
                );
                cell(ui, row, Align::Min, &line.text, theme::code(), colour);
                response.on_hover_text(&line.text);
            }
        },
    );
}
