//! Profibus DP, DP-V1 and PA.
