//! Waiting on a HAL's delay, whatever its faults.
//!
//! Many delays count ticks from the tick in progress, and so end up to a tick early. But they end
//! on a tick, so a delay that follows another is never short. Each wait therefore starts with a
//! delay of 1 µs, and that microsecond is all that it can lose.
//!
//! No delay is asked for less than 1 µs, since some HALs round down to whole microseconds, and then
//! hang on a delay of 0.

use embedded_hal::delay::DelayNs;

use super::timer::{Hold, PinTime, Timer};
use crate::error::Error;

/// The longest single delay. From 1 ms up, ESP-IDF's delay changes to RTOS ticks, and may end
/// almost 10 ms early.
const LONGEST_US: u32 = 999;
/// The shortest delay after the first of a wait. An STM32F1's `TIM` delay skips a delay of 1 µs,
/// and a wait may lose only its first microsecond.
const SHORTEST_US: u32 = 2;

impl<D: DelayNs> Timer for D {
    fn check<E>(&self) -> Result<(), Error<E>> {
        Ok(())
    }

    fn byte_ended(&mut self) {}

    fn wait_for_chip(&mut self, us: u32, passed_us: u32) {
        // Use `delay_us`, since an STM32's `TIM` delay waits n µs for `delay_ns(n)`.
        for us in delays(us.saturating_sub(passed_us)) {
            self.delay_us(us);
        }
    }

    fn pin_time(&self, ns: u32) -> PinTime {
        PinTime::new(ns.max(1).next_multiple_of(1_000), Hold::Delay)
    }

    fn first_pin_time(&self, ns: u32) -> PinTime {
        // The hold starts with an extra delay of 1 µs. On a HAL that counts ticks, that delay ends
        // on a tick. On a HAL that rounds down to microseconds, it makes up for the loss.
        PinTime::new(1_000 + ns.max(1_000), Hold::SplitDelay)
    }

    fn hold(&mut self, PinTime { mut ns, hold }: PinTime) {
        // Use `delay_ns`, since an STM32F1's `TIM` delay would skip `delay_us(1)`. That HAL's
        // `delay_ns` waits far too long, which is safe.
        if let Hold::SplitDelay = hold {
            self.delay_ns(1_000);
            ns -= 1_000;
        }
        self.delay_ns(ns);
    }

    fn late_ns(&self) -> u32 {
        0
    }
}

/// Waits for `us` from now, or at most 1 µs less.
#[cfg(feature = "async")]
pub async fn wait_async(delay: &mut impl embedded_hal_async::delay::DelayNs, us: u32) {
    for us in delays(us) {
        delay.delay_us(us).await;
    }
}

/// The async version of [`Timer::pause`].
#[cfg(feature = "async")]
pub async fn pause_async(delay: &mut impl embedded_hal_async::delay::DelayNs, us: u32) {
    if us > 0 {
        wait_async(delay, us + 1).await;
    }
}

/// The delays that make up a wait: first 1 µs, then the rest.
fn delays(mut left_us: u32) -> impl Iterator<Item = u32> {
    let mut limits = (1, 1);
    core::iter::from_fn(move || {
        let (shortest, longest) = core::mem::replace(&mut limits, (SHORTEST_US, LONGEST_US));
        let us = left_us.min(longest);
        left_us -= us;
        (us > 0).then_some(us.max(shortest))
    })
}
