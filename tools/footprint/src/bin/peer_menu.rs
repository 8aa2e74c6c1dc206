//! The menu in English on the `st7920` crate, in embedded-graphics' 8x13 font.

#![no_std]
#![no_main]

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_8X13};
use embedded_graphics::text::{Baseline, renderer::TextRenderer};
use footprint::menu::{ENGLISH, on_peer};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    on_peer(ENGLISH, |lcd, text, corner, color| {
        let style = MonoTextStyle::new(&FONT_8X13, color);
        let _ = style.draw_string(text, corner, Baseline::Top, lcd);
    })
}
