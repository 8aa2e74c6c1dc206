//! Init, clear, drawing and flush.

#![no_std]
#![no_main]

use footprint::{bus, draw};
use st7920_driver::St7920;

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut lcd = St7920::new(bus());
    let _ = lcd.init();
    loop {
        let _ = draw(&mut lcd);
        let _ = lcd.flush();
    }
}
