//! The scene's task: its text, the student's answers, and the goals with how each has fared.

mod goals;
mod sheet;

use egui::{ScrollArea, Ui};
use egui_commonmark::{CommonMarkCache, CommonMarkViewer};

use crate::programs::Programs;
use crate::session::Session;
use crate::widgets::padded;
pub use goals::Goals;
pub use sheet::SheetEditor;

#[derive(Default)]
pub struct Task {
    cache: CommonMarkCache,
    pub goals: Goals,
    pub sheet: SheetEditor,
}

impl Task {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, programs: &mut Programs) {
        let task = session.setup.task.clone().unwrap_or_default().to_string();
        self.goals.show_tools(ui, session, programs, &mut self.sheet);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.spacing_mut().interact_size.y = 16.0;
            // Once there are results, they are what the student is looking for.
            let has_results = self.goals.has_results();
            padded(ui, |ui| {
                if has_results {
                    self.goals.show(ui, session);
                }
                let lines: Vec<&str> = task.lines().collect();
                for (index, block) in
                    lines.chunk_by(|a, b| a.starts_with('|') == b.starts_with('|')).enumerate()
                {
                    ui.push_id(index, |ui| match block[0].starts_with('|') {
                        true => crate::markdown::table(ui, &mut self.cache, &block.join("\n")),
                        false => drop(CommonMarkViewer::new().show(ui, &mut self.cache, &block.join("\n"))),
                    });
                    ui.add_space(8.0);
                }
                if !has_results {
                    self.goals.show(ui, session);
                }
            });
        });
    }
}
