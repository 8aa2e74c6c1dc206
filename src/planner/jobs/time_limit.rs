//! A budget of time. The driver has no clock, so it adds up the longest that each step can take.

use super::slice::{Budget, LEAST_BYTES};
use crate::interface::ByteTime;
use crate::planner::Planner;
use crate::planner::pauses::BusState;
use crate::planner::step::Step;
use crate::timing::{Timing, Work};

/// What a pause may take on top of its length, so that it is never short.
const PAUSE_MARGIN_US: u32 = 3;

#[derive(Debug)]
pub struct TimeLimit {
    left_us: u32,
    /// The ordinary bytes that may still go, whatever the limit.
    free_bytes: u8,
    bus: ByteTime,
    /// Whether the bus has told its byte time, and so expects a [`Step::Finish`].
    expects_finish: bool,
    four_bit: bool,
}

impl TimeLimit {
    pub fn new(us: u32, timing: &Timing, bus: Option<ByteTime>, four_bit: bool) -> Self {
        Self {
            left_us: us.max(u32::from(LEAST_BYTES) * u32::from(timing.run_us.max(1))),
            free_bytes: LEAST_BYTES,
            bus: bus.unwrap_or(ByteTime::from_us(0)),
            expects_finish: bus.is_some(),
            four_bit,
        }
    }

    /// As much of a long wait as there is time for.
    fn pause(&mut self, due_us: u32) -> Option<Step> {
        let us = due_us.min(self.left_us.saturating_sub(PAUSE_MARGIN_US));
        let us = us.try_into().unwrap_or(u16::MAX);
        self.left_us = self.left_us.checked_sub(u32::from(us) + PAUSE_MARGIN_US)?;
        self.bus.drain_us = self.bus.drain_us.saturating_sub(us.into());
        self.free_bytes = 0;
        (us > 0).then_some(Step::Pause(us))
    }

    /// The longest that `step` can take, with `reserve` bytes after it.
    fn time_us(&self, planner: &Planner, step: Step, reserve: u8) -> u32 {
        let timing = &planner.timing;
        let bytes =
            |count: u8, wait_us: u32| (self.bus.with_wait_us(wait_us)).saturating_mul(count.into());
        let first = bytes(1, timing.after_us(planner.work_before(step)));
        let rest = match step {
            // A byte that was cut while the bus came in sync may have that wait to go.
            Step::Finish if self.four_bit && planner.bus == BusState::Cut => {
                bytes(1, timing.after_us(planner.work))
            }
            Step::Finish => bytes(1, 0),
            Step::Sync(sent) if self.four_bit => timing.after_us(planner.sync_byte(sent, true).1),
            Step::Run(_) => (bytes(1, timing.change_us.into()))
                .saturating_add(bytes(step.len() - 2, timing.run_us.into())),
            _ => 0,
        };
        let configure = match planner.work.can_be_polled() {
            true => 0,
            false => self.bus.configure_us,
        };
        let times = [
            first,
            rest,
            configure,
            bytes(reserve, timing.longest_byte_us()),
        ];
        times.into_iter().fold(0, u32::saturating_add)
    }

    /// Sends the longest part of `step` that fits.
    fn send(&mut self, planner: &Planner, step: Step, reserve: u8) -> Option<Step> {
        let is_ordinary = planner.work.can_be_polled();
        let is_free = |part: Step| match is_ordinary {
            true => part.len() + reserve <= self.free_bytes,
            // It takes longer than an ordinary byte, and so goes alone.
            false => self.free_bytes == LEAST_BYTES,
        };
        // A run shrinks by whole words.
        let rooms = (0..=step.len()).rev().step_by(2);
        let mut parts = rooms.filter_map(|room| step.within(room));
        let part = parts
            .find(|&part| is_free(part) || self.time_us(planner, part, reserve) <= self.left_us)?;
        self.left_us = self.left_us.saturating_sub(self.time_us(planner, part, 0));
        self.free_bytes = match is_ordinary {
            true => self.free_bytes.saturating_sub(part.len()),
            false => 0,
        };
        Some(part)
    }
}

impl Budget for TimeLimit {
    fn spend(&mut self, planner: &mut Planner, step: Step, reserve: u8) -> Option<Step> {
        let step = match (step, planner.bus) {
            (Step::Pause(us), _) => return self.pause(us.into()),
            _ if self.bus.drain_us > 0 => return self.pause(self.bus.drain_us),
            (_, BusState::AtRest) => step,
            _ if self.expects_finish => Step::Finish,
            // Any other bus gets an empty burst only if a long wait might count from it.
            (_, BusState::Cut) if planner.work > Work::UnknownByte => Step::Finish,
            (_, BusState::Cut) => return self.send(planner, step, reserve),
            // It sets its pins up itself.
            (_, BusState::InDoubt) => {
                planner.bus = BusState::AtRest;
                step
            }
        };
        let work = planner.work_before(step);
        match planner.timing.after_us(work) {
            us @ 1.. if work > Work::Instruction => self.pause(us),
            _ => self.send(planner, step, reserve),
        }
    }
}
