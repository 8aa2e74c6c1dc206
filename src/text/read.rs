//! Takes formatted and encoded text apart.

use core::fmt::{self, Write};

use crate::charset::encoded::{Token, split_token};
use crate::error::InputError;

/// Hands each character to `take`, until it refuses one.
pub fn formatted(
    text: fmt::Arguments<'_>,
    take: impl FnMut(char) -> Result<(), InputError>,
) -> Result<(), InputError> {
    struct Writer<F> {
        take: F,
        /// The cause behind a `fmt::Error`, which cannot carry one.
        result: Result<(), InputError>,
    }

    impl<F: FnMut(char) -> Result<(), InputError>> Write for Writer<F> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.result = (self.result).and_then(|()| text.chars().try_for_each(&mut self.take));
            self.result.map_err(|_| fmt::Error)
        }
    }

    let mut writer = Writer {
        take,
        result: Ok(()),
    };
    let written = writer.write_fmt(text);
    writer.result.and(written.map_err(|_| InputError::Format))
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
