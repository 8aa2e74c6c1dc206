//! What the analyser's sampling can explain.

use std::time::Duration;

use crate::tick::Tick;

/// How far two gaps of the same number of samples may differ, once their ends are rounded to
/// nanoseconds.
const ROUNDING: u64 = 2;

pub struct Sampling {
    /// The smallest step of time that the file can show, if it or the user says.
    pub resolution: Option<Tick>,
    /// The longest sample period that fits the times so far: every gap is a multiple of the
    /// period, and so is the difference of two gaps.
    longest_period: u64,
    last_nanos: u64,
    last_gap: u64,
}

impl Sampling {
    pub fn new(resolution: Option<Tick>) -> Self {
        Self {
            resolution,
            longest_period: u64::MAX,
            last_nanos: 0,
            last_gap: 0,
        }
    }

    /// Takes the time of a change.
    pub fn follow(&mut self, nanos: u64) {
        let gap = nanos - self.last_nanos;
        if gap == 0 {
            return;
        }
        let difference = gap.abs_diff(self.last_gap);
        if difference > ROUNDING {
            self.longest_period = self.longest_period.min(difference);
        }
        self.longest_period = self.longest_period.min(gap);
        (self.last_nanos, self.last_gap) = (nanos, gap);
    }

    /// Returns whether the sample rate is unknown, and may be so low as to cause a `shortfall`.
    pub fn may_explain(&self, shortfall: Duration) -> bool {
        !matches!(self.resolution, Some(Tick::Sample { .. }))
            && (1..self.longest_period.into()).contains(&shortfall.as_nanos())
    }
}
