//! The cheapest runs that cover the dirty words of a row.
//!
//! Each clean gap is either written over or ends a run, whichever is cheaper, and no gap's choice
//! affects another's. A GDRAM row is a ring, which is best cut at its widest gap.

use crate::timing::Timing;

/// The first word and the length of the next run. `dirty` must not be empty.
pub fn next_run(dirty: u16, is_gdram: bool, timing: &Timing) -> (u8, u8) {
    let is_dirty = |word: u8| dirty >> (word % 16) & 1 == 1;

    // Twice round the ring, so that a gap across its end is measured whole. In any other RAM the
    // start of the row counts as the widest gap.
    let (mut start, mut widest, mut gap) = (0, 0, if is_gdram { 1 } else { 17 });
    for word in 0..32 {
        if !is_dirty(word) {
            gap += 1;
            continue;
        }
        if gap > widest {
            (start, widest) = (word % 16, gap);
        }
        gap = 1;
    }

    // A new address puts two changes where there was one step of a run; GDRAM's second byte adds
    // that step back.
    let (run, change) = (u32::from(timing.run_us), u32::from(timing.change_us));
    let address_us = (2 * change).saturating_sub(if is_gdram { 0 } else { run });
    let (mut len, mut gap_us) = (1, 0);
    for offset in 1..16 {
        if is_dirty(start + offset) {
            (len, gap_us) = (offset + 1, 0);
            continue;
        }
        gap_us += 2 * run;
        if gap_us >= address_us {
            break;
        }
    }
    (start, len)
}
