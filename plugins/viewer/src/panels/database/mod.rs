//! The device database: storing a device, adding a stored one to the scene, and free SQL.

mod form;

use egui::{Align, Button, ComboBox, Grid, Key, Modifiers, RichText, ScrollArea, TextEdit, Ui};
use egui_phosphor::regular as icon;
use labtwin_lab::editing::Portable;
use labtwin_links::database::{Database, DatabaseUrl, Outbox, Rows, StoredDevice};
use labtwin_text::Diagnostic;

use crate::background::Background;
use crate::document::Document;
use crate::session::Session;
use crate::theme::{self, DENSE_ROW, ROW, palette};
use crate::widgets::{
    add_primary, cell, empty_state, labelled, list_row, padded, primary_button, problem_box, take_left,
    text_field, to_the_right, toolbar,
};
use form::Form;

enum Order {
    Look,
    Fetch(String),
    Remove(String),
    Run(String),
}

/// What one visit to the database has brought.
#[derive(Default)]
struct Visit {
    databases: Vec<String>,
    devices: Vec<StoredDevice>,
    fetched: Option<StoredDevice>,
    rows: Option<Rows>,
    problem: Option<Diagnostic>,
}

/// Each order has a connection of its own, so a server that has been away needs no care.
fn visit(url: &DatabaseUrl, order: Order) -> Visit {
    let mut visit = Visit::default();
    let database = Outbox::usual(url).open().or_else(|problem| {
        visit.problem = Some(problem);
        Database::open(url)
    });
    let outcome = database.and_then(|mut database| {
        let done = match order {
            Order::Look => Ok(()),
            Order::Fetch(name) => database.get(&name).map(|device| visit.fetched = Some(device)),
            Order::Remove(name) => database.remove(&name),
            Order::Run(statement) => database.run(&statement).map(|rows| visit.rows = Some(rows)),
        };
        let devices = database.list().map(|devices| visit.devices = devices);
        visit.databases = database.siblings()?;
        done.and(devices)
    });
    visit.problem = visit.problem.or(outcome.err());
    visit
}

#[derive(Default)]
pub struct DatabasePanel {
    form: Form,
    /// The database that the lists are of.
    url: Option<DatabaseUrl>,
    work: Background<Visit>,
    last: Visit,
    shows_sql: bool,
    name: String,
    chosen: Option<String>,
    is_removing: bool,
    statement: String,
}

