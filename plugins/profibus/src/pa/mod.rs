//! Profibus PA: the segment and its coupler, and devices made of the profile's blocks.

mod directory;

pub use directory::{Block, BlockKind, DataType, DeviceKind, Directory, Flaw, Mode, Parameter};
