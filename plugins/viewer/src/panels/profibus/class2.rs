//! The class 2 master's desk. All that it does goes through the master's tags, and so over the bus.

use egui::{Align, Button, ComboBox, DragValue, Frame, Panel, RichText, ScrollArea, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::decode::hex;
use labtwin_core::{Node, NodeId};
use labtwin_lab::editing::Kind;
use labtwin_profibus::dp::DpSlave;
use labtwin_profibus::dpv1::{ConnectionView, MAX_RECORD, Tool};
use labtwin_profibus::pa::{DataType, PaDevice};

use crate::document::Document;
use crate::session::Session;
use crate::theme::{self, DENSE_ROW, palette};
use crate::widgets::{
    cell, choose_node, heading, is_entered, labelled, list_row, padded, primary_button, search_field,
    sentence, take_left, text_field, toolbar,
};

pub struct Class2 {
    slave: Option<u8>,
    is_raw: bool,
    filter: String,
    /// A parameter's name and type.
    chosen: Option<(String, DataType)>,
    /// Slot, index and length.
    place: [u8; 3],
    typed: String,
    new_address: u8,
}

impl Default for Class2 {
    fn default() -> Self {
        let (slave, is_raw, filter, chosen, typed) = Default::default();
        Self { slave, is_raw, filter, chosen, place: [1, 0, MAX_RECORD as u8], typed, new_address: 8 }
    }
}

fn slave_address(node: &Node) -> Option<u8> {
    node.model::<DpSlave>().map(DpSlave::address).or_else(|| node.model::<PaDevice>().map(PaDevice::address))
}

fn setting(
    ui: &mut Ui,
    session: &Session,
    tool: NodeId,
    label: &str,
    name: &str,
    range: std::ops::RangeInclusive<u32>,
) {
    let Some(tag) = session.tag(tool, name) else { return };
    let mut value = session.read(&tag).int() as u32;
    ui.weak(label).on_hover_text(tag.info.about.to_string());
    let field = DragValue::new(&mut value)
        .range(range)
        .update_while_editing(false)
        .suffix(format!(" {}", tag.info.unit).trim_end());
    if ui.add(field).changed() {
        session.write(&tag, value.into());
    }
}

impl Class2 {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, document: &mut Document) {
        let fits = |node: &Node| node.model::<Tool>().is_some();
        let Some(id) = session.selected_or_first(fits) else {
            return padded(ui, |ui| {
                ui.weak(ui_text!("ui-no-class2"));
                if let Some(kind) = Kind::named("DpTool")
                    .filter(|_| ui.button(labelled(icon::PLUS, ui_text!("ui-add-class2"))).clicked())
                {
                    document.change(|scene| scene.add(kind, &session.setup, None));
                }
            });
        };
        ui.spacing_mut().item_spacing.y = 0.0;
        if session.nodes().filter(|(_, node)| fits(node)).count() > 1 {
            toolbar(ui, |ui| choose_node(ui, session, id, fits));
        }
        let session = &*session;
        let Some(tool) = session.node(id).model::<Tool>() else { return };
        let connection = tool.connection();
        padded(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(4.0, 6.0);
            ui.horizontal(|ui| self.show_connection(ui, session, id, connection));
            ui.horizontal(|ui| {
                for (label, name) in [("C_ref", "c_ref"), ("API", "api"), ("SCL", "scl")] {
                    setting(ui, session, id, label, name, 0..=255);
                }
            });
            ui.horizontal(|ui| {
                setting(ui, session, id, "Send_Timeout", "timeout_ms", 10..=655_350);
                ui.menu_button("DP-V0", |ui| self.show_errands(ui, session, id));
            });
            ui.horizontal(|ui| {
                ui.selectable_value(&mut self.is_raw, false, ui_text!("ui-by-name"));
                ui.selectable_value(&mut self.is_raw, true, ui_text!("ui-by-place"));
            });
        });
        Panel::bottom("outcomes")
            .frame(Frame::new().fill(palette(ui).bar))
            .default_size(130.0)
            .resizable(true)
            .show(ui, |ui| show_log(ui, tool));
        match connection {
            _ if self.is_raw => padded(ui, |ui| self.show_raw(ui, session, id)),
            Some(connection) if !connection.blocks.is_empty() => {
                self.show_parameters(ui, session, id, connection)
            }
            Some(_) => padded(ui, |ui| {
                if ui.add(primary_button(ui, labelled(icon::TREE_VIEW, ui_text!("ui-walk")))).clicked() {
                    session.set(id, "walk", true);
                }
            }),
            None => drop(padded(ui, |ui| ui.weak(ui_text!("ui-connect-first")))),
        }
    }

    fn show_connection(
        &mut self,
        ui: &mut Ui,
        session: &Session,
        tool: NodeId,
        connection: Option<ConnectionView<'_>>,
    ) {
        let slaves: Vec<(u8, &str)> =
            session.nodes().filter_map(|(_, node)| Some((slave_address(node)?, &**node.name()))).collect();
        let mut slave = connection
            .map(|connection| connection.slave)
            .or(self.slave)
            .or(slaves.first().map(|(address, _)| *address))
            .unwrap_or(126);
        ui.add_enabled_ui(connection.is_none(), |ui| {
            let name = slaves.iter().find(|(address, _)| *address == slave).map_or("–", |(_, name)| name);
            ComboBox::from_id_salt("slave").width(110.0).truncate().selected_text(name).show_ui(ui, |ui| {
                slaves.iter().for_each(|(address, name)| {
                    drop(ui.selectable_value(&mut slave, *address, format!("{name} ({address})")))
                });
            });
            ui.add(DragValue::new(&mut slave).range(0..=126)).on_hover_text(ui_text!("ui-slave-address"));
        });
        self.slave = Some(slave);
        if connection.is_none()
            && ui.add(primary_button(ui, labelled(icon::PLUG, ui_text!("ui-connect")))).clicked()
        {
            session.set(tool, "connect", slave.to_string());
        } else if connection.is_some() && ui.button(labelled(icon::X, ui_text!("ui-abort"))).clicked() {
            session.set(tool, "abort", true);
        }
    }

    fn show_errands(&mut self, ui: &mut Ui, session: &Session, tool: NodeId) {
        let slave = self.slave.unwrap_or_default();
        for (service, word) in
            [("Slave_Diag", "diag"), ("Get_Cfg", "cfg"), ("Rd_Inp", "inputs"), ("Rd_Outp", "outputs")]
        {
            if ui.button(service).clicked() {
                session.set(tool, "ask", format!("{slave}:{word}"));
            }
        }
        let config = egui::containers::menu::MenuConfig::new()
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        egui::containers::menu::SubMenuButton::new("Set_Slave_Add").config(config).ui(ui, |ui| {
            ui.add(DragValue::new(&mut self.new_address).range(0..=125));
            if ui.button(ui_text!("ui-send")).clicked() {
                session.set(tool, "set_address", format!("{slave}:{}", self.new_address));
                ui.close();
            }
        });
    }

    fn show_raw(&mut self, ui: &mut Ui, session: &Session, tool: NodeId) {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 6.0);
        ui.horizontal(|ui| {
            for (label, value) in [ui_text!("ui-slot"), ui_text!("ui-index"), ui_text!("ui-length")]
                .into_iter()
                .zip(&mut self.place)
            {
                ui.weak(label);
                ui.add(DragValue::new(value));
            }
        });
        let [slot, index, length] = self.place;
        ui.horizontal(|ui| {
            if ui.button(ui_text!("ui-read")).clicked() {
                session.set(tool, "read", format!("{slot}/{index}/{length}"));
            }
            if ui.button(ui_text!("ui-read-plate")).clicked() {
                session.set(tool, "read", "IM0");
            }
        });
        ui.add(
            text_field(&mut self.typed, ui_text!("ui-bytes-form"), f32::INFINITY)
                .font(egui::TextStyle::Monospace),
        );
        ui.horizontal(|ui| {
            for (label, tag) in [(ui_text!("ui-write"), "write"), ("Data_Transport".to_owned(), "transport")]
            {
                if ui.button(label).clicked() {
                    session.set(tool, tag, format!("{slot}/{index}={}", self.typed));
                }
            }
        });
    }

    /// A write to a read-only parameter is sent too: the slave's refusal is the lesson.
    fn show_parameters(
        &mut self,
        ui: &mut Ui,
        session: &Session,
        tool: NodeId,
        connection: ConnectionView<'_>,
    ) {
        toolbar(ui, |ui| search_field(ui, &mut self.filter, ui_text!("ui-find-parameter"), f32::INFINITY));
        if let Some((name, kind)) = &self.chosen {
            toolbar(ui, |ui| {
                let field = ui.add(text_field(
                    &mut self.typed,
                    ui_text!("ui-new-value"),
                    ui.available_width() - 80.0,
                ));
                let is_entered = is_entered(&field.on_hover_text(sentence(kind.form())));
                if ui.add_enabled(!self.typed.is_empty(), Button::new(ui_text!("ui-write"))).clicked()
                    || is_entered
                {
                    session.set(tool, "write", format!("{name}={}", self.typed));
                    session.set(tool, "read", name.as_str());
                }
            });
        }
        let filter = self.filter.trim().to_uppercase();
        let rows = connection
            .blocks
            .iter()
            .flat_map(|block| block.parameters().into_iter().map(|parameter| (block.slot, parameter)));
        let rows: Vec<_> = rows.filter(|(_, (name, ..))| name.contains(&filter)).collect();
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show_rows(
            ui,
            DENSE_ROW,
            rows.len(),
            |ui, range| {
                for (slot, (name, index, kind, is_writable)) in &rows[range] {
                    let (palette, (mut row, response)) = (
                        palette(ui),
                        list_row(ui, DENSE_ROW, self.chosen.as_ref().is_some_and(|chosen| chosen.0 == *name)),
                    );
                    cell(
                        ui,
                        take_left(&mut row, 44.0),
                        Align::Min,
                        format!("{slot}/{index}"),
                        theme::code(),
                        palette.accent,
                    );
                    let used = cell(
                        ui,
                        row,
                        Align::Min,
                        name,
                        theme::body(),
                        if *is_writable { palette.strong } else { palette.subdued },
                    );
                    take_left(&mut row, used + 8.0);
                    let record = connection.records.get(&(*slot, *index));
                    let value = record
                        .map(|bytes| if bytes.len() == kind.size() { kind.show(bytes) } else { hex(bytes) });
                    cell(
                        ui,
                        row,
                        Align::Max,
                        value.as_deref().unwrap_or_default(),
                        theme::code(),
                        palette.strong,
                    );
                    let access =
                        if *is_writable { ui_text!("ui-writable") } else { ui_text!("ui-read-only") };
                    if response
                        .on_hover_text(format!(
                            "{kind}, {access}\n{}",
                            value.unwrap_or_else(|| ui_text!("ui-click-to-read"))
                        ))
                        .clicked()
                    {
                        session.set(tool, "read", name.as_str());
                        (self.chosen, self.typed, self.place) =
                            (Some((name.clone(), *kind)), String::new(), [*slot, *index, kind.size() as u8]);
                    }
                }
            },
        );
    }
}

fn show_log(ui: &mut Ui, tool: &Tool) {
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
        padded(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            heading(ui, ui_text!("ui-outcomes"));
            for line in tool.log().rev() {
                let (words, colour) = match &line.outcome {
                    Ok(outcome) => (format!("{}: {outcome}", line.order), palette(ui).text),
                    Err(why) => {
                        (labelled(icon::X_CIRCLE, format!("{}: {why}", line.order)), palette(ui).fault)
                    }
                };
                ui.label(RichText::new(words).color(colour)).on_hover_text(format!("{} s", line.time));
            }
        });
    });
}
