//! A main loop that keeps changing the screen and asking for refreshes, and never flushes whole.

use super::calls::Policy;
use super::model::{DDRAM, GDRAM, Place};
use super::ops::{Draw, Fate, Io, Op};
use super::trial::Trial;
use super::*;

/// Start-up, the hidden rows and two refreshes are under 5,000 bytes, and slices add addresses.
const MOST_BYTES: u64 = 12_000;

#[derive(Clone, Debug)]
pub struct MainLoop {
    /// What each turn sends.
    pub slice: Io,
    /// It calls `start_refresh` once in so many turns.
    pub refresh_turns: u64,
}

impl MainLoop {
    /// Runs until the display is like the model, but for the corner that keeps changing.
    pub fn run<B: Policy, const FOUR_BIT: bool>(&self, trial: &mut Trial<B, FOUR_BIT>) {
        let (sim, bytes_before) = (trial.sim, trial.sim.bytes());
        trial.apply(&Op::Rotate(Rotation::Deg0));
        if trial.model.settings.standby {
            // Each byte ends standby, so a loop that always sends could not keep it.
            trial.apply(&Op::Io(Io::Command(Command::Wake), Fate::Blocking));
        }
        for turn in 0..MOST_BYTES {
            if turn % self.refresh_turns == 0 {
                trial.apply(&Op::StartRefresh);
            }
            trial.apply(&Op::Print(0, 0, (turn % 10).to_string()));
            if !trial.model.banded {
                trial.apply(&Op::Draw(Draw::Invert(rectangle(0, 0, 8, 8))));
            }
            trial.apply(&Op::Io(self.slice.clone(), Fate::Blocking));

            // The check is slow, so it skips most turns at first. In the end it runs on every turn,
            // since each 16th may fall in the opening of a refresh, which moves the cursor.
            let bytes = sim.bytes() - bytes_before;
            if (turn % 16 == 15 || bytes > MOST_BYTES * 3 / 4) && shows_the_rest(trial) {
                return;
            }
            assert!(
                bytes <= MOST_BYTES,
                "the display is still {:?}",
                sim.glass()
            );
        }
        panic!("the slices send too little");
    }
}

fn shows_the_rest<B: Policy, const FOUR_BIT: bool>(trial: &mut Trial<B, FOUR_BIT>) -> bool {
    let corner = (0..8).map(|row| Place(GDRAM, 16 * row));
    let unsure = trial.model.unsure.clone();
    trial.model.unsure.extend(corner.chain([Place(DDRAM, 0)]));
    let is_shown = trial.model.is_shown(trial.sim);
    trial.model.unsure = unsure;
    is_shown
}
