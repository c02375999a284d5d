//! The newest lines of the Translator's traffic.

use std::collections::VecDeque;

use egui::{Align, ComboBox, ScrollArea, Ui};
use egui_phosphor::regular as icon;
use labtwin_epsnet::translator::LogStyle;
use labtwin_runner::translator::{Passage, Tap, Traffic, Way};

use crate::theme::{self, DENSE_ROW, palette};
use crate::widgets::{cell, labelled, list_row, primary_button, sentence, take_left};

const KEPT: usize = 1000;
const SHOWN: f32 = 8.0;

pub struct TrafficLog {
    pub tap: Tap,
    pub style: LogStyle,
    traffic: Traffic,
    lines: VecDeque<(Passage, String)>,
}

impl Default for TrafficLog {
    fn default() -> Self {
        let (tap, traffic) = Traffic::open();
        Self { tap, style: LogStyle::default(), traffic, lines: VecDeque::new() }
    }
}

impl TrafficLog {
    /// Returns whether another was chosen.
    pub fn choose_style(&mut self, ui: &mut Ui) -> bool {
        let name = |style| match style {
            LogStyle::Decoded => ui_text!("ui-log-decoded"),
            LogStyle::Hex => ui_text!("ui-log-hex"),
            LogStyle::Decimal => ui_text!("ui-log-decimal"),
            LogStyle::Off => ui_text!("ui-log-off"),
        };
        let before = self.style;
        ComboBox::from_id_salt("style").width(110.0).selected_text(name(before)).show_ui(ui, |ui| {
            LogStyle::ALL
                .into_iter()
                .for_each(|style| drop(ui.selectable_value(&mut self.style, style, name(style))));
        });
        self.style != before
    }

    pub fn show(&mut self, ui: &mut Ui) {
        self.lines.extend(self.traffic.take(self.style));
        self.lines.drain(..self.lines.len().saturating_sub(KEPT));
        let palette = palette(ui);
        ui.spacing_mut().item_spacing.y = 0.0;
        let list = ScrollArea::vertical()
            .id_salt("traffic")
            .max_height(ui.available_height().max(SHOWN * DENSE_ROW))
            .stick_to_bottom(true);
        list.show_rows(ui, DENSE_ROW, self.lines.len(), |ui, rows| {
            for (passage, words) in self.lines.range(rows) {
                let (mut row, _) = list_row(ui, DENSE_ROW, false);
                let (sign, words, colour) = match &passage.way {
                    Way::Onward => (icon::ARROW_RIGHT, words.clone(), palette.text),
                    Way::Back => (icon::ARROW_LEFT, words.clone(), palette.accent),
                    Way::Dropped(why) => (icon::X, format!("{}  {words}", sentence(why)), palette.amber),
                };
                let columns = [
                    (64.0, format!("{:.3}", passage.time.as_secs_f64())),
                    (52.0, passage.port.to_string()),
                    (164.0, passage.peer.clone()),
                ];
                for (width, column) in columns {
                    cell(ui, take_left(&mut row, width), Align::Min, column, theme::code(), palette.subdued);
                }
                cell(ui, take_left(&mut row, 22.0), Align::Min, sign, theme::body(), colour);
                cell(ui, row, Align::Min, words, theme::code(), colour);
            }
        });
    }
}

/// Returns whether it was clicked.
pub fn start_button(ui: &mut Ui, is_running: bool) -> bool {
    match is_running {
        true => ui.button(labelled(icon::STOP, ui_text!("ui-translator-stop"))).clicked(),
        false => ui.add(primary_button(ui, labelled(icon::PLAY, ui_text!("ui-translator-start")))).clicked(),
    }
}
