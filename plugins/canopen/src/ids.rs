//! The predefined connection set: the identifier of each service, before the node-ID is added.

pub const NMT: u32 = 0x000;
pub const SYNC: u32 = 0x080;
pub const EMCY: u32 = 0x080;
pub const TIME: u32 = 0x100;
pub const TPDO1: u32 = 0x180;
pub const RPDO1: u32 = 0x200;
/// From one PDO to the next of its direction.
pub const PDO_STEP: u32 = 0x100;
pub const SDO_REPLY: u32 = 0x580;
pub const SDO_REQUEST: u32 = 0x600;
pub const ERROR_CONTROL: u32 = 0x700;
pub const LSS_REPLY: u32 = 0x7E4;
pub const LSS_REQUEST: u32 = 0x7E5;

/// The service's identifier and the node-ID.
pub fn split(id: u32) -> (u32, u8) {
    (id & !0x7F, (id & 0x7F) as u8)
}

/// The number, from 1, of the RPDO that has this identifier by default.
pub fn rpdo_number(service: u32) -> Option<u32> {
    matches!(service, 0x200 | 0x300 | 0x400 | 0x500).then(|| (service - RPDO1) / PDO_STEP + 1)
}

/// The number, from 1, of the TPDO that has this identifier by default.
pub fn tpdo_number(service: u32) -> Option<u32> {
    matches!(service, 0x180 | 0x280 | 0x380 | 0x480).then(|| (service - TPDO1) / PDO_STEP + 1)
}

/// Whether CiA 301 keeps this identifier from PDOs, SYNC and EMCY.
pub fn is_restricted(id: u32) -> bool {
    matches!(id, 0..=0x7F | 0x101..=0x180 | 0x581..=0x5FF | 0x601..=0x67F | 0x6E0..=0x6FF | 0x701..=0x7FF)
}
