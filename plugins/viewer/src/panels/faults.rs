//! Breaking the lab, and mending it: as a panel, and as menus on tags and devices.

use egui::{ComboBox, RichText, ScrollArea, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::{Command, Domain, Fault, NodeId, Tag, Trouble};
use labtwin_runner::Control;

use crate::session::Session;
use crate::tag_picker::tag_menu;
use crate::theme::palette;
use crate::widgets::{add_primary, empty_state, icon_button, labelled, padded, text_field};

#[derive(Default)]
pub struct Faults {
    /// A place in [`Trouble::WORDS`].
    kind: usize,
    target: String,
    value: String,
    when: String,
}

fn title(word: &str) -> String {
    match word {
        "stuck" => ui_text!("ui-fault-stuck"),
        "bounce" => ui_text!("ui-fault-bounce"),
        "swap" => ui_text!("ui-fault-swap"),
        "jam" => ui_text!("ui-fault-jam"),
        "power" => ui_text!("ui-fault-power"),
        "cut" => ui_text!("ui-fault-cut"),
        "noise" => ui_text!("ui-fault-noise"),
        _ => ui_text!("ui-fault-delay"),
    }
}

fn give(session: &mut Session, written: &str) {
    match written.parse::<Fault>() {
        Ok(fault) => session.send(Control::Command(Command::Break(fault))),
        Err(problem) => session.complaints.push(problem.into()),
    }
}

/// `choices` are each a kind and what follows its `=`.
fn menu(ui: &mut Ui, session: &mut Session, target: &str, choices: &[(&str, &str)]) {
    ui.menu_button(labelled(icon::LIGHTNING, ui_text!("ui-break")), |ui| {
        for (word, value) in choices
            .iter()
            .filter(|(word, value)| ui.button(format!("{} {value}", title(word))).clicked())
            .collect::<Vec<_>>()
        {
            give(session, format!("{word}:{target}={value}").trim_end_matches('='));
        }
    });
}

pub fn menu_of_tag(ui: &mut Ui, session: &mut Session, tag: &Tag) {
    let choices: &[_] = match tag.info.kind.domain {
        Domain::Bool => &[("stuck", "TRUE"), ("stuck", "FALSE"), ("bounce", ""), ("delay", "200ms")],
        _ => &[("jam", ""), ("delay", "200ms")],
    };
    menu(ui, session, &session.full_name(tag.node, &tag.info.name), choices);
}

pub fn menu_of_node(ui: &mut Ui, session: &mut Session, node: NodeId) {
    let can_jam = ["blocked", "brake"].iter().any(|tag| session.tag(node, tag).is_some());
    let choices: &[_] = match session.node(node).device() {
        Some(_) if can_jam => &[("power", ""), ("jam", "")],
        Some(_) => &[("power", "")],
        None => &[("cut", ""), ("noise", "0.001"), ("delay", "20ms")],
    };
    menu(ui, session, &session.node(node).name().clone(), choices);
}

impl Faults {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        padded(ui, |ui| ui.horizontal_wrapped(|ui| self.show_form(ui, session)));
        if session.snapshot.faults.is_empty() {
            return empty_state(ui, ui_text!("ui-faults-empty"));
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            padded(ui, |ui| {
                for (fault, is_on) in &session.snapshot.faults {
                    ui.horizontal(|ui| {
                        if ui.button(labelled(icon::WRENCH, ui_text!("ui-mend"))).clicked() {
                            session.send(Control::Command(Command::Mend(fault.clone())));
                        }
                        let written = fault.to_string();
                        let (word, rest) = written.split_once(':').unwrap_or_default();
                        let (mark, colour) = if *is_on {
                            (icon::LIGHTNING, palette(ui).fault)
                        } else {
                            (icon::CLOCK, palette(ui).subdued)
                        };
                        ui.label(RichText::new(labelled(mark, title(word))).color(colour));
                        ui.monospace(rest);
                    });
                }
            });
        });
    }

    fn show_form(&mut self, ui: &mut Ui, session: &mut Session) {
        ComboBox::from_id_salt("kind").width(130.0).show_index(
            ui,
            &mut self.kind,
            Trouble::WORDS.len(),
            |kind| title(Trouble::WORDS[kind]),
        );
        let word = Trouble::WORDS[self.kind];
        if matches!(word, "power" | "cut" | "noise") {
            ComboBox::from_id_salt("node").width(130.0).selected_text(&self.target).show_ui(ui, |ui| {
                for (_, node) in
                    session.nodes().filter(|(_, node)| node.device().is_some() == (word == "power"))
                {
                    ui.selectable_value(&mut self.target, node.name().to_string(), &**node.name());
                }
            });
        } else {
            ui.add(text_field(&mut self.target, ui_text!("ui-fault-target"), 130.0));
            tag_menu(&icon_button(ui, icon::CARET_DOWN, ui_text!("ui-pick-tag")), session, false)
                .into_iter()
                .for_each(|tag| self.target = tag);
        }
        let usual = match word {
            "stuck" => "FALSE",
            "bounce" => "40ms",
            "noise" => "0.001",
            "delay" => "20ms",
            _ => "",
        };
        if word == "swap" {
            ui.add(text_field(&mut self.value, ui_text!("ui-fault-other"), 130.0));
            tag_menu(&icon_button(ui, icon::CARET_DOWN, ui_text!("ui-pick-tag")), session, false)
                .into_iter()
                .for_each(|tag| self.value = tag);
        } else if !usual.is_empty() {
            ui.add(text_field(&mut self.value, usual.to_owned(), 60.0));
        }
        ui.add(text_field(&mut self.when, ui_text!("ui-fault-when"), 110.0));
        if add_primary(ui, !self.target.is_empty(), labelled(icon::LIGHTNING, ui_text!("ui-break"))).clicked()
        {
            let value = if self.value.is_empty() || (usual.is_empty() && word != "swap") {
                usual
            } else {
                &self.value
            };
            let when = if self.when.trim().is_empty() { "0" } else { &self.when };
            give(
                session,
                &format!("{}@{when}", format!("{word}:{}={value}", self.target).trim_end_matches('=')),
            );
        }
    }
}
