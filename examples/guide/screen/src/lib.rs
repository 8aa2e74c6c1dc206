#![no_std]

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use st7920_driver::{InputError, PixelBuffer, Readout, St7920, TextBox, gb2312};

pub const SPI_HZ: u32 = 333_000;

// Column, row, columns, rows. The display has 16 columns and 4 rows.
const LABEL: TextBox = TextBox::new(0, 1, 8, 1);
const VALUE: Readout = Readout::new(TextBox::new(8, 1, 8, 1)).unit(gb2312!("℃"));

pub fn draw<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, celsius: i16) -> Result<(), InputError> {
    lcd.print_in(LABEL, "Room")?;
    lcd.print_readout(VALUE, celsius.into())?;

    // Graphics are 128x64 pixels, and drawing them cannot fail.
    let width = 2 * celsius.clamp(0, 64) as u32;
    let bar = Rectangle::new(Point::new(0, 40), Size::new(width, 8));
    let Ok(()) = lcd.clear(BinaryColor::Off);
    let Ok(()) = lcd.fill_solid(&bar, BinaryColor::On);
    Ok(())
}
