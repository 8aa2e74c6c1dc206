//! The framebuffer.

use super::{Canvas, PixelBuffer, Screen};
use crate::panel::{Area, View};

impl<B: PixelBuffer> Canvas for Screen<B> {
    #[inline(always)]
    fn view(&self) -> &View {
        &self.view
    }

    #[inline(always)]
    fn window(&self) -> Area {
        Area::new(0, 0, self.view.width, self.view.height)
    }

    fn word(&self, word: usize) -> u16 {
        self.memory.pixels(word)
    }

    #[inline(always)]
    fn change_word(&mut self, word: usize, change: impl FnOnce(u16) -> u16) {
        self.memory.change_pixels(word, change);
    }
}
