//! Graphics on an ATmega328P at 16 MHz: `Banded`, on the SPI peripheral and a plain delay.
//!
//! | Module     | AVR |
//! |------------|-----|
//! | CS (RS)    | PB2 |
//! | SID (R/W)  | PB3 |
//! | SCLK (E)   | PB5 |
//!
//! PB0 is high during each update.

#![no_std]
#![no_main]

mod picture;

use atmega328p::Pin;
use atmega328p::hal::{Delay, Spi};
use embedded_hal::{delay::DelayNs, digital::OutputPin};
use st7920_driver::{Banded, St7920, interface::Serial};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let (mut updating, cs) = (Pin::output(0), Pin::output(2));
    let bus = Serial::from_bus(Spi::start(), cs, Delay, Spi::HZ);
    let mut lcd = St7920::with_buffer(bus, Banded);

    let mut frame = 0;
    loop {
        let Ok(()) = updating.set_high();
        picture::print(&mut lcd, frame).unwrap();
        lcd.render(|band| picture::draw(band, frame)).unwrap();
        let Ok(()) = updating.set_low();
        Delay.delay_ms(5);
        frame = frame.wrapping_add(1);
    }
}
