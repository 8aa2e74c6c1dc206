//! What a text box shows in place of characters that it cannot show as they are.

/// The narrow letter for a Latin letter with marks.
// The tables hold capitals only, since an AVR keeps them in RAM.
pub fn base_letter(character: char) -> Option<u8> {
    const LATIN_1: &[u8] = b"AAAAAA_CEEEEIIIIDNOOOOO_OUUUUY";
    let after = |first: char| (character as u32 - first as u32) as usize;
    // Beyond Latin-1, each capital is followed by its small letter.
    let pairs = |first, capitals| (capitals, after(first) / 2, after(first) % 2 == 1);
    let (capitals, index, small): (&[u8], _, _) = match character {
        'Æ' | 'æ' | '×' | '÷' | 'Ĳ' | 'ĳ' | 'Œ' | 'œ' => return None,
        'ª' => return Some(b'a'),
        'º' => return Some(b'o'),
        'ÿ' => return Some(b'y'),
        'Ÿ' => return Some(b'Y'),
        'ĸ' => return Some(b'k'),
        'ŉ' => return Some(b'n'),
        'ſ' => return Some(b's'),
        'À'..='Ý' => (LATIN_1, after('À'), false),
        'à'..='ý' => (LATIN_1, after('à'), true),
        'Ā'..='ķ' => pairs('Ā', &b"AAACCCCDDEEEEEGGGGHHIIIII_JK"[..]),
        'Ĺ'..='ň' => pairs('Ĺ', b"LLLLLNNN"),
        'Ŋ'..='ŷ' => pairs('Ŋ', b"NOOO_RRRSSSSTTTUUUUUUWY"),
        'Ź'..='ž' => pairs('Ź', b"ZZZ"),
        // The rest of pinyin, and of Romanian.
        'Ǎ'..='ǜ' => pairs('Ǎ', b"AIOUUUUU"),
        'Ș'..='ț' => pairs('Ș', b"ST"),
        _ => return None,
    };
    let capital = *capitals.get(index)?;
    Some(if small {
        capital.to_ascii_lowercase()
    } else {
        capital
    })
}

/// The narrow letters for a Latin letter that is written as two.
pub fn two_letters(character: char) -> Option<[u8; 2]> {
    Some(match character {
        'Æ' => *b"AE",
        'æ' => *b"ae",
        'Ĳ' => *b"IJ",
        'ĳ' => *b"ij",
        'Œ' => *b"OE",
        'œ' => *b"oe",
        'Þ' => *b"TH",
        'þ' => *b"th",
        'ẞ' => *b"SS",
        'ß' => *b"ss",
        _ => return None,
    })
}

/// The ASCII form of a typographic quote, dash or space.
pub fn ascii_form(character: char) -> Option<u8> {
    Some(match character {
        '‘'..='‛' | '‹' | '›' | '′' => b'\'',
        '“'..='‟' | '«' | '»' | '″' => b'"',
        '\u{2010}'..='\u{2015}' | '\u{2212}' => b'-',
        '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{205F}' | '\u{3000}' => b' ',
        _ => return None,
    })
}

/// Whether the character takes no room of its own.
pub fn is_invisible(character: char) -> bool {
    let combining_mark = matches!(
        character as u32,
        0x0300..=0x036F | 0x0483..=0x0489 | 0x1AB0..=0x1AFF | 0x1DC0..=0x1DFF | 0x20D0..=0x20FF
            | 0x302A..=0x302F | 0x3099..=0x309A | 0xFE20..=0xFE2F
    );
    let variation_selector =
        matches!(character as u32, 0x180B..=0x180F | 0xFE00..=0xFE0F | 0xE0100..=0xE01EF);
    // The soft hyphen, joiners, direction marks and the byte order mark.
    let zero_width = matches!(character as u32, 0xAD | 0x200B..=0x200F | 0x2060 | 0xFEFF);
    combining_mark || variation_selector || zero_width
}
