//! EPSNET, the network of Tecomat PLCs. Nothing here does I/O.
//!
//! - [`Address`] is a place in a PLC's memory, as in `%X3.1`.
//! - [`Request`] and [`Reply`] are the public services, carried in `labtwin_fdl` frames.
//! - [`Master`] asks and waits; [`serve`] answers for anything that is a [`Plc`].
//! - A [`MasterStation`] is a master on a line, with or without the token.
//! - [`datagram`] is the header of UDP and TCP; [`Bridge`] and [`Listener`] put those on a bus.
//! - [`translator`] is the router and the gateway, for real sockets and for scenes.
//! - [`Observer`] follows a PLC's memory from the traffic, and [`line`] explains that traffic.

mod address;
mod bridge;
pub mod datagram;
mod explain;
mod link_counts;
mod listener;
mod master;
mod observer;
mod reply;
mod request;
mod slave;
mod station;
mod stream;
mod terminal;
pub mod translator;

use std::sync::Arc;

pub use address::{Address, Area, Width};
pub use bridge::Bridge;
pub use listener::Listener;
pub use master::Master;
pub use observer::{Observer, Seen};
pub use reply::{Identity, Refusal, Reply, STATUS_ERROR, STATUS_OUTPUTS_BLOCKED, STATUS_RUN};
pub use request::{Bit, Block, Clock, MAX_ITEMS, MAX_WRITTEN, Request};
pub use slave::{Plc, serve};
pub use station::{MasterStation, Outcome};
pub use stream::Stream;
pub use terminal::Terminal;

/// The UDP port of a PLC in PC mode.
pub const UDP_PORT: u16 = 61682;
/// The address that Mosaic and most other masters use.
pub const USUAL_MASTER: u8 = 0x7E;

/// A serial line that carries EPSNET.
pub fn line(baud: u32) -> labtwin_fdl::Line {
    labtwin_fdl::Line::new("EPSNET", baud, Arc::new(explain::Explainer))
}

/// The same, for masters that pass the token. Teco does not publish its times, so they are those of Profibus.
pub fn multimaster_line(baud: u32, highest_address: u8) -> labtwin_fdl::Line {
    // Nothing tells a repeated write from a new one, so none is repeated.
    let usual = labtwin_fdl::BusParameters::standard(baud);
    line(baud).with_parameters(labtwin_fdl::BusParameters {
        retries: 0,
        min_tsdr: 33,
        highest_address,
        ..usual
    })
}
