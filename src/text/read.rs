//! Takes formatted and encoded text apart.

use core::fmt::{self, Write};

use crate::charset::encoded::{Token, split_token};
use crate::error::InputError;

/// Hands each character to `take`, in whatever pieces the text comes.
pub fn formatted(text: fmt::Arguments<'_>, take: impl FnMut(char)) -> Result<(), InputError> {
    struct Writer<F>(F);

    impl<F: FnMut(char)> Write for Writer<F> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.chars().for_each(&mut self.0);
            Ok(())
        }
    }

    Writer(take).write_fmt(text).map_err(|_| InputError::Format)
}

/// Hands each token to `take`, up to the first bytes that are no ROM code.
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
