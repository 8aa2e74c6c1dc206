//! Places the rows of a text in a box.

use super::cells::Cells;
use super::items::{Item, Items};
use super::text_box::{Align, TextBox};
use super::wrap::{self, advance};
use crate::charset::Code;
use crate::error::InputError;

impl Cells {
    /// Replaces what is in the box. Returns whether all of the text fitted.
    pub fn print_in(&mut self, text_box: TextBox, text: &Items) -> Result<bool, InputError> {
        text_box.check(self.panel)?;
        self.blank(text_box);
        let (columns, rows) = (text_box.column_range(), text_box.row_range());
        let mut rest = text.list.as_slice();
        for row in rows.clone() {
            let line = rest
                .split(|&item| item == Item::Newline)
                .next()
                .unwrap_or(rest);
            let (shown, used) = match wrap::overflow(line, &columns) {
                None => (line, line.len() + 1),
                // With no row to move down to, as much as fits is shown.
                Some(overflow) if row + 1 == rows.end => (head(line, overflow), overflow),
                Some(overflow) => {
                    let next = wrap::next_row(line, overflow, &columns, text.rom);
                    (head(line, next), next)
                }
            };
            self.put_row(first_column(shown, text_box), row, shown);
            rest = rest.get(used..).unwrap_or_default();
        }
        Ok(!text.cut && rest.iter().all(|item| item.code().is_none()))
    }

    fn put_row(&mut self, mut column: u8, row: u8, items: &[Item]) {
        for &item in items {
            if let Some(code) = item.code() {
                self.put(column, row, code);
            }
            column = advance(column, item);
        }
    }
}

/// The items before a break, without the spaces at it.
fn head(line: &[Item], len: usize) -> &[Item] {
    match line.get(..len).unwrap_or(line) {
        [head @ .., Item::Spaces(_)] | head => head,
    }
}

fn first_column(row: &[Item], text_box: TextBox) -> u8 {
    let columns = text_box.column_range();
    let end = |start, items: &[Item]| {
        items
            .iter()
            .fold(start, |column, &item| advance(column, item))
    };

    // The first wide character needs no gap before it if the row starts on the right side of a
    // word, and moves by whole words from there. The row ends no later for that.
    let first_wide = row
        .iter()
        .position(|item| matches!(item, Item::Character(Code::Wide(_))));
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
