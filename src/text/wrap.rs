//! Where a row of a box ends.

use core::ops::Range;

use super::cells::end_column;
use super::items::{Item, Items};
use super::text_box::TextBox;
use crate::charset::{Code, Rom};

/// The part of a text that has yet to be broken into rows.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a> {
    pub rest: &'a [Item],
    /// The first column of the box, and the one after its last.
    left: u8,
    right: u8,
    rom: Rom,
    /// The text has visible characters beyond `rest`.
    is_cut: bool,
}

impl<'a> Rows<'a> {
    pub fn new<const N: usize>(items: &'a Items<N>, text_box: TextBox) -> Self {
        let columns = text_box.column_range();
        Self {
            left: columns.start,
            right: columns.end,
            rest: &items.list,
            rom: items.rom,
            is_cut: items.is_cut,
        }
    }

    /// Takes the items for one row that is `columns` wide, and drops the spaces or the line end
    /// where the row breaks. If `wraps` is false, the row is cut at the edge of the box.
    pub fn take(&mut self, columns: u8, wraps: bool) -> &'a [Item] {
        let mut lines = self.rest.split(|&item| item == Item::Newline);
        let items = lines.next().unwrap_or_default();
        let Some(overflow) = overflow(items, self.left..self.left + columns) else {
            self.skip(items.len() + 1);
            return items;
        };
        let end = if wraps {
            next_row(items, overflow, self.left..self.right, self.rom)
        } else {
            overflow
        };
        self.skip(end);
        head(items, end)
    }

    fn skip(&mut self, items: usize) {
        self.rest = self.rest.get(items..).unwrap_or_default();
    }

    /// Whether nothing but white space is left.
    pub fn are_done(&self) -> bool {
        !self.is_cut && self.rest.iter().all(|item| item.code().is_none())
    }
}

/// The first `len` items of a row. If that breaks the row, the spaces at the break are left out.
pub fn head(items: &[Item], len: usize) -> &[Item] {
    match items.get(..len) {
        Some([head @ .., Item::Spaces(_)] | head) if len < items.len() => head,
        _ => items,
    }
}

/// How good a place is for the start of a new row, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Break {
    BeforeClosing,
    InsideWord,
    BetweenSpaceAndClosing,
    BetweenWords,
}

/// The column after an item that is put at `column`.
pub fn advance(column: u8, item: Item) -> u8 {
    match (item, item.code()) {
        (Item::Spaces(run), _) => column.saturating_add(run),
        (_, code) => code.map_or(column, |code| end_column(column, code)),
    }
}

/// The index of the first character that does not fit in `columns`. Spaces may hang over the edge.
fn overflow(items: &[Item], columns: Range<u8>) -> Option<usize> {
    let mut column = columns.start;
    items.iter().position(|&item| {
        column = advance(column, item);
        item.code().is_some() && column > columns.end
    })
}

/// The index at which the next row starts, given the [`overflow`] of this one.
///
/// The piece of text around the overflow moves to the next row whole. A piece runs from one break
/// to the next. The kinds of break are tried from best to worst, until the piece fits in `below`,
/// the columns of the next row.
fn next_row(line: &[Item], overflow: usize, below: Range<u8>, rom: Rom) -> usize {
    let move_down = |least: &Break| {
        let can_start_row = |&index: &usize| break_before(line, index, rom) >= Some(*least);
        // With no earlier break, the piece starts at index 0. Such a piece can fit in the next row
        // only if the cut mark has made this row narrower.
        let start = (1..overflow + 1).rfind(can_start_row).unwrap_or(0);
        let end = (overflow + 1..line.len()).find(can_start_row);
        let moved = line.get(start..end.unwrap_or(line.len()))?;
        self::overflow(moved, below.clone())
            .is_none()
            .then_some(start)
    };
    [
        Break::BetweenWords,
        Break::BetweenSpaceAndClosing,
        Break::InsideWord,
    ]
    .iter()
    .find_map(move_down)
    .unwrap_or(overflow)
}

/// The kind of break before the item at `index`. There is none before spaces, since those stay at
/// the end of the row above.
fn break_before(line: &[Item], index: usize, rom: Rom) -> Option<Break> {
    let &[before, item, ref rest @ ..] = line.get(index.checked_sub(1)?..)? else {
        return None;
    };
    item.code()?;
    let after_space = matches!(before, Item::Spaces(_));
    let chinese = |item| matches!(item, Item::Character(Code::Wide(code)) if rom.is_chinese(code));
    let closing = match (item, rest) {
        // The dot of `.5` or `.config` starts a word.
        (Item::Character(Code::Narrow(b'.')), [Item::Character(Code::Narrow(next)), ..]) => {
            !(after_space && next.is_ascii_alphanumeric())
        }
        (Item::Character(Code::Narrow(code)), _) => matches!(
            code,
            b',' | b'.' | b';' | b':' | b'?' | b'!' | b')' | b']' | b'}'
        ),
        (Item::Character(Code::Wide(code)), _) => rom.is_closing(code),
        _ => false,
    };
    Some(match (closing, after_space) {
        (true, false) => Break::BeforeClosing,
        (true, true) => Break::BetweenSpaceAndClosing,
        (false, false) if ![before, item].into_iter().any(chinese) => Break::InsideWord,
        (false, _) => Break::BetweenWords,
    })
}
