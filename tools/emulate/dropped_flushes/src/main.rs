//! A stress test: a timeout drops each flush many times, and the program retries at once.
//!
//! embassy-rp stops only the DMA, so the SPI FIFO is still shifting when the retry comes. The LED
//! is lit until a flush has finished. The wiring is that of `pico-embassy`:
//!
//! | Module     | Pico |
//! |------------|------|
//! | CS (RS)    | GP17 |
//! | SCLK (E)   | GP18 |
//! | SID (R/W)  | GP19 |

#![no_std]
#![no_main]

mod picture;

use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::{bind_interrupts, dma, peripherals::DMA_CH0, spi};
use embassy_time::{Delay, Duration, with_timeout};
use st7920_driver::{St7920, interface::Serial};
use {defmt_rtt as _, panic_probe as _};

const SPI_CLOCK_HZ: u32 = 333_000;

bind_interrupts!(struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let mut led = Output::new(p.PIN_25, Level::Low);

    let mut config = spi::Config::default();
    config.frequency = SPI_CLOCK_HZ;
    let cs = Output::new(p.PIN_17, Level::Low);
    let spi = spi::Spi::new_txonly(p.SPI0, p.PIN_18, p.PIN_19, p.DMA_CH0, Irqs, config);
    let mut lcd = St7920::new(Serial::from_bus(spi, cs, Delay, SPI_CLOCK_HZ));
    lcd.init_async().await.unwrap();

    // From 0 to 10 ms, in a prime step, so that the drops fall all over a row and its octets.
    let mut timeout_us = 0;
    for frame in (0..=u8::MAX).cycle() {
        picture::draw(&mut lcd, frame).unwrap();
        led.set_high();
        while lcd.needs_flush() {
            timeout_us = (timeout_us + 3_779) % 10_000;
            let timeout = Duration::from_micros(timeout_us);
            if let Ok(flushed) = with_timeout(timeout, lcd.flush_async()).await {
                flushed.unwrap();
            }
        }
        led.set_low();
    }
}
