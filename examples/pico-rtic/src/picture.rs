//! A block that runs along a track.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use st7920_driver::{InputError, PixelBuffer, St7920};

pub fn draw<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, frame: u8) -> Result<(), InputError> {
    let track = Rectangle::new(Point::new(0, 40), Size::new(128, 16));
    let left = 2 + 16 * i32::from(frame % 8);
    let block = Rectangle::new(Point::new(left, 42), Size::new(12, 12));
    let Ok(()) = lcd.fill_solid(&track, BinaryColor::On);
    let Ok(()) = lcd.fill_solid(&block, BinaryColor::Off);

    lcd.print_fmt(4, 1, format_args!("RTIC {frame:3}"))
}
