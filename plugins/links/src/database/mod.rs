//! The device database, in SQLite or in MySQL and MariaDB.
//!
//! A [`DatabaseUrl`] says where it is, and a [`Database`] is an open one. Saving goes through the
//! [`Outbox`], so a database that is away or locked loses nothing.

mod connection;
mod outbox;
#[cfg(test)]
mod tests;
mod url;

use std::path::PathBuf;

use labtwin_text::{Diagnostic, text};
use serde::{Deserialize, Serialize};

use connection::Connection;

pub use connection::{MAX_ROWS, Rows};
pub use outbox::Outbox;
pub use url::DatabaseUrl;

/// The schema that this release writes and reads.
pub const SCHEMA_VERSION: u32 = 1;
/// The longest name of a stored device, in letters.
pub const MAX_NAME: usize = 100;

/// The folder of what labtwin keeps for its user.
pub fn data_folder() -> PathBuf {
    let folders = directories::ProjectDirs::from("", "", "labtwin");
    folders.map_or_else(std::env::temp_dir, |folders| folders.data_local_dir().to_owned())
}

/// A device's configuration, apart from any scene.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct StoredDevice {
    /// What it is stored under.
    pub name: String,
    /// Its RON, with no cables and no place.
    pub entry: String,
    /// The text of its GSD, EDS or directory.
    pub description: Option<String>,
}

impl StoredDevice {
    fn check_name(&self) -> Result<(), Diagnostic> {
        let name = &self.name;
        let is_plain = name.trim() == name && !name.contains(char::is_control);
        match is_plain && (1..=MAX_NAME).contains(&name.chars().count()) {
            true => Ok(()),
            false => Err(text!("db-name", limit = MAX_NAME).into()),
        }
    }
}

/// An open database.
pub struct Database {
    connection: Connection,
}

impl Database {
    /// Connects, and changes nothing. A SQLite file is created if it is missing.
    pub fn open(url: &DatabaseUrl) -> Result<Self, Diagnostic> {
        Ok(Self { connection: Connection::open(url)? })
    }

    /// Runs one statement of the user's own.
    pub fn run(&mut self, statement: &str) -> Result<Rows, Diagnostic> {
        self.connection.run(statement, &[], MAX_ROWS)
    }

    /// What the user can choose among: the server's databases, or the SQLite files in this one's folder.
    pub fn siblings(&mut self) -> Result<Vec<String>, Diagnostic> {
        self.connection.siblings()
    }

    /// Creates the tables in a new database, and refuses one of a later release.
    fn prepare(&mut self) -> Result<&mut Connection, Diagnostic> {
        let connection = &mut self.connection;
        let (long_text, options) = connection.dialect();
        connection.change("CREATE TABLE IF NOT EXISTS labtwin_schema (version INTEGER PRIMARY KEY)", &[])?;
        let newest = connection.column("SELECT MAX(version) FROM labtwin_schema", &[])?.pop();
        match newest {
            Some(version) if version == SCHEMA_VERSION.to_string() => {}
            Some(version) => {
                let problem = text!("db-version", version = version, known = SCHEMA_VERSION);
                return Err(Diagnostic::error(problem).hint(text!("db-version-hint")));
            }
            None => {
                let columns = format!(
                    "name VARCHAR({MAX_NAME}) NOT NULL PRIMARY KEY, entry {long_text} NOT NULL, \
                     description {long_text}, saved_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP"
                );
                connection.change(
                    &format!("CREATE TABLE IF NOT EXISTS labtwin_devices ({columns}){options}"),
                    &[],
                )?;
                connection.change(&format!("REPLACE INTO labtwin_schema VALUES ({SCHEMA_VERSION})"), &[])?;
            }
        }
        Ok(connection)
    }

    /// Every stored device by name, without its description.
    pub fn list(&mut self) -> Result<Vec<StoredDevice>, Diagnostic> {
        self.select("SELECT name, entry, NULL FROM labtwin_devices ORDER BY name", &[])
    }

    /// One stored device, whole.
    pub fn get(&mut self, name: &str) -> Result<StoredDevice, Diagnostic> {
        let statement = "SELECT name, entry, description FROM labtwin_devices WHERE name = ?";
        match self.select(statement, &[Some(name)])?.pop() {
            Some(device) => Ok(device),
            None => {
                let known = self.list()?;
                let near = labtwin_text::did_you_mean(name, known.iter().map(|device| device.name.as_str()));
                Err(Diagnostic::error(text!("db-no-device", name = name))
                    .hint(text!("db-list-hint"))
                    .hint(near))
            }
        }
    }

    fn select(&mut self, statement: &str, values: &[Option<&str>]) -> Result<Vec<StoredDevice>, Diagnostic> {
        let rows = self.prepare()?.run(statement, values, usize::MAX)?.rows.into_iter();
        let device = |row: Vec<Option<String>>| {
            let [name, entry, description] = row.try_into().ok()?;
            Some(StoredDevice { name: name?, entry: entry?, description })
        };
        Ok(rows.filter_map(device).collect())
    }

    /// Replaces the device of that name, or adds it.
    fn put(&mut self, device: &StoredDevice) -> Result<(), Diagnostic> {
        let values = [Some(&*device.name), Some(&*device.entry), device.description.as_deref()];
        self.prepare()?
            .change("REPLACE INTO labtwin_devices (name, entry, description) VALUES (?, ?, ?)", &values)
    }

    /// Deletes a stored device.
    pub fn remove(&mut self, name: &str) -> Result<(), Diagnostic> {
        self.get(name)?;
        self.connection.change("DELETE FROM labtwin_devices WHERE name = ?", &[Some(name)])
    }
}
