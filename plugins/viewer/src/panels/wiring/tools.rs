//! Around the canvas: the palette, undo and save, and what is wrong with the scene.

use egui::{Button, Key, Modifiers, RichText, ScrollArea, Ui};
use egui_phosphor::regular as icon;
use labtwin_lab::editing::{KINDS, Kind, Section};
use labtwin_text::Location;

use crate::document::Document;
use crate::programs::Remark;
use crate::session::Session;
use crate::theme::{self, palette};
use crate::widgets::{icon_button, labelled, padded, primary_button, problem_box, to_the_right};

/// A column for each family: its bus, and the devices that belong to it.
pub fn choose_kind(ui: &mut Ui) -> Option<&'static Kind> {
    let (button, mut chosen) = (ui.add(primary_button(ui, labelled(icon::PLUS, ui_text!("ui-add")))), None);
    egui::Popup::menu(&button).width(740.0).show(|ui| {
        let families: Vec<&[Kind]> =
            KINDS.chunk_by(|_, next| next.section == Section::Devices && next.name != "Box").collect();
        ui.horizontal_top(|ui| {
            for column in families.chunks(families.len().div_ceil(4)) {
                ui.allocate_ui_with_layout(
                    egui::vec2(180.0, 0.0),
                    egui::Layout::top_down_justified(egui::Align::Min),
                    |ui| {
                        ui.spacing_mut().item_spacing.y = 0.0;
                        for kind in
                            column.iter().copied().flatten().filter(|kind| !kind.usual_name.is_empty())
                        {
                            let label = match kind.section {
                                Section::Buses => RichText::new(labelled(icon::TREE_STRUCTURE, kind.title()))
                                    .font(theme::bold(13.0))
                                    .strong(),
                                _ => RichText::new(kind.title().to_string()),
                            };
                            ui.add_space(if kind.section == Section::Buses || kind.name == "Box" {
                                6.0
                            } else {
                                0.0
                            });
                            if kind.name == "Box" {
                                ui.label(
                                    RichText::new(labelled(icon::CUBE, ui_text!("ui-parts")))
                                        .font(theme::bold(13.0))
                                        .strong(),
                                );
                            }
                            if ui.button(label).clicked() {
                                chosen = Some(kind);
                            }
                        }
                    },
                );
            }
        });
    });
    chosen
}

fn save(session: &mut Session, document: &mut Document) {
    session.complaints.extend(document.save().err());
}

pub fn history_and_save(ui: &mut Ui, session: &mut Session, document: &mut Document) {
    if ui
        .add_enabled_ui(document.can_undo(), |ui| icon_button(ui, icon::ARROW_U_UP_LEFT, ui_text!("ui-undo")))
        .inner
        .clicked()
    {
        document.undo();
    }
    if ui
        .add_enabled_ui(document.can_redo(), |ui| {
            icon_button(ui, icon::ARROW_U_UP_RIGHT, ui_text!("ui-redo"))
        })
        .inner
        .clicked()
    {
        document.redo();
    }
    to_the_right(ui, |ui| {
        let (label, tooltip) = match &document.buffer.location {
            Location::Disk(_) => (ui_text!("ui-save"), document.buffer.location.to_string()),
            _ => (ui_text!("ui-save-own"), ui_text!("ui-save-own-tooltip")),
        };
        let is_dirty = document.buffer.is_dirty();
        if ui
            .add_enabled(is_dirty, Button::new(labelled(icon::FLOPPY_DISK, label)))
            .on_hover_text(tooltip)
            .clicked()
        {
            save(session, document);
        }
        if is_dirty {
            ui.label(RichText::new(ui_text!("ui-scene-unsaved")).color(palette(ui).amber));
        }
    });
}

/// A field that has the keys keeps its own undo.
pub fn follow_edit_keys(ui: &Ui, session: &mut Session, document: &mut Document) {
    let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
    if pressed(Modifiers::COMMAND, Key::S) && document.buffer.is_dirty() {
        save(session, document);
    } else if ui.ctx().egui_wants_keyboard_input() {
    } else if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || pressed(Modifiers::COMMAND, Key::Y) {
        document.redo();
    } else if pressed(Modifiers::COMMAND, Key::Z) {
        document.undo();
    }
}

pub fn notices(ui: &mut Ui, document: &mut Document) {
    if let Some(remark) = document.buffer.remark {
        padded(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                let words = if remark == Remark::Restored {
                    ui_text!("ui-scene-restored")
                } else {
                    ui_text!("ui-scene-conflict")
                };
                ui.label(RichText::new(labelled(icon::WARNING, words)).color(palette(ui).amber));
                if ui.button(ui_text!("ui-keep-mine")).clicked() {
                    document.keep_edits();
                }
                if ui.button(ui_text!("ui-discard")).clicked() {
                    document.discard_edits();
                }
            });
        });
    }
    if !document.problems.is_empty() {
        ScrollArea::vertical().id_salt("problems").max_height(130.0).show(ui, |ui| {
            padded(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 4.0;
                ui.weak(ui_text!("ui-scene-cannot-run"));
                document.problems.iter().for_each(|problem| problem_box(ui, problem));
            });
        });
    }
}
