//! A plain reference for text boxes and the console, on strings and lists of cells.
//!
//! Codes come from encoding_rs and base letters from Unicode's decompositions. Rows are filled a
//! word at a time, and placed by trying every column.

use std::ops::Range;

use encoding_rs::{BIG5, Encoding, GBK};
use st7920_driver::{Align, Charset, big5_charset, gb2312_charset};
use unicode_blocks as blocks;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// Codes `02` to `1F` of code page 437.
pub const SYMBOLS: &str = "☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
pub const CLOSING: &str = ",.;:?!)]}，。、！？）》」”’";

/// Shown as a space, but part of a word.
const NO_BREAK: char = '\u{A0}';
/// Shown as `?`, but no punctuation.
const MISSING: char = '\u{FFFD}';

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Font {
    Narrow,
    Gb2312,
    Big5,
    Few,
    EmptyBig5,
}

/// The console acts on these. Elsewhere all but the first have no code, and so show as `?`.
const CONTROLS: &str = "\n\r\t\u{8}";

const FEW: &str = "中文，°Ωμυ";

impl Font {
    pub const ALL: [Self; 4] = [Self::Narrow, Self::Gb2312, Self::Big5, Self::Few];

    pub fn charset(self) -> Charset {
        match self {
            Self::Narrow => Charset::NARROW,
            Self::Gb2312 => Charset::GB2312,
            Self::Big5 => Charset::BIG5,
            Self::Few => gb2312_charset!(FEW),
            Self::EmptyBig5 => big5_charset!(""),
        }
    }

    /// One byte for a narrow character and two for a wide one.
    pub fn code(self, character: char) -> Option<Vec<u8>> {
        let wide = |encoding: &'static Encoding, character: char, ranges: &[Range<u16>]| {
            let bytes = encoding.encode(&character.to_string()).0.to_vec();
            let code = u16::from_be_bytes(bytes[..].try_into().ok()?);
            ranges
                .iter()
                .any(|range| range.contains(&code))
                .then_some(bytes)
        };
        let character = match character {
            NO_BREAK => ' ',
            'µ' => 'μ',
            '\u{2126}' => 'Ω',
            '¥' => '￥',
            '▶' => '►',
            '◀' => '◄',
            other => other,
        };
        if let Some(index) = SYMBOLS.chars().position(|symbol| symbol == character) {
            return Some(vec![2 + index as u8]);
        }
        match (self, character) {
            (_, ' '..='~') => Some(vec![character as u8]),
            (_, '⌂') => Some(vec![0x7F]),
            (_, '\u{E000}'..='\u{E003}') => Some(vec![0, 2 * character as u8]),
            (Self::Narrow | Self::EmptyBig5, _) | (_, '\u{E004}'..='\u{F8FF}') => None,
            (Self::Few, _) => Self::Gb2312
                .code(character)
                .filter(|_| FEW.contains(character)),
            (Self::Gb2312, '\u{30FB}') => self.code('\u{B7}'),
            (Self::Gb2312, '\u{2015}') => self.code('\u{2014}'),
            (Self::Gb2312, _) => {
                // The gaps are what GBK has added.
                let ranges = [
                    0xA1A1..0xA2A1,
                    0xA2B1..0xA2E3,
                    0xA2E5..0xA6D9,
                    0xA7A1..0xA8BB,
                    0xA8C5..0xF7FF,
                ];
                wide(GBK, character, &ranges).filter(|bytes| bytes[1] >= 0xA1)
            }
            // These have a second code, outside the ROM, which encoding_rs prefers.
            (Self::Big5, '═' | '╞' | '╪' | '╡' | '仝') => (0xA140..0xD760_u16)
                .rev()
                .map(|code| code.to_be_bytes().to_vec())
                .find(|code| BIG5.decode(code).0 == character.to_string()),
            (Self::Big5, _) => wide(BIG5, character, &[0xA140..0xC6A1, 0xC940..0xD760]),
        }
    }

    /// The characters that a box shows for `text`.
    pub fn shown(self, text: &str) -> Vec<char> {
        self.shown_with(text, |character| self.code(character).is_some())
    }

    fn shown_with(self, text: &str, has: impl Fn(char) -> bool) -> Vec<char> {
        let mut text = text.replace(is_dropped, "").replace("\r\n", "\n");
        if has('℃') {
            text = text.replace("°C", "℃");
        }
        let show = |character: char| match (latin(character), character) {
            (Some(letters), _) => letters,
            (_, '\u{A0}' | '\u{2007}' | '\u{202F}') => NO_BREAK.into(),
            _ if CONTROLS.contains(character) || has(character) => character.into(),
            _ => (nearest(character)
                .filter(|&nearest| has(nearest))
                .map(String::from))
            .or(symbol(character))
            .unwrap_or(MISSING.into()),
        };
        text.chars().map(show).collect::<String>().chars().collect()
    }

    /// What a box shows if it gives each unit its narrow stand-in.
    pub fn shown_with_narrow_units(self, text: &str) -> Vec<char> {
        let text: Vec<_> = text.replace(is_dropped, "").chars().collect();
        let is_greek = |index: usize| {
            (text.get(index)).is_some_and(|&it| blocks::GREEK_AND_COPTIC.contains(it))
        };
        let narrow = |(index, &character): (usize, &char)| {
            let is_micro =
                character == 'μ' && !is_greek(index.wrapping_sub(1)) && !is_greek(index + 1);
            let stand_in = symbol(character).filter(|_| is_micro || "°℃℉µ±×".contains(character));
            stand_in.unwrap_or(character.into())
        };
        self.shown(&text.iter().enumerate().map(narrow).collect::<String>())
    }

    /// The cells that `row` takes from `column` on.
    pub fn cells(self, column: usize, row: &[char]) -> Vec<u8> {
        let mut cells = Vec::new();
        for &character in row {
            let code = self.code(character).unwrap_or(vec![b'?']);
            if code.len() == 2 && (column + cells.len()) % 2 == 1 {
                cells.push(b' ');
            }
            cells.extend(code);
        }
        cells
    }
}

