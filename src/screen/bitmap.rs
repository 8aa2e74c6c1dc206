//! The framebuffer as packed rows: 8 pixels a byte, with the leftmost in bit 7.

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::Point};

use super::{Canvas, PixelBuffer, Screen};
use crate::error::InputError;
use crate::panel::{Dot, Rotation};

/// 16 by 16 pixels: a word for each row, with the leftmost pixel in bit 15.
type Tile = [u16; 16];

impl<B: PixelBuffer> Screen<B> {
    /// Row `y` of the view.
    pub fn packed_row(&self, y: u32) -> Option<impl ExactSizeIterator<Item = u8>> {
        let y = usize::try_from(y).ok()?;
        let byte = move |x: usize| match self.rotation {
            // A direct write may have lit pixels beyond the last column, so only a byte that lies
            // wholly on the panel is copied straight from the framebuffer.
            Rotation::Deg0 if x + 8 <= self.view.width => {
                (self.pixels(Dot::new(x, y)) << (x % 16) >> 8) as u8
            }
            _ => (x..x + 8).fold(0, |byte, x| {
                let pixel = self.color_at(Point::new(x as i32, y as i32));
                byte << 1 | u8::from(pixel == Some(BinaryColor::On))
            }),
        };
        let bytes = 0..self.view.width.div_ceil(8);
        (y < self.view.height).then(|| bytes.map(move |index| byte(8 * index)))
    }

    /// Replaces the whole picture with the bitmap, working in squares of 16×16 pixels.
    pub fn load_bitmap(&mut self, bytes: &[u8]) -> Result<(), InputError> {
        let stride = self.view.width.div_ceil(8);
        let expected = stride * self.view.height;
        if bytes.len() != expected {
            return Err(InputError::BitmapSize {
                bytes: bytes.len(),
                expected,
            });
        }
        let bitmap = Bitmap { bytes, stride };
        let (width, height) = self.panel.size();
        for y in (0..height / 16).map(|down| 16 * down) {
            for x in (0..width.div_ceil(16)).map(|across| 16 * across) {
                // The last tile of a row may hang over the edge.
                let columns = (width - x).min(16);
                let (from_right, from_bottom) = (width - x - columns, height - y - 16);
                let mut tile = match self.rotation {
                    Rotation::Deg0 => bitmap.tile(x, y),
                    Rotation::Deg90 => transposed(flipped(bitmap.tile(y, from_right)))
                        .map(|row| row << (16 - columns)),
                    Rotation::Deg180 => flipped(bitmap.tile(from_right, from_bottom))
                        .map(|row| row.reverse_bits() << (16 - columns)),
                    Rotation::Deg270 => flipped(transposed(bitmap.tile(from_bottom, x))),
                };
                tile.iter_mut()
                    .for_each(|row| *row &= u16::MAX << (16 - columns));
                for (row, word) in (0..16).zip(tile) {
                    self.change_pixels(Dot::new(x, y + row), |_| word);
                }
            }
        }
        Ok(())
    }
}

struct Bitmap<'a> {
    bytes: &'a [u8],
    /// The bytes in a row.
    stride: usize,
}

impl Bitmap<'_> {
    /// The tile whose top left pixel is at `x`, `y`. Pixels beyond the edges of the bitmap may have
    /// any value.
    fn tile(&self, x: usize, y: usize) -> Tile {
        let first = y * self.stride + x / 8;
        let mut tile = self.words(first);
        if !x.is_multiple_of(8) {
            for (row, next) in tile.iter_mut().zip(self.words(first + 2)) {
                *row = *row << (x % 8) | next >> (16 - x % 8);
            }
        }
        tile
    }

    /// Two bytes from each of 16 rows.
    fn words(&self, first: usize) -> Tile {
        let byte = |index| self.bytes.get(index).copied().unwrap_or(0);
        let mut tile = [0; 16];
        for (row, word) in tile.iter_mut().enumerate() {
            let index = first + row * self.stride;
            *word = u16::from_be_bytes([byte(index), byte(index + 1)]);
        }
        tile
    }
}

/// Turns the tile upside down.
fn flipped(mut tile: Tile) -> Tile {
    tile.reverse();
    tile
}

/// Swaps the tile's rows and columns. The top right quarter swaps with the bottom left, and then
/// the same is done inside each quarter, down to single pixels.
fn transposed(mut tile: Tile) -> Tile {
    swap_quarters::<8>(&mut tile, 0x00FF);
    swap_quarters::<4>(&mut tile, 0x0F0F);
    swap_quarters::<2>(&mut tile, 0x3333);
    swap_quarters::<1>(&mut tile, 0x5555);
    tile
}

/// In each square of `2 * SIZE` pixels a side, swaps the top right quarter with the bottom left.
/// `right` is a mask of the columns in the right-hand quarters.
// Not inlined, so that each call stays a small loop that the compiler can vectorise.
#[inline(never)]
fn swap_quarters<const SIZE: usize>(tile: &mut Tile, right: u16) {
    for rows in tile.chunks_exact_mut(2 * SIZE) {
        let (top, bottom) = rows.split_at_mut(SIZE);
        for (top, bottom) in top.iter_mut().zip(bottom) {
            let differences = (*top ^ *bottom >> SIZE) & right;
            *top ^= differences;
            *bottom ^= differences << SIZE;
        }
    }
}
