//! DP-V1: the PDUs that class 1 and class 2 share, a slave's records and connections, and the class 2 master.

mod abort;
mod alarm;
mod error;
mod explain;
mod identification;
mod pdu;
mod records;
mod server;
mod subject;
#[cfg(test)]
mod tests;
mod tool;

pub use abort::Abort;
pub use alarm::Alarm;
pub use error::{ErrorCode, Refusal};
pub use explain::explain;
pub use identification::Im0;
pub use pdu::{Addresses, Endpoint, Features, Function, MAX_RECORD, Pdu, PduError};

pub use records::Records;
pub(crate) use records::{primitive, serve};
pub(crate) use server::Server;
pub(crate) use subject::{Subject, parse_record};
pub use tool::{ConnectionView, FoundBlock, LogLine, Tool};

/// The type of a tag that sets a timer. The longest Send_Timeout fits.
pub(crate) const MILLIS: labtwin_core::ValueType = labtwin_core::ValueType::integer("UDINT", 0, 655_350);

/// The slave's SAP at which a class 2 connection is asked for.
pub const RESOURCE_MANAGER_SAP: u8 = 49;
/// A class 2 master's own SAP. On a slave it takes Alarm_Ack.
pub const CLASS_2_SAP: u8 = 50;
/// The SAP of class 1 services, on both sides.
pub const CLASS_1_SAP: u8 = 51;
