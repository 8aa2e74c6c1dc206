//! Waiting on a HAL's delay, whatever its faults.
//!
//! Many delays count ticks from the tick in progress, and so end up to a tick early. But they end
//! on a tick, so a delay that follows another is never short. Each wait therefore starts with a
//! delay of 1 µs, and that microsecond is all that it can lose.

use embedded_hal::delay::DelayNs;

use super::phase::Phase;
use crate::error::Error;

/// The shortest delay to ask for. Some timers drop the fraction, and hang on 0 µs.
const MICROSECOND: u32 = 1_000;
/// The longest. From 1 ms up, ESP-IDF's delay changes to RTOS ticks, and may end almost 10 ms early.
const LONGEST_NS: u32 = 999 * MICROSECOND;

/// What a blocking bus waits on: any [`DelayNs`], or a [`Clock`](super::Clock).
///
/// The trait is sealed, and has no methods to call:
///
/// ```compile_fail,E0624
/// fn wait(mut timer: impl st7920_driver::interface::Timebase) {
///     timer.pause(1_000);
/// }
/// ```
#[expect(private_bounds, reason = "seals the trait and hides its methods")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a delay nor a `Clock`",
    note = "pass an embedded-hal 1.0 `DelayNs`, or `Clock::new(|| counter, hz)`",
    note = "wrap an embedded-hal 0.2 delay with `.forward()` from the crate embedded-hal-compat"
)]
pub trait Timebase: Waits {}

#[diagnostic::do_not_recommend]
impl<T: Waits> Timebase for T {}

/// A bus keeps the time between two bytes by calling both [`idle`](Self::idle) and
/// [`until`](Self::until). A delay acts on the first, and a clock on the second.
pub(crate) trait Waits {
    /// Refuses settings that cannot work.
    fn check<E>(&self) -> Result<(), Error<E>> {
        Ok(())
    }

    /// Waits for at least `ns` from now.
    fn pause(&mut self, ns: u32);

    /// Before a byte: waits for the `ns` that the wire will not take, or at most 1 µs less.
    fn idle(&mut self, _ns: u32) {}

    /// Near the end of a byte: waits until `ns` have passed since the last [`mark`](Self::mark).
    fn until(&mut self, _ns: u32) {}

    /// Notes that a byte has ended.
    fn mark(&mut self) {}

    /// Prepares a pin time that starts one pin call after another wait.
    fn phase(&self, ns: u32) -> Phase;

    /// Prepares a pin time that may start at any moment.
    fn first_phase(&self, ns: u32) -> Phase {
        self.phase(ns)
    }

    /// Waits for a pin time.
    fn pass(&mut self, phase: Phase);

    /// Begins a pin time at a [`mark`](Self::mark). It is over after [`end_pass`](Self::end_pass),
    /// so on a clock the work between the two is free.
    fn begin_pass(&mut self, phase: Phase) {
        self.pass(phase);
    }

    fn end_pass(&mut self, _phase: Phase) {}
}

impl<D: DelayNs> Waits for D {
    fn pause(&mut self, ns: u32) {
        self.idle(padded(ns));
    }

    #[inline(never)]
    fn idle(&mut self, ns: u32) {
        for ns in delays(ns) {
            self.delay_ns(ns);
        }
    }

    fn phase(&self, ns: u32) -> Phase {
        // Rounds up to whole microseconds. A Cortex-M0 has no division.
        let mut whole = MICROSECOND;
        while whole < ns {
            whole += MICROSECOND;
        }
        Phase::new(whole, 1)
    }

    fn first_phase(&self, ns: u32) -> Phase {
        Phase::new(MICROSECOND + ns.max(MICROSECOND), 2)
    }

    fn pass(&mut self, phase: Phase) {
        match phase.steps {
            1 => self.delay_ns(phase.ns),
            _ => self.idle(phase.ns),
        }
    }
}

/// The async version of [`Waits::idle`].
#[cfg(feature = "async")]
pub(crate) async fn idle_async(delay: &mut impl embedded_hal_async::delay::DelayNs, ns: u32) {
    for ns in delays(ns) {
        delay.delay_ns(ns).await;
    }
}

/// The async version of [`Waits::pause`].
#[cfg(feature = "async")]
pub(crate) async fn pause_async(delay: &mut impl embedded_hal_async::delay::DelayNs, ns: u32) {
    idle_async(delay, padded(ns)).await;
}

/// Adds the microsecond that a wait may lose.
const fn padded(ns: u32) -> u32 {
    match ns {
        0 => 0,
        _ => ns.saturating_add(MICROSECOND),
    }
}

/// The delays that make up a wait of `ns`: first 1 µs, then the rest.
fn delays(mut ns: u32) -> impl Iterator<Item = u32> {
    let mut longest = MICROSECOND;
    core::iter::from_fn(move || {
        let part = ns.min(core::mem::replace(&mut longest, LONGEST_NS));
        ns -= part;
        (part > 0).then_some(part.max(MICROSECOND))
    })
}

/// The period of `hz`, rounded down. A rate below 60 Hz counts as 60 Hz, which is safe for a bus
/// clock, and keeps 256 periods within 32 bits.
pub(crate) const fn period_ns(hz: u32) -> u32 {
    // Long division, since `/` links 400 bytes on a Cortex-M0.
    let (mut period, mut rest, mut place) = (0, 1_000_000_000, 24);
    while place > 0 {
        place -= 1;
        if rest >> place >= hz {
            rest -= hz << place;
            period += 1 << place;
        }
    }
    period
}
