//! Judges a program that drops its writes.

use std::time::Duration;

use anyhow::{Result, ensure};
use st7920_sim::{Rule, Violation};

use crate::trace::Run;

/// The RP2040's FIFO and shift register hold 9 octets, which take this long at 332 kHz.
const FIFO_TIME: Duration = Duration::from_micros(217);
const LEAST_DROPS: usize = 5;

/// Whether `breach` comes from CS falling as a write of one byte is dropped, while
/// the FIFO keeps SCLK running.
pub fn explain(drops: &[Duration], breach: &Violation) -> bool {
    let is_shifting = |&drop: &Duration| (drop..drop + FIFO_TIME).contains(&breach.time);
    matches!(breach.rule, Rule::CsHold | Rule::Deselected) && drops.iter().any(is_shifting)
}

pub fn check_count(run: &Run) -> Result<()> {
    let drops: Vec<_> = (run.flushes.iter())
        .map(|flush| run.drops.iter().filter(|drop| flush.contains(drop)).count())
        .collect();
    println!("  writes dropped with octets unsent, in each flush: {drops:?}");
    let enough = drops.iter().all(|&count| count >= LEAST_DROPS);
    ensure!(enough, "fewer than {LEAST_DROPS}");
    Ok(())
}
