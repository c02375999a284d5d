//! What the scene says of the chosen device or bus, as a form, with its wires.

use egui::{ComboBox, DragValue, Grid, Id, RichText, ScrollArea, TextEdit, TextStyle, Ui};
use egui_phosphor::regular as icon;
use labtwin_lab::editing::{Entry, Form, Kind, Section, is_one_value, quoted, unquoted};
use labtwin_text::{Diagnostic, text};

use super::wiring::Diagram;
use crate::document::Document;
use crate::session::Session;
use crate::theme::{self, palette};
use crate::widgets::{empty_state, heading, icon_button, padded, text_field, to_the_right};

#[derive(Default)]
pub struct Properties {
    /// The two tags of a wire that is being laid.
    wire: [String; 2],
    /// The bus or device of the last frame.
    shown: Option<String>,
}

/// Shows `value`, and gives what was typed once the field is left with a change.
fn typed_field(ui: &mut Ui, id: Id, value: &str, hint: String) -> Option<String> {
    let mut typed = ui.data(|data| data.get_temp::<String>(id)).unwrap_or_else(|| value.to_owned());
    let field = match value.contains('\n') {
        true => TextEdit::multiline(&mut typed).desired_width(f32::INFINITY),
        false => text_field(&mut typed, hint, f32::INFINITY),
    };
    let response = ui.add(field.id(id).font(TextStyle::Monospace));
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, typed.clone()));
    } else {
        ui.data_mut(|data| data.remove::<String>(id));
    }
    let is_cancelled = ui.input(|input| input.key_pressed(egui::Key::Escape));
    (response.lost_focus() && !is_cancelled && typed != value).then(|| typed.trim().to_owned())
}

/// Gives the option that was clicked.
fn choice<'a>(
    ui: &mut Ui,
    id: impl std::hash::Hash + std::fmt::Debug,
    shown: &str,
    options: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Option<&'a str> {
    let list = ComboBox::from_id_salt(id).width(ui.available_width()).truncate().selected_text(shown);
    let clicked = |ui: &mut Ui| {
        options.into_iter().filter(|(label, _)| ui.selectable_label(*label == shown, *label).clicked()).last()
    };
    list.show_ui(ui, clicked).inner.flatten().map(|(_, value)| value)
}

/// The new RON of a field, once it has been changed. Empty to leave the field out.
fn field_value(
    ui: &mut Ui,
    session: &Session,
    document: &Document,
    kind: &Kind,
    entry: &Entry,
    field: &str,
) -> Option<String> {
    let (written, id, usual) = (entry.field(field), ui.id().with((&entry.name, field)), ui_text!("ui-usual"));
    if let Some(port) = kind.sockets.iter().position(|socket| socket.field == field) {
        let plan =
            session.setup.device_index(&entry.name).ok().map(|index| &session.setup.plan.devices[index]);
        let bus = entry
            .string(field)
            .or_else(|| Some(plan?.attachments.get(port)?.bus.clone()))
            .filter(|bus| !bus.is_empty());
        let (buses, none) = (document.scene().entries(Section::Buses), ui_text!("ui-no-cable"));
        let fitting = buses
            .iter()
            .filter(|bus| bus.kind() == kind.sockets[port].bus_kind)
            .map(|bus| (&*bus.name, &*bus.name));
        return choice(ui, id, bus.as_ref().unwrap_or(&none), fitting.chain([(&*none, "")])).map(quoted);
    }
    match kind.form(field) {
        Form::Switch => {
            choice(ui, id, written.unwrap_or(&usual), [(&*usual, ""), ("true", "true"), ("false", "false")])
                .map(str::to_owned)
        }
        Form::Choice(words) => {
            let options = [(&*usual, "")].into_iter().chain(words.iter().map(|word| (*word, *word)));
            choice(ui, id, written.unwrap_or(&usual), options).map(str::to_owned)
        }
        Form::Words => {
            let typed = typed_field(ui, id, &written.and_then(unquoted).unwrap_or_default(), usual)?;
            Some(if typed.is_empty() { typed } else { quoted(&typed) })
        }
        // A list that the file has indented is shown as if it stood alone.
        Form::Value => {
            let last_line =
                written.and_then(|written| written.rsplit_once('\n')).map_or("", |(_, line)| line);
            let indent = format!("\n{}", &last_line[..last_line.len() - last_line.trim_start().len()]);
            Some(
                typed_field(ui, id, &written.unwrap_or_default().replace(&indent, "\n"), usual)?
                    .replace('\n', &indent),
            )
        }
    }
}

