//! The front panel on an ATmega328P at 16 MHz: `Banded`, on the SPI peripheral.
//!
//! | Panel      | AVR |
//! |------------|-----|
//! | CS (RS)    | PB2 |
//! | SID (R/W)  | PB3 |
//! | SCLK (E)   | PB5 |
//! | Encoder    | PD2 |
//! | Encoder    | PD3 |
//! | Click      | PD4 |
//!
//! ADC0 takes a thermocouple amplifier that gives 5 mV a degree.

#![no_std]
#![no_main]
#![feature(abi_avr_interrupt)]

mod inputs;

use atmega328p::Pin;
use atmega328p::hal::{Delay, Spi};
use front_panel::Panel;
use st7920_driver::{Banded, St7920, interface::Serial};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let cs = Pin::output(2);
    let bus = Serial::from_bus(Spi::start(), cs, Delay, Spi::HZ);
    let mut lcd = St7920::with_buffer(bus, Banded);
    let mut panel = Panel::default();
    inputs::start();
    loop {
        panel.print(&mut lcd).unwrap();
        lcd.render(|band| panel.draw(band)).unwrap();
        inputs::wait(|input| panel.handle(input));
    }
}
