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
