//! The font ROM: what a DDRAM word stands for, and a stand-in for its shape.

use encoding_rs::{BIG5, GBK};
use unifont::Glyph;

/// The wide characters in the font ROM, which the suffix of the chip's name fixes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rom {
    /// ST7920-0B: simplified Chinese.
    #[default]
    Gb2312,
    /// ST7920-0A: traditional Chinese.
    Big5,
}

/// What one DDRAM word shows.
pub(crate) enum Cell {
    Narrow([char; 2]),
    Wide(char),
    /// One of the four glyphs in CGRAM.
    Custom(usize),
}

/// Stands for a code that the ROM lacks, so that it cannot pass for a space.
const MISSING: char = char::REPLACEMENT_CHARACTER;

/// The narrow codes below `20`, as in code page 437.
const SYMBOLS: [char; 32] = [
    ' ', ' ', '☻', '♥', '♦', '♣', '♠', '•', '◘', '○', '◙', '♂', '♀', '♪', '♫', '☼', //
    '▶', '◀', '↕', '‼', '¶', '§', '▬', '↨', '↑', '↓', '→', '←', '∟', '↔', '▲', '▼',
];

impl Rom {
    pub(crate) fn cell(self, word: u16) -> Cell {
        match word {
            0x0000..=0x000F => Cell::Custom(usize::from(word >> 1 & 3)),
            0x0010..=0x7FFF => Cell::Narrow(word.to_be_bytes().map(narrow)),
            0x8000.. => Cell::Wide(self.wide(word).unwrap_or(MISSING)),
        }
    }

    fn wide(self, code: u16) -> Option<char> {
        let bytes = code.to_be_bytes();
        let encoding = match (self, code) {
            // GBK adds these to GB2312.
            (Self::Gb2312, 0xA2A1..=0xA2B0 | 0xA2E3 | 0xA6D9..=0xA6FE | 0xA8BB..=0xA8C4) => None,
            (Self::Gb2312, 0xA1A1..=0xF7FE) if bytes[1] >= 0xA1 => Some(GBK),
            // Vendors fill these differently.
            (Self::Big5, 0xC6A1..=0xC8FE) => None,
            (Self::Big5, 0xA140..=0xD75F) => Some(BIG5),
            _ => None,
        }?;
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes)?;
        let private_use = '\u{E000}'..='\u{F8FF}';
        text.chars().next().filter(|c| !private_use.contains(c))
    }
}

fn narrow(code: u8) -> char {
    match code {
        0x00..=0x1F => SYMBOLS[usize::from(code)],
        0x20..=0x7E => char::from(code),
        0x7F => '⌂',
        0x80.. => MISSING,
    }
}

/// Returns the 16 pixel rows of two narrow characters side by side.
pub(crate) fn narrow_shapes(pair: [char; 2]) -> [u16; 16] {
    let [left, right] = pair.map(|character| match unifont::get_glyph(character) {
        Some(Glyph::Halfwidth(rows)) => *rows,
        // Unifont has every narrow character of the ROM in this width.
        _ => [0xFF; 16],
    });
    std::array::from_fn(|y| u16::from_be_bytes([left[y], right[y]]))
}

/// Returns the 16 pixel rows of a wide character. Unifont has some only narrow: those are centred.
pub(crate) fn wide_shape(character: char) -> [u16; 16] {
    match unifont::get_glyph(character) {
        Some(Glyph::Fullwidth(rows)) => *rows,
        Some(Glyph::Halfwidth(rows)) => rows.map(|row| u16::from(row) << 4),
        None => [0xFFFF; 16],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unifont_has_every_narrow_character_in_half_width() {
        for character in (0..=0xFF).map(narrow) {
            let glyph = unifont::get_glyph(character);
            assert!(matches!(glyph, Some(Glyph::Halfwidth(_))), "{character}");
        }
    }

    #[test]
    fn the_gb2312_rom_has_7445_characters() {
        let codes = (0x8000..=0xFFFF).filter_map(|code| Rom::Gb2312.wide(code));
        assert_eq!(codes.count(), 7445);
    }
}
