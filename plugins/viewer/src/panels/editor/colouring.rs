//! A program's text in colours.

use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, FontId};
use labtwin_plc::editing::Class;

use crate::syntax::Syntax;
use crate::theme::Palette;

pub const LINE_HEIGHT: f32 = 18.0;

pub fn font() -> FontId {
    FontId::monospace(13.0)
}

pub fn colour(class: Class, palette: &Palette) -> Color32 {
    match class {
        Class::Keyword | Class::Directive => palette.accent,
        Class::Type => palette.code_type,
        Class::Function | Class::Label => palette.code_call,
        Class::Number | Class::Text | Class::Address => palette.code_literal,
        Class::Comment => palette.subdued,
        Class::Name | Class::Operator => palette.text,
    }
}

/// Remembers its last text, which a frame almost always asks for again.
#[derive(Default)]
pub struct Colouring {
    job: LayoutJob,
    plain: Color32,
}

impl Colouring {
    pub fn of(&mut self, syntax: Syntax, text: &str, palette: &Palette) -> LayoutJob {
        if self.job.text != text || self.plain != palette.text || self.job.sections.is_empty() {
            let mut job = LayoutJob::default();
            let mut add = |part: &str, color| {
                job.append(
                    part,
                    0.0,
                    TextFormat {
                        font_id: font(),
                        color,
                        line_height: Some(LINE_HEIGHT),
                        ..TextFormat::default()
                    },
                );
            };
            let mut done = 0;
            for (range, class) in syntax.highlight(text) {
                add(&text[done..range.start], palette.text);
                done = range.end;
                add(&text[range], colour(class, palette));
            }
            add(&text[done..], palette.text);
            (self.job, self.plain) = (job, palette.text);
        }
        self.job.clone()
    }
}
