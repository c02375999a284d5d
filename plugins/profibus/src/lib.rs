//! Profibus DP, DP-V1 and PA. Nothing here does I/O.
//!
//! - [`dp`] has the class 1 [`dp::Master`], which a PLC embeds, and the [`dp::Slave`] around any application.
//! - [`dpv1`] has the acyclic PDUs, a slave's class 2 connections, and the class 2 [`dpv1::Tool`].
//! - [`pa`] has the segment, its coupler, and the devices of the profile.
//! - [`gsd`] reads and writes the files that describe slaves.

pub mod dp;
pub mod dpv1;
mod explain;
pub mod gsd;
pub mod pa;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use labtwin_core::{Context, Layer, Primitive};
use labtwin_fdl::{BusParameters, Line};
use labtwin_text::Text;

/// An RS-485 line that carries Profibus.
pub fn line(parameters: BusParameters) -> Line {
    Line::new("Profibus DP", parameters.baud, Arc::new(explain::Explainer::Rs485)).with_parameters(parameters)
}

/// The user calls DP or DP-V1.
#[inline]
fn trace_down(cx: &mut Context<'_>, name: &'static str, details: impl FnOnce() -> Text) {
    cx.trace(|| Primitive { from: Layer::User, to: Layer::Service, name, details: details() });
}

/// DP or DP-V1 calls the user.
#[inline]
fn trace_up(cx: &mut Context<'_>, name: &'static str, details: impl FnOnce() -> Text) {
    cx.trace(|| Primitive { from: Layer::Service, to: Layer::User, name, details: details() });
}

/// Something happens within DP or DP-V1.
fn trace_remark(cx: &mut Context<'_>, name: &'static str, details: impl FnOnce() -> Text) {
    cx.trace(|| Primitive { from: Layer::Service, to: Layer::Service, name, details: details() });
}

/// Bytes as `11 21`, or a word for none.
fn shown(bytes: &[u8]) -> Text {
    if bytes.is_empty() {
        labtwin_text::text!("dp-nothing")
    } else {
        Text::Verbatim(labtwin_core::decode::hex(bytes))
    }
}
