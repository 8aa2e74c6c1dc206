//! Where a row of a box ends.

use core::ops::Range;

use super::cells::end_column;
use super::items::Item;
use crate::charset::{Code, Rom};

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
pub fn overflow(items: &[Item], columns: &Range<u8>) -> Option<usize> {
    let mut column = columns.start;
    items.iter().position(|&item| {
        column = advance(column, item);
        item.code().is_some() && column > columns.end
    })
}

/// The index at which the next row starts, given the [`overflow`] of this one.
///
/// What overflows moves down whole, back to the best kind of break for which it fits on a row.
pub fn next_row(line: &[Item], overflow: usize, columns: &Range<u8>, rom: Rom) -> usize {
    let move_down = |least: &Break| {
        let can_start_row = |&index: &usize| break_before(line, index, rom) >= Some(*least);
        let start = (1..overflow + 1).rfind(can_start_row)?;
        let end = (overflow + 1..line.len()).find(can_start_row);
        let moved = line.get(start..end.unwrap_or(line.len()))?;
        self::overflow(moved, columns).is_none().then_some(start)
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

/// A row never starts with spaces that a wrap has passed, so there is no break before those.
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
        (false, false) if !chinese(before) && !chinese(item) => Break::InsideWord,
        (false, _) => Break::BetweenWords,
    })
}
