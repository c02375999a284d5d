//! Getting the token, passing it on, and looking for new masters.

use labtwin_core::{Context, Level, SimDuration, SimTime};
use labtwin_text::{Diagnostic, text};

use super::ring::{Addresses, Membership};
use super::{ActiveStation, Initiator, State, StationKind};
use crate::responder::{remark, trace_received};
use crate::{Frame, Telegram, control};

const PASS_ATTEMPTS: u8 = 3;

impl ActiveStation {
    /// Whether it gets the token in its turn.
    pub fn is_in_ring(&self) -> bool {
        self.ring.membership == Membership::InRing
    }

    /// Whether it has the token now.
    pub fn holds_token(&self) -> bool {
        match self.state {
            State::Offline | State::Waiting => false,
            State::Passing { to, .. } => to == self.address,
            _ => true,
        }
    }

    /// Makes it drop the token once, so that the ring must recover.
    pub fn lose_token(&mut self) {
        self.ring.drops_token = true;
    }

    /// The silence after which it takes the token for lost. The lowest address notices first.
    pub(super) fn time_out(&self) -> SimDuration {
        self.slot_time * (6 + 2 * u64::from(self.address))
    }

    pub(super) fn wait_for_token(&mut self, now: SimTime) {
        (self.state, self.silence) = (State::Waiting, self.time_out());
        self.deadline = Some(now + self.silence);
    }

    /// Another master is sending, so whatever token this one has is one too many.
    pub(super) fn yield_token(&mut self, cx: &mut Context<'_>, user: &mut impl Initiator) {
        if self.holds_token() {
            remark(cx, "Token", || text!("fdl-second-token"));
        }
        if let State::AwaitingReply { responder, .. } = self.state {
            self.give_up(cx, responder, user);
        }
        self.wait_for_token(cx.now);
    }

    pub(super) fn hear_token(
        &mut self,
        cx: &mut Context<'_>,
        frame: &[u8],
        to: u8,
        from: u8,
        user: &mut impl Initiator,
    ) {
        self.yield_token(cx, user);
        if from == self.address {
            if std::mem::replace(&mut self.ring.membership, Membership::Duplicate) != Membership::Duplicate {
                cx.notice(Level::Warning, Diagnostic::warning(text!("fdl-duplicate-master", address = from)));
            }
            return;
        }
        let is_expected = from == self.ring.masters.before(self.address) || self.ring.stranger == Some(from);
        let is_member = matches!(self.ring.membership, Membership::Ready | Membership::InRing);
        self.ring.stranger = None;
        if to == self.address && is_member && !is_expected {
            self.ring.stranger = Some(from);
            return;
        }
        self.ring.witness(self.address, from, to);
        if to == self.address && is_member {
            trace_received(cx, frame);
            self.take_token(cx, user);
        }
    }

    pub(super) fn claim_token(&mut self, cx: &mut Context<'_>) {
        let why = text!(
            "fdl-token-lost",
            bits = self.silence.0 / self.slot_time.0 * u64::from(self.parameters.slot_time)
        );
        if self.is_in_ring() {
            cx.notice(Level::Warning, Diagnostic::warning(why.clone()));
        } else {
            self.ring.masters = Addresses::default();
        }
        remark(cx, "Tto", || why);
        (self.ring.token_came, self.ring.gap_cursor, self.ring.next_sweep) = (None, None, cx.now);
        let token = Frame::Token { to: self.address, from: self.address };
        self.send(cx, token.encode(), State::Claiming, SimDuration::ZERO);
    }

    /// Its token has met another frame. Chance parts two masters that have one address.
    pub(super) fn back_off(&mut self, cx: &mut Context<'_>) {
        remark(cx, "Token", || text!("fdl-token-collided"));
        self.ring.membership = Membership::Listening;
        self.wait_for_token(cx.now);
        self.silence = self.silence + SimDuration(cx.random.u64(..self.slot_time.0));
    }

    pub(super) fn take_token(&mut self, cx: &mut Context<'_>, user: &mut impl Initiator) {
        let ring = &mut self.ring;
        ring.membership = Membership::InRing;
        ring.masters.set(self.address, true);
        ring.rotation = ring.token_came.replace(cx.now).map_or(SimDuration::ZERO, |last| cx.now - last);
        let target = self.parameters.time(self.parameters.target_rotation.into());
        ring.hold_until = cx.now + SimDuration(target.0.saturating_sub(ring.rotation.0));
        self.use_token(cx, true, user);
    }

    /// Asks one address of the GAP, if a sweep is due, and passes the token on.
    pub(super) fn end_turn(&mut self, cx: &mut Context<'_>) {
        if std::mem::take(&mut self.ring.drops_token) {
            remark(cx, "Token", || text!("fdl-token-dropped"));
            return self.wait_for_token(cx.now);
        }
        if cx.now < self.ring.next_sweep {
            return self.pass_token(cx);
        }
        self.ring.gap_cursor = self.ring.next_in_gap(self.address, self.parameters.highest_address);
        let Some(to) = self.ring.gap_cursor else {
            let target = self.parameters.time(self.parameters.target_rotation.into());
            self.ring.next_sweep = cx.now + target * self.parameters.gap_factor.into();
            return self.pass_token(cx);
        };
        let control = control::FDL_STATUS;
        let poll = Telegram { to, from: self.address, control, to_sap: None, from_sap: None, data: &[] };
        self.send(cx, poll.encode(false), State::AwaitingStatus(to), self.slot_time);
    }

    pub(super) fn end_gap_poll(&mut self, cx: &mut Context<'_>, asked: u8, kind: Option<StationKind>) {
        self.live.set(asked, kind.is_some());
        if matches!(kind, Some(StationKind::Ready | StationKind::InRing)) {
            remark(cx, "GAP", || text!("fdl-new-successor", address = asked));
            self.ring.masters.set(asked, true);
        }
        self.pass_token(cx);
    }

    fn pass_token(&mut self, cx: &mut Context<'_>) {
        self.send_token(cx, self.ring.masters.after(self.address), 1);
    }

    pub(super) fn send_token(&mut self, cx: &mut Context<'_>, to: u8, attempt: u8) {
        let silence = if to == self.address { SimDuration::ZERO } else { self.slot_time };
        self.send(
            cx,
            Frame::Token { to, from: self.address }.encode(),
            State::Passing { to, attempt },
            silence,
        );
    }

    /// The successor has stayed silent.
    pub(super) fn pass_again(&mut self, cx: &mut Context<'_>, to: u8, attempt: u8) {
        if attempt < PASS_ATTEMPTS {
            return self.send_token(cx, to, attempt + 1);
        }
        let why = text!("fdl-successor-lost", address = to);
        cx.notice(Level::Warning, Diagnostic::warning(why.clone()));
        remark(cx, "Tsl", || why);
        self.ring.masters.set(to, false);
        self.live.set(to, false);
        // It looks for the lost master again at once, and not only after G rotations.
        (self.ring.gap_cursor, self.ring.next_sweep) = (None, cx.now);
        self.pass_token(cx);
    }
}
