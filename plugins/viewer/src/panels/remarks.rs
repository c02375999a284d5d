//! The strips above an editor's text.

use egui::{Align, Color32, Frame, Margin, RichText, Ui};
use egui_phosphor::regular as icon;

use crate::programs::{Buffer, Drafts, Remark};
use crate::theme::{self, palette};
use crate::widgets::{labelled, to_the_right};

/// Gives the place of the answer that was clicked.
pub fn strip(ui: &mut Ui, colour: Color32, icon: &str, words: String, answers: &[String]) -> Option<usize> {
    let frame =
        Frame::new().fill(palette(ui).wash(colour)).inner_margin(Margin::symmetric(theme::PADDING, 3));
    let answer = frame.show(ui, |ui| {
        ui.horizontal(|ui| {
            to_the_right(ui, |ui| {
                let answer = answers.iter().position(|answer| ui.button(answer).clicked());
                let words = egui::Label::new(RichText::new(labelled(icon, words)).color(colour)).truncate();
                ui.with_layout(egui::Layout::left_to_right(Align::Center), |ui| ui.add(words));
                answer
            })
        })
    });
    answer.inner.inner
}

/// Asks what is to become of edits that are old, in conflict or cannot be saved. Returns whether they were discarded.
pub fn remark_on_edits(ui: &mut Ui, buffer: &mut Buffer, drafts: &Drafts, is_bundled: bool) -> bool {
    let palette = palette(ui);
    let (colour, words, answers) = match buffer.remark {
        Some(Remark::Conflict) => (
            palette.amber,
            ui_text!("ui-conflict"),
            vec![ui_text!("ui-take-theirs"), ui_text!("ui-keep-mine")],
        ),
        Some(Remark::Restored) => {
            (palette.accent, ui_text!("ui-restored"), vec![ui_text!("ui-discard"), ui_text!("ui-keep-mine")])
        }
        None if is_bundled && buffer.is_dirty() => {
            (palette.accent, ui_text!("ui-bundled-edits"), vec![ui_text!("ui-discard")])
        }
        None => return false,
    };
    let answer = strip(ui, colour, icon::INFO, words, &answers);
    match answer {
        Some(0) => buffer.discard_edits(drafts),
        Some(_) => buffer.remark = None,
        None => {}
    }
    answer == Some(0)
}
