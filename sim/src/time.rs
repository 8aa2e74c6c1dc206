//! Simulated time, kept in whole nanoseconds because `Duration` is too slow for every pin change.

use std::time::Duration;

/// A moment since power-on, or a span of time.
pub(crate) type Nanos = u64;

pub(crate) const MICROSECOND: Nanos = 1_000;

/// Converts `duration`, stopping at the largest time there is (584 years).
pub(crate) const fn nanos(duration: Duration) -> Nanos {
    let nanos = duration.as_nanos();
    if nanos > Nanos::MAX as u128 {
        Nanos::MAX
    } else {
        nanos as Nanos
    }
}

/// Ticks a second, of a timer whose tick 0 starts at time 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rate(pub u32);

impl Rate {
    const SECOND: u128 = 1_000_000_000;

    /// Returns the number of the tick that is in progress at `moment`.
    pub fn tick_at(self, moment: Nanos) -> u128 {
        u128::from(moment) * u128::from(self.0) / Self::SECOND
    }

    /// Returns `time` in ticks, rounded up.
    pub fn ticks_covering(self, time: Nanos) -> u128 {
        (u128::from(time) * u128::from(self.0)).div_ceil(Self::SECOND)
    }

    /// Returns the first moment of `tick`.
    pub fn start_of(self, tick: u128) -> Nanos {
        let moment = (tick * Self::SECOND).div_ceil(self.0.into());
        moment.try_into().unwrap_or(Nanos::MAX)
    }
}
