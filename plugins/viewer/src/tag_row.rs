//! One tag as a row: its name, its value to read or change, and its force.

use egui::{Align, Id, Margin, Popup, Rect, Sense, TextEdit, Ui, vec2};
use egui_phosphor::regular as icon;
use labtwin_core::{Domain, Tag, Value};

use crate::session::{Selection, Session};
use crate::theme::{self, RADIUS, ROW, palette};
use crate::widgets::{cell, is_entered, labelled, list_row, take_right};

/// Reals keep constant decimals, so that a changing value does not jump about.
pub fn shown(value: &Value) -> String {
    match value {
        Value::Real(_) | Value::Single(_) => match value.real() {
            real if real.abs() >= 1e9 => format!("{real:.3e}"),
            real if real.abs() < 0.0005 => format!("{:.3}", 0.0),
            real => format!("{real:.3}"),
        },
        _ => value.to_string(),
    }
}

/// A tag on its way to the scope, by its full name.
pub struct DraggedTag(pub String);

pub fn tag_row(ui: &mut Ui, session: &mut Session, tag: &Tag, label: &str) {
    let selection = Selection { node: tag.node, tag: Some(tag.info.name.clone()) };
    let (mut row, response) = list_row(ui, ROW, session.selection == selection);
    let (palette, id) = (palette(ui), ui.id().with((tag.node, &tag.info.name)));
    let response = response.interact(Sense::DRAG);
    if response.dragged() {
        let name = session.full_name(tag.node, &tag.info.name);
        egui::Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), id, egui::PopupAnchor::Pointer)
            .gap(12.0)
            .show(|ui| ui.label(&name));
        egui::DragAndDrop::set_payload(ui.ctx(), DraggedTag(name));
    }
    force_switch(ui, session, tag, take_right(&mut row, 20.0), id.with("force"));
    let font = if label.starts_with('%') { theme::code() } else { theme::body() };
    let label_width = ui.painter().layout_no_wrap(label.to_owned(), font.clone(), palette.text).size().x;
    let width = (row.width() - label_width - 4.0).clamp(64.0, 150.0);
    value_field(ui, session, tag, take_right(&mut row, width).shrink2(vec2(2.0, 1.0)), id);
    cell(ui, row, Align::Min, label, font, palette.text);
    let response = response.on_hover_ui(|ui| {
        ui.monospace(format!("{} : {}", session.full_name(tag.node, &tag.info.name), tag.info.kind.name));
        ui.label(tag.info.about.to_string());
    });
    response.context_menu(|ui| {
        if ui.button(labelled(icon::EYE, ui_text!("ui-watch"))).clicked() {
            session.watch(tag);
        }
        if ui.button(labelled(icon::WAVE_SQUARE, ui_text!("ui-scope-show"))).clicked() {
            session.add_to_scope(session.full_name(tag.node, &tag.info.name));
        }
        crate::panels::faults::menu_of_tag(ui, session, tag);
    });
    if response.clicked() {
        session.selection = selection;
    }
}

fn force_switch(ui: &mut Ui, session: &Session, tag: &Tag, rect: Rect, id: Id) {
    if !tag.info.writable {
        return;
    }
    let (palette, is_forced) = (palette(ui), session.is_forced(tag));
    let response = ui.interact(rect, id, Sense::CLICK);
    let (icon, colour, tooltip) = match is_forced {
        true => (icon::LOCK_SIMPLE, palette.amber, ui_text!("ui-release-tooltip")),
        false if response.hovered() => (icon::LOCK_SIMPLE_OPEN, palette.strong, ui_text!("ui-force-tooltip")),
        false => (icon::LOCK_SIMPLE_OPEN, palette.subdued.gamma_multiply(0.55), String::new()),
    };
    cell(ui, rect, Align::Max, icon, theme::body(), colour);
    if response.on_hover_text(tooltip).clicked() {
        session.force(tag, (!is_forced).then(|| session.read(tag)));
    }
}

fn value_field(ui: &mut Ui, session: &mut Session, tag: &Tag, rect: Rect, id: Id) {
    if let Some(typed) = ui.data(|data| data.get_temp::<String>(id)) {
        return type_value(ui, session, tag, rect, id, typed);
    }
    let (palette, value) = (palette(ui), session.read(tag));
    let response =
        ui.interact(rect, id.with("value"), if tag.info.writable { Sense::CLICK } else { Sense::hover() });
    let is_forced = session.is_forced(tag);
    if is_forced || (tag.info.writable && response.hovered()) {
        ui.painter().rect_filled(
            rect,
            RADIUS,
            if is_forced { palette.wash(palette.amber) } else { palette.hover },
        );
    }
    let colour = match value {
        _ if is_forced => palette.amber,
        Value::Bool(true) => palette.on,
        Value::Bool(false) => palette.subdued,
        _ => palette.strong,
    };
    let mut room = rect.shrink2(vec2(4.0, 0.0));
    if !tag.info.unit.is_empty() {
        let used = cell(ui, room, Align::Max, tag.info.unit, theme::small(), palette.subdued);
        take_right(&mut room, used + 3.0);
    }
    // A chance, such as a bus's noise, lies far below the usual decimals.
    let is_chance = tag.info.kind.domain == Domain::Real(0.0, 1.0);
    let words = if is_chance { value.to_string() } else { shown(&value) };
    let is_cut = cell(ui, room, Align::Max, &words, theme::code(), colour) > room.width() - 8.0;
    let response = if is_cut { response.on_hover_text(words) } else { response };
    match &tag.info.kind.domain {
        Domain::Choice(names) => drop(Popup::menu(&response).show(|ui| {
            for name in names.iter().filter(|name| ui.button(&***name).clicked()) {
                session.write(tag, (**name).into());
            }
        })),
        _ if !response.clicked() => {}
        Domain::Bool => session.write(tag, (!value.is_true()).into()),
        _ => {
            let typed = value.to_string();
            let mut state = egui::text_edit::TextEditState::default();
            let whole = [0, typed.chars().count()].map(egui::text::CCursor::new);
            state.cursor.set_char_range(Some(egui::text::CCursorRange::two(whole[0], whole[1])));
            state.store(ui.ctx(), id);
            ui.data_mut(|data| data.insert_temp(id, typed));
            ui.memory_mut(|memory| memory.request_focus(id));
        }
    }
}

/// Enter writes the value. Leaving the field in any other way changes nothing.
fn type_value(ui: &mut Ui, session: &mut Session, tag: &Tag, rect: Rect, id: Id, mut typed: String) {
    let field = TextEdit::singleline(&mut typed).id(id).font(theme::code()).horizontal_align(Align::Max);
    let response = ui.place(rect, field.margin(Margin::symmetric(4, 1)));
    if is_entered(&response) {
        match tag.info.kind.parse(&typed) {
            Ok(value) => session.write(tag, value),
            Err(refusal) => session.complaints.push(refusal.into()),
        }
    }
    if ui.memory(|memory| memory.has_focus(id)) {
        ui.data_mut(|data| data.insert_temp(id, typed));
    } else {
        ui.data_mut(|data| data.remove::<String>(id));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reals_keep_three_decimals_and_zero_has_no_sign() {
        let values = [Value::Real(90.0), Value::Single(-0.1264), Value::Real(-1e-7), Value::Real(2e12)];
        assert_eq!(values.each_ref().map(shown), ["90.000", "-0.126", "0.000", "2.000e12"]);
    }
}
