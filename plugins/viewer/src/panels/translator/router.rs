//! The router's pairs, which change while it runs and are kept in its file.

use egui::{Grid, RichText, TextStyle, Ui};
use egui_phosphor::regular as icon;
use labtwin_epsnet::translator::{Pair, Route};
use labtwin_lab::{RouterFile, parse_pair};
use labtwin_runner::translator::{Router, usual_router_file};
use labtwin_text::Diagnostic;

use super::log::{TrafficLog, start_button};
use crate::theme::palette;
use crate::widgets::{heading, icon_button, labelled, problem_box, text_field};

pub struct RouterForm {
    /// A file that cannot be read is never written over.
    file: Result<RouterFile, Diagnostic>,
    host: String,
    /// Port, student and gateway, as they are typed.
    rows: Vec<[String; 3]>,
    router: Option<Router>,
    problems: Vec<Diagnostic>,
    log: TrafficLog,
}

impl RouterForm {
    pub fn load() -> Self {
        let file = RouterFile::load(&usual_router_file());
        let shown = file.clone().unwrap_or_default();
        let row = |pair: &Pair| {
            let ends = [
                pair.student.map(|student| student.to_string()),
                pair.gateway.map(|gateway| gateway.to_string()),
            ];
            let [student, gateway] = ends.map(Option::unwrap_or_default);
            [pair.port.to_string(), student, gateway]
        };
        let mut log = TrafficLog::default();
        log.style = shown.log;
        Self {
            file,
            host: shown.host.to_string(),
            rows: shown.pairs.iter().map(row).collect(),
            router: None,
            problems: Vec::new(),
            log,
        }
    }

    pub fn is_running(&self) -> bool {
        self.router.is_some()
    }

    pub fn tools(&mut self, ui: &mut Ui) {
        let mut has_changed = start_button(ui, self.is_running());
        if has_changed {
            self.router = (!self.is_running()).then(|| Router::new(self.log.tap.clone()));
        }
        ui.weak(ui_text!("ui-router-host"));
        has_changed |= ui
            .add(text_field(&mut self.host, "0.0.0.0".to_owned(), 116.0).font(TextStyle::Monospace))
            .lost_focus();
        if self.log.choose_style(ui) || has_changed {
            self.apply();
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        if let Err(problem) = &self.file {
            problem_box(ui, problem);
            if ui.button(ui_text!("ui-router-read-again")).clicked() {
                *self = Self::load();
            }
            return;
        }
        let ports = self.router.as_ref().map(Router::ports).unwrap_or_default();
        let (mut has_changed, mut removed) = (false, None);
        Grid::new("pairs").spacing([10.0, 3.0]).min_col_width(0.0).show(ui, |ui| {
            Route::columns().into_iter().for_each(|title| heading(ui, title));
            if icon_button(ui, icon::PLUS, ui_text!("ui-router-add")).clicked() {
                let last = self.rows.iter().filter_map(|[port, ..]| port.trim().parse::<u16>().ok()).max();
                self.rows.push([
                    last.map_or(61600, |last| last.saturating_add(2)).to_string(),
                    String::new(),
                    String::new(),
                ]);
                has_changed = true;
            }
            ui.end_row();
            for (place, row) in self.rows.iter_mut().enumerate() {
                let fields = [
                    (String::new(), 56.0),
                    (ui_text!("ui-router-anyone"), 126.0),
                    (ui_text!("ui-router-unpaired"), 172.0),
                ];
                for (written, (hint, width)) in row.iter_mut().zip(fields) {
                    has_changed |= ui
                        .add_sized([width, 22.0], text_field(written, hint, width).font(TextStyle::Monospace))
                        .lost_focus();
                }
                let route = ports
                    .iter()
                    .map(|port| &port.route)
                    .find(|route| row[0].trim().parse() == Ok(route.pair().port));
                for count in
                    route.map_or([None; 3], |route| [route.requests, route.replies, route.dropped].map(Some))
                {
                    ui.monospace(count.map_or("–".to_owned(), |count| count.to_string()));
                }
                if icon_button(ui, icon::TRASH, ui_text!("ui-router-remove")).clicked() {
                    removed = Some(place);
                }
                ui.end_row();
            }
        });
        if removed.map(|place| self.rows.remove(place)).is_some() || has_changed {
            self.apply();
        }
        self.problems.iter().for_each(|problem| problem_box(ui, problem));
        if self.router.as_ref().is_some_and(|router| router.loopback_warning().is_some()) {
            ui.label(
                RichText::new(labelled(icon::WARNING, ui_text!("ui-translator-loopback")))
                    .color(palette(ui).amber),
            );
        }
        self.log.show(ui);
    }

    fn apply(&mut self) {
        self.problems.clear();
        let outcome = self.try_apply();
        self.problems.extend(outcome.err());
    }

    fn try_apply(&mut self) -> Result<(), Diagnostic> {
        let before = self.file.clone()?;
        let mut file = before.clone();
        file.pairs = self
            .rows
            .iter()
            .map(|[port, student, gateway]| parse_pair(port, gateway, student))
            .collect::<Result<_, _>>()?;
        Pair::check_all(&file.pairs)?;
        (file.host, file.log) = (RouterFile::parse_host(&self.host)?, self.log.style);
        let news = self.router.iter_mut().flat_map(|router| router.set(file.host, &file.pairs));
        self.problems.extend(news.filter_map(Result::err));
        if file != before {
            file.save(&usual_router_file())?;
            self.file = Ok(file);
        }
        Ok(())
    }
}
