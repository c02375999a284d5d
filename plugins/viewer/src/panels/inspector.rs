//! The selected device or bus: its state, its program and its tags.

use egui::{RichText, ScrollArea, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::{NodeId, Tag};
use labtwin_lab::{Toolchain, program_fault};

use crate::programs::{Errand, Programs};
use crate::session::{Selection, Session};
use crate::tag_row::tag_row;
use crate::theme::{self, ROW, palette};
use crate::widgets::{labelled, padded, problem_box, search_field, status_words, to_the_right};

#[derive(Default)]
pub struct Inspector {
    filter: String,
    /// The selection that was last scrolled to.
    shown: Option<Selection>,
}

impl Inspector {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, programs: &mut Programs) {
        let node = session.selection.node;
        if self.shown.as_ref().is_some_and(|shown| shown.node != node) {
            self.filter.clear();
        }
        padded(ui, |ui| {
            header(ui, session, node, programs);
            search_field(ui, &mut self.filter, ui_text!("ui-find-tag"), f32::INFINITY);
        });
        let (listed, filter) = (session.tags(node), self.filter.trim().to_lowercase());
        let mut tags: Vec<_> =
            listed.iter().filter(|tag| tag.name.to_lowercase().contains(&filter)).collect();
        // An address or an array's element is not listed, but can be asked for by its name.
        let asked = session.tag(node, self.filter.trim()).filter(|asked| !listed.contains(&asked.info));
        tags.splice(..0, asked.as_ref().map(|tag| &tag.info));

        let mut list = ScrollArea::vertical().id_salt(node).auto_shrink(false);
        if self.shown.replace(session.selection.clone()).as_ref() != Some(&session.selection)
            && !ui.rect_contains_pointer(ui.max_rect())
            && let Some(index) = tags.iter().position(|tag| Some(&tag.name) == session.selection.tag.as_ref())
        {
            list = list.vertical_scroll_offset((index as f32 - 2.0).max(0.0) * ROW);
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        if tags.is_empty() {
            padded(ui, |ui| ui.weak(ui_text!("ui-no-such-tag")));
        }
        list.show_rows(ui, ROW, tags.len(), |ui, rows| {
            for info in &tags[rows] {
                tag_row(ui, session, &Tag { node, info: (*info).clone() }, &info.name);
            }
        });
    }
}

fn header(ui: &mut Ui, session: &Session, id: NodeId, programs: &mut Programs) {
    let (node, palette) = (session.node(id), palette(ui));
    let status = node.status();
    ui.horizontal(|ui| {
        ui.label(RichText::new(&**node.name()).font(theme::bold(16.0)).strong());
        to_the_right(ui, |ui| {
            ui.add(
                egui::Label::new(RichText::new(status_words(&status)).color(palette.health(status.health)))
                    .truncate(),
            )
        });
    });
    ui.add_space(-6.0);
    ui.weak(node.kind().to_string());
    if let Some(fault) = program_fault(node) {
        problem_box(ui, fault);
    }
    if Toolchain::of(node).is_some() {
        ui.horizontal(|ui| {
            if ui.button(labelled(icon::FOLDER_OPEN, ui_text!("ui-load-program"))).clicked() {
                programs.ask(session, id, Errand::LoadFile);
            }
            if let Some(location) = programs.of(id).map(|(project, _)| &project.location) {
                ui.add(egui::Label::new(RichText::new(location.name()).monospace()).truncate())
                    .on_hover_text(location.to_string());
            }
        });
    }
}
