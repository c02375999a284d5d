//! DP-V0: start-up, cyclic data and diagnosis, on both sides.

mod diagnosis;
mod io;
mod master;
mod parameters;
mod slave;

use labtwin_core::Bytes;
use labtwin_fdl::{Telegram, control};

pub use diagnosis::Diagnosis;
pub use io::{DpSlave, Io};
pub use master::{Image, Master, SlaveSetup};
pub use parameters::Parameters;
pub use slave::{Application, News, Slave, State};

/// A slave's SAPs, and the master's own.
#[allow(missing_docs, reason = "they are the standard's services")]
pub mod sap {
    pub const SET_SLAVE_ADD: u8 = 55;
    pub const RD_INP: u8 = 56;
    pub const RD_OUTP: u8 = 57;
    pub const GLOBAL_CONTROL: u8 = 58;
    pub const GET_CFG: u8 = 59;
    pub const SLAVE_DIAG: u8 = 60;
    pub const SET_PRM: u8 = 61;
    pub const CHK_CFG: u8 = 62;
    pub const MASTER: u8 = 62;

    /// The service at a slave's SAP.
    pub fn name(sap: u8) -> Option<&'static str> {
        let names = [
            "Set_Slave_Add",
            "Rd_Inp",
            "Rd_Outp",
            "Global_Control",
            "Get_Cfg",
            "Slave_Diag",
            "Set_Prm",
            "Chk_Cfg",
        ];
        names.get(usize::from(sap.checked_sub(SET_SLAVE_ADD)?)).copied()
    }
}

/// The bits of Global_Control's command.
#[allow(missing_docs, reason = "they are the standard's commands")]
pub mod command {
    pub const CLEAR: u8 = 0x02;
    pub const UNFREEZE: u8 = 0x04;
    pub const FREEZE: u8 = 0x08;
    pub const UNSYNC: u8 = 0x10;
    pub const SYNC: u8 = 0x20;
    pub const NAMES: [(u8, &str); 5] =
        [(SYNC, "Sync"), (UNSYNC, "Unsync"), (FREEZE, "Freeze"), (UNFREEZE, "Unfreeze"), (CLEAR, "Clear")];

    /// `Sync + Freeze`, or `Operate` for none.
    pub fn describe(command: u8) -> String {
        let names: Vec<&str> =
            NAMES.iter().filter(|(bit, _)| command & bit != 0).map(|(_, name)| *name).collect();
        if names.is_empty() { "Operate".to_owned() } else { names.join(" + ") }
    }
}

/// The most bytes of input, of output, or of diagnosis.
pub const MAX_DATA: usize = 244;

fn is_data_exchange(telegram: &Telegram<'_>) -> bool {
    telegram.to_sap.is_none()
        && matches!(control::service(telegram.control), control::SRD_LOW | control::SRD_HIGH)
}

/// For a Data_Exchange that carries outputs: the same with all of them off.
pub fn clear_outputs(frame: &[u8]) -> Option<Bytes> {
    let request =
        Telegram::decode(frame).filter(|request| is_data_exchange(request) && !request.data.is_empty())?;
    Some(Telegram { data: &[0; 246][..request.data.len()], ..request }.encode(frame[0] != 0x68))
}
