//! What every format is read into: levels on chosen bits of signals, in order of time.

use std::{io, iter};

use st7920_sim::Line;

/// One bit of a signal.
#[derive(Clone, Copy)]
pub struct Tap {
    pub signal: usize,
    /// Which digit of a value, counted from the right.
    pub place: usize,
    /// It is high when nothing drives it.
    pub pulled_up: bool,
    /// It may be no logic signal at all, so a value that is no level is no error.
    pub tentative: bool,
    /// What stands for it in a set.
    pub bit: Taps,
}

/// A set of taps, with a bit for each.
pub type Taps = u32;

/// Returns the bit that stands for `line` in the updates that are played.
pub const fn bit(line: Line) -> Taps {
    1 << line as u32
}

/// Returns the numbers of the bits in a set.
pub fn each(mut taps: Taps) -> impl Iterator<Item = usize> {
    iter::from_fn(move || {
        let lowest = taps.trailing_zeros() as usize;
        taps &= taps.checked_sub(1)?;
        Some(lowest)
    })
}

pub type Updates<'a> = Box<dyn Iterator<Item = io::Result<Update>> + 'a>;

/// New levels for some of the taps.
#[derive(Clone, Copy, Default)]
pub struct Update {
    /// When, since the capture began.
    pub nanos: u64,
    pub given: Taps,
    /// Those of the `given` taps that are high.
    pub high: Taps,
}

impl Update {
    pub fn at(nanos: u64) -> Self {
        Self {
            nanos,
            ..Self::default()
        }
    }

    pub fn give(&mut self, tap: &Tap, high: bool) {
        self.given |= tap.bit;
        self.high |= tap.bit * Taps::from(high);
    }

    /// Takes the time and the levels of a `later` update. Returns the part of it that is news.
    pub fn merge(&mut self, later: Self) -> Self {
        let news = later.given & (!self.given | (self.high ^ later.high));
        *self = Self {
            nanos: later.nanos,
            given: self.given | later.given,
            high: self.high & !later.given | later.high,
        };
        Self {
            nanos: later.nanos,
            given: news,
            high: later.high & news,
        }
    }
}
