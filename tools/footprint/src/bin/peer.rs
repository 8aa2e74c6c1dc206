//! Init, clear, drawing and flush with the `st7920` crate.

#![no_std]
#![no_main]

use footprint::{Peripheral, draw};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut lcd = st7920::ST7920::new(Peripheral, Peripheral, None::<Peripheral>, false);
    let _ = lcd.init(&mut Peripheral);
    loop {
        let _ = draw(&mut lcd);
        let _ = lcd.flush(&mut Peripheral);
    }
}
