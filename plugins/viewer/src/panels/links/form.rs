//! The form for a new link, and its test.

use egui::{ComboBox, RichText, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::NodeId;
use labtwin_links::{Carrier, LinkUrl, Scheme, serial_ports};
use labtwin_plc::as_plc;
use labtwin_runner::{Control, Link};
use labtwin_text::{Diagnostic, Text};

use crate::background::Background;
use crate::session::Session;
use crate::theme::palette;
use crate::widgets::{add_primary, heading, is_entered, labelled, problem_box, sentence, text_field};

#[derive(Default)]
pub struct Form {
    target: usize,
    scheme: Option<Scheme>,
    address: String,
    /// The devices that the outside is to play, once the user has chosen.
    real: Option<Vec<NodeId>>,
    binding: Background<(Result<Link, Diagnostic>, Vec<NodeId>)>,
    testing: Background<Result<Vec<Text>, Diagnostic>>,
    outcome: Option<Result<Vec<Text>, Diagnostic>>,
}

/// What a kind of link is for, and an example of what follows its first word.
fn explain(scheme: Scheme) -> (String, &'static str) {
    let port = if cfg!(windows) { "COM3" } else { "/dev/ttyUSB0" };
    match scheme {
        Scheme::Udp | Scheme::Tcp => (ui_text!("ui-link-connect-help"), "192.168.134.176"),
        Scheme::UdpListen | Scheme::TcpListen => (ui_text!("ui-link-listen-help"), "127.0.0.1:61682"),
        Scheme::Serial => (ui_text!("ui-link-serial-help"), port),
        Scheme::Pty => (ui_text!("ui-link-pty-help"), ""),
        Scheme::SocketCan => (ui_text!("ui-link-socketcan-help"), "can0"),
        Scheme::Slcan => (ui_text!("ui-link-slcan-help"), port),
        Scheme::SlcanTcp => (ui_text!("ui-link-can-server-help"), "127.0.0.1:29537"),
        Scheme::Socketcand => (ui_text!("ui-link-can-server-help"), "127.0.0.1:29536/can0"),
        Scheme::SlcanListen => (ui_text!("ui-link-can-listen-help"), "127.0.0.1:29537"),
        Scheme::SocketcandListen => (ui_text!("ui-link-can-listen-help"), "127.0.0.1:29536"),
        Scheme::Modbus => (ui_text!("ui-link-modbus-help"), "127.0.0.1:502"),
        Scheme::ModbusListen => (ui_text!("ui-link-modbus-listen-help"), "127.0.0.1:5020"),
        Scheme::Observer | Scheme::ObserverListen => (ui_text!("ui-link-observer-help"), "127.0.0.1:29600"),
    }
}

/// A menu of this computer's ports, which are looked for while it is open.
pub fn choose_serial_port(ui: &mut Ui) -> Option<String> {
    let menu = ui.menu_button(labelled(icon::USB, ui_text!("ui-serial-ports")), |ui| {
        let id = ui.id().with((ui.input(|input| input.time) / 2.0) as u64);
        let ports = ui.data_mut(|data| data.get_temp_mut_or_insert_with(id, serial_ports).clone());
        if ports.is_empty() {
            ui.weak(sentence(labtwin_text::text!("serial-no-ports-hint")));
        }
        ports
            .into_iter()
            .filter(|port| ui.button(format!("{}  {}", port.name, port.product)).clicked())
            .last()
    });
    menu.inner.flatten().map(|port| port.name)
}

impl Form {
    pub fn refresh(&mut self, session: &Session) {
        if let Some((link, real)) = self.binding.take() {
            self.outcome =
                link.map(|link| session.send(Control::Connect(Box::new(link), real))).err().map(Err);
        }
        self.outcome = self.testing.take().or(self.outcome.take());
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session, targets: &[(&str, Vec<Scheme>)]) {
        heading(ui, ui_text!("ui-new-link"));
        let (target, schemes) = &targets[self.target.min(targets.len() - 1)];
        let scheme = self.scheme.filter(|scheme| schemes.contains(scheme)).unwrap_or(schemes[0]);
        let ((help, example), chosen) = (explain(scheme), (self.target, self.scheme));
        let is_idle = !self.binding.is_busy() && !self.testing.is_busy();
        ui.horizontal_wrapped(|ui| {
            ComboBox::from_id_salt("target").width(80.0).show_index(
                ui,
                &mut self.target,
                targets.len(),
                |index| targets[index].0,
            );
            ComboBox::from_id_salt("scheme").width(90.0).selected_text(scheme.prefix()).show_ui(ui, |ui| {
                for other in schemes {
                    ui.selectable_value(&mut self.scheme, Some(*other), other.prefix())
                        .on_hover_text(explain(*other).0);
                }
            });
            let field =
                text_field(&mut self.address, example.to_owned(), 190.0).font(egui::TextStyle::Monospace);
            let is_entered = scheme != Scheme::Pty && is_entered(&ui.add(field));
            if scheme.carrier() == Carrier::Serial
                && let Some(port) = choose_serial_port(ui)
            {
                self.address = port;
            }
            let connect = add_primary(ui, is_idle, labelled(icon::PLUG, ui_text!("ui-connect")));
            if connect.clicked() || (is_entered && is_idle) {
                self.outcome = self.connect(session, target, scheme).err().map(Err);
            }
            if Link::has_test(&session.setup, target, scheme)
                && ui.add_enabled(is_idle, egui::Button::new(ui_text!("ui-test-connection"))).clicked()
            {
                self.outcome = self.test(session, target, scheme).err().map(Err);
            }
            if !is_idle {
                ui.weak(ui_text!("ui-link-asking"));
            }
        });
        if chosen != (self.target, self.scheme) {
            (self.address, self.real, self.outcome) = Default::default();
            return;
        }
        self.choose_real(ui, session, target, scheme);
        ui.weak(help);
        match &self.outcome {
            Some(Ok(lines)) => {
                lines.iter().for_each(|line| {
                    drop(ui.label(
                        RichText::new(labelled(icon::CHECK_CIRCLE, sentence(line))).color(palette(ui).on),
                    ))
                })
            }
            Some(Err(problem)) => problem_box(ui, problem),
            None => {}
        }
    }

    fn choose_real(&mut self, ui: &mut Ui, session: &Session, target: &str, scheme: Scheme) {
        let bus = session.find_node(target);
        let planned = session.nodes().take(session.setup.plan.devices.len());
        let on_bus: Vec<_> =
            planned.filter(|(_, device)| bus.is_some_and(|bus| device.buses().contains(&bus))).collect();
        // A link to an EPSNET PLC is of no use beside the simulated one.
        let usual = on_bus
            .iter()
            .filter(|(_, device)| matches!(scheme, Scheme::Udp | Scheme::Tcp) && as_plc(device).is_some());
        let real = self.real.get_or_insert_with(|| usual.map(|(id, _)| *id).take(1).collect());
        if on_bus.is_empty()
            || !session.snapshot.links.is_empty()
                && session.snapshot.links.iter().any(|link| link.bus == target)
        {
            return real.clear();
        }
        ui.horizontal_wrapped(|ui| {
            ui.weak(ui_text!("ui-played-outside"));
            for (id, device) in on_bus {
                let mut is_real = real.contains(&id);
                if ui.checkbox(&mut is_real, &**device.name()).changed() {
                    real.retain(|other| *other != id);
                    real.extend(is_real.then_some(id));
                }
            }
        });
    }

    /// A whole URL can be pasted. An empty field means the example, where that is on this computer.
    fn url(&self, scheme: Scheme) -> Result<LinkUrl, Diagnostic> {
        let written = self.address.trim();
        let is_whole = Scheme::ALL.iter().any(|scheme| written.to_lowercase().starts_with(&scheme.prefix()));
        let rest = if written.is_empty() && scheme.listens() { explain(scheme).1 } else { written };
        Ok(if is_whole { written.parse()? } else { format!("{}{rest}", scheme.prefix()).parse()? })
    }

    fn connect(&mut self, session: &Session, target: &str, scheme: Scheme) -> Result<(), Diagnostic> {
        let (url, target, setup) = (self.url(scheme)?, target.to_owned(), session.setup.clone());
        let real = self.real.clone().unwrap_or_default();
        self.binding.start(&session.waker, move || (Link::bind(&setup, &target, &url), real));
        Ok(())
    }

    fn test(&mut self, session: &Session, target: &str, scheme: Scheme) -> Result<(), Diagnostic> {
        let (url, target, setup) = (self.url(scheme)?, target.to_owned(), session.setup.clone());
        self.testing.start(&session.waker, move || Link::test(&setup, &target, &url));
        Ok(())
    }
}
