//! The program editor: files, tools, remarks and problems around the code.

mod code;
mod colouring;
mod completion;
mod margins;

use egui::{Align, Button, ComboBox, Frame, Key, Modifiers, Panel, Popup, RichText, ScrollArea, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::NodeId;
use labtwin_plc::as_plc;
use labtwin_runner::{Control, Step};
use labtwin_text::{Diagnostic, Place};

use super::remarks::{remark_on_edits, strip};
use crate::programs::{Drafts, Errand, Goal, Programs, Project};
use crate::session::Session;
use crate::theme::{self, palette};
use crate::widgets::{
    cell, icon_button, labelled, list_row, primary_button, sentence, severity_style, take_left, take_right,
    to_the_right, toolbar,
};
use code::{Code, Target};

const PROBLEM_ROW: f32 = 38.0;

#[derive(Default)]
pub struct Editor {
    /// The name of the file in front.
    file: String,
    code: Code,
}

impl Editor {
    /// Brings a line of a file to the front.
    pub fn go_to_line(&mut self, file: &str, line: usize) {
        (self.file, self.code.target) = (file.to_owned(), Some(Target::Line(line)));
    }

    fn go_to(&mut self, place: &Place) {
        (self.file, self.code.target) = (place.source.name.clone(), Some(Target::Cursor(place.span.start)));
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, programs: &mut Programs) {
        let Some(plc) = session.plc() else {
            return crate::widgets::empty_state(ui, sentence(ui_text!("ui-no-plc")));
        };
        let errand = match programs.of(plc) {
            Some((project, drafts)) => self.show_project(ui, session, project, drafts),
            None => ui
                .centered_and_justified(|ui| ui.link(ui_text!("ui-load-program")))
                .inner
                .clicked()
                .then_some(Errand::LoadFile),
        };
        errand.into_iter().for_each(|errand| programs.ask(session, plc, errand));
    }

    fn show_project(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        project: &mut Project,
        drafts: &Drafts,
    ) -> Option<Errand> {
        let is_main =
            |buffer: &crate::programs::Buffer| buffer.location.name().to_lowercase().starts_with("main.");
        let front = project.buffers.iter().position(|buffer| buffer.saved.name == self.file);
        let front = front.or_else(|| project.buffers.iter().position(is_main)).unwrap_or(0);
        ui.spacing_mut().item_spacing.y = 0.0;
        let errand = toolbar(ui, |ui| {
            self.choose_file(ui, project, front);
            to_the_right(ui, |ui| {
                let errand = file_tools(ui, session, project, drafts);
                if as_plc(session.node(project.plc)).is_some() {
                    step_tools(ui, session, project.plc);
                }
                // Here it can come and go at each step without moving the code.
                if let Some(halt) = session.snapshot.halt.as_ref().filter(|halt| halt.plc == project.plc) {
                    let words = labelled(
                        icon::PAUSE_CIRCLE,
                        ui_text!("ui-halted", line = halt.line.line, stack = halt.stack.join(" › ")),
                    );
                    ui.add(egui::Label::new(RichText::new(words).color(palette(ui).amber)).truncate());
                }
                errand
            })
        });
        remarks(ui, session, project, front, drafts);
        let fault = labtwin_lab::program_fault(session.node(project.plc)).cloned();
        let problems: Vec<Diagnostic> = fault.into_iter().chain(project.problems.iter().cloned()).collect();
        // The list keeps its height, or it would cover the line that is being typed.
        let list = Panel::bottom("problems").frame(Frame::new().fill(palette(ui).bar)).resizable(true);
        list.default_size(2.0 * PROBLEM_ROW + 2.0)
            .min_size(PROBLEM_ROW)
            .show(ui, |ui| self.show_problems(ui, &problems));
        if front < project.buffers.len()
            && let Some(text) = self.code.show(ui, session, project, front, &problems)
        {
            project.buffers[front].edit(text, drafts);
            project.want(Goal::Check);
            session.waker.now();
        }
        errand
    }

    fn choose_file(&mut self, ui: &mut Ui, project: &Project, front: usize) {
        let root = project.location.to_string();
        let title = |index: usize| {
            let buffer = &project.buffers[index];
            let inside = buffer
                .saved
                .name
                .strip_prefix(&root)
                .map(|rest| rest.trim_start_matches(['/', '\\']).to_owned());
            let name = inside.filter(|rest| !rest.is_empty()).unwrap_or_else(|| buffer.location.name());
            if buffer.is_dirty() { format!("{name} •") } else { name }
        };
        match project.buffers.len() {
            0 => drop(ui.strong(project.location.name())),
            1 => drop(ui.strong(title(0)).on_hover_text(&project.buffers[0].saved.name)),
            count => {
                let mut chosen = front;
                ComboBox::from_id_salt("file").width(200.0).height(480.0).show_index(
                    ui,
                    &mut chosen,
                    count,
                    title,
                );
                self.file.clone_from(&project.buffers[chosen].saved.name);
            }
        }
    }

    fn show_problems(&mut self, ui: &mut Ui, problems: &[Diagnostic]) {
        let palette = palette(ui);
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
            if problems.is_empty() {
                crate::widgets::padded(ui, |ui| ui.weak(labelled(icon::CHECK, ui_text!("ui-no-problems"))));
            }
            for problem in problems {
                let (mut row, response) = list_row(ui, PROBLEM_ROW, false);
                let (icon, colour) = severity_style(ui, problem.severity);
                cell(
                    ui,
                    take_left(&mut row, 22.0),
                    Align::Min,
                    icon,
                    egui::FontId::proportional(15.0),
                    colour,
                );
                let (mut top, bottom) = row.shrink2(egui::vec2(0.0, 3.0)).split_top_bottom_at_fraction(0.5);
                if let Some(place) = &problem.place {
                    let file = place.source.name.rsplit(['/', '\\']).next().unwrap_or_default();
                    let used = cell(
                        ui,
                        top,
                        Align::Max,
                        format!("{file}:{}", place.line()),
                        theme::code(),
                        palette.subdued,
                    );
                    take_right(&mut top, used + 10.0);
                }
                cell(ui, top, Align::Min, sentence(&problem.message), theme::body(), palette.strong);
                cell(
                    ui,
                    bottom,
                    Align::Min,
                    problem.hint.as_ref().map_or_else(String::new, sentence),
                    theme::body(),
                    palette.subdued,
                );
                let response = response.on_hover_ui(|ui| crate::widgets::problem_text(ui, problem));
                problem.place.iter().filter(|_| response.clicked()).for_each(|place| self.go_to(place));
            }
        });
    }
}

