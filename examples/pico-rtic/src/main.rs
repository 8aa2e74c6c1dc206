//! RTIC 2 on a Raspberry Pi Pico: one task draws, and another sends slices of 1 ms.
//!
//! The driver is a shared resource, and no lock on it lasts over 1.5 ms.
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

use rp2040_hal::gpio::bank0::{Gpio17, Gpio18, Gpio19};
use rp2040_hal::gpio::{FunctionSioOutput, FunctionSpi, Pin, Pins, PullDown};
use rp2040_hal::{Clock as _, Sio, Spi, Watchdog, clocks, fugit::HertzU32, pac, spi::Enabled};
use rtic_monotonics::rp2040::prelude::*;
use st7920_driver::St7920;
use st7920_driver::interface::{Clock, SPI_MODE, Serial, SpiAndCs};
use {defmt_rtt as _, panic_probe as _};

const CRYSTAL_HZ: u32 = 12_000_000;
/// The HAL picks the nearest rate that is not above this, so the driver's waits hold.
const SPI_CLOCK: HertzU32 = HertzU32::MHz(1);

/// Sets up the flash chip. Other RP2040 boards may need another loader.
#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

rp2040_timer_monotonic!(Mono);

// A resource needs a type with a name, so the `Clock` takes a function and not a closure.
type Lcd = St7920<Serial<SpiAndCs<Spi0, Cs>, Clock<fn() -> u32>>>;
type Spi0 = Spi<Enabled, pac::SPI0, (SpiPin<Gpio19>, SpiPin<Gpio18>)>;
type SpiPin<Id> = Pin<Id, FunctionSpi, PullDown>;
type Cs = Pin<Gpio17, FunctionSioOutput, PullDown>;

/// This monotonic ticks at 1 MHz. One of 1 kHz is too coarse: read a cycle counter instead.
fn micros() -> u32 {
    Mono::now().as_ticks() as u32
}

#[rtic::app(device = pac, dispatchers = [SW0_IRQ, SW1_IRQ])]
mod app {
    use super::*;

    #[shared]
    struct Shared {
        lcd: Lcd,
    }

    #[local]
    struct Local {}

    #[init]
    fn init(cx: init::Context) -> (Shared, Local) {
        // SAFETY: nothing holds a spinlock yet. A reset by a debugger does not release them.
        unsafe { rp2040_hal::sio::spinlock_reset() };

        let chip = cx.device;
        let mut resets = chip.RESETS;
        let clocks = clocks::init_clocks_and_plls(
            CRYSTAL_HZ,
            chip.XOSC,
            chip.CLOCKS,
            chip.PLL_SYS,
            chip.PLL_USB,
            &mut resets,
            &mut Watchdog::new(chip.WATCHDOG),
        )
        .unwrap();
        Mono::start(chip.TIMER, &resets, Priority::rtic_default());

        let gpio = Sio::new(chip.SIO).gpio_bank0;
        let pins = Pins::new(chip.IO_BANK0, chip.PADS_BANK0, gpio, &mut resets);
        let cs = pins.gpio17.into_push_pull_output();
        let (sclk, sid) = (pins.gpio18.into_function(), pins.gpio19.into_function());
        let source = clocks.peripheral_clock.freq();
        let spi = Spi::new(chip.SPI0, (sid, sclk)).init(&mut resets, source, SPI_CLOCK, SPI_MODE);

        // No `lcd.init()`, which would block for 0.16 s. The first slices start the module.
        let clock = Clock::new(micros as fn() -> u32, 1_000_000);
        let lcd = St7920::new(Serial::from_bus(spi, cs, clock, SPI_CLOCK.to_Hz()));

        draw::spawn().unwrap();
        send::spawn().unwrap();
        (Shared { lcd }, Local {})
    }

    /// Drawing changes only RAM. This task has the higher priority, so it waits for one slice at most.
    #[task(shared = [lcd], priority = 2)]
    async fn draw(mut cx: draw::Context) {
        for frame in (0..=u8::MAX).cycle() {
            let lcd = &mut cx.shared.lcd;
            lcd.lock(|lcd| picture::draw(lcd, frame)).unwrap();
            // Now and then, restore what noise may have spoilt.
            if frame % 16 == 1 {
                lcd.lock(|lcd| lcd.start_refresh());
            }
            Mono::delay(375.millis()).await;
        }
    }

    #[task(shared = [lcd], priority = 1)]
    async fn send(mut cx: send::Context) {
        loop {
            let done = cx.shared.lcd.lock(|lcd| lcd.flush_for_us(1_000)).unwrap();
            if done {
                Mono::delay(10.millis()).await;
            }
        }
    }
}
