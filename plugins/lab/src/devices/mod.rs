//! The one list of the kinds of device. Each has a module that says what a scene may write.

mod canopen;
mod dp_master;
mod floor;
mod machine;
mod manipulator;
mod mouse;
mod parts;
mod profibus;
mod robot;
mod tecomat;
mod tgmotion;
mod translator;
mod x20;

use labtwin_core::DevicePlan;
use serde::Deserialize;

use crate::site::Site;
pub use dp_master::PendingMaster;
pub use parts::world_for;
pub use tgmotion::introduce_drives;

macro_rules! devices {
    ($($kind:ident($entry:ty),)*) => {
        #[derive(Deserialize)]
        #[allow(clippy::large_enum_variant, reason = "an entry lives only until it is built")]
        pub enum DeviceEntry {
            $($kind($entry),)*
        }

        impl DeviceEntry {
            pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
                match self {
                    $(Self::$kind(entry) => entry.build(site),)*
                }
            }
        }
    };
}

devices! {
    Box(parts::BoxEntry),
    Button(parts::ButtonEntry),
    CanTool(canopen::ToolEntry),
    CanopenNode(canopen::NodeEntry),
    Conveyor(parts::ConveyorEntry),
    Coupler(profibus::CouplerEntry),
    DpMaster(dp_master::Entry),
    DpSlave(profibus::SlaveEntry),
    DpTool(profibus::ToolEntry),
    Floor(floor::Entry),
    Gateway(translator::GatewayEntry),
    Icla(canopen::DriveEntry),
    Lamp(parts::LampEntry),
    LightBarrier(parts::BarrierEntry),
    Machine(machine::Entry),
    Manipulator(manipulator::Entry),
    Mouse(mouse::Entry),
    OmniRobot(robot::Entry),
    PaDevice(profibus::PaEntry),
    Patch(parts::PatchEntry),
    Pusher(parts::PusherEntry),
    Router(translator::RouterEntry),
    Servo(tgmotion::ServoEntry),
    StudentPc(translator::StudentEntry),
    Tank(profibus::TankEntry),
    Tecomat(tecomat::Entry),
    Terminal(tecomat::TerminalEntry),
    TgMotion(tgmotion::PlcEntry),
    Wall(parts::WallEntry),
    X20(x20::Entry),
    XyTable(tgmotion::TableEntry),
}
