//! The menu in Chinese on the `st7920` crate, in the smallest font of u8g2-fonts that has its labels.

#![no_std]
#![no_main]

use footprint::menu::{CHINESE, on_peer};
use u8g2_fonts::types::{FontColor, VerticalPosition};
use u8g2_fonts::{FontRenderer, fonts};

const FONT: FontRenderer = FontRenderer::new::<fonts::u8g2_font_boutique_bitmap_7x7_t_gb2312a>();

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    on_peer(CHINESE, |lcd, text, corner, color| {
        let color = FontColor::Transparent(color);
        let _ = FONT.render(text, corner, VerticalPosition::Top, color, lcd);
    })
}
