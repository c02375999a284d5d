//! The tags that the user keeps an eye on.

use egui::{ScrollArea, Ui};
use egui_phosphor::regular as icon;
use labtwin_text::text;

use crate::session::Session;
use crate::tag_row::tag_row;
use crate::theme::{self, ROW};
use crate::widgets::{empty_state, is_entered, labelled, padded, text_field};

#[derive(Default)]
pub struct Watch {
    typed: String,
}

impl Watch {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let field =
            text_field(&mut self.typed, labelled(icon::PLUS, ui_text!("ui-watch-add")), f32::INFINITY);
        let field = padded(ui, |ui| ui.add(field));
        if is_entered(&field) {
            self.add(session);
            field.request_focus();
        }
        if session.watched.is_empty() {
            return empty_state(ui, ui_text!("ui-watch-empty"));
        }
        ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for name in session.watched.clone() {
                ui.horizontal(|ui| {
                    ui.add_space(4.0);
                    let remove = egui::Button::new(egui::RichText::new(icon::X).small().weak()).frame(false);
                    if ui.add_sized([14.0, ROW], remove).on_hover_text(ui_text!("ui-watch-remove")).clicked()
                    {
                        session.watched.retain(|watched| *watched != name);
                    }
                    match session.full_tag(&name) {
                        Some(tag) => tag_row(ui, session, &tag, &name),
                        None => {
                            ui.add_space(theme::PADDING.into());
                            ui.weak(ui_text!("ui-watch-gone", tag = &name));
                        }
                    }
                });
            }
        });
    }

    /// A bare name is the PLC's.
    fn add(&mut self, session: &mut Session) {
        let name = self.typed.trim();
        let Some(node) = session.plc().or(Some(session.selection.node)).filter(|_| !name.is_empty()) else {
            return;
        };
        match session.full_tag(name).or_else(|| session.tag(node, name)) {
            Some(tag) => {
                session.watch(&tag);
                self.typed.clear();
            }
            None => {
                let problem = session.node(node).find_tag(name).err();
                session.complaints.push(problem.unwrap_or_else(|| text!("ui-no-such-tag").into()));
            }
        }
    }
}
