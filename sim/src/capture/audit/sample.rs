//! The levels of the pins at one moment, and their edges.

use st7920_sim::Line;

use crate::update::{Taps, Update, bit};

pub struct Sample {
    levels: Update,
    changed: Taps,
}

impl Sample {
    /// CS and RST are high until they are known. The first level of any other pin is no edge.
    pub fn new() -> Self {
        let high = bit(Line::Cs) | bit(Line::Rst);
        Self {
            levels: Update {
                nanos: 0,
                given: high,
                high,
            },
            changed: 0,
        }
    }

    pub fn advance(&mut self, instant: Update) {
        let known = self.levels.given;
        self.changed = self.levels.merge(instant).given & known;
    }

    pub fn nanos(&self) -> u64 {
        self.levels.nanos
    }

    pub fn is_high(&self, line: Line) -> bool {
        self.levels.high & bit(line) != 0
    }

    pub fn was_high(&self, line: Line) -> bool {
        self.is_high(line) != self.changed(line)
    }

    pub fn changed(&self, line: Line) -> bool {
        self.changed & bit(line) != 0
    }

    pub fn rose(&self, line: Line) -> bool {
        self.changed(line) && self.is_high(line)
    }

    pub fn fell(&self, line: Line) -> bool {
        self.changed(line) && !self.is_high(line)
    }
}
