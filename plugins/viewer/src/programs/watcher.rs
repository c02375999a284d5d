//! Noticing that another editor has saved a file.

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use crate::wake::Waker;

/// Looking is cheap, and unlike the system's notices it works on network drives too.
const PERIOD: Duration = Duration::from_millis(200);

pub struct Watcher {
    lists: Sender<Vec<PathBuf>>,
    changes: Receiver<()>,
}

type Look = Vec<Option<(SystemTime, u64)>>;

fn look(paths: &[PathBuf]) -> Look {
    let stamp =
        |path: &PathBuf| fs::metadata(path).ok().and_then(|file| Some((file.modified().ok()?, file.len())));
    paths.iter().map(stamp).collect()
}

impl Watcher {
    pub fn start(waker: Waker) -> Self {
        let ((lists, new_lists), (changed, changes)) =
            (crossbeam_channel::unbounded(), crossbeam_channel::bounded(1));
        std::thread::spawn(move || {
            let (mut paths, mut reported, mut last) = (Vec::new(), Look::new(), Look::new());
            loop {
                match new_lists.recv_timeout(PERIOD) {
                    // A file may have changed since it was read, so a new list counts as a change.
                    Ok(list) if list != paths => (paths, reported) = (list, Look::new()),
                    Ok(_) | Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return,
                }
                // A file that is still being written looks different each time.
                let before = std::mem::replace(&mut last, look(&paths));
                if last == before && last != reported {
                    reported.clone_from(&last);
                    let _ = changed.try_send(());
                    waker.now();
                }
            }
        });
        Self { lists, changes }
    }

    pub fn watch(&self, paths: Vec<PathBuf>) {
        let _ = self.lists.send(paths);
    }

    /// Whether a file may have changed since the last call.
    pub fn has_news(&self) -> bool {
        self.changes.try_recv().is_ok()
    }
}
