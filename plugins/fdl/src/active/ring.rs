//! What a master knows of the logical ring.

use labtwin_core::{SimDuration, SimTime};

use super::StationKind;

/// A set of station addresses.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Addresses(u128);

impl Addresses {
    pub fn has(self, address: u8) -> bool {
        self.0 >> (address & 127) & 1 != 0
    }

    pub fn set(&mut self, address: u8, is_in: bool) {
        self.0 = self.0 & !(1 << (address & 127)) | u128::from(is_in) << (address & 127);
    }

    /// The next one upwards, round the end. It is `address` itself if there is no other.
    pub fn after(self, address: u8) -> u8 {
        let ahead = self.0.rotate_right(u32::from(address) + 1) | 1 << 127;
        (address + 1 + ahead.trailing_zeros() as u8) & 127
    }

    /// The next one downwards, likewise.
    pub fn before(self, address: u8) -> u8 {
        let behind = self.0.rotate_right(address.into()) | 1;
        (address + 127 - behind.leading_zeros() as u8) & 127
    }

    /// Those that a token from `from` to `to` passes over.
    pub fn between(from: u8, to: u8) -> Self {
        let count = to.wrapping_sub(from).wrapping_sub(1) & 127;
        Self(((1u128 << count) - 1).rotate_left(u32::from(from) + 1))
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Membership {
    /// It has not yet seen two rotations alike.
    #[default]
    Listening,
    Ready,
    InRing,
    /// Another master has its address.
    Duplicate,
}

#[derive(Debug, Clone, Default, Hash)]
pub(super) struct Ring {
    pub membership: Membership,
    /// The LAS.
    pub masters: Addresses,
    /// The LAS as it was when the token last wrapped.
    last_rotation: Addresses,
    /// A master other than PS that has offered the token once.
    pub stranger: Option<u8>,
    pub token_came: Option<SimTime>,
    /// TRR.
    pub rotation: SimDuration,
    pub hold_until: SimTime,
    /// The address that was asked last in this sweep of the GAP.
    pub gap_cursor: Option<u8>,
    pub next_sweep: SimTime,
    /// It is to drop the next token, as a fault to learn from.
    pub drops_token: bool,
}

impl Ring {
    /// Learns from a token that another master has sent.
    pub fn witness(&mut self, own: u8, from: u8, to: u8) {
        let skipped = Addresses::between(from, to);
        self.masters.0 &= !skipped.0;
        self.masters.set(from, true);
        if self.membership == Membership::InRing && skipped.has(own) {
            (self.membership, self.token_came) = (Membership::Ready, None);
        }
        let has_repeated =
            to <= from && std::mem::replace(&mut self.last_rotation, self.masters) == self.masters;
        if has_repeated && self.membership == Membership::Listening {
            self.membership = Membership::Ready;
        }
    }

    /// What it tells a master that asks for its status.
    pub fn kind_for(&self, own: u8, asker: u8) -> StationKind {
        match self.membership {
            Membership::InRing => StationKind::InRing,
            Membership::Ready if asker == self.masters.before(own) => StationKind::Ready,
            _ => StationKind::NotReady,
        }
    }

    /// The next address of the GAP, unless the sweep is over.
    pub fn next_in_gap(&self, own: u8, highest: u8) -> Option<u8> {
        let gap = Addresses::between(own, self.masters.after(own));
        let last = self.gap_cursor.unwrap_or(own);
        let next = if last >= highest { 0 } else { last + 1 };
        let has_wrapped_already = own > highest && self.gap_cursor == Some(highest);
        Some(next).filter(|next| gap.has(*next) && !has_wrapped_already)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_are_found_round_the_end() {
        let masters = Addresses(1 << 0 | 1 << 7 | 1 << 126);
        assert_eq!([0, 7, 50, 126].map(|own| masters.after(own)), [7, 126, 126, 0]);
        assert_eq!([0, 7, 50, 126].map(|own| masters.before(own)), [126, 0, 7, 7]);
        assert_eq!((Addresses::default().after(5), Addresses::default().before(5)), (5, 5));
        assert_eq!(Addresses::between(126, 2), Addresses(1 << 127 | 0b11));
        assert_eq!(Addresses::between(3, 3), Addresses(!0b1000));
    }
}
