//! | Module    | Pico |
//! |-----------|------|
//! | CS (RS)   | GP17 |
//! | SCLK (E)  | GP18 |
//! | SID (R/W) | GP19 |
//! | PSB, VSS  | GND  |
//! | RST, VDD  | 3V3  |

#![no_std]
#![no_main]

use embedded_hal::delay::DelayNs;
use rp2040_hal::{self as hal, Clock, fugit::RateExtU32, gpio::FunctionSpi};
use screen::SPI_HZ;
use st7920_driver::St7920;
use st7920_driver::interface::{SPI_MODE, Serial};
use {defmt_rtt as _, panic_probe as _};

#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

#[hal::entry]
fn main() -> ! {
    let mut chip = hal::pac::Peripherals::take().unwrap();
    let resets = &mut chip.RESETS;
    let clocks = hal::clocks::init_clocks_and_plls(
        12_000_000,
        chip.XOSC,
        chip.CLOCKS,
        chip.PLL_SYS,
        chip.PLL_USB,
        resets,
        &mut hal::Watchdog::new(chip.WATCHDOG),
    )
    .unwrap();
    let mut timer = hal::Timer::new(chip.TIMER, resets, &clocks);
    let gpio = hal::Sio::new(chip.SIO).gpio_bank0;
    let pins = hal::gpio::Pins::new(chip.IO_BANK0, chip.PADS_BANK0, gpio, resets);

    let cs = pins.gpio17.into_push_pull_output();
    let sclk = pins.gpio18.into_function::<FunctionSpi>();
    let sid = pins.gpio19.into_function::<FunctionSpi>();
    let source = clocks.peripheral_clock.freq();
    let spi = hal::Spi::<_, _, _, 8>::new(chip.SPI0, (sid, sclk));
    let spi = spi.init(resets, source, SPI_HZ.Hz(), SPI_MODE);

    // From here on, the code is the same on any board.
    let bus = Serial::from_bus(spi, cs, timer, SPI_HZ);
    let mut lcd = St7920::new(bus);
    loop {
        // This stands in for a sensor.
        for celsius in 20..40 {
            screen::draw(&mut lcd, celsius).unwrap();
            while !lcd.flush_for_us(1_000).unwrap() {
                // Do your other work here.
            }
            timer.delay_ms(250);
        }
    }
}
