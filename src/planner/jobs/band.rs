//! The job of sending one band of a picture.

use core::ops::ControlFlow::Break;

use crate::address::Row;
use crate::planner::step::{DONE, Plan, Step};
use crate::planner::{Job, Planner};
use crate::screen::{Band, Banded, Screen};

/// Sends the tiles of a band that differ, row by row. A flush must follow the last band: until then
/// the settings are as the writes left them, and a display that is starting stays off.
#[derive(Debug)]
pub struct SendBand<'a> {
    band: &'a Band,
    /// The words to send of each row, once the band is staged.
    words: Option<u16>,
    row: Row,
    /// The words of `row` that have been sent.
    sent: u16,
    in_flight: &'a [u16],
}

impl<'a> SendBand<'a> {
    pub fn new(band: &'a Band) -> Self {
        Self {
            band,
            words: None,
            row: band.top(),
            sent: 0,
            in_flight: &[],
        }
    }
}

impl Job<Banded> for SendBand<'_> {
    fn next_step(&mut self, planner: &mut Planner, screen: &mut Screen<Banded>) -> Plan {
        planner.need_ready(screen)?;
        let words = *(self.words).get_or_insert_with(|| screen.tiles.stage(self.band));
        while words & !self.sent == 0 {
            if self.row == self.band.bottom() {
                screen.tiles.confirm(self.row, words | self.sent);
                return DONE;
            }
            (self.row, self.sent) = (self.row.next(), 0);
        }
        match planner.need_run(self.row, words & !self.sent) {
            Break(Step::Run(run)) => {
                self.sent |= run.mask();
                self.in_flight = self.band.words_from(run.at);
                Break(Step::DirectRun(run))
            }
            set_up => set_up,
        }
    }

    fn direct_words(&self) -> &[u16] {
        self.in_flight
    }
}
