//! Long waits that are served in parts.
//!
//! A burst carries its own waits, and the bus keeps them. The planner pauses only for power-up, and
//! where a call with a time limit has begun to serve a long wait. Any job then serves the rest.

use core::ops::ControlFlow::Break;

use super::Planner;
use super::startup::Phase;
use super::step::{DONE, Plan, Step};
use crate::screen::{Buffer, Screen};
use crate::timing::Work;

/// Whether the bus may have a byte to finish when it next writes. The chip's wait would count from
/// that byte, so no pause before it can stand in for the wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum BusState {
    AtRest,
    /// Its pins may be as power-up or an earlier program left them.
    InDoubt,
    /// A burst has begun and not ended.
    Cut,
}

impl Planner {
    /// Needs the wait for power-up over, and any wait that pauses have begun to serve.
    pub(super) fn need_pauses<B: Buffer>(&mut self, screen: &mut Screen<B>) -> Plan {
        let due_us = match (self.phase, self.paused_us) {
            (Phase::Unpowered, _) => u32::from(self.timing.power_up_ms()) * 1_000,
            (_, 0) => return DONE,
            _ => self.timing.after_us(self.work),
        };
        if let us @ 1.. = due_us.saturating_sub(self.paused_us) {
            return Break(Step::Pause(us.try_into().unwrap_or(u16::MAX)));
        }
        if self.phase == Phase::Unpowered {
            self.note_power_up(screen);
        }
        DONE
    }

    pub fn confirm_pause(&mut self, us: u32) {
        self.paused_us += us;
    }

    /// What the first byte of `step` waits for. After pauses, that is an ordinary wait.
    pub(super) fn work_before(&self, step: Step) -> Work {
        let can_count = self.bus == BusState::AtRest || matches!(step, Step::Finish);
        match self.paused_us > 0 && can_count {
            true => Work::Instruction,
            false => self.work,
        }
    }
}
