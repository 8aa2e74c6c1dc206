//! From Unicode to the codes of the font ROM.

pub mod encoded;
mod rom;
mod stand_in;
pub mod subset;
mod table;

mod generated {
    pub mod big5;
    pub mod gb2312;
}

use core::fmt;

pub(crate) use self::rom::Rom;
pub(crate) use self::stand_in::{StandIn, is_invisible, substitute};
use self::subset::Entry;
use crate::error::InputError;

/// The wide characters that strings may hold.
///
/// The suffix of the chip's part number decides which font ROM it has, and software cannot detect
/// the ROM. The table of a whole ROM takes about 20 KiB of flash, and is linked only if the program
/// names it. [`gb2312_charset!`](crate::gb2312_charset) and [`big5_charset!`](crate::big5_charset)
/// make a charset of just the characters that a program uses. Text that is known at compile time
/// needs no charset: see [`gb2312!`](crate::gb2312) and [`big5!`](crate::big5).
#[derive(Clone, Copy)]
pub struct Charset(Option<&'static WideCharacters>);

/// What a [`Charset`] has beyond the narrow characters.
#[derive(Debug)]
pub struct WideCharacters {
    rom: Rom,
    /// `None` for the whole ROM.
    subset: Option<&'static [Entry]>,
    /// Looks up a character's code. It is a function pointer, so that a program links only the
    /// table and the search that its charset needs.
    find: fn(&Self, char) -> Option<u16>,
}

impl Charset {
    /// No wide characters: ASCII, the narrow symbols and the user-defined glyphs. The default.
    pub const NARROW: Self = Self(None);

    /// Simplified Chinese, as in the ST7920-0B.
    pub const GB2312: Self = Self(Some(&WideCharacters {
        rom: Rom::Gb2312,
        subset: None,
        find: |_, character| generated::gb2312::TABLE.code(character),
    }));

    /// Traditional Chinese, as in the ST7920-0A.
    pub const BIG5: Self = Self(Some(&WideCharacters {
        rom: Rom::Big5,
        subset: None,
        find: |_, character| generated::big5::TABLE.code(character),
    }));

    /// The character's ROM code. A character that exists in both widths gets its narrow code.
    pub(crate) fn encode(self, character: char) -> Option<Code> {
        let character = rom_spelling(character);
        in_every_rom(character).or_else(|| {
            let wide = self.0?;
            (wide.find)(wide, character).map(Code::Wide)
        })
    }

    /// Like [`encode`](Self::encode), but always searches the whole ROM. The macros need it because
    /// a `const fn` cannot call a function pointer. Calling it at run time would link both tables.
    const fn encode_at_compile_time(self, character: char) -> Option<Code> {
        let character = rom_spelling(character);
        match (in_every_rom(character), self.rom()) {
            (None, Some(rom)) => match rom.table().code(character) {
                Some(code) => Some(Code::Wide(code)),
                None => None,
            },
            (code, _) => code,
        }
    }

    /// Why [`encode`](Self::encode) has no code for the character.
    pub(crate) const fn refusal(self, character: char) -> InputError {
        match self.0 {
            _ if character.is_ascii() => InputError::NotInRom(character),
            None => InputError::NoCharset(character),
            Some(wide) if wide.subset.is_some() => InputError::NotInCharset(character),
            Some(_) => InputError::NotInRom(character),
        }
    }

    pub(crate) const fn rom(self) -> Option<Rom> {
        match self.0 {
            Some(wide) => Some(wide.rom),
            None => None,
        }
    }

    fn contents(self) -> Option<(Rom, Option<&'static [Entry]>)> {
        self.0.map(|wide| (wide.rom, wide.subset))
    }

    fn name(self) -> &'static str {
        match self.contents() {
            None => "NARROW",
            Some((Rom::Gb2312, None)) => "GB2312",
            Some((Rom::Big5, None)) => "BIG5",
            Some((Rom::Gb2312, Some(_))) => "part of GB2312",
            Some((Rom::Big5, Some(_))) => "part of BIG5",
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
        self.contents() == other.contents()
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Code {
    /// Half a word, and one column.
    Narrow(u8),
    /// A whole word, and two columns.
    Wide(u16),
}

impl Code {
    pub const SPACE: Self = Self::Narrow(b' ');
    /// Shown for a character that the charset lacks.
    pub const MISSING: Self = Self::Narrow(b'?');
}

/// Replaces a character with the look-alike that the ROM has. Other characters stay as they are.
const fn rom_spelling(character: char) -> char {
    match character {
        '\u{A0}' => ' ',         // No-break space
        '\u{A5}' => '\u{FFE5}',  // Yen sign
        '\u{B5}' => '\u{3BC}',   // Micro sign
        '\u{2126}' => '\u{3A9}', // Ohm sign
        '▶' => '►',
        '◀' => '◄',
        other => other,
    }
}

/// The narrow characters and the user-defined glyphs.
const fn in_every_rom(character: char) -> Option<Code> {
    match (narrow(character), character as u32) {
        (Some(code), _) => Some(Code::Narrow(code)),
        (None, glyph @ 0xE000..=0xE003) => Some(Code::Wide(glyph as u16 % 4 * 2)),
        (None, _) => None,
    }
}

/// The narrow code of an ASCII character, or of a symbol of code page 437. The symbols have the
/// codes below 0x20, and 0x7F.
const fn narrow(character: char) -> Option<u8> {
    const FIRST_SYMBOL: u8 = 0x02;
    const SYMBOLS: &[u16; 30] = &scalars("☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼");
    match character {
        ' '..='~' => return Some(character as u8),
        '⌂' => return Some(0x7F),
        _ => {}
    }
    let mut index = 0;
    while index < SYMBOLS.len() {
        if SYMBOLS[index] as u32 == character as u32 {
            return Some(FIRST_SYMBOL + index as u8);
        }
        index += 1;
    }
    None
}

/// The characters of `text` as `u16`s. These take half the space of `char`s, which matters because
/// an AVR keeps tables in RAM.
const fn scalars<const N: usize>(text: &str) -> [u16; N] {
    let mut scalars = [0; N];
    let mut index = 0;
    let mut rest = text.as_bytes();
    while let Some((character, after)) = encoded::split_char(rest) {
        scalars[index] = character as u16;
        index += 1;
        rest = after;
    }
    scalars
}
