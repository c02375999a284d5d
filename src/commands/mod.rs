//! One module for each family of commands.

pub mod course;
pub mod database;
pub mod epsnet;
pub mod export;
pub mod links;
pub mod plc;
pub mod replay;
pub mod run;
pub mod scenes;
pub mod translator;
pub mod validate;
pub mod window;
