//! Strict printing from a starting cell.

use core::fmt;

use super::page::{Page, find_cell};
use crate::charset::encoded::{Token, split_token};
use crate::error::InputError;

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

impl Page {
    pub fn print(
        &mut self,
        column: u8,
        row: u8,
        print: impl FnOnce(&mut Printer<'_>) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        find_cell(self.panel, column, row)?;
        let mut printer = Printer {
            page: self,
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
        Ok(())
    }
}
