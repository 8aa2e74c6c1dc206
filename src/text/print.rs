//! Printing from a starting cell. A character that the charset lacks is an error.

use core::{fmt, mem};

use super::cells::{Cells, span};
use super::read::{self, Text};
use super::text_box::find_cell;
use crate::charset::Charset;
use crate::charset::encoded::Token;
use crate::error::InputError;

impl Cells {
    pub fn print(&mut self, column: u8, row: u8, text: &str) -> Result<(), InputError> {
        let mut encoder = Encoder::new(self.charset, self.pen(column, row)?);
        text.chars()
            .try_for_each(|character| encoder.take(character))?;
        encoder.finish()
    }

    pub fn print_fmt(
        &mut self,
        column: u8,
        row: u8,
        text: fmt::Arguments<'_>,
    ) -> Result<(), InputError> {
        Encoder::new(self.charset, self.pen(column, row)?).formatted(text)
    }

    pub fn print_encoded(&mut self, column: u8, row: u8, text: &[u8]) -> Result<(), InputError> {
        read::encoded(text, self.pen(column, row)?)
    }

    /// Puts tokens one after another from a cell on, clipped to the screen.
    fn pen(&mut self, first_column: u8, mut row: u8) -> Result<impl FnMut(Token), InputError> {
        find_cell(self.panel, first_column, row)?;
        let mut column = first_column;
        Ok(move |token| match token {
            Token::Character(code) => column = self.put(column, row, code),
            Token::Newline => {
                column = first_column;
                row = row.saturating_add(1);
            }
        })
    }
}

/// The columns that the longest line takes when it is printed from `column`, with no clipping.
pub fn measure(
    charset: Charset,
    column: u8,
    text: fmt::Arguments<'_>,
) -> Result<usize, InputError> {
    let mut line = 0_usize;
    let mut longest = 0;
    let count = |token| {
        line = match token {
            // `span` only needs to know whether the column is odd or even, so overflow is harmless.
            Token::Character(code) => {
                line.saturating_add(span(column.wrapping_add(line as u8), code).into())
            }
            Token::Newline => 0,
        };
        longest = longest.max(line);
    };
    Encoder::new(charset, count).formatted(text)?;
    Ok(longest)
}

/// Turns characters into tokens, and refuses those that the charset lacks.
struct Encoder<F> {
    charset: Charset,
    emit: F,
    /// Whether the last character was `\r`, in which case the next must be `\n`.
    after_return: bool,
}

impl<F: FnMut(Token)> Encoder<F> {
    fn new(charset: Charset, emit: F) -> Self {
        Self {
            charset,
            emit,
            after_return: false,
        }
    }

    fn formatted(mut self, text: fmt::Arguments<'_>) -> Result<(), InputError> {
        let mut taken = Ok(());
        let written = text.read(|character| {
            taken = taken.and_then(|()| self.take(character));
        });
        taken.and(written).and_then(|()| self.finish())
    }

    fn take(&mut self, character: char) -> Result<(), InputError> {
        match (mem::take(&mut self.after_return), character) {
            (_, '\n') => (self.emit)(Token::Newline),
            (false, '\r') => self.after_return = true,
            (true, _) => return Err(InputError::NotInRom('\r')),
            (false, _) => match self.charset.encode(character) {
                Some(code) => (self.emit)(Token::Character(code)),
                None => return Err(self.charset.refusal(character)),
            },
        }
        Ok(())
    }

    fn finish(self) -> Result<(), InputError> {
        if self.after_return {
            Err(InputError::NotInRom('\r'))
        } else {
            Ok(())
        }
    }
}
