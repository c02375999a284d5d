//! Sampled tags as CSV.

use std::io;
use std::path::{Path, PathBuf};

use labtwin_core::{Sample, SimTime, TICK, Value};
use labtwin_text::{PendingFile, Text};

pub struct Table {
    path: PathBuf,
    /// The first error ends the writing.
    writer: io::Result<csv::Writer<PendingFile>>,
}

impl Table {
    pub fn create(path: &Path, tags: &[String]) -> Result<Self, Text> {
        let mut table =
            Self { path: path.to_owned(), writer: Ok(csv::Writer::from_writer(PendingFile::create(path)?)) };
        table.write_row(["time".to_owned()].into_iter().chain(tags.iter().cloned()));
        Ok(table)
    }

    pub fn write(&mut self, time: SimTime, values: &[Option<Value>]) {
        let cells = values.iter().map(|value| value.as_ref().map_or_else(String::new, cell));
        let digits = if time.is_multiple_of(TICK) { 3 } else { 6 };
        self.write_row([format!("{time:.digits$}")].into_iter().chain(cells));
    }

    fn write_row(&mut self, cells: impl Iterator<Item = String>) {
        if let Ok(writer) = &mut self.writer
            && let Err(error) = writer.write_record(cells)
        {
            self.writer = Err(error.into());
        }
    }

    pub fn finish(self) -> Result<(), Text> {
        let file =
            self.writer.and_then(|writer| writer.into_inner().map_err(csv::IntoInnerError::into_error));
        file.map_err(|error| PendingFile::failure(&self.path, &error))?.finish()
    }
}

/// Writes samples as `--csv` does.
pub fn save_samples(path: &Path, tags: &[String], samples: impl Iterator<Item = Sample>) -> Result<(), Text> {
    let mut table = Table::create(path, tags)?;
    samples.for_each(|(time, values)| table.write(time, &values));
    table.finish()
}

/// A spreadsheet would run text that starts like a formula.
fn cell(value: &Value) -> String {
    match value {
        Value::Text(text) if text.starts_with(['=', '+', '-', '@', '\t', '\r']) => format!("'{text}"),
        _ => value.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_never_becomes_a_formula_and_numbers_keep_their_sign() {
        assert_eq!([cell(&"=1+1".into()), cell(&(-3).into())], ["'=1+1", "-3"]);
    }
}
