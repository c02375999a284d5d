//! CANopen's own panels. Both work through the scene's tool, over the bus, as a laptop would.

mod dictionary;
mod sender;

use std::sync::Arc;

use egui::{Align, Ui};
use labtwin_canopen::{CanopenNode, LogLine, Order, Tool};
use labtwin_core::{Command, Device, NodeId};
use labtwin_runner::Control;
use labtwin_text::text;

use crate::session::Session;
use crate::theme::{self, DENSE_ROW, palette};
use crate::widgets::{cell, list_row, sentence, take_left};
pub use dictionary::Dictionary;
pub use sender::Sender;

pub fn is_node(device: &dyn Device) -> bool {
    (device as &dyn std::any::Any).is::<CanopenNode>()
}

pub fn is_tool(device: &dyn Device) -> bool {
    (device as &dyn std::any::Any).is::<Tool>()
}

fn give(session: &mut Session, tool: Option<NodeId>, order: Order) {
    match tool {
        Some(tool) => session.send(Control::Command(Command::Request(tool, Arc::new(order)))),
        None => session.complaints.push(text!("ui-no-tool").into()),
    }
}

fn show_log_line(ui: &mut Ui, line: &LogLine) {
    let (palette, (mut row, response)) = (palette(ui), list_row(ui, DENSE_ROW, false));
    cell(ui, take_left(&mut row, 64.0), Align::Max, line.time.to_string(), theme::code(), palette.subdued);
    take_left(&mut row, 10.0);
    cell(
        ui,
        row,
        Align::Min,
        sentence(&line.text),
        theme::body(),
        if line.has_failed { palette.fault } else { palette.strong },
    );
    response.on_hover_text(sentence(&line.text));
}
