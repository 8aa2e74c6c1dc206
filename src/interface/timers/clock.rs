//! Waiting on a free-running counter.

use core::fmt;

use super::timer::{Hold, PinTime, Timer};
use crate::arithmetic::{SECOND_NS, periods};
use crate::error::Error;

/// Longer waits go in parts, so that their ticks fit 32 bits at any rate.
const LONGEST_US: u32 = 500_000;

/// A free-running counter, in place of the delay of a blocking bus.
///
/// With a clock, each wait counts from the end of the last byte, so planning, slow pins and the
/// time between calls all count toward it. A wait never ends early, at any rate or across a wrap of
/// the counter.
///
/// **The counter must be running**, or the first wait never ends. A Cortex-M's cycle counter is
/// stopped until you enable it.
///
/// **It must run through all its values**, or bytes come early. SysTick does so only with a reload
/// of `0xFF_FFFF`, and not with the usual one of 1 ms.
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
    last_byte: Option<u32>,
    /// The last wait, in microseconds and in ticks. Most bytes wait as long as the one before.
    last_wait: (u32, u32),
}

impl<F: FnMut() -> u32> Clock<F> {
    /// `read` gives a count that rises `hz` times a second and wraps after 32 bits. For a counter
    /// that counts down, give `!count`.
    ///
    /// Round the rate up if it is not exact. With a rate of 0, every call gives
    /// [`Error::CounterRate`] and sends nothing.
    pub const fn new(read: F, hz: u32) -> Self {
        Self {
            read,
            hz,
            mask: u32::MAX,
            last_byte: None,
            last_wait: (0, 0),
        }
    }

    /// Says that the counter wraps after `bits`, such as 16 or 24. Waits may be longer than its
    /// period.
    ///
    /// With a width outside 1 to 32, every call gives [`Error::CounterBits`].
    #[must_use]
    pub const fn with_bits(mut self, bits: u8) -> Self {
        self.mask = match bits {
            1..=32 => u32::MAX >> (32 - bits),
            _ => 0,
        };
        self
    }

    /// Waits until `ticks` have passed since the count `from`. If `from` is `None`, counts from
    /// now.
    // Inlined, since an 8-bit CPU takes 6 µs to call it.
    #[inline(always)]
    fn count(&mut self, from: Option<u32>, mut ticks: u32) {
        let mut last = from.unwrap_or_else(&mut self.read);
        loop {
            let now = (self.read)();
            let passed = now.wrapping_sub(last) & self.mask;
            if passed >= ticks {
                return;
            }
            last = now;
            ticks -= passed;
        }
    }

    fn ticks(&self, ns: u32) -> u32 {
        // Add one tick, since the tick in progress may be almost over.
        periods(ns, self.hz) + u32::from(ns > 0)
    }

    /// Converts a wait of `us` to ticks, and stores both in `last_wait`. While more than
    /// `LONGEST_US` is left, it first waits for that long here, and stores only the rest.
    fn prepare(&mut self, mut us: u32) {
        while us > LONGEST_US {
            self.count(self.last_byte, self.ticks(LONGEST_US * 1_000));
            self.byte_ended();
            us -= LONGEST_US;
        }
        self.last_wait = (us, self.ticks(us * 1_000));
    }
}

impl<F: FnMut() -> u32> Timer for Clock<F> {
    fn check<E>(&self) -> Result<(), Error<E>> {
        match (self.hz, self.mask) {
            (0, _) => Err(Error::CounterRate),
            (_, 0) => Err(Error::CounterBits),
            _ => Ok(()),
        }
    }

    fn byte_ended(&mut self) {
        self.last_byte = Some((self.read)());
    }

    #[inline(always)]
    fn wait_for_chip(&mut self, us: u32, _passed_us: u32) {
        if us == 0 {
            return;
        }
        if us != self.last_wait.0 {
            self.prepare(us);
        }
        self.count(self.last_byte, self.last_wait.1);
    }

    fn pin_time(&self, ns: u32) -> PinTime {
        PinTime::new(ns, Hold::Ticks(self.ticks(ns)))
    }

    fn hold(&mut self, time: PinTime) {
        if let Hold::Ticks(ticks) = time.hold {
            self.count(None, ticks);
        }
    }

    fn late_ns(&self) -> u32 {
        2 * SECOND_NS.div_ceil(self.hz.max(1))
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
