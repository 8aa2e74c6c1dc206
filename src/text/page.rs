//! The text buffer as columns and rows.

use crate::charset::{Charset, Code};
use crate::error::InputError;
use crate::panel::Panel;

/// A working copy of the text buffer. An edit that fails is dropped, and so changes nothing.
#[derive(Debug)]
pub struct Page {
    /// DDRAM rows 0 and 1.
    pub words: [u16; 32],
    pub panel: Panel,
    pub charset: Charset,
}

impl Page {
    /// Puts a character at `column`, or as much of its padding as fits. Returns the next column.
    pub(super) fn put(&mut self, column: u8, row: u8, code: Code) -> u8 {
        let end = end_column(column, code);
        match code {
            Code::Narrow(code) => self.put_narrow(column, row, code),
            Code::Wide(code) => {
                if column % 2 == 1 {
                    self.put_narrow(column, row, b' ');
                }
                if let Some(word) = self.word(end - 1, row) {
                    *word = code;
                }
            }
        }
        end
    }

    fn put_narrow(&mut self, column: u8, row: u8, code: u8) {
        if let Some(word) = self.word(column, row) {
            let mut halves = match word.to_be_bytes() {
                narrow @ [0x02..=0x7F, _] => narrow,
                _wide => *b"  ",
            };
            halves[usize::from(column % 2)] = code;
            *word = u16::from_be_bytes(halves);
        }
    }

    /// Moves every row up by one, and blanks the last.
    pub(super) fn scroll(&mut self) {
        for row in 0..self.panel.rows() {
            for column in (0..self.panel.columns()).step_by(2) {
                let below = self.word(column, row + 1).map_or(0x2020, |word| *word);
                if let Some(word) = self.word(column, row) {
                    *word = below;
                }
            }
        }
    }

    fn word(&mut self, column: u8, row: u8) -> Option<&mut u16> {
        self.words.get_mut(self.panel.cell(column, row)?)
    }
}

/// The column after a character that is put at `column`. A wide one must start a word.
pub(super) fn end_column(column: u8, code: Code) -> u8 {
    column.saturating_add(match code {
        Code::Narrow(_) => 1,
        Code::Wide(_) => 2 + column % 2,
    })
}

/// The index of the word that holds a cell, which the program has asked for.
pub fn find_cell(panel: Panel, column: u8, row: u8) -> Result<usize, InputError> {
    (panel.cell(column, row)).ok_or(InputError::OffScreen { column, row })
}
