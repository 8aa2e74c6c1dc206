//! The framebuffer.

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*};

use super::canvas::{Canvas, locate};
use super::{PixelBuffer, Screen};
use crate::panel::{Area, Dot, View};

impl<B: PixelBuffer> Screen<B> {
    /// The word that holds `dot`.
    #[inline]
    pub fn pixels(&self, dot: Dot) -> u16 {
        self.memory.pixels(self.view.fold.word(dot))
    }

    pub fn pixel(&self, point: Point) -> Option<BinaryColor> {
        let dot = locate(&self.view, self.window(), point)?;
        Some(BinaryColor::from(self.pixels(dot) & dot.mask() != 0))
    }
}

impl<B: PixelBuffer> Canvas for Screen<B> {
    #[inline(always)]
    fn view(&self) -> &View {
        &self.view
    }

    #[inline(always)]
    fn window(&self) -> Area {
        Area::new(0, 0, self.view.width, self.view.height)
    }

    #[inline(always)]
    fn change_word(&mut self, word: usize, change: impl FnOnce(u16) -> u16) {
        self.memory.change_pixels(word, change);
    }
}
