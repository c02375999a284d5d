//! The PDUs of DP-V1, which class 1 and class 2 share, and their explanation for the monitor.

mod abort;
mod alarm;
mod error;
mod explain;
mod identification;
mod pdu;
#[cfg(test)]
mod tests;

pub use abort::Abort;
pub use alarm::Alarm;
pub use error::{ErrorCode, Refusal};
pub use explain::explain;
pub use identification::Im0;
pub use pdu::{Addresses, Endpoint, Features, Function, MAX_RECORD, Pdu, PduError};

/// The slave's SAP at which a class 2 connection is asked for.
pub const RESOURCE_MANAGER_SAP: u8 = 49;
/// A class 2 master's own SAP. On a slave it takes Alarm_Ack.
pub const CLASS_2_SAP: u8 = 50;
/// The SAP of class 1 services, on both sides.
pub const CLASS_1_SAP: u8 = 51;
