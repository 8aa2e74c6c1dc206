//! Graphics and text on an STM32F405, over SPI. It runs from the internal oscillator.
//!
//! | Module     | STM32 |
//! |------------|-------|
//! | CS (RS)    | PA4   |
//! | SCLK (E)   | PA5   |
//! | SID (R/W)  | PA7   |
//! | PSB, VSS   | GND   |
//! | RST, VDD   | 3V3   |
//!
//! This is for a 3.3 V module. A 5 V module takes VDD and RST from 5 V, and needs a level shifter.
//! Wire the contrast (V0) and the backlight as the module's manual says.

#![no_std]
#![no_main]

mod picture;

use defmt::info;
use st7920_driver::St7920;
use st7920_driver::interface::{SPI_MODE, Serial};
use stm32f4xx_hal::{pac, prelude::*, rcc::Config, timer::Timer};
use {defmt_rtt as _, panic_probe as _};

#[cortex_m_rt::entry]
fn main() -> ! {
    let core = cortex_m::Peripherals::take().unwrap();
    let chip = pac::Peripherals::take().unwrap();
    let mut rcc = chip.RCC.freeze(Config::hsi().sysclk(84.MHz()));

    // SPI1 divides its bus clock by a power of two, and the HAL may round up: asked for 1 MHz, it
    // gives 1.31 MHz. The driver needs the real rate, so ask for one that exists.
    let spi_clock = rcc.clocks.pclk2() / 64;
    info!("SPI runs at {} Hz", spi_clock.to_Hz());

    let port = chip.GPIOA.split(&mut rcc);
    let cs = port.pa4.into_push_pull_output();
    let pins = (Some(port.pa5), pac::SPI1::NoMiso, Some(port.pa7));
    let spi = chip.SPI1.spi(pins, SPI_MODE, spi_clock, &mut rcc);

    let delay = chip.TIM2.delay_us(&mut rcc);
    let mut lcd = St7920::new(Serial::from_bus(spi, cs, delay, spi_clock.to_Hz()));
    lcd.init().unwrap();

    // Not `SYST.delay()`: it takes its 10.5 MHz for 10, and so waits 5 % too little.
    let mut pause = Timer::syst(core.SYST, &rcc.clocks).delay();
    let mut frame = 0;
    loop {
        picture::draw(&mut lcd, frame).unwrap();
        lcd.flush().unwrap();
        info!("frame {}", frame);
        pause.delay_ms(200);
        frame = frame.wrapping_add(1);
    }
}
