//! The rows that the driver keeps no copy of. They hold noise, and are blanked before first use.
//!
//! That goes from the last row down, so one count says how far it has got, and text that scrolls
//! need not wait for pixels that nobody shows.

use super::Planner;
use super::step::{DONE, Plan};
use crate::address::{Ram, Row};
use crate::screen::Buffer;

/// How much of those rows is wanted blank, and how much is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unkept {
    rows_in_use: u8,
    words_blanked: u16,
}

impl Unkept {
    pub(super) const NOISE: Self = Self {
        rows_in_use: 0,
        words_blanked: 0,
    };

    /// Notes that the rows of `ram` that are not kept are about to be shown or written.
    pub(super) fn put_in_use<B: Buffer>(&mut self, ram: Ram) {
        let first = match ram {
            Ram::Gdram => B::ROWS,
            _ => Row::HIDDEN_TEXT.0,
        };
        self.rows_in_use = self.rows_in_use.max(Row::LAST.0 + 1 - first);
    }

    pub(super) fn count_blanked(&mut self, words: u8) {
        self.words_blanked += u16::from(words);
    }
}

impl Planner {
    pub(super) fn need_blanked(&self) -> Plan {
        let done = self.unkept.words_blanked;
        let (rows, words) = ((done / 16) as u8, done % 16);
        if rows >= self.unkept.rows_in_use {
            return DONE;
        }
        self.send_run(Row(Row::LAST.0 - rows), u16::MAX << words)
    }
}
