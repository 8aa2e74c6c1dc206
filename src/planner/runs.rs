//! The cheapest runs that cover the dirty words of a row.
//!
//! Each clean gap is either written over or ends a run, whichever is cheaper, and no gap's choice
//! affects another's. A GDRAM row is a ring, which is best cut at its widest gap.

use crate::address::{ROW_WORDS, Ram};
use crate::timing::Timing;

/// The first word and the length of the next run. `dirty` must not be empty.
pub fn next_run(dirty: u16, ram: Ram, timing: &Timing, may_bridge: bool) -> (u8, u8) {
    let start = after_widest_gap(dirty, ram);
    let run_us = u32::from(timing.run_us);
    // A new address puts two changes where there was one step of a run. GDRAM's second byte adds
    // that step back.
    let address_us = match (may_bridge, ram) {
        (false, _) => 0,
        (true, Ram::Gdram) => 2 * u32::from(timing.change_us),
        (true, _) => (2 * u32::from(timing.change_us)).saturating_sub(run_us),
    };

    let (mut len, mut gap_us, mut rest) = (1, 0, dirty.rotate_right(start.into()));
    for offset in 1..ROW_WORDS {
        rest >>= 1;
        if rest & 1 == 1 {
            (len, gap_us) = (offset + 1, 0);
            continue;
        }
        gap_us += 2 * run_us;
        if gap_us >= address_us {
            break;
        }
    }
    (start, len)
}

/// The dirty word with the most clean ones before it. A row that is no ring has its widest gap
/// before its start.
fn after_widest_gap(mut dirty: u16, ram: Ram) -> u8 {
    const WORDS: usize = ROW_WORDS as usize;
    let mut gap = if ram == Ram::Gdram { 1 } else { WORDS + 1 };
    let (mut start, mut widest) = (0, 0);
    // Twice round the ring, so that a gap across its end is measured whole.
    for word in 0..2 * WORDS {
        if dirty & 1 == 1 {
            if gap > widest {
                (start, widest) = (word, gap);
            }
            gap = 0;
        }
        (gap, dirty) = (gap + 1, dirty.rotate_right(1));
    }
    (start % WORDS) as u8
}
