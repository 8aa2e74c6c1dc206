//! The text for a box, as a list of what it will show.

use super::lenient::Lenient;
use super::read::{self, Text};
use crate::charset::encoded::Token;
use crate::charset::{Charset, Code, Rom};
use crate::error::InputError;

/// More than any box can use: 64 cells, the spaces and the line end that each of 4 rows may drop,
/// and 2 to look ahead.
const CAPACITY: usize = 64 + 4 * 2 + 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Character(Code),
    /// A `?` that stands for a character, and so is no punctuation.
    Missing,
    /// A run of spaces at which a row may end.
    Spaces(u8),
    Newline,
}

impl Item {
    /// What it shows, unless it is white space.
    pub fn code(self) -> Option<Code> {
        match self {
            Self::Character(code) => Some(code),
            Self::Missing => Some(Code::MISSING),
            Self::Spaces(_) | Self::Newline => None,
        }
    }
}

/// The start of a text, in items.
#[derive(Debug)]
pub struct Items {
    pub(super) list: heapless::Vec<Item, CAPACITY>,
    /// The ROM that the wide codes belong to.
    pub(super) rom: Rom,
    /// Characters were left out of the list.
    pub(super) cut: bool,
    charset: Charset,
}

impl Items {
    pub fn new(charset: Charset) -> Self {
        Self {
            list: heapless::Vec::new(),
            rom: charset.rom().unwrap_or(Rom::Gb2312),
            cut: false,
            charset,
        }
    }

    pub fn read(&mut self, text: impl Text) -> Result<(), InputError> {
        Lenient::new(self.charset).encode(text, |character, code| {
            self.push(match (character, code) {
                ('\n', _) => Item::Newline,
                // The no-break spaces.
                ('\u{A0}' | '\u{2007}' | '\u{202F}', _) => Item::Character(Code::SPACE),
                (_, Some(Code::SPACE)) => Item::Spaces(1),
                (_, Some(code)) => Item::Character(code),
                (_, None) => Item::Missing,
            });
        })
    }

    pub fn read_encoded(&mut self, text: &[u8]) -> Result<(), InputError> {
        read::encoded(text, |token| match token {
            Token::Newline => self.push(Item::Newline),
            Token::Character(Code::SPACE) => self.push(Item::Spaces(1)),
            Token::Character(code) => {
                // There may be no charset to name the ROM.
                if matches!(code, Code::Wide(code) if Rom::is_only_in_big5(code)) {
                    self.rom = Rom::Big5;
                }
                self.push(Item::Character(code));
            }
        })
    }

    fn push(&mut self, item: Item) {
        if let (Some(Item::Spaces(run)), Item::Spaces(more)) = (self.list.last_mut(), item) {
            *run = run.saturating_add(more);
        } else if self.list.push(item).is_err() {
            self.cut |= item.code().is_some();
        }
    }
}
