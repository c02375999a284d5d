//! The machines that PLCs move, with their bodies under Rapier.

pub mod manipulator;
pub mod physics;
