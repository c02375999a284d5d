//! Profibus PA: the segment and its coupler, and devices made of the profile's blocks.

mod coupler;
mod device;
mod directory;
mod segment;

pub use coupler::Coupler;
pub use device::{Blocks, PaDevice};
pub use directory::{Block, BlockKind, DataType, DeviceKind, Directory, Flaw, Mode, Parameter};
pub use segment::segment;
pub(crate) use segment::unwrap_frame;
