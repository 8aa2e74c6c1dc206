//! What boxes and the console show in place of characters that they cannot show as they are.

/// One to three ASCII characters, padded with zeros. This is an array and not a `&str`, since an
/// AVR keeps string constants in RAM.
#[derive(Clone, Copy, Debug)]
pub struct StandIn([u8; 3]);

impl StandIn {
    /// The stand-in for a Latin letter beyond ASCII. It is used even if the ROM has the letter,
    /// because the ROM's letter is wide.
    pub const fn for_letter(character: char) -> Option<Self> {
        Some(Self(match character {
            'Æ' => *b"AE\0",
            'æ' => *b"ae\0",
            'Ĳ' => *b"IJ\0",
            'ĳ' => *b"ij\0",
            'Œ' => *b"OE\0",
            'œ' => *b"oe\0",
            'Þ' => *b"TH\0",
            'þ' => *b"th\0",
            'ẞ' => *b"SS\0",
            'ß' => *b"ss\0",
            _ => match base_letter(character) {
                Some(letter) => [letter, 0, 0],
                None => return None,
            },
        }))
    }

    /// The stand-in for a unit, a sign or a typographic mark. It is used only if the charset lacks
    /// the character.
    pub const fn for_symbol(character: char) -> Option<Self> {
        Some(Self(match character {
            '°' | 'ʼ' | '‘'..='‛' | '‹' | '›' | '′' => *b"'\0\0",
            '“'..='‟' | '«' | '»' | '″' => *b"\"\0\0",
            '\u{2010}'..='\u{2015}' | '\u{2212}' => *b"-\0\0",
            '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{205F}' | '\u{3000}' => *b" \0\0",
            '℃' => *b"'C\0",
            '℉' => *b"'F\0",
            '\u{B5}' | '\u{3BC}' => *b"u\0\0",
            '\u{2126}' | '\u{3A9}' => *b"Ohm",
            '±' => *b"+-\0",
            '×' => *b"x\0\0",
            '…' => *b"...",
            '€' => *b"EUR",
            '£' => *b"GBP",
            '¹' => *b"1\0\0",
            // The last hex digit of each of these code points is the digit that it shows.
            '⁰' | '²' | '³' | '⁴'..='⁹' | '₀'..='₉' => {
                [b'0' + character as u8 % 16, 0, 0]
            }
            _ => return None,
        }))
    }

    pub fn bytes(self) -> impl Iterator<Item = u8> {
        self.0.into_iter().take_while(|&byte| byte != 0)
    }
}

/// A similar character that a ROM may have, to show in place of a character that the charset lacks.
pub const fn substitute(character: char) -> Option<char> {
    Some(match character {
        'Ά' => 'Α',
        'Έ' => 'Ε',
        'Ή' => 'Η',
        'Ί' | 'Ϊ' => 'Ι',
        'Ό' => 'Ο',
        'Ύ' | 'Ϋ' => 'Υ',
        'Ώ' => 'Ω',
        'ά' => 'α',
        'έ' => 'ε',
        'ή' => 'η',
        'ί' | 'ϊ' | 'ΐ' => 'ι',
        'ό' => 'ο',
        'ύ' | 'ϋ' | 'ΰ' => 'υ',
        'ώ' => 'ω',
        'ς' => 'σ',
        // These Cyrillic letters become Latin `I` and `i`. The six after them become Russian
        // letters.
        'І' | 'Ї' => 'I',
        'і' | 'ї' => 'i',
        'Є' => 'Е',
        'є' => 'е',
        'Ґ' => 'Г',
        'ґ' => 'г',
        'Ў' => 'У',
        'ў' => 'у',
        'ー' => '—',
        '⊿' => '△',
        _ => return None,
    })
}

/// Whether the character shows as something other than `?` even if the charset lacks it.
pub const fn has_stand_in(character: char) -> bool {
    is_invisible(character)
        || StandIn::for_letter(character).is_some()
        || StandIn::for_symbol(character).is_some()
}

/// A Latin letter without its marks.
// The tables hold capitals only, since an AVR keeps them in RAM.
const fn base_letter(character: char) -> Option<u8> {
    const LATIN_1: &[u8] = b"AAAAAA_CEEEEIIIIDNOOOOO_OUUUUY";
    let (first, capitals): (char, &[u8]) = match character {
        '×' | '÷' => return None,
        'ª' => return Some(b'a'),
        'º' => return Some(b'o'),
        'ÿ' => return Some(b'y'),
        'Ÿ' => return Some(b'Y'),
        'ĸ' => return Some(b'k'),
        'ŉ' => return Some(b'n'),
        'ſ' => return Some(b's'),
        'Ơ' | 'ơ' | 'Ư' | 'ư' | 'Ạ'..='ỹ' => return Some(vietnamese(character)),
        'À'..='Ý' => ('À', LATIN_1),
        'à'..='ý' => ('à', LATIN_1),
        'Ā'..='ķ' => ('Ā', b"AAACCCCDDEEEEEGGGGHHIIIII_JK"),
        'Ĺ'..='ň' => ('Ĺ', b"LLLLLNNN"),
        'Ŋ'..='ŷ' => ('Ŋ', b"NOOO_RRRSSSSTTTUUUUUUWY"),
        'Ź'..='ž' => ('Ź', b"ZZZ"),
        // The rest of pinyin, and of Romanian.
        'Ǎ'..='ǜ' => ('Ǎ', b"AIOUUUUU"),
        'Ș'..='ț' => ('Ș', b"ST"),
        _ => return None,
    };
    let offset = (character as u32 - first as u32) as usize;
    let (index, small) = match first {
        'À' | 'à' => (offset, first == 'à'),
        // Beyond Latin-1, each capital is followed by its small letter.
        _ => (offset / 2, offset % 2 == 1),
    };
    match capitals.split_at_checked(index) {
        Some((_, [capital, ..])) if small => Some(capital.to_ascii_lowercase()),
        Some((_, [capital, ..])) => Some(*capital),
        _ => None,
    }
}

/// The base letter of a letter that only Vietnamese has. It is found by ranges, so that no table is
/// needed.
const fn vietnamese(character: char) -> u8 {
    let capital = match character {
        'Ư' => return b'U',
        'ư' => return b'u',
        'Ạ'..='ặ' => b'A',
        'Ẹ'..='ệ' => b'E',
        'Ỉ'..='ị' => b'I',
        'Ụ'..='ự' => b'U',
        'Ỳ'..='ỹ' => b'Y',
        _ => b'O',
    };
    // Each capital has an even scalar value, and its small letter follows it.
    capital + (character as u8 % 2) * (b'a' - b'A')
}

/// Whether the character takes no room of its own.
pub const fn is_invisible(character: char) -> bool {
    let combining_mark = matches!(
        character as u32,
        0x0300..=0x036F | 0x0483..=0x0489 | 0x1AB0..=0x1AFF | 0x1DC0..=0x1DFF | 0x20D0..=0x20FF
            | 0x302A..=0x302F | 0x3099..=0x309A | 0xFE20..=0xFE2F
    );
    let variation_selector =
        matches!(character as u32, 0x180B..=0x180F | 0xFE00..=0xFE0F | 0xE0100..=0xE01EF);
    // The soft hyphen, joiners, direction marks and the byte order mark.
    let zero_width = matches!(character as u32, 0xAD | 0x200B..=0x200F | 0x2060 | 0xFEFF);
    // Spanish reads well without these, and a `?` for either would mislead.
    let inverted_mark = matches!(character, '¡' | '¿');
    combining_mark || variation_selector || zero_width || inverted_mark
}
