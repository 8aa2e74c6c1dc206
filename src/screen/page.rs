//! The part of the chip's RAM that one scroll position shows.

use crate::address::{Address, Ram, Row};

/// The 32 rows of GDRAM that start at `top` and wrap from row 63 to row 0, together with the text
/// that lies over them.
///
/// A program always draws as if into [`Page::FIRST`]. Only `DoubleBuffered` uses any other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Page {
    top: u8,
}

impl Page {
    pub const FIRST: Self = Self { top: 0 };
    pub const HEIGHT: u8 = 32;

    /// Whether each page has its own rows of `ram`. All pages share the glyphs and the icons.
    pub const fn has_own(ram: Ram) -> bool {
        matches!(ram, Ram::Ddram | Ram::Gdram)
    }

    /// Takes a mask of text lines 0 and 1, which the first page shows, and repeats it for lines 2
    /// and 3, which the other aligned page shows.
    pub const fn on_both(lines: u8) -> u8 {
        let first = lines & 0b11;
        first | first << 2
    }

    /// Which of the chip's four text lines is shown at the top pixel row of the display's `line`.
    pub const fn line_under(self, line: u8) -> u8 {
        wrap(Ram::Ddram, self.top / 16 + line)
    }

    /// The scroll position that shows this page.
    pub const fn top(self) -> u8 {
        self.top
    }

    /// The page that starts `rows` pixel rows further down.
    pub const fn moved(self, rows: i8) -> Self {
        let top = self.top.wrapping_add_signed(rows) % Ram::Gdram.rows();
        Self { top }
    }

    /// The page that has none of this one's pixels.
    pub const fn opposite(self) -> Self {
        self.moved(Self::HEIGHT as i8)
    }

    /// Whether the page starts at row 0 or 32. Only such a page has two text rows of its own. Any
    /// other page overlaps the text rows of both aligned pages, so all four text rows must be blank
    /// while it is shown.
    pub const fn is_aligned(self) -> bool {
        self.top.is_multiple_of(Self::HEIGHT)
    }

    pub const fn nearest_aligned(self) -> Self {
        let top = self.moved(Self::HEIGHT as i8 / 2).top / Self::HEIGHT * Self::HEIGHT;
        Self { top }
    }

    /// Where the chip holds a drawn word, on this page.
    pub const fn locate(self, drawn: Address) -> Address {
        let ram = drawn.ram();
        let number = wrap(ram, drawn.row.number() + self.first_row(ram));
        ram.row(number).at(drawn.word)
    }

    /// The drawn row that the chip's `row` should hold, or `None` if `row` is not on this page.
    pub const fn source(self, row: Row) -> Option<Row> {
        let ram = row.ram();
        let number = wrap(ram, row.number().wrapping_sub(self.first_row(ram)));
        match ram {
            Ram::Gdram if number >= Self::HEIGHT => None,
            Ram::Ddram if number >= 2 && self.is_aligned() => None,
            Ram::Ddram => Some(ram.row(number % 2)),
            _ => Some(ram.row(number)),
        }
    }

    const fn first_row(self, ram: Ram) -> u8 {
        match ram {
            Ram::Gdram => self.top,
            Ram::Ddram => self.top / Self::HEIGHT * 2,
            Ram::Cgram | Ram::Iram => 0,
        }
    }
}

/// Wraps a row number at the end of its RAM. Each RAM's row count is a power of two, so a mask does
/// this without linking a division routine.
const fn wrap(ram: Ram, number: u8) -> u8 {
    number & (ram.rows() - 1)
}
