//! The driver's copy of the chip's four RAMs, and the one diff over them.
//!
//! A word travels in three stages:
//!
//! 1. A program draws it.
//! 2. The planner [stages](Memory::stage) it: it goes into the shadow, and is pending.
//! 3. The planner sends it, and [confirms](Memory::confirm) it: it is pending no more.
//!
//! Under a policy with no shadow, a word becomes pending as soon as drawing changes it. A set of
//! words in one row is passed as a mask, with word 0 in bit 0.

use super::buffer::{Array, Buffer, RowWords};
use super::page::Page;
use crate::address::{Address, ROW_WORDS, Ram, Row};

/// Two spaces.
pub const BLANK_TEXT: u16 = 0x2020;

/// The drawn rows, the shadow, and which words are pending. Rows that the policy does not keep read
/// as blank and ignore writes.
///
/// Each word is stored XOR its blank value. A new driver's memory is then all zeros, so its initial
/// value takes no flash.
pub struct Memory<B: Buffer> {
    /// For each row of the chip, a mask of the staged words that have arrived. The other words are
    /// pending.
    arrived: B::Arrived,
    /// A mask of the IRAM words to keep in sync. It is empty until the program uses IRAM, since
    /// newer chips have none.
    icon_words: u16,
    drawn: B::Drawn,
    /// What the chip holds once nothing is pending.
    shadow: B::Shadow,
}

/// What a program draws.
impl<B: Buffer> Memory<B> {
    pub const BLANK: Self = Self {
        arrived: Array::ZERO,
        icon_words: 0,
        drawn: Array::ZERO,
        shadow: Array::ZERO,
    };

    const FIRST_TEXT: usize = (B::DRAWN.start(Ram::Ddram) * ROW_WORDS) as usize;
    const FIRST_PIXELS: usize = (B::DRAWN.start(Ram::Gdram) * ROW_WORDS) as usize;

    pub fn get(&self, at: Address) -> u16 {
        self.stored(Self::index(at)) ^ blank(at.row)
    }

    pub fn set(&mut self, at: Address, word: u16) {
        if at.ram() == Ram::Iram {
            self.icon_words = (1 << Ram::Iram.row_words()) - 1;
        }
        self.change(Self::index(at), |_| word ^ blank(at.row));
    }

    pub fn text(&self) -> [u16; 32] {
        core::array::from_fn(|word| self.stored(Self::FIRST_TEXT + word) ^ BLANK_TEXT)
    }

    pub fn set_text(&mut self, words: &[u16; 32]) {
        for (index, word) in (Self::FIRST_TEXT..).zip(words) {
            self.change(index, |_| word ^ BLANK_TEXT);
        }
    }

    pub fn clear_text(&mut self) {
        (0..32).for_each(|word| self.change(Self::FIRST_TEXT + word, |_| 0));
    }

    pub fn has_text(&self) -> bool {
        (0..32).any(|word| self.stored(Self::FIRST_TEXT + word) != 0)
    }

    /// A word of the framebuffer.
    pub fn pixels(&self, word: usize) -> u16 {
        self.stored(Self::FIRST_PIXELS + word)
    }

    #[inline(always)]
    pub fn change_pixels(&mut self, word: usize, change: impl FnOnce(u16) -> u16) {
        self.change(Self::FIRST_PIXELS + word, change);
    }

    fn index(at: Address) -> usize {
        B::DRAWN.index(at.row) * usize::from(ROW_WORDS) + usize::from(at.word)
    }

    fn stored(&self, index: usize) -> u16 {
        let words = self.drawn.as_ref().as_flattened();
        words.get(index).map_or(0, |&word| word)
    }

    #[inline(always)]
    fn change(&mut self, index: usize, change: impl FnOnce(u16) -> u16) {
        let Some(stored) = self.drawn.as_mut().as_flattened_mut().get_mut(index) else {
            return;
        };
        let new = change(*stored);
        if B::SHADOWED {
            *stored = new;
        } else if *stored != new {
            *stored = new;
            if let Some(arrived) = self.arrived.as_mut().get_mut(index / 16) {
                *arrived &= !(1 << (index % 16));
            }
        }
    }
}

