//! Connecting a bus to the outside, and what each link is doing.

mod banner;
mod form;

use egui::{Grid, RichText, ScrollArea, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::{Command, NodeId};
use labtwin_runner::{Control, Link, LinkView};

use crate::session::Session;
use crate::theme::palette;
use crate::widgets::{empty_state, heading, icon_button, padded, problem_box, status_words};
pub use banner::banner;
pub use form::choose_serial_port;

#[derive(Default)]
pub struct Links {
    form: form::Form,
}

impl Links {
    pub fn refresh(&mut self, session: &Session) {
        self.form.refresh(session);
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) {
        let targets = Link::targets(&session.setup);
        if targets.is_empty() {
            return empty_state(ui, ui_text!("ui-no-linkable-bus"));
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            padded(ui, |ui| {
                if !session.snapshot.links.is_empty() {
                    show_open_links(ui, session);
                    ui.separator();
                }
                self.form.show(ui, session, &targets);
            });
        });
    }
}

fn show_open_links(ui: &mut Ui, session: &Session) {
    let links = &session.snapshot.links;
    Grid::new("links").spacing([14.0, 2.0]).min_col_width(0.0).show(ui, |ui| {
        for title in [
            ui_text!("ui-open-links"),
            ui_text!("ui-link-state"),
            ui_text!("ui-link-delay"),
            ui_text!("ui-link-bytes"),
            ui_text!("ui-link-errors"),
            ui_text!("ui-link-dropped"),
        ] {
            heading(ui, title);
        }
        ui.end_row();
        for link in links {
            show_link(ui, session, link);
            ui.end_row();
        }
    });
    links
        .iter()
        .filter_map(|link| link.state.down_since.and(link.state.problem.as_ref()))
        .for_each(|problem| problem_box(ui, problem));
    ui.horizontal_wrapped(|ui| {
        ui.weak(ui_text!("ui-played-outside"));
        let is_linked = |node: &NodeId| links.iter().any(|link| *link.bus == **session.node(*node).name());
        let planned = session.nodes().take(session.setup.plan.devices.len());
        for (id, device) in
            planned.filter(|(id, device)| is_linked(id) || device.buses().iter().any(is_linked))
        {
            let mut is_real = device.is_real();
            if ui.checkbox(&mut is_real, &**device.name()).changed() {
                session.send(Control::Command(Command::SetReal(id, is_real)));
            }
        }
    });
}

fn show_link(ui: &mut Ui, session: &Session, link: &LinkView) {
    let (status, state, palette) = (link.status(), &link.state, palette(ui));
    ui.horizontal(|ui| {
        ui.strong(&link.bus);
        let url = ui.add(egui::Label::new(RichText::new(link.url.to_string()).monospace()).selectable(true));
        link.line.into_iter().for_each(|line| drop(url.clone().on_hover_text(line.to_string())));
    });
    ui.label(RichText::new(status_words(&status)).color(palette.health(status.health)));
    ui.monospace(state.delay.map_or("–".to_owned(), |delay| format!("{:.1} ms", delay.as_secs_f64() * 1e3)));
    ui.monospace(format!("{} / {}", state.sent, state.received));
    let counted = |name: &&str| session.tag(link.node, name).map(|tag| session.read(&tag).int() as u64);
    for count in [state.errors + ["damaged", "late"].iter().filter_map(counted).sum::<u64>(), state.dropped] {
        ui.label(RichText::new(count.to_string()).monospace().color(if count > 0 {
            palette.amber
        } else {
            palette.text
        }));
    }
    if icon_button(ui, icon::X, ui_text!("ui-disconnect")).clicked() {
        session.send(Control::Disconnect(link.node));
    }
}
