//! I&M0, a device's electronic name plate.

use labtwin_core::Bytes;
use labtwin_core::decode::hex;
use labtwin_text::{Text, text};

use super::{ErrorCode, Refusal};

/// The record that every device with I&M has.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Im0 {
    /// MANUFACTURER_ID.
    pub manufacturer: u16,
    /// ORDER_ID, up to 20 characters.
    pub order: String,
    /// SERIAL_NUMBER, up to 16 characters.
    pub serial_number: String,
    /// HARDWARE_REVISION.
    pub hardware_revision: u16,
    /// SOFTWARE_REVISION: a letter such as `V`, and three numbers.
    pub software_revision: [u8; 4],
    /// REVISION_COUNTER.
    pub revision_counter: u16,
    /// PROFILE_ID.
    pub profile: u16,
    /// PROFILE_SPECIFIC_TYPE.
    pub profile_type: u16,
}

impl Im0 {
    /// The index to which the call is written, and from which the record is then read.
    pub const INDEX: u8 = 255;
    /// What asks for it.
    pub const CALL: [u8; 4] = [0x08, 0x00, 0xFD, 0xE8];
    /// The call and the record together.
    pub const LENGTH: usize = 68;

    /// The two PDUs that fetch it.
    pub fn requests() -> [Bytes; 2] {
        let (slot, index) = (0, Self::INDEX);
        [
            super::Pdu::Write { slot, index, data: &Self::CALL }.encode(),
            super::Pdu::Read { slot, index, length: Self::LENGTH as u8 }.encode(),
        ]
    }

    /// Checks what was written to [`Im0::INDEX`] of a device that has only I&M0.
    pub fn check_call(data: &[u8]) -> Result<(), Refusal> {
        let why = || text!("dpv1-im-call", expected = hex(&Self::CALL), got = hex(data));
        match data {
            _ if data == Self::CALL => Ok(()),
            [_, _, _, _] => Err(ErrorCode::BAD_PARAMETER.because(why())),
            _ => Err(ErrorCode::WRONG_LENGTH.because(why())),
        }
    }

    /// The answer to the read: the call again, and the record.
    pub fn encode(&self) -> Bytes {
        fn padded(text: &str, length: usize) -> impl Iterator<Item = u8> {
            text.bytes().chain(std::iter::repeat(b' ')).take(length)
        }
        let mut bytes = Bytes::from_slice(&Self::CALL);
        bytes.extend([0; 10]);
        bytes.extend(self.manufacturer.to_be_bytes());
        bytes.extend(padded(&self.order, 20).chain(padded(&self.serial_number, 16)));
        bytes.extend(self.hardware_revision.to_be_bytes());
        bytes.extend(self.software_revision);
        let (version, supported) = (0x0101, 0);
        let words = [self.revision_counter, self.profile, self.profile_type, version, supported];
        bytes.extend(words.into_iter().flat_map(u16::to_be_bytes));
        bytes
    }

    /// Reads what [`Im0::encode`] writes.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let record: &[u8; 64] = bytes.strip_prefix(&Self::CALL)?.try_into().ok()?;
        let word = |at: usize| u16::from_be_bytes([record[at], record[at + 1]]);
        let string = |bytes: &[u8]| {
            let shown = |byte: &u8| if byte.is_ascii_graphic() { char::from(*byte) } else { ' ' };
            bytes.iter().map(shown).collect::<String>().trim_end().to_owned()
        };
        Some(Self {
            manufacturer: word(10),
            order: string(&record[12..32]),
            serial_number: string(&record[32..48]),
            hardware_revision: word(48),
            software_revision: [record[50], record[51], record[52], record[53]],
            revision_counter: word(54),
            profile: word(56),
            profile_type: word(58),
        })
    }
}

impl From<Im0> for Text {
    fn from(plate: Im0) -> Self {
        let [letter, major, minor, patch] = plate.software_revision;
        text!(
            "dpv1-im0",
            order = plate.order,
            serial = plate.serial_number,
            manufacturer = format!("{:04X}", plate.manufacturer),
            hardware = plate.hardware_revision,
            software = format!("{}{major}.{minor}.{patch}", letter.escape_ascii()),
            profile = format!("{:04X}", plate.profile),
        )
    }
}
