//! Electronic data sheets (EDS) and device configuration files (DCF), after CiA 306.

mod ini;
mod read;
mod value;
mod write;

pub use read::read_eds;
pub use write::write_eds;

/// The sections that list the indexes.
const OBJECT_LISTS: [&str; 3] = ["MandatoryObjects", "OptionalObjects", "ManufacturerObjects"];
