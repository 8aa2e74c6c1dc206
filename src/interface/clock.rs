//! Waiting on a free-running counter.

use core::fmt;

use super::phase::{Phase, SECOND_NS, periods};
use super::timebase::Waits;
use crate::error::Error;

/// Longer waits go in parts, so that their ticks fit 32 bits at any rate.
const LONGEST_NS: u32 = SECOND_NS / 2;

/// A free-running counter, in place of the delay of a blocking bus.
///
/// A wait then counts from the end of the last byte, so planning, slow pins and the time between
/// calls are all part of it. It is never early, at any rate or across a wrap.
///
/// **The counter must be running**, or the first wait never ends. A Cortex-M's cycle counter
/// starts off.
///
/// ```
/// use st7920_driver::interface::{BitBang, Clock, SerialPins};
/// use st7920_driver::St7920;
/// # use st7920_sim::{Bus, Line, Simulator};
/// # let sim = Simulator::new(Bus::Serial);
/// # let [cs, sclk, sid] = [Line::Cs, Line::Sclk, Line::Sid].map(|line| sim.pin(line));
/// # let timer = sim.counter(1_000_000);
///
/// let clock = Clock::new(|| timer.ticks(), 1_000_000);
/// let mut lcd = St7920::new(BitBang::new(SerialPins { cs, sclk, sid }, clock));
/// lcd.init()?;
/// # assert_eq!(sim.violations(), []);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// To name the type, give it a function: `Clock<fn() -> u32>`.
pub struct Clock<F> {
    read: F,
    hz: u32,
    /// The bits that the counter has.
    mask: u32,
    /// The count when the last byte ended.
    mark: Option<u32>,
    /// The last wait, in ticks. Most bytes wait as long as the one before.
    last_wait: Phase,
}

impl<F: FnMut() -> u32> Clock<F> {
    /// `read` gives a count that rises `hz` times a second and wraps after 32 bits. For a counter
    /// that counts down, such as SysTick, give `!count`.
    ///
    /// Round the rate up if it is not exact. With a rate of 0, every transfer gives
    /// [`Error::CounterRate`] and sends nothing.
    pub const fn new(read: F, hz: u32) -> Self {
        Self {
            read,
            hz,
            mask: u32::MAX,
            mark: None,
            last_wait: Phase::new(0, 0),
        }
    }

    /// Says that the counter wraps after `bits`, such as 16 or 24. It must run through all of
    /// their values. Waits may be longer than its period.
    ///
    /// With a width outside 1 to 32, every transfer gives [`Error::CounterBits`].
    #[must_use]
    pub const fn with_bits(mut self, bits: u8) -> Self {
        self.mask = match bits {
            1..=32 => u32::MAX >> (32 - bits),
            _ => 0,
        };
        self
    }

    /// Waits until `ticks` have passed since the count `from`, or else from now.
    // Inlined, since an 8-bit CPU takes 6 µs to call it, and some of that comes after the wait.
    #[inline(always)]
    fn count(&mut self, from: Option<u32>, mut ticks: u32) {
        let mut last = from.unwrap_or_else(&mut self.read);
        loop {
            let now = (self.read)();
            let passed = now.wrapping_sub(last) & self.mask;
            if passed >= ticks {
                return;
            }
            (last, ticks) = (now, ticks - passed);
        }
    }

    /// Makes `last_wait` a wait of `ns`. If that is too long, waits for the excess here.
    #[cold]
    #[inline(never)]
    fn prepare(&mut self, mut ns: u32) {
        while ns > LONGEST_NS {
            self.count(self.mark, self.phase(LONGEST_NS).steps);
            self.mark();
            ns -= LONGEST_NS;
        }
        self.last_wait = self.phase(ns);
    }
}

impl<F: FnMut() -> u32> Waits for Clock<F> {
    fn check<E>(&self) -> Result<(), Error<E>> {
        match (self.hz, self.mask) {
            (0, _) => Err(Error::CounterRate),
            (_, 0) => Err(Error::CounterBits),
            _ => Ok(()),
        }
    }

    fn pause(&mut self, ns: u32) {
        // The write that follows reports the error.
        if self.check::<()>().is_ok() {
            self.mark();
            self.until(ns);
            // The chip starts anew after power-up or a reset, and gets a whole wait.
            self.mark();
        }
    }

    #[inline(always)]
    fn until(&mut self, ns: u32) {
        if ns == 0 {
            return;
        }
        if ns != self.last_wait.ns {
            self.prepare(ns);
        }
        self.count(self.mark, self.last_wait.steps);
    }

    fn mark(&mut self) {
        self.mark = Some((self.read)());
    }

    fn phase(&self, ns: u32) -> Phase {
        // The tick in progress may be almost over.
        Phase::new(ns, periods(ns, self.hz) + 1)
    }

    fn pass(&mut self, phase: Phase) {
        self.count(None, phase.steps);
    }

    fn begin_pass(&mut self, _phase: Phase) {}

    fn end_pass(&mut self, phase: Phase) {
        self.count(self.mark, phase.steps);
    }
}

impl<F> fmt::Debug for Clock<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Clock")
            .field("hz", &self.hz)
            .field("bits", &self.mask.count_ones())
            .finish_non_exhaustive()
    }
}
