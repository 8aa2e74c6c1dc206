//! Graphics and Chinese text on a Raspberry Pi Pico, over SPI.
//!
//! | Module     | Pico |
//! |------------|------|
//! | CS (RS)    | GP17 |
//! | SCLK (E)   | GP18 |
//! | SID (R/W)  | GP19 |
//! | PSB, VSS   | GND  |
//! | RST, VDD   | 3V3  |
//!
//! This is for a 3.3 V module. A 5 V module takes VDD and RST from VBUS, and needs a level shifter.
//! Wire the contrast (V0) and the backlight as the module's manual says.

#![no_std]
#![no_main]

use rp2040_hal::{Clock, Spi, fugit::HertzU32, gpio::FunctionSpi};
use st7920_driver::interface::{SPI_MODE, Serial};
use st7920_driver::{Charset, St7920};
use st7920_pico::{Board, animate, cycle_clock};

/// The HAL picks the nearest rate that is not above this, so the driver's waits hold.
const SPI_CLOCK: HertzU32 = HertzU32::MHz(1);

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();

    let cs = board.pins.gpio17.into_push_pull_output();
    let sclk = board.pins.gpio18.into_function::<FunctionSpi>();
    let sid = board.pins.gpio19.into_function::<FunctionSpi>();
    let source = board.clocks.peripheral_clock.freq();
    let spi = Spi::<_, _, _, 8>::new(board.spi0, (sid, sclk));
    let spi = spi.init(&mut board.resets, source, SPI_CLOCK, SPI_MODE);

    let clock = cycle_clock(board.systick, &board.clocks);
    let bus = Serial::from_bus(spi, cs, clock, SPI_CLOCK.to_Hz());
    let mut lcd = St7920::new(bus).with_charset(Charset::GB2312);
    lcd.init().unwrap();
    animate(&mut lcd, board.timer)
}
