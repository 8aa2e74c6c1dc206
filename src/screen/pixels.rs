//! The framebuffer.

use core::ops::Range;

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

use super::{Memory, PixelBuffer, Screen};
use crate::panel::{Dot, View};

/// What to do to the pixels under a mask.
#[derive(Clone, Copy, Debug)]
pub struct Fill {
    set: u16,
    flip: u16,
}

impl Fill {
    pub const ON: Self = Self { set: !0, flip: 0 };
    pub const OFF: Self = Self { set: !0, flip: !0 };
    pub const INVERT: Self = Self { set: 0, flip: !0 };

    #[inline]
    pub const fn apply(self, word: u16, mask: u16) -> u16 {
        (word | mask & self.set) ^ mask & self.flip
    }
}

impl From<BinaryColor> for Fill {
    #[inline]
    fn from(color: BinaryColor) -> Self {
        if color.is_on() { Self::ON } else { Self::OFF }
    }
}

impl<B: PixelBuffer> Screen<B> {
    /// The word that holds `dot`.
    #[inline]
    pub fn pixels(&self, dot: Dot) -> u16 {
        self.memory.pixels(self.view.fold.word(dot))
    }

    #[inline(always)]
    pub fn change_pixels(&mut self, dot: Dot, change: impl FnOnce(u16) -> u16) {
        self.memory.change_pixels(self.view.fold.word(dot), change);
    }

    pub fn pixel(&self, point: Point) -> Option<BinaryColor> {
        let dot = locate(&self.view, point)?;
        Some(BinaryColor::from(self.pixels(dot) & dot.mask() != 0))
    }

    #[inline]
    pub fn draw(&mut self, pixels: impl Iterator<Item = Pixel<BinaryColor>>) {
        let (view, memory) = (self.view, &mut self.memory);
        pixels.for_each(|Pixel(point, color)| {
            if let Some(dot) = locate(&view, point) {
                paint(memory, &view, dot, color);
            }
        });
    }

    /// Draws `area` row by row, and skips the colours that fall off the screen.
    pub fn draw_area(&mut self, area: &Rectangle, mut colors: impl Iterator<Item = BinaryColor>) {
        let view = self.view;
        let Some((columns, rows)) = clip(&view, area) else {
            return;
        };
        let width = u64::from(area.size.width);
        let above = area.top_left.y.min(0).unsigned_abs();
        let left = area.top_left.x.min(0).unsigned_abs();
        let mut hidden = u64::from(above) * width + u64::from(left);
        for y in rows {
            skip(&mut colors, hidden);
            for (x, color) in columns.clone().zip(&mut colors) {
                paint(&mut self.memory, &view, view.dot(x, y), color);
            }
            hidden = width - u64::from(columns.end - columns.start);
        }
    }

    /// Works a word at a time.
    pub fn fill(&mut self, area: &Rectangle, fill: Fill) {
        let Some((columns, rows)) = clip(&self.view, area) else {
            return;
        };
        let one = self.view.dot(columns.start, rows.start);
        let other = self.view.dot(columns.end - 1, rows.end - 1);
        let (left, right) = (one.x().min(other.x()), one.x().max(other.x()));
        let (top, bottom) = (one.y().min(other.y()), one.y().max(other.y()));
        let mut mask = u16::MAX >> (left % 16);
        for word in left / 16..right / 16 + 1 {
            if word == right / 16 {
                mask &= u16::MAX << (15 - right % 16);
            }
            for y in top..bottom + 1 {
                let dot = Dot::new(word * 16, y);
                self.change_pixels(dot, |word| fill.apply(word, mask));
            }
            mask = u16::MAX;
        }
    }
}

#[inline(always)]
fn paint<B: PixelBuffer>(memory: &mut Memory<B>, view: &View, dot: Dot, color: BinaryColor) {
    let word = view.fold.word(dot);
    match color {
        BinaryColor::On => memory.change_pixels(word, |word| word | dot.mask()),
        BinaryColor::Off => memory.change_pixels(word, |word| word & !dot.mask()),
    }
}

#[inline(always)]
fn locate(view: &View, point: Point) -> Option<Dot> {
    // As an unsigned number, a negative coordinate is too large.
    let (x, y) = (point.x as u32, point.y as u32);
    (x < view.width && y < view.height).then(|| view.dot(x, y))
}

/// The columns and rows of `area` that are in the view, unless there are none.
fn clip(view: &View, area: &Rectangle) -> Option<(Range<u32>, Range<u32>)> {
    let columns = clip_span(area.top_left.x, area.size.width, view.width);
    let rows = clip_span(area.top_left.y, area.size.height, view.height);
    (!columns.is_empty() && !rows.is_empty()).then_some((columns, rows))
}

// One copy serves both axes.
#[inline(never)]
fn clip_span(start: i32, len: u32, limit: u32) -> Range<u32> {
    let (start, len) = match u32::try_from(start) {
        Ok(start) => (start, len),
        Err(_) => (0, len.saturating_sub(start.unsigned_abs())),
    };
    start..start.saturating_add(len).min(limit)
}

/// Uses `nth`, which takes no time on slices and on endless colours.
fn skip(items: &mut impl Iterator, mut count: u64) {
    while count > 0 {
        let step = usize::try_from(count).unwrap_or(usize::MAX);
        if items.nth(step - 1).is_none() {
            return;
        }
        count -= step as u64;
    }
}
