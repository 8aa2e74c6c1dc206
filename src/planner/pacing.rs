//! What the chip is busy with, and how much of the wait for it has passed.
//!
//! A burst carries its own waits, and the bus observes them. The planner itself pauses only for
//! power-up, and when a call with a time limit splits a long wait into parts.

use super::step::Step;
use crate::timing::{Timing, Work};

/// The state that the bus was left in. A bus that is not at rest may begin its next write by
/// finishing a byte that was cut. The chip's wait then counts from the end of that byte, so a pause
/// before the write does not count towards the wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum BusState {
    AtRest,
    /// The pins may be as power-up or an earlier program left them.
    InDoubt,
    /// A burst has begun and not ended.
    Cut,
}

#[derive(Debug)]
pub struct Pacing {
    /// What the chip is busy with since the last burst.
    work: Work,
    /// What the chip will be busy with once the burst in flight has arrived.
    work_in_flight: Work,
    bus: BusState,
    /// Whether a call with a time limit sends a [`Step::Finish`] whenever the bus is not at rest.
    /// This is true for a bus that reports its byte time. Any other bus sets up its pins by itself.
    expects_finish: bool,
    /// The pauses since the last burst, or since the wait for power-up began.
    paused_us: u32,
}

impl Pacing {
    pub const fn new() -> Self {
        Self {
            // A restart of the MCU may come just after a Clear.
            work: Work::UnknownClear,
            work_in_flight: Work::UnknownClear,
            bus: BusState::InDoubt,
            expects_finish: true,
            paused_us: 0,
        }
    }

    pub const fn set_expects_finish(&mut self, expects_finish: bool) {
        self.expects_finish = expects_finish;
    }

    pub const fn add_pause(&mut self, us: u32) {
        self.paused_us += us;
    }

    pub const fn forget_pauses(&mut self) {
        self.paused_us = 0;
    }

    /// Notes the start of a burst that will keep the chip busy with `work`.
    pub const fn begin_burst(&mut self, work: Work) {
        self.work_in_flight = work;
        self.bus = BusState::Cut;
        self.paused_us = 0;
    }

    pub const fn end_burst(&mut self) {
        self.work = self.work_in_flight;
        self.bus = BusState::AtRest;
    }

    /// Notes that any part of the burst may have arrived.
    pub fn cut_burst(&mut self) {
        self.work = self.work.max(self.work_in_flight).at_most();
    }

    /// Notes that neither the chip nor the bus can be trusted, as at the start of a refresh.
    pub fn doubt(&mut self) {
        // Allow a longer wait for the last byte. A bus that polls may work with a chip that is
        // slower than the `Timing` says, but the busy flag can no longer be trusted.
        self.work = self.work.at_most();
        self.bus = self.bus.max(BusState::InDoubt);
    }

    /// Sets what the chip is busy with after an event that is not a burst, such as a reset.
    pub const fn set_work(&mut self, work: Work) {
        self.work = work;
    }

    /// Notes a read, and returns the wait before it in microseconds. No source shows that reads can
    /// go faster than instructions, so the wait is never shorter than the wait after an
    /// instruction, nor than the wait after data.
    pub fn begin_read(&mut self, timing: &Timing) -> u32 {
        self.work = self.work.max(Work::Instruction);
        timing.after_us(self.work).max(timing.after_us(Work::Ram))
    }
}

impl Pacing {
    pub const fn work(&self) -> Work {
        self.work
    }

    pub fn is_cut(&self) -> bool {
        self.bus == BusState::Cut
    }

    pub const fn has_paused(&self) -> bool {
        self.paused_us > 0
    }

    /// The next pause of a wait of `due_us`, or `None` if the pauses so far add up to that wait.
    pub fn pause_towards(&self, due_us: u32) -> Option<Step> {
        let us = due_us.saturating_sub(self.paused_us);
        (us > 0).then_some(Step::Pause(us.try_into().unwrap_or(u16::MAX)))
    }

    /// Whether a call with a time limit must bring the bus to rest before it goes on.
    pub fn needs_finish(&self) -> bool {
        match self.bus {
            BusState::AtRest => false,
            BusState::InDoubt => self.expects_finish,
            // If a long wait may be due, even a bus with no byte time needs a `Finish`. That wait
            // may count from the end of the byte that was cut, so the byte must end before pauses
            // can serve the wait.
            BusState::Cut => self.expects_finish || self.work > Work::UnknownByte,
        }
    }

    /// The work that the first byte of `step` must wait for. If pauses have covered a long wait,
    /// the byte waits only as it would after an ordinary instruction.
    pub fn work_before(&self, step: Step) -> Work {
        if self.has_paused() && self.can_pause_for(step) {
            Work::Instruction
        } else {
            self.work
        }
    }

    /// The wait before `step`, if it is a long one that pauses can serve. Otherwise it is 0.
    pub fn long_wait_us(&self, step: Step, timing: &Timing) -> u32 {
        let work = self.work_before(step);
        if work > Work::Instruction && self.can_pause_for(step) {
            timing.after_us(work)
        } else {
            0
        }
    }

    /// Whether a pause counts towards the wait before `step`. It does only if the bus is sure to
    /// send nothing between the pause and the step.
    fn can_pause_for(&self, step: Step) -> bool {
        matches!(step, Step::Finish) || !self.is_cut() && !self.needs_finish()
    }
}
