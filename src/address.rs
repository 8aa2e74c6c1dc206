//! Places in the chip's four RAMs, each of which is rows of 16 words.

use core::fmt;

use crate::error::InputError;

/// The words in a row of any RAM.
pub(crate) const ROW_WORDS: u8 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Ram {
    Cgram,
    Ddram,
    Iram,
    Gdram,
}

/// A row of any RAM. All are numbered in one list, so that one diff serves them all.
///
/// The rows that the driver keeps come first, and among them those of each instruction set are
/// together. Glyphs come before the text that shows them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Row(pub u8);

impl Row {
    pub const GLYPHS: Self = Self(0);
    pub const TEXT: Self = Self(4);
    pub const ICONS: Self = Self(6);
    pub const PIXELS: Self = Self(7);
    /// From here on, only scrolling shows the rows.
    pub const HIDDEN_PIXELS: Self = Self::PIXELS.plus(32);
    pub const HIDDEN_TEXT: Self = Self::PIXELS.plus(64);
    pub const LAST: Self = Self::HIDDEN_TEXT.plus(1);

    #[inline]
    pub const fn new(ram: Ram, number: u8) -> Self {
        match (ram, number) {
            (Ram::Cgram, _) => Self::GLYPHS.plus(number),
            (Ram::Ddram, ..2) => Self::TEXT.plus(number),
            (Ram::Ddram, _) => Self::HIDDEN_TEXT.plus(number - 2),
            (Ram::Iram, _) => Self::ICONS,
            (Ram::Gdram, _) => Self::PIXELS.plus(number),
        }
    }

    pub const fn plus(self, rows: u8) -> Self {
        Self(self.0 + rows)
    }

    #[inline]
    pub const fn ram(self) -> Ram {
        match self.0 {
            row if row < Self::TEXT.0 => Ram::Cgram,
            row if row == Self::ICONS.0 => Ram::Iram,
            row if row >= Self::PIXELS.0 && row < Self::HIDDEN_TEXT.0 => Ram::Gdram,
            _ => Ram::Ddram,
        }
    }

    /// Its number within its own RAM.
    #[inline]
    pub const fn number(self) -> u8 {
        self.0
            - match self.ram() {
                Ram::Cgram => Self::GLYPHS.0,
                Ram::Ddram if self.0 >= Self::HIDDEN_TEXT.0 => Self::HIDDEN_TEXT.0 - 2,
                Ram::Ddram => Self::TEXT.0,
                Ram::Iram => Self::ICONS.0,
                Ram::Gdram => Self::PIXELS.0,
            }
    }

    pub const fn at(self, word: u8) -> Address {
        Address { row: self, word }
    }
}

/// A 16-bit word in one of the chip's RAMs. It is always in range.
///
/// ```
/// use st7920_driver::Address;
///
/// assert!(Address::gdram(63, 15).is_ok());
/// assert!(Address::gdram(64, 0).is_err());
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Address {
    pub(crate) row: Row,
    pub(crate) word: u8,
}

impl Address {
    /// The first text cell.
    pub(crate) const HOME: Self = Row::TEXT.at(0);

    /// A word of text: one wide character or two narrow ones.
    ///
    /// Rows 0 to 3 are the manuals' `80`, `90`, `A0` and `B0`; only scrolling shows the last two.
    /// A 128×64 module shows words 8 to 15 on its lower half.
    ///
    /// # Errors
    ///
    /// `row` is above 3 or `word` above 15.
    pub const fn ddram(row: u8, word: u8) -> Result<Self, InputError> {
        Self::checked(Ram::Ddram, row, word, row < 4)
    }

    /// One pixel row of a user-defined glyph, counted from the top. Bit 15 is the leftmost pixel.
    ///
    /// # Errors
    ///
    /// `pixel_row` is above 15.
    pub const fn cgram(glyph: Glyph, pixel_row: u8) -> Result<Self, InputError> {
        Self::checked(Ram::Cgram, glyph as u8, pixel_row, true)
    }

    /// Sixteen icon segments. Bit 15 of word 0 is segment 0.
    ///
    /// # Errors
    ///
    /// `word` is above 14.
    pub const fn iram(word: u8) -> Result<Self, InputError> {
        Self::checked(Ram::Iram, 0, word, word < 15)
    }

    /// Sixteen pixels. Bit 15 is the leftmost.
    ///
    /// Only scrolling shows rows 32 to 63. A 128×64 module shows words 8 to 15 on its lower half.
    ///
    /// # Errors
    ///
    /// `row` is above 63 or `word` above 15.
    pub const fn gdram(row: u8, word: u8) -> Result<Self, InputError> {
        Self::checked(Ram::Gdram, row, word, row < 64)
    }

    const fn checked(ram: Ram, row: u8, word: u8, exists: bool) -> Result<Self, InputError> {
        if exists && word < ROW_WORDS {
            Ok(Row::new(ram, row).at(word))
        } else {
            Err(InputError::AddressOutOfRange { row, word })
        }
    }

    pub(crate) const fn ram(self) -> Ram {
        self.row.ram()
    }

    /// Its place in the list of all rows, in words.
    #[inline(always)]
    pub(crate) const fn index(self) -> usize {
        self.row.0 as usize * ROW_WORDS as usize + self.word as usize
    }

    /// The address counter's value, in any RAM but GDRAM.
    pub(crate) const fn counter(self) -> u8 {
        self.row.number() << 4 | self.word
    }

    /// Where the address counter stands `words` further on.
    pub(crate) const fn offset(self, words: i8) -> Self {
        let counter = self.counter().wrapping_add_signed(words);
        let row = match self.ram() {
            Ram::Ddram | Ram::Cgram => Row::new(self.ram(), counter / ROW_WORDS % 4),
            Ram::Iram | Ram::Gdram => self.row,
        };
        row.at(counter % ROW_WORDS)
    }

    /// Checks that a transfer of `words` from here stays in the RAM and meets no word twice.
    pub(crate) fn check_room(self, words: usize) -> Result<(), InputError> {
        let room = usize::from(match self.ram() {
            Ram::Ddram | Ram::Cgram => 4 * ROW_WORDS - self.counter(),
            Ram::Iram => 15 - self.word,
            Ram::Gdram => ROW_WORDS,
        });
        if words > room {
            return Err(InputError::TooManyWords { words, room });
        }
        Ok(())
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({}, {})", self.ram(), self.row.number(), self.word)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Address {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{}({}, {})", self.ram(), self.row.number(), self.word);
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
        fmt::Display::fmt(&self.to_char(), f)
    }
}
