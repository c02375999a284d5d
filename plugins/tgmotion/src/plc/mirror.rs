//! A PLC that shows the one in another lab, and passes on what its user asks for.

use labtwin_core::decode::parse_hex_pairs;
use labtwin_core::{Context, Device, Level, Peer, Value};
use labtwin_text::{Diagnostic, Text, text};

use super::{BUS, VirtualPlc};
use crate::ini::CycleTime;
use crate::layout::{NULL_GUARD, SHARED_END, servo, servo_at};
use crate::memory::Memory;
use crate::module::Module;
use crate::observer::{News, Summary, Wish, to_hex};
use crate::servo::frame::{ENABLE, ENABLED, Order, SHOW};

impl VirtualPlc {
    pub(crate) fn summary(&self, may_write: bool) -> Summary {
        Summary {
            may_write,
            module: self.module_name().map(|path| path.rsplit(['/', '\\']).next().unwrap_or(path).to_owned()),
            fault: self.fault.as_ref().map(|fault| fault.message.to_string()),
            cycle_us: self.settings.cycle.micros(),
            periods_us: self.settings.periods,
            axes: self.axes().collect(),
            account: self.account.clone(),
        }
    }

    pub(super) fn begin_mirroring(&mut self) {
        self.stop();
        (self.memory, self.fault, self.mirrored) = (Memory::default(), None, Some(Summary::default()));
    }

    pub(super) fn end_mirroring(&mut self, cx: &mut Context<'_>) {
        if self.mirrored.take().is_some() {
            self.power_off(cx);
            self.fill_memories();
            self.align_slots(cx.now);
        }
    }

    pub(super) fn mirror(&mut self, cx: &mut Context<'_>, line: &[u8]) {
        let plain = |words: String| {
            Text::verbatim(words.chars().filter(|letter| !letter.is_control()).take(400).collect::<String>())
        };
        match serde_json::from_slice(line).ok().filter(|_| self.mirrored.is_some()) {
            Some(News::Refusal(why)) => {
                cx.notice(Level::Warning, Diagnostic::warning(text!("tg-remote-refuses", why = plain(why))))
            }
            Some(News::Update { summary, memory, lines }) => {
                let mut bytes = self.memory.open();
                for (offset, patch) in memory
                    .into_iter()
                    .filter_map(|(offset, digits)| Some((offset, parse_hex_pairs(&digits)?)))
                {
                    if u64::from(offset) + patch.len() as u64 <= u64::from(SHARED_END - NULL_GUARD) {
                        bytes.range(NULL_GUARD + offset, patch.len() as u32).copy_from_slice(&patch);
                    }
                }
                lines.into_iter().for_each(|line| self.console.add(cx, line));
                self.settings.cycle = CycleTime::new(summary.cycle_us.into()).unwrap_or(self.settings.cycle);
                (self.settings.periods, self.account) = (summary.periods_us, summary.account.clone());
                self.fault = summary.fault.clone().map(|fault| plain(fault).into());
                self.set_axes(summary.axes.iter().copied());
                self.mirrored = Some(summary);
                self.show_drives(cx);
            }
            None => cx.notice(Level::Warning, Diagnostic::warning(text!("tg-remote-unreadable"))),
        }
    }

    fn show_drives(&mut self, cx: &mut Context<'_>) {
        let memory = self.memory.open();
        for (axis, base) in self.axes.iter().map(|axis| (axis.index, servo_at(axis.index.into()))) {
            let (flags, setpoint) = (
                ENABLE * u8::from(memory.int(base + servo::STATUS) == ENABLED),
                memory.real(base + servo::POSITION),
            );
            if setpoint.is_finite() {
                cx.send(BUS, Order { kind: SHOW, axis, flags, outputs: 0, setpoint }.encode());
            }
        }
    }

    pub(super) fn forward_write(&self, cx: &mut Context<'_>, tag: String, value: &Value) {
        cx.send_outside(Peer::Remote, Wish::Set { tag, value: value.to_string() }.encode());
    }

    pub(super) fn forward_module(&self, cx: &mut Context<'_>, module: &Module) {
        cx.send_outside(
            Peer::Remote,
            Wish::Load { name: module.name().to_owned(), module: to_hex(module.binary()) }.encode(),
        );
    }
}
