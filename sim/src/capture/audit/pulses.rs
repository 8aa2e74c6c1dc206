//! Tells a glitch on E from a driver's own pulses. The chip's times cannot: they set no limit on a
//! low pulse, and a high one of a single sample may just have been long enough.

use super::loss::Tally;

/// A pulse of E that lasts this many nanoseconds is legal at any supply.
const SHORT: u64 = 160;

/// The pulses of one level.
#[derive(Default)]
pub struct Pulses {
    short: Tally,
    longest_short: u64,
    others: u64,
    shortest_other: Option<u64>,
}

impl Pulses {
    pub fn add(&mut self, start: u64, width: u64) {
        if width < SHORT {
            self.short.add(start);
            self.longest_short = self.longest_short.max(width);
        } else {
            self.others += 1;
            self.shortest_other = self.shortest_other.into_iter().chain([width]).min();
        }
    }

    /// Returns the short pulses, if they are rare and stand apart from the others.
    pub fn glitches(&self) -> Option<Tally> {
        // A driver may leave E low very briefly between all nibbles, which is half of the time.
        let are_rare = self.short.count > 0 && self.short.count * 2 < self.others;
        // Equal pulses may measure one sample or two, but not one and three.
        let stand_apart = self.shortest_other? > self.longest_short * 5 / 2;
        (are_rare && stand_apart).then_some(self.short)
    }
}
