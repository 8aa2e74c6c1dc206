//! What an audit finds.

use std::{collections::BTreeMap, fmt};

/// A sign that the chip did not get the bytes that were meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    CutByCs,
    CutByReset,
    CutBySyncByte,
    NoSyncByte,
    LowGlitchOnE,
    HighGlitchOnE,
    ControlWhileE,
    SplitByte,
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::CutByCs => "CS cut a byte or a sync byte",
            Self::CutByReset => "RST cut a byte or a sync byte",
            Self::CutBySyncByte => "a sync byte came inside a byte",
            Self::NoSyncByte => "SCLK went on after CS or RST ended the transfer",
            Self::LowGlitchOnE => "a low glitch on E",
            Self::HighGlitchOnE => "a high glitch on E",
            Self::ControlWhileE => "RS or R/W changed while E was high",
            Self::SplitByte => "RS or R/W differs between the nibbles of a byte",
        })
    }
}

/// All the losses of one kind.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub count: u64,
    pub first_nanos: u64,
    /// The clocks that the chip ignored afterwards, as it waited for a sync byte.
    pub clocks: u64,
}

impl Tally {
    pub fn add(&mut self, nanos: u64) {
        if self.count == 0 {
            self.first_nanos = nanos;
        }
        self.count += 1;
    }
}

#[derive(Default)]
pub struct Findings {
    pub losses: BTreeMap<Loss, Tally>,
    /// Neither of these is a loss: the analyser was not running.
    pub begins_inside_transfer: bool,
    pub ends_inside_byte: bool,
}

impl Findings {
    pub fn tally(&mut self, loss: Loss) -> &mut Tally {
        self.losses.entry(loss).or_default()
    }

    /// Takes in the losses of what came before the start.
    pub fn add_earlier(&mut self, earlier: Self) {
        for (loss, early) in earlier.losses {
            let tally = self.tally(loss);
            (tally.count, tally.first_nanos) = (tally.count + early.count, early.first_nanos);
        }
    }

    pub fn remarks(&self) -> Vec<&'static str> {
        let mut remarks = Vec::new();
        if self.begins_inside_transfer {
            remarks.push("the capture begins with clocks that have no sync byte; they are skipped");
        }
        if self.ends_inside_byte {
            remarks.push("the capture ends inside a byte, so it was cut short");
        }
        remarks
    }
}
