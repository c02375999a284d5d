//! A mouse's packets, explained for the bus monitor.

use std::ops::Range;

use labtwin_core::FrameRecord;
use labtwin_core::decode::{Decoded, Decoder, Field, hex};
use labtwin_text::{Text, text};

use crate::protocol::converter::{self, Packet, Plugged};
use crate::protocol::{Buttons, Report, microsoft, mouse_systems, ps2};

/// pcapng has no link type for a mouse, so this is the second of those left to users.
const LINKTYPE_USER1: u32 = 148;

/// Tells the four protocols apart by their packets' shapes.
pub struct MouseDecoder;

impl Decoder for MouseDecoder {
    fn decode(&self, frame: &FrameRecord, previous: Option<&FrameRecord>) -> Decoded {
        let bytes = &*frame.bytes;
        // Three bytes can fit both protocols, but only a Microsoft mouse is this slow.
        let is_slow = frame.end - frame.start >= microsoft::FORMAT.time_of(bytes.len());
        let follows_set_rate = previous.is_some_and(|previous| *previous.bytes == [ps2::SET_RATE]);
        converter_packets(bytes)
            .or_else(|| if is_slow { serial_mouse(bytes) } else { ps2_traffic(bytes, follows_set_rate) })
            .unwrap_or_else(|| whole("Bytes", text!("mouse-no-packet", count = bytes.len()), bytes))
    }

    fn link_type(&self) -> u32 {
        LINKTYPE_USER1
    }
}

fn whole(service: &'static str, summary: Text, bytes: &[u8]) -> Decoded {
    let field = Field::new(text!("mouse-field-bytes"), Text::Verbatim(hex(bytes)), 0..bytes.len());
    Decoded { service, summary, fields: vec![field] }
}

fn step(axis: &str, counts: impl Into<i32>, bytes: Range<usize>) -> Field {
    Field::new(text!("mouse-field-step", axis = axis), text!("mouse-counts", count = counts.into()), bytes)
}

fn device_name(device: Plugged) -> Text {
    match device {
        Plugged::Microsoft => text!("mouse-plugged-microsoft"),
        Plugged::MouseSystems => text!("mouse-plugged-mouse-systems"),
        Plugged::Keyboard => text!("mouse-plugged-keyboard"),
        Plugged::Unknown => text!("mouse-plugged-unknown"),
        Plugged::Nothing => text!("mouse-plugged-nothing"),
    }
}

fn converter_packets(bytes: &[u8]) -> Option<Decoded> {
    let (mut fields, mut x, mut y, mut device) = (Vec::new(), 0, 0, None);
    for (at, packet) in Packet::find_all(bytes) {
        fields.extend([
            Field::new(text!("mouse-field-start"), Text::Verbatim(hex(&[converter::START])), at..at + 1),
            Field::new(text!("mouse-field-device"), device_name(packet.device), at + 1..at + 2),
            step("x", packet.x, at + 2..at + 4),
            step("y", packet.y, at + 4..at + 6),
            Field::new(text!("mouse-field-end"), Text::Verbatim(hex(&[converter::END])), at + 6..at + 7),
        ]);
        (x, y, device) = (x + i32::from(packet.x), y + i32::from(packet.y), Some(packet.device));
    }
    let summary = match device? {
        device if device.is_mouse() => text!("mouse-moved", x = x, y = y),
        device => device_name(device),
    };
    Some(Decoded { service: "Converter", summary, fields })
}

fn pressed(Buttons { left, middle, right }: Buttons) -> Text {
    let names = [(left, text!("mouse-left")), (middle, text!("mouse-middle")), (right, text!("mouse-right"))];
    let names = names.into_iter().filter_map(|(is_pressed, name)| is_pressed.then_some(name));
    names
        .reduce(|first, second| text!("mouse-both", first = first, second = second))
        .unwrap_or_else(|| text!("mouse-no-button"))
}

fn report(service: &'static str, Report { x, y, buttons }: Report) -> Decoded {
    let fields = vec![
        Field::new(text!("mouse-field-buttons"), pressed(buttons), 0..1),
        step("x", x, 1..2),
        step("y", y, 2..3),
    ];
    Decoded { service, summary: text!("mouse-moved", x = x, y = y), fields }
}

fn serial_mouse(bytes: &[u8]) -> Option<Decoded> {
    match *bytes {
        [microsoft::GREETING] => Some(whole("Microsoft", text!("mouse-greeting"), bytes)),
        [first, x, y] => Some(report("Microsoft", microsoft::decode([first, x, y])?)),
        [first, x, y, further_x, further_y] => {
            let mut decoded =
                report("Mouse Systems", mouse_systems::decode([first, x, y, further_x, further_y])?);
            let steps = [("x", x), ("y", y), ("x", further_x), ("y", further_y)];
            decoded.fields.splice(
                1..,
                (1..).zip(steps).map(|(at, (axis, counts))| step(axis, counts as i8, at..at + 1)),
            );
            Some(decoded)
        }
        _ => None,
    }
}

fn ps2_traffic(bytes: &[u8], follows_set_rate: bool) -> Option<Decoded> {
    let summary = match *bytes {
        [ps2::RESET] => text!("mouse-ps2-reset"),
        [ps2::START] => text!("mouse-ps2-start"),
        [ps2::STOP] => text!("mouse-ps2-stop"),
        [ps2::SET_RATE] => text!("mouse-ps2-set-rate"),
        [ps2::ACKNOWLEDGE] => text!("mouse-ps2-acknowledge"),
        [ps2::RESEND] => text!("mouse-ps2-resend"),
        [rate] if follows_set_rate => text!("mouse-ps2-rate", rate = rate),
        _ if bytes.strip_prefix(&[ps2::ACKNOWLEDGE]).unwrap_or(bytes) == ps2::GREETING => {
            text!("mouse-greeting")
        }
        [flags, x, y] => {
            let mut decoded = report("PS/2", ps2::decode([flags, x, y])?);
            if ps2::has_overflow(flags) {
                decoded.summary = text!("mouse-with-overflow", moved = decoded.summary);
            }
            return Some(decoded);
        }
        _ => return None,
    };
    Some(whole("PS/2", summary, bytes))
}
