//! Init, clear, drawing and flush with the lean buffer.

#![no_std]
#![no_main]

use footprint::{bus, draw};
use st7920_driver::{DoubleBuffered, St7920};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut lcd = St7920::with_buffer(bus(), DoubleBuffered);
    let _ = lcd.init();
    loop {
        let _ = draw(&mut lcd);
        let _ = lcd.flush();
    }
}
