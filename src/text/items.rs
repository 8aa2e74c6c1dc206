//! The text for a box, as a list of what it will show.

use core::mem;

use super::lenient::Lenient;
use super::read::{self, Text};
use crate::charset::encoded::Token;
use crate::charset::{Charset, Code, Rom};
use crate::error::InputError;

/// More items than any box can use. A box has at most 64 cells, each of its at most 4 rows may drop
/// a run of spaces and a line end, and wrapping looks 2 items ahead.
pub const BOX_ITEMS: usize = 64 + 4 * 2 + 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Character(Code),
    /// A wide letter in a Greek word. A `μ` there is not the prefix of a unit, so `narrow_units`
    /// must not turn it into `u`.
    Greek(u16),
    /// A `?` shown for a character that the charset lacks. Unlike a real `?`, it does not wrap as
    /// closing punctuation.
    Missing,
    /// A run of spaces at which a row may end.
    Spaces(u8),
    Newline,
}

impl Item {
    /// The item for a character and the code that [`Lenient`] gives it.
    pub fn new(character: char, code: Option<Code>) -> Self {
        match (character, code) {
            ('\n', _) => Self::Newline,
            // These are the no-break spaces.
            ('\u{A0}' | '\u{2007}' | '\u{202F}', _) => Self::Character(Code::SPACE),
            (_, Some(Code::SPACE)) => Self::Spaces(1),
            (_, Some(code)) => Self::Character(code),
            (_, None) => Self::Missing,
        }
    }

    fn mark_as_greek(&mut self) {
        if let Self::Character(Code::Wide(code)) = *self {
            *self = Self::Greek(code);
        }
    }

    /// The code that the item shows, unless it is white space.
    pub fn code(self) -> Option<Code> {
        match self {
            Self::Character(code) => Some(code),
            Self::Greek(code) => Some(Code::Wide(code)),
            Self::Missing => Some(Code::MISSING),
            Self::Spaces(_) | Self::Newline => None,
        }
    }
}

/// The first `N` items of a text.
#[derive(Debug)]
pub struct Items<const N: usize = BOX_ITEMS> {
    pub(super) list: heapless::Vec<Item, N>,
    /// The ROM that the wide codes belong to.
    pub(super) rom: Rom,
    /// The list had no room for some visible characters.
    pub(super) is_cut: bool,
}

impl<const N: usize> Items<N> {
    pub fn new(charset: Charset) -> Self {
        Self {
            list: heapless::Vec::new(),
            rom: charset.rom().unwrap_or(Rom::Gb2312),
            is_cut: false,
        }
    }

    pub fn read(&mut self, charset: Charset, text: impl Text) -> Result<(), InputError> {
        let mut follows_greek = false;
        Lenient::new(charset).encode(text, |character, code| {
            self.push(Item::new(character, code));
            let is_greek = matches!(character, '\u{370}'..='\u{3FF}');
            if is_greek
                && follows_greek
                && let [.., before, last] = &mut *self.list
            {
                before.mark_as_greek();
                last.mark_as_greek();
            }
            follows_greek = is_greek;
        })
    }

    pub fn read_encoded(&mut self, text: &[u8]) -> Result<(), InputError> {
        read::encoded(text, |token| match token {
            Token::Newline => self.push(Item::Newline),
            Token::Character(Code::SPACE) => self.push(Item::Spaces(1)),
            Token::Character(code) => {
                // A code that only BIG5 has shows which ROM the text is for, even if no charset is
                // set.
                if matches!(code, Code::Wide(code) if Rom::is_only_in_big5(code)) {
                    self.rom = Rom::Big5;
                }
                self.push(Item::Character(code));
            }
        })
    }

    /// Replaces each wide unit with its narrow stand-in. The text is not read again, since some
    /// `Display` types can be formatted only once.
    pub(super) fn narrow_units(&mut self) {
        let narrow = |byte| Item::Character(Code::Narrow(byte));
        for index in (0..self.list.len()).rev() {
            if let Some([slot, later @ ..]) = self.list.get_mut(index..)
                && let Item::Character(Code::Wide(code)) = *slot
                && let Some((first, second)) = self.rom.narrow_unit(code)
            {
                *slot = narrow(first);
                if let Some(second) = second {
                    // Each later item moves one place towards the end, to make room for `second`.
                    let shift = |item, slot| mem::replace(slot, item);
                    let last = later.iter_mut().fold(narrow(second), shift);
                    self.push(last);
                }
            }
        }
    }

    pub(super) fn push(&mut self, item: Item) {
        if let (Some(Item::Spaces(run)), Item::Spaces(more)) = (self.list.last_mut(), item) {
            *run = run.saturating_add(more);
        } else if self.list.push(item).is_err() {
            self.is_cut |= item.code().is_some();
        }
    }
}
