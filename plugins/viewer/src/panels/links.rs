//! Connecting a bus to the outside, and what each link is doing.

use crossbeam_channel::Receiver;
use egui::{ComboBox, RichText, ScrollArea, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::{Command, NodeId};
use labtwin_links::{LinkUrl, Scheme};
use labtwin_runner::{Control, Link};
use labtwin_text::Diagnostic;

use crate::session::Session;
use crate::theme::palette;
use crate::widgets::{
    empty_state, heading, is_entered, labelled, padded, primary_button, problem_box, status_words,
    text_field, to_the_right,
};

/// A link whose host is being looked up, and the device that the outside will then play.
type Pending = (Receiver<Result<Link, Diagnostic>>, Option<NodeId>);

pub struct Links {
    bus: usize,
    role: Scheme,
    address: String,
    pending: Option<Pending>,
    problem: Option<Diagnostic>,
}

impl Default for Links {
    fn default() -> Self {
        Self { bus: 0, role: Scheme::Udp, address: String::new(), pending: None, problem: None }
    }
}

impl Links {
    pub fn refresh(&mut self, session: &Session) {
        let Some((bound, real)) =
            self.pending.as_ref().and_then(|(bound, real)| Some((bound.try_recv().ok()?, *real)))
        else {
            return;
        };
        self.pending = None;
        self.problem =
            bound.map(|link| session.send(Control::Connect(Box::new(link), Vec::from_iter(real)))).err();
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) {
        let buses: Vec<&str> = Link::targets(&session.setup).into_iter().map(|(name, _)| name).collect();
        if buses.is_empty() {
            return empty_state(ui, ui_text!("ui-no-linkable-bus"));
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            padded(ui, |ui| {
                show_open_links(ui, session);
                self.show_form(ui, session, &buses);
            });
        });
    }

    fn show_form(&mut self, ui: &mut Ui, session: &Session, buses: &[&str]) {
        heading(ui, ui_text!("ui-new-link"));
        ui.horizontal_wrapped(|ui| {
            if buses.len() > 1 {
                ComboBox::from_id_salt("bus")
                    .show_index(ui, &mut self.bus, buses.len(), |index| buses[index]);
            }
            ui.selectable_value(&mut self.role, Scheme::Udp, ui_text!("ui-link-connect"));
            ui.selectable_value(&mut self.role, Scheme::UdpListen, ui_text!("ui-link-listen"));
            let field = text_field(&mut self.address, "127.0.0.1:61682".to_owned(), 190.0);
            let field = ui.add(field.font(egui::TextStyle::Monospace));
            let button = ui.add_enabled(
                self.pending.is_none(),
                primary_button(ui, labelled(icon::PLUG, ui_text!("ui-connect"))),
            );
            if button.clicked() || (is_entered(&field) && self.pending.is_none()) {
                self.problem = self.connect(session, buses[self.bus]).err();
            }
        });
        ui.weak(if self.role == Scheme::Udp {
            ui_text!("ui-link-connect-help")
        } else {
            ui_text!("ui-link-listen-help")
        });
        self.problem.iter().for_each(|problem| problem_box(ui, problem));
    }

    fn connect(&mut self, session: &Session, bus: &str) -> Result<(), Diagnostic> {
        let scheme = match self.role {
            _ if self.address.contains("://") => "",
            Scheme::Udp => "udp://",
            _ => "udp-listen://",
        };
        let url: LinkUrl = format!("{scheme}{}", self.address.trim()).parse()?;
        let is_replaced = |plc: &NodeId| {
            url.scheme == Scheme::Udp
                && session.find_node(bus).is_some_and(|bus| session.node(*plc).buses().contains(&bus))
        };
        let (sender, bound) = crossbeam_channel::bounded(1);
        self.pending = Some((bound, session.plc().filter(is_replaced)));
        let (bus, waker, setup) = (bus.to_owned(), session.waker.clone(), session.setup.clone());
        std::thread::spawn(move || {
            let _ = sender.send(Link::bind(&setup, &bus, &url));
            waker.now();
        });
        Ok(())
    }
}

fn show_open_links(ui: &mut Ui, session: &Session) {
    let links = &session.snapshot.links;
    if links.is_empty() {
        return;
    }
    heading(ui, ui_text!("ui-open-links"));
    for link in links {
        let status = session.node(link.node).status();
        ui.horizontal(|ui| {
            ui.strong(&link.bus);
            ui.monospace(link.url.to_string());
            ui.label(RichText::new(status_words(&status)).color(palette(ui).health(status.health)));
            if to_the_right(ui, |ui| ui.button(labelled(icon::PLUGS, ui_text!("ui-disconnect")))).clicked() {
                session.send(Control::Disconnect(link.node));
            }
        });
    }
    ui.horizontal_wrapped(|ui| {
        ui.weak(ui_text!("ui-played-outside"));
        let is_linked = |bus: &NodeId| links.iter().any(|link| *link.bus == **session.node(*bus).name());
        let planned = session.nodes().take(session.setup.plan.devices.len());
        for (id, device) in planned.filter(|(_, device)| device.buses().iter().any(is_linked)) {
            let mut is_real = device.is_real();
            if ui.checkbox(&mut is_real, &**device.name()).changed() {
                session.send(Control::Command(Command::SetReal(id, is_real)));
            }
        }
    });
    ui.separator();
}
