//! Putting any frame on a CAN bus by hand.

use egui::{ScrollArea, TextStyle, Ui};
use egui_phosphor::regular as icon;
use labtwin_canopen::{CanopenNode, Order, Tool};
use labtwin_core::Node;

use super::{give, is_tool, show_log_line};
use crate::session::Session;
use crate::widgets::{empty_state, is_entered, labelled, primary_button, sentence, text_field, toolbar};

#[derive(Default)]
pub struct Sender {
    typed: String,
}

impl Sender {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some(tool) = session.selected_or_first(|node: &Node| node.device().is_some_and(is_tool)) else {
            return empty_state(ui, sentence(ui_text!("ui-no-tool")));
        };
        ui.spacing_mut().item_spacing.y = 0.0;
        toolbar(ui, |ui| {
            let field = text_field(&mut self.typed, "602#40 41 60 00 00 00 00 00".to_owned(), 250.0);
            let field = ui.add(field.font(TextStyle::Monospace)).on_hover_text(ui_text!("ui-frame-form"));
            let send = primary_button(ui, labelled(icon::PAPER_PLANE_RIGHT, ui_text!("ui-send")));
            if ui.add_enabled(!self.typed.is_empty(), send).clicked() || is_entered(&field) {
                match self.typed.parse() {
                    Ok(frame) => give(session, Some(tool), Order::Send(frame)),
                    Err(why) => session.complaints.push(labtwin_text::Diagnostic::error(why)),
                }
                field.request_focus();
            }
            ui.menu_button(ui_text!("ui-examples"), |ui| self.show_examples(ui, session));
        });
        let log: Vec<_> =
            session.node(tool).model::<Tool>().into_iter().flat_map(|tool| tool.log().rev()).collect();
        if log.is_empty() {
            return empty_state(ui, ui_text!("ui-sender-empty"));
        }
        ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| log.into_iter().for_each(|line| show_log_line(ui, line)));
    }

    /// For the selected node. An example is only typed in, so that it can be read before it is sent.
    fn show_examples(&mut self, ui: &mut Ui, session: &Session) {
        let node = session.selected_or_first(|node| node.model::<CanopenNode>().is_some());
        let node = node.and_then(|node| session.node(node).model()).map_or(2, CanopenNode::node_id);
        let examples = [
            (ui_text!("ui-example-start"), format!("000#01 {node:02X}")),
            (ui_text!("ui-example-reset"), format!("000#81 {node:02X}")),
            (
                ui_text!("ui-example-status"),
                format!("{:03X}#40 41 60 00 00 00 00 00", 0x600 + u16::from(node)),
            ),
            (ui_text!("ui-example-guard"), format!("{:03X}#R", 0x700 + u16::from(node))),
            ("SYNC".to_owned(), "080#".to_owned()),
        ];
        for (meaning, frame) in examples {
            if ui
                .add(egui::Button::new(meaning).right_text(egui::RichText::new(&frame).monospace().weak()))
                .clicked()
            {
                self.typed = frame;
            }
        }
    }
}
