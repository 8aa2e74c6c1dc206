//! What a text box shows in place of characters that it cannot show as they are.

/// The base letters of U+00C0 to U+017F: the letters of Latin-1, and Latin Extended-A.
const LATIN: &[u8; 192] = b"\
    AAAAAA_CEEEEIIIIDNOOOOO_OUUUUY__aaaaaa_ceeeeiiii\
    dnooooo_ouuuuy_yAaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGg\
    GgGgHhHhIiIiIiIiIi__JjKkkLlLlLlLlLlNnNnNnnNnOoOo\
    Oo__RrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";

/// The narrow letters for a Latin letter with marks, or a ligature.
pub fn base_letters(character: char) -> Option<&'static [u8]> {
    let pick = |letters: &'static [u8], first: char| {
        let index = (character as u32 - first as u32) as usize;
        letters.get(index).map(core::slice::from_ref)
    };
    Some(match character {
        '×' | '÷' => return None,
        'ª' => b"a",
        'º' => b"o",
        'Æ' => b"AE",
        'æ' => b"ae",
        'Ĳ' => b"IJ",
        'ĳ' => b"ij",
        'Œ' => b"OE",
        'œ' => b"oe",
        'Þ' => b"TH",
        'þ' => b"th",
        'ẞ' => b"SS",
        'ß' => b"ss",
        'À'..='ſ' => pick(LATIN, 'À')?,
        // The rest of pinyin, and of Romanian.
        'Ǎ'..='ǜ' => pick(b"AaIiOoUuUuUuUuUu", 'Ǎ')?,
        'Ș'..='ț' => pick(b"SsTt", 'Ș')?,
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
    let variation_selector = matches!(character as u32, 0xFE00..=0xFE0F | 0xE0100..=0xE01EF);
    // The soft hyphen, joiners, direction marks and the byte order mark.
    let zero_width = matches!(character as u32, 0xAD | 0x200B..=0x200F | 0x2060 | 0xFEFF);
    combining_mark || variation_selector || zero_width
}
