//! What must hold of the bytes and the time of one call, and the only excuses for a broken rule.

use std::time::Duration;

use st7920_sim::{Event, Oddity, Operation, Violation};

use super::*;

/// What has happened that no driver can make good.
#[derive(Clone, Copy, Debug, Default)]
pub struct Excuses {
    /// The last call failed or was dropped, so the bus may have stopped inside a byte.
    pub is_cut: bool,
    /// A future was dropped, and no call has sent a byte since.
    pub was_dropped: bool,
    /// Noise or a restart came inside a cut byte. The rest of that byte then makes a stray one,
    /// which may come too soon, as may the first byte of the start-up sequence after it.
    pub has_stray_byte: bool,
    /// Noise struck during start-up or a refresh, so the chip misreads the rest of it.
    pub is_misread: bool,
    /// The writes to a backpack that were cut. After each, RS may move once while E is high.
    pub backpack_cuts: usize,
}

impl Excuses {
    /// Checks the bytes of one call against the chip's rules and `timing`, and returns them.
    pub fn check(&mut self, sim: &Simulator, setup: Setup, timing: Timing) -> Vec<Event> {
        let mut violations = sim.take_violations();
        self.excuse_moves_of_rs(&mut violations);
        let is_excused = |broken: &&Violation| match broken.rule {
            // A reset that is cut may end its pulse early, rather than leave the chip in reset.
            Rule::ResetPulse => self.is_cut,
            // CS falls when a write of one byte is dropped, and the HAL may then clock on.
            Rule::Deselected | Rule::CsHold => setup.board.spi_fifo > 0 && self.was_dropped,
            Rule::Busy => self.is_misread || self.has_stray_byte && violations.len() <= 2,
            _ => false,
        };
        assert_eq!(violations.iter().find(|broken| !is_excused(broken)), None);

        let wraps = (sim.take_notes().iter()).any(|note| note.oddity == Oddity::WrappedRun);
        let may_wrap = self.has_stray_byte || self.is_misread;
        assert!(!wraps || may_wrap, "a run went past word 15");

        let log = sim.take_log();
        if !setup.wiring.polls() && !self.is_misread {
            check_pace(&log, us(timing.run_us().into()) - setup.board.allowance());
        }
        log
    }

    fn excuse_moves_of_rs(&mut self, violations: &mut Vec<Violation>) {
        while self.backpack_cuts > 0
            && let Some(&moved) = violations.iter().find(|it| it.rule == Rule::ControlSetup)
        {
            violations.retain(|it| (it.rule, it.time) != (moved.rule, moved.time));
            self.backpack_cuts -= 1;
        }
    }
}

fn check_pace(log: &[Event], least: Duration) {
    let is_data = |event: &Event| matches!(event.operation, Operation::Write(_));
    for pair in log.windows(2).filter(|pair| pair.iter().all(is_data)) {
        assert!(pair[1].time - pair[0].time >= least, "{pair:?}");
    }
}

/// What a call of `flush_for_us` was given, and what it took.
pub struct Slice {
    pub limit_us: u32,
    pub time: Duration,
    pub bytes: u64,
}

impl Slice {
    /// On any board but an exact one, CPU time and the timer's coarseness come on top of the limit,
    /// so there this checks only the number of bytes.
    pub fn check(self, setup: Setup, timing: Timing, is_in_sync: bool) {
        let (Setup { wiring, board, .. }, Self { time, bytes, .. }) = (setup, &self);
        let limit_us = u64::from(self.limit_us).max(8 * wiring.byte_us(timing));
        let shortest_us = (timing.run_us().min(timing.change_us())).min(timing.instruction_us());
        // The chip counts differently while its bus is cut or out of sync.
        assert!(wiring.polls() || *bytes <= limit_us / u64::from(shortest_us) + 4);
        // The documented exception: a byte or two, with a long wait between the nibbles.
        let syncs = wiring.is_four_bit() && !is_in_sync && *bytes <= 3;
        let limit = us(limit_us + u64::from(timing.clear_us()) * u64::from(syncs));
        assert!(!board.is_exact() || *time <= limit, "{time:?}, {limit:?}");
    }
}
