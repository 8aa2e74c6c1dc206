//! What is promised of reverse video, which the chip only toggles and the driver has to count.

use st7920_sim::Operation;

#[derive(Clone, Copy, Debug, Default)]
struct Line {
    wanted: bool,
    /// The driver's count is off by one, since it has not been told what an earlier program left.
    miscounted: bool,
    /// The driver's own documents say that it may have lost count.
    unsure: bool,
    /// A toggle may be yet to send.
    due: bool,
}

/// The chip's four lines. With two pages, each line of the display has one on either page.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reverse {
    lines: [Line; 4],
    paged: bool,
    /// `None` until the first picture is in view.
    flipped: Option<bool>,
}

impl Reverse {
    pub fn new(paged: bool) -> Self {
        Self {
            paged,
            ..Self::default()
        }
    }

    /// Whether a line of the chip is reversed after a flush, if that is promised.
    pub fn promised(&self, line: usize) -> Option<bool> {
        let line = self.lines[line];
        (!line.unsure).then_some(line.wanted != line.miscounted)
    }

    pub fn is_wanted(&self) -> bool {
        self.lines.iter().any(|line| line.wanted)
    }

    pub fn command(&mut self, line: usize, on: bool) {
        for line in self.on_each_page(line) {
            (line.wanted, line.due) = (on, true);
        }
    }

    /// The program says how `line` shows, where the chip has its line `in_view`.
    pub fn assume(&mut self, line: usize, in_view: usize, on: bool) {
        if self.paged && self.flipped == Some(true) {
            self.command(line, on);
            self.lines[in_view].due = true;
        } else {
            for line in self.on_each_page(line) {
                line.miscounted ^= line.wanted != on;
                line.wanted = on;
            }
            if self.paged && in_view % 2 != line {
                // An earlier program left a scrolled picture, so the report is of another line.
                return;
            }
        }
        (self.lines[in_view].miscounted, self.lines[in_view].unsure) = (false, false);
    }

    /// The chip has executed this. The driver chooses when to flip, so only the log can tell.
    pub fn saw(&mut self, operation: Operation) {
        if let Operation::Scroll(rows) = operation {
            self.flipped = match self.flipped {
                None => (rows == 0).then_some(false),
                Some(flipped) => Some(flipped || rows != 0),
            };
        }
    }

    pub fn await_first_picture(&mut self) {
        self.flipped = None;
    }

    pub fn toggles_sent(&mut self) {
        self.each(|line| line.due = false);
    }

    /// Nothing says whether the toggles that were due have arrived.
    pub fn toggles_cut(&mut self) {
        self.each(|line| line.unsure |= line.due);
    }

    pub fn lose_count(&mut self) {
        self.each(|line| line.unsure = true);
    }

    /// The chip has been reset or has lost power, and the driver knows.
    pub fn reset(&mut self) {
        self.each(|line| (line.miscounted, line.unsure, line.due) = (false, false, line.wanted));
    }

    /// A reset was cut, before its pulse or after it.
    pub fn reset_cut(&mut self) {
        self.each(|line| {
            line.unsure |= line.miscounted;
            line.due |= line.wanted;
        });
    }

    /// A new driver takes it that no line is reversed.
    pub fn new_driver(&mut self) {
        self.toggles_cut();
        self.each(|line| {
            line.miscounted ^= line.wanted;
            (line.wanted, line.due) = (false, false);
        });
        self.await_first_picture();
    }

    fn on_each_page(&mut self, line: usize) -> impl Iterator<Item = &mut Line> {
        let step = if self.paged { 2 } else { 4 };
        self.lines[line..].iter_mut().step_by(step)
    }

    fn each(&mut self, change: impl FnMut(&mut Line)) {
        self.lines.iter_mut().for_each(change);
    }
}
