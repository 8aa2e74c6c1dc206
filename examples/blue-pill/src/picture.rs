//! A level gauge.

use embedded_graphics::primitives::Rectangle;
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use st7920_driver::{InputError, PixelBuffer, St7920};

const BARS: u8 = 10;

/// Draws in reverse, so the first flush is a whole frame.
pub fn draw<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, frame: u8) -> Result<(), InputError> {
    let level = frame % BARS + 1;

    let Ok(()) = lcd.clear(BinaryColor::On);
    for bar in 1..=i32::from(level) {
        let foot = Point::new(12 * bar - 7, 59);
        let area = Rectangle::with_corners(foot, foot + Point::new(9, -3 * bar));
        let Ok(()) = lcd.fill_solid(&area, BinaryColor::Off);
    }

    lcd.print_fmt(1, 0, format_args!("Blue Pill {level:4}"))
}
