//! New noise in each frame, so that a byte in the wrong place shows.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use st7920_driver::{InputError, PixelBuffer, St7920};

pub fn draw<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, frame: u8) -> Result<(), InputError> {
    let mut state = u32::from(frame);
    let noise = core::iter::repeat_with(|| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        BinaryColor::from(state >> 31 == 1)
    });
    let Ok(()) = lcd.fill_contiguous(&lcd.bounding_box(), noise);
    Ok(())
}
