//! Tags that the scene wants shown together.

use egui::{ScrollArea, Ui};

use crate::session::Session;
use crate::tag_row::tag_row;
use crate::widgets::empty_state;

pub fn show(ui: &mut Ui, session: &mut Session, number: usize) {
    let tags: Vec<_> =
        session.setup.panels[number].tags.iter().filter_map(|name| session.full_tag(name)).collect();
    if tags.is_empty() {
        return empty_state(ui, ui_text!("ui-panel-empty"));
    }
    ui.add_space(4.0);
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for tag in tags {
            tag_row(ui, session, &tag, &session.full_name(tag.node, &tag.info.name));
        }
    });
}
