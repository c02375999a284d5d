//! The gateway's settings and counts.

use egui::{ComboBox, DragValue, RichText, TextStyle, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::SimDuration;
use labtwin_links::{LineSettings, LinkUrl, Parity};
use labtwin_runner::translator::{GatewayOptions, GatewayServer};
use labtwin_runner::{EpsnetClient, Failure};
use labtwin_text::{Diagnostic, text};

use super::log::{TrafficLog, start_button};
use crate::panels::links::choose_serial_port;
use crate::theme::palette;
use crate::widgets::{labelled, problem_box, text_field};

const BAUD_RATES: [u32; 8] = [1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200];

pub struct GatewayForm {
    listen: String,
    port: String,
    line: LineSettings,
    timeout_ms: u64,
    read_interval_ms: u64,
    server: Option<GatewayServer>,
    problem: Option<Diagnostic>,
    log: TrafficLog,
}

impl Default for GatewayForm {
    fn default() -> Self {
        let (port, server, problem, log) = Default::default();
        Self {
            listen: "127.0.0.1:61682".to_owned(),
            port,
            line: EpsnetClient::LINE,
            timeout_ms: 500,
            read_interval_ms: 100,
            server,
            problem,
            log,
        }
    }
}

fn choose<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, all: &[T], name: impl Fn(T) -> String) {
    ComboBox::from_id_salt(name(all[0])).width(60.0).selected_text(name(*chosen)).show_ui(ui, |ui| {
        all.iter().for_each(|other| drop(ui.selectable_value(chosen, *other, name(*other))));
    });
}

impl GatewayForm {
    pub fn is_running(&self) -> bool {
        self.server.is_some()
    }

    pub fn tools(&mut self, ui: &mut Ui) {
        if start_button(ui, self.is_running()) && self.server.take().is_none() {
            self.problem = self.start().err();
        }
        ui.weak(ui_text!("ui-router-host"));
        let field =
            text_field(&mut self.listen, "0.0.0.0:61682".to_owned(), 160.0).font(TextStyle::Monospace);
        ui.add_enabled(self.server.is_none(), field);
        self.log.choose_style(ui);
    }

    pub fn show(&mut self, ui: &mut Ui) {
        ui.add_enabled_ui(self.server.is_none(), |ui| self.show_settings(ui));
        self.problem.iter().for_each(|problem| problem_box(ui, problem));
        if let Some(server) = &self.server {
            let counts = server.counts();
            let client = counts.last_client.map_or("–".to_owned(), |client| client.to_string());
            let summary = text!(
                "gateway-summary",
                replies = counts.replies,
                timeouts = counts.timeouts,
                dropped = counts.dropped
            );
            ui.label(format!(
                "{}  ·  {summary}  ·  {}",
                server.serial.address(),
                ui_text!("ui-gateway-client", client = client)
            ));
            counts
                .line
                .down_since
                .and(counts.line.problem)
                .iter()
                .for_each(|problem| problem_box(ui, problem));
            if server.loopback_warning().is_some() {
                ui.label(
                    RichText::new(labelled(icon::WARNING, ui_text!("ui-translator-loopback")))
                        .color(palette(ui).amber),
                );
            }
        }
        self.log.show(ui);
    }

    fn show_settings(&mut self, ui: &mut Ui) {
        ui.horizontal_wrapped(|ui| {
            ui.add(text_field(&mut self.port, ui_text!("ui-gateway-port"), 130.0).font(TextStyle::Monospace));
            choose_serial_port(ui).into_iter().for_each(|port| self.port = port);
            choose(ui, &mut self.line.baud, &BAUD_RATES, |baud| format!("{baud} Bd"));
            choose(ui, &mut self.line.parity, &Parity::ALL, |parity| {
                ui_text!("ui-parity", parity = parity.name())
            });
            choose(ui, &mut self.line.stop_bits, &[1, 2], |bits| ui_text!("ui-stop-bits", count = bits));
        });
        ui.horizontal(|ui| {
            for (label, millis) in [
                (ui_text!("ui-gateway-timeout"), &mut self.timeout_ms),
                (ui_text!("ui-gateway-interval"), &mut self.read_interval_ms),
            ] {
                ui.weak(label);
                ui.add(DragValue::new(millis).range(1..=10_000).suffix(" ms"));
            }
        });
    }

    fn start(&mut self) -> Result<(), Diagnostic> {
        let whole = |written: &str, prefix: &str, others: &[&str]| -> Result<LinkUrl, Diagnostic> {
            let is_whole = others.iter().chain([&prefix]).any(|start| written.trim().starts_with(start));
            format!("{}{}", if is_whole { "" } else { prefix }, written.trim()).parse()
        };
        let mut serial = whole(&self.port, "serial:", &["pty:"])?;
        let line = serial.line(self.line);
        (serial.options.baud, serial.options.parity, serial.options.stop_bits) =
            (Some(line.baud), Some(line.parity), Some(line.stop_bits));
        let [timeout, read_interval] = [self.timeout_ms, self.read_interval_ms].map(SimDuration::from_millis);
        let options = GatewayOptions {
            listen: whole(&self.listen, "udp-listen://", &["udp:", "tcp"])?,
            serial,
            timeout,
            read_interval,
        };
        self.server = Some(GatewayServer::start(&options, self.log.tap.clone()).map_err(Failure::first)?);
        Ok(())
    }
}