/// The marks of Latin, Greek, Cyrillic, kana and symbols, and what has no width.
pub fn is_dropped(character: char) -> bool {
    let marks = [
        blocks::COMBINING_DIACRITICAL_MARKS,
        blocks::COMBINING_DIACRITICAL_MARKS_EXTENDED,
        blocks::COMBINING_DIACRITICAL_MARKS_SUPPLEMENT,
        blocks::COMBINING_DIACRITICAL_MARKS_FOR_SYMBOLS,
        blocks::COMBINING_HALF_MARKS,
        blocks::VARIATION_SELECTORS,
        blocks::VARIATION_SELECTORS_SUPPLEMENT,
    ];
    let scripts = [
        blocks::CYRILLIC,
        blocks::CJK_SYMBOLS_AND_PUNCTUATION,
        blocks::HIRAGANA,
    ];
    let is_in = |block: &blocks::UnicodeBlock| block.contains(character);
    marks.iter().any(is_in)
        || scripts.iter().any(is_in) && is_combining_mark(character)
        || matches!(character, '\u{AD}' | '\u{180B}'..='\u{180F}' | '\u{200B}'..='\u{200F}')
        || "\u{2060}\u{FEFF}¡¿".contains(character)
}

/// The character that shows in place of one that the ROMs lack, if the charset has it.
fn nearest(character: char) -> Option<char> {
    const NOT_DECOMPOSED: &str = "ςσ ІI іi ЄЕ єе ҐГ ґг ー— ⊿△";
    let has_mark =
        ('Ά'..='ώ').contains(&character) && character.is_alphabetic() || "ЇїЎў".contains(character);
    let base = character
        .nfd()
        .next()
        .filter(|_| has_mark)
        .unwrap_or(character);
    let listed = NOT_DECOMPOSED
        .split(' ')
        .find_map(|pair| pair.strip_prefix(base)?.parse().ok());
    listed.or((base != character).then_some(base))
}

