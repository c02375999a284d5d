//! The editor for a hand-in that is no program: a script, settings or answers.

use egui::{Key, Modifiers, ScrollArea, TextEdit, Ui};
use egui_phosphor::regular as icon;
use labtwin_lab::Setup;
use labtwin_lab::exercise::HAND_IN;
use labtwin_text::{Archive, Diagnostics, Location};

use crate::panels::remarks::remark_on_edits;
use crate::programs::{Buffer, Drafts, Watcher};
use crate::session::Session;
use crate::widgets::{labelled, padded, primary_button, problem_box, to_the_right, toolbar};

#[derive(Default)]
pub struct SheetEditor {
    open: Option<(Buffer, Drafts, Watcher)>,
    problems: Diagnostics,
    /// The scene with what has just been applied, for the lab to start again.
    pub applied: Option<Setup>,
}

impl SheetEditor {
    /// It follows what another editor saves.
    fn buffer(&mut self, session: &Session) -> Option<(&mut Buffer, &Drafts)> {
        let sheet = session.setup.sheet.as_ref()?;
        let (buffer, drafts, watcher) = self.open.get_or_insert_with(|| {
            let (drafts, watcher) = (Drafts::usual(), Watcher::start(session.waker.clone()));
            if let Location::Disk(path) = &sheet.location {
                watcher.watch(vec![path.clone()]);
            }
            (Buffer::open(sheet.location.clone(), sheet.source.clone(), &drafts), drafts, watcher)
        });
        if watcher.has_news() {
            buffer.read_again(drafts);
        }
        Some((buffer, drafts))
    }

    fn load(session: &Session, replacements: &[(String, Location)]) -> Result<Setup, Diagnostics> {
        let others = session.setup.replacements.iter().filter(|(name, _)| name != HAND_IN);
        Setup::load_text(
            &session.setup.location,
            &session.setup.source.text,
            &others.chain(replacements).cloned().collect::<Vec<_>>(),
        )
    }

    /// The text as it stands. It is also saved, unless that would keep the scene from opening.
    pub fn as_typed(&mut self, session: &mut Session) -> Option<(String, Location)> {
        let (buffer, drafts) = self.buffer(session)?;
        // The watcher may not have looked yet.
        buffer.read_again(drafts);
        let (name, mut archive) = (buffer.location.name(), Archive::new(""));
        session.complaints.extend(archive.add(&name, buffer.text.clone().into_bytes()).err().map(Into::into));
        let typed = [(HAND_IN.to_owned(), archive.root().join(&name))];
        let problems = Self::load(session, &typed).err().unwrap_or_default();
        if problems.is_empty() {
            session.complaints.extend(buffer.save(drafts).err().map(Into::into));
        }
        self.problems = problems;
        typed.into_iter().next()
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some((buffer, _)) = self.buffer(session) else { return };
        let is_asked = toolbar(ui, |ui| {
            ui.strong(format!("{}{}", buffer.location.name(), if buffer.is_dirty() { " •" } else { "" }));
            to_the_right(ui, |ui| {
                ui.add(primary_button(ui, labelled(icon::PLAY, ui_text!("ui-sheet-apply"))))
            })
            .on_hover_text(ui_text!("ui-sheet-tooltip"))
            .clicked()
        });
        if is_asked || ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::S)) {
            self.applied = self.as_typed(session).and_then(|typed| Self::load(session, &[typed]).ok());
            session.waker.now();
        }
        self.problems.iter().take(2).for_each(|problem| padded(ui, |ui| problem_box(ui, problem)));
        let Some((buffer, drafts, _)) = &mut self.open else { return };
        remark_on_edits(ui, buffer, drafts, false);
        let mut text = buffer.text.clone();
        let field = TextEdit::multiline(&mut text)
            .code_editor()
            .frame(egui::Frame::NONE.inner_margin(10))
            .desired_width(f32::INFINITY)
            .min_size(ui.available_size());
        if ScrollArea::vertical().auto_shrink(false).show(ui, |ui| ui.add(field)).inner.changed() {
            buffer.edit(text, drafts);
        }
    }
}
