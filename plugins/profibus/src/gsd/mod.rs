//! GSD files: what a slave's maker says about it.
//!
//! [`read_gsd`] gives a [`Gsd`], [`Gsd::configure`] turns chosen modules and values into the bytes of
//! Set_Prm and Chk_Cfg, and [`write_gsd`] describes our own devices to other masters.

mod configure;
mod description;
mod parameter;
mod read;
mod statement;
#[cfg(test)]
mod tests;
mod write;

use crate::dp::MAX_DATA;
pub use configure::{Configured, Refusal, Settings};
pub use description::{DiagnosisArea, DiagnosisTexts, Dpv1, Features, Gsd, Limits, Module, Slot};
pub use parameter::{Allowed, Field, Kind, Parameter, ParameterBlock, Setting};
pub use read::read_gsd;
pub use write::write_gsd;

/// The endings of GSD files: the default language, English, German, French, Italian, Portuguese, Spanish.
pub const ENDINGS: [&str; 7] = ["gsd", "gse", "gsg", "gsf", "gsi", "gsp", "gss"];

/// Each rate as the keywords spell it, in bit/s, and the latest reply that our devices promise there.
const RATES: [(&str, u32, u16); 11] = [
    ("9.6", 9_600, 60),
    ("19.2", 19_200, 60),
    ("31.25", 31_250, 100),
    ("45.45", 45_450, 250),
    ("93.75", 93_750, 60),
    ("187.5", 187_500, 60),
    ("500", 500_000, 100),
    ("1.5M", 1_500_000, 150),
    ("3M", 3_000_000, 250),
    ("6M", 6_000_000, 450),
    ("12M", 12_000_000, 800),
];

/// Each kind of alarm as the keywords spell it, and its bit in the second DP-V1 status byte.
const ALARMS: [(&str, u8); 6] = [
    ("Update", 0x04),
    ("Status", 0x08),
    ("Manufacturer_Specific", 0x10),
    ("Diagnostic", 0x20),
    ("Process", 0x40),
    ("Pull_Plug", 0x80),
];

/// What is left of a telegram after the seven standard bytes of Set_Prm.
const MAX_USER_PARAMETERS: usize = MAX_DATA - 7;
