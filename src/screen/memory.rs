//! The driver's copy of the chip's four RAMs, and the one diff over them.
//!
//! Sets of words in a row are masks, with word 0 in bit 0.

use super::buffer::{Array, Buffer};
use crate::address::{Address, ROW_WORDS, Ram, Row};

/// Two spaces.
pub const BLANK_TEXT: u16 = 0x2020;

/// Rows that are not kept read as blank and ignore writes. A new one is all zeros.
// Aligned, so that one routine serves to zero all of it and `known` alone.
#[repr(C, align(4))]
pub struct Memory<B: Buffer> {
    /// The words that the chip holds as they were last sent. Where there is no shadow, a change
    /// clears the bit too.
    known: B::Known,
    /// The 15 words of IRAM, or none until the program touches them: newer chips have no IRAM.
    icon_words: u16,
    /// Each word is stored XOR its blank value.
    wanted: B::Wanted,
    shown: B::Shown,
}

impl<B: Buffer> Memory<B> {
    pub const BLANK: Self = Self {
        known: Array::ZERO,
        icon_words: 0,
        wanted: Array::ZERO,
        shown: Array::ZERO,
    };

    pub const fn keeps(row: Row) -> bool {
        row.0 < B::ROWS
    }

    #[inline]
    pub fn get(&self, at: Address) -> u16 {
        let row = self.wanted.as_ref().get(usize::from(at.row.0));
        row.map_or(0, |row| row[usize::from(at.word % ROW_WORDS)]) ^ blank(at.row)
    }

    #[inline(always)]
    pub fn update(&mut self, at: Address, change: impl FnOnce(u16) -> u16) {
        if at.row == Row::ICONS {
            self.icon_words = 0x7FFF;
        }
        let Some(row) = self.wanted.as_mut().get_mut(usize::from(at.row.0)) else {
            return;
        };
        let stored = &mut row[usize::from(at.word % ROW_WORDS)];
        let old = core::mem::replace(stored, change(*stored ^ blank(at.row)) ^ blank(at.row));
        if !B::SHADOWED && old != *stored {
            self.forget(at.row, 1 << (at.word % ROW_WORDS));
        }
    }

    /// The words of a row that the chip may not hold.
    pub fn dirty(&self, row: Row) -> u16 {
        let index = usize::from(row.0);
        let mut dirty = self.known.as_ref().get(index).map_or(0, |known| !known);
        if let Some((wanted, shown)) =
            (self.wanted.as_ref().get(index)).zip(self.shown.as_ref().get(index))
        {
            for word in 0..wanted.len() {
                if wanted[word] != shown[word] {
                    dirty |= 1 << word;
                }
            }
        }
        match row {
            Row::ICONS => dirty & self.icon_words,
            _ => dirty,
        }
    }

    /// The wanted word, to be sent. Until it is [confirmed](Self::confirm), the chip may hold
    /// anything there.
    pub fn take(&mut self, at: Address) -> u16 {
        let word = self.get(at);
        if let Some(row) = self.shown.as_mut().get_mut(usize::from(at.row.0)) {
            row[usize::from(at.word % ROW_WORDS)] = word ^ blank(at.row);
        }
        self.forget(at.row, 1 << (at.word % ROW_WORDS));
        word
    }

    pub fn confirm(&mut self, row: Row, words: u16) {
        if let Some(known) = self.known.as_mut().get_mut(usize::from(row.0)) {
            *known |= words;
        }
    }

    #[inline]
    fn forget(&mut self, row: Row, words: u16) {
        if let Some(known) = self.known.as_mut().get_mut(usize::from(row.0)) {
            *known &= !words;
        }
    }

    pub fn forget_all(&mut self) {
        self.known = Array::ZERO;
    }
}

#[inline(always)]
const fn blank(row: Row) -> u16 {
    match row.ram() {
        Ram::Ddram => BLANK_TEXT,
        _ => 0,
    }
}
