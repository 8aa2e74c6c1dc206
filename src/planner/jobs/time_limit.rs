//! A budget of time. The driver has no clock, so it adds up the longest that each step can take.

use super::slice::{Budget, LEAST_BYTES, Slice};
use crate::interface::ByteTime;
use crate::planner::Planner;
use crate::planner::step::Step;
use crate::timing::Timing;

/// How much longer than asked a pause may take, since the timer errs on the long side.
const PAUSE_MARGIN_US: u32 = 3;

#[derive(Debug)]
pub struct TimeLimit {
    left_us: u32,
    /// How many more bytes this call may send even if they exceed the time limit, so that every
    /// call makes progress. The count assumes that each byte has an ordinary wait.
    free_bytes: u8,
    bus: ByteTime,
    four_bit: bool,
}

impl Slice<TimeLimit> {
    /// Makes a slice of `us` microseconds. `bus` is the bus's byte time, if it reports one.
    pub fn of_time(planner: &mut Planner, us: u32, bus: Option<ByteTime>, four_bit: bool) -> Self {
        planner.pacing.set_expects_finish(bus.is_some());
        let bus = bus.unwrap_or(ByteTime::from_us(0));
        Self::new(planner, TimeLimit::new(us, &planner.timing, bus, four_bit))
    }
}

impl Budget for TimeLimit {
    fn spend(&mut self, planner: &Planner, step: Step, reserve: u8) -> Option<Step> {
        if let Step::Pause(us) = step {
            return self.pause(us.into());
        }
        // The bus may still be shifting out a write that was cut. Wait for that write to end first.
        if self.bus.drain_us > 0 {
            return self.pause(self.bus.drain_us);
        }
        // Bring the bus to rest first, since the chip's wait counts from the last edge on the bus.
        let step = if planner.pacing.needs_finish() {
            Step::Finish
        } else {
            step
        };
        // A long wait is served in pauses, which several calls can share.
        match planner.pacing.long_wait_us(step, &planner.timing) {
            0 => self.send(planner, step, reserve),
            us => self.pause(us),
        }
    }
}

impl TimeLimit {
    fn new(us: u32, timing: &Timing, bus: ByteTime, four_bit: bool) -> Self {
        let least_us = u32::from(LEAST_BYTES) * u32::from(timing.run_us.max(1));
        Self {
            left_us: us.max(least_us),
            free_bytes: LEAST_BYTES,
            bus,
            four_bit,
        }
    }

    /// Pays for as much of a long wait as there is time for.
    fn pause(&mut self, due_us: u32) -> Option<Step> {
        let us = due_us.min(self.left_us.saturating_sub(PAUSE_MARGIN_US));
        let us = us.try_into().unwrap_or(u16::MAX);
        self.left_us = self.left_us.checked_sub(u32::from(us) + PAUSE_MARGIN_US)?;
        self.bus.drain_us = self.bus.drain_us.saturating_sub(us.into());
        self.free_bytes = 0;
        (us > 0).then_some(Step::Pause(us))
    }

    /// Pays for the longest part of `step` that fits.
    fn send(&mut self, planner: &Planner, step: Step, reserve: u8) -> Option<Step> {
        // While the chip is not trusted, as in start-up or after a cut, each byte has a longer wait
        // than usual. A step then uses up all of `free_bytes`, so no other byte is free in the same
        // call.
        let is_ordinary = planner.pacing.work().can_be_polled();
        let free_cost = |bytes: u8| if is_ordinary { bytes } else { LEAST_BYTES };
        let fits = |&part: &Step| {
            free_cost(part.len() + reserve) <= self.free_bytes
                || self.time_us(planner, part, reserve) <= self.left_us
        };
        // A run shrinks by whole words.
        let rooms = (0..=step.len()).rev().step_by(2);
        let part = rooms.filter_map(|room| step.within(room)).find(fits)?;
        self.left_us = self.left_us.saturating_sub(self.time_us(planner, part, 0));
        self.free_bytes = self.free_bytes.saturating_sub(free_cost(part.len()));
        Some(part)
    }

    /// The longest that `step` can take, with `reserve` bytes after it.
    fn time_us(&self, planner: &Planner, step: Step, reserve: u8) -> u32 {
        let Planner { timing, pacing, .. } = planner;
        let bytes =
            |count: u8, wait_us: u32| (self.bus.with_wait_us(wait_us)).saturating_mul(count.into());
        let first = bytes(1, timing.after_us(pacing.work_before(step)));
        let rest = match step {
            // The cut may have come between two nibbles. The bus then sends the second nibble,
            // which may have a long wait of its own.
            Step::Finish if self.four_bit && pacing.is_cut() => {
                bytes(1, timing.after_us(pacing.work()))
            }
            Step::Finish => bytes(1, 0),
            Step::Sync(sent) if self.four_bit => timing.after_us(planner.sync_byte(sent, true).1),
            Step::Run(_) => (bytes(1, timing.change_us.into()))
                .saturating_add(bytes(step.len() - 2, timing.run_us.into())),
            _ => 0,
        };
        let configure = if pacing.work().can_be_polled() {
            0
        } else {
            self.bus.configure_us
        };
        let reserved = bytes(reserve, timing.longest_byte_us());
        [first, rest, configure, reserved]
            .into_iter()
            .fold(0, u32::saturating_add)
    }
}
