//! PDUs in words, for the bus monitor and the layers' logs.

use labtwin_core::decode::{Decoded, Field, hex};
use labtwin_text::{Text, text};

use super::{Addresses, Endpoint, Features, Function, Im0, Pdu};

/// Explains any bytes that follow the SAPs of a DP-V1 frame, where they begin at `offset`.
pub fn explain(bytes: &[u8], offset: usize, is_request: bool) -> Decoded {
    if bytes.is_empty() {
        return Decoded { service: "Poll", summary: text!("dpv1-poll"), fields: Vec::new() };
    }
    let service = Function::of(bytes[0]).map_or("DP-V1", Function::name);
    let mut fields = Fields { list: Vec::new(), next: offset };
    fields.add(text!("dpv1-field-function"), 1, Text::verbatim(format!("{:02X} {service}", bytes[0])));
    let summary = match Pdu::decode(bytes, is_request) {
        Ok(pdu) => {
            fields.add_all(pdu);
            pdu.into()
        }
        Err(error) => error.into(),
    };
    let rest = &bytes[fields.next - offset..];
    fields.add(text!("dpv1-field-rest"), rest.len(), Text::Verbatim(hex(rest)));
    Decoded { service, summary, fields: fields.list }
}

fn millis(timeout: u16) -> u32 {
    u32::from(timeout) * 10
}

impl From<Pdu<'_>> for Text {
    fn from(pdu: Pdu<'_>) -> Self {
        match pdu {
            Pdu::Read { slot, index, length } => {
                text!("dpv1-read", slot = slot, index = index, length = length)
            }
            Pdu::ReadResponse { index: Im0::INDEX, data, .. } if let Some(plate) = Im0::decode(data) => {
                plate.into()
            }
            Pdu::ReadResponse { slot, index, data } => {
                text!("dpv1-read-response", slot = slot, index = index, data = hex(data))
            }
            Pdu::Write { index: Im0::INDEX, data, .. } if data == Im0::CALL => text!("dpv1-im0-call"),
            Pdu::Write { slot, index, data } => {
                text!("dpv1-write", slot = slot, index = index, data = hex(data))
            }
            Pdu::WriteResponse { slot, index, length } => {
                text!("dpv1-write-response", slot = slot, index = index, length = length)
            }
            Pdu::DataTransport { slot, index, data } => {
                text!("dpv1-transport", slot = slot, index = index, data = hex(data))
            }
            Pdu::AlarmAck(alarm) => text!("dpv1-alarm-ack", alarm = Text::from(alarm)),
            Pdu::Initiate { timeout, addresses: Addresses { destination: to, .. }, .. } => {
                text!("dpv1-initiate", millis = millis(timeout), api = to.api, scl = to.scl)
            }
            Pdu::ResourceManager { sap, least_timeout } => {
                text!("dpv1-resource-manager", sap = sap, millis = millis(least_timeout))
            }
            Pdu::InitiateResponse { max_length, features, .. } => {
                text!(
                    "dpv1-initiate-response",
                    length = max_length,
                    profile = format!("{:04X}", features.profile)
                )
            }
            Pdu::Idle => text!("dpv1-idle"),
            Pdu::Abort(abort) => text!("dpv1-abort", why = Text::from(abort)),
            Pdu::Error { function, code, .. } => {
                text!("dpv1-refused", service = function.name(), why = Text::from(code))
            }
        }
    }
}

struct Fields {
    list: Vec<Field>,
    next: usize,
}

impl Fields {
    fn add(&mut self, name: Text, length: usize, value: Text) {
        if length > 0 {
            self.list.push(Field::new(name, value, self.next..self.next + length));
            self.next += length;
        }
    }

    fn add_number(&mut self, name: Text, number: u8) {
        self.add(name, 1, Text::verbatim(number));
    }

    fn add_bytes(&mut self, name: Text, bytes: &[u8]) {
        self.add(name, bytes.len(), Text::Verbatim(hex(bytes)));
    }

    fn add_record(&mut self, slot: u8, index: u8, length: u8, data: &[u8]) {
        self.add_number(text!("dpv1-field-slot"), slot);
        self.add_number(text!("dpv1-field-index"), index);
        self.add_number(text!("dpv1-field-length"), length);
        self.add_bytes(text!("dpv1-field-data"), data);
    }

    fn add_ends(&mut self, features: Features, Addresses { source, destination }: Addresses<'_>) {
        self.add_bytes(text!("dpv1-field-features"), &features.services.to_be_bytes());
        self.add_bytes(text!("dpv1-field-profile-features"), &features.profile_features.to_be_bytes());
        self.add_bytes(text!("dpv1-field-profile"), &features.profile.to_be_bytes());
        let length = |end: Endpoint<'_>| 2 + end.network.len();
        let lengths =
            text!("dpv1-address-lengths", source = length(source), destination = length(destination));
        self.add(text!("dpv1-field-address-types"), 4, lengths);
        for (name, end) in
            [(text!("dpv1-field-source"), source), (text!("dpv1-field-destination"), destination)]
        {
            self.add(name, 2, text!("dpv1-endpoint", api = end.api, scl = end.scl));
            self.add_bytes(text!("dpv1-field-network"), end.network);
        }
    }

    fn add_all(&mut self, pdu: Pdu<'_>) {
        let time = |timeout| text!("dpv1-millis", millis = millis(timeout));
        match pdu {
            Pdu::Read { slot, index, length } | Pdu::WriteResponse { slot, index, length } => {
                self.add_record(slot, index, length, &[]);
            }
            Pdu::ReadResponse { slot, index, data }
            | Pdu::Write { slot, index, data }
            | Pdu::DataTransport { slot, index, data } => {
                self.add_record(slot, index, data.len() as u8, data)
            }
            Pdu::AlarmAck(alarm) => {
                self.add_number(text!("dpv1-field-slot"), alarm.slot);
                self.add(text!("dpv1-field-alarm-type"), 1, alarm.kind_name());
                self.add(text!("dpv1-field-specifier"), 1, alarm.specifier_meaning());
            }
            Pdu::Initiate { timeout, features, addresses } => {
                self.add(text!("dpv1-field-rest"), 3, text!("byte-count", count = 3));
                self.add(Text::verbatim("Send_Timeout"), 2, time(timeout));
                self.add_ends(features, addresses);
            }
            Pdu::ResourceManager { sap, least_timeout } => {
                self.add_number(text!("dpv1-field-sap"), sap);
                self.add(text!("dpv1-field-least-timeout"), 2, time(least_timeout));
            }
            Pdu::InitiateResponse { max_length, features, addresses } => {
                self.add_number(text!("dpv1-field-max-length"), max_length);
                self.add_ends(features, addresses);
            }
            Pdu::Idle => {}
            Pdu::Abort(abort) => {
                self.add(text!("dpv1-field-subnet"), 1, text!("dpv1-subnet", subnet = abort.subnet));
                self.add(text!("dpv1-field-reason"), 1, abort.into());
            }
            Pdu::Error { decode, code, detail, .. } => {
                self.add_bytes(Text::verbatim("Error_Decode"), &[decode]);
                self.add(Text::verbatim("Error_Code_1"), 1, code.into());
                self.add_bytes(Text::verbatim("Error_Code_2"), &[detail]);
            }
        }
    }
}
