//! The module test on the serial bus.
//!
//! | Module     | Pico |
//! |------------|------|
//! | CS (RS)    | GP17 |
//! | SCLK (E)   | GP18 |
//! | SID (R/W)  | GP19 |
//! | RST        | GP13 |
//! | PSB, VSS   | GND  |
//! | VDD        | 3V3  |
//!
//! A 5 V module takes VDD from VBUS, and needs a level shifter on all four signals.

#![no_std]
#![no_main]

use module_test::PAGES;
use module_test_pico::{Pico, clock};
use rp2040_hal::{Clock, Spi, fugit::RateExtU32, gpio::FunctionSpi};
use st7920_driver::interface::{SPI_MODE, Serial};
use st7920_pico::Board;

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();
    let rst = board.pins.gpio13.into_push_pull_output();
    let led = board.pins.gpio25.into_push_pull_output();
    let mut pico = Pico::new(rst, led, board.timer);

    let mut cs = board.pins.gpio17.into_push_pull_output();
    let sclk = board.pins.gpio18.into_function::<FunctionSpi>();
    let sid = board.pins.gpio19.into_function::<FunctionSpi>();
    let source = board.clocks.peripheral_clock.freq();
    let spi = Spi::<_, _, _, 8>::new(board.spi0, (sid, sclk));
    let mut spi = spi.init(&mut board.resets, source, 1.MHz(), SPI_MODE);

    loop {
        for page in &PAGES {
            // The HAL picks the nearest rate that is not above this, so the driver's waits hold.
            spi.set_baudrate(source, page.spi_hz().Hz());
            let bus = Serial::from_bus(&mut spi, &mut cs, clock(board.timer), page.spi_hz());
            page.show(bus, &mut pico);
        }
    }
}
