//! The services of DP-V0 that a class 2 master may ask of any slave.

use labtwin_core::Bytes;
use labtwin_fdl::{Reply, control};
use labtwin_text::{Text, text};

use crate::dp::{Diagnosis, sap};
use crate::shown;

#[derive(Debug, Clone, Hash)]
pub struct Errand {
    pub written: String,
    pub slave: u8,
    service: u8,
    /// Set_Slave_Add needs the ident number, so the diagnosis is read before it and, at the new address, after it.
    new_address: Option<u8>,
    ident: u16,
    /// The old address, while the new one is asked first: whoever has it would seem to be the moved slave.
    probes_for: Option<u8>,
}

impl Errand {
    /// `8:diag`, `8:cfg`, `8:inputs` or `8:outputs`; or, to change an address, `126:8`.
    pub fn parse(written: &str, changes_address: bool) -> Result<Self, Text> {
        let services = [
            ("diag", sap::SLAVE_DIAG),
            ("cfg", sap::GET_CFG),
            ("inputs", sap::RD_INP),
            ("outputs", sap::RD_OUTP),
        ];
        let address =
            |written: &str, last: u8| written.trim().parse().ok().filter(|address| *address <= last);
        let errand = written.split_once(':').and_then(|(slave, rest)| {
            let (service, new_address) = match changes_address {
                true => (sap::SLAVE_DIAG, Some(address(rest, 125)?)),
                false => (services.iter().find(|(name, _)| name.eq_ignore_ascii_case(rest.trim()))?.1, None),
            };
            let old = address(slave, 126)?;
            let probed = new_address.filter(|new| *new != old);
            let (slave, probes_for) = (probed.unwrap_or(old), probed.and(Some(old)));
            Some(Self { written: written.to_owned(), slave, service, new_address, ident: 0, probes_for })
        });
        errand.ok_or_else(|| {
            text!(
                "dp-order-form",
                written = written,
                form = if changes_address { "126:8" } else { "8:diag, 8:cfg, 8:inputs, 8:outputs" }
            )
        })
    }

    /// Whether it changes the slave.
    pub fn writes(&self) -> bool {
        self.new_address.is_some()
    }

    /// The slave's SAP, and the data.
    pub fn request(&self) -> (u8, Bytes) {
        let [high, low] = self.ident.to_be_bytes();
        let data = self
            .new_address
            .filter(|_| self.service == sap::SET_SLAVE_ADD)
            .map(|address| Bytes::from_slice(&[address, high, low, 0]));
        (self.service, data.unwrap_or_default())
    }

    /// Its outcome, once it has one.
    pub fn confirm(&mut self, reply: Option<Reply<'_>>) -> Option<Result<Text, Text>> {
        if let Some(old) = self.probes_for.take() {
            let new = std::mem::replace(&mut self.slave, old);
            return reply.map(|_| Err(text!("dp-address-in-use", address = new)));
        }
        let Some(reply) = reply else {
            return Some(Err(text!("dp-for-slave", address = self.slave, what = text!("dp-silent"))));
        };
        if reply.is_refusal() {
            return Some(Err(text!("dp-refuses-service", code = control::name(reply.code))));
        }
        match (self.service, self.new_address, Diagnosis::decode(reply.data)) {
            (sap::SET_SLAVE_ADD, Some(address), _) => {
                (self.slave, self.service, self.new_address) = (address, sap::SLAVE_DIAG, None)
            }
            (sap::SLAVE_DIAG, Some(_), Some(diagnosis)) => {
                (self.service, self.ident) = (sap::SET_SLAVE_ADD, diagnosis.ident)
            }
            (sap::SLAVE_DIAG, None, Some(diagnosis)) => return Some(Ok(diagnosis.into())),
            _ => return Some(Ok(shown(reply.data))),
        }
        None
    }
}
