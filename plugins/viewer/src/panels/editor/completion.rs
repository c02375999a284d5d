//! The list of words that fit at the cursor.

use std::ops::Range;

use egui::{Align, Area, Frame, Key, Modifiers, Order, Rect, Ui, pos2};
use labtwin_plc::editing::Completion;

use super::colouring;
use crate::theme::{self, DENSE_ROW, palette};
use crate::widgets::{cell, list_row, take_left};

const SHOWN: usize = 8;

pub struct Offer {
    /// The bytes that a word replaces.
    range: Range<usize>,
    words: Vec<Completion>,
    chosen: usize,
    clicked: Option<usize>,
}

pub enum Answer {
    Waiting,
    Dismissed,
    Accepted(Range<usize>, String),
}

impl Offer {
    /// Nothing is offered for a word that is already whole: Enter must then end the line.
    pub fn new(text: &str, (range, words): (Range<usize>, Vec<Completion>)) -> Option<Self> {
        let is_whole = words.iter().any(|offered| offered.word.eq_ignore_ascii_case(&text[range.clone()]));
        (!words.is_empty() && !is_whole).then_some(Self { range, words, chosen: 0, clicked: None })
    }

    /// Takes its keys before the text field sees them.
    pub fn answer(&mut self, ui: &Ui) -> Answer {
        // In a slow frame more may have been typed, and then the keys were not meant for this list.
        if ui.input(|input| input.events.iter().any(|event| matches!(event, egui::Event::Text(_)))) {
            return Answer::Dismissed;
        }
        let key = |key: Key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let count = self.words.len();
        self.chosen =
            (self.chosen + count + usize::from(key(Key::ArrowDown)) - usize::from(key(Key::ArrowUp))) % count;
        match self.clicked.or((key(Key::Enter) || key(Key::Tab)).then_some(self.chosen)) {
            Some(index) => Answer::Accepted(self.range.clone(), self.words[index].word.clone()),
            None if key(Key::Escape) => Answer::Dismissed,
            None => Answer::Waiting,
        }
    }

    /// Returns whether the mouse is over it.
    pub fn show(&mut self, ui: &Ui, caret: Rect) -> bool {
        let height = self.words.len().min(SHOWN) as f32 * DENSE_ROW + 8.0;
        let fits_below = caret.bottom() + height < ui.ctx().viewport_rect().bottom();
        let at =
            pos2(caret.left() - 20.0, if fits_below { caret.bottom() + 2.0 } else { caret.top() - height });
        let first = (self.chosen + 1).saturating_sub(SHOWN);
        let area = Area::new("completion".into()).order(Order::Foreground).fixed_pos(at).fade_in(false).show(
            ui.ctx(),
            |ui| {
                Frame::popup(ui.style()).inner_margin(2).show(ui, |ui| {
                    ui.set_width(340.0);
                    ui.spacing_mut().item_spacing.y = 0.0;
                    for (index, offered) in self.words.iter().enumerate().skip(first).take(SHOWN) {
                        let (mut row, response) = list_row(ui, DENSE_ROW, index == self.chosen);
                        let used = cell(
                            ui,
                            row,
                            Align::Min,
                            &offered.word,
                            theme::code(),
                            colouring::colour(offered.class, palette(ui)),
                        );
                        take_left(&mut row, used + 12.0);
                        cell(ui, row, Align::Max, &offered.detail, theme::small(), palette(ui).subdued);
                        self.clicked = self.clicked.or(response.clicked().then_some(index));
                    }
                });
            },
        );
        area.response.contains_pointer()
    }
}
