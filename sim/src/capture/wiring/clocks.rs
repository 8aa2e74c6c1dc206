//! Records what the other signals do at the rising edges of each signal that may be a clock.

use std::mem;

use crate::update::{Taps, Update, each};

/// How many clocks of a signal are kept: those of 2,048 bytes.
const MOST_CLOCKS: usize = 32_768;

/// All the signals, at a rising edge of one.
#[derive(Clone, Copy, Default)]
pub struct Clock {
    pub high: Taps,
    /// Those that changed since the clock before, those that rose, and those that rose again.
    pub changed: Taps,
    rose: Taps,
    pub restless: Taps,
}

#[derive(Default)]
pub struct Recording {
    /// The first clocks of each candidate.
    pub clocks: [Vec<Clock>; Taps::BITS as usize],
    /// What each candidate's next clock will hold.
    next: [Clock; Taps::BITS as usize],
    /// The candidates that have room for more clocks.
    open: Taps,
    /// Every level so far, and the same at the end of the sample before.
    now: Update,
    before: Update,
}

impl Recording {
    pub fn new(candidates: Taps) -> Self {
        Self {
            open: candidates,
            ..Self::default()
        }
    }

    /// Follows an update. Returns the candidates that have just become full.
    pub fn push(&mut self, update: Update) -> Taps {
        let open = self.open;
        if update.nanos != self.now.nanos {
            self.end_sample();
        }
        self.now.merge(update);
        open & !self.open
    }

    pub fn end_sample(&mut self) {
        let high = self.now.high;
        // A signal's first level is no edge.
        let changed = (self.before.high ^ high) & self.before.given;
        let rose = changed & high;
        self.before = self.now;
        for sclk in each(self.open) {
            let (clocks, next) = (&mut self.clocks[sclk], &mut self.next[sclk]);
            next.high = high;
            next.changed |= changed;
            next.restless |= next.rose & rose;
            next.rose |= rose;
            if rose >> sclk & 1 == 1 {
                clocks.push(mem::take(next));
                self.open &= !(Taps::from(clocks.len() == MOST_CLOCKS) << sclk);
            }
        }
    }
}
