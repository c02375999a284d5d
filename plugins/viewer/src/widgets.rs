//! Small pieces that several panels share.

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Align2, Button, Color32, FontId, Frame, Key, Layout, Margin, Rect, Response, RichText, Sense,
    TextEdit, Ui, vec2,
};
use egui_phosphor::regular as icon;
use labtwin_core::describe::{Health, Status};
use labtwin_core::{Node, NodeId};
use labtwin_text::{Diagnostic, Severity};

use crate::session::Session;
use crate::theme::{self, PADDING, RADIUS, palette};

pub fn padded<R>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> R) -> R {
    Frame::new().inner_margin(Margin::symmetric(PADDING, 6)).show(ui, content).inner
}

/// A row of tools at the top of a panel.
pub fn toolbar<R>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> R) -> R {
    padded(ui, |ui| ui.horizontal(content).inner)
}

pub fn to_the_right<R>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::right_to_left(Align::Center), content).inner
}

pub fn heading(ui: &mut Ui, title: impl ToString) {
    ui.label(RichText::new(title.to_string()).font(theme::bold(12.0)).color(palette(ui).subdued));
}

pub fn labelled(icon: &str, label: impl std::fmt::Display) -> String {
    format!("{icon}  {label}")
}

pub fn icon_button(ui: &mut Ui, icon: &str, tooltip: String) -> Response {
    let button = Button::new(RichText::new(icon).size(15.0)).frame_when_inactive(false);
    ui.add(button).on_hover_text(tooltip)
}

pub fn primary_button(ui: &Ui, label: String) -> Button<'static> {
    Button::new(RichText::new(label).color(palette(ui).on_selected)).fill(palette(ui).selected)
}

/// A primary button, or a faded plain one: light words would not show on a faded fill.
pub fn add_primary(ui: &mut Ui, is_enabled: bool, label: String) -> Response {
    ui.add_enabled(is_enabled, if is_enabled { primary_button(ui, label) } else { Button::new(label) })
}

/// A field for one line of text.
pub fn text_field(text: &mut String, hint: String, width: f32) -> TextEdit<'_> {
    TextEdit::singleline(text).hint_text(hint).desired_width(width).margin(Margin::symmetric(6, 3))
}

/// Whether a field was left with Enter.
pub fn is_entered(field: &Response) -> bool {
    field.lost_focus() && field.ctx.input(|input| input.key_pressed(Key::Enter))
}

pub fn search_field(ui: &mut Ui, text: &mut String, hint: String, width: f32) -> Response {
    ui.add(text_field(text, labelled(icon::MAGNIFYING_GLASS, hint), width))
}

/// A list of the nodes that fit a panel, if there are several. Choosing one selects it everywhere.
pub fn choose_node(ui: &mut Ui, session: &mut Session, shown: NodeId, fits: impl Fn(&Node) -> bool) {
    let nodes: Vec<_> =
        session.nodes().filter(|(_, node)| fits(node)).map(|(id, node)| (id, node.name().clone())).collect();
    let list = egui::ComboBox::from_id_salt("node").width(80.0).selected_text(&**session.node(shown).name());
    list.show_ui(ui, |ui| {
        for (id, name) in nodes {
            if ui.selectable_label(id == shown, &*name).clicked() {
                session.select(id);
            }
        }
    });
}

/// What an empty panel says in its middle.
pub fn empty_state(ui: &mut Ui, message: String) {
    ui.centered_and_justified(|ui| {
        padded(ui, |ui| ui.label(RichText::new(message).color(palette(ui).subdued)))
    });
}

/// One line of text in a cell, cut with an ellipsis where it does not fit. Returns the width used.
pub fn cell(
    ui: &Ui,
    rect: Rect,
    align: Align,
    text: impl Into<String>,
    font: FontId,
    colour: Color32,
) -> f32 {
    if rect.width() < 8.0 {
        return 0.0;
    }
    let mut job = LayoutJob::simple_singleline(text.into(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(rect.width());
    let galley = ui.painter().layout_job(job);
    let place = Align2([align, Align::Center]).align_size_within_rect(galley.size(), rect);
    ui.painter().galley(place.min, galley, colour);
    place.width()
}

/// Takes a column of this width off the left of a row.
pub fn take_left(row: &mut Rect, width: f32) -> Rect {
    let (column, rest) = row.split_left_right_at_x((row.left() + width).min(row.right()));
    *row = rest;
    column
}

/// Takes a column of this width off the right of a row.
pub fn take_right(row: &mut Rect, width: f32) -> Rect {
    let (rest, column) = row.split_left_right_at_x((row.right() - width).max(row.left()));
    *row = rest;
    column
}

/// A row across the panel that shows hover and selection. Returns the room inside its padding.
pub fn list_row(ui: &mut Ui, height: f32, is_selected: bool) -> (Rect, Response) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK);
    if is_selected || ui.rect_contains_pointer(rect) {
        let palette = palette(ui);
        ui.painter().rect_filled(
            rect,
            0,
            if is_selected { palette.wash(palette.accent) } else { palette.bar },
        );
    }
    (rect.shrink2(vec2(PADDING.into(), 0.0)), response)
}

/// Colour never stands alone.
pub fn status_words(status: &Status) -> String {
    let icon = match status.health {
        Health::Normal => return status.text.to_string(),
        Health::On => icon::CHECK_CIRCLE,
        Health::Warning => icon::WARNING,
        Health::Fault => icon::X_CIRCLE,
        Health::Real => icon::PLUGS_CONNECTED,
    };
    format!("{icon} {}", status.text)
}

/// Messages are written for a terminal, where they follow `error:`.
pub fn sentence(text: impl ToString) -> String {
    let text = text.to_string();
    let first_word = text.split(' ').next().unwrap_or_default();
    match first_word.chars().all(char::is_alphabetic) {
        true => text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect(),
        false => text,
    }
}

pub fn severity_style(ui: &Ui, severity: Severity) -> (&'static str, Color32) {
    match severity {
        Severity::Warning => (icon::WARNING, palette(ui).amber),
        Severity::Error => (icon::X_CIRCLE, palette(ui).fault),
    }
}

/// What, where, and what to try.
pub fn problem_text(ui: &mut Ui, problem: &Diagnostic) {
    let subdued = palette(ui).subdued;
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.label(sentence(&problem.message));
    if let Some(place) = &problem.place {
        ui.label(RichText::new(place.to_string()).font(theme::code()).color(subdued));
    }
    if let Some(hint) = &problem.hint {
        ui.label(RichText::new(sentence(hint)).color(subdued));
    }
}

pub fn problem_box(ui: &mut Ui, problem: &Diagnostic) {
    let (icon, colour) = severity_style(ui, problem.severity);
    Frame::new().fill(palette(ui).wash(colour)).corner_radius(RADIUS).inner_margin(8).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.horizontal_top(|ui| {
            ui.label(RichText::new(icon).color(colour).size(15.0));
            ui.vertical(|ui| problem_text(ui, problem));
        });
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sentence_gets_its_capital_but_a_name_does_not() {
        assert_eq!(
            ["žádná odpověď", "main.mos is empty", "`x` is unknown"].map(sentence),
            ["Žádná odpověď", "main.mos is empty", "`x` is unknown"]
        );
    }
}
