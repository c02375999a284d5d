//! The editor of a PA device's directory: its blocks, their parameters and their first values.

use std::path::Path;

use egui::{Button, ComboBox, DragValue, Frame, Grid, Panel, RichText, ScrollArea, TextStyle, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::Node;
use labtwin_lab::editing::{Attached, Section, quoted};
use labtwin_lab::{DIRECTORY_ENDING, read_directory};
use labtwin_profibus::dpv1::MAX_RECORD;
use labtwin_profibus::pa::{Block, BlockKind, DataType, DeviceKind, Directory, Flaw, PaDevice, Parameter};
use labtwin_text::{Diagnostic, Diagnostics, Location, save_file};

use crate::document::Document;
use crate::file_dialog::Chooser;
use crate::session::Session;
use crate::theme::{ROW, palette};
use crate::widgets::{
    add_primary, choose_node, empty_state, icon_button, labelled, padded, problem_box, sentence, text_field,
    to_the_right, toolbar,
};

enum Errand {
    Load,
    Save,
}

#[derive(Default)]
pub struct DirectoryEditor {
    /// By the device's name, so that looking at another device loses no edit.
    edited: std::collections::HashMap<String, Directory>,
    block: usize,
    chooser: Chooser<Errand>,
}

fn load(path: &Path) -> Result<Directory, Diagnostics> {
    read_directory(&Location::disk(path).read_source()?)
}

impl DirectoryEditor {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, document: &mut Document) {
        let fits = |node: &Node| node.model::<PaDevice>().is_some();
        let device =
            session.selected_or_first(fits).and_then(|id| Some((id, session.node(id).model::<PaDevice>()?)));
        let Some((id, running)) = device.map(|(id, device)| (id, device.application().directory())) else {
            return empty_state(ui, ui_text!("ui-no-pa-device"));
        };
        let name = session.node(id).name().to_string();
        let mut directory = self.edited.remove(&name).unwrap_or_else(|| running.clone());
        let flaws = directory.flaws();
        ui.spacing_mut().item_spacing.y = 0.0;
        toolbar(ui, |ui| {
            choose_node(ui, session, id, fits);
            ui.menu_button(ui_text!("ui-defaults"), |ui| {
                for kind in
                    DeviceKind::ALL.into_iter().filter(|kind| ui.button(kind.title().to_string()).clicked())
                {
                    directory = kind.directory();
                }
            });
            if ui.button(labelled(icon::FOLDER_OPEN, ui_text!("ui-load-more"))).clicked() {
                self.chooser.ask(Errand::Load, &ui_text!("ui-directory-load"), &["ron"]);
            }
            if ui.button(labelled(icon::FLOPPY_DISK, ui_text!("ui-save-more"))).clicked() {
                self.chooser.ask_to_save(
                    Errand::Save,
                    &ui_text!("ui-directory-save"),
                    &format!("{name}{DIRECTORY_ENDING}"),
                );
            }
            to_the_right(ui, |ui| {
                let apply = add_primary(ui, flaws.is_empty() && directory != running, ui_text!("ui-apply"));
                if apply.on_hover_text(ui_text!("ui-directory-apply")).clicked() {
                    let file = Attached::new(
                        &session.setup.location.parent(),
                        &name,
                        DIRECTORY_ENDING,
                        directory.to_ron(),
                    );
                    match document.attach(&file) {
                        Ok(()) => {
                            document.change(|scene| {
                                scene.set_field(
                                    Section::Devices,
                                    &name,
                                    "directory",
                                    Some(&quoted(&file.name)),
                                )
                            });
                            directory = running.clone();
                        }
                        Err(problem) => session.complaints.push(problem),
                    }
                }
                if ui.add_enabled(directory != running, Button::new(ui_text!("ui-revert"))).clicked() {
                    directory = running.clone();
                }
            });
        });
        match self.chooser.show(ui.ctx()) {
            Some((Errand::Load, path)) => match load(&path) {
                Ok(loaded) => directory = loaded,
                Err(problems) => session.complaints.extend(problems.iter().take(3).cloned()),
            },
            Some((Errand::Save, path)) => session
                .complaints
                .extend(save_file(&path, directory.to_ron().as_bytes()).err().map(Diagnostic::from)),
            None => {}
        }
        if let Some(flaw) = flaws.first() {
            padded(ui, |ui| problem_box(ui, &flaw.why.clone().into()));
        }
        Panel::left("blocks")
            .frame(Frame::NONE)
            .exact_size(190.0)
            .resizable(false)
            .show(ui, |ui| padded(ui, |ui| self.show_blocks(ui, &mut directory, &flaws)));
        self.block = self.block.min(directory.blocks.len().saturating_sub(1));
        if let Some(block) = directory.blocks.get_mut(self.block) {
            let own: Vec<&Flaw> = flaws.iter().filter(|flaw| flaw.block == Some(self.block)).collect();
            show_block(ui, block, &own);
        }
        if directory != running {
            self.edited.insert(name, directory);
        }
    }

    fn show_blocks(&mut self, ui: &mut Ui, directory: &mut Directory, flaws: &[Flaw]) {
        ui.spacing_mut().item_spacing.y = 4.0;
        ui.horizontal(|ui| {
            ui.weak(ui_text!("ui-ident"));
            ui.add(DragValue::new(&mut directory.ident).hexadecimal(4, false, true));
        });
        for (place, block) in directory.blocks.iter().enumerate() {
            let has_flaw = flaws.iter().any(|flaw| flaw.block == Some(place));
            let label = RichText::new(directory.block_name(place));
            let label = if has_flaw { label.color(palette(ui).fault) } else { label };
            let button = Button::selectable(self.block == place, label)
                .right_text(format!("{}/{}", block.slot, block.index));
            if ui
                .add_sized([ui.available_width(), ROW], button)
                .on_hover_text(block.kind.title().to_string())
                .clicked()
            {
                self.block = place;
            }
        }
        ui.horizontal(|ui| {
            ui.menu_button(labelled(icon::PLUS, ui_text!("ui-block")), |ui| {
                for kind in
                    BlockKind::ALL.into_iter().filter(|kind| ui.button(kind.title().to_string()).clicked())
                {
                    let slot =
                        directory.blocks.iter().map(|block| block.slot.saturating_add(1)).max().unwrap_or(0);
                    self.block = directory.blocks.len();
                    directory.blocks.push(Block::new(kind, slot, 16));
                }
            });
            if self.block < directory.blocks.len()
                && icon_button(ui, icon::TRASH, ui_text!("ui-delete")).clicked()
            {
                directory.blocks.remove(self.block);
            }
        });
    }
}

