//! The picture as an `embedded-graphics` image.

use embedded_graphics_core::{
    image::ImageDrawable, pixelcolor::BinaryColor, prelude::*, primitives::Rectangle,
};

use super::Glass;

impl OriginDimensions for Glass {
    fn size(&self) -> Size {
        let side = |pixels| u32::try_from(pixels).unwrap_or(u32::MAX);
        Size::new(side(self.width), side(self.height))
    }
}

/// Draws every pixel, with the lit ones as [`BinaryColor::On`].
///
/// ```
/// use embedded_graphics::{image::Image, mock_display::MockDisplay};
/// use embedded_graphics::{pixelcolor::Rgb565, prelude::*};
/// use st7920_sim::Glass;
///
/// let picture = Glass::from_fn(2, 2, |x, y| x == y);
/// let mut target = MockDisplay::<Rgb565>::new();
/// Image::new(&picture, Point::new(1, 0)).draw(&mut target.color_converted())?;
/// target.assert_pattern(&[" WK", " KW"]);
/// # Ok::<(), std::convert::Infallible>(())
/// ```
impl ImageDrawable for Glass {
    type Color = BinaryColor;

    fn draw<D>(&self, target: &mut D) -> Result<(), D::Error>
    where
        D: DrawTarget<Color = BinaryColor>,
    {
        self.draw_sub_image(target, &self.bounding_box())
    }

    fn draw_sub_image<D>(&self, target: &mut D, area: &Rectangle) -> Result<(), D::Error>
    where
        D: DrawTarget<Color = BinaryColor>,
    {
        let lit = |point: Point| match (point.x.try_into(), point.y.try_into()) {
            (Ok(x), Ok(y)) => self.pixel(x, y),
            _ => false,
        };
        let colors = area.points().map(lit).map(BinaryColor::from);
        target.fill_contiguous(&Rectangle::new(Point::zero(), area.size), colors)
    }
}
