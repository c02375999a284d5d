//! Which frames the monitor shows, their statistics, and their export.

use std::collections::BTreeMap;
use std::path::Path;

use egui::{ComboBox, Ui};
use labtwin_core::decode::hex;
use labtwin_core::describe::Table;
use labtwin_core::{NodeId, Value};
use labtwin_runner::{save_frames, save_samples};
use labtwin_text::{Location, Text, text};

use super::decode;
use super::traffic::Row;
use crate::session::Session;
use crate::widgets::search_field;

#[derive(Clone, PartialEq)]
pub struct Filter {
    bus: Option<NodeId>,
    pub only_changes: bool,
    only_errors: bool,
    /// Words that must all stand in a row's sender, service, meaning or bytes.
    search: String,
}

impl Default for Filter {
    fn default() -> Self {
        Self { bus: None, only_changes: true, only_errors: false, search: String::new() }
    }
}

fn name(session: &Session, node: NodeId) -> &str {
    session.snapshot.nodes.get(node.index()).map_or("", |node| node.name())
}

/// Sender, service, meaning and bytes.
fn words(session: &Session, row: &Row) -> [String; 4] {
    let (service, summary) = decode(session, row)
        .map(|decoded| (decoded.service, decoded.summary.to_string()))
        .unwrap_or_default();
    let meaning = row.frame.problem.as_ref().map_or(summary, ToString::to_string);
    [name(session, row.frame.from).to_owned(), service.to_owned(), meaning, hex(&row.frame.bytes)]
}

impl Filter {
    pub fn passes(&self, session: &Session, row: &Row) -> bool {
        let has_words = || {
            let all = words(session, row).join(" ").to_lowercase();
            self.search.to_lowercase().split_whitespace().all(|word| all.contains(word))
        };
        self.bus.is_none_or(|bus| bus == row.frame.bus)
            && (!self.only_errors || row.frame.problem.is_some())
            && (self.search.is_empty() || has_words())
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) {
        if session.setup.plan.buses.len() > 1 {
            let title = |bus: Option<NodeId>| {
                bus.map_or_else(|| ui_text!("ui-all-buses"), |bus| name(session, bus).to_owned())
            };
            ComboBox::from_id_salt("bus").width(84.0).selected_text(title(self.bus)).show_ui(ui, |ui| {
                let buses =
                    session.nodes().filter(|(_, node)| node.device().is_none()).map(|(id, _)| Some(id));
                [None]
                    .into_iter()
                    .chain(buses)
                    .for_each(|bus| drop(ui.selectable_value(&mut self.bus, bus, title(bus))));
            });
        }
        search_field(ui, &mut self.search, ui_text!("ui-monitor-search"), 110.0)
            .on_hover_text(ui_text!("ui-monitor-search-tooltip"));
        ui.checkbox(&mut self.only_changes, ui_text!("ui-only-changes"))
            .on_hover_text(ui_text!("ui-only-changes-tooltip"));
        ui.checkbox(&mut self.only_errors, ui_text!("ui-only-errors"));
    }
}

/// For each sender on each bus.
pub fn statistics<'a>(session: &Session, rows: impl Iterator<Item = &'a Row>) -> Table {
    let (mut counts, mut times) = (BTreeMap::<(NodeId, NodeId), [u64; 4]>::new(), None);
    for Row { frame, .. } in rows {
        let own = [1, frame.problem.is_some().into(), frame.bytes.len() as u64, (frame.end - frame.start).0];
        counts
            .entry((frame.bus, frame.from))
            .or_default()
            .iter_mut()
            .zip(own)
            .for_each(|(sum, own)| *sum += own);
        times = Some((times.map_or(frame.start, |(first, _)| first), frame.end));
    }
    let seconds = times.map_or(0.0, |(first, last)| (last - first).as_secs_f64());
    let row = |((bus, from), [frames, errors, bytes, busy]): ((NodeId, NodeId), [u64; 4])| {
        let (rate, load) = (frames as f64 / seconds.max(1e-3), busy as f64 / 1e7 / seconds.max(1e-3));
        let numbers = [
            frames.to_string(),
            format!("{rate:.1}"),
            errors.to_string(),
            bytes.to_string(),
            format!("{load:.1} %"),
        ];
        [name(session, bus), name(session, from)]
            .map(Text::verbatim)
            .into_iter()
            .chain(numbers.map(Text::Verbatim))
            .collect()
    };
    Table {
        title: text!("ui-statistics-title", seconds = format!("{seconds:.1}")),
        columns: vec![
            text!("ui-column-bus"),
            text!("ui-column-from"),
            text!("ui-column-frames"),
            text!("ui-column-rate"),
            text!("ui-column-faulty"),
            text!("ui-column-size"),
            text!("ui-timer-load"),
        ],
        rows: counts.into_iter().map(row).collect(),
    }
}

/// As a table, or as `--capture` writes one bus.
pub fn export(session: &Session, rows: &[Row], path: &Path) -> Result<(), Text> {
    if Location::disk(path).ending() == "csv" {
        let cells = |row: &Row| {
            [name(session, row.frame.bus).to_owned()]
                .into_iter()
                .chain(words(session, row))
                .map(|cell| Some(Value::from(cell)))
                .collect()
        };
        return save_samples(
            path,
            &["bus", "sender", "service", "meaning", "bytes"].map(str::to_owned),
            rows.iter().map(|row| (row.frame.start, cells(row))),
        );
    }
    let bus =
        rows.first().map(|row| row.frame.bus).filter(|bus| rows.iter().all(|row| row.frame.bus == *bus));
    save_frames(
        path,
        session.node(bus.ok_or_else(|| text!("ui-export-one-bus"))?),
        rows.iter().map(|row| (&*row.frame, name(session, row.frame.from))),
    )
}
