//! A node's object dictionary, with SDO read and write.

use egui::{Align, Button, Frame, Panel, Rect, ScrollArea, Ui, vec2};
use labtwin_canopen::{Address, CanopenNode, Order, Row, Tool};
use labtwin_core::{Node, NodeId};

use super::{give, is_node, show_log_line};
use crate::session::Session;
use crate::theme::{self, DENSE_ROW, palette};
use crate::widgets::{
    cell, choose_node, empty_state, is_entered, list_row, search_field, take_left, take_right, text_field,
    toolbar,
};

#[derive(Default)]
pub struct Dictionary {
    filter: String,
    chosen: Option<Address>,
    typed: String,
}

/// Address, name, type, access and value.
fn columns(mut row: Rect) -> [Rect; 5] {
    let (address, value) = (take_left(&mut row, 76.0), take_right(&mut row, 170.0));
    let (access, kind) = (take_right(&mut row, 50.0), take_right(&mut row, 130.0));
    [address, row.shrink2(vec2(4.0, 0.0)), kind, access, value]
}

impl Dictionary {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let fits = |node: &Node| node.device().is_some_and(is_node);
        let Some(id) = session.selected_or_first(fits) else {
            return empty_state(ui, ui_text!("ui-no-canopen-node"));
        };
        let Some((node_id, rows)) =
            session.node(id).model::<CanopenNode>().map(|node| (node.node_id(), node.rows()))
        else {
            return;
        };
        let is_its_tool =
            |node: &Node| node.model::<Tool>().is_some() && node.buses() == session.node(id).buses();
        let tool = session.selected_or_first(is_its_tool);
        ui.spacing_mut().item_spacing.y = 0.0;
        toolbar(ui, |ui| {
            choose_node(ui, session, id, fits);
            search_field(ui, &mut self.filter, ui_text!("ui-find-object"), 170.0);
            let chosen = rows.iter().find(|row| Some(row.address) == self.chosen);
            match chosen {
                Some(row) => self.show_sdo(ui, session, tool, node_id, row),
                None => drop(ui.weak(ui_text!("ui-choose-object"))),
            }
        });
        if let Some(line) = tool.and_then(|tool| session.node(tool).model::<Tool>()?.log().next_back()) {
            Panel::bottom("outcome")
                .frame(Frame::new().fill(palette(ui).bar))
                .exact_size(DENSE_ROW + 2.0)
                .resizable(false)
                .show(ui, |ui| show_log_line(ui, line));
        }
        let filter = self.filter.trim().to_lowercase();
        let rows: Vec<&Row> = rows
            .iter()
            .filter(|row| format!("{} {}", row.address, row.name).to_lowercase().contains(&filter))
            .collect();
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, DENSE_ROW, rows.len(), |ui, range| {
            rows[range].iter().for_each(|row| self.show_row(ui, row));
        });
    }

    fn show_row(&mut self, ui: &mut Ui, row: &Row) {
        let (palette, (rect, response)) =
            (palette(ui), list_row(ui, DENSE_ROW, self.chosen == Some(row.address)));
        let [address, name, kind, access, value] = columns(rect);
        cell(ui, address, Align::Min, row.address.to_string(), theme::code(), palette.accent);
        cell(ui, name, Align::Min, &row.name, theme::body(), palette.text);
        cell(ui, kind, Align::Min, row.data_type.name(), theme::small(), palette.subdued);
        cell(ui, access, Align::Min, row.access.name(), theme::small(), palette.subdued);
        cell(ui, value, Align::Max, &row.value, theme::code(), palette.strong);
        if response.clicked() {
            (self.chosen, self.typed) = (Some(row.address), String::new());
        }
    }

    /// A write to a read-only object is sent too: the node's refusal is the lesson.
    fn show_sdo(&mut self, ui: &mut Ui, session: &mut Session, tool: Option<NodeId>, node: u8, row: &Row) {
        let address = row.address;
        ui.separator();
        ui.monospace(address.to_string());
        if ui.button(ui_text!("ui-sdo-read")).clicked() {
            give(session, tool, Order::Read { node, address, data_type: Some(row.data_type) });
        }
        let field = ui.add(text_field(&mut self.typed, ui_text!("ui-new-value"), 100.0));
        if ui.add_enabled(!self.typed.is_empty(), Button::new(ui_text!("ui-sdo-write"))).clicked()
            || is_entered(&field)
        {
            match row.data_type.parse(&self.typed) {
                Ok(data) => give(session, tool, Order::Write { node, address, data }),
                Err(why) => session.complaints.push(why.into()),
            }
        }
    }
}
