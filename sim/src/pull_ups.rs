//! Lines that nothing drives, on their way from low to high.

use crate::{time::Nanos, wiring::Lines};

#[derive(Default)]
pub(crate) struct PullUps {
    rise_time: Nanos,
    /// Oldest first, which is also the order in which they end.
    rises: Vec<Rise>,
}

struct Rise {
    lines: Lines,
    end: Nanos,
    /// The chip let go of these lines, and not the MCU.
    after_read: bool,
}

impl PullUps {
    pub fn new(rise_time: Nanos) -> Self {
        Self {
            rise_time,
            rises: Vec::new(),
        }
    }

    #[inline]
    pub fn are_slow(&self) -> bool {
        self.rise_time > 0
    }

    /// Returns the lines that are released but still read low.
    #[inline]
    pub fn rising(&self) -> Lines {
        let lines = self.rises.iter().map(|rise| rise.lines);
        lines.fold(Lines::NONE, Lines::union)
    }

    /// The MCU stops holding `lines` low.
    pub fn release(&mut self, lines: Lines, now: Nanos) {
        self.start(lines, now, false);
    }

    /// The MCU drives `lines`, which takes no time.
    #[inline]
    pub fn overrule(&mut self, lines: Lines) {
        for rise in &mut self.rises {
            rise.lines = rise.lines.without(lines);
        }
    }

    /// The chip stops holding `lines` low.
    pub fn end_read(&mut self, lines: Lines, now: Nanos) {
        self.start(lines, now, true);
    }

    /// The chip drives the data lines. Its read times hold from one read to the next, but nothing
    /// says that it can hurry a line that the MCU has just released.
    pub fn begin_read(&mut self) {
        self.rises.retain(|rise| !rise.after_read);
    }

    /// Ends the next rise and returns its moment, unless that is after `limit`.
    #[inline]
    pub fn next_rise(&mut self, limit: Nanos) -> Option<Nanos> {
        let due = self.rises.first()?.end <= limit;
        due.then(|| self.rises.remove(0).end)
    }

    fn start(&mut self, lines: Lines, now: Nanos, after_read: bool) {
        if self.are_slow() && lines != Lines::NONE {
            self.rises.push(Rise {
                lines,
                end: now.saturating_add(self.rise_time),
                after_read,
            });
        }
    }
}
