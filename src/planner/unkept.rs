//! The rows that the driver keeps no copy of. They hold noise, and are blanked before first use.
//!
//! They are taken in a fixed order, so that one count says how far the blanking has got: the two
//! last rows of DDRAM, then GDRAM from row 63 up to the first row that is kept.

use core::ops::ControlFlow::Break;

use super::Planner;
use super::step::{DONE, Plan, Source, Step};
use crate::address::{Address, ROW_WORDS, Ram};
use crate::command::opcode;
use crate::screen::{Buffer, memory::Memory};

const TEXT_ROWS: u8 = 2;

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
        let rows = match ram {
            Ram::Pixels if Memory::<B>::keeps(Address::row_start(ram, 0)) => TEXT_ROWS + 32,
            Ram::Pixels => TEXT_ROWS + 64,
            _ => TEXT_ROWS,
        };
        self.rows_in_use = self.rows_in_use.max(rows);
    }

    pub(super) fn count_blanked(&mut self, words: u8) {
        self.words_blanked += u16::from(words);
    }
}

impl Planner {
    pub(super) fn need_blanked(&self, room: u8) -> Plan {
        let done = self.unkept.words_blanked;
        let (index, word) = ((done / 16) as u8, (done % 16) as u8);
        if index >= self.unkept.rows_in_use {
            return DONE;
        }
        let (ram, row) = match index {
            ..TEXT_ROWS => (Ram::Text, 2 + index),
            _ => (Ram::Pixels, 63 + TEXT_ROWS - index),
        };
        self.need_access(ram, opcode::LEFT_TO_RIGHT)?;
        let at = Address { ram, row, word };
        Break(Step::run_within(room, at, ROW_WORDS - word, Source::Blank))
    }
}
