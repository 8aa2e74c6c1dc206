//! A log that moves up a line in each frame. It is all graphics: ROM text would stop the scrolling.

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_5X8};
use embedded_graphics::text::{Baseline, Text};
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use st7920_driver::{InputError, PixelBuffer, St7920};

const LOG: [&str; 16] = [
    "Cycle started",
    "Door locked",
    "Inlet valve open",
    "Level 25 %",
    "Level 50 %",
    "Level 75 %",
    "Inlet valve closed",
    "Heater on",
    "Water at 30 C",
    "Water at 40 C",
    "Heater off",
    "Washing for 20 minutes",
    "Draining",
    "Spinning at 1200 rpm",
    "Door unlocked",
    "Done",
];

pub fn draw<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, frame: u8) -> Result<(), InputError> {
    let style = MonoTextStyle::new(&FONT_5X8, BinaryColor::On);
    let lines = LOG.iter().cycle().skip(frame.into());

    lcd.clear(BinaryColor::Off)?;
    for (y, line) in (0..64).step_by(8).zip(lines) {
        Text::with_baseline(line, Point::new(0, y), style, Baseline::Top).draw(lcd)?;
    }
    Ok(())
}
