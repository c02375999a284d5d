//! Reading a GSD file.
//!
//! A malformed line that would change the bytes sent to the slave is an error. Any other is a warning,
//! and an unknown keyword is passed over.

mod definitions;
mod station;

use std::ops::Range;
use std::sync::Arc;

use labtwin_text::{Diagnostic, Diagnostics, Place, Source, Text, text};

use super::statement::{Cursor, Statement, number, statements};
use super::{Field, Gsd, MAX_DATA, MAX_USER_PARAMETERS, Module, ParameterBlock, Slot};
use definitions::Definitions;
use station::Station;

/// A parameter takes at least one bit, so no honest block has more.
const MAX_FIELDS: usize = 8 * MAX_USER_PARAMETERS;

/// What a file describes, and its warnings.
pub fn read_gsd(source: &Arc<Source>) -> Result<(Gsd, Diagnostics), Diagnostics> {
    let is_marker = |statement: &Statement| statement.keyword == "#profibus_dp";
    let mut lines = statements(&source.text).skip_while(|statement| !is_marker(statement));
    let Some(marker) = lines.next() else {
        let problem = Diagnostic::error(text!("gsd-no-marker")).hint(text!("gsd-no-marker-hint"));
        return Err(problem.at(Place::new(source, 0..0)).into());
    };
    let lines: Vec<Statement> = lines.take_while(|statement| !statement.keyword.starts_with('#')).collect();
    let mut problems = Problems { source, all: Diagnostics::default() };
    let definitions = Definitions::read(&lines, &mut problems);
    let mut reader = Reader { definitions, ..Reader::default() };
    for line in &lines {
        if matches!(line.keyword.as_str(), "module" | "endmodule") {
            reader.close_module(&mut problems, line.keyword == "endmodule");
        }
        match reader.take(line) {
            Ok(true) => {}
            Ok(false) => reader.station.take(line).unwrap_or_else(|cause| problems.warn(&line.span, cause)),
            Err(cause) => problems.refuse(&line.span, cause),
        }
    }
    reader.close_module(&mut problems, false);
    let gsd = reader.finish(&marker.span, &mut problems);
    problems.all.sort();
    if problems.all.has_errors() { Err(problems.all) } else { Ok((gsd, problems.all)) }
}

struct Problems<'a> {
    source: &'a Arc<Source>,
    all: Diagnostics,
}

impl Problems<'_> {
    fn warn(&mut self, span: &Range<usize>, cause: Text) {
        self.all.push(Diagnostic::warning(cause).at(Place::new(self.source, span.clone())));
    }

    fn refuse(&mut self, span: &Range<usize>, cause: Text) {
        self.all.push(Diagnostic::error(cause).at(Place::new(self.source, span.clone())));
    }
}

#[derive(Default)]
struct Reader {
    definitions: Definitions,
    station: Station,
    has_ident: bool,
    /// `User_Prm_Data`, which counts only where the extended keywords are absent.
    plain_parameters: Vec<u8>,
    plain_length: Option<u8>,
    module: Option<OpenModule>,
}

struct OpenModule {
    module: Module,
    span: Range<usize>,
    parameter_length: Option<u8>,
}

