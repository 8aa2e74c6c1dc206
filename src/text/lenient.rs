//! Encodes any text, with stand-ins: for boxes, the marquee and the console.

use super::read::Text;
use super::text_box::TextBox;
use crate::charset::{Charset, Code, StandIn, is_invisible, substitute};
use crate::error::InputError;

/// An encoder that refuses no character.
#[derive(Clone, Copy, Debug)]
pub struct Lenient {
    charset: Charset,
    narrow_only: bool,
}

impl Lenient {
    pub fn new(charset: Charset) -> Self {
        Self {
            charset,
            narrow_only: false,
        }
    }

    /// An encoder for `text_box`. If the box is too narrow for a wide character, all wide
    /// characters count as missing from the charset.
    pub fn within(text_box: TextBox, charset: Charset) -> Self {
        Self {
            charset,
            narrow_only: text_box.columns() < 2 + text_box.column() % 2,
        }
    }

    /// Calls `take` with each character and the code to show for it, once for each letter of a
    /// stand-in. The code is `None` for a control character, and for a character that the charset
    /// lacks and that has no stand-in.
    pub fn encode(
        self,
        text: impl Text,
        mut take: impl FnMut(char, Option<Code>),
    ) -> Result<(), InputError> {
        // Each character is held back until the next is read, since `\r\n` and `°C` may each become
        // one character.
        let mut held = None;
        let read = text.read(|character| self.advance(&mut held, character, &mut take));
        self.release(held, &mut take);
        read
    }

    fn advance(
        self,
        held: &mut Option<char>,
        next: char,
        take: &mut dyn FnMut(char, Option<Code>),
    ) {
        match (*held, next) {
            _ if is_invisible(next) => {}
            (Some('\r'), '\n') => *held = Some('\n'),
            (Some('°'), 'C') if self.code('℃').is_some() => *held = Some('℃'),
            _ => self.release(held.replace(next), take),
        }
    }

    fn release(self, held: Option<char>, take: &mut dyn FnMut(char, Option<Code>)) {
        let Some(character) = held else { return };
        match u16::try_from(character) {
            Ok(scalar) => self.show(scalar, take),
            // Neither the ROMs nor the stand-ins have anything above U+FFFF.
            Err(_) => take(character, None),
        }
    }

    // Not inlined on an AVR, so that the compiler compares 16 bits and not 32. That saves 2 KB.
    #[cfg_attr(target_arch = "avr", inline(never))]
    fn show(self, scalar: u16, take: &mut dyn FnMut(char, Option<Code>)) {
        let Some(character) = char::from_u32(scalar.into()) else {
            return;
        };
        let code = self
            .code(character)
            .or_else(|| self.code(substitute(character)?));
        let stand_in = StandIn::for_letter(character)
            .or_else(|| StandIn::for_symbol(character).filter(|_| code.is_none()));
        match stand_in {
            Some(ascii) => {
                (ascii.bytes()).for_each(|byte| take(character, Some(Code::Narrow(byte))))
            }
            None => take(character, code),
        }
    }

    fn code(self, character: char) -> Option<Code> {
        let code = self.charset.encode(character);
        code.filter(|code| !self.narrow_only || matches!(code, Code::Narrow(_)))
    }
}
