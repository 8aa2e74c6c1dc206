//! A thermometer, in graphics and in the module's own Chinese font.

use embedded_graphics::primitives::{Circle, PrimitiveStyle, Rectangle};
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use st7920_driver::{InputError, PixelBuffer, St7920};

/// Draws in reverse, so the first flush is a whole frame. The driver must have the GB2312 charset.
pub fn draw<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, frame: u8) -> Result<(), InputError> {
    let celsius = 20 + frame % 16;

    let fill = PrimitiveStyle::with_fill(BinaryColor::Off);
    let stroke = PrimitiveStyle::with_stroke(BinaryColor::Off, 1);
    let tube = Rectangle::new(Point::new(104, 4), Size::new(9, 42));
    let top = 44 - i32::from(celsius);
    let column = Rectangle::with_corners(Point::new(106, top), Point::new(110, 45));
    let bulb = Circle::new(Point::new(100, 43), 17);
    let Ok(()) = lcd.clear(BinaryColor::On);
    let Ok(()) = tube.into_styled(stroke).draw(lcd);
    let Ok(()) = column.into_styled(fill).draw(lcd);
    let Ok(()) = bulb.into_styled(fill).draw(lcd);

    lcd.print(2, 1, "你好 Pico")?;
    lcd.print_fmt(2, 2, format_args!("温度  {celsius}℃"))
}
