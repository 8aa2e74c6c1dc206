#![no_std]

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use st7920_driver::{Align, Charset, InputError, PixelBuffer, St7920, TextBox, gb2312_charset};

pub const SPI_HZ: u32 = 333_000;
pub const CHARSET: Charset = gb2312_charset!("℃");

// Column, row, columns, rows. The display has 16 columns and 4 rows.
const LABEL: TextBox = TextBox::new(0, 1, 8, 1);
const VALUE: TextBox = TextBox::new(8, 1, 8, 1).align(Align::Right);

pub fn draw<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, celsius: i16) -> Result<(), InputError> {
    lcd.print_in(LABEL, "Room")?;
    lcd.print_in(VALUE, format_args!("{celsius}°C"))?;

    // Graphics are 128x64 pixels, and drawing them cannot fail.
    let width = 2 * celsius.clamp(0, 64) as u32;
    let bar = Rectangle::new(Point::new(0, 40), Size::new(width, 8));
    let Ok(()) = lcd.clear(BinaryColor::Off);
    let Ok(()) = lcd.fill_solid(&bar, BinaryColor::On);
    Ok(())
}
