//! Chinese text that is encoded at compile time.

#![no_std]
#![no_main]

use st7920_driver::{St7920, TextOnly, gb2312};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut lcd = St7920::with_buffer(footprint::bus(), TextOnly);
    loop {
        let _ = lcd.print_encoded(0, 0, core::hint::black_box(gb2312!("温度")));
        let _ = lcd.flush();
    }
}