fn latin(character: char) -> Option<String> {
    const NOT_DECOMPOSED: &str =
        "ÆAE æae ÐD ðd ØO øo ÞTH þth ßss ẞSS ĐD đd ĦH ħh ıi ĸk ŁL łl ŊN ŋn ŒOE œoe ŦT ŧt";
    let covered = matches!(character, 'ª' | 'º' | 'À'..='ſ' | 'Ǎ'..='ǜ' | 'Ș'..='ț' | 'ẞ' | 'Ơ' | 'ơ' | 'Ư' | 'ư' | 'Ạ'..='ỹ');
    (covered && character.is_alphabetic()).then(|| {
        let listed = NOT_DECOMPOSED
            .split(' ')
            .find_map(|entry| entry.strip_prefix(character));
        let decomposed = character.nfkd().filter(char::is_ascii).collect();
        listed.map_or(decomposed, String::from)
    })
}

fn symbol(character: char) -> Option<String> {
    const LISTED: &str = "°' ℃'C ℉'F \u{B5}u \u{3BC}u \u{2126}Ohm \u{3A9}Ohm ±+- ×x …... €EUR £GBP";
    let decomposed: String = character.nfkd().collect();
    match character {
        _ if "ʼ‘’‚‛‹›′".contains(character) => Some("'".into()),
        _ if "“”„‟«»″".contains(character) => Some("\"".into()),
        _ if "‐‑‒–—―−".contains(character) => Some("-".into()),
        _ if "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉".contains(character) || decomposed == " " => {
            Some(decomposed)
        }
        _ => (LISTED.split(' ')).find_map(|entry| Some(entry.strip_prefix(character)?.into())),
    }
}

pub fn trimmed(mut row: &[char]) -> &[char] {
    while let [rest @ .., ' '] = row {
        row = rest;
    }
    row
}

/// Whether a row may start at `index` of a line. Level 0 is the rule, and the others are tried in
/// turn on what is still too wide.
pub fn may_break(line: &[char], index: usize, level: u8) -> bool {
    let chinese = |c| matches!(c, '\u{3000}'..='\u{9FFF}' | '\u{FF01}'..='\u{FF5E}');
    let (before, here) = (line[index - 1], line[index]);
    let leading_dot = before == ' '
        && here == '.'
        && line.get(index + 1).is_some_and(char::is_ascii_alphanumeric);
    let closing = CLOSING.contains(here) && !leading_dot;
    here != ' '
        && match level {
            0 => !closing && (before == ' ' || chinese(before) || chinese(here)),
            1 => before == ' ',
            2 => !closing,
            _ => true,
        }
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub font: Font,
    pub columns: Range<usize>,
    pub rows: usize,
    pub align: Align,
}

impl Frame {
    pub fn fits(&self, row: &[char]) -> bool {
        self.font.cells(self.columns.start, trimmed(row)).len() <= self.columns.len()
    }

    /// The cells of each row, and whether they hold all of the text.
    pub fn typeset(&self, text: &str) -> (Vec<Vec<u8>>, bool) {
        let narrow = self.typeset_as(&self.font.shown_with_narrow_units(text));
        match self.typeset_as(&self.font.shown(text)) {
            (_, false) if narrow.1 => narrow,
            wide => wide,
        }
    }

    pub fn typeset_as(&self, characters: &[char]) -> (Vec<Vec<u8>>, bool) {
        let (rows, whole) = self.rows_of(characters);
        (rows.iter().map(|row| self.place(row)).collect(), whole)
    }

    /// The characters of each row, and whether they are all.
    pub fn rows_of(&self, characters: &[char]) -> (Vec<Vec<char>>, bool) {
        let (mut rows, mut whole) = (Vec::new(), true);
        for line in characters.split(|&character| character == '\n') {
            if rows.len() == self.rows {
                whole &= trimmed(line).is_empty();
            } else if whole {
                rows.push(Vec::new());
                whole = self.add(&mut rows, line, 0..line.len(), 0);
            }
        }
        rows.resize(self.rows, Vec::new());
        (rows, whole)
    }

    /// The same frame without its last column.
    pub fn narrowed(&self) -> Self {
        let columns = self.columns.start..self.columns.end - 1;
        Self {
            columns,
            ..self.clone()
        }
    }

