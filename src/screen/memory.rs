//! The driver's copy of the chip's four RAMs, as one list of rows, and the one diff over them.
//!
//! Sets of words in a row are masks, with word 0 in bit 0.

use super::buffer::{Array, Buffer};
use crate::address::{Address, Ram};

pub type Row = [u16; 16];

// Glyphs come before the text that shows them, and the rows of each instruction set are together.
const FIRST_TEXT_ROW: usize = 4;
pub const ICON_ROW: usize = 6;
pub const FIRST_PIXEL_ROW: usize = 7;
pub const ALL_ROWS: usize = FIRST_PIXEL_ROW + 32;

/// Two spaces.
pub const BLANK_TEXT: u16 = 0x2020;

/// Where a row of the list is in the chip.
pub const fn row_address(index: usize) -> Address {
    let (ram, first) = match index {
        ..FIRST_TEXT_ROW => (Ram::Glyphs, 0),
        FIRST_TEXT_ROW..ICON_ROW => (Ram::Text, FIRST_TEXT_ROW),
        ICON_ROW => (Ram::Icons, ICON_ROW),
        _ => (Ram::Pixels, FIRST_PIXEL_ROW),
    };
    Address::row_start(ram, (index - first) as u8)
}

/// Where a row of the chip is in the list. It is past the end if only scrolling shows the row.
#[inline]
pub const fn row_index(at: Address) -> usize {
    at.row as usize
        + match at.ram {
            Ram::Glyphs => 0,
            Ram::Text if at.row < 2 => FIRST_TEXT_ROW,
            Ram::Text => ALL_ROWS,
            Ram::Icons => ICON_ROW,
            Ram::Pixels => FIRST_PIXEL_ROW,
        }
}

/// Rows past the end of the list read as blank and ignore writes.
pub struct Memory<B: Buffer> {
    /// Each word is stored XOR its blank value, so that an empty screen is all zeros.
    wanted: B::Wanted,
    shown: B::Shown,
    /// The words that must be sent, whatever `shown` says.
    stale: B::Stale,
    icons_in_use: bool,
}

impl<B: Buffer> Memory<B> {
    pub const BLANK: Self = Self {
        wanted: Array::ZERO,
        shown: Array::ZERO,
        stale: Array::ZERO,
        icons_in_use: false,
    };

    pub const fn keeps(at: Address) -> bool {
        row_index(at) < B::ROWS
    }

    #[inline]
    pub fn get(&self, at: Address) -> u16 {
        let row = self.wanted.as_ref().get(row_index(at));
        row.map_or(0, |row| row[usize::from(at.word % 16)]) ^ blank(at)
    }

    pub fn set(&mut self, at: Address, word: u16) {
        self.update(at, |_| word);
    }

    #[inline]
    pub fn update(&mut self, at: Address, change: impl FnOnce(u16) -> u16) {
        if at.ram == Ram::Icons {
            self.icons_in_use = true;
        }
        let Some(row) = self.wanted.as_mut().get_mut(row_index(at)) else {
            return;
        };
        let stored = &mut row[usize::from(at.word % 16)];
        let old = core::mem::replace(stored, change(*stored ^ blank(at)) ^ blank(at));
        if !B::SHADOWED && old != *stored {
            self.mark_stale(row_index(at), 1 << (at.word % 16));
        }
    }

    /// The words of a row that the chip may not hold.
    pub fn dirty(&self, index: usize) -> u16 {
        let mut dirty = self.stale.as_ref().get(index).copied().unwrap_or(0);
        let rows = (self.wanted.as_ref().get(index)).zip(self.shown.as_ref().get(index));
        if let Some((wanted, shown)) = rows {
            for word in 0..16 {
                dirty |= u16::from(wanted[word] != shown[word]) << word;
            }
        }
        match index {
            // IRAM has 15 words, and newer chips have none.
            ICON_ROW if self.icons_in_use => dirty & 0x7FFF,
            ICON_ROW => 0,
            _ => dirty,
        }
    }

    #[inline]
    pub fn mark_stale(&mut self, index: usize, words: u16) {
        if let Some(stale) = self.stale.as_mut().get_mut(index) {
            *stale |= words;
        }
    }

    pub fn mark_all_stale(&mut self) {
        self.stale.as_mut().fill(u16::MAX);
    }

    /// Notes that the chip now holds the wanted value of these words.
    pub fn mark_shown(&mut self, index: usize, words: u16) {
        if let Some(stale) = self.stale.as_mut().get_mut(index) {
            *stale &= !words;
        }
        let rows = (self.wanted.as_ref().get(index)).zip(self.shown.as_mut().get_mut(index));
        if let Some((wanted, shown)) = rows {
            for word in 0..16 {
                if words >> word & 1 == 1 {
                    shown[word] = wanted[word];
                }
            }
        }
    }
}

/// The rows of the list that hold text.
pub fn text_rows() -> impl Iterator<Item = usize> {
    FIRST_TEXT_ROW..ICON_ROW
}

#[inline]
pub const fn blank(at: Address) -> u16 {
    match at.ram {
        Ram::Text => BLANK_TEXT,
        _ => 0,
    }
}
