//! The machines that PLCs move, with their bodies under Rapier.

pub mod custom;
pub mod floor;
pub mod furniture;
pub mod manipulator;
pub mod parts;
pub mod physics;
pub mod robot;
pub mod tank;
pub mod xy_table;