impl Reader {
    /// Takes a line on which the bytes for the slave depend. `false` for any other.
    fn take(&mut self, line: &Statement) -> Result<bool, Text> {
        let mut value = Cursor::new(&line.value);
        let offset = || Cursor::new(&line.argument).integer::<u8>().map(usize::from);
        let gsd = &mut self.station.gsd;
        let block = self.module.as_mut().map_or(&mut gsd.parameters, |open| &mut open.module.parameters);
        match line.keyword.as_str() {
            "ident_number" => {
                self.has_ident = true;
                gsd.ident = value.integer()?;
            }
            "station_type" if number(&line.value) == Some(1) => return Err(text!("gsd-of-master")),
            "user_prm_data" => self.plain_parameters = value.list(Cursor::integer)?,
            "user_prm_data_len" => self.plain_length = Some(value.integer()?),
            "ext_user_prm_data_const" => {
                let (offset, bytes) = (offset()?, value.list(Cursor::integer::<u8>)?);
                make_room(block, offset + bytes.len())?;
                block.bytes[offset..][..bytes.len()].copy_from_slice(&bytes);
            }
            "ext_user_prm_data_ref" => {
                let field = Field { offset: offset()?, parameter: self.definitions.find(value.integer()?)? };
                make_room(block, field.offset + field.parameter.kind.bytes())?;
                block.fields.push(field);
            }
            "module" => {
                let span = line.span.clone();
                let open = OpenModule { module: Module::default(), span, parameter_length: None };
                let module = &mut self.module.insert(open).module;
                module.name = value.words()?;
                module.configuration = value.list(Cursor::integer)?;
                if !(1..=MAX_DATA).contains(&module.configuration.len()) {
                    return Err(text!("gsd-module-identifiers", limit = MAX_DATA));
                }
            }
            "slot" => gsd.slots.push(Slot {
                number: Cursor::new(&line.argument).integer()?,
                name: value.words()?,
                default: value.integer()?,
                allowed: value.list(Cursor::run)?,
            }),
            _ => return self.module.as_mut().map_or(Ok(false), |open| open.take(line)),
        }
        Ok(true)
    }

    fn close_module(&mut self, problems: &mut Problems<'_>, is_ended: bool) {
        let Some(OpenModule { mut module, span, parameter_length }) = self.module.take() else { return };
        if !is_ended {
            problems.warn(&span, text!("gsd-not-ended", end = "EndModule"));
        }
        if module.sizes().is_none() {
            problems.warn(&span, text!("gsd-identifier-cut", name = &module.name));
        }
        if let Some(length) = parameter_length.map(usize::from) {
            let block = &mut module.parameters;
            if block.bytes.len() > length {
                problems.warn(&span, text!("gsd-past-length", used = block.bytes.len(), length = length));
            }
            block.bytes.resize(length, 0);
            block.fields.retain(|field| field.offset + field.parameter.kind.bytes() <= length);
        }
        self.station.gsd.modules.push(module);
    }

    fn finish(self, marker: &Range<usize>, problems: &mut Problems<'_>) -> Gsd {
        let mut gsd = self.station.finish();
        if gsd.parameters.bytes.is_empty() {
            gsd.parameters.bytes = self.plain_parameters;
            let length = self.plain_length.map_or(gsd.parameters.bytes.len(), usize::from);
            gsd.parameters.bytes.resize(length, 0);
        }
        if !self.has_ident {
            problems.refuse(marker, text!("gsd-missing", keyword = "Ident_Number"));
        }
        if gsd.modules.is_empty() {
            problems.refuse(marker, text!("gsd-missing", keyword = "Module"));
        }
        gsd
    }
}

impl OpenModule {
    fn take(&mut self, line: &Statement) -> Result<bool, Text> {
        let mut value = Cursor::new(&line.value);
        match line.keyword.as_str() {
            "ext_module_prm_data_len" => self.parameter_length = Some(value.integer()?),
            "preset" => self.module.is_preset = value.integer::<u8>()? != 0,
            "info_text" => self.module.info = value.words().unwrap_or_default(),
            "f_ext_module_prm_data_len" => self.module.is_profisafe = true,
            // A module's own texts must not pass for the station's.
            "channel_diag" | "ordernumber" => {}
            word => match number(word).filter(|_| value.is_done()) {
                Some(reference) => self.module.reference = reference.try_into().ok(),
                None => return Ok(false),
            },
        }
        Ok(true)
    }
}

fn make_room(block: &mut ParameterBlock, length: usize) -> Result<(), Text> {
    if length > MAX_USER_PARAMETERS || block.fields.len() >= MAX_FIELDS {
        return Err(text!("gsd-block-too-long", limit = MAX_USER_PARAMETERS));
    }
    block.bytes.resize(block.bytes.len().max(length), 0);
    Ok(())
}
