//! A timer that a program reads.

use std::time::Duration;

use crate::{
    Simulator,
    time::{Nanos, Rate, nanos},
};

/// A free-running counter that counts up and wraps, from [`Simulator::counter`].
///
/// Each read lets a little simulated time pass, so a loop that waits on the counter ends.
///
/// ```
/// use st7920_sim::{Bus, Simulator};
///
/// let sim = Simulator::new(Bus::Serial);
/// let counter = sim.counter(1_000_000).with_bits(16).starting_at(65_530);
/// while counter.ticks() != 4 {}
/// assert_eq!(sim.now().as_micros(), 10);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Counter {
    sim: Simulator,
    rate: Rate,
    start: u32,
    mask: u32,
    read_cost: Nanos,
}

impl Counter {
    pub(super) fn new(sim: Simulator, hz: u32) -> Self {
        Self {
            sim,
            rate: Rate(hz),
            start: 0,
            mask: u32::MAX,
            read_cost: 100,
        }
    }

    /// Sets the count at time 0, so that a test can meet the wrap. The default is 0.
    pub fn starting_at(self, start: u32) -> Self {
        Self { start, ..self }
    }

    /// Sets the counter's width. The default is 32 bits.
    ///
    /// # Panics
    ///
    /// Panics unless `bits` is 1 to 32.
    pub fn with_bits(self, bits: u32) -> Self {
        assert!((1..=32).contains(&bits), "a counter has 1 to 32 bits");
        let mask = u32::MAX >> (32 - bits);
        Self { mask, ..self }
    }

    /// Sets the time that a read takes. The default is 100 ns.
    ///
    /// # Panics
    ///
    /// Panics if `time` is zero.
    pub fn with_read_cost(self, time: Duration) -> Self {
        assert!(!time.is_zero(), "a wait on such a counter would never end");
        let read_cost = nanos(time);
        Self { read_cost, ..self }
    }

    /// Lets the time of a read pass, and returns the count.
    pub fn ticks(&self) -> u32 {
        let mut board = self.sim.board();
        board.wait(self.read_cost);
        let count = self.rate.tick_at(board.now()) as u32;
        count.wrapping_add(self.start) & self.mask
    }
}
