//! A line of text, a frame round the screen, and a bar that grows by a pixel.

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use st7920_driver::{Buffer, InputError, St7920};

pub fn print<I, B: Buffer>(lcd: &mut St7920<I, B>, frame: u8) -> Result<(), InputError> {
    let is_even = frame.is_multiple_of(2);
    lcd.print(
        2,
        1,
        if is_even {
            "Heating ..."
        } else {
            "Heating    "
        },
    )
}

pub fn draw<T: DrawTarget<Color = BinaryColor>>(target: &mut T, frame: u8) -> Result<(), T::Error> {
    let mut fill = |x, y, width, height| {
        let area = Rectangle::new(Point::new(x, y), Size::new(width, height));
        target.fill_solid(&area, BinaryColor::On)
    };
    fill(0, 0, 128, 1)?;
    fill(0, 63, 128, 1)?;
    fill(0, 0, 1, 64)?;
    fill(127, 0, 1, 64)?;
    fill(16, 42, u32::from(frame % 96) + 1, 12)
}
