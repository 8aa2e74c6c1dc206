//! The job of sending one band of a picture.

use core::ops::ControlFlow::Break;

use crate::planner::step::{DONE, Plan, Run, Step};
use crate::planner::{Job, Planner};
use crate::screen::{Band, Banded, Screen};

/// Sends the tiles of a band that differ, row by row. A flush must follow the last band: until then
/// the settings are as the writes left them, and a display that is starting stays off.
#[derive(Debug)]
pub struct SendBand<'a> {
    band: &'a Band,
    in_flight: Option<Run>,
}

impl<'a> SendBand<'a> {
    pub fn new(screen: &mut Screen<Banded>, band: &'a Band) -> Self {
        screen.tiles.stage(band);
        Self {
            band,
            in_flight: None,
        }
    }
}

impl Job<Banded> for SendBand<'_> {
    fn next_step(&mut self, planner: &mut Planner, screen: &mut Screen<Banded>) -> Plan {
        if let Some(run) = self.in_flight.take() {
            screen.tiles.confirm(run.at.row, run.mask());
        }
        planner.need_ready(screen)?;
        let Some((row, words)) = screen.tiles.first_pending(self.band) else {
            return DONE;
        };
        match planner.need_run(row, words) {
            Break(Step::Run(run)) => {
                self.in_flight = Some(run);
                Break(Step::DirectRun(run))
            }
            set_up => set_up,
        }
    }

    fn direct_words(&self) -> &[u16] {
        self.in_flight
            .map_or(&[], |run| self.band.words_from(run.at))
    }
}
