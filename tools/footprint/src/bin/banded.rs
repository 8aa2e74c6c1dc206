//! Init, clear, drawing and sending, a band at a time.

#![no_std]
#![no_main]

use footprint::{bus, draw};
use st7920_driver::{Banded, St7920};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut lcd = St7920::with_buffer(bus(), Banded);
    let _ = lcd.init();
    loop {
        let _ = lcd.render(draw);
    }
}
