//! The EPSNET Translator on real sockets, for its commands and its panel.

mod gateway;
mod router;
mod traffic;

use std::path::PathBuf;

pub use gateway::{GatewayCounts, GatewayOptions, GatewayServer};
pub use router::{Router, RouterPort};
pub use traffic::{Passage, Tap, Traffic, Way};

/// Where the router's configuration is kept if no file is named.
pub fn usual_router_file() -> PathBuf {
    let folders = directories::ProjectDirs::from("", "", "labtwin");
    folders.map_or_else(PathBuf::new, |folders| folders.config_dir().to_owned()).join("translator.ron")
}
