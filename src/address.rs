//! Places in the chip's four RAMs, each of which is rows of 16 words.

use core::fmt::{self, Write};

use crate::error::InputError;

/// The words in a row of any RAM.
pub(crate) const ROW_WORDS: u8 = 16;

/// DDRAM, CGRAM, IRAM and GDRAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Ram {
    Text,
    Glyphs,
    Icons,
    Pixels,
}

/// A 16-bit word in one of the chip's RAMs. It is always in range.
///
/// ```
/// use st7920_driver::Address;
///
/// assert!(Address::gdram(63, 15).is_ok());
/// assert!(Address::gdram(64, 0).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Address {
    pub(crate) ram: Ram,
    pub(crate) row: u8,
    pub(crate) word: u8,
}

impl Address {
    /// The first text cell.
    pub(crate) const HOME: Self = Self::row_start(Ram::Text, 0);

    /// A word of text: one wide character or two narrow ones.
    ///
    /// Rows 0 to 3 are the manuals' `80`, `90`, `A0` and `B0`; only scrolling shows the last two.
    /// A 128×64 module shows words 8 to 15 on its lower half.
    ///
    /// # Errors
    ///
    /// `row` is above 3 or `word` above 15.
    pub const fn ddram(row: u8, word: u8) -> Result<Self, InputError> {
        Self::checked(Ram::Text, row, word, row < 4)
    }

    /// One pixel row of a user-defined glyph, counted from the top. Bit 15 is the leftmost pixel.
    ///
    /// # Errors
    ///
    /// `pixel_row` is above 15.
    pub const fn cgram(glyph: Glyph, pixel_row: u8) -> Result<Self, InputError> {
        Self::checked(Ram::Glyphs, glyph as u8, pixel_row, true)
    }

    /// Sixteen icon segments. Bit 15 of word 0 is segment 0.
    ///
    /// # Errors
    ///
    /// `word` is above 14.
    pub const fn iram(word: u8) -> Result<Self, InputError> {
        Self::checked(Ram::Icons, 0, word, word < 15)
    }

    /// Sixteen pixels. Bit 15 is the leftmost.
    ///
    /// Only scrolling shows rows 32 to 63. A 128×64 module shows words 8 to 15 on its lower half.
    ///
    /// # Errors
    ///
    /// `row` is above 63 or `word` above 15.
    pub const fn gdram(row: u8, word: u8) -> Result<Self, InputError> {
        Self::checked(Ram::Pixels, row, word, row < 64)
    }

    const fn checked(ram: Ram, row: u8, word: u8, exists: bool) -> Result<Self, InputError> {
        if exists && word < ROW_WORDS {
            Ok(Self { ram, row, word })
        } else {
            Err(InputError::AddressOutOfRange { row, word })
        }
    }

    pub(crate) const fn row_start(ram: Ram, row: u8) -> Self {
        Self { ram, row, word: 0 }
    }

    /// The address counter's value, in any RAM but GDRAM.
    pub(crate) const fn counter(self) -> u8 {
        self.row << 4 | self.word
    }

    /// Where the address counter stands `words` further on.
    pub(crate) const fn offset(self, words: i8) -> Self {
        let counter = self.counter().wrapping_add_signed(words);
        let row = match self.ram {
            Ram::Text | Ram::Glyphs => counter / ROW_WORDS % 4,
            Ram::Icons | Ram::Pixels => self.row,
        };
        Self {
            ram: self.ram,
            row,
            word: counter % ROW_WORDS,
        }
    }

    /// Checks that a transfer of `words` from here stays in the RAM and meets no word twice.
    pub(crate) fn check_room(self, words: usize) -> Result<(), InputError> {
        let room = usize::from(match self.ram {
            Ram::Text | Ram::Glyphs => 4 * ROW_WORDS - self.counter(),
            Ram::Icons => 15 - self.word,
            Ram::Pixels => ROW_WORDS,
        });
        if words > room {
            return Err(InputError::TooManyWords { words, room });
        }
        Ok(())
    }
}

/// One of the four user-defined 16×16 glyphs.
///
/// In text, a glyph is a wide character: see [`to_char`](Self::to_char). It also formats as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Glyph {
    /// The DDRAM word `0000`, and U+E000 in a string.
    First,
    /// The DDRAM word `0002`, and U+E001 in a string.
    Second,
    /// The DDRAM word `0004`, and U+E002 in a string.
    Third,
    /// The DDRAM word `0006`, and U+E003 in a string.
    Fourth,
}

impl Glyph {
    /// The character of Unicode's private use area that prints as this glyph.
    #[must_use]
    pub const fn to_char(self) -> char {
        match self {
            Self::First => '\u{E000}',
            Self::Second => '\u{E001}',
            Self::Third => '\u{E002}',
            Self::Fourth => '\u{E003}',
        }
    }
}

impl fmt::Display for Glyph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char(self.to_char())
    }
}
