//! Init, a number with its unit, and flush.

#![no_std]
#![no_main]

use core::hint::black_box;

use st7920_driver::{Readout, St7920, TextBox, TextOnly};

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let mut lcd = St7920::with_buffer(footprint::bus(), TextOnly);
    let _ = lcd.init();
    loop {
        let readout = black_box(
            Readout::new(TextBox::new(8, 0, 8, 1))
                .decimals(2)
                .unit(b"V"),
        );
        let _ = black_box(lcd.print_readout(readout, black_box(1234)));
        let _ = lcd.flush();
    }
}
