//! Detects whether the new picture is the visible picture moved up or down.

use core::array;

use crate::address::{Ram, Row};
use crate::screen::{Buffer, Memory, Page};

/// The longest scroll to look for. A longer scroll would replace more than half of the rows, and so
/// would not clearly beat a flip.
const MOST_ROWS: i8 = Page::HEIGHT as i8 / 2;

/// A short hash of each row of pixels. With these, the search compares one number per row for each
/// scroll distance.
type Fingerprints = [u16; Page::HEIGHT as usize];

/// Finds a page that overlaps `front`, and that takes at most half as many bytes to fill with the
/// picture as the opposite page would.
///
/// A scroll must save that much because it makes the next flip cost more: the opposite page moves
/// too, and so no longer lines up with an earlier picture.
pub fn find<B: Buffer>(memory: &Memory<B>, front: Page) -> Option<Page> {
    let drawn = |y| Ram::Gdram.row(y as u8);
    let new: Fingerprints = array::from_fn(|y| fingerprint(memory.drawn_row(drawn(y))));
    let old: Fingerprints =
        array::from_fn(|y| fingerprint(memory.shadow_row(front.locate(drawn(y).at(0)).row)));

    let mut distances = (1..=MOST_ROWS).flat_map(|rows| [rows, -rows]);
    let page = front.moved(distances.find(|&rows| has_moved_up(&old, &new, rows))?);

    // Check the words themselves, since fingerprints can match by chance and ignore text and
    // pending words. Reject the scroll if it would have to change a row that is in view now.
    let mut bytes = 0;
    for (row, words) in own_differences(memory, page) {
        if words != 0 && front.source(row).is_some() {
            return None;
        }
        bytes += bytes_for(words);
    }
    takes_at_least(memory, front.opposite(), 2 * bytes).then_some(page)
}

/// Whether a page holds the picture already.
pub fn holds_picture<B: Buffer>(memory: &Memory<B>, page: Page) -> bool {
    own_differences(memory, page).all(|(_, words)| words == 0)
}

/// Whether putting the picture on `page` takes at least `bytes` bytes.
fn takes_at_least<B: Buffer>(memory: &Memory<B>, page: Page, bytes: u32) -> bool {
    let mut sum = 0;
    own_differences(memory, page).any(|(_, words)| {
        sum += bytes_for(words);
        sum >= bytes
    })
}

fn own_differences<B: Buffer>(memory: &Memory<B>, page: Page) -> impl Iterator<Item = (Row, u16)> {
    let rows = memory.page_differences(page);
    rows.filter(|(row, _)| Page::has_own(row.ram()))
}

/// Two bytes for each word, and two for the address of each run.
fn bytes_for(words: u16) -> u32 {
    let starts = words & !(words << 1);
    2 * (words.count_ones() + starts.count_ones())
}

/// Whether `new` is `old` moved up by `rows`, or down if `rows` is negative. It does not count as a
/// move if the rows that stay in view are all alike, as in a blank part of the screen.
fn has_moved_up(old: &Fingerprints, new: &Fingerprints, rows: i8) -> bool {
    let (from, to) = if rows > 0 { (old, new) } else { (new, old) };
    let staying = from.get(rows.unsigned_abs().into()..).unwrap_or_default();
    staying.iter().zip(to).all(|(from, to)| from == to)
        && staying.iter().any(|row| Some(row) != staying.first())
}

fn fingerprint(row: Option<&[u16; 16]>) -> u16 {
    let mix = |hash: u16, word: &u16| (hash ^ word).wrapping_mul(0x9E37).swap_bytes();
    row.map_or(0, |words| words.iter().fold(0, mix))
}
