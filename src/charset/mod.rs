//! From Unicode to the codes of the font ROM.

pub mod encoded;
mod table;

mod generated {
    pub mod big5;
    pub mod gb2312;
}

use core::fmt;

use self::table::Table;
use crate::error::InputError;

/// The wide characters in a module's font ROM.
///
/// The chip's suffix decides which ROM it has, and software cannot tell. A table takes about
/// 20 KiB of flash, and is linked only if the program names it. Text that is known at compile
/// time needs none: see [`gb2312!`](crate::gb2312) and [`big5!`](crate::big5).
#[derive(Clone, Copy)]
pub struct Charset(Option<&'static Table>);

impl Charset {
    /// No wide characters: ASCII, the narrow symbols and the user-defined glyphs. The default.
    pub const NARROW: Self = Self(None);

    /// Simplified Chinese, as in the ST7920-0B.
    pub const GB2312: Self = Self(Some(&generated::gb2312::TABLE));

    /// Traditional Chinese, as in the ST7920-0A.
    pub const BIG5: Self = Self(Some(&generated::big5::TABLE));

    /// A character that exists in both widths is narrow.
    pub(crate) const fn encode(self, character: char) -> Option<Code> {
        if let Some(code) = narrow(character) {
            return Some(Code::Narrow(code));
        }
        if let glyph @ 0xE000..=0xE003 = character as u32 {
            return Some(Code::Wide(glyph as u16 % 4 * 2));
        }
        let Some(table) = self.0 else { return None };
        match table.code(character) {
            Some(code) => Some(Code::Wide(code)),
            None => None,
        }
    }

    /// Why [`encode`](Self::encode) has no code for the character.
    pub(crate) const fn refusal(self, character: char) -> InputError {
        match self.0 {
            None if !character.is_ascii() => InputError::NoCharset(character),
            _ => InputError::NotInRom(character),
        }
    }

    const fn name(self) -> &'static str {
        match self.0 {
            Some(table) => table.name,
            None => "NARROW",
        }
    }
}

impl Default for Charset {
    fn default() -> Self {
        Self::NARROW
    }
}

impl PartialEq for Charset {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Charset {}

impl fmt::Debug for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Charset {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{=str}", self.name());
    }
}

/// A character as DDRAM holds it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Code {
    /// Half a word, and one column.
    Narrow(u8),
    /// A whole word, and two columns.
    Wide(u16),
}

/// ASCII, and around it the symbols of code page 437.
const fn narrow(character: char) -> Option<u8> {
    const FIRST_SYMBOL: u8 = 0x02;
    #[rustfmt::skip]
    const SYMBOLS: &[char] = &[
                  '☻', '♥', '♦', '♣', '♠', '•', '◘', '○', '◙', '♂', '♀', '♪', '♫', '☼',
        '►', '◄', '↕', '‼', '¶', '§', '▬', '↨', '↑', '↓', '→', '←', '∟', '↔', '▲', '▼',
    ];
    let character = match character {
        ' '..='~' => return Some(character as u8),
        '⌂' => return Some(0x7F),
        '▶' => '►',
        '◀' => '◄',
        other => other,
    };
    let mut index = 0;
    while index < SYMBOLS.len() {
        if SYMBOLS[index] == character {
            return Some(FIRST_SYMBOL + index as u8);
        }
        index += 1;
    }
    None
}
