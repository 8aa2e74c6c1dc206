//! A long text, one boxful at a time.

use core::cell::Cell;

use super::cells::Cells;
use super::items::{BOX_ITEMS, Item, Items};
use super::lenient::Lenient;
use super::read::Text;
use super::text_box::TextBox;
use super::wrap::{Rows, head};
use crate::charset::Charset;
use crate::error::InputError;

/// A page needs one more row of items than a box, to find out whether its last word would fit whole
/// on the first row of the next page.
const PAGE_ITEMS: usize = BOX_ITEMS + 32;

/// A way to lay a page out.
#[derive(Clone, Copy)]
struct Layout {
    has_mark: bool,
    /// Rows break between words, and not at the edge.
    wraps: bool,
}

impl Cells {
    /// Replaces what is in the box with the start of `text`, and returns the rest.
    pub fn print_page_in<'t>(
        &mut self,
        area: TextBox,
        text: &'t str,
    ) -> Result<&'t str, InputError> {
        area.check(self.panel)?;
        let mut page = Page::new(self.charset);
        page.read(self.charset, text)?;

        let plain = Layout {
            has_mark: false,
            wraps: true,
        };
        let taken = self.put_page(area, &page, plain, PAGE_ITEMS);
        if page.ends_at(taken) || area.columns() == 0 || area.rows() == 0 {
            return Ok("");
        }
        // Each page must consume some text, or a loop over the pages would never end. If a layout
        // consumes none, try it without word wrapping, and then without the mark.
        for has_mark in [area.marks_cut, false] {
            for wraps in [true, false] {
                let layout = Layout { has_mark, wraps };
                let taken = self.put_page(area, &page, layout, PAGE_ITEMS);
                if let whole @ 1.. = page.whole_characters(taken) {
                    self.put_page(area, &page, layout, whole);
                    return Ok(page.text_after(whole, text));
                }
            }
        }

        // The first character cannot fit an empty page, so it is dropped.
        let rest = page.text_after(page.first_character(), text);
        let has_mark = area.marks_cut && !rest.is_empty();
        self.put_page(area, &page, Layout { has_mark, ..plain }, 0);
        Ok(rest)
    }

    /// Lays the page out in `area`, and returns how many items its rows consume. Only the first
    /// `limit` items are shown.
    fn put_page(&mut self, area: TextBox, page: &Page, layout: Layout, limit: usize) -> usize {
        self.blank(area);
        let mut rows = Rows::new(&page.items, area);
        let taken = |rows: &Rows| page.items.list.len() - rows.rest.len();
        for index in 0..area.rows() {
            let mut line = area.line(index);
            if layout.has_mark && index + 1 == area.rows() {
                line = self.put_mark(line);
            }
            let most = limit.saturating_sub(taken(&rows));
            let row = rows.take(line.columns(), layout.wraps);
            self.put_row(line, head(row, most));
        }
        taken(&rows)
    }
}

/// The start of a text as items, and where each item ends in the text.
struct Page {
    items: Items<PAGE_ITEMS>,
    /// All the items of one stand-in end at the same offset.
    ends: [usize; PAGE_ITEMS],
}

impl Page {
    fn new(charset: Charset) -> Self {
        Self {
            items: Items::new(charset),
            ends: [0; PAGE_ITEMS],
        }
    }

    fn read(&mut self, charset: Charset, text: &str) -> Result<(), InputError> {
        let reader = Reader {
            text,
            offset: Cell::new(0),
            must_stop: Cell::new(false),
        };
        Lenient::new(charset).encode(&reader, |character, code| {
            self.items.push(Item::new(character, code));
            // The encoder hands a character over only when it has read the next one, so the
            // reader's offset is the end of `character`.
            if let Some(end) = self.ends.get_mut(self.items.list.len().wrapping_sub(1)) {
                *end = reader.offset.get();
            }
            reader.must_stop.set(self.items.is_cut);
        })
    }

    /// Whether only white space follows the first `count` items.
    fn ends_at(&self, count: usize) -> bool {
        let mut rest = self.items.list.iter().skip(count);
        !self.items.is_cut && rest.all(|item| item.code().is_none())
    }

    /// Rounds a `count` of items down, so that it splits no stand-in.
    fn whole_characters(&self, mut count: usize) -> usize {
        while count > 0 && self.ends.get(count - 1) == self.ends.get(count) {
            count -= 1;
        }
        count
    }

    /// How many items the first character has.
    fn first_character(&self) -> usize {
        let [first, ..] = self.ends;
        self.ends.iter().take_while(|&&end| end == first).count()
    }

    /// The text after the first `count` items, or nothing if that is only white space.
    fn text_after<'t>(&self, count: usize, text: &'t str) -> &'t str {
        let end = self
            .ends
            .get(count.wrapping_sub(1))
            .filter(|_| !self.ends_at(count));
        end.and_then(|&end| text.get(end..)).unwrap_or_default()
    }
}

/// Reads a string for the encoder. The caller can see how far it has read, and can stop it early.
struct Reader<'t> {
    text: &'t str,
    offset: Cell<usize>,
    must_stop: Cell<bool>,
}

impl Text for &Reader<'_> {
    fn read(self, mut take: impl FnMut(char)) -> Result<(), InputError> {
        for (offset, character) in self.text.char_indices() {
            if self.must_stop.get() {
                break;
            }
            self.offset.set(offset);
            take(character);
        }
        self.offset.set(self.text.len());
        Ok(())
    }
}
