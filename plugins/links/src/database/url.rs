//! Where a database is. Nothing here ever shows a password.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use labtwin_text::{Diagnostic, text};

const PASSWORD_VARIABLE: &str = "LABTWIN_DB_PASSWORD";

/// A SQLite file or a server's database. `Display` and `Debug` leave the password out.
#[derive(Clone, PartialEq, Eq)]
pub enum DatabaseUrl {
    /// A file.
    Sqlite(PathBuf),
    /// MySQL or MariaDB.
    Server {
        /// The server's name or address.
        host: String,
        /// Its TCP port.
        port: u16,
        /// The account.
        user: String,
        /// Empty for none.
        password: String,
        /// Empty while none is chosen.
        database: String,
    },
}

impl DatabaseUrl {
    /// The user's own file, which needs no set-up.
    pub fn usual() -> Self {
        Self::Sqlite(super::data_folder().join("devices.sqlite"))
    }

    /// The last name of a file, or the database on a server.
    pub fn name(&self) -> String {
        match self {
            Self::Sqlite(path) => path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            Self::Server { database, .. } => database.clone(),
        }
    }

    /// Another database in the same folder, or on the same server.
    #[must_use]
    pub fn sibling(mut self, name: &str) -> Self {
        match &mut self {
            Self::Sqlite(path) => path.set_file_name(name),
            Self::Server { database, .. } => name.clone_into(database),
        }
        self
    }
}

impl FromStr for DatabaseUrl {
    type Err = Diagnostic;

    /// A URL with no password takes it from the environment, which keeps it out of the shell's history.
    fn from_str(written: &str) -> Result<Self, Diagnostic> {
        // What was written may hold a password, so no message repeats it.
        let wrong = || Diagnostic::error(text!("db-url")).hint(text!("db-url-hint"));
        let written = written.trim();
        let (scheme, rest) = written.split_once(':').unwrap_or(("", written));
        match scheme.to_ascii_lowercase().as_str() {
            "mysql" | "mariadb" => {
                let rest = rest.strip_prefix("//").filter(|rest| !rest.contains('?')).ok_or_else(wrong)?;
                let options = mysql::Opts::from_url(&format!("mysql://{rest}")).map_err(|_| wrong())?;
                let password =
                    options.get_pass().map(str::to_owned).or_else(|| std::env::var(PASSWORD_VARIABLE).ok());
                Ok(Self::Server {
                    host: options.get_ip_or_hostname().trim_matches(['[', ']']).to_owned(),
                    port: options.get_tcp_port(),
                    user: options.get_user().unwrap_or_default().to_owned(),
                    password: password.unwrap_or_default(),
                    database: options.get_db_name().unwrap_or_default().to_owned(),
                })
            }
            "sqlite" if !rest.is_empty() => Ok(Self::Sqlite(rest.strip_prefix("//").unwrap_or(rest).into())),
            // One letter is a drive of Windows.
            other if other.len() > 1 || written.is_empty() => Err(wrong()),
            _ => Ok(Self::Sqlite(written.into())),
        }
    }
}

impl fmt::Display for DatabaseUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sqlite(path) => std::path::absolute(path).as_ref().unwrap_or(path).display().fmt(f),
            Self::Server { host, port, user, database, .. } => {
                write!(f, "mysql://{user}@{host}:{port}/{database}")
            }
        }
    }
}

impl fmt::Debug for DatabaseUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
