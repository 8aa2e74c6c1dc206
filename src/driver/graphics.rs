//! embedded-graphics.

use core::convert::Infallible;

use embedded_graphics_core::{
    image::GetPixel, pixelcolor::BinaryColor, prelude::*, primitives::Rectangle,
};

use super::St7920;
use crate::error::InputError;
use crate::screen::{Canvas, Fill, PixelBuffer};

/// Graphics, beyond [`DrawTarget`]. None of this does I/O.
impl<I, B: PixelBuffer> St7920<I, B> {
    /// The colour drawn at `point`, or `None` off the screen. Text does not count.
    pub fn pixel(&self, point: Point) -> Option<BinaryColor> {
        self.screen.color_at(point)
    }

    /// Sets one pixel. Off the screen it does nothing.
    #[inline]
    pub fn set_pixel(&mut self, point: Point, color: BinaryColor) {
        self.screen
            .draw_pixels(core::iter::once(Pixel(point, color)));
    }

    /// A row of the framebuffer, packed as for [`load_bitmap`](Self::load_bitmap), or `None` off
    /// the screen. Text does not count: see [`text_row`](Self::text_row).
    ///
    /// ```
    /// # let lcd = st7920_driver::St7920::new(());
    /// let mut pbm = b"P4 128 64\n".to_vec();
    /// pbm.extend((0..).map_while(|y| lcd.pixel_row(y)).flatten());
    /// # assert_eq!(pbm.len(), 10 + 1024);
    /// ```
    pub fn pixel_row(&self, y: u32) -> Option<impl ExactSizeIterator<Item = u8>> {
        self.screen.packed_row(y)
    }

    /// Replaces all pixels with a packed bitmap. The result is that of drawing it as an `ImageRaw`,
    /// in less than a tenth of the time.
    ///
    /// Rows run from the top, under the present rotation. Each starts a new byte, with its
    /// leftmost pixel in bit 7, and a set bit is on.
    ///
    /// ```
    /// # let mut lcd = st7920_driver::St7920::new(());
    /// static STRIPES: [u8; 128 / 8 * 64] = [0xF0; 1024];
    /// lcd.load_bitmap(&STRIPES)?;
    /// # Ok::<(), st7920_driver::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The number of bytes is not that of the screen.
    pub fn load_bitmap(&mut self, bitmap: &[u8]) -> Result<(), InputError> {
        self.screen.load_bitmap(bitmap)
    }

    /// Inverts the pixels in `area`. Text over them shows inverted too. For a bar under text cells,
    /// [`highlight`](Self::highlight) finds the area.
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
        self.screen.view.size()
    }
}

impl<I, B: PixelBuffer> GetPixel for St7920<I, B> {
    type Color = BinaryColor;

    fn pixel(&self, point: Point) -> Option<BinaryColor> {
        self.screen.color_at(point)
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
        if B::SHADOWED {
            self.screen.draw_pixels(pixels.into_iter());
        } else {
            // With no shadow, drawing also marks words as pending. `for_each` then compiles to
            // slower code than this loop does.
            for Pixel(point, color) in pixels {
                self.set_pixel(point, color);
            }
        }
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
