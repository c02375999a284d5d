//! A Tecomat as a master: the blocks that it reads from other PLCs and writes to them.

use std::sync::Arc;

use labtwin_core::describe::Table;
use labtwin_core::{Bytes, Context, Level, Port, SimDuration, SimTime};
use labtwin_epsnet::{Address, Block, MasterStation, Outcome, Reply, Request, Width};
use labtwin_text::{Diagnostic, Text, text};

use crate::image;

const TIMEOUT: SimDuration = SimDuration::from_millis(100);
/// So many failures in a row are worth a notice.
const PATIENCE: u8 = 3;

/// One block that is copied in every round.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Transfer {
    /// The other PLC's address.
    pub station: u8,
    /// Whether the block goes to that PLC, or comes from it.
    pub is_write: bool,
    /// The block there.
    pub theirs: Block,
    /// The block here, which lies in the image and is as long.
    pub own: Block,
}

#[derive(Debug, Clone, Hash)]
pub struct Sharing {
    pub station: MasterStation,
    transfers: Arc<[Transfer]>,
    period: SimDuration,
    next_round: SimTime,
    /// The transfer whose outcome comes next.
    turn: usize,
    /// For each transfer, the failures in a row. One that has never worked has none to count.
    failures: Vec<Option<u8>>,
}

fn span(block: Block) -> std::ops::Range<usize> {
    image::span(block.area, block.index, block.count.into()).unwrap_or_default()
}

impl Sharing {
    pub fn new(address: u8, passes_token: bool, transfers: Vec<Transfer>, period: SimDuration) -> Self {
        Self {
            station: MasterStation::new(Port(0), address, passes_token),
            failures: vec![None; transfers.len()],
            transfers: transfers.into(),
            period,
            next_round: SimTime::ZERO,
            turn: 0,
        }
    }

    pub fn power_off(&mut self) {
        self.station.power_off();
        self.failures.fill(None);
    }

    /// Whether the last try of every transfer has worked.
    pub fn is_well(&self) -> bool {
        self.failures.iter().all(|failures| *failures == Some(0))
    }

    /// A scan has ended, so what is written is of one scan.
    pub fn begin_round(&mut self, cx: &mut Context<'_>, image: &[u8]) {
        if cx.now < self.next_round || !self.station.is_idle() {
            return;
        }
        (self.next_round, self.turn) = (cx.now + self.period, 0);
        for &Transfer { station, is_write, theirs, own } in &*self.transfers {
            let request = match is_write {
                true => Request::WriteBytes(vec![(theirs, Bytes::from_slice(&image[span(own)]))]),
                false => Request::ReadBytes { blocks: vec![theirs], clear: false },
            };
            self.station.ask(cx, station, request, TIMEOUT);
        }
    }

    /// A block that cannot be read keeps its last value.
    pub fn take(&mut self, cx: &mut Context<'_>, outcome: Outcome, image: &mut [u8]) {
        let (transfer, failures) = (self.transfers[self.turn], &mut self.failures[self.turn]);
        self.turn += 1;
        let why = match outcome.reply {
            None => text!("sharing-silent"),
            Some(Reply::Refused(refusal)) => refusal.into(),
            Some(reply) => {
                if let Reply::Data(data) = reply {
                    image[span(transfer.own)].copy_from_slice(&data);
                }
                return *failures = Some(0);
            }
        };
        *failures = Some(failures.unwrap_or(0).saturating_add(1));
        if *failures == Some(PATIENCE) {
            let message = text!("sharing-failed", station = transfer.station, why = why);
            cx.notice(Level::Warning, Diagnostic::warning(message));
        }
    }

    pub fn table(&self) -> Table {
        let first = |block: Block| {
            Text::verbatim(Address { area: block.area, index: block.index, width: Width::Byte })
        };
        let row = |(transfer, failures): (&Transfer, &Option<u8>)| {
            let way = if transfer.is_write { text!("sharing-write") } else { text!("sharing-read") };
            let state = if *failures == Some(0) {
                text!("link-status-answering")
            } else {
                text!("link-status-silent")
            };
            let (station, count) = (Text::verbatim(transfer.station), Text::verbatim(transfer.own.count));
            vec![way, station, first(transfer.theirs), first(transfer.own), count, state]
        };
        let columns = vec![
            text!("sharing-column-way"),
            text!("sharing-column-station"),
            text!("sharing-column-theirs"),
            text!("sharing-column-own"),
            text!("sharing-column-bytes"),
            text!("sharing-column-state"),
        ];
        Table {
            title: text!("sharing-title"),
            columns,
            rows: self.transfers.iter().zip(&self.failures).map(row).collect(),
        }
    }
}