    /// Adds a part of a line, in the pieces that breaks of `level` give. Returns whether all fitted.
    fn add(&self, rows: &mut Vec<Vec<char>>, line: &[char], part: Range<usize>, level: u8) -> bool {
        let breaks = (part.start + 1..part.end).filter(|&index| may_break(line, index, level));
        let edges: Vec<_> = [part.start]
            .into_iter()
            .chain(breaks)
            .chain([part.end])
            .collect();
        edges.windows(2).all(|edges| {
            let (piece, is_last) = (&line[edges[0]..edges[1]], rows.len() == self.rows);
            let row = rows.last_mut().unwrap();
            if self.fits(&[row, piece].concat()) {
                row.extend(piece);
                return true;
            }
            let moves_down = self.fits(piece) && !is_last;
            if !moves_down && level < 3 {
                return self.add(rows, line, edges[0]..edges[1], level + 1);
            }
            *row = trimmed(row).to_vec();
            rows.extend(moves_down.then(|| piece.to_vec()));
            moves_down
        })
    }

    /// Of the columns at which the row fits, takes one with the fewest gaps, and then the best aligned.
    pub fn place(&self, row: &[char]) -> Vec<u8> {
        let Range { start, end } = self.columns;
        let rank = |&column: &usize| {
            let width = self.font.cells(column, row).len();
            let (left, right) = (column - start, end.saturating_sub(column + width));
            let overhang = (column + width).saturating_sub(end);
            let error = match self.align {
                Align::Left => left,
                Align::Right => right,
                _ => left.abs_diff(right),
            };
            (overhang, width, error)
        };
        let column = (start..=end).min_by_key(rank).unwrap();
        let mut cells = [vec![b' '; column - start], self.font.cells(column, row)].concat();
        cells.resize(end - start, b' ');
        cells
    }

    /// The characters that the console and the marquee show: only those that fit on a row.
    pub fn shown(&self, text: &str) -> Vec<char> {
        let has = |character| self.font.code(character).is_some() && self.fits(&[character]);
        self.font.shown_with(text, has)
    }

    /// The cells of each row after `writes` have gone to a console.
    pub fn log(&self, writes: &[String]) -> Vec<Vec<u8>> {
        let (first, width) = (self.columns.start, self.columns.len());
        // Every row since the start. A wide character is a pair of cells that name each other.
        let blank = (b' ', None);
        let (mut rows, mut column, mut row) = (Vec::<Vec<(u8, Option<usize>)>>::new(), 0, 0);
        let erase = |cells: &mut Vec<(u8, Option<usize>)>, column: usize| {
            let other = std::mem::replace(&mut cells[column], blank)
                .1
                .unwrap_or(column);
            cells[other] = blank;
            column.min(other)
        };
        for character in writes.iter().flat_map(|text| self.shown(text)) {
            let span = |column, code: &[u8]| code.len() + (first + column) % code.len();
            let code = self.font.code(character).unwrap_or(vec![b'?']);
            match character {
                '\r' => column = 0,
                '\u{8}' if column == 0 => {}
                '\u{8}' => column = erase(&mut rows[row], column - 1),
                '\n' | '\t' => {
                    rows.resize(row + 1, vec![blank; width]);
                    (column, row) = match character {
                        '\n' => (0, row + 1),
                        _ => (width.min((column + 1).next_multiple_of(4)), row),
                    };
                }
                _ => {
                    if column + span(column, &code) > width {
                        (column, row) = (0, row + 1);
                    }
                    rows.resize(row + 1, vec![blank; width]);
                    let end = column + span(column, &code);
                    for column in column..end {
                        erase(&mut rows[row], column);
                    }
                    match code[..] {
                        [high, low] => rows[row][end - 2..end]
                            .copy_from_slice(&[(high, Some(end - 1)), (low, Some(end - 2))]),
                        _ => rows[row][column].0 = code[0],
                    }
                    column = end;
                }
            }
        }
        rows.resize(rows.len().max(self.rows), vec![blank; width]);
        let in_view = &rows[rows.len() - self.rows..];
        in_view
            .iter()
            .map(|row| row.iter().map(|cell| cell.0).collect())
            .collect()
    }
}
