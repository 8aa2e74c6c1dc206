//! embedded-graphics.

use core::convert::Infallible;

use embedded_graphics_core::{
    image::GetPixel, pixelcolor::BinaryColor, prelude::*, primitives::Rectangle,
};

use super::St7920;
use crate::screen::{Fill, PixelBuffer};

/// Graphics, beyond [`DrawTarget`]. None of this does I/O.
impl<I, B: PixelBuffer> St7920<I, B> {
    /// The colour drawn at `point`, or `None` off the screen. Text does not count.
    pub fn pixel(&self, point: Point) -> Option<BinaryColor> {
        self.screen.pixel(point)
    }

    /// Inverts the pixels in `area`. Text over them shows inverted too, which makes a menu bar.
    ///
    /// ```
    /// use embedded_graphics::{prelude::*, primitives::Rectangle};
    /// # let mut lcd = st7920_driver::St7920::new(());
    ///
    /// lcd.print(0, 0, "Start\nSettings")?;
    /// lcd.invert(&Rectangle::new(Point::new(0, 16), Size::new(128, 16)));
    /// # Ok::<(), st7920_driver::InputError>(())
    /// ```
    pub fn invert(&mut self, area: &Rectangle) {
        self.screen.fill(area, Fill::INVERT);
    }
}

impl<I, B: PixelBuffer> OriginDimensions for St7920<I, B> {
    fn size(&self) -> Size {
        let view = self.screen.view;
        Size::new(view.width, view.height)
    }
}

impl<I, B: PixelBuffer> GetPixel for St7920<I, B> {
    type Color = BinaryColor;

    fn pixel(&self, point: Point) -> Option<BinaryColor> {
        self.screen.pixel(point)
    }
}

/// Anything off the screen is clipped. `clear` leaves the text alone.
impl<I, B: PixelBuffer> DrawTarget for St7920<I, B> {
    type Color = BinaryColor;
    type Error = Infallible;

    #[inline]
    fn draw_iter<P>(&mut self, pixels: P) -> Result<(), Infallible>
    where
        P: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        self.screen.draw(pixels.into_iter());
        Ok(())
    }

    fn fill_contiguous<C>(&mut self, area: &Rectangle, colors: C) -> Result<(), Infallible>
    where
        C: IntoIterator<Item = BinaryColor>,
    {
        self.screen.draw_area(area, colors.into_iter());
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        self.screen.fill(area, color.into());
        Ok(())
    }
}
