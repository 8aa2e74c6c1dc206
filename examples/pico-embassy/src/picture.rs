//! A label that swaps light and dark, so that every flush is a whole frame.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use st7920_driver::{InputError, PixelBuffer, St7920};

pub fn draw<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, frame: u8) -> Result<(), InputError> {
    let background = BinaryColor::from(frame.is_multiple_of(2));
    let label = Rectangle::new(Point::new(18, 12), Size::new(92, 40));
    let Ok(()) = lcd.clear(background);
    let Ok(()) = lcd.fill_solid(&label, background.invert());

    lcd.print(3, 1, "Embassy")?;
    lcd.print_fmt(3, 2, format_args!("Frame {frame:4}"))
}
