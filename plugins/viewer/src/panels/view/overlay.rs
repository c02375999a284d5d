//! What lies over the 3D picture: names, the trails' legend and the viewpoints.

use egui::{Align, Align2, Button, Color32, Layout, Popup, Pos2, Rect, RichText, Ui, UiBuilder, Vec2, vec2};
use egui_phosphor::regular as icon;
use labtwin_core::body::Trail;
use labtwin_lab::Camera;
use labtwin_lab::exercise::Words;
use labtwin_text::Text;

use super::orbit::Orbit;
use crate::session::Session;
use crate::stage::Placed;
use crate::tag_row::shown;
use crate::theme::{self, OVERLAY, RADIUS};

fn corner(ui: &mut Ui, picture: Rect, layout: Layout) -> Ui {
    ui.new_child(UiBuilder::new().max_rect(picture.shrink(8.0)).layout(layout))
}

/// A click on a trail's name hides it, or shows it again.
pub fn legend(ui: &mut Ui, picture: Rect, trails: &[Trail], hidden: &mut Vec<Text>) {
    let ui = &mut corner(ui, picture, Layout::left_to_right(Align::Max));
    ui.spacing_mut().item_spacing.x = 3.0;
    for trail in trails {
        let is_hidden = hidden.contains(&trail.label);
        let mark = RichText::new(if is_hidden { icon::EYE_SLASH } else { icon::LINE_SEGMENT })
            .color(theme::rgb(trail.colour));
        let name = RichText::new(trail.label.to_string()).small().color(if is_hidden {
            OVERLAY.subdued
        } else {
            OVERLAY.strong
        });
        if ui.add(Button::new((mark, name)).fill(OVERLAY.bar.gamma_multiply(0.9))).clicked() {
            hidden.retain(|label| *label != trail.label);
            hidden.extend((!is_hidden).then(|| trail.label.clone()));
        }
    }
}

pub fn name_piece(ui: &Ui, session: &Session, Placed { node, piece }: &Placed, at: Pos2) {
    let words = match piece.tag.as_ref().and_then(|tag| session.tag(*node, tag)) {
        Some(tag) => format!(
            "{} = {} {}\n{}",
            session.full_name(*node, &tag.info.name),
            shown(&session.read(&tag)),
            tag.info.unit,
            tag.info.about
        ),
        None => session.node(*node).name().to_string(),
    };
    chip(ui, at, Align2::LEFT_TOP, words, OVERLAY.bar.gamma_multiply(0.92));
}

pub fn chip(ui: &Ui, at: Pos2, anchor: Align2, words: String, fill: Color32) {
    let galley = ui.painter().layout(words, theme::small(), OVERLAY.strong, 260.0);
    let rect = anchor.anchor_size(at, galley.size() + vec2(12.0, 6.0));
    let rect = rect.translate((ui.clip_rect().max - rect.max).min(Vec2::ZERO));
    ui.painter().rect_filled(rect, RADIUS, fill);
    ui.painter().galley(rect.min + vec2(6.0, 3.0), galley, OVERLAY.strong);
}

pub enum Viewpoint {
    Fixed(Orbit),
    /// Close to the selected device, wherever it goes.
    Following,
}

/// The buttons in the picture's corner. Returns the viewpoint that was chosen.
pub fn viewpoints(
    ui: &mut Ui,
    picture: Rect,
    home: Orbit,
    stations: &[(Words, Camera)],
    selected: &str,
) -> Option<Viewpoint> {
    let ui = &mut corner(ui, picture, Layout::right_to_left(Align::Min));
    let button = |icon: &str| {
        Button::new(RichText::new(icon).size(15.0).color(OVERLAY.text)).fill(OVERLAY.bar.gamma_multiply(0.8))
    };
    ui.add(button(icon::QUESTION)).on_hover_text(ui_text!("ui-view-help"));
    let menu = Popup::menu(&ui.add(button(icon::VIDEO_CAMERA)).on_hover_text(ui_text!("ui-viewpoints")));
    let views = [
        (ui_text!("ui-view-home"), home),
        (ui_text!("ui-view-top"), home.seen_from(0.0, 89.0)),
        (ui_text!("ui-view-front"), home.seen_from(0.0, 5.0)),
        (ui_text!("ui-view-side"), home.seen_from(90.0, 5.0)),
    ];
    let stations = stations.iter().map(|(title, camera)| (title.to_string(), Orbit::from(*camera)));
    let views = views.into_iter().chain(stations).map(|(name, orbit)| (name, Viewpoint::Fixed(orbit)));
    let views = views.chain([(ui_text!("ui-view-follow", device = selected), Viewpoint::Following)]);
    menu.show(|ui| views.filter(|(name, _)| ui.button(name).clicked()).last())?.inner.map(|(_, view)| view)
}
