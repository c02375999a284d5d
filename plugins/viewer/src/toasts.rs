//! Messages: a toast for a few seconds, and a history behind the bell.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use egui::{Align2, Area, Frame, Order, Popup, PopupCloseBehavior, RichText, ScrollArea, Ui, vec2};
use egui_phosphor::regular as icon;
use labtwin_text::Diagnostic;

use crate::theme::{self, palette};
use crate::widgets::{icon_button, problem_text, severity_style};

const SHOWN_FOR: Duration = Duration::from_secs(6);
const MOST_SHOWN: usize = 3;
const MOST_KEPT: usize = 100;
const WIDTH: f32 = 360.0;

pub struct Message {
    /// Who said it, and when.
    pub origin: Option<String>,
    pub content: Diagnostic,
    pub is_good_news: bool,
}

impl From<Diagnostic> for Message {
    fn from(content: Diagnostic) -> Self {
        Self { origin: None, content, is_good_news: false }
    }
}

#[derive(Default)]
pub struct Toasts {
    /// Newest first, each with the time until which it shows.
    messages: VecDeque<(Message, Instant)>,
    has_unread_trouble: bool,
}

impl Toasts {
    pub fn add(&mut self, message: impl Into<Message>) {
        let message = message.into();
        self.has_unread_trouble |= !message.is_good_news;
        self.messages.truncate(MOST_KEPT - 1);
        self.messages.push_front((message, Instant::now() + SHOWN_FOR));
    }

    pub fn show(&mut self, ui: &Ui) {
        let now = Instant::now();
        let mut fresh =
            self.messages.iter_mut().take(MOST_SHOWN).filter(|(_, until)| *until > now).peekable();
        if fresh.peek().is_none() {
            return;
        }
        Area::new("toasts".into())
            .order(Order::Foreground)
            .anchor(Align2::RIGHT_BOTTOM, vec2(-12.0, -8.0 - crate::timeline::HEIGHT))
            .show(ui.ctx(), |ui| {
                for (message, until) in fresh {
                    let toast =
                        Frame::popup(ui.style()).inner_margin(10).show(ui, |ui| show_message(ui, message));
                    if toast.response.interact(egui::Sense::CLICK).clicked() {
                        *until = now;
                    }
                    ui.ctx().request_repaint_after(*until - now);
                }
            });
    }

    pub fn bell(&mut self, ui: &mut Ui) {
        let bell = if self.has_unread_trouble { icon::BELL_RINGING } else { icon::BELL };
        let response = icon_button(ui, bell, ui_text!("ui-messages"));
        if self.has_unread_trouble {
            ui.painter().circle_filled(response.rect.right_top() + vec2(-6.0, 5.0), 3.0, palette(ui).amber);
        }
        Popup::menu(&response).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
            self.has_unread_trouble = false;
            if self.messages.is_empty() {
                ui.weak(ui_text!("ui-no-messages"));
            }
            ScrollArea::vertical().max_height(420.0).show(ui, |ui| {
                for (message, _) in &self.messages {
                    Frame::new().inner_margin(6).show(ui, |ui| show_message(ui, message));
                }
            });
        });
    }
}

fn show_message(ui: &mut Ui, message: &Message) {
    ui.set_width(WIDTH);
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Wrap);
    let (icon, colour) = match message.is_good_news {
        true => (icon::CHECK_CIRCLE, palette(ui).on),
        false => severity_style(ui, message.content.severity),
    };
    ui.horizontal_top(|ui| {
        ui.label(RichText::new(icon).color(colour).size(16.0));
        ui.vertical(|ui| {
            if let Some(origin) = &message.origin {
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.label(RichText::new(origin).font(theme::small()).color(palette(ui).subdued));
            }
            problem_text(ui, &message.content);
        });
    });
}
