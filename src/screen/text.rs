//! The text cells.

use core::fmt;

use super::memory::BLANK_TEXT;
use super::{Buffer, Screen};
use crate::address::Address;
use crate::charset::encoded::{Token, split_token};
use crate::charset::{Charset, Code};
use crate::error::InputError;
use crate::panel::{Panel, locate_cell};

/// A working copy of the text. An edit that fails is dropped, and so changes nothing.
#[derive(Debug)]
pub struct Page {
    words: [u16; 32],
    pub(super) panel: Panel,
    pub(super) charset: Charset,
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
                _wide => BLANK_TEXT.to_be_bytes(),
            };
            halves[usize::from(column % 2)] = code;
            *word = u16::from_be_bytes(halves);
        }
    }

    /// Moves every row up by one, and blanks the last.
    pub(super) fn scroll(&mut self) {
        for row in 0..self.panel.rows() {
            for column in (0..self.panel.columns()).step_by(2) {
                let below = self.word(column, row + 1).map_or(BLANK_TEXT, |word| *word);
                if let Some(word) = self.word(column, row) {
                    *word = below;
                }
            }
        }
    }

    fn word(&mut self, column: u8, row: u8) -> Option<&mut u16> {
        let at = cell(self.panel, column, row).ok()?;
        self.words.get_mut(usize::from(at.counter()))
    }
}

/// The column after a character that is put at `column`. A wide one must start a word.
pub(super) fn end_column(column: u8, code: Code) -> u8 {
    column.saturating_add(match code {
        Code::Narrow(_) => 1,
        Code::Wide(_) => 2 + column % 2,
    })
}

fn cell(panel: Panel, column: u8, row: u8) -> Result<Address, InputError> {
    if column < panel.columns() && row < panel.rows() {
        Ok(locate_cell(column, row))
    } else {
        Err(InputError::OffScreen { column, row })
    }
}

/// Lays text out from a starting cell, clipped to the page.
#[derive(Debug)]
pub struct Printer<'a> {
    page: &'a mut Page,
    first_column: u8,
    column: u8,
    row: u8,
    /// A `\r` that waits for its `\n`, which formatted text may bring in a later piece.
    after_return: bool,
    /// The cause behind a `fmt::Error`, which cannot carry one.
    error: Option<InputError>,
}

impl Printer<'_> {
    pub fn text(&mut self, text: &str) -> Result<(), InputError> {
        for character in text.chars() {
            match (core::mem::take(&mut self.after_return), character) {
                (_, '\n') => self.token(Token::Newline),
                (false, '\r') => self.after_return = true,
                (true, _) => return Err(InputError::NotInRom('\r')),
                (false, _) => {
                    let charset = self.page.charset;
                    let code = charset.encode(character);
                    self.token(Token::Character(code.ok_or(charset.refusal(character))?));
                }
            }
        }
        Ok(())
    }

    pub fn formatted(&mut self, text: fmt::Arguments<'_>) -> Result<(), InputError> {
        let written = fmt::write(self, text).map_err(|_| InputError::Format);
        self.error.map_or(written, Err)
    }

    pub fn encoded(&mut self, bytes: &[u8]) -> Result<(), InputError> {
        let mut rest = bytes;
        while !rest.is_empty() {
            let offset = bytes.len() - rest.len();
            let (token, after) = split_token(rest).ok_or(InputError::InvalidCode { offset })?;
            self.token(token);
            rest = after;
        }
        Ok(())
    }

    fn token(&mut self, token: Token) {
        match token {
            Token::Character(code) => self.column = self.page.put(self.column, self.row, code),
            Token::Newline => {
                (self.column, self.row) = (self.first_column, self.row.saturating_add(1));
            }
        }
    }
}

impl fmt::Write for Printer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text(text).map_err(|error| {
            self.error.get_or_insert(error);
            fmt::Error
        })
    }
}

impl<B: Buffer> Screen<B> {
    pub fn print(
        &mut self,
        column: u8,
        row: u8,
        print: impl FnOnce(&mut Printer<'_>) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        self.cell(column, row)?;
        let mut page = self.page();
        let mut printer = Printer {
            page: &mut page,
            first_column: column,
            column,
            row,
            after_return: false,
            error: None,
        };
        print(&mut printer)?;
        if printer.after_return {
            return Err(InputError::NotInRom('\r'));
        }
        self.commit(&page);
        Ok(())
    }

    pub fn clear_text(&mut self) {
        self.store(Address::HOME, &[BLANK_TEXT; 32]);
        self.console = super::console::Position::START;
    }

    pub(super) fn cell(&self, column: u8, row: u8) -> Result<Address, InputError> {
        cell(self.panel, column, row)
    }

    pub(super) fn page(&self) -> Page {
        Page {
            words: core::array::from_fn(|index| self.memory.get(Address::HOME.offset(index as i8))),
            panel: self.panel,
            charset: self.charset,
        }
    }

    pub(super) fn commit(&mut self, page: &Page) {
        self.store(Address::HOME, &page.words);
    }
}
