//! A picture, and the ways to show, save and compare it.

mod drawable;
mod load;
mod pbm;
mod png;
mod snapshot;
mod terminal;

use crate::Panel;

/// A picture of lit and unlit pixels, such as the one a module shows.
///
/// It prints as a framed picture for a terminal, also in a failed `assert_eq!`. It is an
/// `embedded-graphics` image too, and can be [compared with a file](Self::assert_snapshot).
///
/// ```
/// use st7920_sim::{Bus, Glass, Simulator};
///
/// let blank = Glass::from_fn(128, 64, |_, _| false);
/// assert_eq!(Simulator::new(Bus::Serial).glass(), blank);
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Glass {
    width: usize,
    height: usize,
    /// Rows of whole bytes, leftmost pixel in the top bit, and zeros past the right edge.
    bits: Vec<u8>,
}

impl Glass {
    /// Makes a picture in which pixel `(x, y)` is lit if `lit(x, y)` says so.
    pub fn from_fn(width: usize, height: usize, mut lit: impl FnMut(usize, usize) -> bool) -> Self {
        Self::from_bytes(width, height, |column, y| {
            let pixels = column * 8..width.min(column * 8 + 8);
            pixels.fold(0, |byte, x| byte | u8::from(lit(x, y)) << (7 - x % 8))
        })
    }

    pub(crate) fn from_words(panel: Panel, word: impl Fn(usize, usize) -> u16) -> Self {
        Self::from_bytes(panel.width(), panel.height(), |column, y| {
            word(column / 2, y).to_be_bytes()[column % 2]
        })
    }

    fn from_bytes(width: usize, height: usize, mut byte: impl FnMut(usize, usize) -> u8) -> Self {
        let columns = width.div_ceil(8);
        let mut bits = Vec::with_capacity(columns * height);
        for y in 0..height {
            bits.extend((0..columns).map(|column| byte(column, y)));
            if let Some(last) = bits.last_mut() {
                *last &= 0xFF << (columns * 8 - width);
            }
        }
        Self {
            width,
            height,
            bits,
        }
    }

    /// Returns the width in pixels.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Returns the height in pixels.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Returns whether a pixel is lit. `(0, 0)` is top left; nothing outside the picture is lit.
    pub fn pixel(&self, x: usize, y: usize) -> bool {
        x < self.width
            && y < self.height
            && self.bits[y * self.width.div_ceil(8) + x / 8] & 0x80 >> (x % 8) != 0
    }
}
