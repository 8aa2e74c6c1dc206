//! What the programs in `src/bin` share: the Pico's start-up, a data port, and the main loop.

#![no_std]

mod picture;
mod port;

use core::fmt::Debug;

use cortex_m::peripheral::{SYST, syst::SystClkSource};
use defmt::info;
use embedded_hal::delay::DelayNs;
use rp2040_hal::clocks::{ClocksManager, init_clocks_and_plls};
use rp2040_hal::{Clock as _, Sio, Timer, Watchdog, gpio::Pins, pac};
use st7920_driver::interface::{Clock, Interface};
use st7920_driver::{PixelBuffer, St7920};
use {defmt_rtt as _, panic_probe as _};

pub use crate::port::Port;

const CRYSTAL_HZ: u32 = 12_000_000;

/// Sets up the flash chip. Other RP2040 boards may need another loader.
#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

/// A Pico that runs at 125 MHz.
pub struct Board {
    pub clocks: ClocksManager,
    pub pins: Pins,
    pub resets: pac::RESETS,
    pub spi0: pac::SPI0,
    pub systick: SYST,
    pub timer: Timer,
}

impl Board {
    /// Starts the clocks. Panics if called twice.
    pub fn take() -> Self {
        let core = pac::CorePeripherals::take().unwrap();
        let chip = pac::Peripherals::take().unwrap();
        let mut resets = chip.RESETS;
        let clocks = init_clocks_and_plls(
            CRYSTAL_HZ,
            chip.XOSC,
            chip.CLOCKS,
            chip.PLL_SYS,
            chip.PLL_USB,
            &mut resets,
            &mut Watchdog::new(chip.WATCHDOG),
        )
        .unwrap();
        let gpio = Sio::new(chip.SIO).gpio_bank0;
        Self {
            pins: Pins::new(chip.IO_BANK0, chip.PADS_BANK0, gpio, &mut resets),
            timer: Timer::new(chip.TIMER, &mut resets, &clocks),
            spi0: chip.SPI0,
            systick: core.SYST,
            clocks,
            resets,
        }
    }
}

/// Starts SysTick, for a bus to wait on. It counts CPU cycles, so it can time pulses under 1 µs.
///
/// A `Clock` needs the full 24-bit reload. With the usual 1 ms reload, bytes come early.
pub fn cycle_clock(
    mut systick: SYST,
    clocks: &ClocksManager,
) -> Clock<impl FnMut() -> u32 + use<>> {
    const BITS: u8 = 24;
    systick.set_clock_source(SystClkSource::Core);
    systick.set_reload((1 << BITS) - 1);
    systick.clear_current();
    systick.enable_counter();
    // SysTick counts down.
    Clock::new(|| !SYST::get_current(), clocks.system_clock.freq().to_Hz()).with_bits(BITS)
}

/// Redraws the whole picture for ever. Each flush sends only what has changed.
pub fn animate(
    lcd: &mut St7920<impl Interface<Error: Debug>, impl PixelBuffer>,
    mut timer: Timer,
) -> ! {
    let mut frame = 0;
    loop {
        picture::draw(lcd, frame).unwrap();
        let start = timer.get_counter();
        lcd.flush().unwrap();
        let elapsed = timer.get_counter() - start;
        info!("flushed in {} µs", elapsed.to_micros());
        timer.delay_ms(200);
        frame = frame.wrapping_add(1);
    }
}
