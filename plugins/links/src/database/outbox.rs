//! Devices that wait on the user's disk until their database has taken them.

use std::fs;
use std::path::{Path, PathBuf};

use labtwin_core::fingerprint;
use labtwin_text::{Diagnostic, Location, PendingFile, save_file, text};
use serde::{Deserialize, Serialize};

use super::{Database, DatabaseUrl, StoredDevice};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Waiting {
    version: u32,
    device: StoredDevice,
}

/// What waits for one database.
pub struct Outbox {
    url: DatabaseUrl,
    folder: PathBuf,
}

impl Outbox {
    /// In the user's own data folder.
    pub fn usual(url: &DatabaseUrl) -> Self {
        Self::in_folder(&super::data_folder().join("outbox"), url)
    }

    /// In any folder, which the outboxes of all databases share.
    pub fn in_folder(folder: &Path, url: &DatabaseUrl) -> Self {
        Self { url: url.clone(), folder: folder.join(fingerprint(&url.to_string())) }
    }

    /// Keeps a device until [`Outbox::open`] next succeeds.
    pub fn keep(&self, device: StoredDevice) -> Result<(), Diagnostic> {
        device.check_name()?;
        let path = self.folder.join(format!("{}.json", fingerprint(&device.name)));
        fs::create_dir_all(&self.folder).map_err(|error| PendingFile::failure(&path, &error))?;
        let content = serde_json::to_vec(&Waiting { version: VERSION, device }).expect("strings are JSON");
        Ok(save_file(&path, &content)?)
    }

    /// The devices that wait, each with its file. One of a later release stays for that release.
    fn waiting(&self) -> Vec<(Location, StoredDevice)> {
        let read = |file: Location| {
            let waiting: Waiting =
                serde_json::from_slice(&fs::read(self.folder.join(file.name())).ok()?).ok()?;
            (waiting.version == VERSION).then_some((file, waiting.device))
        };
        Location::disk(&self.folder).entries().into_iter().filter_map(read).collect()
    }

    /// Opens the database and hands it all that waits.
    pub fn open(&self) -> Result<Database, Diagnostic> {
        let deliver = || {
            let mut database = Database::open(&self.url)?;
            for (file, device) in self.waiting() {
                database.put(&device)?;
                // It may have been saved anew meanwhile. If it stays, it is only stored once more.
                if self.waiting().iter().any(|(_, now)| *now == device) {
                    let _ = fs::remove_file(self.folder.join(file.name()));
                }
            }
            Ok(database)
        };
        deliver().map_err(|problem: Diagnostic| {
            let names: Vec<String> = self.waiting().into_iter().map(|(_, device)| device.name).collect();
            problem.hint((!names.is_empty()).then(|| text!("db-waiting", names = names.join(", "))))
        })
    }
}
