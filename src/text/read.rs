//! Takes plain, formatted and encoded text apart.

use core::fmt::{self, Write};

use crate::charset::encoded::{Token, split_token};
use crate::error::InputError;

/// A string, or formatted text. Only formatted text links `core::fmt`.
pub trait Text {
    /// Hands each character to `take`, regardless of how formatting splits the text into pieces.
    fn read(self, take: impl FnMut(char)) -> Result<(), InputError>;
}

impl Text for &str {
    fn read(self, take: impl FnMut(char)) -> Result<(), InputError> {
        self.chars().for_each(take);
        Ok(())
    }
}

impl Text for fmt::Arguments<'_> {
    fn read(self, take: impl FnMut(char)) -> Result<(), InputError> {
        EachChar(take)
            .write_fmt(self)
            .map_err(|_| InputError::Format)
    }
}

struct EachChar<F>(F);

impl<F: FnMut(char)> Write for EachChar<F> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().for_each(&mut self.0);
        Ok(())
    }

    fn write_char(&mut self, character: char) -> fmt::Result {
        (self.0)(character);
        Ok(())
    }
}

/// Hands each token to `take`. Stops with an error at the first bytes that are not a ROM code.
pub fn encoded(bytes: &[u8], mut take: impl FnMut(Token)) -> Result<(), InputError> {
    let mut rest = bytes;
    while !rest.is_empty() {
        let offset = bytes.len() - rest.len();
        let (token, after) = split_token(rest).ok_or(InputError::InvalidCode { offset })?;
        take(token);
        rest = after;
    }
    Ok(())
}