fn show_block(ui: &mut Ui, block: &mut Block, flaws: &[&Flaw]) {
    toolbar(ui, |ui| {
        ui.strong(block.kind.title().to_string());
        for (label, value) in
            [(ui_text!("ui-slot"), &mut block.slot), (ui_text!("ui-index"), &mut block.index)]
        {
            ui.weak(label);
            ui.add(DragValue::new(value).range(0..=254));
        }
        if to_the_right(ui, |ui| ui.button(labelled(icon::PLUS, ui_text!("ui-parameter")))).clicked() {
            let offset = block.parameter_count().min(254) as u8;
            let parameter = Parameter {
                offset,
                name: format!("VENDOR_{offset}"),
                kind: DataType::Float,
                writable: true,
                value: String::new(),
            };
            block.parameters.insert(0, parameter);
        }
    });
    let mut removed = None;
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        padded(ui, |ui| {
            Grid::new("parameters").spacing([6.0, 2.0]).min_col_width(0.0).show(ui, |ui| {
                let titles = [
                    ui_text!("ui-offset"),
                    ui_text!("ui-name"),
                    ui_text!("ui-type"),
                    ui_text!("ui-write"),
                    ui_text!("ui-first-value"),
                ];
                titles.into_iter().for_each(|title| drop(ui.weak(title)));
                ui.end_row();
                for (place, parameter) in block.parameters.iter_mut().enumerate() {
                    show_parameter(
                        ui,
                        place,
                        parameter,
                        flaws.iter().find(|flaw| flaw.parameter == Some(place)).copied(),
                    );
                    removed = removed
                        .or(icon_button(ui, icon::X, ui_text!("ui-delete")).clicked().then_some(place));
                    ui.end_row();
                }
            });
        });
    });
    removed.map(|place| block.parameters.remove(place));
}

fn show_parameter(ui: &mut Ui, place: usize, parameter: &mut Parameter, flaw: Option<&Flaw>) {
    let colour = if flaw.is_some() { palette(ui).fault } else { palette(ui).text };
    ui.add(DragValue::new(&mut parameter.offset));
    ui.add_sized([170.0, ROW], text_field(&mut parameter.name, String::new(), 170.0).text_color(colour));
    ui.horizontal(|ui| {
        ComboBox::from_id_salt(place)
            .width(104.0)
            .truncate()
            .selected_text(parameter.kind.to_string())
            .show_ui(ui, |ui| {
                if let DataType::Bytes(length) | DataType::Text(length) = &mut parameter.kind {
                    ui.add(
                        DragValue::new(length)
                            .range(1..=MAX_RECORD)
                            .prefix(format!("{} ", ui_text!("ui-length"))),
                    );
                }
                DataType::ALL
                    .into_iter()
                    .for_each(|kind| drop(ui.selectable_value(&mut parameter.kind, kind, kind.to_string())));
            });
    });
    ui.checkbox(&mut parameter.writable, "");
    let field =
        text_field(&mut parameter.value, String::new(), 150.0).font(TextStyle::Monospace).text_color(colour);
    ui.add_sized([150.0, ROW], field)
        .on_hover_text(sentence(flaw.map_or_else(|| parameter.kind.form(), |flaw| flaw.why.clone())));
}
