//! Profibus DP, DP-V1 and PA.

pub mod dpv1;
pub mod gsd;
pub mod pa;