fn file_tools(ui: &mut Ui, session: &mut Session, project: &mut Project, drafts: &Drafts) -> Option<Errand> {
    let label = if project.is_bundled() { ui_text!("ui-apply") } else { ui_text!("ui-save") };
    let (label, has_news) = (labelled(icon::FLOPPY_DISK, label), project.has_news());
    let button = if has_news { primary_button(ui, label) } else { Button::new(label) };
    let is_clicked = ui.add_enabled(has_news, button).on_hover_text(ui_text!("ui-save-tooltip")).clicked();
    if is_clicked || ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::S)) {
        session.complaints.extend(project.save(drafts).err());
        session.waker.now();
    }
    let mut errands = vec![
        (ui_text!("ui-load-program"), Errand::LoadFile),
        (ui_text!("ui-load-folder"), Errand::LoadFolder),
    ];
    errands.extend(project.is_bundled().then(|| (ui_text!("ui-save-copy"), Errand::SaveCopy)));
    let menu = Popup::menu(&icon_button(ui, icon::FOLDER_OPEN, ui_text!("ui-program-files")));
    menu.show(|ui| errands.into_iter().filter(|(label, _)| ui.button(label).clicked()).last())?
        .inner
        .map(|(_, errand)| errand)
}

fn step_tools(ui: &mut Ui, session: &Session, plc: NodeId) {
    ui.separator();
    // Shift+F11 must be asked for before F11, which would take it too.
    let steps = [
        (icon::ARROW_LINE_UP, ui_text!("ui-step-out"), Modifiers::SHIFT, Key::F11, Step::Out(plc)),
        (icon::ARROW_LINE_DOWN, ui_text!("ui-step-into"), Modifiers::NONE, Key::F11, Step::Into(plc)),
        (icon::ARROW_ARC_RIGHT, ui_text!("ui-step-over"), Modifiers::NONE, Key::F10, Step::Over(plc)),
    ];
    let tools = ui.add_enabled_ui(session.snapshot.links.is_empty(), |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for (icon, tooltip, modifiers, key, step) in steps {
            if icon_button(ui, icon, tooltip).clicked()
                || ui.input_mut(|input| input.consume_key(modifiers, key))
            {
                session.send(Control::Step(step));
            }
        }
    });
    tools.response.on_disabled_hover_text(ui_text!("ui-time-locked"));
}

/// What must be known before the code is read: that it is not the one that runs, or has changed outside.
fn remarks(ui: &mut Ui, session: &Session, project: &mut Project, front: usize, drafts: &Drafts) {
    if project.is_held_back {
        let words =
            if project.has_loaded() { ui_text!("ui-held-back") } else { ui_text!("ui-no-program-yet") };
        strip(ui, palette(ui).fault, icon::X_CIRCLE, words, &[]);
    }
    let is_bundled = project.is_bundled();
    let Some(buffer) = project.buffers.get_mut(front) else { return };
    if remark_on_edits(ui, buffer, drafts, is_bundled) {
        project.want(Goal::Reload);
        session.waker.now();
    }
}
