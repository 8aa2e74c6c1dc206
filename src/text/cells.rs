//! The text buffer as columns and rows.

use super::text_box::TextBox;
use crate::charset::{Charset, Code};
use crate::panel::Panel;

const BLANK: u16 = u16::from_be_bytes(*b"  ");

/// A working copy of the text buffer. The caller discards the copy if an edit fails, so a failed
/// edit changes nothing.
#[derive(Debug)]
pub struct Cells {
    /// DDRAM rows 0 and 1.
    pub words: [u16; 32],
    pub panel: Panel,
    pub charset: Charset,
}

impl Cells {
    /// The byte in a cell: a narrow code, or half of a wide one.
    pub fn byte(&self, column: u8, row: u8) -> Option<u8> {
        Some(self.word(column, row)?.to_be_bytes()[usize::from(column % 2)])
    }

    /// Whether a cell holds half of a wide character.
    pub(super) fn is_wide(&self, column: u8, row: u8) -> bool {
        self.word(column, row).is_some_and(is_wide)
    }

    /// Puts a character at `column`, and returns the next column. A wide character at an odd column
    /// gets a space before it. Cells that are off the screen are skipped.
    pub(super) fn put(&mut self, column: u8, row: u8, code: Code) -> u8 {
        let end = end_column(column, code);
        match code {
            Code::Narrow(code) => self.put_narrow(column, row, code),
            Code::Wide(code) => {
                if column % 2 == 1 {
                    self.put_narrow(column, row, b' ');
                }
                if let Some(word) = self.word_mut(end - 1, row) {
                    *word = code;
                }
            }
        }
        end
    }

    pub(super) fn put_narrow(&mut self, column: u8, row: u8, code: u8) {
        if let Some(word) = self.word_mut(column, row) {
            let [left, right] = narrow_halves(*word);
            *word = u16::from_be_bytes(if column.is_multiple_of(2) {
                [code, right]
            } else {
                [left, code]
            });
        }
    }

    pub fn blank(&mut self, area: TextBox) {
        self.fill(area, b' ');
    }

    pub(super) fn fill(&mut self, area: TextBox, code: u8) {
        for row in area.row_range() {
            for column in area.column_range() {
                self.put_narrow(column, row, code);
            }
        }
    }

    /// Moves every row of `area` up by one, and blanks the last.
    pub(super) fn scroll(&mut self, area: TextBox) {
        let columns = area.column_range();
        let rows = area.row_range();
        for row in rows.clone() {
            let mut column = columns.start;
            while column < columns.end {
                let below = self.word(column, row + 1).filter(|_| row + 1 < rows.end);
                let below = below.unwrap_or(BLANK);
                // A word that lies wholly in the box is copied in one piece as `Code::Wide`, even
                // if it holds two narrow characters.
                let code = if column.is_multiple_of(2) && column + 1 < columns.end {
                    Code::Wide(below)
                } else {
                    Code::Narrow(narrow_halves(below)[usize::from(column % 2)])
                };
                column = self.put(column, row, code);
            }
        }
    }

    fn word(&self, column: u8, row: u8) -> Option<u16> {
        self.words.get(self.panel.cell(column, row)?).copied()
    }

    fn word_mut(&mut self, column: u8, row: u8) -> Option<&mut u16> {
        self.words.get_mut(self.panel.cell(column, row)?)
    }
}

fn is_wide(word: u16) -> bool {
    !matches!(word.to_be_bytes(), [0x02..=0x7F, _])
}

/// The word's two narrow codes. A wide character gives two spaces, since the chip cannot show half
/// of one.
fn narrow_halves(word: u16) -> [u8; 2] {
    if is_wide(word) { BLANK } else { word }.to_be_bytes()
}

/// The columns that a character takes when it is put at `column`. A wide character must start at an
/// even column, so at an odd column it takes three.
pub(super) fn span(column: u8, code: Code) -> u8 {
    match code {
        Code::Narrow(_) => 1,
        Code::Wide(_) => 2 + column % 2,
    }
}

/// The column after a character that is put at `column`.
pub(super) fn end_column(column: u8, code: Code) -> u8 {
    column.saturating_add(span(column, code))
}
