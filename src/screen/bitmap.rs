//! The framebuffer as packed rows: 8 pixels a byte, with the leftmost in bit 7.

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::Point};

use super::{PixelBuffer, Screen};
use crate::error::InputError;
use crate::panel::{Dot, Rotation};

/// 16 by 16 pixels: a word for each row, with the leftmost pixel in bit 15.
type Tile = [u16; 16];

impl<B: PixelBuffer> Screen<B> {
    /// Row `y` of the view.
    pub fn packed_row(&self, y: u32) -> Option<impl ExactSizeIterator<Item = u8>> {
        let byte = move |x: u32| match self.rotation {
            // A direct write may have lit pixels beyond the last column.
            Rotation::Deg0 if x + 8 <= self.view.width => {
                (self.memory.pixels(Dot::new(x, y)) << (x % 16) >> 8) as u8
            }
            _ => (x..x + 8).fold(0, |byte, x| {
                let pixel = self.pixel(Point::new(x as i32, y as i32));
                byte << 1 | u8::from(pixel == Some(BinaryColor::On))
            }),
        };
        let bytes = 0..self.view.width.div_ceil(8);
        (y < self.view.height).then(|| bytes.map(move |index| byte(8 * index)))
    }

    /// Replaces all of the view, a tile at a time.
    pub fn load_bitmap(&mut self, bytes: &[u8]) -> Result<(), InputError> {
        // Every rotation is some mirroring, and then perhaps a swap of rows and columns.
        let (mirror_x, mirror_y, swap) = match self.rotation {
            Rotation::Deg0 => (false, false, false),
            Rotation::Deg90 => (false, true, true),
            Rotation::Deg180 => (true, true, false),
            Rotation::Deg270 => (true, false, true),
        };
        let (width, height) = (self.view.width as usize, self.view.height as usize);
        let expected = width.div_ceil(8) * height;
        if bytes.len() != expected {
            return Err(InputError::BitmapSize {
                bytes: bytes.len(),
                expected,
            });
        }
        let bitmap = Bitmap {
            bytes,
            width,
            height,
            mirror_x,
            mirror_y,
        };
        for down in 0..height.div_ceil(16) {
            for across in 0..width.div_ceil(16) {
                let mut tile = bitmap.tile(across, down);
                let (x, y) = if swap {
                    transpose(&mut tile);
                    (16 * down as u32, 16 * across as u32)
                } else {
                    (16 * across as u32, 16 * down as u32)
                };
                for (row, word) in (0..16).zip(tile) {
                    self.memory.change_pixels(Dot::new(x, y + row), |_| word);
                }
            }
        }
        Ok(())
    }
}

/// Packed rows, seen in a mirror or two.
struct Bitmap<'a> {
    bytes: &'a [u8],
    width: usize,
    height: usize,
    mirror_x: bool,
    mirror_y: bool,
}

impl Bitmap<'_> {
    /// Pixels beyond the edges are off.
    fn tile(&self, across: usize, down: usize) -> Tile {
        let columns = (self.width - 16 * across).min(16);
        let mask = u16::MAX << (16 - columns);
        let first = match self.mirror_x {
            false => 16 * across,
            true => self.width - 16 * across - columns,
        };
        let mut tile = [0; 16];
        for (y, word) in (16 * down..self.height).zip(&mut tile) {
            let y = if self.mirror_y {
                self.height - 1 - y
            } else {
                y
            };
            let pixels = self.pixels(first, y) & mask;
            *word = match self.mirror_x {
                false => pixels,
                true => pixels.reverse_bits() << (16 - columns),
            };
        }
        tile
    }

    /// Sixteen pixels from `x` on.
    fn pixels(&self, x: usize, y: usize) -> u16 {
        let start = y * self.width.div_ceil(8) + x / 8;
        let bytes = match *self.bytes.get(start..).unwrap_or_default() {
            [one, two, three, ..] => [one, two, three, 0],
            [one, two] => [one, two, 0, 0],
            [one] => [one, 0, 0, 0],
            [] => [0; 4],
        };
        (u32::from_be_bytes(bytes) << (x % 8) >> 16) as u16
    }
}

/// Swaps rows and columns: the top right quarter with the bottom left, and so on in each quarter.
fn transpose(tile: &mut Tile) {
    for (size, right_halves) in [(8, 0x00FF), (4, 0x0F0F), (2, 0x3333), (1, 0x5555)] {
        for pair in 0..8 {
            let top = (pair + (pair & !(size - 1))) % 16;
            let bottom = (top + size) % 16;
            let differences = (tile[top] ^ tile[bottom] >> size) & right_halves;
            tile[top] ^= differences;
            tile[bottom] ^= differences << size;
        }
    }
}
