//! One device's primitives, as text.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use labtwin_core::{Primitive, PrimitiveRecord};
use labtwin_text::{Location, PendingFile, Text, text};

pub struct LayerLog {
    path: PathBuf,
    /// The first error ends the writing.
    writer: io::Result<BufWriter<PendingFile>>,
}

impl LayerLog {
    pub fn create(path: &Path) -> Result<Self, Text> {
        if Location::disk(path).ending() != "log" {
            return Err(text!("option-layer-log-ending", path = path.display().to_string()));
        }
        Ok(Self { path: path.to_owned(), writer: Ok(BufWriter::new(PendingFile::create(path)?)) })
    }

    pub fn write(&mut self, PrimitiveRecord { time, primitive, .. }: &PrimitiveRecord) {
        let Primitive { from, to, name, details } = primitive;
        if let Ok(writer) = &mut self.writer
            && let Err(error) =
                writeln!(writer, "{time:.6}\t{}\t{}\t{name}\t{details}", from.name(), to.name())
        {
            self.writer = Err(error);
        }
    }

    pub fn finish(self) -> Result<(), Text> {
        let file = self.writer.and_then(|writer| writer.into_inner().map_err(io::IntoInnerError::into_error));
        file.map_err(|error| PendingFile::failure(&self.path, &error))?.finish()
    }
}
