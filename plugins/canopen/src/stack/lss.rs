//! The layer setting services of CiA 305: node-ID and bit rate over the bus.

use labtwin_core::{Context, SimDuration};
use labtwin_text::{Text, text};

use super::Stack;
use crate::{Frame, ids};

/// Table 0, in kbit/s. Index 5 is reserved today, and 9 asks for the segment's rate.
pub const LSS_BIT_RATES: [u32; 9] = [1000, 800, 500, 250, 125, 100, 50, 20, 10];
const RESERVED_RATE: u8 = 5;
const AUTOMATIC_RATE: u8 = 9;
const NO_NODE_ID: u8 = 255;
const IDENTITY: u16 = 0x1018;

/// What LSS sets.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Link {
    /// 255 leaves the node silent but for LSS.
    pub node_id: u8,
    /// Nothing stands for the segment's.
    pub bit_rate: Option<u32>,
}

impl Link {
    pub fn has_node_id(self) -> bool {
        self.node_id != NO_NODE_ID
    }
}

#[derive(Debug, Clone, Hash)]
pub struct Lss {
    pub pending: Link,
    stored: Link,
    is_configuring: bool,
    /// The part of the identity that a selection or a fast scan has come to.
    part: u8,
}

impl Lss {
    pub fn new(link: Link) -> Self {
        Self { pending: link, stored: link, is_configuring: false, part: 0 }
    }

    /// Forgets what was not stored.
    pub fn restart(&mut self) -> Link {
        *self = Self::new(self.stored);
        self.stored
    }
}

impl Stack {
    fn identity(&self, part: u8) -> u32 {
        self.dictionary.lookup(IDENTITY, part + 1).unwrap_or(0)
    }

    fn reply_lss(&mut self, cx: &mut Context<'_>, command: u8, value: u32) {
        let [a, b, c, d] = value.to_le_bytes();
        self.send(cx, ids::LSS_REPLY, &[command, a, b, c, d, 0, 0, 0]);
    }

    pub(super) fn serve_lss(&mut self, cx: &mut Context<'_>, frame: &Frame) -> Result<(), Text> {
        if !self.dictionary.description.has_lss {
            return Err(text!("canopen-ignored-no-lss"));
        }
        let length = frame.data().len();
        if length < if self.is_legacy { 1 } else { 8 } {
            return Err(text!("canopen-ignored-lss-length", length = length));
        }
        let bytes = frame.padded();
        let number = u32::from_le_bytes([bytes[1], bytes[2], bytes[3], bytes[4]]);
        match bytes[0] {
            0x04 => self.switch_lss(cx, bytes[1] == 1),
            command @ 0x40..=0x43 => self.select(cx, command - 0x40, number),
            0x4C if !self.link.has_node_id() => self.reply_lss(cx, 0x50, 0),
            0x4C => {}
            0x51 => self.fast_scan(cx, number, [bytes[5], bytes[6], bytes[7]]),
            // Passing by the nodes that were not selected is the very point of selecting.
            0x11 | 0x13 | 0x15 | 0x17 | 0x5A..=0x5E if !self.lss.is_configuring && self.lss.part > 0 => {}
            0x11 | 0x13 | 0x15 | 0x17 | 0x5A..=0x5E if !self.lss.is_configuring => {
                return Err(text!("canopen-ignored-lss-waiting"));
            }
            0x11 => {
                let is_valid = matches!(bytes[1], 1..=127 | NO_NODE_ID);
                if is_valid {
                    self.lss.pending.node_id = bytes[1];
                }
                self.reply_lss(cx, 0x11, (!is_valid).into());
            }
            0x13 => {
                let (table, index) = (bytes[1], bytes[2]);
                let is_valid =
                    table == 0 && index <= AUTOMATIC_RATE && (index != RESERVED_RATE || self.is_legacy);
                if is_valid {
                    self.lss.pending.bit_rate = LSS_BIT_RATES.get(usize::from(index)).map(|rate| rate * 1000);
                }
                self.reply_lss(cx, 0x13, (!is_valid).into());
            }
            0x15 => {
                // The delay passes twice in silence: before the switch, and after it.
                self.opens_at = Some(cx.now + SimDuration::from_millis((number & 0xFFFF).into()) * 2);
                self.link.bit_rate = self.lss.pending.bit_rate;
                self.set_up_controller(cx);
            }
            0x17 => {
                self.lss.stored = self.lss.pending;
                self.reply_lss(cx, 0x17, 0);
            }
            command @ 0x5A..=0x5D => self.reply_lss(cx, command, self.identity(command - 0x5A)),
            0x5E => self.reply_lss(cx, 0x5E, self.link.node_id.into()),
            command => return Err(text!("canopen-ignored-lss-command", code = format!("{command:02X}"))),
        }
        Ok(())
    }

    fn switch_lss(&mut self, cx: &mut Context<'_>, is_configuring: bool) {
        (self.lss.is_configuring, self.lss.part) = (is_configuring, 0);
        if !is_configuring && !self.link.has_node_id() && self.lss.pending.has_node_id() {
            self.reset_communication(cx);
        }
    }

    fn select(&mut self, cx: &mut Context<'_>, part: u8, number: u32) {
        const PASSED_OVER: u8 = 5;
        let matches = (part == 0 || part == self.lss.part) && self.identity(part) == number;
        self.lss.part = if matches { part + 1 } else { PASSED_OVER };
        if matches && part == 3 {
            self.lss.is_configuring = true;
            self.reply_lss(cx, 0x44, 0);
        }
    }

    /// The master finds a node without a node-ID by guessing its identity, bit by bit from the top.
    fn fast_scan(&mut self, cx: &mut Context<'_>, guess: u32, [unchecked_bits, part, next_part]: [u8; 3]) {
        const RESTART: u8 = 0x80;
        if self.link.has_node_id() || self.lss.is_configuring {
            return;
        }
        if unchecked_bits == RESTART {
            self.lss.part = 0;
        } else if unchecked_bits < 32
            && part.max(next_part) < 4
            && part == self.lss.part
            && (self.identity(part) ^ guess) >> unchecked_bits == 0
        {
            self.lss.part = next_part;
            self.lss.is_configuring = unchecked_bits == 0 && next_part < part;
        } else {
            return;
        }
        self.reply_lss(cx, 0x4F, 0);
    }
}
