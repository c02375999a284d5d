//! The bus parameters, on which all masters of a line must agree.

use labtwin_core::SimDuration;

/// Tsyn: the idle bits by which receivers find the start of a request.
pub(crate) const SYNC_BITS: u32 = 33;

/// The speed of a line and its times, all in bit times.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct BusParameters {
    /// Bits in a second.
    pub baud: u32,
    /// Tsl: how long a master waits for a reply to begin.
    pub slot_time: u32,
    /// min Tsdr: how soon a reply begins.
    pub min_tsdr: u32,
    /// max Tsdr: how late a reply may begin.
    pub max_tsdr: u32,
    /// Tset: how long a station needs to react.
    pub setup_time: u32,
    /// Tqui: how long a transmitter needs to fall quiet.
    pub quiet_time: u32,
    /// TTR: how long the token should take to go round.
    pub target_rotation: u32,
    /// G: so many times TTR pass between two searches for new masters.
    pub gap_factor: u32,
    /// How often an unanswered request is repeated.
    pub retries: u8,
    /// HSA: the highest address at which masters are looked for.
    pub highest_address: u8,
}

impl BusParameters {
    /// The speeds of Profibus on RS-485.
    pub const RATES: [u32; 10] =
        [9_600, 19_200, 45_450, 93_750, 187_500, 500_000, 1_500_000, 3_000_000, 6_000_000, 12_000_000];

    /// The usual times at a speed.
    pub const fn standard(baud: u32) -> Self {
        let (slot_time, max_tsdr, setup_time, quiet_time, retries) = match baud {
            ..=187_500 => (100, 60, 1, 0, 1),
            187_501..=500_000 => (200, 100, 1, 0, 1),
            500_001..=1_500_000 => (300, 150, 1, 0, 1),
            1_500_001..=3_000_000 => (400, 250, 4, 3, 2),
            3_000_001..=6_000_000 => (600, 450, 8, 6, 3),
            _ => (1000, 800, 16, 9, 4),
        };
        Self {
            baud,
            slot_time,
            min_tsdr: 11,
            max_tsdr,
            setup_time,
            quiet_time,
            target_rotation: 20_000,
            gap_factor: 10,
            retries,
            highest_address: 126,
        }
    }

    /// The time of so many bits.
    pub const fn time(&self, bits: u64) -> SimDuration {
        SimDuration::of_bits(bits, self.baud)
    }

    /// Tid1: the pause after a reply or a token.
    pub fn idle_after_reply(&self) -> u32 {
        self.sync_and_margin().max(self.min_tsdr)
    }

    /// Tid2: the pause after a request that is never answered.
    pub fn idle_after_unanswered(&self) -> u32 {
        self.sync_and_margin().max(self.max_tsdr)
    }

    fn sync_and_margin(&self) -> u32 {
        SYNC_BITS + 2 + 2 * self.setup_time + self.quiet_time
    }
}
