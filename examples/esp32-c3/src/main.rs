//! Graphics and text on an ESP32-C3, over SPI, on esp-hal's stable API.
//!
//! CI builds and lints this program. It has not been run, on a board or on an emulator.
//!
//! | Module     | ESP32-C3 |
//! |------------|----------|
//! | CS (RS)    | GPIO10   |
//! | SCLK (E)   | GPIO6    |
//! | SID (R/W)  | GPIO7    |
//! | PSB, VSS   | GND      |
//! | RST, VDD   | 3V3      |
//!
//! This is for a 3.3 V module. A 5 V module takes VDD and RST from 5 V, and needs a level shifter.
//! Wire the contrast (V0) and the backlight as the module's manual says.

#![no_std]
#![no_main]

use embedded_graphics::primitives::{Circle, PrimitiveStyle};
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use esp_hal::gpio::{Level, Output, OutputConfig};
use esp_hal::spi::master::{Config, Spi};
use esp_hal::time::{Instant, Rate};
use panic_halt as _;
use st7920_driver::St7920;
use st7920_driver::interface::{Clock, Serial};

/// The HAL picks the nearest rate that is not above this, so the driver's waits hold.
const SPI_CLOCK: Rate = Rate::from_mhz(1);

// The bootloader refuses a program without this.
esp_bootloader_esp_idf::esp_app_desc!();

#[esp_hal::main]
fn main() -> ! {
    let chip = esp_hal::init(esp_hal::Config::default());

    // CS is a plain pin, since the peripheral's own is active low.
    let cs = Output::new(chip.GPIO10, Level::Low, OutputConfig::default());
    let config = Config::default().with_frequency(SPI_CLOCK); // Mode 0
    let spi = Spi::new(chip.SPI2, config).unwrap();
    let spi = spi.with_sck(chip.GPIO6).with_mosi(chip.GPIO7);

    // esp-hal's `Delay` works too, but needs its feature `unstable`.
    let uptime = || Instant::now().duration_since_epoch();
    let clock = Clock::new(|| uptime().as_micros() as u32, 1_000_000);
    let mut lcd = St7920::new(Serial::from_bus(spi, cs, clock, SPI_CLOCK.as_hz()));
    lcd.init().unwrap();

    let stroke = PrimitiveStyle::with_stroke(BinaryColor::On, 2);
    let ring = Circle::new(Point::new(88, 14), 36);
    let Ok(()) = ring.into_styled(stroke).draw(&mut lcd);
    lcd.print(0, 1, "ESP32-C3").unwrap();

    // A flush sends nothing until the text changes.
    loop {
        let seconds = uptime().as_secs();
        lcd.print_fmt(0, 2, format_args!("{seconds} s")).unwrap();
        lcd.flush().unwrap();
    }
}
