//! Statements and their rows, alike on SQLite and on a server.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use labtwin_core::decode::hex;
use labtwin_text::{Diagnostic, Location, PendingFile, Text, text};
use mysql::prelude::{Protocol, Queryable};
use rusqlite::types::ValueRef;
use rusqlite::{ErrorCode, limits::Limit};

use super::DatabaseUrl;

/// The most rows that free SQL gives.
pub const MAX_ROWS: usize = 1000;
const MAX_RESULT_BYTES: usize = 32 << 20;
const LONGEST_WAIT: Duration = Duration::from_secs(2);
const LONGEST_STATEMENT: Duration = Duration::from_secs(10);

/// What a statement gave.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Rows {
    /// None for a statement that only changes.
    pub columns: Vec<String>,
    /// `None` is NULL.
    pub rows: Vec<Vec<Option<String>>>,
    /// How many rows it changed.
    pub changed: u64,
    /// There were more rows than these.
    pub is_cut: bool,
    bytes: usize,
}

impl Rows {
    /// Returns whether there was room.
    fn push(&mut self, row: Vec<Option<String>>, most: usize) -> bool {
        self.is_cut = self.rows.len() == most || self.bytes > MAX_RESULT_BYTES;
        if !self.is_cut {
            self.bytes += row.iter().flatten().map(String::len).sum::<usize>();
            self.rows.push(row);
        }
        !self.is_cut
    }
}

enum Driver {
    Sqlite(rusqlite::Connection),
    Server(mysql::Conn),
}

pub struct Connection {
    url: DatabaseUrl,
    driver: Driver,
}

impl Connection {
    pub fn open(url: &DatabaseUrl) -> Result<Self, Diagnostic> {
        let driver = match url {
            DatabaseUrl::Sqlite(path) => {
                if *url == DatabaseUrl::usual() {
                    fs::create_dir_all(super::data_folder())
                        .map_err(|error| PendingFile::failure(path, &error))?;
                }
                Driver::Sqlite(open_file(path).map_err(|error| sqlite_problem(url, error))?)
            }
            DatabaseUrl::Server { host, port, user, password, database } => {
                let options = mysql::OptsBuilder::new()
                    .ip_or_hostname(Some(host))
                    .tcp_port(*port)
                    .prefer_socket(false)
                    .user(Some(user))
                    .pass(Some(password).filter(|password| !password.is_empty()))
                    .db_name(Some(database).filter(|database| !database.is_empty()))
                    .tcp_connect_timeout(Some(LONGEST_WAIT))
                    .read_timeout(Some(LONGEST_STATEMENT))
                    .write_timeout(Some(LONGEST_STATEMENT))
                    .init(vec![format!(
                        "SET SESSION lock_wait_timeout = {0}, innodb_lock_wait_timeout = {0}",
                        LONGEST_WAIT.as_secs()
                    )]);
                Driver::Server(mysql::Conn::new(options).map_err(|error| server_problem(url, error))?)
            }
        };
        Ok(Self { url: url.clone(), driver })
    }

    /// The type of a long text, and what ends a table's definition, so that names compare alike on both.
    pub fn dialect(&self) -> (&'static str, &'static str) {
        match self.driver {
            Driver::Sqlite(_) => ("TEXT", ""),
            Driver::Server(_) => ("LONGTEXT", " CHARACTER SET utf8mb4 COLLATE utf8mb4_bin"),
        }
    }

    pub fn run(&mut self, statement: &str, values: &[Option<&str>], most: usize) -> Result<Rows, Diagnostic> {
        let Self { url, driver } = self;
        match driver {
            Driver::Sqlite(file) => {
                run_in_file(file, statement, values, most).map_err(|error| sqlite_problem(url, error))
            }
            Driver::Server(server) => {
                let rows = match values {
                    [] => server.query_iter(statement).and_then(|result| collect(result, most)),
                    _ => {
                        server.exec_iter(statement, values.to_vec()).and_then(|result| collect(result, most))
                    }
                };
                rows.map_err(|error| server_problem(url, error))
            }
        }
    }

    pub fn change(&mut self, statement: &str, values: &[Option<&str>]) -> Result<(), Diagnostic> {
        self.run(statement, values, 0).map(drop)
    }

    /// The values of a statement with one column, without NULLs.
    pub fn column(&mut self, statement: &str, values: &[Option<&str>]) -> Result<Vec<String>, Diagnostic> {
        Ok(self.run(statement, values, MAX_ROWS)?.rows.into_iter().flatten().flatten().collect())
    }

