//! The front panel on a Raspberry Pi Pico and a RepRapDiscount Full Graphic Smart Controller.
//!
//! | Panel                       | Pico |
//! |-----------------------------|------|
//! | CS, EXP1 pin 4              | GP17 |
//! | SCLK, EXP1 pin 5            | GP18 |
//! | SID, EXP1 pin 3             | GP19 |
//! | Encoder, EXP2 pin 3         | GP20 |
//! | Encoder, EXP2 pin 5         | GP21 |
//! | Click, EXP1 pin 2           | GP22 |
//! | Ground, EXP1 pin 9          | GND  |
//! | 5 V, EXP1 pin 10            | VBUS |
//!
//! The panel takes 5 V, so CS, SCLK and SID need a level shifter. **Measure the encoder and the
//! click before you connect them:** if the panel pulls them to 5 V, they would harm the Pico. If
//! the knob turns the wrong way, swap its two pins.
//!
//! GP26 takes a thermocouple amplifier that gives 5 mV a degree. Nothing here drives a heater.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_rp::adc::{self, Adc};
use embassy_rp::gpio::{self, Level, Output, Pull};
use embassy_rp::peripherals::{DMA_CH0, SPI0};
use embassy_rp::spi::{self, Spi};
use embassy_rp::{bind_interrupts, dma};
use embassy_sync::{blocking_mutex::raw::ThreadModeRawMutex, channel::Channel};
use embassy_time::{Delay, Duration, Instant, Ticker};
use front_panel::{Input, Panel};
use rotary_encoder_embedded::{Direction, RotaryEncoder};
use st7920_driver::St7920;
use st7920_driver::interface::{Serial, SpiAndCs};
use {defmt_rtt as _, panic_probe as _};

/// A task cannot be generic, so the driver's type needs a name.
type Lcd = St7920<Serial<SpiAndCs<Spi<'static, SPI0, spi::Async>, Output<'static>>, Delay>>;

/// At this rate the wire alone keeps the chip's pace, so DMA sends a whole row at once.
const SPI_HZ: u32 = 333_000;
const REFRESH_PERIOD: Duration = Duration::from_secs(5);

static INPUTS: Channel<ThreadModeRawMutex, Input, 16> = Channel::new();

bind_interrupts!(struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let p = embassy_rp::init(Default::default());

    let mut config = spi::Config::default(); // Mode 0
    config.frequency = SPI_HZ;
    let cs = Output::new(p.PIN_17, Level::Low);
    let spi = Spi::new_txonly(p.SPI0, p.PIN_18, p.PIN_19, p.DMA_CH0, Irqs, config);
    let lcd = St7920::new(Serial::from_bus(spi, cs, Delay, SPI_HZ));
    spawner.spawn(display(lcd).unwrap());

    let a = gpio::Input::new(p.PIN_20, Pull::Up);
    let b = gpio::Input::new(p.PIN_21, Pull::Up);
    let button = gpio::Input::new(p.PIN_22, Pull::Up);
    spawner.spawn(knob(a, b, button).unwrap());

    let mut adc = Adc::new_blocking(p.ADC, adc::Config::default());
    let mut sensor = adc::Channel::new_pin(p.PIN_26, Pull::None);
    let mut seconds = Ticker::every(Duration::from_secs(1));
    loop {
        seconds.next().await;
        // 4,096 steps are 3.3 V, or 660 degrees.
        let steps = i32::from(adc.blocking_read(&mut sensor).unwrap());
        INPUTS
            .send(Input::Reading((steps * 6_600 / 4_096) as i16))
            .await;
        INPUTS.send(Input::Tick).await;
    }
}

/// The only task that touches the display.
#[embassy_executor::task]
async fn display(mut lcd: Lcd) {
    let mut panel = Panel::default();
    let mut next_refresh = Instant::now() + REFRESH_PERIOD;
    loop {
        while let Ok(input) = INPUTS.try_receive() {
            panel.handle(input);
        }
        panel.print(&mut lcd).unwrap();
        let Ok(()) = panel.draw(&mut lcd);

        // Motors and heaters put noise on the cable, and the driver cannot see it strike.
        if Instant::now() >= next_refresh {
            lcd.start_refresh();
            next_refresh += REFRESH_PERIOD;
        }
        // The flush goes in slices, so that an input need not wait for its end.
        while !lcd.flush_for_us_async(10_000).await.unwrap() && INPUTS.is_empty() {}
        INPUTS.ready_to_receive().await;
    }
}

/// Polls the knob every millisecond. DMA sends the bytes of a flush, so this runs meanwhile.
#[embassy_executor::task]
async fn knob(a: gpio::Input<'static>, b: gpio::Input<'static>, button: gpio::Input<'static>) {
    // A detent is four edges. For an encoder that has two, pass 2.
    let mut encoder = RotaryEncoder::new(a, b).into_quadrature_table_mode(4);
    let mut released_ms = 0_u8;
    let mut ticker = Ticker::every(Duration::from_millis(1));
    loop {
        ticker.next().await;
        match encoder.update() {
            Direction::Clockwise => INPUTS.send(Input::Turn(1)).await,
            Direction::Anticlockwise => INPUTS.send(Input::Turn(-1)).await,
            Direction::None => {}
        }
        // A press counts only after 20 ms of rest, since the contact bounces.
        if button.is_high() {
            released_ms = released_ms.saturating_add(1);
        } else if core::mem::take(&mut released_ms) >= 20 {
            INPUTS.send(Input::Click).await;
        }
    }
}
