//! Blanks the hidden rows, which are the rows of GDRAM that the driver keeps no copy of. They hold
//! noise after power-up, so they are blanked before their first use.
//!
//! Usually the hidden rows are those that only scrolling shows. Under `TextOnly` and `Banded`,
//! every row is hidden in this sense. `Banded` uses the rows in view from the start, so it blanks
//! those rows unless a picture has already been sent to them.

use super::Planner;
use super::step::{DONE, Plan};
use crate::address::{ROW_WORDS, Ram};
use crate::screen::{Buffer, Settings};

impl Planner {
    /// Notes that the hidden rows are about to be shown or written.
    pub(super) fn use_hidden_rows(&mut self) {
        self.uses_hidden_rows = true;
    }

    pub(super) fn use_hidden_rows_if_shown<B: Buffer>(&mut self, wanted: &Settings) {
        self.uses_hidden_rows |= if B::HAS_PIXELS {
            wanted.scroll != 0
        } else {
            wanted.graphics
        };
    }

    /// Notes that the rows in view hold a picture, which must not be blanked.
    pub fn skip_blanking<B: Buffer>(&mut self) {
        let rows = B::PIXEL_ROWS - B::CHIP.rows_of(Ram::Gdram);
        let done = &mut self.words_blanked;
        *done = (*done).max(u16::from(rows) * u16::from(ROW_WORDS));
    }

    /// Needs the hidden rows blanked, as far as they are in use.
    pub(super) fn need_blanked<B: Buffer>(&self) -> Plan {
        let done = self.words_blanked;
        let row_words = u16::from(ROW_WORDS);
        let row = B::CHIP.rows_of(Ram::Gdram) + (done / row_words) as u8;
        let rows_in_use = if self.uses_hidden_rows {
            Ram::Gdram.rows()
        } else {
            B::PIXEL_ROWS
        };
        if row >= rows_in_use {
            return DONE;
        }
        self.need_run(Ram::Gdram.row(row), u16::MAX << (done % row_words))
    }
}
