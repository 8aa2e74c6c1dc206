//! A band: the part of the picture that `Banded` has in RAM at one time.
//!
//! The page of GDRAM is cut into 4 strips, each of 8 rows of 16 words. A band is half a strip (8
//! rows of 8 words), which on any panel is one rectangle of up to 128×8 pixels. A tile is a quarter
//! of a band (8 rows of 2 words).

use core::convert::Infallible;
use core::ops::Range;

use embedded_graphics_core::{
    image::GetPixel, pixelcolor::BinaryColor, prelude::*, primitives::Rectangle,
};

use super::canvas::Canvas;
use super::page::Page;
use crate::address::{Address, ROW_WORDS, Ram, Row};
use crate::panel::{Area, Dot, Panel, Rotation, View};

pub const STRIP_ROWS: u8 = 8;
pub const TILE_WORDS: u8 = 2;
pub const STRIP_TILES: usize = (ROW_WORDS / TILE_WORDS) as usize;
pub const TILES: usize = (Page::HEIGHT / STRIP_ROWS) as usize * STRIP_TILES;

const BAND_WORDS: u8 = ROW_WORDS / 2;
const BAND_WIDTH: usize = 16 * BAND_WORDS as usize;
const BAND_HEIGHT: usize = STRIP_ROWS as usize;

/// What [`render`](crate::St7920::render) gives its closure to draw on.
///
/// It has the size of the whole screen, under the present rotation. It starts blank, and keeps only
/// what falls inside its [`area`](Self::area).
#[derive(Debug)]
// In this order the small fields stay within reach of short load instructions.
#[repr(C)]
pub struct Band {
    panel: Panel,
    rotation: Rotation,
    /// The top left corner of the next band, on the unrotated panel.
    next: Dot,
    view: View,
    window: Area,
    /// The GDRAM address of the band's top left corner.
    first: Address,
    /// How many words of each row are on the panel.
    row_words: u8,
    rows: [[u16; BAND_WORDS as usize]; BAND_HEIGHT],
}

impl Band {
    /// The part of the screen that this band keeps, in the coordinates of drawing. Test against it
    /// to skip what would be clipped anyway.
    #[must_use]
    pub const fn area(&self) -> Rectangle {
        self.window.rectangle()
    }

    /// Makes an empty band. `draw_next` moves it to the top left.
    pub(crate) fn new(panel: Panel, rotation: Rotation, view: View) -> Self {
        Self {
            panel,
            rotation,
            next: Dot::new(0, 0),
            view,
            window: Area::new(0, 0, 0, 0),
            first: Ram::Cgram.row(0).at(0),
            row_words: 0,
            rows: Default::default(),
        }
    }

    /// Moves on to the next part of the panel and has it drawn, or returns false after the last.
    // Not inlined, so that the stack space used for drawing is free again for sending.
    #[inline(never)]
    pub(crate) fn draw_next(
        &mut self,
        draw: &mut impl FnMut(&mut Self) -> Result<(), Infallible>,
    ) -> bool {
        let corner = self.next;
        let (panel_width, panel_height) = self.panel.size();
        let (x, y) = (corner.x(), corner.y());
        if y >= panel_height {
            return false;
        }
        let width = (panel_width - x).min(BAND_WIDTH);
        self.next = if x + width < panel_width {
            Dot::new(x + width, y)
        } else {
            Dot::new(0, y + BAND_HEIGHT)
        };
        self.window = Area::new(x, y, width, BAND_HEIGHT).rotated(self.panel, self.rotation);
        let word = self.view.fold.word(corner);
        self.first = Ram::Gdram.row((word / 16) as u8).at((word % 16) as u8);
        self.row_words = width.div_ceil(16) as u8;
        self.rows = Default::default();
        let Ok(()) = draw(self);
        true
    }

    /// The GDRAM row that the band's top row goes to.
    pub(crate) const fn top(&self) -> Row {
        self.first.row
    }

    /// The rows of GDRAM that the band covers.
    pub(super) fn rows(&self) -> impl Iterator<Item = Row> {
        let top = self.top().number();
        (top..top + STRIP_ROWS).map(|number| Ram::Gdram.row(number))
    }

    /// The words of each GDRAM row that the band covers.
    pub(crate) const fn columns(&self) -> Range<u8> {
        self.first.word..self.first.word + self.row_words
    }

    /// The band's words from the GDRAM address `at` to the band's right edge.
    pub(crate) fn words_from(&self, at: Address) -> &[u16] {
        let row = &self.rows[usize::from(at.row.number() % STRIP_ROWS)];
        &row[usize::from(at.word % BAND_WORDS)..]
    }

    /// The rows of the tile that holds `word` of a GDRAM row.
    pub(super) fn tile(&self, word: u8) -> impl Iterator<Item = u32> {
        let left = usize::from(word % BAND_WORDS / TILE_WORDS * TILE_WORDS);
        (self.rows.iter()).map(move |row| u32::from(row[left]) << 16 | u32::from(row[left + 1]))
    }
}

impl Canvas for Band {
    fn view(&self) -> &View {
        &self.view
    }

    fn window(&self) -> Area {
        self.window
    }

    fn word(&self, word: usize) -> u16 {
        self.rows[word / usize::from(ROW_WORDS) % BAND_HEIGHT][word % usize::from(BAND_WORDS)]
    }

    fn change_word(&mut self, word: usize, change: impl FnOnce(u16) -> u16) {
        let row = &mut self.rows[word / usize::from(ROW_WORDS) % BAND_HEIGHT];
        let word = &mut row[word % usize::from(BAND_WORDS)];
        *word = change(*word);
    }
}

impl OriginDimensions for Band {
    fn size(&self) -> Size {
        self.view.size()
    }
}

/// A pixel outside the band's [`area`](Band::area) is `None`.
impl GetPixel for Band {
    type Color = BinaryColor;

    fn pixel(&self, point: Point) -> Option<BinaryColor> {
        self.color_at(point)
    }
}

impl DrawTarget for Band {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<P>(&mut self, pixels: P) -> Result<(), Infallible>
    where
        P: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        self.draw_pixels(pixels.into_iter());
        Ok(())
    }

    fn fill_contiguous<C>(&mut self, area: &Rectangle, colors: C) -> Result<(), Infallible>
    where
        C: IntoIterator<Item = BinaryColor>,
    {
        self.draw_area(area, colors.into_iter());
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        self.fill(area, color.into());
        Ok(())
    }
}
