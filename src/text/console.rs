//! The text cells as a scrolling log.

use super::page::{Page, end_column};
use crate::charset::Code;

/// Where the console writes next. It may be just past the last column or row.
#[derive(Clone, Copy, Debug)]
pub struct Log {
    column: u8,
    row: u8,
}

impl Log {
    pub const NEW: Self = Self { column: 0, row: 0 };

    /// Goes back to the top.
    pub fn rewind(&mut self) {
        *self = Self::NEW;
    }

    pub fn write(&mut self, page: &mut Page, character: char) {
        match character {
            '\r' => self.column = 0,
            '\n' => self.next_row(page),
            _ => {
                let code = page.charset.encode(character).unwrap_or(Code::Narrow(b'?'));
                if end_column(self.column, code) > page.panel.columns() {
                    self.next_row(page);
                }
                self.scroll_into_view(page);
                self.column = page.put(self.column, self.row, code);
            }
        }
    }

    fn next_row(&mut self, page: &mut Page) {
        self.scroll_into_view(page);
        (self.column, self.row) = (0, self.row + 1);
    }

    fn scroll_into_view(&mut self, page: &mut Page) {
        if self.row >= page.panel.rows() {
            page.scroll();
            self.row = page.panel.rows() - 1;
        }
    }
}
