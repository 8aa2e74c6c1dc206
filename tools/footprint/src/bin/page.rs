//! Init, one page of a string, and flush.

#![no_std]
#![no_main]

use core::hint::black_box;

use st7920_driver::{St7920, TextBox, TextOnly};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut lcd = St7920::with_buffer(footprint::bus(), TextOnly);
    let _ = lcd.init();
    loop {
        let text_box = black_box(TextBox::new(0, 0, 16, 2).mark_cut());
        let _ = black_box(lcd.print_page_in(text_box, black_box("Hi")));
        let _ = lcd.flush();
    }
}
