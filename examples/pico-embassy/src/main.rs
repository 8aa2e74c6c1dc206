//! Embassy on a Raspberry Pi Pico: DMA sends whole frames, while a second task blinks the LED.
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

mod picture;

use defmt::info;
use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::{bind_interrupts, dma, peripherals::DMA_CH0, spi};
use embassy_time::{Delay, Duration, Instant, Ticker, Timer};
use st7920_driver::{St7920, interface::Serial};
use {defmt_rtt as _, panic_probe as _};

/// At this rate a byte is on the wire for the 72 µs that the chip needs, so the driver hands a
/// whole row to DMA at once. This HAL picks the nearest rate that is not above it. An STM32's may
/// round up, so there pass the driver `spi.get_current_config().frequency`.
const SPI_CLOCK_HZ: u32 = 333_000;

bind_interrupts!(struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    spawner.spawn(blink(Output::new(p.PIN_25, Level::Low)).unwrap());

    let mut config = spi::Config::default(); // Mode 0
    config.frequency = SPI_CLOCK_HZ;
    let cs = Output::new(p.PIN_17, Level::Low);
    let spi = spi::Spi::new_txonly(p.SPI0, p.PIN_18, p.PIN_19, p.DMA_CH0, Irqs, config);

    let mut lcd = St7920::new(Serial::from_bus(spi, cs, Delay, SPI_CLOCK_HZ));
    lcd.init_async().await.unwrap();

    let mut frame = 0;
    loop {
        picture::draw(&mut lcd, frame).unwrap();
        let start = Instant::now();
        lcd.flush_async().await.unwrap();
        info!("flushed in {} µs", start.elapsed().as_micros());
        Timer::after_millis(200).await;
        frame = frame.wrapping_add(1);
    }
}

/// Beats three times in the time that a whole frame takes.
#[embassy_executor::task]
async fn blink(mut led: Output<'static>) {
    let mut ticker = Ticker::every(Duration::from_millis(25));
    loop {
        ticker.next().await;
        led.toggle();
    }
}