    pub fn siblings(&mut self) -> Result<Vec<String>, Diagnostic> {
        let DatabaseUrl::Sqlite(path) = &self.url else {
            let mut names = self.column("SHOW DATABASES", &[])?;
            names.retain(|name| {
                !["information_schema", "performance_schema", "mysql", "sys"].contains(&&**name)
            });
            return Ok(names);
        };
        let is_database = |file: &Location| {
            ["sqlite", "sqlite3", "db"].contains(&&*file.ending()) || file.name() == self.url.name()
        };
        Ok(Location::disk(path)
            .parent()
            .entries()
            .into_iter()
            .filter(is_database)
            .map(|file| file.name())
            .collect())
    }
}

fn open_file(path: &Path) -> rusqlite::Result<rusqlite::Connection> {
    // An absolute path cannot be taken for `:memory:` or for a URI.
    let file = rusqlite::Connection::open(std::path::absolute(path).as_deref().unwrap_or(path))?;
    file.busy_timeout(LONGEST_WAIT)?;
    file.set_limit(Limit::SQLITE_LIMIT_LENGTH, MAX_RESULT_BYTES as i32)?;
    Ok(file)
}

fn run_in_file(
    file: &mut rusqlite::Connection,
    statement: &str,
    values: &[Option<&str>],
    most: usize,
) -> rusqlite::Result<Rows> {
    let (end, changed_before) = (Instant::now() + LONGEST_STATEMENT, file.total_changes());
    file.progress_handler(10_000, Some(move || Instant::now() > end))?;
    let mut statement = file.prepare(statement)?;
    let columns: Vec<String> = statement.column_names().map(str::to_owned).collect();
    let (count, mut result) = (columns.len(), Rows { columns, ..Rows::default() });
    let shown = |value: ValueRef<'_>| match value {
        ValueRef::Null => None,
        ValueRef::Integer(number) => Some(number.to_string()),
        ValueRef::Real(number) => Some(number.to_string()),
        ValueRef::Text(bytes) => Some(String::from_utf8_lossy(bytes).into_owned()),
        ValueRef::Blob(bytes) => Some(hex(bytes)),
    };
    let mut rows = statement.query(rusqlite::params_from_iter(values))?;
    while let Some(row) = rows.next()?
        && result
            .push((0..count).map(|column| row.get_ref(column).map(shown)).collect::<Result<_, _>>()?, most)
    {
    }
    Ok(Rows { changed: file.total_changes() - changed_before, ..result })
}

fn collect(mut given: mysql::QueryResult<'_, '_, '_, impl Protocol>, most: usize) -> mysql::Result<Rows> {
    let columns = given.columns().as_ref().iter().map(|column| column.name_str().into_owned()).collect();
    let mut result = Rows { columns, changed: given.affected_rows(), ..Rows::default() };
    let shown = |value: mysql::Value| match value {
        mysql::Value::NULL => None,
        mysql::Value::Bytes(bytes) => {
            Some(String::from_utf8(bytes).unwrap_or_else(|raw| hex(raw.as_bytes())))
        }
        other => Some(other.as_sql(true)),
    };
    for row in given.by_ref() {
        if !result.push(row?.unwrap().into_iter().map(shown).collect(), most) {
            break;
        }
    }
    // A later statement's error would be lost with its unread result.
    while let Some(mut later) = given.iter() {
        later.try_for_each(|row| row.map(drop))?;
    }
    Ok(result)
}

fn problem(url: &DatabaseUrl, cause: Text) -> Diagnostic {
    Diagnostic::error(text!("db-problem", url = url.to_string(), cause = cause))
}

fn sqlite_problem(url: &DatabaseUrl, error: rusqlite::Error) -> Diagnostic {
    let cause = match (error.sqlite_error_code(), &error) {
        (Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked), _) => text!("db-locked"),
        (Some(ErrorCode::CannotOpen), _) => text!("db-cannot-open"),
        (Some(ErrorCode::NotADatabase), _) => text!("db-not-sqlite"),
        (Some(ErrorCode::OperationInterrupted), _) => {
            text!("db-too-slow", seconds = LONGEST_STATEMENT.as_secs())
        }
        (_, rusqlite::Error::MultipleStatement) => text!("db-one-statement"),
        _ => Text::verbatim(error),
    };
    problem(url, cause)
}

fn server_problem(url: &DatabaseUrl, error: mysql::Error) -> Diagnostic {
    let mysql::Error::MySqlError(refusal) = error else {
        return problem(url, text!("db-away", seconds = LONGEST_STATEMENT.as_secs()))
            .hint(text!("db-away-hint"));
    };
    match refusal.code {
        1045 | 1698 => problem(url, text!("db-denied")).hint(text!("db-denied-hint")),
        1046 => problem(url, text!("db-none-chosen")).hint(text!("db-none-chosen-hint")),
        1205 => problem(url, text!("db-locked")),
        _ => problem(url, Text::Verbatim(refusal.message)),
    }
}
