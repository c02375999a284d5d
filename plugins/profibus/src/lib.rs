//! Profibus DP, DP-V1 and PA.

pub mod gsd;
