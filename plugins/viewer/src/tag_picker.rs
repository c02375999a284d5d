//! A field for a tag's full name, with a menu of them all.

use egui::{Popup, ScrollArea, Ui};
use egui_phosphor::regular as icon;

use crate::session::Session;
use crate::widgets::{icon_button, is_entered, text_field, to_the_right};

/// Returns whether a name has been picked or entered.
pub fn tag_field(
    ui: &mut Ui,
    session: &Session,
    name: &mut String,
    hint: String,
    only_writable: bool,
) -> bool {
    let row = |ui: &mut Ui| {
        let picked =
            tag_menu(&icon_button(ui, icon::CARET_DOWN, ui_text!("ui-pick-tag")), session, only_writable);
        let is_picked = picked.map(|picked| *name = picked).is_some();
        is_entered(&ui.add(text_field(name, hint, f32::INFINITY))) || is_picked
    };
    ui.horizontal(|ui| to_the_right(ui, row)).inner
}

/// Opens under `button`, with a submenu for each device and bus.
pub fn tag_menu(button: &egui::Response, session: &Session, only_writable: bool) -> Option<String> {
    let mut picked = None;
    Popup::menu(button).show(|ui| {
        ScrollArea::vertical().max_height(420.0).show(ui, |ui| {
            for (id, node) in session.nodes() {
                ui.menu_button(&**node.name(), |ui| {
                    ScrollArea::vertical().max_height(420.0).show(ui, |ui| {
                        for tag in session.tags(id).iter().filter(|tag| tag.writable || !only_writable) {
                            if ui.button(&tag.name).on_hover_text(tag.about.to_string()).clicked() {
                                picked = Some(session.full_name(id, &tag.name));
                            }
                        }
                    });
                });
            }
        });
    });
    picked
}
