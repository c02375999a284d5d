//! What a module prints.

use std::collections::VecDeque;
use std::sync::Arc;

use labtwin_core::{Context, Level};
use labtwin_text::{Diagnostic, text};
use serde::{Deserialize, Serialize};

const KEPT_LINES: usize = 500;
const LINES_A_SECOND: u32 = 100;
const LONGEST_LINE: usize = 1024;

/// One line of a module's output.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ConsoleLine {
    /// When it was printed, in nanoseconds.
    pub time: u64,
    /// 0 information, 1 warning, 2 error.
    pub severity: u8,
    /// With no control characters.
    pub text: String,
}

/// The newest lines of a module's output.
#[derive(Debug, Clone, Default)]
pub struct Console {
    lines: VecDeque<Arc<ConsoleLine>>,
    total: u64,
    unfinished: Option<(u8, String)>,
    /// A second of the lab's time, and how many lines it has had.
    rate: (u64, u32),
}

impl Console {
    /// Oldest first.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = &ConsoleLine> {
        self.lines.iter().map(|line| &**line)
    }

    /// How many lines there have ever been.
    pub fn total(&self) -> u64 {
        self.total
    }

    pub(crate) fn print(&mut self, cx: &mut Context<'_>, severity: i32, text: &str) {
        for piece in text.split_inclusive('\n') {
            let (_, line) = self.unfinished.get_or_insert((severity.clamp(0, 2) as u8, String::new()));
            line.push_str(piece.trim_end_matches(['\r', '\n']));
            if piece.ends_with('\n') || line.len() >= LONGEST_LINE {
                self.end_line(cx);
            }
        }
    }

    /// A line also ends with the call that began it.
    pub(crate) fn end_line(&mut self, cx: &mut Context<'_>) {
        if let Some((severity, text)) = self.unfinished.take() {
            self.add(cx, ConsoleLine { time: cx.now.0, severity, text });
        }
    }

    pub(crate) fn add(&mut self, cx: &mut Context<'_>, line: ConsoleLine) {
        let second = cx.now.0 / 1_000_000_000;
        self.rate = (second, if self.rate.0 == second { self.rate.1.saturating_add(1) } else { 1 });
        if self.rate.1 == LINES_A_SECOND + 1 {
            cx.notice(
                Level::Info,
                text!("tg-prints", line = text!("tg-prints-too-many", limit = LINES_A_SECOND)),
            );
        }
        if self.rate.1 > LINES_A_SECOND {
            return;
        }
        let plain = |letter: char| if letter.is_control() { ' ' } else { letter };
        let text: String = line.text.chars().take(LONGEST_LINE).map(plain).collect();
        let words = match line.severity {
            0 => text!("tg-prints", line = &text),
            1 => text!("tg-prints", line = text!("diagnostic-warning", message = &text)),
            _ => text!("tg-prints", line = text!("diagnostic-error", message = &text)),
        };
        cx.notice(Level::Info, Diagnostic::warning(words));
        if self.lines.len() == KEPT_LINES {
            self.lines.pop_front();
        }
        self.lines.push_back(Arc::new(ConsoleLine { text, ..line }));
        self.total += 1;
    }
}
