//! Which page of the chip's RAM each picture goes to, under `DoubleBuffered`.
//!
//! A round stages the whole picture on a target page, sends that page's pending words, and makes it
//! the front page. The settings that end the round then show it, with one scroll instruction.
//! Under any other policy, the target page and the front page are always the first page.

use super::step::Access;
use super::{Planner, scroll};
use crate::address::{Ram, Row};
use crate::command::{Cursor, TextLine};
use crate::instruction::DisplayControl;
use crate::screen::{Buffer, Page, Screen, Settings};

#[derive(Clone, Copy, Debug)]
pub(super) struct Pages {
    /// The page in view, or about to be. `None` until there is a first picture.
    front: Option<Page>,
    /// The page that the round is filling. Between rounds it is the front page.
    target: Page,
    /// The page that the chip shows, as `confirm_scroll` recorded it. This is `None` until a scroll
    /// instruction has brought a page other than the first into view.
    flipped_to: Option<Page>,
    auto_scroll: bool,
}

impl Pages {
    #[inline(always)]
    pub(super) const fn new() -> Self {
        Self {
            front: None,
            target: Page::FIRST,
            flipped_to: None,
            auto_scroll: true,
        }
    }

    pub(super) const fn set_auto_scroll(&mut self, on: bool) {
        self.auto_scroll = on;
    }

    pub(super) fn forget(&mut self) {
        self.front = None;
        self.target = Page::FIRST;
        self.flipped_to = None;
    }

    pub(super) fn front(self) -> Page {
        self.front.unwrap_or(Page::FIRST)
    }

    /// The scroll position to send, or `None` until there is a first picture. A display that was
    /// taken over keeps its old position until that picture is ready.
    pub(super) fn scroll(self) -> Option<u8> {
        self.front.map(Page::top)
    }

    /// Records that a scroll instruction has arrived, which puts the front page in view. This is
    /// separate from `flip` because a slice may end between the two.
    pub(super) fn confirm_scroll(&mut self) {
        if self.front() != self.in_view() {
            self.flipped_to = self.front;
        }
    }

    pub(super) fn in_view(self) -> Page {
        self.flipped_to.unwrap_or(Page::FIRST)
    }

    /// Returns a mask of the chip's text lines that `assume_reversed` applies to. The mask has the
    /// chip's line that is shown as the display's `line`. Until the first flip it also has the
    /// matching line of the other page, since the program has had no way to see that page.
    pub(super) fn lines_seen_as(self, line: TextLine) -> u8 {
        match self.flipped_to {
            None => Page::on_both(line.mask()),
            Some(page) => 1 << page.line_under(line as u8),
        }
    }

    /// Chooses the target page, and stages the picture on it. `has_marks` says that the chip may
    /// show a cursor or reverse video.
    pub(super) fn stage_picture<B: Buffer>(&mut self, screen: &mut Screen<B>, has_marks: bool) {
        let memory = &screen.memory;
        let must_align = self.must_align(screen);
        self.target = match self.front {
            None => Page::FIRST,
            // The front page overlaps both aligned pages, so neither can be filled out of view.
            // This picture may be seen half drawn.
            Some(front) if must_align && !front.is_aligned() => front.opposite().nearest_aligned(),
            Some(front) if scroll::holds_picture(memory, front) => front,
            Some(front) if must_align || has_marks => front.opposite(),
            Some(front) => scroll::find(memory, front).unwrap_or(front.opposite()),
        };
        for row in B::CHIP.rows() {
            if let Some(drawn) = self.target.source(row) {
                screen.memory.stage(drawn, row);
            }
        }
    }

    /// The words of a row that the round may send: all, or none if it is off the target page.
    pub(super) fn words_to_send(self, row: Row) -> u16 {
        self.target.source(row).map_or(0, |_| u16::MAX)
    }

    pub(super) fn flip(&mut self) {
        self.front = Some(self.target);
    }

    /// Whether a flush has work to do even if the front page holds the picture. It has if a round
    /// has yet to bring its target page to the front, or if the pages need aligning.
    pub(super) fn must_move<B: Buffer>(self, screen: &Screen<B>) -> bool {
        self.front != Some(self.target) || self.must_align(screen) && !self.target.is_aligned()
    }

    fn must_align<B: Buffer>(self, screen: &Screen<B>) -> bool {
        !self.auto_scroll || wants_cursor_or_reverse(&screen.settings) || screen.memory.has_text()
    }

    /// Whether a job must wait for a round.
    pub(super) fn must_flush_first<B: Buffer>(
        self,
        screen: &Screen<B>,
        access: Access,
        in_round: bool,
    ) -> bool {
        let aligned = self.front.is_some_and(Page::is_aligned) && self.target.is_aligned();
        let needs_alignment = wants_cursor_or_reverse(&screen.settings)
            || access == Access::Write(Ram::Ddram) && screen.memory.has_text();
        let may_miss_the_page = match access {
            Access::Registers => false,
            Access::Read(ram) => Page::has_own(ram) && self.front.is_none(),
            // A round is about to take the front page out of view.
            Access::Write(ram) => Page::has_own(ram) && (self.front.is_none() || in_round),
        };
        may_miss_the_page || needs_alignment && !aligned
    }

    /// Translates the wanted settings, which refer to the first page, to the front page.
    pub(super) fn adapt(self, wanted: &Settings) -> Settings {
        let mut settings = *wanted;
        settings.cursor_at = self.front().locate(wanted.cursor_at);
        // Reverse the lines of both pages, so that a flip leaves reverse video as it is.
        settings.reversed = Page::on_both(wanted.reversed);
        if !self.front().is_aligned() {
            // The cursor and reverse video would show in the wrong place. They wait for the next
            // round, which aligns the pages.
            settings.cursor = Cursor::Hidden;
            settings.reversed = 0;
        }
        settings
    }
}

/// Whether the cursor or reverse video is wanted. Both move with the text when the chip scrolls.
fn wants_cursor_or_reverse(wanted: &Settings) -> bool {
    wanted.has_cursor() || wanted.reversed != 0
}

impl Planner {
    /// Whether the chip may show a cursor or reverse video now.
    pub(super) fn may_show_cursor_or_reverse(&self) -> bool {
        self.known.display.is_none_or(DisplayControl::has_cursor) || self.reversed != 0
    }

    /// The page that commands, direct writes and reads act on.
    pub(super) fn front_page<B: Buffer>(&self) -> Page {
        if B::PAGED {
            self.pages.front()
        } else {
            Page::FIRST
        }
    }
}
