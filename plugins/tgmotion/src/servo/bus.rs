//! The servos' bus. It stands in for EtherCAT, and is so fast that a frame arrives as it is sent.

use std::sync::Arc;

use labtwin_core::decode::{Decoded, Decoder, Field, hex};
use labtwin_core::{Audience, BusContext, Bytes, FrameRecord, Medium, SimTime, StateHasher, StationId};
use labtwin_text::{Text, text};

use super::drive::{error_words, status_words};
use super::frame::{ANSWER, Answer, ENABLE, Order, RESET};

/// `LINKTYPE_USER1`.
const LINK_TYPE: u32 = 148;
/// The shortest Ethernet frame with its preamble and gap, at 100 Mbit/s.
const FRAME_NANOS: u64 = 6720;
const FRAME_BITS: f64 = 512.0;

/// Carries each order to its drive, and each answer to the PLC.
#[derive(Debug, Clone, Copy)]
pub struct ServoBus;

impl ServoBus {
    /// The PLC's address on it. A drive's is its axis.
    pub const PLC_ADDRESS: u8 = 64;
}

impl Medium for ServoBus {
    fn kind(&self) -> Text {
        text!("tg-bus-kind")
    }

    fn send(&mut self, cx: &mut BusContext<'_>, from: StationId, frame: Bytes) {
        let problem = match cx.cable.noise {
            _ if cx.cable.cut => Some(text!("tg-frame-cut")),
            noise if noise > 0.0 && cx.random.f64() >= libm::pow(1.0 - noise, FRAME_BITS) => {
                Some(text!("tg-frame-damaged"))
            }
            _ => None,
        };
        let is_delivered = problem.is_none();
        cx.record(from, SimTime(cx.now.0.saturating_sub(FRAME_NANOS)), frame.clone(), problem);
        if let (true, [kind, axis, ..]) = (is_delivered, &frame[..]) {
            cx.deliver(
                from,
                Audience::Address(if *kind == ANSWER { Self::PLC_ADDRESS } else { *axis }),
                frame,
            );
        }
    }

    fn deadline(&self) -> Option<SimTime> {
        None
    }

    fn wake(&mut self, _: &mut BusContext<'_>) {}

    fn decoder(&self) -> Arc<dyn Decoder> {
        Arc::new(Self)
    }

    fn hash_state(&self, _: &mut StateHasher) {}
}

impl Decoder for ServoBus {
    fn decode(&self, frame: &FrameRecord, _: Option<&FrameRecord>) -> Decoded {
        let (real, pins) = (
            |value: f64| Text::verbatim(format!("{value:.1}")),
            |pins: u8| Text::verbatim(format!("{pins:08b}")),
        );
        let axis =
            |axis: u8| Field::new(text!("tg-field-axis"), Text::verbatim(format!("SERVO[{axis}]")), 1..2);
        if let Some(order) = Order::decode(&frame.bytes) {
            let wish = match order.flags {
                flags if flags & RESET != 0 => text!("tg-order-reset"),
                flags if flags & ENABLE != 0 => text!("tg-order-follow"),
                _ => text!("tg-order-off"),
            };
            let summary = text!(
                "tg-order-summary",
                axis = order.axis,
                wish = wish.clone(),
                position = real(order.setpoint)
            );
            let fields = vec![
                axis(order.axis),
                Field::new(text!("tg-field-order"), wish, 2..3),
                Field::new(Text::verbatim("DigitalOut"), pins(order.outputs), 3..4),
                Field::new(Text::verbatim("WritePosition"), real(order.setpoint), 4..12),
            ];
            return Decoded { service: "Outputs", summary, fields };
        }
        let Some(answer) = Answer::decode(&frame.bytes) else {
            return Decoded { service: "?", summary: Text::verbatim(hex(&frame.bytes)), fields: Vec::new() };
        };
        let status = status_words(answer.status.into());
        let summary = text!(
            "tg-answer-summary",
            axis = answer.axis,
            status = status.clone(),
            position = real(answer.position)
        );
        let fields = vec![
            axis(answer.axis),
            Field::new(Text::verbatim("Status"), status, 2..3),
            Field::new(Text::verbatim("Error"), error_words(answer.error.into()), 3..4),
            Field::new(Text::verbatim("DigitalIn"), pins(answer.inputs), 4..5),
            Field::new(Text::verbatim("Resolution"), Text::verbatim(1u64 << answer.resolution.min(32)), 5..6),
            Field::new(Text::verbatim("Position"), real(answer.position), 6..14),
            Field::new(Text::verbatim("Speed"), real(answer.speed), 14..22),
        ];
        Decoded { service: "Inputs", summary, fields }
    }

    fn link_type(&self) -> u32 {
        LINK_TYPE
    }
}
