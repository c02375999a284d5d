//! The window's log. After a double click there is no terminal that would keep its messages.

use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;
use std::sync::OnceLock;

use labtwin_links::database::data_folder;

const MOST_BYTES: u64 = 1 << 20;

static LOG: OnceLock<File> = OnceLock::new();

pub fn path() -> PathBuf {
    data_folder().join("labtwin.log")
}

/// Starts the log, and keeps the one before it. The lab also runs without.
pub fn start() {
    let (folder, path) = (data_folder(), path());
    let _ = fs::create_dir_all(&folder).and_then(|()| fs::rename(&path, folder.join("labtwin.old.log")));
    if let Ok(file) = File::create(path) {
        LOG.get_or_init(|| file);
    }
    write(&format!("labtwin {} on {}\n", env!("CARGO_PKG_VERSION"), std::env::consts::OS));
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        write(&format!("{panic}\n"));
        usual_hook(panic);
    }));
}

/// Does nothing before `start`, or once the log is full.
pub fn write(lines: &str) {
    if let Some(mut file) = LOG.get().filter(|file| file.metadata().is_ok_and(|file| file.len() < MOST_BYTES))
    {
        let _ = file.write_all(lines.as_bytes());
    }
}
