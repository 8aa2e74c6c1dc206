//! Places in the chip's four RAMs, each of which is rows of 16 words.

use core::fmt;

use crate::error::InputError;

/// The words in a row of any RAM.
pub(crate) const ROW_WORDS: u8 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Ram {
    /// The user-defined glyphs.
    Cgram = 0,
    /// Text.
    Ddram = 1,
    /// Icons.
    Iram = 2,
    /// Pixels.
    Gdram = 3,
}

impl Ram {
    /// How many rows the chip has.
    pub const fn rows(self) -> u8 {
        match self {
            Self::Cgram | Self::Ddram => 4,
            Self::Iram => 1,
            Self::Gdram => 64,
        }
    }

    /// How many words a row has.
    pub const fn row_words(self) -> u8 {
        match self {
            Self::Iram => ROW_WORDS - 1,
            _ => ROW_WORDS,
        }
    }

    /// A row, counted from 0. The number must be below [`rows`](Self::rows).
    pub const fn row(self, number: u8) -> Row {
        Row((self as u8) << 6 | number)
    }
}

/// A row of one RAM. The RAM and the row number share a byte, so that an [`Address`] is passed in
/// registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Row(u8);

impl Row {
    pub const fn ram(self) -> Ram {
        match self.0 >> 6 {
            0 => Ram::Cgram,
            1 => Ram::Ddram,
            2 => Ram::Iram,
            _ => Ram::Gdram,
        }
    }

    pub const fn number(self) -> u8 {
        self.0 & 0x3F
    }

    /// The row with the next number. After number 63 comes row 0 of the next RAM. The result may be
    /// a row that the chip does not have.
    pub const fn next(self) -> Self {
        Self(self.0.wrapping_add(1))
    }

    /// Row number 63 of the same RAM, even if the RAM has fewer rows.
    pub const fn last_of_ram(self) -> Self {
        Self(self.0 | 0x3F)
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
    pub(crate) const HOME: Self = Ram::Ddram.row(0).at(0);

    /// A word of text: one wide character or two narrow ones.
    ///
    /// Rows 0 to 3 start at the addresses `80`, `90`, `A0` and `B0` in the chip's manuals. Only
    /// scrolling shows rows 2 and 3. A 128×64 module shows words 8 to 15 on its lower half.
    ///
    /// # Errors
    ///
    /// `row` is above 3 or `word` above 15.
    pub const fn ddram(row: u8, word: u8) -> Result<Self, InputError> {
        Self::checked(Ram::Ddram, row, word)
    }

    /// One pixel row of a user-defined glyph, counted from the top. Bit 15 is the leftmost pixel.
    ///
    /// # Errors
    ///
    /// `pixel_row` is above 15.
    pub const fn cgram(glyph: Glyph, pixel_row: u8) -> Result<Self, InputError> {
        Self::checked(Ram::Cgram, glyph as u8, pixel_row)
    }

    /// Sixteen icon segments. Bit 15 of word 0 is segment 0.
    ///
    /// # Errors
    ///
    /// `word` is above 14.
    pub const fn iram(word: u8) -> Result<Self, InputError> {
        Self::checked(Ram::Iram, 0, word)
    }

    /// Sixteen pixels. Bit 15 is the leftmost.
    ///
    /// Only scrolling shows rows 32 to 63. A 128×64 module shows words 8 to 15 on its lower half.
    ///
    /// # Errors
    ///
    /// `row` is above 63 or `word` above 15.
    pub const fn gdram(row: u8, word: u8) -> Result<Self, InputError> {
        Self::checked(Ram::Gdram, row, word)
    }

    const fn checked(ram: Ram, row: u8, word: u8) -> Result<Self, InputError> {
        if row < ram.rows() && word < ram.row_words() {
            Ok(ram.row(row).at(word))
        } else {
            Err(InputError::AddressOutOfRange { row, word })
        }
    }

    pub(crate) const fn ram(self) -> Ram {
        self.row.ram()
    }

    /// The address counter's value, in any RAM but GDRAM.
    pub(crate) const fn counter(self) -> u8 {
        self.row.number() << 4 | self.word
    }

    /// Where the address counter stands `words` further on.
    pub(crate) const fn offset(self, words: i8) -> Self {
        let counter = self.counter().wrapping_add_signed(words);
        let row = match self.ram() {
            Ram::Ddram | Ram::Cgram => self.ram().row(counter / ROW_WORDS % 4),
            Ram::Iram | Ram::Gdram => self.row,
        };
        row.at(counter % ROW_WORDS)
    }

    /// The addresses that the counter goes through from here on.
    pub(crate) fn walk(self, direction: Direction) -> impl Iterator<Item = Self> {
        core::iter::successors(Some(self), move |at| Some(at.offset(direction.sign())))
    }

    /// Checks that a transfer of `words` from here stays in the RAM and meets no word twice.
    pub(crate) fn check_room(self, words: usize) -> Result<(), InputError> {
        let room = usize::from(match self.ram() {
            Ram::Ddram | Ram::Cgram => 4 * ROW_WORDS - self.counter(),
            Ram::Iram => Ram::Iram.row_words() - self.word,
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

/// Left or right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Direction {
    /// Towards lower addresses.
    Left,
    /// Towards higher addresses.
    Right,
}

impl Direction {
    pub(crate) const fn sign(self) -> i8 {
        match self {
            Self::Left => -1,
            Self::Right => 1,
        }
    }
}

/// One of the four user-defined 16×16 glyphs.
///
/// In text, a glyph is a wide character: see [`to_char`](Self::to_char). Formatting a glyph with
/// `{}` gives the same character.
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
