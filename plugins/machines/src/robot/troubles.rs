//! What goes wrong between the robot and the floor, told once each time that it begins.

use labtwin_core::describe::{Health, Status};
use labtwin_core::{Context, Level, SimDuration, SimTime};
use labtwin_text::{Diagnostic, text};

/// A trouble is told again only after this long without it.
const QUIET: SimDuration = SimDuration::from_secs(10);
/// A lamp or a status shows a trouble for at least this long.
const SHOWN: SimDuration = SimDuration::from_millis(300);

/// Worst first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trouble {
    Obstacle,
    JammedRoller,
    Slip,
    LowBattery,
}

#[derive(Debug, Clone, Default, Hash)]
pub struct Troubles {
    /// For each trouble, when it was last seen.
    seen: [Option<SimTime>; 4],
    pub now: SimTime,
}

impl Troubles {
    /// `wheel` counts from 0, and matters only where a wheel is to blame.
    pub fn note(&mut self, cx: &mut Context<'_>, trouble: Trouble, wheel: usize) {
        if self.seen[trouble as usize].replace(cx.now).is_some_and(|seen| cx.now - seen < QUIET) {
            return;
        }
        let (message, hint) = match trouble {
            Trouble::Obstacle => (text!("robot-obstacle"), text!("robot-obstacle-hint")),
            Trouble::JammedRoller => (text!("robot-jammed", wheel = wheel + 1), text!("robot-jammed-hint")),
            Trouble::Slip => (text!("robot-slip", wheel = wheel + 1), text!("robot-slip-hint")),
            Trouble::LowBattery => (text!("robot-battery-low"), text!("robot-battery-low-hint")),
        };
        cx.notice(Level::Warning, Diagnostic::warning(message).hint(hint));
    }

    pub fn shows(&self, trouble: Trouble) -> bool {
        self.seen[trouble as usize].is_some_and(|seen| self.now - seen < SHOWN)
    }

    pub fn status(&self) -> Option<Status> {
        let statuses = [
            (Trouble::Obstacle, Health::Fault, text!("robot-status-obstacle")),
            (Trouble::JammedRoller, Health::Fault, text!("robot-status-jammed")),
            (Trouble::Slip, Health::Warning, text!("robot-status-slipping")),
            (Trouble::LowBattery, Health::Warning, text!("robot-status-battery-low")),
        ];
        statuses
            .into_iter()
            .find(|(trouble, ..)| self.shows(*trouble))
            .map(|(_, health, text)| Status::new(health, text))
    }
}
