//! Profibus telegrams for the bus monitor.

use labtwin_core::FrameRecord;
use labtwin_core::decode::{Decoded, Decoder, Field, hex};
use labtwin_core::waveform::Waveform;
use labtwin_fdl::{Frame, StationKind, Telegram, control};
use labtwin_text::{Text, text};

use crate::dp::{Diagnosis, Parameters, command, sap};
use crate::dpv1::{self, CLASS_1_SAP};
use crate::gsd::Module;
use crate::{pa, shown};

/// Wireshark refuses Profibus's own link type, and opens this one.
const USER0: u32 = 147;

#[derive(Clone, Copy, PartialEq)]
pub enum Explainer {
    Rs485,
    Mbp,
}

impl Explainer {
    fn frame(self, record: &FrameRecord) -> Result<labtwin_core::Bytes, Text> {
        if self == Self::Mbp { pa::unwrap_frame(&record.bytes) } else { Ok(record.bytes.clone()) }
    }
}

impl Decoder for Explainer {
    fn decode(&self, record: &FrameRecord, previous: Option<&FrameRecord>) -> Decoded {
        let bytes = match self.frame(record) {
            Ok(bytes) => bytes,
            Err(why) => return Decoded { service: "?", summary: why, fields: Vec::new() },
        };
        let previous = previous.and_then(|previous| self.frame(previous).ok()).unwrap_or_default();
        let request = Telegram::decode(&previous).filter(Telegram::is_request);
        let plain = |service, summary| Decoded { service, summary, fields: Vec::new() };
        let mut decoded = match (Frame::decode(&bytes), Telegram::decode(&bytes)) {
            (Err(why), _) => plain("?", why.into()),
            (Ok(Frame::Token { to, from }), _) => plain("Token", text!("dp-token", from = from, to = to)),
            (_, Some(telegram)) => explain(&telegram, bytes.len() - 2 - telegram.data.len(), request),
            (Ok(Frame::ShortAck), _) => match request {
                Some(request)
                    if request.to_sap.is_some_and(|sap| sap <= CLASS_1_SAP) && request.data.is_empty() =>
                {
                    plain("Poll", text!("dp-not-yet"))
                }
                _ => plain(
                    request.map_or("SC", |request| explain(&request, 0, None).service),
                    text!("dp-acknowledged"),
                ),
            },
            _ => plain("?", text!("dp-missing-sap")),
        };
        decoded.fields = labtwin_fdl::fields(&bytes, explain_control, decoded.fields);
        if *self == Self::Mbp {
            let end = record.bytes.len() - 2;
            decoded.fields.retain(|field| field.bytes.end <= end);
            decoded.fields.push(Field::new(
                Text::verbatim("CRC"),
                text!("checksum-right", found = hex(&record.bytes[end..])),
                end..end + 2,
            ));
        }
        decoded
    }

    fn link_type(&self) -> u32 {
        USER0
    }

    fn waveform(&self, record: &FrameRecord) -> Option<Waveform> {
        Some(if *self == Self::Mbp {
            Waveform::manchester(&record.bytes)
        } else {
            Waveform::rs485(&record.bytes)
        })
    }
}

fn explain_control(byte: u8) -> Text {
    let name = control::name(byte);
    match byte & control::REQUEST {
        0 => text!(
            "dp-control-response",
            byte = hex(&[byte]),
            name = name,
            kind = StationKind::of(byte).name()
        ),
        _ => Text::Verbatim(format!("{byte:02X}: {name}, FCB {}, FCV {}", byte >> 5 & 1, byte >> 4 & 1)),
    }
}

