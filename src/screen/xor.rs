//! Drawing that inverts.

use embedded_graphics_core::{
    image::GetPixel, pixelcolor::BinaryColor, prelude::*, primitives::Rectangle,
};

use super::canvas::for_each_within;
use crate::panel::Area;

/// Draws on another target by XOR: `On` inverts a pixel, and `Off` leaves it.
///
/// It takes the driver, a [`Band`](crate::Band), or any other target that can be read.
///
/// **A pixel that a shape draws twice is inverted back**, which may happen where a polyline crosses
/// itself.
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::*};
/// use st7920_driver::Xor;
/// # let mut lcd = st7920_driver::St7920::new(());
///
/// let fill = PrimitiveStyle::with_fill(BinaryColor::On);
/// Rectangle::new(Point::zero(), Size::new(20, 20)).draw_styled(&fill, &mut lcd)?;
/// Circle::new(Point::new(10, 0), 20).draw_styled(&fill, &mut Xor::new(&mut lcd))?;
///
/// assert_eq!(lcd.pixel(Point::new(15, 10)), Some(BinaryColor::Off));
/// assert_eq!(lcd.pixel(Point::new(25, 10)), Some(BinaryColor::On));
/// # Ok::<(), core::convert::Infallible>(())
/// ```
#[derive(Debug)]
pub struct Xor<'a, D>(&'a mut D);

impl<'a, D> Xor<'a, D> {
    /// Wraps `target`.
    pub const fn new(target: &'a mut D) -> Self {
        Self(target)
    }
}

impl<D: Dimensions> Dimensions for Xor<'_, D> {
    fn bounding_box(&self) -> Rectangle {
        self.0.bounding_box()
    }
}

impl<D> DrawTarget for Xor<'_, D>
where
    D: DrawTarget<Color = BinaryColor> + GetPixel<Color = BinaryColor>,
{
    type Color = BinaryColor;
    type Error = D::Error;

    fn draw_iter<P>(&mut self, pixels: P) -> Result<(), D::Error>
    where
        P: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        for Pixel(point, color) in pixels {
            if color.is_on()
                && let Some(old) = self.0.pixel(point)
            {
                self.0.draw_iter([Pixel(point, old.invert())])?;
            }
        }
        Ok(())
    }

    // The default would visit every pixel of an area that may be far larger than the target.
    fn fill_contiguous<C>(&mut self, area: &Rectangle, colors: C) -> Result<(), D::Error>
    where
        C: IntoIterator<Item = BinaryColor>,
    {
        let Rectangle {
            top_left: origin,
            size,
        } = self.bounding_box();
        let window = Area::new(0, 0, size.width as usize, size.height as usize);
        let left = area.top_left.x.saturating_sub(origin.x);
        let top = area.top_left.y.saturating_sub(origin.y);
        let area = Rectangle::new(Point::new(left, top), area.size);

        let mut result = Ok(());
        for_each_within(window, &area, colors.into_iter(), |x, y, color| {
            if result.is_ok() {
                result = self.draw_iter([Pixel(origin + Point::new(x as i32, y as i32), color)]);
            }
        });
        result
    }
}
