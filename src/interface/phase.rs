//! The short times between one pin change and the next.

use embedded_hal::digital::{OutputPin, PinState};

use super::timebase::Waits;
use crate::error::Error;

pub(super) const SECOND_NS: u32 = 1_000_000_000;

/// A pin time, worked out once so that passing it takes no arithmetic.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Phase {
    /// The time that it takes at least, which counts toward the wait between two bytes.
    pub(super) ns: u32,
    /// How many pin calls, ticks of a clock or calls of a delay it takes.
    pub(super) steps: u32,
}

impl Phase {
    pub(super) const fn new(ns: u32, steps: u32) -> Self {
        Self { ns, steps }
    }
}

/// How far the pulse on a clock line has come. After a pin error, the call that failed is made
/// again. That gives exactly one edge, whether or not it had taken effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pulse {
    Over,
    MustRise,
    MustFall,
}

/// Passes pin times: by pin calls if their rate is known, and otherwise on the timer.
#[derive(Debug)]
pub(super) struct Pacer<D> {
    pub(super) timer: D,
    pub(super) pin_rate: Option<u32>,
}

impl<D> Pacer<D> {
    pub(super) const fn new(timer: D) -> Self {
        Self {
            timer,
            pin_rate: None,
        }
    }
}

impl<D: Waits> Pacer<D> {
    pub(super) fn check<E>(&self) -> Result<(), Error<E>> {
        match self.pin_rate {
            Some(0) => Err(Error::PinRate),
            _ => self.timer.check(),
        }
    }

    /// See [`Waits::phase`].
    pub(super) fn phase(&self, ns: u32) -> Phase {
        self.in_pin_calls(ns)
            .unwrap_or_else(|| self.timer.phase(ns))
    }

    /// See [`Waits::first_phase`].
    pub(super) fn first_phase(&self, ns: u32) -> Phase {
        self.in_pin_calls(ns)
            .unwrap_or_else(|| self.timer.first_phase(ns))
    }

    fn in_pin_calls(&self, ns: u32) -> Option<Phase> {
        Some(Phase::new(ns, periods(ns, self.pin_rate?)))
    }

    /// Lets `phase` pass while `pin` stays at `level`.
    pub(super) fn pass<P: OutputPin>(
        &mut self,
        phase: Phase,
        pin: &mut P,
        level: PinState,
    ) -> Result<(), P::Error> {
        if self.pin_rate.is_none() {
            self.timer.pass(phase);
            return Ok(());
        }
        (0..phase.steps).try_for_each(|_| pin.set_state(level))
    }
}

/// The number of periods of `hz` that cover `ns`, which must be at most a second.
pub(super) fn periods(ns: u32, mut hz: u32) -> u32 {
    // Long multiplication, carrying whole seconds out as it goes. Unlike 64-bit division, it is
    // small on every target.
    let (mut whole, mut rest) = (0, 0);
    for _ in 0..u32::BITS {
        (whole, rest) = (2 * whole, 2 * rest);
        if hz.cast_signed() < 0 {
            rest += ns;
        }
        hz <<= 1;
        for _ in 0..2 {
            if rest >= SECOND_NS {
                (whole, rest) = (whole + 1, rest - SECOND_NS);
            }
        }
    }
    whole + u32::from(rest > 0)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn periods_is_the_product_rounded_up(ns in 0..=SECOND_NS, hz: u32, down in 0..30) {
            for (ns, hz) in [(ns >> down, hz), (ns, hz >> down), (SECOND_NS, hz), (ns, u32::MAX)] {
                let product = u64::from(ns) * u64::from(hz);
                prop_assert_eq!(u64::from(periods(ns, hz)), product.div_ceil(1_000_000_000));
            }
        }
    }
}
