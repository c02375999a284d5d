//! What stays in sight for as long as a link is up: what is real, and whether it may move.

use egui::{Button, Frame, Label, Layout, Margin, RichText, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::describe::Health;
use labtwin_runner::{Control, LinkView};

use crate::session::Session;
use crate::theme::palette;
use crate::widgets::{labelled, to_the_right};

pub fn banner(ui: &mut Ui, session: &Session) {
    let links = &session.snapshot.links;
    if links.is_empty() {
        return;
    }
    let palette = palette(ui);
    let is_failing = |link: &LinkView| link.status().health != Health::Real;
    let describe = |link: &LinkView| match is_failing(link) {
        true => format!("{} ↔ {} ({})", link.bus, link.url, link.status().text),
        false => format!("{} ↔ {}", link.bus, link.url),
    };
    let mut words =
        ui_text!("ui-link-banner", links = links.iter().map(describe).collect::<Vec<_>>().join(", "));
    let real: Vec<&str> =
        session.nodes().filter(|(_, node)| node.is_real()).map(|(_, node)| &**node.name()).collect();
    if !real.is_empty() {
        words = format!("{words}  ·  {}", ui_text!("ui-link-banner-real", devices = real.join(", ")));
    }
    let colour = if links.iter().any(is_failing) { palette.amber } else { palette.real };
    Frame::new().fill(palette.wash(colour)).inner_margin(Margin::symmetric(14, 4)).show(ui, |ui| {
        ui.horizontal(|ui| {
            to_the_right(ui, |ui| {
                if links.iter().any(|link| link.can_move) {
                    motion_buttons(ui, session);
                }
                ui.with_layout(Layout::left_to_right(egui::Align::Center), |ui| {
                    ui.add(
                        Label::new(RichText::new(labelled(icon::PLUGS_CONNECTED, words)).color(colour))
                            .truncate(),
                    );
                });
            });
        });
    });
}

fn motion_buttons(ui: &mut Ui, session: &Session) {
    let palette = palette(ui);
    let stop =
        Button::new(RichText::new(labelled(icon::HAND_PALM, ui_text!("ui-stop-real"))).color(palette.panel))
            .fill(palette.fault);
    if ui.add(stop).on_hover_text(ui_text!("ui-stop-real-tooltip")).clicked() {
        session.send(Control::StopReal);
    }
    if session.snapshot.allows_motion {
        ui.label(RichText::new(labelled(icon::WARNING, ui_text!("ui-motion-allowed"))).color(palette.amber));
    } else if ui
        .button(labelled(icon::LOCK_SIMPLE_OPEN, ui_text!("ui-allow-motion")))
        .on_hover_text(ui_text!("ui-allow-motion-tooltip"))
        .clicked()
    {
        session.send(Control::AllowMotion(true));
    }
}
