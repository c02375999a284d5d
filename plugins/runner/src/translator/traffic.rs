//! What the router and the gateway pass, on its way to whoever shows it.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};
use labtwin_epsnet::translator::{Log, LogStyle};
use labtwin_text::Text;

/// A reader that falls further behind loses lines, and never holds the traffic up.
const WAITING: usize = 4096;

/// Where bytes went.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Way {
    /// Towards the PLC.
    Onward,
    /// Towards the student.
    Back,
    /// Nowhere, for this reason.
    Dropped(Text),
}

/// One datagram or frame.
#[derive(Debug, Clone)]
pub struct Passage {
    /// Since the start.
    pub time: Duration,
    /// The port that it came to or left by.
    pub port: u16,
    /// The student or the client, where that is known.
    pub peer: String,
    /// Where it went.
    pub way: Way,
    /// Its bytes.
    pub bytes: Vec<u8>,
}

/// The writing end.
#[derive(Clone)]
pub struct Tap {
    start: Instant,
    passages: Sender<Passage>,
    skipped: Arc<AtomicU64>,
}

impl Tap {
    pub(super) fn note(&self, port: u16, peer: Option<impl ToString>, way: Way, bytes: &[u8]) {
        let peer = peer.map_or_else(String::new, |peer| peer.to_string());
        if self
            .passages
            .try_send(Passage { time: self.start.elapsed(), port, peer, way, bytes: bytes.to_vec() })
            .is_err()
        {
            self.skipped.fetch_add(1, Ordering::Relaxed);
        }
    }
}

/// The reading end.
pub struct Traffic {
    passages: Receiver<Passage>,
    skipped: Arc<AtomicU64>,
    logs: BTreeMap<u16, Log>,
}

impl Traffic {
    /// Both ends.
    pub fn open() -> (Tap, Self) {
        let ((sender, passages), skipped) = (crossbeam_channel::bounded(WAITING), Arc::default());
        (
            Tap { start: Instant::now(), passages: sender, skipped: Arc::clone(&skipped) },
            Self { passages, skipped, logs: BTreeMap::new() },
        )
    }

    /// Takes what waits, each with its bytes in words. With the log off, only what was dropped.
    pub fn take(&mut self, style: LogStyle) -> Vec<(Passage, String)> {
        let is_shown = |passage: &Passage| style != LogStyle::Off || matches!(passage.way, Way::Dropped(_));
        let show = |passage: Passage| {
            let words = self.logs.entry(passage.port).or_default().show(style, &passage.bytes);
            (passage, words)
        };
        self.passages.try_iter().take(WAITING).filter(is_shown).map(show).collect()
    }

    /// How many were not shown since the last call, because the reader was too slow.
    pub fn take_skipped(&self) -> u64 {
        self.skipped.swap(0, Ordering::Relaxed)
    }
}
