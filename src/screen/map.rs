//! The memory map: which rows of the chip's RAMs a buffer keeps, and where.
//!
//! A buffer is one array of rows, so that one diff serves all four RAMs:
//!
//! | Order | RAM   | Holds  | Instruction set | `NO_PIXELS` | `ONE_PAGE` | `TWO_PAGES` |
//! |-------|-------|--------|-----------------|-------------|------------|-------------|
//! | 1     | CGRAM | Glyphs | Basic           | 4 rows      | 4          | 4           |
//! | 2     | DDRAM | Text   | Basic           | 2           | 2          | 4           |
//! | 3     | IRAM  | Icons  | Extended        | 1           | 1          | 1           |
//! | 4     | GDRAM | Pixels | Extended        | 0           | 32         | 64          |
//!
//! A flush goes through them in that order. So it switches the instruction set once, and a glyph
//! arrives before the text that shows it.

use crate::address::{Ram, Row};

/// How many rows of text and of pixels are kept, from row 0 on. Glyphs and icons are kept whole.
#[derive(Clone, Copy, Debug)]
pub struct MemoryMap {
    text_rows: u8,
    pixel_rows: u8,
}

impl MemoryMap {
    pub const NO_PIXELS: Self = Self {
        text_rows: 2,
        pixel_rows: 0,
    };
    /// What the display shows at once.
    pub const ONE_PAGE: Self = Self {
        text_rows: 2,
        pixel_rows: 32,
    };
    /// All that the chip has.
    pub const TWO_PAGES: Self = Self {
        text_rows: 4,
        pixel_rows: 64,
    };

    /// The rows that are kept of `ram`.
    pub const fn rows_of(self, ram: Ram) -> u8 {
        match ram {
            Ram::Cgram | Ram::Iram => ram.rows(),
            Ram::Ddram => self.text_rows,
            Ram::Gdram => self.pixel_rows,
        }
    }

    /// Where the rows of `ram` start in the array.
    pub const fn start(self, ram: Ram) -> u8 {
        let glyph_rows = Ram::Cgram.rows();
        let icon_rows = Ram::Iram.rows();
        match ram {
            Ram::Cgram => 0,
            Ram::Ddram => glyph_rows,
            Ram::Iram => glyph_rows + self.text_rows,
            Ram::Gdram => glyph_rows + self.text_rows + icon_rows,
        }
    }

    /// The length of the array.
    pub const fn len(self) -> u8 {
        self.start(Ram::Gdram) + self.pixel_rows
    }

    pub const fn keeps(self, row: Row) -> bool {
        self.index(row) < self.len() as usize
    }

    /// The index of `row` in the array. A row that is not kept gets an index past the end.
    pub const fn index(self, row: Row) -> usize {
        if row.number() < self.rows_of(row.ram()) {
            (self.start(row.ram()) + row.number()) as usize
        } else {
            self.len() as usize
        }
    }

    /// The row that follows `row` in the array. After the last row, it wraps to the first.
    pub const fn after(self, row: Row) -> Row {
        let mut next = row.next();
        while !self.keeps(next) {
            next = next.last_of_ram().next();
        }
        next
    }

    pub fn rows(self) -> impl Iterator<Item = Row> {
        let rows =
            core::iter::successors(Some(Ram::Cgram.row(0)), move |&row| Some(self.after(row)));
        rows.take(self.len().into())
    }
}
