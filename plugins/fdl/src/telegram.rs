//! A frame with its address extensions read: the service access points.

use labtwin_core::Bytes;
use labtwin_core::decode::hex;
use labtwin_text::{Text, text};

use crate::frame::encode_parts;
use crate::{Frame, Header, control};

/// In an address, announces an extension byte. In such a byte, announces another.
const EXTENSION: u8 = 0x80;
const SEGMENT_ADDRESS: u8 = 0x40;

/// A request or a response, from one SAP to another. No SAP means the default one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Telegram<'a> {
    /// DA, without its extension bit.
    pub to: u8,
    /// SA, without its extension bit.
    pub from: u8,
    /// FC.
    pub control: u8,
    /// DSAP.
    pub to_sap: Option<u8>,
    /// SSAP.
    pub from_sap: Option<u8>,
    /// What follows the SAPs.
    pub data: &'a [u8],
}

impl<'a> Telegram<'a> {
    /// Reads a frame's extensions, unless it announces one that it lacks.
    #[inline]
    pub fn of(header: Header, mut data: &'a [u8]) -> Option<Self> {
        let mut sap_of = |address: u8| {
            let (mut sap, mut announcer) = (None, address);
            while announcer & EXTENSION != 0 {
                announcer = *data.split_off_first()?;
                sap = Some(announcer & !EXTENSION).filter(|byte| byte & SEGMENT_ADDRESS == 0).or(sap);
            }
            Some(sap)
        };
        let (to_sap, from_sap) = (sap_of(header.to)?, sap_of(header.from)?);
        let (to, from) = (header.to & !EXTENSION, header.from & !EXTENSION);
        Some(Self { to, from, control: header.control, to_sap, from_sap, data })
    }

    /// Reads bytes that are exactly one frame with addresses and FC.
    #[inline]
    pub fn decode(bytes: &'a [u8]) -> Option<Self> {
        match Frame::decode(bytes) {
            Ok(Frame::Addressed(header, data)) => Self::of(header, data),
            _ => None,
        }
    }

    /// Its bytes. With `may_be_fixed`, a data unit of exactly 8 bytes goes as SD3.
    ///
    /// # Panics
    /// If the SAPs and the data are more than [`MAX_DATA`](crate::MAX_DATA) bytes.
    #[inline]
    pub fn encode(&self, may_be_fixed: bool) -> Bytes {
        let extended =
            |address: u8, sap: Option<u8>| if sap.is_some() { address | EXTENSION } else { address };
        let header = [extended(self.to, self.to_sap), extended(self.from, self.from_sap), self.control];
        encode_parts(header, [self.to_sap.as_slice(), self.from_sap.as_slice(), self.data], may_be_fixed)
    }

    /// Whether a master sent it.
    pub fn is_request(&self) -> bool {
        self.control & control::REQUEST != 0
    }

    /// The response to this request, with addresses and SAPs swapped. Without data it has no SAPs.
    pub fn reply<'b>(&self, control: u8, data: &'b [u8]) -> Telegram<'b> {
        let [to_sap, from_sap] = [self.from_sap, self.to_sap].map(|sap| sap.filter(|_| !data.is_empty()));
        Telegram { to: self.from, from: self.to, control, to_sap, from_sap, data }
    }

    /// Its parts, as the arguments of a primitive.
    pub(crate) fn details(&self) -> Text {
        let end = |address: u8, sap: Option<u8>| match sap {
            Some(sap) => text!("fdl-sap-of", address = address, sap = sap),
            None => Text::verbatim(address),
        };
        text!(
            "fdl-details",
            function = control::name(self.control),
            from = end(self.from, self.from_sap),
            to = end(self.to, self.to_sap),
            count = self.data.len(),
            data = hex(self.data)
        )
    }
}
