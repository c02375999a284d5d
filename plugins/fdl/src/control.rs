//! The frame control byte, FC.

/// Set in a request, and clear in a response.
pub const REQUEST: u8 = 0x40;
/// The frame count bit, which tells a new request from a repeated one.
pub const FCB: u8 = 0x20;
/// Says that [`FCB`] is valid.
pub const FCV: u8 = 0x10;
/// The bits that say what is asked or answered.
pub const FUNCTION: u8 = 0x0F;

/// Send data with acknowledge, low priority.
pub const SDA_LOW: u8 = 0x43;
/// Send data with no acknowledge, low priority.
pub const SDN_LOW: u8 = 0x44;
/// Send data with acknowledge, high priority.
pub const SDA_HIGH: u8 = 0x45;
/// Send data with no acknowledge, high priority.
pub const SDN_HIGH: u8 = 0x46;
/// Asks what kind of station has an address.
pub const FDL_STATUS: u8 = 0x49;
/// Send and request data, low priority.
pub const SRD_LOW: u8 = 0x4C;
/// Send and request data, high priority.
pub const SRD_HIGH: u8 = 0x4D;

/// Acknowledged.
pub const OK: u8 = 0x00;
/// User error.
pub const UE: u8 = 0x01;
/// No resource.
pub const RR: u8 = 0x02;
/// The service or the SAP is not active.
pub const RS: u8 = 0x03;
/// Data, low priority.
pub const DL: u8 = 0x08;
/// No data.
pub const NR: u8 = 0x09;
/// Data, high priority.
pub const DH: u8 = 0x0A;

/// A request's FC without its frame count, to compare with the constants here.
pub const fn service(control: u8) -> u8 {
    control & (REQUEST | FUNCTION)
}

/// Whether it is a request that is never answered.
pub const fn is_unanswered(control: u8) -> bool {
    matches!(service(control), REQUEST | SDN_LOW | SDN_HIGH)
}

/// The standard's abbreviation for a request or a response.
pub const fn name(control: u8) -> &'static str {
    match service(control) {
        REQUEST => "Time event",
        SDA_LOW => "SDA low",
        SDN_LOW => "SDN low",
        SDA_HIGH => "SDA high",
        SDN_HIGH => "SDN high",
        FDL_STATUS => "FDL status",
        SRD_LOW => "SRD low",
        SRD_HIGH => "SRD high",
        0x4E => "Ident",
        0x4F => "LSAP status",
        OK => "OK",
        UE => "UE",
        RR => "RR",
        RS => "RS",
        DL => "DL",
        NR => "NR",
        DH => "DH",
        0x0C => "RDL",
        0x0D => "RDH",
        _ => "?",
    }
}
