//! The X20's side of the library's blocks.

use std::collections::BTreeSet;

use labtwin_canopen::Setup;
use labtwin_core::{Context, Level, Port, SimDuration, SimTime};
use labtwin_st::{Host, NativeCall};
use labtwin_text::{Diagnostic, Text, text};

use super::can::{self, CanLib};
use super::serial::FrameLib;
use super::status::Status;

/// What a program for an X20 may use beside the standard library.
pub const DECLARATIONS: &str = include_str!("library.st");

/// A program that logs in every cycle gets so many entries, and then one for each pause of this length.
const LOG_BURST: u64 = 10;
const LOG_PAUSE: SimDuration = SimDuration::from_secs(1);

/// A scan cannot reach the lab, so what it sends and says waits here until it is over.
#[derive(Debug, Clone, Default, Hash)]
pub struct Ports {
    pub can: CanLib,
    pub serial: FrameLib,
    /// Each block's instance tells the user of each error once.
    told: BTreeSet<(u32, Status)>,
    log_busy_until: SimTime,
    warnings: Vec<Text>,
}

impl Host for Ports {
    fn call(&mut self, mut call: NativeCall<'_>) -> Result<(), Text> {
        let call = &mut call;
        let outcome = match call.block() {
            "ERR_entry" => {
                self.log(call);
                return Ok(());
            }
            _ if call.get("enable") == 0 => Err(Status::Disabled),
            "CANopen" => self.can.open(call),
            "CANwrite" => self.can.write(call),
            "CANread" => self.can.read(call),
            "FRM_xopen" => self.serial.open(call),
            "FRM_close" => self.serial.close(call),
            "FRM_read" => self.serial.read(call),
            "FRM_rbuf" => self.serial.release_read(call),
            "FRM_gbuf" => self.serial.get_buffer(call),
            "FRM_write" => self.serial.write(call),
            "FRM_robuf" => self.serial.release_unsent(call),
            other => unreachable!("{other} is declared with no body"),
        };
        call.set("status", outcome.map_or_else(|status| status as u16, |()| 0));
        if let Err(status) = outcome
            && let Some(why) = status.complaint()
            && self.told.insert((call.instance, status))
        {
            self.warnings.push(text!(
                "x20-block-status",
                block = call.block(),
                status = status as u16,
                why = why
            ));
        }
        Ok(())
    }
}

impl Ports {
    fn log(&mut self, call: &mut NativeCall<'_>) {
        let now = SimTime(call.now_ns);
        if self.log_busy_until < now + LOG_PAUSE * LOG_BURST {
            self.log_busy_until = self.log_busy_until.max(now) + LOG_PAUSE;
            let words = call.string(call.get("errorstring") as u32).unwrap_or_default();
            let (number, info) = (call.get("errornr"), call.get("errorinfo"));
            self.warnings.push(text!("x20-logbook", number = number, info = info, words = words));
        }
    }

    /// Closes everything, as a restart or a fault does.
    pub fn close(&mut self, cx: &mut Context<'_>) {
        *self = Self::default();
        self.can.controller.set_up(cx, Setup::default());
    }

    pub fn receive(&mut self, cx: &mut Context<'_>, port: Port, frame: &[u8]) {
        match port {
            can::PORT => self.can.receive(frame),
            _ => self.serial.receive(cx, port, frame),
        }
    }

    /// Hands the lab what the scan has sent and said.
    pub fn flush(&mut self, cx: &mut Context<'_>) {
        self.can.outbox.drain(..).for_each(|bytes| cx.send(can::PORT, bytes));
        self.serial.flush(cx);
        self.warnings.drain(..).for_each(|warning| cx.notice(Level::Warning, Diagnostic::warning(warning)));
    }
}
