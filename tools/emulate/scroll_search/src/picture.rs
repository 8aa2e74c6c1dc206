//! Pictures that make the search work hard, each against the one before it.

use embedded_graphics::primitives::Rectangle;
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use st7920_driver::{InputError, PixelBuffer, St7920};

pub const FRAMES: u8 = PICTURES.len() as u8;

/// Each says whether a pixel of the chip's 256×32 is on. The screen shows them folded in two.
const PICTURES: [fn(i32, i32) -> bool; 19] = [
    // Nearly blank: every distance fits until the last word of the last row.
    |x, y| (x, y) == (255, 31),
    |x, y| (x, y) == (254, 31),
    // Many distances nearly fit, and the last one tried does. Four times takes it round the RAM.
    before_long_scroll,
    after_long_scroll,
    before_long_scroll,
    after_long_scroll,
    before_long_scroll,
    after_long_scroll,
    before_long_scroll,
    after_long_scroll,
    // Every row is like the others, and differs from before only in its last word.
    |x, _| x == 255,
    |x, _| x == 254,
    // Periodic: every second distance fits until the last word.
    |x, y| y % 2 == 0 || (x, y) == (255, 31),
    |x, y| y % 2 == 0 || (x, y) == (254, 31),
    // Noise; then moved by the last distance tried, and by the first; then other noise.
    |x, y| noise(x, y),
    |x, y| noise(x, y - 16),
    |x, y| noise(x, y - 15),
    |x, y| noise(x, y + 100),
    // The same with one pixel changed.
    |x, y| noise(x, y + 100) != ((x, y) == (255, 31)),
];

fn before_long_scroll(x: i32, y: i32) -> bool {
    matches!((x, y), (255, 15) | (253, 31))
}

fn after_long_scroll(x: i32, y: i32) -> bool {
    matches!((x, y), (252, 15) | (255, 31))
}

fn noise(x: i32, y: i32) -> bool {
    let mix = |hash: i32| (hash ^ hash >> 15).wrapping_mul(0x2C1B_3C6D);
    mix(mix(mix(256 * y + x))) < 0
}

pub fn draw<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, frame: u8) -> Result<(), InputError> {
    let is_on = PICTURES[usize::from(frame)];
    let screen = Rectangle::new(Point::zero(), Size::new(128, 64));
    let color = |Point { x, y }| BinaryColor::from(is_on(x + y / 32 * 128, y % 32));
    Ok(lcd.fill_contiguous(&screen, screen.points().map(color))?)
}
