//! A slave's records, as both classes of master read and write them.

use labtwin_core::{Bytes, Context, Port};
use labtwin_text::text;

use super::{ErrorCode, Function, Im0, MAX_RECORD, Pdu, Refusal, explain};
use crate::trace_up;

/// The acyclic side of a slave's application.
pub trait Records {
    /// The whole record.
    fn read(&self, slot: u8, index: u8) -> Result<Bytes, Refusal>;
    /// Replaces a record.
    fn write(&mut self, slot: u8, index: u8, data: &[u8]) -> Result<(), Refusal>;
    /// I&M0, which also names its profile.
    fn plate(&self) -> Im0;
}

/// The standard's name for a call of class 1 or 2, such as `MSAC2_Read.ind`.
pub fn primitive(class: u8, function: Function, step: &str) -> &'static str {
    macro_rules! steps {
        ($service:literal) => {
            [
                concat!($service, ".req"),
                concat!($service, ".ind"),
                concat!($service, ".res"),
                concat!($service, ".con"),
            ]
        };
    }
    let names = match (class, function) {
        (_, Function::AlarmAck) => steps!("MSAC1_Alarm_Ack"),
        (1, Function::Read) => steps!("MSAC1_Read"),
        (1, _) => steps!("MSAC1_Write"),
        (_, Function::Read) => steps!("MSAC2_Read"),
        (_, Function::Write) => steps!("MSAC2_Write"),
        (_, Function::DataTransport) => steps!("MSAC2_Data_Transport"),
        (_, Function::Initiate | Function::ResourceManager) => steps!("MSAC2_Initiate"),
        (_, Function::Abort) => steps!("MSAC2_Abort"),
        (_, Function::Idle) => steps!("MSAC2_Idle"),
    };
    names.into_iter().find(|name| name.ends_with(step)).unwrap_or(names[0])
}

/// The response to a Read, a Write, or a Data_Transport, which writes a record and reads it back.
pub fn serve(
    cx: &mut Context<'_>,
    records: &mut impl Records,
    request: Pdu<'_>,
    has_called_plate: &mut bool,
    class: u8,
) -> Bytes {
    trace_up(cx, primitive(class, request.function(), "ind"), || explain(&request.encode(), 0, true).summary);
    let response = match request {
        Pdu::Read { slot, index, length } => {
            let record = match index {
                Im0::INDEX if std::mem::take(has_called_plate) => Ok(records.plate().encode()),
                Im0::INDEX => Err(ErrorCode::STATE_CONFLICT.because(text!("dp-plate-not-called"))),
                _ => records.read(slot, index),
            };
            record.map(|record| {
                Pdu::ReadResponse {
                    slot,
                    index,
                    data: &record[..record.len().min(length.into()).min(MAX_RECORD)],
                }
                .encode()
            })
        }
        Pdu::Write { slot, index, data } => {
            let written = if index == Im0::INDEX {
                Im0::check_call(data).map(|()| *has_called_plate = true)
            } else {
                records.write(slot, index, data)
            };
            written.map(|()| Pdu::WriteResponse { slot, index, length: data.len() as u8 }.encode())
        }
        Pdu::DataTransport { slot, index, data } => {
            let record = records.write(slot, index, data).and_then(|()| records.read(slot, index));
            record.map(|record| Pdu::DataTransport { slot, index, data: &record }.encode())
        }
        _ => Ok(Pdu::error(request.function(), ErrorCode::NOT_SUPPORTED).encode()),
    };
    response.unwrap_or_else(|refusal| {
        let code = refusal.code;
        cx.ignore(Port(0), refusal.into());
        Pdu::error(request.function(), code).encode()
    })
}
