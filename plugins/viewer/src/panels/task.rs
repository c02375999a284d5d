//! The scene's task, from its Markdown.

use egui::{ScrollArea, Ui};
use egui_commonmark::{CommonMarkCache, CommonMarkViewer};

use crate::session::Session;
use crate::widgets::padded;

#[derive(Default)]
pub struct Task(CommonMarkCache);

impl Task {
    pub fn show(&mut self, ui: &mut Ui, session: &Session) {
        let task = session.setup.task.clone().unwrap_or_default().to_string();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.spacing_mut().interact_size.y = 16.0;
            padded(ui, |ui| {
                // A wide table scrolls by itself, or the text after it would run out of the panel too.
                let lines: Vec<&str> = task.lines().collect();
                for (index, block) in
                    lines.chunk_by(|a, b| a.starts_with('|') == b.starts_with('|')).enumerate()
                {
                    let area = ScrollArea::new([block[0].starts_with('|'), false]);
                    ui.push_id(index, |ui| {
                        area.show(ui, |ui| CommonMarkViewer::new().show(ui, &mut self.0, &block.join("\n")))
                    });
                    ui.add_space(8.0);
                }
            });
        });
    }
}
