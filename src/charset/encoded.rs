//! Text as ROM codes: written at compile time by the macros, and read by `print_encoded`.
//!
//! The public items here serve the macros alone, and are no part of the API.

use super::{Charset, Code};

/// An escape byte, which is not a ROM code. The codes of ◙ and ♪ equal `\n` and `\r`, so this byte
/// goes before such a code to say that it means the symbol and not a line end.
const SYMBOL_FOLLOWS: u8 = 0x01;

/// Encodes a string for the GB2312 font ROM at compile time, for
/// [`print_encoded`](crate::St7920::print_encoded).
///
/// The result is a `&'static [u8]`. It costs only its own bytes, and needs no
/// [`Charset`](crate::Charset).
///
/// ```
/// const TITLE: &[u8] = st7920_driver::gb2312!("A中");
/// assert_eq!(TITLE, [0x41, 0xD6, 0xD0]);
/// ```
///
/// A character that the ROM lacks fails the build, with a message that names it:
///
/// ```compile_fail,E0080
/// const TITLE: &[u8] = st7920_driver::gb2312!("溫度");
/// ```
#[macro_export]
macro_rules! gb2312 {
    ($text:expr $(,)?) => {
        $crate::__encode!($crate::Charset::GB2312, $text)
    };
}

/// Encodes a string for the BIG5 font ROM at compile time, like [`gb2312!`].
///
/// To wrap BIG5 text in a box, [`print_encoded_in`](crate::St7920::print_encoded_in) needs a BIG5
/// charset.
///
/// ```
/// assert_eq!(st7920_driver::big5!("中"), [0xA4, 0xA4]);
/// ```
///
/// ```compile_fail,E0080
/// const TITLE: &[u8] = st7920_driver::big5!("汉");
/// ```
#[macro_export]
macro_rules! big5 {
    ($text:expr $(,)?) => {
        $crate::__encode!($crate::Charset::BIG5, $text)
    };
}

// This macro and `__charset` do not bind names or declare items, because a constant or a type in
// the caller's scope could change what such a binding or item means.
#[doc(hidden)]
#[macro_export]
macro_rules! __encode {
    ($charset:expr, $text:expr) => {
        const {
            &$crate::__encoded::array::<
                { $crate::__encoded::checked($crate::__encoded::encode($charset, $text, &mut [])) },
            >($charset, $text) as &[$crate::__encoded::Byte]
        }
    };
}

/// A name for `u8` that the caller's scope cannot change.
pub type Byte = u8;

/// The encoded `text`, whose length must be `N`.
pub const fn array<const N: usize>(charset: Charset, text: &str) -> [u8; N] {
    let mut bytes = [0; N];
    let _ = encode(charset, text, &mut bytes);
    bytes
}

/// Returns the length, or fails the build with a message that names the missing character.
#[expect(clippy::panic, reason = "the macros call it at compile time only")]
#[track_caller]
pub const fn checked(len: Result<usize, char>) -> usize {
    match len {
        Ok(len) => len,
        Err(missing) => panic!("{}", blame(missing, &mut [0; 32])),
    }
}

/// Writes as much of the encoded `text` as fits in `out`, and returns its whole length.
///
/// # Errors
///
/// The first character that the ROM lacks.
pub const fn encode(charset: Charset, text: &str, out: &mut [u8]) -> Result<usize, char> {
    let mut rest = text.as_bytes();
    let mut len = 0;
    while let Some((character, after)) = split_char(rest) {
        rest = after;
        let before_line_end = matches!(rest, [b'\n', ..] | [b'\r', b'\n', ..]);
        let bytes: &[u8] = match (character, charset.encode_at_compile_time(character)) {
            ('\n', _) => b"\n",
            ('\r', _) if matches!(rest, [b'\n', ..]) => b"",
            (_, Some(Code::Narrow(b'\n'))) => &[SYMBOL_FOLLOWS, b'\n'],
            (_, Some(Code::Narrow(b'\r'))) if before_line_end => &[SYMBOL_FOLLOWS, b'\r'],
            (_, Some(Code::Narrow(code))) => &[code],
            (_, Some(Code::Wide(code))) => &code.to_be_bytes(),
            (_, None) => return Err(character),
        };
        len = append(out, len, bytes);
    }
    Ok(len)
}

/// The compiler's message for a character that the ROM lacks.
pub const fn blame(missing: char, buffer: &mut [u8; 32]) -> &str {
    let len = append(buffer, 0, b"the font ROM lacks '");
    let len = append(buffer, len, missing.encode_utf8(&mut [0; 4]).as_bytes());
    let len = append(buffer, len, b"'");
    match core::str::from_utf8(buffer.split_at(len).0) {
        Ok(message) => message,
        Err(_) => "",
    }
}

const fn append(out: &mut [u8], mut len: usize, mut bytes: &[u8]) -> usize {
    while let [byte, rest @ ..] = bytes {
        if len < out.len() {
            out[len] = *byte;
        }
        len += 1;
        bytes = rest;
    }
    len
}

/// Takes the first character off valid UTF-8, since `str::chars` is not `const`.
pub(super) const fn split_char(utf8: &[u8]) -> Option<(char, &[u8])> {
    let Some((lead, mut rest)) = utf8.split_first() else {
        return None;
    };
    let mut scalar = (*lead & 0x7F >> lead.leading_ones()) as u32;
    while let [more @ 0x80..=0xBF, after @ ..] = rest {
        scalar = scalar << 6 | (*more & 0x3F) as u32;
        rest = after;
    }
    match char::from_u32(scalar) {
        Some(character) => Some((character, rest)),
        None => None,
    }
}

/// What text is made of, once it is encoded.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Token {
    Character(Code),
    Newline,
}

/// Takes the first token off encoded text. Returns `None` if the text does not start with a line
/// end or a ROM code.
pub(crate) const fn split_token(bytes: &[u8]) -> Option<(Token, &[u8])> {
    Some(match *bytes {
        [b'\n', ref rest @ ..] | [b'\r', b'\n', ref rest @ ..] => (Token::Newline, rest),
        [code @ 0x02..=0x7F, ref rest @ ..]
        | [SYMBOL_FOLLOWS, code @ (b'\n' | b'\r'), ref rest @ ..] => {
            (Token::Character(Code::Narrow(code)), rest)
        }
        [high @ 0x00, low @ (0 | 2 | 4 | 6), ref rest @ ..]
        | [high @ 0xA1..=0xF7, low @ 0x40..=0xFF, ref rest @ ..] => {
            let code = u16::from_be_bytes([high, low]);
            (Token::Character(Code::Wide(code)), rest)
        }
        _ => return None,
    })
}
