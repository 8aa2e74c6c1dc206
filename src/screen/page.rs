//! The part of the chip's RAM that one scroll position shows.

use crate::address::{Address, Ram, Row};

/// The 32 rows of pixels from `top` on, round the ring of 64, and the text that lies over them.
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

    /// A mask of the first page's text lines, with the same lines of the other aligned page added.
    pub const fn on_both(lines: u8) -> u8 {
        let first = lines & 0b11;
        first | first << 2
    }

    /// The chip's line of text that holds the top pixel row of a `line` of the display.
    pub const fn line_under(self, line: u8) -> u8 {
        wrap(Ram::Ddram, self.top / 16 + line)
    }

    /// The scroll position that shows it.
    pub const fn top(self) -> u8 {
        self.top
    }

    /// The page that starts so many pixel rows further down.
    pub const fn moved(self, rows: i8) -> Self {
        let top = self.top.wrapping_add_signed(rows) % Ram::Gdram.rows();
        Self { top }
    }

    /// The page that has none of this one's pixels.
    pub const fn opposite(self) -> Self {
        self.moved(Self::HEIGHT as i8)
    }

    /// Whether it starts at row 0 or 32. Only such a page has rows of text of its own. Any other
    /// cuts through the chip's, so all four must be blank.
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

    /// The drawn row that a row of the chip is to hold, if it is on this page.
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

/// A row number round the end of its RAM. Every RAM has a power of two, so this links no division.
const fn wrap(ram: Ram, number: u8) -> u8 {
    number & (ram.rows() - 1)
}