impl DatabasePanel {
    fn start(&mut self, session: &Session, order: Order) {
        let url = self.url.get_or_insert_with(|| self.form.url()).clone();
        self.work.start(&session.waker, move || visit(&url, order));
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, document: &mut Document) {
        if self.url.is_none() {
            self.statement = "SELECT name, entry, saved_at FROM labtwin_devices".to_owned();
            self.start(session, Order::Look);
        }
        if let Some(visit) = self.work.take() {
            self.last = visit;
            if let Some(stored) = self.last.fetched.take() {
                self.last.problem = add(stored, session, document).err();
            }
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.add_enabled_ui(!self.work.is_busy(), |ui| {
            toolbar(ui, |ui| {
                self.form.show(ui);
                if ui.button(labelled(icon::PLUG, ui_text!("ui-connect"))).clicked() {
                    self.url = Some(self.form.url());
                    self.start(session, Order::Look);
                }
            });
            toolbar(ui, |ui| {
                ui.selectable_value(&mut self.shows_sql, false, ui_text!("ui-db-devices"));
                ui.selectable_value(&mut self.shows_sql, true, "SQL");
                to_the_right(ui, |ui| self.choose_database(ui, session));
            });
            if let Some(problem) = &self.last.problem {
                padded(ui, |ui| problem_box(ui, problem));
            }
            if self.shows_sql { self.show_sql(ui, session) } else { self.show_devices(ui, session) }
        });
    }

    fn choose_database(&mut self, ui: &mut Ui, session: &Session) {
        let shown = self.url.as_ref().map(DatabaseUrl::name).unwrap_or_default();
        let clicked = |ui: &mut Ui| {
            self.last
                .databases
                .iter()
                .filter(|name| ui.selectable_label(**name == shown, *name).clicked())
                .fold(None, |_, name| Some(name))
                .cloned()
        };
        if let Some(name) = ComboBox::from_id_salt("database")
            .width(170.0)
            .selected_text(&shown)
            .show_ui(ui, clicked)
            .inner
            .flatten()
        {
            self.form.choose(&name);
            self.url = Some(self.form.url());
            self.start(session, Order::Look);
        }
        ui.weak(ui_text!("ui-tab-database"));
    }

    fn store(&mut self, session: &Session) -> Result<(), Diagnostic> {
        let node = session.node(session.selection.node);
        let Portable { entry, description } = Portable::of(&session.setup, node)?;
        let name = Some(self.name.trim()).filter(|name| !name.is_empty()).unwrap_or(node.name()).to_owned();
        Outbox::usual(&self.url.clone().unwrap_or_else(|| self.form.url())).keep(StoredDevice {
            name: name.clone(),
            entry,
            description,
        })?;
        (self.chosen, self.name) = (Some(name), String::new());
        self.start(session, Order::Look);
        Ok(())
    }

    fn show_devices(&mut self, ui: &mut Ui, session: &Session) {
        toolbar(ui, |ui| {
            let selected = session
                .snapshot
                .nodes
                .get(session.selection.node.index())
                .filter(|node| node.device().is_some());
            if let Some(device) = selected.map(|node| node.name().to_string()) {
                ui.add(text_field(&mut self.name, device.clone(), 160.0))
                    .on_hover_text(ui_text!("ui-db-name"));
                if ui.button(labelled(icon::DATABASE, ui_text!("ui-db-store", device = device))).clicked() {
                    self.last.problem = self.store(session).err();
                }
            }
            let chosen = self
                .chosen
                .clone()
                .filter(|name| self.last.devices.iter().any(|device| device.name == *name));
            to_the_right(ui, |ui| {
                if add_primary(ui, chosen.is_some(), labelled(icon::PLUS, ui_text!("ui-db-add"))).clicked() {
                    self.start(session, Order::Fetch(chosen.clone().unwrap_or_default()));
                }
                let label = match self.is_removing {
                    true => RichText::new(ui_text!("ui-db-really-delete")).color(palette(ui).fault),
                    false => RichText::new(ui_text!("ui-delete")),
                };
                let button = ui.add_enabled(chosen.is_some(), Button::new(label));
                if button.clicked() && self.is_removing {
                    self.start(session, Order::Remove(chosen.unwrap_or_default()));
                }
                self.is_removing = (self.is_removing != button.clicked()) && !button.clicked_elsewhere();
            });
        });
        if self.last.devices.is_empty() {
            return empty_state(ui, ui_text!("ui-db-empty"));
        }
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW, self.last.devices.len(), |ui, range| {
            for device in &self.last.devices[range] {
                let (mut row, response) = list_row(ui, ROW, self.chosen.as_ref() == Some(&device.name));
                cell(
                    ui,
                    take_left(&mut row, 200.0),
                    Align::Min,
                    &device.name,
                    theme::body(),
                    palette(ui).strong,
                );
                cell(
                    ui,
                    row,
                    Align::Min,
                    device.entry.replace('\n', " "),
                    theme::code(),
                    palette(ui).subdued,
                );
                if response.clicked() {
                    self.chosen = Some(device.name.clone());
                }
            }
        });
    }

    fn show_sql(&mut self, ui: &mut Ui, session: &Session) {
        let is_entered = ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::Enter));
        padded(ui, |ui| {
            ui.add(
                TextEdit::multiline(&mut self.statement)
                    .code_editor()
                    .desired_rows(3)
                    .desired_width(f32::INFINITY),
            )
        });
        toolbar(ui, |ui| {
            if ui
                .add(primary_button(ui, labelled(icon::PLAY, ui_text!("ui-run"))))
                .on_hover_text("Ctrl+Enter")
                .clicked()
                || is_entered
            {
                self.start(session, Order::Run(self.statement.clone()));
            }
            ui.weak(match &self.last.rows {
                Some(result) if result.columns.is_empty() => ui_text!("db-changed", count = result.changed),
                Some(result) if result.is_cut => ui_text!("db-cut", count = result.rows.len()),
                Some(result) => ui_text!("ui-db-rows", count = result.rows.len()),
                None => String::new(),
            });
        });
        let Some(result) = &self.last.rows else { return };
        ScrollArea::both().auto_shrink(false).show(ui, |ui| padded(ui, |ui| show_result(ui, result)));
    }
}

fn show_result(ui: &mut Ui, result: &Rows) {
    Grid::new("result").striped(true).spacing([18.0, 0.0]).min_row_height(DENSE_ROW).show(ui, |ui| {
        result.columns.iter().for_each(|name| drop(ui.strong(name)));
        ui.end_row();
        for row in &result.rows {
            for value in row {
                let shortened = |text: &str| {
                    text.chars()
                        .take(80)
                        .map(|letter| if letter.is_control() { ' ' } else { letter })
                        .collect::<String>()
                };
                ui.label(
                    value.as_deref().map_or(RichText::new("NULL").weak().italics(), |text| {
                        RichText::new(shortened(text))
                    }),
                );
            }
            ui.end_row();
        }
    });
}

fn add(stored: StoredDevice, session: &Session, document: &mut Document) -> Result<(), Diagnostic> {
    let (device, mut scene) =
        (Portable { entry: stored.entry, description: stored.description }, document.scene());
    let (name, file) = device.add_to(&mut scene, &session.setup, &stored.name, document.chosen.as_deref())?;
    file.map(|file| document.attach(&file)).transpose()?;
    document.change(|old| *old = scene);
    document.chosen = Some(name);
    Ok(())
}