/// What the chip holds. An argument named `drawn` is a row as the program draws it. Any other row
/// or address is a place in the chip's RAM.
impl<B: Buffer> Memory<B> {
    /// A mask of the words that must be sent to make the chip's `row` equal the `drawn` row.
    pub fn differences(&self, drawn: Row, row: Row) -> u16 {
        let pairs = self.drawn_row(drawn).zip(self.shadow_row(row));
        let changed = pairs.map_or(0, |(drawn, shadow)| {
            let words = drawn.iter().zip(shadow).rev();
            words.fold(0, |mask, (new, old)| mask << 1 | u16::from(new != old))
        });
        changed | self.pending(row)
    }

    /// The [`differences`](Self::differences) between the picture and each row of a page.
    pub fn page_differences(&self, page: Page) -> impl Iterator<Item = (Row, u16)> {
        let rows = B::CHIP.rows();
        rows.filter_map(move |row| Some((row, self.differences(page.source(row)?, row))))
    }

    /// Copies the `drawn` row into the shadow of `row`, and makes the words that change pending.
    pub fn stage(&mut self, drawn: Row, row: Row) {
        let drawn = self.drawn.as_ref().get(B::DRAWN.index(drawn));
        let index = B::CHIP.index(row);
        if let Some((drawn, shadow)) = drawn.zip(self.shadow.as_mut().get_mut(index))
            && let Some(arrived) = self.arrived.as_mut().get_mut(index)
        {
            for (word, (&new, old)) in drawn.iter().zip(shadow).enumerate() {
                if core::mem::replace(old, new) != new {
                    *arrived &= !(1 << word);
                }
            }
        }
    }

    /// Puts `word` into the shadow at `at`, and makes it pending. The drawn word for that place
    /// must equal `word`.
    pub fn stage_word(&mut self, at: Address, word: u16) {
        let shadow = self.shadow.as_mut().get_mut(B::CHIP.index(at.row));
        if let Some(shadow) = shadow.and_then(|row| row.get_mut(usize::from(at.word))) {
            *shadow = word ^ blank(at.row);
        }
        if let Some(arrived) = self.arrived.as_mut().get_mut(B::CHIP.index(at.row)) {
            *arrived &= !(1 << at.word);
        }
    }

    /// The value that the word at `at` will have when all pending words are sent.
    pub fn staged(&self, at: Address) -> u16 {
        let row = if B::SHADOWED {
            self.shadow_row(at.row)
        } else {
            self.drawn_row(at.row)
        };
        let word = row.and_then(|row| row.get(usize::from(at.word)));
        word.map_or(0, |&word| word) ^ blank(at.row)
    }

    pub fn pending(&self, row: Row) -> u16 {
        let arrived = self.arrived.as_ref().get(B::CHIP.index(row));
        let exists = match row.ram() {
            Ram::Iram => self.icon_words,
            _ => u16::MAX,
        };
        arrived.map_or(0, |arrived| !arrived & exists)
    }

    /// Notes that these words of `row` have arrived.
    pub fn confirm(&mut self, row: Row, words: u16) {
        if let Some(arrived) = self.arrived.as_mut().get_mut(B::CHIP.index(row)) {
            *arrived |= words;
        }
    }

    /// Notes that the chip may hold anything.
    pub fn forget_all(&mut self) {
        self.arrived = Array::ZERO;
    }

    pub fn drawn_row(&self, drawn: Row) -> Option<&RowWords> {
        self.drawn.as_ref().get(B::DRAWN.index(drawn))
    }

    pub fn shadow_row(&self, row: Row) -> Option<&RowWords> {
        self.shadow.as_ref().get(B::CHIP.index(row))
    }
}

const fn blank(row: Row) -> u16 {
    match row.ram() {
        Ram::Ddram => BLANK_TEXT,
        _ => 0,
    }
}
