//! The program `shadowed`, which also asks for a box's area in both ways.

#![no_std]
#![no_main]

use core::hint::black_box;

use st7920_driver::{Shadowed, St7920, TextBox};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut lcd = St7920::with_buffer(footprint::bus(), Shadowed);
    let _ = lcd.init();
    loop {
        let text_box = black_box(TextBox::new(0, 0, 16, 2));
        let _ = black_box((text_box.area(), lcd.area_of(text_box)));
        let _ = footprint::draw(&mut lcd);
        let _ = lcd.flush();
    }
}
