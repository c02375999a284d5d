//! The text field, with its indenting and completion.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{
    Align, Event, EventFilter, Frame, Id, Key, Modifiers, Rect, ScrollArea, TextBuffer, TextEdit, Ui, vec2,
};
use labtwin_lab::Toolchain;
use labtwin_text::Diagnostic;

use super::colouring::{self, Colouring};
use super::completion::{Answer, Offer};
use super::margins::{GUTTER, Margins};
use crate::programs::{Buffer, Project};
use crate::session::Session;
use crate::syntax::Syntax;
use crate::theme::palette;

/// A place to scroll to.
#[derive(Clone, Copy)]
pub enum Target {
    Line(usize),
    /// A byte offset, where the cursor goes too.
    Cursor(usize),
}

#[derive(Default)]
pub struct Code {
    pub target: Option<Target>,
    colouring: Colouring,
    offer: Option<Offer>,
    /// Where the cursor was last, in the text and on the screen.
    byte: usize,
    caret: Option<Rect>,
}

/// egui counts letters, and the compiler counts bytes.
pub fn cursor_at(text: &str, byte: usize) -> CCursor {
    CCursor::new(text[..text.floor_char_boundary(byte)].chars().count())
}

fn byte_at(text: &str, cursor: CCursor) -> usize {
    text.char_indices().nth(cursor.index.0).map_or(text.len(), |(byte, _)| byte)
}

fn put_cursor(ui: &Ui, id: Id, cursor: CCursor) {
    let mut state = TextEditState::load(ui.ctx(), id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::one(cursor)));
    state.store(ui.ctx(), id);
    ui.memory_mut(|memory| memory.request_focus(id));
}

impl Code {
    /// Returns the new text, if it was edited.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        project: &mut Project,
        front: usize,
        problems: &[Diagnostic],
    ) -> Option<String> {
        let buffer = &project.buffers[front];
        let (id, syntax, mut text) =
            (Id::new(&buffer.saved.name), Syntax::of(&buffer.location)?, buffer.text.clone());
        self.take_answer(ui, id, &mut text);
        if let Some(Target::Cursor(byte)) = self.target {
            put_cursor(ui, id, cursor_at(&text, byte));
        }
        let has_focus = ui.memory(|memory| memory.has_focus(id));
        if has_focus {
            keep_indent(ui, id, &text);
        }
        let is_asked = has_focus && ui.input_mut(|input| input.consume_key(Modifiers::CTRL, Key::Space));
        let (palette, size) = (palette(ui), ui.available_size());

        let shown = ScrollArea::both().id_salt(id).auto_shrink(false).animated(false).show(ui, |ui| {
            let mut layouter = |ui: &Ui, text: &dyn TextBuffer, _: f32| {
                let job = self.colouring.of(syntax, text.as_str(), palette);
                ui.fonts_mut(|fonts| fonts.layout_job(job))
            };
            let keys = EventFilter {
                tab: true,
                horizontal_arrows: true,
                vertical_arrows: true,
                escape: self.offer.is_some(),
            };
            let field = TextEdit::multiline(&mut text)
                .id(id)
                .font(colouring::font())
                .layouter(&mut layouter)
                .event_filter(keys);
            let frame = Frame::NONE.inner_margin(egui::Margin {
                left: GUTTER as i8 + 6,
                right: 20,
                top: 4,
                bottom: 60,
            });
            let output =
                field.frame(frame).desired_width(size.x - 1.0).min_size(size - vec2(1.0, 1.0)).show(ui);
            let line = self.target.take().map(|target| match target {
                Target::Line(line) => line,
                Target::Cursor(byte) => text[..text.floor_char_boundary(byte)].matches('\n').count() + 1,
            });
            if let Some(row) = line.and_then(|line| output.galley.rows.get(line - 1)) {
                let row = Rect::from_min_size(
                    output.galley_pos + vec2(-GUTTER, row.pos.y),
                    vec2(1.0, colouring::LINE_HEIGHT),
                );
                if !ui.clip_rect().shrink2(vec2(0.0, 40.0)).y_range().contains(row.center().y) {
                    ui.scroll_to_rect(row, Some(Align::Center));
                }
            }
            let cursor = output.cursor_range.map(|range| range.primary);
            let margins = Margins { galley: &output.galley, origin: output.galley_pos, text: &text };
            margins.show(
                ui,
                session,
                project.plc,
                &mut project.buffers[front],
                problems,
                cursor.filter(|_| has_focus),
            );
            let caret = cursor
                .map(|cursor| output.galley.pos_from_cursor(cursor).translate(output.galley_pos.to_vec2()));
            cursor.zip(caret)
        });

        let caret = shown.inner;
        let is_edited = text != project.buffers[front].text;
        if let Some(byte) = caret.map(|(cursor, _)| byte_at(&text, cursor)) {
            let is_typed = is_edited
                && ui.input(|input| input.events.iter().any(|event| matches!(event, Event::Text(_))));
            let is_in_word =
                text[..byte].ends_with(|letter: char| letter.is_alphanumeric() || "_.".contains(letter));
            if is_asked || (is_typed && is_in_word) {
                self.offer = offer(session, project, front, &text, byte);
            } else if is_edited || byte != self.byte {
                self.offer = None;
            }
            self.byte = byte;
        }
        // A click on the list takes the cursor from the text, so its place is remembered.
        self.caret = caret.map(|(_, caret)| caret).or(self.caret);
        let is_pointed_at =
            self.offer.as_mut().zip(self.caret).is_some_and(|(offer, caret)| offer.show(ui, caret));
        self.offer.take_if(|_| !has_focus && !is_pointed_at);
        is_edited.then_some(text)
    }

    fn take_answer(&mut self, ui: &Ui, id: Id, text: &mut String) {
        match self.offer.as_mut().map(|offer| offer.answer(ui)) {
            None | Some(Answer::Waiting) => return,
            Some(Answer::Accepted(range, word)) if text.get(range.clone()).is_some() => {
                let end = range.start + word.len();
                text.replace_range(range, &word);
                put_cursor(ui, id, cursor_at(text, end));
            }
            Some(_) => {}
        }
        self.offer = None;
    }
}

fn offer(session: &Session, project: &Project, front: usize, text: &str, byte: usize) -> Option<Offer> {
    let mut sources: Vec<_> = project.buffers.iter().map(Buffer::source).collect();
    text.clone_into(&mut std::sync::Arc::make_mut(&mut sources[front]).text);
    let (syntax, toolchain) =
        (Syntax::of(&project.buffers[front].location)?, Toolchain::of(session.node(project.plc))?);
    Offer::new(text, syntax.complete(toolchain, &sources, front, byte)?)
}

/// Enter starts the new line as far in as the old one.
fn keep_indent(ui: &Ui, id: Id, text: &str) {
    let Some(range) = TextEditState::load(ui.ctx(), id).and_then(|state| state.cursor.char_range()) else {
        return;
    };
    let line = text[..byte_at(text, range.sorted_cursors()[0])].rsplit('\n').next().unwrap_or_default();
    let indent = &line[..line.len() - line.trim_start().len()];
    ui.input_mut(|input| {
        for event in &mut input.events {
            match event {
                Event::Key { key: Key::Enter, pressed: true, .. } => {
                    *event = Event::Paste(format!("\n{indent}"))
                }
                Event::Paste(pasted) => *pasted = pasted.replace("\r\n", "\n"),
                _ => {}
            }
        }
    });
}
