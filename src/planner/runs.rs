//! The cheapest runs that cover the dirty words of a row.
//!
//! Each clean gap is either written over or ends a run, whichever is cheaper, and no gap's choice
//! affects another's.
//!
//! A run ends at word 15 at the latest. The datasheet lets GDRAM wrap to word 0, but screens that
//! imitate the chip do not.

use crate::address::{ROW_WORDS, Ram};
use crate::timing::Timing;

/// The first word and the length of the next run. `dirty` must not be empty.
pub fn next_run(dirty: u16, ram: Ram, timing: &Timing, may_bridge: bool) -> (u8, u8) {
    let run_us = u32::from(timing.run_us);
    // This is the extra time that a new address takes. It costs two waits of `change_us` in place
    // of one of `run_us`. A GDRAM address has a second byte, which costs one more `run_us`.
    let address_us = match (may_bridge, ram) {
        (false, _) => 0,
        (true, Ram::Gdram) => 2 * u32::from(timing.change_us),
        (true, _) => (2 * u32::from(timing.change_us)).saturating_sub(run_us),
    };

    let start = dirty.trailing_zeros() as u8;
    let mut end = start + 1;
    let mut gap_us = 0;
    for word in start + 1..ROW_WORDS {
        if dirty >> word & 1 == 1 {
            end = word + 1;
            gap_us = 0;
            continue;
        }
        gap_us += 2 * run_us;
        if gap_us >= address_us {
            break;
        }
    }
    (start, end - start)
}
