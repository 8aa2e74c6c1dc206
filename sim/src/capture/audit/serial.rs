//! Checks that the clocks of a serial bus add up to sync bytes and whole bytes.

use st7920_sim::Line;

use super::{
    loss::{Findings, Loss},
    sample::Sample,
};

const OCTET: u64 = 8;
const BYTE: u64 = 2 * OCTET;
/// The ones that begin a sync byte.
const SYNC_ONES: u64 = 5;

#[derive(Default)]
pub struct Transfers {
    stretch: Stretch,
    /// The clocks in this stretch, and when the first came.
    clocks: u64,
    first_nanos: u64,
    /// How many of the last clocks were ones, and when the first of those came.
    ones: u64,
    ones_nanos: u64,
}

/// What the clocks that are being counted follow.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stretch {
    /// The start of the capture, which may have missed a sync byte.
    #[default]
    Start,
    /// The start of a sync byte.
    Sync,
    /// CS falling, or an edge of RST, inside a byte.
    Cut(Loss),
    /// The same between bytes.
    End,
}

impl Transfers {
    pub fn follow(&mut self, sample: &Sample, findings: &mut Findings) {
        if sample.rose(Line::Sclk) && (sample.is_high(Line::Cs) || sample.was_high(Line::Cs)) {
            self.clock(sample, findings);
        }
        if sample.fell(Line::Cs) {
            self.close(Loss::CutByCs, sample, findings);
        }
        if sample.changed(Line::Rst) {
            self.close(Loss::CutByReset, sample, findings);
        }
    }

    pub fn finish(mut self, findings: &mut Findings) {
        findings.ends_inside_byte = self.is_inside_byte();
        self.begin(Stretch::End, findings);
    }

    fn clock(&mut self, sample: &Sample, findings: &mut Findings) {
        if sample.is_high(Line::Sid) {
            if self.ones == 0 {
                self.ones_nanos = sample.nanos();
            }
            self.ones += 1;
        } else if self.ones >= SYNC_ONES {
            self.sync(findings);
        } else {
            self.ones = 0;
        }
        if self.clocks == 0 {
            self.first_nanos = sample.nanos();
        }
        self.clocks += 1;
    }

    /// Ends the transfer, which is a `cut` if that happens inside a byte.
    fn close(&mut self, cut: Loss, sample: &Sample, findings: &mut Findings) {
        if self.is_inside_byte() {
            findings.tally(cut).add(sample.nanos());
            self.begin(Stretch::Cut(cut), findings);
        } else {
            self.begin(Stretch::End, findings);
        }
    }

    /// Begins a transfer, whose sync byte has the last five of the ones.
    fn sync(&mut self, findings: &mut Findings) {
        self.clocks -= self.ones;
        // Spare ones may end the byte before, but the chip starts anew at the fifth.
        let spare_ones = (self.ones - SYNC_ONES).min(SYNC_ONES - 1);
        if self.stretch == Stretch::Sync && self.missing_clocks() > spare_ones {
            findings.tally(Loss::CutBySyncByte).add(self.ones_nanos);
        }
        self.begin(Stretch::Sync, findings);
        self.clocks = SYNC_ONES;
    }

    /// Accounts for the clocks that had no sync byte, and begins the `next` stretch.
    fn begin(&mut self, next: Stretch, findings: &mut Findings) {
        // Fewer are a driver setting its idle level, or filling a word of 32 bits.
        let may_hold_a_byte = self.clocks > OCTET;
        match self.stretch {
            Stretch::Start => findings.begins_inside_transfer = may_hold_a_byte,
            Stretch::Cut(cut) => findings.tally(cut).clocks += self.clocks,
            Stretch::End if may_hold_a_byte => {
                let tally = findings.tally(Loss::NoSyncByte);
                tally.add(self.first_nanos);
                tally.clocks += self.clocks;
            }
            Stretch::End | Stretch::Sync => {}
        }
        (self.stretch, self.clocks, self.ones) = (next, 0, 0);
    }

    fn is_inside_byte(&self) -> bool {
        match self.stretch {
            Stretch::Sync => self.missing_clocks() > 0 || self.ones >= SYNC_ONES,
            // A lone edge is only a driver setting its idle level.
            _ => self.ones > 1,
        }
    }

    /// Returns how many more clocks would end the sync byte or a byte.
    fn missing_clocks(&self) -> u64 {
        (BYTE + OCTET - self.clocks % BYTE) % BYTE
    }
}
