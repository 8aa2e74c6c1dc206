//! The driver's copy of the chip's four RAMs, and the one diff over them.
//!
//! Sets of words in a row are masks, with word 0 in bit 0.

use super::buffer::{Buffer, Words};
use crate::address::{Address, ROW_WORDS, Ram, Row};
use crate::panel::Dot;

/// Two spaces.
pub const BLANK_TEXT: u16 = 0x2020;

const FIRST_PIXELS: usize = Row::PIXELS.at(0).index();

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
        known: Words::ZERO,
        icon_words: 0,
        wanted: Words::ZERO,
        shown: Words::ZERO,
    };

    pub const fn keeps(row: Row) -> bool {
        row.0 < B::ROWS
    }

    pub fn get(&self, at: Address) -> u16 {
        self.stored(at.index()) ^ blank(at.row)
    }

    pub fn set(&mut self, at: Address, word: u16) {
        if at.row == Row::ICONS {
            self.icon_words = 0x7FFF;
        }
        self.change(at.index(), |_| word ^ blank(at.row));
    }

    /// The word that holds `dot`.
    pub fn pixels(&self, dot: Dot) -> u16 {
        self.stored(FIRST_PIXELS + dot.word())
    }

    #[inline(always)]
    pub fn change_pixels(&mut self, dot: Dot, change: impl FnOnce(u16) -> u16) {
        self.change(FIRST_PIXELS + dot.word(), change);
    }

    /// The words of a row that the chip may not hold.
    pub fn dirty(&self, row: Row) -> u16 {
        let known = self.known.as_ref().get(usize::from(row.0));
        let mut dirty = known.map_or(0, |known| !known);
        for word in 0..ROW_WORDS {
            let index = row.at(word).index();
            if (self.shown.as_ref().get(index)).is_some_and(|&shown| shown != self.stored(index)) {
                dirty |= 1 << word;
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
        let stored = self.stored(at.index());
        if let Some(shown) = self.shown.as_mut().get_mut(at.index()) {
            *shown = stored;
        }
        self.forget(at.index());
        stored ^ blank(at.row)
    }

    pub fn confirm(&mut self, row: Row, words: u16) {
        if let Some(known) = self.known.as_mut().get_mut(usize::from(row.0)) {
            *known |= words;
        }
    }

    pub fn forget_all(&mut self) {
        self.known = Words::ZERO;
    }

    #[inline(always)]
    fn forget(&mut self, index: usize) {
        if let Some(known) = self.known.as_mut().get_mut(index / 16) {
            *known &= !(1 << (index % 16));
        }
    }

    #[inline]
    fn stored(&self, index: usize) -> u16 {
        self.wanted.as_ref().get(index).map_or(0, |&word| word)
    }

    #[inline(always)]
    fn change(&mut self, index: usize, change: impl FnOnce(u16) -> u16) {
        if let Some(stored) = self.wanted.as_mut().get_mut(index) {
            let old = core::mem::replace(stored, change(*stored));
            if !B::SHADOWED && old != *stored {
                self.forget(index);
            }
        }
    }
}

#[inline(always)]
const fn blank(row: Row) -> u16 {
    match row.ram() {
        Ram::Ddram => BLANK_TEXT,
        _ => 0,
    }
}