/// Its data begin at `offset` in the frame.
fn explain(telegram: &Telegram<'_>, offset: usize, request: Option<Telegram<'_>>) -> Decoded {
    let (is_request, data) = (telegram.is_request(), telegram.data);
    let slave_sap = if is_request { telegram.to_sap } else { telegram.from_sap };
    let whole = |service, name: Text, summary| Decoded {
        service,
        summary,
        fields: Vec::from_iter(
            (!data.is_empty()).then(|| Field::new(name, shown(data), offset..offset + data.len())),
        ),
    };
    let answered = request
        .filter(|request| request.to == telegram.from)
        .map(|request| explain(&request, 0, None).service);
    let mut decoded = match (slave_sap, control::service(telegram.control)) {
        (_, control::FDL_STATUS) => {
            whole("FDL status", text!("field-data"), text!("dp-who-is-there", address = telegram.to))
        }
        (_, control::OK) if data.is_empty() => whole(
            answered.unwrap_or("FDL status"),
            text!("field-data"),
            StationKind::of(telegram.control).name(),
        ),
        (_, code @ (control::UE | control::RR | control::RS)) => whole(
            answered.unwrap_or("?"),
            text!("field-data"),
            text!("dp-refuses-service", code = control::name(code)),
        ),
        (None, control::DH) => whole(
            "Data_Exchange",
            text!("dp-column-inputs"),
            text!("dp-inputs-and-diagnosis", bytes = shown(data)),
        ),
        (None, _) if is_request => {
            whole("Data_Exchange", text!("dp-column-outputs"), text!("dp-outputs", bytes = shown(data)))
        }
        (None, _) => {
            whole("Data_Exchange", text!("dp-column-inputs"), text!("dp-inputs", bytes = shown(data)))
        }
        (Some(sap @ ..=CLASS_1_SAP), _) if data.is_empty() => {
            whole("Poll", text!("field-data"), text!("dp-poll", sap = sap))
        }
        (Some(..=CLASS_1_SAP), _) => dpv1::explain(data, offset, is_request),
        (Some(sap), _) => {
            let mut decoded = whole(
                sap::name(sap).unwrap_or("?"),
                text!("field-data"),
                if data.is_empty() { text!("dp-slave", address = telegram.to) } else { shown(data) },
            );
            if let Some((summary, parts)) = explain_service(sap, data) {
                let mut end = offset;
                let field = |(name, value, length): Part| {
                    end += length;
                    Field::new(name, value, end - length..end)
                };
                (decoded.summary, decoded.fields) =
                    (summary, parts.into_iter().filter(|part| part.2 > 0).map(field).collect());
            }
            decoded
        }
    };
    let saps = [("DSAP", telegram.to_sap), ("SSAP", telegram.from_sap)]
        .into_iter()
        .filter_map(|(name, sap)| Some((name, sap?)));
    let first = offset.saturating_sub(saps.clone().count());
    decoded.fields.splice(
        ..0,
        saps.zip(first..)
            .map(|((name, sap), at)| Field::new(Text::verbatim(name), Text::verbatim(sap), at..at + 1)),
    );
    decoded
}

/// A name, a value and a length.
type Part = (Text, Text, usize);

fn explain_service(service: u8, data: &[u8]) -> Option<(Text, Vec<Part>)> {
    let part =
        |name: &str, value: String, length: usize| (Text::verbatim(name), Text::Verbatim(value), length);
    let ident = |ident: u16| part("Ident_Number", format!("{ident:04X}h"), 2);
    Some(match (service, data) {
        (sap::SLAVE_DIAG, _) => {
            let diagnosis = Diagnosis::decode(data)?;
            let master = diagnosis.master.map_or("–".to_owned(), |master| master.to_string());
            let head = [
                part("Station_status", diagnosis.flag_names(), 3),
                part("Master_Add", master, 1),
                ident(diagnosis.ident),
            ];
            let blocks = diagnosis.blocks().map(|block| {
                (Text::verbatim("Ext_Diag_Data"), Diagnosis::describe_block(block), block.len())
            });
            (diagnosis.into(), head.into_iter().chain(blocks).collect())
        }
        (sap::SET_PRM, _) => {
            let parameters = Parameters::decode(data)?;
            let [first, second] = parameters.factors;
            let parts = vec![
                part("Station_status", parameters.flag_names(), 1),
                part("WD_Fact", format!("{first} × {second} × 10 ms"), 2),
                part("min_Tsdr", parameters.min_tsdr.to_string(), 1),
                ident(parameters.ident),
                part("Group_Ident", format!("{:08b}", parameters.groups), 1),
                part("User_Prm_Data", hex(parameters.user), parameters.user.len()),
            ];
            (parameters.into(), parts)
        }
        (sap::CHK_CFG | sap::GET_CFG, [_, ..]) => {
            let (inputs, outputs) = Module::new("", data).sizes()?;
            (
                text!("dp-configuration", bytes = hex(data), inputs = inputs, outputs = outputs),
                vec![part("Cfg_Data", hex(data), data.len())],
            )
        }
        (sap::GLOBAL_CONTROL, &[order, groups]) => (
            Text::Verbatim(command::describe(order)),
            vec![
                part("Control_Command", command::describe(order), 1),
                part("Group_Select", format!("{groups:08b}"), 1),
            ],
        ),
        (sap::SET_SLAVE_ADD, &[address, high, low, is_final]) => {
            let parts = vec![
                part("New_Slave_Add", address.to_string(), 1),
                ident(u16::from_be_bytes([high, low])),
                part("No_Add_Chg", is_final.to_string(), 1),
            ];
            (text!("dp-new-address", address = address), parts)
        }
        _ => return None,
    })
}
