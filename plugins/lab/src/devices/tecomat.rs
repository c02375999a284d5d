//! `Tecomat(…)` in a scene.

use labtwin_core::settings::Bounded;
use labtwin_core::{DevicePlan, Presence};
use labtwin_epsnet::{Address, Block, Width};
use labtwin_plc::{Dialect, Tecomat, TecomatSettings, Transfer, image};
use labtwin_text::{Diagnostic, Text, text};
use serde::Deserialize;

use crate::Protocol;
use crate::file::Placement;
use crate::site::Site;
use crate::syntax::Written;

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Entry {
    bus: Option<Written>,
    at: Placement,
    address: Option<Bounded<0, 126>>,
    program: Option<Written>,
    cycle_ms: Option<Bounded<1, 1000>>,
    watchdog_ms: Option<Bounded<10, 2550>>,
    exchange: Vec<Exchange>,
    exchange_ms: Option<Bounded<1, 60_000>>,
}

#[derive(Deserialize)]
enum Exchange {
    Read(Blocks),
    Write(Blocks),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Blocks {
    station: Bounded<0, 126>,
    from: Written,
    to: Written,
    bytes: Option<Bounded<1, 240>>,
}

impl Exchange {
    fn build(&self, site: &mut Site<'_>) -> Option<Transfer> {
        let (Self::Read(blocks) | Self::Write(blocks)) = self;
        let named = blocks.from.text.trim().parse().map_or(1, |first: Address| first.width.bytes());
        let count = blocks.bytes.map_or(named, |bytes| bytes.get() as usize);
        let [from, to] = [&blocks.from, &blocks.to].map(|written| {
            let block = block(&written.text, count)
                .map_err(|why| Diagnostic::error(why).at(written.place(site.scope.source)));
            site.builder.problems.keep(block)
        });
        let is_write = matches!(self, Self::Write(_));
        let (theirs, own) = if is_write { (to?, from?) } else { (from?, to?) };
        Some(Transfer { station: blocks.station.get() as u8, is_write, theirs, own })
    }
}

fn block(written: &str, count: usize) -> Result<Block, Text> {
    match written.trim().parse()? {
        Address { width: Width::Bit(_), .. } => Err(text!("sharing-needs-byte")),
        Address { area, index, .. } if image::span(area, index, count).is_some() => {
            Ok(Block { area, index, count: count as u8 })
        }
        _ => Err(text!("sharing-outside", count = count, address = written)),
    }
}

impl Entry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let usual = TecomatSettings::default();
        let settings = TecomatSettings {
            address: self.address.unwrap_or(usual.address),
            cycle_ms: self.cycle_ms.unwrap_or(usual.cycle_ms),
            watchdog_ms: self.watchdog_ms.unwrap_or(usual.watchdog_ms),
        };
        let mut plc = Tecomat::new(settings, site.program(self.program, Dialect::Mosaic));
        let presence = Presence::Addressed(settings.address.get() as u8);
        let bus = site.bus(self.bus, Protocol::Epsnet, presence);
        if !self.exchange.is_empty() {
            let transfers = self.exchange.iter().filter_map(|exchange| exchange.build(site)).collect();
            let period = self.exchange_ms.unwrap_or(Bounded::new(20)).millis();
            plc = plc.exchanging(transfers, period, site.join_masters(&bus));
        }
        site.plan(plc, self.at).on(bus, presence)
    }
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct TerminalEntry {
    bus: Option<Written>,
    at: Placement,
}

impl TerminalEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let bus = site.bus(self.bus, Protocol::Epsnet, Presence::Listening);
        site.plan(labtwin_epsnet::Terminal::default(), self.at).on(bus, Presence::Listening)
    }
}
