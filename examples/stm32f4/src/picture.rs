//! A progress bar.

use embedded_graphics::primitives::{PrimitiveStyle, Rectangle};
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use st7920_driver::{InputError, PixelBuffer, St7920};

pub fn draw<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, frame: u8) -> Result<(), InputError> {
    let percent = (frame % 20 + 1) * 5;

    let stroke = PrimitiveStyle::with_stroke(BinaryColor::On, 1);
    let outline = Rectangle::new(Point::new(12, 40), Size::new(104, 14));
    let bar = Rectangle::new(Point::new(14, 42), Size::new(percent.into(), 10));
    let Ok(()) = lcd.clear(BinaryColor::Off);
    let Ok(()) = outline.into_styled(stroke).draw(lcd);
    let Ok(()) = lcd.fill_solid(&bar, BinaryColor::On);

    lcd.print_fmt(2, 1, format_args!("STM32F4 {percent:3}%"))
}