impl Properties {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, document: &mut Document) {
        let scene = document.scene();
        // A click on another device also ends the typing in a field, which must be drawn once more to be taken.
        let before = std::mem::replace(&mut self.shown, document.chosen.clone());
        let is_leaving =
            before != self.shown && before.is_some() && ui.input(|input| input.pointer.any_click());
        if is_leaving {
            ui.ctx().request_repaint();
        }
        let entry = (if is_leaving { &before } else { &self.shown }).as_ref().and_then(|name| {
            scene.entry(Section::Devices, name).or_else(|| scene.entry(Section::Buses, name))
        });
        let Some((kind, entry)) = entry.and_then(|entry| Some((Kind::named(entry.kind())?, entry))) else {
            return empty_state(ui, ui_text!("ui-properties-empty"));
        };
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            padded(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.label(RichText::new(kind.title().to_string()).font(theme::bold(16.0)).strong());
                    if to_the_right(ui, |ui| icon_button(ui, icon::TRASH, ui_text!("ui-delete"))).clicked() {
                        document.change(|scene| scene.remove(&entry.name));
                    }
                });
                let is_long = |field: &&str| {
                    entry.field(field).is_some_and(|value| {
                        value.contains('\n') || value.len() > 16 && unquoted(value).is_none()
                    })
                };
                let (long, short): (Vec<&str>, Vec<&str>) = kind.fields().iter().copied().partition(is_long);
                Grid::new("fields").num_columns(2).spacing([8.0, 4.0]).show(ui, |ui| {
                    name_row(ui, session, document, &entry);
                    for field in short {
                        field_row(ui, session, document, kind, &entry, field);
                        ui.end_row();
                    }
                    if kind.section == Section::Buses {
                        ports_row(ui, session, document, &entry);
                    }
                });
                long.into_iter().for_each(|field| field_row(ui, session, document, kind, &entry, field));
                if kind.section == Section::Devices {
                    self.show_wires(ui, session, document, &entry.name);
                }
            });
        });
    }

    fn show_wires(&mut self, ui: &mut Ui, session: &Session, document: &mut Document, device: &str) {
        ui.add_space(6.0);
        heading(ui, ui_text!("ui-wires"));
        let prefix = format!("{}.", device.to_lowercase());
        let wires = document.scene().wires().into_iter().enumerate();
        for (place, [from, to]) in
            wires.filter(|(_, ends)| ends.iter().any(|end| end.to_lowercase().starts_with(&prefix)))
        {
            ui.horizontal(|ui| {
                if icon_button(ui, icon::X, ui_text!("ui-wire-remove")).clicked() {
                    document.change(|scene| scene.remove_wire(place));
                }
                let words =
                    RichText::new(format!("{from} {} {to}", icon::ARROW_RIGHT)).color(palette(ui).code_type);
                ui.add(egui::Label::new(words).truncate());
            });
        }
        for (end, hint) in [ui_text!("ui-wire-from"), ui_text!("ui-wire-to")].into_iter().enumerate() {
            crate::tag_picker::tag_field(ui, session, &mut self.wire[end], hint, end == 1);
        }
        if ui
            .add_enabled(
                self.wire.iter().all(|end| !end.trim().is_empty()),
                egui::Button::new(ui_text!("ui-wire-add")),
            )
            .clicked()
        {
            let [from, to] = std::mem::take(&mut self.wire);
            document.change(|scene| scene.add_wire(from.trim(), to.trim()));
        }
    }
}

fn name_row(ui: &mut Ui, session: &mut Session, document: &mut Document, entry: &Entry) {
    ui.label(ui_text!("ui-name"));
    if let Some(name) =
        typed_field(ui, ui.id().with(&entry.name), &entry.name, String::new()).filter(|name| !name.is_empty())
    {
        if document.scene().free_name(&name) == name || name.eq_ignore_ascii_case(&entry.name) {
            document.change(|scene| scene.rename(&entry.name, &name));
            document.chosen = Some(name);
        } else {
            session.complaints.push(text!("ui-name-taken", name = name).into());
        }
    }
    ui.end_row();
}

fn field_row(
    ui: &mut Ui,
    session: &mut Session,
    document: &mut Document,
    kind: &Kind,
    entry: &Entry,
    field: &str,
) {
    let colour = if entry.field(field).is_some() { palette(ui).text } else { palette(ui).subdued };
    ui.label(RichText::new(field).color(colour));
    match field_value(ui, session, document, kind, entry, field) {
        Some(value) if value.is_empty() || is_one_value(&value) => {
            let value = Some(&*value).filter(|value| !value.is_empty());
            document.change(|scene| scene.set_field(kind.section, &entry.name, field, value));
        }
        Some(value) => session.complaints.push(
            Diagnostic::error(text!("ui-not-a-value", value = value)).hint(text!("scene-brackets-hint")),
        ),
        None => {}
    }
}

fn ports_row(ui: &mut Ui, session: &Session, document: &mut Document, entry: &Entry) {
    let mut diagram = Diagram::new(&document.scene(), &session.setup);
    let Some(bus) = diagram.find(&entry.name) else { return };
    let mut ports = diagram.ports(bus).len();
    ui.label(ui_text!("ui-ports"));
    if ui.add(DragValue::new(&mut ports).range(0..=256).speed(0.1).update_while_editing(false)).changed() {
        diagram.items[bus].ports = ports;
        document.change(|scene| diagram.pin(scene));
    }
    ui.end_row();
}
