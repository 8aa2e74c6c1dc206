//! Chinese text and a number.

use st7920_driver::{Buffer, InputError, St7920, gb2312};

pub fn draw<I, B: Buffer>(lcd: &mut St7920<I, B>, frame: u8) -> Result<(), InputError> {
    lcd.print(0, 0, "ATmega328P")?;
    lcd.print_encoded(0, 3, gb2312!("计数"))?;
    lcd.print_fmt(13, 3, format_args!("{frame:3}"))
}
