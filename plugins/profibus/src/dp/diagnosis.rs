//! The reply to Slave_Diag.

use labtwin_core::Bytes;
use labtwin_text::{Text, text};

use crate::dpv1::Alarm;

/// What a slave says of itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Diagnosis<'a> {
    /// The first two status bytes, the first of them in the low bits.
    pub flags: u16,
    /// The master that owns it.
    pub master: Option<u8>,
    /// Its kind.
    pub ident: u16,
    /// The extended diagnosis.
    pub extension: &'a [u8],
}

#[allow(missing_docs, reason = "they are the standard's bits")]
impl Diagnosis<'_> {
    pub const NOT_READY: u16 = 0x0002;
    pub const CFG_FAULT: u16 = 0x0004;
    pub const EXT_DIAG: u16 = 0x0008;
    pub const NOT_SUPPORTED: u16 = 0x0010;
    pub const PRM_FAULT: u16 = 0x0040;
    pub const PRM_REQ: u16 = 0x0100;
    pub const STATIC: u16 = 0x0200;
    pub const ALWAYS: u16 = 0x0400;
    pub const WATCHDOG_ON: u16 = 0x0800;
    pub const FROZEN: u16 = 0x1000;
    pub const SYNCED: u16 = 0x2000;
    pub const NAMES: [(u16, &'static str); 10] = [
        (Self::NOT_READY, "Station_Not_Ready"),
        (Self::CFG_FAULT, "Cfg_Fault"),
        (Self::EXT_DIAG, "Ext_Diag"),
        (Self::NOT_SUPPORTED, "Not_Supported"),
        (Self::PRM_FAULT, "Prm_Fault"),
        (Self::PRM_REQ, "Prm_Req"),
        (Self::STATIC, "Stat_Diag"),
        (Self::WATCHDOG_ON, "WD_On"),
        (Self::FROZEN, "Freeze_Mode"),
        (Self::SYNCED, "Sync_Mode"),
    ];
}

impl<'a> Diagnosis<'a> {
    /// Needs six bytes.
    pub fn decode(bytes: &'a [u8]) -> Option<Self> {
        let (&[first, second, _, master, high, low], extension) = bytes.split_first_chunk()?;
        let (flags, ident) = (u16::from_le_bytes([first, second]), u16::from_be_bytes([high, low]));
        Some(Self { flags, master: (master != 0xFF).then_some(master), ident, extension })
    }

    /// Its bytes.
    pub fn encode(&self) -> Bytes {
        let ([first, second], [high, low]) = (self.flags.to_le_bytes(), self.ident.to_be_bytes());
        [first, second, 0, self.master.unwrap_or(0xFF), high, low]
            .iter()
            .chain(self.extension)
            .copied()
            .collect()
    }

    /// Whether any of these bits is set.
    pub fn has(&self, flags: u16) -> bool {
        self.flags & flags != 0
    }

    /// The names of its set bits.
    pub fn flag_names(&self) -> String {
        Self::NAMES
            .iter()
            .filter(|(bit, _)| self.has(*bit))
            .map(|(_, name)| *name)
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// The blocks of its extension, each with its header. The last may be cut short.
    pub fn blocks(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let mut rest = self.extension;
        std::iter::from_fn(move || {
            let length = match *rest.first()? {
                header @ ..0x80 => usize::from(header & 0x3F).max(1),
                _ => 3,
            };
            rest.split_off(..length.min(rest.len()))
        })
    }

    /// What one of those blocks says.
    pub fn describe_block(block: &[u8]) -> Text {
        match *block {
            [header @ 0x80..0xC0, channel, error] => text!(
                "dp-diagnosis-channel",
                module = header & 0x3F,
                channel = channel & 0x3F,
                error = error & 0x1F
            ),
            [0x40..0x80, ref bits @ ..] => {
                let modules = (0..8 * bits.len()).filter(|module| bits[module / 8] >> (module % 8) & 1 == 1);
                text!(
                    "dp-diagnosis-modules",
                    modules = modules.map(|module| module.to_string()).collect::<Vec<_>>().join(", ")
                )
            }
            _ if let Some((alarm, _)) = Alarm::from_block(block)
                .filter(|(alarm, _)| matches!(alarm.kind, 1..=6 | 0x81 | 0x82 | Alarm::PA_STATUS)) =>
            {
                alarm.into()
            }
            _ => text!("dp-diagnosis-device", bytes = crate::shown(block.get(1..).unwrap_or_default())),
        }
    }
}

impl From<Diagnosis<'_>> for Text {
    fn from(diagnosis: Diagnosis<'_>) -> Self {
        let state = match diagnosis {
            _ if diagnosis.has(Diagnosis::PRM_FAULT | Diagnosis::NOT_SUPPORTED) => {
                text!("dp-refuses-parameters")
            }
            _ if diagnosis.has(Diagnosis::CFG_FAULT) => text!("dp-refuses-configuration"),
            _ if diagnosis.has(Diagnosis::PRM_REQ) => text!("dp-wants-parameters"),
            _ if diagnosis.has(Diagnosis::NOT_READY | Diagnosis::STATIC) => text!("dp-not-ready"),
            _ => diagnosis.blocks().next().map_or_else(|| text!("dp-ready"), Diagnosis::describe_block),
        };
        text!("dp-diagnosis", state = state, ident = format!("{:04X}", diagnosis.ident))
    }
}
