//! A justified paragraph, with embedded-text.

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use embedded_text::{TextBox, alignment::HorizontalAlignment::Justified};

const TEXT: &str = "The filter is due for a change. Switch the pump off, and close both valves \
                    before you open the lid.";

pub fn draw<D: DrawTarget<Color = BinaryColor>>(lcd: &mut D) -> Result<(), D::Error> {
    let style = MonoTextStyle::new(&FONT_6X10, BinaryColor::On);
    TextBox::with_alignment(TEXT, lcd.bounding_box(), style, Justified).draw(lcd)?;
    Ok(())
}
