//! The text cells as a scrolling log.

use core::fmt;

use super::text::{Page, end_column};
use super::{Buffer, Screen, Shadowed};
use crate::charset::Code;

/// The text of a display as a log, from [`St7920::console`](crate::St7920::console).
///
/// It wraps at the end of a row and scrolls at the end of the screen, in both cases only when
/// more text comes, so `writeln!` leaves no row empty. `\r` goes back to the start of the row.
/// A character that the ROM lacks shows as `?`, so writing never fails.
pub struct Console<'a, B: Buffer = Shadowed> {
    screen: &'a mut Screen<B>,
}

/// Where the console writes next. It may be just past the last column or row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    column: u8,
    row: u8,
}

impl Position {
    pub(super) const START: Self = Self { column: 0, row: 0 };

    fn write(&mut self, page: &mut Page, character: char) {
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

impl<B: Buffer> Screen<B> {
    pub fn console(&mut self) -> Console<'_, B> {
        Console { screen: self }
    }
}

impl<B: Buffer> fmt::Write for Console<'_, B> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut page = self.screen.page();
        for character in text.chars() {
            self.screen.console.write(&mut page, character);
        }
        self.screen.commit(&page);
        Ok(())
    }
}

impl<B: Buffer> fmt::Debug for Console<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Console")
            .field(&self.screen.console)
            .finish()
    }
}
