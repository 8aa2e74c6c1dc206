//! Places the rows of a text in a box.

use super::cells::Cells;
use super::items::{Item, Items};
use super::read::Text;
use super::text_box::{Align, TextBox};
use super::wrap::{Rows, advance};
use crate::charset::Code;
use crate::error::InputError;

/// The code of `►`.
const CUT_MARK: u8 = 0x10;

impl Cells {
    /// Replaces what is in the box. Returns whether all of the text fitted.
    pub fn print_in(&mut self, text_box: TextBox, text: impl Text) -> Result<bool, InputError> {
        let mut items = Items::new(self.charset);
        items.read(self.charset, text)?;
        text_box.check(self.panel)?;
        if self.put_items(text_box, &items) {
            return Ok(true);
        }
        // A wide unit such as `°` can take more columns than its stand-in. Setting a charset must
        // never push the unit out of a box, so try again with narrow units, and keep the result
        // only if it fits.
        items.narrow_units();
        let mut scratch = Self {
            words: [0; 32],
            ..*self
        };
        Ok(scratch.put_items(text_box, &items) && self.put_items(text_box, &items))
    }

    /// Like [`print_in`](Self::print_in), for encoded text.
    pub fn print_encoded_in(&mut self, text_box: TextBox, text: &[u8]) -> Result<bool, InputError> {
        let mut items = Items::new(self.charset);
        items.read_encoded(text)?;
        text_box.check(self.panel)?;
        Ok(self.put_items(text_box, &items))
    }

    fn put_items(&mut self, text_box: TextBox, items: &Items) -> bool {
        self.blank(text_box);
        let mut rows = Rows::new(items, text_box);
        for index in 0..text_box.rows() {
            let mut line = text_box.line(index);
            // The last row has no row to wrap to, so it is cut at the edge.
            let wraps = index + 1 < text_box.rows();
            let mut before = rows;
            let mut row = rows.take(line.columns(), wraps);
            if !wraps && text_box.marks_cut && !rows.are_done() {
                line = self.put_mark(line);
                row = before.take(line.columns(), false);
            }
            self.put_row(line, row);
        }
        rows.are_done()
    }

    /// Puts the cut mark in the last cell of `line`, and returns a box of the cells before the
    /// mark.
    pub(super) fn put_mark(&mut self, line: TextBox) -> TextBox {
        if let Some(last) = line.column_range().next_back() {
            self.put_narrow(last, line.row(), CUT_MARK);
        }
        line.with_columns(line.columns().saturating_sub(1))
    }

    pub(super) fn put_row(&mut self, line: TextBox, items: &[Item]) {
        let mut column = first_column(items, line);
        for &item in items {
            if let Some(code) = item.code() {
                self.put(column, line.row(), code);
            }
            column = advance(column, item);
        }
    }
}

fn first_column(row: &[Item], text_box: TextBox) -> u8 {
    let columns = text_box.column_range();
    let end = |start, items: &[Item]| {
        items
            .iter()
            .fold(start, |column, &item| advance(column, item))
    };

    // An indent of 0 or 1 puts the first wide character at an even column, with no gap before it.
    // Alignment then moves the row by multiples of two columns, so that this column stays even.
    let first_wide = row
        .iter()
        .position(|item| matches!(item.code(), Some(Code::Wide(_))));
    let (indent, step) = match first_wide.and_then(|index| row.get(..index)) {
        Some(narrow) => (end(columns.start, narrow) % 2, 2),
        None => (0, 1),
    };
    let leftmost = columns.start + indent;
    let spare = columns.end.saturating_sub(end(leftmost, row));
    let shift = match text_box.align {
        Align::Left => 0,
        Align::Center => (spare + step - 1 - indent) / 2,
        Align::Right => spare,
    };
    leftmost + (shift & !(step - 1))
}
