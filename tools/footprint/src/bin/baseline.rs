//! The board with no driver.

#![no_std]
#![no_main]

use core::hint::black_box;

use embedded_hal::{delay::DelayNs, spi::SpiDevice};
use footprint::Peripheral;

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    loop {
        let _ = Peripheral.write(black_box(&[]));
        Peripheral.delay_ns(black_box(0));
    }
}
