//! Bits that a noisy cable flips.

use labtwin_core::BusContext;

/// A start bit, eight data bits, even parity and a stop bit.
pub(crate) const BITS_PER_CHARACTER: u64 = 11;

#[derive(Default)]
pub(crate) struct Damage {
    pub flipped_bits: u32,
    /// A parity or framing error, on which a receiver drops the frame whatever its checksum.
    pub uart_noticed: bool,
}

/// Damages characters, or with `is_synchronous` bare bytes.
pub(crate) fn add_noise(cx: &mut BusContext<'_>, bytes: &mut [u8], is_synchronous: bool) -> Damage {
    const START_AND_STOP: u16 = 0b100_0000_0001;
    let mut damage = Damage::default();
    if cx.cable.noise > 0.0 {
        for byte in bytes {
            let flips = (0..if is_synchronous { 8 } else { BITS_PER_CHARACTER })
                .fold(0, |flips, _| flips << 1 | u16::from(cx.random.f64() < cx.cable.noise));
            damage.flipped_bits += flips.count_ones();
            if is_synchronous {
                *byte ^= flips as u8;
            } else {
                *byte ^= (flips >> 1) as u8;
                damage.uart_noticed |= flips & START_AND_STOP != 0 || flips.count_ones() % 2 == 1;
            }
        }
    }
    damage
}
