//! Drawing: clipping, rotation and fills, for the framebuffer and a band alike.
//!
//! The functions that run for each pixel, here and in the files that they call, are always inlined.
//! In a build for size, that saves a fifth to a half of the time to draw.

use core::ops::Range;

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

use crate::panel::{Area, Dot, View};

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

/// Pixels that can be drawn on.
pub trait Canvas {
    fn view(&self) -> &View;

    /// The part of the view that the canvas stores. Drawing outside this part is clipped.
    fn window(&self) -> Area;

    /// A word of the window, numbered as in GDRAM.
    fn word(&self, word: usize) -> u16;

    /// Changes a word of the window, numbered as in GDRAM.
    fn change_word(&mut self, word: usize, change: impl FnOnce(u16) -> u16);

    /// The word that holds `dot`.
    fn pixels(&self, dot: Dot) -> u16 {
        self.word(self.view().fold.word(dot))
    }

    #[inline(always)]
    fn change_pixels(&mut self, dot: Dot, change: impl FnOnce(u16) -> u16) {
        self.change_word(self.view().fold.word(dot), change);
    }

    #[inline]
    fn draw_pixels(&mut self, pixels: impl Iterator<Item = Pixel<BinaryColor>>) {
        let view = *self.view();
        pixels.for_each(move |Pixel(point, color)| {
            if let Some(dot) = locate(&view, self.window(), point) {
                paint(self, &view, dot, color);
            }
        });
    }

    /// The colour at `point`, if that is in the window.
    fn color_at(&self, point: Point) -> Option<BinaryColor> {
        let dot = locate(self.view(), self.window(), point)?;
        Some(BinaryColor::from(self.pixels(dot) & dot.mask() != 0))
    }

    fn draw_area(&mut self, area: &Rectangle, colors: impl Iterator<Item = BinaryColor>) {
        let view = *self.view();
        for_each_within(self.window(), area, colors, |x, y, color| {
            paint(self, &view, view.dot(x, y), color);
        });
    }

    /// Applies `fill` to the part of `area` that is in the window, a word at a time.
    fn fill(&mut self, area: &Rectangle, fill: Fill) {
        let Some((columns, rows)) = clip(self.window(), area) else {
            return;
        };
        let one = self.view().dot(columns.start, rows.start);
        let other = self.view().dot(columns.end - 1, rows.end - 1);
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
fn paint(canvas: &mut (impl Canvas + ?Sized), view: &View, dot: Dot, color: BinaryColor) {
    let word = view.fold.word(dot);
    match color {
        BinaryColor::On => canvas.change_word(word, |word| word | dot.mask()),
        BinaryColor::Off => canvas.change_word(word, |word| word & !dot.mask()),
    }
}

/// Where `point` is on the display, if it is in the window.
#[inline(always)]
fn locate(view: &View, window: Area, point: Point) -> Option<Dot> {
    // A coordinate left of or above the window wraps to a large unsigned number, so one comparison
    // checks both edges.
    let is_within =
        |at: i32, first: usize, len: usize| (at as u32).wrapping_sub(first as u32) < len as u32;
    (is_within(point.x, window.left, window.width) && is_within(point.y, window.top, window.height))
        .then(|| view.dot(point.x as usize, point.y as usize))
}

/// Spreads `colors` over `area` row by row, and hands `take` those that fall inside the window.
pub fn for_each_within(
    window: Area,
    area: &Rectangle,
    mut colors: impl Iterator<Item = BinaryColor>,
    mut take: impl FnMut(usize, usize, BinaryColor),
) {
    let Some((columns, rows)) = clip(window, area) else {
        return;
    };
    let width = u64::from(area.size.width);
    let above = area.top_left.y.abs_diff(rows.start as i32);
    let left = area.top_left.x.abs_diff(columns.start as i32);
    let mut hidden = u64::from(above) * width + u64::from(left);
    for y in rows {
        skip(&mut colors, hidden);
        for (x, color) in columns.clone().zip(&mut colors) {
            take(x, y, color);
        }
        hidden = width - columns.len() as u64;
    }
}

/// The columns and rows of `area` that are in the window, unless there are none.
fn clip(window: Area, area: &Rectangle) -> Option<(Range<usize>, Range<usize>)> {
    let (right, bottom) = (window.left + window.width, window.top + window.height);
    let columns = clip_span(area.top_left.x, area.size.width, window.left..right);
    let rows = clip_span(area.top_left.y, area.size.height, window.top..bottom);
    (!columns.is_empty() && !rows.is_empty()).then_some((columns, rows))
}

fn clip_span(start: i32, len: u32, within: Range<usize>) -> Range<usize> {
    let (start, len) = match u32::try_from(start) {
        Ok(start) => (start, len),
        Err(_) => (0, len.saturating_sub(start.unsigned_abs())),
    };
    let narrow = |at| usize::try_from(at).unwrap_or(usize::MAX);
    narrow(start).max(within.start)..narrow(start.saturating_add(len)).min(within.end)
}

/// Skips `count` items with `nth`, which takes constant time on slices and on `repeat`.
fn skip(items: &mut impl Iterator, mut count: u64) {
    while count > 0 {
        let step = usize::try_from(count).unwrap_or(usize::MAX);
        if items.nth(step - 1).is_none() {
            return;
        }
        count -= step as u64;
    }
}
