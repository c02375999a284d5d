//! The `.pub` file, which tells PLCComS and other clients where the public variables lie.

use std::any::Any;

use labtwin_epsnet::Width;

use super::Tecomat;
use crate::{StructuredText, image};

impl Tecomat {
    /// The text of a `.pub` file for the variables that its program marks `{PUBLIC}`, and their number.
    pub fn public_file(&self) -> (String, usize) {
        let program = (&*self.program as &dyn Any).downcast_ref::<StructuredText>();
        let variables = program.map_or(Vec::new(), |program| program.machine.public_variables());
        let mut lines = Vec::new();
        for variable in &variables {
            let Some(address) = image::address_of(variable.slot, variable.scalar) else { continue };
            let (width, bit) = match address.width {
                Width::Bit(bit) => ('B', format!(" .{bit}")),
                Width::Byte => ('B', String::new()),
                Width::Word => ('W', String::new()),
                Width::Long => ('L', String::new()),
                Width::Float => ('F', String::new()),
                Width::Double => ('D', String::new()),
            };
            let kind = match variable.scalar.map_or(variable.type_name.as_str(), |scalar| scalar.name()) {
                "TOD" => "TIME_OF_DAY",
                "DT" => "DATE_AND_TIME",
                other => other,
            };
            let direction = if variable.is_writable { "PUB_INOUT" } else { "PUB_OUT" };
            lines.push(format!(
                "{} {} {width} {}{bit} {kind} {direction}\r\n",
                variable.name, address.area, address.index
            ));
        }
        (format!("{};* Crc=\"{:04X}\"\r\n", lines.concat(), self.system.program_crc()), lines.len())
    }
}
